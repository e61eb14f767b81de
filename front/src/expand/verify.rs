//! The second step: all contracts have arrived, so the item can be verified.

use std::sync::atomic::{AtomicBool, Ordering};

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::{LitBool, LitInt, LitStr, braced, bracketed, parenthesized};
use tarski_vcgen::build;
use tarski_vcgen::report::{Diagnostic, Severity};

use super::elaborate::{Elaboration, Outcome};
use super::finish::Plan;
use super::{guarded, lookup};
use crate::error::Error;
use crate::model::{Environment, Export};
use crate::syntax::{Item, Role};
use crate::trial;

/// What the first step and the chain of contracts have put together.
struct Request {
    module: Ident,
    role: Role,
    options: TokenStream,
    is_public: bool,
    item: syn::Item,
    env: Environment,
}

impl Parse for Request {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let (header, options, names);
        braced!(header in input);
        let module = header.parse()?;
        let role = Role::from_keyword(&header.parse()?).ok_or_else(|| header.error("expected a role"))?;
        parenthesized!(options in header);
        let is_public = header.parse::<LitBool>()?.value;
        bracketed!(names in header);
        let mut env = Environment { pointer_bits: input.parse::<LitInt>()?.base10_parse()?, ..Environment::default() };
        while !names.is_empty() {
            let (name, json) = (names.parse::<LitStr>()?.value(), input.parse::<LitStr>()?.value());
            let export: Option<Export> = serde_json::from_str(&json).map_err(|_| {
                syn::Error::new(
                    Span::call_site(),
                    format!("`{name}` was verified by another version of Tarski; use one version"),
                )
            })?;
            env.exports.extend(export.map(|export| (name, export)));
        }
        Ok(Self { module, role, options: options.parse()?, is_public, item: header.parse()?, env })
    }
}

pub fn verify(input: TokenStream) -> TokenStream {
    syn::parse2(input).map_or_else(syn::Error::into_compile_error, expand)
}

fn expand(request: Request) -> TokenStream {
    let Request { module, role, options, is_public, item, env } = request;
    let variable = |name| std::env::var(name).unwrap_or_default();
    let [package, version, target] = ["CARGO_PKG_NAME", "CARGO_PKG_VERSION", "CARGO_CRATE_NAME"].map(variable);
    // A library and a binary of one package may share the crate's name, but they do not share the file.
    let key = format!("{package}/{version}/{target}/{}/{module}", module.span().file());
    let bodies = if let syn::Item::Impl(block) = &item { block.items.len() } else { 1 };
    let mut plans = vec![Plan::default(); bodies];
    let (mut out, mut confirmations) = (tracking(), TokenStream::new());

    let export = guarded(Span::call_site(), || {
        let item = Item::parse(role, options, item)?;
        let mut elaboration = Elaboration::new(&item, &key, env);
        let export = elaboration.run(&build::verify);
        out.extend(elaboration.errors.into_iter().map(message));
        confirmations = elaboration.confirmations;
        for outcome in elaboration.outcomes {
            out.extend(outcome.report.diagnostics.iter().map(|diagnostic| show(diagnostic, &outcome)));
            let test = test(&module, &item, &outcome);
            out.extend(test.inside);
            confirmations.extend(test.beside);
            plans[outcome.position] = Plan::new(&outcome, &key);
            confirmations.extend(outcome.lowered.confirmations);
        }
        if let Some(owner) = item.owner.as_ref().and_then(|owner| owner.get_ident()) {
            confirmations = without_self(std::mem::take(&mut confirmations), owner);
        }
        export
    });
    let export = export.map_err(Error::from).flatten().unwrap_or_else(|error| {
        out.extend(message(error));
        Export::Broken
    });

    out.extend(lookup::carrier(&module, &key, &serde_json::to_string(&export).unwrap_or_default(), is_public));
    out.extend(local_macro(
        format_ident!("confirm"),
        quote! {
            #[cfg(not(doc))]
            #[allow(warnings, unused, unused_results, unused_qualifications, let_underscore_drop, deprecated)]
                #[allow(late_bound_lifetime_arguments, non_local_definitions, nonstandard_style)]
                #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
            fn names_mean_what_tarski_assumed() { #confirmations }
        },
    ));
    for (at, plan) in plans.iter().enumerate() {
        let plan = serde_json::to_string(plan).unwrap_or_default();
        out.extend(local_macro(format_ident!("body_{at}"), quote!(::tarski::__private::finish! { #plan $($input)* })));
    }
    out
}

fn local_macro(name: Ident, expansion: TokenStream) -> TokenStream {
    quote! {
        macro_rules! #name { ($($input:tt)*) => { #expansion }; }
        pub(crate) use #name;
    }
}

fn message(error: Error) -> TokenStream {
    match error {
        Error::At(error) | Error::Waiting(_, error) => error.into_compile_error(),
        Error::Elsewhere => TokenStream::new(),
        Error::Restart => quote!(::core::compile_error! { "cannot infer the types in this function; write them out" }),
    }
}

fn show(diagnostic: &Diagnostic, outcome: &Outcome) -> TokenStream {
    let site = outcome.lowered.sites.0.get(diagnostic.site.0 as usize);
    let (first, last) = site.copied().unwrap_or((Span::call_site(), Span::call_site()));
    let text = &diagnostic.message;
    match diagnostic.severity {
        Severity::Error => {
            let ends = [first, last].map(|span| TokenTree::from(Ident::new("_", span)));
            syn::Error::new_spanned(TokenStream::from_iter(ends), text).into_compile_error()
        }
        // On stable Rust a macro can warn only by using something deprecated.
        Severity::Warning => {
            let used = quote_spanned!(first=> tarski);
            let warning = quote!(
                #[deprecated(note = #text)]
                #[allow(non_upper_case_globals)]
                const tarski: () = ();
            );
            quote!(const _: () = { #warning #used };)
        }
    }
}

fn test(module: &Ident, item: &Item, outcome: &Outcome) -> trial::Test {
    let routine = &item.routines[outcome.position];
    if routine.role != Role::Verified && !routine.notes.tested {
        return trial::Test::default();
    }
    let own = &routine.sig.ident;
    let name = if item.owner.is_some() { own.clone() } else { format_ident!("verified") };
    let callee = item.owner.as_ref().map_or(quote!(#own), |owner| quote!(#owner::#own));
    let callee = (routine.notes.tested || outcome.report.trusts.is_empty()).then_some(callee);
    trial::test(&trial::Subject {
        module,
        name,
        callee,
        contract: &outcome.contract,
        function: &outcome.lowered.function,
        access: &access,
    })
}

pub(super) fn access(def: &crate::model::Struct) -> trial::Access {
    let package = format!("{}/", std::env::var("CARGO_PKG_NAME").unwrap_or_default());
    match &def.key {
        Some(key) if key.starts_with(&package) => trial::Access::Conversions,
        Some(_) => trial::Access::None,
        None => syn::parse_str(&def.name).map_or(trial::Access::None, trial::Access::Fields),
    }
}

/// Makes cargo rebuild the crate when a setting changes. Once in a crate is enough.
fn tracking() -> TokenStream {
    static DONE: AtomicBool = AtomicBool::new(false);
    if DONE.swap(true, Ordering::Relaxed) {
        return TokenStream::new();
    }
    let variables = build::VARIABLES;
    let files = build::tracked_files().into_iter().filter_map(|file| file.into_os_string().into_string().ok());
    quote! {
        #(const _: ::core::option::Option<&::core::primitive::str> = ::core::option_env!(#variables);)*
        #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*
    }
}

/// The confirmations stand outside the `impl`.
fn without_self(tokens: TokenStream, owner: &Ident) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(name) if name == "Self" => owner.clone().into(),
        TokenTree::Group(group) => {
            let mut changed = Group::new(group.delimiter(), without_self(group.stream(), owner));
            changed.set_span(group.span());
            TokenTree::from(changed)
        }
        other => other,
    };
    tokens.into_iter().map(replace).collect()
}
