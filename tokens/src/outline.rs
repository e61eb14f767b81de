//! Where the items, the attributes and the bodies lie among some tokens. rustc has parsed them, so nothing is checked.

use std::ops::Range;

use crate::{Annotation, Delimiter, Output, Place, Spacing, Token};

/// Tokens without the invisible groups of `macro_rules!`.
pub struct Outline {
    pub tokens: Output,
    /// For each token, the position after it and after all that it opens.
    ends: Vec<usize>,
}

pub struct Attribute {
    pub range: Range<usize>,
    pub annotation: Option<Annotation>,
    /// The opening of its arguments.
    pub arguments: Option<usize>,
    pub is_doc: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Function,
    /// With the `for` after its trait, if it has one.
    Impl {
        of_trait: Option<usize>,
    },
    Trait,
    Module,
    /// A struct or an enum.
    Type,
    Other,
}

pub struct Item {
    pub kind: Kind,
    pub attributes: Vec<Attribute>,
    /// With its attributes.
    pub range: Range<usize>,
    /// The first token after the attributes.
    pub head: usize,
    /// Such as `fn`. Any name follows it.
    pub keyword: usize,
    /// The opening of its braces.
    pub body: Option<usize>,
}

impl Item {
    pub fn annotation(&self, wanted: Annotation) -> Option<&Attribute> {
        self.attributes.iter().find(|it| it.annotation == Some(wanted))
    }

    /// The role of a function that stands under `outer`, in view of its own attributes.
    pub fn role(&self, outer: Annotation) -> Annotation {
        match outer {
            _ if self.annotation(Annotation::Spec).is_some() => Annotation::Spec,
            Annotation::Verified if self.annotation(Annotation::Trusted).is_some() => Annotation::Trusted,
            role => role,
        }
    }
}

impl Outline {
    pub fn new(input: impl IntoIterator<Item = (Token, Place)>) -> Self {
        let (mut tokens, mut ends, mut open) = (Vec::new(), Vec::new(), Vec::new());
        for (token, place) in input {
            let at = tokens.len();
            match token {
                Token::Open(Delimiter::None) => {
                    open.push(None);
                    continue;
                }
                Token::Open(_) => open.push(Some(at)),
                Token::Close => match open.pop().flatten() {
                    Some(start) => ends[start] = at + 1,
                    None => continue,
                },
                // rustc reads `t.0.1` with a number `0.1` in it, and a macro that prints it again does not.
                Token::Literal(ref text)
                    if follows_a_dot(&tokens)
                        && text.starts_with(|it: char| it.is_ascii_digit())
                        && let Some((first, second)) = text.split_once('.') =>
                {
                    let number = |text: &str| (!text.is_empty()).then(|| Token::Literal(text.to_owned()));
                    for part in
                        [number(first), Some(Token::Punct('.', Spacing::Alone)), number(second)].into_iter().flatten()
                    {
                        tokens.push((part, place));
                        ends.push(tokens.len());
                    }
                    continue;
                }
                _ => {}
            }
            tokens.push((token, place));
            ends.push(at + 1);
        }
        Self { tokens, ends }
    }

    /// Past the end there is only `Close`.
    pub fn token(&self, at: usize) -> &Token {
        self.tokens.get(at).map_or(&Token::Close, |(token, _)| token)
    }

    pub fn end(&self, at: usize) -> usize {
        self.ends.get(at).copied().unwrap_or(self.tokens.len())
    }

    /// What the group that opens here holds.
    pub fn inside(&self, open: usize) -> Range<usize> {
        let end = self.end(open).saturating_sub(1);
        (open + 1).min(end)..end
    }

    /// The start of each token tree in a range.
    pub fn trees(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(range.start), |&at| Some(self.end(at))).take_while(move |&at| at < range.end)
    }

    /// The position of `name` in `name`, `tarski::name` or `tarski::prelude::name`, if that starts here.
    pub fn own_name(&self, mut at: usize) -> Option<usize> {
        let is_separator = |at: usize| self.token(at).is_sign(':') && self.token(at + 1).is_sign(':');
        at += if is_separator(at) { 2 } else { 0 };
        for step in ["tarski", "prelude"] {
            at += if self.token(at).is(step) && is_separator(at + 1) { 3 } else { 0 };
        }
        (matches!(self.token(at), Token::Ident(_)) && !is_separator(at + 1)).then_some(at)
    }

    /// The attribute that starts here, outer or inner.
    pub fn attribute(&self, at: usize) -> Option<Attribute> {
        let open = at + 1 + usize::from(self.token(at + 1).is_sign('!'));
        if !self.token(at).is_sign('#') || *self.token(open) != Token::Open(Delimiter::Bracket) {
            return None;
        }
        let name = self.own_name(open + 1);
        let arguments = name.map(|at| at + 1).filter(|&at| matches!(self.token(at), Token::Open(_)));
        let annotation = match name.map(|at| self.token(at)) {
            Some(Token::Ident(name)) if name == "index" => arguments.map(|_| Annotation::Index),
            Some(Token::Ident(name)) => Annotation::named(name),
            _ => None,
        };
        Some(Attribute { range: at..self.end(open), annotation, arguments, is_doc: self.token(open + 1).is("doc") })
    }

    /// The item of an attribute's input, which is `(options) item`.
    pub fn annotated(&self) -> Item {
        self.item(self.end(0)..self.tokens.len())
    }

    /// The items between the braces of another.
    pub fn members(&self, of: &Item) -> Vec<Item> {
        let (mut rest, mut members) = (of.body.map(|open| self.inside(open)).unwrap_or_default(), Vec::new());
        while !rest.is_empty() {
            match self.attribute(rest.start).filter(|_| self.token(rest.start + 1).is_sign('!')) {
                Some(inner) => rest.start = inner.range.end,
                None => {
                    let member = self.item(rest.clone());
                    rest.start = member.range.end;
                    members.push(member);
                }
            }
        }
        members
    }

    /// The first item of a range.
    pub fn item(&self, within: Range<usize>) -> Item {
        let (mut attributes, mut head) = (Vec::new(), within.start);
        while let Some(attribute) = self.attribute(head) {
            head = attribute.range.end;
            attributes.push(attribute);
        }
        let keyword = self.keyword(head);
        let has_value = ["const", "static", "type", "use"].iter().any(|word| self.token(keyword).is(word));
        let (mut angles, mut of_trait, mut body, mut end) = (0usize, None, None, within.end);
        for at in self.trees(keyword..within.end) {
            match self.token(at) {
                Token::Punct('<', _) => angles += 1,
                Token::Punct('>', _) if *self.token(at - 1) == Token::Punct('-', Spacing::Joint) => {}
                Token::Punct('>', _) => angles = angles.saturating_sub(1),
                Token::Open(Delimiter::Brace) if angles == 0 && !has_value => body = Some(at),
                token if token.is("for") && angles == 0 && !self.starts_binder(at + 1) => {
                    of_trait = of_trait.or(Some(at))
                }
                _ => {}
            }
            if body.is_some() || self.token(at).is_sign(';') {
                end = self.end(at);
                break;
            }
        }
        let kind = match self.token(keyword) {
            token if token.is("fn") => Kind::Function,
            token if token.is("impl") => Kind::Impl { of_trait },
            token if token.is("trait") => Kind::Trait,
            token if token.is("mod") => Kind::Module,
            token if token.is("struct") || token.is("enum") => Kind::Type,
            _ => Kind::Other,
        };
        Item { kind, attributes, range: within.start..end.max(head), head: head.min(end), keyword, body }
    }

    fn starts_binder(&self, at: usize) -> bool {
        self.token(at).is_sign('<') && self.token(at + 1).is_sign('\'')
    }

    /// The token after any visibility and qualifiers.
    pub fn keyword(&self, mut at: usize) -> usize {
        let is_any = |at: usize, words: &[&str]| words.iter().any(|word| self.token(at).is(word));
        if self.token(at).is("pub") {
            at = if matches!(self.token(at + 1), Token::Open(_)) { self.end(at + 1) } else { at + 1 };
        }
        loop {
            if self.token(at).is("extern") && matches!(self.token(at + 1), Token::Literal(_)) {
                at += 2;
            } else if is_any(at, &["const", "async", "unsafe", "extern"])
                && is_any(at + 1, &["fn", "async", "unsafe", "extern", "impl", "trait"])
            {
                at += 1;
            } else {
                return at;
            }
        }
    }
}

/// Whether a field comes next, and not the end of a range.
fn follows_a_dot(tokens: &Output) -> bool {
    tokens.iter().rev().take_while(|(token, _)| token.is_sign('.')).count() == 1
}
