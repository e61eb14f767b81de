//! What is done to a clause so that patterns match it even where its indices are no plain variables.

use std::collections::BTreeSet;

use super::{Encoder, Style, Triggers};
use crate::kernel::logic::{Clause, Fo, Head, Kind, Symbol};
use crate::smt::{Expr, Sort};

impl Encoder {
    /// Each variant is an instance of the clause, and so follows from it.
    pub(super) fn clause(&mut self, clause: Clause) -> Expr {
        let Some(variants) = self.variants() else { return self.with_totals(clause) };
        let (known, mut copies) = ([clause.body().variables(), clause.variables.clone()].concat(), Vec::new());
        // The solver would not meet a term that stands under a quantifier before it has made an instance.
        for term in fixed_terms(&clause) {
            self.survey(&term);
            let term = self.term(&term);
            copies.push(self.marker("same", vec![term.clone(), term]));
        }
        for mut substitution in variants(&clause) {
            substitution.retain(|(variable, value)| {
                let is_proper = value.is_of(variable.sort()) && value.variables().iter().all(|it| known.contains(it));
                clause.variables.contains(variable) && is_proper
            });
            let (old, new): (Vec<Fo>, Vec<Fo>) = substitution.into_iter().unzip();
            let instance =
                |literal: &Fo| self.aliased(&literal.substitute(&old, &new).collected(&clause.variables), &mut copies);
            let literals = clause.literals.iter().map(instance).collect();
            let copy = self.triggered(Clause { variables: clause.variables.clone(), literals });
            copies.push(copy);
        }
        Expr::all(copies)
    }

    /// Where instances are confined, the laws of a sum would not meet it if it stood only under a quantifier.
    fn with_totals(&mut self, clause: Clause) -> Expr {
        if !matches!(self.style, Style::Chaining(Triggers { spread: Some(_), .. })) {
            return self.triggered(clause);
        }
        let mut parts = Vec::new();
        for term in fixed_terms(&clause).iter().filter(|term| term.symbol().is_some_and(|it| it.kind == Kind::Sum)) {
            let term = self.term(term);
            parts.push(self.marker("same", vec![term.clone(), term]));
        }
        parts.push(self.triggered(clause));
        Expr::all(parts)
    }

    /// The literal with a constant for each closed argument that keeps an application out of patterns. The definitions
    /// of those constants are added to the `equations`.
    fn aliased(&mut self, literal: &Fo, equations: &mut Vec<Expr>) -> Fo {
        literal.rewrite(0, &mut |part, _| {
            let Some(symbol) = part.symbol().filter(|_| !part.is_closed()) else {
                return part.is_closed().then(|| part.clone());
            };
            let argument = |argument: &Fo| {
                if !argument.is_closed() || argument.is_matchable() {
                    return self.aliased(argument, equations);
                }
                let constant = || Symbol::new("alias", argument.sort(), Kind::Data).of(&[]);
                let alias = self.aliases.entry(argument.clone()).or_insert_with(constant).clone();
                equations.push(self.formula(&alias.equals(argument)));
                alias
            };
            Some(symbol.of(&part.args().iter().map(argument).collect::<Vec<_>>()))
        })
    }
}

/// The largest closed terms in a clause that apply a function, apart from those in the branches of an open conditional.
fn fixed_terms(clause: &Clause) -> BTreeSet<Fo> {
    fn applies(term: &Fo) -> bool {
        term.symbol().is_some() && !term.args().is_empty() || term.args().iter().any(applies)
    }
    let mut found = BTreeSet::new();
    for literal in clause.literals.iter().filter(|literal| !literal.is_closed()) {
        literal.walk(&mut |part| {
            found.extend((part.sort() != Sort::Bool && part.is_closed() && applies(part)).then(|| part.clone()));
            !part.is_closed() && *part.head() != Head::Ite
        });
    }
    found
}

/// The largest terms of a formula that have a free variable and no bound one.
pub(super) fn open_terms(formula: &Fo) -> Vec<Fo> {
    let mut found = Vec::new();
    formula.walk(&mut |part| {
        let is_input = part.sort() != Sort::Bool && part.loose() == 0 && !part.is_closed();
        if is_input && !found.contains(part) {
            found.push(part.clone());
        }
        !is_input && !part.is_closed()
    });
    found
}
