//! The first step: the item as ordinary Rust, and the hidden module beside it.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::visit_mut::VisitMut;
use syn::{Attribute, Block, FnArg, ImplItem, Pat, Signature, Visibility, parse_quote};

use super::{guarded, lookup};
use crate::error::{Error, Result, fail};
use crate::syntax::erase::{self, Erase};
use crate::syntax::fragments::spell_out;
use crate::syntax::names::{self, Name};
use crate::syntax::{Item, Role, limits, literals, name_of, sources};

pub fn start(role: Role, options: TokenStream, tokens: TokenStream) -> TokenStream {
    let refuse = |error: syn::Error| {
        let item = erase::from_tokens(tokens.clone());
        [error.into_compile_error(), item].into_iter().collect()
    };
    let parsed = limits::check(quote!((#options) #tokens)).and_then(|()| syn::parse2(spell_out(tokens.clone())));
    let expanded = parsed.and_then(|item| guarded(Span::call_site(), || expand(role, spell_out(options), item)));
    expanded.unwrap_or_else(refuse)
}

fn expand(role: Role, options: TokenStream, mut item: syn::Item) -> TokenStream {
    let hidden = if in_editor() { Ok(None) } else { hidden_items(role, options, &mut item) };
    let (module, beside) = match hidden {
        Ok(Some((module, items))) => (Some(module), items),
        Err(Error::At(error)) => (None, error.into_compile_error()),
        _ => (None, TokenStream::new()),
    };
    match &mut item {
        syn::Item::Fn(function) => {
            let role = role.refined(&function.attrs);
            rewrite(
                role,
                &mut function.attrs,
                &mut function.sig,
                &mut function.block,
                module.as_ref().map(|module| (module, 0)),
            );
            if function.sig.ident != "main" && !names::is_taken(&function.sig.ident) && module.is_some() {
                mark(&mut function.attrs, &mut function.sig);
            }
        }
        syn::Item::Impl(block) => {
            Erase::default().visit_attributes_mut(&mut block.attrs);
            for (at, method) in methods(block).enumerate() {
                let role = Role::Verified.refined(&method.attrs);
                rewrite(
                    role,
                    &mut method.attrs,
                    &mut method.sig,
                    &mut method.block,
                    module.as_ref().map(|module| (module, at)),
                );
            }
        }
        _ => {}
    }
    quote!(#item #beside)
}

/// rust-analyzer expands macros on every keystroke. It gets the plain item, and shows the errors of `cargo check`.
fn in_editor() -> bool {
    static ANSWER: LazyLock<bool> = LazyLock::new(|| {
        let program = std::env::current_exe().unwrap_or_default();
        program.file_name().is_some_and(|name| name.to_string_lossy().starts_with("rust-analyzer"))
    });
    *ANSWER
}

fn methods(block: &mut syn::ItemImpl) -> impl Iterator<Item = &mut syn::ImplItemFn> {
    block.items.iter_mut().filter_map(|member| if let ImplItem::Fn(method) = member { Some(method) } else { None })
}

/// The name of the hidden module, and what stands beside the item. Tags the literals of the item.
fn hidden_items(role: Role, options: TokenStream, item: &mut syn::Item) -> Result<Option<(Ident, TokenStream)>> {
    let mut found = Vec::new();
    let (name, vis) = match item {
        syn::Item::Fn(function) if function.sig.receiver().is_some() => {
            return fail(
                &function.sig.ident,
                "a method is verified with its `impl`; put `#[verified]` on the `impl` block",
            );
        }
        syn::Item::Fn(function) => (function.sig.ident.clone(), function.vis.clone()),
        syn::Item::Impl(block) if role == Role::Verified => {
            let name = Item::owner(block)?.segments[0].ident.clone();
            let Some(syn::Item::Struct(definition)) = sources::find(&["struct"], &name, None) else {
                return fail(
                    &name,
                    format!("cannot find `struct {name}` in the sources of this package; a macro must not write it"),
                );
            };
            definition.fields.iter().for_each(|field| names::collect(&field.ty, &mut found));
            (name, definition.vis)
        }
        // These need no attribute, but a reader may like to see one.
        syn::Item::Struct(_) | syn::Item::Const(_) | syn::Item::Type(_)
            if role == Role::Verified && options.is_empty() =>
        {
            return Ok(None);
        }
        other => return fail(first_token(other), format!("`#[{}]` belongs on a function", role.keyword())),
    };
    let mut prepare = |attrs: &[Attribute], sig: &Signature, block: &mut Block, role: Role| -> Result<()> {
        let role = role.refined(attrs);
        names::collect(quote!(#(#attrs)* #sig), &mut found);
        if role != Role::Trusted {
            names::collect(&*block, &mut found);
        }
        if role == Role::Verified {
            *block = syn::parse2(literals::tag(block.to_token_stream()))?;
        }
        Ok(())
    };
    let mut tagged = item.clone();
    match &mut tagged {
        syn::Item::Fn(function) => prepare(&function.attrs, &function.sig, &mut function.block, role)?,
        syn::Item::Impl(block) => {
            methods(block).try_for_each(|method| prepare(&method.attrs, &method.sig, &mut method.block, role))?;
            block.attrs.iter().for_each(|attr| names::collect(attr, &mut found));
        }
        _ => {}
    }
    names::add_parts(&mut found, &name);
    found.retain(|found: &Name| found.text() != name_of(&name) && found.text() != format!("self::{}", name_of(&name)));
    if found.len() > names::MOST {
        return fail(name, format!("one item may use at most {} different functions and types; split it", names::MOST));
    }
    *item = tagged;

    let module = module_name(&name);
    let (keyword, texts) = (format_ident!("{}", role.keyword()), found.iter().map(Name::text));
    let is_public = matches!(vis, Visibility::Public(_));
    let chain = lookup::chain(&found, quote!(#module #keyword (#options) #is_public [#(#texts)*] #item));
    let (own, publish) = (lookup::own_path(&name), lookup::publish(&module, &name, &vis));
    let items = quote! {
        #[doc(hidden)]
        #[allow(unused, non_snake_case, unreachable_pub, non_local_definitions, hidden_glob_reexports, clippy::all)]
        mod #module { #chain #own }
        #publish
        const _: () = { #module::confirm! {} };
    };
    Ok(Some((module, items)))
}

fn first_token(item: &syn::Item) -> TokenStream {
    item.to_token_stream().into_iter().take(1).collect()
}

/// Unique within the crate, and changed only by another item of the same name.
fn module_name(item: &Ident) -> Ident {
    static USES: LazyLock<Mutex<HashMap<String, u32>>> = LazyLock::new(Mutex::default);
    let name = name_of(item);
    let mut uses = USES.lock().unwrap_or_else(PoisonError::into_inner);
    match *uses.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
        1 => format_ident!("__tarski_{name}"),
        count => format_ident!("__tarski{count}_{name}"),
    }
}

/// Erases the annotations of a function, and hands its body to the last step if there is one.
fn rewrite(
    role: Role,
    attrs: &mut Vec<Attribute>,
    sig: &mut Signature,
    block: &mut Block,
    finish: Option<(&Ident, usize)>,
) {
    if role == Role::Verified {
        Erase::function(attrs, sig, block);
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
        block.stmts.clear();
        return;
    }
    if block.stmts.is_empty() {
        attrs.push(parse_quote!(#[allow(dead_code, clippy::ptr_arg, clippy::too_many_arguments)]));
    }
    if let Some((module, at)) = finish {
        let name = |input: &FnArg| match input {
            FnArg::Receiver(receiver) => receiver.self_token.to_token_stream(),
            FnArg::Typed(typed) => {
                if let Pat::Ident(name) = &*typed.pat {
                    name.ident.to_token_stream()
                } else {
                    quote!(_)
                }
            }
        };
        let (body, parameters, own) = (format_ident!("body_{at}"), sig.inputs.iter().map(name), &block.stmts);
        let call = syn::Expr::Verbatim(quote!(#module::#body! { (#(#parameters)*) #(#own)* }));
        block.stmts = vec![syn::Stmt::Expr(call, None)];
    }
}

/// Two lifetime parameters that change nothing for a caller, and by which rustc can tell this function from one
/// without a contract.
fn mark(attrs: &mut Vec<Attribute>, sig: &mut Signature) {
    attrs.push(parse_quote!(#[allow(unused_lifetimes, redundant_lifetimes)]));
    attrs.push(parse_quote!(#[allow(clippy::extra_unused_lifetimes, clippy::needless_lifetimes)]));
    sig.generics.params.insert(0, parse_quote!(#[cfg(not(doc))] 'has: 'contract));
    sig.generics.params.insert(1, parse_quote!(#[cfg(not(doc))] 'contract: 'has));
}
