//! The laws that generic code takes for granted, as a function whose proof shows that one type keeps them.

use std::collections::HashMap;

use quote::ToTokens;
use tarski_core::ir::{Callee, Clause, Function, Quotation, Sides, Stmt, Term};
use tarski_core::obligation::Kind;

use super::{Body, Sites, as_definition};
use crate::error::Result;
use crate::formula;
use crate::model::{Assumed, Context, Environment, retold};
use crate::syntax::Routine;
use crate::types::{Contract, Definition, Inlined, Trait, Ty, Value, below};

/// What is known of the standard traits of a type.
pub struct Methods {
    pub derived: Vec<Trait>,
    /// The results of those that are written by hand, by the name of the method.
    pub written: HashMap<String, Definition>,
}

/// What comparing two values gives: less, equal or greater. At most one holds.
type Outcome = [Term; 3];

impl Methods {
    fn call(&self, name: &str, values: &[&Value]) -> Option<Value> {
        let (definition, all) = (self.written.get(name)?, Value::tuple(values.iter().copied().cloned().collect()));
        Some(Value {
            ty: definition.result.clone(),
            leaves: definition.leaves.iter().map(|&it| all.instantiate(it)).collect(),
        })
    }

    fn equal(&self, a: &Value, b: &Value) -> Option<Term> {
        let derived = || self.derived.contains(&Trait::PartialEq).then(|| a.compares_equal(b));
        self.call("eq", &[a, b]).map(|it| it.term()).or_else(derived)
    }

    fn order(&self, of: Trait, a: &Value, b: &Value) -> Option<Outcome> {
        let Some(result) = self.call(if of == Trait::Ord { "cmp" } else { "partial_cmp" }, &[a, b]) else {
            let [less, greater] =
                self.derived.contains(&of).then(|| [below(&a.rank(), &b.rank()), below(&b.rank(), &a.rank())])?;
            return Some([less, !less & !greater, greater]);
        };
        let (is_some, sign) =
            result.payload().map_or((Term::bool(true), result.term()), |it| (result.term(), it.term()));
        let zero = Term::int(0);
        Some([sign.below(zero), sign.equals(zero), zero.below(sign)].map(|it| is_some & it))
    }

    /// The laws of one trait beside some others, each with its text. `None` if they speak of an unknown result.
    fn laws(&self, of: Trait, asked: &[Trait], [a, b, c]: &[Value; 3]) -> Option<Vec<(&'static str, Term)>> {
        let written = |name: &str, text, meaning: Term| Some((text, self.call(name, &[a, b])?.term().equals(meaning)));
        let has_eq = asked.contains(&Trait::Eq);
        let mut laws = Vec::new();
        match of {
            Trait::PartialEq => {
                laws.push(("a.eq(b) == b.eq(a)", self.equal(a, b)?.equals(self.equal(b, a)?)));
                laws.extend(written("ne", "a.ne(b) == !a.eq(b)", !self.equal(a, b)?));
            }
            Trait::Eq => {
                laws.push(("a.eq(a)", self.equal(a, a)?));
                let is_transitive = (self.equal(a, b)? & self.equal(b, c)?).implies(self.equal(a, c)?);
                laws.push(("implies(a.eq(b) && b.eq(c), a.eq(c))", is_transitive));
            }
            Trait::PartialOrd | Trait::Ord => {
                let [less, same, greater] = self.order(of, a, b)?;
                let ([ac, bc, ca, cb], ba) =
                    ([(a, c), (b, c), (c, a), (c, b)].map(|(x, y)| self.order(of, x, y)), self.order(of, b, a)?);
                let (ac, bc, ca, cb) = (ac?, bc?, ca?, cb?);
                laws.push(("the order has a and b equal exactly if a.eq(b)", same.equals(self.equal(a, b)?)));
                laws.push(("(a < b) == (b > a)", less.equals(ba[2])));
                if of == Trait::Ord {
                    laws.push(("implies(a <= b && b <= c, a <= c)", (!greater & !bc[2]).implies(!ac[2])));
                    return Some(laws);
                } else if asked.contains(&Trait::Ord) {
                    let pairs = [less, same, greater].into_iter().zip(self.order(Trait::Ord, a, b)?);
                    laws = vec![("a.partial_cmp(b) == Some(a.cmp(b))", Term::all(pairs.map(|(x, y)| x.equals(y))))];
                } else if has_eq {
                    let are_alike = ac[0].equals(bc[0]) & ca[0].equals(cb[0]);
                    laws.push(("if a.eq(b), they compare alike with c", same.implies(are_alike)));
                }
                laws.extend(written("lt", "a.lt(b) agrees with partial_cmp", less));
                laws.extend(written("le", "a.le(b) agrees with partial_cmp", less | same));
                laws.extend(written("gt", "a.gt(b) agrees with partial_cmp", greater));
                laws.extend(written("ge", "a.ge(b) agrees with partial_cmp", greater | same));
            }
            Trait::Clone => {
                let copy = self.call("clone", &[a]).or_else(|| self.derived.contains(&of).then(|| a.clone()))?;
                laws.push(if has_eq {
                    ("a.clone().eq(a)", self.equal(&copy, a)?)
                } else {
                    ("a.clone() has the fields of a", copy.equals(a))
                });
            }
            Trait::Hash if has_eq && self.derived.contains(&of) => {
                laws.push(("if a.eq(b), the fields that are hashed are equal", self.equal(a, b)?.implies(a.equals(b))));
            }
            Trait::Hash | Trait::Copy | Trait::Default => return None,
        }
        Some(laws)
    }
}

/// The function for those of the `asked` laws that can be stated, and their traits. It is placed at a method.
pub fn laws(
    cx: &mut Context,
    ty: &Ty,
    asked: &[Trait],
    methods: &Methods,
    method: &Routine,
    key: &str,
) -> Result<Option<(Function, Vec<Trait>)>> {
    let scope = ["a", "b", "c"].map(|name| (name.to_owned(), Value::of_vars(ty.clone(), &cx.vars(name, ty))));
    let values = scope.clone().map(|(_, value)| value);
    let stated = asked.iter().filter_map(|&of| Some((of, methods.laws(of, asked, &values)?)));
    let (traits, laws): (Vec<Trait>, Vec<_>) = stated.unzip();
    if traits.is_empty() {
        return Ok(None);
    }
    let (mut sites, all) = (Sites::default(), Value::tuple(values.to_vec()));
    let site = sites.add(&method.sig.ident);
    let claim = |(text, term): (&str, Term)| {
        let text = Quotation { pieces: vec![text.to_owned()], sides: Sides::None };
        (Kind::Assertion, Clause { term: term.quoted(text, &[]), site })
    };
    let shown = scope.iter().map(|(name, value)| value.binding(name)).collect();
    let name = format!("laws of {} for {ty}", Vec::from_iter(traits.iter().map(|it| format!("{it:?}"))).join(" + "));
    let function = Function {
        key: format!("{key}::{name}"),
        name,
        level: method.level.level,
        as_written: true,
        trusted: false,
        names: cx.names.clone(),
        inputs: super::function::inputs(&scope.to_vec()),
        requires: cx
            .facts(&all)
            .into_iter()
            .chain(cx.invariants(&all, None)?)
            .map(|term| Clause { term, site })
            .collect(),
        body: vec![Stmt::Check(laws.concat().into_iter().map(claim).collect(), shown)],
        max_length: super::function::max_length(cx),
        sites: sites.located(),
        callees: Vec::new(),
        unverified: Vec::new(),
    };
    Ok(Some((function, traits)))
}

/// A body that gives the result as a term: the function's own, or else one that its postcondition spells out.
pub(super) fn unfolded(env: &Environment, routine: &Routine, contract: &Contract) -> Option<Inlined> {
    if as_definition(contract).is_some() {
        return contract.inlined.clone();
    }
    // Read again for a type, the `==` of a parameter would become the comparison of its parts.
    let has_laws =
        contract.generics.variables.iter().any(|it| matches!(&it.ty, Ty::Generic(own) if !own.laws.is_empty()));
    let is_plain = !has_laws && routine.notes.requires.is_empty() && !contract.result.contains(&Ty::is_relation);
    let definition = is_plain.then(|| formula::getter(&mut Context::new(env), routine, &contract.key)).flatten();
    let Some(definition) = definition.filter(|it| it.leaves.len() == contract.result_vars.len()) else {
        return contract.inlined.clone().filter(|_| contract.result.has_borrow() || routine.notes.inline);
    };
    let arguments =
        Value::tuple(contract.parameters.iter().map(|it| Value::of_vars(it.ty.clone(), &it.before)).collect());
    let assigned = contract.result_vars.iter().zip(definition.leaves);
    let body = assigned.map(|(&var, leaf)| Stmt::Assign(var, arguments.instantiate(leaf))).collect();
    Some(Inlined { body, ..contract.inlined.clone()? })
}

impl Body<'_, '_> {
    /// Each law is verified, or else is named among what is trusted.
    pub(super) fn answer_for_laws(&mut self, at: &dyn ToTokens, assumed: Vec<Assumed>) -> Result<()> {
        for it in assumed {
            let found =
                self.cx.env.others.laws(self.id.entry, &it.ty, &it.asked).map_err(|error| retold(error, at, ""))?;
            let Some(found) = found.filter(|found| found.laws.contains(&it.law)) else {
                self.unverified.push(it.to_string());
                self.answer_for_laws(at, it.parts)?;
                continue;
            };
            found.methods.iter().try_for_each(|method| self.answer_by(at, method, &mut Vec::new()))?;
            if self.callees.iter().all(|known| known.key != found.proof.key) {
                let site = self.sites.add(at);
                self.callees.push(Callee { site, ..found.proof.clone() });
            }
        }
        Ok(())
    }
}
