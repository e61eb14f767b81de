//! Whether a type has the laws that a type parameter asks for, and who answers for that.
//!
//! Where the model of a type has the laws that a parameter asks for, the contract is read again with that type in its
//! place. Where it has not, as for a `String` under `Ord` or for an `impl` that is written by hand, a *stand-in* takes
//! the place of the parameter. The caller then sees each value as some number that depends on that value alone.

use std::fmt;

use quote::ToTokens;
use tarski_core::ir::Callee;
use tarski_core::report::UNVERIFIED;

use super::{Context, Provided};
use crate::error::{Result, fail};
use crate::types::{Generic, Nature, Substitution, Trait, Ty, Variable, numbering, substitution};

/// A law that a type has only if code that is written by hand keeps it.
pub struct Assumed {
    pub ty: Ty,
    pub law: Trait,
    /// All the laws of the parameter, which must agree with one another.
    pub asked: Vec<Trait>,
    /// The same for its fields, which that code may rest on.
    pub parts: Vec<Assumed>,
}

impl fmt::Display for Assumed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = if let Ty::Struct(def) = &self.ty { def.name.clone() } else { self.ty.to_string() };
        write!(f, "{UNVERIFIED}impl {:?} for {name}", self.law)
    }
}

/// Laws that have been verified for a struct, if its methods keep their contracts.
pub struct Lawful {
    pub laws: Vec<Trait>,
    pub methods: Vec<Provided>,
    pub proof: Callee,
}

impl Context<'_> {
    /// What takes the place of each parameter, and the code that is taken to keep the laws.
    pub fn stand_ins(
        &mut self,
        at: &dyn ToTokens,
        variables: &[Variable],
        arguments: &[Ty],
    ) -> Result<(Substitution, Vec<Assumed>)> {
        let (mut chosen, mut trusted) = (Vec::new(), Vec::new());
        for (variable, ty) in variables.iter().zip(arguments) {
            if ty.has_borrow() || ty.contains(&Ty::is_relation) {
                let what = if ty.has_borrow() { "a `&mut` reference" } else { "a `Point`, `Set`, `Map` or `Rel`" };
                return fail(at, format!("`{}` cannot stand for `{ty}`, for that holds {what}", variable.name));
            }
            let laws = if let Ty::Generic(generic) = &variable.ty { &generic.laws[..] } else { &[] };
            let mut is_exact = true;
            for &law in laws {
                let is_same = matches!(ty, Ty::Generic(own) if own.has(law));
                is_exact &= is_same || self.keeps(at, ty, (law, laws), &mut trusted)?;
            }
            if !is_exact && !ty.is_flat() {
                let remedy = "derive its traits, and keep collections out of it";
                return fail(
                    at,
                    format!("the model of `{ty}` lacks the laws that `{}` asks for; {remedy}", variable.name),
                );
            }
            chosen.push(match is_exact {
                true if laws.contains(&Trait::PartialEq) => ty.clone(),
                true => ty.by_identity(),
                false => Generic::numbers(&numbering(ty, laws), laws.to_vec()),
            });
        }
        Ok((substitution(variables, chosen), trusted))
    }

    /// Whether the model has a law for a type. It is an error if nothing vouches that the type itself has it.
    fn keeps(
        &mut self,
        at: &dyn ToTokens,
        ty: &Ty,
        (law, asked): (Trait, &[Trait]),
        trusted: &mut Vec<Assumed>,
    ) -> Result<bool> {
        if law == Trait::Copy || law == Trait::Clone && matches!(ty, Ty::Shared(_)) {
            return Ok(true);
        }
        let known = trusted.len();
        let parts = ty.parts().into_iter().map(|part| self.keeps(at, part, (law, asked), trusted));
        let are_exact = parts.collect::<Result<Vec<_>>>()?.into_iter().all(|it| it);
        let is_modelled = match (ty, law) {
            (Ty::Generic(own), _) => {
                let assumed = Assumed { ty: ty.clone(), law, asked: asked.to_vec(), parts: Vec::new() };
                trusted.extend(own.needs_code_for(law, asked).then_some(assumed));
                own.has(if law == Trait::PartialOrd { Trait::Ord } else { law })
            }
            (Ty::Opaque(opaque), _) => match opaque.nature {
                Nature::Marker if law != Trait::Clone => false,
                Nature::Text | Nature::Float => self.require(at, ty, law).is_ok(),
                _ if self.require(at, ty, law).is_ok() => true,
                _ => {
                    let fault = format!("nothing shows that `{ty}` keeps the laws of `{law:?}`");
                    return fail(at, format!("{fault}, for it is opaque and may change behind a `&`"));
                }
            },
            (Ty::Struct(def), _) => {
                // `impl Eq` has no code, and is right if the fields have that law.
                let is_marker =
                    law == Trait::Eq && are_exact && self.require_derived(at, def, Trait::PartialEq).is_ok();
                let is_derived = is_marker || self.require_derived(at, def, law).is_ok();
                if !is_derived {
                    let parts = trusted.split_off(known);
                    trusted.push(Assumed { ty: ty.clone(), law, asked: asked.to_vec(), parts });
                }
                is_derived
            }
            (_, Trait::PartialOrd | Trait::Ord) => ty.listed().is_none(),
            _ => true,
        };
        Ok(are_exact && is_modelled)
    }
}
