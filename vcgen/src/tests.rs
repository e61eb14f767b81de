//! What the tests of this crate build functions from.

use crate::ir::{Clause, Function, Kind, Level, Site, SiteId, Stmt, Term};

/// It has no parameters and no names, and nothing is inferred for it.
pub fn with_body(body: Vec<Stmt>) -> Function {
    Function {
        name: "f".to_owned(),
        key: "f".to_owned(),
        level: Level::Default,
        as_written: true,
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

pub fn check(kind: Kind, term: Term) -> Stmt {
    Stmt::Check(vec![(kind, Clause { term, site: SiteId(0) })], Vec::new())
}
