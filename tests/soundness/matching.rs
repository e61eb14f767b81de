//! The runs of a model against those of the compiled function, failures included. Nothing is verified first, so the
//! model must fail an obligation exactly where the function panics.

use tarski_vcgen::driver::with_big_stack;
use tarski_vcgen::ir::{Binding, Clause, Function, Layout, Passing, Stmt};
use tarski_vcgen::obligation::Kind;
use tarski_vcgen::run::trial::{Call, Data, Reply};
use tarski_vcgen::run::{Ending, Formulas, Interpreter, Run, State, Unused};

use crate::workshop::Batch;

/// For one input, one run or one search.
const FUEL: u64 = 20_000;

/// One call, on which the model has been seen to agree.
pub struct Match {
    pub arguments: Vec<Data>,
    /// The value of each of the [`outputs`], unless it panics.
    pub outputs: Option<Vec<Data>>,
    /// The length of the longest array in the model's run.
    pub longest: usize,
    /// The postcondition is seen to hold at the end of that run.
    pub is_promised: bool,
}

#[derive(Default)]
pub struct Comparison {
    pub matches: Vec<Match>,
    /// The calls of which the interpreter could not tell.
    pub undecided: usize,
    pub faults: Vec<Fault>,
}

pub struct Fault {
    /// The model fails, but the function returns. That loses a verdict, and gives no wrong one.
    pub is_too_strict: bool,
    pub text: String,
}

/// The last check, with what it shows.
fn end(function: &Function) -> (&[(Kind, Clause)], &[Binding]) {
    let Some(Stmt::Check(clauses, shown)) = function.body.last() else { panic!("`{}` has no end", function.name) };
    (clauses, shown)
}

/// The result, and what each `&mut` parameter points to at the end.
pub fn outputs(function: &Function) -> Vec<Binding> {
    let shown = end(function).1;
    let borrowed = function.inputs.iter().filter(|(_, passing)| *passing == Passing::Mutable);
    let names = ["result"].into_iter().chain(borrowed.map(|(binding, _)| binding.name.as_str()));
    let unit = || Binding { name: "result".to_owned(), layout: Layout::Tuple(Vec::new()) };
    names.map(|name| shown.iter().find(|binding| binding.name == name).cloned().unwrap_or_else(unit)).collect()
}

/// On the distinct inputs among so many attempts. The batch must hold the generated tests.
pub fn compare(batch: &Batch, case: usize, function: &Function, attempts: usize) -> Comparison {
    with_big_stack(|| {
        let postcondition = Formulas::new(end(function).0.iter().map(|(_, clause)| clause.term));
        let subject =
            Subject { function, interpreter: Interpreter::new(function), outputs: outputs(function), postcondition };
        let (mut inputs, mut runs, mut calls) = (subject.interpreter.inputs(), Vec::new(), Vec::<Call>::new());
        for input in (0..attempts).filter_map(|_| inputs.attempt(&mut { FUEL })) {
            let arguments = Vec::from_iter(function.inputs.iter().map(|(it, _)| Data::of(&it.layout, &input)));
            if calls.iter().all(|call| call.arguments != arguments) {
                let run = subject.interpreter.run(&input, &mut { FUEL });
                if !matches!(run.ending, Ending::OutOfFuel) {
                    calls.push(Call { arguments, may_take_long: false });
                    runs.push((input, run));
                }
            }
        }
        let (replies, mut comparison) = (batch.call(case, &calls), Comparison::default());
        comparison.undecided = calls.len() - replies.len();
        for ((call, (input, run)), reply) in calls.into_iter().zip(runs).zip(replies) {
            let judged = match reply {
                Reply::Reordered(arguments, reply) => {
                    let layouts = function.inputs.iter().map(|(binding, _)| &binding.layout);
                    let input = State::holding(1, layouts.zip(&arguments), Unused::Zero);
                    subject.judge(arguments, &input, subject.interpreter.run(&input, &mut { FUEL }), *reply)
                }
                reply => subject.judge(call.arguments, &input, run, reply),
            };
            match judged {
                Ok(Some(found)) => comparison.matches.push(found),
                Ok(None) => comparison.undecided += 1,
                Err(fault) => comparison.faults.push(fault),
            }
        }
        comparison
    })
}

struct Subject<'f> {
    function: &'f Function,
    interpreter: Interpreter,
    outputs: Vec<Binding>,
    postcondition: Formulas,
}

impl Subject<'_> {
    fn judge(&self, arguments: Vec<Data>, input: &State, run: Run, reply: Reply) -> Result<Option<Match>, Fault> {
        let shown = |end: &State| Vec::from_iter(self.outputs.iter().map(|output| Data::of(&output.layout, end)));
        let (real, agrees) = match (&reply, &run.ending) {
            (Reply::Returned(_) | Reply::Panicked(_), Ending::Fails(Kind::Postcondition, ..)) => (None, Some(false)),
            (Reply::Panicked(_), Ending::Fails(..)) => (None, Some(true)),
            (Reply::Panicked(_), _) if self.interpreter.can_fail(input, &mut { FUEL }) => (None, Some(true)),
            (Reply::Panicked(_), Ending::Returns(_) | Ending::Blocked) if !run.has_skipped_a_check => {
                (None, Some(false))
            }
            (Reply::Returned(real), ending) => {
                let is_same = |end: &State| Data::Tuple(shown(end)).equals(&Data::Tuple(real.clone()));
                let layouts = self.outputs.iter().map(|output| &output.layout);
                let hints = State::holding(1, layouts.zip(real), Unused::Unknown);
                let agrees = match ending {
                    Ending::Returns(end) if is_same(end) == Some(true) => Some(true),
                    _ => self.interpreter.can_return(input, &hints, is_same, &mut { FUEL }),
                };
                (Some(real.clone()), agrees.or(matches!(ending, Ending::Fails(..)).then_some(false)))
            }
            _ => (None, None),
        };
        if agrees != Some(false) {
            let holds = |end: &State| end.decide(&self.postcondition, &mut { FUEL }).iter().all(|it| *it == Some(true));
            let is_promised = matches!(&run.ending, Ending::Returns(end) if holds(end));
            return Ok(agrees.map(|_| Match { arguments, outputs: real, longest: run.longest, is_promised }));
        }
        let compiled = match reply {
            Reply::Returned(real) => format!("gives {}", Data::Tuple(real)),
            other => format!("{other:?}"),
        };
        let model = match &run.ending {
            Ending::Returns(end) => format!("gives {}", Data::Tuple(shown(end))),
            Ending::Fails(kind, clause, _) => {
                format!("says in line {}: {}", self.function.sites[clause.site.0 as usize].line, kind.failure())
            }
            _ => "has no such run".to_owned(),
        };
        let is_too_strict = matches!(&run.ending, Ending::Fails(kind, ..) if *kind != Kind::Postcondition);
        Err(Fault {
            is_too_strict,
            text: format!("on {} it {compiled}, but its model {model}", Data::Tuple(arguments)),
        })
    }
}
