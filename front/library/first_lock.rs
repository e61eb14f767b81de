// What these meant in the release that wrote the first locks. A dependency's lock fits only the very same terms.

impl<T> Vec<T> {
    #[allocates]
    #[with(vec: Vec<T>)]
    #[ensures(vec.len() == self.len().min(len))]
    #[ensures(forall(|k: usize| implies(k < self.len().min(len), vec[k] == self[k])))]
    #[becomes(vec)]
    fn truncate(&mut self, len: usize) {}
}

impl<T> [T] {
    #[scrambles]
    #[ensures(forall(|k: usize| implies(k < before.len(), self[k] == value)))]
    #[visits(self.len())]
    fn fill(&mut self, value: T) {}

    #[scrambles]
    #[ensures(forall(|k: usize| implies(k < before.len(), self[k] == before[before.len() - 1 - k])))]
    #[visits(self.len())]
    fn reverse(&mut self) {}
}
