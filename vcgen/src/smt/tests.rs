use super::*;
use crate::solver::{Outcome, from_env};

const NODE: Sort = Sort::Uninterpreted(0);

fn outcome(query: &Query) -> Outcome {
    from_env().check(query, 10_000_000).outcome
}

fn asserting(formula: Expr) -> Query {
    let mut query = Query::default();
    query.assert(formula);
    query
}

#[test]
fn values_come_back_in_the_order_asked_for() {
    let (x, flag) = (Expr::constant("x", Sort::Int), Expr::constant("flag", Sort::Bool));
    let mut query = asserting((x.clone() * Expr::int(3)).equals(Expr::int(-21)) & !flag.clone());
    query.wanted = vec![flag, x.clone(), x.rem_euclid(Expr::int(4))];
    let expected = vec![Value::Bool(false), Value::Int((-7).into()), Value::Int(1.into())];
    assert_eq!(outcome(&query), Outcome::Sat(expected));
}

#[test]
fn shared_terms_are_printed_once_inside_and_outside_quantifiers() {
    let x = Expr::variable(Sort::Int);
    let doubled = |start: &Expr| (0..60).fold(start.clone(), |term, _| term.clone() + term);
    let formula = doubled(&x).equals(doubled(&Expr::constant("c", Sort::Int)));
    assert!(asserting(Expr::exists(&[x], formula)).script(Dialect::Standard).body.len() < 5000);
}

/// Z3 hashes names, so any other text can change what a recorded proof costs.
#[test]
fn names_are_numbered_in_order_of_use_and_come_back_after_an_inner_binder() {
    let (x, y) = (Expr::variable(NODE), Expr::variable(NODE));
    let next = Function::declare("next", &[NODE], NODE);
    let (here, second) = (next.apply([x.clone()]), next.apply([Expr::constant("start", NODE)]));
    let inner =
        Expr::exists(std::slice::from_ref(&y), here.clone().equals(y.clone()) | here.clone().equals(second.clone()));
    let body = Expr::all([here.clone().equals(second.clone()), inner, !here.clone().equals(x.clone())]);
    let mut query = asserting(Expr::forall_weighted(&[x], vec![vec![here]], 20, body));
    query.want(second);
    let script = query.script(Dialect::Standard);
    let expected = "(declare-sort U0 0)\n(declare-fun next_1 (U0) U0)\n(declare-fun start_2 () U0)\n\
        (assert\n(let ((t4 (next_1 start_2)))\n(and true\n\
        (forall ((x0 U0)) (! (let ((l0 (next_1 x0))) (and (= l0 t4) \
        (exists ((x3 U0)) (let ((l0 (next_1 x0))) (or (= l0 x3) (= l0 t4)))) \
        (not (= l0 x0)))) :pattern ((next_1 x0)) :weight 20))\ntrue)))\n";
    assert_eq!((script.body.as_str(), script.get_values.as_str()), (expected, "(get-value ((next_1 start_2)))\n"));
}

#[test]
fn a_long_chain_is_printed_and_freed_without_recursion() {
    let flag = Expr::constant("flag", Sort::Bool);
    let chain = (0..100_000).fold(flag.clone(), |term, _| term.xor(flag.clone()));
    assert_eq!(asserting(chain).script(Dialect::Standard).body.matches("xor").count(), 100_000);
}

#[test]
fn an_inner_binder_of_the_same_variable_gets_its_own_copy_of_a_shared_term() {
    let (x, marked) = (Expr::variable(NODE), Function::declare("marked", &[NODE], Sort::Bool));
    let here = marked.apply([x.clone()]);
    let another_is_not = Expr::exists(std::slice::from_ref(&x), !(here.clone() | here.clone()));
    let formula = Expr::exists(&[x], here.clone() & another_is_not & here);
    assert_eq!(outcome(&asserting(formula)), Outcome::Sat(Vec::new()));
}

#[test]
fn patterns_keep_their_meaning() {
    let (x, next) = ([Expr::variable(NODE)], Function::declare("next", &[NODE], NODE));
    let start = Expr::constant("start", NODE);
    let fixed = next.apply(x.clone());
    let mut query = asserting(Expr::forall_weighted(&x, vec![vec![fixed.clone()]], 1, fixed.equals(x[0].clone())));
    query.assert(!next.apply([next.apply([start.clone()])]).equals(start));
    query.settings = vec![Setting::Mbqi(false), Setting::Seed(3)];
    assert_eq!(outcome(&query), Outcome::Unsat);
}

#[test]
fn no_name_escapes_its_comment() {
    let name = "größe\n(assert false)\r(assert false)|\"\u{85}(exit)";
    let mut query = asserting(Expr::constant("v", Sort::Bool));
    query.comment(name);
    let file = query.file(name, Dialect::Standard, Status::Sat);
    assert!(file.contains("größe") && !file.contains('\r'));
    assert!(file.lines().filter(|line| !line.starts_with(';')).all(|line| !line.contains("false")), "{file}");
}

#[test]
fn the_parser_takes_any_bytes() {
    let pieces: [&[u8]; 16] = [
        b"(", b")", b"\"", b"|", b";", b"\n", b" ", b"-", b"12", b"as", b"true", b"sat", b"error", b"\xff", b"((",
        b"\0",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut parsed = 0;
    for _ in 0..20_000 {
        let bytes: Vec<u8> = (0..random.usize(..12)).flat_map(|_| pieces[random.usize(..16)]).copied().collect();
        for item in parse(&bytes).into_iter().flatten() {
            parsed += 1;
            let _ = (item.values(), item.field("error"));
            assert_ne!(item.status(), Some(Status::Unsat));
        }
    }
    assert!(parsed > 1000);
    assert_eq!(parse(&[b'('; 100_000]), None);
}
