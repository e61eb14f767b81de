//! Small states that meet the hypotheses. A conjecture that fails in one is not worth a question.

use std::collections::HashMap;

use super::material::counts_each_node;
use super::oracle::{Oracle, Sampled};
use crate::eval::Model;
use crate::finite::{self, Extent};
use crate::ir::{Op, Term, close_universes};
use crate::kernel::axioms::Surplus;
use crate::kernel::logic::{Fo, Head, NODE};
use crate::kernel::{Count, Relation, Theory};
use crate::sequent::Sequent;

/// The way back from relations of a theory to terms of the IR, which can be evaluated.
pub struct Glossary(HashMap<Fo, Term>);

impl Glossary {
    pub fn new(theory: &Theory) -> Self {
        let mut glossary = Self([(Fo::bool(false), Term::bot()), (Fo::bool(true), Term::top())].into());
        for (relation, term) in &theory.relations {
            glossary.add(relation, *term);
            if let Some(order) = theory.order.as_ref().filter(|_| relation.sort == NODE)
                && let [Some((_, a)), Some((_, b))] = Fo::formals(NODE).map(|end| relation.image(&end))
            {
                let rising = Relation { sort: NODE, body: order.index(&a).at_most(&order.index(&b)) };
                glossary.add(&rising, *term * Term::apply(Op::Successor, &[]).star() * term.t());
            }
        }
        for closure in theory.closures.iter().flat_map(|closure| [closure.clone(), closure.reversed()]) {
            if let Some(reach) = glossary.term(&closure.reach().body) {
                let together = Relation::new(closure.sort(), |a, b| closure.end(a).equals(&closure.end(b)));
                glossary.add(&together, reach * reach.t());
            }
            glossary.add(&Relation::new(closure.sort(), |a, b| a.equals(b)), Term::id());
        }
        glossary
    }

    fn add(&mut self, relation: &Relation, term: Term) {
        if relation.parameters().is_empty() {
            self.0.entry(relation.body.clone()).or_insert(term);
            self.0.entry(relation.transposed().body).or_insert(term.t());
        }
    }

    /// The relation with this formula.
    pub fn term(&self, body: &Fo) -> Option<Term> {
        let known = self.0.get(body).copied().or_else(|| Some(!*self.0.get(&!body.clone())?));
        known.or_else(|| {
            let parts = body.args().iter().map(|part| self.term(part));
            match body.head() {
                Head::And => parts.reduce(|x, y| Some(x? & y?))?,
                Head::Or => parts.reduce(|x, y| Some(x? | y?))?,
                _ => None,
            }
        })
    }
}

#[derive(Clone)]
pub enum Test {
    /// The first relation lies within the second.
    Within(Relation, Relation),
    Same(Relation, Relation),
    /// The first set has at most so many members outside the second.
    Surplus(Count, Count, Surplus),
    /// `x * y <= y * z`.
    Swap(Relation, Relation, Relation),
    /// What this closure reaches from a node is ordered.
    Linear(Relation),
    /// Samples say nothing about it.
    None,
}

impl Test {
    pub fn term(&self, glossary: &Glossary) -> Option<Term> {
        Some(match self {
            Self::None => return None,
            Self::Within(x, y) => glossary.term(&x.body)?.at_most(glossary.term(&y.body)?),
            Self::Same(x, y) => glossary.term(&x.body)?.equals(glossary.term(&y.body)?),
            Self::Surplus(x, y, j) => {
                let rest = glossary.term(&x.members.body)? - glossary.term(&y.members.body)?;
                Term::apply(if x.of_pairs { Op::Pairs } else { Op::Card }, &[rest]).at_most(Term::int(*j as u8))
            }
            Self::Swap(x, y, z) => {
                let [x, y, z] = [x, y, z].map(|relation| glossary.term(&relation.body));
                (x? * y?).at_most(y? * z?)
            }
            Self::Linear(reach) => glossary.term(&reach.body).map(|x| (x.t() * x).at_most(x | x.t()))?,
        })
    }
}

/// One search looks for a new state this often.
const MOST_SEARCHES: usize = 30;

const BUDGET: u64 = 150_000;
const LEAST_SIZE: u32 = 3;
const CLAIMS_A_SEARCH: usize = 8;

pub struct Samples {
    hypotheses: Vec<Term>,
    models: Vec<Model>,
    /// False of a claim that fails in a model, and true of one that no search has found to fail.
    verdicts: HashMap<Term, bool>,
    searches: usize,
    /// Of the next state. It falls if the solver finds states of this size hard.
    size: u32,
}

impl Samples {
    pub fn new(sequent: &Sequent) -> Self {
        let size = match finite::extent(sequent) {
            _ if counts_each_node(&sequent.hypotheses) => LEAST_SIZE,
            Extent::Arrays => LEAST_SIZE + 1,
            _ => LEAST_SIZE + 2,
        };
        Self { hypotheses: sequent.hypotheses.clone(), models: Vec::new(), verdicts: HashMap::new(), searches: 0, size }
    }

    /// Whether a claim seems to follow. Some of the next claims are looked at on the same occasion.
    pub fn allow(&mut self, claim: Term, next: impl Iterator<Item = Term>, oracle: &mut Oracle) -> bool {
        let Ok(claim) = close_universes(claim) else { return true };
        let mut next = next.filter_map(|claim| close_universes(claim).ok());
        let mut doubted = vec![claim];
        loop {
            doubted.retain(|&claim| self.verdict(claim).is_none());
            if let Some(verdict) = self.verdict(claim).or((self.searches == MOST_SEARCHES).then_some(true)) {
                return verdict;
            }
            self.searches += 1;
            let room = CLAIMS_A_SEARCH - doubted.len();
            doubted.extend(next.by_ref().filter(|&claim| self.verdict(claim).is_none()).take(room));
            let is_of_use = |model: &Model| {
                let fails = |&formula: &Term| model.holds(formula) == Some(false);
                doubted.iter().any(fails) && !self.hypotheses.iter().any(fails)
            };
            // The first model is worth the most.
            let budget = if self.size == LEAST_SIZE && self.searches <= 3 { 4 * BUDGET } else { BUDGET };
            match oracle.sample(
                &Sequent { hypotheses: self.hypotheses.clone(), goals: doubted.clone() },
                self.size,
                budget,
            ) {
                Sampled::Found(model) if is_of_use(&model) => self.models.push(model),
                Sampled::TooHard if self.models.is_empty() && self.size > LEAST_SIZE => self.size -= 1,
                _ => self.verdicts.extend(doubted.iter().map(|&claim| (claim, true))),
            }
        }
    }

    fn verdict(&mut self, claim: Term) -> Option<bool> {
        if !self.verdicts.contains_key(&claim) && self.models.iter().any(|model| model.holds(claim) == Some(false)) {
            self.verdicts.insert(claim, false);
        }
        self.verdicts.get(&claim).copied()
    }
}
