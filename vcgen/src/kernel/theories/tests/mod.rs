//! The translation agrees with the evaluator, and each law holds, with the symbols read as what they stand for.

pub(crate) mod terms;
mod world;

use fastrand::Rng;

use super::Tier::{self, Basic, Further, Kindred, Nonlinear, Remote};
use super::bits::Words;
use super::{Law, bit_laws};
use crate::eval::Model;
use crate::ir::{BigInt, IntType, Op, Sort, Term, Type, Var, close_universes};
use crate::kernel::logic::{Fo, Head};
use crate::kernel::{Cue, Theory, axioms};
use crate::sequent::Sequent;
use terms::Terms;
use world::{Place, World, number};

/// `count` seeds for each round that `TARSKI_TEST_ROUNDS` asks for.
pub(crate) fn seeds(count: u64) -> impl Iterator<Item = u64> {
    let number = |name: &str, default| std::env::var(name).map_or(default, |text| text.parse::<u64>().unwrap());
    let first = number("TARSKI_TEST_SEED", 0) * 1_000_000;
    first..first + count * number("TARSKI_TEST_ROUNDS", 1)
}

fn translated(terms: &[Term]) -> (Theory, Vec<Fo>) {
    let mut theory = Theory::new(&Sequent { hypotheses: Vec::new(), goals: terms.to_vec() });
    let values = terms.iter().map(|&term| theory.scalar(term)).collect();
    (theory, values)
}

/// Whether the solver accepts its patterns.
fn is_well_formed(law: &Law) -> bool {
    let variables = law.variables();
    let is_pattern = |cues: &Vec<Cue>| {
        let terms: Vec<&Fo> = cues.iter().flat_map(Cue::terms).collect();
        terms.iter().all(|term| term.is_matchable())
            && variables.iter().all(|variable| terms.iter().any(|term| term.mentions(variable)))
    };
    !law.patterns.is_empty() && law.patterns.iter().all(is_pattern)
}

#[track_caller]
fn check_law(world: &World, law: &Law, rounds: usize, mut draw: impl FnMut(&Fo, &Place) -> BigInt) {
    assert!(is_well_formed(law), "{law:?}");
    let variables = law.variables();
    for _ in 0..rounds {
        let mut place = Place::default();
        for variable in &variables {
            let value = draw(variable, &place);
            place.0.push((variable.clone(), value));
        }
        assert!(world.holds(&law.body, &mut place), "{:?} at {:?}", law.body, place.0);
    }
}

/// Checks some random terms, and the facts and laws that come with them.
fn check(count: u64, tiers: &[Tier], draw: impl Fn(&mut Terms) -> Vec<Term>) {
    let mut compared = 0;
    for seed in seeds(count) {
        let mut random = Terms::new(seed);
        let (terms, model) = (draw(&mut random), random.model());
        let (theory, values) = translated(&terms);
        let world = World::new(&theory, &model);
        for (&term, value) in terms.iter().zip(&values) {
            let Some(expected) = model.eval(term) else { continue };
            compared += 1;
            assert_eq!(
                world.value(value, &mut Place::default()),
                number(&expected),
                "seed {seed}: {term:?}, {value:?}"
            );
        }
        let has_meaning = |fact: &&Fo| fact.symbols().iter().all(|symbol| symbol.stem != "moved");
        for fact in theory.facts.iter().filter(has_meaning) {
            assert!((0..6).all(|_| world.seems_to_hold(fact, &mut random.rng)), "seed {seed}: {fact:?}");
        }
        let own = theory.laws.iter().cloned();
        for law in own.chain(tiers.iter().flat_map(|&tier| theory.laws(tier))) {
            check_law(&world, &law, 6, |_, _| random.rng.i8(-1..4).into());
        }
    }
    assert!(10 * compared > 9 * seeds(count).count(), "the evaluator decides only {compared} terms");
}

#[test]
fn sums_and_their_laws_are_exact() {
    check(400, &[Basic, Further, Nonlinear], |terms| vec![terms.sum()]);
}

#[test]
fn the_laws_that_compare_sums_hold() {
    let count = |terms: &mut Terms| {
        std::iter::repeat_with(|| terms.atom()).find(|it| it.args().first().is_some_and(|it| *it.op() == Op::Card))
    };
    check(12, &[Kindred, Remote], |terms| vec![terms.sum(), terms.sum(), count(terms).unwrap()]);
}

#[test]
fn the_axioms_about_lists_without_repeats_hold() {
    let mut exact = 0;
    for seed in seeds(150) {
        let mut random = Terms::new(seed);
        let [x, y] = [(); 2].map(|()| Term::apply(Op::Entries, &[random.of(Sort::IntArray, 1)]));
        let (theory, _) = translated(&[close_universes(Term::apply(Op::Card, &[x | y])).unwrap()]);
        let (model, lists, set) = (random.model(), &theory.lists, &theory.counts[0]);
        let (world, x, y) = (World::new(&theory, &model), &lists[0], &lists[lists.len() - 1]);
        let holds = |formula: Fo| world.holds(&formula, &mut Place::default());
        assert!(holds(axioms::pigeonhole(x, y) & axioms::listing(x, set)), "seed {seed}");
        exact += usize::from(holds(x.length().equals(&set.count)));
    }
    assert!(exact > 10);
}

#[test]
fn equations_of_rows_permutations_and_members_are_exact() {
    check(100, &[], |terms| vec![terms.equation(), terms.membership()]);
}

#[test]
fn relations_of_collections_are_exact() {
    check(120, &[], |terms| vec![terms.atom()]);
}

#[test]
fn recursive_definitions_are_exact() {
    check(100, &[], |terms| vec![terms.recursion(), terms.recursion()]);
}

#[test]
fn bit_operations_are_exact() {
    check(300, &[], |terms| vec![terms.bits(3)]);
}

#[test]
fn the_facts_about_a_least_index_hold_of_no_other() {
    for seed in seeds(100) {
        let mut random = Terms::new(seed);
        let (term, model) = (random.least(), random.model());
        let (theory, values) = translated(&[term]);
        let (Head::Apply(symbol), []) = values[0].view() else { panic!("{values:?}") };
        let fits = |index: &i8| {
            let world = World::new(&theory, &model);
            world.known.borrow_mut().insert((*symbol, Vec::new()), (*index).into());
            let mut facts = theory.facts.iter().filter(|fact| fact.symbols().contains(symbol));
            facts.all(|fact| world.holds(fact, &mut Place::default()))
        };
        let found: Vec<BigInt> = (-6..9).filter(fits).map(BigInt::from).collect();
        assert_eq!(found, [number(&model.eval(term).unwrap())], "seed {seed}: {term:?}");
    }
}

#[test]
fn the_laws_of_bits_hold() {
    let types = [8, 16, 32, 64, 128].into_iter().flat_map(|bits| [IntType::Signed(bits), IntType::Unsigned(bits)]);
    let variables: Vec<Term> = types.map(|ty| Term::var(Var { id: 0, ty: Type::Int(ty) })).collect();
    let (words, model) = (Words::new(&variables), Model::new(1));
    let laws = bit_laws::all(&words);
    let theory = {
        let mut theory = Theory::default();
        theory.bits = Some(words);
        theory
    };
    let (world, mut rng) = (World::new(&theory, &model), Rng::with_seed(seeds(1).next().unwrap()));
    for law in &laws {
        // An exponent must stay small enough to be worked out.
        let mut exponents = Vec::new();
        law.body.walk(&mut |part| {
            let takes_one = |stem| ["power", "low", "flipped", "left", "right", "bit"].contains(&stem);
            let last = part.args().last().filter(|_| part.symbol().is_some_and(|symbol| takes_one(symbol.stem)));
            exponents.extend(last.filter(|last| last.symbol().is_none()).into_iter().flat_map(Fo::variables));
            true
        });
        check_law(&world, law, seeds(400).count(), |variable, place| {
            let width = rng.choice([1, 2, 3, 4, 7, 8, 15, 16, 31, 32, 63, 64, 127, 128]).unwrap();
            let (near, power) = (BigInt::from(rng.i8(-2..3)), BigInt::from(1) << width);
            let earlier = rng.choice(&place.0).map_or(BigInt::ZERO, |(_, value)| value.clone());
            match (exponents.contains(variable), rng.u8(..9)) {
                (_, 0..=2) => rng.i8(-3..9).into(),
                (true, 3..=5) if earlier.bits() < 8 => earlier + near,
                (true, _) => near + width,
                (_, 3) => earlier + near,
                (_, 4) => {
                    if rng.bool() {
                        -earlier
                    } else {
                        power - earlier
                    }
                }
                (_, 5) => {
                    if earlier.bits() < 8 {
                        (BigInt::from(1) << earlier.magnitude().to_u32_digits().pop().unwrap_or(0)) - rng.u8(..2)
                    } else {
                        earlier >> 1
                    }
                }
                (_, 6) => near - power,
                (_, 7) => near + power,
                _ => BigInt::from(rng.i128(..)) >> (128 - width),
            }
        });
    }
}
