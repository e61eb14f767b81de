//! Room for recursion over deep terms.

use std::{panic, thread};

/// Terms up to this depth fit on any thread's stack.
const SHALLOW: u32 = 40;

/// Generous for an unoptimised build. Only the pages that are touched take memory.
const BYTES_A_LEVEL: usize = 16 << 10;
/// The engines recurse over terms, unoptimised.
const BIG: usize = 256 << 20;

/// Runs `work`, which recurses over terms of this depth, on a stack that is large enough. `None` if there is none.
pub fn with_room<T: Send>(depth: u32, work: impl FnOnce() -> T + Send) -> Option<T> {
    if depth <= SHALLOW {
        return Some(work());
    }
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size((depth as usize).saturating_add(128) * BYTES_A_LEVEL);
        builder.spawn_scoped(scope, work).ok().map(join)
    })
}

/// Runs `work` with room for deep recursion.
pub fn with_big_stack<R: Send>(work: impl Fn() -> R + Sync) -> R {
    thread::scope(|scope| spawn(scope, &work).map_or_else(&work, join))
}

/// A thread with a big stack, if one can be had.
pub fn spawn<'scope, R: Send + 'scope>(
    scope: &'scope thread::Scope<'scope, '_>,
    work: impl FnOnce() -> R + Send + 'scope,
) -> Option<thread::ScopedJoinHandle<'scope, R>> {
    thread::Builder::new().stack_size(BIG).spawn_scoped(scope, work).ok()
}

/// A panic of the thread goes on in the caller.
pub fn join<R>(thread: thread::ScopedJoinHandle<'_, R>) -> R {
    thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
}
