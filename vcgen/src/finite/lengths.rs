//! The lengths that an array variable and its rows may have: 0 to the size, and any constant that the hypotheses name.

use std::collections::{BTreeMap, BTreeSet};

use super::circuit::Table;
use super::laws::{Laws, Level, measured, path};
use super::span::Span;
use crate::ir::{Entry, IntType, Op, Sort, Term, Var};
use crate::quick::{Memo, Seen};

/// The most constants that are kept for one length.
const MOST_CONSTANTS: usize = 16;

/// The most cells of one variable that constant lengths may lead to.
const MOST_CELLS: i128 = 400;

#[derive(Default)]
pub struct Lengths {
    pub size: i128,
    /// Those above the size.
    constants: BTreeMap<Level, BTreeSet<i128>>,
    /// That of the variable, or of each row in range.
    certain: BTreeMap<Level, i128>,
    /// The variables that are read by key, and never by index. Cells would only add cases.
    keyed: Seen<Var>,
}

/// How an array variable is laid out.
pub struct Shape {
    id: usize,
    pub entry: Entry,
    /// Outermost first.
    pub levels: Vec<Tier>,
}

pub struct Tier {
    /// Rising.
    pub lengths: Vec<i128>,
    pub certain: Option<i128>,
    /// The greatest length, or 0 if all entries come from the table.
    pub cells: usize,
}

impl Tier {
    /// The lengths that a row in range can have.
    pub fn in_range(&self) -> Vec<i128> {
        self.certain.map_or_else(|| self.lengths.clone(), |length| vec![length])
    }
}

impl Shape {
    /// The greatest constant length that gets cells.
    pub const MOST_LISTED: i128 = 32;

    /// The table of what so many indices lead to: an entry, or else a number that is rounded down to a length.
    pub fn table(&self, indices: usize) -> Table {
        let entry = if indices == self.levels.len() { self.entry } else { Entry::Int(IntType::Unsigned(64)) };
        Table { id: self.id, indices: indices as u8, entry }
    }
}

impl Lengths {
    pub fn of(hypotheses: &[Term], subterms: &[Term], laws: &Laws, size: usize) -> Self {
        let mut lengths = Self { size: size as i128, keyed: keyed(subterms), ..Self::default() };
        let equations = Equations::of(hypotheses);
        let values = plain_values(laws);
        for &level in equations.sides.keys().filter(|(var, _)| var.ty.sort().is_array()) {
            let mut constants = equations.of_level(level, &mut Memo::default());
            let whole = (level.1 == 0).then(|| Term::var(level.0).length());
            let mut stated = whole.into_iter().chain(laws.lengths_of_rows(level));
            let certain = stated.find_map(|length| value(length, laws, &values, 4)).filter(|&it| it > lengths.size);
            lengths.certain.extend(certain.map(|length| (level, length)));
            constants.extend(certain);
            constants.retain(|&length| length > lengths.size && length <= u64::MAX.into());
            lengths.constants.extend((!constants.is_empty()).then_some((level, constants)));
        }
        lengths
    }

    pub fn constants(&self) -> impl Iterator<Item = i128> {
        self.constants.values().flatten().copied()
    }

    /// The greatest constant that is not too great for cells, or 0.
    pub fn longest_listed(&self) -> usize {
        self.constants().filter(|&length| length <= Shape::MOST_LISTED).max().unwrap_or(0) as usize
    }

    pub fn has_long_ones(&self) -> bool {
        !self.constants.is_empty() && self.constants().any(|length| length > Shape::MOST_LISTED)
    }

    /// Of any row of the level, in range or not.
    pub fn span(&self, level: Level) -> Span {
        match self.certain.get(&level) {
            Some(&length) if level.1 == 0 => Span::new(length, length),
            _ => Span::new(0, self.constants.get(&level).and_then(|all| all.last().copied()).unwrap_or(self.size)),
        }
    }

    pub fn shape(&self, var: Var, entry: Entry, id: usize) -> Shape {
        let (mut levels, mut cells) = (Vec::new(), 1_i128);
        for depth in 0..var.ty.sort().depth().into() {
            let constants = self.constants.get(&(var, depth)).into_iter().flatten().copied();
            let lengths: Vec<i128> = (0..=self.size).chain(constants).collect();
            let certain = self.certain.get(&(var, depth)).copied();
            let longest = certain.or(lengths.last().copied()).unwrap_or(0);
            cells = cells.saturating_mul(longest);
            let is_listed = longest == self.size || longest <= Shape::MOST_LISTED && cells <= MOST_CELLS;
            let is_listed = is_listed && !self.keyed.contains(&var);
            levels.push(Tier { lengths, certain, cells: if is_listed { longest as usize } else { 0 } });
        }
        Shape { id, entry, levels }
    }
}

/// The arrays whose lengths meet nothing but a great constant, if there are keys at all.
fn keyed(subterms: &[Term]) -> Seen<Var> {
    if subterms.iter().all(|term| *term.op() != Op::Occurs) {
        return Seen::default();
    }
    let mut keyed: Seen<Var> = subterms.iter().filter_map(|term| term.as_var()).collect();
    for term in subterms {
        let whole = match term.view() {
            (Op::Le, [_, limit]) if limit.as_int().is_some_and(|limit| limit.bits() > 16) => continue,
            (Op::Len, _) => continue,
            (Op::Select | Op::Store, [_, others @ ..]) => others,
            (Op::Ite, _) if term.sort().is_array() => continue,
            (_, operands) => operands,
        };
        for var in whole.iter().filter_map(|&operand| measured(operand).unwrap_or(operand).as_var()) {
            keyed.remove(&var);
        }
    }
    keyed
}

/// The values of the classes of integers that the hypotheses fix outright.
fn plain_values(laws: &Laws) -> Memo<Term, i128> {
    let equations = laws.all.iter().filter(|law| law.is_plain() && *law.claim.op() == Op::Eq);
    let sides: Vec<Term> = equations.flat_map(|law| law.claim.args()).copied().collect();
    let mut values = Memo::default();
    for _ in 0..4 {
        for &side in sides.iter().filter(|side| side.sort() == Sort::Int) {
            values.extend(value(side, laws, &values, 4).map(|value| (laws.root(side), value)));
        }
    }
    values
}

fn value(term: Term, laws: &Laws, values: &Memo<Term, i128>, reach: u32) -> Option<i128> {
    let operand = |term| value(term, laws, values, reach.checked_sub(1)?);
    values.get(&laws.root(term)).copied().or_else(|| match term.view() {
        (Op::Int(value), _) => value.try_into().ok(),
        (op @ (Op::Add | Op::Sub | Op::Mul | Op::Div), &[a, b]) => combine(op, operand(a)?, operand(b)?),
        _ => None,
    })
}

fn combine(op: &Op, a: i128, b: i128) -> Option<i128> {
    match op {
        Op::Add => a.checked_add(b),
        Op::Sub => a.checked_sub(b),
        Op::Mul => a.checked_mul(b),
        _ => a.checked_div_euclid(b),
    }
}

/// An integer, or the lengths of the rows of an array at some depth.
type Quantity = (Term, usize);

type Found<T> = Memo<T, BTreeSet<i128>>;

/// The equations that the hypotheses may call for, under any condition. A constant too many only adds states.
#[derive(Default)]
struct Equations {
    /// What an integer variable or the lengths of a level are equated with.
    sides: BTreeMap<Level, Vec<Quantity>>,
}

impl Equations {
    fn of(hypotheses: &[Term]) -> Self {
        let (mut equations, mut seen) = (Self::default(), Seen::default());
        let mut pending: Vec<(Term, bool)> = hypotheses.iter().map(|&hypothesis| (hypothesis, true)).collect();
        while let Some((term, holds)) = pending.pop() {
            match term.view() {
                _ if !seen.insert((term, holds)) => {}
                (Op::Not, &[inner]) => pending.push((inner, !holds)),
                (Op::And | Op::Or | Op::Forall(_), parts) | (Op::Ite, [_, parts @ ..]) => {
                    pending.extend(parts.iter().map(|&part| (part, holds)));
                }
                (Op::Eq, &[a, b]) if holds => equations.add(a, b),
                (Op::Permutation, columns @ [first, ..]) if holds => equations.add(*first, columns[columns.len() / 2]),
                _ => {}
            }
        }
        equations
    }

    fn add(&mut self, a: Term, b: Term) {
        let (mut pending, mut seen) = (vec![(a, b), (b, a)], Seen::default());
        while let Some((own, other)) = pending.pop() {
            let array = measured(own).unwrap_or(own);
            match (array.view(), path(array)) {
                _ if !seen.insert((own, other)) => {}
                ((Op::Ite, [_, branches @ ..]), _) if array.sort().is_array() => {
                    pending.extend(branches.iter().map(|&it| (if own == array { it } else { it.length() }, other)));
                }
                ((Op::Resize, _), _) if own == array => pending.push((own.length(), other.length())),
                ((Op::Add, &[base, by]), _) if by.as_int().is_some() && measured(base).and_then(path).is_some() => {
                    pending.push((base, other - by));
                }
                (_, Some((var, indices))) => {
                    let is_integer = own.sort() == Sort::Int && (own != array || indices.is_empty());
                    for depth in 0..usize::from(own.sort().depth()).max(is_integer.into()) {
                        self.sides.entry((var, indices.len() + depth)).or_default().push((other, depth));
                    }
                }
                _ => {}
            }
        }
    }

    /// A way back to a level that is being worked out adds nothing, or else lengths would creep up round each cycle.
    fn of_level(&self, level: Level, levels: &mut Found<Level>) -> BTreeSet<i128> {
        if let Some(known) = levels.get(&level) {
            return known.clone();
        }
        levels.insert(level, BTreeSet::new());
        let (sides, mut seen) = (self.sides.get(&level).into_iter().flatten(), Found::default());
        let found: BTreeSet<i128> = sides.flat_map(|&side| self.constants(side, levels, &mut seen)).collect();
        levels.insert(level, found.clone());
        found
    }

    fn constants(&self, quantity: Quantity, levels: &mut Found<Level>, seen: &mut Found<Quantity>) -> BTreeSet<i128> {
        if let Some(known) = seen.get(&quantity) {
            return known.clone();
        }
        let (term, depth) = quantity;
        let mut of = |term: Term, depth: usize| self.constants((term, depth), levels, seen);
        let found: BTreeSet<i128> = match (term.view(), depth.checked_sub(1)) {
            ((Op::Int(value), _), _) => i128::try_from(value).into_iter().collect(),
            ((Op::Var(var), _), _) => self.of_level((*var, depth), levels),
            ((op @ (Op::Add | Op::Sub | Op::Mul | Op::Div), &[a, b]), _) => {
                let (a, b) = (of(a, 0), of(b, 0));
                a.iter().flat_map(|&a| b.iter().filter_map(move |&b| combine(op, a, b))).collect()
            }
            ((Op::Ite, &[_, a, b]), _) => &of(a, depth) | &of(b, depth),
            ((Op::Len, &[inner]), _) | ((Op::Resize, &[_, inner]), None) => of(inner, 0),
            ((Op::Select, &[array, _]), _) if term.sort().is_array() => of(array, depth + 1),
            ((Op::Store, &[array, _, row]), Some(less)) => &of(array, depth) | &of(row, less),
            ((Op::Store | Op::Resize, &[array, ..]), _) => of(array, depth),
            ((Op::Tabulate(_), &[row]), Some(less)) => of(row, less),
            _ => BTreeSet::new(),
        };
        let found: BTreeSet<i128> = found.into_iter().rev().take(MOST_CONSTANTS).collect();
        seen.insert((term, depth), found.clone());
        found
    }
}
