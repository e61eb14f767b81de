//! Whether what the compiled function did on one input agrees with the model and the contract.

use std::cell::OnceCell;

use super::cases::Case;
use super::{Data, Promise, Reply, Subject};
use crate::ir::{Binding, Clause, Printer, SiteId, Stmt, Term};
use crate::obligation::Kind;
use crate::report::{Diagnostic, Severity, Verdict};
use crate::run::columns::Unused;
use crate::run::operators::all;
use crate::run::{Ending, Formulas, Interpreter, State};

/// The fuel for looking past the first run of the model: on one input, and on all together.
const SEARCH: u64 = 10_000;
const ALL_SEARCHES: u64 = 30_000;

/// The fuel for the postcondition on one input.
const POSTCONDITION: u64 = 50_000;

const GAP: &str = "the verdict does not describe the compiled code; please report this to Tarski";

pub enum Judgement {
    /// The model has a run with the same outcome.
    AsModelled,
    /// Nothing is known against it.
    Unopposed,
    Fault(Diagnostic),
}

enum Fault<'a> {
    ModelFails(&'a Kind, Clause),
    Panics(&'a str),
    LeavesUniverse,
    Breaks(Term),
    Differs,
}

pub struct Judge<'a> {
    subject: &'a Subject<'a>,
    interpreter: &'a Interpreter,
    /// The conjuncts of the postcondition, and the same made ready.
    postcondition: OnceCell<(Vec<Term>, Formulas)>,
    fuel: u64,
}

impl<'a> Judge<'a> {
    pub fn new(subject: &'a Subject, interpreter: &'a Interpreter) -> Self {
        Self { subject, interpreter, postcondition: OnceCell::new(), fuel: ALL_SEARCHES }
    }

    /// A run of the model that fails needs no reply.
    pub fn model(&self, case: &Case) -> Option<Diagnostic> {
        let Ending::Fails(kind, clause, _) = &case.run.ending else { return None };
        Some(self.report(case, None, Fault::ModelFails(kind, *clause), self.is_within_bound(case)))
    }

    pub fn reply(&mut self, case: &Case, reply: &Reply) -> Judgement {
        let outputs = match reply {
            Reply::Returned(outputs) => outputs,
            Reply::Panicked(message) => {
                let never_does = self.search(case, &case.input, |_| Some(false)) == Some(false);
                let is_gap = never_does && self.is_within_bound(case);
                return Judgement::Fault(self.report(case, None, Fault::Panics(message), is_gap));
            }
            Reply::OutOfMemory | Reply::Unbuildable | Reply::Reordered(..) => return Judgement::Unopposed,
        };
        let Subject { function, promise, .. } = self.subject;
        if !outputs.iter().all(|output| output.lives_on(case.input.size)) {
            // Without a container among the arguments, nothing has told the function which universe is meant.
            return match case.arguments.iter().any(Data::has_container) {
                true => Judgement::Fault(self.report(case, Some(outputs), Fault::LeavesUniverse, true)),
                false => Judgement::Unopposed,
            };
        }
        let is_same = |end: &State| all(outputs_in(promise, end).iter().zip(outputs).map(|(a, b)| a.equals(b)));
        if matches!(&case.run.ending, Ending::Returns(end) if !function.trusted && is_same(end) == Some(true)) {
            return Judgement::AsModelled;
        }
        let layouts = promise.outputs.iter().map(|binding| &binding.layout);
        let mut end = State::holding(case.input.size, layouts.zip(outputs), Unused::Unknown);
        let is_modelled = self.search(case, &end, is_same);
        end.values.extend_from_slice(&case.input.values);
        let fault = match (self.broken_clause(&end), is_modelled) {
            (Some(clause), _) => Fault::Breaks(clause),
            (None, Some(false)) => Fault::Differs,
            (None, Some(true)) => return Judgement::AsModelled,
            (None, None) => return Judgement::Unopposed,
        };
        Judgement::Fault(self.report(case, Some(outputs), fault, is_modelled == Some(false)))
    }

    fn search(&mut self, case: &Case, hints: &State, wanted: impl Fn(&State) -> Option<bool>) -> Option<bool> {
        let given = if self.subject.function.trusted { return None } else { self.fuel.min(SEARCH) };
        let mut left = given;
        let answer = self.interpreter.can_return(&case.input, hints, wanted, &mut left);
        self.fuel -= given - left;
        answer
    }

    /// A part of the postcondition that is false, and that the evaluator does not find true.
    fn broken_clause(&self, end: &State) -> Option<Term> {
        let (clauses, formulas) = self.postcondition.get_or_init(|| {
            let clauses = Vec::from_iter(self.subject.promise.ensures.iter().flat_map(|clause| clause.conjuncts()));
            (clauses.clone(), Formulas::new(clauses))
        });
        let truths = end.decide(formulas, &mut { POSTCONDITION });
        let broken = clauses.iter().zip(truths).filter(|(_, truth)| *truth == Some(false)).map(|(clause, _)| *clause);
        broken.into_iter().find(|&clause| end.model().holds(clause) != Some(true))
    }

    fn is_within_bound(&self, case: &Case) -> bool {
        let largest = case.input.size.max(case.run.longest);
        matches!(self.subject.verdict, Verdict::Bounded(bound) if largest <= bound as usize)
    }

    /// Whether the verdict rules the fault out. A bounded one does so only where `is_gap` says that the model itself
    /// is at odds with it, and no call can have gone past a bound unseen.
    fn is_ruled_out(&self, is_gap: bool) -> bool {
        let Subject { function, verdict, .. } = self.subject;
        let trusts_calls = function.callees.iter().all(|callee| callee.verdict == Verdict::Proved);
        function.trusted || (trusts_calls && (*verdict == Verdict::Proved || (is_gap && !self.subject.is_recursive())))
    }

    fn report(&self, case: &Case, outputs: Option<&[Data]>, fault: Fault, is_gap: bool) -> Diagnostic {
        let Subject { function, promise, .. } = self.subject;
        let print = |term: Term| Printer::new(&function.names).formula(term);
        let compiled = if function.trusted { "the trusted function" } else { "the compiled function" };
        let (site, headline, last) = match fault {
            Fault::ModelFails(kind, clause) => (
                clause.site,
                format!("in a run of the model, {}", kind.failure()),
                format!("false: {}", print(clause.term)),
            ),
            Fault::Panics(message) => (SiteId(0), format!("{compiled} panics"), format!("panic: {message}")),
            Fault::LeavesUniverse => {
                let universe = format!("the universe of its arguments has the size {}", case.input.size);
                (SiteId(0), format!("{compiled} hands back a value of another universe"), universe)
            }
            Fault::Breaks(clause) => (
                self.site_of(clause),
                format!("{compiled} breaks its postcondition"),
                format!("false: {}", print(clause)),
            ),
            Fault::Differs => {
                let modelled = match &case.run.ending {
                    Ending::Returns(end) => named(&promise.outputs, &outputs_in(promise, end)),
                    _ => "no such outcome".to_owned(),
                };
                (SiteId(0), format!("{compiled} differs from its model"), format!("model: {modelled}"))
            }
        };
        let inputs = function.inputs.iter().map(|(binding, _)| binding);
        let mut lines = vec![headline, format!("input: {}", named(inputs, &case.arguments))];
        lines.extend(outputs.map(|outputs| format!("compiled: {}", named(&promise.outputs, outputs))));
        lines.push(last);
        let severity = if self.is_ruled_out(is_gap) { Severity::Error } else { Severity::Warning };
        let trusted = Vec::from_iter(function.callees.iter().flat_map(|callee| callee.trusts.clone()));
        lines.push(match severity {
            Severity::Warning => "a bounded verdict, here or of a callee, may not cover this run".to_owned(),
            _ if function.trusted => "the input meets the precondition, so mend the body or the contract".to_owned(),
            _ if trusted.is_empty() => GAP.to_owned(),
            _ => format!("unless the trusted contract of `{}` is wrong, {GAP}", trusted.join("` or `")),
        });
        Diagnostic { severity, site, message: lines.join("\n") }
    }

    /// The place of the clause of the postcondition that has this conjunct.
    fn site_of(&self, conjunct: Term) -> SiteId {
        let Some(Stmt::Check(clauses, _)) = self.subject.function.body.last() else { return SiteId(0) };
        let found = clauses.iter().find(|(_, clause)| clause.term.conjuncts().contains(&conjunct));
        found.map_or(SiteId(0), |(_, clause)| clause.site)
    }
}

fn outputs_in(promise: &Promise, end: &State) -> Vec<Data> {
    promise.outputs.iter().map(|output| Data::of(&output.layout, end)).collect()
}

/// `a = 1, b = 2`, without what is `()`.
pub fn named<'b>(bindings: impl IntoIterator<Item = &'b Binding>, values: &[Data]) -> String {
    let pairs = bindings.into_iter().zip(values).filter(|(_, value)| **value != Data::Tuple(Vec::new()));
    let pairs = Vec::from_iter(pairs.map(|(binding, value)| format!("{} = {value}", binding.name)));
    if pairs.is_empty() { "()".to_owned() } else { pairs.join(", ") }
}
