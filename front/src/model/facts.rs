//! What holds of a value because of its type: what its leaves' own types leave out, and the invariants of structs.

use std::sync::Arc;

use tarski_core::ir::{Term, Type};

use super::Context;
use crate::error::Result;
use crate::types::{Form, Generic, Standard, Struct, Ty, Value, Variable, below, every, scratch, unknown};

impl Context<'_> {
    /// No collection of this type is longer.
    pub fn max_length(&self, ty: &Ty) -> u64 {
        let most = self.env.max_length();
        if ty.referent().listed().is_some_and(Ty::may_be_weightless) { 2 * most + 1 } else { most }
    }

    /// What holds of each real value, and so may be assumed wherever one is forgotten.
    pub fn facts(&self, value: &Value) -> Vec<Term> {
        let own = &mut |value: &Value, is_inside| Ok(self.own_facts(value, is_inside));
        throughout(value, false, own).unwrap_or_default()
    }

    /// The Hoare rules limit the length of a variable, but not that of a row.
    fn own_facts(&self, value: &Value, is_inside: bool) -> Vec<Term> {
        let (ty, first) = (&value.ty, value.term());
        let mut facts = match ty {
            _ if ty.is_relation() && is_inside => value.is_packed_well(),
            Ty::Char => vec![first.at_most(Term::int(0x10_ffff)), !first.lies_in(Term::int(0xd800), Term::int(0xe000))],
            Ty::Struct(def) if def.is_enum() && (def.variants.len() == 1 || !def.variants.len().is_power_of_two()) => {
                vec![first.below(Term::int(def.variants.len()))]
            }
            Ty::Generic(own) if self.env.registry.counts_parameters && !own.is_stand_in() => {
                vec![self.is_value(own, first)]
            }
            Ty::Standard(Standard::Bound, _) => vec![first.below(Term::int(3))],
            Ty::Array(_, length) => value.leaves.iter().map(|array| array.length().equals(length.term())).collect(),
            _ if ty.listed().is_some() => {
                let others = value.listing().leaves.into_iter().skip(1);
                let limit = is_inside.then(|| value.length().at_most(Term::int(self.max_length(ty))));
                others.map(|array| array.length().equals(value.length())).chain(limit).collect()
            }
            _ => Vec::new(),
        };
        if let Ty::Standard(kind, _) = ty
            && kind.has_keys()
        {
            facts.push(every(value.length(), |index| value.occurrences(&value.entry(index)).equals(Term::int(1))));
            let rises = |later| every(later, |earlier| below(&value.entry(earlier).rank(), &value.entry(later).rank()));
            facts.extend(kind.is_sorted().then(|| every(value.length(), rises)));
        }
        facts
    }

    /// A type may have few values, or none, so not each number is one. All unknown functions are shifts of one table,
    /// and a quantifier reads the whole of it. So each type has a mark of its own, which no other entry need equal.
    fn is_value(&self, of: &Generic, number: Term) -> Term {
        let name = of.values(self.env.registry.crate_name());
        unknown(&name, &[number]).equals(unknown(&name, &[]) + Term::int(1))
    }

    /// What holds of the const parameters.
    pub fn constant_facts(&self) -> Vec<Term> {
        let fact = |it: &Variable| match (&it.form, &it.ty) {
            (Form::Const(int), Ty::Const(length)) => Some(length.term().fits(int.range())),
            _ => None,
        };
        self.env.generics.variables.iter().filter_map(fact).collect()
    }

    /// The invariants of the structs in a value, except that of the struct with the key `exempt`.
    pub fn invariants(&self, value: &Value, exempt: Option<&str>) -> Result<Vec<Term>> {
        self.some_invariants(value, &|def| def.key.as_deref() != exempt)
    }

    pub fn some_invariants(&self, value: &Value, is_wanted: &dyn Fn(&Arc<Struct>) -> bool) -> Result<Vec<Term>> {
        if value.ty.structs().is_empty() {
            return Ok(Vec::new());
        }
        throughout(value, false, &mut |value, _| match &value.ty {
            Ty::Struct(def) if is_wanted(def) => {
                Ok(self.env.invariant(def)?.clauses.iter().map(|clause| value.instantiate(*clause)).collect())
            }
            _ => Ok(Vec::new()),
        })
    }
}

/// What `own` says of each value that this one holds, and then of itself. It is told whether that lies in a collection.
fn throughout(
    value: &Value,
    is_inside: bool,
    own: &mut dyn FnMut(&Value, bool) -> Result<Vec<Term>>,
) -> Result<Vec<Term>> {
    let value = value.clone().referent();
    let mut claims = Vec::new();
    if value.ty.listed().is_some() {
        let index = scratch(Type::INDEX);
        let entry = value.entry(Term::var(index));
        let in_range = Term::var(index).lies_in(Term::int(0), value.length());
        for held in value.ty.keyed().map(|_| value.at(&entry)).into_iter().chain([entry]) {
            claims
                .extend(throughout(&held, true, own)?.into_iter().map(|it| Term::forall(index, in_range.implies(it))));
        }
    }
    for (is_this, fields) in value.alternatives() {
        for field in fields {
            claims.extend(throughout(&field, is_inside, own)?.into_iter().map(|it| is_this.implies(it)));
        }
    }
    claims.extend(own(&value, is_inside)?);
    Ok(claims)
}
