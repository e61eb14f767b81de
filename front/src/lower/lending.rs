//! Functions that return `&mut`.
//!
//! No contract can say where the reference points. So a verified body takes the place of each call, as an inline one
//! does. Of any other, a caller knows nothing of its `&mut` arguments once it has the reference.

use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Block, Expr, parse_quote_spanned};
use tarski_core::ir::{Clause, Sort, Stmt, Term};
use tarski_core::obligation::Kind;

use super::Body;
use crate::error::{Result, fail};
use crate::stream::Operand;
use crate::syntax::{as_path, peel};
use crate::types::{Contract, Lent, Parameter, Place, Ty, Value};

/// The block with a `return` before its value.
pub(super) fn returning(block: &Block) -> Block {
    let mut block = block.clone();
    if let Some(syn::Stmt::Expr(tail, None)) = block.stmts.last_mut() {
        *tail = returned(tail);
    }
    block
}

fn returned(expr: &Expr) -> Expr {
    let mut expr = peel(expr).clone();
    match &mut expr {
        Expr::If(syn::ExprIf { then_branch, else_branch: Some((_, otherwise)), .. }) => {
            (*then_branch, **otherwise) = (returning(then_branch), returned(otherwise));
        }
        Expr::Match(cases) => cases.arms.iter_mut().for_each(|arm| *arm.body = returned(&arm.body)),
        Expr::Block(block) if block.label.is_none() => block.block = returning(&block.block),
        Expr::Return(_) => {}
        _ => return parse_quote_spanned!(expr.span()=> return #expr),
    }
    expr
}

/// A value whose type holds `&mut` references, each of which points to its own variables.
pub(super) fn as_borrows(value: &Value) -> Operand {
    match &value.ty {
        Ty::Mutable(to) => {
            Operand::Borrow(Place::whole((**to).clone(), value.leaves.iter().filter_map(|it| it.as_var()).collect()))
        }
        ty if !ty.has_borrow() => value.clone().into(),
        _ if let Some(payload) = value.payload() => Operand::Optional(value.term(), Box::new(as_borrows(&payload))),
        _ => Operand::Tuple(value.fields().iter().map(|(_, part)| as_borrows(part)).collect()),
    }
}

impl Body<'_, '_> {
    /// `return`, in a function whose result is `&mut T` or `Option<&mut T>`.
    pub(super) fn lend(&mut self, expr: &Expr) -> Result<()> {
        let (result, mut end) = (self.contract.result.clone(), self.end.clone());
        let (is_some, operand, wanted) = match (peel(expr), &result) {
            (Expr::If(_) | Expr::Match(_) | Expr::Block(_), _) if !matches!(returned(expr), Expr::Return(_)) => {
                return self.operand(&returned(expr)).map(drop);
            }
            (Expr::Call(call), Ty::Option(payload))
                if let (Some(path), [only]) = (as_path(&call.func), &Vec::from_iter(&call.args)[..])
                    && self.cx.constructor(path)?.is_some_and(|it| it.ty.is_built_like(&result)) =>
            {
                (Some(Term::bool(true)), self.operand(only)?, &**payload)
            }
            _ => match (self.expecting(expr, Some(&result))?, &result) {
                (Operand::Optional(is_some, operand), Ty::Option(payload)) => (Some(is_some), *operand, &**payload),
                (operand @ Operand::Value(_), _) => return self.leave(&mut end, expr, operand),
                (operand, _) => (None, operand, &result),
            },
        };
        let Operand::Borrow(place) = self.coerce(expr, operand, wanted)? else {
            return fail(expr, "a verified function may return `&mut T` or `Option<&mut T>`, and no other `&mut`");
        };
        let (route, is_window) = place.route();
        let inside = |(at, it): (usize, &Parameter)| {
            let first = it.after.iter().position(|var| Some(var) == place.vars.first());
            Some((at, first.filter(|_| matches!(it.ty, Ty::Mutable(_)))?))
        };
        let found = self.contract.parameters.iter().enumerate().find_map(inside);
        if found.is_none() && self.draft {
            // In a draft, the library's methods give blank places.
            self.emit(Stmt::Exit(end.label));
            return Ok(());
        }
        let Some((parameter, first)) = found.filter(|_| route.iter().all(|index| index.sort() == Sort::Int)) else {
            return fail(expr, "a `&mut` result must point into a `&mut` parameter, and to no entry of a `Map`");
        };
        let way = match &self.lent {
            Some(known)
                if (known.parameter, known.first, known.way.len()) == (parameter, first, route.len())
                    && known.is_window == is_window =>
            {
                known.way.clone()
            }
            Some(_) => return fail(expr, "each `&mut` result of a function must point into the same field"),
            None => route.iter().map(|_| self.cx.vars("place", &Ty::Number)[0]).collect(),
        };
        self.out.extend(way.iter().zip(route).map(|(&var, index)| Stmt::Assign(var, index)));
        self.lent = Some(Lent { parameter, first, way, is_window });
        let value = is_some.map_or(place.read(), |is_some| place.read().some_if(is_some));
        self.initialise(&Place::whole(result.clone(), self.contract.result_vars.clone()), &value);
        self.emit(Stmt::Exit(end.label));
        Ok(())
    }

    /// Any code may write through the result, so the invariants must survive whatever it writes.
    pub(super) fn check_lent(&mut self, ensures: &[(Kind, Clause)]) -> Result<()> {
        let Some(lent) = self.lent.clone() else { return Ok(()) };
        self.out.splice(..0, lent.way.iter().map(|&var| Stmt::Assign(var, Term::int(0))));
        let clauses = Vec::from_iter(ensures.iter().filter(|(kind, _)| *kind == Kind::TypeInvariant).cloned());
        if clauses.is_empty() || self.draft {
            return Ok(());
        }
        let (parameter, contract) = (&self.contract.parameters[lent.parameter], self.contract);
        let whole = Place::whole(parameter.ty.referent().clone(), parameter.after.clone());
        let result = Value::of_vars(contract.result.clone(), &contract.result_vars);
        let (is_some, place) = lent_place(&lent, &whole, &result, |var| var);
        self.aside(|this| {
            this.emit(Stmt::Assume(is_some.unwrap_or(Term::bool(true))));
            this.scramble(&place);
            this.assume_invariants(&place.read())?;
            this.check_clauses(clauses);
            Ok(())
        })
    }

    /// After a call by contract whose result holds `&mut` references. The arguments get their last values at once.
    pub(super) fn forget_lenders(&mut self, at: impl ToTokens, callee: &Contract, args: &[Operand]) -> Result<()> {
        if callee.result.structs().iter().any(|def| self.cx.env.invariant(def).is_ok_and(|it| !it.clauses.is_empty())) {
            return fail(
                at,
                "this returns `&mut` to a struct with an invariant, and no contract can say where that lies",
            );
        }
        let exempt = self.cx.env.owner_key().filter(|_| !callee.is_exported);
        for arg in args {
            if let Operand::Borrow(place) = arg {
                self.scramble(place);
                let invariants = if self.draft { Vec::new() } else { self.cx.invariants(&place.read(), exempt)? };
                self.out.extend(invariants.into_iter().map(Stmt::Assume));
            }
        }
        Ok(())
    }
}

/// Where a result points if the parameter is `whole`, and whether an optional one is there.
pub(super) fn lent_place(
    lent: &Lent,
    whole: &Place,
    result: &Value,
    rename: impl Fn(tarski_core::ir::Var) -> tarski_core::ir::Var,
) -> (Option<Term>, Place) {
    let (is_some, ty) = match &result.ty {
        Ty::Option(payload) => (Some(result.term()), &**payload),
        ty => (None, ty),
    };
    let ty = if let Ty::Mutable(to) = ty { (**to).clone() } else { ty.clone() };
    let route = lent.way.iter().map(|&var| Term::var(rename(var))).collect();
    (is_some, whole.inner(ty, lent.first, (route, lent.is_window)))
}
