//! A *trial*: a compiled function is run on small inputs, and compared with its model and its contract.
//!
//! The model runs first, so the compiled function never gets an input on which the model is seen to take long.

pub(super) mod cases;
mod child;
mod data;
pub mod generated;
mod judge;
pub mod wire;

use std::fmt;

use cases::{Case, cases};
pub use data::Data;
pub(super) use data::is_text;
pub(crate) use data::list;
use judge::{Judge, Judgement, named};
use serde::Deserialize;
pub use tarski_core::verifier::Promise;

use super::Interpreter;
pub use super::datum::LONGEST;
use crate::ir::Function;
use crate::obligation::Kind;
use crate::report::{Severity, Verdict};

pub struct Subject<'a> {
    pub function: &'a Function,
    pub verdict: Verdict,
    pub promise: &'a Promise,
}

pub struct Call {
    pub arguments: Vec<Data>,
    /// A callee, whose work the model does not see, may be given a large integer.
    pub may_take_long: bool,
}

/// What the compiled function did on one call.
#[derive(Debug, Deserialize)]
pub enum Reply {
    /// One value for each of [`Promise::outputs`].
    Returned(Vec<Data>),
    Panicked(String),
    /// It asked for more than any allocation can have, which no verdict excludes.
    OutOfMemory,
    /// The test has no way to make the arguments.
    Unbuildable,
    /// The arguments as they were built, with hash containers and heaps in an order of their own, and what came of it.
    Reordered(Vec<Data>, Box<Reply>),
}

/// The replies to the first calls, and why the next one has none.
pub struct Replies {
    pub replies: Vec<Reply>,
    pub stop: Option<Stop>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// No process could be started for the calls.
    NotStarted,
    /// It took too much time or memory.
    TooCostly,
    /// The process ended, as it does when the stack or the memory runs out.
    Ended,
}

/// A trial that has found nothing that the verdict rules out.
#[derive(Debug, Default)]
pub struct Summary {
    name: String,
    /// How many inputs the compiled function has been run on.
    pub ran: usize,
    /// On how many of those the model has a run with the same outcome.
    pub as_modelled: usize,
    /// Why it was not run on more, and any fault beyond a bound.
    pub remarks: Vec<String>,
}

impl Subject<'_> {
    /// The error is the first fault, as text.
    pub fn try_out(&self, machine: impl FnOnce(&[Call]) -> Replies) -> Result<Summary, String> {
        let function = self.function;
        let interpreter = Interpreter::mentioning(function, self.promise.ensures.iter().copied());
        let cases = cases(function, &interpreter);
        let mut judge = Judge::new(self, &interpreter);
        let mut summary = Summary { name: function.name.clone(), ..Summary::default() };
        let mut faults = Vec::new();
        let mut passing: Vec<&Case> = Vec::new();
        for case in &cases.found {
            match judge.model(case) {
                Some(fault) => faults.push(fault),
                None => passing.push(case),
            }
        }

        // The model does not see how deep a recursion goes, and a large integer would often overflow the stack.
        if self.is_recursive() && passing.iter().any(|case| !case.is_large()) {
            passing.retain(|case| !case.is_large());
        }

        let has_calls = !function.callees.is_empty() || self.is_recursive();
        let call =
            |case: &&Case| Call { arguments: case.arguments.clone(), may_take_long: has_calls && case.is_large() };
        let Replies { replies, stop } = machine(&Vec::from_iter(passing.iter().map(call)));
        for (case, reply) in passing.iter().zip(&replies) {
            let rebuilt;
            let (case, reply) = match reply {
                Reply::Reordered(arguments, reply) => {
                    let Some(case) = case.rebuilt(arguments, &interpreter) else { continue };
                    rebuilt = case;
                    (&rebuilt, &**reply)
                }
                _ => (*case, reply),
            };
            if let Some(fault) = judge.model(case) {
                faults.push(fault);
                continue;
            }
            summary.ran += usize::from(matches!(reply, Reply::Returned(_) | Reply::Panicked(_)));
            match judge.reply(case, reply) {
                Judgement::AsModelled => summary.as_modelled += 1,
                Judgement::Unopposed => {}
                Judgement::Fault(fault) if fault.severity == Severity::Error => return Err(fault.render(function)),
                Judgement::Fault(fault) => faults.push(fault),
            }
        }
        if let Some(fault) = faults.iter().find(|fault| fault.severity == Severity::Error) {
            return Err(fault.render(function));
        }

        if let Some((stop, case)) = stop.zip(passing.get(replies.len())) {
            let input = named(function.inputs.iter().map(|(binding, _)| binding), &case.arguments);
            summary.remarks.push(match stop {
                Stop::NotStarted => "the test could not start a copy of itself".to_owned(),
                Stop::TooCostly => format!("it was stopped for its use of time or memory on this input: {input}"),
                Stop::Ended => {
                    format!("its process ended, perhaps for lack of stack or memory, on this input: {input}")
                }
            });
        }
        if replies.iter().any(|reply| matches!(reply, Reply::Unbuildable)) {
            summary.remarks.push("the test cannot make a value of a struct among its parameters".to_owned());
        }
        match (cases.found.len(), cases.too_long) {
            (0, 0) => summary.remarks.push("no small input was found that meets the precondition".to_owned()),
            (0, _) => summary.remarks.push("its model takes too long on each input that was found".to_owned()),
            _ => {}
        }
        summary.remarks.extend(faults.first().map(|fault| fault.render(function)));
        Ok(summary)
    }

    fn is_recursive(&self) -> bool {
        self.function.checks().any(|(kind, _)| *kind == Kind::RecursionVariant)
    }
}

impl Summary {
    pub fn not_run(function: &Function, reason: &str) -> Self {
        Self { name: function.name.clone(), remarks: vec![reason.to_owned()], ..Self::default() }
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, ran, as_modelled, remarks } = self;
        match (ran, as_modelled) {
            (0, _) => write!(f, "`{name}` was not run")?,
            (1, _) => write!(f, "`{name}` was run on 1 input")?,
            _ => write!(f, "`{name}` was run on {ran} inputs")?,
        }
        if *as_modelled > 0 {
            write!(f, ", and matched with its model on {as_modelled}")?;
        }
        remarks.iter().try_for_each(|remark| write!(f, "\n{remark}"))
    }
}
