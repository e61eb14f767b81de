//! What keeps other code from breaking the invariant of a struct.

use std::sync::Arc;

use quote::{ToTokens, quote};
use tarski_core::report::UNVERIFIED;

use super::Elaborator;
use crate::error::{Result, all, fail};
use crate::model::{Context, Elaborate, Rules};
use crate::names::Kind;
use crate::names::writers::Guarded;
use crate::registry::{Family, Registry};
use crate::syntax::{EntryId, FunctionId, Role, last_name, name_of};
use crate::types::{Struct, is_built_in};

/// Derives that make no value but from a whole one, and those that are known to make others.
const HARMLESS: &[&str] = &["Clone", "Copy", "Debug", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd", "Serialize"];
const MAKERS: &[&str] = &["Default", "Deserialize", "Arbitrary"];

impl Elaborator<'_> {
    fn inner_structs(&self, family: &Family) -> Vec<Arc<Struct>> {
        let fields = self.structure(family).and_then(Result::ok).map(|def| def.fields.clone()).unwrap_or_default();
        fields.iter().flat_map(|(_, ty)| ty.structs()).cloned().collect()
    }

    fn guarded(&self, family: &Family) -> Guarded<'_> {
        let may_break = |id: &FunctionId| may_hand_back_broken(self.registry, *id);
        let unguarded = family.functions(self.registry).filter(may_break).map(|id| &self.registry[id]);
        Guarded::new(
            &self.registry.tree,
            family.decl,
            unguarded.map(|it| name_of(&it.sig.ident)).collect(),
            !self.inner_structs(family).is_empty(),
        )
    }

    /// Whether a constant of a verified `impl` is checked like a constructor.
    pub(super) fn must_keep_invariant(&self, family: &Family, constant: FunctionId) -> bool {
        let (value, scope) =
            (self.registry[constant].block.to_token_stream(), self.registry[constant.entry].location.scope);
        self.knowledge.rules == Rules::Current
            && family.has_invariant
            && self.guarded(family).is_written_by(&value, scope)
    }

    /// An invariant is worth nothing if code outside the module can set a field or make a value. Tells which code in
    /// the module can, and is not verified.
    pub(super) fn encapsulation(&self, family: &Family, part: EntryId) -> Result<Vec<String>> {
        let (tree, path, guarded) = (&self.registry.tree, self.path_of(part)?, self.guarded(family));
        let (decl, entry) = (&tree[family.decl], &self.registry[part]);
        let (Kind::Struct(item), name) = (&decl.kind, name_of(&decl.name)) else {
            return fail(path, "any code can make a variant, so an enum can have no invariant; wrap it in a struct");
        };
        let open = item.fields.iter().enumerate().filter(|(_, field)| !is_private(&field.vis)).map(|(at, field)| {
            let field = field.ident.as_ref().map_or(at.to_string(), name_of);
            fail(
                path,
                format!(
                    "code outside this module could break the invariant through the field `{field}`; make it private"
                ),
            )
        });
        let derived = tree.derives(family.decl);
        let makers = derived.iter().filter(|derive| MAKERS.iter().any(|maker| derive.contains(maker))).map(|maker| {
            let remedy = "write it with a verified constructor";
            fail(path, format!("a derived `{maker}` makes values that may break the invariant; {remedy}"))
        });
        all::<()>(open.chain(makers))?;

        let is_verified = |id: FunctionId| match &self.registry[id] {
            routine if routine.is_constant => {
                let own = self.registry[id.entry].owner == Some(family.decl);
                own && self.knowledge.rules == Rules::Current
            }
            routine => routine.role != Role::Trusted && !routine.notes.inline,
        };
        let writers = guarded.writers().filter(|&writer| !self.registry.at(writer).is_some_and(is_verified));
        let mut unverified: Vec<String> = writers.map(|writer| tree.title(writer)).collect();
        // A derived `Clone` calls those of the fields.
        let is_derived = |def: &Arc<Struct>| {
            tree.identified(&def.name, &def.id).is_some_and(|id| tree.derives(id).iter().any(|it| it == "Clone"))
        };
        let copies = self.inner_structs(family).iter().all(is_derived);
        let unknown =
            derived.iter().filter(|derive| !HARMLESS.contains(&derive.as_str()) || *derive == "Clone" && !copies);
        unverified.extend(unknown.map(|derive| format!("derive({derive}) of {name}")));

        // Privacy and derives are facts of a definition. They hold of this struct if rustc finds it where that stands.
        let env = self.environment(part);
        let mut cx = Context::new(&env);
        match (tree.own_path(family.decl, entry.location.scope), &env.owner) {
            (Some(own), _) if tree.is_generic_data(family.decl) => {
                cx.confirm.same_item(path, own.to_path().into_token_stream())
            }
            (Some(own), Some((_, ty))) => cx.confirm.ty(&own.at(syn::spanned::Spanned::span(path)).to_path(), ty),
            _ if entry.location.is_certain && !decl.doubtful => {}
            _ => {
                if !tree.implements(family.decl, "Default") {
                    let fault = "has a `Default` that may break the invariant; write it with a verified constructor";
                    cx.confirm.demand(path, quote!(!Probe::HAS_DEFAULT), fault);
                }
                unverified.push(format!("macro around {name}"));
            }
        }
        self.confirm_in(part, None, cx.confirm.tokens());
        Ok(unverified.into_iter().map(|code| format!("{UNVERIFIED}{code}")).collect())
    }
}

fn is_private(vis: &syn::Visibility) -> bool {
    matches!(vis, syn::Visibility::Inherited)
        || matches!(vis, syn::Visibility::Restricted(to) if to.path.is_ident("self"))
}

/// A private method need not restore the invariant of what it changes or returns.
fn may_hand_back_broken(registry: &Registry, id: FunctionId) -> bool {
    let (method, scope) = (&registry[id], registry[id.entry].location.scope);
    let is_plain = |ty: &syn::Type| is_plain(ty) && registry.tree.nominal(scope, ty).is_none();
    let is_shared = |input: &syn::FnArg| match input {
        syn::FnArg::Receiver(it) => !matches!(it.kind, syn::ReceiverKind::Reference(_, _, Some(_))),
        syn::FnArg::Typed(it) => match &*it.ty {
            syn::Type::Reference(to) => to.mutability.is_none(),
            ty => is_plain(ty),
        },
    };
    let yields_plain = if let syn::ReturnType::Type(_, ty) = &method.sig.output { is_plain(ty) } else { true };
    let is_harmless = method.sig.inputs.is_empty() || yields_plain && method.sig.inputs.iter().all(is_shared);
    !method.is_public() && method.role != Role::Spec && !is_harmless
}

fn is_plain(ty: &syn::Type) -> bool {
    let syn::Type::Path(syn::TypePath { path, .. }) = ty else { return false };
    is_built_in(&last_name(path)) && path.segments.iter().all(|step| step.arguments.is_none())
}
