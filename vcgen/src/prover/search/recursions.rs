//! Statements about recursive definitions that are often true, each by induction on the variant.

use super::conjectures::Conjecture;
use super::samples::Test;
use crate::kernel::logic::{Clause, Fo};
use crate::kernel::rules::Rule;
use crate::kernel::{Array, Function, Theory};
use crate::smt::Sort;

/// Further ones get no lemmas.
const MOST_FUNCTIONS: usize = 6;

pub fn conjectures(theory: &Theory) -> Vec<Conjecture> {
    let functions: Vec<&Function> =
        theory.functions.iter().filter(|it| it.variant.is_some()).take(MOST_FUNCTIONS).collect();
    let mut found = Vec::new();
    for (at, function) in functions.iter().enumerate() {
        let is_twin = |other: &&&Function| other.definition == function.definition && !function.arrays.is_empty();
        for other in functions[..=at].iter().filter(is_twin) {
            found.extend(frames(function, other));
        }
    }
    found.extend(functions.iter().filter_map(|function| signs(function)));
    found
}

/// A goal about a definition may follow by induction on its variant, at the arguments that the goal gives it.
pub fn inductions(theory: &Theory, clause: &Clause) -> Vec<Rule> {
    let mut measures = Vec::new();
    clause.body().walk(&mut |part| {
        if let Some(function) = theory.functions.iter().find(|it| part.symbol() == Some(it.symbol))
            && let Some(measure) = function.variant.as_ref().map(|it| it.substitute(&function.variables(), part.args()))
            && !measure.is_closed()
            && !measures.contains(&measure)
        {
            measures.push(measure);
        }
        true
    });
    measures.iter().filter_map(|measure| Rule::descent(clause, measure)).collect()
}

fn by_descent(function: &Function, claim: Fo, purpose: &'static str) -> Option<Conjecture> {
    let measure = function.variant.as_ref()?;
    let mut variables = claim.variables();
    variables.extend(measure.variables().into_iter().filter(|variable| !claim.mentions(variable)));
    let rule = Rule::descent(&Clause { variables, literals: claim.disjuncts().to_vec() }, measure)?;
    Some(Conjecture::new(rule, purpose, Test::None))
}

/// On natural numbers it is natural. It may then also be positive, and grow with an argument.
fn signs(function: &Function) -> Option<Conjecture> {
    let (value, zero) = (function.symbol.of(&function.variables()), Fo::int(0));
    let given = |claim: Fo| Fo::all(function.scalars.iter().map(|scalar| zero.at_most(scalar))).implies(claim);
    let mut sequels = Vec::from_iter(by_descent(function, given(zero.below(&value)), "a definition is positive"));
    for scalar in function.scalars.iter().filter(|it| function.variant.as_ref().is_some_and(|variant| variant == *it)) {
        let less = Fo::variable(Sort::Int);
        let grows = less.indexes(scalar).implies(value.replace(scalar, &less).at_most(&value));
        sequels.extend(by_descent(function, given(grows), "a definition grows"));
    }
    Some(Conjecture { sequels, ..by_descent(function, given(zero.at_most(&value)), "a definition is not negative")? })
}

/// Two uses are equal if their arrays agree below an argument, up to it, from it on, or as a whole.
fn frames(function: &Function, other: &Function) -> Vec<Conjecture> {
    let renamed: Vec<Fo> = other.parameters.iter().map(|parameter| Fo::variable(parameter.sort())).collect();
    let rename =
        |array: &Array| Array(array.0.iter().map(|level| level.substitute(&other.parameters, &renamed)).collect());
    let pairs: Vec<(&Array, Array)> = function.arrays.iter().zip(other.arrays.iter().map(rename)).collect();
    let are_equal =
        function.symbol.of(&function.variables()).equals(&other.symbol.of(&[&renamed[..], &function.scalars].concat()));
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
            by_descent(function, premise.implies(are_equal.clone()), "a definition reads only a part")
        {
            let stronger = unless.replace(conjecture.rule.conclusion().clone());
            found.push(Conjecture { unless: stronger, ..conjecture });
        }
    }
    found
}
