//! `#[verified(inline)]`: a body that takes the place of each call.

use std::collections::BTreeMap;

use quote::ToTokens;
use tarski_core::ir::{Binding, Callee, Clause, Label, Loop, SiteId, Stmt, Term, Type, Var, Variant};
use tarski_core::obligation::Kind;

use super::effects::Effects;
use super::lending::{as_borrows, lent_place};
use super::{Body, Lowered};
use crate::stream::Operand;
use crate::types::{Contract, Cost, Definition, Inlined, Place, Ty, Value, is_scratch, loosened};

impl Body<'_, '_> {
    /// A whole body, as what takes the place of its calls. What it trusts is left to fill in.
    pub(super) fn inlined(&self) -> Inlined {
        let Contract { name, requires, parameters, .. } = self.contract;
        let required = |&term: &Term| (Kind::Precondition(name.clone()), Clause { term, site: SiteId::default() });
        // An inlined body works on the caller's own variables.
        let borrowed = parameters.iter().filter(|it| matches!(it.ty, Ty::Mutable(_))).flat_map(|it| &it.after);
        let borrowed = Vec::from_iter(borrowed);
        let own = self.out.iter().filter(|stmt| !matches!(stmt, Stmt::Assign(var, _) if borrowed.contains(&var)));
        let first = Stmt::Check(requires.iter().map(required).collect(), Vec::new());
        Inlined {
            names: self.cx.names.clone(),
            body: [first].into_iter().chain(own.cloned()).collect(),
            labels: self.labels,
            callees: self.callees.clone(),
            unverified: Vec::new(),
            has_weightless: self.cx.has_weightless,
            lent: self.lent.clone(),
            counted: None,
        }
    }

    /// Each obligation of the body is put at the call.
    pub(super) fn inline(
        &mut self,
        at: impl ToTokens,
        callee: &Contract,
        inlined: &Inlined,
        args: &[Operand],
    ) -> Operand {
        let inlined = match inlined.counted.as_deref().filter(|_| self.meter.is_marking) {
            Some(counted) => counted,
            None => {
                self.spend(if callee.is_free { Cost::exactly(Term::int(0)) } else { Cost::any() });
                inlined
            }
        };
        self.meter.has_cost |= !callee.is_free;
        let (first_var, first_label, site) = (self.cx.names.len() as u32, self.labels + 1, self.sites.add(at));
        self.cx.names.extend(inlined.names.iter().cloned());
        self.labels += inlined.labels + 1;
        let mut names = Renaming { first_var, first_label, site, shared: BTreeMap::new() };
        let mut lent = Vec::new();
        for (parameter, arg) in callee.parameters.iter().zip(args) {
            let ty = parameter.ty.referent().clone();
            self.initialise(&names.place(&ty, &parameter.before), &arg.value());
            match arg {
                Operand::Borrow(place) if place.is_whole() => {
                    names.shared.extend(parameter.after.iter().copied().zip(place.vars.clone()))
                }
                Operand::Borrow(place) => {
                    self.initialise(&names.place(&ty, &parameter.after), &arg.value());
                    lent.push((place, names.place(&ty, &parameter.after).read()));
                }
                _ => {}
            }
        }
        let body = names.statements(&inlined.body, &mut self.claims);
        self.out.extend(body.into_iter().filter(|_| !self.draft));
        for (place, value) in lent {
            self.write(place, &if let Ty::Slice(_) = place.ty { value.resized(value.length()) } else { value });
        }
        let is_new = |callee: &&Callee| self.callees.iter().all(|known| known.key != callee.key);
        let callees = Vec::from_iter(inlined.callees.iter().filter(is_new).map(|it| Callee { site, ..it.clone() }));
        self.callees.extend(callees);
        self.unverified.extend(inlined.unverified.iter().cloned());
        self.allocates |= callee.allocates;
        self.cx.has_weightless |= inlined.has_weightless;
        self.may_drop(&callee.result);
        let result = names.place(&callee.result, &callee.result_vars).read();
        match inlined.lent.as_ref().map(|lent| (lent, &args[lent.parameter])) {
            Some((lent, Operand::Borrow(whole))) => match lent_place(lent, whole, &result, |var| names.var(var)) {
                (Some(is_some), place) => Operand::Optional(is_some, Box::new(Operand::Borrow(place))),
                (None, place) => Operand::Borrow(place),
            },
            _ => as_borrows(&result),
        }
    }
}

impl Lowered {
    /// Takes on the obligations of another function, as a branch of which nothing is learnt. Tells their site.
    pub fn absorb(&mut self, other: &Self, at: impl ToTokens) -> SiteId {
        let (own, other, site) = (&mut self.function, &other.function, self.sites.add(at));
        let (first_var, first_label) = (own.names.len() as u32, own.names.len() as u32 * 1024);
        let names = Renaming { first_var, first_label, site, shared: BTreeMap::new() };
        let is_taken = Var { id: first_var + other.names.len() as u32, ty: Type::Bool };
        own.names.extend(other.names.iter().cloned().chain([format!("in {}", other.name)]));
        let mut inputs = Vec::new();
        other.inputs.iter().for_each(|(input, _)| drop(input.map(&mut |term| *inputs.push_mut(term))));
        let mut body = Vec::from_iter(Term::free_vars(inputs).into_iter().map(Stmt::Havoc));
        body.extend(other.requires.iter().map(|it| Stmt::Assume(it.term)).chain(other.body.iter().cloned()));
        body.push(Stmt::Assume(Term::bool(false)));
        own.body.splice(
            ..0,
            [Stmt::Havoc(is_taken), Stmt::If(Term::var(is_taken), names.statements(&body, &mut 0), Vec::new())],
        );
        let is_new = |callee: &&Callee| own.callees.iter().all(|known| known.key != callee.key);
        let callees = Vec::from_iter(other.callees.iter().filter(is_new).map(|it| Callee { site, ..it.clone() }));
        own.callees.extend(callees);
        own.unverified.extend(other.unverified.iter().cloned());
        (own.max_length, own.sites) = (own.max_length.max(other.max_length), self.sites.located());
        site
    }
}

struct Renaming {
    first_var: u32,
    first_label: u32,
    site: SiteId,
    /// The variables behind `&mut` parameters that are the caller's own.
    shared: BTreeMap<Var, Var>,
}

impl Renaming {
    fn var(&self, var: Var) -> Var {
        let own = if is_scratch(var) { var } else { Var { id: var.id + self.first_var, ..var } };
        self.shared.get(&var).copied().unwrap_or(own)
    }

    fn place(&self, ty: &Ty, vars: &[Var]) -> Place {
        Place::whole(ty.clone(), vars.iter().map(|&var| self.var(var)).collect())
    }

    fn term(&self, term: Term) -> Term {
        term.substitute_unfolded(|var| Some(Term::var(self.var(var))))
    }

    fn clause(&self, clause: &Clause) -> Clause {
        Clause { term: self.term(clause.term), site: self.site }
    }

    fn scope(&self, scope: &[Binding]) -> Vec<Binding> {
        scope.iter().map(|binding| binding.map(&mut |term| self.term(term))).collect()
    }

    /// `claims` counts the obligations, and the statements, so that nested calls cannot grow without limit.
    fn statements(&self, body: &[Stmt], claims: &mut usize) -> Vec<Stmt> {
        *claims += body.len() / 16;
        let label = |label: &Label| Label(label.0 + self.first_label);
        let statement = |stmt: &Stmt| match stmt {
            Stmt::Assign(var, term) => Stmt::Assign(self.var(*var), self.term(*term)),
            Stmt::Havoc(var) => Stmt::Havoc(self.var(*var)),
            Stmt::Scramble(var) => Stmt::Scramble(self.var(*var)),
            Stmt::Assume(fact) => Stmt::Assume(self.term(*fact)),
            Stmt::Check(clauses, scope) => {
                *claims += clauses.len().max(1);
                Stmt::Check(
                    clauses.iter().map(|(kind, it)| (kind.clone(), self.clause(it))).collect(),
                    self.scope(scope),
                )
            }
            Stmt::If(test, a, b) => Stmt::If(self.term(*test), self.statements(a, claims), self.statements(b, claims)),
            Stmt::Block(own, body) => Stmt::Block(label(own), self.statements(body, claims)),
            Stmt::Exit(own) => Stmt::Exit(label(own)),
            Stmt::Loop(repeat) => Stmt::Loop(Loop {
                invariants: repeat.invariants.iter().map(|clause| self.clause(clause)).collect(),
                given: repeat.given.iter().map(|&fact| self.term(fact)).collect(),
                variant: repeat.variant.as_ref().map(|variant| Variant {
                    parts: variant.parts.iter().map(|&part| self.term(part)).collect(),
                    site: self.site,
                }),
                taken: repeat.taken.map(|taken| self.term(taken)),
                site: self.site,
                body: self.statements(&repeat.body, claims),
                step: repeat.step.map(|(var, next)| (self.var(var), self.term(next))),
                scope: self.scope(&repeat.scope),
            }),
        };
        body.iter().map(statement).collect()
    }
}

/// What an inline function means in a formula, if it changes nothing and its body alone gives its result.
pub fn as_definition(contract: &Contract) -> Option<Definition> {
    let inlined = contract.inlined.as_ref().filter(|_| contract.parameters.iter().all(|it| !it.ty.has_borrow()))?;
    let mut unknowns = Vec::new();
    let effects = Effects::of(&inlined.body, &mut |var| {
        unknowns.push(Var { id: (inlined.names.len() + unknowns.len()) as u32, ..var });
        unknowns.last().copied().map(Term::var)
    })?;
    let result = Value::of_vars(contract.result.clone(), &contract.result_vars).map(|leaf| effects.value(leaf));
    let is_plain = Term::free_vars(result.leaves.clone()).iter().all(|var| !unknowns.contains(var))
        && !contract.result.contains(&Ty::is_relation)
        && !contract.parameters.iter().any(|it| it.ty.contains(&Ty::is_relation));
    is_plain.then(|| Definition {
        name: contract.name.clone(),
        parameters: contract.parameters.iter().map(|parameter| loosened(&parameter.ty)).collect(),
        result: loosened(&contract.result),
        leaves: result.leaves,
        yields_point: false,
        is_partial: false,
        operations: Vec::new(),
        generics: Default::default(),
    })
}
