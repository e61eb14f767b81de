//! Which facts a question gets. Each needless fact makes the solver slower, even if no proof uses it.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::material;
use crate::kernel::logic::{Fo, Kind, Symbol};
use crate::kernel::{Closure, Cue, Fact, Law, Theory};

/// Facts without quantifiers are part of every slice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slice {
    All,
    /// Without the facts about counts and other data that the claim does not mention.
    Relational,
    /// Without the facts about closures.
    Flat,
    /// Also without those about counts and sums, unless the claim has any.
    Plain,
    /// Only the facts that speak of nothing but what the claim does.
    Nearest,
}

pub struct Relevance {
    /// The symbols of the closures that axioms describe.
    closures: BTreeSet<Symbol>,
    /// For each of those closures, its symbols and the tables that its step reads.
    sources: Vec<(Vec<Symbol>, BTreeSet<Symbol>)>,
    /// The symbols that a fact applies to bound variables.
    tables: RefCell<HashMap<Fo, Vec<Symbol>>>,
}

impl Relevance {
    pub fn new(theory: &Theory) -> Self {
        let opaque = theory.closures.iter().filter(|closure| closure.is_opaque());
        let sources = opaque.clone().map(|closure| (closure.symbols(), material::tables(theory, closure))).collect();
        Self { closures: opaque.flat_map(Closure::symbols).collect(), sources, tables: RefCell::default() }
    }

    /// The symbols of the closures that read only tables of this vocabulary. The others belong to other states of the
    /// program.
    pub fn kin(&self, vocabulary: &BTreeSet<Symbol>) -> BTreeSet<Symbol> {
        let kin = self.sources.iter().filter(|(_, tables)| tables.is_subset(vocabulary));
        kin.flat_map(|(symbols, _)| symbols).copied().collect()
    }

    /// Whether the closures among some symbols are all among the `kin`.
    pub fn keeps_to(&self, symbols: &BTreeSet<Symbol>, kin: &BTreeSet<Symbol>) -> bool {
        symbols.intersection(&self.closures).all(|symbol| kin.contains(symbol))
    }

    /// Whether a fact relates no path to another one.
    pub fn is_coarse(&self, fact: &Fo) -> bool {
        let is_path = |symbol: Symbol| symbol.kind == Kind::Link && self.closures.contains(&symbol);
        let is_coarse = |part: &Fo| {
            let mut paths = BTreeSet::new();
            part.walk(&mut |it| {
                paths.extend(it.symbol().is_some_and(is_path).then(|| it.clone()));
                true
            });
            paths.len() <= 1
        };
        !fact.is_quantified() || fact.conjuncts().iter().all(is_coarse)
    }

    /// Leaves out the facts about those symbols that are `suspect` and depend on a closure that is not among the `kin`.
    pub fn select_kin(
        &self,
        theory: &Theory,
        facts: &mut Vec<&Fact>,
        kin: &BTreeSet<Symbol>,
        suspect: fn(Kind) -> bool,
    ) {
        let (mut known, mut verdicts) = (self.tables.borrow_mut(), BTreeMap::new());
        let mut is_own = |symbol: &Symbol| {
            *verdicts.entry(*symbol).or_insert_with(|| self.keeps_to(&vocabulary(theory, &symbol.of(&[])), kin))
        };
        facts.retain(|fact| {
            let tables = known.entry(fact.formula().clone()).or_insert_with(|| tables(fact.formula()));
            tables.iter().filter(|it| !it.is_defined && suspect(it.kind)).all(&mut is_own)
        });
    }

    pub fn mentions_closure(&self, vocabulary: &BTreeSet<Symbol>) -> bool {
        !self.closures.is_disjoint(vocabulary)
    }

    /// `vocabulary` is that of the claim.
    pub fn select(&self, facts: &mut Vec<&Fact>, slice: Slice, vocabulary: &BTreeSet<Symbol>) {
        let is_number = |symbol: &Symbol| symbol.kind.is_total();
        let keeps_numbers = matches!(slice, Slice::All | Slice::Flat) || vocabulary.iter().any(is_number);
        let is_wanted = |symbol: &Symbol| match slice {
            Slice::All => true,
            Slice::Relational => {
                !matches!(symbol.kind, Kind::Data | Kind::Count | Kind::Sum) || vocabulary.contains(symbol)
            }
            Slice::Flat => !self.closures.contains(symbol),
            Slice::Plain => !self.closures.contains(symbol) && (keeps_numbers || !is_number(symbol)),
            Slice::Nearest => vocabulary.contains(symbol),
        };
        let mut known = self.tables.borrow_mut();
        facts.retain(|fact| {
            let (is_law, fact) = (fact.law().is_some(), fact.formula());
            let mut tables = || known.entry(fact.clone()).or_insert_with(|| tables(fact)).clone().into_iter();
            match is_law {
                // It is idle unless another fact has the terms that it is about.
                true => keeps_numbers || !tables().any(|symbol| is_number(&symbol)),
                false => !fact.is_quantified() || tables().all(|symbol| is_wanted(&symbol)),
            }
        });
    }
}

/// The symbols that stand for more than one value in a fact, and the counts.
pub fn tables(fact: &Fo) -> Vec<Symbol> {
    let mut tables = BTreeSet::new();
    fact.walk(&mut |part| {
        tables.extend(part.symbol().filter(|symbol| !part.is_closed() || symbol.kind.is_total()));
        true
    });
    tables.into_iter().collect()
}

pub fn can_fire(law: &Law, symbols: &BTreeSet<Symbol>) -> bool {
    law.patterns.iter().any(|cues| cues.iter().flat_map(Cue::terms).all(|term| term.symbols().is_subset(symbols)))
}

/// Adds the symbols that instances of the laws bring in.
pub fn extend_by_laws(symbols: &mut BTreeSet<Symbol>, laws: &[&Law]) {
    let mut waiting = laws.to_vec();
    while let Some(at) = waiting.iter().position(|law| can_fire(law, symbols)) {
        symbols.extend(waiting.swap_remove(at).body.symbols());
    }
}

/// The symbols that a formula depends on, through definitions, closures and counts.
pub fn vocabulary(theory: &Theory, formula: &Fo) -> BTreeSet<Symbol> {
    let (mut waiting, mut found) = (Vec::from_iter(formula.symbols()), BTreeSet::new());
    while let Some(symbol) = waiting.pop() {
        if !found.insert(symbol) {
            continue;
        }
        waiting.extend(theory.definitions.get(&symbol).into_iter().flat_map(Fo::symbols));
        waiting.extend(theory.sources(symbol));
        let counts = theory.counts.iter().filter(|count| count.count.symbol() == Some(symbol));
        waiting.extend(counts.flat_map(|count| count.members.body.symbols()));
        for closure in theory.closures.iter().filter(|closure| closure.symbols().contains(&symbol)) {
            waiting.extend(closure.symbols().into_iter().chain(closure.step().body.symbols()));
        }
        if let Some(order) =
            theory.order.as_ref().filter(|order| [order.index, order.node, order.next].contains(&symbol))
        {
            waiting.extend([order.index, order.node, order.next]);
        }
    }
    found
}
