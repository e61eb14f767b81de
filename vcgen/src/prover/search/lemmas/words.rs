//! The relations from which lemmas are put together, each with a price. A cheaper lemma is tried first.

use std::collections::HashSet;

use super::circuit::{Circuit, State, Wire};
use super::frame::Frame;
use super::matrix::Matrix;
use super::states::Dice;
use crate::ir::{Op, Sort, Term, Type};

/// Relations that agree in so many random states are taken for one.
const PROBES: usize = 40;
const MOST_WORDS: usize = 800;
/// Of the relations that are multiplied, in pairs and in threes.
const MOST_FACTORS: usize = 14;
const MOST_FOR_THREES: usize = 5;

#[derive(Clone, Copy)]
pub struct Word {
    pub term: Term,
    pub wire: Wire,
    pub price: u32,
}

pub struct Words {
    /// Cheapest first. The transpose of each is among them, and its complement is not.
    pub all: Vec<Word>,
    /// What may come before the path that a lemma is about.
    pub prefixes: Vec<Word>,
}

/// Tells relations apart by their values.
struct Sieve<'f> {
    circuit: Circuit<'f>,
    probes: Vec<State>,
}

impl Sieve<'_> {
    fn values(&mut self, term: Term) -> Vec<Matrix> {
        let wire = self.circuit.wire(term);
        self.probes.iter_mut().map(|probe| self.circuit.value(wire, probe)).collect()
    }

    fn is_vector(&mut self, term: Term) -> bool {
        self.values(term) == self.values(term * Term::top())
    }

    /// The first of those that are the same.
    fn distinct(&mut self, terms: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let mut seen = HashSet::from([Term::bot(), Term::top(), Term::id()].map(|term| self.values(term)));
        terms.into_iter().filter(|&term| seen.insert(self.values(term))).collect()
    }
}

/// The operands of a product, with transposes moved inwards.
pub fn factors(term: Term) -> Vec<Term> {
    match term.view() {
        (Op::Compose, &[x, y]) => [factors(x), factors(y)].concat(),
        (Op::Transpose, &[x]) => factors(x).into_iter().rev().map(Term::t).collect(),
        _ => vec![term],
    }
}

fn product(factors: &[Term]) -> Term {
    factors.iter().copied().reduce(|x, y| x * y).unwrap_or(Term::id())
}

fn both_ways(terms: &[Term]) -> impl Iterator<Item = Term> + Clone {
    terms.iter().flat_map(|&term| [term, term.t()])
}

fn products(left: impl IntoIterator<Item = Term>, right: &[Term]) -> impl Iterator<Item = Term> {
    left.into_iter().flat_map(move |x| right.iter().map(move |&y| x * y))
}

/// For a goal `x * y <= z`, where `x` and `y` must not lead.
fn residuals(goal: Term) -> Vec<Term> {
    let (Op::Le, &[left, right]) = goal.view() else { return Vec::new() };
    let parts = factors(left);
    (1..parts.len()).flat_map(|at| [!right * product(&parts[at..]).t(), product(&parts[..at]).t() * !right]).collect()
}

impl Words {
    pub fn new(frame: &Frame, goals: &[Term], circuit: &mut Circuit) -> Self {
        let mut dice = Dice::default();
        let sieve =
            &mut Sieve { circuit: Circuit::new(frame), probes: (0..PROBES).map(|_| dice.state(frame)).collect() };
        // A partial function is a mapping on a set. What the mapping does elsewhere means nothing.
        let partial = |term: Term| match term.view() {
            (Op::Inter, &[x, y]) => [x, y].map(|it| Some(it.as_var()?.ty)) == [Some(Type::Set), Some(Type::Map)],
            _ => false,
        };
        let whole =
            |var: Term| frame.terms.iter().copied().find(|&it| partial(it) && it.args()[1] == var).unwrap_or(var);
        let parts = sieve.distinct(frame.terms.iter().copied().filter(|term| term.sort() == Sort::Rel).map(whole));
        let of_type =
            |types: [Type; 2]| frame.vars.iter().filter(move |it| types.contains(&it.ty)).map(|&it| Term::var(it));
        let [sets, tables] =
            [[Type::Point, Type::Set], [Type::Rel, Type::Map]].map(|it| Vec::from_iter(of_type(it).map(whole)));
        let closures = Vec::from_iter(frame.directions.iter().map(|direction| direction.reach));
        let vectors = Vec::from_iter(both_ways(&parts).filter(|&part| sieve.is_vector(part)));

        let chains = Vec::from_iter(parts.iter().filter(|it| *it.op() == Op::Compose).map(|&it| factors(it)));
        let stars = frame.terms.iter().copied().filter(|&term| frame.star_of(term).is_some());
        let steps = frame.stars.iter().map(|star| star.step);
        let mut links = sieve.distinct(stars.chain(tables.clone()).chain(chains.concat()).chain(steps));
        links.retain(|&link| !sieve.is_vector(link) && !sieve.is_vector(link.t()));
        links.truncate(MOST_FACTORS);
        let stretches =
            |chain: &Vec<Term>| Vec::from_iter((2..chain.len()).flat_map(|it| chain.windows(it)).map(product));
        let stretches = Vec::from_iter(chains.iter().flat_map(stretches));
        let domains = Vec::from_iter(both_ways(&links).map(|link| link * Term::top()));
        let twos = Vec::from_iter(products(links.clone(), &links));
        let overlaps = tables.iter().flat_map(|&x| both_ways(&links).flat_map(move |y| [x & y, x - y]));
        let overlaps = Vec::from_iter(overlaps);

        let priced: [(u32, Vec<Term>); 9] = [
            (2, [&[Term::id()][..], &sets, &closures, &tables].concat()),
            (3, parts.iter().copied().chain(products(closures.clone(), &sets)).chain(domains.clone()).collect()),
            (4, [stretches.clone(), goals.iter().flat_map(|&goal| residuals(goal)).collect()].concat()),
            (4, products(both_ways(&links), &sets).collect()),
            (4, twos.clone()),
            (5, products(closures.clone(), &vectors).collect()),
            (5, products(both_ways(&overlaps), &[Term::top()]).collect()),
            (5, products(closures.clone(), &domains).collect()),
            (6, products(twos, &links[..links.len().min(MOST_FOR_THREES)]).filter(|_| links.len() <= 8).collect()),
        ];
        let mut seen = HashSet::from([Term::bot(), Term::top()].map(|term| sieve.values(term)));
        let mut all = Vec::new();
        for (price, terms) in priced {
            for term in both_ways(&terms) {
                if all.len() < MOST_WORDS && seen.insert(sieve.values(term)) {
                    seen.insert(sieve.values(!term));
                    all.push(Word { term, wire: circuit.wire(term), price });
                }
            }
        }

        let mut before = Vec::new();
        for chain in chains.iter().flat_map(|chain| [chain.clone(), factors(product(chain).t())]) {
            let is_closure = |&at: &usize| [chain[at], chain[at].t()].iter().any(|&it| frame.star_of(it).is_some());
            before.extend((1..chain.len()).filter(is_closure).map(|at| product(&chain[..at])));
        }
        let mut prefixes = sieve.distinct(both_ways(&links).chain(before));
        prefixes.retain(|&prefix| !sieve.is_vector(prefix) && !sieve.is_vector(prefix.t()));
        let priced = [(Term::id(), 0)].into_iter().chain(prefixes.into_iter().map(|prefix| (prefix, 2)));
        let prefixes =
            priced.take(2 * MOST_FACTORS).map(|(term, price)| Word { term, wire: circuit.wire(term), price });
        Self { all, prefixes: prefixes.collect() }
    }
}
