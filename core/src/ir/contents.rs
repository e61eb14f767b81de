//! The statements, the terms and the variables that a function has.

use std::collections::BTreeSet;

use super::{Clause, Function, Kind, Loop, Stmt, Term, Var};

/// Each statement, before those inside it.
pub fn statements(body: &[Stmt]) -> impl Iterator<Item = &Stmt> {
    let mut pending = Vec::from_iter(body.iter().rev());
    std::iter::from_fn(move || {
        let stmt = pending.pop()?;
        match stmt {
            Stmt::If(_, then, otherwise) => pending.extend(then.iter().chain(otherwise).rev()),
            Stmt::Block(_, body) => pending.extend(body.iter().rev()),
            Stmt::Loop(repeat) => pending.extend(repeat.body.iter().rev()),
            Stmt::Assign(..)
            | Stmt::Havoc(_)
            | Stmt::Scramble(_)
            | Stmt::Assume(_)
            | Stmt::Check(..)
            | Stmt::Exit(_) => {}
        }
        Some(stmt)
    })
}

/// Each loop, before those inside it.
pub fn loops(body: &[Stmt]) -> impl Iterator<Item = &Loop> {
    statements(body).filter_map(|stmt| if let Stmt::Loop(repeat) = stmt { Some(repeat) } else { None })
}

impl Function {
    /// In the order of the [heads](Self::heads).
    pub fn loops(&self) -> impl Iterator<Item = &Loop> {
        loops(&self.body)
    }

    /// The clauses of all its [checks](Stmt::Check).
    pub fn checks(&self) -> impl Iterator<Item = &(Kind, Clause)> {
        statements(&self.body).flat_map(|stmt| if let Stmt::Check(clauses, _) = stmt { &clauses[..] } else { &[] })
    }

    pub fn input_terms(&self) -> impl Iterator<Item = Term> {
        self.inputs.iter().flat_map(|(input, _)| input.layout.terms())
    }

    pub fn input_variables(&self) -> BTreeSet<Var> {
        Term::free_vars(self.input_terms())
    }

    /// Each term of the contract and of the body, and each variable that is assigned. Locks depend on the order.
    pub fn terms(&self) -> Vec<Term> {
        let mut terms = Vec::from_iter(self.input_terms());
        terms.extend(self.requires.iter().map(|clause| clause.term));
        for stmt in statements(&self.body) {
            match stmt {
                Stmt::Assign(var, term) => terms.extend([Term::var(*var), *term]),
                Stmt::Havoc(var) | Stmt::Scramble(var) => terms.push(Term::var(*var)),
                Stmt::Assume(term) | Stmt::If(term, ..) => terms.push(*term),
                Stmt::Check(clauses, _) => terms.extend(clauses.iter().map(|(_, clause)| clause.term)),
                Stmt::Block(..) | Stmt::Exit(_) => {}
                Stmt::Loop(repeat) => {
                    terms.extend(repeat.invariants.iter().map(|clause| clause.term));
                    terms.extend(repeat.variant.iter().flat_map(|variant| &variant.parts).chain(&repeat.given));
                    terms.extend(repeat.step.iter().flat_map(|&(var, next)| [Term::var(var), next]));
                    terms.extend(repeat.scope.iter().flat_map(|binding| binding.layout.terms()));
                }
            }
        }
        terms
    }

    pub fn variables(&self) -> BTreeSet<Var> {
        let mut variables = Term::free_vars(self.terms());
        variables.retain(|var| (var.id as usize) < self.names.len());
        variables
    }
}
