//! Generated code that needs no `#[allow]`, for a crate that forbids lints.

use crate::outline::Outline;
use crate::{Output, Spacing, Token, written};

/// The input is `(lints) items`. The items become the macro's own, which most lints pass over. Of what they allow,
/// only the given lints stay allowed.
pub fn quieted(input: Output) -> Output {
    let outline = Outline::new(input);
    let kept = Vec::from_iter(outline.inside(0).map(|at| outline.token(at)));
    let (mut at, mut output) = (outline.end(0), Output::new());
    while let Some((token, place)) = outline.tokens.get(at) {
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
