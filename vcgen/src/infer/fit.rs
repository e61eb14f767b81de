//! Linear equations that some columns of integers meet in every row.
//!
//! They are found modulo a prime. A relation that is an accident of too few rows has no small coefficients.

const PRIME: u128 = (1 << 61) - 1;
const LARGEST_FACTOR: i128 = 1 << 20;
const LARGEST_DIVISOR: i128 = 1 << 8;

pub fn residue(value: i128) -> u128 {
    value.rem_euclid(PRIME as i128) as u128
}

pub fn times(a: u128, b: u128) -> u128 {
    a * b % PRIME
}

/// What a column is to those before it.
pub enum Fit {
    Independent,
    /// These multiples of columns, by their positions, add up to 0. The last is the column itself.
    Equation(Vec<(usize, i128)>),
    Accident,
}

/// The columns so far, in echelon form.
#[derive(Default)]
pub struct Basis {
    /// The row of the leading 1, the entries, and the multiples of the columns that they are made of.
    vectors: Vec<(usize, Vec<u128>, Vec<u128>)>,
    columns: usize,
}

impl Basis {
    /// Takes a column of residues.
    pub fn add(&mut self, mut column: Vec<u128>) -> Fit {
        let mut recipe = vec![0; self.columns];
        recipe.push(1);
        self.columns += 1;
        for (row, entries, made_of) in &self.vectors {
            let factor = PRIME - column[*row];
            if factor != PRIME {
                add_multiple(&mut column, entries, factor);
                add_multiple(&mut recipe, made_of, factor);
            }
        }
        let Some(row) = column.iter().position(|&entry| entry != 0) else {
            return whole(&recipe).map_or(Fit::Accident, Fit::Equation);
        };
        let scale = inverse(column[row]);
        column.iter_mut().chain(&mut recipe).for_each(|entry| *entry = times(*entry, scale));
        self.vectors.push((row, column, recipe));
        Fit::Independent
    }

    pub fn rank(&self) -> usize {
        self.vectors.len()
    }
}

fn add_multiple(to: &mut [u128], other: &[u128], factor: u128) {
    let mut at = 0;
    while at < other.len() {
        let sum = to[at] + other[at] * factor;
        let folded = (sum & PRIME) + (sum >> 61);
        let folded = (folded & PRIME) + (folded >> 61);
        to[at] = if folded >= PRIME { folded - PRIME } else { folded };
        at += 1;
    }
}

/// Euclid's algorithm on the prime and a residue: each remainder with its cofactor.
fn remainders(residue: u128) -> impl Iterator<Item = (i128, i128)> {
    let step = |&((a, x), (b, y)): &((i128, i128), (i128, i128))| (b != 0).then(|| ((b, y), (a % b, x - a / b * y)));
    std::iter::successors(Some(((PRIME as i128, 0), (residue as i128, 1))), step).map(|(_, last)| last)
}

fn inverse(value: u128) -> u128 {
    remainders(value).find(|&(rest, _)| rest == 1).map_or(0, |(_, cofactor)| residue(cofactor))
}

/// The least whole numbers in the proportion of some residues, if they are small.
fn whole(residues: &[u128]) -> Option<Vec<(usize, i128)>> {
    let mut scale = 1;
    loop {
        let fraction = |&it: &u128| remainders(times(it, residue(scale))).find(|&(rest, _)| rest <= LARGEST_FACTOR);
        let fractions: Vec<(i128, i128)> = residues.iter().map(fraction).collect::<Option<_>>()?;
        match fractions.iter().find(|(_, divisor)| divisor.abs() != 1) {
            Some((_, divisor)) => scale = Some(scale * divisor.abs()).filter(|&scale| scale <= LARGEST_DIVISOR)?,
            None => {
                return Some(fractions.iter().map(|(a, sign)| a * sign).enumerate().filter(|it| it.1 != 0).collect());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn last(columns: &[&dyn Fn(i128, i128) -> i128]) -> Fit {
        let (mut basis, mut random) = (Basis::default(), fastrand::Rng::with_seed(1));
        let rows = Vec::from_iter((0..30).map(|_| (random.i128(-50..50), random.i128(0..1 << 40))));
        let fits = columns.iter().map(|column| basis.add(rows.iter().map(|&(x, y)| residue(column(x, y))).collect()));
        Vec::from_iter(fits).pop().unwrap()
    }

    #[test]
    fn an_equation_comes_back_with_whole_factors() {
        let found = last(&[&|_, _| 1, &|x, _| x, &|_, y| y, &|x, _| x * x, &|x, y| x * (x - 1) / 2 - 3600 * y + 7]);
        let Fit::Equation(parts) = found else { panic!("no equation") };
        assert_eq!(parts, [(0, -14), (1, 1), (2, 7200), (3, -1), (4, 2)]);
    }

    #[test]
    fn columns_that_are_not_related_give_none() {
        assert!(matches!(last(&[&|_, _| 1, &|x, _| x, &|_, y| y, &|x, y| x * y]), Fit::Independent));
        assert!(matches!(last(&[&|x, _| x, &|x, _| x * 1_000_000_007]), Fit::Accident));
    }
}
