//! Trials in which a closure stands for the compiled function.

use super::*;
use crate::report::Verdict;
use crate::run::trial::{Call, Data, Promise, Replies, Reply, Stop, Subject, Summary};

fn try_out(
    function: &Function,
    verdict: Verdict,
    (result, ensures): (Term, Term),
    machine: impl Fn(&Data) -> Reply,
) -> Result<Summary, String> {
    let promise = &Promise { outputs: vec![binding(result)], ensures: vec![ensures] };
    let reply = |call: &Call| machine(&call.arguments[0]);
    Subject { function, verdict, promise }
        .try_out(|calls| Replies { replies: calls.iter().map(reply).collect(), stop: None })
}

/// The model halves its argument, and the contract says only that the result is no greater.
fn halving(verdict: Verdict, machine: impl Fn(i128) -> Reply) -> Result<Summary, String> {
    let [a, b] = vars([U64, U64]);
    let body = vec![assign(b, Term::apply(crate::ir::Op::Div, &[a, int(2)])), check(b.at_most(a))];
    try_out(&function(&[a], Term::bool(true), body), verdict, (b, b.at_most(a)), |argument| match argument {
        Data::Int(value) => machine(*value),
        other => panic!("{other}"),
    })
}

fn returns(value: i128) -> Reply {
    Reply::Returned(vec![Data::Int(value)])
}

#[test]
fn a_machine_that_follows_the_model_passes() {
    let summary = halving(Verdict::Proved, |a| returns(a / 2)).unwrap();
    assert!(summary.ran > 12 && summary.as_modelled == summary.ran && summary.remarks.is_empty(), "{summary}");
}

#[test]
fn a_gap_shows_although_the_contract_holds() {
    for verdict in [Verdict::Proved, Verdict::Bounded(4)] {
        let failure = halving(verdict, |a| returns(a % (1 << 32) / 2)).unwrap_err();
        let lines = ["differs from its model", "input: a = 18446744073709551615", "compiled: b = 2147483647"];
        assert!(lines.iter().all(|line| failure.contains(line)), "{failure}");
        assert!(failure.contains("model: b = 9223372036854775807"), "{failure}");
    }
}

#[test]
fn a_broken_clause_is_named() {
    let failure = halving(Verdict::Proved, |a| returns(a / 2 + 1)).unwrap_err();
    assert!(failure.contains("input: a = 0\n") && failure.contains("false: b <= a"), "{failure}");
}

#[test]
fn a_panic_fails_but_a_lack_of_memory_does_not() {
    for verdict in [Verdict::Proved, Verdict::Bounded(4)] {
        assert!(halving(verdict, |_| Reply::Panicked("oops".to_owned())).unwrap_err().contains("panic: oops"));
    }
    assert_eq!(halving(Verdict::Proved, |_| Reply::OutOfMemory).unwrap().ran, 0);
}

#[test]
fn a_failing_model_is_an_error_only_within_the_verdict() {
    let [a, b] = vars([ARRAY, U64]);
    let function = function(&[a], Term::bool(true), vec![check(a.length().below(int(4))), assign(b, int(0))]);
    let under = |verdict| try_out(&function, verdict, (b, Term::bool(true)), |_| returns(0));
    assert!(under(Verdict::Proved).unwrap_err().contains("in a run of the model, assertion does not hold"));
    assert!(under(Verdict::Bounded(4)).is_err());
    assert!(under(Verdict::Bounded(3)).unwrap().remarks[0].starts_with("warning: "));
}

#[test]
fn the_machine_gets_no_input_on_which_the_model_takes_long() {
    let [a, b] = vars([U64, U64]);
    let body = vec![assign(b, a), repeat(int(0).below(b), Term::bool(true), b, vec![assign(b, b - int(1))])];
    let summary = try_out(&function(&[a], Term::bool(true), body), Verdict::Proved, (b, Term::bool(true)), |a| {
        assert!(matches!(a, Data::Int(..10_000)), "{a}");
        returns(0)
    });
    assert!(summary.unwrap().as_modelled > 10);
}

#[test]
fn the_only_input_gets_enough_fuel_for_a_long_loop() {
    let [b] = vars([U64]);
    let body = vec![assign(b, int(1000)), repeat(int(0).below(b), Term::bool(true), b, vec![assign(b, b - int(1))])];
    let function = function(&[], Term::bool(true), body);
    assert_eq!(crate::run::trial::cases::cases(&function, &Interpreter::new(&function)).found.len(), 1);
}

#[test]
fn a_machine_that_stops_is_reported_with_its_input() {
    let [a] = vars([U64]);
    let (function, promise) =
        (&function(&[a], Term::bool(true), Vec::new()), &Promise { outputs: vec![], ensures: vec![] });
    let stopped = |_: &[Call]| Replies { replies: Vec::new(), stop: Some(Stop::TooCostly) };
    let summary = Subject { function, verdict: Verdict::Proved, promise }.try_out(stopped).unwrap();
    assert_eq!(
        summary.to_string(),
        "`f` was not run\nit was stopped for its use of time or memory on this input: a = 0"
    );
}
