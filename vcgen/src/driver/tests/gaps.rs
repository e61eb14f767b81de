//! Tests that a bounded verdict leaves out no size and no run.

use super::*;
use crate::ir::LoopAdditions;
use crate::store::inferred;

fn function(level: Level, body: Vec<Stmt>) -> Function {
    Function { level, as_written: false, ..with_body(body) }
}

fn verdict(function: &Function, cache: Option<&Cache>, lock: Option<&Lock>) -> Verdict {
    with_big_stack(|| Driver { cache, lock, ..driver() }.examine(function).verdict)
}

#[test]
fn a_size_that_was_left_out_is_not_remembered_as_checked() {
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::new(folder.path().to_owned(), "");
    let (not_ten, small) = (!(Term::size() * Term::size()).equals(Term::int(100)), Term::size().at_most(Term::int(12)));
    for (level, claim) in [(Level::Default, not_ten & small), (Level::Bound(12), not_ten)] {
        assert_eq!(
            verdict(&function(level, vec![check(Kind::Assertion, claim)]), Some(&cache), None),
            Verdict::Refuted
        );
    }
}

#[test]
fn a_sum_in_an_added_invariant_hides_no_run() {
    let count = Var { id: 0, ty: Type::Int(IntType::Unsigned(64)) };
    let (at, index) = (Term::var(count), Var { id: 2, ty: Type::INDEX });
    let limit = Var { id: 1, ..count };
    let is_early = !at.equals(Term::int(1_u64 << 40));
    let repeat = Loop {
        invariants: Vec::new(),
        given: Vec::new(),
        variant: None,
        body: vec![Stmt::If(
            at.below(Term::var(limit)),
            vec![check(Kind::Assertion, is_early)],
            vec![Stmt::Exit(Label(0))],
        )],
        step: Some((count, at + Term::int(1))),
        taken: Some(at),
        scope: vec![Binding { name: "i".to_owned(), layout: Layout::Leaf(at, count.ty) }],
        site: SiteId(0),
    };
    let body =
        vec![Stmt::Havoc(limit), Stmt::Assign(count, Term::int(0)), Stmt::Block(Label(0), vec![Stmt::Loop(repeat)])];
    let function = Function { names: vec!["i".to_owned(), "n".to_owned()], ..function(Level::Bound(4), body) };

    let sum = Term::apply(
        Op::Sum,
        &[Term::int(0), at, Term::table(index, Term::apply(Op::Mod, &[Term::var(index), Term::int(7)]))],
    );
    let added = LoopAdditions { invariants: vec![is_early, sum.at_most(Term::int(5) * at)], ..Default::default() };
    let inferred = Additions { loops: [(0, added)].into(), variant: Vec::new() };
    let entry = Entry {
        krate: String::new(),
        name: function.name.clone(),
        inferred: inferred::store(&function, &inferred),
        fingerprint: Findings { inferred, ..Findings::bare(Verdict::Bounded(4)) }.fingerprint(&function),
        verdict: Verdict::Bounded(4),
        trusts: Vec::new(),
        solver: String::new(),
        steps: Default::default(),
    };
    let lock = Lock { functions: vec![entry], ..Lock::empty() };
    assert_eq!(verdict(&function, None, Some(&lock)), Verdict::Unknown);
}
