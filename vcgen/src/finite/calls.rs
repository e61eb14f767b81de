//! Uses of recursive definitions, unfolded.
//!
//! A use whose variant is a constant is worked out to the end. An argument that sets the variant and has few values is
//! made constant, case by case. Any other use is unfolded as often as the size says, and has no value if it needs more.

use std::sync::Arc;

use super::Refusal;
use super::circuit::{Bit, Int};
use super::translate::{Polarity, Result, Signal, Translator};
use crate::ir::{Op, Recursion, Sort, Term, Var};
use crate::quick::Memo;

/// How deeply the bodies of definitions may nest, in levels of terms.
pub const DEEPEST_RECURSION: u32 = 12_000;

/// The most cases of an argument, if all others are constants.
const MOST_CASES: usize = 129;

/// The most unfoldings that the lengths of arrays may call for.
const MOST_UNFOLDINGS: i128 = 100;

/// In a body, parameters are bound variables. They are numbered from here, above those of any binder.
const FIRST_PARAMETER: u32 = 3 * Var::FIRST_BOUND;

struct Body {
    parameters: Vec<Var>,
    step: Term,
    variant: Term,
    /// The positions of the parameters that the variant depends on.
    measured: Vec<usize>,
}

#[derive(Default)]
pub struct Calls {
    bodies: Memo<Arc<Recursion>, Arc<Body>>,
    /// By step and arguments, with how many unfoldings were left for each.
    results: Memo<(Term, Vec<Signal>), (Int, i128)>,
    /// The steps that are being translated, and how many more unfoldings each allows.
    open: Vec<(Term, i128)>,
    depth: u32,
}

impl Translator<'_> {
    pub fn apply(&mut self, definition: &Arc<Recursion>, arguments: &[Term]) -> Result<Int> {
        let argument = |&argument: &Term| match self.translate(argument, Polarity::Both)? {
            Signal::Int(int) => Ok(Signal::Int(self.circuit.offset(int))),
            signal => Ok(signal),
        };
        let arguments = arguments.iter().map(argument).collect::<Result<_>>()?;
        let body = self.body(definition);
        self.by_cases(&body, arguments)
    }

    fn by_cases(&mut self, body: &Body, arguments: Vec<Signal>) -> Result<Int> {
        let is_open =
            |argument: &&Signal| matches!(argument, Signal::Int(int) if self.circuit.as_small(*int).is_none());
        let most = if arguments.iter().filter(is_open).count() == 1 { MOST_CASES } else { 0 };
        let cases = |&at: &usize| {
            let &Signal::Int(int) = arguments.get(at).filter(is_open)? else { return None };
            if let Some(steps) = self.circuit.steps(int) {
                return Some((at, int, steps.iter().map(|step| step.value).collect(), true));
            }
            let reach = self.reach(int, most);
            let values = reach.span.values(most.max(self.few()))?;
            // Unfolding alone would get to the end from few or none of the values that the hypotheses allow.
            let is_far = reach.span.low > Some(1) && self.calls.open.is_empty();
            (reach.is_whole || is_far).then_some((at, int, values, reach.is_whole))
        };
        let Some((at, int, values, is_whole)) = body.measured.iter().find_map(cases) else {
            return self.unfold(body, arguments);
        };
        let mut result = match self.circuit.steps(int) {
            Some(_) => None,
            None if is_whole => Some(self.beyond()),
            None => Some(self.unfold(body, arguments.clone())?),
        };
        for value in values {
            let (mut arguments, here) = (arguments.clone(), self.circuit.is(int, value));
            if here != Bit::FALSE {
                arguments[at] = Signal::Int(self.circuit.small(value));
                let case = self.by_cases(body, arguments)?;
                result = Some(result.map_or(case, |others| self.circuit.either(here, case, others)));
            }
        }
        Ok(result.unwrap_or_else(|| self.beyond()))
    }

    fn unfold(&mut self, body: &Body, arguments: Vec<Signal>) -> Result<Int> {
        let values = || body.parameters.iter().copied().zip(arguments.iter().cloned());
        let variant = self.item_with(values(), body.variant)?.int()?;
        let inherited = self.calls.open.iter().rfind(|(step, _)| *step == body.step).map(|&(_, left)| left);
        let allowed = inherited.unwrap_or_else(|| self.unfoldings(body, variant));
        let left = allowed - i128::from(self.circuit.as_small(variant).is_none());
        let key = (body.step, arguments.clone());
        if let Some(&(result, _)) = self.calls.results.get(&key).filter(|(_, had)| *had >= left) {
            return Ok(result);
        }
        let is_too_deep = self.calls.depth + body.step.depth() > DEEPEST_RECURSION;
        if left < 0 || is_too_deep && self.may_give_up() {
            return Ok(self.beyond());
        } else if is_too_deep {
            return Err(Refusal::TooDeep);
        }
        self.calls.open.push((body.step, left));
        self.calls.depth += body.step.depth();
        let result = self.item_with(values(), body.step)?.int()?;
        self.calls.depth -= body.step.depth();
        self.calls.open.pop();
        self.calls.results.insert(key, (result, left));
        Ok(result)
    }

    /// A recursion over an array gets through all of it, also if it is longer than the size.
    fn unfoldings(&self, body: &Body, variant: Int) -> i128 {
        let is_over_arrays = body.measured.iter().any(|&at| body.parameters[at].ty.sort() != Sort::Int);
        let most = self.reach(variant, 0).span.high.filter(|_| is_over_arrays).unwrap_or(0);
        most.min(MOST_UNFOLDINGS).max(self.scope.longest as i128) + 1
    }

    fn body(&mut self, definition: &Arc<Recursion>) -> Arc<Body> {
        if let Some(body) = self.calls.bodies.get(definition) {
            return body.clone();
        }
        let parameter = |var: Var| Var { id: FIRST_PARAMETER + var.id, ..var };
        let bound = |term: Term| term.substitute_unfolded(|var| Some(Term::raw(Op::Var(parameter(var)), &[])));
        let (step, variant) = (bound(definition.step()), bound(definition.variant()));
        self.survey(&Term::subterms([step, variant]));
        let parameters: Vec<Var> = definition.parameters().iter().copied().map(parameter).collect();
        let measured = (0..parameters.len()).filter(|&at| self.mentions(variant, parameters[at])).collect();
        let body = Arc::new(Body { parameters, step, variant, measured });
        self.calls.bodies.insert(definition.clone(), body.clone());
        body
    }
}
