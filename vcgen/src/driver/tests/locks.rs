//! What an entry of a lock vouches for, and what it spares.

use super::*;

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
