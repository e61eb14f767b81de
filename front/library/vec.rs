// `Vec`, and what `VecDeque` has in common with it.

impl<T> Vec<T> {
    fn as_slice(&self) -> &[T] { self }
    fn as_mut_slice(&mut self) -> &mut [T] { &mut *self }

    #[panics_unless(index <= self.len())]
    #[allocates]
    #[becomes(table(self.len() + 1, |k| if k < index { self[k] } else if k == index { element } else { self[k - 1] }))]
    #[visits(self.len() - index)]
    fn insert(&mut self, index: usize, element: T) {}

    #[panics_unless(index < self.len())]
    #[becomes(table(self.len() - 1, |k| if k < index { self[k] } else { self[k + 1] }))]
    #[visits(self.len() - index - 1)]
    fn remove(&mut self, index: usize) -> T { self[index] }

    #[panics_unless(index < self.len())]
    #[becomes(resized(stored(self, index, self[self.len() - 1]), self.len() - 1))]
    fn swap_remove(&mut self, index: usize) -> T { self[index] }

    #[allocates]
    #[becomes(table(self.len() + other.len(), |k| if k < self.len() { self[k] } else { other[k - self.len()] }))]
    #[clones(other)]
    fn extend_from_slice(&mut self, other: &[T]) where T: Clone {}

    #[becomes((0..self.len()).filter(|k| k == 0 || self[k] != self[k - 1]).map(|k| self[k]).collect())]
    #[visits(self.len())]
    fn dedup(&mut self) where T: PartialEq {}
}

#[also(Vec = VecDeque, push = push_back, pop = pop_back)]
impl<T> Vec<T> {
    #[with(vec: Vec<T>)]
    fn new() -> Self { resized(vec, 0) }

    #[allocates]
    #[with(vec: Vec<T>)]
    fn with_capacity(capacity: usize) -> Self { resized(vec, 0) }

    fn len(&self) -> usize;
    fn is_empty(&self) -> bool;

    #[allocates]
    #[becomes(pushed(self, value))]
    fn push(&mut self, value: T) {}

    // What lay there is then out of range, and so unknown.
    #[with(popped: T)]
    #[becomes(resized(stored(self, self.len() - 1, popped), (self.len() - 1).max(0)))]
    fn pop(&mut self) -> Option<T> { if 0 < self.len() { Some(self[self.len() - 1]) } else { None } }

    #[with(vec: Vec<T>)]
    #[becomes(resized(vec, 0))]
    fn clear(&mut self) {}

    #[with(rest: Vec<T>)]
    #[becomes(table(self.len().min(len), |k| if k < len { self[k] } else { rest[k] }))]
    fn truncate(&mut self, len: usize) {}

    #[allocates]
    #[becomes(table(len, |k| if k < self.len() { self[k] } else { value }))]
    #[visits((len - self.len()).max(0))]
    fn resize(&mut self, len: usize, value: T) where T: Clone {}

    #[allocates]
    fn reserve(&mut self, additional: usize) {}

    #[visits(..=self.len())]
    fn shrink_to_fit(&mut self) {}

    #[allocates]
    #[becomes(table(self.len() + other.len(), |k| if k < self.len() { self[k] } else { other[k - self.len()] }))]
    #[becomes(other = resized(other, 0))]
    #[visits(other.len())]
    fn append(&mut self, other: &mut Self) {}

    #[panics_unless(at <= self.len())]
    #[becomes(self[..at])]
    #[visits(self.len() - at)]
    fn split_off(&mut self, at: usize) -> Self { self[at..] }

    #[calls(f(self[k]), for k < self.len())]
    #[becomes((0..self.len()).filter(|k| f[k]).map(|k| self[k]).collect())]
    #[visits(self.len())]
    fn retain(&mut self, f: impl FnMut(&T) -> bool) {}
}

#[also(Vec = VecDeque)]
impl<T> Extend<T> for Vec<T> {
    #[allocates]
    #[becomes(table(self.len() + more.len(), |k| if k < self.len() { self[k] } else { more[k - self.len()] }))]
    fn extend(&mut self, more: impl IntoIterator<Item = T>) {}
}

#[also(Vec = VecDeque)]
#[also(FromIterator = From, from_iter = from)]
#[also(Vec = VecDeque, FromIterator = From, from_iter = from)]
impl<T> FromIterator<T> for Vec<T> {
    #[allocates]
    fn from_iter(all: impl IntoIterator<Item = T>) -> Self { all }
}

impl<T> IntoIterator for Vec<T> {
    #[yields(T)]
    fn into_iter(self) -> std::vec::IntoIter<T> { items(self.len(), |k| self[k]) }
}
