//! Three ways to explore a directed graph `r`.

use tarski::prelude::*;

/// Extends the pairs of `s` by any number of steps, until one more step adds nothing.
#[verified(all_sizes)]
#[ensures(result == s * r.star())]
pub fn reachability(s: &Rel, r: &Rel) -> Rel {
    let mut w = s.clone();
    #[invariant(s <= w && w <= s * r.star())]
    #[variant(!w)]
    while !(&w * r - &w).is_empty() {
        w |= &w * r;
    }
    w
}

/// Breadth-first search from the nodes `s`. Returns the edges `t` that lead from one level to the next, and the nodes
/// `q` that were reached. The frontier `p` is the next level.
#[verified(all_sizes)]
#[ensures(result.0 & result.0.t() == bot() && result.0 <= r)]
#[ensures(result.1 == result.0.star()[s] && result.1 == r.star()[s])]
pub fn bfs(r: &Rel, s: &Set) -> (Rel, Set) {
    let mut t = Rel::empty(r.size());
    let mut q = s.clone();
    let mut p = r.read(s) - s;
    #[invariant(t & t.t() == bot() && t <= r && t <= q)]
    #[invariant(q == t.star()[s] && p == r[q] - q)]
    #[variant(r.star()[s] - q)]
    while !p.is_empty() {
        t |= r & Rel::product(&q, &p);
        q |= &p;
        p = r.read(&p) - &q;
    }
    (t, q)
}

/// Grows a tree `d` with the nodes `v` from the root `x`, an edge at a time, until it takes in the nodes `y`.
#[verified(all_sizes)]
#[requires(y <= r.star()[x])]
#[ensures(acyclic(result) && injective(result) && result <= r && result * x == bot())]
#[ensures(result.t() * top() <= result.star()[x] && result.star() * y <= result.star()[x])]
pub fn tree(r: &Rel, x: Point, y: &Set) -> Rel {
    let mut d = Rel::empty(r.size());
    let mut v = Set::single(r.size(), x);
    #[invariant(acyclic(d) && injective(d) && d <= r && d * x == bot())]
    #[invariant(v == x | d.t() * top() && x * v.t() <= d.star() && d <= v * v.t())]
    #[variant(!v)]
    while !(y - &v).is_empty() {
        let (inside, outside) = (Rel::product(&v, &!&v) & r).choose();
        d.insert(inside, outside);
        v.insert(outside);
    }
    d
}
