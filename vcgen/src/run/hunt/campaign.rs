//! Which inputs are tried, and on how much fuel.
//!
//! Small inputs come first. Then come long ones, then changes to those that took a new way through the function, and
//! at last the runs that were too long get more fuel.

use std::collections::HashSet;

use super::changes::{PATTERNS, mutated, stretched};
use super::sample::Sample;
use super::{Hunter, Outcome};
use crate::random::Random;
use crate::run::Inputs;
use crate::run::datum::{Datum, LONGEST};

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    Quick,
    Thorough,
}

/// The fuel for each stage of a search.
struct Budget {
    small: u64,
    long: u64,
    changed: u64,
    patient: u64,
}

const QUICK: Budget = Budget { small: 80_000, long: 0, changed: 20_000, patient: 0 };
const THOROUGH: Budget = Budget { small: 600_000, long: 1_000_000, changed: 1_500_000, patient: 3_000_000 };

/// An attempt or a run always gets this much, and is always charged that much.
const LEAST_SHARE: u64 = 3_000;
const LEAST_COST: u64 = 100;

/// Around the ends of narrow types, of words and of common buffers.
const LENGTHS: [usize; 10] = [8, 9, 12, 16, 17, 33, 65, 129, 256, 257];

/// A long run is only followed if its arrays stay as short as this, for each state of it is kept.
const LONGEST_IN_A_LONG_RUN: usize = 16;

/// A failing input, and fuel that is enough for its run.
type Found = (Sample, u64);

pub fn search(hunter: &Hunter, effort: Effort) -> Option<Found> {
    let budget = if effort == Effort::Quick { QUICK } else { THOROUGH };
    let mut inputs = hunter.interpreter.inputs();
    let number = |constant: &Datum| if let Datum::Int(number) = constant { Some(*number) } else { None };
    let mut campaign = Campaign {
        hunter,
        constants: inputs.constants.iter().filter_map(number).collect(),
        random: Random(1),
        pool: Vec::new(),
        ways: HashSet::new(),
        unfinished: Vec::new(),
        costliest: 0,
        fuel: 0,
    };
    (campaign.small(&mut inputs, budget.small))
        .or_else(|| campaign.long(budget.long))
        .or_else(|| campaign.changed(budget.changed))
        .or_else(|| campaign.patient(budget.patient))
}

struct Campaign<'h> {
    hunter: &'h Hunter,
    constants: Vec<i128>,
    random: Random,
    /// Inputs whose runs have ended well.
    pool: Vec<Sample>,
    /// Each step that a run has taken, with roughly how often.
    ways: HashSet<(usize, u32)>,
    /// Inputs whose runs were too long.
    unfinished: Vec<Sample>,
    /// The most that a run which ended has cost.
    costliest: u64,
    /// What is left for the present stage.
    fuel: u64,
}

impl Campaign<'_> {
    fn small(&mut self, inputs: &mut Inputs, fuel: u64) -> Option<Found> {
        let (mut seen, mut share, mut repeats) = (Vec::new(), LEAST_SHARE, 0);
        self.fuel = fuel;
        // A function with few inputs has soon had them all.
        while self.fuel > 0 && repeats < 64 {
            let input = self.pay(share, |fuel| inputs.attempt(fuel));
            if input.is_none() && seen.is_empty() {
                share = fuel.min(2 * share);
            }
            let Some(sample) = input.and_then(|input| Sample::of(&self.hunter.interpreter, &input)) else { continue };
            if seen.contains(&sample) {
                repeats += 1;
                continue;
            }
            seen.push(sample.clone());
            repeats = 0;
            // The first few long runs may be all that there is.
            let is_patient = self.unfinished.len() < 2 || self.pool.is_empty();
            if let found @ Some(_) = self.run(sample, if is_patient { fuel / 8 } else { self.share().min(fuel / 8) }) {
                return found;
            }
        }
        None
    }

    fn long(&mut self, fuel: u64) -> Option<Found> {
        let written = self.constants.iter().filter_map(|&number| usize::try_from(number).ok());
        let written = written.filter(|length| (7..LONGEST).contains(length));
        let mut lengths = Vec::from_iter(LENGTHS.into_iter().chain(written.take(2 * LENGTHS.len())));
        lengths.sort();
        lengths.dedup();
        let (seeds, mut left) = (self.pool.clone(), fuel);
        for (at, &length) in lengths.iter().enumerate().filter(|_| fuel > 0) {
            // Each length gets fuel in proportion to it.
            self.fuel = left * length as u64 / lengths[at..].iter().sum::<usize>() as u64;
            left -= self.fuel;
            let mut seen = Vec::new();
            for turn in 0..16 * PATTERNS.len() {
                let sample =
                    stretched(self.random.pick(&seeds)?, length, PATTERNS[turn % PATTERNS.len()], turn % 2 == 0);
                if self.fuel == 0 {
                    break;
                } else if !seen.contains(&sample) {
                    seen.push(sample.clone());
                    if let found @ Some(_) = self.run(sample, self.fuel) {
                        return found;
                    }
                }
            }
            left += self.fuel;
        }
        None
    }

    fn changed(&mut self, fuel: u64) -> Option<Found> {
        // A change to a long input is costly, and seldom matters.
        let lightest = self.pool.iter().map(|sample| sample.weight().entries).min()?;
        self.pool.retain(|sample| sample.weight().entries <= 2 * lightest + 48);
        self.fuel = fuel;
        while self.fuel > 0 {
            let mut sample = self.random.pick(&self.pool)?.clone();
            for _ in 0..=self.random.below(3) {
                sample = mutated(&sample, &self.constants, &mut self.random);
            }
            if sample.arguments.is_empty() {
                break;
            } else if let found @ Some(_) = self.run(sample, self.share().min(fuel / 16)) {
                return found;
            }
        }
        None
    }

    /// An overflow may take very many rounds. The largest numbers are the likeliest to lead there.
    fn patient(&mut self, fuel: u64) -> Option<Found> {
        let sample = std::mem::take(&mut self.unfinished).into_iter().max_by_key(|it| it.weight().magnitude)?;
        self.fuel = fuel;
        self.run(sample, fuel)
    }

    fn share(&self) -> u64 {
        LEAST_SHARE.max(2 * self.costliest)
    }

    fn pay<T>(&mut self, share: u64, task: impl FnOnce(&mut u64) -> T) -> T {
        let given = share.min(self.fuel);
        let mut left = given;
        let result = task(&mut left);
        self.fuel = self.fuel.saturating_sub(given - left + LEAST_COST);
        result
    }

    fn run(&mut self, sample: Sample, share: u64) -> Option<Found> {
        let (hunter, before, mut visits) = (self.hunter, self.fuel, Vec::new());
        let outcome = self.pay(share, |fuel| hunter.attempt(&sample, &mut visits, fuel))?;
        let cost = before - self.fuel;
        match outcome {
            Outcome::Fails(_) => return Some((sample, 2 * cost + LEAST_SHARE)),
            Outcome::OutOfFuel(longest) => self.unfinished.extend((longest <= LONGEST_IN_A_LONG_RUN).then_some(sample)),
            Outcome::Ends => {
                let known = self.ways.len();
                let roughly = |count: u32| if count < 4 { count } else { 2 + count.ilog2() };
                self.ways.extend(visits.into_iter().map(roughly).enumerate());
                // Some others join too, or else all inputs would stay near the first few.
                if self.ways.len() > known || self.random.below(8) == 0 {
                    self.pool.push(sample);
                }
                self.costliest = self.costliest.max(cost.min(4 * LEAST_SHARE));
            }
        }
        None
    }
}
