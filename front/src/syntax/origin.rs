//! Where each token comes from.
//!
//! A span of the compiler's lives only as long as one call of a macro, but an item is needed by its callers too. So
//! the front end works on spans of its own, and a table says what is known of each.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use proc_macro2::{LexError, Span, TokenStream};
use tarski_tokens::{File, LineColumn, Origin};

enum Text {
    /// The input of one call of a macro. The span on line n stands for token n - 1.
    Input(Vec<Origin>),
    File(Arc<File>),
}

thread_local! {
    /// By the name that `proc_macro2` gives to each text that it reads.
    static TEXTS: RefCell<HashMap<String, Rc<Text>>> = RefCell::default();
}

/// One span for each token of a macro's input.
#[derive(Default)]
pub struct Spans(pub Vec<Span>);

impl Spans {
    /// `origins` may be shorter than `count`.
    pub fn new(count: usize, origins: Vec<Origin>) -> Self {
        let tokens: TokenStream = ",\n".repeat(count).parse().unwrap_or_default();
        register(&tokens, Text::Input(origins));
        Self(tokens.into_iter().map(|token| token.span()).collect())
    }

    pub fn position(&self, span: Span) -> Option<usize> {
        (self.0.first()?.file() == span.file()).then(|| span.start().line - 1)
    }
}

/// The tokens of a source file.
pub fn lex(path: &Path, text: &str) -> Result<TokenStream, LexError> {
    let text = text.trim_start_matches('\u{feff}');
    let has_shebang = text.strip_prefix("#!").is_some_and(|rest| !rest.trim_start().starts_with('['));
    let tokens = text[if has_shebang { text.find('\n').unwrap_or(text.len()) } else { 0 }..].parse()?;
    register(&tokens, Text::File(Arc::new(File { name: path.display().to_string(), path: Some(path.to_owned()) })));
    Ok(tokens)
}

fn register(tokens: &TokenStream, text: Text) {
    if let Some(first) = tokens.clone().into_iter().next() {
        TEXTS.with_borrow_mut(|texts| texts.insert(first.span().file(), Rc::new(text)));
    }
}

pub fn of(span: Span) -> Origin {
    let place = |at: proc_macro2::LineColumn| LineColumn { line: at.line, column: at.column };
    let own = |file| Origin { file, start: place(span.start()), end: place(span.end()), hygiene: None };
    match TEXTS.with_borrow(|texts| texts.get(&span.file()).cloned()).as_deref() {
        Some(Text::Input(origins)) => origins.get(span.start().line - 1).cloned(),
        Some(Text::File(file)) => Some(own(file.clone())),
        None => None,
    }
    .unwrap_or_else(|| own(Arc::default()))
}
