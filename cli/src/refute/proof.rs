//! The steps that a search has made, and the text of those that its refutation needs.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt::Write;

use num_bigint::{BigInt, Sign};
use tarski_checker::query::Query;
use tarski_checker::term::{Op, Sort, Term, Terms};

use super::literal::Literal;

/// The position of a step.
pub type StepId = usize;

/// A rule of the checker, with its operands.
pub enum Rule {
    Assertion,
    Instance(Vec<Term>),
    Definition(Term),
    Gate,
    Congruence,
    Transitivity(Term),
    Farkas(Vec<BigInt>),
    Rup(Vec<StepId>),
}

pub struct Step {
    pub clause: Vec<Literal>,
    pub rule: Rule,
}

pub struct Proof {
    /// The last has the empty clause.
    pub steps: Vec<Step>,
    /// The formula that each variable stands for.
    pub atoms: Vec<Term>,
}

impl Rule {
    fn terms(&self) -> &[Term] {
        match self {
            Self::Instance(values) => values,
            Self::Definition(term) | Self::Transitivity(term) => std::slice::from_ref(term),
            _ => &[],
        }
    }

    fn name(&self) -> &'static str {
        match self {
            Self::Assertion => "assertion",
            Self::Instance(_) => "instance",
            Self::Definition(_) => "definition",
            Self::Gate => "gate",
            Self::Congruence => "congruence",
            Self::Transitivity(_) => "transitivity",
            Self::Farkas(_) => "farkas",
            Self::Rup(_) => "rup",
        }
    }
}

impl Proof {
    /// The steps that the last rests on, each with its number in the text.
    fn needed(&self) -> BTreeMap<StepId, usize> {
        let (mut needed, mut pending) = (BTreeSet::new(), Vec::from_iter(self.steps.len().checked_sub(1)));
        while let Some(step) = pending.pop() {
            if needed.insert(step)
                && let Rule::Rup(earlier) = &self.steps[step].rule
            {
                pending.extend(earlier);
            }
        }
        needed.into_iter().zip(1..).collect()
    }

    /// `declared` has the names of the query's own functions.
    pub fn text(&self, query: &Query, declared: &HashSet<String>) -> String {
        let (terms, needed) = (&query.terms, self.needed());
        let mentioned = needed.keys().flat_map(|&step| {
            let Step { clause, rule } = &self.steps[step];
            clause.iter().map(|literal| self.atoms[literal.variable()]).chain(rule.terms().iter().copied())
        });
        let mut text = "(certificate 1)\n".to_owned();
        for term in terms.beneath(&Vec::from_iter(mentioned), |_| true) {
            match &terms[term].op {
                Op::Apply(function) if !declared.contains(&function.name) => {
                    _ = writeln!(text, "(declare-fun {} () {})", function.name, sort(&function.result));
                }
                _ if is_named(terms, term) && terms[term].free.is_empty() => {
                    _ = writeln!(text, "(define ${} {})", term.0, spelt(terms, term));
                }
                _ => {}
            }
        }
        for (&step, number) in &needed {
            let Step { clause, rule } = &self.steps[step];
            let literal = |literal: &Literal| match name(terms, self.atoms[literal.variable()]) {
                atom if literal.is_positive() => atom,
                atom => format!("(not {atom})"),
            };
            _ = write!(
                text,
                "(step {number} ({}) {}",
                Vec::from_iter(clause.iter().map(literal)).join(" "),
                rule.name()
            );
            match rule {
                Rule::Farkas(multiples) => multiples.iter().for_each(|multiple| _ = write!(text, " {multiple}")),
                Rule::Rup(earlier) => earlier.iter().for_each(|step| _ = write!(text, " {}", needed[step])),
                _ => rule.terms().iter().for_each(|&term| _ = write!(text, " {}", name(terms, term))),
            }
            text += ")\n";
        }
        text
    }
}

pub fn sort(sort: &Sort) -> &str {
    match sort {
        Sort::Bool => "Bool",
        Sort::Int => "Int",
        Sort::Declared(name) => name,
    }
}

/// A closed term has its name from `define`, and any other from a `let` inside the nearest quantifier.
fn is_named(terms: &Terms, term: Term) -> bool {
    !terms[term].args.is_empty() && terms[term].op != Op::Not
}

fn name(terms: &Terms, term: Term) -> String {
    if is_named(terms, term) { format!("${}", term.0) } else { spelt(terms, term) }
}

/// A term by its operator and the names of its operands.
fn spelt(terms: &Terms, term: Term) -> String {
    let args = &terms[term].args;
    let head = match &terms[term].op {
        Op::Number(number) if number.sign() == Sign::Minus => return format!("(- {})", number.magnitude()),
        Op::Number(number) => return number.to_string(),
        Op::Forall => return quantifier(terms, args),
        Op::Variable(name, _) => name,
        Op::Apply(function) => &function.name,
        Op::And if args.is_empty() => "true",
        Op::Or if args.is_empty() => "false",
        Op::And => "and",
        Op::Or => "or",
        Op::Not => "not",
        Op::Ite => "ite",
        Op::Eq => "=",
        Op::Le => "<=",
        Op::Add => "+",
        Op::Mul => "*",
        Op::Div => "div",
        Op::Mod => "mod",
    };
    match Vec::from_iter(args.iter().map(|&arg| name(terms, arg))) {
        args if args.is_empty() => head.to_owned(),
        args => format!("({head} {})", args.join(" ")),
    }
}

fn quantifier(terms: &Terms, args: &[Term]) -> String {
    let (variables, body) = args.split_at(args.len() - 1);
    let declare = |&variable: &Term| format!("({} {})", spelt(terms, variable), sort(&terms[variable].sort));
    let mut parts = terms.beneath(body, |node| !node.free.is_empty() && node.op != Op::Forall);
    parts.retain(|&part| is_named(terms, part) && !terms[part].free.is_empty());
    let lets: String = parts.iter().map(|&part| format!("(let ((${} {})) ", part.0, spelt(terms, part))).collect();
    let variables = Vec::from_iter(variables.iter().map(declare)).join(" ");
    format!("(forall ({variables}) {lets}{}{})", name(terms, body[0]), ")".repeat(parts.len()))
}
