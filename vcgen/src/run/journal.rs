//! What a path has passed: rounds of loops, choices and recursive calls. It tells when a state comes round again.

use std::collections::BTreeSet;

use super::State;
use super::code::Choice;
use super::datum::Datum;
use super::graph::{Graph, Id};
use super::memory::Memory;
use crate::ir::{Loop, SiteId, Stmt, Term, Var, statements};

/// A loop is known by its position among the [heads](crate::ir::Function::heads).
pub enum Mark {
    /// The first round comes next.
    Loop(usize),
    /// A loop that is known to end has no [`Course`].
    Round(usize, Option<Course>),
    /// A recursive call without a variant, with what it gives each input.
    Call(SiteId, Vec<(Var, Id)>),
}

/// The slots that change from round to round, and on which the way through the body depends.
pub struct Course {
    slots: Vec<Id>,
    /// So many come first, and have names.
    named: usize,
}

pub fn round(graph: &mut Graph, position: usize, repeat: &Loop) -> Mark {
    let course = repeat.variant.as_ref().filter(|variant| variant.parts.is_empty()).map(|_| {
        let scope = Term::free_vars(repeat.scope.iter().flat_map(|binding| binding.layout.terms()));
        let (named, hidden): (Vec<Var>, Vec<Var>) = steering(repeat).into_iter().partition(|var| scope.contains(var));
        Course { slots: named.iter().chain(&hidden).map(|&var| graph.slot(var)).collect(), named: named.len() }
    });
    Mark::Round(position, course)
}

/// How many statements of the body come before a round counts as begun: those up to the test of a `for` loop.
pub fn opening(repeat: &Loop) -> usize {
    let test = repeat.body.iter().position(|stmt| !matches!(stmt, Stmt::Assign(..)));
    test.filter(|&at| repeat.taken.is_some() && matches!(repeat.body[at], Stmt::If(..))).map_or(0, |at| at + 1)
}

/// The variables that a round may change, and that its tests and choices depend on. If two rounds start alike in these,
/// then the run repeats what lies between them for ever, unless a check fails or memory runs out.
pub fn steering(repeat: &Loop) -> BTreeSet<Var> {
    let (mut read, mut assignments) = (Vec::new(), Vec::from_iter(repeat.step));
    let (mut facts, mut chosen) = (Vec::new(), BTreeSet::new());
    for stmt in statements(&repeat.body) {
        match stmt {
            Stmt::Assign(var, term) => assignments.push((*var, *term)),
            Stmt::Assume(fact) => facts.push(*fact),
            Stmt::Havoc(var) | Stmt::Scramble(var) => _ = chosen.insert(*var),
            Stmt::If(test, ..) => read.push(*test),
            Stmt::Loop(inner) => assignments.extend(inner.step),
            Stmt::Block(..) | Stmt::Check(..) | Stmt::Exit(_) => {}
        }
    }
    read.extend(facts.into_iter().filter(|&fact| !Term::free_vars([fact]).is_disjoint(&chosen)));
    let mut vars = BTreeSet::new();
    while !read.is_empty() {
        vars.extend(Term::free_vars(read));
        read = assignments.extract_if(.., |(var, _)| vars.contains(var)).map(|(_, term)| term).collect();
    }
    repeat.carried().into_keys().filter(|var| vars.contains(var)).collect()
}

pub enum Entry {
    Loop(usize),
    Round(Round),
    /// Values were taken because an assumption allows them.
    Choice,
}

pub struct Round {
    pub head: usize,
    /// From 1, since the loop was entered.
    pub number: usize,
    /// Of the memory, to go back to.
    pub mark: usize,
    /// Of its course.
    values: Vec<Datum>,
    /// The entry that the next round is compared with: the last whose number is a power of two.
    anchor: usize,
}

pub struct Call {
    pub site: SiteId,
    pub input: State,
    pub follows_a_choice: bool,
}

pub struct Journal {
    /// Of the present path.
    pub entries: Vec<Entry>,
    /// Of all paths so far.
    pub calls: Vec<Call>,
    /// How often each step was taken, on all paths so far.
    pub visits: Vec<u32>,
    /// The entries of two rounds that start alike, if the last path has ended for that reason.
    pub repeat: Option<(usize, usize)>,
}

impl Journal {
    pub fn new(steps: usize) -> Self {
        Self { entries: Vec::new(), calls: Vec::new(), visits: vec![0; steps], repeat: None }
    }

    pub fn chose(&mut self, choice: &Choice) {
        if !choice.open.is_empty() && !choice.facts.is_empty() {
            self.entries.push(Entry::Choice);
        }
    }

    pub fn has_choice(&self) -> bool {
        self.entries.iter().any(|entry| matches!(entry, Entry::Choice))
    }

    pub fn round(&self, at: usize) -> Option<&Round> {
        if let Entry::Round(round) = self.entries.get(at)? { Some(round) } else { None }
    }

    /// Notes a mark, and tells whether the path is endless.
    pub fn comes_round(&mut self, mark: &Mark, memory: &mut Memory) -> bool {
        match mark {
            Mark::Loop(head) => self.entries.push(Entry::Loop(*head)),
            Mark::Round(head, course) => self.begin(*head, course.as_ref(), memory),
            Mark::Call(site, arguments) => {
                let values = arguments.iter().map(|&(input, value)| (input, memory.value(value))).collect();
                let input = State { size: memory.size, values };
                self.calls.push(Call { site: *site, input, follows_a_choice: self.has_choice() });
            }
        }
        self.repeat.is_some()
    }

    fn begin(&mut self, head: usize, course: Option<&Course>, memory: &mut Memory) {
        let (here, last) = (self.entries.len(), self.earlier(head).next().and_then(|at| self.round(at)));
        let number = last.map_or(1, |round| round.number + 1);
        let values = course.map_or(Vec::new(), |course| memory.values_of(&course.slots));
        let anchor = last.map(|round| round.anchor);
        let alike = anchor.and_then(|at| self.round(at)).filter(|round| round.values == values);
        let period = alike.map(|round| number - round.number);
        let anchor = anchor.filter(|_| !number.is_power_of_two()).unwrap_or(here);
        self.entries.push(Entry::Round(Round { head, number, mark: memory.mark(), values, anchor }));
        if let (Some(period), Some(course)) = (period, course) {
            // The user sees the cycle begin as soon as the variables with names repeat.
            let rounds = Vec::from_iter(self.earlier(head));
            let named = |at: usize| self.round(at).map(|round| &round.values[..course.named]);
            let pairs = rounds[period..].iter().copied().zip(rounds.iter().copied());
            self.repeat = pairs.take_while(|&(first, second)| named(first) == named(second)).last();
        }
    }

    /// The entries of the rounds since the loop was entered, the last one first.
    fn earlier(&self, head: usize) -> impl Iterator<Item = usize> {
        let is_inside = move |&at: &usize| !matches!(self.entries[at], Entry::Loop(other) if other == head);
        let since = (0..self.entries.len()).rev().take_while(is_inside);
        since.filter(move |&at| self.round(at).is_some_and(|round| round.head == head))
    }
}
