//! Theorems 6 to 9: nodes as numbers.
//!
//! The paper's Z, S, S' and M are `zero()`, `successor_mod()`, `successor()` and `last()`. The universe is finite, so
//! this is the paper's model of the numbers modulo n.

use tarski::prelude::*;

/// The four axioms of section 8.2.
#[verified(all_sizes)]
#[ensures(point(zero()) && mapping(successor_mod()) && injective(successor_mod()))]
#[ensures(successor_mod().t().star() * zero() == top())]
pub fn peano_axioms() {}

/// The paper's definitions of S' and M.
#[verified(all_sizes)]
#[ensures(successor() == successor_mod() - zero().t() && last() == successor_mod() * zero())]
pub fn peano_definitions() {}

/// The arithmetic that union by rank uses.
#[verified(all_sizes)]
#[ensures(x.succ() == successor().t() * x)]
#[ensures(x.precedes(y) == (x <= successor().plus() * y))]
pub fn peano_arithmetic(x: Point, y: Point) {}

// Theorem 6: the successor that wraps around.

#[verified(all_sizes)]
#[ensures(successor_mod() & id() <= zero())]
pub fn theorem_6_1_loop_only_at_zero() {}

#[verified(all_sizes)]
#[ensures(zero() <= successor_mod().star())]
pub fn theorem_6_2_zero_reaches_all() {}

#[verified(all_sizes)]
#[ensures(successor_mod().t().star() * successor_mod().star() == top())]
pub fn theorem_6_3_connected() {}

#[verified(all_sizes)]
#[ensures(successor_mod().star() | successor_mod().t().star() == top())]
pub fn theorem_6_4_connex() {}

#[verified(all_sizes)]
#[ensures(zero() | successor_mod().t() * top() == top())]
pub fn theorem_6_5_zero_or_successor() {}

// Theorem 7: the successor that stops at the last number.

#[verified(all_sizes)]
#[ensures(univalent(successor()))]
pub fn theorem_7_1_univalent() {}

#[verified(all_sizes)]
#[ensures(injective(successor()))]
pub fn theorem_7_2_injective() {}

#[verified(all_sizes)]
#[ensures(successor().t().star() * zero() == top())]
pub fn theorem_7_3_induction() {}

#[verified(all_sizes)]
#[ensures(irreflexive(successor()))]
pub fn theorem_7_4_irreflexive() {}

#[verified(all_sizes)]
#[ensures(zero() <= successor().star())]
pub fn theorem_7_5_zero_reaches_all() {}

#[verified(all_sizes)]
#[ensures(successor().t().star() * successor().star() == top())]
pub fn theorem_7_6_connected() {}

#[verified(all_sizes)]
#[ensures(successor().star() | successor().t().star() == top())]
pub fn theorem_7_7_connex() {}

#[verified(all_sizes)]
#[ensures(zero() | successor().t() * top() == top())]
pub fn theorem_7_8_zero_or_successor() {}

#[verified(all_sizes)]
#[ensures(successor() * zero() == bot())]
pub fn theorem_7_9_zero_is_no_successor() {}

// Theorem 8: whether there is a last number.

#[verified(all_sizes)]
#[ensures(point(last()) == surjective(successor_mod()))]
pub fn theorem_8_1_last_point() {}

#[verified(all_sizes)]
#[ensures((last() != bot()) == surjective(successor_mod()))]
pub fn theorem_8_2_last_exists() {}

#[verified(all_sizes)]
#[ensures(last() == bot() || point(last()))]
pub fn theorem_8_3_last_point_or_bot() {}

// Theorem 9: the last number and zero.

#[verified(all_sizes)]
#[ensures(successor() == successor_mod() - last())]
pub fn theorem_9_1_successor_stops_at_last() {}

#[verified(all_sizes)]
#[ensures((last() == zero()) == (id() == top()))]
pub fn theorem_9_2_last_is_zero() {}

#[verified(all_sizes)]
#[requires(last() != zero())]
#[ensures(irreflexive(successor_mod()))]
pub fn theorem_9_3_irreflexive() {}
