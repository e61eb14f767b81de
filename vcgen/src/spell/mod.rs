//! Inferred terms as annotations in the user's names, which the front end reads back with the same meaning.
//!
//! Nothing here is trusted: what is written out is verified like anything else that a source says.

mod arrays;
mod linear;
mod logic;
mod numbers;
mod places;
mod ranges;
mod relations;
mod scope;
mod speller;
mod text;
mod words;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::ir::{Additions, Function, Printer, SiteId, Term};
use scope::Scopes;
pub use words::is_word;

/// What the source around a function allows. The default suits a message, for which no source is read.
#[derive(Clone, Debug, Default)]
pub struct Surroundings {
    /// No new name is one of these.
    pub identifiers: BTreeSet<String>,
    /// How to call each of the user's definitions. Without this, each is called by its bare name.
    pub calls: Option<BTreeMap<String, Call>>,
    /// The prelude may not be imported, so its words get their whole paths.
    pub lacks_prelude: bool,
    /// Definitions are written out wherever that can be done, and no premise is left out for following from others.
    pub is_literal: bool,
    /// What an `#[index]` that is already written names, by the position of its loop.
    pub indices: BTreeMap<usize, String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Call {
    Path(String),
    Method,
}

/// Why a term has no text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unspellable {
    /// It reads a variable, here by its name in the IR, that no formula at its place can.
    Hidden(String),
    /// No formula means this.
    Construct(&'static str),
    TooLong,
}

impl fmt::Display for Unspellable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Hidden(name) => write!(f, "it reads a value (`{name}`) that has no name there"),
            Self::Construct(what) => write!(f, "a formula cannot express {what}"),
            Self::TooLong => f.write_str("it is too long"),
        }
    }
}

type Result<T> = std::result::Result<T, Unspellable>;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Annotations {
    /// By the position of the loop among the [heads](Function::heads). Each has something to write.
    pub loops: BTreeMap<usize, LoopAnnotations>,
    /// Of the function itself.
    pub variant: Option<String>,
    pub unspelt: Vec<Unspelt>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LoopAnnotations {
    pub site: SiteId,
    /// Names and their values.
    pub snapshots: Vec<(String, String)>,
    pub index: Option<String>,
    pub remaining: Option<String>,
    pub invariants: Vec<String>,
    pub variant: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unspelt {
    pub site: SiteId,
    /// As the [`Printer`] shows it, which no source may say.
    pub shown: String,
    pub reason: Unspellable,
}

impl LoopAnnotations {
    /// What stands before the loop and its attributes.
    pub fn statements(&self) -> Vec<String> {
        self.snapshots.iter().map(|(name, value)| format!("proof! {{ let {name} = {value}; }}")).collect()
    }

    pub fn attributes(&self) -> Vec<String> {
        let parts = [
            ("index", self.index.as_slice()),
            ("remaining", self.remaining.as_slice()),
            ("invariant", &self.invariants),
            ("variant", self.variant.as_slice()),
        ];
        parts.iter().flat_map(|(name, all)| all.iter().map(move |text| format!("#[{name}({text})]"))).collect()
    }

    pub fn lines(&self) -> Vec<String> {
        [self.statements(), self.attributes()].concat()
    }
}

/// Needs the stack of [`with_big_stack`](crate::driver::with_big_stack), as does [`claim`].
pub fn annotations(function: &Function, additions: &Additions, around: &Surroundings) -> Annotations {
    let scopes = Scopes::new(function, additions, around);
    let (mut all, printer) = (Annotations::default(), Printer::new(&function.names));
    let mut keep = |site: SiteId, terms: &[Term], text: Result<String>| {
        let shown = || Vec::from_iter(terms.iter().map(|&term| printer.formula(term))).join(", ");
        text.map_err(|reason| all.unspelt.push(Unspelt { site, shown: shown(), reason })).ok()
    };
    if !additions.variant.is_empty() {
        all.variant = keep(SiteId::default(), &additions.variant, scopes.at(None).variant(&additions.variant));
    }
    for (at, head) in scopes.heads.iter().enumerate() {
        let site = head.repeat.site;
        let own = all.loops.entry(at).or_insert(LoopAnnotations { site, ..Default::default() });
        let Some(added) = additions.loops.get(&at) else { continue };
        let mut speller = scopes.at(Some(at));
        for (clause, text) in speller.clauses(&added.invariants) {
            let text = keep(site, &[clause], text).filter(|text| !own.invariants.contains(text));
            own.invariants.extend(text);
        }
        if !added.variant.is_empty() && head.repeat.variant.as_ref().is_some_and(|written| written.parts.is_empty()) {
            own.variant = keep(site, &added.variant, speller.variant(&added.variant));
        }
    }
    scopes.declare(&mut all.loops);
    all.loops.retain(|_, own| !own.lines().is_empty());
    all
}

/// One truth value as a formula at the head of a loop, or with `None` at entry. A name that it makes up is the one that
/// [`annotations`] declares, once a clause reads it.
pub fn claim(function: &Function, additions: &Additions, head: Option<usize>, term: Term) -> Result<String> {
    let around = Surroundings::default();
    Scopes::new(function, additions, &around).at(head).whole(term)
}
