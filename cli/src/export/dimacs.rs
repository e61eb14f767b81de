//! A Boolean query as clauses, by Tseitin's translation: a variable for each gate, and clauses that define it.

use std::collections::HashMap;
use std::fmt::Write;

use tarski_vcgen::smt::{Expr, Op, Query, Sort};

const TRUE: i32 = 1;

/// The query in DIMACS form, unless it has integers, functions or quantifiers.
pub fn clauses(query: &Query) -> Option<String> {
    let mut cnf = Cnf { variables: TRUE, clauses: vec![vec![TRUE]] };
    let mut literals: HashMap<&Expr, i32> = HashMap::new();
    for assertion in query.assertions() {
        let mut stack = vec![(assertion, false)];
        while let Some((term, expanded)) = stack.pop() {
            if expanded {
                let inputs: Vec<i32> = term.args().iter().map(|arg| literals[arg]).collect();
                literals.insert(term, cnf.gate(term.op(), &inputs)?);
            } else if term.sort() != Sort::Bool {
                return None;
            } else if !literals.contains_key(term) {
                stack.push((term, true));
                stack.extend(term.args().iter().map(|arg| (arg, false)));
            }
        }
        cnf.clauses.push(vec![literals[assertion]]);
    }
    let mut text = format!("p cnf {} {}\n", cnf.variables, cnf.clauses.len());
    for clause in cnf.clauses {
        clause.iter().for_each(|literal| _ = write!(text, "{literal} "));
        text.push_str("0\n");
    }
    Some(text)
}

struct Cnf {
    variables: i32,
    clauses: Vec<Vec<i32>>,
}

impl Cnf {
    fn gate(&mut self, op: &Op, inputs: &[i32]) -> Option<i32> {
        Some(match (op, inputs) {
            (Op::Bool(true), _) => TRUE,
            (Op::Bool(false), _) => -TRUE,
            (Op::Apply(_), []) => self.fresh(),
            (Op::Not, &[a]) => -a,
            (Op::And, _) => self.and(inputs),
            (Op::Or, _) => -self.and(&inputs.iter().map(|input| -input).collect::<Vec<_>>()),
            (Op::Implies, &[a, b]) => -self.and(&[a, -b]),
            (Op::Eq, &[a, b]) => self.ite(a, b, -b),
            (Op::Xor | Op::Distinct, &[a, b]) => self.ite(a, -b, b),
            (Op::Ite, &[c, a, b]) => self.ite(c, a, b),
            _ => return None,
        })
    }

    fn fresh(&mut self) -> i32 {
        self.variables += 1;
        self.variables
    }

    fn and(&mut self, inputs: &[i32]) -> i32 {
        let gate = self.fresh();
        self.clauses.extend(inputs.iter().map(|&input| vec![-gate, input]));
        self.clauses.push(inputs.iter().map(|input| -input).chain([gate]).collect());
        gate
    }

    fn ite(&mut self, c: i32, a: i32, b: i32) -> i32 {
        let gate = self.fresh();
        self.clauses.extend([[-c, -a, gate], [-c, a, -gate], [c, -b, gate], [c, b, -gate]].map(Vec::from));
        gate
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_satisfiable(formula: Expr) -> bool {
        let mut query = Query::default();
        query.assert(formula);
        let text = clauses(&query).unwrap();
        let numbers = |line: &str| line.split(' ').filter_map(|word| word.parse().ok()).collect::<Vec<i32>>();
        let lines: Vec<Vec<i32>> = text.lines().map(numbers).collect();
        let holds = |bits: u32, literal: i32| literal != 0 && (bits >> (literal.abs() - 1) & 1 == 1) == (literal > 0);
        (0..1 << lines[0][0]).any(|bits| lines[1..].iter().all(|line| line.iter().any(|&literal| holds(bits, literal))))
    }

    #[test]
    fn each_gate_has_its_truth_table() {
        let [a, b, c] = [(); 3].map(|()| Expr::constant("x", Sort::Bool));
        let signed = |term: &Expr, value: bool| if value { term.clone() } else { !term.clone() };
        for [x, y, z] in (0..8).map(|bits| [1, 2, 4].map(|bit| bits & bit != 0)) {
            for (gate, value) in [
                (a.clone() & b.clone(), x && y),
                (a.clone() | b.clone(), x || y),
                (a.clone().xor(b.clone()), x != y),
                (a.clone().equals(b.clone()), x == y),
                (a.clone().implies(b.clone()), !x || y),
                (a.clone().ite(b.clone(), c.clone()), if x { y } else { z }),
            ] {
                let with = |output| Expr::all([signed(&a, x), signed(&b, y), signed(&c, z), signed(&gate, output)]);
                assert!(is_satisfiable(with(value)) && !is_satisfiable(with(!value)), "{gate:?}");
            }
        }
    }

    #[test]
    fn a_query_with_integers_has_no_clauses() {
        let mut query = Query::default();
        query.assert(Expr::constant("x", Sort::Int).equals(Expr::int(0)));
        assert_eq!(clauses(&query), None);
    }
}
