//! Paths and methods that name functions with contracts.

use std::rc::Rc;

use proc_macro2::Ident;
use quote::ToTokens;
use syn::spanned::Spanned;
use syn::visit_mut::VisitMut;
use syn::{Path, Visibility};

use super::methods::steps_before;
use super::{Context, Handle, Provider};
use crate::error::{Error, Result, fail};
use crate::names::{Header, Kind, Meaning, Namespace, Tree};
use crate::registry::Answer;
use crate::syntax::paths::{Name, is_word};
use crate::syntax::{FunctionId, Role, early_lifetimes, last_name, name_of, prefix, quoting};
use crate::types::{Contract, Definition, Exported, Struct, Ty};

impl Context<'_> {
    /// The function or `#[spec]` that a path names, if it has a contract. The path is no `Type::function`.
    pub fn function(&mut self, path: &Path) -> Result<Option<Handle>> {
        if let Some(handle) = self.described_function(path) {
            return Ok(Some(handle));
        }
        let registry = self.env.registry;
        let declared =
            if let Meaning::Decl(decl) = self.meaning(path, Namespace::Value) { registry.at(decl) } else { None };
        let has_no_macro = declared.is_some_and(|id| registry.would_be_ambiguous(id.entry));
        let answer = self.answer(path, Namespace::Value)?.filter(|_| !has_no_macro);
        let is_of_the_module = matches!(answer, Some(Answer::Own(_))) && path.get_ident().is_some();
        let id = match (answer, self.meaning(path, Namespace::Value)) {
            (Some(Answer::Foreign(export)), _) => match &export.item {
                Exported::Function { key, member } => {
                    match &member.contract {
                        Some(it) if !it.generics.is_empty() => self.confirm.generic_function(path, key),
                        contract => self.confirm.function(path, key, contract.as_ref().map_or(0, |it| it.lifetimes)),
                    }
                    return Ok(Some(Handle::Foreign(member.clone())));
                }
                Exported::Broken => return fail(path, "this function has an error in its own crate"),
                Exported::Struct(_) | Exported::Trait => None,
            },
            (Some(Answer::Own(entry)), _) if registry[entry].owner.is_none() => Some(FunctionId { entry, position: 0 }),
            (_, Meaning::Decl(_)) => declared,
            // A function that a macro writes may call itself, though nothing leads to it from a module.
            (_, Meaning::Unbound { name, .. }) if self.scope.is_some() && path.get_ident().is_some() => {
                let own = FunctionId { entry: self.env.entry, position: 0 };
                (self.env.owner.is_none() && name_of(&registry[own].sig.ident) == name).then_some(own)
            }
            _ => None,
        };
        let Some(id) = id else { return Ok(None) };
        let entry = &registry[id.entry];
        // The function confirms its own path, and any path to it is compared with that one.
        // Where a macro has written the caller, only a path that the whole crate may take is sure to be open.
        let is_sure = registry[self.env.entry].location.is_certain || has_no_macro;
        let viewer = if is_sure { self.scope } else { Some(Tree::ROOT) };
        let own_path = entry.location.decl.zip(viewer).and_then(|(decl, viewer)| registry.tree.own_path(decl, viewer));
        let lifetimes = if registry[id].role == Role::Spec { 0 } else { early_lifetimes(&registry[id].sig) };
        let is_generic = registry[id].role != Role::Spec && registry[id].is_generic();
        match own_path.filter(|_| entry.location.is_certain) {
            // rustc refuses to import a name that an expansion defines beside a glob, so the nearest are not imported.
            _ if is_generic && !has_no_macro && self.is_beside(path, id) => self.confirm.carries(path, &entry.key),
            Some(real) if is_generic && is_word(&last_name(path)) && self.confirm_module(path, id, &real) => {}
            Some(real) if is_generic => self.confirm.same_item(path, real.at(path.span()).to_path().to_token_stream()),
            Some(real) => self.confirm.same_function(path, real.at(path.span()).to_path().to_token_stream()),
            None if has_no_macro => {
                return fail(
                    path,
                    "this function hides another that a glob imports, and its own module is private here; rename it",
                );
            }
            None if is_generic => self.confirm.generic_function(path, &entry.key),
            // rustc has been asked for the name in the module, where a block may hide it.
            None if is_of_the_module => {
                let module = Ident::new("self", path.span());
                let whole: Path = syn::parse_quote!(#module::#path);
                self.confirm.same_function(path, whole.to_token_stream());
                self.confirm.has_contract(&whole, lifetimes);
            }
            None => self.confirm.function(path, &entry.key, lifetimes),
        }
        Ok(Some(Handle::Own(id)))
    }

    /// Whether a bare name is that of a function which is written out in a scope around, so that nothing can hide it.
    fn is_beside(&self, path: &Path, id: FunctionId) -> bool {
        let (registry, name) = (self.env.registry, &self.env.registry[id].sig.ident);
        let are_certain = [id.entry, self.env.entry].iter().all(|&entry| registry[entry].location.is_certain);
        let is_open = |scope| registry.tree.is_in_plain_view(&name_of(name), registry[id.entry].location.scope, scope);
        path.is_ident(name) && (are_certain || id.entry == self.env.entry) && self.scope.is_some_and(is_open)
    }

    /// Confirms that a path leads through the module in which a function is written out, if it seems to.
    fn confirm_module(&mut self, path: &Path, id: FunctionId, real: &Name) -> bool {
        let (registry, mut real) = (self.env.registry, real.clone().at(path.span()));
        let (Some(module), Some(own)) = (prefix(path), real.segments.pop()) else { return false };
        let is_direct = self.meaning(&module, Namespace::Type) == Meaning::Module(registry[id.entry].location.scope);
        if !is_direct || last_name(path) != name_of(&own) || !registry[self.env.entry].location.is_certain {
            return false;
        }
        if !module.segments.iter().all(|step| ["self", "super", "crate"].iter().any(|word| step.ident == word)) {
            self.confirm.same_item(&module, real.to_path().to_token_stream());
        }
        true
    }

    /// The function with a contract that any path names, and the type in it if it is `Type::function`.
    pub fn callee(&mut self, path: &Path) -> Result<(Option<Handle>, Option<Ty>)> {
        let owner = self.owner_in(path)?;
        let handle = match &owner {
            Some(Ty::Struct(def)) => self.env.method(def, &last_name(path)),
            Some(_) => None,
            None => self.function(path)?,
        };
        Ok((handle, owner))
    }

    /// What a function means in a formula.
    pub fn definition(&self, name: impl ToTokens, handle: &Handle) -> Result<Option<Rc<Definition>>> {
        match handle {
            Handle::Foreign(member) => Ok(member.definition.clone()),
            Handle::Own(id)
                if let Some((own, definition)) = &self.recursion
                    && own == id =>
            {
                Ok(Some(definition.clone()))
            }
            Handle::Own(id) => self.env.others.definition(*id).unwrap_or_else(|| {
                let text = quoting::text(&name);
                self.circular.set(Some(*id));
                let remedy = "only a `#[spec]` may use itself, and then directly";
                fail(name, format!("`{text}` is not a definition, for it is defined in terms of itself; {remedy}"))
            }),
        }
    }

    /// The contract of a function that code may call.
    pub fn contract(&self, at: impl ToTokens, handle: &Handle) -> Result<Rc<Contract>> {
        let settled = self.settled_contract(at, handle);
        match (handle, settled) {
            (Handle::Own(id), Err(error)) => self.env.others.contract_in_cycle(*id).ok_or(error),
            (_, settled) => settled,
        }
    }

    /// The same for one that is reached in a way that no variant covers.
    pub fn settled_contract(&self, at: impl ToTokens, handle: &Handle) -> Result<Rc<Contract>> {
        let found = match handle {
            Handle::Foreign(member) => member.contract.clone(),
            Handle::Own(id) if self.env.registry[*id].role == Role::Spec => None,
            Handle::Own(id) => Some(self.env.others.contract(*id).unwrap_or_else(|| {
                let remedy = "no variant covers a call by way of a trait, so call the method directly";
                fail(&at, format!("these functions call each other in a cycle; {remedy}"))
            })?),
        };
        found.map_or_else(
            || fail(at, "a `#[spec]` function is for formulas only, and cannot be called or used as a lemma"),
            Ok,
        )
    }

    /// Code may call this method of a struct here. rustc passes over a private one without a word if a trait or `Deref`
    /// offers another. `spelt` is the struct's name in the call, if it has one.
    pub fn check_visible(&mut self, method: &Ident, of: &Struct, handle: &Handle, spelt: Option<Path>) -> Result<()> {
        let private = || fail(method, format!("`{}::{method}` is private here; make it `pub`", of.name));
        let id = match handle {
            Handle::Foreign(member) if member.contract.as_ref().is_some_and(|it| !it.is_exported) => return private(),
            Handle::Foreign(_) => return Ok(()),
            Handle::Own(id) => *id,
        };
        let (registry, viewer) = (self.env.registry, self.scope.ok_or(Error::Elsewhere)?);
        let (part, vis) = (&registry[id.entry], &registry[id].vis);
        // A trait's method of this name could be another at each call.
        if part.item.describes.is_some() && !registry[id].is_generic() {
            self.confirm.own_method(method, &Ty::Struct(of.clone().into()));
        }
        if matches!(vis, Visibility::Public(_)) || id.entry == self.env.entry {
            return Ok(());
        }
        let are_certain = part.location.is_certain && registry[self.env.entry].location.is_certain;
        if are_certain && !registry.tree.is_visible(vis, part.location.scope, viewer) {
            return private();
        }
        let found = || Some(registry.tree.path_to(part.owner?, viewer)?.at(method.span()).to_path());
        // rustc gives a generic method no type before it is called.
        if registry[id].is_generic() {
            return if are_certain { Ok(()) } else { private() };
        }
        let found = || found().map(|path| self.confirm.applied(&path, of));
        match spelt.filter(|_| !of.is_generic).or_else(|| self.confirm.path_of(of)).or_else(found) {
            Some(path) => self.confirm.visible(method, &path, of),
            None => {
                return fail(
                    method,
                    format!("`{}` cannot be named here; make it visible, or make this method `pub`", of.name),
                );
            }
        }
        Ok(())
    }

    /// A call of `method` on `receiver` reaches the method that takes `real` as `self`.
    pub fn check_method(&mut self, method: &Ident, receiver: &Ty, real: &Ty) -> Result<()> {
        if let Some(name) = self.rival(method, &steps_before(receiver, real)) {
            let remedy = "rename that method, or take the trait out of scope";
            return fail(method, format!("rustc calls `{name}::{method}` here, which has no contract; {remedy}"));
        }
        self.name_structs(method.span(), receiver);
        self.confirm.method(method, receiver, real);
        Ok(())
    }

    pub fn has_own_function(&self, of: &Struct, name: &str) -> bool {
        let tree = &self.env.registry.tree;
        tree.identified(&of.name, &of.id).is_some_and(|decl| tree.has_inherent(decl, name))
    }

    /// A call of a standard trait's function for `ty` reaches that trait.
    pub fn check_provider(&mut self, function: &Ident, ty: &Ty, provider: Provider) -> Result<()> {
        // The method of a bound needs no import, and any other bound that has it is ambiguous.
        match ty.referent() {
            Ty::Generic(own) if provider == Provider::Ord && !own.is_sized && function != "cmp" => {
                let fault =
                    format!("rustc cannot confirm which `{function}` this is, for `{}` may be unsized", own.name);
                return fail(function, format!("{fault}; compare with `<`, or use a function of `std::cmp`"));
            }
            // But that of another bound comes before one that is not the parameter's own.
            Ty::Generic(_) if matches!(provider, Provider::Ord | Provider::ToOwned) => {
                self.confirm.is_of_parameter(function, ty.referent(), provider)
            }
            Ty::Generic(_) => {}
            _ => self.confirm.in_scope(function, provider),
        }
        let Ty::Struct(def) = ty.referent() else { return Ok(()) };
        let tree = &self.env.registry.tree;
        let decl = tree.identified(&def.name, &def.id);
        if self.has_own_function(def, &name_of(function)) {
            let remedy = "mark it `#[verified]`, or give it a contract under `#[trusted]`";
            return fail(function, format!("`{}::{function}` has no contract; {remedy}", def.name));
        }
        let found = || Some(tree.path_to(decl?, self.scope?)?.at(function.span()).to_path());
        let Some(path) = found().map(|path| self.confirm.applied(&path, def)).or_else(|| self.confirm.path_of(def))
        else {
            return fail(function, format!("`{}` cannot be named here; make it visible", def.name));
        };
        self.confirm.ty(&path, ty.referent());
        self.confirm.unhidden(function, &path, provider);
        Ok(())
    }

    /// A trait in scope that plainly answers at one of these steps. rustc finds the others.
    fn rival(&self, method: &Ident, steps: &[Ty]) -> Option<String> {
        let (tree, scope) = (&self.env.registry.tree, self.scope?);
        let declared = |step: &Ty| match step.referent() {
            Ty::Struct(def) => {
                tree.identified(&def.name, &def.id).map_or_else(|| tree.namesakes(&def.name).to_vec(), |it| vec![it])
            }
            _ => Vec::new(),
        };
        let among = Vec::from_iter(steps.iter().flat_map(declared));
        for (member, owner) in tree.trait_members(&name_of(method), scope) {
            let Kind::Function(sig, _) = &tree[member].kind else { continue };
            let bare = Name::of(&tree[owner].name.clone().into());
            if tree[owner].doubtful || tree.resolve(scope, &bare, Namespace::Type) != Meaning::Decl(owner) {
                continue;
            }
            let this = |ty: Ty| match sig.receiver().map(|receiver| &receiver.kind) {
                Some(syn::ReceiverKind::Value) => Some(ty),
                Some(syn::ReceiverKind::Reference(_, _, None)) => Some(ty.shared()),
                Some(syn::ReceiverKind::Reference(..)) => Some(ty.mutable()),
                _ => None,
            };
            let answers = |(place, header): (_, &Header)| {
                let mut cx = Context { scope: Some(place), ..Context::new(self.env) };
                let mut ty = header.self_ty.clone();
                Unbounded(&header.unbounded).visit_type_mut(&mut ty);
                let ty = if matches!(ty, syn::Type::Infer(_)) { Ok(cx.infer.any()) } else { cx.written(&ty) };
                let Some(ty) = ty.ok().and_then(this) else { return false };
                steps.iter().any(|step| cx.infer.may_unify(&ty, step))
            };
            if tree.implementations(owner, &among).into_iter().any(answers) {
                return Some(name_of(&tree[owner].name));
            }
        }
        None
    }
}

/// Puts `_` for each type parameter that any type may stand for.
struct Unbounded<'a>(&'a [Ident]);

impl VisitMut for Unbounded<'_> {
    fn visit_type_mut(&mut self, ty: &mut syn::Type) {
        match ty {
            syn::Type::Path(named) if self.0.iter().any(|name| named.path.is_ident(name)) => *ty = syn::parse_quote!(_),
            _ => syn::visit_mut::visit_type_mut(self, ty),
        }
    }
}
