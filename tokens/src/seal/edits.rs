//! What the verifier has added to the code of an item: the types of literals, and the checks at entry.
//!
//! Locks hold these, so the numbering of the tokens, the key and the form of a template are fixed.

use std::collections::{BTreeMap, HashMap};

use super::text::digest;
use crate::outline::Outline;
use crate::{Annotation, Output, Place, Spacing, Token};

/// In a template: what the group held.
pub const CONTENTS: &str = "__tarski_contents";

/// Tokens as [words](Token::word). `$12` is the token of the item with that number.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Template(pub String);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Edits {
    /// By the number of a token, what takes its place. For an opening, what takes the place of the contents.
    pub replacements: BTreeMap<usize, Template>,
    /// Further items.
    pub beside: Template,
}

/// The tokens of an annotated item that count. Documentation does not, nor do the other attributes of the item itself,
/// for rustc has applied `cfg_attr` to those.
pub struct Numbering<'a> {
    outline: &'a Outline,
    /// By number, the position in the outline.
    pub(crate) positions: Vec<usize>,
    /// By position in the input, the number.
    numbers: HashMap<usize, usize>,
}

impl<'a> Numbering<'a> {
    pub fn new(outline: &'a Outline) -> Self {
        let item = outline.annotated();
        let annotations = item.attributes.iter().filter(|attribute| attribute.annotation.is_some());
        let (mut positions, mut at) = (Vec::from_iter(annotations.flat_map(|it| it.range.clone())), item.head);
        while at < outline.tokens.len() {
            let documentation = outline.attribute(at).filter(|attribute| attribute.is_doc);
            positions.extend(documentation.is_none().then_some(at));
            at = documentation.map_or(at + 1, |attribute| attribute.range.end);
        }
        // The end of a group may have the place of its opening, which must win.
        let placed = positions.iter().enumerate().rev();
        let numbers = placed.filter_map(|(number, &at)| Some((outline.tokens[at].1.position()?, number))).collect();
        Self { outline, positions, numbers }
    }

    /// What an item is known by in a seal.
    pub fn key(&self, role: Annotation) -> String {
        let word = |&at: &usize| match self.outline.token(at) {
            Token::Punct(sign, _) => Token::Punct(*sign, Spacing::Alone).word(),
            token => token.word(),
        };
        digest(&format!("{} {}", role.name(), Vec::from_iter(self.positions.iter().map(word)).join(" ")))
    }

    pub fn token(&self, number: usize) -> &Token {
        self.outline.token(self.positions.get(number).copied().unwrap_or(usize::MAX))
    }

    pub fn number(&self, place: Place) -> Option<usize> {
        self.numbers.get(&place.position()?).copied()
    }

    /// A name of the item is referred to by its number, for only its own span is sure to mean the same.
    pub fn template(&self, tokens: &Output) -> Template {
        let word = |(token, place): &(Token, Place)| match (self.number(*place), token) {
            (Some(number), Token::Ident(_) | Token::Literal(_)) if self.token(number) == token => {
                format!("${number}")
            }
            _ => token.tight_word(),
        };
        Template(Vec::from_iter(tokens.iter().map(word)).join(" "))
    }

    pub fn tokens(&self, template: &Template) -> Output {
        let token = |word: &str| {
            let own = word.strip_prefix('$').and_then(|number| self.positions.get(number.parse::<usize>().ok()?));
            own.map_or_else(|| (Token::from_word(word), Place::Call), |&at| self.outline.tokens[at].clone())
        };
        template.0.split(' ').filter(|word| !word.is_empty()).map(token).collect()
    }
}
