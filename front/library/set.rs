// `HashSet` and `BTreeSet`. Each change may leave the members in any order. That a set lists none twice, and that a
// B-tree lists them sorted, is known of every value of the type.

#[also(HashSet = BTreeSet, hash_set = btree_set)]
impl<T> HashSet<T> {
    fn new() -> Self { Self::default() }

    fn len(&self) -> usize;
    fn is_empty(&self) -> bool;

    #[searches(self.len())]
    fn contains(&self, value: &T) -> bool { 0 < occurs(self, value) }

    #[visits(..=self.len() + other.len())]
    #[searches(self.len() + other.len(), self.len() + other.len())]
    fn is_subset(&self, other: &Self) -> bool { self.iter().all(|member| other.contains(member)) }

    #[visits(..=self.len() + other.len())]
    #[searches(self.len() + other.len(), self.len() + other.len())]
    fn is_superset(&self, other: &Self) -> bool { other.is_subset(self) }

    #[visits(..=self.len() + other.len())]
    #[searches(self.len() + other.len(), self.len() + other.len())]
    fn is_disjoint(&self, other: &Self) -> bool { self.iter().all(|member| !other.contains(member)) }

    #[yields(&T)]
    fn iter(&self) -> std::collections::hash_set::Iter<T> { items(self.len(), |k| listing(self)[k]) }

    #[allocates]
    #[with(order: Vec<T>)]
    #[ensures(permutation(order, if self.contains(value) { listing(self) } else { pushed(listing(self), value) }))]
    #[becomes(order)]
    #[searches(self.len())]
    fn insert(&mut self, value: T) -> bool { !self.contains(value) }

    #[with(order: Vec<T>)]
    #[ensures(permutation(if self.contains(value) { pushed(order, value) } else { order }, self))]
    #[becomes(order)]
    #[searches(self.len())]
    fn remove(&mut self, value: &T) -> bool { self.contains(value) }

    #[becomes(Self::default())]
    fn clear(&mut self) {}

    #[calls(f(listing(self)[k]), for k < self.len())]
    #[with(order: Vec<T>)]
    #[ensures(order.len() == f.iter().filter(|is_kept| is_kept).count())]
    #[ensures(order.iter().all(|member| self.contains(member)))]
    #[ensures((0..self.len()).all(|k| f[k] == (0 < occurs(order, listing(self)[k]))))]
    #[becomes(order)]
    #[visits(self.len())]
    fn retain(&mut self, f: impl FnMut(&T) -> bool) {}
}

impl<T> HashSet<T> {
    #[allocates]
    fn with_capacity(capacity: usize) -> Self { Self::default() }
}

impl<T> BTreeSet<T> {
    #[searches(self.len())]
    fn first(&self) -> Option<&T> { listing(self).first() }

    #[searches(self.len())]
    fn last(&self) -> Option<&T> { listing(self).last() }

    #[with(order: Vec<T>)]
    #[ensures(permutation(if self.is_empty() { order } else { pushed(order, listing(self)[0]) }, self))]
    #[becomes(order)]
    #[searches(self.len())]
    fn pop_first(&mut self) -> Option<T> { self.first() }

    #[with(order: Vec<T>)]
    #[ensures(permutation(if self.is_empty() { order } else { pushed(order, listing(self)[self.len() - 1]) }, self))]
    #[becomes(order)]
    #[searches(self.len())]
    fn pop_last(&mut self) -> Option<T> { self.last() }
}

#[also(HashSet = BTreeSet)]
impl<T> Extend<T> for HashSet<T> {
    #[allocates]
    #[with(order: Vec<T>)]
    #[ensures(self.len() <= order.len() && order.len() <= self.len() + more.len())]
    #[ensures(self.iter().all(|member| 0 < occurs(order, member)) && more.iter().all(|item| 0 < occurs(order, item)))]
    #[ensures(order.iter().all(|member| self.contains(member) || 0 < occurs(more, member)))]
    #[becomes(order)]
    #[searches(self.len() + more.len(), more.len())]
    fn extend(&mut self, more: impl IntoIterator<Item = T>) {}
}

#[also(HashSet = BTreeSet)]
#[also(FromIterator = From, from_iter = from)]
#[also(HashSet = BTreeSet, FromIterator = From, from_iter = from)]
impl<T> FromIterator<T> for HashSet<T> {
    #[allocates]
    #[with(order: Vec<T>)]
    #[ensures(order.len() <= all.len() && (order.len() == all.len()) == all.iter().all(|item| occurs(all, item) == 1))]
    #[ensures(all.iter().all(|item| 0 < occurs(order, item)) && order.iter().all(|member| 0 < occurs(all, member)))]
    #[searches(all.len(), all.len())]
    fn from_iter(all: impl IntoIterator<Item = T>) -> Self { order }
}

#[also(HashSet = BTreeSet, hash_set = btree_set)]
impl<T> IntoIterator for HashSet<T> {
    #[yields(T)]
    fn into_iter(self) -> std::collections::hash_set::IntoIter<T> { items(self.len(), |k| listing(self)[k]) }
}
