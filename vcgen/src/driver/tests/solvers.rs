//! Solvers that fail or lie, and the files that are dumped for them.

use std::fs;

use super::*;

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
