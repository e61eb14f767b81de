//! A claim about the end of a loop, made into one about the part that is done.

use super::{code, sets};
use crate::infer::scene::Scene;
use crate::infer::terms::{distinct, is_of_arrays, is_set, is_whole, prefix, swap};
use crate::ir::{Op, Sort, Term, Type, mentions};

const MOST_MUTANTS: usize = 48;

/// Each with what it costs more than the original. A later tier has bolder ones.
pub fn of(scene: &Scene, term: Term, tier: usize) -> Vec<(Term, u32)> {
    let (parts, mut found) = (Term::subterms([term]), Vec::new());
    let integers = Vec::from_iter(scene.cursors.iter().copied().filter(|cursor| cursor.sort() == Sort::Int));
    let inner = u32::from(matches!(term.op(), Op::Forall(_)));
    let is_worth = tier > 1 || term.binders() > inner || inner == 0 || parts.iter().any(|it| is_read_whole(*it));
    for (cursor, rank) in integers.iter().copied().zip(0..).filter(|_| is_worth) {
        let shifted = [cursor + Term::int(1), cursor - Term::int(1)];
        let ends = match (tier, is_counter(scene, cursor)) {
            (0, true) | (2, _) => vec![cursor],
            (1, true) => [&shifted[..], &[cursor]].concat(),
            _ => Vec::new(),
        };
        for end in ends {
            let price = 10 + 3 * rank + if end == cursor && tier == 0 { 0 } else { 25 };
            found.extend(shortened(scene, term, &parts, end, tier).into_iter().map(|mutant| (mutant, price)));
        }
    }
    let is_divisor =
        |part: Term| parts.iter().any(|it| matches!(it.view(), (Op::Div | Op::Mod, &[_, by]) if by == part));
    for &target in
        parts.iter().filter(|&&part| is_target(scene, part, tier) && !(part.as_int().is_some() && is_divisor(part)))
    {
        let alike = scene.cursors.iter().filter(|&&cursor| scene.is_alike(cursor, target) && !mentions(target, cursor));
        for (&cursor, rank) in alike.zip(0..).filter(|_| is_worth) {
            let is_kin = scene.at_entry(cursor) == target || target.sort() == Sort::Rel;
            if tier > 0 || is_kin || is_counter(scene, cursor) {
                found.push((swap(term, &[(target, cursor)]), if is_kin { 10 } else { 20 + 3 * rank }));
            }
        }
    }
    if tier > 0 {
        found.push((swap(term, &starts(scene)), 10));
        found.extend(partly_done(scene, term, &parts));
    }
    found.sort_by_key(|&(_, price)| price);
    found.retain(|&(mutant, _)| mutant != term && mutant.as_bool().is_none());
    found.truncate(MOST_MUTANTS);
    found
}

/// Whether it moves by a constant, here or in a loop around this one.
fn is_counter(scene: &Scene, cursor: Term) -> bool {
    !scene.changes(cursor) || code::steps(scene).iter().any(|step| step.0 == cursor)
}

/// What may be the last value of a cursor.
fn is_target(scene: &Scene, part: Term, tier: usize) -> bool {
    match part.view() {
        (Op::Var(var), _) => {
            (var.ty == Type::Point || part.sort() == Sort::Int) && is_whole(part) && (tier > 1 || !scene.changes(part))
        }
        (Op::Int(value), _) => tier > 0 && *value > 1.into() || tier > 1,
        (Op::Len, _) => tier > 0 && is_whole(part) && (tier > 1 || !scene.changes(part)),
        (Op::Add | Op::Sub | Op::Div, [_, by]) => by.as_int().is_some() && is_whole(part) && !scene.changes(part),
        _ => false,
    }
}

fn is_read_whole(part: Term) -> bool {
    use Op::*;
    matches!(part.op(), Sum | Least | Nth | Occurs | Permutation | Graph | Keyed | Entries | Partial | Apply(_))
}

/// With one of its ranges, or one of the arrays that it reads whole, ending or starting at `end`.
fn shortened(scene: &Scene, term: Term, parts: &[Term], end: Term, tier: usize) -> Vec<Term> {
    let mut limits = Vec::new();
    for part in parts {
        match part.view() {
            (Op::Le, &[a, b] | &[b, a]) if is_whole(a) && !is_whole(b) && b.sort() == Sort::Int && is_bound(b) => {
                limits.push(a)
            }
            (Op::Sum | Op::Least | Op::Nth, &[from, to, ..]) => limits.extend([to, from]),
            (Op::Resize, &[_, length]) => limits.push(length),
            (Op::Apply(_), arguments) => limits.extend(arguments.iter().filter(|it| it.sort() == Sort::Int)),
            (Op::Graph | Op::Keyed | Op::Entries | Op::Partial | Op::Occurs, &[array, ..]) => {
                limits.push(array.length())
            }
            (Op::Permutation, arrays) => limits.extend(arrays.iter().map(|array| array.length())),
            _ => {}
        }
    }
    let descends = code::steps(scene)
        .iter()
        .any(|(cursor, by)| mentions(end, *cursor) && by.as_int().is_some_and(|by| *by < 0.into()));
    let is_likely = |limit: Term| match limit.view() {
        (Op::Len, &[array]) => !scene.changes(array) || tier > 0 && !parts.iter().any(|it| *it.op() == Op::Star),
        (Op::Int(value), _) => descends || *value > 1.into(),
        _ => tier > 0 || !scene.changes(limit),
    };
    let is_apt = |limit: &Term| is_whole(*limit) && !mentions(*limit, end) && (tier > 1 || is_likely(*limit));
    // The miner finds the range of the outermost quantifier, which may end where an inner one does.
    let outermost = term.op().binder().map(Term::var).filter(|_| term.binders() > 1);
    let is_bound = |side: Term| is_bound(side) && outermost.is_none_or(|var| !mentions(side, var));
    let cut = |limit: Term| {
        term.rewrite(|part| match part.view() {
            (Op::Le, &[a, b]) if a == limit && !is_whole(b) && is_bound(b) => end.at_most(b),
            (Op::Le, &[a, b]) if b == limit && !is_whole(a) && is_bound(a) => a.at_most(end),
            (Op::Sum | Op::Least | Op::Nth | Op::Resize | Op::Apply(_), operands) => {
                let own = |&it: &Term| match it {
                    _ if it == limit => end,
                    _ if matches!(part.op(), Op::Apply(_)) && it.sort().is_array() && it.length() == limit => {
                        prefix(it, end)
                    }
                    _ => it,
                };
                part.with_args(&Vec::from_iter(operands.iter().map(own)))
            }
            (Op::Graph | Op::Keyed | Op::Entries | Op::Partial | Op::Occurs | Op::Permutation, operands) => {
                let is_cut = |it: Term| it.sort().is_array() && it.length() == limit && *it.op() != Op::Resize;
                part.with_args(&Vec::from_iter(
                    operands.iter().map(|&it| if is_cut(it) { prefix(it, end) } else { it }),
                ))
            }
            _ => part,
        })
    };
    distinct(limits.into_iter().filter(is_apt)).into_iter().map(cut).collect()
}

/// Whether it is the variable of a binder, give or take a constant.
fn is_bound(term: Term) -> bool {
    match term.view() {
        (Op::Add | Op::Sub, &[a, b]) => is_bound(a) && b.as_int().is_some(),
        _ => term.as_var().is_some(),
    }
}

/// Each entry value that is no constant, with the variable that starts as it.
fn starts(scene: &Scene) -> Vec<(Term, Term)> {
    let pairs = scene.entry.iter().map(|(&var, &value)| (value, Term::var(var)));
    pairs.filter(|(value, _)| value.as_int().is_none() && value.as_bool().is_none()).collect()
}

/// With one of its sets less what is still to come.
fn partly_done(scene: &Scene, term: Term, parts: &[Term]) -> Vec<(Term, u32)> {
    // The way ahead is best told by the links as they were.
    let price = |rest: Term| if rest.depth() > 1 && scene.with_entry_containers(rest) != rest { 14 } else { 8 };
    let is_apt =
        |part: &&Term| part.sort() == Sort::Rel && is_set(**part) && matches!(part.op(), Op::Compose | Op::Top);
    let (mut found, ahead) = (Vec::new(), sets::ahead(scene));
    for &set in parts.iter().filter(is_apt).filter(|set| is_whole(**set)) {
        let alike = ahead.iter().filter(|&&rest| is_of_arrays(rest) == is_of_arrays(set) && rest != set);
        found.extend(alike.map(|&rest| (swap(term, &[(set, set - rest)]), price(rest))));
    }
    if let (op @ (Op::Eq | Op::Le), &[a, b]) = term.view()
        && a.sort() == Sort::Rel
    {
        found.extend(ahead.iter().map(|&rest| {
            (Term::apply(op.clone(), &[a - rest, b - rest]), price(rest) + if rest.depth() > 1 { 15 } else { 0 })
        }));
    }
    found
}

/// That a part of a claim about the inputs is the same for the variables that start as those.
pub fn unchanged(scene: &Scene, claim: Term, tier: usize) -> Vec<Term> {
    let (starts, mut found) = (starts(scene), Vec::new());
    let is_apt = |part: &Term| match part.view() {
        (Op::Le, [first, _]) => first.sort() == Sort::Rel && is_set(*first) && first.depth() <= 2,
        (Op::Forall(_), _) => tier > 1,
        (Op::Inter | Op::Union | Op::Star | Op::Card | Op::Entries, _) => true,
        (Op::Compose, _) => is_set(*part) || tier > 1,
        _ => false,
    };
    let sides = claim.args().iter().copied().filter(|&side| is_set(side));
    let parts = if tier == 0 { sides.collect() } else { Term::subterms([claim]) };
    for part in parts.into_iter().filter(is_apt).filter(|&part| is_whole(part)) {
        let single = starts.iter().filter(|_| tier > 0).map(|&start| swap(part, &[start]));
        let others = single.chain([swap(part, &starts), scene.at_entry(part)]).filter(|&other| other != part);
        for other in distinct(others) {
            found.push(other.equals(part));
            found.extend(
                (part.sort() == Sort::Bool).then(|| [other.implies(part), part.implies(other)]).into_iter().flatten(),
            );
        }
    }
    found.truncate(MOST_MUTANTS);
    found
}
