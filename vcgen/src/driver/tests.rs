use std::fs;
use std::path::{Path, PathBuf};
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
    Function {
        name: "law".to_owned(),
        key: "law".to_owned(),
        level,
        as_written: true,
        trusted: false,
        inputs: names.iter().zip(relations()).map(input).collect(),
        names,
        requires: clauses.by_ref().take(requires.len()).collect(),
        body: vec![Stmt::Check(clauses.map(|clause| (Kind::Postcondition, clause)).collect(), Vec::new())],
        max_length: 1 << 40,
        sites: vec![Site::default(); 1 + requires.len() + ensures.len()],
        callees: Vec::new(),
        unverified: Vec::new(),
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

#[test]
fn a_false_law_gets_its_smallest_counterexample_and_no_search_for_a_proof() {
    let [a, b] = relations();
    let (report, asked) = observe(driver(), &lemma(Level::Default, &[], &[a.at_most(a | b), (a * b).equals(b * a)]));
    assert_says(&report, Severity::Error, "postcondition does not hold\ncounterexample: a failing run with 2 nodes");
    assert_says(&report, Severity::Error, "nodes\na = {(");
    assert_eq!(report.diagnostics[0].site, SiteId(2));
    assert!(!asked.contains(&Purpose::AllSizes) && !asked.contains(&Purpose::Bounded(3)));
}

#[test]
fn a_claim_that_first_fails_at_seven_nodes_gets_what_its_level_can_see() {
    let report = verify(&at_most_nodes(Level::Bound(6), 6));
    assert!(report.verdict == Verdict::Bounded(6) && report.diagnostics.is_empty());
    for level in [Level::Bound(7), Level::Default, Level::AllSizes] {
        assert_says(&verify(&at_most_nodes(level, 6)), Severity::Error, "a failing run with 7 nodes");
    }
    let json = serde_json::to_string(&at_most_nodes(Level::Bound(4), 6)).unwrap();
    assert!(crate::build::test(&json).unwrap_err().contains("a failing run with 7 nodes"));
}

#[test]
fn an_open_goal_is_tried_at_the_sizes_that_its_constants_suggest() {
    assert_says(&verify(&at_most_nodes(Level::Default, 19)), Severity::Error, "a failing run with 20 nodes");
    let report = verify(&at_most_nodes(Level::Default, 50));
    assert_eq!(report.verdict, Verdict::Bounded(4));
    assert_says(&report, Severity::Warning, "proof! { assert!(card(a) <= 50); }");
    assert_says(&verify(&at_most_nodes(Level::AllSizes, 50)), Severity::Error, "cannot prove for all sizes");
}

#[test]
fn a_vacuous_check_is_an_error() {
    let [a, b] = relations();
    let report = verify(&lemma(Level::Default, &[a.below(b), b.at_most(a)], &[]));
    assert_says(&report, Severity::Error, "the precondition is contradictory");

    let (large, open) = (Term::int(6).at_most(Term::size()), Term::size().at_most(Term::int(50)));
    assert_says(&verify(&lemma(Level::Default, &[large], &[open])), Severity::Error, "no instance");
    assert!(verify(&lemma(Level::Bound(6), &[large], &[open])).passes());
    let report = verify(&lemma(Level::Default, &[large], &[a.at_most(a | b)]));
    assert!(report.verdict == Verdict::Proved && report.diagnostics.is_empty());

    let mut function = lemma(Level::Default, &[], &[open]);
    function.body.insert(0, Stmt::Assume(large));
    assert_says(&verify(&function), Severity::Error, "no way for this function to return");
}

#[test]
fn a_bound_past_the_limit_is_refused_without_a_solver() {
    for bound in [0, LARGEST_BOUND + 1, u32::MAX] {
        let (report, asked) = observe(driver(), &monotone(Level::Bound(bound)));
        assert_says(&report, Severity::Error, "the bound must be from 1 to");
        assert_eq!(asked, []);
    }
}

#[test]
fn a_verdict_is_no_stronger_than_that_of_a_callee() {
    let calling = |level, verdict| {
        let trusts = vec!["oracle".to_owned()];
        let callee = Callee { name: "helper".to_owned(), key: String::new(), verdict, trusts, site: SiteId(1) };
        conclude(&Function { callees: vec![callee], ..monotone(level) }, &Findings::bare(Verdict::Proved))
    };
    let report = calling(Level::Default, Verdict::Bounded(5));
    assert_eq!((report.verdict, &report.trusts[..]), (Verdict::Bounded(5), &["oracle".to_owned()][..]));
    assert_says(&report, Severity::Warning, "taken on trust: `oracle`");
    for level in [Level::AllSizes, Level::Bound(6)] {
        assert_says(&calling(level, Verdict::Bounded(5)), Severity::Error, "`helper` is only bounded(5)");
    }
    assert_says(&calling(Level::Default, Verdict::Refuted), Severity::Error, "`helper`, which is not verified");
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

#[test]
fn the_cache_spares_every_obligation_that_has_not_changed() {
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::new(folder.path().to_owned(), "one solver");
    let cached = Driver { cache: Some(&cache), ..driver() };
    for mut function in
        [monotone(Level::AllSizes), at_most_nodes(Level::Default, 50), at_most_nodes(Level::Bound(4), 6)]
    {
        let (cold, asked) = observe(cached, &function);
        assert!(cold.passes() && !asked.is_empty());
        function.names[0] = "renamed".to_owned();
        let (warm, asked) = observe(cached, &function);
        assert_eq!((warm.verdict, asked), (cold.verdict, Vec::new()));
    }

    let [a, b] = relations();
    let solved = Mutex::new(Vec::new());
    let note =
        |exchange: &Exchange| solved.lock().unwrap().extend(exchange.topic.obligations.iter().map(|goal| goal.site));
    let edited = lemma(Level::AllSizes, &[a.at_most(b)], &[(a * a).at_most(b * b), (a * b).at_most(b * b)]);
    assert_eq!(Driver { observer: Some(&note), ..cached }.examine(&edited).verdict, Verdict::Proved);
    let solved = solved.into_inner().unwrap();
    assert!(!solved.is_empty() && solved.iter().all(|&site| site == SiteId(3)));

    assert_eq!(
        observe(cached, &lemma(Level::AllSizes, &[b.at_most(a)], &[(a * a).at_most(b * b)])).0.verdict,
        Verdict::Refuted
    );
    assert_eq!(observe(cached, &at_most_nodes(Level::Bound(7), 6)).0.verdict, Verdict::Refuted);
    let other = Cache::new(folder.path().to_owned(), "another solver");
    assert_ne!(observe(Driver { cache: Some(&other), ..driver() }, &monotone(Level::AllSizes)).1, []);
}

#[test]
fn a_damaged_cache_entry_is_ignored() {
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::new(folder.path().to_owned(), "");
    let verdict = || observe(Driver { cache: Some(&cache), ..driver() }, &at_most_nodes(Level::Default, 2)).0.verdict;
    let damages: [fn(String) -> String; 3] = [
        |text| text.replace("\"proved\":false", "\"proved\":true").replace("Refuted", "Proved"),
        |text| text[..text.len() / 2].to_owned(),
        |_| String::new(),
    ];
    assert_eq!(verdict(), Verdict::Refuted);
    for damage in damages {
        assert!(!files(folder.path()).is_empty());
        for path in files(folder.path()) {
            fs::write(&path, damage(fs::read_to_string(&path).unwrap())).unwrap();
        }
        assert_eq!(verdict(), Verdict::Refuted);
    }
}

#[test]
#[cfg(unix)]
fn a_broken_solver_gives_unknown_and_is_not_remembered() {
    use crate::solver::tests::{mock, replying};

    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::new(folder.path().to_owned(), "");
    let cached = Driver { cache: Some(&cache), ..driver() };
    for script in ["kill -s SEGV $$", "exec sleep 600", &replying("rubbish"), &replying("(error \"x\")\\nunsat")] {
        let (solver, _folder) = mock(script);
        let solver = solver.with_patience(std::time::Duration::from_millis(200));
        let report = observe(Driver { solver: &solver, ..cached }, &monotone(Level::Default)).0;
        assert_says(&report, Severity::Error, "the verdict is unknown");
    }
    assert_eq!(observe(cached, &monotone(Level::Default)).0.verdict, Verdict::Proved);
    let (solver, _folder) = mock(&replying("unknown"));
    let report = observe(Driver { solver: &solver, ..driver() }, &monotone(Level::Default)).0;
    assert_says(&report, Severity::Error, "cannot tell whether the postcondition holds");
}

/// Honest when a model is wanted, and otherwise ready to prove anything.
struct Credulous;

impl Solver for Credulous {
    fn check(&self, query: &Query, budget: u64) -> Answer {
        let lie = Answer { outcome: Outcome::Unsat, spent: Some(1) };
        if query.wanted.is_empty() { lie } else { solver::from_env().check(query, budget) }
    }
}

#[test]
fn engines_that_disagree_are_an_internal_error() {
    let driver = Driver { solver: &Credulous, extra_budget: 1_000_000, ..driver() };
    assert_says(&observe(driver, &at_most_nodes(Level::Default, 4)).0, Severity::Error, "internal error");
}

#[test]
fn each_dumped_file_gives_its_status_by_itself() {
    let folder = tempfile::tempdir().unwrap();
    let statuses = Mutex::new(Vec::new());
    let z3 = solver::External::from_env().unwrap();
    let replay = |exchange: &Exchange| {
        let path = folder.path().join(exchange.dump(folder.path()).unwrap());
        let output = std::process::Command::new(z3.program()).arg(&path).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout).trim(), exchange.status().to_string());
        assert!(fs::read_to_string(path).unwrap().contains(&format!("(set-info :status {})", exchange.status())));
        statuses.lock().unwrap().push(exchange.status());
    };
    Driver { observer: Some(&replay), ..driver() }.examine(&monotone(Level::Default));
    Driver { observer: Some(&replay), ..driver() }.examine(&at_most_nodes(Level::Default, 2));
    let statuses = statuses.into_inner().unwrap();
    assert!(statuses.contains(&Status::Sat) && statuses.contains(&Status::Unsat));
}

fn locked(function: &Function, verdict: Verdict, steps: Steps) -> Lock {
    let fingerprint = fingerprint(function, &hoare::conditions(function));
    let (krate, name, solver) = ("laws".to_owned(), function.name.clone(), "Z3 \"5\"".to_owned());
    let entry = Entry { krate, name, fingerprint, verdict, trusts: Vec::new(), solver, steps, inferred: None };
    Lock { functions: vec![entry], ..Lock::empty() }
}

#[test]
fn recorded_steps_replace_the_search_and_prove_nothing_false() {
    let right = monotone(Level::AllSizes);
    let steps = driver().examine(&right).steps;
    let lock = Lock::parse(locked(&right, Verdict::Proved, steps.clone()).to_string().as_bytes()).unwrap();
    let (report, asked) = observe(Driver { lock: Some(&lock), ..driver() }, &right);
    assert!(report.verdict == Verdict::Proved && !asked.contains(&Purpose::Bounded(4)));

    let [a, b] = relations();
    let wrong = lemma(Level::AllSizes, &[a.at_most(b)], &[(b * b).at_most(a * a)]);
    assert!(certificate(&lock, &right, false).is_some() && certificate(&lock, &wrong, false).is_none());
    assert!(certificate(&lock, &monotone(Level::Default), false).is_none());
    assert!(certificate(&locked(&right, Verdict::Bounded(9), Steps::new()), &right, false).is_none());
    let forged = locked(&wrong, Verdict::Proved, steps);
    assert_eq!(observe(Driver { lock: Some(&forged), ..driver() }, &wrong).0.verdict, Verdict::Refuted);
}

#[test]
fn a_lock_that_says_bounded_spares_the_search_but_not_the_check() {
    for (nodes, verdict) in [(6, Verdict::Bounded(4)), (3, Verdict::Refuted)] {
        let function = at_most_nodes(Level::Default, nodes);
        let lock = locked(&function, Verdict::Bounded(4), Steps::new());
        let (report, asked) = observe(Driver { lock: Some(&lock), ..driver() }, &function);
        assert!(report.verdict == verdict && !asked.contains(&Purpose::AllSizes));
    }
}

#[test]
fn a_lock_of_format_one_still_vouches_for_its_function() {
    let text = include_str!("format-1.lock");
    let function =
        Function { key: "other".to_owned(), names: Vec::new(), sites: Vec::new(), ..monotone(Level::AllSizes) };
    for text in [text.to_owned(), format!("\u{feff}{}", text.replace('\n', "\r\n"))] {
        let lock = Lock::parse(text.as_bytes()).unwrap();
        assert_eq!(certificate(&lock, &function, false).map(|entry| entry.verdict), Some(Verdict::Proved));
    }
    assert!(matches!(Lock::parse(b"{\"format\": 2, \"functions\": 0}"), Err(lock::Error::Newer(2))));
    for length in 0..text.trim_end().len() {
        assert!(matches!(Lock::parse(&text.as_bytes()[..length]), Err(lock::Error::Damaged(_))));
    }
}

/// Adds twice a byte to a sum so many times, and checks a claim about the sum after each step.
fn long(steps: u32, claim: impl Fn(u32, Term) -> Term) -> Function {
    let [byte, sum] =
        [(0, IntType::Unsigned(8)), (1, IntType::Unbounded)].map(|(id, ty)| Var { id, ty: Type::Int(ty) });
    let step = |at: u32| {
        let clause = Clause { term: claim(at, Term::var(sum)), site: SiteId(at) };
        let more = Term::var(sum) + Term::int(2) * Term::var(byte);
        [Stmt::Assign(sum, more), Stmt::Check(vec![(Kind::Assertion, clause)], Vec::new())]
    };
    let body = [Stmt::Assign(sum, Term::int(0))].into_iter().chain((1..=steps).flat_map(step)).collect();
    Function { inputs: Vec::new(), body, ..lemma(Level::AllSizes, &[], &[]) }
}

fn is_even(sum: Term) -> Term {
    Term::apply(Op::Mod, &[sum, Term::int(2)]).equals(Term::int(0))
}

#[test]
fn a_long_function_whose_goals_are_bounds_needs_no_solver() {
    let (report, asked) = observe(driver(), &long(2000, |at, sum| sum.at_most(Term::int(510 * at))));
    assert_eq!((report.verdict, asked), (Verdict::Proved, Vec::new()));
}

#[test]
fn the_queries_about_a_long_function_are_few_and_do_not_grow() {
    let lengths = Mutex::new(Vec::new());
    let note = |exchange: &Exchange| lengths.lock().unwrap().push(exchange.query.assertions().count());
    let function = long(640, |_, sum| is_even(sum));
    let findings = with_big_stack(|| Driver { observer: Some(&note), ..driver() }.examine(&function));
    let lengths = lengths.into_inner().unwrap();
    assert_eq!((findings.verdict, lengths.len()), (Verdict::Proved, 10));
    assert!(lengths[9] <= lengths[3] + 4, "{lengths:?}");
}

#[test]
fn one_false_goal_in_a_long_function_is_refuted_at_its_place() {
    for wrong in [1, 100, 200] {
        let tight = |at, sum: Term| sum.at_most(Term::int(510 * at - u32::from(at == wrong)));
        let even = |at, sum| is_even(if at == wrong { sum + Term::int(1) } else { sum });
        for function in [long(200, tight), long(200, even)] {
            let report = verify(&function);
            assert_eq!((report.verdict, report.diagnostics[0].site), (Verdict::Refuted, SiteId(wrong)));
        }
    }
}

#[test]
fn too_many_obligations_are_refused_without_a_solver() {
    let (report, asked) = observe(driver(), &long(5001, |_, sum| is_even(sum)));
    assert_says(&report, Severity::Error, "more than 5000 obligations");
    assert_eq!(asked, []);
}

#[test]
fn the_answers_about_a_premise_are_cached_apart_from_the_function() {
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::new(folder.path().to_owned(), "");
    let cached = Driver { cache: Some(&cache), ..driver() };
    let [a, b] = relations();
    let (premise, consequence) = (!a.at_most(a | b), a.equals(b));
    let mut function =
        lemma(Level::Default, &[premise.implies(consequence).named("implies", &[premise, consequence])], &[]);
    assert_says(&observe(cached, &function).0, Severity::Warning, "never true under the precondition: `!(a <= a | b)`");
    function.names[0] = "c".to_owned();
    let (report, asked) = observe(cached, &function);
    assert_says(&report, Severity::Warning, "`!(c <= c | b)`");
    assert_eq!(asked, []);
}

#[test]
fn the_entry_of_an_unrolled_verdict_does_not_outlast_an_edit_that_the_obligations_miss() {
    let counting = |step: i32| {
        let count = Var { id: 2, ty: Type::Int(IntType::Unsigned(8)) };
        let leave = Stmt::If(Term::var(count).below(Term::int(3)), Vec::new(), vec![Stmt::Exit(Label(0))]);
        let body = vec![leave, Stmt::Assign(count, Term::var(count) + Term::int(step))];
        let (invariants, given, scope, site) = Default::default();
        let variant = Some(Variant { parts: Vec::new(), site });
        let repeat = Loop { invariants, given, variant, body, step: None, taken: None, scope, site };
        let mut function = Function { as_written: false, ..lemma(Level::Bound(4), &[], &[]) };
        function.names.push("count".to_owned());
        function.body = vec![Stmt::Assign(count, Term::int(0)), Stmt::Block(Label(0), vec![Stmt::Loop(repeat)])];
        function
    };
    let (ending, endless) = (counting(1), counting(0));
    let [findings, refuted] = [&ending, &endless].map(|function| with_big_stack(|| driver().unroll(function)));
    assert!(findings.verdict == Verdict::Bounded(4) && refuted.verdict < Verdict::Bounded(1));
    let mut lock = locked(&ending, findings.verdict, Steps::new());
    assert_eq!(lock.functions[0].fingerprint, fingerprint(&endless, &hoare::conditions(&endless)));
    lock.functions[0].fingerprint = findings.fingerprint(&ending);
    assert!(certificate(&lock, &ending, false).is_some() && certificate(&lock, &endless, false).is_none());
}
