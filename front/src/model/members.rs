//! An associated type is found by its name, and another trait of the same type may have one of that name too.

use proc_macro2::Span;
use quote::{ToTokens, format_ident, quote};
use syn::Path;
use syn::spanned::Spanned;

use super::{Context, item_of};
use crate::error::{Result, fail};
use crate::names::DeclId;
use crate::types::{Bound, Contract, Form, StdTrait, Struct, Substitution, TraitName, Ty};

impl Context<'_> {
    /// Those that the bounds of a function speak of, for the arguments of one call.
    pub fn check_members(&mut self, at: &dyn ToTokens, callee: &Contract, given: &Substitution) -> Result<()> {
        let (generics, span) = (&callee.generics, at.to_token_stream().span());
        for bound in generics.bounds.iter().filter(|it| !it.of.is_callable()) {
            let free = generics.variables.iter().filter_map(|it| match &it.form {
                Form::Member { base, name } if bound.subject.parameter() == Some(base) => Some((name, &it.ty)),
                _ => None,
            });
            let own = bound.map(&|ty| ty.substituted(given));
            for (name, ty) in free.chain(bound.bindings.iter().map(|(name, ty)| (name, ty))) {
                if self.members_of(&bound.of).contains(name) {
                    self.check_member(at, span, &own, name, &ty.substituted(given))?;
                }
            }
        }
        Ok(())
    }

    fn check_member(&mut self, at: &dyn ToTokens, span: Span, bound: &Bound, name: &str, ty: &Ty) -> Result<()> {
        let whole = Ty::Tuple([&bound.subject, ty].into_iter().chain(&bound.arguments).cloned().collect());
        if let Some(of) = self.members_path(&bound.of).filter(|_| self.can_spell(span, &whole)) {
            let (confirm, member) = (&mut self.confirm, format_ident!("{name}"));
            let (base, arguments) = (confirm.spelt(&bound.subject), bound.arguments.iter().map(|it| confirm.spelt(it)));
            let written = quote!(<#base as #of<#(#arguments),*>>::#member);
            confirm.is_type(span, written, ty);
            return Ok(());
        }
        let is_own = match &self.implementations(&bound.subject, Some(name))[..] {
            [only] if !only.generics.bounds.is_empty() && self.rival_of(&only.block).is_some() => false,
            [only] if only.bound.of.has_items() => bound.of.has_items(),
            [only] => only.bound.of == bound.of && only.bound.arguments == bound.arguments,
            _ => item_of(&bound.subject).is_none() || name != "Item" || bound.of.has_items(),
        };
        if !is_own {
            return fail(
                at,
                format!("`{}` has another `{name}` than that of `{}`; rename one", bound.subject, bound.of),
            );
        }
        Ok(())
    }

    /// Those that the fields of a struct may have as their types.
    pub(super) fn check_struct_members(&mut self, at: &Path, id: DeclId, def: &Struct) -> Result<()> {
        let tree = &self.env.registry.tree;
        let Some(generics) = tree.generics(id) else { return Ok(()) };
        for claim in self.variables(tree[id].scope, &[generics], None)?.1 {
            let Some(base) = def.variables.iter().find(|it| it.name == claim.subject) else { continue };
            for name in self.members_of(&claim.of) {
                let form = Form::Member { base: claim.subject.clone(), name: name.clone() };
                let Some(own) = def.variables.iter().find(|it| it.form == form && !it.ty.is_vague()) else { continue };
                let arguments = vec![Ty::Broken; claim.arguments().len()];
                let bound = Bound { subject: base.ty.clone(), of: claim.of.clone(), arguments, bindings: Vec::new() };
                self.check_member(at, at.span(), &bound, &name, &own.ty)?;
            }
        }
        Ok(())
    }

    /// `Self::Name` in the `impl` of a trait, where only a supertrait has the name.
    pub(super) fn check_inherited_member(&mut self, at: &Path, base: &Ty, name: &str) -> Result<()> {
        let entry = &self.env.registry[self.env.entry];
        let Some((path, _)) = &entry.item.implements else { return Ok(()) };
        if matches!(base, Ty::Generic(_)) || entry.item.types.iter().any(|(own, _)| own == name) {
            return Ok(());
        }
        let above = self.variables(entry.location.scope, &[], Some(path))?.1;
        let is_standard = above.first().is_some_and(|it| matches!(it.of, TraitName::Standard(_)));
        let is_above = |of: &TraitName| match of {
            TraitName::Standard(_) if is_standard => true,
            _ => above.iter().any(|it| it.subject == "Self" && (it.of == *of || it.of.has_items() && of.has_items())),
        };
        let found = self.implementations(base, Some(name));
        let of = if let [only] = &found[..] { only.bound.of.clone() } else { TraitName::Standard(StdTrait::Iterator) };
        if is_above(&of) { Ok(()) } else { fail(at, format!("`{base}` has another `{name}`; write the type out")) }
    }
}
