//! An annotated item as ordinary Rust.

use std::collections::HashMap;
use std::ops::Range;

use crate::host::Host;
use crate::outline::{Item, Kind, Outline};
use crate::seal::CONTENTS;
use crate::{Annotation, Delimiter, Output, Place, Spacing, Token, written};

pub struct Eraser<'a> {
    outline: &'a Outline,
    /// What stands in the place of each token.
    slots: Vec<Output>,
    /// Whether a token has been left out.
    gone: Vec<bool>,
}

impl<'a> Eraser<'a> {
    pub fn new(outline: &'a Outline) -> Self {
        let slots = outline.tokens.iter().map(|token| vec![token.clone()]).collect();
        Self { outline, slots, gone: vec![false; outline.tokens.len()] }
    }

    /// Removes the annotations of an item that stands under `role`.
    pub fn erase(&mut self, item: &Item, role: Annotation) {
        self.annotations_of(item);
        match item.kind {
            Kind::Function => self.function(item, role),
            // It gives contracts to the functions of another crate.
            Kind::Impl { .. } if role == Annotation::Trusted => self.remove(item.range.clone()),
            Kind::Impl { .. } | Kind::Trait => {
                for member in self.outline.members(item).iter().filter(|member| member.kind == Kind::Function) {
                    self.annotations_of(member);
                    // To rustc a trait has no definitions, so that an `impl` without `#[verified]` needs none.
                    match member.role(role) {
                        Annotation::Spec if item.kind != (Kind::Impl { of_trait: None }) => {
                            self.remove(member.range.clone())
                        }
                        _ => self.function(member, role),
                    }
                }
            }
            Kind::Module => self.module(item),
            Kind::Type | Kind::Other => {}
        }
    }

    /// Puts tokens in the place of others, or around the contents of a group.
    pub fn replace(&mut self, replacements: HashMap<usize, Output>) {
        for (at, mut tokens) in replacements.into_iter().filter(|(at, _)| !self.gone[*at]) {
            match (&self.outline.tokens[at], &mut tokens[..]) {
                ((Token::Open(_), _), _) => {
                    let mut halves = tokens.splitn(2, |(token, _)| token.is(CONTENTS)).map(<[_]>::to_vec);
                    let start = self.before_statements(at);
                    self.slots[start].extend(halves.next().unwrap_or_default());
                    self.slots[self.outline.end(at) - 1].splice(..0, halves.next().unwrap_or_default());
                }
                ((_, place), [(_, own), ..]) => {
                    *own = *place;
                    self.slots[at] = tokens;
                }
                (_, []) => self.slots[at].clear(),
            }
        }
    }

    /// Adds items where they may stand: first in the body of a function, which may be a method, or after another item.
    pub fn add(&mut self, item: &Item, items: Output) {
        match item.body.filter(|_| item.kind == Kind::Function) {
            Some(open) => {
                let at = self.before_statements(open);
                self.slots[at].extend(items)
            }
            None => self.slots.push(items),
        }
    }

    /// The item, without the options before it.
    pub fn finish(self) -> Output {
        self.slots.into_iter().skip(self.outline.end(0)).flatten().collect()
    }

    /// The opening of a block, or the end of its last inner attribute.
    fn before_statements(&self, open: usize) -> usize {
        let mut at = open + 1;
        while let Some(inner) = self.outline.attribute(at).filter(|_| self.outline.token(at + 1).is_sign('!')) {
            at = inner.range.end;
        }
        at - 1
    }

    fn remove(&mut self, range: Range<usize>) {
        self.gone[range.clone()].fill(true);
        self.slots[range].iter_mut().for_each(Vec::clear);
    }

    fn annotations_of(&mut self, item: &Item) {
        let annotations = item.attributes.iter().filter(|it| it.annotation.is_some() && item.kind != Kind::Module);
        annotations.for_each(|attribute| self.remove(attribute.range.clone()));
    }

    fn function(&mut self, item: &Item, outer: Annotation) {
        let Some(open) = item.body.filter(|&open| open > item.keyword + 1) else { return };
        match item.role(outer) {
            Annotation::Spec => {
                self.remove(self.outline.inside(open));
                // rustdoc checks no body, so it can be shown the signature of the definition.
                if Host::current() != Host::Rustdoc {
                    self.remove(item.keyword + 2..open);
                    self.slots[item.keyword + 1].extend(written("( _ : :_ : tarski :_ : OnlyInFormulas )"));
                }
            }
            Annotation::Verified => self.body(open),
            _ => return,
        }
        // Neither a definition nor a lemma is dead code.
        let is_blank = |token: &Token| matches!(token, Token::Open(Delimiter::Brace) | Token::Close | Token::Punct(..));
        if self.slots[self.outline.inside(open)].iter().flatten().all(|(token, _)| is_blank(token)) {
            let head = self.slots[item.head..=item.keyword + 1].iter_mut().flatten();
            head.filter(|(token, _)| !token.is("gen")).for_each(|(_, place)| *place = place.near());
        }
    }

    fn body(&mut self, open: usize) {
        let (outline, Range { start: mut at, end }) = (self.outline, self.outline.inside(open));
        let statements = Vec::from_iter(outline.trees(at..end));
        while at < end {
            let continues_path = match outline.token(at - 1) {
                Token::Ident(_) => outline.token(at).is_sign(':'),
                before => before.is_sign(':') && *outline.token(at - 2) == Token::Punct(':', Spacing::Joint),
            };
            let proof = outline.own_name(at).filter(|&name| outline.token(name).is("proof") && !continues_path);
            let proof = proof.filter(|&name| outline.token(name + 1).is_sign('!')).map(|name| name + 2);
            at = if let Some(item) = self.definition(at..end) {
                // It is expanded by itself.
                if item.kind == Kind::Function && statements.binary_search(&at).is_ok() {
                    self.mark(&item);
                }
                item.range.end
            } else if let Some(attribute) = outline.attribute(at) {
                attribute.annotation.inspect(|_| self.remove(attribute.range.clone()));
                attribute.range.end
            } else if let Some(steps) = proof.filter(|&steps| matches!(outline.token(steps), Token::Open(_))) {
                self.remove(at..outline.end(steps));
                self.slots[at] = written("{ }");
                outline.end(steps)
            } else {
                at + 1
            };
        }
    }

    /// The function, type, trait or `impl` block that starts a range of statements.
    fn definition(&self, range: Range<usize>) -> Option<Item> {
        let (outline, mut head) = (self.outline, range.start);
        let before = outline.token(head - 1);
        if !matches!(before, Token::Open(Delimiter::Brace) | Token::Close | Token::Punct(';', _)) {
            return None;
        }
        while let Some(attribute) = outline.attribute(head) {
            head = attribute.range.end;
        }
        let keyword = outline.token(outline.keyword(head));
        ["fn", "struct", "enum", "trait", "impl"].iter().any(|word| keyword.is(word)).then(|| outline.item(range))
    }

    fn module(&mut self, module: &Item) {
        let mut pending = self.outline.members(module);
        while let Some(item) = pending.pop() {
            match item.kind {
                _ if self.is_for_tests(&item) => {}
                Kind::Function | Kind::Impl { .. } | Kind::Trait => self.mark(&item),
                Kind::Module if item.attributes.iter().all(|it| it.annotation.is_none()) => {
                    pending.extend(self.outline.members(&item))
                }
                _ => {}
            }
        }
    }

    fn is_for_tests(&self, item: &Item) -> bool {
        item.attributes.iter().any(|attribute| {
            let words = Vec::from_iter(self.outline.trees(self.outline.inside(attribute.range.start + 1)));
            let path = Vec::from_iter(words.iter().map(|&at| self.outline.token(at)).take_while(|it| !it.is_sign('=')));
            let condition = attribute.arguments.map(|open| self.outline.inside(open)).filter(|it| it.len() == 1);
            match condition {
                Some(inside) => path[0].is("cfg") && self.outline.token(inside.start).is("test"),
                None => path.last().is_some_and(|name| name.is("test")),
            }
        })
    }

    /// Gives an item the `#[verified]` of what it stands in, unless it has a role. Any other macro on it runs first.
    fn mark(&mut self, item: &Item) {
        if !item.attributes.iter().any(|it| it.annotation.is_some_and(Annotation::is_role)) {
            let at = item.attributes.iter().find(|it| it.annotation.is_some()).map_or(item.head, |it| it.range.start);
            let mut mark = written("# [ :_ : tarski :_ : verified");
            mark.extend(self.outline.tokens[..self.outline.end(0)].iter().cloned());
            mark.push((Token::Close, Place::Call));
            self.slots[at].splice(..0, mark);
        }
    }
}
