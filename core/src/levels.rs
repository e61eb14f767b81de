//! What a function asks for, and how much it may ask.

use crate::ir::Level;
use crate::report::Verdict;

pub const DEFAULT_BOUND: u32 = 4;
pub const MOST_OBLIGATIONS: usize = 5_000;

/// The weakest verdict that passes.
pub fn required(level: Level) -> Verdict {
    if level == Level::AllSizes { Verdict::Proved } else { Verdict::Bounded(bound(level)) }
}

/// The size up to which a goal without a proof is checked.
pub fn bound(level: Level) -> u32 {
    if let Level::Bound(size) = level { size } else { DEFAULT_BOUND }
}
