//! The conversation with a solver. `ask` sends commands and returns all that is printed in reply.

use super::child::excerpt;
use super::{Answer, Outcome, Stop};
use crate::smt::Command::{GetInfo, GetProof, SetOption};
use crate::smt::{Command, Dialect, Query, Script, Sexp, Sort, Status, Value, parse};

const Z3_UNITS_TO_A_CVC5_UNIT: u64 = 10;
const CVC5_LEAST_UNITS: u64 = 40_000;
/// The prover's patterns rely on Z3's weights. cvc5 does far better with its own, and with enumeration behind them.
const CVC5_QUANTIFIERS: &[Command] = &[SetOption("user-pat", &"ignore"), SetOption("enum-inst", &true)];

/// Solvers differ in how they take a budget.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Z3,
    Cvc5,
    Other,
}

/// Anything in a reply but the expected answers is an error.
pub fn check(
    kind: Kind,
    query: &Query,
    script: Script,
    budget: u64,
    mut ask: impl FnMut(String) -> Result<Vec<u8>, String>,
) -> Result<Answer, String> {
    let Script { preamble, body, check, get_values } = script;
    let budget = budget.clamp(1, u32::MAX.into());
    let printed = ask(match kind {
        Kind::Z3 => format!("{preamble}{body}{}{}", limited(&check, budget), GetInfo("rlimit")),
        Kind::Cvc5 => {
            let limit = CVC5_LEAST_UNITS + budget / Z3_UNITS_TO_A_CVC5_UNIT;
            let limit = SetOption("reproducible-resource-limit", &limit);
            format!("{limit}{}{preamble}{body}{check}", Command::lines(CVC5_QUANTIFIERS))
        }
        Kind::Other => format!("{preamble}{body}{check}"),
    })?;
    let reply = parse(&printed).unwrap_or_default();
    let (status, spent) = match &reply[..] {
        [status] => (status, None),
        [status, info] if kind == Kind::Z3 && info.field(":rlimit").is_some() => {
            (status, info.field(":rlimit").and_then(|count| count.parse().ok()))
        }
        _ => return Err(unexpected(&printed)),
    };
    let exhausted = spent.is_none_or(|spent| spent >= budget);
    let outcome = match status.status() {
        Some(Status::Unsat) => Outcome::Unsat,
        Some(Status::Sat) if query.wanted.is_empty() => Outcome::Sat(Vec::new()),
        Some(Status::Sat) => {
            let printed = ask(get_values)?;
            Outcome::Sat(values(query, &printed).ok_or_else(|| unexpected(&printed) + " for a model")?)
        }
        Some(Status::Unknown) => Outcome::Unknown(if exhausted { Stop::Budget } else { Stop::GaveUp }),
        // A tactic that runs out of budget reports an error.
        None if spent.is_some() && exhausted && status.field("error").is_some() => Outcome::Unknown(Stop::Budget),
        None => return Err(unexpected(&printed)),
    };
    Ok(Answer { outcome, spent })
}

pub(super) fn proof(
    query: &Query,
    budget: u64,
    ask: impl FnOnce(String) -> Result<Vec<u8>, String>,
) -> Result<String, String> {
    let (Script { preamble, body, check, .. }, budget) = (query.script(Dialect::Z3), budget.clamp(1, u32::MAX.into()));
    let keep = SetOption("produce-proofs", &true);
    let printed = ask(format!("{keep}{preamble}{body}{}{GetProof}", limited(&check, budget)))?;
    let proof = printed.strip_prefix(b"unsat").ok_or_else(|| unexpected(&printed))?;
    Ok(String::from_utf8_lossy(proof).into_owned())
}

pub fn version(ask: impl FnOnce(String) -> Result<Vec<u8>, String>) -> Result<String, String> {
    let printed = ask(Command::lines(&[GetInfo("name"), GetInfo("version")]))?;
    let reply = parse(&printed).unwrap_or_default();
    let field = |key| reply.iter().find_map(|item: &Sexp| item.field(key)).ok_or_else(|| unexpected(&printed));
    Ok(format!("{} {}", field(":name")?, field(":version")?))
}

/// For Z3. The budget holds for the check alone.
fn limited(check: &str, budget: u64) -> String {
    format!("{}{check}{}", SetOption("rlimit", &budget), SetOption("rlimit", &0))
}

fn unexpected(printed: &[u8]) -> String {
    format!("printed {}", excerpt(printed))
}

fn values(query: &Query, printed: &[u8]) -> Option<Vec<Value>> {
    let [reply] = &parse(printed)?[..] else { return None };
    let values = reply.values().filter(|values| values.len() == query.wanted.len())?;
    let well_sorted = values.iter().zip(&query.wanted).all(|(value, term)| {
        matches!(
            (value, term.sort()),
            (Value::Bool(_), Sort::Bool)
                | (Value::Int(_), Sort::Int | Sort::Word(_))
                | (Value::Element(_), Sort::Uninterpreted(_))
        )
    });
    well_sorted.then_some(values)
}
