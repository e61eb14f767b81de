//! The last step: a body with the types of its literals pinned, between the checks that its values share a universe.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use tarski_core::ir::{Sort, Type};

use super::measure::{Paths, Route, routes};
use super::{Expansion, number, split_group};
use crate::elaborate::Outcome;
use crate::lower::can_check_outputs;
use crate::syntax::{Role, Routine, literals};
use crate::types::{Parameter, Ty, Universe};

#[derive(Default)]
pub struct Plan {
    name: String,
    suffixes: BTreeMap<u32, String>,
    /// Each argument that lives on the universe, with the position of its parameter.
    arguments: Vec<(usize, Route)>,
    /// Of a trusted function: the same for what it hands back. The result has no position.
    outputs: Vec<(Option<usize>, Route)>,
}

impl Plan {
    pub fn new(outcome: &Outcome, routine: &Routine, paths: Paths) -> Self {
        let contract = &outcome.contract;
        // A trusted function has been given a name for each `_`.
        let is_trusted = routine.role == Role::Trusted;
        let named = || contract.parameters.iter().enumerate().filter(|(_, it)| is_trusted || it.name != "_");
        let measured = |(position, parameter): (usize, &Parameter)| {
            routes(&parameter.ty, paths).into_iter().map(move |route| (position, route))
        };
        let mut outputs = Vec::new();
        if is_trusted && can_check_outputs(contract, routine) {
            outputs.extend(routes(&contract.result, paths).into_iter().map(|route| (None, route)));
            let borrowed = named().filter(|(_, parameter)| matches!(parameter.ty, Ty::Mutable(_)));
            outputs.extend(borrowed.flat_map(measured).map(|(position, route)| (Some(position), route)));
        }
        let leaves = named().flat_map(|(_, parameter)| parameter.ty.leaves()).map(|leaf| leaf.1);
        let stored = named().filter(|(_, parameter)| parameter.ty.stores_relations()).map(|_| Type::Point);
        let related = Vec::from_iter(leaves.filter(|ty| ty.sort() == Sort::Rel).chain(stored));
        let can_disagree = related.len() > 1 && related.iter().any(|ty| *ty != Type::Point)
            || named().any(|(_, parameter)| parameter.ty.stores_containers())
            || contract.size_parameter.is_some();
        let mut arguments = Vec::from_iter(named().filter(|_| can_disagree || !outputs.is_empty()).flat_map(measured));
        let size = contract.size_parameter.filter(|_| contract.universe == Universe::Given);
        arguments.extend(size.map(|position| (position, Route::default())));
        Self { name: contract.name.clone(), suffixes: outcome.lowered.suffixes.clone(), arguments, outputs }
    }

    pub fn suffixes(&self) -> &BTreeMap<u32, String> {
        &self.suffixes
    }

    /// The body between the checks.
    pub fn checks(&self, parameters: &[TokenTree], result: TokenStream, body: TokenStream) -> TokenStream {
        let name = &self.name;
        let arguments = self.arguments.iter().map(|(position, route)| route.extent(parameters.get(*position)));
        let enter = quote!(::tarski::__private::enter(#name, [#(#arguments),*]));
        if self.outputs.is_empty() {
            return if self.arguments.is_empty() { body } else { quote!(#enter; #body) };
        }
        let [universe, value] =
            ["__tarski_universe", "__tarski_result"].map(|name| Ident::new(name, Span::call_site()));
        let outputs = self.outputs.iter().map(|(position, route)| match position {
            Some(position) => route.extent(parameters.get(*position)),
            None => route.extent(&value),
        });
        // The body gets references of its own, which it may move.
        let changed = BTreeSet::from_iter(self.outputs.iter().filter_map(|(position, _)| *position));
        let changed = changed.into_iter().filter_map(|at| parameters.get(at)).filter(|name| name.to_string() != "self");
        let lent = changed.map(|name| quote!(let mut #name = &mut *#name; let _ = &mut #name;));
        quote! {
            let #universe = #enter;
            let #value = ::tarski::__private::run::<#result>(|| { #(#lent)* { #body } });
            ::tarski::__private::leave(#name, #universe, [#(#outputs),*]);
            #value
        }
    }
}

impl Expansion {
    /// The input is `item position (parameters) (result type) statements`.
    pub(super) fn finish(&self, input: TokenStream) -> TokenStream {
        let mut tokens = input.into_iter();
        let (entry, position) = (self.entry_in(tokens.next()), number(tokens.next()));
        let (parameters, rest) = split_group(tokens.collect());
        let (result, body) = split_group(rest);
        let plan = entry.zip(position).and_then(|(entry, position)| self.pending[entry.0].plans.get(&position));
        let none = Plan::default();
        let plan = plan.unwrap_or(&none);
        plan.checks(&Vec::from_iter(parameters), result, literals::pin(body, &plan.suffixes))
    }
}
