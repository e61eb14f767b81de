use crate::package::{LIBRARY, NO_SOLVER, Package, TOOL, WRONG};

#[test]
fn the_tool_solves_by_itself_and_for_a_build() {
    let solver = [("TARSKI_Z3", TOOL)];
    let package = Package::new("served", LIBRARY, "");
    package.tool("doctor").expect(0, "in this program");
    package.tool("check").expect(0, "2 proved, 1 trusted, 1 bounded");
    package.cargo("check", &solver).expect(0, "");
    package.write("src/lib.rs", WRONG);
    package.cargo("check", &solver).expect(101, "a failing run with 2 nodes");
}

#[test]
fn generated_tests_solve_in_process_and_the_macro_does_not() {
    let package = Package::new("linked", LIBRARY, "");
    let test = || package.cargo("test --lib --features tarski/z3", &[NO_SOLVER, ("TARSKI_VERIFY", "off")]);
    test().expect(101, "2 passed; 1 failed").expect(101, "a failing run with 6 nodes");
    package.write("src/lib.rs", WRONG);
    test().expect(101, "0 passed; 3 failed").expect(101, "a failing run with 2 nodes");
    let tree = package.cargo("tree --features tarski/z3 --invert z3-sys", &[]).expect(0, "tarski-z3");
    assert!(!tree.out.contains("tarski-macros") && !tree.out.contains("tarski-runner"), "{}", tree.out);
}
