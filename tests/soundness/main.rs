//! The verifier against real runs of the same code.
//!
//! `TARSKI_TEST_ROUNDS=n` makes the seeded tests n times as long, and `TARSKI_TEST_SEED` moves them to other cases.

mod differential;
mod falsehoods;
mod generics;
mod grammar;
mod inputs;
mod library;
mod matching;
mod mutation;
mod runtime;
#[path = "../support/rustc.rs"]
mod rustc;
mod workshop;
// Half of it is for the programs that the workshop builds.
#[allow(dead_code)]
mod wire;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number")))
}

/// One seed for each round.
fn rounds() -> std::ops::Range<u64> {
    let first = setting("TARSKI_TEST_SEED", 0);
    first..first + setting("TARSKI_TEST_ROUNDS", 1)
}

fn is_long() -> bool {
    rounds().count() > 1
}
