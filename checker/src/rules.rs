//! The rules. Each step states a clause, which is a list of closed formulas, and says why one of them must be true.
//!
//! Only `assertion` uses the query, and only `rup` uses earlier steps. The clause of any other rule is true whatever
//! its symbols mean. So it does not matter where in the query a quantifier stands, or which symbols are new.

use std::collections::HashMap;

use num_bigint::BigInt;

use crate::error::{Result, fail, require};
use crate::linear::Linear;
use crate::query::Query;
use crate::sexp::Sexp;
use crate::term::{Node, Op, Term, Terms};

/// The truth values of some atoms.
type Values = HashMap<Term, bool>;

/// Clauses that follow from a query.
pub(crate) struct Derivation {
    pub query: Query,
    clauses: Vec<Vec<Term>>,
}

impl Derivation {
    pub fn new(query: Query) -> Self {
        Self { query, clauses: Vec::new() }
    }

    pub fn is_refutation(&self) -> bool {
        self.clauses.iter().any(Vec::is_empty)
    }

    pub fn step(&mut self, number: usize, clause: Vec<Term>, rule: &str, operands: &[Sexp]) -> Result<()> {
        require(number == self.clauses.len() + 1, "the steps are not numbered 1, 2, 3 and so on")?;
        let query = &mut self.query;
        let follows = match (rule, &clause[..], operands) {
            ("assertion", [formula], []) => query.assertions.contains(formula),
            ("instance", &[denial, body], _) => {
                let values = operands.iter().map(|&value| query.term(value)).collect::<Result<Vec<_>>>()?;
                let quantifier = query.terms.not(denial)?;
                query.terms.instance(quantifier, &values)? == body
            }
            ("definition", &[formula], &[term]) => query.term(term).and_then(|it| definition(query, it))? == formula,
            ("gate", [first, ..], []) => gate(&query.terms, *first, &clause),
            ("congruence", [equation, premises @ ..], []) => congruence(&mut query.terms, *equation, premises)?,
            ("transitivity", [equation, premises @ ..], &[middle]) => {
                let (middle, sides) = (query.term(middle)?, sides(&query.terms, *equation)?);
                are_equal(&mut query.terms, sides.map(|side| (side, middle)), premises)?
            }
            ("farkas", ..) => farkas(&query.terms, &clause, operands)?,
            ("rup", ..) => self.rup(&clause, operands)?,
            _ => return fail(format!("there is no rule `{rule}` for such a clause and such operands")),
        };
        if !follows {
            return fail(format!("step {number} does not follow by `{rule}`"));
        }
        self.clauses.push(clause);
        Ok(())
    }

    /// Supposes the clause false. Each of the earlier clauses then makes one more formula true, until one is false.
    fn rup(&self, clause: &[Term], earlier: &[Sexp]) -> Result<bool> {
        let terms = &self.query.terms;
        let mut values = denied(terms, clause);
        for number in earlier {
            let at = number.number::<usize>()?.wrapping_sub(1);
            let Some(premise) = self.clauses.get(at) else { return fail("it cites no earlier step") };
            let mut open = premise.iter().filter(|&&formula| value(terms, &values, formula) != Some(false));
            let Some(&unit) = open.next() else { return Ok(true) };
            if open.any(|&other| other != unit) {
                return Ok(false);
            }
            values.extend([terms.atom(unit)]);
        }
        Ok(false)
    }
}

/// The values that make a clause false. If there are none it is true, and no rule can do harm.
fn denied(terms: &Terms, clause: &[Term]) -> Values {
    clause.iter().map(|&formula| terms.atom(formula)).map(|(atom, positive)| (atom, !positive)).collect()
}

fn value(terms: &Terms, values: &Values, formula: Term) -> Option<bool> {
    let (atom, positive) = terms.atom(formula);
    values.get(&atom).map(|&value| value == positive)
}

/// Supposes the clause false. The truth table of its first formula then makes that true.
fn gate(terms: &Terms, first: Term, clause: &[Term]) -> bool {
    let ((atom, positive), values) = (terms.atom(first), denied(terms, clause));
    let inputs: Vec<Option<bool>> = terms[atom].args.iter().map(|&arg| value(terms, &values, arg)).collect();
    let output = match (&terms[atom].op, &inputs[..]) {
        (Op::And, _) if inputs.contains(&Some(false)) => Some(false),
        (Op::Or, _) if inputs.contains(&Some(true)) => Some(true),
        (Op::And | Op::Or, _) if !inputs.contains(&None) => Some(terms[atom].op == Op::And),
        (Op::Eq, [Some(a), Some(b)]) => Some(a == b),
        (Op::Ite, &[Some(true), chosen, _] | &[Some(false), _, chosen]) => chosen,
        _ => None,
    };
    output == Some(positive)
}

fn sides(terms: &Terms, equation: Term) -> Result<[Term; 2]> {
    match (&terms[equation].op, &terms[equation].args[..]) {
        (Op::Eq, &[a, b]) => Ok([a, b]),
        _ => fail("the clause does not start with an equation"),
    }
}

/// Whether the terms of each pair are the same, or the clause has the denial of their equation.
fn are_equal(terms: &mut Terms, pairs: impl IntoIterator<Item = (Term, Term)>, clause: &[Term]) -> Result<bool> {
    for (a, b) in pairs {
        let equation = terms.make(Op::Eq, vec![a, b])?;
        if a != b && !clause.contains(&terms.not(equation)?) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// One operator has equal values at equal operands.
fn congruence(terms: &mut Terms, equation: Term, premises: &[Term]) -> Result<bool> {
    let [a, b] = sides(terms, equation)?.map(|side| &terms[side]);
    let pairs: Vec<(Term, Term)> = a.args.iter().copied().zip(b.args.iter().copied()).collect();
    Ok(a.op == b.op && a.args.len() == b.args.len() && are_equal(terms, pairs, premises)?)
}

/// Supposes the clause false. These multiples of its inequalities then add up to `c <= 0` for a positive number `c`.
fn farkas(terms: &Terms, clause: &[Term], multiples: &[Sexp]) -> Result<bool> {
    require(clause.len() == multiples.len(), "expected a number for each formula")?;
    let mut sum = Linear::default();
    for (&formula, multiple) in clause.iter().zip(multiples) {
        let ((atom, positive), multiple) = (terms.atom(formula), multiple.number::<BigInt>()?);
        require(multiple > BigInt::ZERO, "expected positive numbers")?;
        let Some(part) = Linear::at_most_zero(terms, atom, !positive) else { return fail("expected inequalities") };
        part.factors.into_iter().for_each(|(term, factor)| sum.add(term, factor * &multiple));
        sum.constant += part.constant * multiple;
    }
    Ok(sum.factors.is_empty() && sum.constant > BigInt::ZERO)
}

/// What SMT-LIB says of a conditional, a quotient, a remainder or an equation of integers.
pub fn definition(query: &mut Query, term: Term) -> Result<Term> {
    let Node { op, args, .. } = &query.terms[term];
    let (op, args) = (op.clone(), args.clone());
    let mut make = |name: &str, args: &[Term]| query.apply(name, args.to_vec());
    match (op, &args[..]) {
        (Op::Ite, &[condition, a, b]) => {
            let cases = [condition, make("=", &[term, a])?, make("=", &[term, b])?];
            make("ite", &cases)
        }
        (Op::Eq, &[a, b]) => {
            let both = [make("<=", &[a, b])?, make("<=", &[b, a])?];
            let both = make("and", &both)?;
            make("=", &[term, both])
        }
        (Op::Div | Op::Mod, &[a, b]) => {
            let (quotient, rest, zero) = (make("div", &[a, b])?, make("mod", &[a, b])?, make("0", &[])?);
            let (product, negated) = (make("*", &[b, quotient])?, make("-", &[b])?);
            let whole = make("+", &[product, rest])?;
            let small = [make("<", &[rest, b])?, make("<", &[rest, negated])?];
            let facts = [make("=", &[a, whole])?, make("<=", &[zero, rest])?, make("or", &small)?];
            let cases = [make("=", &[b, zero])?, make("and", &facts)?];
            make("or", &cases)
        }
        _ => fail("this term has no definition"),
    }
}
