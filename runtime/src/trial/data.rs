//! What a test and the verifier say to each other: JSON, in the form that serde gives to the verifier's types.

use alloc::borrow::ToOwned;
use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Write};
use core::str::FromStr;

macro_rules! tags {
    ($($tag:ident)*) => {
        /// A variant of one of the verifier's enums, under the same name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Tag { $($tag),* }

        impl Tag {
            #[inline]
            fn named(name: &str) -> Option<Self> {
                [$((stringify!($tag), Self::$tag)),*].iter().find(|it| it.0 == name).map(|it| it.1)
            }
        }
    };
}

tags! {
    Bool Int Huge Ordering Char Opaque Point Set Map Rel List Collection Tuple Option Struct Variant Array
    Returned Panicked Reordered Callable OutOfReach
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Data {
    /// What is written as it stands, such as a number or `null`.
    Word(String),
    /// A string, or a variant without fields.
    Text(String),
    List(Vec<Data>),
    /// A variant with its field, or with the list of its fields.
    Tagged(Tag, Box<Data>),
}

impl Tag {
    #[inline]
    pub(crate) fn of(self, field: Data) -> Data {
        Data::Tagged(self, Box::new(field))
    }

    #[inline]
    pub(crate) fn of_two(self, first: Data, second: Data) -> Data {
        self.of(Data::pair(first, second))
    }
}

impl Data {
    #[inline]
    pub(crate) fn word(value: impl fmt::Display) -> Self {
        Self::Word(value.to_string())
    }

    #[inline]
    pub(crate) fn text(text: &str) -> Self {
        Self::Text(text.to_owned())
    }

    #[inline]
    pub(crate) fn pair(first: Self, second: Self) -> Self {
        Self::List([first, second].into())
    }

    #[inline]
    pub(crate) fn or_null(data: Option<Self>) -> Self {
        data.unwrap_or_else(|| Self::word("null"))
    }

    #[inline]
    pub(crate) fn under(&self, tag: Tag) -> Option<&Self> {
        if let Self::Tagged(own, field) = self { (*own == tag).then_some(field) } else { None }
    }

    pub(crate) fn parse<T: FromStr>(&self) -> Option<T> {
        if let Self::Word(word) = self { word.parse().ok() } else { None }
    }

    #[inline]
    pub(crate) fn items(&self) -> Option<&[Self]> {
        if let Self::List(items) = self { Some(items) } else { None }
    }

    #[inline]
    pub(crate) fn two(&self) -> Option<(&Self, &Self)> {
        if let [first, second] = self.items()? { Some((first, second)) } else { None }
    }

    /// From JSON without blanks.
    #[inline]
    pub(crate) fn read(mut text: &str) -> Option<Self> {
        value(&mut text).filter(|_| text.is_empty())
    }
}

#[inline]
fn skip(rest: &mut &str, sign: char) -> bool {
    rest.strip_prefix(sign).map(|after| *rest = after).is_some()
}

#[inline]
fn take<'a>(rest: &mut &'a str, length: usize) -> Option<&'a str> {
    let taken;
    (taken, *rest) = rest.split_at_checked(length)?;
    Some(taken)
}

#[inline]
fn value(rest: &mut &str) -> Option<Data> {
    if skip(rest, '[') {
        let mut items = Vec::new();
        while !skip(rest, ']') {
            (items.is_empty() || skip(rest, ',')).then_some(())?;
            items.push(value(rest)?);
        }
        Some(Data::List(items))
    } else if skip(rest, '{') {
        let tag = Tag::named(&string(rest)?).filter(|_| skip(rest, ':'))?;
        Some(tag.of(value(rest)?)).filter(|_| skip(rest, '}'))
    } else if rest.starts_with('"') {
        string(rest).map(Data::Text)
    } else {
        let length = rest.find([',', ']', '}']).unwrap_or(rest.len());
        take(rest, length).filter(|word| !word.is_empty()).map(Data::word)
    }
}

#[inline]
fn string(rest: &mut &str) -> Option<String> {
    let mut text = skip(rest, '"').then(String::new)?;
    loop {
        text += take(rest, rest.find(['"', '\\'])?)?;
        if skip(rest, '"') {
            return Some(text);
        }
        text.push(match take(rest, 2)? {
            "\\\"" => '"',
            "\\\\" => '\\',
            "\\b" => '\u{8}',
            "\\f" => '\u{c}',
            "\\n" => '\n',
            "\\r" => '\r',
            "\\t" => '\t',
            "\\u" => char::from_u32(u32::from_str_radix(take(rest, 4)?, 16).ok()?)?,
            _ => return None,
        });
    }
}

/// As one line of JSON.
impl fmt::Display for Data {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(word) => f.write_str(word),
            Self::Text(text) => {
                f.write_char('"')?;
                text.chars().try_for_each(|sign| match sign {
                    '"' | '\\' | ..' ' => write!(f, "\\u{:04x}", u32::from(sign)),
                    _ => f.write_char(sign),
                })?;
                f.write_char('"')
            }
            Self::List(items) => {
                f.write_char('[')?;
                for (at, item) in items.iter().enumerate() {
                    write!(f, "{}{item}", if at == 0 { "" } else { "," })?;
                }
                f.write_char(']')
            }
            Self::Tagged(tag, field) => write!(f, "{{\"{tag:?}\":{field}}}"),
        }
    }
}
