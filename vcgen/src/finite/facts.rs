//! What the hypotheses say outright about single variables.
//!
//! Each fact holds in every state that satisfies the hypotheses, so building it into a variable loses no
//! counterexample. The hypotheses are translated all the same.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::span::Span;
use crate::ir::{Entry, IntType, Op, Sort, Term, Type, Var};

/// How many steps of `a <= b`, `b <= c`, .. are followed, and how deeply a bound is looked into.
const REACH: u32 = 4;

#[derive(Default)]
pub struct Facts {
    /// Variables that are known to be of a narrower type than their own.
    narrowed: BTreeMap<Var, Type>,
    /// Hypotheses `var == term`. No variable depends on itself through them.
    pub definitions: BTreeMap<Var, Term>,
    pub forests: BTreeSet<Var>,
    /// Of an integer variable, or of the entries in range of an array variable.
    spans: HashMap<Var, Span>,
    size: i128,
}

impl Facts {
    /// `size` limits both the number of nodes and the length of each array variable.
    pub fn of(hypotheses: &[Term], vars: &BTreeSet<Var>, size: usize) -> Self {
        let mut facts = Self { size: size as i128, ..Self::default() };
        let known: HashSet<Term> = hypotheses.iter().copied().collect();
        for &var in vars.iter().filter(|var| var.ty.sort() == Sort::Rel) {
            facts.classify(var, &known);
        }
        // One definition can rule out another, so the variables with the most bits go first.
        let mut equations: Vec<Term> = hypotheses.iter().copied().filter(|term| *term.op() == Op::Eq).collect();
        equations.sort_by_key(|term| Reverse(term.args().iter().map(|&side| facts.rank(side)).max()));
        equations.into_iter().for_each(|equation| facts.define(equation));
        for _ in 0..REACH {
            hypotheses.iter().for_each(|&hypothesis| facts.bound(hypothesis));
        }
        facts
    }

    pub fn type_of(&self, var: Var) -> Type {
        self.narrowed.get(&var).copied().unwrap_or(var.ty)
    }

    pub fn span_of(&self, var: Var) -> Span {
        let (Type::Int(ty) | Type::Array(Entry::Int(ty))) = var.ty else { return Span::ANY };
        self.spans.get(&var).copied().unwrap_or_else(|| Span::of_type(ty))
    }

    /// The defined variables, each after those that it depends on.
    pub fn definition_order(&self) -> Vec<Var> {
        let mut order = Vec::new();
        let mut seen = BTreeSet::new();
        let mut pending: Vec<(Var, bool)> = self.definitions.keys().map(|&var| (var, false)).collect();
        while let Some((var, ready)) = pending.pop() {
            match self.definitions.get(&var) {
                Some(_) if ready => order.push(var),
                Some(&term) if seen.insert(var) => {
                    pending.push((var, true));
                    pending.extend(Term::free_vars([term]).into_iter().map(|var| (var, false)));
                }
                _ => {}
            }
        }
        order
    }

    fn classify(&mut self, var: Var, known: &HashSet<Term>) {
        let (x, id) = (Term::var(var), Term::id());
        let is_mapping = |x: Term| known.contains(&(x.t() * x).at_most(id)) && known.contains(&id.at_most(x * x.t()));
        let is_vector = var.ty == Type::Set
            || [(x * Term::top()).equals(x), x.equals(x * Term::top())].iter().any(|fact| known.contains(fact));
        let ty = match var.ty {
            Type::Rel | Type::Set if is_vector && is_mapping(x.t()) => Type::Point,
            Type::Rel if is_mapping(x) => Type::Map,
            Type::Rel if is_vector => Type::Set,
            ty => ty,
        };
        self.narrowed.insert(var, ty);
        if ty == Type::Map && known.contains(&(x - id).plus().at_most(!id)) {
            self.forests.insert(var);
        }
    }

    /// Higher for a variable that has more values.
    fn rank(&self, term: Term) -> Option<(Type, bool)> {
        term.as_var().map(|var| (self.type_of(var), !self.forests.contains(&var)))
    }

    fn define(&mut self, hypothesis: Term) {
        let (Op::Eq, &[a, b]) = hypothesis.view() else { return };
        if hypothesis.binders() > 0 || matches!(a.sort(), Sort::IntArray | Sort::BoolArray) {
            return;
        }
        // Of two variables, the one with fewer values stays.
        let sides = if self.rank(a) >= self.rank(b) { [(a, b), (b, a)] } else { [(b, a), (a, b)] };
        for (left, right) in sides {
            if let Some(var) = left.as_var()
                && !self.definitions.contains_key(&var)
                && !self.depends_on(right, var)
            {
                self.definitions.insert(var, right);
                return;
            }
        }
    }

    fn depends_on(&self, term: Term, var: Var) -> bool {
        let mut seen = HashSet::new();
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            match term.as_var() {
                _ if !seen.insert(term) => {}
                Some(found) if found == var => return true,
                Some(found) => pending.extend(self.definitions.get(&found)),
                None => pending.extend(term.args()),
            }
        }
        false
    }

    fn bound(&mut self, hypothesis: Term) {
        match hypothesis.view() {
            // Each element of the domain has a successor, so each entry is an index.
            (Op::Within, &[atom, ref sources @ ..]) => {
                for (array, var) in sources.iter().filter_map(|&source| Some((source, source.as_var()?))) {
                    let graph = Term::apply(Op::Graph, &[array]);
                    if array.sort() == Sort::IntArray && atom == Term::id().at_most(graph * graph.t()) {
                        self.narrow(var, Span::new(0, self.size - 1));
                    }
                }
            }
            // forall(|i| implies(i < a.len(), .. a[i] < t ..))
            (Op::Forall(var), &[body]) if var.ty == Type::Int(IntType::Unsigned(64)) && *body.op() == Op::Or => {
                let &[guard, claim] = body.args() else { return };
                let (Op::Le, &[length, index]) = guard.view() else { return };
                let (Op::Len, &[array]) = length.view() else { return };
                if let Some(array_var) = array.as_var().filter(|_| index.as_var() == Some(*var)) {
                    for (term, span) in
                        claim.conjuncts().into_iter().flat_map(|part| self.limits(part)).collect::<Vec<_>>()
                    {
                        if term == array.select(index) {
                            self.narrow(array_var, span);
                        }
                    }
                }
            }
            _ => {
                for (term, span) in self.limits(hypothesis) {
                    term.as_var().into_iter().for_each(|var| self.narrow(var, span));
                }
            }
        }
    }

    /// Where each side of a true comparison of integers lies, and each operand of a side that is a sum.
    fn limits(&self, comparison: Term) -> Vec<(Term, Span)> {
        // The second side exceeds the first by an amount in `gap`.
        let (first, second, gap) = match comparison.view() {
            (Op::Eq, &[a, b]) => (a, b, Span::new(0, 0)),
            (Op::Le, &[a, b]) => (a, b, Span { low: Some(0), high: None }),
            (Op::Not, &[inner]) if *inner.op() == Op::Le => {
                (inner.args()[1], inner.args()[0], Span { low: Some(1), high: None })
            }
            _ => return Vec::new(),
        };
        if first.sort() != Sort::Int {
            return Vec::new();
        }
        let estimate = |term| self.estimate(term, REACH);
        let mut limits = vec![(first, estimate(second).minus(gap)), (second, estimate(first).plus(gap))];
        for (side, span) in limits.clone() {
            if let (Op::Add, &[a, b]) = side.view() {
                limits.extend([(a, span.minus(estimate(b))), (b, span.minus(estimate(a)))]);
            }
        }
        limits
    }

    fn narrow(&mut self, var: Var, span: Span) {
        self.spans.insert(var, self.span_of(var).meet(span));
    }

    fn estimate(&self, term: Term, reach: u32) -> Span {
        let inner = |term| self.estimate(term, reach - 1);
        match term.view() {
            (Op::Int(value), _) => Span::of_constant(value),
            (Op::Var(var), _) => self.span_of(*var),
            (Op::Len, &[array]) if array.as_var().is_some() => Span::new(0, self.size),
            (Op::Size | Op::Card, _) => Span::new(0, self.size),
            (Op::Within, _) => Span { low: Some(0), high: None },
            (Op::Index, _) => Span::new(0, self.size - 1),
            (Op::Add, &[a, b]) if reach > 0 => inner(a).plus(inner(b)),
            (Op::Sub, &[a, b]) if reach > 0 => inner(a).minus(inner(b)),
            _ => Span::ANY,
        }
    }
}
