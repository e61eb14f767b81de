//! That rustc gives a generic call the function and the types that lowering has chosen.

use quote::ToTokens;
use syn::Expr;
use syn::spanned::Spanned;
use tarski_core::report::UNVERIFIED;

use super::Body;
use crate::error::{Result, fail};
use crate::model::Handle;
use crate::syntax::name_of;
use crate::types::{Bound, Contract, Implementation, Substitution, Ty, Use};

impl Body<'_, '_> {
    /// Where the bounds of an `impl` fail, rustc goes on to another function of the same name.
    pub(super) fn check_applies(
        &mut self,
        at: &dyn ToTokens,
        handle: &Handle,
        callee: &Contract,
        given: &Substitution,
    ) -> Result<()> {
        let (generics, span) = (&callee.generics, at.to_token_stream().span());
        let is_generic = matches!(&generics.owner, Some(Ty::Struct(def)) if !def.variables.is_empty());
        if !is_generic || generics.implemented.is_some() {
            return Ok(());
        }
        let is_sure = self.cx.confirm_bounds(span, generics, given);
        self.unverified.extend((!is_sure).then(|| format!("{UNVERIFIED}choice of {}", callee.name)));
        let (registry, Handle::Own(id)) = (self.cx.env.registry, handle) else { return Ok(()) };
        let (entry, name) = (&registry[id.entry], name_of(&registry[*id].sig.ident));
        let Some(owner) = entry.owner else { return Ok(()) };
        let is_in_a_trait = registry.tree.trait_members(&name, entry.location.scope).next().is_some();
        if registry.tree.inherent(owner, &name).len() > 1 || !is_sure && is_in_a_trait {
            return fail(at, format!("rustc may choose another `{name}` for these generic arguments; rename one"));
        }
        Ok(())
    }

    /// Where the bounds of the `impl` of a trait fail, rustc finds another, which a macro or another crate may hide.
    pub(super) fn rely_on(&mut self, at: &dyn ToTokens, found: &Implementation) -> Result<()> {
        let (of, ty, span) = (&found.bound.of, &found.bound.subject, at.to_token_stream().span());
        if self.draft {
            return Ok(());
        } else if self.cx.env.is_applied {
            self.cx.relies_on.push(found.clone());
        } else if !self.cx.confirm_bounds(span, &found.generics, &found.arguments) || found.is_for_an_opaque_type() {
            if self.cx.rival_of(&found.block).is_some() {
                let remedy = "verify the other, or call this from a `#[trusted]` function";
                return fail(at, format!("rustc may choose another `impl` of `{of}` for `{ty}`; {remedy}"));
            }
            self.unverified.push(format!("{UNVERIFIED}choice of impl {of} for {ty}"));
        }
        Ok(())
    }

    /// Any `impl` may run for a generic function of a trait, and may call whatever the bounds of that give it.
    pub(super) fn uses_of_any_impl(&self, callee: &Contract) -> Vec<Use> {
        let generics = &callee.generics;
        let is_own = |bound: &&Bound| generics.variables.iter().any(|it| !it.is_outer && it.ty == bound.subject);
        let mut uses = Vec::new();
        for bound in generics.bounds.iter().filter(is_own) {
            let agreed =
                self.cx.functions_of_trait(&bound.of).into_iter().filter(|(_, it)| self.cx.marks(it).has_contract());
            uses.extend(agreed.map(|(method, _)| Use { bound: bound.clone(), method, assumption: None }));
        }
        uses
    }

    /// rustc takes a generic argument from the type that is expected of the result, and coerces the operands to it.
    pub(super) fn check_uncoerced(
        &self,
        arg: &Expr,
        callee: &Contract,
        given: &Substitution,
        (parameter, found): (&Ty, &Ty),
    ) -> Result<()> {
        for (name, _) in given.iter().filter(|(_, ty)| self.cx.infer.is_open(ty)) {
            let is_it = |ty: &Ty| ty.parameter() == Some(name);
            let selects = |it: &Bound| !it.of.is_callable() && it.subject.mentions(&is_it);
            if callee.result.mentions(&is_it)
                && callee.uses.iter().any(|used| selects(&used.bound))
                && may_be_coerced(parameter, found, name, false)
            {
                let fault = format!("rustc may coerce this, and so choose another type for `{name}`");
                return fail(arg, format!("{fault}; write the generic arguments out"));
            }
        }
        Ok(())
    }
}

/// Whether a coercion of a value of type `found` may change what the generic parameter `name` stands for.
fn may_be_coerced(parameter: &Ty, found: &Ty, name: &str, is_behind: bool) -> bool {
    use Ty::{Array, Boxed, Mutable, Opaque, Shared, Vec};
    match (parameter, found) {
        _ if parameter.parameter() == Some(name) && is_behind => {
            matches!(found, Vec(_) | Array(..) | Boxed(_) | Shared(_) | Mutable(_) | Opaque(_))
        }
        (_, Shared(inner) | Boxed(inner)) if parameter.parameter() == Some(name) => {
            may_be_coerced(parameter, inner, name, true)
        }
        (_, Ty::Option(_) | Ty::Tuple(_)) if parameter.parameter() == Some(name) => {
            found.parts().into_iter().any(|part| may_be_coerced(parameter, part, name, false))
        }
        (Shared(own) | Mutable(own) | Boxed(own), Shared(inner) | Mutable(inner) | Boxed(inner)) => {
            may_be_coerced(own, inner, name, true)
        }
        _ => parameter.arguments().iter().zip(found.arguments()).any(|(own, it)| may_be_coerced(own, &it, name, false)),
    }
}
