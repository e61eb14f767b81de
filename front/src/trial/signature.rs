//! What in a function's text, and not in its model, keeps a test from calling it.

use syn::visit::{self, Visit};
use syn::{FnArg, Lifetime, ReceiverKind, ReturnType, Signature, Type};

use crate::types::{Contract, Ty};

/// Whether a test can read what the `&mut` parameters point to after a call.
pub fn can_be_called(sig: &Signature, contract: &Contract) -> bool {
    // An alias has no parameters, so a reference behind one is `'static`.
    let is_alias = |input: &FnArg| matches!(input, FnArg::Typed(typed) if !matches!(*typed.ty, Type::Reference(_)));
    let mut parameters = sig.inputs.iter().zip(&contract.parameters);
    !may_keep_a_borrow(sig) && !parameters.any(|(input, it)| matches!(it.ty, Ty::Mutable(_)) && is_alias(input))
}

/// A `&mut` borrow outlasts the call and its result if it is `'static`, or tied to a bound or to a reference behind a
/// `&mut`.
fn may_keep_a_borrow(sig: &Signature) -> bool {
    let mut lifetimes = Lifetimes::default();
    lifetimes.visit_signature(sig);
    let has_bounds = sig.generics.where_clause.is_some() || sig.generics.lifetimes().any(|it| !it.bounds.is_empty());
    lifetimes.of_borrows.iter().any(|it| it.ident == "static" || has_bounds || lifetimes.behind_borrows.contains(it))
}

/// The named lifetimes of the parameters.
#[derive(Default)]
struct Lifetimes {
    of_borrows: Vec<Lifetime>,
    behind_borrows: Vec<Lifetime>,
    is_behind: bool,
}

impl Visit<'_> for Lifetimes {
    fn visit_receiver(&mut self, receiver: &syn::Receiver) {
        if let ReceiverKind::Reference(_, lifetime, Some(_)) = &receiver.kind {
            self.of_borrows.extend(lifetime.clone());
        }
    }

    fn visit_type_reference(&mut self, reference: &syn::TypeReference) {
        if reference.mutability.is_none() {
            return visit::visit_type_reference(self, reference);
        }
        self.of_borrows.extend(reference.lifetime.clone());
        let outer = std::mem::replace(&mut self.is_behind, true);
        self.visit_type(&reference.elem);
        self.is_behind = outer;
    }

    fn visit_lifetime(&mut self, lifetime: &Lifetime) {
        self.behind_borrows.extend(self.is_behind.then(|| lifetime.clone()));
    }

    fn visit_return_type(&mut self, _: &ReturnType) {}
}

#[cfg(test)]
mod tests {
    use super::*;

    fn callable(text: &str) -> bool {
        let function: syn::ItemFn = syn::parse_str(&format!("{text} {{}}")).unwrap();
        !may_keep_a_borrow(&function.sig)
    }

    #[test]
    fn a_borrow_that_outlasts_the_call_prevents_it() {
        assert!(!callable("fn f(a: &'static mut [u8])"));
        assert!(!callable("fn f(&'static mut self)"));
        assert!(!callable("fn f<'a>(a: &'a mut &'a u8)"));
        assert!(!callable("fn f<'a: 'static>(a: &'a mut u8)"));
        assert!(callable("fn f<'a>(a: &'a mut u8, b: &'a mut &u8, c: &'static u8) -> &'a u8"));
    }
}
