//! Whatever the interpreter says of a term, the evaluator says too.

use super::*;
use crate::finite::tests::random::Generator;
use crate::run::narrow::Narrowing;
use crate::run::span::Span;

fn generator(seed: u64) -> (Generator, Model) {
    let mut generator = match [(true, false), (false, true), (true, true)].get(seed as usize % 5) {
        Some(&(nodes, arrays)) => Generator::new(seed, nodes, arrays),
        None => Generator::with_collections(seed),
    };
    let model = generator.model(1 + seed as usize / 5 % 3);
    (generator, model)
}

#[test]
fn random_formulas_have_the_truth_that_the_evaluator_finds() {
    let mut decided = 0;
    for seed in 0..400 {
        let (mut generator, model) = generator(seed);
        let formulas: Vec<Term> = (0..6).map(|_| generator.formula(3)).collect();
        let truths = State::of(&model).unwrap().decide(&Formulas::new(formulas.clone()), &mut { FUEL });
        for (formula, truth) in formulas.into_iter().zip(truths).filter(|(_, truth)| truth.is_some()) {
            assert_ne!(model.holds(formula).map(|holds| !holds), truth, "seed {seed}: {formula:?}");
            decided += 1;
        }
    }
    assert!(decided > 2000, "{decided}");
}

#[test]
fn relations_in_arrays_have_the_value_that_the_evaluator_finds() {
    let mut decided = 0;
    for seed in 0..200 {
        let mut generator = Generator::with_packing(seed, seed % 2 == 0);
        let (model, relation) = (generator.model(1 + seed as usize % 3), generator.relation(true, 2));
        let formulas = Formulas::new([relation]);
        let found = Memory::new(&formulas.graph, &State::of(&model).unwrap(), FUEL).value(formulas.roots[0]);
        let Some(value) = model.eval(relation) else { continue };
        assert!(found.meet(&Datum::from(&value), Type::Rel).is_some(), "seed {seed}: {relation:?}");
        decided += usize::from(found.is_exact());
    }
    assert!(decided > 150, "{decided}");
}

#[test]
fn a_value_is_not_kept_after_a_variable_that_it_has_read_changes() {
    for seed in 0..200 {
        let (mut generator, model) = generator(seed);
        let formulas = Formulas::new((0..6).map(|_| generator.formula(3)));
        let mut current = State::of(&model).unwrap();
        let mut memory = Memory::new(&formulas.graph, &current, u64::MAX);
        for (at, (var, value)) in State::of(&generator.model(current.size)).unwrap().values.into_iter().enumerate() {
            let kept = Vec::from_iter(formulas.roots.iter().map(|&root| memory.truth(root)));
            assert_eq!(kept, current.decide(&formulas, &mut { u64::MAX }), "seed {seed}");
            formulas.graph.slots.get(&var).into_iter().for_each(|&slot| memory.assign(slot, value.clone()));
            current.values[at].1 = value;
        }
    }
}

#[test]
fn narrowing_keeps_each_value_that_satisfies_the_formula() {
    let mut narrowed = 0;
    for seed in 0..2000 {
        let (mut generator, model) = generator(seed);
        let (formulas, whole) = (Formulas::new([generator.formula(2)]), State::of(&model).unwrap());
        let [Some(truth)] = whole.decide(&formulas, &mut { FUEL })[..] else { continue };
        for (&var, &slot) in &formulas.graph.slots {
            let mut memory = Memory::new(&formulas.graph, &whole, FUEL);
            memory.bind(slot, Datum::any(var.ty));
            let imposed = Narrowing::new(&mut memory, &[slot]).impose(formulas.roots[0], truth);
            assert!(imposed.is_ok() && memory.value(slot).meet(whole.get(var), var.ty).is_some(), "seed {seed}");
            narrowed += memory.mark().min(1);
        }
    }
    assert!(narrowed > 100, "{narrowed}");
}

#[test]
fn the_parts_of_a_type_are_all_its_values() {
    fn count(whole: Datum, ty: Type) -> usize {
        if whole.is_exact() { 1 } else { whole.parts(ty, 3).unwrap().into_iter().map(|part| count(part, ty)).sum() }
    }
    let bytes = [IntType::Signed(8), IntType::Unsigned(8)].map(|ty| (Type::Int(ty), 256));
    for (ty, values) in [(Type::Point, 3), (Type::Set, 8), (Type::Map, 27), (Type::Rel, 512)].into_iter().chain(bytes) {
        assert_eq!(count(Datum::any(ty), ty), values, "{ty:?}");
    }
}

#[test]
fn the_widest_range_can_be_halved_down_to_either_end() {
    for end in [i128::MIN, i128::MAX] {
        let mut span = Span::of(IntType::Signed(128));
        while span.low != span.high {
            span = span.halves().unwrap().into_iter().find(|half| half.meet(Span::new(end, end)).is_some()).unwrap();
        }
        assert_eq!(span, Span::new(end, end));
    }
}
