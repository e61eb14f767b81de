//! The steps of an expansion.
//!
//! 1. [`start`] enters the item in the registry, and emits it without its annotations. Beside it stands a hidden
//!    module, which [asks rustc](lookup) about the names that the tree cannot settle. The first item of a crate is
//!    preceded by [questions about `cfg`](conditions).
//! 2. The module [waits](wait) until all items have been entered and all questions answered. Then the crate is
//!    verified.
//! 3. [`verify`] emits the messages and tests of the item, and defines the macros that the first step has left open:
//!    the contract for other crates, what rustc must confirm, and the way to finish each body.
//! 4. [`finish`] pins the types of a body's literals, and puts the checks of its universe around it.

mod annotations;
mod conditions;
mod finish;
mod lints;
mod lookup;
mod measure;
mod module;
mod rewrite;
mod seal;
mod start;
mod verify;
mod wait;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use tarski_core::verifier::Verifier;
use tarski_tokens::Step;
use tarski_tokens::outline::Outline;

use crate::elaborate::Knowledge;
use crate::error::{Error, guarded};
use crate::names::{Configuration, DeclId, Exports, Sources};
use crate::registry::Registry;
use crate::syntax::attrs::Annotation;
use crate::syntax::origin::Spans;
use crate::syntax::{EntryId, Role, erase};

/// What the first step knows of an item, and the later ones need.
struct Pending {
    spans: Rc<Spans>,
    /// Its input, and what a seal knows it by.
    outline: Outline,
    key: String,
    confirmations: TokenStream,
    /// Of a function: a path from the root with which its macro compares a caller's.
    known_path: Option<Vec<Ident>>,
    /// Other crates may ask for its contracts.
    is_exported: bool,
    /// It is a method of a plain `impl`, so its hidden module stands in its body.
    is_inside: bool,
    /// How each of its bodies is finished, once it has been verified.
    plans: HashMap<usize, finish::Plan>,
}

impl Pending {
    /// Tells the item from all others of its crate, on any machine.
    fn name(&self, module: &Ident) -> String {
        format!("{module} {}", self.key)
    }
}

/// What is kept from one call of a macro to the next, in one compilation.
pub struct Expansion {
    verifier: &'static dyn Verifier,
    sources: Sources,
    configuration: Configuration,
    /// Once rustc has answered each `cfg` that matters.
    registry: Option<Registry>,
    knowledge: Option<Knowledge>,
    /// By the number of the item.
    pending: Vec<Pending>,
    /// Counts the items and the answers, so that those who wait see when no more come.
    events: usize,
    /// How many items of each name there have been.
    namesakes: HashMap<String, u32>,
    /// The structs whose name has been given a macro, and the names that have one at the root.
    published: HashSet<DeclId>,
    published_names: HashSet<String>,
    exports: Option<Exports>,
    /// By the number of each question, who has asked for which path.
    asked: HashMap<usize, String>,
    /// Each question that rustc has answered with an item, and which item. `None` for one of a crate without a seal.
    answered: BTreeSet<Option<String>>,
    /// As it was after so many events.
    seal: Option<(usize, Option<Rc<seal::Digested>>)>,
    lints: lints::Lints,
    is_tracked: bool,
    is_test: bool,
    has_tests: bool,
}

impl Expansion {
    pub fn new(verifier: &'static dyn Verifier) -> Self {
        Self {
            verifier,
            sources: Default::default(),
            configuration: Default::default(),
            registry: Default::default(),
            knowledge: Default::default(),
            pending: Default::default(),
            events: Default::default(),
            namesakes: Default::default(),
            published: Default::default(),
            published_names: Default::default(),
            exports: Default::default(),
            asked: Default::default(),
            answered: Default::default(),
            seal: Default::default(),
            lints: Default::default(),
            is_tracked: Default::default(),
            is_test: Default::default(),
            has_tests: Default::default(),
        }
    }

    /// The output of a step, and the spans that stand for the tokens of its input there.
    pub fn take(&mut self, step: Step, input: TokenStream, spans: Rc<Spans>) -> (TokenStream, Rc<Spans>) {
        let mut spans_of_output = spans.clone();
        let output = guarded(|| match step {
            Step::Attribute(annotation) => self.attribute(annotation, input, spans),
            Step::Proof if annotations::is_probe(&input) => TokenStream::new(),
            Step::Proof => stray(Step::STRAY_PROOF, TokenStream::new()),
            Step::Resume => self.resume(input, spans),
            Step::Answer => self.answer(input),
            Step::Wait => self.wait(input),
            Step::Verify => {
                // The input is the number of the item, and a token for each span that the item had.
                let Some(entry) = self.entry_in(input.into_iter().next()) else { return TokenStream::new() };
                spans_of_output = self.pending[entry.0].spans.clone();
                self.verify(entry)
            }
            Step::Finish => self.finish(input),
        });
        (output.unwrap_or_else(message), spans_of_output)
    }

    fn attribute(&mut self, annotation: Annotation, input: TokenStream, spans: Rc<Spans>) -> TokenStream {
        let (options, item) = split_group(input);
        match annotation {
            _ if annotations::is_probe(&options) => TokenStream::new(),
            Annotation::Verified => self.start(Role::Verified, options, item, spans),
            Annotation::Trusted => self.start(Role::Trusted, options, item, spans),
            Annotation::Spec => self.start(Role::Spec, options, item, spans),
            _ => stray(&annotation.stray(), item),
        }
    }

    fn entry_in(&self, token: Option<TokenTree>) -> Option<EntryId> {
        number(token).filter(|&at| at < self.pending.len()).map(EntryId)
    }
}

/// An annotation that `#[verified]` has not consumed.
fn stray(message: &str, item: TokenStream) -> TokenStream {
    let item = erase::from_tokens(item);
    quote!(::core::compile_error! { #message } #item)
}

fn message(error: Error) -> TokenStream {
    match error {
        Error::At(error) => error.into_compile_error(),
        Error::Elsewhere => TokenStream::new(),
        Error::Restart => quote!(::core::compile_error! { "cannot infer the types in this function; write them out" }),
    }
}

/// What is inside the first token, and the others.
fn split_group(input: TokenStream) -> (TokenStream, TokenStream) {
    let mut tokens = input.into_iter();
    let first = if let Some(TokenTree::Group(group)) = tokens.next() { group.stream() } else { TokenStream::new() };
    (first, tokens.collect())
}

fn number(token: Option<TokenTree>) -> Option<usize> {
    token?.to_string().trim_end_matches("usize").parse().ok()
}
