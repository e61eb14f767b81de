//! The claims that an invariant may make, and the guards that may limit them.
//!
//! They come in tiers, of which a later one is made only if no earlier one helps. Within a tier the cheapest goes
//! first. A cost of 100 is that of a clause of the contract as it stands, and a guard adds 15 to 60.

mod code;
mod comparisons;
mod contract;
mod guards;
mod mutants;
mod numbers;
mod quantities;
mod sets;
mod steps;

pub use guards::{Guard, guards};
pub use quantities::{counts, scalars};
pub use sets::{elements, relations};

use super::miner::Evidence;
use super::scene::Scene;
use super::terms::{self, close, hole, is_hole};
use crate::ir::{Op, SiteId, Sort, Term, Type, mentions};
use crate::run::probe::Rows;

/// A tier is looked at unless an earlier one has a guess that costs no more than its entry here.
pub const FLOORS: [u32; 3] = [0, 130, 215];

/// Of each tier, no more than so many of the cheapest are kept.
const MOST_SCHEMAS: usize = 1500;
const FOR_A_SNAPSHOT: u32 = 15;

/// Where a guess comes from, which tells how far it is to be believed.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Contract,
    /// The contract, much changed.
    Mutant,
    Code,
    Sets,
    Comparison,
    /// A comparison of two things that the text never relates.
    Stray,
    /// The values in the runs.
    Fit,
}

impl Origin {
    /// How many other clauses may be sought for the sake of such a guess.
    pub fn patience(self) -> u8 {
        match self {
            Self::Contract => 12,
            Self::Sets => 8,
            Self::Code | Self::Fit => 5,
            Self::Mutant | Self::Comparison => 4,
            Self::Stray => 1,
        }
    }
}

/// That a claim holds for all values of the holes in its domain, perhaps under some more guards. Both are closed.
#[derive(Clone, Copy)]
pub struct Schema {
    pub rows: Rows,
    pub domain: Term,
    pub claim: Term,
    pub cost: u32,
    /// How many more it may get.
    pub guards: u8,
    /// Of the claim of the user's that it comes from.
    pub site: Option<SiteId>,
    pub origin: Origin,
    /// Without a guard it is another schema over again.
    pub needs_guard: bool,
}

pub fn from_text(scene: &Scene, evidence: &mut Evidence, tier: usize) -> Vec<Schema> {
    let mut list = List::new(scene);
    contract::guess(list.of(Origin::Contract), tier);
    code::guess(list.of(Origin::Code), tier);
    sets::guess(list.of(Origin::Sets), tier);
    comparisons::guess(list.of(Origin::Comparison), &numbers::different(scene, evidence), tier);
    list.finish()
}

pub fn from_evidence(scene: &Scene, evidence: &mut Evidence, tier: usize) -> Vec<Schema> {
    let mut list = List::new(scene);
    numbers::guess(list.of(Origin::Fit), evidence, tier);
    if tier == 0 {
        steps::guess(list.of(Origin::Fit), evidence);
    }
    list.finish()
}

/// Takes open terms.
struct List<'s> {
    scene: &'s Scene,
    schemas: Vec<Schema>,
    lengths: Vec<(Term, Term)>,
    /// Of the claim that the next ones come from.
    site: Option<SiteId>,
    origin: Origin,
    needs_guard: bool,
}

impl<'s> List<'s> {
    fn new(scene: &'s Scene) -> Self {
        Self {
            scene,
            schemas: Vec::new(),
            lengths: scene.kept_lengths(),
            site: None,
            origin: Origin::Contract,
            needs_guard: false,
        }
    }

    fn of(&mut self, origin: Origin) -> &mut Self {
        self.origin = origin;
        self
    }

    /// A claim about the entries that are in range.
    fn add(&mut self, claim: Term, cost: u32, guards: u8) {
        self.within(self.scene.in_range(claim), claim, cost, guards);
    }

    fn within(&mut self, domain: Term, claim: Term, cost: u32, guards: u8) {
        let [domain, claim] = [domain, claim].map(|it| terms::swap(it, &self.lengths));
        let parts = Term::subterms([domain, claim]);
        let vars = || parts.iter().filter_map(|part| part.as_var()).filter(|var| var.id < crate::ir::Var::FIRST_BOUND);
        let Some(rows) = rows(self.scene, &parts) else { return };
        let is_about_loop = rows != Rows::Once || guards > 0 || self.scene.changes(claim);
        if claim.as_bool().is_some() || !is_about_loop || !vars().all(|var| self.scene.sees(Term::var(var))) {
            return;
        }
        let holes = terms::holes(rows).into_iter().filter(|var| var.ty == Type::INDEX && rows != Rows::Value);
        let domain = Term::all(holes.map(|var| Term::int(0).at_most(Term::var(var)))) & domain;
        let has_snapshot = vars().any(|var| self.scene.snapshots.iter().any(|(own, _)| *own == var));
        let cost = cost + FOR_A_SNAPSHOT * u32::from(has_snapshot);
        let Self { site, origin, needs_guard, .. } = *self;
        self.schemas.push(Schema { rows, domain, claim, cost, guards, site, origin, needs_guard });
    }

    fn finish(mut self) -> Vec<Schema> {
        self.schemas.sort_by_key(|schema| schema.cost);
        let mut seen = crate::quick::Seen::default();
        self.schemas.retain(|schema| seen.insert((schema.domain, schema.claim, schema.guards)));
        let closed =
            |schema: Schema| Some(Schema { domain: close(schema.domain)?, claim: close(schema.claim)?, ..schema });
        self.schemas.into_iter().take(MOST_SCHEMAS).filter_map(closed).collect()
    }
}

/// What the holes among some subterms range over.
fn rows(scene: &Scene, parts: &[Term]) -> Option<Rows> {
    let mut holes = Vec::from_iter(parts.iter().copied().filter(|part| part.as_var().is_some_and(is_hole)));
    holes.sort_by_key(|hole| hole.as_var());
    let [index, node] = [Sort::Int, Sort::Rel].map(|sort| [hole(0, sort), hole(1, sort)]);
    let is_index = |part: &Term| match part.view() {
        (Op::Select, &[array, at]) => {
            mentions(at, index[0]) && array.as_var().is_none_or(|var| !scene.keyed.contains_key(&var))
        }
        (Op::Le, &[end, at]) => at == index[0] && *end.op() == Op::Len,
        (Op::Star, _) => true,
        _ => false,
    };
    Some(match &holes[..] {
        [] => Rows::Once,
        holes if holes == index => Rows::TwoIndices,
        holes if holes == node => Rows::TwoNodes,
        holes if holes == &node[..1] => Rows::Node,
        holes if holes != &index[..1] => return None,
        _ if parts.iter().any(is_index) => Rows::Index,
        _ => Rows::Value,
    })
}
