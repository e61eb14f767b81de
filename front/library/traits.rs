// What the standard traits give each type for which the library or a derive implements them.

impl<T: Clone> Clone for T {
    #[clones(self)]
    fn clone(&self) -> T;
}

impl<T: Default> Default for T {
    fn default() -> T { T::default() }
}

impl<T: Ord> Ord for T {
    fn cmp(&self, other: &T) -> Ordering { if self < other { Less } else if self == other { Equal } else { Greater } }
    fn min(self, other: T) -> T { if self <= other { self } else { other } }
    fn max(self, other: T) -> T { if self <= other { other } else { self } }

    #[panics_unless(low <= high)]
    fn clamp(self, low: T, high: T) -> T { self.max(low).min(high) }
}

impl<T: Clone> ToOwned for T {
    #[clones(self)]
    fn to_owned(&self) -> T { self }
}
