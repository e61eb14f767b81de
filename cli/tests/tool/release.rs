//! What users have written and stored with the first release. The files under `release/` are its own.

use std::fs;

use crate::package::{NO_SOLVER, Package, workspace};

fn released(folder: &str, name: &str) -> Package {
    let package = Package::new(name, "", "");
    for entry in fs::read_dir(workspace().join("cli/tests/tool/release").join(folder)).unwrap() {
        let (path, file) = entry.map(|entry| (entry.path(), entry.file_name().into_string().unwrap())).unwrap();
        let place = if file.ends_with(".rs") { format!("src/{file}") } else { file };
        package.write(&place, &fs::read_to_string(path).unwrap());
    }
    package
}

#[test]
fn the_released_library_builds_with_no_solver() {
    released("union-find", "released-union-find");
    let dependency = "sets = { package = \"released-union-find\", path = \"../released-union-find\" }";
    Package::new("user-of-union-find", "pub use sets::UnionFind;", dependency)
        .cargo("check", &[NO_SOLVER])
        .expect(0, "");
}

#[test]
fn the_released_lock_serves_for_each_method_that_it_knew() {
    released("methods", "methods");
    Package::new("user-of-methods", "pub use methods::*;", "methods = { path = \"../methods\" }")
        .cargo("check", &[NO_SOLVER])
        .expect(0, "");
}

#[test]
fn released_programs_verify_and_their_lock_serves() {
    let library = released("programs", "programs");
    let user = Package::new("user-of-programs", "pub use programs::*;", "programs = { path = \"../programs\" }");
    user.cargo("check", &[NO_SOLVER]).expect(0, "");
    user.tool("recheck -p programs").expect(0, "is confirmed");
    library.tool("check").expect(0, "unverified Interval::default");

    // A caller gets the contracts, and nothing more.
    let caller = |claim: &str| {
        format!(
            "#[tarski::verified] #[tarski::ensures({claim})] pub fn f(n: usize) -> bool {{ \
             programs::corrected::small_set(n).is_some() }}"
        )
    };
    user.write("src/lib.rs", &caller("result == (0 < n && n <= 1000)"));
    user.cargo("check", &[]).expect(0, "");
    user.write("src/lib.rs", &caller("result"));
    user.cargo("check", &[]).expect(101, "counterexample");
}

#[test]
fn a_new_lock_is_never_read_by_the_first_meaning() {
    let source = "pub struct Digit { d: u8 }
        #[tarski::verified] #[tarski::invariant(self.d < 10)]
        impl Digit { pub fn tenfold(&self) -> u8 { self.d * 10 } /* more */ }";
    let library = Package::new("recertified", source, "");
    library.tool("certify").expect(0, "");
    library.write("src/lib.rs", &source.replace("/* more */", "pub const LARGE: Self = Self { d: 99 };"));
    let user =
        Package::new("user-of-recertified", "pub use recertified::*;", "recertified = { path = \"../recertified\" }");
    user.cargo("check", &[]).expect(101, "type invariant does not hold");
}
