//! The axioms. Each function gives a formula that is true whatever its arguments are.

use super::{Array, Closure, Count, Order, Relation};
use crate::kernel::logic::{Fo, Head, NODE};
use crate::smt::Sort;

fn variables<const N: usize>(sort: Sort) -> [Fo; N] {
    [(); N].map(|()| Fo::variable(sort))
}

/// A closure is reflexive and transitive.
pub fn preorder(closure: &Closure) -> Fo {
    let (reach, [a, b, c]) = (&closure.reach, variables(closure.sort()));
    reach.at(&a, &a).always() & (reach.at(&a, &b) & reach.at(&b, &c)).implies(reach.at(&a, &c)).always()
}

pub fn contains_steps(closure: &Closure) -> Fo {
    let [a, b] = variables(closure.sort());
    closure.step.at(&a, &b).implies(closure.reach.at(&a, &b)).always()
}

/// A shortest path between different nodes starts with an edge.
pub fn first_edge(closure: &Closure) -> Fo {
    let [a, b, next] = variables(closure.sort());
    let onward = closure.edge(&a, &next) & closure.reach.at(&a, &next) & closure.reach.at(&next, &b);
    closure.reach.at(&a, &b).implies(a.equals(&b) | Fo::exists(&[next], onward)).always()
}

/// The part of [`first_edge`] that names no new node: only a node with a step reaches another.
pub fn has_step(closure: &Closure) -> Fo {
    let [a, b, next] = variables(closure.sort());
    closure
        .reach
        .at(&a, &b)
        .implies(a.equals(&b) | Fo::exists(std::slice::from_ref(&next), closure.step.at(&a, &next)))
        .always()
}

/// Likewise, and that step is no loop.
pub fn has_edge(closure: &Closure) -> Fo {
    let [a, b, next] = variables(closure.sort());
    let leaves = Fo::exists(std::slice::from_ref(&next), closure.edge(&a, &next));
    closure.reach.at(&a, &b).implies(a.equals(&b) | leaves).always()
}

/// That no node has two edges. This is not an axiom.
pub fn is_univalent(closure: &Closure) -> Fo {
    let [a, b, c] = variables(closure.sort());
    (closure.edge(&a, &b) & closure.edge(&a, &c)).implies(b.equals(&c)).always()
}

/// If [`is_univalent`] holds, only one path leaves each node. So what it reaches is ordered, and it never leaves a
/// cycle.
pub fn single_path(closure: &Closure) -> Fo {
    let (reach, [a, b, c]) = (&closure.reach, variables(closure.sort()));
    let on_cycle = reach.at(&a, &b) & reach.at(&b, &a) & !a.equals(&b);
    (reach.at(&a, &b) & reach.at(&a, &c)).implies(reach.at(&b, &c) | reach.at(&c, &b)).always()
        & (on_cycle & reach.at(&a, &c)).implies(reach.at(&c, &a)).always()
}

/// If [`is_univalent`] holds, the path from each node runs into one cycle or dead end, because it is finite. So two
/// nodes reach a common node exactly if their [`Closure::end`] is the same.
pub fn path_end(closure: &Closure) -> Fo {
    let (reach, [a, b]) = (&closure.reach, variables(closure.sort()));
    let end = closure.end(&a);
    reach.at(&a, &end).always()
        & closure.edge(&end, &b).implies(reach.at(&b, &end)).always()
        & reach.at(&a, &b).implies(end.equals(&closure.end(&b))).always()
}

/// A path from `a` to a node outside `inside(a, _)` has a first edge that leaves that set, if it starts within it.
pub fn exit_edge(closure: &Closure, inside: &Relation) -> Fo {
    let (reach, [a, b, u, v]) = (&closure.reach, variables(closure.sort()));
    let edge = reach.at(&a, &u) & closure.edge(&u, &v) & reach.at(&v, &b) & inside.at(&a, &u) & !inside.at(&a, &v);
    let leaves = reach.at(&a, &b) & inside.at(&a, &a) & !inside.at(&a, &b);
    leaves.implies(Fo::exists(&[u, v], edge)).always()
}

/// That `a` is a member of the set, and that each member that it reaches also reaches it. This is not an axiom.
pub fn is_last(closure: &Closure, set: &dyn Fn(&Fo) -> Fo, a: &Fo) -> Fo {
    let (reach, [b]) = (&closure.reach, variables(closure.sort()));
    set(a) & Fo::forall(std::slice::from_ref(&b), (set(&b) & reach.at(a, &b)).implies(reach.at(&b, a)))
}

/// A set that is not empty has a [last](is_last) member, because each node reaches finitely many others.
pub fn last_member(closure: &Closure, set: &dyn Fn(&Fo) -> Fo) -> Fo {
    let [a] = variables(closure.sort());
    let some = |formula| Fo::exists(std::slice::from_ref(&a), formula);
    some(set(&a)).implies(some(is_last(closure, set, &a))).always()
}

/// `index` is a bijection from the nodes to `0..size`, and `next` adds one to it.
pub fn numbering(order: &Order) -> Fo {
    let ([a], [i]) = (variables(NODE), variables(Sort::Int));
    let index = order.index(&a);
    (index.indexes(&order.size) & order.node(&index).equals(&a)).always()
        & i.indexes(&order.size).implies(order.index(&order.node(&i)).equals(&i)).always()
        & order.has_next(&a).implies(order.index(&order.next(&a)).equals(&index.plus(1))).always()
}

/// There is a first node and a last one, and every node but the first has a predecessor.
pub fn neighbours(order: &Order) -> Fo {
    let [a, b] = variables(NODE);
    let numbered = |number: Fo| Fo::exists(std::slice::from_ref(&b), order.index(&b).equals(&number));
    let before = order.has_next(&b) & order.next(&b).equals(&a);
    numbered(Fo::int(0))
        & numbered(order.size.plus(-1))
        & (order.index(&a).at_most(&Fo::int(0)) | Fo::exists(std::slice::from_ref(&b), before)).always()
}

fn differ(s: &[Fo], t: &[Fo]) -> Fo {
    Fo::any(s.iter().zip(t).map(|(s, t)| !s.equals(t)))
}

/// That `x - y` has more than `j` members. This is not an axiom.
pub fn exceeds(x: &Count, y: &Count, j: Surplus) -> Fo {
    let members: Vec<Vec<Fo>> = (0..=j as usize).map(|_| x.tuple()).collect();
    members.iter().enumerate().rev().fold(Fo::bool(true), |later, (at, member)| {
        let is_new = Fo::all(members[..at].iter().map(|earlier| differ(earlier, member)));
        Fo::exists(member, x.has(member) & !y.has(member) & is_new & later)
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Surplus {
    None = 0,
    One = 1,
    Two = 2,
}

/// Unless `x` [`exceeds`] `y` by more than `j`, `|x| + k <= |y| + j` if `y - x` has `k` members, because
/// `|x| - |x - y| = |y| - |y - x|`. This states it for `k` up to 2.
pub fn count_bound(x: &Count, y: &Count, j: Surplus) -> Fo {
    let (s, t) = (x.tuple(), x.tuple());
    let only_y = |tuple: &[Fo]| y.has(tuple) & !x.has(tuple);
    let gap = |k: i32| x.count.plus(k).at_most(&y.count.plus(j as i32));
    let two = (only_y(&s) & only_y(&t) & differ(&s, &t)).implies(gap(2));
    gap(0) & Fo::forall(&s, only_y(&s).implies(gap(1))) & Fo::forall(&[s, t].concat(), two)
}

/// [`count_bound`] with its premise.
pub fn difference(x: &Count, y: &Count, j: Surplus) -> Fo {
    let y = y.renamed();
    (exceeds(x, &y, j) | count_bound(x, &y, j)).always()
}

/// If `whole` is the disjoint union of `x` and `y`, their counts add up. Each inequality needs only its half.
pub fn sum(x: &Count, y: &Count, whole: &Count) -> Fo {
    let (x, y, s) = (x.renamed(), y.renamed(), whole.tuple());
    let total = Fo::apply(Head::Add, vec![x.count.clone(), y.count.clone()]);
    let uncovered = whole.has(&s) & !x.has(&s) & !y.has(&s);
    let misplaced = (x.has(&s) & y.has(&s)) | ((x.has(&s) | y.has(&s)) & !whole.has(&s));
    (whole.count.at_most(&total) | Fo::exists(&s, uncovered)).always()
        & (total.at_most(&whole.count) | Fo::exists(&s, misplaced)).always()
}

/// That a list has no entry twice, and only members of a set. This is not an axiom.
fn is_selection(list: &Array, is_member: &dyn Fn(&Fo) -> Fo) -> Fo {
    let [i, j] = variables(Sort::Int);
    let are_distinct = (i.indexes(&j) & j.below(list.length())).implies(!list.at(&i).equals(&list.at(&j)));
    let is_inside = i.indexes(list.length()).implies(is_member(&list.at(&i)));
    Fo::forall(&[i, j], are_distinct & is_inside)
}

fn is_entry(list: &Array, value: &Fo) -> Fo {
    let [i] = variables(Sort::Int);
    Fo::exists(std::slice::from_ref(&i), i.indexes(list.length()) & list.at(&i).equals(value))
}

/// A [selection](is_selection) from the entries of a list is no longer than that list.
pub fn pigeonhole(x: &Array, y: &Array) -> Fo {
    let is_shorter = x.length().at_most(y.length()) | x.length().at_most(&Fo::int(0));
    is_selection(x, &|value| is_entry(y, value)).implies(is_shorter)
}

/// A [selection](is_selection) from a set is no longer than its count, and a list of all its members is no shorter.
pub fn listing(list: &Array, set: &Count) -> Fo {
    let ([a], has) = (variables(Sort::Int), |value: &Fo| set.has(std::slice::from_ref(value)));
    let is_complete = Fo::forall(std::slice::from_ref(&a), has(&a).implies(is_entry(list, &a)));
    let is_longer = set.count.at_most(list.length()) | set.count.at_most(&Fo::int(0));
    is_selection(list, &has).implies(list.length().at_most(&set.count)).always()
        & is_complete.implies(is_longer).always()
}
