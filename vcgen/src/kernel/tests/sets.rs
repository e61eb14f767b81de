//! Which sets the kernel counts, and what a terse translation says.

use super::{BYTE, BYTES, ask, claim, goal, variables};
use crate::finite::tests::random::Generator;
use crate::ir::{Op, Term, Var, close_universes};
use crate::kernel::counting::{Finite, Pairing};
use crate::kernel::logic::{Clause, Fo, Kind, NODE, Symbol};
use crate::kernel::theories::tests::seeds;
use crate::kernel::{Axiom, Context, Fact};
use crate::smt::Sort;

/// Of a byte `v`: how often it occurs in `a` by `card`, how often by a sum, and a sum that is no count.
fn totals() -> (Context<'static>, [Fo; 3]) {
    let [a, v] = variables([BYTES, BYTE]);
    let k = Var { id: 9, ..v.as_var().unwrap() };
    let card = Term::apply(Op::Card, &[Term::apply(Op::Graph, &[a]) * Term::apply(Op::Single, &[Term::var(k)])]);
    let each = Term::forall(k, close_universes(card).unwrap().at_most(a.length()));
    let sums = [Term::apply(Op::Occurs, &[a, v]), Term::apply(Op::Sum, &[Term::int(0), a.length(), a])];
    let context = Context::new(&claim(&[each], &sums.map(|sum| sum.at_most(v))));
    let count = context.theory().counts[0].count.clone();
    let [occurs, sum] = [0, 1].map(|at| context.goals().nth(at).unwrap().0.args()[0].clone());
    (context, [count, occurs, sum])
}

#[test]
fn only_counts_of_the_translation_at_closed_arguments_are_sets() {
    let (context, [count, occurs, sum]) = totals();
    let resolve = |term: Fo| context.theory().resolve(&Finite::Counted(term));
    let (symbol, node) = (count.symbol().unwrap(), Symbol::new("point", NODE, Kind::Link).of(&[]));
    assert!(resolve(symbol.of(&[Fo::int(3)])).is_some() && resolve(occurs).is_some());
    let foreign = totals().1[0].symbol().unwrap().of(&[Fo::int(3)]);
    for term in [count, sum, foreign, symbol.of(&[]), symbol.of(&[Fo::position(0)]), symbol.of(&[node]), Fo::int(1)] {
        assert!(resolve(term).is_none());
    }
    assert!(context.theory().resolve(&Finite::Range(Fo::int(0), Fo::position(0))).is_none());
}

#[test]
fn a_count_and_a_sum_have_the_members_that_they_count() {
    let (context, [count, occurs, _]) = totals();
    let at = |value: &Fo| {
        context.theory().resolve(&Finite::Counted(count.symbol().unwrap().of(std::slice::from_ref(value))))
    };
    let (value, k) = (&occurs.args()[0], [Fo::variable(Sort::Int)]);
    let by_sum = context.theory().resolve(&Finite::Counted(occurs.clone())).unwrap();
    let agree = |value: &Fo| ask(&context, &[], &at(value).unwrap().has(&k).equals(&by_sum.has(&k)).always());
    assert!(agree(value).is_some() && agree(&value.plus(1)).is_none());
}

#[test]
fn a_pairing_has_variables_of_its_own_and_no_others() {
    let (context, [s, t, other]) = (Context::new(&claim(&[], &[])), [(); 3].map(|()| Fo::variable(Sort::Int)));
    let (range, node) = (Finite::Range(Fo::int(0), Fo::int(3)), Fo::variable(NODE));
    let is_taken = |left: &Fo, right: &Fo, holds: Fo| {
        let pairing = Pairing { left: vec![left.clone()], right: vec![right.clone()], holds };
        context.axiom(Axiom::Matching(&range, &range, &pairing)).is_some()
    };
    assert!(is_taken(&s, &t, s.equals(&t)));
    assert!(!is_taken(&s, &s, Fo::bool(true)) && !is_taken(&s, &t, s.equals(&other)) && !is_taken(&s, &t, s.clone()));
    assert!(!is_taken(&s, &node, Fo::bool(true)) && !is_taken(&s, &t.plus(1), Fo::bool(true)));
}

#[test]
fn a_fact_has_instances_only_at_closed_values_of_the_right_sort() {
    let (context, [count, ..]) = totals();
    let each = &context.hypotheses()[0];
    let [instance] = &each.at(&Fo::int(3))[..] else { panic!("it has one clause") };
    assert!(instance.formula().args().contains(&count.symbol().unwrap().of(&[Fo::int(3)])));
    let node = Symbol::new("point", NODE, Kind::Link).of(&[]);
    assert!(each.at(&Fo::position(0)).is_empty() && each.at(&node).is_empty());
}

#[test]
fn a_clause_loses_only_a_variable_that_adds_nothing() {
    let ([a, b], p) = ([(); 2].map(|()| Fo::variable(Sort::Int)), Symbol::new("p", Sort::Bool, Kind::Data));
    let left = |literals: Vec<Fo>| Clause { variables: vec![a.clone(), b.clone()], literals }.condensed().variables;
    let holds = p.of(std::slice::from_ref(&a));
    assert_eq!(left(vec![a.below(&Fo::int(0)), b.below(&Fo::int(0)), holds.clone()]), std::slice::from_ref(&a));
    assert_eq!(left(vec![a.below(&Fo::int(0)), b.below(&Fo::int(1)), holds]).len(), 2);
}

#[test]
fn a_clause_decides_its_conditionals_and_means_the_same() {
    let (context, [a, b]) = (Context::new(&claim(&[], &[])), [(); 2].map(|()| Fo::variable(Sort::Int)));
    let (f, test) = (Symbol::new("f", Sort::Int, Kind::Data), a.below(&b));
    let reads = |index: Fo| f.of(&[index]).at_most(&a);
    for (guard, index) in [(test.clone(), b.clone()), (!test.clone(), a.clone())] {
        let literals = vec![guard.clone(), reads(test.clone().ite(a.clone(), b.clone()))];
        let clause = Clause { variables: vec![a.clone(), b.clone()], literals };
        let decided = clause.clone().decided();
        assert_eq!(decided.literals, [guard, reads(index)]);
        assert!(ask(&context, &[], &clause.body().equals(&decided.body()).always()).is_some());
    }
}

#[test]
fn a_terse_translation_proves_no_goal_that_has_a_counterexample() {
    let mut asked = 0;
    for seed in seeds(40) {
        let mut random = Generator::new(seed, seed % 4 == 0, seed % 4 != 0);
        let model = random.model(1 + seed as usize % 3);
        let formulas = (0..4).map(|_| random.formula(2));
        let truths = Vec::from_iter(formulas.filter_map(|it| Some(if model.holds(it)? { it } else { !it })));
        let Some((last, others)) = truths.split_last() else { continue };
        let context = Context::terse(&claim(others, &[!*last]));
        let given = [context.definitions(), context.hypotheses()].concat();
        let clauses = Vec::from_iter(given.iter().flat_map(Fact::clauses));
        assert!(ask(&context, &Vec::from_iter(&clauses), &goal(&context)).is_none(), "seed {seed}");
        asked += 1;
    }
    assert!(asked > 30);
}
