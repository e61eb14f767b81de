//! The generated tests of the crates under `trials/`, which run the compiled functions.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use crate::{rustc, scratch};

/// What each generated test of a crate has printed, and whether it has passed.
struct Outcomes(BTreeMap<String, (bool, String)>);

fn compile(name: &str, arguments: &[&str], output: &Path) {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/verdicts/trials/{name}.rs"));
    let mut rustc = rustc::rustc();
    rustc.arg(source).args(arguments).arg("-L").arg(scratch()).arg("-o").arg(output).env("CARGO_CRATE_NAME", name);
    let built = rustc.output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
}

impl Outcomes {
    fn of(name: &str, arguments: &[&str]) -> Self {
        let program = scratch().join(format!("trials_{name}"));
        compile(name, &[&["--test"], arguments].concat(), &program);
        let run = Command::new(program).arg("--show-output").env("TARSKI_TEST_BUDGET", "0").output().unwrap();
        let text = String::from_utf8(run.stdout).unwrap();
        let outcome = |section: &str| {
            let (test, output) = section.split_once(" stdout ----\n").unwrap();
            let output = output.split("\nsuccesses:").next().unwrap().split("\nfailures:").next().unwrap();
            (test.to_owned(), (text.contains(&format!("test {test} ... ok")), output.to_owned()))
        };
        Self(text.split("\n---- ").skip(1).map(outcome).collect())
    }

    /// Of a function at the root of the crate, or of `Type::method`.
    fn find(&self, function: &str) -> Option<&(bool, String)> {
        self.0.get(&format!("__tarski_{function}{}", if function.contains("::") { "" } else { "::verified" }))
    }

    #[track_caller]
    fn expect(&self, function: &str, passes: bool, parts: &[&str]) {
        let (passed, output) = self.find(function).unwrap_or_else(|| panic!("no test among {:?}", self.0.keys()));
        assert!(*passed == passes && parts.iter().all(|part| output.contains(part)), "{output}");
    }

    /// There are so many tests, and each has matched its function with the model on all inputs.
    #[track_caller]
    fn expect_all_matched(&self, count: usize) {
        assert_eq!(self.0.len(), count);
        for (test, (passed, output)) in &self.0 {
            let numbers: Vec<&str> = output.split_whitespace().filter(|word| word.parse::<u32>().is_ok()).collect();
            assert!(*passed && numbers.len() == 2 && numbers[0] == numbers[1], "{test}: {output}");
        }
    }
}

static TRUSTED: LazyLock<Outcomes> = LazyLock::new(|| Outcomes::of("trusted", &[]));
static AWKWARD: LazyLock<Outcomes> = LazyLock::new(|| Outcomes::of("awkward", &[]));

#[test]
fn a_right_trusted_contract_passes() {
    TRUSTED.expect("sort", true, &["`sort` was run on 64 inputs"]);
    TRUSTED.expect("least", true, &["`least` was run on", "matched with its model"]);
    TRUSTED.expect("Counter::bump", true, &["was run on"]);
}

#[test]
fn a_wrong_trusted_contract_fails_with_its_input() {
    TRUSTED.expect("next", false, &["breaks its postcondition", "input: x = 255", "compiled: result = 0"]);
    TRUSTED.expect("special", false, &["input: x = 7777", "compiled: result = false"]);
    TRUSTED.expect("dedup", false, &["input: a = vec![", "false: a.len() == old(a).len()"]);
}

#[test]
fn a_panic_under_the_precondition_fails() {
    TRUSTED.expect("head", false, &["panics", "input: a = vec![]", "index out of bounds", "trusted.rs:"]);
}

#[test]
fn a_trusted_method_must_keep_the_invariant_of_its_type() {
    TRUSTED.expect("Counter::overrun", false, &["input: self = Counter { count: ", "false: self.count <= self.limit"]);
}

#[test]
fn a_trusted_result_must_live_on_the_universe_of_the_arguments() {
    TRUSTED.expect("grown", false, &["a value of 2 nodes in a universe of 1", "s = Set::"]);
}

#[test]
fn a_plain_trusted_body_is_never_run() {
    assert!(TRUSTED.find("launch").is_none());
    for caller in ["launches", "launches_indirectly"] {
        TRUSTED.expect(caller, true, &["was not run", "`#[trusted]` body"]);
    }
}

#[test]
fn a_gap_between_model_and_machine_shows_even_where_the_contract_holds() {
    let parts = ["differs from its model", "x = 0", "compiled: result = 1", "model: result = 0", "contract of `same`"];
    TRUSTED.expect("uses_same", false, &parts);
}

#[test]
fn parameters_and_results_of_every_shape_are_compared() {
    Outcomes::of("shapes", &[]).expect_all_matched(26);
}

#[test]
fn collections_enums_and_texts_are_made_and_compared() {
    let mut outcomes = Outcomes::of("collections", &[]);
    outcomes.expect("shared", true, &["was not run", "cannot make `counted`"]);
    outcomes.0.remove("__tarski_shared::verified");
    outcomes.expect_all_matched(11);
}

#[test]
fn a_struct_of_another_crate_can_be_returned_but_not_made() {
    compile("tokens", &["--crate-type=lib"], &scratch().join("libtokens.rlib"));
    let outcomes = Outcomes::of("purses", &["--extern", "tokens"]);
    outcomes.expect("spend", true, &["was not run", "cannot make `token`"]);
    outcomes.expect("Purse::count", true, &["was not run", "cannot make a value of a struct"]);
    outcomes.expect("Purse::new", true, &["was run on"]);
}

#[test]
fn a_right_function_passes_however_costly_it_is() {
    for function in ["count", "counts_far", "zeros", "reserve", "reserves_too_much", "depth", "dives", "fills_memory"] {
        AWKWARD.expect(function, true, &[]);
    }
    AWKWARD.expect("count", true, &["matched with its model"]);
    assert!(!AWKWARD.find("depth").unwrap().1.contains("lack of stack"));
    AWKWARD.expect("forever", true, &["was not run", "model takes too long"]);
}

#[test]
fn a_function_that_cannot_be_called_says_so() {
    AWKWARD.expect("keeps", true, &["was not run", "lifetimes"]);
    AWKWARD.expect("keeps_by_alias", true, &["was not run", "lifetimes"]);
    AWKWARD.expect("rare", true, &["was not run", "no small input"]);
}

#[test]
fn a_function_that_is_expected_to_be_unused_is_run_all_the_same() {
    AWKWARD.expect("unused", true, &["was run on 1 input"]);
}

#[test]
fn a_failure_beyond_the_bound_is_only_a_warning() {
    AWKWARD.expect("short", true, &["warning: ", "bounded verdict"]);
    AWKWARD.expect("calls_short", true, &["warning: the compiled function panics"]);
}

#[test]
fn relations_in_collections_match_their_model() {
    Outcomes::of("stored", &[]).expect_all_matched(5);
}

#[test]
fn a_contract_may_count_steps() {
    let timed = Outcomes::of("timed", &[]);
    for function in ["evens", "searched", "twice"] {
        timed.expect(function, true, &["matched with its model"]);
    }
    timed.expect("length", true, &["was run on 64 inputs"]);
}
