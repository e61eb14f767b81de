//! How much is known of a function.

use std::fmt;

use serde::{Deserialize, Serialize};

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
