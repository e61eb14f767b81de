//! The steps that a call of the library takes.

use quote::ToTokens;
use syn::Expr;
use tarski_core::ir::Term;

use super::Instance;
use crate::error::Result;
use crate::model::Context;
use crate::types::{Cost, Trait, Ty, Visit};

/// What an attribute says of them.
pub enum Charge {
    /// A number, or a range that includes its end.
    Visits(Expr),
    /// The name of what it clones.
    Clones(String),
    /// The size of a set or a map, and how often it is searched for a key, if not once.
    Searches(Expr, Option<Box<Expr>>),
}

impl Instance {
    /// Unless `is_counted`, it only matters whether there are any.
    pub fn costs(&self, cx: &mut Context, at: &dyn ToTokens, is_counted: bool) -> Result<Vec<Cost>> {
        let owner = self.generic(cx, "Self").unwrap_or(Ty::Broken);
        let mut costs = Vec::from_iter(self.looks_into_entries(cx).then(Cost::any));
        for charge in &self.entry.charges {
            let mut number = |expr: &Expr| match is_counted {
                true => self.value(cx, at, expr).map(|value| value.term()),
                false => Ok(Term::int(1)),
            };
            costs.push(match charge {
                Charge::Visits(Expr::Range(range)) => {
                    let [least, most] = [&range.start, &range.end].map(|end| end.as_deref().map(&mut number));
                    Cost { least: least.unwrap_or(Ok(Term::int(0)))?, most: most.transpose()? }
                }
                Charge::Visits(count) => Cost::exactly(number(count)?),
                Charge::Searches(size, count) => {
                    let (size, count) = (number(size)?, count.as_deref().map_or(Ok(Term::int(1)), number)?);
                    Cost::of_searches(&owner, size, count)
                }
                Charge::Clones(name) => self.get(name).map_or(Cost::any(), |value| {
                    // An argument is known without the references around it, and so is what an `Option<&T>` holds.
                    let ty = match (&owner, self.generic(cx, "T")) {
                        (Ty::Option(_), Some(held)) if self.entry.takes_self_by_value() => held.option(),
                        _ if name == "self" => owner.clone(),
                        _ => cx.infer.resolve(&value.ty),
                    };
                    value.clone().typed(ty).cost_of_a_clone()
                }),
            });
        }
        Ok(costs)
    }

    /// Whether it clones or compares entries that have entries themselves, and does not say how often.
    fn looks_into_entries(&self, cx: &Context) -> bool {
        let is_weighed = self.entry.charges.iter().any(|charge| matches!(charge, Charge::Clones(_)));
        let is_heavy = |(name, bound): &(String, String)| {
            let visit = match Trait::named(bound) {
                None | Some(Trait::Default | Trait::Copy) => return false,
                Some(Trait::Clone) => Visit::Cloning,
                Some(_) => Visit::Comparing,
            };
            self.generic(cx, name).is_none_or(|ty| !ty.is_light(visit))
        };
        !is_weighed && self.entry.bounds.iter().any(is_heavy)
    }
}
