//! Guesses of what falls in each round, or in each recursive call.

use std::rc::Rc;

use super::guesses::{counts, elements, relations, scalars};
use super::samples::Block;
use super::scene::Scene;
use super::terms::{self, Linear, atoms, close, distinct, is_of_arrays, point};
use crate::ir::{Function, Label, Loop, Op, SiteId, Sort, Stmt, Term, Type, Var, check::is_well_formed_measure};
use crate::obligation::Kind;
use crate::run::State;
use crate::run::probe::{Compiled, Rows, UNKNOWN};

const MOST_MEASURES: usize = 40;
/// An integer that ends at most this far below 0 is shifted. Any other is cut off there.
const LARGEST_SHIFT: i128 = 2;

/// An integer or a set, with the closed integer by which it is judged.
#[derive(Clone, Copy)]
struct Measure {
    term: Term,
    size: Term,
}

/// The value of a measure before and after a round, if both are known.
type Round = Option<(i128, i128)>;

/// The variants of one loop that no round has ruled out.
pub struct Variants {
    measures: Vec<Measure>,
    /// The states before and after some rounds.
    rounds: Vec<[Block; 2]>,
    compiled: Rc<Compiled>,
    pub banned: Vec<Vec<Term>>,
}

impl Variants {
    pub fn new(scene: &Scene, compiled: &Rc<Compiled>) -> Self {
        let measure = |term: Term| {
            let size = close(if term.sort() == Sort::Rel { Term::apply(Op::Card, &[term]) } else { term })?;
            Some(Measure { term: if term.sort() == Sort::Rel { term } else { size }, size })
        };
        let measures = measures(scene).into_iter().filter_map(measure).filter(|it| is_well_formed_measure(it.term));
        Self {
            measures: measures.take(MOST_MEASURES).collect(),
            rounds: Vec::new(),
            compiled: compiled.clone(),
            banned: Vec::new(),
        }
    }

    pub fn add(&mut self, rounds: Vec<(State, State)>) {
        let (before, after): (Vec<State>, Vec<State>) = rounds.into_iter().unzip();
        self.rounds.extend((!before.is_empty()).then(|| [before, after].map(|it| Block::new(it, &self.compiled))));
    }

    fn values(&mut self, measure: Measure) -> Vec<Round> {
        let of_block = |blocks: &mut [Block; 2]| {
            let [before, after] = blocks.each_mut().map(|block| block.sheet(Rows::Once).integers(measure.size));
            Vec::from_iter(
                before.iter().zip(&after[..]).map(|(&a, &b)| (a != UNKNOWN && b != UNKNOWN).then_some((a, b))),
            )
        };
        self.rounds.iter_mut().flat_map(of_block).collect()
    }

    /// The simplest that falls in each round that is known: a measure, the sum of two, or a pair.
    pub fn best(&mut self) -> Option<Vec<Term>> {
        let mut columns = Vec::new();
        for measure in self.measures.clone() {
            let values = self.values(measure);
            if 2 * values.iter().flatten().count() < values.len() {
                continue;
            }
            if let Some(found) =
                falling(measure.term, &values).map(|it| vec![it]).filter(|it| !self.banned.contains(it))
            {
                return Some(found);
            }
            columns.push((measure, values));
        }
        let pairs = || columns.iter().enumerate().flat_map(|(at, a)| columns[..at].iter().map(move |b| (b, a)));
        let is_natural = |values: &[Round]| values.iter().flatten().all(|&(_, after)| after >= -LARGEST_SHIFT);
        let sums =
            pairs().filter(|(a, b)| is_natural(&a.1) && is_natural(&b.1)).filter_map(|((a, first), (b, second))| {
                let add = |(x, y): (&Round, &Round)| {
                    x.zip(*y).and_then(|(x, y)| x.0.checked_add(y.0).zip(x.1.checked_add(y.1)))
                };
                falling(a.size + b.size, &Vec::from_iter(first.iter().zip(second).map(add))).map(|it| vec![it])
            });
        let tuples = pairs().flat_map(|(a, b)| [(a, b), (b, a)]).filter_map(|((a, first), (b, second))| {
            let stays = |it: &Round| it.is_some_and(|(before, after)| before == after);
            let moves = Vec::from_iter(first.iter().copied().filter(|it| !stays(it)));
            let rest = Vec::from_iter(second.iter().zip(first).filter(|(_, it)| stays(it)).map(|(own, _)| *own));
            Some(vec![falling(a.term, &moves)?, falling(b.term, &rest)?])
        });
        // A loop that always leaves in its first round needs nothing to fall.
        let constant = self.rounds.is_empty().then(|| vec![Term::int(0)]);
        sums.chain(tuples).chain(constant).find(|parts| !self.banned.contains(parts))
    }
}

/// The measure, kept from going below 0, if it falls in each of these rounds.
fn falling(measure: Term, values: &[Round]) -> Option<Term> {
    let values = || values.iter().flatten();
    if values().any(|&(before, after)| after >= before || before < -LARGEST_SHIFT) {
        return None;
    }
    let shifted = |by: i128| {
        let mut linear = Linear::of(measure);
        linear.add(Term::int(1), by);
        linear.term()
    };
    Some(match values().map(|&(_, after)| after).min().unwrap_or(0) {
        0.. => measure,
        least if least >= -LARGEST_SHIFT => shifted(-least),
        _ => {
            let least = values().map(|&(before, _)| before).min().unwrap_or(0).min(0);
            let (zero, shifted) = (Term::int(0), shifted(1 - least));
            shifted.at_most(zero).ite(zero, shifted)
        }
    })
}

/// The likeliest first.
fn measures(scene: &Scene) -> Vec<Term> {
    let (mut gaps, mut distances) = (Vec::new(), Vec::new());
    let tests = scene.text.ways.iter().flatten().chain(&scene.text.facts).flat_map(|test| test.conjuncts());
    for test in distinct(tests.chain(scene.text.tests.iter().flat_map(|&it| atoms(it)).flat_map(|it| [it, !it]))) {
        let gap = |a: Term, b: Term| Linear::of(b - a).term();
        match (*test.op() == Op::Not, atoms(test).first().map(|atom| atom.view())) {
            (false, Some((Op::Le, &[a, b]))) | (true, Some((Op::Le, &[b, a]))) if a.sort() == Sort::Int => {
                gaps.push(gap(a, b))
            }
            (true, Some((Op::Eq, &[a, b]))) if a.sort() == Sort::Int => {
                gaps.extend([gap(a, b), gap(b, a)]);
                distances.push(a.at_most(b).ite(gap(a, b), gap(b, a)));
            }
            _ => {}
        }
    }
    // A gap to the end of a type says only that the loop would run out of room if it went on.
    let reads = |term: &Term| Term::subterms([*term]).iter().any(|part| *part.op() == Op::Select);
    let (late, gaps): (Vec<Term>, Vec<Term>) = gaps.into_iter().filter(|&gap| !terms::has_limit(gap)).partition(reads);
    let mut sets = Vec::new();
    for relation in relations(scene) {
        let cursors = elements(scene).into_iter().filter(|it| (it.sort() == Sort::Int) == is_of_arrays(relation));
        sets.extend(cursors.filter(|&it| scene.changes(it)).map(|cursor| relation.star().read(point(cursor))));
    }
    let own = scene.containers.iter().copied().filter(|&it| terms::type_of(it) == Some(Type::Set));
    sets.extend(own.flat_map(|set| [set, !set]));
    let scalars = scalars(scene);
    let differences = scalars.iter().flat_map(|&a| scalars.iter().map(move |&b| (a, b)));
    let differences = differences.filter(|&(a, b)| a != b && scene.changes(b)).map(|(a, b)| a - b);
    let points = scene.cursors.iter().filter(|it| it.sort() == Sort::Rel).map(|&it| Term::apply(Op::Index, &[it]));
    let points = points.flat_map(|index| [index, Term::size() - index]);
    let counts = counts(scene, true).into_iter().filter(|it| it.args().first().is_none_or(|&set| !sets.contains(&set)));
    let early =
        gaps.into_iter().chain(sets.iter().copied()).chain(counts).chain(scalars.iter().copied()).chain(distances);
    let all = early.chain(points).chain(differences).chain(late);
    distinct(all.filter(|&it| scene.sees(it) && scene.changes(it)))
}

/// The function as a loop, in which a recursive call starts the next round. `None` unless it lacks a variant.
pub fn recursion(function: &Function) -> Option<Scene> {
    let (next, choice) = (Label(u32::MAX), Var { id: function.names.len() as u32, ty: Type::Bool });
    let mut calls = 0;
    let body = vec![Stmt::Block(next, as_rounds(&function.body, next, choice, &mut calls))];
    let scope = function.inputs.iter().map(|(input, _)| input.clone()).collect();
    let (invariants, given, site) = (Vec::new(), Vec::new(), SiteId::default());
    let repeat = Loop { invariants, given, variant: None, body, step: None, taken: None, scope, site };
    let names = [&function.names[..], &[String::new()]].concat();
    let mut scene = (calls > 0)
        .then(|| Scene::all(&Function { body: vec![Stmt::Loop(repeat)], names, ..function.clone() }))?
        .swap_remove(0);
    let inputs = function.input_variables();
    scene.visible.retain(|var| inputs.contains(var));
    Some(scene)
}

fn as_rounds(body: &[Stmt], next: Label, choice: Var, calls: &mut usize) -> Vec<Stmt> {
    let mut out = Vec::new();
    for stmt in body {
        let mut inner = |body| as_rounds(body, next, choice, calls);
        out.push(match stmt {
            Stmt::If(test, then, otherwise) => Stmt::If(*test, inner(then), inner(otherwise)),
            Stmt::Block(label, body) => Stmt::Block(*label, inner(body)),
            Stmt::Loop(repeat) => Stmt::Loop(Loop { body: inner(&repeat.body), ..repeat.clone() }),
            Stmt::Check(clauses, _) if let Some((Kind::Descent(arguments), _)) = clauses.last() => {
                *calls += 1;
                let passed = arguments.iter().map(|&(var, value)| Stmt::Assign(var, value));
                Stmt::If(Term::var(choice), passed.chain([Stmt::Exit(next)]).collect(), Vec::new())
            }
            other => other.clone(),
        });
    }
    out
}
