//! The attribute macros of Tarski. Use them through the `tarski` crate.
