//! Axioms about the sizes of finite sets, whatever made them: `card`, `pairs`, a count of entries, or a range.

use super::logic::{Fo, Head, Kind, NODE, Symbol};
use super::{Count, Relation, Theory};
use crate::smt::Sort;

/// The formula of a [`balance`] doubles with each set.
const MOST_WEIGHED: usize = 8;

/// A finite set. Its terms are closed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finite {
    /// What this term counts: a count or a sum of the theory's, at any arguments.
    Counted(Fo),
    /// The integers from the first up to the second.
    Range(Fo, Fo),
    /// One node or integer.
    Single(Fo),
    Nodes,
}

/// A formula over a member of one set and a member of another.
#[derive(Clone, Debug)]
pub struct Pairing {
    pub left: Vec<Fo>,
    pub right: Vec<Fo>,
    pub holds: Fo,
}

impl Pairing {
    pub fn reversed(&self) -> Self {
        Self { left: self.right.clone(), right: self.left.clone(), holds: self.holds.clone() }
    }

    /// Whether its variables are different, stand for members of these sets, and are the only ones.
    pub fn fits(&self, x: &Count, y: &Count) -> bool {
        let own = [&self.left[..], &self.right].concat();
        let sorts = |tuple: &[Fo]| Vec::from_iter(tuple.iter().map(Fo::sort));
        own.iter().enumerate().all(|(at, it)| it.is_variable() && !own[..at].contains(it))
            && (sorts(&self.left), sorts(&self.right)) == (sorts(&x.tuple()), sorts(&y.tuple()))
            && self.holds.is_of(Sort::Bool)
            && self.holds.variables().iter().all(|it| own.contains(it))
    }

    fn at(&self, left: &[Fo], right: &[Fo]) -> Fo {
        self.holds.substitute(&[&self.left[..], &self.right].concat(), &[left, right].concat())
    }
}

fn is_value(term: &Fo, sort: Sort) -> bool {
    term.is_closed() && term.is_of(sort) && !term.is_quantified()
}

impl Theory {
    /// The members of a set and their number. `None` if it is none of this theory's.
    pub fn resolve(&self, set: &Finite) -> Option<Count> {
        let (members, count) = match set {
            Finite::Counted(term) if is_value(term, Sort::Int) => return self.counted(term),
            Finite::Range(from, to) if is_value(from, Sort::Int) && is_value(to, Sort::Int) => (
                Relation::new(Sort::Int, |a, _| a.lies_in(from, to)),
                from.at_most(to).ite(to.clone() - from.clone(), Fo::int(0)),
            ),
            Finite::Single(node) if is_value(node, Sort::Int) || is_value(node, NODE) => {
                (Relation::new(node.sort(), |a, _| a.equals(node)), Fo::int(1))
            }
            Finite::Nodes => {
                let other = || self.unmentioned_size.get_or_init(|| Symbol::new("size", Sort::Int, Kind::Data).of(&[]));
                (Relation::new(NODE, |_, _| Fo::bool(true)), self.size.as_ref().unwrap_or_else(other).clone())
            }
            _ => return None,
        };
        Some(Count { members, of_pairs: false, count })
    }

    fn counted(&self, term: &Fo) -> Option<Count> {
        let (symbol, count) = (term.symbol()?, term.clone());
        let fit = |own: &[Fo], values: &[Fo]| own.iter().map(Fo::sort).eq(values.iter().map(Fo::sort));
        if let Some(known) = self.counts.iter().find(|known| known.count.symbol() == Some(symbol)) {
            let body = fit(known.count.args(), term.args())
                .then(|| known.members.body.substitute(known.count.args(), term.args()))?;
            return Some(Count { members: Relation { body, ..known.members }, of_pairs: known.of_pairs, count });
        }
        let series = self.series.iter().find(|series| series.total == symbol && series.counts())?;
        let [arguments @ .., from, to] = term.args() else { return None };
        if !fit(&series.parameters, arguments) || (from.sort(), to.sort()) != (Sort::Int, Sort::Int) {
            return None;
        }
        let entry = series.entry.substitute(&series.parameters, arguments);
        let is_one = match entry.view() {
            (Head::Ite, [test, a, b]) => test.clone().ite(Fo::int(1).at_most(a), Fo::int(1).at_most(b)),
            _ => Fo::int(1).at_most(&entry),
        };
        let members = Relation::new(Sort::Int, |a, _| a.lies_in(from, to) & is_one);
        Some(Count { members, of_pairs: false, count })
    }
}

/// That each member of `x` is paired with a member of `y`, and no two with the same. This is not an axiom.
pub fn embeds(x: &Count, y: &Count, pairing: &Pairing) -> Fo {
    let (s, other, t) = (x.tuple(), x.tuple(), y.tuple());
    let is_paired = |s: &[Fo]| x.has(s) & y.has(&t) & pairing.at(s, &t);
    let has_partner = Fo::forall(&s, x.has(&s).implies(Fo::exists(&t, y.has(&t) & pairing.at(&s, &t))));
    let are_same = Fo::all(s.iter().zip(&other).map(|(a, b)| a.equals(b)));
    has_partner & Fo::forall(&[&s[..], &other, &t].concat(), (is_paired(&s) & is_paired(&other)).implies(are_same))
}

/// What follows if `x` [`embeds`] in `y`. The members of `x` have disjoint sets of partners, none of them empty. So
/// `y` is no smaller, and if it is no larger, each of those sets has one member and together they are all of `y`.
pub fn is_no_larger(x: &Count, y: &Count, pairing: &Pairing) -> Fo {
    x.count.at_most(&y.count) & (x.count.below(&y.count) | embeds(y, x, &pairing.reversed()))
}

/// [`is_no_larger`] with its premise.
pub fn matching(x: &Count, y: &Count, pairing: &Pairing) -> Fo {
    embeds(x, y, pairing).implies(is_no_larger(x, y, pairing))
}

/// Gives each thing the weights of the sets that it is in. The weighted sum of the counts is the sum of all that, so
/// it is positive only if the weight of some thing is. If it is to be `exact`, it is 0 unless some weight is not. The
/// nodes that are set `apart` are no such things, and their weights are taken from the sum, each once.
pub fn balance(sets: &[(i8, Count)], apart: &[Fo], exact: bool) -> Option<Fo> {
    fn offends(sets: &[(i8, Count)], thing: &[Fo], so_far: i32, exact: bool) -> Fo {
        let [(weight, set), rest @ ..] = sets else { return Fo::bool(so_far > 0 || exact && so_far < 0) };
        let [inside, outside] = [i32::from(*weight), 0].map(|gain| offends(rest, thing, so_far + gain, exact));
        set.has(thing).ite(inside, outside)
    }
    let (_, first) = sets.first().filter(|_| sets.len() <= MOST_WEIGHED)?;
    let is_node = |node: &Fo| !first.of_pairs && is_value(node, first.members.sort);
    if !sets.iter().all(|(_, set)| set.is_like(first)) || !apart.iter().all(is_node) {
        return None;
    }
    let is_none_of = |nodes: &[Fo], node: &Fo| Fo::all(nodes.iter().map(|other| !node.equals(other)));
    let rest = |set: &Count| {
        let is_taken = |(at, node): (usize, &Fo)| set.has(std::slice::from_ref(node)) & is_none_of(&apart[..at], node);
        apart.iter().enumerate().fold(set.count.clone(), |rest, node| rest - is_taken(node).indicator())
    };
    let total = sets.iter().fold(Fo::int(0), |total, (weight, set)| total + Fo::int(*weight) * rest(set));
    let (thing, holds) = (first.tuple(), if exact { total.equals(&Fo::int(0)) } else { total.at_most(&Fo::int(0)) });
    Some(holds | Fo::exists(&thing, is_none_of(apart, &thing[0]) & offends(sets, &thing, 0, exact)))
}

/// A finite set that is not empty has a member whose measure is greatest. The measure is over the row of
/// [`Fo::formals`].
pub fn greatest(set: &Count, measure: &Fo) -> Option<Fo> {
    let ([row, _], s, t) = (Fo::formals(set.members.sort), set.tuple(), set.tuple());
    if !measure.is_of(Sort::Int) || measure.variables().iter().any(|it| *it != row) {
        return None;
    }
    let [mine, theirs] = [&s, &t].map(|member| measure.replace(&row, &member[0]));
    let is_greatest = Fo::forall(&t, set.has(&t).implies(theirs.at_most(&mine)));
    Some(set.count.at_most(&Fo::int(0)) | Fo::exists(&s, set.has(&s) & is_greatest))
}
