//! Gives a variable the narrowest type that the hypotheses about it alone allow.

use std::collections::BTreeSet;

use super::method::Method;
use super::oracle::Oracle;
use crate::eval::{self, Model, Value};
use crate::ir::{Op, Term, Type, Var};
use crate::kernel::logic::Fo;
use crate::kernel::rules::Shape;
use crate::kernel::{Claim, Context, Narrowing};
use crate::sequent::Sequent;

/// The shape of each variable that is proved to have one.
pub fn narrow<'a>(claim: &Claim<'a>, hypotheses: &[Term], oracle: &mut Oracle) -> Vec<Narrowing<'a>> {
    let is_simple = |term: &Term| {
        term.binders() < 4 && Term::subterms([*term]).iter().all(|part| !matches!(part.op(), Op::Star | Op::Within))
    };
    let simple: Vec<_> = hypotheses.iter().copied().filter(is_simple).map(|it| (Term::free_vars([it]), it)).collect();
    let mut narrowed = Vec::new();
    for var in Term::free_vars(simple.iter().map(|(_, hypothesis)| *hypothesis)) {
        let is_about = |(vars, hypothesis): &(BTreeSet<Var>, Term)| {
            (vars.len() == 1 && vars.contains(&var)).then_some(*hypothesis)
        };
        let about = Term::all(simple.iter().filter_map(is_about));
        if !matches!(var.ty, Type::Rel | Type::Set) || about.as_bool().is_some() {
            continue;
        }
        let examples = examples(var, about);
        let shapes = Shape::ALL.iter().flat_map(|&shape| [(shape, false), (shape, true)]);
        let is_narrower =
            |&(shape, _): &(Shape, bool)| var.ty == Type::Rel || matches!(shape, Shape::Point | Shape::PointOrEmpty);
        for (shape, transposed) in shapes.filter(is_narrower) {
            let turn = |term: Term| if transposed { term.t() } else { term };
            let premise = shape.premise(turn(Term::var(var)));
            if examples.iter().any(|model| model.holds(premise) != Some(true)) {
                continue;
            }
            let lemma = claim.lemma(Sequent { hypotheses: vec![about], goals: vec![premise] });
            if prove(&lemma, oracle).is_some() {
                narrowed.push(Narrowing { var, shape, transposed, lemma });
                break;
            }
        }
    }
    narrowed
}

/// The values on two nodes that satisfy the formula.
fn examples(var: Var, formula: Term) -> Vec<Model> {
    let model = |bits: u32| {
        let relation = eval::Relation::from_fn(2, |row, column| bits >> (2 * row + column) & 1 == 1);
        Model { size: 2, values: [(var, Value::Rel(relation))].into() }
    };
    (0..16).rev().map(model).filter(|model| model.holds(formula) == Some(true)).collect()
}

/// Proves a claim with one hypothesis and one goal.
fn prove(lemma: &Claim, oracle: &mut Oracle) -> Option<()> {
    let context = Context::new(lemma);
    let (hypothesis, (goal, _)) = (context.hypotheses().pop()?, context.goals().next()?);
    let mut rest = goal.conjuncts().to_vec();
    rest.retain(|part| !hypothesis.formula().conjuncts().contains(part));
    let definitions = context.definitions();
    let facts: Vec<_> = definitions.iter().chain([&hypothesis]).collect();
    let proved = oracle.prove(&context, &facts, &Fo::all(rest.clone()), Method::Near, "the shape of a variable")?;
    let parts: Vec<_> = hypothesis.conjuncts().chain(proved.parts(&rest)?).collect();
    context.conclude(0, &context.gather(goal, &parts)?);
    Some(())
}
