//! The driver on small functions that are built by hand.

mod additions;
mod cache;
mod gaps;
mod locks;
mod long;
mod solvers;
mod verdicts;

use std::sync::Mutex;

use super::*;
use crate::hoare;
use crate::ir::{
    Binding, Callee, Clause, IntType, Label, Layout, Level, Loop, Op, Passing, Site, SiteId, Stmt, Term, Type, Var,
    Variant,
};
use crate::obligation::Kind;
use crate::report::{Report, Severity};
use crate::smt::{Query, Status};
use crate::solver::{self, Answer, Outcome};
use crate::store::digest::fingerprint;
use crate::store::lock;
use crate::tests::{check, with_body};

fn relations() -> [Term; 2] {
    [0, 1].map(|id| Term::var(Var { id, ty: Type::Rel }))
}

/// A lemma about the relations `a` and `b`. Each clause has a site of its own.
fn lemma(level: Level, requires: &[Term], ensures: &[Term]) -> Function {
    let names = vec!["a".to_owned(), "b".to_owned()];
    let input = |(name, term): (&String, Term)| {
        (Binding { name: name.clone(), layout: Layout::Leaf(term, Type::Rel) }, Passing::Shared)
    };
    let mut clauses = (1..).zip(requires.iter().chain(ensures)).map(|(at, &term)| Clause { term, site: SiteId(at) });
    let required = clauses.by_ref().take(requires.len()).collect();
    let body = vec![Stmt::Check(clauses.map(|clause| (Kind::Postcondition, clause)).collect(), Vec::new())];
    Function {
        name: "law".to_owned(),
        level,
        inputs: names.iter().zip(relations()).map(input).collect(),
        names,
        requires: required,
        sites: vec![Site::default(); 1 + requires.len() + ensures.len()],
        ..with_body(body)
    }
}

fn monotone(level: Level) -> Function {
    let [a, b] = relations();
    lemma(level, &[a.at_most(b)], &[(a * a).at_most(b * b)])
}

fn at_most_nodes(level: Level, nodes: u32) -> Function {
    lemma(level, &[], &[Term::apply(Op::Card, &[relations()[0]]).at_most(Term::int(nodes))])
}

/// The report, and what each query was for.
fn observe(driver: Driver, function: &Function) -> (Report, Vec<Purpose>) {
    let asked = Mutex::new(Vec::new());
    let note = |exchange: &Exchange| asked.lock().unwrap().push(exchange.topic.purpose);
    let findings = with_big_stack(|| Driver { observer: Some(&note), ..driver }.examine(function));
    (conclude(function, &findings), asked.into_inner().unwrap())
}

fn driver() -> Driver<'static> {
    static JOBS: std::sync::LazyLock<Jobs> = std::sync::LazyLock::new(|| Jobs::at_most(2));
    Driver::new(solver::from_env(), &JOBS)
}

fn verify(function: &Function) -> Report {
    observe(driver(), function).0
}

#[track_caller]
fn assert_says(report: &Report, severity: Severity, words: &str) {
    let [diagnostic] = &report.diagnostics[..] else { panic!("not one message: {report:?}") };
    assert!(diagnostic.severity == severity && diagnostic.message.contains(words), "{report:?}");
    let shows_one = diagnostic.message.replace("no counterexample", "").contains("counterexample");
    assert_eq!(shows_one, report.verdict == Verdict::Refuted, "{report:?}");
}
