//! Recursive functions whose results are values. The terms know only those to one integer.

use tarski_core::ir::{Op, Recursion, Sort, Term, Type, Var};

use super::{Ty, Value, scratch};

impl Value {
    /// What a recursive function to a [flat](Ty::is_flat) type gives where it uses itself.
    pub fn recurring(ty: &Ty, arguments: &[Term]) -> Self {
        each_leaf(ty, arguments, |arguments| Term::raw(Op::Recur, arguments))
    }

    /// What it gives on some arguments, if this value is its body.
    pub fn as_recursion(&self, parameters: &[Var], variant: Term, arguments: &[Term]) -> Self {
        let which = scratch(Type::INDEX);
        let numbers = self.leaves.iter().map(|&leaf| if leaf.sort() == Sort::Bool { leaf.indicator() } else { leaf });
        let choose =
            |(_, rest), (at, number): (usize, Term)| (at, Term::var(which).equals(Term::int(at)).ite(number, rest));
        let body = numbers.enumerate().reduce(choose).map_or(Term::int(0), |(_, body)| body);
        let parameters = Vec::from_iter(parameters.iter().copied().chain((self.leaves.len() > 1).then_some(which)));
        each_leaf(&self.ty, arguments, |arguments| Recursion::term(&parameters, variant, body, arguments))
    }
}

/// Of several leaves, a last argument says which one is meant.
fn each_leaf(ty: &Ty, arguments: &[Term], call: impl Fn(&[Term]) -> Term) -> Value {
    let leaves = ty.leaves();
    let leaf = |(at, (_, own)): (usize, &(String, Type))| {
        let number = call(&Vec::from_iter(arguments.iter().copied().chain((leaves.len() > 1).then(|| Term::int(at)))));
        if *own == Type::Bool { number.equals(Term::int(1)) } else { number }
    };
    Value { ty: ty.clone(), leaves: leaves.iter().enumerate().map(leaf).collect() }
}
