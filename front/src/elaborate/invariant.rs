//! A struct with verified methods: its fields, its invariant, and what keeps other code from breaking that.

use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::Path;
use tarski_core::ir::{Term, is_absolute};
use tarski_core::report::UNVERIFIED;

use super::generic::header;
use super::{Elaborator, general};
use crate::error::{Error, Result, all, fail};
use crate::formula::Formula;
use crate::model::confirm::fingerprint;
use crate::model::parametric::constant_type;
use crate::model::{
    Context, Elaborate, Environment, Generics, Invariant, Numbers, Rules, Struct, Substitution, Ty, Value, is_built_in,
};
use crate::names::Kind;
use crate::names::writers::Guarded;
use crate::registry::{EntryId, Family, FunctionId, Registry};
use crate::syntax::{Role, last_name, name_of};

/// Derives that make no value but from a whole one, and those that are known to make others.
const HARMLESS: &[&str] = &["Clone", "Copy", "Debug", "Eq", "Hash", "Ord", "PartialEq", "PartialOrd", "Serialize"];
const MAKERS: &[&str] = &["Default", "Deserialize", "Arbitrary"];

impl Elaborator<'_> {
    fn path_of(&self, part: EntryId) -> Result<&Path> {
        self.registry[part].item.owner.as_ref().ok_or(Error::Elsewhere)
    }

    /// The home marks the struct with the key. A second home would mark it again, which rustc refuses.
    pub(super) fn read_struct(&self, family: &Family) -> Result<Arc<Struct>> {
        let (env, path) = (self.without_owner(family.home), self.path_of(family.home)?);
        let (mut cx, home) = (Context::new(&env), &self.registry[family.home]);
        let (variables, _) = cx.variables(home.location.scope, &[&home.item.generics], None)?;
        cx.adopt(&Generics { variables, ..Generics::default() });
        let def = cx.structure(path, family.decl, Some(family.key.clone()))?;
        let names = BTreeSet::from_iter(def.variables.iter().filter_map(|it| it.ty.parameter()));
        if names.len() != def.variables.len() {
            return fail(
                path,
                "one verified `impl` of a generic struct must be for all its arguments; add one, even an empty one",
            );
        }
        self.confirm_in(family.home, None, cx.confirm.tokens());
        let generics = self.registry.tree.generics(family.decl).cloned().unwrap_or_default();
        let ((parameters, predicates), ty) = (header(&[&generics]), general(path, &generics));
        let witnesses = def.variables.iter().filter(|it| it.is_written()).map(|it| {
            let name = format_ident!("{}", it.name);
            constant_type(it, &name).unwrap_or(quote!(#name))
        });
        let (key, arguments) = (fingerprint(&family.key), quote!((#(::tarski::__private::Is<#witnesses>,)*)));
        let guarded = family
            .has_invariant
            .then(|| quote!(impl<#parameters> ::tarski::__private::HasInvariant for #ty where #predicates {}));
        self.confirm(
            family.home,
            quote! {
                impl<#parameters> ::tarski::__private::HasKey<#key, #ty, #arguments> for () where #predicates {}
                impl<#parameters> ::tarski::__private::HasOneKey for #ty where #predicates {}
                #guarded
            },
        );
        Ok(def)
    }

    /// The clauses of all parts together.
    pub(super) fn read_invariant(&self, family: &Family) -> Result<Rc<Invariant>> {
        let (def, guards) = (self.structure(family).ok_or(Error::Elsewhere)??, self.guards(family));
        let Some(&first) = guards.first() else { return Ok(Rc::default()) };
        let unverified = self.reported(first, || self.encapsulation(family, first));
        let own = |part: EntryId| {
            let env = self.environment(part);
            let (clauses, confirmations) = self.clauses(&env)?;
            self.confirm_in(part, None, confirmations);
            Ok(clauses)
        };
        let mut clauses = all(guards.iter().map(|&part| self.reported(part, || own(part))))?.concat();
        if !def.variables.is_empty() {
            clauses = self.applied_clauses(family, &def)?;
        }
        Ok(Rc::new(Invariant { clauses, unverified: unverified.unwrap_or_default() }))
    }

    fn guards(&self, family: &Family) -> Vec<EntryId> {
        family.parts.iter().copied().filter(|&it| !self.registry[it].item.invariants.is_empty()).collect()
    }

    /// That of a generic struct, for the arguments of `def`.
    pub(super) fn applied_invariant(&self, family: &Family, def: &Struct) -> Result<Rc<Invariant>> {
        let unverified = self.invariant(family).ok_or(Error::Elsewhere)??.unverified.clone();
        Ok(Rc::new(Invariant { clauses: self.applied_clauses(family, def)?, unverified }))
    }

    fn applied_clauses(&self, family: &Family, def: &Struct) -> Result<Vec<Term>> {
        let ty = Ty::Struct(Arc::new(def.clone()));
        let of = |part: EntryId| {
            let (env, path, mut found) = (self.environment(part), self.path_of(part)?, Substitution::new());
            let (mut cx, variables) = (Context::new(&env), &env.generics.variables);
            if !env.generics.owner.as_ref().ok_or(Error::Elsewhere)?.covers(&ty, &mut found) {
                return fail(path, "the invariant of a generic struct belongs on an `impl` for all its arguments");
            }
            let arguments = cx.completed(variables, &found);
            let (chosen, _) = cx.stand_ins(path, variables, &arguments)?;
            let env = self.environment_for(part, None, &chosen)?;
            let (value, own) = (Value::of_vars(ty.clone(), &cx.vars("self", &ty)), env.generics.owner.as_ref());
            let is_exact = chosen.iter().map(|(_, ty)| ty).eq(&arguments);
            let seen =
                if is_exact { Some(value) } else { own.and_then(|own| Numbers { is_plain: false }.of(&value, own)) };
            let Some(seen) = seen else { return fail(path, format!("this invariant has no meaning for a `{ty}`")) };
            Ok(Vec::from_iter(self.clauses(&env)?.0.into_iter().map(|clause| seen.instantiate(clause))))
        };
        Ok(all(self.guards(family).into_iter().map(of))?.concat())
    }

    /// Those of one `impl`, and what rustc must confirm of them.
    fn clauses(&self, env: &Environment) -> Result<(Vec<Term>, TokenStream)> {
        let (mut cx, part) = (Context::new(env), env.entry);
        let Some((_, ty @ Ty::Struct(_))) = &env.owner else { return Err(Error::Elsewhere) };
        let value = Value::of_vars(ty.clone(), &cx.vars("self", ty));
        let scope = vec![("self".to_owned(), value.clone())];
        let clause = |expr| {
            let clause = Formula::new(&mut cx, &scope, None).clause(expr)?;
            if ty.fixes_universe() || is_absolute(value.without_containers(clause)) {
                return Ok(clause);
            }
            let remedy = "add a field of type `Set`, `Map` or `Rel`, or make this a precondition of the methods";
            fail(
                expr,
                format!(
                    "this depends on the size of the universe, which may be another at each call, for a `{ty}` does \
                     not fix it; {remedy}"
                ),
            )
        };
        let clauses = all(self.registry[part].item.invariants.iter().map(clause))?;
        Ok((clauses, cx.confirm.tokens()))
    }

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
    fn encapsulation(&self, family: &Family, part: EntryId) -> Result<Vec<String>> {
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
