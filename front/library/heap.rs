// `BinaryHeap`. Each change may leave its entries in any order.

impl<T> BinaryHeap<T> {
    fn new() -> Self { Self::default() }

    #[allocates]
    fn with_capacity(capacity: usize) -> Self { Self::default() }

    fn len(&self) -> usize;
    fn is_empty(&self) -> bool;
    fn peek(&self) -> Option<&T> { self.iter().max() }

    #[yields(&T)]
    fn iter(&self) -> std::collections::binary_heap::Iter<T> { items(self.len(), |k| listing(self)[k]) }

    #[allocates]
    #[with(order: Vec<T>)]
    #[ensures(permutation(order, pushed(listing(self), item)))]
    #[becomes(order)]
    #[visits(..=highest(self.len() + 1))]
    fn push(&mut self, item: T) {}

    #[with(order: Vec<T>)]
    #[with(top: T)]
    #[ensures(implies(self.is_empty(), order.is_empty()))]
    #[ensures(implies(!self.is_empty(), permutation(pushed(order, top), self) && self.iter().all(|item| item <= top)))]
    #[becomes(order)]
    #[visits(..=2 * highest(self.len()))]
    fn pop(&mut self) -> Option<T> { if self.is_empty() { None } else { Some(top) } }

    #[becomes(Self::default())]
    fn clear(&mut self) {}

    #[with(order: Vec<T>)]
    #[ensures(permutation(order, self))]
    fn into_vec(self) -> Vec<T> { order }

    #[with(order: Vec<T>)]
    #[ensures(permutation(order, self) && sorted(order))]
    #[visits(..=2 * self.len() * highest(self.len()))]
    fn into_sorted_vec(self) -> Vec<T> { order }
}

impl<T> Extend<T> for BinaryHeap<T> {
    #[allocates]
    #[with(order: Vec<T>)]
    #[ensures(permutation(order, self.iter().chain(more).collect()))]
    #[becomes(order)]
    #[visits(..=2 * (self.len() + more.len()) + more.len() * highest(self.len() + more.len()))]
    fn extend(&mut self, more: impl IntoIterator<Item = T>) {}
}

#[also(FromIterator = From, from_iter = from)]
impl<T> FromIterator<T> for BinaryHeap<T> {
    #[allocates]
    #[with(order: Vec<T>)]
    #[ensures(permutation(order, all))]
    #[visits(..=2 * all.len())]
    fn from_iter(all: impl IntoIterator<Item = T>) -> Self { order }
}

impl<T> IntoIterator for BinaryHeap<T> {
    #[yields(T)]
    fn into_iter(self) -> std::collections::binary_heap::IntoIter<T> { items(self.len(), |k| listing(self)[k]) }
}
