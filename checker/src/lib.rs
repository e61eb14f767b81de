//! Checks that a query in SMT-LIB is unsatisfiable, given a certificate. It runs no solver and searches for nothing.
//!
//! ```
//! let query = "(declare-fun x () Int) (assert (< x x)) (check-sat)";
//! let certificate = "(certificate 1)
//!     (step 1 ((< x x)) assertion)
//!     (step 2 ((<= x x)) farkas 1)
//!     (step 3 () rup 1 2)";
//! assert!(tarski_checker::check(query, certificate).is_ok());
//! assert!(tarski_checker::check(&query.replace('<', "<="), certificate).is_err());
//! ```

// The program that writes certificates reads queries with the hidden modules.
pub mod bundle;
#[doc(hidden)]
pub mod linear;
#[doc(hidden)]
pub mod query;
mod read;
#[doc(hidden)]
pub mod rules;
#[doc(hidden)]
pub mod sexp;
#[doc(hidden)]
pub mod term;

use std::fmt;

use query::Query;
use rules::Derivation;
use sexp::{Sexp, Text};

/// Why a certificate is not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

type Result<T> = std::result::Result<T, Error>;

impl Error {
    fn within(self, place: impl fmt::Display) -> Self {
        Self(format!("{place}: {self}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

fn fail<T>(reason: impl Into<String>) -> Result<T> {
    Err(Error(reason.into()))
}

fn require(holds: bool, otherwise: &str) -> Result<()> {
    if holds { Ok(()) } else { fail(otherwise) }
}

/// Succeeds only if the assertions of the query cannot all be true. Both arguments are the texts of files.
pub fn check(query: &str, certificate: &str) -> Result<()> {
    let query = Query::read(query).map_err(|error| error.within("in the query"))?;
    follow(query, certificate).map_err(|error| error.within("in the certificate"))
}

fn follow(query: Query, certificate: &str) -> Result<()> {
    let text = Text::new(certificate)?;
    let commands = text.items();
    let heading: Vec<&str> = commands.iter().take(1).flat_map(|first| first.items()).map(Sexp::word).collect();
    require(heading == ["certificate", "1"], "it does not start with `(certificate 1)`")?;
    let mut derivation = Derivation::new(query);
    for &command in &commands[1..] {
        obey(&mut derivation, command).map_err(|error| error.within(command.place()))?;
    }
    require(derivation.is_refutation(), "no step has the empty clause")
}

fn obey(derivation: &mut Derivation, command: Sexp) -> Result<()> {
    let query = &mut derivation.query;
    match command.split() {
        ("declare-fun", operands) => query.declare(&operands),
        ("define", operands) if operands.len() == 2 => {
            let term = query.term(operands[1])?;
            query.define(operands[0].symbol()?, term)
        }
        ("step", operands) if operands.len() >= 3 => {
            let clause = operands[1].list()?.into_iter().map(|literal| query.formula(literal));
            let clause = clause.collect::<Result<_>>()?;
            derivation.step(operands[0].number()?, clause, operands[2].word(), &operands[3..])
        }
        _ => fail("expected `declare-fun`, `define` or `step`, with its operands"),
    }
}
