// `Result`.

impl<T, E> Result<T, E> {
    fn is_ok(&self) -> bool;
    fn is_err(&self) -> bool;

    #[panics_unless(self.is_ok())]
    fn unwrap(self) -> T;

    #[panics_unless(self.is_err())]
    fn unwrap_err(self) -> E;

    #[panics_unless(self.is_ok())]
    fn expect(self, message: &str) -> T { self.unwrap() }

    fn ok(self) -> Option<T> { if self.is_ok() { Some(self.unwrap()) } else { None } }
    fn err(self) -> Option<E> { if self.is_err() { Some(self.unwrap_err()) } else { None } }
    fn as_ref(&self) -> Result<&T, &E> { self }
    fn unwrap_or(self, default: T) -> T { if self.is_ok() { self.unwrap() } else { default } }
    fn unwrap_or_default(self) -> T where T: Default { self.unwrap_or(T::default()) }
    fn and<U>(self, other: Result<U, E>) -> Result<U, E> { if self.is_ok() { other } else { Err(self.unwrap_err()) } }
    fn or<F>(self, other: Result<T, F>) -> Result<T, F> { if self.is_ok() { Ok(self.unwrap()) } else { other } }

    #[calls(f(self.unwrap_err()), if self.is_err())]
    fn unwrap_or_else(self, f: impl FnOnce(E) -> T) -> T { self.unwrap_or(f) }

    #[calls(f(self.unwrap()), if self.is_ok())]
    fn is_ok_and(self, f: impl FnOnce(T) -> bool) -> bool { self.is_ok() && f }

    #[calls(f(self.unwrap_err()), if self.is_err())]
    fn is_err_and(self, f: impl FnOnce(E) -> bool) -> bool { self.is_err() && f }

    #[calls(f(self.unwrap()), if self.is_ok())]
    fn map<U>(self, f: impl FnOnce(T) -> U) -> Result<U, E> {
        if self.is_ok() { Ok(f) } else { Err(self.unwrap_err()) }
    }

    #[calls(f(self.unwrap_err()), if self.is_err())]
    fn map_err<F>(self, f: impl FnOnce(E) -> F) -> Result<T, F> {
        if self.is_ok() { Ok(self.unwrap()) } else { Err(f) }
    }

    #[calls(f(self.unwrap()), if self.is_ok())]
    fn map_or<U>(self, default: U, f: impl FnOnce(T) -> U) -> U { if self.is_ok() { f } else { default } }

    #[calls(f(self.unwrap()), if self.is_ok())]
    fn and_then<U>(self, f: impl FnOnce(T) -> Result<U, E>) -> Result<U, E> { self.and(f) }

    #[calls(f(self.unwrap_err()), if self.is_err())]
    fn or_else<F>(self, f: impl FnOnce(E) -> Result<T, F>) -> Result<T, F> { self.or(f) }
}
