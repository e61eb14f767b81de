//! Room for recursion over deep terms.

use std::thread;

/// Terms up to this depth fit on any thread's stack.
const SHALLOW: u32 = 40;

/// Generous for an unoptimised build. Only the pages that are touched take memory.
const BYTES_A_LEVEL: usize = 16 << 10;

/// Runs `work`, which recurses over terms of this depth, on a stack that is large enough. `None` if there is none.
pub fn with_room<T: Send>(depth: u32, work: impl FnOnce() -> T + Send) -> Option<T> {
    if depth <= SHALLOW {
        return Some(work());
    }
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size((depth as usize).saturating_add(128) * BYTES_A_LEVEL);
        let worker = builder.spawn_scoped(scope, work).ok()?;
        Some(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}
