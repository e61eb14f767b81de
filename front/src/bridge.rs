//! The way from the procedural macro to the front end, and back.
//!
//! The front end runs on a thread of its own, which lives as long as the compiler and has a large stack. It keeps what
//! it has learnt of the crate between two calls of a macro. Tokens cross over as plain data.

use std::sync::{LazyLock, mpsc};
use std::thread;

use tarski_core::verifier::Verifier;
use tarski_tokens::Output;
use tarski_tokens::remote::Call;

use crate::expand::Expansion;
use crate::syntax::origin::Spans;
use crate::syntax::plain::{assemble, flatten};

/// Callees are lowered inside the lowering of their callers. Only the pages that are touched take memory.
const STACK: usize = if usize::BITS < 64 { 128 << 20 } else { 1 << 30 };

type Request = (Call, &'static dyn Verifier, mpsc::Sender<Output>);

/// `None` if the thread is gone.
pub fn expand(call: Call, verifier: &'static dyn Verifier) -> Option<Output> {
    static CALLS: LazyLock<mpsc::Sender<Request>> = LazyLock::new(|| {
        let (calls, queue) = mpsc::channel();
        // Without a thread the queue is dropped, and each call fails.
        drop(thread::Builder::new().name("tarski".to_owned()).stack_size(STACK).spawn(|| serve(queue)));
        calls
    });
    let (reply, answer) = mpsc::channel();
    CALLS.send((call, verifier, reply)).ok()?;
    answer.recv().ok()
}

fn serve(queue: mpsc::Receiver<Request>) {
    let mut expansion = None;
    for (Call { step, input, origins }, verifier, reply) in queue {
        let expansion = expansion.get_or_insert_with(|| Expansion::new(verifier));
        let spans = std::rc::Rc::new(Spans::new(input.len(), origins));
        let (tokens, spans) = expansion.take(step, assemble(input, &spans), spans);
        drop(reply.send(flatten(tokens, &spans)));
    }
}
