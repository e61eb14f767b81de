use super::*;
use crate::ir::close_universes;

const ARRAY: Var = Var { id: 0, ty: Type::Array(Entry::Int(IntType::Unsigned(64))) };
const NUMBER: Var = Var { id: 1, ty: Type::INDEX };
const RELATION: Var = Var { id: 2, ty: Type::Rel };
const BOUND: Var = Var { id: Var::FIRST_BOUND, ty: Type::INDEX };

fn definition(json: serde_json::Value, arguments: &[Term]) -> Term {
    Term::raw(Op::Apply(serde_json::from_value(json).unwrap()), arguments)
}

#[test]
fn what_the_front_end_makes_is_well_formed() {
    let [a, n, r] = [ARRAY, NUMBER, RELATION].map(Term::var);
    let graph = Term::raw(Op::Graph, &[a]);
    let quotient = n.equals(Term::int(0)).ite(n, Term::raw(Op::Div, &[a.length(), n]));
    let recursion = n.at_most(Term::int(0)).ite(n, Term::raw(Op::Recur, &[n - Term::int(1)]));
    for term in [
        close_universes(Term::raw(Op::Single, &[n]).at_most(graph.star()).named("reaches", &[graph])).unwrap(),
        Term::forall(NUMBER, quotient.at_most(a.select(n))),
        Recursion::term(&[NUMBER], n, recursion, &[a.length()]),
        r.star().equals(r),
    ] {
        assert!(is_well_formed(term), "{term:?}");
    }
    assert!(is_well_formed_measure(graph.star()) && !is_well_formed(graph.star()));
}

#[test]
fn each_kind_of_fault_is_found() {
    let [a, n, r, k] = [ARRAY, NUMBER, RELATION, BOUND].map(Term::var);
    let (zero, graph) = (Term::int(0), Term::raw(Op::Graph, &[a]));
    let atom = Term::raw(Op::Single, &[n]).at_most(graph);
    let by = |divisor| Term::raw(Op::Div, &[n, divisor]);
    let shadowed = Term::raw(Op::Forall(BOUND), &[by(k).at_most(n)]).indicator();
    let own = Var { id: 0, ..NUMBER };
    let recursive = |parameter: Var, variant: Term, body: Term| {
        definition(serde_json::json!({ "parameters": [parameter], "variant": variant, "body": body }), &[n])
    };
    let faults = [
        ("sorts", Term::raw(Op::Add, &[n, a])),
        ("branches", Term::raw(Op::Ite, &[n.equals(zero), n, r])),
        ("type", Term::var(Var { id: 1, ty: Type::Int(IntType::Signed(0)) })),
        ("loose variable", k.at_most(n)),
        ("binder of a program variable", Term::raw(Op::Forall(NUMBER), &[n.at_most(zero)])),
        ("binder of an array", Term::raw(Op::Forall(Var { ty: ARRAY.ty, ..BOUND }), &[n.at_most(zero)])),
        ("no universe", atom),
        ("no universe inside", !atom),
        ("missing source", Term::raw(Op::Within, &[atom, a])),
        ("nodes in a universe", Term::raw(Op::Within, &[r.at_most(graph), a])),
        ("universe of no atom", Term::raw(Op::Within, &[!atom, a, n])),
        ("number of no point", Term::raw(Op::Index, &[r])),
        ("divisor", by(n)),
        ("zero", by(zero)),
        ("wrong branch", n.equals(zero).ite(by(n), zero)),
        ("another divisor", Term::raw(Op::Forall(BOUND), &[k.equals(zero).ite(zero, shadowed).equals(n)])),
        ("recursion outside a definition", Term::raw(Op::Recur, &[n])),
        ("recursive variant", recursive(own, Term::raw(Op::Recur, &[zero]), zero)),
        ("arguments of a recursion", recursive(own, zero, Term::raw(Op::Recur, &[]))),
        ("free variable of a definition", recursive(own, zero, n)),
        ("typed parameter", recursive(Var { id: 0, ty: Type::Int(IntType::Unsigned(8)) }, zero, zero)),
        ("depth", (0..DEEPEST).fold(n, |sum, _| sum + n)),
    ];
    assert!(is_well_formed(recursive(own, zero, Term::var(own))));
    for (fault, term) in faults {
        assert!(!is_well_formed(term), "{fault}");
    }
    assert!(!is_well_formed_measure(graph | r));
    assert!(!may_hold(Type::Point, r) && may_hold(Type::Set, r));
}
