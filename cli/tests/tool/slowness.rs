//! Faults that keep every result of `tarski-union-find` right, and only make it slow.

use crate::package::Package;

const SOURCE: &str = include_str!("../../../union-find/src/lib.rs");
const BATCHES: &str = include_str!("../../../union-find/src/batches.rs");

#[test]
fn a_fault_that_only_slows_the_union_find_is_refuted() {
    for (function, right, wrong) in [
        ("link", "if rank_x < rank_y {", "if rank_x > rank_y {"),
        ("link", "rank_x.saturating_add(1)", "rank_x"),
        ("find_mut", "return parent;", "self.rank[parent] = self.rank[parent].saturating_add(1); return parent;"),
        (
            "::union",
            "return px != py;",
            "if px == py { self.rank[px] = self.rank[px].saturating_add(1); } return px != py;",
        ),
    ] {
        assert!(SOURCE.contains(right));
        let package = Package::new("slowed", &SOURCE.replace("mod batches;", "").replace(right, wrong), "");
        package.tool(&format!("check {function}")).expect(1, "this is false: self.");
    }
}

#[test]
fn a_rank_that_never_grows_in_a_batch_is_refuted() {
    let right = "(self.rank[x] == self.rank[y]) as u8";
    assert!(BATCHES.contains(right));
    let package = Package::new("slowed_batches", SOURCE, "");
    package.write("src/batches.rs", &BATCHES.replace(right, "0"));
    package.tool("check hang").expect(1, "this is false: self.");
}
