//! A random model is evaluated on random formulas, each of which is then assumed with the truth value found. So the
//! hypotheses have an instance, and the engine must neither miss it nor offer a false one.

use super::random::{Generator, USIZE};
use super::*;
use crate::eval::{Model, Relation, Value};
use crate::finite::Refusal;
use crate::ir::{BigInt, Entry, Op, Sort, close_universes};

/// Formulas that are true in the model. An integer is pinned to its value.
fn observations(generator: &mut Generator, model: &Model, count: usize, depth: u32) -> Vec<Term> {
    let observe = |_| {
        let term = if generator.rng.u8(..4) == 0 { generator.integer(depth) } else { generator.formula(depth) };
        Some(match model.eval(term)? {
            Value::Int(value) => term.equals(Term::int(value)),
            value => term.equals(Term::bool(value.as_bool()?)),
        })
    };
    (0..count).filter_map(observe).collect()
}

/// How many of the cases end in a confirmed instance. The others may only be refusals.
fn instances_found(count: u64, case: impl Fn(u64) -> (Vec<Term>, u32)) -> f64 {
    let found = seeds(count).filter(|&seed| {
        let (hypotheses, size) = case(seed);
        let is_decidable = hypotheses.iter().all(|hypothesis| hypothesis.binders() == 0);
        match ask(&hypotheses, Term::bool(false), size) {
            Outcome::Counterexample { .. } => true,
            outcome @ Outcome::Unknown(_) if !(is_decidable && outcome == Refusal::Unconfirmed.into()) => false,
            outcome => panic!("seed {seed}, size {size}: {outcome:?} for {hypotheses:#?}"),
        }
    });
    found.count() as f64 / seeds(count).end as f64
}

fn plain_case(seed: u64, nodes: bool, arrays: bool) -> (Vec<Term>, u32) {
    let (mut generator, size) = (Generator::new(seed, nodes, arrays), 1 + seed as usize % 3);
    let model = generator.model(size);
    (observations(&mut generator, &model, 6, 2), size as u32)
}

#[test]
fn on_nodes() {
    assert_eq!(instances_found(90, |seed| plain_case(seed, true, false)), 1.0);
}

#[test]
fn on_arrays_and_integers() {
    let share = instances_found(60, |seed| plain_case(seed, false, true));
    assert!(share > 0.9, "{share}");
}

#[test]
fn on_nodes_and_arrays_together() {
    let share = instances_found(20, |seed| plain_case(seed, true, true));
    assert!(share > 0.8, "{share}");
}

#[test]
fn on_rows_tables_sums_and_recursion() {
    let share = instances_found(40, |seed| {
        let (mut generator, size) = (Generator::with_collections(seed), 1 + seed as usize % 2);
        let model = generator.model(size);
        (observations(&mut generator, &model, 4, 2), size as u32)
    });
    assert!(share > 0.85, "{share}");
}

#[test]
fn on_relations_in_arrays() {
    let share = instances_found(40, |seed| {
        let (mut generator, size) = (Generator::with_packing(seed, seed % 2 == 0), 1 + seed as usize % 3);
        let model = generator.model(size);
        (observations(&mut generator, &model, 4, 2), size as u32)
    });
    assert!(share > 0.85, "{share}");
}

#[test]
fn on_bit_operations() {
    let share = instances_found(30, |seed| {
        let mut generator =
            if seed % 4 == 0 { Generator::with_collections(seed) } else { Generator::new(seed, false, true) };
        generator.bits = true;
        let model = generator.model(2);
        (observations(&mut generator, &model, 3, 2), 2)
    });
    assert!(share > 0.85, "{share}");
}

/// With each value given, a term has one value too, and the engine must allow no other.
#[test]
fn a_term_has_no_other_value_than_the_evaluator_gives_it() {
    let decided = seeds(150).filter(|&seed| {
        let mut generator = Generator::with_collections(seed);
        generator.bits = seed % 2 == 0;
        let model = generator.model(2);
        let claim = Term::all(observations(&mut generator, &model, 3, 2));
        let claim = claim.substitute(|var| Some(written(&model.values[&var])));
        match ask(&[], !claim, 2) {
            Outcome::Counterexample { .. } => ask(&[], claim, 2) == Outcome::Holds,
            Outcome::Unknown(_) => false,
            outcome => panic!("seed {seed}: {outcome:?} for {claim:?}"),
        }
    });
    let share = decided.count() as f64 / seeds(150).end as f64;
    assert!(share > 0.9, "{share}");
}

fn written(value: &Value) -> Term {
    match value {
        Value::Bool(value) => Term::bool(*value),
        Value::Int(value) => Term::int(value.clone()),
        Value::Array(array) => {
            let blank = Term::table(Var { id: 99, ty: Type::INDEX }, written(&array.default));
            let store =
                |before: Term, (index, entry): (&BigInt, _)| before.store(Term::int(index.clone()), written(entry));
            array.table.iter().fold(blank, store).resized(Term::int(array.length.clone()))
        }
        Value::Rel(_) => panic!("no term has a given relation"),
    }
}

/// Hypotheses of the shapes that give the entries of rows few values.
#[test]
fn bounds_on_entries_keep_each_state() {
    let share = instances_found(30, |seed| {
        let (mut generator, size) = (Generator::with_collections(seed), 1 + seed as usize % 3);
        let model = generator.model(size);
        let mut candidates = Vec::new();
        for _ in 0..30 {
            let [small, large] = [0, 1].map(|_| {
                let depth = generator.rng.u32(..3);
                generator.relation(false, depth)
            });
            let is_plain = |part: &Term| part.binders() == 0 && part.depth() < 6;
            let small = [small, small * Term::top(), small.t() * Term::top()][generator.rng.usize(..3)];
            candidates.extend(close_universes(small.at_most(large)).ok().filter(is_plain));
            let [i, j] = [98, 99].map(|id| Var { id, ty: Type::Int(USIZE) });
            let [rows, others] = [0, 1].map(|_| generator.array(Sort::IntRows(2), 0));
            let [row, other] = [rows, others].map(|rows| rows.select(Term::var(i)));
            let end = [row.length(), other.length(), generator.integer(0)][generator.rng.usize(..3)];
            let guard = Term::var(i).below([rows, others][generator.rng.usize(..2)].length());
            let bound = row.select(Term::var(j)).at_most(generator.integer(0));
            candidates.push(Term::forall(i, Term::forall(j, (guard & Term::var(j).below(end)).implies(bound))));
            candidates.extend([Term::forall(i, guard.implies(row.length().equals(end))), rows.length().equals(end)]);
        }
        candidates.retain(|&it| Term::free_vars([it]).iter().all(|var| var.id < 98) && model.holds(it) == Some(true));
        generator.rng.shuffle(&mut candidates);
        candidates.truncate(8);
        let pin = |&var: &Var| Term::var(var).equals(written(&model.values[&var]));
        candidates.extend(Term::free_vars(candidates.clone()).iter().map(pin));
        (candidates, size as u32)
    });
    assert!(share > 0.9, "{share}");
}

/// With so many observations, few states are left but renumberings of the model.
#[test]
fn symmetry_breaking_keeps_a_copy_of_each_state() {
    let share = instances_found(90, |seed| {
        let (mut generator, size) = (Generator::new(seed, true, false), 3 + seed as usize % 3);
        generator.ordered = false;
        generator.vars.retain(|var| var.ty != Type::Rel || seed % 4 == 0);
        let mut model = generator.model(size);
        let mut hypotheses = Vec::new();
        let mut maps = generator.vars.iter().copied().filter(|var| var.ty == Type::Map);
        let (p, rank) = (maps.next().unwrap(), maps.next().unwrap());
        if seed % 2 == 1 {
            let mut order: Vec<usize> = (0..size).collect();
            generator.rng.shuffle(&mut order);
            let mut parents = vec![0; size];
            (0..size).for_each(|at| parents[order[at]] = order[generator.rng.usize(..=at)]);
            model.values.insert(p, Value::Rel(Relation::from_fn(size, |from, to| parents[from] == to)));
            hypotheses.push(forest(Term::var(p)));
        }
        if seed % 3 == 1 {
            // Only the columns of `rank` see the order.
            generator.vars.retain(|&var| var != rank);
            let (rank, later) = (Term::var(rank), Term::apply(Op::Successor, &[]).plus());
            for _ in 0..8 {
                let rising = Term::apply(Op::Pairs, &[generator.relation(true, 0) & (rank * later * rank.t())]);
                hypotheses.push(rising.equals(Term::int(model.eval(rising).unwrap().as_int().unwrap().clone())));
            }
        }
        for round in 0..24 {
            let relation = generator.relation(true, 2);
            // Closures of the forest and its parts have gates of their own.
            let part = Term::var(p) & if round % 2 == 0 { Term::top() } else { generator.relation(true, 0) };
            let closure =
                *[part.star() * part.t().star(), part.t().star(), part.star()].get(round / 4).unwrap_or(&Term::top());
            let pairs = Term::apply(Op::Pairs, &[relation & closure]);
            if let (0, Some(Value::Int(count))) = (pairs.binders(), model.eval(pairs)) {
                hypotheses.push(pairs.equals(Term::int(count)));
            }
        }
        generator.ordered = true;
        hypotheses.extend(observations(&mut generator, &model, usize::from(seed % 5 == 0), 1));
        (hypotheses, size as u32)
    });
    assert!(share > 0.95, "{share}");
}

/// Hypotheses of the shapes that are built into variables.
#[test]
fn definitions_and_bounds_keep_each_state() {
    let share = instances_found(60, |seed| {
        let (mut generator, size) = (Generator::new(seed, seed % 2 == 0, seed % 2 == 1), 1 + seed as usize % 3);
        let model = generator.model(size);
        let index = Var { id: 99, ty: Type::Int(USIZE) };
        let mut candidates = Vec::new();
        for var in generator.vars.clone() {
            let (x, i) = (Term::var(var), Term::var(index));
            for _ in 0..4 {
                match var.ty {
                    Type::Int(_) => {
                        let bound = generator.integer(1);
                        let sum = x + generator.integer(0);
                        candidates.extend([
                            x.equals(bound),
                            x.below(bound),
                            bound.at_most(x),
                            sum.at_most(bound),
                            bound.equals(sum),
                        ]);
                    }
                    Type::Array(Entry::Int(_)) => {
                        candidates.push(close_universes(mapping(Term::apply(Op::Graph, &[x]))[1]).unwrap());
                        let bound = x.select(i).at_most(generator.integer(0));
                        candidates.push(Term::forall(index, i.below(x.length()).implies(bound)));
                    }
                    ty if ty.sort() == Sort::Rel => {
                        candidates.extend([x.equals(generator.relation(true, 1)), (x * Term::top()).equals(x)]);
                        candidates.extend(mapping(x).into_iter().chain(mapping(x.t())));
                    }
                    _ => {}
                }
            }
        }
        candidates.retain(|&candidate| model.holds(candidate) == Some(true));
        ([candidates, observations(&mut generator, &model, 4, 1)].concat(), size as u32)
    });
    assert!(share > 0.9, "{share}");
}
