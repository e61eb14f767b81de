//! Right steps beside wrong twins, and queries that could be misread.

use tarski_checker::check;

const DECLARATIONS: &str = "(declare-sort U 0) (declare-fun a () U) (declare-fun b () U) (declare-fun c () U)
    (declare-fun g (U) U) (declare-fun h (U) U) (declare-fun p (U) Bool) (declare-fun r (U U) Bool)
    (declare-fun x () Int) (declare-fun y () Int) (declare-fun s () Bool) (declare-fun t () Bool)";

/// Why the steps are not accepted. They need not end in the empty clause.
fn fault(commands: &str, steps: &str) -> Option<String> {
    let outcome = check(&format!("{DECLARATIONS} {commands} (check-sat)"), &format!("(certificate 1) {steps}"));
    outcome.err().map(|error| error.to_string()).filter(|error| !error.ends_with("no step has the empty clause"))
}

#[test]
fn each_rule_takes_a_right_step_and_refuses_its_wrong_twins() {
    let cases: [(&str, &[(&str, &str)]); 12] = [
        ("(s) assertion", &[("(s)", "(t)"), ("(s)", "((p a))"), ("(s)", "((not s))"), ("(s)", "()")]),
        (
            "((not (forall ((v U)) (r v a))) (r (g b) a)) instance (g b)",
            &[("instance (g b)", "instance b"), ("forall", "exists"), ("(not (f", "(and (f"), ("ce (g b)", "ce")],
        ),
        ("((exists ((v U)) (p v)) (not (p a))) instance a", &[("(not (p a))", "(p a)"), ("exists", "forall")]),
        (
            "((not (forall ((v U)) (exists ((w U)) (r v w)))) (exists ((w U)) (r a w))) instance a",
            &[("(r a w))) instance a", "(r w w))) instance w"), ("(exists ((w U)) (r a", "(forall ((w U)) (r a")],
        ),
        ("((not (forall ((v U)) (= v v))) (= a a)) instance a", &[("a a)) instance a", "x x)) instance x")]),
        ("((not (and s t)) s) gate", &[("and", "or"), (") s)", ") (not s))"), ("(not (and s t))", "(and s t)")]),
        (
            "((= (g a) (g b)) (not (= b a))) congruence",
            &[("(g b)", "(h b)"), ("(g b)", "(g c)"), ("(not (= b a))", "(= b a)")],
        ),
        ("((= (+ x 1) (+ x 1))) congruence", &[("1))", "1 y))"), ("1))", "2))"), ("(+ x 1) (+ x 1)", "1 2")]),
        ("((= a c) (not (= a b)) (not (= b c))) transitivity b", &[("ty b", "ty a"), ("(= b c)", "(= b a)")]),
        (
            "((<= x 0) (<= 1 (* 2 x))) farkas 1 1",
            &[("<= 1", "<= 3"), ("2 x", "2 y"), ("2 x", "y x"), ("1 1", "1 2"), ("1 1", "1"), ("x 0", "x (- 1)")],
        ),
        ("((<= x 1) (<= 0 x)) farkas 1 1", &[("x 1) (<= 0 x)) farkas 1 1", "x 0) (<= 5 x)) farkas -1 -1")]),
        (
            "((ite s (= (ite s a b) a) (= (ite s a b) b))) definition (ite s a b)",
            &[("on (ite s", "on (ite t"), ("b) b)", "b) a)"), ("on (ite s a b)", "on a")],
        ),
    ];
    let fault = |step: &str| fault("(assert (and s (or t (p a))))", &format!("(step 1 {step})"));
    for (right, changes) in cases {
        assert_eq!(fault(right), None, "{right}");
        for (old, new) in changes {
            assert!(right.contains(old) && fault(&right.replacen(old, new, 1)).is_some(), "{right} with {new}");
        }
    }
}

#[test]
fn propagation_needs_each_premise_to_be_earlier_and_to_leave_one_formula() {
    let start = "(step 1 ((or s t)) assertion) (step 2 ((not s)) assertion) (step 3 ((not (or s t)) s t) gate)";
    let fault = |step: &str| fault("(assert (or s t)) (assert (not s))", &format!("{start} (step {step})"));
    assert_eq!(fault("4 (t) rup 1 2 3"), None);
    for wrong in ["4 (t) rup 1 2", "4 (s) rup 1 3 2", "4 () rup 1 3 2", "4 (t) rup 4", "4 (t) rup 0", "5 (t) rup 1 2 3"]
    {
        assert!(fault(wrong).is_some(), "{wrong}");
    }
}

#[test]
fn a_query_that_could_be_misread_is_refused() {
    for commands in [
        "(push 1) (assert false) (pop 1)",
        "(assert false) (reset)",
        "(check-sat) (assert false)",
        "(exit) (assert false)",
        "(set-info :source |) (assert false) (set-info :source |)",
        "(set-info :source \") (assert false) (set-info :source \")",
        "; \r(reset)\n",
        "(declare-fun false () Bool)",
        "(declare-fun x () Bool)",
        "(declare-sort Int 0)",
        "(declare-fun half () Real)",
        "(assert (< 0 0.5))",
        "(assert (< -1 0))",
        "(assert (<= 0 x 1))",
        "(assert (let ((false true)) false))",
        "(assert (let ((v s) (v t)) v))",
        "(assert (forall ((v U)) (let ((old v)) (exists ((v U)) (r old v)))))",
        "(assert (and (forall ((v U)) (p v)) (p v)))",
        "(assert x)",
        "(assert (p x))",
    ] {
        assert!(fault(commands, "").is_some_and(|fault| fault.starts_with("in the query")), "{commands}");
    }
    let parallel = "(assert (let ((s t) (t s)) (=> s t)))";
    assert_eq!(fault(parallel, "(step 1 ((=> t s)) assertion)"), None);
    assert!(fault(parallel, "(step 1 ((=> s t)) assertion)").is_some());
    assert!(fault("", "(define s false)").is_some() && fault("", "(declare-fun s () Bool)").is_some());
}

#[test]
fn a_quantifier_from_a_let_keeps_its_own_variable() {
    let names = "(define all (forall ((v U)) (p v))) (define outer (forall ((v U)) (or (not (p v)) all)))";
    assert_eq!(fault("", &format!("{names} (step 1 ((not outer) (or (not (p a)) all)) instance a)")), None);
    let captured = "(step 1 ((not outer) (or (not (p a)) (forall ((v U)) (p a)))) instance a)";
    assert!(fault("", &format!("{names} {captured}")).is_some());
}

#[test]
fn no_input_is_too_deep_or_too_odd() {
    let deep = format!("{}x{}", "(+ 1 ".repeat(20_000), ")".repeat(20_000));
    assert_eq!(fault("", &format!("(step 1 ((<= x {deep})) farkas 1)")), None);
    let pieces =
        "( ) ( ) ( ) () step 1 2 define let forall ((v U)) v ! not and = ite - div g a x s é instance rup gate";
    let pieces: Vec<&str> = pieces.split(' ').collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let text = Vec::from_iter((0..random.usize(..9)).map(|_| pieces[random.usize(..pieces.len())])).join(" ");
        for steps in [format!("({text})"), format!("(step 1 {text})"), format!("(step 1 (({text})) gate)")] {
            assert!(check(&format!("{DECLARATIONS} (check-sat)"), &format!("(certificate 1) {steps}")).is_err());
        }
    }
}
