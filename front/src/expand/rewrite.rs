//! An annotated function as rustc is to compile it.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::visit_mut::VisitMut;
use syn::{Attribute, Block, FnArg, ImplItem, Pat, Signature, TraitItem, parse_quote};
use tarski_tokens::host::Host;

use super::lints::Lints;
use crate::syntax::erase::Erase;
use crate::syntax::{Item, Role, Routine, has_definitions, literals, quoting};

/// The item without its annotations, and no more.
pub fn plain(role: Role, mut item: syn::Item) -> TokenStream {
    let erase = |role: Role, attrs: &mut Vec<Attribute>, sig: &mut Signature, block: &mut Block| {
        erase(role.refined(attrs), &quote!(), attrs, sig, block, false)
    };
    match &mut item {
        syn::Item::Fn(it) => erase(role, &mut it.attrs, &mut it.sig, &mut it.block),
        syn::Item::Impl(block) => {
            Erase::default().visit_attributes_mut(&mut block.attrs);
            let is_of_trait = block.trait_.is_some();
            block.items.retain(|member| !(is_of_trait && matches!(member, ImplItem::Fn(it) if is_spec(&it.attrs))));
            methods(block).for_each(|it| erase(Role::Verified, &mut it.attrs, &mut it.sig, &mut it.block));
        }
        syn::Item::Trait(source) => {
            source.items.retain(|member| !matches!(member, TraitItem::Fn(it) if is_spec(&it.attrs)));
            for it in declared(source) {
                match &mut it.default {
                    Some(block) => erase(Role::Verified, &mut it.attrs, &mut it.sig, block),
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
fn erase(
    role: Role,
    options: &TokenStream,
    attrs: &mut Vec<Attribute>,
    sig: &mut Signature,
    block: &mut Block,
    is_strict: bool,
) {
    if role == Role::Verified {
        Erase::function(attrs, sig, block, is_strict);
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
        // rustdoc checks no body, so it can be shown the signature of the definition.
        if Host::current() != Host::Rustdoc {
            let source = format!("\n ```text\n {}\n ```", quoting::text(&*sig));
            attrs.push(parse_quote!(#[doc = #source]));
            (sig.inputs, sig.output) = (parse_quote!(_: ::tarski::OnlyInFormulas), syn::ReturnType::Default);
            sig.generics = Default::default();
        }
        block.stmts.clear();
    }
    if block.stmts.is_empty() {
        attrs.push(may_be_dead());
    }
}

/// For a definition or a lemma.
fn may_be_dead() -> Attribute {
    parse_quote!(#[allow(dead_code, unused_variables, clippy::ptr_arg, clippy::too_many_arguments)])
}

/// The item, with lints kept off its definitions and lemmas.
pub fn quieted(mut item: syn::Item, lints: &Lints) -> TokenStream {
    let own = may_be_dead().into_token_stream().to_string();
    let is_blank = |attrs: &[Attribute]| attrs.iter().any(|attr| attr.to_token_stream().to_string() == own);
    match &mut item {
        _ if !lints.are_strict() => {}
        syn::Item::Fn(function) if is_blank(&function.attrs) => return lints.quiet(function.to_token_stream()),
        syn::Item::Impl(block) => {
            for member in block.items.iter_mut().filter(|it| matches!(it, ImplItem::Fn(it) if is_blank(&it.attrs))) {
                *member = ImplItem::Verbatim(lints.quiet(member.to_token_stream()));
            }
        }
        syn::Item::Trait(source) => {
            for member in source.items.iter_mut().filter(|it| matches!(it, TraitItem::Fn(it) if is_blank(&it.attrs))) {
                *member = TraitItem::Verbatim(lints.quiet(member.to_token_stream()));
            }
        }
        _ => {}
    }
    item.into_token_stream()
}

/// Gives each parameter `_` a name. Returns where it stood, with that name.
pub fn name_blanks(sig: &mut Signature) -> Vec<(Span, Ident)> {
    let mut named = Vec::new();
    for (at, input) in sig.inputs.iter_mut().enumerate() {
        if let FnArg::Typed(typed) = input
            && let Pat::Wild(blank) = &*typed.pat
        {
            let name = format_ident!("_unnamed_{at}");
            named.push((blank.underscore_token.span, name.clone()));
            *typed.pat = parse_quote!(#name);
        }
    }
    named
}

/// The name of each parameter, or `_`.
pub fn parameters(sig: &Signature) -> TokenStream {
    let name = |input: &FnArg| match input {
        FnArg::Receiver(receiver) => receiver.self_token.to_token_stream(),
        FnArg::Typed(typed) if let Pat::Ident(name) = &*typed.pat => name.ident.to_token_stream(),
        FnArg::Typed(_) => quote!(_),
    };
    sig.inputs.iter().map(name).collect()
}

pub fn result(sig: &Signature) -> TokenStream {
    if let syn::ReturnType::Type(_, ty) = &sig.output { ty.to_token_stream() } else { quote!(()) }
}

/// Whether the items of a body stand before the rest, for they must be expanded before it can be.
pub fn has_hoisted_items(routine: &Routine) -> bool {
    routine.is_lowered() && has_definitions(&routine.block)
}

/// A function whose body goes through the last step.
pub struct Body<'a> {
    pub module: &'a Ident,
    pub position: usize,
    pub routine: &'a Routine,
    pub lints: &'a Lints,
}

impl Body<'_> {
    pub fn rewrite(&self, attrs: &mut Vec<Attribute>, sig: &mut Signature, block: &mut Block) {
        block.clone_from(&self.routine.block);
        erase(self.routine.role, &self.routine.level.to_token_stream(), attrs, sig, block, self.lints.are_strict());
        if self.routine.role == Role::Spec {
            return;
        }
        if self.routine.role == Role::Trusted {
            name_blanks(sig);
        }
        let (module, body) = (self.module, format_ident!("body_{}", self.position));
        let is_hoisted = has_hoisted_items(self.routine);
        let (items, own): (Vec<_>, Vec<_>) =
            block.stmts.iter().partition(|it| is_hoisted && matches!(it, syn::Stmt::Item(_)));
        let (items, inside) =
            (literals::pin(quote!(#(#items)*), &Default::default()), format_ident!("inside_{}", self.position));
        let confirmed = is_hoisted.then(|| quote!(const _: () = { #module::#inside! {} };));
        let (parameters, result) = (parameters(sig), result(sig));
        let call = quote!(#items #confirmed #module::#body! { (#parameters) (#result) #(#own)* });
        block.stmts = vec![syn::Stmt::Expr(syn::Expr::Verbatim(call), None)];
    }
}

/// An `impl` block holds no module, so the hidden items stand in the body. The constant is refused in the `impl` of a
/// trait, and in that of any type but `owner`.
pub fn as_method(
    mut function: syn::ItemFn,
    module: &Ident,
    owner: &syn::Path,
    hidden: TokenStream,
    lints: &Lints,
) -> TokenStream {
    let own = &function.block.stmts;
    function.block.stmts = vec![syn::Stmt::Expr(syn::Expr::Verbatim(quote!(#hidden { #(#own)* })), None)];
    let function = quieted(syn::Item::Fn(function), lints);
    let constant = lints.quiet(quote! {
        #[doc(hidden)]
        #[allow(dead_code, non_upper_case_globals, clippy::use_self)]
        const #module: ::core::marker::PhantomData<Self> = ::core::marker::PhantomData::<#owner>;
    });
    quote!(#function #constant)
}

/// Two lifetime parameters that change nothing for a caller, and by which rustc can tell this function from one
/// without a contract. rustdoc would show them in another crate, so a function that one can name gets none.
pub fn add_marking_lifetimes(sig: &mut Signature) {
    sig.generics.params.insert(0, parse_quote!(#[cfg(not(doc))] 'has: 'contract));
    sig.generics.params.insert(1, parse_quote!(#[cfg(not(doc))] 'contract: 'has));
}
