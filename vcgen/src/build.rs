//! What the macro and the generated tests call.

use crate::ir::Function;
use crate::report::{Report, Verdict};

/// The environment variables that influence a build. The macro makes cargo track them.
pub const VARIABLES: &[&str] = &["TARSKI_Z3", "TARSKI_SOLVER", "TARSKI_DUMP", "TARSKI_LOG", "TARSKI_VERIFY"];

/// The files that influence a build. The macro makes cargo track them.
pub fn tracked_files() -> Vec<std::path::PathBuf> {
    Vec::new()
}

/// Verifies a function during a build.
pub fn verify(_function: &Function) -> Report {
    Report { verdict: Verdict::Unknown, trusts: Vec::new(), diagnostics: Vec::new() }
}

/// The generated test of a function, which is given as JSON.
pub fn test(_function: &str) -> Result<(), String> {
    Err("no engine".to_owned())
}
