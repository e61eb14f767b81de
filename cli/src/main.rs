//! `cargo tarski`: reports, certificates and pictures.

mod bundle;
mod cargo;
mod certificate;
mod check;
mod doctor;
mod dump;
mod export;
mod hints;
mod infer;
mod output;
mod project;
mod refute;
mod report;
mod reproduce;
mod solver;
mod source;
mod survey;
mod table;
mod verify;

use std::ffi::OsString;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;
use tarski_tokens::remote;
use tarski_vcgen::build::Build;
use tarski_vcgen::driver::with_big_stack;
use tarski_vcgen::log;

/// Verifies the `#[verified]` functions of a package, and reports on them.
///
/// Exits with 0 if all is well, 1 if a function or a certificate fails, and 2 if the work could not be done.
#[derive(Parser)]
#[command(name = "cargo-tarski", bin_name = "cargo tarski", version)]
enum Command {
    /// Show which functions of any package fit, what blocks the others, and which can panic
    Survey(survey::Options),
    /// Verify, and show the verdict of each function
    Check(check::Options),
    /// Print the inferred invariants and variants, or write them into the source
    Infer(infer::Options),
    /// Print the SMT-LIB queries of a function, or its obligations
    Dump(dump::Options),
    /// Verify afresh, and write Tarski.lock
    Certify(project::Selection),
    /// Verify afresh, and compare with Tarski.lock
    Recheck(project::Selection),
    /// Write all queries and refutations, to be checked without Tarski
    Export(export::Options),
    /// Check the certificates that `export` has written, without a solver
    CheckBundle(bundle::Options),
    /// Show which solver is found, and whether it works
    Doctor(solver::Options),
}

fn main() -> ExitCode {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    let passed = if arguments.get(1).is_some_and(|first| first == "-in") {
        solver::serve().map(|()| true)
    } else if remote::is_serving() {
        remote::serve(|call| tarski_front::bridge::expand(call, &Build)).map(|()| true).map_err(Into::into)
    } else if arguments.get(1).is_some_and(|first| first == infer::GUARD) {
        infer::guard().map(|()| true)
    } else {
        // Cargo passes the name of the subcommand on.
        if arguments.get(1).is_some_and(|first| first == "tarski") {
            arguments.remove(1);
        }
        let command = Command::parse_from(arguments);
        log::start();
        with_big_stack(|| run(&command))
    };
    match passed {
        Ok(passed) => ExitCode::from(u8::from(!passed)),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}

fn run(command: &Command) -> Result<bool> {
    match command {
        Command::Survey(options) => survey::run(options),
        Command::Check(options) => check::run(options),
        Command::Infer(options) => infer::run(options),
        Command::Dump(options) => dump::run(options),
        Command::Certify(selection) => certificate::certify(selection),
        Command::Recheck(selection) => certificate::recheck(selection),
        Command::Export(options) => export::run(options),
        Command::CheckBundle(options) => bundle::run(options),
        Command::Doctor(options) => doctor::run(options),
    }
}
