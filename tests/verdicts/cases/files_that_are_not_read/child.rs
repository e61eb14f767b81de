fn harmless() {}
