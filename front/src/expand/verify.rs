//! The third step: what verifying an item has yielded, as tokens.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use tarski_core::report::{Diagnostic, Severity};
use tarski_core::verifier::{Recording, Verifier};
use tarski_tokens::remote;
use tarski_tokens::seal::Seal;

use super::finish::Plan;
use super::lints::Lints;
use super::seal::Editor;
use super::{Expansion, lookup, measure, message};
use crate::elaborate::{Elaborator, Findings, Outcome};
use crate::error::{Error, error};
use crate::model::Context;
use crate::model::confirm::timeless;
use crate::registry::Entry;
use crate::syntax::{EntryId, FunctionId, Role, has_definitions, last_name, path_text, regrouped};
use crate::trial::{self, Access};
use crate::types::{Struct, Ty};

/// Stands for `Self` in the confirmations, which are outside the `impl`.
const OWN_TYPE: &str = "__TarskiSelf";

impl Expansion {
    pub(super) fn verify(&mut self, id: EntryId) -> TokenStream {
        let recording = self.verifier.recording();
        let needs_seal = self.pending[id.0].is_exported || recording != Recording::Off;
        let seal = needs_seal.then(|| self.seal()).flatten();
        let (Some(registry), Some(knowledge)) = (&self.registry, &self.knowledge) else { return TokenStream::new() };
        let (entry, pending) = (&registry[id], &mut self.pending[id.0]);
        let elaborator =
            Elaborator { registry, knowledge, verify: &|function| registry.verifier.verify(function, false) };
        let family = entry.owner.and_then(|owner| registry.family_of(owner));
        let own = elaborator
            .environment(id)
            .owner
            .and_then(|(path, ty)| if let Ty::Struct(def) = ty { Some((path, def)) } else { None });
        let own = own.filter(|_| family.is_some());
        let home = own.as_ref().filter(|_| family.is_some_and(|family| family.home == id));

        let mut out =
            if std::mem::replace(&mut self.is_tracked, true) { TokenStream::new() } else { tracking(self.verifier) };
        if pending.is_exported {
            out.extend(lookup::contents(
                &entry.module,
                &serde_json::to_string(&elaborator.export(id)).unwrap_or_default(),
                seal.as_ref().map(|seal| format!("{} of {}", pending.name(&entry.module), seal.digest)),
            ));
            let name = home.map(|(_, def)| def.name.clone()).or(entry.item.defines.as_ref().map(last_name));
            let first = name.filter(|name| self.published_names.insert(name.clone()));
            out.extend(first.map(|name| lookup::by_type_name(&entry.module, &name)));
        }

        let all = knowledge.findings.borrow();
        let none = Findings::default();
        let findings = all.get(&id).unwrap_or(&none);
        out.extend(match findings.faults.clone().finish() {
            // No item may go unverified in silence.
            Err(Error::Elsewhere) if !knowledge.has_errors() => {
                quote!(
                    ::core::compile_error! { "internal error in Tarski, please report it: this item was not verified" }
                )
            }
            result => result.err().map(message).unwrap_or_default(),
        });

        let access = |def: &Struct| access(&elaborator, id, def);
        let paths = |def: &Struct| {
            let found = registry.tree.path_to(registry.tree.identified(&def.name, &def.id)?, entry.location.scope)?;
            Some(found.at(Span::call_site()).to_path())
        };
        let (mut beside, mut measured, lints) = (TokenStream::new(), TokenStream::new(), &self.lints);
        if let Some((path, def)) = home {
            let generics = entry.owner.and_then(|decl| registry.tree.generics(decl)).cloned().unwrap_or_default();
            measured.extend(measure::implementation(path, &generics, def, &paths));
            beside.extend(trial::has_conversions(def).then(|| trial::conversions(path, def, &access)));
        }
        // The test harness finds no test inside a function. A crate without the verifier lacks what a test calls.
        let is_tested =
            self.is_test && !pending.is_inside && recording != Recording::OfTheOtherWidth && !remote::is_serving();
        let mut outcomes = Vec::from_iter(&findings.outcomes);
        outcomes.sort_by_key(|outcome| outcome.position);
        for outcome in outcomes {
            out.extend(outcome.report.diagnostics.iter().map(|diagnostic| show(diagnostic, outcome, lints)));
            let routine = &entry.item.routines[outcome.position];
            pending.plans.insert(outcome.position, Plan::new(outcome, routine, &paths));
            if let Some(test) = is_tested.then(|| test(entry, outcome, &access, !self.has_tests)).flatten() {
                self.has_tests = true;
                out.extend(lints.quiet(test.inside));
                beside.extend(test.beside);
            }
        }

        if let Some(seal) = seal.filter(|_| recording != Recording::Off) {
            let mut editor = Editor::new(&pending.outline, &pending.spans);
            for (position, routine) in entry.item.routines.iter().enumerate().filter(|_| entry.item.describes.is_none())
            {
                editor.function(routine, pending.plans.get(&position).unwrap_or(&Plan::default()));
            }
            let items = [(pending.key.clone(), editor.finish(&entry.item, measured.clone()))].into();
            if let Err(cause) = registry.verifier.record_seal(&Seal {
                items,
                sources: seal.seal.sources.clone(),
                widths: seal.seal.widths.clone(),
            }) {
                out.extend(message(error(TokenStream::new(), cause)));
            }
        }

        let alias = Ident::new(OWN_TYPE, Span::call_site());
        let own_type =
            entry.item.owner.as_ref().filter(|_| entry.item.is_plain()).map(|path| quote!(type #alias = #path;));
        let (annotations, confirmations) = (&pending.confirmations, without_self(findings.confirmations.clone()));
        let identity = identity(&elaborator, id, pending.known_path.as_deref());
        let confirming = |statements: TokenStream, items: TokenStream| {
            // rustc has confirmed the names at the true width, and knows no other value of a constant.
            let statements = (recording != Recording::OfTheOtherWidth).then_some(statements);
            // What only formulas mention is not dead, even where this function cannot allow that it is dead itself.
            let kept = lints.are_strict().then(|| quote!(#[cfg(not(doc))] let _ = names_mean_what_tarski_assumed;));
            lints.quiet(quote! {
                #[cfg(not(doc))]
                #[allow(warnings, unused, unused_results, unused_qualifications, let_underscore_drop, deprecated)]
                #[allow(late_bound_lifetime_arguments, non_local_definitions, nonstandard_style)]
                #[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
                fn names_mean_what_tarski_assumed() { #own_type #statements #items }
                #kept
            })
        };
        out.extend(local_macro(
            format_ident!("confirm"),
            confirming(quote!(#annotations #identity #confirmations), quote!(#measured #beside)),
        ));
        for FunctionId { entry: EntryId(number), position } in registry.functions_of(id) {
            let finish = quote!(::tarski::__private::finish! { #number #position $($input)* });
            out.extend(local_macro(format_ident!("body_{position}"), finish));
            if has_definitions(&entry.item.routines[position].block) {
                let outcome = findings.outcomes.iter().find(|it| it.position == position);
                let statements = outcome.map(|it| without_self(it.lowered.inside.clone())).unwrap_or_default();
                out.extend(local_macro(format_ident!("inside_{position}"), confirming(statements, quote!())));
            }
        }
        out
    }
}

/// A function is at the paths that the tree gives it, so that its callers can compare their own with those.
fn identity(elaborator: &Elaborator, id: EntryId, known_path: Option<&[Ident]>) -> Option<TokenStream> {
    let (entry, env) = (&elaborator.registry[id], elaborator.environment(id));
    let location = Some(entry.location).filter(|location| location.is_certain && entry.item.is_free())?;
    let routine = entry.item.routines.first().filter(|routine| routine.check_kind().is_ok())?;
    let (name, mut cx) = (&routine.sig.ident, Context::new(&env));
    let path = elaborator.registry.tree.own_path(location.decl?, location.scope).map(|it| it.at(name.span()).to_path());
    if routine.is_generic() && !routine.is_spec() {
        let path = path?;
        let known: Option<syn::Path> = known_path.map(|steps| syn::parse_quote!(crate #(::#steps)*));
        if let Some(known) = known.filter(|known| path_text(known) != path_text(&path)) {
            cx.confirm.same_item(&known, path.to_token_stream());
        }
        // None of these counts as a use of the function.
        match elaborator.registry.would_be_ambiguous(id) {
            true => cx.confirm.same_item(&name.clone().into(), path.into_token_stream()),
            false => cx.confirm.carries(&path, &entry.key),
        }
        return Some(cx.confirm.tokens());
    }
    for path in path.into_iter().chain(known_path.map(|steps| syn::parse_quote!(crate #(::#steps)*))) {
        cx.confirm.same_function(&path, quote!(#name));
    }
    let statements = cx.confirm.tokens();
    // rustc does not look into a derived `Clone` for uses, so the function can still be reported as dead.
    Some(quote! {
        struct __TarskiIdentity;
        #[automatically_derived]
        impl ::core::clone::Clone for __TarskiIdentity { fn clone(&self) -> Self { #statements Self } }
    })
}

fn local_macro(name: Ident, expansion: TokenStream) -> TokenStream {
    quote! {
        macro_rules! #name { ($($input:tt)*) => { #expansion }; }
        pub(crate) use #name;
    }
}

fn show(diagnostic: &Diagnostic, outcome: &Outcome, lints: &Lints) -> TokenStream {
    let site = outcome.lowered.sites.0.get(diagnostic.site.0 as usize);
    let (first, last) = site.copied().unwrap_or((Span::call_site(), Span::call_site()));
    let text = &diagnostic.message;
    match diagnostic.severity {
        Severity::Error => {
            let ends = [first, last].map(|span| TokenTree::from(Ident::new("_", span)));
            syn::Error::new_spanned(TokenStream::from_iter(ends), text).into_compile_error()
        }
        Severity::Warning => lints.warning(text, first, last),
    }
}

fn test(entry: &Entry, outcome: &Outcome, access: &dyn Fn(&Struct) -> Access, is_first: bool) -> Option<trial::Test> {
    let routine = &entry.item.routines[outcome.position];
    let (own, owner) = (&routine.sig.ident, entry.item.owner.as_ref());
    let name = if entry.item.is_free() { format_ident!("verified") } else { own.clone() };
    let callee = match &entry.item.implements {
        Some((path, ty)) => quote!(<#ty as #path>::#own),
        None => owner.map_or(quote!(#own), |owner| quote!(#owner::#own)),
    };
    let callee = timeless(callee);
    let may_run = !outcome.contract.runs_untested && trial::can_be_called(&routine.sig, &outcome.contract);
    let callee = may_run.then_some(callee);
    let (module, contract, function) = (&entry.module, &*outcome.contract, &outcome.lowered.function);
    (routine.role == Role::Verified && !routine.is_constant && !routine.notes.inline || routine.notes.tested)
        .then(|| trial::test(&trial::Subject { module, name, callee, contract, function, access, is_first }))
}

fn access(elaborator: &Elaborator, id: EntryId, def: &Struct) -> Access {
    let registry = elaborator.registry;
    match &def.key {
        _ if def.is_generic || def.key.is_some() && !trial::has_conversions(&def.clone().into()) => Access::None,
        Some(key) if registry.family_by_key(key).is_some() => Access::Conversions,
        Some(_) => Access::None,
        None => {
            let open = registry.tree.open_struct(&def.name, &def.id, registry[id].location.scope);
            let open = open.filter(|_| registry[id].location.is_certain);
            open.map_or(Access::None, |path| Access::Fields(path.at(Span::call_site()).to_path()))
        }
    }
}

/// Makes cargo rebuild the crate when a setting changes. Once in a crate is enough.
fn tracking(verifier: &dyn Verifier) -> TokenStream {
    let (variables, files) = verifier.inputs();
    let files = files.into_iter().filter_map(|file| file.into_os_string().into_string().ok());
    quote! {
        #(const _: ::core::option::Option<&::core::primitive::str> = ::core::option_env!(#variables);)*
        #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*
    }
}

fn without_self(tokens: TokenStream) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(name) if name == "Self" => Ident::new(OWN_TYPE, name.span()).into(),
        TokenTree::Group(group) => regrouped(&group, without_self(group.stream())),
        other => other,
    };
    tokens.into_iter().map(replace).collect()
}
