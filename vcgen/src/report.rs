//! What verifying a function yields.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::ir::SiteId;

/// Ordered from weakest to strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Verdict {
    Refuted,
    Unknown,
    /// No counterexample at any size up to this one.
    Bounded(u32),
    Proved,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Refuted => f.write_str("refuted"),
            Self::Unknown => f.write_str("unknown"),
            Self::Bounded(size) => write!(f, "bounded({size})"),
            Self::Proved => f.write_str("proved"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Warning,
    Error,
}

/// A message for the compiler to show.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub site: SiteId,
    /// A headline, and then any notes on lines of their own.
    pub message: String,
}

#[derive(Clone, Debug)]
pub struct Report {
    pub verdict: Verdict,
    /// The trusted functions that the verdict rests on.
    pub trusts: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
}
