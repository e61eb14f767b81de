// The vocabulary of formulas. The macro reads this file as it would read a user's `#[spec]` functions, and
// `tarski::vocabulary` is generated from it. A declaration without a body is a primitive.

/// The empty relation.
fn bot() -> Rel;
/// The relation that holds every pair.
fn top() -> Rel;
/// The identity relation.
fn id() -> Rel;
/// The point of node 0: the paper's Z.
fn zero() -> Point;
/// The pairs of each node but the last and the node after it: the paper's S'.
fn successor() -> Rel;
/// The number of non-empty rows, so the number of nodes in a set.
fn card(v: Rel) -> usize;
/// The number of pairs.
fn pairs(x: Rel) -> usize;

/// If `p`, then `q`.
fn implies(p: bool, q: bool) -> bool { !p || q }

/// Every node is related to itself.
fn reflexive(x: Rel) -> bool { id() <= x }
/// No node is related to itself.
fn irreflexive(x: Rel) -> bool { x <= !id() }
/// Two steps can be taken in one.
fn transitive(x: Rel) -> bool { x * x <= x }
/// Every edge can be taken backwards.
fn symmetric(x: Rel) -> bool { x.t() == x }
/// Only loops can be taken backwards.
fn antisymmetric(x: Rel) -> bool { x & x.t() <= id() }
/// The relation is a partition of the nodes.
fn equivalence(x: Rel) -> bool { reflexive(x) && transitive(x) && symmetric(x) }
/// Every node has a successor.
fn total(x: Rel) -> bool { id() <= x * x.t() }
/// Every node has a predecessor.
fn surjective(x: Rel) -> bool { id() <= x.t() * x }
/// No node has two successors.
fn univalent(x: Rel) -> bool { x.t() * x <= id() }
/// No node has two predecessors.
fn injective(x: Rel) -> bool { x * x.t() <= id() }
/// Every node has exactly one predecessor.
fn bijective(x: Rel) -> bool { injective(x) && surjective(x) }
/// Every node has exactly one successor. Of an array of integers: every entry is an index.
fn mapping(x: Rel) -> bool { univalent(x) && total(x) }
/// Each row is full or empty, so the relation stands for a set of nodes.
fn vector(x: Rel) -> bool { x * top() == x }
/// The relation stands for one node.
fn point(x: Rel) -> bool { vector(x) && bijective(x) }
/// The relation holds exactly one pair.
fn arc(x: Rel) -> bool { bijective(x * top()) && bijective(x.t() * top()) }
/// No path leads back to where it began.
fn acyclic(x: Rel) -> bool { x.plus() <= !id() }

/// Every node has one parent, and the only cycles are the loops at the roots.
fn forest(p: Rel) -> bool { mapping(p) && acyclic(p - id()) }
/// The weakly connected components: the least equivalence that contains `x`.
fn wcc(x: Rel) -> Rel { (x | x.t()).star() }
/// The components of a forest: the pairs of nodes with a common ancestor.
fn fc(x: Rel) -> Rel { x.star() * x.t().star() }
/// The set of the nodes that are their own parents.
fn roots(p: Rel) -> Rel { (p & id()) * top() }
/// The root of `x` in a forest. In general: the roots among the ancestors of `x`.
fn root(p: Rel, x: Rel) -> Point { p.star()[x] & roots(p) }

/// The point of the last node: the paper's M.
fn last() -> Point { !(successor() * top()) }
/// The successor modulo the number of nodes: the paper's S.
fn successor_mod() -> Rel { successor() | last() * zero().t() }
