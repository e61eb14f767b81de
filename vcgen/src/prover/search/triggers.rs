//! When the solver is to make an instance of a clause, and what that costs.
//!
//! A clause fires when its premises are true, as a rule of a deductive database does. An instance that brings in new
//! nodes costs more, and a query limits the cost that may pile up along a chain of instances, so that it ends.

use std::collections::{BTreeMap, BTreeSet};

use crate::kernel::logic::{Clause, Fo, Head, Kind, NODE};
use crate::kernel::{Cue, Triggers};
use crate::smt::Sort;

/// The advice of this module, for the kernel's encoder.
pub const TRIGGERS: Triggers =
    Triggers { instances, patterns: choose, awakening: AWAKENING, spread: None, variants: None };
/// The same for a sequent with tables, whose indices are often shifted.
pub const SHIFTING: Triggers = Triggers {
    instances: |clause| places(clause).into_iter().take(MOST_PATTERNS).collect(),
    patterns: choose_sparingly,
    variants: Some(super::shifts::variants),
    ..TRIGGERS
};
/// Instances only at the nodes that a query names, and at higher levels at those that they lead to. Forests need no
/// more, and a query that fails then ends at once.
pub const CONFINED: Triggers = Triggers {
    instances: |_| Vec::new(),
    patterns: confine,
    spread: Some(|kind| matches!(kind, Kind::End | Kind::Witness).then_some(ONE_REMOVE)),
    ..TRIGGERS
};

const FREE: u32 = 1;
const AT_END: u32 = 20;
const TWIN_TERM: u32 = 150;
const WITNESS_OF_NODE: u32 = 350;
const WITNESS_OF_PAIR: u32 = 600;
/// For a node to become live. Dearer instances are made only at live nodes.
const AWAKENING: u32 = 900;
const NEW_TERM: u32 = 1000;
/// A witness that fires its own clause again.
const UNFOLDING: u32 = 1100;
/// For trying all nodes, though some terms point to the likely ones.
const GUESS: u32 = 1000;
/// The same where the instance is about a term that nothing else mentions.
const WILD_GUESS: u32 = 2000;
/// What either costs on top where there are lists.
const LATE_GUESS: u32 = 2000;
/// Just past the first level of chaining.
const ONE_REMOVE: u32 = 1500;
const MOST_PATTERNS: usize = 6;

fn covers(pattern: &[Cue], variable: &Fo) -> bool {
    pattern.iter().flat_map(Cue::terms).any(|term| term.mentions(variable))
}

fn contains(term: &Fo, part: &Fo) -> bool {
    term == part || term.args().iter().any(|arg| contains(arg, part))
}

/// Values at which a variable is worth trying though no term may point to them: the places where something was written.
fn instances(clause: &Clause) -> Vec<(Fo, Fo)> {
    places(clause).into_iter().take(MOST_PATTERNS / 2).collect()
}

fn places(clause: &Clause) -> Vec<(Fo, Fo)> {
    let is_loose = |variable: &Fo| {
        let mut premises = clause.literals.iter().filter_map(|literal| clause.premise(literal));
        clause.variables.contains(variable)
            && variable.sort() == Sort::Int
            && !premises.any(|atom| atom.mentions(variable))
    };
    let mut found = Vec::new();
    for literal in clause.literals.iter().filter(|_| clause.variables.len() <= 2) {
        literal.walk(&mut |part| {
            if let (Head::Ite, [test, ..]) = part.view()
                && let (Head::Eq, [x, y]) = test.view()
            {
                let places =
                    [(x, y), (y, x)].into_iter().filter(|(variable, value)| value.is_closed() && is_loose(variable));
                found.extend(places.map(|(variable, value)| (variable.clone(), value.clone())));
            }
            !part.is_closed()
        });
    }
    found.sort();
    found.dedup();
    found
}

/// Lists bring many nodes, so a guess comes late if some term points to an instance. And an application with an index
/// that no pattern may contain matches whatever that index is.
fn choose_sparingly(clause: &Clause) -> BTreeMap<u32, Vec<Vec<Cue>>> {
    let guesses = |cues: &Vec<Cue>| cues.iter().filter(|cue| matches!(cue, Cue::Known(_))).count();
    let mut chosen = Vec::from_iter(
        weigh(&Survey { shares_witnesses: true, ..Survey::of(clause) })
            .into_iter()
            .flat_map(|(weight, all)| all.into_iter().map(move |it| (weight, it))),
    );
    chosen.extend(loose_uses(clause).into_iter().map(|term| (WITNESS_OF_PAIR, vec![Cue::Occurs(term)])));
    let is_pointed_to = chosen.iter().any(|(_, cues)| guesses(cues) == 0);
    let mut sparing: BTreeMap<u32, Vec<Vec<Cue>>> = BTreeMap::new();
    for (weight, cues) in chosen {
        let weight = match guesses(&cues) {
            1 | 2 if is_pointed_to && weight >= GUESS => weight + LATE_GUESS,
            3.. if is_pointed_to => continue,
            _ => weight,
        };
        sparing.entry(weight).or_default().push(cues);
    }
    sparing
}

/// The applications that take all the variables as arguments, with new variables for what cannot be matched.
fn loose_uses(clause: &Clause) -> Vec<Fo> {
    let mut found: Vec<Fo> = Vec::new();
    for literal in &clause.literals {
        literal.walk(&mut |part| {
            if !part.is_matchable()
                && clause.variables.iter().all(|it| part.args().contains(it))
                && part.symbol().is_some()
            {
                found.extend((!found.contains(part)).then(|| part.clone()));
            }
            !part.is_closed() && !matches!(part.head(), Head::Forall(_) | Head::Exists(_))
        });
    }
    let loose = |argument: &Fo| if argument.is_matchable() { argument.clone() } else { Fo::variable(argument.sort()) };
    let loosened = |term: &Fo| Some(term.symbol()?.of(&term.args().iter().map(loose).collect::<Vec<_>>()));
    found.iter().take(MOST_PATTERNS).filter_map(loosened).collect()
}

/// Patterns, by weight.
fn choose(clause: &Clause) -> BTreeMap<u32, Vec<Vec<Cue>>> {
    weigh(&Survey::of(clause))
}

fn confine(clause: &Clause) -> BTreeMap<u32, Vec<Vec<Cue>>> {
    let survey = Survey::of(clause);
    let is_plain = |cue: &Cue| matches!(cue, Cue::Holds(_) | Cue::Occurs(_));
    let mut start = survey.premises();
    start.retain(is_plain);
    let missing = Vec::from_iter(clause.variables.iter().filter(|variable| !covers(&start, variable)));
    let mut patterns = survey.completions(start.clone(), &missing);
    patterns.retain(|pattern| survey.cost(pattern).0 == FREE);
    let is_limit = matches!(&clause.literals[..], [atom] if *atom.head() == Head::Le);
    if !missing.is_empty() && !is_limit {
        patterns.push(start.iter().cloned().chain(missing.iter().map(|&it| Cue::Live(it.clone()))).collect());
    } else if patterns.is_empty() {
        let new = survey.cost(&start).1;
        let sources = clause.variables.iter().filter(|variable| new.iter().any(|it| it.mentions(variable)));
        patterns.extend(sources.map(|source| [&start[..], &[Cue::Live(source.clone())]].concat()));
    }
    [(FREE, patterns)].into()
}

fn weigh(survey: &Survey) -> BTreeMap<u32, Vec<Vec<Cue>>> {
    let clause = survey.clause;
    let mut premises = survey.premises();
    let missing: Vec<&Fo> = clause.variables.iter().filter(|variable| !covers(&premises, variable)).collect();
    let mut chosen: BTreeMap<u32, Vec<Vec<Cue>>> = BTreeMap::new();
    let mut add = |weight: u32, pattern: Vec<Cue>| chosen.entry(weight).or_default().push(pattern);
    let mut patterns = survey.completions(premises.clone(), &missing);
    let is_pointed_to = !patterns.is_empty();
    let guessed = patterns.len();
    if !missing.is_empty() {
        premises.extend(missing.iter().map(|&variable| Cue::Known(variable.clone())));
        patterns.push(premises);
    }
    for (at, pattern) in patterns.into_iter().enumerate() {
        let (mut weight, new) = survey.cost(&pattern);
        if at == guessed && is_pointed_to {
            let has_use =
                |variable: &&Fo| survey.uses.iter().any(|it| it.sort() != Sort::Bool && it.args().contains(variable));
            let finds_end =
                matches!(&clause.literals[..], [atom] if atom.symbol().is_some() && atom.args().iter().any(is_end));
            if missing.iter().all(has_use) && !finds_end {
                weight = weight.max(WILD_GUESS);
            } else if missing.len() > 1 || !survey.is_about_nodes {
                weight = weight.max(GUESS);
            }
        }
        // Where the terms are there already, the instance is free.
        if survey.witnesses.is_empty()
            && at < guessed
            && (1..=2).contains(&new.len())
            && new.iter().all(Fo::is_matchable)
        {
            let with = |terms: &[Fo]| pattern.iter().cloned().chain(terms.iter().cloned().map(Cue::Occurs)).collect();
            // So it is if a new term only gets the value of one that is there.
            match &new[..] {
                [a, b] if clause.literals.contains(&a.equals(b)) => {
                    [a, b].into_iter().for_each(|it| add(FREE, with(std::slice::from_ref(it))))
                }
                _ => add(FREE, with(&new)),
            }
        }
        if weight < AWAKENING || !survey.is_about_nodes {
            add(weight, pattern);
            continue;
        }
        let sources =
            clause.variables.iter().filter(|variable| new.is_empty() || new.iter().any(|it| it.mentions(variable)));
        for source in sources {
            add(weight, [&pattern[..], &[Cue::Live(source.clone())]].concat());
        }
    }
    chosen
}

struct Survey<'a> {
    clause: &'a Clause,
    /// The applications that are about the variables, outermost first.
    uses: Vec<Fo>,
    /// The terms about the variables that come into being with an instance.
    made: Vec<Fo>,
    /// The existential formulas about the variables.
    witnesses: Vec<Fo>,
    is_about_nodes: bool,
    /// Whether a witness depends only on the values of the terms around its variable.
    shares_witnesses: bool,
}

fn is_end(term: &Fo) -> bool {
    term.symbol().is_some_and(|symbol| symbol.kind == Kind::End)
}

impl<'a> Survey<'a> {
    fn of(clause: &'a Clause) -> Self {
        let is_open = |term: &Fo| clause.variables.iter().any(|variable| term.mentions(variable));
        let is_about_nodes = clause.variables.iter().all(|variable| variable.sort() == NODE);
        let mut survey = Self {
            clause,
            uses: Vec::new(),
            made: Vec::new(),
            witnesses: Vec::new(),
            is_about_nodes,
            shares_witnesses: false,
        };
        for literal in &clause.literals {
            literal.walk(&mut |part| {
                if let Some(symbol) = part.symbol().filter(|_| is_open(part)) {
                    survey.is_about_nodes |= symbol.kind.takes_nodes();
                    if part.is_matchable() && !survey.uses.contains(part) {
                        survey.uses.push(part.clone());
                    }
                }
                true
            });
            literal.walk(&mut |part| {
                match part.head() {
                    Head::Exists(_) if is_open(part) => survey.witnesses.push(part.clone()),
                    Head::Apply(_) if part.sort() != Sort::Bool && is_open(part) && !survey.made.contains(part) => {
                        survey.made.push(part.clone());
                    }
                    _ => {}
                }
                !matches!(part.head(), Head::Forall(_))
            });
        }
        survey
    }

    fn premises(&self) -> Vec<Cue> {
        let Clause { variables, literals } = self.clause;
        let cue = |literal: &Fo| {
            if let Some(atom) = self.clause.premise(literal) {
                return Some(Cue::Holds(atom.clone()));
            }
            let (Head::Not, [atom]) = literal.view() else { return None };
            let (Head::Eq, [a, b]) = atom.view() else { return None };
            let is_use = |side: &Fo| {
                self.uses.contains(side) || side.is_closed() && side.is_matchable() && side.sort() != Sort::Int
            };
            let joins = variables.iter().any(|variable| a.mentions(variable) != b.mentions(variable));
            (is_use(a) && is_use(b) && joins).then(|| Cue::Same(a.clone(), b.clone()))
        };
        literals.iter().filter_map(cue).collect()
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

    /// Whether the one conclusion of the clause says that the term is one of the variables.
    fn is_pinned(&self, term: &Fo) -> bool {
        let Clause { variables, literals } = self.clause;
        let is_conclusion = |literal: &&Fo| *literal.head() != Head::Not && !matches!(literal.view(), (Head::Le, _));
        let [conclusion] = literals.iter().filter(is_conclusion).collect::<Vec<_>>()[..] else { return false };
        variables.iter().any(|variable| conclusion.conjuncts().contains(&variable.equals(term)))
    }

    /// The weight of a pattern, and what an instance makes that may lead to further ones.
    fn cost(&self, pattern: &[Cue]) -> (u32, Vec<Fo>) {
        let is_matched = |part: &Fo| pattern.iter().flat_map(Cue::terms).any(|term| contains(term, part));
        let leads_on = |term: &Fo| {
            term.symbol().is_some_and(|symbol| symbol.kind.gives_nodes())
                || term.args().iter().any(|arg| {
                    !arg.is_variable() && !is_matched(arg) && arg.sort() == Sort::Int && arg.symbol().is_none()
                })
        };
        let mut new: Vec<Fo> = self
            .made
            .iter()
            .filter(|term| !is_matched(term) && leads_on(term) && !self.is_pinned(term))
            .cloned()
            .collect();
        let is_guess = pattern.iter().any(|cue| matches!(cue, Cue::Known(_)));

        let of_terms = match pattern {
            _ if new.is_empty() => FREE,
            // Definitions do not go round in circles.
            [Cue::Occurs(term)]
                if term.symbol().is_some_and(|symbol| symbol.is_defined)
                    && new.iter().all(|it| it.symbol() < term.symbol()) =>
            {
                FREE
            }
            // A path goes no further than its end.
            [Cue::Occurs(term)] if is_end(term) && !new.iter().any(is_end) => AT_END,
            // A function is mostly compared with one that agrees with it nearly everywhere.
            [Cue::Occurs(term)]
                if term.symbol().is_some_and(|it| it.kind.gives_nodes())
                    && new.iter().all(|it| it.args() == term.args()) =>
            {
                TWIN_TERM
            }
            // The way back along a permutation makes nothing new.
            _ if new.iter().all(|it| it.symbols().iter().any(|it| it.kind == Kind::Bijection)) => WITNESS_OF_NODE,
            _ => NEW_TERM,
        };
        let of_witness = |witness: &Fo| {
            let inputs = self.clause.variables.iter().filter(|variable| witness.mentions(variable)).count();
            let mut symbols = BTreeSet::new();
            witness.walk(&mut |part| {
                let is_new = !self.shares_witnesses || !part.is_of(part.sort()) || part == witness;
                symbols.extend(part.symbol().filter(|_| is_new));
                is_new || part.is_quantified()
            });
            let has_it = |term: &Fo| term.symbol().is_some_and(|symbol| symbols.contains(&symbol));
            let feeds_itself = is_guess || pattern.iter().flat_map(Cue::terms).any(has_it);
            match (inputs, feeds_itself) {
                (1, false) => WITNESS_OF_NODE,
                (1, true) => NEW_TERM,
                (_, false) => WITNESS_OF_PAIR,
                (_, true) => UNFOLDING,
            }
        };
        let weight = self.witnesses.iter().map(of_witness).fold(of_terms, u32::max);
        new.extend(self.witnesses.iter().cloned());
        (weight, new)
    }
}
