// Slices, and through them arrays and `Vec`s. `src/library/mod.rs` says how to read these files.

impl<T> [T] {
    fn len(&self) -> usize;
    fn is_empty(&self) -> bool;

    fn get(&self, index: usize) -> Option<&T> {
        if 0 <= index && index < self.len() { Some(self[index]) } else { None }
    }
    fn first(&self) -> Option<&T> { self.get(0) }
    fn last(&self) -> Option<&T> { self.get(self.len() - 1) }

    fn get_mut(&mut self, index: usize) -> Option<&mut T> {
        if index < self.len() { Some(&mut self[index]) } else { None }
    }
    fn first_mut(&mut self) -> Option<&mut T> { if 0 < self.len() { Some(&mut self[0]) } else { None } }
    fn last_mut(&mut self) -> Option<&mut T> { if 0 < self.len() { Some(&mut self[self.len() - 1]) } else { None } }

    fn split_first(&self) -> Option<(&T, &[T])> { if 0 < self.len() { Some((self[0], self[1..])) } else { None } }

    fn split_last(&self) -> Option<(&T, &[T])> {
        if 0 < self.len() { Some((self[self.len() - 1], self[..self.len() - 1])) } else { None }
    }

    #[panics_unless(0 <= mid && mid <= self.len())]
    fn split_at(&self, mid: usize) -> (&[T], &[T]) { (self[..mid], self[mid..]) }

    #[panics_unless(mid <= self.len())]
    fn split_at_mut(&mut self, mid: usize) -> (&mut [T], &mut [T]) { (&mut self[..mid], &mut self[mid..]) }

    #[visits((if self.contains(x) { 1 } else { self.len() })..=self.len())]
    fn contains(&self, x: &T) -> bool where T: PartialEq { !forall(|k: usize| implies(k < self.len(), self[k] != x)) }

    #[visits(..=part.len())]
    fn starts_with(&self, part: &[T]) -> bool where T: PartialEq {
        part.len() <= self.len() && self[..part.len()] == part
    }

    #[visits(..=part.len())]
    fn ends_with(&self, part: &[T]) -> bool where T: PartialEq {
        part.len() <= self.len() && self[self.len() - part.len()..] == part
    }

    #[visits(..=self.len())]
    fn is_sorted(&self) -> bool where T: PartialOrd { sorted(self) }

    #[clones(self)]
    fn to_vec(&self) -> Vec<T> where T: Clone { self }

    #[yields(&T)]
    fn iter(&self) -> std::slice::Iter<T> { items(self.len(), |k| self[k]) }

    #[yields(&mut T)]
    fn iter_mut(&mut self) -> std::slice::IterMut<T> { items(self.len(), |k| &mut self[k]) }

    #[panics_unless(0 < size)]
    #[yields(&[T])]
    fn windows(&self, size: usize) -> std::slice::Windows<T> {
        items((self.len() + 1 - size.max(1)).max(0), |k| self[k..k + size.max(0)])
    }

    #[panics_unless(0 < size)]
    #[yields(&[T])]
    fn chunks(&self, size: usize) -> std::slice::Chunks<T> {
        items(quotient(self.len() + size - 1, size).max(0), |k| self[k * size..(k * size + size).min(self.len())])
    }

    #[panics_unless(0 < size)]
    #[yields(&[T])]
    fn chunks_exact(&self, size: usize) -> std::slice::ChunksExact<T> {
        items(quotient(self.len(), size).max(0), |k| self[k * size..k * size + size])
    }

    #[panics_unless(0 < size)]
    #[yields(&mut [T])]
    fn chunks_mut(&mut self, size: usize) -> std::slice::ChunksMut<T> {
        items(quotient(self.len() + size - 1, size), |k| &mut self[k * size..(k * size + size).min(self.len())])
    }

    #[panics_unless(a < self.len(), IndexInBounds)]
    #[panics_unless(b < self.len(), IndexInBounds)]
    #[becomes(stored(stored(self, a, self[b]), b, self[a]))]
    fn swap(&mut self, a: usize, b: usize) {}

    #[becomes(table(self.len(), |k| value))]
    #[visits(self.len())]
    fn fill(&mut self, value: T) where T: Clone {}

    #[becomes(table(self.len(), |k| self[self.len() - 1 - k]))]
    #[visits(self.len())]
    fn reverse(&mut self) {}

    #[panics_unless(mid <= self.len())]
    #[becomes(table(self.len(), |k| if k + mid < self.len() { self[k + mid] } else { self[k + mid - self.len()] }))]
    #[visits(..=self.len())]
    fn rotate_left(&mut self, mid: usize) {}

    #[panics_unless(count <= self.len())]
    #[becomes(table(self.len(), |k| if k < count { self[k + self.len() - count] } else { self[k - count] }))]
    #[visits(..=self.len())]
    fn rotate_right(&mut self, count: usize) {}

    #[panics_unless(source.len() == self.len())]
    #[becomes(resized(source, self.len()))]
    #[visits(self.len())]
    fn copy_from_slice(&mut self, source: &[T]) {}

    #[panics_unless(source.len() == self.len())]
    #[becomes(resized(source, self.len()))]
    #[visits(self.len())]
    fn clone_from_slice(&mut self, source: &[T]) where T: Clone {}

    #[with(order: Vec<T>)]
    #[ensures(permutation(order, self) && sorted(order))]
    #[becomes(resized(order, self.len()))]
    #[visits((self.len() - 1).max(0)..=8 * self.len() * highest(2 * self.len()))]
    fn sort(&mut self) where T: Ord {}

    #[with(order: Vec<T>)]
    #[ensures(permutation(order, self) && sorted(order))]
    #[becomes(resized(order, self.len()))]
    #[visits((self.len() - 1).max(0)..=8 * self.len() * highest(2 * self.len()))]
    fn sort_unstable(&mut self) where T: Ord {}

    // If the slice is not sorted, the result says nothing of it.
    #[with(at: usize)]
    #[with(is_found: bool)]
    #[ensures(at <= self.len() && implies(is_found, at < self.len()))]
    #[ensures(implies(sorted(self), if is_found {
        self[at] == x
    } else {
        (0..self.len()).all(|k| if k < at { self[k] < x } else { x < self[k] })
    }))]
    #[visits(..=highest(4 * self.len() - 1))]
    fn binary_search(&self, x: &T) -> Result<usize, usize> where T: Ord { if is_found { Ok(at) } else { Err(at) } }

    #[calls(f(self[k]), for k < self.len(), loop)]
    #[with(at: usize)]
    #[with(is_found: bool)]
    #[ensures(at <= self.len() && implies(is_found, at < self.len()))]
    #[ensures(implies(sorted(f), if is_found {
        f[at] == key
    } else {
        (0..self.len()).all(|k| if k < at { f[k] < key } else { key < f[k] })
    }))]
    #[visits(..=highest(4 * self.len() - 1))]
    fn binary_search_by_key<K: Ord>(&self, key: &K, f: impl FnMut(&T) -> K) -> Result<usize, usize> {
        if is_found { Ok(at) } else { Err(at) }
    }

    #[calls(f(self[k]), for k < self.len(), loop)]
    #[with(at: usize)]
    #[with(is_found: bool)]
    #[ensures(at <= self.len() && implies(is_found, at < self.len()))]
    #[ensures(implies(sorted(f), if is_found {
        f[at].is_eq()
    } else {
        (0..self.len()).all(|k| if k < at { f[k].is_lt() } else { f[k].is_gt() })
    }))]
    #[visits(..=highest(4 * self.len() - 1))]
    fn binary_search_by(&self, f: impl FnMut(&T) -> Ordering) -> Result<usize, usize> {
        if is_found { Ok(at) } else { Err(at) }
    }

    #[calls(f(self[k]), for k < self.len(), loop)]
    #[with(at: usize)]
    #[ensures(at <= self.len())]
    #[ensures(implies(
        (0..self.len()).all(|j| (0..j).all(|i| f[i] || !f[j])),
        (0..self.len()).all(|k| f[k] == (k < at)),
    ))]
    #[visits(..=highest(4 * self.len() - 1))]
    fn partition_point(&self, f: impl FnMut(&T) -> bool) -> usize { at }
}

// `from` has the old index of each entry, and `to` the new one. Only a stable sort keeps equal entries in their order.
#[also(sort_by_key = sort_unstable_by_key, sort_by = sort_unstable_by, if_stable = if_unstable)]
impl<T> [T] {
    #[calls(f(self[k]), for k < self.len(), loop)]
    #[with(order: Vec<T>)]
    #[with(from: Vec<usize>)]
    #[with(to: Vec<usize>)]
    #[ensures(order.len() == self.len() && from.len() == self.len() && to.len() == self.len())]
    #[ensures(rearranges(order, self))]
    #[ensures((0..self.len()).all(|k| from[k] < self.len() && to[from[k]] == k && order[k] == self[from[k]]))]
    #[ensures((0..self.len()).all(|k| to[k] < self.len() && from[to[k]] == k))]
    #[ensures((0..self.len()).all(|j| (0..j).all(|i| {
        f[from[i]] <= f[from[j]] && if_stable(f[from[i]] == f[from[j]], from[i] < from[j])
    })))]
    #[becomes(resized(order, self.len()))]
    #[visits((self.len() - 1).max(0)..=8 * self.len() * highest(2 * self.len()))]
    fn sort_by_key<K: Ord>(&mut self, f: impl FnMut(&T) -> K) {}

    // The library may panic if the closure is no total order.
    #[calls(f(self[i], self[j]), for i < self.len(), for j < self.len(), loop)]
    #[panics_unless((0..self.len()).all(|i| (0..self.len()).all(|j| f[i][j] == f[j][i].reverse())))]
    #[panics_unless((0..self.len()).all(|i| (0..self.len()).all(|j| (0..self.len()).all(|k| {
        implies(f[i][j].is_le() && f[j][k].is_le(), f[i][k].is_le())
    }))))]
    #[with(order: Vec<T>)]
    #[with(from: Vec<usize>)]
    #[with(to: Vec<usize>)]
    #[ensures(order.len() == self.len() && from.len() == self.len() && to.len() == self.len())]
    #[ensures(rearranges(order, self))]
    #[ensures((0..self.len()).all(|k| from[k] < self.len() && to[from[k]] == k && order[k] == self[from[k]]))]
    #[ensures((0..self.len()).all(|k| to[k] < self.len() && from[to[k]] == k))]
    #[ensures((0..self.len()).all(|j| (0..j).all(|i| {
        f[from[i]][from[j]].is_le() && if_stable(f[from[i]][from[j]].is_eq(), from[i] < from[j])
    })))]
    #[becomes(resized(order, self.len()))]
    #[visits((self.len() - 1).max(0)..=8 * self.len() * highest(2 * self.len()))]
    fn sort_by(&mut self, f: impl FnMut(&T, &T) -> Ordering) {}
}

impl<T, const N: usize> IntoIterator for [T; N] {
    #[yields(T)]
    fn into_iter(self) -> std::array::IntoIter<T, N> { items(self.len(), |k| self[k]) }
}
