//! What truth values and integers leave out: that equality is transitive, and that a function has one value at a place.
//!
//! Both are looked at only when every atom has a value, and each breach becomes a clause.

use std::collections::{HashMap, VecDeque};

use tarski_checker::linear::Linear;
use tarski_checker::term::{Op, Sort, Term};

use super::Gap;
use super::ground::{Ground, TERM_WORK};
use super::proof::Rule;
use super::ratio::Ratio;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Value {
    Truth(bool),
    Number(Ratio),
    /// Of a declared sort, by the first term of its class.
    Class(Term),
}

/// That some pairs of terms are equal makes another pair so.
struct Lemma {
    conclusion: [Term; 2],
    premises: Vec<[Term; 2]>,
    rule: Rule,
}

/// For each term, those that a true equation joins it to.
type Graph = HashMap<Term, Vec<Term>>;

/// The terms that a start is joined to, each with the one before it on a shortest path.
fn reach(graph: &Graph, start: Term) -> HashMap<Term, Term> {
    let (mut before, mut pending) = (HashMap::from([(start, start)]), VecDeque::from([start]));
    while let Some(term) = pending.pop_front() {
        for &next in graph.get(&term).into_iter().flatten() {
            before.entry(next).or_insert_with(|| {
                pending.push_back(next);
                term
            });
        }
    }
    before
}

impl Ground<'_> {
    /// Whether there was a breach.
    pub fn add_lemmas(&mut self) -> Result<bool, Gap> {
        self.sat.work += TERM_WORK / 4 * (self.applications.len() + self.equations.len()) as u64;
        let (mut graph, mut classes) = (Graph::new(), HashMap::new());
        let sides = |equation: &Term| [0, 1].map(|side| self.query.terms[*equation].args[side]);
        for [a, b] in self.equations.iter().filter(|&&equation| self.is_true(equation)).map(sides) {
            graph.entry(a).or_default().push(b);
            graph.entry(b).or_default().push(a);
        }
        for term in self.equations.iter().flat_map(sides) {
            if !classes.contains_key(&term) {
                classes.extend(reach(&graph, term).into_keys().map(|member| (member, term)));
            }
        }
        let mut lemmas = Vec::new();
        for [a, b] in self.equations.iter().filter(|&&equation| !self.is_true(equation)).map(sides) {
            if classes[&a] == classes[&b] {
                let (before, mut end) = (reach(&graph, a), b);
                while before[&end] != a {
                    let middle = before[&end];
                    let premises = vec![[a, middle], [middle, end]];
                    lemmas.push(Lemma { conclusion: [a, end], premises, rule: Rule::Transitivity(middle) });
                    end = middle;
                }
            }
        }
        if lemmas.is_empty() {
            lemmas = self.congruences(&classes);
        }
        let found = !lemmas.is_empty();
        for Lemma { conclusion, premises, rule } in lemmas {
            let terms = &mut self.query.terms;
            let mut clause = vec![terms.make(Op::Eq, conclusion.to_vec())?];
            for pair in premises.into_iter().filter(|[a, b]| a != b) {
                let equation = terms.make(Op::Eq, pair.to_vec())?;
                clause.push(terms.not(equation)?);
            }
            self.add(&clause, rule);
        }
        Ok(found)
    }

    fn congruences(&self, classes: &HashMap<Term, Term>) -> Vec<Lemma> {
        let (terms, mut values) = (&self.query.terms, HashMap::new());
        let mut value = |term: Term| {
            let evaluate = || match terms[term].sort {
                Sort::Bool => Value::Truth(self.is_true(term)),
                Sort::Int => Value::Number(self.simplex.value(&Linear::new(terms, [(term, 1.into())]))),
                Sort::Declared(_) => Value::Class(*classes.get(&term).unwrap_or(&term)),
            };
            values.entry(term).or_insert_with(evaluate).clone()
        };
        let (mut table, mut lemmas) = (HashMap::new(), Vec::new());
        for &term in &self.applications {
            let place: Vec<Value> = terms[term].args.iter().map(|&arg| value(arg)).collect();
            let first = *table.entry((&terms[term].op, place)).or_insert(term);
            if value(first) != value(term) {
                let premises = terms[first].args.iter().zip(&terms[term].args).map(|(&a, &b)| [a, b]).collect();
                lemmas.push(Lemma { conclusion: [first, term], premises, rule: Rule::Congruence });
            }
        }
        lemmas
    }
}
