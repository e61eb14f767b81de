//! New inputs from known ones. They may miss the precondition or the types, and are then dropped.

use super::sample::{Sample, entries, entries_mut};
use crate::random::Random;
use crate::run::trial::Data;

/// How the entries of a long collection are made from those of a short one.
#[derive(Clone, Copy)]
pub enum Pattern {
    Repeated,
    /// The last entry goes on.
    Padded,
    /// Each number of an entry is its position.
    Rising,
    Falling,
    /// Each number of an entry is the position before it, as in a path.
    Chained,
}

pub const PATTERNS: [Pattern; 5] =
    [Pattern::Repeated, Pattern::Padded, Pattern::Rising, Pattern::Falling, Pattern::Chained];

/// Each outermost collection that has entries gets this many. If `follows`, so does each number outside them that was
/// a length, and each last index stays the last.
pub fn stretched(sample: &Sample, length: usize, pattern: Pattern, follows: bool) -> Sample {
    let (mut copy, mut lengths, mut numbers) = (sample.clone(), Vec::new(), Vec::new());
    let mut pending = Vec::from_iter(&mut copy.arguments);
    while let Some(value) = pending.pop() {
        if let Data::Int(number) = value {
            numbers.push(number);
        } else if entries(value).is_none() {
            pending.extend(value.parts_mut());
        } else if let Some(entries) = entries_mut(value).filter(|entries| !entries.is_empty()) {
            lengths.push(entries.len() as i128);
            let entry = |at: usize| match pattern {
                Pattern::Repeated => entries[at % entries.len()].clone(),
                Pattern::Padded => entries[at.min(entries.len() - 1)].clone(),
                Pattern::Rising => filled(&entries[0], at),
                Pattern::Falling => filled(&entries[0], length - 1 - at),
                Pattern::Chained => filled(&entries[0], at.saturating_sub(1)),
            };
            *entries = (0..length).map(entry).collect();
        }
    }
    for number in numbers.into_iter().filter(|_| follows) {
        if let Some(old) = lengths.iter().find(|&&old| (old - 1..=old).contains(number)) {
            *number += length as i128 - old;
        } else if lengths.is_empty() {
            *number = length as i128;
        }
    }
    copy
}

fn filled(entry: &Data, number: usize) -> Data {
    let (mut copy, number) = (entry.clone(), number as i128);
    let mut pending = vec![&mut copy];
    while let Some(value) = pending.pop() {
        match value {
            Data::Int(own) | Data::Opaque(_, Some(own)) => *own = number,
            _ => pending.extend(value.parts_mut()),
        }
    }
    copy
}

/// One value is changed, or one collection or all of one length get an entry more.
pub fn mutated(sample: &Sample, constants: &[i128], random: &mut Random) -> Sample {
    let values = sample.values();
    let position = random.below(values.len());
    let Some(&value) = values.get(position) else { return sample.clone() };
    let alike =
        Vec::from_iter(values.iter().filter(|it| std::mem::discriminant(**it) == std::mem::discriminant(value)));
    let node = random.below(sample.size);
    let new = match value {
        Data::Bool(truth) => Data::Bool(!truth),
        Data::Int(number) => Data::Int(match (random.below(8), random.pick(&alike)) {
            (0, _) => number.saturating_add(1),
            (1, _) => number.saturating_sub(1),
            (2, Some(Data::Int(other))) => other.saturating_add(random.below(3) as i128 - 1),
            (3, _) => random.pick(constants).copied().unwrap_or_default(),
            (5 | 6, _) => {
                let limit = random.pick(constants).map_or(0, |limit| limit.unsigned_abs().min(u32::MAX.into()));
                random.below(limit as usize) as i128
            }
            (4, _) => number.saturating_mul(2),
            _ => random.below(values.len() + 1) as i128,
        }),
        Data::Point(_) => Data::Point(node),
        Data::Map(targets) => {
            Data::Map([&targets[..node], &[random.below(sample.size)], &targets[node + 1..]].concat())
        }
        Data::Set(size, members) => Data::Set(*size, toggled(members, node)),
        Data::Rel(size, pairs) => Data::Rel(*size, toggled(pairs, (node, random.below(*size)))),
        _ => return rearranged(sample, position, random),
    };
    sample.with(position, &new)
}

fn toggled<T: Clone + Ord>(items: &[T], item: T) -> Vec<T> {
    let mut items = items.to_vec();
    match items.binary_search(&item) {
        Ok(at) => drop(items.remove(at)),
        Err(at) => items.insert(at, item),
    }
    items
}

fn rearranged(sample: &Sample, position: usize, random: &mut Random) -> Sample {
    let length = sample.values().get(position).and_then(|value| entries(value)).map_or(0, Vec::len);
    let (from, to, way) = (random.below(length), random.below(length), random.below(5));
    sample.with_each(|at, value| {
        let is_meant = |entries: &&mut Vec<Data>| length > 0 && entries.len() == length && (at == position || way < 2);
        match (entries_mut(value).filter(is_meant), way) {
            (None, _) => {}
            (Some(entries), 0 | 2) => entries.push(entries[from].clone()),
            (Some(entries), 1 | 3) => entries.insert(from, entries[from].clone()),
            (Some(entries), _) => entries.swap(from, to),
        }
    })
}
