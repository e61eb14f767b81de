//! The commands of a certificate.

use crate::error::{Result, fail, require};
use crate::query::Query;
use crate::rules::Derivation;
use crate::sexp::{Sexp, Text};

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
