//! The values of recursive definitions at numbers. With a bound such as `n <= 90`, they limit what the definition gives.

use std::collections::{BTreeMap, BTreeSet};

use crate::ir::BigInt;
use crate::kernel::logic::{Fo, Head};
use crate::kernel::{Context, Fact, Function, Theory, Tier};

/// No larger number of the sequent is tried as an argument.
const LARGEST_ARGUMENT: u32 = 200;
const MOST_ARGUMENTS: usize = 4;
/// Of all definitions together.
const MOST_UNFOLDINGS: usize = 400;
const LONGEST_VALUE: u64 = 512;

/// Some equations, and the unfoldings from which they follow.
pub fn tabulate(context: &Context, formulas: &[&Fo]) -> (Vec<Fo>, Vec<Fact>) {
    let theory = context.theory();
    let (mut uses, mut bounds) = (BTreeSet::new(), BTreeSet::new());
    for formula in formulas.iter().copied().chain(theory.definitions.values()) {
        formula.walk(&mut |part| {
            uses.extend(function(theory, part).map(|_| part.clone()));
            let numbers = part.args().iter().filter_map(Fo::as_int).filter(|_| *part.head() == Head::Le);
            bounds.extend(numbers.filter(|&it| *it > 2.into() && *it <= LARGEST_ARGUMENT.into()).cloned());
            true
        });
    }
    let (mut machine, mut equations) = (Machine { theory, values: BTreeMap::new() }, BTreeSet::new());
    for term in uses.iter().filter(|term| term.args().iter().filter(|it| it.as_int().is_none()).count() <= 1) {
        let near = bounds.iter().rev().take(MOST_ARGUMENTS).flat_map(|bound| [bound - 1, bound.clone(), bound + 1]);
        for number in near.chain([BigInt::ZERO]).map(Fo::int) {
            let arguments = term.args().iter().map(|it| if it.as_int().is_some() { it } else { &number }.clone());
            let call = term.symbol().map(|symbol| symbol.of(&arguments.collect::<Vec<_>>()));
            equations.extend(call.and_then(|call| Some(call.equals(&Fo::int(machine.value(&call)?)))));
        }
    }
    let laws = context.laws(Tier::Basic);
    let unfolding = |call: &Fo| {
        let function = function(theory, call)?;
        let is_own = |fact: &&Fact| fact.law().is_some_and(|law| law.body.args().contains(&function.call()));
        laws.iter().find(is_own)?.instance(&function.variables(), call.args())
    };
    (equations.into_iter().collect(), machine.values.keys().filter_map(unfolding).collect())
}

fn function<'a>(theory: &'a Theory, term: &Fo) -> Option<&'a Function> {
    theory.functions.iter().find(|it| term.symbol() == Some(it.symbol) && it.arrays.is_empty())
}

struct Machine<'a> {
    theory: &'a Theory,
    values: BTreeMap<Fo, Option<BigInt>>,
}

impl Machine<'_> {
    fn holds(&mut self, formula: &Fo) -> Option<bool> {
        Some(self.value(formula)? != BigInt::ZERO)
    }

    /// A truth value is 0 or 1.
    fn value(&mut self, term: &Fo) -> Option<BigInt> {
        match term.view() {
            (Head::Bool(value), _) => return Some((*value).into()),
            (Head::Int(value), _) => return Some(value.clone()),
            (Head::Ite, [test, a, b]) => {
                return self.holds(test).and_then(|holds| self.value(if holds { a } else { b }));
            }
            (Head::Forall(_) | Head::Exists(_), _) => return None,
            _ => {}
        }
        let values: Vec<BigInt> = term.args().iter().map(|operand| self.value(operand)).collect::<Option<_>>()?;
        let zero = BigInt::ZERO;
        let value = match (term.head(), &values[..]) {
            (Head::Not, [a]) => (*a == zero).into(),
            (Head::And, _) => (!values.contains(&zero)).into(),
            (Head::Or, _) => values.iter().any(|value| *value != zero).into(),
            (Head::Eq, [a, b]) => (a == b).into(),
            (Head::Le, [a, b]) => (a <= b).into(),
            (Head::Add, [a, b]) => a + b,
            (Head::Sub, [a, b]) => a - b,
            (Head::Mul, [a, b]) => a * b,
            (Head::Div, [a, b]) if *a >= zero && *b > zero => a / b,
            (Head::Mod, [a, b]) if *a >= zero && *b > zero => a % b,
            (Head::Apply(symbol), _) => self.call(&symbol.of(&values.into_iter().map(Fo::int).collect::<Vec<_>>()))?,
            _ => return None,
        };
        (value.bits() <= LONGEST_VALUE).then_some(value)
    }

    fn call(&mut self, call: &Fo) -> Option<BigInt> {
        if let Some(value) = self.theory.definitions.get(&call.symbol()?) {
            return self.value(&value.substitute(&value.variables(), call.args()));
        }
        if let Some(known) = self.values.get(call) {
            return known.clone();
        }
        let function = function(self.theory, call).filter(|_| self.values.len() < MOST_UNFOLDINGS)?;
        self.values.insert(call.clone(), None);
        let value = self.value(&function.step.as_ref()?.substitute(&function.variables(), call.args()));
        self.values.insert(call.clone(), value.clone());
        value
    }
}
