// `bool`, `Ordering`, `char`, bytes and strings. Of a string, the model knows only whether it equals another.

impl bool {
    fn then_some<T>(self, value: T) -> Option<T> { if self { Some(value) } else { None } }

    #[calls(f(), if self)]
    fn then<T>(self, f: impl FnOnce() -> T) -> Option<T> { self.then_some(f) }
}

impl Ordering {
    fn is_eq(self) -> bool { self == Equal }
    fn is_ne(self) -> bool { self != Equal }
    fn is_lt(self) -> bool { self == Less }
    fn is_gt(self) -> bool { self == Greater }
    fn is_le(self) -> bool { self != Greater }
    fn is_ge(self) -> bool { self != Less }
    fn reverse(self) -> Ordering { if self == Less { Greater } else if self == Equal { Equal } else { Less } }
    fn then(self, other: Ordering) -> Ordering { if self == Equal { other } else { self } }

    #[calls(f(), if self == Equal)]
    fn then_with(self, f: impl FnOnce() -> Ordering) -> Ordering { self.then(f) }
}

#[also(char = u8)]
impl char {
    fn is_ascii(&self) -> bool { (self as u32) < 128 }
    fn is_ascii_digit(&self) -> bool { (48..58).contains(self as u32) }
    fn is_ascii_uppercase(&self) -> bool { (65..91).contains(self as u32) }
    fn is_ascii_lowercase(&self) -> bool { (97..123).contains(self as u32) }
    fn is_ascii_alphabetic(&self) -> bool { self.is_ascii_uppercase() || self.is_ascii_lowercase() }
    fn is_ascii_alphanumeric(&self) -> bool { self.is_ascii_alphabetic() || self.is_ascii_digit() }
    fn is_ascii_whitespace(&self) -> bool { matches!(self as u32, 9 | 10 | 12 | 13 | 32) }
    fn to_ascii_lowercase(&self) -> char { if self.is_ascii_uppercase() { (self as u32 + 32) as char } else { self } }
    fn to_ascii_uppercase(&self) -> char { if self.is_ascii_lowercase() { (self as u32 - 32) as char } else { self } }
}

impl char {
    #[panics_unless(2 <= radix && radix <= 36)]
    fn to_digit(self, radix: u32) -> Option<u32> {
        let digit = if self.is_ascii_digit() { self as u32 - 48 } else { self.to_ascii_lowercase() as u32 - 87 };
        if self.is_ascii_alphanumeric() && digit < radix { Some(digit) } else { None }
    }
}

impl String {
    fn new() -> String { "" }
    fn as_str(&self) -> &str { self }
}

#[also(String = str)]
impl String {
    fn is_empty(&self) -> bool { self == "" }
}

#[also(str = String)]
impl ToString for str {
    #[visits(0..)]
    fn to_string(&self) -> String { self }
}

#[also(str = String)]
impl ToOwned for str {
    #[visits(0..)]
    fn to_owned(&self) -> String { self }
}

impl From<&str> for String {
    #[visits(0..)]
    fn from(text: &str) -> String { text }
}
