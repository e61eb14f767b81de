use crate::package::{LIBRARY, NO_SOLVER, Package, as_on_windows, is_installed};

const CALLER: &str = "use tarski::prelude::*;
#[verified(all_sizes)]
#[ensures(result < 20)]
pub fn relay() -> u8 { certified::two_digits() }
";

#[test]
fn a_dependency_needs_no_solver_while_its_lock_matches() {
    let library = Package::new("certified", LIBRARY, "");
    let user = Package::new("user", "pub use certified::find;", "certified = { path = \"../certified\" }");
    user.cargo("check", &[NO_SOLVER]).expect(101, "pip install z3-solver");
    library.tool("certify").expect(0, "wrote 4 functions");
    let lock = library.read("Tarski.lock");
    user.cargo("check", &[NO_SOLVER]).expect(0, "");
    library.cargo("check", &[NO_SOLVER]).expect(101, "cannot find the solver");
    library.cargo("doc --no-deps", &[NO_SOLVER, ("DOCS_RS", "1")]).expect(0, "");
    user.tool("recheck -p certified").expect(0, "is confirmed by Z3");

    library.write("src/lib.rs", &as_on_windows(&format!("// moved\n{}", LIBRARY.replace("    ", "\t/* here */ "))));
    library.write("Tarski.lock", &as_on_windows(&lock));
    user.cargo("check", &[NO_SOLVER]).expect(0, "");

    library.write("Tarski.lock", &lock.replace("\"format\": 1", "\"format\": 2"));
    user.cargo("check", &[NO_SOLVER]).expect(101, "has format 2");
    library.tool("certify").expect(2, "has format 2");

    library.write("Tarski.lock", &lock);
    library.write("src/lib.rs", &LIBRARY.replace("result < 10", "result < 11"));
    user.cargo("check", &[NO_SOLVER]).expect(101, "cannot verify `two_digits`");
    library.tool("certify").expect(1, "left as it is");
    assert_eq!(library.read("Tarski.lock"), lock);

    library.write("src/lib.rs", LIBRARY);
    user.write("src/lib.rs", CALLER);
    let report = user.tool("check --json").expect(0, "").json();
    assert!(report["functions"][0]["verdict"] == "proved" && report["functions"][0]["trusts"][0] == "digit");
}

#[test]
fn recheck_fails_on_a_missing_stale_or_forged_entry() {
    let package = Package::new("rechecked", LIBRARY, "");
    package.tool("recheck").expect(1, "Tarski.lock is missing");
    package.tool("certify").expect(0, "");
    let lock = package.read("Tarski.lock");
    package.tool("recheck").expect(0, "is confirmed");
    if is_installed("cvc5") {
        package.tool("recheck --solver cvc5").expect(0, "is confirmed by cvc5");
    }
    for (genuine, forged, complaint) in [
        ("bounded(3)", "proved", "it says proved, but the verdict is bounded(3)"),
        ("[\"digit\"]", "[]", "but the function trusts"),
        ("\"steps\": {}", "\"steps\": {\"9\": \"0\"}", "its steps are not those of a proof"),
        ("\"find\"", "\"lost\"", "an entry for `find` as it is now is missing"),
        ("]\n}", "", "is damaged"),
    ] {
        assert!(lock.contains(genuine));
        package.write("Tarski.lock", &lock.replace(genuine, forged));
        package.tool("recheck").expect(1, complaint);
    }
    package.tool("certify").expect(0, "");
    assert_eq!(package.read("Tarski.lock"), lock);
    package.write("src/lib.rs", &LIBRARY.replace("result < 20", "result < 21"));
    package.tool("recheck").expect(1, "the entry of `two_digits` is stale");
}
