//! Hypotheses about each entry of an array, and what else the hypotheses state outright.

use crate::ir::{IntType, Op, Sort, Term, Type, Var};
use crate::quick::{Memo, Seen};

/// A claim that holds for all values of some bound variables that meet the guards. Most have neither.
pub struct Law {
    pub claim: Term,
    bound: Vec<Var>,
    guards: Vec<Term>,
}

/// An array variable, with a number of indices.
pub type Level = (Var, usize);

#[derive(Default)]
pub struct Laws {
    pub all: Vec<Law>,
    /// Integers that are plainly equal lead to the same term.
    parents: Memo<Term, Term>,
    /// Each row in range of the first level is as long as the row of the second array at the same indices.
    like_rows: Seen<(Level, Var)>,
    /// Each row in range of the level has this length.
    row_lengths: Vec<(Level, Term)>,
}

/// The variable and the indices of `a[i][j]`.
pub fn path(mut term: Term) -> Option<(Var, Vec<Term>)> {
    let mut indices = Vec::new();
    while let (Op::Select, &[array, index]) = term.view() {
        indices.insert(0, index);
        term = array;
    }
    term.as_var().filter(|var| var.id < Var::FIRST_BOUND).map(|var| (var, indices))
}

/// The array of `Len(array)`.
pub fn measured(term: Term) -> Option<Term> {
    if let (Op::Len, &[array]) = term.view() { Some(array) } else { None }
}

fn is_closed(term: Term) -> bool {
    Term::subterms([term]).into_iter().filter_map(Term::as_var).all(|var| var.id < Var::FIRST_BOUND)
}

impl Laws {
    pub fn of(hypotheses: &[Term]) -> Self {
        let mut laws = Self::default();
        hypotheses.iter().for_each(|&hypothesis| laws.gather(hypothesis, &[], &[]));
        let is_equation = |law: &&Law| matches!(law.claim.view(), (Op::Eq, [a, _]) if a.sort() == Sort::Int);
        let all = std::mem::take(&mut laws.all);
        let mut equations: Vec<&Law> = all.iter().filter(is_equation).collect();
        equations.sort_by_key(|law| law.bound.len());
        equations.into_iter().for_each(|law| laws.equate(law));
        Self { all, ..laws }
    }

    fn gather(&mut self, claim: Term, bound: &[Var], guards: &[Term]) {
        let is_guard = |guard: &Term| match guard.view() {
            (Op::Le, &[zero, index]) => zero == Term::int(0) && index.as_var().is_some_and(|it| bound.contains(&it)),
            (Op::Not, &[inner]) if let (Op::Le, [_, index]) = inner.view() => {
                index.as_var().is_some_and(|it| bound.contains(&it))
            }
            _ => false,
        };
        match claim.view() {
            (&Op::Forall(var), &[body]) if !bound.contains(&var) => {
                self.gather(body, &[bound, &[var]].concat(), guards)
            }
            (Op::And, parts) => parts.iter().for_each(|&part| self.gather(part, bound, guards)),
            (Op::Or, parts) if !bound.is_empty() => {
                let (escapes, rest): (Vec<Term>, Vec<Term>) =
                    parts.iter().partition(|&&part| (!part).conjuncts().iter().all(is_guard));
                let own = escapes.into_iter().flat_map(|escape| (!escape).conjuncts());
                if let [only] = rest[..] {
                    self.gather(only, bound, &Vec::from_iter(guards.iter().copied().chain(own)));
                }
            }
            _ => self.all.push(Law { claim, bound: bound.to_vec(), guards: guards.to_vec() }),
        }
    }

    fn equate(&mut self, law: &Law) {
        let &[a, b] = law.claim.args() else { return };
        if law.is_plain() {
            let (a, b) = (self.root(a), self.root(b));
            self.parents.extend((a != b).then_some((a, b)));
            return;
        }
        for (own, other) in [(a, b), (b, a)] {
            let Some((row, level)) = measured(own).and_then(|row| Some((row, self.covers(law, row)?))) else {
                continue;
            };
            match measured(other).and_then(path) {
                Some((like, indices)) if path(row).is_some_and(|(_, own)| own == indices) => {
                    self.like_rows.insert((level, like));
                }
                _ => self.row_lengths.extend(is_closed(other).then_some((level, other))),
            }
        }
    }

    /// The same for all integers that are plainly equal.
    pub fn root(&self, mut term: Term) -> Term {
        while let Some(&parent) = self.parents.get(&term) {
            term = parent;
        }
        term
    }

    /// The level of `term`, if that is `a[i][j]` or the like and the law speaks of it for all indices in range.
    pub fn covers(&self, law: &Law, term: Term) -> Option<Level> {
        let (var, indices) = path(term)?;
        let is_wide =
            |ty| matches!(ty, Type::Int(IntType::Unbounded | IntType::Unsigned(64..) | IntType::Signed(64..)));
        let vars: Seen<Var> = indices.iter().filter_map(|index| index.as_var()).collect();
        let is_general = vars.len() == indices.len() && vars.iter().all(|it| law.bound.contains(it) && is_wide(it.ty));
        let is_met = |guard: &Term| match guard.view() {
            (Op::Le, [_, index]) => indices.contains(index),
            (_, [inner]) if let &[end, index] = inner.args() => {
                indices.iter().position(|&own| own == index).is_some_and(|at| self.is_length(end, var, &indices[..at]))
            }
            _ => false,
        };
        (is_general && law.guards.iter().all(is_met)).then_some((var, indices.len()))
    }

    /// Whether `end` is the length of what some indices in range lead to.
    fn is_length(&self, end: Term, var: Var, indices: &[Term]) -> bool {
        if indices.is_empty() {
            return self.root(end) == self.root(Term::var(var).length());
        }
        let level = (var, indices.len());
        match measured(end).and_then(path) {
            Some((other, own)) if own == indices => other == var || self.like_rows.contains(&(level, other)),
            _ => self.lengths_of_rows(level).any(|length| self.root(length) == self.root(end)),
        }
    }

    /// Integers that each row in range is as long as.
    pub fn lengths_of_rows(&self, level: Level) -> impl Iterator<Item = Term> {
        let mut alike = vec![level.0];
        let same_rows = |a: Var, b: Var| {
            self.root(Term::var(a).length()) == self.root(Term::var(b).length())
                && (1..=level.1).all(|depth| self.like_rows.contains(&((a, depth), b)))
        };
        let others = || self.like_rows.iter().map(|&(_, other)| other);
        while let Some(next) = others().find(|&b| !alike.contains(&b) && alike.iter().any(|&a| same_rows(a, b))) {
            alike.push(next);
        }
        let applies = move |((var, depth), _): &&(Level, Term)| *depth == level.1 && alike.contains(var);
        self.row_lengths.iter().filter(applies).map(|&(_, length)| length)
    }
}

impl Law {
    pub fn is_plain(&self) -> bool {
        self.bound.is_empty()
    }
}
