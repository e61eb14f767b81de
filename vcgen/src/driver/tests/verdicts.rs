//! The verdict and the message for each level.

use super::*;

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

#[test]
fn a_function_that_fails_by_itself_is_no_stronger_than_a_callee_either() {
    for (own, theirs, verdict) in [
        (Verdict::Bounded(4), Verdict::Refuted, Verdict::Unknown),
        (Verdict::Bounded(4), Verdict::Bounded(2), Verdict::Bounded(2)),
        (Verdict::Refuted, Verdict::Unknown, Verdict::Refuted),
    ] {
        let (name, key, trusts, site) = Default::default();
        let callees = vec![Callee { name, key, verdict: theirs, trusts, site }];
        let findings = Findings { diagnostics: vec![Diagnostic::error(site, "its own")], ..Findings::bare(own) };
        let report = conclude(&Function { callees, ..monotone(Level::AllSizes) }, &findings);
        assert_eq!((report.verdict, report.diagnostics.len()), (verdict, 1));
    }
}

#[test]
fn inference_copes_with_the_ends_of_the_widest_type() {
    let count = Var { id: 0, ty: Type::Int(IntType::Signed(128)) };
    let at = Term::var(count);
    for (start, end) in [(i128::MIN, i128::MIN + 3), (i128::MAX - 3, i128::MAX)] {
        let step = vec![Stmt::Assign(count, at + Term::int(1))];
        let body = vec![Stmt::If(at.below(Term::int(end)), step, vec![Stmt::Exit(Label(0))])];
        let scope = vec![Binding { name: "i".to_owned(), layout: Layout::Leaf(at, count.ty) }];
        let (invariants, given, site) = Default::default();
        let variant = Some(Variant { parts: Vec::new(), site });
        let repeat = Stmt::Loop(Loop { invariants, given, variant, body, step: None, taken: None, scope, site });
        let body = vec![Stmt::Assign(count, Term::int(start)), Stmt::Block(Label(0), vec![repeat])];
        let function = Function { names: vec!["i".to_owned()], as_written: false, ..with_body(body) };
        assert!(verify(&function).passes());
    }
}

#[test]
fn a_product_with_a_logarithm_is_proved_before_bit_vectors_use_up_the_budget() {
    let [fewer, more, n] = [0, 1, 2].map(|id| Term::var(Var { id, ty: Type::INDEX }));
    let cost = |count: Term| count * (Term::int(2) * crate::ir::Bits::Highest.term(&[n]) + Term::int(8));
    let law = |goal| Function {
        inputs: Vec::new(),
        names: ["fewer", "more", "n"].map(String::from).into(),
        ..lemma(Level::AllSizes, &[fewer.at_most(more)], &[goal])
    };
    let spent = Mutex::new(0);
    let note = |exchange: &Exchange| *spent.lock().unwrap() += exchange.answer.spent.unwrap_or(exchange.budget);
    let function = law(cost(fewer).at_most(cost(more)));
    let findings = with_big_stack(|| Driver { observer: Some(&note), ..driver() }.examine(&function));
    assert_eq!(conclude(&function, &findings).verdict, Verdict::Proved);
    assert!(spent.into_inner().unwrap() < 2_000_000);
    assert_eq!(verify(&law(cost(fewer).below(cost(more)))).verdict, Verdict::Refuted);
}
