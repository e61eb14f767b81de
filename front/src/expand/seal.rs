//! The [seal](tarski_tokens::seal) of the crate: what has been read for it, and what has been added to its code.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::visit::{self, Visit};
use syn::visit_mut::VisitMut;
use tarski_tokens::outline::{Kind, Outline};
use tarski_tokens::seal::{CONTENTS, Edits, Numbering, Seal, Sources, Template, digest, file_digest};
use tarski_tokens::{Place, Token, host};

use super::Expansion;
use super::finish::Plan;
use super::rewrite::{has_hoisted_items, name_blanks, parameters, result};
use crate::syntax::erase::{Erase, Mentions};
use crate::syntax::origin::Spans;
use crate::syntax::plain::flatten;
use crate::syntax::{Item, Role, Routine, is_definition, literals};

/// A seal with its digest, which every exported item needs and which takes a pass over all items.
pub struct Digested {
    pub seal: Seal,
    pub digest: String,
}

impl Expansion {
    /// The seal of all that has been entered, without edits. `None` if a file cannot be read again.
    pub(super) fn seal(&mut self) -> Option<Rc<Digested>> {
        if self.seal.as_ref().is_none_or(|(events, _)| *events != self.events) {
            let digested = self.read_seal().map(|seal| Rc::new(Digested { digest: seal.digest(), seal }));
            self.seal = Some((self.events, digested));
        }
        self.seal.as_ref()?.1.clone()
    }

    fn read_seal(&self) -> Option<Seal> {
        let (registry, package) = (self.registry.as_ref()?, host::package().unwrap_or_default());
        let file = |path: &PathBuf| Some((relative(path, &package)?, file_digest(path).ok()?));
        let condition = |predicate: &String| {
            let tokens = flatten(predicate.parse().ok()?, &Spans::default());
            let words = Vec::from_iter(tokens.iter().map(|(token, _)| token.tight_word()));
            Some((words.join(" "), *self.configuration.known.get(predicate)?))
        };
        let foreign = registry.tree.foreign_files.iter().map(|path| file_digest(path).ok());
        let foreign = Some(foreign.collect::<Option<String>>()?).filter(|all| !all.is_empty());
        let answers = Some(self.answered.iter().cloned().collect::<Option<String>>()?).filter(|all| !all.is_empty());
        let sources = Sources {
            krate: registry.crate_name().to_owned(),
            files: registry
                .tree
                .files
                .iter()
                .map(file)
                .collect::<Option<_>>()
                .filter(|all: &BTreeMap<_, _>| !all.is_empty())?,
            conditions: self.configuration.needed.iter().map(condition).collect::<Option<_>>()?,
            imports: [answers, foreign].into_iter().flatten().map(|text| digest(&text)).collect(),
        };
        let items = self.pending.iter().map(|pending| (pending.key.clone(), Edits::default())).collect();
        Some(Seal { sources, widths: [registry.pointer_bits].into(), items })
    }

    /// Whether the verdicts in the lock were found for this very source, `cfg` and width.
    pub(super) fn is_sealed(&mut self) -> bool {
        let recorded = host::package().and_then(|package| Seal::all(&package).ok()).unwrap_or_default();
        let own = if recorded.is_empty() { None } else { self.seal() };
        own.is_some_and(|own| {
            recorded.iter().any(|it| it.digest() == own.digest && own.seal.widths.is_subset(&it.widths))
        })
    }
}

/// The way from a folder to a file, with `/` between its steps. Links are not followed, as `cargo package` removes
/// them.
fn relative(file: &Path, folder: &Path) -> Option<String> {
    let file = std::path::absolute(file).ok()?;
    let shared = |folder: &PathBuf| folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    // The present folder, where a relative path starts, is known only without links.
    let forms = [std::path::absolute(folder.join(".")).ok()?, folder.join(".").canonicalize().ok()?];
    let folder = forms.into_iter().min_by_key(|folder| folder.components().count() - shared(folder))?;
    let up = folder.components().skip(shared(&folder)).map(|_| Component::ParentDir);
    let steps = up.chain(file.components().skip(shared(&folder))).map(|step| step.as_os_str().to_str());
    Some(steps.collect::<Option<Vec<_>>>()?.join("/"))
}

/// Collects the edits that make the erased tokens of an item into the code that has been verified.
pub struct Editor<'a> {
    outline: &'a Outline,
    numbering: Numbering<'a>,
    spans: &'a Spans,
    edits: Edits,
    mentions: Mentions,
}

impl<'a> Editor<'a> {
    pub fn new(outline: &'a Outline, spans: &'a Spans) -> Self {
        let (edits, mentions) = Default::default();
        Self { outline, numbering: Numbering::new(outline), spans, edits, mentions }
    }

    pub fn function(&mut self, routine: &Routine, plan: &Plan) {
        if routine.is_constant || !routine.has_body || routine.is_spec() {
            return;
        }
        let (mut sig, mut block, notes) = (routine.sig.clone(), routine.block.clone(), &routine.notes);
        let mut uses = TokenStream::new();
        if routine.role == Role::Trusted {
            for (blank, name) in name_blanks(&mut sig) {
                self.replace(blank, name.into_token_stream());
            }
        } else {
            let clauses = notes.requires.iter().chain(&notes.ensures).chain(&notes.variant);
            self.mentions = Mentions::of(quote!(#(#clauses)*), &block);
            uses = self.mentions.uses_of_parameters(&sig);
            self.visit_block(&block);
            let is_hoisted = has_hoisted_items(routine);
            block.stmts.retain(|stmt| !(is_hoisted && matches!(stmt, syn::Stmt::Item(_))));
            Erase::default().visit_block_mut(&mut block);
            self.literals(literals::pin(block.to_token_stream(), plan.suffixes()));
        }
        let checked = plan.checks(&Vec::from_iter(parameters(&sig)), result(&sig), contents());
        if !uses.is_empty() || checked.to_string() != CONTENTS {
            self.replace(block.brace_token.span.join(), quote!(#uses #checked));
        }
    }

    pub fn finish(mut self, item: &Item, beside: TokenStream) -> Edits {
        self.refuse_other_members(item);
        self.edits.beside = self.template(beside);
        self.edits
    }

    /// A member that `cfg` has left out is not verified, so it must not be compiled.
    fn refuse_other_members(&mut self, item: &Item) {
        let (outline, contents) = (self.outline, contents());
        let names = Vec::from_iter(item.routines.iter().map(|routine| self.spans.position(routine.sig.ident.span())));
        let refusal =
            quote!(::core::compile_error!("this is not certified: `cfg` left it out when Tarski.lock was made"));
        let block = outline.annotated();
        for member in outline.members(&block).into_iter().filter(|_| matches!(block.kind, Kind::Impl { .. })) {
            let value = outline.trees(member.range).find(|&at| outline.token(at).is_sign('='));
            let (at, tokens) = match (member.body, value) {
                _ if outline.tokens.get(member.keyword + 1).is_none_or(|name| names.contains(&name.1.position())) => {
                    continue;
                }
                (Some(body), _) if member.kind == Kind::Function => (body, quote!(#refusal; #contents)),
                (_, Some(value)) if outline.token(member.keyword).is("const") => (value, quote!(= #refusal =)),
                _ => continue,
            };
            let number = self.numbering.number(outline.tokens[at].1);
            self.edits.replacements.extend(number.map(|number| (number, self.template(tokens))));
        }
    }

    fn literals(&mut self, pinned: TokenStream) {
        for (token, place) in flatten(pinned, self.spans) {
            if let (Token::Literal(text), Some(number)) = (&token, self.numbering.number(place))
                && matches!(self.numbering.token(number), Token::Literal(written) if written != text)
            {
                self.edits.replacements.insert(number, Template(token.tight_word()));
            }
        }
    }

    fn template(&self, tokens: TokenStream) -> Template {
        self.numbering.template(&flatten(tokens, self.spans))
    }

    fn replace(&mut self, at: Span, tokens: TokenStream) {
        let number = self.spans.position(at).and_then(|at| self.numbering.number(Place::Input(at)));
        self.edits.replacements.extend(number.map(|number| (number, self.template(tokens))));
    }
}

fn contents() -> TokenStream {
    Ident::new(CONTENTS, Span::call_site()).into_token_stream()
}

/// A variable that only annotations mention is not unused.
impl Visit<'_> for Editor<'_> {
    fn visit_item(&mut self, item: &syn::Item) {
        if !is_definition(item) {
            visit::visit_item(self, item);
        }
    }

    fn visit_local(&mut self, local: &syn::Local) {
        visit::visit_local(self, local);
        let uses = self.mentions.uses(&local.pat);
        if local.init.is_some() && !uses.is_empty() {
            self.replace(local.semi_token.span, quote!(; #uses));
        }
    }

    fn visit_expr_for_loop(&mut self, repeat: &syn::ExprForLoop) {
        visit::visit_expr_for_loop(self, repeat);
        let (uses, contents) = (self.mentions.uses(&repeat.pat), contents());
        if !uses.is_empty() {
            self.replace(repeat.body.brace_token.span.join(), quote!(#uses #contents));
        }
    }
}
