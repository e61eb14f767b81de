//! Spanning forests of an undirected graph `g`, without weights. The edges of a forest point from parent to child.

use tarski::prelude::*;

/// Each node has at most one parent, and is not its own ancestor.
#[spec]
fn directed_forest(f: Rel) -> bool {
    injective(f) && acyclic(f)
}

/// Kruskal's algorithm: takes each edge of `h` in turn, and keeps it if it joins two trees.
#[verified(bound = 4)]
#[requires(symmetric(g))]
#[ensures(directed_forest(result) && result <= g && g.star() <= result.t().star() * result.star())]
pub fn kruskal(g: &Rel) -> Rel {
    let mut f = Rel::empty(g.size());
    let mut h = g.clone();
    #[invariant(symmetric(h) && h <= g)]
    #[invariant(directed_forest(f) && f <= g - h && (g - h).star() <= f.t().star() * f.star())]
    #[variant(h)]
    while !h.is_empty() {
        let (a, b) = h.choose();
        let descends = f.star();
        if (descends.column(a) & descends.column(b)).is_empty() {
            // Turning the path from its root makes `b` a root, which can take `a` as its parent.
            let path = &f & Rel::product(&Set::full(g.size()), &descends.column(b));
            f = (f - &path) | path.t();
            f.insert(a, b);
        }
        h.remove(a, b);
        h.remove(b, a);
    }
    f
}

/// `t` is a forest of edges of `g` that lies in the component of `r`, and in which `r` reaches all of that component.
#[spec]
fn spans(t: Rel, g: Rel, r: Set) -> bool {
    let component = r.t() * g.star();
    directed_forest(t) && t <= component.t() * component & g && component <= r.t() * t.star()
}

/// Prim's algorithm: grows a tree `t` with the nodes `v` from the root in `r`, while some edge leaves it.
#[verified(bound = 4)]
#[requires(symmetric(g) && injective(r))]
#[ensures(spans(result, g, r))]
pub fn prim(g: &Rel, r: &Set) -> Rel {
    let mut t = Rel::empty(g.size());
    let mut v = r.clone();
    #[invariant(v.t() == r.t() * t.star() && spans(t, v * v.t() & g, r))]
    #[variant(r.t() * g.star() - v.t())]
    while !(Rel::product(&v, &!&v) & g).is_empty() {
        let (inside, outside) = (Rel::product(&v, &!&v) & g).choose();
        t.insert(inside, outside);
        v.insert(outside);
    }
    t
}
