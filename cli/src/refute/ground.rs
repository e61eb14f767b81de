//! A query and some instances as clauses, and the search for their refutation.

use std::collections::{HashMap, HashSet, VecDeque};

use num_bigint::BigInt;
use tarski_checker::linear::Linear;
use tarski_checker::query::Query;
use tarski_checker::rules::definition;
use tarski_checker::term::{Op, Sort, Term};

use super::Gap;
use super::instances::Hints;
use super::literal::Literal;
use super::proof::{Proof, Rule};
use super::sat::Sat;
use super::simplex::Simplex;

/// Conflicts before the first restart.
const RESTART: u64 = 100;
/// What taking in one term counts for, in visits to a clause.
pub const TERM_WORK: u64 = 100;

pub struct Ground<'a> {
    pub query: &'a mut Query,
    hints: &'a Hints,
    pub sat: Sat,
    pub simplex: Simplex,
    /// The formula that each variable stands for, and the reverse.
    atoms: Vec<Term>,
    variables: HashMap<Term, usize>,
    seen: HashSet<Term>,
    /// Terms whose clauses are yet to be added.
    pending: VecDeque<Term>,
    /// The terms that only congruence relates.
    pub applications: Vec<Term>,
    /// Those on declared sorts.
    pub equations: Vec<Term>,
}

impl<'a> Ground<'a> {
    pub fn new(query: &'a mut Query, hints: &'a Hints) -> Self {
        Self {
            query,
            hints,
            sat: Sat::default(),
            simplex: Simplex::default(),
            atoms: Vec::new(),
            variables: HashMap::new(),
            seen: HashSet::new(),
            pending: VecDeque::new(),
            applications: Vec::new(),
            equations: Vec::new(),
        }
    }

    pub fn refute(mut self, effort: u64) -> Result<Proof, Gap> {
        for assertion in self.query.assertions.clone() {
            if self.query.terms[assertion].op != Op::And {
                self.add(&[assertion], Rule::Assertion);
            }
        }
        let (mut restarts, mut next_restart) = (1, RESTART);
        while self.sat.work + self.simplex.work < effort {
            if let Some(term) = self.pending.pop_front() {
                self.sat.work += TERM_WORK;
                self.explain(term)?;
                continue;
            }
            self.sat.propagate();
            if self.sat.is_refuted {
                return Ok(Proof { steps: self.sat.steps, atoms: self.atoms });
            }
            let stable = std::mem::replace(&mut self.sat.stable, self.sat.trail.len());
            if let Err((clause, multiples)) = self.simplex.check(&self.sat.trail, stable) {
                self.sat.add(clause, Rule::Farkas(multiples));
            } else if self.sat.conflicts >= next_restart {
                restarts += 1;
                next_restart = self.sat.conflicts + RESTART * luby(restarts);
                self.sat.restart();
            } else if !self.decide() && !self.add_lemmas()? && !self.split_fraction()? {
                return Err(Gap::Model);
            }
        }
        Err(Gap::Effort)
    }

    /// An inequality gets the truth value that it has at the present values, which need not change then.
    fn decide(&mut self) -> bool {
        self.sat.decide(|variable| self.simplex.holds(Literal::new(variable, true)))
    }

    pub fn is_true(&self, formula: Term) -> bool {
        let (atom, positive) = self.query.terms.atom(formula);
        self.variables.get(&atom).is_some_and(|&it| self.sat.value(Literal::new(it, positive)) == Some(true))
    }

    fn literal(&mut self, formula: Term) -> Literal {
        let (atom, positive) = self.query.terms.atom(formula);
        let variable = *self.variables.entry(atom).or_insert_with(|| {
            self.atoms.push(atom);
            self.pending.push_back(atom);
            self.sat.variable()
        });
        Literal::new(variable, positive)
    }

    fn meet(&mut self, term: Term) {
        if self.query.terms[term].sort == Sort::Bool {
            self.literal(term);
        } else if self.seen.insert(term) {
            self.pending.push_back(term);
        }
    }

    pub fn add(&mut self, clause: &[Term], rule: Rule) {
        let clause = clause.iter().map(|&formula| self.literal(formula)).collect();
        self.sat.add(clause, rule);
    }

    /// Adds the clauses that give a term its meaning.
    fn explain(&mut self, term: Term) -> Result<(), Gap> {
        let node = &self.query.terms[term];
        let (op, args) = (node.op.clone(), node.args.clone());
        let last_sort = args.last().map(|&arg| self.query.terms[arg].sort.clone());
        if op == Op::Forall {
            return self.instantiate(term);
        }
        args.iter().for_each(|&arg| self.meet(arg));
        match (&op, last_sort) {
            (Op::And | Op::Or, _) | (Op::Eq | Op::Ite, Some(Sort::Bool)) => self.gate(term, &op, &args),
            (Op::Eq, _) if args[0] == args[1] => self.add(&[term], Rule::Congruence),
            (Op::Eq, Some(Sort::Declared(_))) => self.equations.push(term),
            (Op::Eq | Op::Ite | Op::Div | Op::Mod, _) => {
                let formula = definition(self.query, term)?;
                self.add(&[formula], Rule::Definition(term));
            }
            (Op::Le, _) => self.inequality(term),
            _ => {}
        }
        let is_linear = args.iter().any(|&arg| matches!(self.query.terms[arg].op, Op::Number(_)));
        if matches!(op, Op::Apply(_) | Op::Div | Op::Mod) && !args.is_empty() || op == Op::Mul && !is_linear {
            self.applications.push(term);
        }
        Ok(())
    }

    fn instantiate(&mut self, quantifier: Term) -> Result<(), Gap> {
        for values in self.hints.values(self.query, quantifier) {
            let clause = [self.query.terms.not(quantifier)?, self.query.terms.instance(quantifier, &values)?];
            self.add(&clause, Rule::Instance(values));
        }
        Ok(())
    }

    fn gate(&mut self, term: Term, op: &Op, args: &[Term]) {
        let output = self.literal(term);
        let inputs: Vec<Literal> = args.iter().map(|&arg| self.literal(arg)).collect();
        let choice = |c: Literal, a: Literal, b: Literal| {
            [[!output, !c, a], [output, !c, !a], [!output, c, b], [output, c, !b]].map(Vec::from).to_vec()
        };
        let clauses = match (op, &inputs[..]) {
            (Op::Eq, &[a, b]) => choice(a, b, !b),
            (Op::Ite, &[c, a, b]) => choice(c, a, b),
            _ => {
                let signed = |literal: Literal| if *op == Op::And { literal } else { !literal };
                let all = [signed(output)].into_iter().chain(inputs.iter().map(|&input| !signed(input))).collect();
                inputs.iter().map(|&input| vec![!signed(output), signed(input)]).chain([all]).collect()
            }
        };
        clauses.into_iter().for_each(|clause| self.sat.add(clause, Rule::Gate));
    }

    fn inequality(&mut self, atom: Term) {
        let positive = self.literal(atom);
        for literal in [positive, !positive] {
            match Linear::at_most_zero(&self.query.terms, atom, literal.is_positive()) {
                Some(sum) if !sum.factors.is_empty() => self.simplex.define(literal, sum),
                Some(sum) if sum.constant > BigInt::ZERO => self.sat.add(vec![!literal], Rule::Farkas(vec![1.into()])),
                _ => {}
            }
        }
    }

    /// If some integer has a value between two whole numbers, makes an atom that parts them.
    fn split_fraction(&mut self) -> Result<bool, Gap> {
        let Some((form, floor)) = self.simplex.fraction() else { return Ok(false) };
        let (terms, mut parts) = (&mut self.query.terms, Vec::new());
        for (term, factor) in form {
            let factor = terms.make(Op::Number(factor), Vec::new())?;
            parts.push(terms.make(Op::Mul, vec![factor, term])?);
        }
        let sides = vec![terms.make(Op::Add, parts)?, terms.make(Op::Number(floor), Vec::new())?];
        let atom = terms.make(Op::Le, sides)?;
        self.literal(atom);
        Ok(true)
    }
}

/// 1, 1, 2, 1, 1, 2, 4 and so on, from position 1.
fn luby(position: u64) -> u64 {
    let half = 1 << position.ilog2();
    if position == 2 * half - 1 { half } else { luby(position - half + 1) }
}
