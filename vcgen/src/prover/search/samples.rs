//! Small states that meet the hypotheses. A conjecture that fails in one is not worth a question.

use std::collections::HashMap;

use super::oracle::Oracle;
use crate::eval::Model;
use crate::ir::{Term, close_universes};
use crate::prover::kernel::{Relation, Theory};
use crate::prover::logic::{Fo, Head};
use crate::sequent::Sequent;

/// The way back from relations of a theory to terms of the IR, which can be evaluated.
pub struct Glossary(HashMap<Fo, Term>);

impl Glossary {
    pub fn new(theory: &Theory) -> Self {
        let mut glossary = Self(HashMap::new());
        for (relation, term) in &theory.relations {
            glossary.add(relation, *term);
        }
        for closure in theory.closures.iter().flat_map(|closure| [closure.clone(), closure.reversed()]) {
            if let Some(reach) = glossary.term(&closure.reach.body) {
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

/// One search looks for a new state this often.
const MOST_SEARCHES: usize = 14;

const CLAIMS_A_SEARCH: usize = 8;

pub struct Samples {
    hypotheses: Vec<Term>,
    models: Vec<Model>,
    /// What is known of a claim under some conditions: that it fails, or that no search has found it to.
    verdicts: HashMap<(Term, Vec<Term>), bool>,
    searches: usize,
}

impl Samples {
    pub fn new(hypotheses: Vec<Term>) -> Self {
        Self { hypotheses, models: Vec::new(), verdicts: HashMap::new(), searches: 0 }
    }

    /// Whether the first claim seems to follow if the conditions hold. Those after it are looked at on the same
    /// occasion.
    pub fn allow(&mut self, mut claims: impl Iterator<Item = Term>, conditions: &[Term], oracle: &mut Oracle) -> bool {
        let Some(Ok(first)) = claims.next().map(close_universes) else { return true };
        let mut claims = claims.filter_map(|claim| close_universes(claim).ok());
        let mut doubted = vec![first];
        loop {
            doubted.retain(|&claim| self.verdict(claim, conditions).is_none());
            if let Some(verdict) = self.verdict(first, conditions) {
                return verdict;
            }
            if self.searches == MOST_SEARCHES {
                return true;
            }
            self.searches += 1;
            let room = CLAIMS_A_SEARCH - doubted.len();
            doubted.extend(claims.by_ref().filter(|&claim| self.verdict(claim, conditions).is_none()).take(room));
            let hypotheses = [&self.hypotheses[..], conditions].concat();
            match oracle.sample(&Sequent { hypotheses, goals: doubted.clone() }) {
                Some(model) => self.models.push(model),
                None => self.verdicts.extend(doubted.iter().map(|&claim| ((claim, conditions.to_vec()), true))),
            }
        }
    }

    fn verdict(&mut self, claim: Term, conditions: &[Term]) -> Option<bool> {
        let key = (claim, conditions.to_vec());
        let refutes = |model: &Model| model.refutes(conditions, claim) == Some(true);
        if !self.verdicts.contains_key(&key) && self.models.iter().any(refutes) {
            self.verdicts.insert(key.clone(), false);
        }
        self.verdicts.get(&key).copied()
    }
}
