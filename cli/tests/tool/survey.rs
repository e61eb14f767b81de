//! The survey of a package that has never heard of Tarski.

use std::fs;

use serde_json::Value;

use crate::package::Package;

const SOURCE: &str = include_str!("sources/unannotated.rs");

fn named<'v>(functions: &'v [Value], name: &str) -> &'v Value {
    functions.iter().find(|it| it["name"] == name).unwrap_or_else(|| panic!("`{name}` is not listed"))
}

#[test]
fn a_survey_says_what_fits_and_what_can_fail_and_changes_no_file() {
    let package = Package::new("surveyed", SOURCE, "");
    package.write("Cargo.toml", "[package]\nname = \"surveyed\"\nedition = \"2024\"\n[workspace]\n");
    fs::remove_file(package.folder.join("Cargo.lock")).unwrap();
    let document = package.tool("survey --json").expect(0, "").json();
    let functions = document["functions"].as_array().unwrap();
    assert_eq!(fs::read_dir(&package.folder).unwrap().count(), 2);

    let outcome = |name: &str| {
        let function = named(functions, name);
        (function["fits"] == true, function["verdict"].as_str(), function["loops"].as_u64())
    };
    assert_eq!(outcome("half"), (true, Some("proved"), Some(0)));
    assert_eq!(outcome("Stack::holds"), (true, Some("proved"), Some(1)));
    assert_eq!(outcome("first"), (true, Some("refuted"), Some(0)));
    assert_eq!(outcome("first_of_two"), (true, Some("proved"), Some(0)));
    assert_eq!(outcome("mean"), (false, None, Some(0)));
    assert_eq!(named(functions, "first")["counterexample"]["inputs"][0]["value"], "[]");
    assert_eq!(named(functions, "risky")["blockers"].as_array().unwrap().len(), 3);
    assert_eq!(named(functions, "spread")["blockers"][0]["message"], "it calls `mean`, which does not fit");
    assert!(functions.iter().all(|it| it["name"] != "only_in_tests"));

    package.tool("survey --no-proofs").expect(0, "    1  `unsafe` is not supported in verified code\n");
    package.tool("survey Stack --no-proofs").expect(0, "2 of 2 functions fit, and 1 of the 1 with loops\n");
    package.tool("survey -p missing").expect(2, "there is no package `missing`");
}

#[test]
fn a_function_fits_exactly_if_the_macro_takes_it() {
    let package = Package::new("surveyed_and_built", SOURCE, "");
    let document = package.tool("survey --json --no-proofs").expect(0, "").json();
    let functions = document["functions"].as_array().unwrap();
    let annotated = |is_wanted: &dyn Fn(&Value) -> bool| {
        let has_it = |line: usize| functions.iter().any(|it| it["place"]["line"] == line && is_wanted(it));
        let mark = |(text, line)| format!("{}{text}\n", if has_it(line) { "#[tarski::verified] " } else { "" });
        package.write("src/lib.rs", &String::from_iter(SOURCE.lines().zip(1..).map(mark)));
        package.cargo("check", &[("TARSKI_VERIFY", "off")])
    };
    annotated(&|it| it["fits"] == true).expect(0, "");
    let refused = annotated(&|_| true).expect(101, "");
    let blockers = functions.iter().flat_map(|it| it["blockers"].as_array().unwrap());
    for message in blockers.filter_map(|it| it["message"].as_str()).filter(|it| !it.starts_with("it calls")) {
        assert!(refused.err.contains(message), "the macro does not say: {message}");
    }
}

/// A search that forgot what it had found would try each order of these imports.
#[test]
fn imports_that_lead_to_one_another_are_each_resolved_once() {
    let each = |line: &dyn Fn(usize) -> String| String::from_iter((0..40).map(line));
    let chain = each(&|at| format!("mod link{at} {{ pub use crate::link{}::Written; }}\n", at + 1));
    let kinds = each(&|at| format!("pub enum Kind{at} {{ Case{at} }}\n"));
    let globs = each(&|at| format!("use Kind{at}::*;\n"));
    let source = format!(
        "macro_rules! write {{ ($name:ident) => {{ pub struct $name; }}; }}\n{chain}mod link40 {{ write!(Written); }}\n\
         mod kinds {{ {kinds} }}\n{globs}use kinds::*;\n\
         pub fn far(it: link0::Written) -> link0::Written {{ it }}\n\
         pub fn tangled() -> bool {{ matches!(Case39, Case39) }}\n"
    );
    let document = Package::new("tangled", &source, "").tool("survey --json --no-proofs").expect(0, "").json();
    assert!(
        ["far", "tangled"].iter().all(|name| named(document["functions"].as_array().unwrap(), name)["fits"] == true)
    );
}
