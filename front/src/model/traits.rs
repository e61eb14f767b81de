//! The standard traits. Only the library's own `impl`s and the derived ones are modelled, for any other is unverified
//! code.

use quote::ToTokens;
use tarski_core::ir::Term;

use super::Context;
use crate::error::{Result, fail};
use crate::types::{Form, Nature, Standard, StdTrait, Struct, Trait, Ty, Value};

impl Context<'_> {
    /// Refuses a type unless this trait means for it what it does in the model.
    pub fn require(&mut self, at: &dyn ToTokens, ty: &Ty, wanted: Trait) -> Result<()> {
        use Trait::*;
        let ty = self.infer.resolve(ty);
        let is_modelled = match (&ty, wanted) {
            (Ty::Struct(def), _) => self.require_derived(at, def, wanted).map(|()| true)?,

            (Ty::Generic(own), _) => {
                let needed = if wanted == PartialOrd { Ord } else { wanted };
                let fault =
                    format!("`{wanted:?}` of `{ty}` has no meaning here; that needs the laws of a bound `{needed:?}`");
                return if own.has(needed) { Ok(()) } else { fail(at, fault) };
            }
            (Ty::Shared(_), Clone | Copy) => return Ok(()),
            (Ty::Option(_), Default) => return Ok(()),
            (_, Default) if ty.listed().is_some() && !matches!(ty, Ty::Array(..) | Ty::Slice(_)) => return Ok(()),
            (Ty::Opaque(opaque), _) => match opaque.nature {
                Nature::Text => !matches!(wanted, PartialOrd | Ord),
                Nature::Float | Nature::Marker => matches!(wanted, Clone | Copy | Default),
                Nature::Counted => wanted == Clone,
                Nature::Void => wanted != Default,
                Nature::Dropping | Nature::Other => false,
            },
            (Ty::Slice(_) | Ty::Mutable(_), Clone) => false,
            (
                Ty::Shared(_) | Ty::Mutable(_) | Ty::Ordering | Ty::Standard(Standard::Result | Standard::Bound, _),
                Default,
            ) => false,
            (Ty::Point, Default) => false,
            (_, PartialOrd | Ord | Hash | Default) if ty.is_container() => false,
            (_, PartialOrd | Ord | Hash) => ty.listed().is_none(),
            _ => true,
        };
        if !is_modelled {
            let remedy = "rewrite it, or move it into a `#[trusted]` function";
            return fail(at, format!("`{wanted:?}` of `{ty}` is not supported in verified code; {remedy}"));
        }
        ty.parts().into_iter().try_for_each(|part| self.require(at, part, wanted))
    }

    /// The library may use `PartialOrd` where it asks for `Ord`.
    pub(super) fn require_derived(&mut self, at: &dyn ToTokens, def: &Struct, wanted: Trait) -> Result<()> {
        let (name, implied) = (&def.name, (wanted == Trait::Ord).then_some(Trait::PartialOrd));
        let Some(derives) = &def.derives else {
            let remedy = "write the definition out, in a module that is visible here";
            return fail(at, format!("rustc cannot confirm that `{name}` derives `{wanted:?}`; {remedy}"));
        };
        for needed in implied.into_iter().chain([wanted]) {
            if !derives.contains(&needed) {
                let remedy = "derive it, or call a verified function instead";
                let fault = format!("`{name}` does not derive `{needed:?}`, so this runs code that is not verified");
                return fail(at, format!("{fault}; {remedy}"));
            }
            self.confirm.derive(at, needed);
            // A derive covers only the arguments that have the trait. For any other, an `impl` may be written by hand.
            let (tree, own) = (&self.env.registry.tree, format!("{needed:?}"));
            let is_written = tree.identified(name, &def.id).is_some_and(|id| tree.implements(id, &own));
            if is_written && !def.variables.is_empty() {
                return fail(at, format!("`{name}` derives `{own}`, and has an `impl` of it that is written by hand"));
            }
            let (span, path) = (syn::spanned::Spanned::span(at), StdTrait::from(needed).path());
            for argument in def.variables.iter().filter(|it| it.form == Form::Type) {
                self.confirm_bound(span, &argument.ty, path.clone());
            }
        }
        // The order of an enum is that of its discriminants.
        let numbers = def.variants.iter().map(|variant| variant.discriminant).collect::<Option<Vec<_>>>();
        if matches!(wanted, Trait::PartialOrd | Trait::Ord) && !numbers.is_some_and(|numbers| numbers.is_sorted()) {
            return fail(at, format!("`{name}` can be ordered only if its discriminants rise; reorder its variants"));
        }
        Ok(())
    }
}

impl Value {
    /// What `Default` gives, where [that is modelled](Context::require).
    pub fn default_of(ty: &Ty) -> Self {
        let defaults = |fields: &[(String, Ty)]| fields.iter().map(|(_, ty)| Self::default_of(ty)).collect();
        match ty {
            Ty::Bool => Self::bool(Term::bool(false)),

            Ty::Boxed(held) => Self::default_of(held).typed(ty.clone()),
            Ty::Option(_) => Self::absent(ty).rebuilt(Some(0), Vec::new()),
            Ty::Array(entry, length) => Self::table(length.term(), |_| Self::default_of(entry)).typed(ty.clone()),
            Ty::Struct(def) if let Some(at) = def.variants.iter().position(|variant| variant.is_default) => {
                Self::absent(ty).rebuilt(Some(at), defaults(&def.variants[at].fields))
            }
            _ if ty.listed().is_some() => Self::empty(ty),
            _ if ty.parts().is_empty() && ty.width() == 1 => Self::new(ty.clone(), Term::int(0)),
            _ => Self::absent(ty).rebuilt(None, ty.parts().into_iter().map(Self::default_of).collect()),
        }
    }
}
