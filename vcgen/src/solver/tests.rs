use std::time::Duration;
use std::{fs, thread};

use super::*;
use crate::smt::{Expr, Logic, Setting, Sort};

fn by_command(line: String) -> External {
    Choice { command: Some(line), start: std::env::current_dir().ok(), ..Choice::default() }.find().unwrap()
}

/// A solver that is a shell script, and the folder that holds it.
pub fn mock(script: &str) -> (External, tempfile::TempDir) {
    let folder = tempfile::Builder::new().prefix("mock solver").tempdir().unwrap();
    let path = folder.path().join("solver");
    fs::write(&path, format!("cd \"$(dirname \"$0\")\"\n{script}")).unwrap();
    (by_command(format!("sh '{}'", path.display())), folder)
}

/// A script that prints `reply` for every batch of commands.
pub fn replying(reply: &str) -> String {
    format!("while read -r line; do case $line in '(echo'*) printf '{reply}\\n'; echo tarski-end-of-reply;; esac; done")
}

fn pigeons(holes: usize, logic: Logic) -> Query {
    let sits: Vec<Vec<Expr>> =
        (0..=holes).map(|_| (0..holes).map(|_| Expr::constant("sits", Sort::Bool)).collect()).collect();
    let mut query = Query::new(logic);
    for (at, pigeon) in sits.iter().enumerate() {
        query.assert(Expr::any(pigeon.clone()));
        for (a, b) in sits[..at].iter().flat_map(|other| pigeon.iter().zip(other)) {
            query.assert(!(a.clone() & b.clone()));
        }
    }
    query
}

#[test]
fn a_spent_budget_is_unknown() {
    for logic in [Logic::All, Logic::Propositional] {
        assert_eq!(from_env().check(&pigeons(11, logic), 20_000).outcome, Outcome::Unknown(Stop::Budget));
        assert_eq!(from_env().check(&pigeons(11, logic), 1).outcome, Outcome::Unknown(Stop::Budget));
        assert_eq!(from_env().check(&pigeons(4, logic), 1_000_000).outcome, Outcome::Unsat);
    }
}

#[test]
fn an_answer_and_its_cost_do_not_depend_on_earlier_queries() {
    let solver = External::from_env().unwrap();
    let query = pigeons(6, Logic::Named("QF_UF"));
    let first = solver.check(&query, 10_000_000);
    assert!(first.outcome == Outcome::Unsat && first.spent.is_some());
    let mut seeded = query.clone();
    seeded.set(Setting::Seed(7));
    solver.check(&seeded, 10_000_000);
    solver.check(&pigeons(9, Logic::Propositional), 5_000);
    assert_eq!(solver.check(&query, 10_000_000), first);
}

#[test]
fn a_child_is_used_again_only_if_all_its_options_are_set_anew() {
    let folder = tempfile::tempdir().unwrap();
    let (starts, wrapper) = (folder.path().join("starts"), folder.path().join("wrapper"));
    let real = External::from_env().unwrap();
    fs::write(&wrapper, format!("echo >> {starts:?}; exec {:?} \"$@\"", real.program())).unwrap();
    // The name tells the kind of solver.
    std::os::unix::fs::symlink("/bin/sh", folder.path().join("z3")).unwrap();
    let solver = by_command(format!("{:?} {wrapper:?}", folder.path().join("z3")));
    for (seed, children) in [(None, 1), (Some(7), 1), (Some(8), 1), (None, 2), (Some(7), 2), (None, 2)] {
        let mut query = pigeons(6, Logic::Named("QF_UF"));
        query.settings.extend(seed.map(Setting::Seed));
        assert_eq!(solver.check(&query, 10_000_000), External::from_env().unwrap().check(&query, 10_000_000));
        assert_eq!(fs::read_to_string(&starts).unwrap().lines().count(), children);
    }
}

#[test]
fn only_a_clean_unsat_is_unsat() {
    let outcome = |script: &str| mock(script).0.check(&pigeons(2, Logic::All), 1000).outcome;
    assert_eq!(outcome(&replying("unsat")), Outcome::Unsat);
    let replies =
        ["", "(error \"line 3\")\\nunsat", "unsat\\nsat", "unsatisfiable", "(unsat", "\\377\\376", "\"unsat\""];
    let scripts = ["exit 0", "echo unsat", "echo unsat; kill -s SEGV $$", "yes unsat"].map(str::to_owned);
    for script in replies.map(replying).iter().chain(&scripts) {
        assert!(matches!(outcome(script), Outcome::Failed(_)), "{script}");
    }
}

#[test]
fn sat_without_a_model_is_a_failure() {
    let mut query = Query::default();
    query.want(Expr::constant("x", Sort::Int));
    assert!(matches!(mock(&replying("sat")).0.check(&query, 1000).outcome, Outcome::Failed(_)));
}

#[test]
#[cfg(target_os = "linux")]
fn a_solver_that_hangs_is_killed_with_its_children() {
    let (solver, folder) = mock("sleep 600 & echo $! > pid; wait");
    let answer = solver.with_patience(Duration::from_secs(2)).check(&pigeons(30, Logic::All), 1000);
    assert!(matches!(&answer.outcome, Outcome::Failed(reason) if reason.contains("killed")), "{answer:?}");
    let stat = format!("/proc/{}/stat", fs::read_to_string(folder.path().join("pid")).unwrap().trim());
    let is_dead = || fs::read_to_string(&stat).map_or(true, |stat| stat.contains(") Z "));
    assert!((0..500).any(|_| is_dead() || (thread::sleep(Duration::from_millis(10)), false).1));
}

#[test]
fn a_missing_solver_says_how_to_install_one() {
    let missing = Choice { z3: Some("/no/such/z3".into()), ..Choice::default() }.find().err().unwrap();
    assert!(missing.to_string().contains("/no/such/z3") && missing.to_string().contains("pip install z3-solver"));
}
