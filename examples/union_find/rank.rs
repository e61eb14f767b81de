//! Sections 8.3 and 8.4: union by rank. A rank is a node read as a number, so on n nodes it must stay below n.

use tarski::prelude::*;

use crate::compression::path_compression;
use crate::find::find_set;
use crate::init::make_set;
use crate::union::union_sets_postcondition;

/// Each node has a rank, ranks rise strictly towards the roots, and there are no more roots than numbers from the
/// greatest rank upwards. A rank rises only when a root goes, so the last part keeps ranks from overflowing.
#[spec]
pub fn rank_property(p: Rel, rank: Rel) -> bool {
    let less = successor().plus();
    mapping(rank) && (p - id()) * rank <= rank * less && card(roots(p)) <= card(!(less * rank.t() * top()))
}

/// Puts each node into a set of its own, with rank zero.
#[verified(all_sizes)]
#[ensures(p == id() && forest(p))]
#[ensures(rank == zero().t() && rank_property(p, rank))]
pub fn init_ranks(p: &mut Rel, rank: &mut Rel) {
    #[remaining(h)]
    #[invariant(p - h == id() - h && rank - h == zero().t() - h)]
    for x in p.points() {
        make_set(p, x);
        rank.write(x, Point::ZERO);
    }
}

/// Hangs the root of lesser rank below the other. That `succ` never meets the last number is an obligation too.
#[verified(all_sizes)]
#[requires(forest(p) && rank_property(p, rank))]
#[ensures(union_sets_postcondition(p, x, y, old(p)) && rank_property(p, rank))]
pub fn union_sets_by_rank(p: &mut Map, rank: &mut Map, x: Point, y: Point) {
    let r = find_set(p, x);
    path_compression(p, x, r);
    let s = find_set(p, y);
    path_compression(p, y, s);
    if r != s {
        if rank[r].precedes(rank[s]) {
            p[r] = s;
        } else {
            p[s] = r;
            if rank[r] == rank[s] {
                rank[r] = rank[r].succ();
            }
        }
    }
}
