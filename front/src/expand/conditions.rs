//! Asking rustc which `cfg` predicates hold.
//!
//! The item is handed back with a `cfg_attr` for each, which rustc applies before it calls the next macro.

use std::rc::Rc;

use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::LitStr;
use tarski_core::verifier::Recording;

use super::lints::Lints;
use super::{Expansion, split_group};
use crate::error::{Result, fail};
use crate::names::{Invocation, Levels, Tree};
use crate::registry::Registry;
use crate::syntax::Role;
use crate::syntax::origin::Spans;

const HOLDS: &str = "__tarski_holds";
const WIDTHS: [u8; 2] = [32, 64];

fn has_width(bits: u8) -> TokenStream {
    let bits = bits.to_string();
    quote!(target_pointer_width = #bits)
}

impl Expansion {
    /// Reads the crate, unless that has been done. Tells which predicates must be known first.
    pub(super) fn read_crate(&mut self) -> Result<Vec<String>> {
        if self.registry.is_some() {
            return Ok(Vec::new());
        }
        let (invocation, configuration) = (Invocation::current(), &mut self.configuration);
        let width =
            WIDTHS.map(|bits| configuration.holds(&has_width(bits)).then_some(bits)).into_iter().flatten().next();
        self.is_test = configuration.holds(&quote!(test));
        (configuration.needed, configuration.levels) = (Default::default(), Levels::given());
        let tree = Tree::load(&invocation, &mut self.sources, configuration);
        let open = Vec::from_iter(std::mem::take(&mut configuration.open));
        match width {
            _ if !open.is_empty() => {}
            Some(bits) => {
                self.lints = Lints::new(&configuration.levels, &invocation);
                let (mut read_by, bits) = (
                    configuration.clone(),
                    if self.verifier.recording() == Recording::OfTheOtherWidth { 96 - bits } else { bits },
                );
                // Other crates are read as for that width too. rustc compiles this one, so its own files are not.
                read_by.known.extend(WIDTHS.map(|width| (has_width(width).to_string(), width == bits)));
                self.registry = Some(Registry::new(tree, invocation, read_by, bits, self.verifier));
            }
            None => return fail(TokenStream::new(), "Tarski needs a target whose `usize` has 32 or 64 bits"),
        }
        Ok(open)
    }

    pub(super) fn resume(&mut self, input: TokenStream, spans: Rc<Spans>) -> TokenStream {
        let (header, item) = split_group(input);
        let (options, header) = split_group(header);
        let mut header = header.into_iter();
        let keyword = header.next().map(|token| token.to_string());
        let role = Role::ALL.into_iter().find(|role| Some(role.keyword()) == keyword.as_deref());
        let text = |token: TokenTree| syn::parse2::<LitStr>(token.into()).ok().map(|text| text.value());
        self.configuration.known.extend(header.filter_map(text).map(|predicate| (predicate, false)));

        let mut item = &Vec::from_iter(item)[..];
        while let [TokenTree::Punct(_), TokenTree::Group(attribute), rest @ ..] = item
            && let [TokenTree::Ident(name), _, predicate] = &Vec::from_iter(attribute.stream())[..]
            && name == HOLDS
        {
            self.configuration.known.extend(text(predicate.clone()).map(|predicate| (predicate, true)));
            item = rest;
        }
        self.start(role.unwrap_or(Role::Verified), options, item.iter().cloned().collect(), spans)
    }
}

pub fn ask(predicates: &[String], role: Role, options: TokenStream, item: TokenStream) -> TokenStream {
    let tokens = predicates.iter().map(|text| text.parse::<TokenStream>().unwrap_or_else(|_| quote!(any())));
    let (keyword, holds) = (format_ident!("{}", role.keyword()), format_ident!("{HOLDS}"));
    quote! {
        #[::tarski::__private::resume((#options) #keyword #(#predicates)*)]
        #(#[cfg_attr(#tokens, #holds = #predicates)])*
        #item
    }
}
