use std::process::Command;

use dratify::{Checker, Lit};
use serde_json::json;

use crate::package::{LIBRARY, Package, TOOL, WRONG, is_installed, run};

#[test]
fn check_reports_each_function_even_after_a_warm_build() {
    let package = Package::new("checked", LIBRARY, "");
    package.cargo("check", &[]).expect(0, "");
    package.tool("check").expect(0, "4 functions: 2 proved, 1 trusted, 1 bounded");
    let report = package.tool("check --json two").expect(0, "").json();
    let [function] = &report["functions"].as_array().unwrap()[..] else { panic!("{report}") };
    assert_eq!((&function["verdict"], &function["trusts"]), (&json!("proved"), &json!(["digit"])));
    package.tool("check few --bound 6").expect(1, "a failing run with 6 nodes");
    package.tool("check nothing").expect(1, "found no verified function");
    package.tool("dump find --vcs").expect(0, "show    x <= p.star()[x]");

    let dump = package.tool("dump find").expect(0, "(set-info :status unsat)");
    package.write("find.smt2", &dump.out);
    let answers = run(Command::new(crate::package::z3()).arg(package.folder.join("find.smt2")));
    let stated = dump.out.lines().filter_map(|line| line.strip_prefix("(set-info :status ")?.strip_suffix(')'));
    assert!(stated.eq(answers.out.lines()), "{}", answers.out);

    package.write("src/lib.rs", "pub fn plain() {}");
    package.tool("check").expect(1, "found no verified function");
    package.write("src/lib.rs", "pub fn broken(");
    package.tool("check").expect(2, "unclosed delimiter");
}

#[test]
fn a_refutation_comes_with_pictures_and_with_tests_that_fail() {
    let package = Package::new("refuted", WRONG, "");
    let report = package.tool("check --json --report out").expect(1, "").json();
    let functions = report["functions"].as_array().unwrap();
    assert!(report["passed"] == false && functions.iter().all(|function| function["verdict"] == "refuted"));
    assert!(package.read("out/match.dot").contains("label = \"größe on return\""));
    assert!(package.read("out/split.dot").contains("color = red"));
    let page = package.read("out/report.html");
    assert!(page.contains("<b>größe</b>") && page.contains("&lt;=") && !page.contains("http"));

    // No test would fail where only an invariant does.
    let tests: Vec<&str> =
        functions.iter().filter_map(|function| function["counterexample"]["test"].as_str()).collect();
    assert_eq!(tests.len(), 2);
    package.write("src/lib.rs", &(WRONG.to_owned() + &tests.concat()));
    let ran = package.cargo("test --lib _counterexample", &[("TARSKI_VERIFY", "off")]);
    ran.expect(101, "0 passed; 2 failed").expect(101, "index out of bounds").expect(101, "this is false: ");

    const LOOPS: &str = include_str!("sources/loops.rs");
    package.write("src/lib.rs", LOOPS);
    let report = package.tool("check --json").expect(1, "").json();
    let tests = report["functions"].as_array().unwrap().iter().map(|it| it["counterexample"]["test"].as_str().unwrap());
    package.write("src/lib.rs", &(LOOPS.to_owned() + &String::from_iter(tests)));
    let ran = package.cargo("test --lib _counterexample", &[("TARSKI_VERIFY", "off")]);
    ran.expect(101, "0 passed; 3 failed").expect(101, "this loop never ends").expect(101, "with overflow");
}

fn lines(text: &str) -> Vec<(bool, Vec<Lit>)> {
    let literal = |number: i32| 2 * (number.unsigned_abs() - 1) + u32::from(number < 0);
    let numbers = |line: &str| line.split(' ').filter_map(|word| word.parse().ok()).collect::<Vec<i32>>();
    let clause = |line: &str| numbers(line).into_iter().filter(|&number| number != 0).map(literal).collect();
    text.lines().filter(|line| !line.starts_with('p')).map(|line| (line.starts_with('d'), clause(line))).collect()
}

fn is_refutation(cnf: &str, steps: &[(bool, Vec<Lit>)]) -> bool {
    let clauses: Vec<Vec<Lit>> = lines(cnf).into_iter().map(|(_, clause)| clause).collect();
    Checker::new(cnf.split(' ').nth(2).unwrap().parse().unwrap(), &clauses, true, true).check(steps).ok
}

#[test]
fn an_independent_checker_accepts_the_exported_refutations_and_rejects_a_damaged_one() {
    let package = Package::new("exported", LIBRARY, "");
    let with_proofs = is_installed("cadical");
    package.tool(if with_proofs { "export bundle find" } else { "export bundle find --no-drat" }).expect(0, "wrote");
    let manifest: serde_json::Value = serde_json::from_str(&package.read("bundle/manifest.json")).unwrap();
    let file = |name: &serde_json::Value| package.read(&format!("bundle/{}", name.as_str().unwrap()));
    let mut proofs = Vec::new();
    for query in manifest["functions"][0]["queries"].as_array().unwrap() {
        assert!(file(&query["smt2"]).contains(&format!(":status {}", query["status"].as_str().unwrap())));
        assert_eq!(query["cnf"].is_string(), query["purpose"] == "bounded");
        if with_proofs && query["purpose"] == "bounded" {
            proofs.push((file(&query["cnf"]), lines(&file(&query["drat"]))));
        }
    }
    if with_proofs {
        assert!(proofs.iter().all(|(cnf, steps)| is_refutation(cnf, steps)));
        let (cnf, steps) = proofs.iter().max_by_key(|(_, steps)| steps.len()).unwrap();
        let damaged: Vec<_> = steps.iter().filter(|(_, clause)| clause.is_empty()).cloned().collect();
        assert!(!is_refutation(cnf, &damaged));
    }
}

#[test]
fn doctor_names_the_solver_or_says_how_to_get_one() {
    let doctor = |line: &str| run(Command::new(TOOL).args(line.split(' ')));
    doctor("doctor").expect(0, "solver:  Z3 ");
    doctor("doctor --solver /no/such/solver").expect(1, "pip install z3-solver");
    #[cfg(unix)]
    doctor("doctor --solver true").expect(1, "stopped");
}

#[test]
fn a_function_that_is_not_verified_is_looked_up_in_the_sources() {
    let package = Package::new("looked-up", "mod inner;", "");
    package.write("src/inner.rs", "// fn lost_comment() {}\npub fn lost_plain() {}");
    std::fs::create_dir(package.folder.join("examples")).unwrap();
    package.write("examples/demo.rs", "#[tarski::verified] fn lost_example() {} fn main() {}");
    let ran = package.tool("check lost").expect(1, "`lost_plain` at src/inner.rs:2 has no `#[verified]`");
    assert!(!ran.expect(1, "`lost_example` at examples/demo.rs:1 needs `--example demo`").err.contains("lost_comment"));
}
