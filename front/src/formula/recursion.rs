//! A `#[spec]` that uses itself.
//!
//! Its meaning is well-founded [whatever it says](tarski_core::ir::Recursion::step). That its variant falls is proved
//! all the same, so that it means what it seems to.

use std::collections::HashMap;
use std::rc::Rc;

use syn::Expr;
use tarski_core::ir::{Op, Term, Var};

use super::definitions::{definition, meaning_of, parameters, result_type};
use super::{Formula, Scope, close};
use crate::error::{Result, fail};
use crate::model::Context;
use crate::syntax::FunctionId;
use crate::types::{Definition, Ty, Value, loosened, scratch};

/// What has to be shown of a recursive definition.
pub struct Termination {
    /// The parameters, with the types that are written for them.
    pub parameters: Scope,
    pub given: Vec<Term>,
    pub claim: Term,
}

/// `cx` has no variables yet.
pub fn define_recursively(
    cx: &mut Context,
    id: FunctionId,
    variant: Option<&Expr>,
) -> Result<(Definition, Termination)> {
    let routine = &cx.env.registry[id];
    let (sig, (scope, types)) = (&routine.sig, parameters(cx, &routine.sig)?);
    let result = result_type(cx, sig)?;
    if !result.is_flat() {
        return fail(
            &sig.output,
            "a recursive definition gives integers or truth values, and no collection or relation",
        );
    } else if let Some((input, _)) = sig.inputs.iter().zip(&types).find(|(_, ty)| ty.contains(&Ty::is_relation)) {
        return fail(input, "a recursive definition takes no `Point`, `Set`, `Map` or `Rel`; use `star`, or indices");
    }
    let arguments = Vec::from_iter(scope.iter().flat_map(|(_, value)| value.leaves.clone()));
    let vars = Vec::from_iter(arguments.iter().filter_map(|argument| argument.as_var()));
    let written = variant.map(|variant| match Formula::new(cx, &scope, None).value(variant)? {
        number if number.ty.is_integer() => close(variant, number.term()),
        other => {
            fail(variant, format!("this variant must be an integer, such as a `len` or a `card`, not `{}`", other.ty))
        }
    });
    let written = written.transpose()?;

    let own = definition(cx, sig, scope.clone(), &result, Value::recurring(&loosened(&result), &arguments));
    (cx.recursion, cx.operations) = (Some((id, Rc::new(own))), Some(Vec::new()));
    let mut body = meaning_of(cx, &scope, &routine.block, &result)?;
    body.leaves = body.leaves.iter().map(|&leaf| Ok(close(&routine.block, leaf)?.unfold())).collect::<Result<_>>()?;
    let is_recursive = Term::subterms(body.leaves.clone()).iter().any(|part| *part.op() == Op::Recur);
    if let Some(variant) = variant.filter(|_| !is_recursive) {
        return fail(variant, "this definition does not use itself; remove the `#[variant]`");
    } else if body.leaves.iter().any(|&leaf| tarski_core::ir::is_about_nodes(leaf)) {
        return fail(&routine.block, "a recursive definition cannot speak of the universe of nodes; use indices");
    }
    let typed =
        Vec::from_iter(scope.iter().zip(types).map(|((name, value), ty)| (name.clone(), value.clone().typed(ty))));
    let ranges = typed.iter().flat_map(|(_, value)| value.leaves.iter().zip(value.ty.leaves()));
    let ranges = ranges
        .filter_map(|(leaf, (_, ty))| if let tarski_core::ir::Type::Int(it) = ty { Some(leaf.fits(it)) } else { None });
    let given: Vec<Term> = ranges.chain(typed.iter().flat_map(|(_, value)| cx.facts(value))).collect();
    let under = |measure: Term| {
        let value = body.as_recursion(&vars, measure, &arguments);
        let mut ends = Ends { vars: &vars, measure: measure.unfold(), known: HashMap::new() };
        let claim = Term::all(body.leaves.iter().map(|&leaf| ends.of(leaf))).rewrite(|part| match part.view() {
            (Op::Recur, given) => {
                let leaf = given.get(vars.len()).and_then(|at| usize::try_from(at.as_int()?).ok()).unwrap_or(0);
                let is_apply = |part: &Term| matches!(part.op(), Op::Apply(_));
                let call = Term::subterms([value.leaves[leaf]]).into_iter().rfind(is_apply).unwrap_or(part);
                call.with_args(&[given, &call.args()[given.len()..]].concat())
            }
            _ => part,
        });
        (value, claim)
    };
    let Some(measure) =
        written.or_else(|| cx.env.registry.verifier.measure_of(&vars, &given, &mut |measure| under(measure).1))
    else {
        return fail(
            &sig.ident,
            "this recursion is not shown to end; give the definition a `#[variant(e)]` over its parameters",
        );
    };
    let (value, claim) = under(measure);
    Ok((definition(cx, sig, scope, &result, value), Termination { parameters: typed, given, claim }))
}

struct Ends<'v> {
    vars: &'v [Var],
    measure: Term,
    known: HashMap<Term, Term>,
}

impl Ends<'_> {
    /// That the variant falls at each use of the definition which the evaluation of a term comes to.
    fn of(&mut self, term: Term) -> Term {
        if let Some(&known) = self.known.get(&term) {
            return known;
        }
        let claim = match term.view() {
            (Op::Recur, given) => {
                let next =
                    self.measure.substitute(|var| given.get(self.vars.iter().position(|&it| it == var)?).copied());
                self.all(given) & Term::int(0).at_most(next) & next.below(self.measure)
            }
            (Op::Ite, &[test, then, otherwise]) => {
                self.of(test) & test.implies(self.of(then)) & (!test).implies(self.of(otherwise))
            }
            (op @ (Op::And | Op::Or), operands) => {
                let goes_on = |operand: Term| if *op == Op::And { operand } else { !operand };
                operands
                    .iter()
                    .rfold(Term::bool(true), |rest, &operand| self.of(operand) & goes_on(operand).implies(rest))
            }
            (Op::Resize, &[table, length]) => self.of(length) & self.between(Term::int(0), length, &[table]),
            (Op::Sum | Op::Least | Op::Nth, &[from, to, ref tables @ ..]) => {
                self.all(&[from, to]) & self.between(from, to, tables)
            }
            (op, &[body]) if let Some(var) = op.binder() => Term::apply(Op::Forall(var), &[self.of(body)]),
            (_, operands) => self.all(operands),
        };
        self.known.insert(term, claim);
        claim
    }

    fn all(&mut self, terms: &[Term]) -> Term {
        Term::all(terms.iter().map(|&term| self.of(term)))
    }

    /// The same for tables that are read only in a range.
    fn between(&mut self, from: Term, to: Term, tables: &[Term]) -> Term {
        let each = |&table: &Term| match table.view() {
            (&Op::Tabulate(var), &[entry]) => {
                // The variable may hide another that the ends of the range mention.
                let index = scratch(var.ty);
                let claim = self.of(entry.replace(var, Term::var(index)));
                let above =
                    Term::subterms([from, to, claim]).into_iter().filter_map(|it| it.as_var().or(it.op().binder()));
                let var = Var { id: above.map(|it| it.id + 1).fold(Var::FIRST_BOUND, u32::max), ..var };
                let claim = Term::var(index).lies_in(from, to).implies(claim).replace(index, Term::var(var));
                Term::apply(Op::Forall(var), &[claim])
            }
            _ => self.of(table),
        };
        Term::all(tables.iter().map(each))
    }
}
