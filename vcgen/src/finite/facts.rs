//! What the hypotheses say outright about single variables.
//!
//! Each fact holds in every state that satisfies the hypotheses, so building it into a variable loses no
//! counterexample. The hypotheses are translated all the same.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::bounds;
use super::laws::Laws;
use super::lengths::Lengths;
use super::span::Span;
use crate::ir::{Op, Sort, Term, Type, Var};
use crate::quick::{Memo, Seen};

#[derive(Default)]
pub struct Facts {
    /// Variables that are known to be of a narrower type than their own.
    narrowed: BTreeMap<Var, Type>,
    /// Hypotheses `var == term`. No variable depends on itself through them.
    pub definitions: BTreeMap<Var, Term>,
    pub forests: BTreeSet<Var>,
    /// Of an integer variable, or of the integers in range of an array variable.
    spans: Memo<Var, Span>,
    pub lengths: Lengths,
    /// Array variables that are plainly as long as an earlier one.
    pub as_long_as: Memo<Var, Var>,
    /// Whether there is more than nodes, arithmetic and short flat arrays. Some ways to save work pay only then.
    pub has_collections: bool,
}

impl Facts {
    /// `size` limits both the number of nodes and the length of each array variable.
    pub fn of(hypotheses: &[Term], subterms: &[Term], vars: &BTreeSet<Var>, size: usize) -> Self {
        let laws = Laws::of(hypotheses);
        let lengths = Lengths::of(hypotheses, subterms, &laws, size);
        let has_collections = subterms.iter().any(is_beyond_flat_arrays) || lengths.constants().next().is_some();
        let spans = bounds::spans(&laws, &lengths, has_collections);
        let mut facts = Self { lengths, has_collections, spans, ..Self::default() };
        let mut firsts = Memo::default();
        for &var in vars.iter().filter(|var| has_collections && var.ty.sort().is_array()) {
            let first = *firsts.entry(laws.root(Term::var(var).length())).or_insert(var);
            facts.as_long_as.extend((first != var).then_some((var, first)));
        }
        let known: Seen<Term> = hypotheses.iter().copied().collect();
        for &var in vars.iter().filter(|var| var.ty.sort() == Sort::Rel) {
            facts.classify(var, &known);
        }
        // One definition can rule out another, so the variables with the most bits go first.
        let mut equations: Vec<Term> = hypotheses.iter().copied().filter(|term| *term.op() == Op::Eq).collect();
        equations.sort_by_key(|term| Reverse(term.args().iter().map(|&side| facts.rank(side)).max()));
        equations.into_iter().for_each(|equation| facts.define(equation));
        facts
    }

    pub fn type_of(&self, var: Var) -> Type {
        self.narrowed.get(&var).copied().unwrap_or(var.ty)
    }

    pub fn span_of(&self, var: Var) -> Span {
        bounds::span_of(&self.spans, var)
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

    fn classify(&mut self, var: Var, known: &Seen<Term>) {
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
        if hypothesis.binders() > 0 || a.sort().is_array() {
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
        let mut seen = Seen::default();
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
}

fn is_beyond_flat_arrays(term: &Term) -> bool {
    use Op::*;
    let is_aggregate = matches!(term.op(), Sum | Least | Nth | Occurs | Permutation | Apply(_));
    is_aggregate || term.sort().depth() > 1 || matches!(term.op(), Tabulate(_) | Partial | Keyed | Entries | Bits(_))
}
