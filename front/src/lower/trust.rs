//! What is not taken for granted of a `#[trusted]` function, because its contract does not say it.

use std::collections::BTreeSet;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::Expr;
use syn::visit::{self, Visit};
use tarski_core::ir::{Op, Quotation, Sides, Sort, Term, Type, Var};

use crate::syntax::{Routine, StdMacro};
use crate::types::{Contract, Parameter, Ty, Universe};

/// Methods that allocate for no type of the standard library, and the beginnings of the names of more.
const LEAN: &str = "abs abs_diff all any ceil cmp contains count first floor get ilog2 ilog10 is_empty is_power_of_two \
    isqrt iter last len max min next_power_of_two pow round signum sqrt sum unsigned_abs unwrap unwrap_or";
const LEAN_FAMILIES: &[&str] = &["checked_", "count_", "leading_", "rotate_", "saturating_", "trailing_", "wrapping_"];

pub(super) fn complete(contract: &mut Contract, routine: &Routine) {
    let borrowed = contract.parameters.iter().filter(|it| matches!(it.ty, Ty::Mutable(_))).flat_map(|it| &it.after);
    let outputs: BTreeSet<Var> = contract.result_vars.iter().chain(borrowed).copied().collect();
    let mut calls = Calls { found: false, is_axiom: outputs.is_empty() };
    calls.visit_block(&routine.block);
    contract.allocates = calls.found || outputs.iter().any(|var| var.ty.sort().is_array());

    let on_nodes = Vec::from_iter(outputs.iter().copied().filter(|var| var.ty.sort() == Sort::Rel));
    let is_stored = contract.result.stores_relations()
        || contract.parameters.iter().any(|it| matches!(it.ty, Ty::Mutable(_)) && it.ty.stores_relations());
    if on_nodes.is_empty() && !is_stored {
        return;
    }
    let claims = Term::all(contract.ensures_apart_from_steps().into_iter().map(Term::unfold)).conjuncts();
    let given = |wanted: Term| -> Vec<Term> {
        let is_given = |other: Term| Term::free_vars([other]).is_disjoint(&outputs);
        let other = |claim: &Term| match claim.view() {
            (Op::Eq, &[own, other] | &[other, own]) if own == wanted && is_given(other) => Some(other),
            _ => None,
        };
        claims.iter().filter_map(other).collect()
    };

    // What the contract says of a size or an index may not fit the caller's universe, so the caller must show that.
    let sizes = given(Term::size());
    let text = Quotation { pieces: vec![String::new(), " == card(top())".to_owned()], sides: Sides::InOrder };
    contract.requires.extend(sizes.iter().map(|&size| size.equals(Term::size()).quoted(text.clone(), &[size])));
    let is_about_size = |claim: &&Term| {
        let is_counted = matches!(claim.view(), (Op::Eq, sides) if sides.contains(&Term::size()));
        !is_counted
            && Term::subterms([**claim]).contains(&Term::size())
            && Term::free_vars([**claim]).is_disjoint(&outputs)
    };
    contract.requires.extend(claims.iter().filter(is_about_size));
    let is_free = !contract.parameters.iter().any(|it| it.ty.contains(&Ty::is_relation));
    let is_size = |it: &Parameter| it.ty.to_string() == "usize" && sizes.contains(&Term::var(it.before[0]));
    contract.size_parameter = contract.parameters.iter().position(is_size).filter(|_| is_free);

    // The check at the end compares all outputs with a container among the arguments, or else with each other.
    let has_size = contract.parameters.iter().any(|it| it.ty.fixes_universe())
        || !sizes.is_empty() && contract.result.fixes_universe();
    let is_checked = has_size && can_check_outputs(contract, routine);
    let mut is_known = is_checked || !is_stored;
    for var in on_nodes {
        let point = Some(Term::var(var)).filter(|_| var.ty == Type::Point);
        let numbers = point.map_or(Vec::new(), |point| given(Term::apply(Op::Index, &[point])));
        let nodes = point.filter(|_| !is_checked).map_or(Vec::new(), given);
        is_known &= is_checked || !numbers.is_empty() || !nodes.is_empty();
        contract.requires.extend(numbers.into_iter().map(|it| Term::int(0).at_most(it) & it.below(Term::size())));
        contract.requires.extend(nodes.into_iter().map(|node| !node.equals(Term::bot())));
    }
    if !is_known {
        (contract.universe, contract.allocates) = (Universe::Chosen, true);
    }
}

/// Whether all that the function hands back can be looked at when its body has returned. The result may borrow from a
/// `&mut` parameter, and the body may move `self`.
pub fn can_check_outputs(contract: &Contract, routine: &Routine) -> bool {
    let mut changed =
        contract.parameters.iter().filter(|it| matches!(it.ty, Ty::Mutable(_)) && it.ty.contains(&Ty::is_relation));
    let may_borrow = contract.result.contains(&|part| matches!(part, Ty::Shared(_)));
    routine.sig.constness.is_none()
        && changed.all(|it| !(may_borrow || it.name == "self" && moves_self(routine.block.to_token_stream())))
}

fn moves_self(code: TokenStream) -> bool {
    let tokens = Vec::from_iter(code);
    let is = |at: usize, text: &str| {
        tokens.get(at).is_some_and(|it| !matches!(it, TokenTree::Group(_)) && it.to_string() == text)
    };
    tokens.iter().enumerate().any(|(at, token)| match token {
        TokenTree::Group(group) => moves_self(group.stream()),
        _ => {
            is(at, "move") || (is(at, "=") || is(at, "in") || is(at, "match")) && is(at + 1, "self") && !is(at + 2, ".")
        }
    })
}

/// Finds whatever may allocate.
struct Calls {
    found: bool,
    /// It yields nothing, so a body that only panics is never meant to run.
    is_axiom: bool,
}

impl Visit<'_> for Calls {
    fn visit_expr(&mut self, expr: &Expr) {
        self.found |= match expr {
            Expr::MethodCall(call) => {
                let name = call.method.to_string();
                !LEAN.split(' ').any(|lean| lean == name) && !LEAN_FAMILIES.iter().any(|lean| name.starts_with(lean))
            }
            _ => matches!(expr, Expr::Call(_) | Expr::ForLoop(_) | Expr::Verbatim(_)),
        };
        visit::visit_expr(self, expr);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        let panics = StdMacro::of(&call.path) == Some(StdMacro::Panic);
        self.found |= !(panics && self.is_axiom);
    }
}
