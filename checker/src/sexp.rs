//! S-expressions. They are slices of one list of tokens, so that nesting of any depth needs no recursion.

use std::str::FromStr;

use crate::error::{Result, fail};

pub struct Text<'a>(Vec<Token<'a>>);

/// A word, or the start of a list.
struct Token<'a> {
    /// Empty for a list.
    word: &'a str,
    /// How many tokens the expression has that starts here.
    length: usize,
    line: usize,
}

#[derive(Clone, Copy)]
pub struct Sexp<'a>(&'a [Token<'a>]);

impl<'a> Text<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        let (mut tokens, mut open) = (Vec::new(), Vec::new());
        for (line, content) in (1..).zip(text.lines()) {
            let code = content.split(';').next().unwrap_or_default();
            // Solvers disagree on whether a carriage return ends a comment.
            if code.contains(['"', '|']) || content.contains('\r') {
                return fail(format!("line {line}: strings, quoted symbols and lone carriage returns are not read"));
            }
            for piece in code.split_inclusive(['(', ')']) {
                let words = piece.trim_end_matches(['(', ')']).split_ascii_whitespace();
                tokens.extend(words.map(|word| Token { word, length: 1, line }));
                if piece.ends_with('(') {
                    open.push(tokens.len());
                    tokens.push(Token { word: "", length: 1, line });
                } else if piece.ends_with(')') {
                    let Some(start) = open.pop() else { return fail(format!("line {line}: `)` closes nothing")) };
                    tokens[start].length = tokens.len() - start;
                }
            }
        }
        match open.first() {
            Some(&start) => fail(format!("line {}: `(` is never closed", tokens[start].line)),
            None => Ok(Self(tokens)),
        }
    }

    pub fn items(&self) -> Vec<Sexp<'_>> {
        items(&self.0)
    }
}

fn items<'a>(mut tokens: &'a [Token<'a>]) -> Vec<Sexp<'a>> {
    let mut items = Vec::new();
    while let Some(first) = tokens.first() {
        items.push(Sexp(&tokens[..first.length]));
        tokens = &tokens[first.length..];
    }
    items
}

impl<'a> Sexp<'a> {
    /// Empty for a list.
    pub fn word(self) -> &'a str {
        self.0[0].word
    }

    /// None for a word.
    pub fn items(self) -> Vec<Self> {
        items(&self.0[1..])
    }

    /// The word that a list starts with, and its other items.
    pub fn split(self) -> (&'a str, Vec<Self>) {
        let mut items = self.items().into_iter();
        (items.next().map_or("", Self::word), items.collect())
    }

    pub(crate) fn list(self) -> Result<Vec<Self>> {
        if self.word().is_empty() { Ok(self.items()) } else { fail(format!("expected a list, not `{}`", self.word())) }
    }

    pub(crate) fn symbol(self) -> Result<&'a str> {
        match self.word().chars().next() {
            None | Some('0'..='9' | '#' | ':') => fail("expected a symbol"),
            Some(_) => Ok(self.word()),
        }
    }

    pub(crate) fn number<T: FromStr>(self) -> Result<T> {
        self.word().parse().or_else(|_| fail("expected a number"))
    }

    pub(crate) fn place(self) -> String {
        format!("line {}", self.0[0].line)
    }
}
