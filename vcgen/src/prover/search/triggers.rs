//! When the solver is to make an instance of a clause, and what that costs.
//!
//! A clause fires when its premises are true, as a rule of a deductive database does. An instance that brings in new
//! nodes costs more, and a query limits the cost that may pile up along a chain of instances, so that it ends.

use std::collections::BTreeMap;

use crate::prover::logic::{Clause, Fo, Head, Kind, NODE};
use crate::smt::Sort;

/// One part of a pattern.
#[derive(Clone, Debug, PartialEq)]
pub enum Cue {
    /// The atom is true.
    Holds(Fo),
    /// The two terms are equal.
    Same(Fo, Fo),
    /// The solver has met the term or the atom.
    Occurs(Fo),
    /// The variable is any node that the solver has met.
    Known(Fo),
}

const FREE: u32 = 1;
const NEW_TERM: u32 = 100;
const NEW_WITNESS: u32 = 150;
/// For trying all nodes where nothing points to one.
const GUESS: u32 = 100;
const MOST_PATTERNS: usize = 6;

/// The atom that a literal denies, if it is about one of the variables.
pub fn premise<'a>(literal: &'a Fo, variables: &[Fo]) -> Option<&'a Fo> {
    let (Head::Not, [atom]) = literal.view() else { return None };
    (atom.symbol().is_some() && variables.iter().any(|variable| atom.mentions(variable))).then_some(atom)
}

/// Whether it is made of variables, numbers and uninterpreted functions.
pub fn is_matchable(term: &Fo) -> bool {
    matches!(term.head(), Head::Free(..) | Head::Int(_) | Head::Apply(_)) && term.args().iter().all(is_matchable)
}

impl Cue {
    fn terms(&self) -> Vec<&Fo> {
        match self {
            Self::Holds(term) | Self::Occurs(term) | Self::Known(term) => vec![term],
            Self::Same(a, b) => vec![a, b],
        }
    }
}

fn covers(pattern: &[Cue], variable: &Fo) -> bool {
    pattern.iter().flat_map(Cue::terms).any(|term| term.mentions(variable))
}

fn contains(term: &Fo, part: &Fo) -> bool {
    term == part || term.args().iter().any(|arg| contains(arg, part))
}

/// Patterns, by weight.
pub fn choose(clause: &Clause) -> BTreeMap<u32, Vec<Vec<Cue>>> {
    let survey = Survey::of(clause);
    let mut premises: Vec<Cue> = Vec::new();
    for literal in &clause.literals {
        if let Some(atom) = premise(literal, &clause.variables) {
            premises.push(Cue::Holds(atom.clone()));
        } else if let (Head::Not, [atom]) = literal.view()
            && let (Head::Eq, [a, b]) = atom.view()
            && [a, b].iter().all(|side| survey.uses.contains(side))
            && clause.variables.iter().any(|variable| a.mentions(variable) != b.mentions(variable))
        {
            premises.push(Cue::Same(a.clone(), b.clone()));
        }
    }
    let missing: Vec<&Fo> = clause.variables.iter().filter(|variable| !covers(&premises, variable)).collect();
    let mut chosen: BTreeMap<u32, Vec<Vec<Cue>>> = BTreeMap::new();
    let mut add = |weight: u32, pattern: Vec<Cue>| chosen.entry(weight).or_default().push(pattern);
    let patterns = survey.completions(premises.clone(), &missing);
    let guess = match (missing.len(), patterns.is_empty()) {
        (0, _) => None,
        (1, true) => Some(0),
        _ => Some(GUESS),
    };
    for pattern in patterns {
        let (weight, new) = survey.cost(&pattern);
        // Where the terms are there already, the instance is free.
        if weight == NEW_TERM && new.len() <= 2 && new.iter().all(is_matchable) {
            add(FREE, pattern.iter().cloned().chain(new.into_iter().map(Cue::Occurs)).collect());
        }
        add(weight, pattern);
    }
    if let Some(guess) = guess {
        premises.extend(missing.iter().map(|&variable| Cue::Known(variable.clone())));
        let weight = survey.cost(&premises).0;
        let is_cheap = weight == FREE && missing.len() == 1 && survey.is_about_nodes;
        add(if is_cheap { FREE } else { weight + guess }, premises);
    }
    chosen
}

struct Survey {
    /// The applications that are about the variables, outermost first.
    uses: Vec<Fo>,
    /// Those that are not arguments of nested quantifiers, and so come into being with an instance.
    made: Vec<Fo>,
    needs_witness: bool,
    is_about_nodes: bool,
}

impl Survey {
    fn of(clause: &Clause) -> Self {
        let is_open = |term: &Fo| clause.variables.iter().any(|variable| term.mentions(variable));
        let mut survey = Self { uses: Vec::new(), made: Vec::new(), needs_witness: false, is_about_nodes: false };
        for literal in &clause.literals {
            literal.walk(&mut |part| {
                if let Some(symbol) = part.symbol().filter(|_| is_open(part)) {
                    survey.is_about_nodes |= symbol.kind == Kind::Link;
                    if is_matchable(part) && !survey.uses.contains(part) {
                        survey.uses.push(part.clone());
                    }
                }
                true
            });
            literal.walk(&mut |part| {
                survey.needs_witness |= matches!(part.head(), Head::Exists(_)) && is_open(part);
                if part.symbol().is_some() && part.sort() != Sort::Bool && is_open(part) && !survey.made.contains(part)
                {
                    survey.made.push(part.clone());
                }
                !matches!(part.head(), Head::Forall(_))
            });
        }
        survey.is_about_nodes |= clause.variables.iter().all(|variable| variable.sort() == NODE);
        survey
    }

    /// Ways to extend a pattern by terms of the clause until it has all the variables.
    fn completions(&self, start: Vec<Cue>, missing: &[&Fo]) -> Vec<Vec<Cue>> {
        let has_all = |term: &&Fo| missing.iter().all(|variable| term.mentions(variable));
        let innermost = |term: &&Fo, variable: &Fo| term.args().contains(variable);
        let whole: Vec<&Fo> = self.uses.iter().filter(has_all).collect();
        if missing.len() > 1 && !whole.is_empty() {
            let extended = |term: &&Fo| [&start[..], &[Cue::Occurs((*term).clone())]].concat();
            return whole.iter().take(MOST_PATTERNS).map(extended).collect();
        }
        let mut patterns = vec![start];
        for variable in missing {
            let mut longer = Vec::new();
            for pattern in patterns {
                if covers(&pattern, variable) {
                    longer.push(pattern);
                    continue;
                }
                for term in self.uses.iter().filter(|term| innermost(term, variable)) {
                    longer.push([&pattern[..], &[Cue::Occurs(term.clone())]].concat());
                }
            }
            longer.truncate(MOST_PATTERNS);
            patterns = longer;
        }
        patterns
    }

    /// The weight of a pattern, and the terms that may lead to further instances and that it does not contain.
    fn cost(&self, pattern: &[Cue]) -> (u32, Vec<Fo>) {
        let is_matched = |part: &Fo| pattern.iter().flat_map(Cue::terms).any(|term| contains(term, part));
        let leads_on = |term: &Fo| {
            term.symbol().is_some_and(|symbol| symbol.kind != Kind::Data)
                || term.args().iter().any(|arg| !arg.is_variable() && !is_matched(arg) && arg.sort() == Sort::Int)
        };
        let new: Vec<Fo> = self.made.iter().filter(|term| !is_matched(term) && leads_on(term)).cloned().collect();
        let weight = match () {
            () if self.needs_witness => NEW_WITNESS,
            () if new.is_empty() => FREE,
            () => NEW_TERM,
        };
        (weight, new)
    }
}
