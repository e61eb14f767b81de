//! Finds the certificate of an unsatisfiable query. Nothing here is trusted: the checker reads what is written.
//!
//! Z3 tells at which values its proof used the quantified formulas. Those instances leave a small problem without
//! quantifiers, which a solver of our own refutes again, in the steps that the checker knows.

mod ground;
mod instances;
mod literal;
mod model;
mod proof;
mod ratio;
mod sat;
mod simplex;
#[cfg(test)]
mod tests;

use std::fmt;

use tarski_checker::query::Query;
use tarski_checker::term::Op;

use ground::Ground;
use instances::Hints;

/// How many of Z3's proofs are tried, each with another seed.
const PROOFS: u32 = 3;
/// Steps of work for one refutation. An optimised build does about 15 million a second.
pub const EFFORT: u64 = 200_000_000;

/// Why a query has no certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Gap {
    /// The checker does not read it.
    Unsupported(String),
    /// Z3 could not be asked, or gave no proof.
    NoProof(String),
    /// What the checker's rules say of the query and its instances has a model.
    Model,
    Effort,
    /// What was found is no certificate, which is a fault in this module.
    Rejected(String),
}

impl fmt::Display for Gap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unsupported(reason) => write!(f, "the checker cannot read the query: {reason}"),
            Self::NoProof(reason) => write!(f, "Z3 gives no proof to take instances from: {reason}"),
            Self::Model => f.write_str("linear arithmetic and the instances that were found do not refute it"),
            Self::Effort => f.write_str("the search for a refutation ran out of effort"),
            Self::Rejected(reason) => write!(f, "internal error: the checker rejects what was found: {reason}"),
        }
    }
}

impl From<tarski_checker::Error> for Gap {
    fn from(error: tarski_checker::Error) -> Self {
        Self::Rejected(error.to_string())
    }
}

/// A certificate that the checker has accepted. `prove` runs Z3 with a seed, and returns its reply to `(get-proof)`.
pub fn certificate(text: &str, effort: u64, prove: impl Fn(u32) -> Result<String, String>) -> Result<String, Gap> {
    let mut query = Query::read(text).map_err(|error| Gap::Unsupported(error.to_string()))?;
    let declared = query.functions.keys().cloned().collect();
    let assertions = Vec::from_iter(query.assertions.iter().copied());
    let has_quantifiers = query.terms.beneath(&assertions, |_| true).iter().any(|&it| query.terms[it].op == Op::Forall);
    let (mut hints, mut gap) = (Hints::default(), None);
    for seed in 0..if has_quantifiers { PROOFS } else { 1 } {
        if has_quantifiers && let Err(reason) = prove(seed).and_then(|proof| hints.read(&mut query, &proof)) {
            gap.get_or_insert(Gap::NoProof(reason));
            continue;
        }
        match Ground::new(&mut query, &hints).refute(effort) {
            Ok(proof) => {
                let certificate = proof.text(&query, &declared);
                tarski_checker::check(text, &certificate)?;
                return Ok(certificate);
            }
            Err(Gap::Model) => (gap, hints.is_generous) = (Some(Gap::Model), true),
            Err(gap) => return Err(gap),
        }
    }
    Err(gap.unwrap_or(Gap::Model))
}
