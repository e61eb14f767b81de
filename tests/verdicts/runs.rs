//! Failing runs, and the verdicts of a function for which no annotations are found.

use std::fs;

/// The one message about a crate of these items, without its indentation.
fn message(name: &str, items: &str) -> String {
    let all = messages(name, items);
    let [only] = &all[..] else { panic!("not one message: {all:#?}") };
    only.clone()
}

fn messages(name: &str, items: &str) -> Vec<String> {
    let file = crate::scratch().join(format!("runs_{name}.rs"));
    fs::write(&file, format!("use tarski::prelude::*;\n{items}")).unwrap();
    let plain = |(_, text): (usize, String)| {
        Vec::from_iter(text.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" "))).join("\n")
    };
    crate::messages(&file, &[]).into_iter().map(plain).collect()
}

#[track_caller]
fn assert_says(text: &str, parts: &[&str], never: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "{part:?} is not in:\n{text}"));
    never.iter().for_each(|part| assert!(!text.contains(part), "{part:?} is in:\n{text}"));
}

/// The inputs alone must lead to the failure. Nothing is inferred, which would only take time.
#[track_caller]
fn assert_fails(name: &str, function: &str, parts: &[&str]) {
    let text = message(name, &format!("#[verified(as_written)] {function}"));
    assert_says(&text, &[&["counterexample: a failing run"], parts].concat(), &["rests on", "no run is known"]);
}

#[test]
fn a_run_is_shown_from_its_smallest_input_with_its_rounds() {
    let function = "#[ensures(forall(|k: usize| implies(k < a.len(), result <= a[k])))]
        fn least(a: &[u8]) -> u8 { let mut low = 255; for i in 1..a.len() { low = low.min(a[i]); } low }";
    let text = message("least", &format!("#[verified] {function}"));
    assert_says(&text, &["counterexample: a failing run\na = [0]\non return: result = 255\n"], &[]);
    let function = "fn grid(n: u8) -> u8 { let mut s = 1u8; for i in 0..n { for j in 0..i { s *= 20; } } s }";
    let way = "n = 3\nloop 1, round 1: s = 1 i = 0\nloop 1, round 2: s = 1 i = 1\nloop 2, round 1: s = 1 j = 0\n";
    assert_fails("grid", function, &["arithmetic can overflow", way]);
}

#[test]
fn an_overflow_is_found_after_many_rounds() {
    let function = "fn factorial(n: u64) -> u64 { let mut r = 1; for i in 1..=n { r *= i; } r }";
    assert_fails("factorial", function, &["\nn = 21\n", "(13 more rounds)\nround 18:"]);
    let function = "fn total(n: u32) -> u32 { let (mut s, mut i) = (0, 0); while i < n { i += 1; s += 5 * i; } s }";
    assert_fails("total", function, &["\nn = 41449\n"]);
}

#[test]
fn a_fault_that_needs_many_entries_is_found() {
    let function = "#[ensures(sorted(a))] fn four_passes(a: &mut [u8]) {
        let mut pass = 0;
        while pass < 4 { pass += 1; for i in 1..a.len() { if a[i - 1] > a[i] { a.swap(i - 1, i); } } } }";
    assert_fails("passes", function, &["old(a) = [1, 1, 1, 1, 1, 0]"]);
    let function = "#[ensures(result == a.iter().filter(|&&x| x == 0).count())]
        fn zeros(a: &[u8]) -> usize { a.iter().take(40).filter(|&&x| x == 0).count() }";
    assert_fails("zeros", function, &["the two sides are", "0; 4"]);
}

#[test]
fn the_solver_finds_the_run_that_no_guess_does() {
    let function = "fn needle(a: &[u32]) { let mut i = 1; while i < a.len() {
        assert!(a[i - 1] < 5000 || a[i] / 3 != a[i - 1] / 7 + 70001); i += 1; } }";
    assert_fails("needle", function, &["assertion does not hold", "round 1: i = 1"]);
}

#[test]
fn a_state_that_comes_round_again_is_a_run_that_never_ends() {
    let function = "#[requires(in_range(p) && x < p.len())] fn path(p: &[usize], x: usize) -> Vec<usize> {
        let (mut y, mut seen) = (x, Vec::new()); while p[y] != y { seen.push(y); y = p[y]; } seen }";
    assert_fails("path", function, &["this loop never ends", "p = [1, 0] x = 0", "round 3 starts as round 1 did"]);
    let function = "#[requires(in_range(p) && x < p.len())]
        fn top(p: &[usize], x: usize) -> usize { if p[x] == x { x } else { top(p, p[x]) } }";
    assert_fails(
        "top",
        function,
        &["this recursion never ends", "call 1: p = [1, 0] x = 1", "call 2 has the arguments"],
    );
}

#[test]
fn a_missing_variant_hides_no_run_and_no_run_hides_it() {
    let function = "#[verified(as_written)] fn f(a: &[u8]) -> u8 { let mut x = a[0]; while x > 1 { x /= 2; } x }";
    assert_says(&message("early", function), &["out of bounds\ncounterexample: a failing run\na = []"], &[]);
    // The counter does not repeat, though all that is named in the test does.
    let function =
        "#[verified(as_written)] fn f() { let (mut on, mut n) = (true, 0u8); while on { n += 1; on = n < 9; } }";
    assert_says(&message("counter", function), &["this loop is not shown to end"], &["counterexample"]);
}

#[test]
fn a_run_says_what_it_rests_on() {
    let items = "#[verified] #[ensures(result <= x)] fn half(x: u8) -> u8 { x / 2 }
        #[verified] fn drain(mut x: u8) { while x > 0 { x = half(x); } }";
    assert_says(&message("contract", items), &["a failing run", "rests on a callee's contract"], &[]);
    let items = "#[verified] #[ensures(sorted(result))] fn listed(s: &std::collections::BTreeSet<u8>) -> Vec<u8> {
        let mut copy = std::collections::HashSet::new(); for &x in s { copy.insert(x); }
        let mut out = Vec::new(); for &x in &copy { out.push(x); } out }";
    assert_says(&message("order", items), &["a failing run", "rests on a choice"], &["contract"]);
    let function = "#[ensures(result.len() < 2)]
        fn pairs(a: &[u8]) -> Vec<(u8, u8)> { let mut out = Vec::new(); for &x in a { out.push((x, x)); } out }";
    assert_fails("pairs", function, &["a = [0, 0]"]);
}

#[test]
fn a_clause_that_fails_on_a_run_is_refuted_and_wrong_code_is_named_beside_it() {
    let function = "#[verified] fn f(n: u8) { let mut i = 0; #[invariant(i < 3)] while i < n { i += 1; } }";
    assert_says(&message("invariant", function), &["not preserved", "a failing run\nn = 3\n"], &["wrong too"]);
    let function = "#[verified] fn f(n: u8) { let mut i = 0; #[variant(n - i / 2)] while i < n { i += 1; } }";
    assert_says(&message("variant", function), &["a failing run\nn = 1\n", "the two sides are 1 and 1"], &[]);
    let function = "#[verified] #[ensures(result == n)]
        fn f(n: u8) -> u8 { let mut i = 1; #[invariant(i <= n)] while i < n { i += 1; } i }";
    let parts = ["does not hold on entry", "the function is wrong too: postcondition does not hold with n = 0"];
    assert_says(&message("both", function), &parts, &[]);
}

/// Its number takes each value in turn, so no inference can ever prove it. But no slice that is tried is long enough.
fn scrambling(level: &str) -> String {
    let body = "for _ in a { n = if n < 38_200 { n + 61_803 } else { n - 38_200 }; assert!(n != 50_001); }";
    format!("#[verified{level}] fn f(a: &[u8]) {{ let mut n = 0u64; {body} }}")
}

#[test]
fn a_loop_without_an_invariant_is_not_blamed_for_a_state_but_is_bounded() {
    let parts = ["this loop lacks an `#[invariant]` from which it follows", "bounded(4): every run up to size 4"];
    let text = message("bounded", &scrambling(""));
    assert_says(&text, &parts, &["counterexample", "failing run"]);
    assert!(text.starts_with("warning"), "{text}");
    assert_eq!(messages("accepted", &scrambling("(bound = 5)")), [""; 0]);
}

#[test]
fn a_written_clause_that_nothing_mends_is_refuted_by_a_state() {
    let parts = ["loop invariant is not preserved\ncounterexample\n", "no run is known to reach this state"];
    let function =
        "#[verified] fn f(n: u64) { let mut i = 0; #[invariant(i < 3_000_000_000)] while i < n { i += 1; } }";
    assert_says(&message("unmended", function), &parts, &["failing run"]);
}

#[test]
fn a_number_is_not_bounded_by_the_size() {
    let function = "#[verified] fn f(n: u64) { let mut i = 0; while i < n { i += 1; assert!(i != 3_000_000_000); } }";
    let text = message("unknown", function);
    assert_says(&text, &["the verdict is unknown", "more rounds of the loop"], &["bounded(", "failing run"]);
    assert!(text.starts_with("error"), "{text}");
}
