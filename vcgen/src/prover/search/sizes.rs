//! The finite sets that some formulas speak of, and the functions on them.

use std::collections::BTreeSet;

use crate::kernel::Theory;
use crate::kernel::counting::Finite;
use crate::kernel::logic::{Fo, Head, Kind};
use crate::smt::Sort;

/// A larger number is the limit of a type, and no end of a range.
const LONGEST_END: u64 = 20;

/// A literal, in which a variable stands for that of each quantifier around it.
pub struct Literal {
    pub formula: Fo,
    /// The variables whose quantifiers are universal.
    universal: Vec<Fo>,
}

impl Literal {
    pub fn atom(&self) -> &Fo {
        if *self.formula.head() == Head::Not { &self.formula.args()[0] } else { &self.formula }
    }
}

/// The literals of some formulas, and of the definitions that they use.
pub fn literals<'a>(theory: &Theory, formulas: impl IntoIterator<Item = &'a Fo>) -> Vec<Literal> {
    let mut waiting = Vec::from_iter(formulas.into_iter().map(|formula| (formula.clone(), Vec::new())));
    let (mut found, mut opened, mut next) = (Vec::new(), BTreeSet::new(), 0);
    while let Some((formula, mut universal)) = waiting.get(next).cloned() {
        next += 1;
        match formula.view() {
            (Head::And | Head::Or, parts) => waiting.extend(parts.iter().map(|it| (it.clone(), universal.clone()))),
            (head @ (&Head::Forall(sort) | &Head::Exists(sort)), _) => {
                let variable = Fo::variable(sort);
                universal.extend(matches!(head, Head::Forall(_)).then(|| variable.clone()));
                waiting.push((formula.open(&variable), universal));
            }
            _ => {
                formula.walk(&mut |part| {
                    let value = part.symbol().and_then(|symbol| theory.definitions.get(&symbol));
                    if let Some(value) = value.filter(|_| opened.insert((part.symbol(), part.is_closed()))) {
                        waiting.push((value.substitute(&value.variables(), part.args()), universal.clone()));
                    }
                    true
                });
                found.push(Literal { formula, universal });
            }
        }
    }
    found
}

pub fn add<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

/// The parts of the literals for which `find` has an answer, each once.
pub fn collect<T: PartialEq>(literals: &[Literal], mut find: impl FnMut(&Fo) -> Option<T>) -> Vec<T> {
    let mut found = Vec::new();
    for literal in literals {
        literal.formula.walk(&mut |part| {
            find(part).into_iter().for_each(|item| add(&mut found, item));
            true
        });
    }
    found
}

/// A term with one variable, written over the row of [`Fo::formals`].
pub fn unary(term: &Fo) -> Option<Fo> {
    let [variable] = &term.variables()[..] else { return None };
    Some(term.replace(variable, &Fo::formals(variable.sort())[0]))
}

/// Such a term at a value, if the sorts agree.
pub fn at(function: &Fo, value: &Fo) -> Option<Fo> {
    let [row, _] = Fo::formals(value.sort());
    function.mentions(&row).then(|| function.replace(&row, value))
}

pub fn is_count(term: &Fo) -> bool {
    term.symbol().is_some_and(|symbol| symbol.kind.is_total())
}

/// Adds the closed terms at which a formula reads a table or counts a set.
pub fn nodes(formula: &Fo, found: &mut Vec<Fo>) {
    formula.walk(&mut |part| {
        let ends = if part.symbol().is_some_and(|symbol| symbol.kind == Kind::Sum) { 2 } else { 0 };
        let arguments = part.args().iter().rev().skip(ends).rev().filter(|_| part.symbol().is_some());
        arguments.filter(|it| it.is_closed() && it.as_int().is_none()).for_each(|it| add(found, it.clone()));
        true
    });
}

/// The sets whose sizes occur with no variable in them.
pub fn counted(theory: &Theory, literals: &[Literal]) -> Vec<Finite> {
    collect(literals, |part| is_count(part).then(|| Finite::Counted(part.clone())))
        .into_iter()
        .filter(|set| theory.resolve(set).is_some())
        .collect()
}

/// The ranges that variables run through, and then those that values keep to.
pub fn ranges(literals: &[Literal]) -> [Vec<Finite>; 2] {
    // Each term with its lower and its upper ends.
    let mut terms: Vec<(Fo, [Vec<Fo>; 2])> = Vec::new();
    for literal in literals {
        let (Head::Le, [small, large]) = literal.atom().view() else { continue };
        let gap = large.clone() - small.clone();
        let [(term, factor)] = &Vec::from_iter(gap.summands().filter(|(term, _)| !term.is_closed()))[..] else {
            continue;
        };
        let rest = (gap - Fo::int(factor.clone()) * term.clone()).cancelled();
        let rises = *factor > 0.into();
        let end = if rises { Fo::int(0) - rest } else { rest.plus(1) }.cancelled();
        // Under a universal quantifier, a literal about the variable says what is left out.
        let is_lower = rises ^ (*literal.atom() != literal.formula) ^ literal.universal.contains(term);
        let key = if term.is_variable() { Some(term.clone()) } else { unary(term) };
        if let Some(key) = key.filter(|_| factor.bits() == 1 && end.as_int().is_none_or(|it| it.bits() <= LONGEST_END))
        {
            let at = terms.iter().position(|(known, _)| *known == key).unwrap_or(terms.len());
            terms.extend((at == terms.len()).then(|| (key, Default::default())));
            add(&mut terms[at].1[usize::from(!is_lower)], end);
        }
    }
    let mut found: [Vec<Finite>; 2] = Default::default();
    for (term, [mut lower, upper]) in terms {
        // That an integer is not negative mostly comes from its type.
        lower.retain(|end| *end != Fo::int(0));
        for to in &upper {
            let range = Finite::Range(lower.first().cloned().unwrap_or(Fo::int(0)), to.clone());
            add(&mut found[usize::from(!term.is_variable())], range);
        }
    }
    let divisor = |part: &Fo| matches!(part.head(), Head::Mod).then(|| part.args()[1].clone()).filter(Fo::is_closed);
    collect(literals, divisor).into_iter().for_each(|to| add(&mut found[1], Finite::Range(Fo::int(0), to)));
    found
}

/// The indices that are computed from a variable, as functions.
pub fn indices(literals: &[Literal]) -> Vec<Fo> {
    let uses = collect(literals, |part| part.symbol().filter(|_| !is_count(part)).map(|_| part.args().to_vec()));
    let mut found = Vec::new();
    for index in uses.iter().flatten().filter(|index| !index.is_variable() && index.sort() != Sort::Bool) {
        unary(index).into_iter().for_each(|function| add(&mut found, function));
    }
    found
}

/// The functions that are compared in this way with themselves, or with a value that reads no table.
pub fn compared(literals: &[Literal], head: &Head) -> Vec<Fo> {
    let mut found = Vec::new();
    for atom in literals.iter().map(Literal::atom).filter(|atom| atom.head() == head) {
        for (side, other) in [(&atom.args()[0], &atom.args()[1]), (&atom.args()[1], &atom.args()[0])] {
            let is_plain = other.is_variable() || other.is_closed() && other.as_int().is_none();
            if let Some(function) = unary(side).filter(|_| !side.is_variable() && !is_count(side))
                && (*head == Head::Eq && is_plain || unary(other).as_ref() == Some(&function))
            {
                let outermost = function.symbol().filter(|_| function.args().len() == 1);
                let outermost = outermost.map(|symbol| symbol.of(&Fo::formals(function.args()[0].sort())[..1]));
                [function].into_iter().chain(outermost).for_each(|function| add(&mut found, function));
            }
        }
    }
    found
}

/// The closed terms that an entry is said to equal, or not to.
pub fn values(literals: &[Literal]) -> Vec<Fo> {
    collect(literals, |part| {
        let (Head::Eq, [a, b]) = part.view() else { return None };
        let is_value = |(value, entry): &(&Fo, &Fo)| value.is_closed() && !entry.is_closed() && !entry.is_variable();
        [(a, b), (b, a)].into_iter().find(is_value).map(|(value, _)| value.clone())
    })
}

/// For each comparison of several counts, the sets with their factors.
pub fn comparisons(literals: &[Literal]) -> Vec<Vec<(i8, Finite)>> {
    let mut found = Vec::new();
    for atom in literals.iter().map(Literal::atom).filter(|atom| matches!(atom.head(), Head::Eq | Head::Le)) {
        let gap = (atom.args()[0].clone() - atom.args()[1].clone()).summands();
        let counts = gap.filter(|(term, _)| is_count(term) && term.is_closed());
        let sets = Vec::from_iter(counts.filter_map(|(term, by)| Some((by.try_into().ok()?, Finite::Counted(term)))));
        if sets.len() > 1 {
            add(&mut found, sets);
        }
    }
    found
}
