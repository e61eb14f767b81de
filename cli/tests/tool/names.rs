//! Names across the files of a package, and across crates.

use std::fs;

use crate::package::Package;

fn write(package: &Package, files: &[(&str, &str)]) {
    for (file, text) in files {
        fs::create_dir_all(package.folder.join(file).parent().unwrap()).unwrap();
        package.write(file, text);
    }
}

#[test]
fn modules_are_found_in_the_files_that_rustc_reads() {
    let root = |sum: u8| {
        format!(
            "\u{feff}\r\nmod target; mod outer; #[path = \"other/file.rs\"] mod moved; include!(\"spliced.rs\");
             #[cfg_attr(feature = \"wide\", path = \"wide.rs\")] mod width;
             #[tarski::verified(all_sizes)] #[tarski::ensures(result == {sum})]
             pub fn sum() -> u8 {{ target::N + outer::inline::deep::N + moved::beside::N + SPLICED + width::N }}"
        )
    };
    let package = Package::new("modules", &root(31), "[features]\nwide = []");
    write(
        &package,
        &[
            ("src/target/mod.rs", "pub const N: u8 = 1;"),
            ("src/outer.rs", "pub mod inline { pub mod deep; }"),
            ("src/outer/inline/deep.rs", "pub const N: u8 = 2;"),
            ("src/other/file.rs", "pub mod beside;"),
            ("src/other/beside.rs", "pub const N: u8 = 4;"),
            ("src/spliced.rs", "const SPLICED: u8 = 8;"),
            ("src/width.rs", "pub const N: u8 = 16;"),
            ("src/wide.rs", "pub const N: u8 = 32;"),
            ("src/deep.rs", "pub const N: u8 = 100;"),
            ("src/beside.rs", "not even Rust"),
        ],
    );
    package.cargo("check", &[]).expect(0, "");
    package.cargo("check --features wide", &[]).expect(101, "result = 47");
}

const LIBRARY: &str = "use tarski::prelude::*;
pub const LIMIT: u8 = 10;
pub struct Plain { pub x: u8 }
pub type Word = u16;
mod hidden {
    use super::*;
    pub struct Counter { n: u8 }
    #[verified(all_sizes)] #[invariant(self.n < LIMIT)]
    impl Counter { pub const STEP: u8 = 2; pub fn new() -> Self { Self { n: 0 } } }
    mod more {
        use super::*;
        #[verified(all_sizes)] impl Counter { #[ensures(result < LIMIT)] pub fn get(&self) -> u8 { self.n } }
    }
    impl Counter { pub fn reset(&mut self) { self.n = 0; } }
}
#[verified(all_sizes)] pub fn make() -> hidden::Counter { hidden::Counter::new() }
pub use hidden::Counter;
pub struct Gauge { level: u8 }
impl Gauge { #[verified(all_sizes)] #[ensures(result < 128)] pub fn half(&self) -> u8 { self.level / 2 } }
";

#[test]
fn constants_structs_and_methods_come_from_other_crates() {
    Package::new("origin", LIBRARY, "");
    let user = |factor: u8| {
        format!(
            "use {{origin::*, origin::Plain as Renamed, tarski::prelude::*}};
             #[verified(all_sizes)] pub fn unnamed() -> u8 {{ origin::make().get() * {factor} }}
             #[verified(all_sizes)] pub fn named(c: &Counter) -> u8 {{ c.get() * 28 + Counter::STEP }}
             #[verified(all_sizes)] pub fn single(g: &origin::Gauge) -> u8 {{ g.half() * 2 }}
             #[verified(all_sizes)] pub fn plain(p: Renamed) -> Word {{ p.x as Word * origin::LIMIT as Word }}"
        )
    };
    let package = Package::new("client", &user(28), "origin = { path = \"../origin\" }");
    package.cargo("check", &[]).expect(0, "");
    let report = package.tool("check named --json").expect(0, "").json();
    assert_eq!(report["functions"][0]["trusts"][0], "unverified Counter::reset");
    package.write("src/lib.rs", &user(29));
    package.cargo("check", &[]).expect(101, "arithmetic can overflow");
}

#[test]
fn other_targets_and_documentation_tests_find_their_names() {
    let documented = "//! ```standalone_crate
//! # use tarski::prelude::*;
//! struct Digit { d: u8 }
//! const BASE: u8 = 10;
//! #[verified] #[invariant(self.d < BASE)]
//! impl Digit { fn new() -> Self { Self { d: 0 } } pub fn tenfold(&self) -> u8 { self.d * BASE } }
//! #[verified] fn both() -> u8 { Digit::new().tenfold() }
//! #[verified] fn outer() -> u8 { both() }
//! assert_eq!(outer(), 0);
//! ```
pub const N: u8 = 3;";
    let package = Package::new("targets", documented, "");
    let test = "const N: u8 = 4; #[tarski::verified] #[tarski::ensures(result == 7)] fn sum() -> u8 { N + targets::N }";
    write(&package, &[("tests/sum.rs", test)]);
    package.cargo("test", &[]).expect(0, "src/lib.rs - (line 1) ... ok");
}
