//! The names of the annotations inside an item. rustc never resolves them, for they are erased, so it is asked to.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::visit_mut::VisitMut;
use syn::{Meta, Path};

use crate::names::{Location, Meaning, Namespace};
use crate::registry::Registry;
use crate::syntax::attrs::Annotation;
use crate::syntax::{is_proof, own_name, path_text};

/// With this argument, an annotation does nothing.
const PROBE: &str = "__tarski_probe";

pub fn is_probe(options: &TokenStream) -> bool {
    options.clone().into_iter().next().is_some_and(|first| first.to_string() == PROBE)
}

/// Gives each annotation that has been imported under another name its own. Returns what rustc must confirm.
pub fn restore_names(item: &mut syn::Item, registry: &Registry, location: Location) -> TokenStream {
    let mut names = Names { registry, location, confirmations: BTreeMap::new() };
    names.visit_item_mut(item);
    names.confirmations.into_values().collect()
}

struct Names<'r> {
    registry: &'r Registry,
    location: Location,
    confirmations: BTreeMap<String, TokenStream>,
}

impl Names<'_> {
    /// Beside a glob import, any other macro of the same name is ambiguous. A bare name need not have been imported.
    fn confirm(&mut self, written: &Path, real: &str) {
        let (span, probe, real) = (written.span(), format_ident!("{PROBE}"), format_ident!("{real}"));
        let (import, name) = match written.get_ident() {
            Some(name) => (None, name.clone()),
            None => (Some(quote!(use #written as annotation;)), format_ident!("annotation", span = span)),
        };
        let used = if real == "proof" { quote!(#name! { #probe }) } else { quote!(#[#name(#probe)] const _: () = ();) };
        let statement = quote_spanned! {span=>
            { mod tarskis_own { pub(super) use ::tarski::#real as #name; } #import { use tarskis_own::*; #used } }
        };
        self.confirmations.entry(path_text(written)).or_insert(statement);
    }
}

impl VisitMut for Names<'_> {
    fn visit_attribute_mut(&mut self, attr: &mut syn::Attribute) {
        let (Meta::Path(path) | Meta::List(syn::MetaList { path, .. })) = &mut attr.meta else { return };
        let imported = match self.registry.resolve(self.location.scope, path, Namespace::Macro) {
            Meaning::Outside(steps) if steps[0] == "tarski" => steps.last().and_then(|name| Annotation::named(name)),
            _ => None,
        };
        let Some(real) = imported.or_else(|| Annotation::named(&own_name(path)?)).map(Annotation::name) else { return };
        self.confirm(path, &real);
        if own_name(path).as_ref() != Some(&real) {
            *path = format_ident!("{real}", span = path.to_token_stream().span()).into();
        }
    }

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        if is_proof(call) {
            self.confirm(&call.path, "proof");
        }
    }
}
