//! Asks the Boolean-array engine for a state in which the guesses so far fall short.
//!
//! The obligations are made once, with a truth variable in the place of the guesses for each loop.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::marks::{Mark, Marks};
use super::meter::Meter;
use super::scene::Scene;
use super::terms::{has_limit, is_nonlinear, is_of_arrays};
use crate::eval::{Model, Value};
use crate::finite::{self, Extent, Outcome};
use crate::hoare;
use crate::ir::{Function, Op, Sort, Term, Var, descends};
use crate::obligation::{Group, Kind, Obligation};
use crate::prover::Failure;
use crate::run::State;
use crate::sequent::Sequent;

/// Resource units for one query.
const EFFORT: u64 = 700_000;
/// A unit of nonlinear arithmetic takes long.
const EFFORT_ON_INTEGERS: u64 = 120_000;
/// Nonlinear arithmetic is first tried on integers up to this.
const SMALL: i32 = 31;
const LEAST_SIZE: u32 = 2;
const FUEL: u64 = 20_000;

/// The values of some variables, over the unknowns of the obligations.
type Values = Vec<(Var, Term)>;

/// What may fail.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Goal {
    /// By the position of its place, and its position there.
    Own(usize, usize),
    /// A guess for a loop.
    Clause(usize, Term),
    /// Of a loop, or else of the recursion.
    Variant(Option<usize>, Vec<Term>),
}

/// The guesses as they stand.
pub struct Hypothesis {
    pub clauses: Vec<Vec<Term>>,
    pub variants: BTreeMap<Option<usize>, Vec<Term>>,
}

/// A way through the function on which a goal fails.
pub struct Example {
    pub goal: Goal,
    pub input: State,
    /// The loops on the way with the states at their heads, the last one first.
    pub heads: Vec<(usize, State)>,
    /// For a guess, the state in which it fails, and for a variant also the one before.
    pub after: Option<State>,
    pub before: Option<State>,
}

enum Role {
    Entry(usize),
    Round(usize),
    Call,
}

/// A point of the function at which something has to hold.
pub struct Place {
    hypotheses: Vec<Term>,
    pub own: Vec<Obligation>,
    role: Option<(Role, Values)>,
    /// The loops that a way here may pass, the last one first.
    pub loops: Vec<usize>,
    /// The goals that no state of the size breaks, and whether that was before a guess was dropped.
    passed: HashSet<Goal>,
    is_stale: bool,
    is_enlarged: bool,
    pub size: u32,
}

pub struct Teacher<'a> {
    solver: &'a Meter<'a>,
    pub places: Vec<Place>,
    marks: Marks,
    heads: BTreeMap<usize, Values>,
    inputs: BTreeSet<Var>,
    /// At which a place without arrays of arrays is first checked.
    size: u32,
    instances: HashMap<(usize, Term), Term>,
    /// The obligations that nothing has been found for.
    pub abandoned: Vec<Goal>,
}

impl<'a> Teacher<'a> {
    /// `function` has the snapshots of the scenes.
    pub fn new(function: &Function, scenes: &[Scene], solver: &'a Meter<'a>) -> Self {
        let (marks, marked) = Marks::put(function, scenes);
        let inputs = function.input_variables();
        let (places, heads, instances, abandoned) = Default::default();
        let contract = Term::subterms(scenes.iter().flat_map(Scene::contract));
        let is_halved = |index: Term| Term::subterms([index]).iter().any(|part| *part.op() == Op::Div);
        // The universe of an array as a relation is twice as large as it is long, and a tree in an array needs three levels.
        let size = if contract.iter().any(|&part| part.sort() == Sort::Rel && is_of_arrays(part)) {
            3
        } else if contract.iter().any(|part| matches!(part.view(), (Op::Select, &[_, index]) if is_halved(index))) {
            7
        } else {
            4
        };
        let mut teacher = Self { solver, places, marks, heads, inputs, size, instances, abandoned };
        hoare::conditions(&marked).groups.into_iter().for_each(|group| teacher.enter(group, scenes));
        teacher
    }

    fn enter(&mut self, group: Group, scenes: &[Scene]) {
        let shown = Vec::from_iter(
            group.states.last().into_iter().flat_map(|it| &it.bindings).flat_map(|it| it.layout.terms()),
        );
        let values = |head: usize| Values::from_iter(scenes[head].visible.iter().copied().zip(shown.iter().copied()));
        let (hypotheses, mut own, mut role) = (group.hypotheses.to_vec(), Vec::new(), None);
        for obligation in group.obligations {
            match (obligation.source.as_var().and_then(|var| self.marks.of(var)), &obligation.kind) {
                (Some(_), Kind::Descent(arguments)) => {
                    role = Some((Role::Call, arguments.iter().map(|it| it.0).zip(shown.iter().copied()).collect()));
                }
                (Some(Mark::Checked(head)), Kind::InvariantOnEntry) => role = Some((Role::Entry(head), values(head))),
                (Some(Mark::Checked(head)), _) => {
                    let mut values = values(head);
                    let stepped =
                        values.iter_mut().filter(|(var, _)| Some(*var) == scenes[head].step.map(|step| step.0));
                    stepped.zip(shown.last()).for_each(|((_, value), next)| *value = *next);
                    role = Some((Role::Round(head), values));
                }
                (Some(Mark::Assumed(head)), _) => drop(self.heads.insert(head, values(head))),
                _ if obligation.goal.as_bool() == Some(true) || hypotheses.contains(&obligation.goal) => {}
                _ => own.push(obligation),
            }
        }
        let vars = Term::free_vars(hypotheses.iter().copied());
        let head = |&var: &Var| if let Mark::Assumed(head) = self.marks.of(var)? { Some(head) } else { None };
        let loops = Vec::from_iter(vars.iter().rev().filter_map(head));
        // Without a loop before it, an obligation is none of a guess's business.
        own.retain(|_| !loops.is_empty());
        if (role.is_some() || !own.is_empty()) && hypotheses != [Term::bool(false)] {
            let is_large = |var: &Var| Term::var(*var).sort().depth() > 1;
            let size = if vars.iter().any(is_large) { 3 } else { self.size };
            self.places.push(Place {
                hypotheses,
                own,
                role,
                loops,
                passed: HashSet::new(),
                is_stale: false,
                is_enlarged: false,
                size,
            });
        }
    }

    /// What has passed with a guess for this loop may fail without it.
    pub fn weaken(&mut self, head: usize) {
        self.places.iter_mut().filter(|place| place.loops.contains(&head)).for_each(|place| place.is_stale = true);
    }

    /// Has a place checked again, at a larger size.
    pub fn enlarge(&mut self, place: usize) {
        self.places[place].size = self.places[place].size.max(LEAST_SIZE) + 1;
        self.places[place].is_enlarged = true;
        self.places[place].passed.clear();
    }

    /// The places at which a guess or a variant is checked.
    pub fn places_of(&self, head: Option<usize>) -> impl Iterator<Item = usize> {
        (0..self.places.len()).filter(move |&at| match self.places[at].role {
            Some((Role::Entry(own) | Role::Round(own), _)) => Some(own) == head,
            Some((Role::Call, _)) => head.is_none(),
            None => false,
        })
    }

    /// Whether a guess has passed wherever it is checked.
    pub fn has_passed(&self, head: Option<usize>, goal: &Goal) -> bool {
        let is_checked =
            |at: &usize| !matches!((goal, &self.places[*at].role), (Goal::Variant(..), Some((Role::Entry(_), _))));
        self.places_of(head).filter(is_checked).all(|at| self.places[at].passed.contains(goal))
    }

    /// The last obligation that has not passed, or else the last of all.
    pub fn likeliest_to_fail(&self) -> Option<Goal> {
        let own = |at: usize| (0..self.places[at].own.len()).map(move |index| (at, Goal::Own(at, index)));
        let all = (0..self.places.len()).rev().flat_map(own);
        all.min_by_key(|(at, goal)| self.places[*at].passed.contains(goal)).map(|(_, goal)| goal)
    }

    /// The guesses are checked before they are used, and the end of the function before the rest, as it tells most.
    pub fn next(&mut self, hypothesis: &Hypothesis) -> Result<Option<Example>, Failure> {
        let (own, guesses): (Vec<usize>, Vec<usize>) =
            (0..self.places.len()).partition(|&at| self.places[at].role.is_none());
        for is_second in [false, true] {
            for &at in own.iter().rev().take(1).chain(guesses.iter().rev()).chain(own.iter().rev().skip(1)) {
                let place = &mut self.places[at];
                if is_second && std::mem::take(&mut place.is_stale) {
                    place.passed.clear();
                }
                if let Some(example) = self.ask(at, hypothesis)? {
                    return Ok(Some(example));
                }
            }
        }
        Ok(None)
    }

    fn goals(&self, at: usize, hypothesis: &Hypothesis) -> Vec<(Goal, Term)> {
        let place = &self.places[at];
        let is_new = |goal: &Goal| !place.passed.contains(goal) && !self.abandoned.contains(goal);
        let own = place.own.iter().enumerate().map(|(index, it)| (Goal::Own(at, index), it.goal));
        let mut goals = Vec::from_iter(own.filter(|(goal, _)| is_new(goal)));
        let Some((role, values)) = &place.role else { return goals };
        if let Role::Entry(head) | Role::Round(head) = *role {
            let clauses = hypothesis.clauses[head].iter().map(|&clause| (Goal::Clause(head, clause), clause));
            goals.extend(
                clauses.filter(|(goal, _)| is_new(goal)).map(|(goal, clause)| (goal, instance(clause, values))),
            );
        }
        let (owner, before) = match *role {
            Role::Entry(_) => return goals,
            Role::Round(head) => (Some(head), self.heads.get(&head).map_or(&[][..], Vec::as_slice)),
            Role::Call => (None, &[][..]),
        };
        if let Some(parts) =
            hypothesis.variants.get(&owner).filter(|parts| is_new(&Goal::Variant(owner, parts.to_vec())))
        {
            let at = |part: Term, values: &[(Var, Term)]| part.substitute_unfolded(|var| lookup(values, var));
            let falls = descends(&Vec::from_iter(parts.iter().map(|&part| (at(part, before), at(part, values)))));
            goals.push((Goal::Variant(owner, parts.clone()), falls.unfold()));
        }
        goals
    }

    /// The hypotheses of a place, with a formula for the guesses of each loop.
    fn assumed(&self, at: usize, guesses: impl Fn(usize) -> Term) -> Term {
        let value = |var: Var| {
            Some(if let Mark::Assumed(head) = self.marks.of(var)? { guesses(head) } else { Term::bool(true) })
        };
        Term::all(self.places[at].hypotheses.iter().copied()).substitute(value)
    }

    fn ask(&mut self, at: usize, hypothesis: &Hypothesis) -> Result<Option<Example>, Failure> {
        let mut goals = self.goals(at, hypothesis);
        if goals.is_empty() {
            return Ok(None);
        }
        let mut guesses = BTreeMap::new();
        for &head in &self.places[at].loops {
            let values = self.heads.get(&head).map_or(&[][..], Vec::as_slice);
            let instance = |&it: &Term| *self.instances.entry((head, it)).or_insert_with(|| instance(it, values));
            guesses.insert(head, Term::all(hypothesis.clauses[head].iter().map(instance)));
        }
        let hypotheses = self.assumed(at, |head| guesses[&head]).conjuncts();
        let asked = Vec::from_iter(goals.iter().map(|(goal, _)| goal.clone()));
        goals.retain(|(_, claim)| claim.conjuncts().iter().any(|part| !hypotheses.contains(part)));
        let sequent = Sequent { hypotheses, goals: goals.iter().map(|&(_, claim)| claim).collect() };
        let found = self.search(at, &sequent)?;
        let Some((broken, model)) = found else {
            self.places[at].passed.extend(asked);
            return Ok(None);
        };
        Ok(self.example(at, goals.swap_remove(broken).0, model).or_else(|| {
            self.places[at].passed.extend(asked);
            None
        }))
    }

    /// What is too hard for the engine is not asked again at this place.
    fn search(&mut self, at: usize, sequent: &Sequent) -> Result<Option<(usize, Model)>, Failure> {
        let is_fixed = finite::extent(sequent) == Extent::Fixed;
        let effort = if is_fixed { EFFORT_ON_INTEGERS } else { EFFORT };
        if is_fixed && Term::subterms(sequent.terms()).into_iter().any(is_nonlinear) {
            let before = self.solver.spent();
            let found = self.refute(&with_small_integers(sequent), 1, effort)?;
            let is_wide = self.solver.spent() - before >= effort
                || self.places[at].is_enlarged
                || sequent.goals.iter().any(|&goal| has_limit(goal));
            if found.is_some() || !is_wide {
                return Ok(found);
            }
        }
        while self.places[at].size >= LEAST_SIZE {
            let before = self.solver.spent();
            let found = self.refute(sequent, self.places[at].size, effort)?;
            let is_hard = self.solver.spent() - before >= if found.is_some() { effort / 2 } else { effort };
            if is_hard && (found.is_none() || self.places[at].size > LEAST_SIZE) {
                self.places[at].size = if is_fixed { 0 } else { self.places[at].size - 1 };
            }
            if found.is_some() || !is_hard {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// The first goal that some state breaks, and that state.
    fn refute(&self, sequent: &Sequent, size: u32, effort: u64) -> Result<Option<(usize, Model)>, Failure> {
        let Some(model) =
            (!sequent.goals.is_empty()).then(|| finite::sample(sequent, size, self.solver, effort)).flatten()
        else {
            return Ok(None);
        };
        let broken = sequent.goals.iter().position(|&goal| model.holds(goal) == Some(false));
        if let Some(goal) = broken.filter(|&at| model.refutes(&sequent.hypotheses, sequent.goals[at]) != Some(false)) {
            return Ok(Some((goal, model)));
        }
        match finite::check(sequent, size, self.solver, effort) {
            Outcome::Counterexample { goal, model } => Ok(Some((goal, model))),
            Outcome::Failed(reason) => Err(Failure(reason)),
            Outcome::Holds | Outcome::Unknown(_) => Ok(None),
        }
    }

    fn example(&self, at: usize, goal: Goal, mut model: Model) -> Option<Example> {
        let place = &self.places[at];
        let is_passed = |&head: &usize| {
            let is_certain = place.hypotheses.contains(&self.marks.term(Mark::Assumed(head)));
            is_certain || model.holds(self.assumed(at, |other| Term::bool(other != head))) == Some(false)
        };
        let passed = Vec::from_iter(
            place.loops.iter().copied().filter(is_passed).filter_map(|head| Some((head, self.heads.get(&head)?))),
        );
        let after = place.role.as_ref().map(|(_, values)| values);
        let read = passed.iter().map(|(_, values)| *values).chain(after).flatten().map(|&(_, value)| value);
        for var in Term::free_vars(read).into_iter().chain(self.inputs.iter().copied()) {
            model.values.entry(var).or_insert_with(|| Value::default_of(var.ty, model.size as usize));
        }
        let whole = State::of(&model)?;
        let input = whole.of_only(|var| self.inputs.contains(var));
        let heads = Vec::from_iter(passed.iter().map(|&(head, values)| (head, whole.after(values, FUEL))));
        let before = match goal {
            Goal::Variant(Some(head), _) => heads.iter().find(|it| it.0 == head).map(|it| it.1.clone()),
            _ => Some(input.clone()),
        };
        Some(Example { goal, input, heads, after: after.map(|values| whole.after(values, FUEL)), before })
    }
}

fn with_small_integers(sequent: &Sequent) -> Sequent {
    let integers = Term::free_vars(sequent.terms()).into_iter().map(Term::var).filter(|it| it.sort() == Sort::Int);
    let limits = integers.flat_map(|it| [Term::int(-SMALL).at_most(it), it.at_most(Term::int(SMALL))]);
    Sequent { hypotheses: sequent.hypotheses.iter().copied().chain(limits).collect(), goals: sequent.goals.clone() }
}

fn lookup(values: &[(Var, Term)], var: Var) -> Option<Term> {
    values.iter().find(|(own, _)| *own == var).map(|&(_, value)| value)
}

fn instance(clause: Term, values: &[(Var, Term)]) -> Term {
    clause.substitute(|var| lookup(values, var))
}
