//! The last step: a body with the types of its literals pinned, after the check that its arguments share a universe.

use std::collections::BTreeMap;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use serde::{Deserialize, Serialize};
use syn::parse::{ParseStream, Parser};
use syn::{LitStr, parenthesized};
use tarski_vcgen::ir::{Sort, Type};

use super::elaborate::Outcome;
use super::measure::{Route, routes};
use crate::syntax::literals;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Plan {
    name: String,
    suffixes: BTreeMap<u32, String>,
    /// Each value that lives on the universe, with the position of its parameter.
    measured: Vec<(usize, Route)>,
}

impl Plan {
    /// `key` is that of the item.
    pub fn new(outcome: &Outcome, key: &str) -> Self {
        let named = outcome.contract.parameters.iter().enumerate().filter(|(_, parameter)| parameter.name != "_");
        let leaves = Vec::from_iter(named.clone().flat_map(|(_, parameter)| parameter.ty.leaves()).map(|leaf| leaf.1));
        let related = Vec::from_iter(leaves.into_iter().filter(|ty| ty.sort() == Sort::Rel));
        let can_disagree = related.len() > 1 && related.iter().any(|ty| *ty != Type::Point);
        let mut measured = Vec::new();
        for (position, parameter) in named.filter(|_| can_disagree) {
            measured.extend(routes(&parameter.ty, key).into_iter().map(|route| (position, route)));
        }
        measured.extend(outcome.contract.size_parameter.map(|position| (position, Route::default())));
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
        let values = plan.measured.iter().map(|(position, route)| route.extent(parameters.get(*position)));
        let name = &plan.name;
        let check = (!plan.measured.is_empty()).then(|| quote!(::tarski::__private::enter(#name, [#(#values),*]);));
        let body = literals::pin(input.parse()?, &plan.suffixes);
        Ok(quote!(#check #body))
    };
    expand.parse2(input).unwrap_or_else(syn::Error::into_compile_error)
}
