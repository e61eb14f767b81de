//! Random formulas, whose truth is known in every state, against the search and the checker.

use fastrand::Rng;
use tarski_checker::check;

use super::{EFFORT, Gap, certificate};

/// `x`, `y` and `z` each lie between -2 and 2.
const STATES: usize = 125;
const NAMES: [&str; 3] = ["x", "y", "z"];

/// A term with its value in each state. A truth value is 0 or 1.
#[derive(Clone)]
struct Sample {
    text: String,
    values: Vec<i64>,
}

/// What `f` stands for.
fn table(place: i64) -> i64 {
    place * place % 3
}

fn node(operator: &str, operands: &[Sample], meaning: impl Fn(&[i64]) -> i64) -> Sample {
    let texts = Vec::from_iter(operands.iter().map(|operand| operand.text.as_str()));
    let value = |state: usize| meaning(&Vec::from_iter(operands.iter().map(|operand| operand.values[state])));
    Sample { text: format!("({operator} {})", texts.join(" ")), values: (0..STATES).map(value).collect() }
}

fn number(value: i64) -> Sample {
    Sample { text: if value < 0 { format!("(- {})", -value) } else { value.to_string() }, values: vec![value; STATES] }
}

fn variable(random: &mut Rng) -> Sample {
    let at = random.usize(..3);
    let value = |state: usize| (state / [1, 5, 25][at] % 5) as i64 - 2;
    Sample { text: NAMES[at].to_owned(), values: (0..STATES).map(value).collect() }
}

fn integer(random: &mut Rng, depth: u32) -> Sample {
    let (factor, below) = (number([-3, -2, 2, 3][random.usize(..4)]), depth.saturating_sub(1));
    match random.u32(..if depth == 0 { 4 } else { 11 }) {
        0 => number(random.i64(-2..3)),
        1 | 2 => variable(random),
        3 => node("f", &[variable(random)], |it| table(it[0])),
        4 => node("+", &[integer(random, below), integer(random, below)], |it| it[0] + it[1]),
        5 => node("-", &[integer(random, below), integer(random, below)], |it| it[0] - it[1]),
        6 => node("-", &[integer(random, below)], |it| -it[0]),
        7 => node("*", &[factor, integer(random, below)], |it| it[0] * it[1]),
        8 => node("div", &[integer(random, below), factor], |it| it[0].div_euclid(it[1])),
        9 => node("mod", &[integer(random, below), factor], |it| it[0].rem_euclid(it[1])),
        _ => node("ite", &[formula(random, 0), integer(random, below), integer(random, below)], choose),
    }
}

fn choose(operands: &[i64]) -> i64 {
    operands[2 - operands[0] as usize]
}

type Test = fn(&i64, &i64) -> bool;

fn formula(random: &mut Rng, depth: u32) -> Sample {
    let comparisons: [(&str, Test); 6] =
        [("<=", i64::le), ("<", i64::lt), (">=", i64::ge), (">", i64::gt), ("=", i64::eq), ("distinct", i64::ne)];
    let connectives: [(&str, Test); 5] =
        [("and", |a, b| a + b > 1), ("or", |a, b| a + b > 0), ("=>", i64::le), ("xor", i64::ne), ("=", i64::eq)];
    let ((name, test), operands) = match random.u32(..if depth == 0 { 1 } else { 6 }) {
        0 | 1 => (comparisons[random.usize(..6)], [(); 2].map(|()| integer(random, depth))),
        2 => return node("not", &[formula(random, depth - 1)], |it| 1 - it[0]),
        3 => return node("ite", &[(); 3].map(|()| formula(random, depth - 1)), choose),
        _ => (connectives[random.usize(..5)], [(); 2].map(|()| formula(random, depth - 1))),
    };
    node(name, &operands, |it| test(&it[0], &it[1]).into())
}

/// Its models are the states in which the formulas hold.
fn query(formulas: &[Sample]) -> String {
    let declare = |name| format!("(declare-fun {name} () Int) (assert (<= (- 2) {name})) (assert (<= {name} 2))\n");
    let entries = (-2..=2).map(|place| format!("(assert (= (f {}) {}))\n", number(place).text, table(place)));
    let assertions = formulas.iter().map(|formula| format!("(assert {})\n", formula.text));
    let commands: String = NAMES.map(declare).into_iter().chain(entries).chain(assertions).collect();
    format!("(declare-fun f (Int) Int)\n{commands}(check-sat)")
}

fn ground(query: &str) -> Result<String, Gap> {
    certificate(query, EFFORT, |_| Err("Z3 is not needed".to_owned()))
}

#[test]
fn a_random_query_gets_a_certificate_just_if_it_has_no_model() {
    let (mut random, mut refuted) = (Rng::with_seed(1), 0);
    for _ in 0..200 {
        let formulas = [(); 5].map(|()| formula(&mut random, 2));
        let has_model = (0..STATES).any(|state| formulas.iter().all(|formula| formula.values[state] == 1));
        let query = query(&formulas);
        assert_eq!(ground(&query).err(), has_model.then_some(Gap::Model), "{query}");
        refuted += usize::from(!has_model);
    }
    assert!((40..160).contains(&refuted), "{refuted}");
}

#[test]
fn a_random_step_is_accepted_only_if_its_clause_is_always_true() {
    let (mut random, mut accepted) = (Rng::with_seed(2), [0; 4]);
    let declarations = "(declare-fun x () Int) (declare-fun y () Int) (declare-fun z () Int) (declare-fun f (Int) Int)";
    for round in 0..12_000 {
        let equation = |a: &Sample, b: &Sample| node("=", &[a.clone(), b.clone()], |it| (it[0] == it[1]).into());
        let [a, b, c] = [(); 3].map(|()| variable(&mut random));
        let (pool, rule) = match round % 4 {
            0 => {
                let inputs = [(); 3].map(|()| formula(&mut random, 0));
                let gate = match random.u32(..4) {
                    0 => node("and", &inputs[..2], |it| it[0] & it[1]),
                    1 => node("or", &inputs[..2], |it| it[0] | it[1]),
                    2 => equation(&inputs[0], &inputs[1]),
                    _ => node("ite", &inputs, choose),
                };
                (vec![gate, inputs[0].clone(), inputs[random.usize(..3)].clone()], "gate".to_owned())
            }
            1 => {
                let [left, right] = [&a, &b].map(|it| node("f", std::slice::from_ref(it), |it| table(it[0])));
                (vec![equation(&left, &right), equation(&a, &c)], "congruence".to_owned())
            }
            2 => {
                let rule = format!("transitivity {}", variable(&mut random).text);
                (vec![equation(&a, &b), equation(&a, &c), equation(&b, &variable(&mut random))], rule)
            }
            _ => {
                let bound = |()| {
                    let multiple = node("*", &[number(random.i64(-3..4)), a.clone()], |it| it[0] * it[1]);
                    node("<=", &[multiple, number(random.i64(-3..4))], |it| (it[0] <= it[1]).into())
                };
                ([(); 2].map(bound).to_vec(), format!("farkas {} {}", random.i32(-1..3), random.i32(1..3)))
            }
        };
        let signed = |it: Sample| if random.bool() { it } else { node("not", &[it], |it| 1 - it[0]) };
        let clause = node("", &Vec::from_iter(pool.into_iter().map(signed)), |it| it.contains(&1).into());
        let certificate = format!("(certificate 1) (step 1 {} {rule})", clause.text);
        let error = check(&format!("{declarations} (check-sat)"), &certificate).unwrap_err();
        if error.to_string().ends_with("no step has the empty clause") {
            assert!(!clause.values.contains(&0), "{certificate}");
            accepted[round % 4] += 1;
        }
    }
    assert!(accepted.iter().all(|&count| count > 50), "{accepted:?}");
}

#[test]
fn equalities_of_a_declared_sort_and_parities_are_refuted() {
    let declarations = "(declare-sort U 0) (declare-fun a () U) (declare-fun b () U) (declare-fun g (U) U)
        (declare-fun p (U Bool) Bool) (declare-fun x () Int) (declare-fun y () Int) (declare-fun z () Int)";
    let ask = |formulas: &str| ground(&format!("{declarations} (assert (and {formulas})) (check-sat)")).err();
    let cycles = "(= a (g (g (g a)))) (not (= a (g a)))";
    assert_eq!(ask(cycles), Some(Gap::Model));
    assert_eq!(ask(&format!("{cycles} (= a (g (g (g (g (g a))))))")), None);
    assert_eq!(ask("(= a b) (p a (< x y)) (not (p b (not (<= y x))))"), None);
    assert_eq!(ask("(= x (* 2 y)) (= x (+ 1 (* 2 z)))"), None);
    assert_eq!(ask("(= (mod x 18446744073709551616) 3) (= (mod x 2) 0)"), None);
    assert_eq!(ask("(= x y) (not (= (* x z) (* y z)))"), None);
    assert_eq!(ask("(= (div x 0) 7) (= (mod x 0) (- 1))"), Some(Gap::Model));
    assert_eq!(ask("(< (* x x) 0)"), Some(Gap::Model));
    assert_eq!(ask("false"), None);
}

#[test]
fn a_search_ends_when_its_effort_is_spent() {
    let pigeons = Vec::from_iter((0..12).map(|pigeon| format!("p{pigeon}")));
    let declare = |name: &String| format!("(declare-fun {name} () Int) (assert (and (< 0 {name}) (< {name} 12)))");
    let declarations = String::from_iter(pigeons.iter().map(declare));
    let query = format!("{declarations} (assert (distinct {})) (check-sat)", pigeons.join(" "));
    assert_eq!(certificate(&query, 200_000, |_| Err(String::new())), Err(Gap::Effort));
}

#[test]
fn instances_come_from_the_proof_and_a_wrong_proof_gives_no_certificate() {
    let query = "(declare-fun p (Int) Bool) (declare-fun c () Int)
        (assert (forall ((i Int) (unused Int) (j Int)) (=> (and (= j (+ i 1)) (p i)) (p j))))
        (assert (p c)) (assert (not (p (+ c 2)))) (check-sat)";
    let proof = |second: &str| {
        format!(
            "((proof (let (($x1 (forall ((i Int)) (or (not (p i)) (p (+ 1 i)))))) (let ((?x2 {second}))
             (unit-resolution ((_ quant-inst c) (or (not $x1) true)) ((_ quant-inst ?x2) (or (not $x1) true)))))))"
        )
    };
    assert!(certificate(query, EFFORT, |_| Ok(proof("(+ 1 c)"))).is_ok_and(|text| text.contains("(declare-fun $any")));
    assert_eq!(certificate(query, EFFORT, |_| Ok(proof("(+ 2 c)"))), Err(Gap::Model));
    assert!(matches!(certificate(query, EFFORT, |_| Ok("((".to_owned())), Err(Gap::NoProof(_))));
}
