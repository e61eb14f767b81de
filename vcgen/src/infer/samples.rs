//! States that real runs reach at the head of each loop.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::scene::Scene;
use super::terms::holes;
use crate::ir::{Bits, Function, Loop, Op, Stmt, Term, Type, Var};
use crate::run::probe::{Compiled, Rows, Sheet};
use crate::run::{Interpreter, State};

const MOST_ATTEMPTS: usize = 160;
/// For each loop.
const ENOUGH_STATES: usize = 110;
const FUEL_FOR_INPUT: u64 = 3000;
const FUEL_FOR_RUN: u64 = 2500;
/// For one run of a loop over integers that has branches, some of which may be rare.
const FUEL_FOR_LONG_RUN: u64 = 100_000;
const FUEL_FOR_ALL: u64 = 250_000;
/// A recursive definition or a power takes long to work out for larger inputs.
const SMALL: u128 = 64;
/// One run gives a loop no more states than this.
const MOST_OF_A_RUN: usize = 6;

/// Some states, with the values of the terms that have been asked about.
pub struct Block {
    pub states: Rc<[State]>,
    compiled: Rc<Compiled>,
    sheets: BTreeMap<Rows, Sheet>,
}

impl Block {
    pub fn new(states: Vec<State>, compiled: &Rc<Compiled>) -> Self {
        Self { states: states.into(), compiled: compiled.clone(), sheets: BTreeMap::new() }
    }

    pub fn sheet(&mut self, rows: Rows) -> &mut Sheet {
        self.sheets.entry(rows).or_insert_with(|| Sheet::new(self.states.clone(), rows, &holes(rows), &self.compiled))
    }

    /// Whether a formula is known to fail in some state.
    pub fn refutes(&mut self, formula: Term) -> bool {
        self.sheet(Rows::Once).truths(formula).no.iter().any(|&word| word != 0)
    }
}

/// What some runs have shown of one loop.
#[derive(Clone, Default)]
pub struct Seen {
    pub states: Vec<State>,
    /// Before and after a round.
    pub rounds: Vec<(State, State)>,
}

pub struct Sampler<'a> {
    scenes: &'a [Scene],
    interpreter: Interpreter,
    /// The position of the loop whose head a run is at, and how many heads it has been at.
    place: Var,
    counter: Var,
}

impl<'a> Sampler<'a> {
    /// `function` has the snapshots of the scenes.
    pub fn new(function: &Function, scenes: &'a [Scene]) -> Self {
        let [place, counter] = [0, 1].map(|at| Var { id: function.names.len() as u32 + at, ty: Type::INDEX });
        let mut marked = function.clone();
        marked.names.extend([String::new(), String::new()]);
        marked.body = mark(&function.body, place, counter, &mut 0);
        marked.body.insert(0, Stmt::Assign(counter, Term::int(0)));
        let claims = scenes.iter().flat_map(|scene| &scene.goals).map(|goal| goal.0);
        let constants = Term::subterms(claims).into_iter().filter(|term| term.as_int().is_some());
        Self { scenes, interpreter: Interpreter::mentioning(&marked, constants), place, counter }
    }

    /// For each loop, from inputs that meet the precondition.
    pub fn sample(&self, compiled: &Compiled) -> Vec<Seen> {
        let (mut seen, mut inputs) = (vec![Seen::default(); self.scenes.len()], self.interpreter.inputs());
        let (mut tried, start) = (Vec::new(), compiled.spent());
        let claims = Term::subterms(self.scenes.iter().flat_map(Scene::contract));
        let recurs = claims.iter().any(|part| matches!(part.op(), Op::Apply(_) | Op::Bits(Bits::Left)));
        let has_turns = |scene: &Scene| scene.containers.is_empty() && scene.text.ways.len() > 2;
        let mut long_runs = u8::from(self.scenes.iter().any(has_turns));
        for _ in 0..MOST_ATTEMPTS {
            if compiled.spent() - start > FUEL_FOR_ALL || seen.iter().all(|it| it.states.len() >= ENOUGH_STATES) {
                break;
            }
            let mut fuel = FUEL_FOR_INPUT;
            let input =
                inputs.attempt(&mut fuel).filter(|input| !tried.contains(input) && (!recurs || input.is_within(SMALL)));
            compiled.spend(FUEL_FOR_INPUT - fuel);
            let Some(input) = input else { continue };
            let (mut found, is_cut) = self.run_with(&input, FUEL_FOR_RUN, compiled);
            if is_cut && long_runs > 0 {
                (found, long_runs) = (self.run_with(&input, FUEL_FOR_LONG_RUN, compiled).0, long_runs - 1);
            }
            for (all, more) in seen.iter_mut().zip(found) {
                if all.states.len() < ENOUGH_STATES * 3 / 2 {
                    all.states.extend(more.states);
                    all.rounds.extend(more.rounds);
                }
            }
            tried.push(input);
        }
        seen
    }

    pub fn run(&self, input: &State, compiled: &Compiled) -> Vec<Seen> {
        self.run_with(input, FUEL_FOR_RUN, compiled).0
    }

    /// It also tells whether the fuel ran out.
    fn run_with(&self, input: &State, given: u64, compiled: &Compiled) -> (Vec<Seen>, bool) {
        let mut fuel = given;
        let states = self.interpreter.states(input, self.counter, &mut fuel);
        compiled.spend(given - fuel + 10 * states.len() as u64);
        // Each state at a head, and the position of the next there unless the loop is left before.
        let mut visits: Vec<Vec<(usize, Option<usize>)>> = vec![Vec::new(); self.scenes.len()];
        let mut active: Vec<usize> = Vec::new();
        for (at, state) in states.iter().enumerate() {
            let Some(head) = state.integer(self.place).and_then(|it| usize::try_from(it).ok()) else { continue };
            if active.contains(&head) {
                visits[head].last_mut().into_iter().for_each(|(_, next)| *next = Some(at));
            }
            active = std::iter::successors(Some(head), |&inner| self.scenes[inner].parent).collect();
            visits[head].push((at, None));
        }
        let of_loop = |(scene, visits): (&Scene, Vec<(usize, Option<usize>)>)| {
            let state = |at: usize| states[at].of_only(|var| scene.visible.contains(var));
            let kept = (MOST_OF_A_RUN + visits.len() / 256).min(visits.len());
            let spread = (0..kept).map(|at| visits[at * (visits.len() - 1) / (kept - 1).max(1)]);
            let rounds = spread.clone().filter_map(|(at, next)| Some((state(at), state(next?))));
            Seen {
                rounds: rounds.filter(|_| scene.lacks_variant).collect(),
                states: spread.map(|it| state(it.0)).collect(),
            }
        };
        (self.scenes.iter().zip(visits).map(of_loop).collect(), fuel == 0)
    }
}

/// Without the checks and the written annotations, and with a mark at the head of each loop.
fn mark(body: &[Stmt], place: Var, counter: Var, loops: &mut usize) -> Vec<Stmt> {
    let marked = |stmt: &Stmt| match stmt {
        Stmt::Check(..) => None,
        Stmt::If(test, a, b) => Some(Stmt::If(*test, mark(a, place, counter, loops), mark(b, place, counter, loops))),
        Stmt::Block(label, body) => Some(Stmt::Block(*label, mark(body, place, counter, loops))),
        Stmt::Loop(repeat) => {
            let count = Stmt::Assign(counter, Term::var(counter) + Term::int(1));
            let mut body = vec![Stmt::Assign(place, Term::int(*loops)), count];
            *loops += 1;
            body.extend(mark(&repeat.body, place, counter, loops));
            Some(Stmt::Loop(Loop { invariants: Vec::new(), given: Vec::new(), variant: None, body, ..repeat.clone() }))
        }
        other => Some(other.clone()),
    };
    body.iter().filter_map(marked).collect()
}
