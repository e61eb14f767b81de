//! An annotated function as rustc is to compile it.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::visit_mut::VisitMut;
use syn::{Attribute, Block, FnArg, ImplItem, Pat, Signature, TraitItem, parse_quote};

use crate::syntax::erase::Erase;
use crate::syntax::{Item, Role, Routine, has_definitions, literals};

/// The item without its annotations, and no more.
pub fn plain(role: Role, mut item: syn::Item) -> TokenStream {
    match &mut item {
        syn::Item::Fn(it) => erase(role.refined(&it.attrs), &quote!(), &mut it.attrs, &mut it.sig, &mut it.block),
        syn::Item::Impl(block) => {
            Erase::default().visit_attributes_mut(&mut block.attrs);
            let is_of_trait = block.trait_.is_some();
            block.items.retain(|member| !(is_of_trait && matches!(member, ImplItem::Fn(it) if is_spec(&it.attrs))));
            methods(block).for_each(|it| {
                erase(Role::Verified.refined(&it.attrs), &quote!(), &mut it.attrs, &mut it.sig, &mut it.block)
            });
        }
        syn::Item::Trait(source) => {
            source.items.retain(|member| !matches!(member, TraitItem::Fn(it) if is_spec(&it.attrs)));
            for it in declared(source) {
                match &mut it.default {
                    Some(block) => {
                        erase(Role::Verified.refined(&it.attrs), &quote!(), &mut it.attrs, &mut it.sig, block)
                    }
                    None => Erase::default().visit_attributes_mut(&mut it.attrs),
                }
            }
        }
        _ => {}
    }
    item.into_token_stream()
}

fn is_spec(attrs: &[Attribute]) -> bool {
    Role::Verified.refined(attrs) == Role::Spec
}

/// To rustc, a trait has no `#[spec]` functions, so an `impl` without `#[verified]` needs none.
pub fn remove_definitions(item: &mut syn::Item, parsed: &Item) {
    let is_spec = |name: &Ident| parsed.routines.iter().any(|it| it.is_spec() && it.sig.ident == *name);
    match item {
        syn::Item::Impl(block) if block.trait_.is_some() => {
            block.items.retain(|member| !matches!(member, ImplItem::Fn(it) if is_spec(&it.sig.ident)))
        }
        syn::Item::Trait(source) => {
            source.items.retain(|member| !matches!(member, TraitItem::Fn(it) if is_spec(&it.sig.ident)))
        }
        _ => {}
    }
}

pub fn declared(source: &mut syn::ItemTrait) -> impl Iterator<Item = &mut syn::TraitItemFn> {
    source.items.iter_mut().filter_map(|member| if let TraitItem::Fn(method) = member { Some(method) } else { None })
}

pub fn methods(block: &mut syn::ItemImpl) -> impl Iterator<Item = &mut syn::ImplItemFn> {
    block.items.iter_mut().filter_map(|member| if let ImplItem::Fn(method) = member { Some(method) } else { None })
}

/// `options` are those of the `#[verified]` that each function inside it gets.
fn erase(role: Role, options: &TokenStream, attrs: &mut Vec<Attribute>, sig: &mut Signature, block: &mut Block) {
    if role == Role::Verified {
        Erase::function(attrs, sig, block);
        for stmt in &mut block.stmts {
            if let syn::Stmt::Item(syn::Item::Fn(inner)) = stmt {
                super::module::mark(&mut inner.attrs, options);
            }
        }
    } else {
        // The body of a trusted function keeps its annotations, so that rustc refuses them.
        Erase::default().visit_attributes_mut(attrs);
    }
    if role == Role::Spec {
        let source = format!("```text\n{}\n```", sig.to_token_stream());
        attrs.push(parse_quote!(#[doc = ""]));
        attrs.push(parse_quote!(#[doc = #source]));
        attrs.push(parse_quote!(#[allow(dead_code)]));
        (sig.inputs, sig.output) = (parse_quote!(_: ::tarski::OnlyInFormulas), syn::ReturnType::Default);
        sig.generics = Default::default();
        block.stmts.clear();
    } else if block.stmts.is_empty() {
        attrs.push(parse_quote!(#[allow(dead_code, clippy::ptr_arg, clippy::too_many_arguments)]));
    }
}

/// A function whose body goes through the last step.
pub struct Body<'a> {
    pub module: &'a Ident,
    pub position: usize,
    pub routine: &'a Routine,
}

impl Body<'_> {
    pub fn rewrite(&self, attrs: &mut Vec<Attribute>, sig: &mut Signature, block: &mut Block) {
        block.clone_from(&self.routine.block);
        erase(self.routine.role, &self.routine.level.to_token_stream(), attrs, sig, block);
        if self.routine.role == Role::Spec {
            return;
        }
        for (at, input) in sig.inputs.iter_mut().enumerate().filter(|_| self.routine.role == Role::Trusted) {
            if let FnArg::Typed(typed) = input
                && matches!(*typed.pat, Pat::Wild(_))
            {
                let name = format_ident!("_{at}");
                *typed.pat = parse_quote!(#name);
            }
        }
        let name = |input: &FnArg| match input {
            FnArg::Receiver(receiver) => receiver.self_token.to_token_stream(),
            FnArg::Typed(typed) if let Pat::Ident(name) = &*typed.pat => name.ident.to_token_stream(),
            FnArg::Typed(_) => quote!(_),
        };
        let result = if let syn::ReturnType::Type(_, ty) = &sig.output { ty.to_token_stream() } else { quote!(()) };
        let (module, body) = (self.module, format_ident!("body_{}", self.position));
        // Its items must be expanded before the body can be.
        let is_hoisted = self.routine.is_lowered() && has_definitions(block);
        let (items, own): (Vec<_>, Vec<_>) =
            block.stmts.iter().partition(|it| is_hoisted && matches!(it, syn::Stmt::Item(_)));
        let (items, inside) =
            (literals::pin(quote!(#(#items)*), &Default::default()), format_ident!("inside_{}", self.position));
        let confirmed = is_hoisted.then(|| quote!(const _: () = { #module::#inside! {} };));
        let parameters = sig.inputs.iter().map(name);
        let call = quote!(#items #confirmed #module::#body! { (#(#parameters)*) (#result) #(#own)* });
        block.stmts = vec![syn::Stmt::Expr(syn::Expr::Verbatim(call), None)];
    }
}

/// An `impl` block holds no module, so the hidden items stand in the body. The constant is refused in the `impl` of a
/// trait, and in that of any type but `owner`.
pub fn as_method(mut function: syn::ItemFn, module: &Ident, owner: &syn::Path, hidden: TokenStream) -> TokenStream {
    let own = &function.block.stmts;
    function.block.stmts = vec![syn::Stmt::Expr(syn::Expr::Verbatim(quote!(#hidden { #(#own)* })), None)];
    quote! {
        #function
        #[doc(hidden)]
        #[allow(dead_code, non_upper_case_globals, clippy::use_self)]
        const #module: ::core::marker::PhantomData<Self> = ::core::marker::PhantomData::<#owner>;
    }
}

/// Two lifetime parameters that change nothing for a caller, and by which rustc can tell this function from one
/// without a contract.
pub fn mark(attrs: &mut Vec<Attribute>, sig: &mut Signature) {
    attrs.push(parse_quote!(#[allow(unused_lifetimes, redundant_lifetimes)]));
    attrs.push(parse_quote!(#[allow(clippy::extra_unused_lifetimes, clippy::needless_lifetimes)]));
    sig.generics.params.insert(0, parse_quote!(#[cfg(not(doc))] 'has: 'contract));
    sig.generics.params.insert(1, parse_quote!(#[cfg(not(doc))] 'contract: 'has));
}
