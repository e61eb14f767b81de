//! Tokens as plain data. A group is its `Open`, its contents and a `Close`, so no depth of nesting needs recursion.

use std::path::PathBuf;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Parenthesis,
    Brace,
    Bracket,
    /// Around a fragment of `macro_rules!`.
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    Alone,
    Joint,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Open(Delimiter),
    Close,
    Ident(String),
    Punct(char, Spacing),
    Literal(String),
}

/// Which span a token of the output gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// That of the call of the macro.
    Call,
    /// That of the input at this position.
    Input(usize),
    /// Messages point at this input, but the token is the macro's own. Most lints pass over such code.
    Near(usize),
}

pub type Output = Vec<(Token, Place)>;

/// A source file.
#[derive(Debug, Default, PartialEq)]
pub struct File {
    /// As messages name it.
    pub name: String,
    pub path: Option<PathBuf>,
}

/// Lines count from 1 and columns from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LineColumn {
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Origin {
    pub file: Arc<File>,
    pub start: LineColumn,
    pub end: LineColumn,
    /// Which macro expansion wrote a name. rustc tells equal names of different expansions apart.
    pub hygiene: Option<u32>,
}

const OPENINGS: [(Delimiter, &str); 4] =
    [(Delimiter::Parenthesis, "("), (Delimiter::Brace, "{"), (Delimiter::Bracket, "["), (Delimiter::None, "<(")];
const SIGNS: &str = "=<>!~+-*/%^&|@.,;:#$?'";
/// Follows a sign that is joined to the next token.
const JOINT: char = '_';

impl Token {
    pub fn string(text: &str) -> Self {
        Self::Literal(format!("{text:?}"))
    }

    /// A string whose [text](Self::raw_text) is easy to get back.
    pub fn raw(text: &str) -> Self {
        let hashes = "#".repeat(text.split(|letter| letter != '#').map(str::len).max().unwrap_or(0).min(200) + 1);
        Self::Literal(format!("r{hashes}\"{}\"{hashes}", text.replace('\r', "")))
    }

    pub fn raw_text(&self) -> Option<&str> {
        let Self::Literal(text) = self else { return None };
        text.strip_prefix('r')?.trim_matches('#').strip_prefix('"')?.strip_suffix('"')
    }

    pub fn is(&self, word: &str) -> bool {
        matches!(self, Self::Ident(name) if name == word)
    }

    pub fn is_sign(&self, sign: char) -> bool {
        matches!(self, Self::Punct(found, _) if *found == sign)
    }

    /// The token as text that [`from_word`](Self::from_word) reads. Locks hold these, so the form is fixed.
    pub fn word(&self) -> String {
        match self {
            Self::Open(kind) => OPENINGS.iter().find(|it| it.0 == *kind).map_or("", |it| it.1).to_owned(),
            Self::Close => ")".to_owned(),
            Self::Ident(text) | Self::Literal(text) => text.clone(),
            Self::Punct(sign, Spacing::Alone) => sign.to_string(),
            Self::Punct(sign, Spacing::Joint) => format!("{sign}{JOINT}"),
        }
    }

    /// The same without a space in it, for a token that is no raw string.
    pub fn tight_word(&self) -> String {
        self.word().replace(' ', "\\x20")
    }

    /// What is neither a bracket, a sign nor a name is taken for a literal.
    pub fn from_word(word: &str) -> Self {
        let mut letters = word.chars();
        match (letters.next(), letters.next(), letters.next()) {
            _ if let Some((kind, _)) = OPENINGS.iter().find(|it| it.1 == word) => Self::Open(*kind),
            (Some(')' | ']' | '}'), None, _) => Self::Close,
            (Some(sign), None, _) if SIGNS.contains(sign) => Self::Punct(sign, Spacing::Alone),
            (Some(sign), Some(JOINT), None) if SIGNS.contains(sign) => Self::Punct(sign, Spacing::Joint),
            _ if is_name(word) => Self::Ident(word.to_owned()),
            _ => Self::Literal(word.to_owned()),
        }
    }
}

fn is_name(word: &str) -> bool {
    let name = word.strip_prefix("r#").filter(|it| !["self", "Self", "super", "crate", "_"].contains(it));
    let name = name.unwrap_or(word);
    let is_letter = |letter: char| letter == '_' || letter.is_ascii_alphanumeric() || !letter.is_ascii();
    word == "$crate" || name.starts_with(|first: char| !first.is_ascii_digit()) && name.chars().all(is_letter)
}

/// Tokens of the macro's own, from [words](Token::word) with spaces between them.
pub fn written(words: &str) -> Output {
    words.split_whitespace().map(|word| (Token::from_word(word), Place::Call)).collect()
}

/// The input of a macro, with each token at its own place.
pub fn placed(input: Vec<Token>) -> Output {
    input.into_iter().enumerate().map(|(at, token)| (token, Place::Input(at))).collect()
}

impl Place {
    pub fn position(self) -> Option<usize> {
        match self {
            Self::Call => None,
            Self::Input(at) | Self::Near(at) => Some(at),
        }
    }

    pub fn near(self) -> Self {
        self.position().map_or(Self::Call, Self::Near)
    }
}
