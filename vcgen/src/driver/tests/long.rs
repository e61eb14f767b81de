//! Functions with many obligations.

use super::*;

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
