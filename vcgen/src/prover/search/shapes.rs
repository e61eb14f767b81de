//! Gives a variable the narrowest type that the hypotheses about it alone allow.

use std::collections::BTreeSet;

use super::oracle::{Method, Oracle};
use crate::eval::{self, Model, Value};
use crate::ir::{Op, Term, Type, Var};
use crate::prover::kernel::rules::Shape;
use crate::prover::kernel::{Instances, Theory};
use crate::prover::logic::Fo;
use crate::sequent::Sequent;

/// A term for each variable that has one. Wherever the hypotheses hold, the variable equals it for some values of its
/// new variables.
pub fn narrow(hypotheses: &[Term], instances: &mut Instances, oracle: &mut Oracle) -> Vec<(Var, Term)> {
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
            if examples.iter().all(|model| model.holds(premise) == Some(true)) && follows(about, premise, oracle) {
                narrowed.push((var, turn(shape.pattern(&mut |ty| instances.fresh(ty)))));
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

fn follows(hypothesis: Term, goal: Term, oracle: &mut Oracle) -> bool {
    let mut theory = Theory::new(&Sequent { hypotheses: vec![hypothesis], goals: vec![goal] });
    let (hypothesis, goal) = (theory.scalar(hypothesis), theory.scalar(goal));
    let rest = Fo::all(goal.conjuncts().iter().filter(|part| !hypothesis.conjuncts().contains(part)).cloned());
    let facts: Vec<&Fo> = theory.facts.iter().chain([&hypothesis]).collect();
    oracle.proves(&facts, &rest, Method::Near, "the shape of a variable")
}
