//! Finding a clause that holds in all the states that runs have reached, and fails in a given one.
//!
//! A [schema](Schema) is a claim that may hold only in places, such as "`a[k]` is as it was". The miner seeks the few
//! [guards](Guard) that fence in the largest place where no run contradicts it.

use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

use super::guesses::{self, FLOORS, Guard, Origin, Schema};
use super::samples::{Block, Seen};
use super::scene::Scene;
use super::terms::quantified;
use crate::ir::{Op, SiteId, Term, Var, check::is_well_formed};
use crate::quick::Memo;
use crate::run::State;
use crate::run::probe::{Bits, Compiled, Rows, Truths};

/// What it costs that guards leave none of the rows in which the claim holds.
const NARROWNESS: u32 = 70;
/// What it costs, for each exception that is missing, that guards may have avoided them all by luck.
const LUCK: u32 = 12;
/// A claim without holes that is nested more deeply than this takes no guard that costs more than that.
const LARGE: (u32, u32) = (5, 35);
const BASIC: u32 = 130;
/// What is taken off for a guess that comes from the very claim that fails.
const KINSHIP: u32 = 40;
/// Guards must leave this many rows.
const LEAST_SUPPORT: u32 = 3;
/// So many rows of the given state are tried.
const MOST_ROWS: usize = 3;
/// The first block has this many states, on which most guesses fail.
const FIRST_BLOCK: usize = 10;
/// Guesses that cost at most this come along with the best, up to this many.
const PLAIN: u32 = 115;
const MOST_AT_ONCE: usize = 3;
/// What other guards for a clause may cost more.
const ADAPTATION: u32 = 70;

#[derive(Clone, Copy)]
pub struct Guess {
    pub term: Term,
    /// With the cost of its guards.
    pub cost: u32,
    pub schema: Schema,
    /// The conjunction of those.
    guards: Term,
}

impl Guess {
    /// One that comes from no schema.
    pub fn whole(claim: Term, cost: u32, origin: Origin) -> Self {
        let (rows, domain) = (Rows::Once, Term::bool(true));
        Self {
            term: claim,
            cost,
            schema: Schema { rows, domain, claim, cost, guards: 0, site: None, origin, needs_guard: false },
            guards: domain,
        }
    }

    /// Of two that serve, the lighter is kept.
    pub fn weight(&self) -> u32 {
        self.cost + Term::subterms([self.term]).len() as u32
    }

    /// Whether it is so near the contract that it is worth helping even if it may not be needed.
    pub fn is_promising(&self) -> bool {
        self.schema.origin == Origin::Contract && self.schema.cost <= 112 && self.cost <= 160
    }

    /// Whether it is worth keeping though it may not be needed. The prover does better with such clauses than without.
    pub fn is_basic(&self) -> bool {
        self.cost <= BASIC && !matches!(self.schema.origin, Origin::Mutant | Origin::Stray)
    }
}

/// The states that runs have reached at the head of one loop.
pub struct Evidence {
    blocks: Vec<Block>,
    compiled: Rc<Compiled>,
    /// Over so many of the blocks.
    truths: Memo<(Rows, Term), (usize, Rc<Truths>)>,
}

impl Evidence {
    pub fn add(&mut self, states: Vec<State>) {
        self.blocks.extend((!states.is_empty()).then(|| Block::new(states, &self.compiled)));
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    pub fn integers(&mut self, rows: Rows, term: Term) -> Vec<i128> {
        let mut column = Vec::new();
        self.blocks.iter_mut().for_each(|block| column.extend_from_slice(&block.sheet(rows).integers(term)));
        column
    }

    fn truths(&mut self, rows: Rows, formula: Term) -> Rc<Truths> {
        let (covered, all) = self.truths.entry((rows, formula)).or_default();
        for block in &mut self.blocks[*covered..] {
            let (all, more) = (Rc::make_mut(all), block.sheet(rows).truths(formula));
            all.yes.extend_from_slice(&more.yes);
            all.no.extend_from_slice(&more.no);
        }
        *covered = self.blocks.len();
        all.clone()
    }
}

pub struct Miner<'s> {
    pub scene: &'s Scene,
    pub evidence: Evidence,
    /// Each is made when it is first needed. The second list of each was fitted to the evidence.
    tiers: Vec<[Option<Vec<Schema>>; 2]>,
    guards: BTreeMap<Rows, Rc<[Guard]>>,
    /// Clauses that will not be guessed again.
    pub banned: HashSet<Term>,
}

impl<'s> Miner<'s> {
    pub fn new(scene: &'s Scene, seen: &Seen, compiled: &Rc<Compiled>) -> Self {
        let mut evidence = Evidence { blocks: Vec::new(), compiled: compiled.clone(), truths: Memo::default() };
        let gap = (seen.states.len() / FIRST_BLOCK).max(1);
        let numbered = || seen.states.iter().enumerate();
        for is_first in [true, false] {
            evidence
                .add(numbered().filter(|(at, _)| (at % gap == gap / 2) == is_first).map(|it| it.1.clone()).collect());
        }
        Self {
            scene,
            evidence,
            tiers: vec![[None, None]; FLOORS.len()],
            guards: BTreeMap::new(),
            banned: HashSet::new(),
        }
    }

    /// After new evidence has contradicted a guess.
    pub fn refit(&mut self) {
        self.tiers.iter_mut().for_each(|tier| tier[1] = None);
    }

    /// The best clauses that fail in the one state of `state` and cost less than `most`, best first. `site` is that of
    /// the claim that the state leads away from.
    pub fn separate(&mut self, state: &mut Block, site: Option<SiteId>, most: u32) -> Vec<Guess> {
        let discount = |schema: &Schema| KINSHIP * u32::from(site.is_some() && schema.site == site);
        let price = |guess: &Guess| guess.cost - discount(&guess.schema);
        let mut found: Vec<Guess> = Vec::new();
        for (tier, floor) in FLOORS.into_iter().enumerate() {
            if found.first().map_or(most, price) <= floor {
                break;
            }
            let mut schemas = self.schemas(tier);
            schemas.sort_by_key(|schema| schema.cost - discount(schema));
            for schema in schemas {
                let best = found.first().map_or(most, price);
                let is_extra = schema.cost - discount(&schema) >= best;
                if is_extra
                    && (found.is_empty() || found.len() >= MOST_AT_ONCE || schema.cost - discount(&schema) > PLAIN)
                {
                    break;
                }
                let schema = if is_extra { Schema { guards: 0, ..schema } } else { schema };
                found.extend(self.fence(&schema, state, best + discount(&schema)));
                found.sort_by_key(price);
            }
        }
        // Others come along if they are plain, and about other things.
        let (mut subjects, mut sites) = (Vec::new(), Vec::new());
        found.retain(|guess| {
            let own = (Term::free_vars([guess.term]), guess.term.binders());
            let is_first = guess.cost <= 100 || guess.schema.site.is_none() || !sites.contains(&guess.schema.site);
            let is_plain = price(guess) <= PLAIN && guess.cost == guess.schema.cost;
            let is_kept = subjects.is_empty() || is_plain && is_first && !subjects.contains(&own);
            subjects.push(own);
            sites.push(guess.schema.site);
            is_kept
        });
        found.truncate(MOST_AT_ONCE);
        found
    }

    /// A clause for another loop, or one like it under other guards, that fails in the state.
    pub fn adapt(&mut self, other: &Guess, state: &mut Block) -> Option<Guess> {
        let Schema { rows, domain, claim, .. } = other.schema;
        if !self.scene.sees(domain & claim) {
            return None;
        }
        let afresh = Schema { guards: if rows == Rows::Once { 0 } else { 3 }, needs_guard: false, ..other.schema };
        let weaker = Schema { domain: other.guards & domain, guards: 1, cost: other.cost, ..afresh };
        let weaker =
            self.scene.sees(other.guards).then(|| self.fence(&weaker, state, other.cost + ADAPTATION)).flatten();
        let weaker = weaker.map(|it| Guess { schema: other.schema, guards: it.guards & other.guards, ..it });
        weaker.or_else(|| self.fence(&afresh, state, other.cost.max(afresh.cost + 30) + ADAPTATION / 2))
    }

    /// The clauses of a tier that need no guard and hold in all the evidence, cheapest first.
    pub fn plain(&mut self, tier: usize, is_wanted: impl Fn(&Schema) -> bool) -> Vec<Guess> {
        let mut schemas = self.schemas(tier);
        schemas.sort_by_key(|schema| schema.cost);
        let guess = |schema: Schema| {
            let term = quantified(schema.rows, &[schema.domain], schema.claim);
            (!self.banned.contains(&term) && self.always_holds(&schema) && is_well_formed(term)).then_some(Guess {
                term,
                cost: schema.cost,
                schema,
                guards: Term::bool(true),
            })
        };
        schemas.into_iter().filter(|it| !it.needs_guard && is_wanted(it)).filter_map(guess).collect()
    }

    fn schemas(&mut self, tier: usize) -> Vec<Schema> {
        let [written, fitted] = &mut self.tiers[tier];
        let written = written.get_or_insert_with(|| guesses::from_text(self.scene, &mut self.evidence, tier));
        let fitted = fitted.get_or_insert_with(|| guesses::from_evidence(self.scene, &mut self.evidence, tier));
        [&written[..], &fitted[..]].concat()
    }

    fn always_holds(&mut self, schema: &Schema) -> bool {
        let (mut known, mut all) = (0, 0);
        for block in &mut self.evidence.blocks {
            let sheet = block.sheet(schema.rows);
            let (domain, claim) = (sheet.truths(schema.domain), sheet.truths(schema.claim));
            if count(&both(&domain.yes, &claim.no)) > 0 {
                return false;
            }
            (known, all) = (known + count(&both(&domain.yes, &claim.yes)), all + count(&domain.yes));
        }
        is_mostly_known(schema, known, all)
    }

    fn fence(&mut self, schema: &Schema, state: &mut Block, limit: u32) -> Option<Guess> {
        let sheet = state.sheet(schema.rows);
        let violated = both(&sheet.truths(schema.domain).yes, &sheet.truths(schema.claim).no);
        if count(&violated) == 0 {
            return None;
        }
        let (cost, guards) = if self.always_holds(schema) {
            Some((schema.cost, Vec::new())).filter(|_| !schema.needs_guard)?
        } else if schema.guards > 0 {
            self.guards_for(schema, state, &violated, limit)?
        } else {
            return None;
        };
        let term = quantified(schema.rows, &[&guards[..], &[schema.domain]].concat(), schema.claim);
        (!self.banned.contains(&term) && term.as_bool().is_none() && is_well_formed(term)).then_some(Guess {
            term,
            cost,
            schema: *schema,
            guards: Term::all(guards),
        })
    }

    fn guards_for(
        &mut self,
        schema: &Schema,
        state: &mut Block,
        violated: &Bits,
        limit: u32,
    ) -> Option<(u32, Vec<Term>)> {
        let (rows, scene) = (schema.rows, self.scene);
        let (domain, claim) = (self.evidence.truths(rows, schema.domain), self.evidence.truths(rows, schema.claim));
        let good = both(&domain.yes, &claim.yes);
        let mut bad = both(&domain.yes, &claim.no);
        if !is_mostly_known(schema, count(&good) + count(&bad), count(&domain.yes)) {
            bad = Vec::from_iter(domain.yes.iter().zip(&good).map(|(all, good)| all & !good));
        }
        let guards = self.guards.entry(rows).or_insert_with(|| guesses::guards(scene, rows).into()).clone();
        let sheet = state.sheet(rows);
        let here = Vec::from_iter(guards.iter().map(|guard| sheet.truths(guard.term)));
        let mut search = Search {
            usable: Vec::new(),
            taken: Vec::new(),
            total: count(&good),
            exceptions: count(&bad),
            limit,
            best: None,
            work: 0,
        };
        let dearest = if rows == Rows::Once && schema.claim.depth() > LARGE.0 { LARGE.1 } else { u32::MAX };
        let mut tried = Vec::new();
        for row in (0..64 * violated.len()).filter(|&row| has(violated, row)) {
            let usable = Vec::from_iter((0..guards.len()).filter(|&at| has(&here[at].yes, row)));
            if tried.len() < MOST_ROWS && !tried.contains(&usable) && search.total >= LEAST_SUPPORT {
                let affordable = usable
                    .iter()
                    .map(|&at| guards[at])
                    .filter(|it| schema.cost + it.cost < limit && it.cost <= dearest);
                search.usable = affordable.map(|guard| (guard, self.evidence.truths(rows, guard.term))).collect();
                search.narrow(&bad, &good, schema.cost, schema.guards, 0);
                tried.push(usable);
            }
        }
        self.evidence.compiled.spend(search.work / 16 + guards.len() as u64);
        search.best.map(|guards| (search.limit, guards))
    }
}

struct Search {
    usable: Vec<(Guard, Rc<Truths>)>,
    taken: Vec<Term>,
    /// In how many rows the claim holds.
    total: u32,
    /// In how many it does not.
    exceptions: u32,
    /// The cost of the best guards so far.
    limit: u32,
    best: Option<Vec<Term>>,
    work: u64,
}

impl Search {
    /// Some guard must rule out the first bad row. The bits of `spent` are the guards that another branch has had.
    fn narrow(&mut self, bad: &[u64], good: &[u64], cost: u32, depth: u8, mut spent: u128) {
        let support = count(good);
        let price = cost + NARROWNESS * (self.total - support) / self.total;
        if price >= self.limit || support < LEAST_SUPPORT {
            return;
        }
        let Some(word) = bad.iter().position(|&word| word != 0) else {
            // By chance alone, so many exceptions would have fallen among the rows that are left.
            let expected = u64::from(self.exceptions) * u64::from(support) / u64::from(self.total);
            let price = price + LUCK * (2 + 2 * self.taken.len() as u32).saturating_sub(expected as u32);
            if price < self.limit {
                (self.limit, self.best) = (price, Some(self.taken.clone()));
            }
            return;
        };
        let row = 64 * word + bad[word].trailing_zeros() as usize;
        for at in 0..if depth == 0 { 0 } else { self.usable.len().min(128) } {
            let (guard, truths) = &self.usable[at];
            if spent >> at & 1 == 1 || !has(&truths.no, row) || price + guard.cost >= self.limit {
                continue;
            }
            let (guard, rest) = (*guard, without(bad, &truths.no));
            self.work += 8 + 2 * bad.len() as u64;
            spent |= 1 << at;
            if depth > 1 || rest.iter().all(|&word| word == 0) {
                let kept = both(good, &truths.yes);
                self.taken.push(guard.term);
                self.narrow(&rest, &kept, cost + guard.cost, depth - 1, spent);
                self.taken.pop();
            }
        }
    }
}

/// A claim is unknown where it reads out of range, which counts against it, and where it takes too long to work out.
fn is_mostly_known(schema: &Schema, known: u32, all: u32) -> bool {
    let is_slow = |part: &Term| matches!(part.op(), Op::Apply(_));
    let reads = |part: &Term| *part.op() == Op::Select && part.args()[0].as_var() != Some(Var::UNDEFINED);
    8 * known >= 7 * all || {
        let parts = Term::subterms([schema.claim]);
        2 * known >= all && (parts.iter().any(is_slow) || !parts.iter().any(reads))
    }
}

fn has(bits: &[u64], row: usize) -> bool {
    bits[row / 64] >> (row % 64) & 1 == 1
}

// These three are the hot loops, and run unoptimised.

fn both(a: &[u64], b: &[u64]) -> Bits {
    let (mut bits, mut at) = (a.to_vec(), 0);
    let words = &mut bits[..];
    while at < words.len() {
        words[at] &= b[at];
        at += 1;
    }
    bits
}

fn without(a: &[u64], b: &[u64]) -> Bits {
    let (mut bits, mut at) = (a.to_vec(), 0);
    let words = &mut bits[..];
    while at < words.len() {
        words[at] &= !b[at];
        at += 1;
    }
    bits
}

fn count(bits: &[u64]) -> u32 {
    let (mut total, mut at) = (0, 0);
    while at < bits.len() {
        total += bits[at].count_ones();
        at += 1;
    }
    total
}
