//! Statements about recursive definitions that are often true, each by induction on the variant.

use super::conjecture::Conjecture;
use super::samples::Test;
use crate::kernel::logic::{Clause, Fo};
use crate::kernel::rules::Rule;
use crate::kernel::{Array, Function, Substitution, Theory};
use crate::smt::Sort;

/// Further ones get no lemmas.
const MOST_FUNCTIONS: usize = 6;
/// Of the uses that a definition makes of itself.
const MOST_CALLS: usize = 6;

pub fn conjectures(theory: &Theory) -> Vec<Conjecture> {
    let functions: Vec<&Function> =
        theory.functions.iter().filter(|it| it.variant.is_some()).take(MOST_FUNCTIONS).collect();
    let mut found = Vec::new();
    for (at, function) in functions.iter().enumerate() {
        let is_twin = |other: &&&Function| other.definition == function.definition && !function.arrays.is_empty();
        for other in functions[..=at].iter().filter(is_twin) {
            found.extend(frames(theory, function, other));
        }
    }
    found.extend(functions.iter().filter_map(|function| signs(theory, function)));
    found
}

/// The arguments with which a definition uses itself, over its variables.
fn calls(theory: &Theory, function: &Function) -> Vec<Vec<Fo>> {
    let (mut calls, mut waiting, own) = (Vec::new(), Vec::from_iter(function.step.clone()), function.variables());
    while let Some(formula) = waiting.pop().filter(|_| calls.len() < MOST_CALLS) {
        formula.walk(&mut |part| {
            let is_plain = || part.is_of(part.sort()) && part.variables().iter().all(|it| own.contains(it));
            if part.symbol() == Some(function.symbol) && is_plain() && !calls.iter().any(|call| call == part.args()) {
                calls.push(part.args().to_vec());
            }
            let value = part.symbol().and_then(|symbol| theory.definitions.get(&symbol));
            let value = value.filter(|value| value.symbols().contains(&function.symbol) && is_plain());
            waiting.extend(value.map(|value| value.substitute(&value.variables(), part.args())));
            true
        });
    }
    calls
}

/// A clause about a definition may follow from the same clause at the arguments of its recursive uses. Each rule comes
/// with its measure.
pub fn descents(theory: &Theory, clause: &Clause) -> Vec<(Fo, Rule)> {
    let mut uses: Vec<(&Function, Fo)> = Vec::new();
    clause.body().walk(&mut |part| {
        let function = theory.functions.iter().find(|it| part.symbol() == Some(it.symbol));
        let is_new = part.is_of(Sort::Int) && !part.is_closed() && uses.iter().all(|(_, known)| known != part);
        uses.extend(function.filter(|_| is_new).map(|function| (function, part.clone())));
        true
    });
    let steps = |(function, term): &(&Function, Fo)| -> Vec<Substitution> {
        let passed = |call: Vec<Fo>| {
            let values = call.into_iter().map(|value| value.substitute(&function.variables(), term.args()));
            term.args().iter().cloned().zip(values).filter(|(old, _)| clause.variables.contains(old)).collect()
        };
        calls(theory, function).into_iter().map(passed).collect()
    };
    let (steps, mut rules): (Vec<Vec<Substitution>>, Vec<(Fo, Rule)>) = (uses.iter().map(steps).collect(), Vec::new());
    for ((function, term), own) in uses.iter().zip(&steps) {
        let Some(measure) = function.variant.as_ref().map(|it| it.substitute(&function.variables(), term.args()))
        else {
            continue;
        };
        let mut others = Vec::new();
        for step in own.iter().flat_map(|step| [step.clone(), in_step_with(step, &steps)]) {
            let value =
                |variable: &Fo| step.iter().find(|(old, _)| old == variable).map_or(variable, |it| &it.1).clone();
            others.push(clause.variables.iter().map(value).collect::<Vec<_>>());
        }
        others.dedup();
        let is_new = !measure.is_closed() && rules.iter().all(|(known, _)| *known != measure);
        rules.extend(Rule::descent(clause, &measure, &others).filter(|_| is_new).map(|rule| (measure, rule)));
    }
    rules
}

/// A step of one use of a definition, together with the first step of each other use that does not contradict it.
fn in_step_with(step: &Substitution, others: &[Vec<Substitution>]) -> Substitution {
    others.iter().fold(step.clone(), |step, choices| {
        let agrees =
            |other: &&Substitution| other.iter().all(|(old, new)| step.iter().all(|it| it.0 != *old || it.1 == *new));
        [&step[..], choices.iter().find(agrees).map_or(&[], |other| other)].concat()
    })
}

fn by_descent(theory: &Theory, function: &Function, claim: Fo, purpose: &'static str) -> Option<Conjecture> {
    let clause = Clause { variables: claim.variables(), literals: claim.disjuncts().to_vec() };
    let rule = descents(theory, &clause).into_iter().find(|(measure, _)| Some(measure) == function.variant.as_ref());
    Some(Conjecture::new(rule?.1, purpose, Test::None))
}

/// On natural numbers it is natural. It may then also be positive, and grow with its variant, at least if the other
/// arguments are positive.
fn signs(theory: &Theory, function: &Function) -> Option<Conjecture> {
    let (value, zero, less) = (function.call(), Fo::int(0), Fo::variable(Sort::Int));
    let is_variant = |scalar: &Fo| function.variant.as_ref() == Some(scalar);
    let given = |least: u8, claim: Fo| {
        let is_large = |scalar: &Fo| Fo::int(if is_variant(scalar) { 0 } else { least }).at_most(scalar);
        Fo::all(function.scalars.iter().map(is_large)).implies(claim)
    };
    let grows = |scalar: &Fo| less.indexes(scalar).implies(value.replace(scalar, &less).at_most(&value));
    let mut claims = vec![(zero.below(&value), "a definition is positive")];
    claims.extend(function.scalars.iter().filter(|it| is_variant(it)).map(|it| (grows(it), "a definition grows")));
    let mut sequels = Vec::new();
    for (claim, purpose) in claims {
        let strong = by_descent(theory, function, given(0, claim.clone()), purpose);
        let unless = strong.as_ref().map(|it| it.rule.conclusion().clone());
        let weak = by_descent(theory, function, given(1, claim), purpose).filter(|_| function.scalars.len() > 1);
        sequels.extend(strong.into_iter().chain(weak.map(|it| Conjecture { unless, ..it })));
    }
    let natural = by_descent(theory, function, given(0, zero.at_most(&value)), "a definition is not negative")?;
    Some(Conjecture { sequels, ..natural })
}

/// Two uses are equal if their arrays agree below an argument, up to it, from it on, or as a whole.
fn frames(theory: &Theory, function: &Function, other: &Function) -> Vec<Conjecture> {
    let renamed: Vec<Fo> = other.parameters.iter().map(|parameter| Fo::variable(parameter.sort())).collect();
    let rename =
        |array: &Array| Array(array.0.iter().map(|level| level.substitute(&other.parameters, &renamed)).collect());
    let pairs: Vec<(&Array, Array)> = function.arrays.iter().zip(other.arrays.iter().map(rename)).collect();
    let are_equal = function.call().equals(&other.symbol.of(&[&renamed[..], &function.scalars].concat()));
    let agree_on = |window: &dyn Fn(&Fo, &Array) -> Fo| {
        Fo::all(pairs.iter().map(|(mine, theirs)| {
            let k = [Fo::variable(Sort::Int)];
            Fo::forall(&k, window(&k[0], mine).implies(mine.agrees(theirs, &k)))
        }))
    };
    let as_long = Fo::all(pairs.iter().map(|(mine, theirs)| mine.length().equals(theirs.length())));
    let mut premises = Vec::new();
    for scalar in
        function.scalars.iter().filter(|it| function.variant.as_ref().is_some_and(|variant| variant.mentions(it)))
    {
        let is_natural = Fo::int(0).at_most(scalar);
        let below = is_natural.clone() & agree_on(&|k, _| k.indexes(scalar));
        premises.extend([below.clone(), below & as_long.clone()]);
        premises.push(is_natural & agree_on(&|k, _| k.indexes(&scalar.plus(1))) & as_long.clone());
        premises.push(agree_on(&|k, array| k.lies_in(scalar, array.length())) & as_long.clone());
    }
    premises.push(as_long & agree_on(&|k, array| k.indexes(array.length())));
    let (mut found, mut unless) = (Vec::new(), None);
    for premise in premises {
        if let Some(conjecture) =
            by_descent(theory, function, premise.implies(are_equal.clone()), "a definition reads only a part")
        {
            let stronger = unless.replace(conjecture.rule.conclusion().clone());
            found.push(Conjecture { unless: stronger, ..conjecture });
        }
    }
    found
}
