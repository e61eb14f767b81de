//! Entering the items of a crate's sources, as the macro would enter them.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident};
use syn::visit::{self, Visit};
use syn::{Attribute, Expr, Ident, ImplItem, TraitItem};

use super::{Blocker, Place, Surveyed};
use crate::error::{Result, guarded};
use crate::names::{Configuration, Location, ScopeId};
use crate::registry::Registry;
use crate::syntax::attrs::{Annotation, Written};
use crate::syntax::{EntryId, FunctionId, Item, Role, last_name, limits, name_of, quoting};

/// Each function with a body, and what it is in the registry unless its item cannot be entered.
pub fn enter(registry: &mut Registry, configuration: &Configuration) -> Vec<(Surveyed, Option<FunctionId>)> {
    let mut listed = Vec::new();
    for (scope, mut item) in registry.tree.items.replace(Vec::new()).unwrap_or_default() {
        if let syn::Item::Impl(block) = &mut item {
            configuration.apply_to_members(block);
        }
        let entry = guarded(|| register(registry, scope, &item)).flatten();
        for (position, (name, attrs, body)) in functions(&item).into_iter().enumerate() {
            let Some(body) = body.filter(|_| Role::Verified.refined(attrs) != Role::Spec) else { continue };
            let (place, mut loops) = (Place::of(name.span()), Loops(0));
            loops.visit_block(body);
            let blockers = entry.as_ref().err().map(|error| Blocker::all(error, &place)).unwrap_or_default();
            let function = Surveyed { name: title(&item, name), place, loops: loops.0, blockers, function: None };
            listed.push((function, entry.as_ref().ok().map(|&entry| FunctionId { entry, position })));
        }
    }
    listed
}

/// In the order of [`Item::routines`].
fn functions(item: &syn::Item) -> Vec<(&Ident, &[Attribute], Option<&syn::Block>)> {
    match item {
        syn::Item::Fn(it) => vec![(&it.sig.ident, &it.attrs, Some(&it.block))],
        syn::Item::Impl(block) => Vec::from_iter(block.items.iter().filter_map(|member| match member {
            ImplItem::Fn(it) => Some((&it.sig.ident, &it.attrs[..], Some(&it.block))),
            _ => None,
        })),
        syn::Item::Trait(source) => Vec::from_iter(source.items.iter().filter_map(|member| match member {
            TraitItem::Fn(it) => Some((&it.sig.ident, &it.attrs[..], it.default.as_ref())),
            _ => None,
        })),
        _ => Vec::new(),
    }
}

fn title(item: &syn::Item, name: &Ident) -> String {
    let owner = match item {
        syn::Item::Impl(block) if let syn::Type::Path(ty) = &*block.self_ty => last_name(&ty.path),
        syn::Item::Impl(block) => quoting::text(&block.self_ty),
        syn::Item::Trait(source) => name_of(&source.ident),
        _ => return name_of(name),
    };
    format!("{owner}::{}", name_of(name))
}

/// Takes the attribute that would start the macro.
fn take_role(attrs: &mut Vec<Attribute>) -> (Role, TokenStream) {
    let role = |attr: &Attribute| {
        Role::ALL.into_iter().find(|role| Annotation::of(attr).is_some_and(|it| it.name() == role.keyword()))
    };
    let Some((at, role)) = attrs.iter().enumerate().find_map(|(at, attr)| Some((at, role(attr)?))) else {
        return (Role::Verified, TokenStream::new());
    };
    (role, attrs.remove(at).meta.require_list().map(|list| list.tokens.clone()).unwrap_or_default())
}

fn register(registry: &mut Registry, scope: ScopeId, item: &syn::Item) -> Result<EntryId> {
    limits::check(item.to_token_stream())?;
    let parsed = match &mut item.clone() {
        syn::Item::Fn(it) => {
            let (role, options) = take_role(&mut it.attrs);
            Item::function(role, options, it)
        }
        syn::Item::Impl(it) => match take_role(&mut it.attrs) {
            (Role::Trusted, options) => Item::description(options, it)?,
            (_, options) => Item::block(options, it)?,
        },
        syn::Item::Trait(it) => Item::interface(take_role(&mut it.attrs).1, it),
        _ => Item::default(),
    };
    parsed.faults.clone().finish()?;
    let mut locations =
        Vec::from_iter(parsed.routines.iter().map(|it| Location { scope, ..registry.locate(&it.sig.ident) }));
    locations.extend(locations.is_empty().then_some(Location { decl: None, scope, is_certain: true }));
    let module = format_ident!("item_{}", registry.entries.len());
    let entry = registry.register(parsed, module.clone(), module.to_string(), &locations)?;
    registry.raise(entry, registry.texts(entry));
    Ok(entry)
}

/// Counts the loops of a body, apart from those of the items in it.
struct Loops(usize);

impl Visit<'_> for Loops {
    fn visit_expr(&mut self, expr: &Expr) {
        self.0 += usize::from(matches!(expr, Expr::ForLoop(_) | Expr::While(_) | Expr::Loop(_)));
        visit::visit_expr(self, expr);
    }

    fn visit_item(&mut self, _: &syn::Item) {}
}
