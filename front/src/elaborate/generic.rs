//! Generic items: their parameters, reading them again for other types, and where their confirmations stand.

use std::rc::Rc;
use std::sync::Arc;

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Path, PathArguments};
use tarski_core::ir::is_about_nodes;

use super::Elaborator;
use crate::error::{Error, Result, fail};
use crate::formula;
use crate::lower::{self, Inlining, Signature};
use crate::model::confirm::{bare, timeless};
use crate::model::{
    Context, Contract, Definition, Elaborate, Environment, Generics, Handle, OpenSpec, Struct, Substitution, Ty,
};
use crate::registry::{EntryId, FunctionId};
use crate::syntax::{Item, name_of, regrouped};

impl Elaborator<'_> {
    pub(super) fn read_generics(&self, entry: EntryId, position: Option<usize>) -> Result<Rc<Generics>> {
        let item = &self.registry[entry].item;
        let own = position.map(|at| &item.routines[at]);
        let own = own.filter(|it| it.is_generic() || it.sig.generics.where_clause.is_some() && !item.is_plain());
        match (own, position) {
            (None, _) if item.is_plain() => return Ok(Rc::default()),
            (None, Some(_)) => return self.generics(entry, None).unwrap_or(Err(Error::Elsewhere)),
            _ => {}
        }
        let env = self.without_owner(entry);
        let mut cx = Context::new(&env);
        let generics = cx.generics_of(item, own.map(|it| &it.sig.generics))?;
        self.confirm_in(entry, own.and(position), cx.confirm.tokens());
        Ok(Rc::new(generics))
    }

    /// What an item may consult, or one of its functions. If its type has an error, `Self` is broken.
    pub fn environment_at(&self, entry: EntryId, position: Option<usize>) -> Environment<'_> {
        let generics = self.generics(entry, position).and_then(Result::ok);
        self.environment_with(entry, generics)
    }

    fn environment_with(&self, entry: EntryId, generics: Option<Rc<Generics>>) -> Environment<'_> {
        let (own, family) =
            (&self.registry[entry], self.registry[entry].owner.and_then(|it| self.registry.family_of(it)));
        let ty = match own.item.is_plain() {
            true => family.map(|family| self.structure(family).and_then(Result::ok).map_or(Ty::Broken, Ty::Struct)),
            false => Some(generics.as_ref().and_then(|it| it.owner.clone()).unwrap_or(Ty::Broken)),
        };
        let path = own.item.owner.clone().or(own.item.defines.clone()).or(own.item.describes.clone());
        let path = path.or(own.item.implements.as_ref().map(|(path, _)| path.clone()));
        Environment { owner: path.zip(ty), generics: generics.unwrap_or_default(), ..self.without_owner(entry) }
    }

    /// The same with some types in the place of the parameters.
    pub(super) fn environment_for(
        &self,
        entry: EntryId,
        position: Option<usize>,
        given: &Substitution,
    ) -> Result<Environment<'_>> {
        let generics = self.generics(entry, position).ok_or(Error::Elsewhere)??;
        Ok(Environment { is_applied: true, ..self.environment_with(entry, Some(Rc::new(generics.substituted(given)))) })
    }

    pub(super) fn read_contract(&self, id: FunctionId, given: &Substitution) -> Result<Rc<Contract>> {
        let (env, routine) = (self.environment_for(id.entry, Some(id.position), given)?, &self.registry[id]);
        // A private method would take such an argument as it is, and hand it to code that relies on the invariant.
        let is_own = |def: &Arc<Struct>| {
            def.key.is_some()
                && def.key.as_deref() == env.owner_key()
                && self.registry.family_by_key(env.owner_key().unwrap_or_default()).is_some_and(|it| it.has_invariant)
        };
        if !routine.is_public() && given.iter().flat_map(|(_, ty)| ty.structs()).any(is_own) {
            return fail(
                &routine.sig.ident,
                "a generic argument of a private method cannot hold its own struct; make the method `pub`",
            );
        }
        let mut signature = Signature::new(&env, id, self.key_of(id));
        std::mem::take(&mut signature.faults).finish()?;
        let is_final = routine.is_lowered() && self.registry[id.entry].item.defines.is_none();
        let inlining = match self.knowledge.inlining {
            _ if routine.notes.inline || signature.contract.result.has_borrow() && is_final => Inlining::AsWritten,
            Inlining::All if is_final => Inlining::All,
            _ => return Ok(Rc::new(signature.contract)),
        };
        // A bound may have given a literal its type, and an `impl` for these types would allow another.
        self.contract(id);
        signature.suffixes = self.knowledge.outcome(id, |it| it.lowered.suffixes.clone()).ok_or(Error::Elsewhere)?;
        lower::lower(&env, id, &mut signature, inlining)?;
        Ok(Rc::new(signature.contract))
    }

    pub(super) fn read_definition(&self, id: FunctionId, given: &Substitution) -> Result<Option<Rc<Definition>>> {
        let (env, routine) = (self.environment_for(id.entry, Some(id.position), given)?, &self.registry[id]);
        let mut cx = Context::new(&env);
        let definition = match &routine.notes.variant {
            _ if routine.notes.inline => lower::as_definition(&*self.contract_for(id, given)?),
            Some(variant) if routine.is_spec() => Some(formula::define_recursively(&mut cx, id, Some(variant))?.0),
            _ => self.plain_definition(&mut cx, id)?,
        };
        Ok(definition.map(Rc::new))
    }

    /// A `#[spec]` without a body. Another crate may have one of the same name.
    pub(super) fn left_open(&self, cx: &mut Context, id: FunctionId) -> Result<Definition> {
        let (entry, sig) = (&self.registry[id.entry], &self.registry[id].sig);
        let key = format!("{}::{}::{}", self.registry.crate_name(), entry.module, sig.ident);
        let arguments = Vec::from_iter(cx.env.generics.variables.iter().map(|it| it.ty.clone()));
        let definition = formula::leave_open(cx, sig, &OpenSpec::name_for(&key, &arguments))?;
        if let Some(of) = entry.item.defines.as_ref().and_then(|path| cx.trait_named(entry.location.scope, path)) {
            let (parameters, result) = (definition.parameters.clone(), definition.result.clone());
            self.note_open_spec(OpenSpec { key, of, method: name_of(&sig.ident), arguments, parameters, result });
        }
        Ok(definition)
    }

    /// A `#[spec]` of a trait means in each `impl` a value of the same kind.
    pub(super) fn check_definitions(&self, entry: EntryId) -> Result<()> {
        let env = self.environment(entry);
        let (Some(bound), cx) = (&env.generics.implemented, Context::new(&env)) else { return Ok(()) };
        for id in self.registry.functions_of(entry).filter(|&id| self.registry[id].is_spec()) {
            let name = &self.registry[id].sig.ident;
            let Some(declared) = cx.declared_in(&bound.of, &name_of(name)).filter(|it| cx.marks(it).is_open_spec())
            else {
                return fail(name, "the trait does not leave a `#[spec]` of this name open; move it to another `impl`");
            };
            let is_pointer = |ty: &Ty| ty.referent() != ty && ty.referent().parameter().is_none();
            let is_loosened = |ty: &Ty| matches!(ty, Ty::Option(_) | Ty::Tuple(_)) && ty.contains(&is_pointer);
            if is_pointer(&bound.subject) || is_loosened(&bound.subject) {
                return fail(
                    name,
                    "a formula sees through references and boxes, and would never come to this `#[spec]`",
                );
            }
            let [Some(own), Some(declared)] = [Handle::Own(id), declared].map(|it| cx.definition(name, &it).ok()?)
            else {
                continue;
            };
            if own.leaves.iter().any(|&leaf| formula::close(name, leaf).is_ok_and(is_about_nodes)) {
                return fail(name, "a `#[spec]` of a trait cannot speak of the universe of nodes; use indices");
            }
            let variables = &declared.generics.variables;
            let given = cx.arguments_from(bound, variables).into_iter().map(|ty| ty.unwrap_or(Ty::Broken));
            let wanted = formula::loosened(&declared.result.substituted(&crate::model::substitution(variables, given)));
            if own.result != wanted || own.parameters.len() != declared.parameters.len() {
                return fail(name, "this `#[spec]` must have the signature that it has in the trait");
            }
        }
        Ok(())
    }

    /// Has rustc confirm some statements where the generic parameters of an item, or of its function, are in scope.
    pub(super) fn confirm_in(&self, entry: EntryId, position: Option<usize>, statements: impl ToTokens) {
        self.confirm(entry, self.enclosed(entry, position, statements));
    }

    pub(super) fn enclosed(&self, entry: EntryId, position: Option<usize>, statements: impl ToTokens) -> TokenStream {
        let item = &self.registry[entry].item;
        let own = position.map(|at| &item.routines[at]).filter(|it| it.is_generic() || !item.is_plain());
        let statements = statements.into_token_stream();
        if item.is_plain() && own.is_none() || statements.is_empty() {
            return statements;
        }
        let lists = Vec::from_iter([&item.generics].into_iter().chain(own.map(|it| &it.sig.generics)));
        let (parameters, mut predicates) = header(&lists);
        let of_trait = item.defines.as_ref().map(|path| {
            predicates.extend(quote!(Self: #path + 'static,));
            quote!(Self: ?::core::marker::Sized,)
        });
        let whole = quote!({ fn __tarski_generic<#parameters #of_trait>() where #predicates { #statements } });
        if item.is_plain() || item.defines.is_some() { whole } else { with_own_type(whole, item) }
    }
}

/// The parameters and the predicates of some generics, where each of them outlives everything.
pub fn header(lists: &[&syn::Generics]) -> (TokenStream, TokenStream) {
    let (mut lifetimes, mut others, mut predicates) = (quote!(), quote!(), quote!());
    for list in lists {
        for parameter in &list.params {
            match parameter {
                GenericParam::Lifetime(syn::LifetimeParam { lifetime, .. }) => {
                    lifetimes.extend(quote!(#lifetime: 'static,))
                }
                GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => {
                    others.extend(quote!(#ident: #bounds,));
                    predicates.extend(quote!(#ident: 'static,));
                }
                GenericParam::Const(syn::ConstParam { ident, ty, .. }) => others.extend(quote!(const #ident: #ty,)),
            }
        }
        let written = list.where_clause.iter().flat_map(|clause| &clause.predicates);
        predicates.extend(quote!(#(#written,)*));
    }
    (quote!(#lifetimes #others), predicates)
}

/// The path of a generic struct, with its own parameters as arguments.
pub fn general(path: &Path, generics: &syn::Generics) -> TokenStream {
    let (path, (_, arguments, _)) = (bare(path), generics.split_for_impl());
    quote!(#path #arguments)
}

/// Spells out `Self` and its associated types, for the confirmations stand outside the `impl`.
fn with_own_type(tokens: TokenStream, item: &Item) -> TokenStream {
    let (mut own, tokens, mut out) = (item.self_type(), Vec::from_iter(tokens), TokenStream::new());
    if let Some(syn::Type::Path(named)) = &mut own
        && let Some(PathArguments::AngleBracketed(list)) =
            named.path.segments.last_mut().map(|last| &mut last.arguments)
    {
        list.colon2_token = Some(Default::default());
    }
    let (is_path, own) = (matches!(own, Some(syn::Type::Path(_))), timeless(own));
    let mut at = 0;
    while let Some(token) = tokens.get(at) {
        let is_colon = |at: usize| matches!(tokens.get(at), Some(TokenTree::Punct(sign)) if sign.as_char() == ':');
        let goes_on = is_colon(at + 1) && is_colon(at + 2);
        let member =
            |it: &&(syn::Ident, _)| matches!(tokens.get(at + 3), Some(TokenTree::Ident(name)) if *name == it.0);
        match (token, item.types.iter().find(member).filter(|_| goes_on)) {
            (TokenTree::Ident(name), Some((_, ty))) if name == "Self" => {
                let others = Item { implements: item.implements.clone(), ..Item::default() };
                let ty = with_own_type(timeless(ty), &others);
                out.extend(if is_colon(at + 4) && is_colon(at + 5) { quote!(<#ty>) } else { ty });
                at += 3;
            }
            (TokenTree::Ident(name), _) if name == "Self" && goes_on && !is_path => out.extend(quote!(<#own>)),
            (TokenTree::Ident(name), _) if name == "Self" => out.extend(own.clone()),
            (TokenTree::Group(group), _) => out.extend([regrouped(group, with_own_type(group.stream(), item))]),
            (other, _) => other.to_tokens(&mut out),
        }
        at += 1;
    }
    out
}
