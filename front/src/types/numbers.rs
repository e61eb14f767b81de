//! Seeing the values of a type as those of a type parameter, which are numbers.

use std::collections::BTreeMap;

use tarski_core::ir::{Term, Var};

use super::{Contract, Parameter, Trait, Ty, Value, scratch, unknown};

/// Under `Eq`, a number stands for all the values that are equal. Otherwise it stands for one.
pub fn numbering(ty: &Ty, laws: &[Trait]) -> String {
    let ids = Vec::from_iter(ty.structs().iter().map(|def| def.id.as_str())).join(" ");
    format!("{} of {ty} {ids}", if laws.contains(&Trait::Eq) { "class" } else { "number" })
}

/// How a caller's values are seen by a contract in which some types are still parameters.
pub struct Numbers {
    /// No type needs a stand-in, so an integer may be its own number.
    pub is_plain: bool,
}

impl Numbers {
    /// A value as one of a type that has parameters in the place of some of its parts.
    pub fn of(&self, value: &Value, ty: &Ty) -> Option<Value> {
        let (value, wanted) = (value.clone().referent(), ty.referent());
        let leaves = match wanted {
            _ if !wanted.contains(&|part| matches!(part, Ty::Generic(_))) => return Some(value),
            Ty::Generic(own) if matches!(&value.ty, Ty::Generic(it) if it.name == own.name && it.laws == own.laws) => {
                value.leaves
            }
            Ty::Generic(own) => {
                let is_partial = own.is_lawless() || own.has(Trait::PartialOrd) && !own.has(Trait::Ord);
                let is_number = value.ty.is_integer() || matches!(value.ty, Ty::Char | Ty::Generic(_));
                match self.is_plain && is_number && !is_partial {
                    true => value.leaves,
                    false if value.ty.is_flat() => vec![unknown(&numbering(&value.ty, &own.laws), &value.columns())],
                    false => return None,
                }
            }
            Ty::Standard(kind, _) if kind.has_keys() => {
                let is_same =
                    self.of(&value.listing(), &wanted.listed()?.clone().vec())?.leaves == value.listing().leaves;
                let is_whole = wanted.keyed().is_none_or(|(_, own)| {
                    let entry = value.at(&value.entry(Term::int(0)));
                    self.of(&entry, own).is_some_and(|it| it.leaves == entry.leaves)
                });
                (is_same && is_whole).then_some(value.leaves)?
            }
            _ if let Some(entry) = wanted.listed() => {
                let index = scratch(tarski_core::ir::Type::INDEX);
                let own = value.ty.listed().map(|_| value.entry(Term::var(index)))?;
                let seen = self.of(&own, entry)?;
                let is_same = seen.leaves == own.leaves;
                if is_same {
                    value.leaves
                } else {
                    Value::tabulated(wanted.clone(), value.length(), index, &seen).leaves
                }
            }
            _ => {
                let (own, parts) = value.split();
                let parts = parts.iter().zip(wanted.parts()).map(|(part, ty)| self.of(part, ty));
                [own, Value::tuple(parts.collect::<Option<_>>()?).leaves].concat()
            }
        };
        (leaves.len() == wanted.width()).then(|| Value { ty: wanted.clone(), leaves })
    }

    /// Gives a contract other types for its parameters and its result. Tells whether that can be done.
    pub fn adapt(&self, contract: &mut Contract, types: &[Ty]) -> bool {
        let (mut next, mut seen, mut is_possible) = (0.., BTreeMap::new(), true);
        let mut renew = |vars: &[Var], own: &Ty, ty: &Ty| {
            let new = Vec::from_iter(ty.leaves().into_iter().zip(&mut next).map(|((_, ty), id)| Var { id, ty }));
            let value = self.of(&Value::of_vars(ty.clone(), &new), own);
            is_possible &= value.is_some();
            seen.extend(vars.iter().copied().zip(value.into_iter().flat_map(|it| it.leaves)));
            new
        };
        for (parameter, ty) in contract.parameters.iter_mut().zip(types) {
            let before = renew(&parameter.before, &parameter.ty, ty);
            let is_same = parameter.after == parameter.before;
            let after = if is_same { before.clone() } else { renew(&parameter.after, &parameter.ty, ty) };
            *parameter = Parameter { name: parameter.name.clone(), ty: ty.clone(), before, after };
        }
        let result = types.last().cloned().unwrap_or(Ty::UNIT);
        contract.result_vars = renew(&contract.result_vars, &contract.result, &result);
        contract.result = result;
        for term in contract.requires.iter_mut().chain(&mut contract.ensures).chain(&mut contract.variant) {
            *term = term.substitute_unfolded(|var| seen.get(&var).copied());
        }
        is_possible
    }
}
