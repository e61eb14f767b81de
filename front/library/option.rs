// `Option`.

impl<T> Option<T> {
    fn is_some(&self) -> bool;
    fn is_none(&self) -> bool;

    #[panics_unless(self.is_some(), Unwrap)]
    fn unwrap(self) -> T;

    #[panics_unless(self.is_some(), Unwrap)]
    fn expect(self, message: &str) -> T { self.unwrap() }

    fn unwrap_or(self, default: T) -> T { if self.is_some() { self.unwrap() } else { default } }
    fn unwrap_or_default(self) -> T where T: Default { self.unwrap_or(T::default()) }

    #[calls(f(), if self.is_none())]
    fn unwrap_or_else(self, f: impl FnOnce() -> T) -> T { self.unwrap_or(f) }

    #[calls(f(self.unwrap()), if self.is_some())]
    fn is_some_and(self, f: impl FnOnce(T) -> bool) -> bool { self.is_some() && f }

    #[calls(f(self.unwrap()), if self.is_some())]
    fn is_none_or(self, f: impl FnOnce(T) -> bool) -> bool { self.is_none() || f }

    #[calls(f(self.unwrap()), if self.is_some())]
    fn map<U>(self, f: impl FnOnce(T) -> U) -> Option<U> { if self.is_some() { Some(f) } else { None } }

    #[calls(f(self.unwrap()), if self.is_some())]
    fn map_or<U>(self, default: U, f: impl FnOnce(T) -> U) -> U { if self.is_some() { f } else { default } }

    #[calls(default(), if self.is_none())]
    #[calls(f(self.unwrap()), if self.is_some())]
    fn map_or_else<U>(self, default: impl FnOnce() -> U, f: impl FnOnce(T) -> U) -> U {
        if self.is_some() { f } else { default }
    }

    #[calls(f(self.unwrap()), if self.is_some())]
    fn and_then<U>(self, f: impl FnOnce(T) -> Option<U>) -> Option<U> { self.and(f) }

    #[calls(f(self.unwrap()), if self.is_some())]
    fn filter(self, f: impl FnOnce(&T) -> bool) -> Option<T> { if f { self } else { None } }

    #[calls(f(), if self.is_none())]
    fn or_else(self, f: impl FnOnce() -> Option<T>) -> Option<T> { self.or(f) }

    fn and<U>(self, other: Option<U>) -> Option<U> { if self.is_some() { other } else { None } }
    fn or(self, other: Option<T>) -> Option<T> { if self.is_some() { self } else { other } }
    fn xor(self, other: Option<T>) -> Option<T> {
        if self.is_some() == other.is_some() { None } else { self.or(other) }
    }

    fn zip<U>(self, other: Option<U>) -> Option<(T, U)> {
        if self.is_some() && other.is_some() { Some((self.unwrap(), other.unwrap())) } else { None }
    }

    fn ok_or<E>(self, error: E) -> Result<T, E> { if self.is_some() { Ok(self.unwrap()) } else { Err(error) } }

    #[calls(f(), if self.is_none())]
    fn ok_or_else<E>(self, f: impl FnOnce() -> E) -> Result<T, E> { self.ok_or(f) }

    fn as_ref(&self) -> Option<&T> { self }
    fn as_mut(&mut self) -> Option<&mut T> { if self.is_some() { Some(&mut self.unwrap()) } else { None } }

    #[becomes(None)]
    fn take(&mut self) -> Option<T> { self }

    #[becomes(Some(value))]
    fn replace(&mut self, value: T) -> Option<T> { self }

    #[becomes(Some(value))]
    fn insert(&mut self, value: T) -> &mut T { &mut self.unwrap() }

    #[becomes(Some(self.unwrap_or(value)))]
    fn get_or_insert(&mut self, value: T) -> &mut T { &mut self.unwrap() }

    #[yields(&T)]
    fn iter(&self) -> std::option::Iter<T> { items(self.is_some() as usize, |k| self.unwrap()) }
}

impl<T> Option<&T> {
    fn copied(self) -> Option<T> { self }

    #[clones(self)]
    fn cloned(self) -> Option<T> where T: Clone { self }
}

impl<T> Option<Option<T>> {
    fn flatten(self) -> Option<T> { self.and(self.unwrap()) }
}

impl<T> IntoIterator for Option<T> {
    #[yields(T)]
    fn into_iter(self) -> std::option::IntoIter<T> { items(self.is_some() as usize, |k| self.unwrap()) }
}
