//! Spanning forests of an undirected graph `g`, without weights. The edges of a forest point from parent to child.

use tarski::prelude::*;

/// Each node has at most one parent, and is not its own ancestor.
#[spec]
fn directed_forest(f: Rel) -> bool {
    injective(f) && acyclic(f)
}

/// Relates the nodes of each tree: up to a common ancestor, and then down.
#[spec]
fn same_tree(f: Rel) -> Rel {
    f.t().star() * f.star()
}

/// Makes `b` the root of its tree, by turning round the path that leads down to it.
#[verified(all_sizes)]
#[requires(directed_forest(f))]
#[ensures(directed_forest(f) && f * b == bot())]
#[ensures(f <= old(f) | old(f).t() && same_tree(f) == same_tree(old(f)))]
fn reroot(f: &mut Rel, b: Point) {
    let path = Rel::product(&Set::full(f.size()), &f.star().column(b)) & &*f;
    *f -= &path;
    *f |= path.t();
}

/// Kruskal's algorithm: takes each edge of `h` in turn, and keeps it if it joins two trees.
#[verified(all_sizes)]
#[requires(symmetric(g))]
#[ensures(directed_forest(result) && result <= g && g.star() <= same_tree(result))]
pub fn kruskal(g: &Rel) -> Rel {
    let mut f = Rel::empty(g.size());
    let mut h = g.clone();
    #[invariant(symmetric(h) && h <= g)]
    #[invariant(directed_forest(f) && f <= g - h && (g - h).star() <= same_tree(f))]
    #[variant(h)]
    while !h.is_empty() {
        let (a, b) = h.choose();
        if !(f.t().star() * f.star()).contains(a, b) {
            reroot(&mut f, b);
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
#[verified(all_sizes)]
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
