//! Putting types in the place of parameters, in terms that cannot be read again because another crate has made them.
//!
//! A value of a parameter is one number in such a term, and becomes the leaves of its type here. Each operator that
//! takes such a number is rebuilt as it would have been for that type. Any other use of one gives `None`.

use std::collections::HashMap;

use tarski_core::ir::{Op, Sort, Term, Var};

use super::holes::Holes;
use crate::model::Context;
use crate::types::{Ty, Value, at_most, is_unknown, scratch, store, unknown};

/// Where a leaf has values of parameters, each of which is given by its position.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Shape {
    /// For each index that leads into it, up to the last that is a key of such a type.
    keys: Vec<Option<usize>>,
    entry: Option<usize>,
}

impl Shape {
    pub fn of(parameter: usize) -> Self {
        Self { keys: Vec::new(), entry: Some(parameter) }
    }

    fn under(mut self, way: &[Option<usize>]) -> Self {
        self.keys.splice(..0, way.iter().copied());
        while self.keys.pop_if(|key| key.is_none()).is_some() {}
        self
    }

    /// The first index, and what that leads to.
    fn split(&self) -> (Option<usize>, Self) {
        (self.keys.first().copied().flatten(), Self { keys: self.keys.iter().skip(1).copied().collect(), ..*self })
    }
}

/// What takes the place of one term.
#[derive(Clone)]
pub(super) struct Wide {
    pub shape: Shape,
    pub terms: Vec<Term>,
}

impl Wide {
    pub fn plain(term: Term) -> Self {
        Self { shape: Shape::default(), terms: vec![term] }
    }
}

pub(super) struct Widening<'c, 'a> {
    pub cx: &'c mut Context<'a>,
    pub holes: Holes,
    /// Each parameter, and what stands for it.
    pub given: Vec<(Ty, Ty)>,
    done: HashMap<Term, Option<Wide>>,
}

impl<'c, 'a> Widening<'c, 'a> {
    pub fn new(cx: &'c mut Context<'a>, holes: Holes, given: Vec<(Ty, Ty)>) -> Self {
        Self { cx, holes, given, done: HashMap::new() }
    }

    pub fn actual(&self, ty: &Ty) -> Ty {
        let named = self.given.iter().filter_map(|(own, ty)| Some((own.parameter()?.to_owned(), ty.clone())));
        ty.substituted(&named.collect())
    }

    /// One for each leaf of a type that has the parameters in it.
    fn shapes(&self, ty: &Ty) -> Vec<Shape> {
        let under = |way: &[Option<usize>], ty| Vec::from_iter(self.shapes(ty).into_iter().map(|it| it.under(way)));
        if let Some(parameter) = self.given.iter().position(|(own, _)| own == ty) {
            vec![Shape::of(parameter)]
        } else if let Some((key, value)) = ty.keyed() {
            let way = Vec::from_iter(self.shapes(key).iter().map(|it| it.entry));
            [under(&[None], key), under(&way, value)].concat()
        } else if let Some(entry) = ty.listed() {
            under(&[None], entry)
        } else {
            let inner = Vec::from_iter(ty.parts().into_iter().flat_map(|part| self.shapes(part)));
            [vec![Shape::default(); ty.width() - inner.len()], inner].concat()
        }
    }

    /// The leaves of an actual value, grouped by those of its type `ty` with the parameters in it.
    pub fn grouped(&self, ty: &Ty, leaves: &[Term]) -> Vec<Wide> {
        let mut leaves = leaves.iter().copied();
        let group = |shape: Shape| {
            let width = shape.entry.map_or(1, |parameter| self.given[parameter].1.width());
            Wide { terms: leaves.by_ref().take(width).collect(), shape }
        };
        self.shapes(ty).into_iter().map(group).collect()
    }

    /// Lets the leaves of an actual value stand for some variables of a type.
    pub fn bind(&mut self, vars: &[Var], ty: &Ty, leaves: &[Term]) {
        let groups = self.grouped(ty, leaves);
        self.done.extend(vars.iter().zip(groups).map(|(&var, wide)| (Term::var(var), Some(wide))));
    }

    /// The actual value that some leaves of a type come to.
    pub fn value(&mut self, ty: &Ty, leaves: &[Term]) -> Option<Value> {
        let each = self.shapes(ty).into_iter().zip(leaves).map(|(shape, &leaf)| self.shaped(leaf, &shape));
        Some(Value { leaves: each.collect::<Option<Vec<_>>>()?.concat(), ty: self.actual(ty) })
    }

    /// For a term that is no value of a parameter, and holds none.
    pub fn plain(&mut self, term: Term) -> Option<Term> {
        self.wide(term).filter(|it| it.shape == Shape::default())?.terms.pop()
    }

    fn wide(&mut self, term: Term) -> Option<Wide> {
        if !self.done.contains_key(&term) {
            let wide = self.step(term).filter(|it| !it.terms.is_empty());
            self.done.insert(term, wide);
        }
        self.done.get(&term)?.clone()
    }

    pub fn shaped(&mut self, term: Term, shape: &Shape) -> Option<Vec<Term>> {
        match self.wide(term)? {
            wide if wide.shape == *shape => Some(wide.terms),
            wide if wide.shape == Shape::default() && shape.keys.is_empty() => {
                unspecified(wide.terms[0], &self.typed(shape, term.sort(), Vec::new())?.ty)
            }
            _ => None,
        }
    }

    /// The values of a parameter, or the nested sequences of them, that take the place of a term of this sort.
    fn typed(&self, shape: &Shape, sort: Sort, leaves: Vec<Term>) -> Option<Value> {
        let entry = self.given[shape.entry.filter(|_| shape.keys.is_empty())?].1.clone();
        Some(Value { ty: (0..sort.depth()).fold(entry, |ty, _| ty.vec()), leaves })
    }

    fn as_value(&mut self, term: Term, shape: &Shape) -> Option<Value> {
        let leaves = self.shaped(term, shape)?;
        self.typed(shape, term.sort(), leaves)
    }

    /// That of two terms, one of which may be unspecified and then has none of its own.
    fn common(&mut self, a: Term, b: Term) -> Option<Shape> {
        let (a, b) = (self.wide(a)?.shape, self.wide(b)?.shape);
        Some(if a == Shape::default() { b } else { a })
    }

    /// The integers that tell a value from all others, or the arrays of those for a sequence.
    fn columns(&mut self, term: Term, entry: Option<usize>) -> Option<Vec<Term>> {
        let Some(parameter) = entry else { return self.plain(term).map(|it| vec![it]) };
        let value = self.as_value(term, &Shape::of(parameter)).filter(|_| self.given[parameter].1.is_flat())?;
        Some(if term.sort().is_array() { value.column_arrays() } else { value.columns() })
    }

    fn step(&mut self, term: Term) -> Option<Wide> {
        if let Some(filled) = self.filled(term) {
            return filled;
        }
        let is_plain = |this: &mut Self| term.args().iter().all(|&arg| this.plain(arg).is_some());
        match term.view() {
            (Op::Forall(var) | Op::Tabulate(var), &[body]) => {
                // A binder that is made on the way must not capture this one.
                let own = scratch(var.ty);
                let body = body.replace_unfolded(*var, Term::var(own));
                if let Op::Forall(_) = term.op() {
                    return Some(Wide::plain(Term::forall(own, self.plain(body)?)));
                }
                let Wide { shape, terms } = self.wide(body)?;
                Some(Wide {
                    shape: shape.under(&[None]),
                    terms: terms.iter().map(|&it| Term::table(own, it)).collect(),
                })
            }
            (Op::Apply(_), _) if self.holes.are_inside(term) => None,
            (op, args) if is_plain(self) => {
                let args = args.iter().map(|&arg| self.plain(arg)).collect::<Option<Vec<_>>>()?;
                Some(Wide::plain(match (op, &args[..]) {
                    (Op::Eq, &[number, one]) if let Some(claim) = indicated(number, one) => claim,
                    _ => Term::raw(op.clone(), &args),
                }))
            }
            (Op::Named(_) | Op::Quote(_), &[meaning, ..]) => self.wide(meaning),
            (Op::Ite | Op::Len | Op::Resize | Op::Select | Op::Store, _) => self.moved(term),
            _ => self.compared(term).map(Wide::plain),
        }
    }

    /// An operator that only moves values.
    fn moved(&mut self, term: Term) -> Option<Wide> {
        let (shape, terms) = match term.view() {
            (Op::Ite, &[test, a, b]) => {
                let (test, shape) = (self.plain(test)?, self.common(a, b)?);
                let pairs = self.shaped(a, &shape)?.into_iter().zip(self.shaped(b, &shape)?);
                (shape, pairs.map(|(a, b)| Term::raw(Op::Ite, &[test, a, b])).collect())
            }
            (Op::Len, &[array]) => {
                let array = self.wide(array).filter(|it| it.shape.split().0.is_none())?;
                (Shape::default(), vec![array.terms[0].length()])
            }
            (Op::Resize, &[array, length]) => {
                let (array, length) =
                    (self.wide(array).filter(|it| it.shape.split().0.is_none())?, self.plain(length)?);
                (array.shape, array.terms.iter().map(|it| it.resized(length)).collect())
            }
            (Op::Select, &[array, index]) => {
                let array = self.wide(array)?;
                let (key, shape) = array.shape.split();
                let way = self.columns(index, key)?;
                let select = |array: Term, &index: &Term| Term::raw(Op::Select, &[array, index]);
                (shape, array.terms.iter().map(|&it| way.iter().fold(it, select)).collect())
            }
            (Op::Store, &[array, index, entry]) => {
                let shape = Some(self.wide(array)?.shape).filter(|it| *it != Shape::default());
                let shape = shape.or_else(|| Some(self.wide(entry)?.shape.under(&[None])))?;
                let (key, inner) = shape.split();
                let way = self.columns(index, key)?;
                let pairs = self.shaped(array, &shape)?.into_iter().zip(self.shaped(entry, &inner)?);
                (shape, pairs.map(|(array, entry)| store(array, &way, entry)).collect())
            }
            _ => return None,
        };
        Some(Wide { shape, terms })
    }

    /// An operator that compares values.
    fn compared(&mut self, term: Term) -> Option<Term> {
        match term.view() {
            (Op::Eq | Op::Le, &[a, b]) => {
                let shape = self.common(a, b)?;
                let (a, b) = (self.as_value(a, &shape)?, self.as_value(b, &shape)?);
                if *term.op() == Op::Eq {
                    Some(a.equals(&b))
                } else {
                    a.ty.is_flat().then(|| at_most(&a.rank(), &b.rank()))
                }
            }
            (op @ (Op::Occurs | Op::Permutation), args) => {
                let ((first, second), mut sides) = (args.split_at(args.len() / 2), [Vec::new(), Vec::new()]);
                for (&a, &b) in first.iter().zip(second) {
                    let entry = self.common(a, b)?.entry;
                    sides[0].extend(self.columns(a, entry)?);
                    sides[1].extend(self.columns(b, entry)?);
                }
                Some(Term::raw(op.clone(), &sides.concat()))
            }
            (Op::Least, [from, to, columns @ ..]) => {
                let mut args = vec![self.plain(*from)?, self.plain(*to)?];
                for &column in columns {
                    let Wide { shape, terms } = self.wide(column)?;
                    let plain = || Value { ty: Ty::Number.vec(), leaves: terms.clone() };
                    let values =
                        shape.entry.map_or(Some(plain()), |_| self.typed(&shape, column.sort(), terms.clone()))?;
                    values.ty.entry().filter(|ty| ty.is_flat())?;
                    let ranks = |at| {
                        Value::tuple(values.entry(at).rank().iter().map(|&it| Value::new(Ty::Number, it)).collect())
                    };
                    args.extend(Value::table(values.length(), ranks).leaves);
                }
                Some(Term::raw(Op::Least, &args))
            }
            // An argument of an unknown function. That may be any function of the actual value instead.
            (Op::Add, &[before, argument]) if is_unknown(before) => {
                let shape = self.wide(argument)?.shape;
                let value = self.as_value(argument, &shape)?;
                let numbers = if value.ty.is_flat() { value.columns() } else { value.leaves };
                Some(self.plain(before)? + unknown(&format!("argument of {}", value.ty), &numbers))
            }
            _ => None,
        }
    }
}

/// The claim whose [indicator](Term::indicator) is compared with 1.
fn indicated(number: Term, one: Term) -> Option<Term> {
    number
        .args()
        .first()
        .copied()
        .filter(|&it| one == Term::int(1) && it.sort() == Sort::Bool && it.indicator() == number)
}

/// The leaves of a type in the place of a term that stands where there is no value.
fn unspecified(term: Term, ty: &Ty) -> Option<Vec<Term>> {
    match term.meaning().view() {
        (Op::Var(var), _) if var.id == Var::UNDEFINED.id => Some(Value::absent(ty).leaves),
        (Op::Resize, &[array, length]) => Some(unspecified(array, ty)?.iter().map(|it| it.resized(length)).collect()),
        (Op::Ite, &[test, a, b]) => {
            let pairs = unspecified(a, ty)?.into_iter().zip(unspecified(b, ty)?);
            Some(pairs.map(|(a, b)| Term::raw(Op::Ite, &[test, a, b])).collect())
        }
        (Op::Select, &[array, index])
            if is_unknown(term.meaning()) || unspecified(array, &ty.clone().vec()).is_some() =>
        {
            let index = unknown(&format!("unspecified {ty}"), &[index]);
            let leaf = |(at, array): (usize, &Term)| array.select(unknown("leaf", &[Term::int(at), index]));
            Some(Value::absent(&ty.clone().vec()).leaves.iter().enumerate().map(leaf).collect())
        }
        _ => None,
    }
}
