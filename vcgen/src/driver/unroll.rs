//! A function with its loops written out, as formulas about its inputs.
//!
//! Nothing is forgotten at the head of a loop, so a solution is a run. No check is assumed either: the first that fails
//! is the fault of the run, and an assumption binds only the runs on which none has failed before it.

use std::collections::{BTreeMap, HashMap};

use crate::ir::{Blocks, Clause, Function, Join, Loop, Stmt, Term, Var, descends};
use crate::obligation::Kind;
use crate::run::hunt::{opening, steering};

/// The most statements that are written out, and the greatest depth of a term that they make.
const MOST_STATEMENTS: usize = 12_000;
const DEEPEST: u32 = 1_500;

/// So many rounds are written out beyond the depth, as long as each is sure to lead to the next.
const MOST_SURE_ROUNDS: usize = 128;

/// A round is compared with so many before it.
const LONGEST_PERIOD: usize = 2;

/// A variable that is missing stands for itself.
pub type Values = BTreeMap<Var, Term>;

/// What runs may pass, and the condition under which one does.
pub struct Event {
    pub guard: Term,
    pub what: What,
}

pub enum What {
    /// Of the loop at this position, with its number from 1.
    Round(usize, usize, Values),
    /// With the value of its claim.
    Check(Kind, Clause, Term, Values),
    /// Values are taken because an assumption allows them.
    Choice,
}

pub struct Unrolled {
    /// The precondition, and what runs assume.
    pub hypotheses: Vec<Term>,
    /// In the order in which any run passes them.
    pub events: Vec<Event>,
    /// For each loop, that a run needs more rounds of it than are written out.
    pub cuts: Vec<Term>,
    /// That a run begins a round or a call as it began an earlier one.
    pub repeats: Term,
    /// That a run returns.
    pub exit: Term,
}

impl Unrolled {
    /// Each loop gets as many rounds as `depths` says, beside those that surely come. `None` if that is too much.
    pub fn new(function: &Function, depths: &[usize]) -> Option<Self> {
        let loops = Vec::from_iter(function.loops());
        let mut writer = Writer {
            function,
            depths,
            hypotheses: Vec::new(),
            events: Vec::new(),
            cuts: vec![Vec::new(); loops.len()],
            repeats: Vec::new(),
            blocks: Blocks::default(),
            passed: Term::bool(true),
            unassumed: Vec::new(),
            unfolded: HashMap::new(),
            unused: 2 * function.names.len() as u32,
            room: Some(MOST_STATEMENTS),
            loops,
        };
        let inputs = function.input_variables();
        inputs.into_iter().for_each(|var| writer.limit_length(var));
        writer.hypotheses.extend(function.requires.iter().flat_map(|clause| clause.term.unfold().conjuncts()));
        let exit = writer.block(&function.body, Path::default()).map_or(Term::bool(false), |end| end.guard());
        let Writer { hypotheses, events, cuts, repeats, room, .. } = writer;
        let cuts = cuts.into_iter().map(Term::any).collect();
        room.map(|_| Self { hypotheses, events, cuts, repeats: Term::any(repeats), exit })
    }

    /// For each check, the position of its event, and that it does not fail.
    pub fn goals(&self) -> Vec<(usize, Term)> {
        let goal = |(at, event): (usize, &Event)| match event.what {
            What::Check(_, _, claim, _) => Some((at, event.guard.implies(claim))),
            _ => None,
        };
        self.events.iter().enumerate().filter_map(goal).collect()
    }
}

/// The variable that holds what this one held when the round began.
pub fn copy(function: &Function, var: Var) -> Var {
    Var { id: var.id + function.names.len() as u32, ..var }
}

/// That a variant has fallen since the [copies](copy) were made.
pub fn falls(function: &Function, parts: &[Term]) -> Term {
    let own = |var: Var| (var.id as usize) < function.names.len();
    let before = |part: Term| part.substitute(|var| own(var).then(|| Term::var(copy(function, var))));
    descends(&Vec::from_iter(parts.iter().map(|&part| (before(part), part))))
}

#[derive(Clone, Default)]
struct Path {
    values: Values,
    /// The outcomes of the tests on the way. Those of two paths that are alive at once exclude each other.
    outcomes: Vec<Term>,
}

impl Path {
    fn guard(&self) -> Term {
        Term::all(self.outcomes.iter().copied())
    }

    fn branch(mut self, outcome: Term) -> Option<Self> {
        if outcome.as_bool() == Some(false) || self.outcomes.contains(&!outcome) {
            return None;
        } else if outcome.as_bool().is_none() && !self.outcomes.contains(&outcome) {
            self.outcomes.push(outcome);
        }
        Some(self)
    }
}

impl Join for Path {
    fn join(mut self, mut other: Self) -> Self {
        let shared = self.outcomes.iter().zip(&other.outcomes).take_while(|(a, b)| a == b).count();
        let [first, second] = [&mut self, &mut other].map(|path| Term::all(path.outcomes.split_off(shared)));
        self.outcomes.extend(Some(first | second).filter(|_| first != !second));
        for (var, value) in other.values {
            // A variable that only one path has set is out of scope, or is not read on the other path.
            let known = self.values.entry(var).or_insert(value);
            if *known != value {
                *known = first.ite(*known, value);
            }
        }
        self
    }
}

struct Writer<'a> {
    function: &'a Function,
    loops: Vec<&'a Loop>,
    depths: &'a [usize],
    hypotheses: Vec<Term>,
    events: Vec<Event>,
    cuts: Vec<Vec<Term>>,
    repeats: Vec<Term>,
    blocks: Blocks<Path>,
    /// That no check before the last assumption has failed, and the same of each one since.
    passed: Term,
    unassumed: Vec<Term>,
    unfolded: HashMap<Term, Term>,
    /// The first number that no variable has.
    unused: u32,
    /// How many more statements may be written, unless there is too much already.
    room: Option<usize>,
}

impl Writer<'_> {
    fn block(&mut self, body: &[Stmt], path: Path) -> Option<Path> {
        body.iter().try_fold(path, |path, stmt| self.step(stmt, path))
    }

    fn step(&mut self, stmt: &Stmt, mut path: Path) -> Option<Path> {
        self.spend()?;
        match stmt {
            Stmt::Assign(var, term) => self.assign(&mut path, *var, *term),
            Stmt::Havoc(var) => {
                let unknown = self.forget(&mut path, *var);
                self.limit_length(unknown);
            }
            Stmt::Scramble(var) => {
                let length = self.value(&path, Term::var(*var)).length();
                let unknown = self.forget(&mut path, *var);
                self.assume(&path, Term::var(unknown).length().equals(length));
            }
            Stmt::Assume(fact) => {
                let fact = self.value(&path, *fact);
                self.assume(&path, fact);
            }
            Stmt::Check(clauses, _) => clauses.iter().for_each(|(kind, clause)| self.check(&path, kind, *clause)),
            Stmt::If(test, then, otherwise) => {
                let test = self.value(&path, *test);
                let then = path.clone().branch(test).and_then(|path| self.block(then, path));
                return Path::either(then, path.branch(!test).and_then(|path| self.block(otherwise, path)));
            }
            Stmt::Block(label, body) => {
                self.blocks.open(*label);
                let end = self.block(body, path);
                return self.blocks.close(end);
            }
            Stmt::Exit(label) => return self.blocks.exit(*label, path),
            Stmt::Loop(repeat) => {
                self.repeat(repeat, path);
                return None;
            }
        }
        Some(path)
    }

    fn repeat(&mut self, repeat: &Loop, mut path: Path) -> Option<()> {
        let head = self.loops.iter().position(|&other| std::ptr::eq(other, repeat))?;
        let variant = repeat.variant.as_ref();
        let course = variant.filter(|variant| variant.parts.is_empty()).map(|_| steering(repeat));
        let (mut left, mut earlier) = (self.depths[head], Vec::<Vec<Term>>::new());
        repeat.invariants.iter().for_each(|clause| self.check(&path, &Kind::InvariantOnEntry, *clause));
        for number in 1.. {
            self.spend()?;
            if let Some(course) = &course {
                let now = Vec::from_iter(course.iter().map(|&var| self.value(&path, Term::var(var))));
                let is_alike = |then: &Vec<Term>| Term::all(now.iter().zip(then).map(|(&a, &b)| a.equals(b)));
                self.repeats.push(path.guard() & Term::any(earlier.iter().rev().take(LONGEST_PERIOD).map(is_alike)));
                // It would be written out until there is no more room.
                left = if earlier.last() == Some(&now) { 0 } else { left };
                earlier.push(now);
            }
            if left == 0 {
                break;
            }
            let start = path.clone();
            // The last round is often only the test that ends the loop, and a `for` loop has nothing to show of that.
            let (test, rest) = repeat.body.split_at(opening(repeat));
            path = self.block(test, path)?;
            self.events.push(Event { guard: path.guard(), what: What::Round(head, number, start.values.clone()) });
            if left == 1 && path.outcomes != start.outcomes {
                break;
            }
            path = self.block(rest, path)?;
            repeat.step.into_iter().for_each(|(var, next)| self.assign(&mut path, var, next));
            repeat.invariants.iter().for_each(|clause| self.check(&path, &Kind::InvariantPreserved, *clause));
            self.check_variant(repeat, &start, &path);
            left -= usize::from(path.outcomes != start.outcomes || number > MOST_SURE_ROUNDS);
        }
        self.cuts[head].push(path.guard());
        Some(())
    }

    fn check_variant(&mut self, repeat: &Loop, start: &Path, end: &Path) {
        let Some(variant) = repeat.variant.as_ref().filter(|variant| !variant.parts.is_empty()) else { return };
        let clause = Clause { term: falls(self.function, &variant.parts), site: variant.site };
        let mut end = end.clone();
        let own = Term::free_vars(variant.parts.clone()).into_iter().filter(|var| var.id != Var::UNDEFINED.id);
        for var in own {
            end.values.insert(copy(self.function, var), self.value(start, Term::var(var)));
        }
        self.check(&end, &Kind::LoopVariant, clause);
    }

    fn check(&mut self, path: &Path, kind: &Kind, clause: Clause) {
        let guard = path.guard();
        if let Kind::Descent(arguments) = kind {
            let is_same = arguments.iter().map(|&(input, value)| Term::var(input).equals(self.value(path, value)));
            let is_same = Term::all(Vec::from_iter(is_same));
            return self.repeats.push(guard & is_same);
        }
        let claim = self.value(path, clause.term);
        if claim.as_bool() != Some(true) {
            self.unassumed.push(guard.implies(claim));
            self.events.push(Event { guard, what: What::Check(kind.clone(), clause, claim, path.values.clone()) });
        }
    }

    fn assume(&mut self, path: &Path, fact: Term) {
        let guard = path.guard();
        self.passed = Term::all([self.passed].into_iter().chain(self.unassumed.drain(..)));
        self.hypotheses.extend((guard & self.passed).implies(fact).conjuncts());
        self.events.push(Event { guard, what: What::Choice });
    }

    fn assign(&mut self, path: &mut Path, var: Var, term: Term) {
        let value = self.value(path, term);
        path.values.insert(var, value);
    }

    fn value(&mut self, path: &Path, term: Term) -> Term {
        let term = *self.unfolded.entry(term).or_insert_with(|| term.unfold());
        let value = term.substitute(|var| path.values.get(&var).copied());
        self.room = self.room.filter(|_| value.depth() <= DEEPEST);
        value
    }

    fn forget(&mut self, path: &mut Path, var: Var) -> Var {
        let unknown = Var { id: self.unused, ..var };
        self.unused += 1;
        path.values.insert(var, Term::var(unknown));
        unknown
    }

    fn limit_length(&mut self, var: Var) {
        let limit = || Term::var(var).length().at_most(Term::int(self.function.max_length));
        self.hypotheses.extend(var.ty.sort().is_array().then(limit));
    }

    fn spend(&mut self) -> Option<()> {
        self.room = self.room.and_then(|room| room.checked_sub(1));
        self.room.map(drop)
    }
}
