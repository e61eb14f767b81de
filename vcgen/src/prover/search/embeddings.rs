//! Guesses at how the members of one finite set correspond to those of another.

use super::material;
use super::sizes::{self, Literal, add};
use crate::kernel::counting::{Finite, Pairing};
use crate::kernel::logic::{Fo, Head, NODE};
use crate::kernel::{Count, Theory};

/// Of the counted sets, and of the functions.
const MOST: usize = 4;
/// Of the ranges of indices, and of those of values.
const MOST_RANGES: usize = 3;

#[derive(Clone, PartialEq)]
pub struct Side {
    pub set: Finite,
    pub members: Count,
}

pub struct Embedding {
    pub small: Side,
    pub large: Side,
    pub pairing: Pairing,
}

pub fn guesses(theory: &Theory, mut literals: Vec<Literal>) -> Vec<Embedding> {
    let sides = |sets: Vec<Finite>, most: usize| {
        let side = |set: Finite| Some(Side { members: theory.resolve(&set)?, set });
        Vec::from_iter(sets.into_iter().filter_map(side).take(most))
    };
    let counted = sides(sizes::counted(theory, &literals), MOST);
    literals.extend(sizes::literals(theory, counted.iter().map(|side| &side.members.members.body)));
    let mut functions = sizes::indices(&literals);
    sizes::compared(&literals, &Head::Eq).into_iter().for_each(|function| add(&mut functions, function));
    // The types of the entries bound them too.
    literals.extend(sizes::literals(theory, theory.facts.iter().filter(|fact| fact.symbols().len() == 1)));
    let [mut domains, mut values] = sizes::ranges(&literals);
    material::lengths(theory).into_iter().for_each(|length| add(&mut domains, Finite::Range(Fo::int(0), length)));
    values.retain(|range| !domains.contains(range));
    let domains = [sides(domains, MOST_RANGES), sides(vec![Finite::Nodes], 1), counted.clone()].concat();
    let values = sides(values, MOST_RANGES);

    let mut found = Vec::new();
    let mut guess = |x: &Side, y: &Side, pairing| found.push(Embedding { small: x.clone(), large: y.clone(), pairing });
    for function in functions.iter().take(MOST) {
        for (x, y) in domains.iter().flat_map(|x| domains.iter().chain(&values).map(move |y| (x, y))) {
            let is_idle = x == y && (counted.contains(x) || function.symbol().is_none());
            if let Some(pairing) = by_function(&x.members, &y.members, function).filter(|_| !is_idle) {
                guess(y, x, pairing.reversed());
                guess(x, y, pairing);
            }
        }
    }
    for (x, y) in domains.iter().flat_map(|x| domains.iter().chain(&values).map(move |y| (x, y))) {
        if counted.contains(x) || counted.contains(y) {
            by_form(theory, &x.members, &y.members).into_iter().for_each(|pairing| guess(x, y, pairing));
        }
    }
    // What is known of the ranges helps with the counted sets, and one of those tells most about another.
    found.sort_by_key(|it| match (counted.contains(&it.small), counted.contains(&it.large)) {
        (false, false) => 0,
        (true, true) => 1,
        _ => 2,
    });
    found
}

/// That a member of `y` is what a function makes of a member of `x`.
fn by_function(x: &Count, y: &Count, function: &Fo) -> Option<Pairing> {
    let (left, right) = (x.tuple(), y.tuple());
    let ([s], [t]) = (&left[..], &right[..]) else { return None };
    let holds = sizes::at(function, s).filter(|value| value.sort() == t.sort())?.equals(t);
    Some(Pairing { left, right, holds })
}

/// The pairings that need no function: a thing and itself, a pair and its reverse or one of its ends, and the two ends
/// of a pair in some relation that is no function.
fn by_form(theory: &Theory, x: &Count, y: &Count) -> Vec<Pairing> {
    let (left, right, sort) = (x.tuple(), y.tuple(), x.members.sort);
    let formulas = match (&left[..], &right[..]) {
        _ if sort != y.members.sort || x == y => Vec::new(),
        ([a, b], [c, d]) => vec![a.equals(c) & b.equals(d), a.equals(d) & b.equals(c)],
        ([a, b], [c]) | ([c], [a, b]) => vec![a.equals(c), b.equals(c)],
        ([a], [b]) => {
            let is_plain = |body: &Fo| body.is_matchable() || sort != NODE && !body.is_quantified();
            let relations = theory.relations.iter().map(|(relation, _)| relation).filter(|it| {
                let is_function = [(*it).clone(), it.transposed()].iter().any(|way| way.image(a).is_some());
                it.sort == sort && it.uses() == [true; 2] && it.parameters().is_empty() && !is_function
            });
            let mut formulas = vec![a.equals(b)];
            for relation in relations.filter(|it| is_plain(&it.body)).take(2) {
                [relation.at(a, b), relation.at(b, a)].into_iter().for_each(|it| add(&mut formulas, it));
            }
            formulas
        }
        _ => Vec::new(),
    };
    formulas.into_iter().map(|holds| Pairing { left: left.clone(), right: right.clone(), holds }).collect()
}
