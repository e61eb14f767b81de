//! What is not taken for granted of a `#[trusted]` function, because its contract does not say it.

use std::collections::BTreeSet;

use syn::Expr;
use syn::visit::{self, Visit};
use tarski_vcgen::ir::{Op, Quotation, Sides, Term, Type, Var};

use crate::model::{Contract, Ty, Universe};
use crate::syntax::{Routine, last_name};

pub(super) fn complete(contract: &mut Contract, routine: &Routine) {
    let mut calls = Calls(false);
    calls.visit_block(&routine.block);
    contract.allocates = calls.0;

    let borrowed = contract.parameters.iter().filter(|it| matches!(it.ty, Ty::Mutable(_))).flat_map(|it| &it.after);
    let outputs: BTreeSet<Var> = contract.result_vars.iter().chain(borrowed).copied().collect();
    let on_nodes =
        Vec::from_iter(outputs.iter().filter(|var| matches!(var.ty, Type::Point | Type::Set | Type::Map | Type::Rel)));
    // With a container to compare them with, the outputs are checked when the body returns. A `const fn` cannot do
    // that.
    let is_checked = routine.sig.constness.is_none() && contract.parameters.iter().any(|it| it.ty.fixes_universe());
    if on_nodes.is_empty() || is_checked {
        return;
    }
    let claims = Term::all(contract.ensures.iter().map(|clause| clause.unfold())).conjuncts();
    let given = |wanted: Term| {
        claims.iter().find_map(|claim| match claim.view() {
            (Op::Eq, &[own, other] | &[other, own])
                if own == wanted && Term::free_vars([other]).is_disjoint(&outputs) =>
            {
                Some(other)
            }
            _ => None,
        })
    };
    let demands = match given(Term::size()).filter(|_| contract.result.fixes_universe()) {
        Some(size) => {
            let is_free = !contract.parameters.iter().any(|it| it.ty.contains(&Ty::is_relation));
            let is_size =
                |it: &crate::model::Parameter| it.ty.to_string() == "usize" && size.as_var() == Some(it.before[0]);
            contract.size_parameter = contract.parameters.iter().position(is_size).filter(|_| is_free);
            let text = Quotation { pieces: vec![String::new(), " == card(top())".to_owned()], sides: Sides::InOrder };
            Some(vec![size.equals(Term::size()).quoted(text, &[size])])
        }
        None => on_nodes
            .into_iter()
            .map(|&var| {
                let point = (var.ty == Type::Point).then(|| Term::var(var))?;
                let numbered = given(Term::apply(Op::Index, &[point]));
                let numbered = numbered.map(|number| Term::int(0).at_most(number) & number.below(Term::size()));
                numbered.or_else(|| given(point).map(|node| !node.equals(Term::bot())))
            })
            .collect(),
    };
    match demands {
        Some(demands) => contract.requires.extend(demands),
        None => (contract.universe, contract.allocates) = (Universe::Chosen, true),
    }
}

/// Finds whatever may allocate. A body that only panics is never meant to run.
struct Calls(bool);

impl Visit<'_> for Calls {
    fn visit_expr(&mut self, expr: &Expr) {
        self.0 |= matches!(expr, Expr::Call(_) | Expr::MethodCall(_) | Expr::ForLoop(_) | Expr::Verbatim(_));
        visit::visit_expr(self, expr);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.0 |= !["panic", "todo", "unimplemented", "unreachable"].contains(&last_name(&call.path).as_str());
    }
}
