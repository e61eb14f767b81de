//! Tests that a bounded verdict leaves out no size.

use super::{Driver, Jobs, with_big_stack};
use crate::ir::{Clause, Function, Level, Site, SiteId, Stmt, Term};
use crate::obligation::Kind;
use crate::report::Verdict;
use crate::store::cache::Cache;

fn function(level: Level, body: Vec<Stmt>) -> Function {
    Function {
        name: "f".to_owned(),
        key: "f".to_owned(),
        level,
        as_written: false,
        trusted: false,
        names: Vec::new(),
        inputs: Vec::new(),
        requires: Vec::new(),
        body,
        max_length: 1 << 40,
        sites: vec![Site::default()],
        callees: Vec::new(),
        unverified: Vec::new(),
    }
}

fn check(claim: Term) -> Stmt {
    Stmt::Check(vec![(Kind::Assertion, Clause { term: claim, site: SiteId(0) })], Vec::new())
}

fn verdict(function: &Function, cache: Option<&Cache>) -> Verdict {
    let jobs = Jobs::at_most(1);
    with_big_stack(|| Driver { cache, ..Driver::new(crate::solver::from_env(), &jobs) }.examine(function).verdict)
}

#[test]
fn a_size_that_was_left_out_is_not_remembered_as_checked() {
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::new(folder.path().to_owned(), "");
    let (not_ten, small) = (!(Term::size() * Term::size()).equals(Term::int(100)), Term::size().at_most(Term::int(12)));
    for (level, claim) in [(Level::Default, not_ten & small), (Level::Bound(12), not_ten)] {
        assert_eq!(verdict(&function(level, vec![check(claim)]), Some(&cache)), Verdict::Refuted);
    }
}
