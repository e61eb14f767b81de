//! Generated code that needs no `#[allow]`, for a crate that forbids lints.

use std::cmp::Reverse;
use std::collections::HashSet;

use crate::outline::{Kind, Outline};
use crate::{Delimiter, Output, Spacing, Token, written};

/// The input is `(lints) items`. The items become the macro's own, which most lints pass over. Of what they allow,
/// only the given lints stay allowed.
pub fn quieted(input: Output) -> Output {
    let outline = Outline::new(input);
    let kept = Vec::from_iter(outline.inside(0).map(|at| outline.token(at)));
    let (mut at, mut output) = (outline.end(0), Output::new());
    let mut insertions =
        if kept.iter().any(|lint| lint.is("non_local_definitions")) { Vec::new() } else { localised(&outline) };
    insertions.sort_by_key(|(at, _)| Reverse(*at));
    while let Some((token, place)) = outline.tokens.get(at) {
        while let Some((_, words)) = insertions.pop_if(|(before, _)| *before <= at) {
            output.extend(written(words));
        }
        match outline.attribute(at).filter(|_| outline.token(at + 2).is("allow")) {
            Some(allow) => {
                for lint in allow.range.clone().map(|at| outline.token(at)).filter(|lint| kept.contains(lint)) {
                    output.extend(written(&format!("# [ allow ( {} ) ]", lint.word())));
                }
                at = allow.range.end;
            }
            None => {
                // A name of the macro's own is read by the macro's edition, and `$crate` would be the macro's crate.
                let is_lifetime = at > 0 && *outline.token(at - 1) == Token::Punct('\'', Spacing::Joint);
                output.push(match token {
                    _ if token.is("$crate") || token.is("gen") && is_lifetime => (token.clone(), *place),
                    _ if token.is("gen") => (Token::Ident("r#gen".to_owned()), place.near()),
                    _ => (token.clone(), place.near()),
                });
                at += 1;
            }
        }
    }
    output
}

/// An `impl` of a trait inside a function counts as local if it names anything of that function, and an alias will do.
/// These words go before these positions.
fn localised(outline: &Outline) -> Vec<(usize, &'static str)> {
    let (mut insertions, mut blocks) = (Vec::new(), HashSet::new());
    let (mut open, all) = (Vec::new(), outline.tokens.len());
    for at in 0..all {
        match outline.token(at) {
            Token::Open(_) => open.push(at),
            Token::Close => drop(open.pop()),
            token
                if token.is("impl")
                    && matches!(outline.token(at - 1), Token::Open(_) | Token::Close | Token::Punct(';', _)) =>
            {
                let (item, Some(&block)) = (outline.item(at..all), open.last()) else { continue };
                let (Kind::Impl { of_trait: Some(keyword) }, Some(body)) = (item.kind, item.body) else { continue };
                if *outline.token(block) == Token::Open(Delimiter::Brace) && body < outline.end(block) {
                    let end = outline.trees(keyword..body).find(|&at| outline.token(at).is("where")).unwrap_or(body);
                    insertions.extend(blocks.insert(block).then_some((block + 1, "type __TarskiLocal < T > = T ;")));
                    insertions.extend([(keyword + 1, "__TarskiLocal <"), (end, ">")]);
                }
            }
            _ => {}
        }
    }
    insertions
}
