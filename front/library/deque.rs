// `VecDeque`. What it has in common with `Vec` stands there.

impl<T> VecDeque<T> {
    fn get(&self, index: usize) -> Option<&T> {
        if 0 <= index && index < self.len() { Some(self[index]) } else { None }
    }
    fn front(&self) -> Option<&T> { self.get(0) }
    fn back(&self) -> Option<&T> { self.get(self.len() - 1) }

    fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        if index < self.len() { Some(&mut self[index]) } else { None }
    }
    fn front_mut(&mut self) -> Option<&mut T> { if 0 < self.len() { Some(&mut self[0]) } else { None } }
    fn back_mut(&mut self) -> Option<&mut T> { if 0 < self.len() { Some(&mut self[self.len() - 1]) } else { None } }

    #[visits((if self.contains(x) { 1 } else { self.len() })..=self.len())]
    fn contains(&self, x: &T) -> bool where T: PartialEq { self.iter().any(|entry| entry == x) }

    #[yields(&T)]
    fn iter(&self) -> std::collections::vec_deque::Iter<T> { items(self.len(), |k| self[k]) }

    #[yields(&mut T)]
    fn iter_mut(&mut self) -> std::collections::vec_deque::IterMut<T> { items(self.len(), |k| &mut self[k]) }

    #[allocates]
    #[becomes(table(self.len() + 1, |k| if k == 0 { value } else { self[k - 1] }))]
    fn push_front(&mut self, value: T) {}

    #[becomes(table((self.len() - 1).max(0), |k| self[k + 1]))]
    fn pop_front(&mut self) -> Option<T> { self.front() }

    #[panics_unless(a < self.len(), IndexInBounds)]
    #[panics_unless(b < self.len(), IndexInBounds)]
    #[becomes(stored(stored(self, a, self[b]), b, self[a]))]
    fn swap(&mut self, a: usize, b: usize) {}
}

impl<T> IntoIterator for VecDeque<T> {
    #[yields(T)]
    fn into_iter(self) -> std::collections::vec_deque::IntoIter<T> { items(self.len(), |k| self[k]) }
}
