//! Formulas as conjunctions of universally quantified disjunctions.

use super::{Fo, Head};
use crate::smt::Sort;

/// For all values of the variables, one of the literals holds. A literal may itself be a compound formula.
#[derive(Clone, Debug)]
pub struct Clause {
    pub variables: Vec<Fo>,
    pub literals: Vec<Fo>,
}

/// One formula is split into about this many clauses at most.
const MOST_CLAUSES: usize = 48;

impl Clause {
    /// Clauses that together mean the same as `formula`.
    pub fn split(formula: &Fo) -> Vec<Self> {
        let mut clauses = Vec::new();
        for part in formula.conjuncts() {
            split(Vec::new(), part.clone(), MOST_CLAUSES, &mut clauses);
        }
        clauses
    }

    pub fn body(&self) -> Fo {
        Fo::any(self.literals.iter().cloned())
    }

    pub fn formula(&self) -> Fo {
        Fo::forall(&self.variables, self.body())
    }

    /// The same, where the test of a conditional takes the literals to be false. If the result fails, each literal of
    /// the clause does, by induction on its size: those within it are false, so it has kept its value.
    pub fn decided(self) -> Self {
        let mut value = |part: &Fo, _| {
            let is_denied = part.sort() == Sort::Bool && self.literals.contains(&!part.clone());
            (is_denied || self.literals.contains(part)).then(|| Fo::bool(is_denied))
        };
        let mut decide = |part: &Fo, _| {
            let (Head::Ite, [test, then, otherwise]) = part.view() else { return None };
            test.rewrite(0, &mut value).as_bool().map(|holds| if holds { then } else { otherwise }.clone())
        };
        let literals = self.literals.iter().map(|literal| literal.rewrite(0, &mut decide)).collect();
        Self { variables: self.variables.clone(), literals }
    }

    /// The same with one variable for two, where that only leaves out literals. The result is an instance of the
    /// clause, and implies it.
    pub fn condensed(self) -> Self {
        let merged = |old: &Fo, new: &Fo| {
            let literals = Vec::from_iter(self.literals.iter().map(|literal| literal.replace(old, new)));
            let variables = self.variables.iter().filter(|&variable| variable != old).cloned().collect();
            literals.iter().all(|it| self.literals.contains(it)).then_some(Self { variables, literals })
        };
        let pairs = self.variables.iter().flat_map(|old| self.variables.iter().map(move |new| (old, new)));
        let shorter = pairs.filter(|(old, new)| old != new && old.sort() == new.sort()).find_map(|(a, b)| merged(a, b));
        shorter.map_or(self, Self::condensed)
    }

    /// Whether its variables are variables, and its literals are formulas about no others.
    pub fn is_sentence(&self) -> bool {
        let is_literal = |literal: &Fo| {
            literal.is_of(Sort::Bool) && literal.variables().iter().all(|it| self.variables.contains(it))
        };
        self.variables.iter().all(Fo::is_variable) && self.literals.iter().all(is_literal)
    }

    /// The atom that a literal denies, if it is about one of the variables.
    pub fn premise<'a>(&self, literal: &'a Fo) -> Option<&'a Fo> {
        let (Head::Not, [atom]) = literal.view() else { return None };
        (atom.symbol().is_some() && self.variables.iter().any(|variable| atom.mentions(variable))).then_some(atom)
    }
}

fn split(mut variables: Vec<Fo>, mut body: Fo, room: usize, clauses: &mut Vec<Clause>) {
    loop {
        let mut literals = body.disjuncts().to_vec();
        if let Some((at, sort)) = literals.iter().enumerate().find_map(|(at, literal)| match literal.head() {
            Head::Forall(sort) => Some((at, *sort)),
            _ => None,
        }) {
            variables.push(Fo::variable(sort));
            literals[at] = literals[at].open(&variables[variables.len() - 1]);
            body = Fo::any(literals);
            continue;
        }
        variables.retain(|variable| body.mentions(variable));
        // Only the one value that falsifies a disequality matters.
        let denied = !body.clone();
        match variables.iter().find_map(|variable| {
            denied.solve(variable).filter(|_| literals.iter().any(|literal| is_disequality(literal, variable)))
        }) {
            Some((guard, _)) => body = !guard,
            None => break,
        }
    }
    let mut literals = body.disjuncts().to_vec();
    let alone = literals.len() == 1;
    let worth = |literal: &Fo| {
        *literal.head() == Head::And && (alone || literal.args().len() <= room && has_premise(literal, &variables))
    };
    if let Some(at) = literals.iter().position(worth) {
        let conjunction = literals.remove(at);
        let (rest, room) = (Fo::any(literals), if alone { room } else { room / conjunction.args().len() });
        for part in conjunction.args() {
            split(variables.clone(), part.clone() | rest.clone(), room, clauses);
        }
    } else if body.as_bool() != Some(true) {
        clauses.push(Clause { variables, literals });
    }
}

fn is_disequality(literal: &Fo, variable: &Fo) -> bool {
    matches!(literal.view(), (Head::Not, [atom]) if atom.solve(variable).is_some())
}

/// Whether splitting this formula would bring out something that narrows down the values of the variables.
fn has_premise(formula: &Fo, variables: &[Fo]) -> bool {
    match formula.view() {
        (Head::And | Head::Or, parts) => parts.iter().any(|part| has_premise(part, variables)),
        (Head::Forall(_), _) => true,
        (Head::Not, [atom]) if atom.symbol().is_some() => variables.iter().any(|variable| atom.mentions(variable)),
        _ => variables.iter().any(|variable| is_disequality(formula, variable)),
    }
}
