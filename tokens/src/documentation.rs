//! Contracts in `cargo doc`: the annotations of an item, written once more as its documentation.

use crate::outline::{Attribute, Item, Kind, Outline};
use crate::{Annotation, Delimiter, Output, Place, Token, written};

/// The source of the group that opens at a position of the input, with its brackets.
pub type Source<'a> = &'a dyn Fn(usize) -> String;

/// The input of an attribute, which is `(options) item`, with the documentation added.
pub fn added(role: Annotation, input: Output, source: Source) -> Output {
    let outline = Outline::new(input.iter().cloned());
    let (item, page) = (outline.annotated(), Page { outline: &outline, source });
    let mut texts = Vec::new();
    match item.kind {
        Kind::Function => texts.push((item.head, page.function(&item, role, 0))),
        Kind::Impl { .. } | Kind::Trait if role == Annotation::Verified => {
            texts.extend(page.invariant(&item).map(|text| (item.head, text)));
            let functions = outline.members(&item).into_iter().filter(|member| member.kind == Kind::Function);
            texts.extend(functions.map(|member| (member.head, page.function(&member, role, 0))));
        }
        _ => {}
    }
    let start = |head: usize| {
        let at = outline.tokens.get(head)?.1.position()?;
        Some(at - input[..at].iter().rev().take_while(|it| it.0 == Token::Open(Delimiter::None)).count())
    };
    let mut texts = Vec::from_iter(texts.into_iter().filter_map(|(head, text)| Some((start(head)?, text))));
    texts.reverse();
    let mut output = Output::new();
    for (at, token) in input.into_iter().enumerate() {
        if let Some((_, text)) = texts.pop_if(|(start, _)| *start == at) {
            // As in a comment, a space starts each line. rustdoc removes what all lines share.
            let text = String::from_iter(text.lines().map(|line| format!("\n {line}")));
            output.extend(written("# [ doc ="));
            output.extend([(Token::string(&text), Place::Call), (Token::Close, Place::Call)]);
        }
        output.push(token);
    }
    output
}

struct Page<'a> {
    outline: &'a Outline,
    source: Source<'a>,
}

impl Page<'_> {
    /// `options` is the opening of those that the function stands under.
    fn function(&self, item: &Item, outer: Annotation, options: usize) -> String {
        let own = item.annotation(Annotation::Verified).and_then(|it| it.arguments);
        let clauses = self.clauses(item, &[Annotation::Requires, Annotation::Ensures]);
        let summary = match (item.role(outer), item.body) {
            (Annotation::Spec, Some(body)) => {
                return format!("\n**Definition**, for formulas only:\n{}", block(&self.contents(body)));
            }
            (Annotation::Spec, None) => return "\n**Definition**, for formulas only. Each `impl` gives it.".to_owned(),
            (Annotation::Trusted, _) => "**Trusted**: its contract is taken without proof.".to_owned(),
            (_, None) => "**Contract**, which each verified `impl` must keep.".to_owned(),
            _ => format!("**Verified** with Tarski: {}.", self.demand(own.unwrap_or(options))),
        };
        format!("\n{summary}\n{}", block(&clauses))
    }

    fn invariant(&self, item: &Item) -> Option<String> {
        let clauses = self.clauses(item, &[Annotation::Invariant]);
        (!clauses.is_empty())
            .then(|| format!("\n**Invariant**, which holds between public calls:\n{}", block(&clauses)))
    }

    /// What the options of `#[verified]` ask for.
    fn demand(&self, options: usize) -> String {
        let find = |word: &str| self.outline.inside(options).find(|&at| self.outline.token(at).is(word));
        match (find("inline"), find("all_sizes"), find("bound").map(|at| self.outline.token(at + 2).word())) {
            (Some(_), _, _) => "its body is checked at each verified call, and has no verdict of its own".to_owned(),
            (_, Some(_), _) => "it must be proved for all sizes".to_owned(),
            (_, _, Some(size)) => format!("it must have no counterexample up to size {size}, which is no proof"),
            _ => "it must have no counterexample up to size 4, and its build warns unless it is proved for all sizes"
                .to_owned(),
        }
    }

    fn clauses(&self, item: &Item, kinds: &[Annotation]) -> String {
        let clause = |attribute: &Attribute| {
            let name = attribute.annotation.filter(|it| kinds.contains(it))?.name();
            let formula = self.contents(attribute.arguments?).replace('\n', &format!("\n{:1$}", "", name.len() + 1));
            Some(format!("{name} {formula}\n"))
        };
        item.attributes.iter().filter_map(clause).collect()
    }

    /// What stands in a group, moved to the left as far as all its lines allow.
    fn contents(&self, open: usize) -> String {
        let text = self.outline.tokens[open].1.position().map(self.source).unwrap_or_default();
        let text = text.get(1..text.len().saturating_sub(1)).unwrap_or_default();
        let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let least = text.lines().skip(1).filter(|line| !line.trim().is_empty()).map(indent).min().unwrap_or(0);
        Vec::from_iter(text.lines().map(|line| &line[indent(line).min(least)..])).join("\n").trim().to_owned()
    }
}

fn block(text: &str) -> String {
    // No run of backticks in a comment of the formula may end the block.
    let fence = "`".repeat(text.split(|letter| letter != '`').map(str::len).max().unwrap_or(0).max(2) + 1);
    if text.is_empty() { String::new() } else { format!("{fence}text\n{}\n{fence}", text.trim_end()) }
}
