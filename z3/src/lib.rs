//! Z3 linked in as a library. This crate is an internal part of `tarski`.
//!
//! It stands apart because cargo unifies features: were it a feature of a crate that the macro depends on, libz3 could
//! end up in rustc's process, where it crashes.
#![cfg(feature = "link")]

mod session;

use std::io::{self, BufRead, Write};

use session::Session;
use tarski_vcgen::ir::Function;
use tarski_vcgen::report::Verdict;
use tarski_vcgen::smt::{Dialect, Query};
use tarski_vcgen::solver::protocol::{self, Kind};
use tarski_vcgen::solver::{Answer, Choice, Solver};

/// Solves in the calling thread, with a fresh context for each query.
pub struct InProcess;

impl Solver for InProcess {
    fn check(&self, query: &Query, budget: u64) -> Answer {
        let mut session = Session::default();
        let ask = |commands: String| Ok(session.read(&commands).into_bytes());
        let answer = protocol::check(Kind::Z3, query, query.script(Dialect::Z3), budget, ask);
        answer.unwrap_or_else(|reason| Answer::failed(format!("the built-in Z3 {reason}")))
    }

    fn identity(&self) -> String {
        format!("built-in {}", z3::full_version())
    }

    fn version(&self) -> Result<String, String> {
        protocol::version(|commands| Ok(Session::default().read(&commands).into_bytes()))
    }
}

/// The generated test of a function, in process unless `TARSKI_SOLVER` names another solver.
pub fn test(function: &str) -> Result<(Function, Verdict), String> {
    match Choice::from_env().command {
        Some(_) => tarski_vcgen::build::test(function),
        None => tarski_vcgen::build::test_with(&InProcess, function),
    }
}

/// Answers as `z3 -in` does, for the commands that Tarski sends.
pub fn serve(input: impl BufRead, mut output: impl Write) -> io::Result<()> {
    let mut session = Session::default();
    for line in input.lines() {
        output.write_all(session.read(&(line? + "\n")).as_bytes())?;
        output.flush()?;
    }
    Ok(())
}

#[cfg(test)]
mod feature_z3 {
    use tarski_vcgen::smt::{Expr, Function, Setting, Sort, Value};
    use tarski_vcgen::solver::{Outcome, Stop};

    use super::*;

    #[test]
    fn all_three_answers_are_given() {
        let square = Function::declare("f", &[Sort::Int], Sort::Int).apply([Expr::int(-2)]);
        let mut query = Query::default();
        query.assert((square.clone() + Expr::int(9)).equals(Expr::int(4)));
        query.want(square.clone());
        assert_eq!(InProcess.check(&query, 1_000_000).outcome, Outcome::Sat(vec![Value::Int((-5).into())]));
        assert_eq!(InProcess.check(&query, 1).outcome, Outcome::Unknown(Stop::Budget));
        query.assert(Expr::int(0).at_most(square));
        query.settings = vec![Setting::Seed(1), Setting::Mbqi(false), Setting::Z3Tactic("smt")];
        assert_eq!(InProcess.check(&query, 1_000_000).outcome, Outcome::Unsat);
        query.set(Setting::Z3("no_such_option", "true"));
        assert!(matches!(InProcess.check(&query, 1_000_000).outcome, Outcome::Failed(_)));
    }

    #[test]
    fn a_script_that_does_not_parse_gets_an_error_and_no_answer() {
        let mut output = Vec::new();
        let script = "(assert false) ; (check-sat)\n(assert\nundeclared)(check-sat)\n(reset)(echo \"a)\")(check-sat)";
        serve(script.as_bytes(), &mut output).unwrap();
        assert_eq!(String::from_utf8(output).unwrap(), "(error \"the script or its options are rejected\")\na)\nsat\n");
    }
}
