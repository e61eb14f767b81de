//! The last step: a body with the types of its literals pinned, after the check that its arguments share a universe.

use std::collections::BTreeMap;

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use serde::{Deserialize, Serialize};
use syn::parse::{ParseStream, Parser};
use syn::{LitStr, parenthesized};

use super::elaborate::Outcome;
use crate::model::Ty;
use crate::model::confirm::field_ident;
use crate::syntax::literals;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Plan {
    name: String,
    suffixes: BTreeMap<u32, String>,
    /// Each value that lives on the universe: the position of its parameter, and the fields that lead to it.
    measured: Vec<(usize, Vec<String>)>,
}

impl Plan {
    /// `key` is that of the item. Of the structs with a verified `impl`, only its own has fields that it can read.
    pub fn new(outcome: &Outcome, key: &str) -> Self {
        let mut measured = Vec::new();
        let mut containers = 0;
        for (position, parameter) in outcome.contract.parameters.iter().enumerate() {
            let mut pending = vec![(parameter.ty.referent().clone(), Vec::new())];
            while let Some((ty, path)) = pending.pop() {
                let inner = if let Ty::Option(payload) = &ty { payload.referent() } else { &ty };
                if inner.is_relation() && parameter.name != "_" {
                    containers += usize::from(*inner != Ty::Point);
                    measured.push((position, path));
                } else if !matches!(&ty, Ty::Struct(def) if def.key.as_ref().is_some_and(|other| other != key)) {
                    pending.extend(
                        ty.fields()
                            .into_iter()
                            .rev()
                            .map(|(name, ty, _)| (ty.referent().clone(), [&path[..], &[name]].concat())),
                    );
                }
            }
        }
        if containers == 0 || measured.len() == 1 {
            measured.clear();
        }
        measured.extend(outcome.contract.size_parameter.map(|position| (position, Vec::new())));
        Self { name: outcome.contract.name.clone(), suffixes: outcome.lowered.suffixes.clone(), measured }
    }
}

pub fn finish(input: TokenStream) -> TokenStream {
    let expand = |input: ParseStream| {
        let json: LitStr = input.parse()?;
        let plan: Plan = serde_json::from_str(&json.value()).map_err(|cause| syn::Error::new(json.span(), cause))?;
        let parameters;
        parenthesized!(parameters in input);
        let parameters: Vec<TokenTree> = parameters.parse::<TokenStream>()?.into_iter().collect();
        let values = plan.measured.iter().map(|(position, path)| {
            let field = |name: &String| match name.parse::<usize>() {
                Ok(index) => syn::Index::from(index).into_token_stream(),
                Err(_) => field_ident(name, Span::call_site()).into_token_stream(),
            };
            let (parameter, fields) = (parameters.get(*position), path.iter().map(field));
            quote!(::tarski::__private::Measured::extent(&#parameter #(.#fields)*))
        });
        let name = &plan.name;
        let check = (!plan.measured.is_empty()).then(|| quote!(::tarski::__private::enter(#name, [#(#values),*]);));
        let body = literals::pin(input.parse()?, &plan.suffixes);
        Ok(quote!(#check #body))
    };
    expand.parse2(input).unwrap_or_else(syn::Error::into_compile_error)
}
