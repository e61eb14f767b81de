//! The first step: the item as ordinary Rust, and the hidden module beside it.

use std::rc::Rc;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{ImplItem, Visibility};
use tarski_tokens::outline::Outline;
use tarski_tokens::seal::Numbering;

use super::rewrite::{self, Body};
use super::{Expansion, Pending, annotations, conditions, lookup, message};
use crate::error::{Error, Result, fail};
use crate::model::confirm::bare;
use crate::names::{DeclId, Location};
use crate::registry::{Entry, Registry};
use crate::syntax::attrs::{Annotation, Written};
use crate::syntax::fragments::spell_out;
use crate::syntax::origin::{self, Spans};
use crate::syntax::paths::{self, Name};
use crate::syntax::plain::flatten;
use crate::syntax::{EntryId, Item, Role, erase, limits, name_of, owner};

impl Expansion {
    pub(super) fn start(
        &mut self,
        role: Role,
        options: TokenStream,
        tokens: TokenStream,
        spans: Rc<Spans>,
    ) -> TokenStream {
        let refuse = |error: Error| [message(error), erase::from_tokens(tokens.clone())].into_iter().collect();
        let parsed = limits::check(quote!((#options) #tokens)).and_then(|()| syn::parse2(spell_out(tokens.clone())));
        let (mut item, options) = match parsed {
            Ok(item) => (item, spell_out(options)),
            Err(error) => return refuse(error.into()),
        };
        if let (syn::Item::Mod(module), Role::Verified) = (&mut item, role) {
            let refusal = super::module::mark_all(module, &options).err().map(message);
            return quote!(#refusal #item);
        }
        match self.read_crate() {
            Ok(open) if open.is_empty() => {}
            Ok(open) => return conditions::ask(&open, role, options, spell_out(tokens)),
            Err(error) => return refuse(error),
        }
        let outline = Outline::new(flatten([quote!((#options)), spell_out(tokens)].into_iter().collect(), &spans));
        match self.enter(role, options, &mut item, spans, outline) {
            Ok(Some(entry)) => self.emit(entry, item),
            Ok(None) => item.into_token_stream(),
            Err(error) if role == Role::Trusted && is_description(&item) => message(error),
            Err(error) => [message(error), rewrite::plain(role, item)].into_iter().collect(),
        }
    }

    /// `None` for an item that needs no attribute.
    fn enter(
        &mut self,
        role: Role,
        options: TokenStream,
        item: &mut syn::Item,
        spans: Rc<Spans>,
        outline: Outline,
    ) -> Result<Option<EntryId>> {
        let registry = self.registry.as_mut().ok_or(Error::Elsewhere)?;
        if let syn::Item::Impl(block) = item {
            self.configuration.apply_to_members(block);
        }
        let mut locations: Vec<Location> = match &*item {
            syn::Item::Fn(function) => vec![registry.locate(&function.sig.ident)],
            syn::Item::Impl(block) if role == Role::Verified => locate_members(registry, block),

            syn::Item::Impl(block) if role == Role::Trusted => {
                vec![registry.locate(&Ident::new("_", block.impl_token.span)); block.items.len().max(1)]
            }
            syn::Item::Trait(source) if role == Role::Verified => {
                let locations =
                    Vec::from_iter(rewrite::declared(&mut source.clone()).map(|it| registry.locate(&it.sig.ident)));
                if locations.is_empty() {
                    return Ok(None);
                } else if locations.iter().any(|it| !it.is_certain) {
                    return fail(&source.ident, "a trait that a macro writes cannot be verified; write it out");
                }
                locations
            }
            // A reader may like to see one all the same.
            syn::Item::Struct(_) | syn::Item::Enum(_) | syn::Item::Const(_) | syn::Item::Type(_)
                if role == Role::Verified && options.is_empty() =>
            {
                return Ok(None);
            }
            other => {
                let first = other.to_token_stream().into_iter().next();
                return fail(first, format!("`#[{}]` belongs on a function", role.keyword()));
            }
        };
        let confirmations = annotations::restore_names(item, registry, locations[0]);
        let (parsed, name, vis) = match &*item {
            syn::Item::Fn(function) => {
                let (owner, generics) = method_owner(registry, locations[0], &function.sig)?.unzip();
                (
                    Item { owner, generics: generics.unwrap_or_default(), ..Item::function(role, options, function) },
                    function.sig.ident.clone(),
                    Some(&function.vis),
                )
            }
            syn::Item::Impl(block) => {
                let parsed = if role == Role::Trusted {
                    Item::description(options, block)
                } else {
                    Item::block(options, block)
                }?;
                let path = parsed
                    .owner
                    .as_ref()
                    .or(parsed.describes.as_ref())
                    .or(parsed.implements.as_ref().map(|(path, _)| path));
                let name = path.and_then(|path| path.segments.last()).ok_or(Error::Elsewhere)?.ident.clone();
                (parsed, name, None)
            }
            syn::Item::Trait(source) => (Item::interface(options, source), source.ident.clone(), None),
            _ => return Ok(None),
        };
        // A macro may write any member, so the block is where the least certain of them is.
        locations[0].is_certain = locations.iter().all(|location| location.is_certain);

        // The name is changed only by another item of the same name.
        let module = match *self.namesakes.entry(name_of(&name)).and_modify(|count| *count += 1).or_insert(1) {
            1 => format_ident!("__tarski_{}", name_of(&name)),
            count => format_ident!("__tarski{count}_{}", name_of(&name)),
        };
        let variable = |name| std::env::var(name).unwrap_or_default();
        let [package, version, target] = ["CARGO_PKG_NAME", "CARGO_PKG_VERSION", "CARGO_CRATE_NAME"].map(variable);
        // A library and a binary of one package may share the crate's name, but they do not share the file.
        let key = format!("{package}/{version}/{target}/{}/{module}", origin::of(name.span()).file.name);
        let is_inside = vis.is_some() && parsed.owner.is_some();
        let entry = registry.register(parsed, module, key, &locations)?;
        let vis = registry[entry].owner.map(|owner| &registry.tree[owner].vis).or(vis);
        let vis = if let syn::Item::Trait(source) = &*item { Some(&source.vis) } else { vis };
        let is_exported = matches!(vis, Some(Visibility::Public(_)));
        let Entry { item, location, .. } = &registry[entry];
        let (is_generic, decl) = (is_generic(item), location.decl.filter(|_| item.is_free() && location.is_certain));
        let known_path = decl.filter(|_| is_exported || is_generic).and_then(|decl| {
            let exports = self.exports.get_or_insert_with(|| registry.tree.exports());
            exports.public.get(&decl).or(exports.internal.get(&decl).filter(|_| is_generic)).cloned()
        });
        let (key, plans) = (Numbering::new(&outline).key(role.annotation()), Default::default());
        self.pending.push(Pending { spans, outline, key, confirmations, known_path, is_exported, is_inside, plans });
        self.events += 1;
        Ok(Some(entry))
    }

    fn emit(&mut self, id: EntryId, mut item: syn::Item) -> TokenStream {
        let Some(registry) = self.registry.as_mut() else { return TokenStream::new() };
        let questions = registry.raise(id, registry.texts(id));
        let (entry, pending) = (&registry[id], &self.pending[id.0]);
        let (module, number) = (&entry.module, id.0);
        let asker = pending.name(module);
        self.asked.extend(questions.iter().map(|(number, _, path)| (*number, format!("{asker} {}", path.text()))));

        let named = match (&item, entry.owner) {
            (syn::Item::Fn(function), None) => Some((function.sig.ident.clone(), function.vis.clone())),
            (syn::Item::Impl(_), Some(owner)) if may_publish(registry, id, owner) && self.published.insert(owner) => {
                entry
                    .item
                    .owner
                    .as_ref()
                    .and_then(|it| it.segments.last())
                    .map(|name| (name.ident.clone(), registry.tree[owner].vis.clone()))
            }
            _ => None,
        };
        let named = named.filter(|_| !registry.would_be_ambiguous(id));
        let carrier = named.as_ref().map(|(name, _)| lookup::carrier(registry, id, name, pending));
        let publish = named.as_ref().map(|(name, vis)| lookup::publish(module, name, vis));
        let (questions, wait) = (lookup::ask(registry, &questions), super::wait::first(id));
        // The input of the last step starts with the number, which stands for the first token of this input.
        let places = pending.spans.0.iter().skip(1).map(|&span| quote_spanned!(span=> _));
        let lints = &self.lints;
        let hidden = lints.quiet(quote! {
            #[doc(hidden)]
            #[allow(unused, non_snake_case, unreachable_pub, non_local_definitions, hidden_glob_reexports, clippy::all)]
            #[allow(clippy::pedantic, clippy::nursery, clippy::restriction)]
            mod #module { #carrier #questions #wait self::ready! { #number #(#places)* } }
            #publish
            const _: () = { #module::confirm! {} };
        });

        let mut routines =
            entry.item.routines.iter().enumerate().map(|(position, routine)| Body { module, position, routine, lints });
        match &mut item {
            _ if entry.item.describes.is_some() => return hidden,
            syn::Item::Fn(function) => {
                routines.for_each(|body| body.rewrite(&mut function.attrs, &mut function.sig, &mut function.block));
                if let Some(owner) = &entry.item.owner {
                    return rewrite::as_method(function.clone(), module, owner, hidden, lints);
                }
                let is_told_apart =
                    pending.known_path.is_some() || is_generic(&entry.item) || paths::is_taken(&function.sig.ident);
                if named.is_some() && function.sig.ident != "main" && !is_told_apart {
                    rewrite::add_marking_lifetimes(&mut function.sig);
                }
            }
            syn::Item::Impl(block) => {
                for (method, body) in rewrite::methods(block).zip(&mut routines) {
                    body.rewrite(&mut method.attrs, &mut method.sig, &mut method.block);
                }
                block.attrs.retain(|attr| Annotation::of(attr).is_none());
                rewrite::remove_definitions(&mut item, &entry.item);
            }
            syn::Item::Trait(source) => {
                for (method, body) in rewrite::declared(source).zip(routines) {
                    match &mut method.default {
                        Some(block) => body.rewrite(&mut method.attrs, &mut method.sig, block),
                        None => method.attrs.retain(|attr| Annotation::of(attr).is_none()),
                    }
                }
                rewrite::remove_definitions(&mut item, &entry.item);
            }
            _ => {}
        }
        let item = rewrite::quieted(item, lints);
        quote!(#item #hidden)
    }
}

/// rustc gives such a function no type before it is called, so only an import can confirm it.
pub(super) fn is_generic(function: &Item) -> bool {
    function.routines.iter().any(|routine| !routine.is_spec() && routine.is_generic())
}

/// Whether it is an `impl` without bodies, which rustc could not compile.
fn is_description(item: &syn::Item) -> bool {
    matches!(item, syn::Item::Impl(block) if block.items.iter().any(|it| matches!(it, ImplItem::Verbatim(_))))
}

/// In the order of [`Item::routines`]. An empty block is found by the name of its type.
fn locate_members(registry: &mut Registry, block: &syn::ItemImpl) -> Vec<Location> {
    let functions =
        block.items.iter().filter_map(|it| if let ImplItem::Fn(it) = it { Some(&it.sig.ident) } else { None });
    let constants =
        block.items.iter().filter_map(|it| if let ImplItem::Const(it) = it { Some(&it.ident) } else { None });
    let mut locations: Vec<Location> = functions.chain(constants).map(|name| registry.locate(name)).collect();
    if locations.is_empty() {
        locations.push(registry.locate(&Ident::new("_", block.impl_token.span)));
    }
    locations
}

/// The type and the generics of the plain `impl` that a function stands in, if it does.
fn method_owner(
    registry: &Registry,
    location: Location,
    sig: &syn::Signature,
) -> Result<Option<(syn::Path, syn::Generics)>> {
    let (tree, name) = (&registry.tree, &sig.ident);
    let member = location.decl.filter(|&decl| tree[decl].owner.is_some());
    match member.map(|decl| tree.header(decl)) {
        Some(Some(header)) if header.of_trait.is_some() => {
            fail(name, "this is the `impl` of a trait; put `#[verified]` on the `impl` block")
        }
        Some(Some(header)) => match owner(&header.self_ty) {
            // Its bounds are read from the file, so no macro may stand between.
            Ok(path)
                if !path.to_token_stream().to_string().contains("__tarski")
                    && (location.is_certain || header.generics.params.is_empty()) =>
            {
                let mut placed = Name::of(&path).at(name.span()).to_path();
                placed
                    .segments
                    .iter_mut()
                    .zip(path.segments)
                    .for_each(|(own, written)| own.arguments = written.arguments);
                Ok(Some((placed, header.generics.clone())))
            }
            Ok(_) => fail(name, "a macro gives this `impl` its type; put `#[verified]` on the `impl` block"),
            Err(Error::At(cause)) => fail(name, cause),
            Err(other) => Err(other),
        },
        Some(None) => fail(name, "this is a method of a trait; put `#[verified]` on the trait"),
        None if sig.receiver().is_some() => fail(
            name,
            "cannot find the `impl` of this method, for a macro writes it; put `#[verified]` on the `impl` block",
        ),
        None => Ok(None),
    }
}

/// Whether an `impl` block may give the name of its struct a macro. One beside the struct is the best to do it.
fn may_publish(registry: &Registry, id: EntryId, owner: DeclId) -> bool {
    let (tree, entry) = (&registry.tree, &registry[id]);
    let is_own_name = entry.item.owner.as_ref().is_some_and(|path| bare(path).is_ident(&tree[owner].name));
    is_own_name && (entry.location.scope == tree[owner].scope || !tree.has_verified_block_beside(owner))
}
