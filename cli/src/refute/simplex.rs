//! Linear inequalities, by the simplex method of Dutertre and de Moura. A conflict comes with its Farkas multiples.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use tarski_checker::linear::Linear;
use tarski_checker::term::Term;

use super::literal::Literal;
use super::ratio::Ratio;

/// Multiples of terms, with no common divisor.
pub type Form = BTreeMap<Term, BigInt>;
/// A clause, with a multiple for each literal.
pub type Conflict = (Vec<Literal>, Vec<BigInt>);
type Row = BTreeMap<usize, Ratio>;

/// What one operation on a row counts for, in visits to a clause.
const WORK: u64 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Lower,
    Upper,
}

struct Bound {
    column: usize,
    side: Side,
    limit: Ratio,
}

/// The value of a form.
#[derive(Default)]
struct Column {
    form: Form,
    value: Ratio,
    /// The true literals that bound it most tightly, by side.
    bounds: [Option<Literal>; 2],
    /// If it is basic, what it equals in columns that are not.
    row: Option<Row>,
    /// The basic columns that have it in their rows.
    users: BTreeSet<usize>,
}

#[derive(Default)]
pub struct Simplex {
    columns: Vec<Column>,
    numbers: HashMap<Form, usize>,
    /// What each literal says, by its index.
    meanings: Vec<Option<Bound>>,
    /// For each literal of the trail that has been read, the bound that it has replaced, if it is tighter.
    read: Vec<Option<(Literal, Option<Literal>)>>,
    /// Basic columns that may be out of bounds.
    suspects: BTreeSet<usize>,
    pub work: u64,
}

impl Simplex {
    /// Notes that the literal makes a sum with some unknown in it at most 0.
    pub fn define(&mut self, literal: Literal, Linear { factors, constant }: Linear) {
        let (form, side, limit) = match factors.values().next().map(BigInt::sign) {
            Some(Sign::Plus) => (factors, Side::Upper, -constant),
            _ => (factors.into_iter().map(|(term, factor)| (term, -factor)).collect(), Side::Lower, constant),
        };
        let column = self.column(form);
        self.meanings.resize_with(self.meanings.len().max(literal.index() + 1), || None);
        self.meanings[literal.index()] = Some(Bound { column, side, limit: limit.into() });
    }

    fn column(&mut self, form: Form) -> usize {
        if let Some(&known) = self.numbers.get(&form) {
            return known;
        }
        let unknown = |(&term, factor): (&Term, &BigInt)| (self.column([(term, 1.into())].into()), factor.clone());
        let parts: Vec<(usize, BigInt)> = if form.len() > 1 { form.iter().map(unknown).collect() } else { Vec::new() };
        let new = self.columns.len();
        self.numbers.insert(form.clone(), new);
        self.columns.push(Column { form, row: (!parts.is_empty()).then(Row::new), ..Column::default() });
        for (part, factor) in parts {
            let (factor, row) = (factor.into(), self.columns[part].row.clone());
            self.columns[new].value = &self.columns[new].value + &(&self.columns[part].value * &factor);
            self.add_to_row(new, &row.unwrap_or_else(|| [(part, Ratio::one())].into()), &factor);
        }
        new
    }

    fn add_to_row(&mut self, basic: usize, more: &Row, multiple: &Ratio) {
        let mut row = self.columns[basic].row.take().unwrap_or_default();
        self.work += 2 * WORK * more.len() as u64;
        for (&column, factor) in more {
            let total = &row.remove(&column).unwrap_or_default() + &(factor * multiple);
            if total.sign() == Sign::NoSign {
                self.columns[column].users.remove(&basic);
            } else {
                self.columns[column].users.insert(basic);
                row.insert(column, total);
            }
        }
        self.columns[basic].row = Some(row);
    }

    fn meaning(&self, literal: Literal) -> Option<&Bound> {
        self.meanings.get(literal.index())?.as_ref()
    }

    fn limit(&self, column: usize, side: Side) -> Option<&Ratio> {
        Some(&self.meaning(self.columns[column].bounds[side as usize]?)?.limit)
    }

    /// Whether a literal is true at the present values, if it is an inequality.
    pub fn holds(&self, literal: Literal) -> Option<bool> {
        self.meaning(literal).map(|bound| !bound.side.excludes(&bound.limit, &self.columns[bound.column].value))
    }

    pub fn value(&self, sum: &Linear) -> Ratio {
        sum.factors.iter().fold(sum.constant.clone().into(), |total, (&term, factor)| {
            let column = self.numbers.get(&Form::from([(term, 1.into())]));
            column.map_or(total.clone(), |&column| &total + &(&self.columns[column].value * &factor.clone().into()))
        })
    }

    /// Finds values at which the literals of the trail hold. Its first `stable` are as they were last time.
    pub fn check(&mut self, trail: &[Literal], stable: usize) -> Result<(), Conflict> {
        for (literal, earlier) in self.read.split_off(stable.min(self.read.len())).into_iter().rev().flatten() {
            if let Some(&Bound { column, side, .. }) = self.meaning(literal) {
                self.columns[column].bounds[side as usize] = earlier;
            }
        }
        for &literal in &trail[self.read.len()..] {
            let replaced = self.assume(literal)?;
            self.read.push(replaced);
        }
        // Taking the least column each time is Bland's rule, which never goes round in a circle.
        while let Some(&basic) = self.suspects.first() {
            let value = &self.columns[basic].value;
            let broken = |&side: &Side| self.limit(basic, side).is_some_and(|limit| side.excludes(limit, value));
            match [Side::Lower, Side::Upper].into_iter().find(broken) {
                Some(side) => self.mend(basic, side)?,
                None => _ = self.suspects.pop_first(),
            }
        }
        Ok(())
    }

    fn assume(&mut self, literal: Literal) -> Result<Option<(Literal, Option<Literal>)>, Conflict> {
        let Some(&Bound { column, side, ref limit }) = self.meaning(literal) else { return Ok(None) };
        if self.limit(column, side).is_some_and(|old| !side.excludes(limit, old)) {
            return Ok(None);
        }
        if self.limit(column, side.opposite()).is_some_and(|other| side.excludes(limit, other)) {
            let other = self.columns[column].bounds[side.opposite() as usize];
            return Err(other.into_iter().chain([literal]).map(|literal| (!literal, BigInt::from(1))).unzip());
        }
        if side.excludes(limit, &self.columns[column].value) {
            match self.columns[column].row {
                Some(_) => _ = self.suspects.insert(column),
                None => self.shift(column, &(limit - &self.columns[column].value)),
            }
        }
        Ok(Some((literal, self.columns[column].bounds[side as usize].replace(literal))))
    }

    /// Changes the value of a column that is not basic.
    fn shift(&mut self, column: usize, change: &Ratio) {
        self.columns[column].value = &self.columns[column].value + change;
        for user in Vec::from_iter(self.columns[column].users.iter().copied()) {
            let Column { value, row, .. } = &mut self.columns[user];
            row.iter().for_each(|row| *value = &*value + &(&row[&column] * change));
            self.suspects.insert(user);
            self.work += WORK;
        }
    }

    /// Brings a basic column back to its bound on one side.
    fn mend(&mut self, basic: usize, side: Side) -> Result<(), Conflict> {
        let mut row = self.columns[basic].row.clone().unwrap_or_default();
        let obstacle = |factor: &Ratio| if factor.sign() == Sign::Plus { side.opposite() } else { side };
        let is_free = |&(&column, factor): &(&usize, &Ratio)| {
            self.limit(column, obstacle(factor)) != Some(&self.columns[column].value)
        };
        let Some((&entering, factor)) = row.iter().find(is_free) else {
            let scale = Ratio::from(common_denominator(row.values()));
            let bounds = row.iter().map(|(&column, factor)| (column, obstacle(factor), factor * &scale));
            let part = |(column, side, multiple): (usize, Side, Ratio)| {
                Some((!self.columns[column].bounds[side as usize]?, BigInt::from(multiple.floor().into_parts().1)))
            };
            return Err(bounds.chain([(basic, side, scale.clone())]).filter_map(part).unzip());
        };
        let (factor, limit) = (factor.clone(), self.limit(basic, side).cloned().unwrap_or_default());
        self.shift(entering, &(&(&limit - &self.columns[basic].value) / &factor));
        row.keys().for_each(|&column| _ = self.columns[column].users.remove(&basic));
        self.columns[basic].row = None;
        row.remove(&entering);
        row.insert(basic, -&Ratio::one());
        self.add_to_row(entering, &row, &(&Ratio::one() / &-&factor));
        let solved = self.columns[entering].row.clone().unwrap_or_default();
        for user in std::mem::take(&mut self.columns[entering].users) {
            let multiple = self.columns[user].row.as_mut().and_then(|row| row.remove(&entering));
            self.add_to_row(user, &solved, &multiple.unwrap_or_default());
        }
        self.suspects.insert(entering);
        Ok(())
    }

    /// A form whose value is not whole, with that value rounded down.
    pub fn fraction(&self) -> Option<(Form, BigInt)> {
        let broken = Vec::from_iter((0..self.columns.len()).filter(|&at| !self.columns[at].value.is_whole()));
        let indivisible = broken.iter().find_map(|&basic| self.indivisible(basic));
        let unknown = broken.iter().map(|&at| &self.columns[at]).find(|column| column.form.len() == 1);
        indivisible.or(unknown.map(|column| (column.form.clone(), column.value.floor())))
    }

    /// The columns of a row that are not fixed, if no whole values of them can make up the rest, as in `2x - 2y = 1`.
    /// Cases on `x` and `y` would never end, and one on `x - y` does.
    fn indivisible(&self, basic: usize) -> Option<(Form, BigInt)> {
        let mut row = self.columns[basic].row.clone()?;
        row.insert(basic, -&Ratio::one());
        row.retain(|&at, _| self.limit(at, Side::Lower).is_none_or(|low| Some(low) != self.limit(at, Side::Upper)));
        let (scale, mut sum) = (Ratio::from(common_denominator(row.values())), Linear::default());
        for (&column, multiple) in &row {
            let multiple = (multiple * &scale).floor();
            self.columns[column].form.iter().for_each(|(&term, factor)| sum.add(term, factor * &multiple));
        }
        let divisor = sum.factors.values().fold(BigInt::ZERO, |divisor, factor| divisor.gcd(factor));
        sum.factors.values_mut().for_each(|factor| *factor /= &divisor);
        let value = self.value(&sum);
        (!value.is_whole()).then(|| (sum.factors, value.floor()))
    }
}

impl Side {
    fn opposite(self) -> Self {
        if self == Self::Lower { Self::Upper } else { Self::Lower }
    }

    fn excludes(self, limit: &Ratio, value: &Ratio) -> bool {
        if self == Self::Lower { value < limit } else { value > limit }
    }
}

fn common_denominator<'a>(factors: impl Iterator<Item = &'a Ratio>) -> BigInt {
    factors.filter(|factor| !factor.is_whole()).fold(1.into(), |common, factor| factor.denominator().lcm(&common))
}
