//! A certified library that depends on `tarski-runtime`, as its author and its users meet it.

use std::fs;

use crate::package::{NO_SOLVER, Package, as_on_windows, run, workspace};

const PUBLISHED: &str = include_str!("sources/published.rs");
const SMALL: &str = "use tarski::prelude::*;
const LIMIT: u8 = 9;
#[verified(all_sizes)]
#[ensures(result < 10)]
pub fn digit() -> u8 { LIMIT }
";

fn without_verifier(name: &str, source: &str, dependencies: &str) -> Package {
    let package = Package::new(name, source, dependencies);
    let [full, light] = [format!("{:?}", workspace()), format!("{:?}", workspace().join("runtime"))];
    let manifest = package.read("Cargo.toml").replace(&full, &format!("{light}, package = \"tarski-runtime\""));
    package.write("Cargo.toml", &manifest);
    package
}

fn certified(name: &str, source: &str) -> Package {
    let package = without_verifier(name, source, "");
    package.tool("certify").expect(0, "wrote");
    package
}

fn on(name: &str) -> String {
    format!("{name} = {{ path = \"../{name}\" }}\n")
}

#[test]
fn a_user_compiles_no_verifier_and_gets_the_code_that_was_verified() {
    let library = certified("published", PUBLISHED);
    let user = without_verifier("user_of_published", "", &on("published"));
    user.write(
        "src/main.rs",
        "use published::*;
        use tarski::{Point, Set};
        fn main() {
            let set = |n| { let mut set = Set::empty(n); set.insert(Point::ZERO); set };
            println!(\"{:?}\", (repeat(3, 4, 5), zeros(2), double(7), billions(), Feather.barbs(), Feather.size()));
            let calls: [fn(fn(usize) -> Set); 3] = [
                |set| drop(join(&set(2), &set(3))),
                |set| drop(emptied(&set(4))),
                |set| Marks::new(set(5)).add(&set(6)),
            ];
            assert!(calls.into_iter().all(|call| std::panic::catch_unwind(|| call(set)).is_err()));
        }",
    );
    user.cargo("run", &[NO_SOLVER])
        .expect(0, "(12, [0, 0], 14, 5000000000, 1048576, 0)")
        .expect(0, "`join` was given values of 2 and of 3 nodes")
        .expect(0, "trusted `emptied` has yielded a value of 1 nodes in a universe of 4")
        .expect(0, "`Marks::add` was given values of 5 and of 6 nodes");
    let tree = user.cargo("tree --prefix none", &[]).expect(0, "tarski-tokens").out;
    assert!(["tarski-vcgen", "tarski-front", "syn", "serde"].iter().all(|name| !tree.contains(name)), "{tree}");
    user.tool("recheck -p published").expect(0, "is confirmed");

    // The lints that it forbids stay silent, with the verifier and without.
    library.cargo("clippy", &[NO_SOLVER]).expect(0, "");
    library.cargo("clippy --all-targets --features tarski/verify", &[]).expect(0, "");
}

#[test]
fn an_author_whose_source_has_changed_gets_an_error_or_a_fresh_verdict() {
    let library = without_verifier("edited", SMALL, "");
    library.cargo("check", &[]).expect(101, "the package has no Tarski.lock");
    library.cargo("check", &[("TARSKI_VERIFY", "off")]).expect(0, "nothing in this crate is verified");
    library.write("src/lib.rs", &format!("#[tarski::verified] #[test] fn first() {{}} {SMALL}"));
    library.cargo("check", &[]).expect(101, "the package has no Tarski.lock");
    library.write("src/lib.rs", SMALL);
    library.tool("certify").expect(0, "");
    let lock = library.read("Tarski.lock");
    library.write("src/lib.rs", &as_on_windows(&SMALL.replace("#[verified", "\n/// More.\n  /* words */ #[verified")));
    library.write("Tarski.lock", &as_on_windows(&lock));
    library.cargo("check", &[NO_SOLVER]).expect(0, "");

    library.write("src/lib.rs", &SMALL.replace("= 9", "= 10"));
    library.cargo("check", &[]).expect(101, "src/lib.rs has changed since Tarski.lock was made");
    library.cargo("check --features tarski/verify", &[]).expect(101, "postcondition");
    library.tool("check --tests").expect(1, "refuted");
    library.write("src/lib.rs", &SMALL.replace("const LIMIT", "pub fn other() {} const LIMIT"));
    library.tool("recheck").expect(1, "the source has changed");

    library.write("src/lib.rs", SMALL);
    library.write("Tarski.lock", &lock.replace("\"replace\": {}", "\"replace\": {\"0\": \"x\"}"));
    library.tool("recheck").expect(1, "it adds other code than the verifier does");
    library.write("Tarski.lock", &lock[..lock.len() / 2]);
    library.cargo("check", &[]).expect(101, "Tarski.lock cannot be read");
}

#[test]
fn the_seal_of_a_library_does_not_vouch_for_the_program_of_its_name() {
    let package = without_verifier("namesakes", SMALL, "");
    let program = format!("{SMALL} fn main() {{ digit(); }}");
    package.write("src/main.rs", &program);
    package.tool("certify").expect(0, "wrote 2 functions");
    package.write("src/main.rs", &program.replace("= 9", "= 10"));
    package.cargo("check", &[]).expect(101, "src/main.rs has changed since Tarski.lock was made");
}

#[test]
fn a_feature_that_was_not_certified_is_never_passed_over() {
    let source = format!(
        "{SMALL} #[cfg(feature = \"more\")] #[verified] #[ensures(false)] pub fn more() {{}}
        #[cfg(feature = \"plain\")] pub fn plain() {{}}
        pub struct Digit(u8);
        #[verified] #[invariant(self.0 < 10)] impl Digit {{
            pub fn get(&self) -> u8 {{ self.0 }}
            #[cfg(feature = \"method\")] pub fn set(&mut self, to: u8) {{ self.0 = to }}
            #[cfg(feature = \"constant\")] pub const LARGE: Self = Self(99);
        }}"
    );
    let library =
        without_verifier("featured", &source, "[features]\nmore = []\nplain = []\nmethod = []\nconstant = []");
    library.tool("certify").expect(0, "");
    library.cargo("check --features more", &[]).expect(101, "this item is not certified");
    library.cargo("check --features method", &[]).expect(101, "`cfg` left it out");
    library.cargo("check --features constant", &[]).expect(101, "`cfg` left it out");
    library.cargo("check --features plain", &[]).expect(0, "was made under another `cfg`");
    assert!(!library.cargo("check", &[]).expect(0, "").err.contains("warning"));
}

/// Another release derives other obligations, so its fingerprints are others.
fn as_by_another_release(lock: &str) -> String {
    lock.replace("\"fingerprint\": \"", "\"fingerprint\": \"0").replace("\"tarski\": \"", "\"tarski\": \"0.")
}

#[test]
fn a_verified_caller_gets_the_contracts_from_the_lock_of_any_release() {
    let base = certified("base", SMALL);
    let source = "#[tarski::verified(all_sizes)] #[tarski::ensures(result < 20)]
        pub fn twice() -> u8 { base::digit() * 2 }";
    let middle = without_verifier("middle", source, &on("base"));
    middle.tool("certify").expect(0, "");
    for library in [&base, &middle] {
        library.write("Tarski.lock", &as_by_another_release(&library.read("Tarski.lock")));
    }
    let user = Package::new("user_of_middle", "pub use middle::twice;", &on("middle"));
    user.cargo("check", &[NO_SOLVER]).expect(0, "");
    user.tool("recheck -p middle").expect(0, "is confirmed");

    let caller = |limit: u8| {
        format!(
            "#[tarski::verified(all_sizes)] #[tarski::ensures(result < {limit})] pub fn f() -> u8 {{ middle::twice() }}"
        )
    };
    user.write("src/lib.rs", &caller(20));
    user.cargo("check", &[]).expect(0, "");
    user.tool("check").expect(0, "1 proved");
    user.write("src/lib.rs", &caller(19));
    user.cargo("check", &[]).expect(101, "counterexample");

    // Its own source is the same, but what it rests on is not.
    user.write("src/lib.rs", "");
    base.write("src/lib.rs", &SMALL.replace("< 10", "< 100"));
    base.tool("certify").expect(0, "");
    user.cargo("check", &[]).expect(101, "could not compile `middle`");
}

#[test]
fn the_other_width_is_certified_only_if_it_passes() {
    let widths = |package: &Package| {
        serde_json::from_str::<serde_json::Value>(&package.read("Tarski.lock")).unwrap()["seals"][0]["widths"].clone()
    };
    let source = "#[tarski::verified(all_sizes)] pub fn sum(a: u32, b: u32) -> usize { a as usize + b as usize }";
    let narrow = without_verifier("widths", source, "");
    narrow.tool("certify").expect(0, "serves only this target's width").expect(0, "`sum` is refuted");
    assert_eq!(widths(&narrow), serde_json::json!([64]));
    narrow.write("Tarski.lock", &narrow.read("Tarski.lock").replace(" 64\n", " 32, 64\n"));
    narrow.tool("recheck").expect(1, "it names a width at which a function fails");
    narrow.write("Tarski.lock", &narrow.read("Tarski.lock").replace(" 32, 64\n", " 32\n"));
    narrow.cargo("check", &[]).expect(0, "has no verdicts for this width");

    narrow.write("src/lib.rs", &source.replace("u32", "u16"));
    narrow.tool("certify").expect(0, "");
    assert_eq!(widths(&narrow), serde_json::json!([32, 64]));
}

#[test]
fn source_that_asks_for_the_width_is_certified_for_this_one_alone() {
    let source = SMALL.replace("const LIMIT: u8 = 9;", "#[cfg(target_pointer_width = \"64\")] const LIMIT: u8 = 9;");
    let library = without_verifier(
        "asks_width",
        &format!("{source} #[cfg(target_pointer_width = \"32\")] const LIMIT: u8 = 99;"),
        "",
    );
    library.tool("certify").expect(0, "only a `--target` can certify another width");
    assert!(library.read("Tarski.lock").contains("\"widths\": [\n        64\n"));
}

#[test]
fn a_callee_that_a_macro_chooses_is_part_of_the_seal() {
    let source = "use tarski::prelude::*;
        pub mod slow { #[tarski::verified] #[tarski::ensures(result == 1)] pub fn get() -> u8 { 1 } }
        pub mod fast { #[tarski::verified] #[tarski::ensures(result == 200)] pub fn get() -> u8 { 200 } }
        macro_rules! choose { ($when:meta, $from:ident) => { #[cfg($when)] use $from::get; } }
        choose!(feature = \"fast\", fast);
        choose!(not(feature = \"fast\"), slow);
        #[verified(all_sizes)] #[ensures(result < 10)] pub fn digit() -> u8 { get() }";
    without_verifier("chooser", source, "[features]\nfast = []").tool("certify").expect(0, "");
    let user = Package::new("user_of_chooser", "", &on("chooser"));
    user.cargo("check", &[NO_SOLVER]).expect(0, "");
    user.cargo("check --features chooser/fast", &[]).expect(101, "postcondition");
}

#[test]
fn recheck_sees_through_a_second_seal_and_through_namesakes() {
    let short = "pub mod b { use tarski::prelude::*; #[verified] #[ensures(card(s) < 60)] pub fn digit(s: &Set) {} }";
    let library = certified("audited", &format!("{} {short}", SMALL.replace("{ LIMIT }", "{ LIMIT - 1 }")));
    let lock = library.read("Tarski.lock");
    library.write("Tarski.lock", &as_by_another_release(&lock).replace("bounded(4)", "proved"));
    library.tool("recheck").expect(1, "it says proved, but the verdict is bounded(4)");

    // Each verdict is still that of one namesake, but a build finds the stronger under the fingerprint of the other.
    let mut swapped: serde_json::Value = serde_json::from_str(&lock).unwrap();
    swapped["tarski"] = "0.0.1".into();
    for entry in swapped["functions"].as_array_mut().unwrap() {
        if entry["verdict"] == "proved" {
            (entry["verdict"], entry["fingerprint"]) = ("bounded(4)".into(), "0".repeat(64).into());
        } else {
            entry["verdict"] = "proved".into();
        }
    }
    library.write("Tarski.lock", &swapped.to_string());
    library.tool("recheck").expect(1, "it says proved, but the verdict is bounded(4)");

    let mut forged: serde_json::Value = serde_json::from_str(&lock).unwrap();
    let copy = forged["seals"][0].to_string().replace("1u8", "2u8").replace("\"imports\":[]", "\"imports\":[\"x\"]");
    forged["seals"].as_array_mut().unwrap().insert(0, serde_json::from_str(&copy).unwrap());
    library.write("Tarski.lock", &forged.to_string());
    library.tool("recheck --features tarski/verify").expect(1, "it adds other code than the verifier does");
}

#[test]
fn certify_tells_if_the_seal_will_not_serve() {
    let source = "use tarski::ensures as gives; #[tarski::verified] #[gives(true)] pub fn f() {}";
    without_verifier("renamed", source, "").tool("certify").expect(1, "does not serve a build without the verifier");
}

#[cfg(target_os = "linux")]
#[test]
fn installing_needs_no_solver() {
    let program = Package::new("installed", "", "");
    program.write("src/main.rs", &format!("{SMALL} fn main() {{ println!(\"digit {{}}\", digit()); }}"));
    program.tool("certify").expect(0, "");
    program.cargo("install --debug --force --path . --root root", &[NO_SOLVER]).expect(0, "");
    run(&mut program.command("root/bin/installed", "-")).expect(0, "digit 9");
}

#[test]
fn nothing_links_std() {
    let source = "#![no_std]
        pub use sets::UnionFind;
        #[tarski::verified] pub fn size(r: &tarski::Rel) -> usize { r.size() }
        #[panic_handler] fn stop(_: &core::panic::PanicInfo) -> ! { loop {} }";
    let dependency =
        format!("sets = {{ package = \"tarski-union-find\", path = {:?} }}", workspace().join("union-find"));
    let package = Package::new("bare_metal", source, &dependency);
    package.cargo("check", &[]).expect(0, "");
    package.write("src/lib.rs", &format!("{source} extern crate std;"));
    package.cargo("check", &[]).expect(101, "duplicate lang item");
}

#[test]
fn the_documentation_shows_contracts_and_nothing_generated() {
    certified("documented", PUBLISHED);
    let pages = |user: &Package, name: &str| {
        user.cargo(&format!("doc --no-deps -p {name}"), &[]).expect(0, "");
        let folder = Package::target().join("doc").join(name);
        let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
        String::from_iter(files.filter_map(|file| fs::read_to_string(file).ok()))
    };
    let light = without_verifier("light_facade", "pub use documented::*;", &on("documented"));
    // No path to a function that a macro writes is known, so it keeps its marks.
    let full = Package::new("full_facade", "pub use documented::*; pub fn billions() {}", &on("documented"));
    for (text, is_own) in
        [(pages(&light, "documented"), true), (pages(&full, "documented"), true), (pages(&full, "full_facade"), false)]
    {
        for wanted in [
            "requires is_digit(n) &amp;&amp; times &lt;= most",
            "ensures result == n * times",
            "it must be proved for all sizes",
            "no counterexample up to size 3, which is no proof",
            "invariant self.marked != bot()",
            "n &lt; 10",
            "<strong>Trusted</strong>",
            "ensures result == self.weight()",
        ] {
            assert!(text.contains(wanted), "the pages lack {wanted}");
        }
        for unwanted in ["'has", "&#39;has", "__tarski", "__private", "HasKey", "Measured"] {
            assert!(!text.contains(unwanted), "the pages show {unwanted}");
        }
        assert!(!is_own || !text.contains("OnlyInFormulas") && text.contains("ensures result == 5_000_000_000"));
    }
}

#[test]
fn no_lint_level_hides_a_bounded_verdict() {
    let source = "use tarski::prelude::*; #[verified] #[ensures(card(s) < 60)] pub fn short(s: &Set) {}";
    let package = Package::new("hushed", &format!("#![allow(warnings, deprecated)]\n{source}"), "");
    let ran = package.cargo("check", &[]).expect(0, "generated 1 warning").expect(0, "--> src/lib.rs:2:");
    assert!(ran.err.contains("bounded(4)") && !ran.err.contains("deprecated constant"), "{}", ran.err);
    package.cargo("check", &[]).expect(0, "generated 1 warning");
    package.write("src/lib.rs", &format!("#![deny(warnings)]\n{source}"));
    package.cargo("check", &[]).expect(101, "warnings are denied here");
}
