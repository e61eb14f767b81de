// Iterators and ranges. `src/stream` has their meanings, for an iterator is no value that a formula could speak of.

impl Iterator for Iterator {
    fn map(self, f: F) -> std::iter::Map<I, F>;
    fn filter(self, f: F) -> std::iter::Filter<I, F>;
    fn filter_map(self, f: F) -> std::iter::FilterMap<I, F>;
    fn flatten(self) -> std::iter::Flatten<OPTIONS>;
    fn flat_map(self, f: F) -> std::iter::FlatMap<I, OPTIONS, F>;
    fn copied(self) -> std::iter::Copied<I>;
    fn cloned(self) -> std::iter::Cloned<I>;
    fn enumerate(self) -> std::iter::Enumerate<I>;
    fn rev(self) -> std::iter::Rev<I>;
    fn skip(self, count: usize) -> std::iter::Skip<I>;
    fn take(self, count: usize) -> std::iter::Take<I>;
    fn skip_while(self, f: F) -> std::iter::SkipWhile<I, F>;
    fn take_while(self, f: F) -> std::iter::TakeWhile<I, F>;
    fn step_by(self, step: usize) -> std::iter::StepBy<I>;
    fn zip(self, other: J) -> std::iter::Zip<I, J>;
    fn chain(self, other: J) -> std::iter::Chain<I, J>;

    fn collect(self) -> C;
    fn for_each(self, f: F);
    fn fold(self, first: B, f: F) -> B;
    fn sum(self) -> N;
    fn product(self) -> N;
    fn count(self) -> usize;
    fn last(self) -> Option<T>;
    fn min(self) -> Option<T>;
    fn max(self) -> Option<T>;
    fn min_by_key(self, f: F) -> Option<T>;
    fn max_by_key(self, f: F) -> Option<T>;

    fn next(&mut self) -> Option<T>;
    fn nth(&mut self, count: usize) -> Option<T>;
    fn all(&mut self, f: F) -> bool;
    fn any(&mut self, f: F) -> bool;
    fn find(&mut self, f: F) -> Option<T>;
    fn find_map(&mut self, f: F) -> Option<U>;
    fn position(&mut self, f: F) -> Option<usize>;
    fn rposition(&mut self, f: F) -> Option<usize>;
}

impl IntoIterator for Iterator {
    fn into_iter(self) -> I;
}

impl Range {
    fn contains(&self, number: &T) -> bool;
    fn is_empty(&self) -> bool;
}
