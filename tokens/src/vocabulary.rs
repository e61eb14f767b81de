//! The words that every formula may use. They are defined in `vocabulary.rs`, beside the manifest.

use crate::{Output, Place, Token, written};

pub const SOURCE: &str = include_str!("../vocabulary.rs");

/// The name that a line of the source defines.
pub fn word(line: &str) -> Option<&str> {
    Some(line.strip_prefix("fn ")?.split_once('(')?.0)
}

/// A documented function for each word, so that it can be imported and rustdoc lists it.
pub fn stubs() -> Output {
    let (mut stubs, mut text) = (Output::new(), String::new());
    for line in SOURCE.lines() {
        text.extend(line.strip_prefix("/// ").map(|sentence| format!("{sentence}\n")));
        if let Some(name) = word(line) {
            let text = format!("{}\n```text\n{line}\n```", std::mem::take(&mut text));
            stubs.extend(written("# [ doc =").into_iter().chain([(Token::string(&text), Place::Call)]));
            stubs.extend(written(&format!("] pub fn {name} ( _ : crate :_ : OnlyInFormulas ) {{ }}")));
        }
    }
    stubs
}
