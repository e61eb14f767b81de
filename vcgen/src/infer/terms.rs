//! Building guesses. They are *open* while they are built: no universe is fixed, and two variables stand for what a
//! quantifier will bind.

use std::collections::BTreeMap;

use crate::ir::{BigInt, IntType, Op, Sort, Term, Type, Var, close_universes, mentions};
use crate::quick::Memo;
use crate::run::probe::Rows;

const FIRST: u32 = Var::FIRST_BOUND - 3;
const INDEX: Type = Type::Int(IntType::Unsigned(64));

/// One of the two variables, as an integer or as a point.
pub fn hole(place: usize, sort: Sort) -> Term {
    Term::var(Var { id: FIRST + place as u32, ty: if sort == Sort::Rel { Type::Point } else { Type::INDEX } })
}

pub fn is_hole(var: Var) -> bool {
    (FIRST..FIRST + 2).contains(&var.id)
}

pub fn holes(rows: Rows) -> Vec<Var> {
    let (count, sort) = match rows {
        Rows::Once => (0, Sort::Int),
        Rows::Index | Rows::Value => (1, Sort::Int),
        Rows::TwoIndices => (2, Sort::Int),
        Rows::Node => (1, Sort::Rel),
        Rows::TwoNodes => (2, Sort::Rel),
    };
    (0..count).filter_map(|place| hole(place, sort).as_var()).collect()
}

/// That the claim holds wherever the guards do. All of them are closed.
pub fn quantified(rows: Rows, guards: &[Term], claim: Term) -> Term {
    let (mut guards, mut binders) = (Term::all(guards.iter().copied()).conjuncts(), Vec::new());
    for var in holes(rows) {
        let (at, mut ty) = (Term::var(var), var.ty);
        if ty == Type::INDEX {
            let widths = [8, 16, 32, 64, 128].into_iter().flat_map(|n| [IntType::Unsigned(n), IntType::Signed(n)]);
            let mut ranges = widths.map(|int| (Type::Int(int), at.fits(int).conjuncts()));
            let exact = ranges.find(|(_, ends)| ends.iter().all(|end| guards.contains(end)));
            let (found, ends) = exact.unwrap_or((INDEX, vec![Term::int(0).at_most(at)]));
            guards.retain(|guard| !ends.contains(guard));
            ty = found;
        }
        binders.push((var, Var { ty, ..var }));
    }
    let bind = |body: Term, &(var, typed): &(Var, Var)| Term::forall(typed, body.replace(var, Term::var(typed)));
    binders.iter().rfold(Term::all(guards).implies(claim), bind)
}

pub fn open(term: Term) -> Term {
    term.rewrite(|part| if let Op::Named(_) | Op::Quote(_) | Op::Within = part.op() { part.args()[0] } else { part })
}

/// `None` if it mixes nodes and arrays.
pub fn close(term: Term) -> Option<Term> {
    let parts = Term::subterms([term]);
    let is_partial = |part: &Term| matches!(part.op(), Op::Div | Op::Mod | Op::Resize);
    let term = if parts.iter().any(is_partial) { total(term, &[], &mut Memo::default()) } else { term };
    if parts.iter().any(|part| part.sort() == Sort::Rel) {
        close_universes(term).ok().map(Term::unfold)
    } else {
        Some(term)
    }
}

/// Code rules out a zero divisor by a check, and a guess must do so itself.
fn total(term: Term, tested: &[Term], done: &mut Memo<Term, Term>) -> Term {
    if let Some(&known) = done.get(&term) {
        return known;
    }
    let zero = Term::int(0);
    let result = match term.view() {
        (Op::Ite, &[test, then, otherwise])
            if let (Op::Eq, &[by, with]) = test.view()
                && with == zero =>
        {
            let otherwise = total(otherwise, &[tested, &[by]].concat(), &mut Memo::default());
            total(test, tested, done).ite(total(then, tested, done), otherwise)
        }
        (op, operands) => {
            let own = Vec::from_iter(operands.iter().map(|&operand| total(operand, tested, done)));
            match (op, &own[..]) {
                (Op::Div | Op::Mod, &[a, by]) if !tested.contains(&operands[1]) => {
                    by.equals(zero).ite(Term::var(Var::UNDEFINED).select(a), term.with_args(&own))
                }
                (Op::Resize, &[array, length]) if !needs_no_floor(length) && *length.op() != Op::Ite => {
                    array.resized(zero.at_most(length).ite(length, zero))
                }
                _ => term.with_args(&own),
            }
        }
    };
    done.insert(term, result);
    result
}

/// Whether a guess may go without saying that it is not negative.
pub fn needs_no_floor(term: Term) -> bool {
    match term.view() {
        (Op::Int(value), _) => *value >= BigInt::ZERO,
        (Op::Len | Op::Card | Op::Occurs, _) => true,
        (Op::Add | Op::Mul, operands) => operands.iter().all(|&operand| needs_no_floor(operand)),
        _ => matches!(type_of(term), Some(Type::Int(IntType::Unsigned(_)))),
    }
}

/// Of a variable, or of an entry of one.
pub fn type_of(term: Term) -> Option<Type> {
    match term.view() {
        (Op::Var(var), _) => Some(var.ty),
        (Op::Select, &[array, _]) => type_of(array)?.entry(),
        (Op::Store | Op::Resize, &[array, ..]) => type_of(array),
        _ => None,
    }
}

/// Whether no variable of a binder around it occurs in it.
pub fn is_whole(term: Term) -> bool {
    let parts = Term::subterms([term]);
    let is_loose = |var: Var| var.id >= Var::FIRST_BOUND && !parts.iter().any(|part| part.op().binder() == Some(var));
    !parts.iter().filter_map(|part| part.as_var()).any(is_loose)
}

/// Replaces some subterms, outermost first and all at once.
pub fn swap(term: Term, pairs: &[(Term, Term)]) -> Term {
    fn within(term: Term, least: u32, done: &mut Memo<Term, Term>) -> Term {
        match done.get(&term) {
            Some(&known) => known,
            None if term.depth() <= least => term,
            None => {
                let result = term.with_args(&Vec::from_iter(term.args().iter().map(|&it| within(it, least, done))));
                done.insert(term, result);
                result
            }
        }
    }
    let least = pairs.iter().map(|(from, _)| from.depth()).min().unwrap_or(u32::MAX);
    within(term, least, &mut pairs.iter().copied().collect())
}

/// The point of an integer or of a point.
pub fn point(element: Term) -> Term {
    if element.sort() == Sort::Rel { element } else { Term::apply(Op::Single, &[element]) }
}

pub fn member(element: Term, set: Term) -> Term {
    match set.view() {
        (Op::Graph, &[flags]) => flags.select(element),
        _ => point(element).at_most(set),
    }
}

pub fn pair(from: Term, to: Term, relation: Term) -> Term {
    (point(from) * point(to).t()).at_most(relation)
}

/// Whether a relation is made from arrays and integers, and not from nodes.
pub fn is_of_arrays(relation: Term) -> bool {
    use Op::*;
    match relation.view() {
        (Graph | Indices | Single | Partial | Keyed | Entries, _) => true,
        (_, operands) => operands.iter().any(|&operand| operand.sort() == Sort::Rel && is_of_arrays(operand)),
    }
}

/// Whether a relation plainly stands for a set.
pub fn is_set(relation: Term) -> bool {
    match relation.view() {
        (Op::Var(var), _) => matches!(var.ty, Type::Point | Type::Set),
        (Op::Unpacked(container), _) => container.unpacked() == Type::Set,
        (Op::Graph | Op::Keyed, [.., array]) => array.sort() == Sort::BoolArray,
        (Op::Indices | Op::Single | Op::Entries | Op::Bot | Op::Top | Op::Zero | Op::Node, _) => true,
        (Op::Complement | Op::Union | Op::Inter, operands) | (Op::Compose | Op::Ite, [_, operands @ ..]) => {
            operands.iter().all(|&operand| is_set(operand))
        }
        _ => false,
    }
}

/// The first entries of an array.
pub fn prefix(array: Term, end: Term) -> Term {
    let is_valid = Term::int(0).at_most(end) & end.at_most(array.length());
    array.resized(is_valid.ite(end, Term::int(0)))
}

/// The sum of `entry` over the values of the first hole.
pub fn sum(from: Term, to: Term, entry: Term) -> Term {
    let table = hole(0, Sort::Int).as_var().map_or(entry, |index| Term::table(index, entry));
    Term::apply(Op::Sum, &[from, to, table])
}

/// A sum of multiples. The constant is the multiple of 1.
#[derive(Clone, Default, PartialEq)]
pub struct Linear(pub BTreeMap<Term, i128>);

impl Linear {
    pub fn of(term: Term) -> Self {
        let mut linear = Self::default();
        linear.add(term, 1);
        linear
    }

    pub fn add(&mut self, term: Term, factor: i128) {
        let small = |term: Term| term.as_int().and_then(|value| i64::try_from(value).ok()).map(i128::from);
        let scaled =
            |by: Term| small(by).and_then(|by| by.checked_mul(factor)).filter(|it| it.unsigned_abs() < 1 << 100);
        let (part, factor) = match term.view() {
            (op @ (Op::Add | Op::Sub), &[a, b]) if term.depth() < 12 => {
                self.add(a, factor);
                return self.add(b, if *op == Op::Add { factor } else { -factor });
            }
            (Op::Mul, &[a, b] | &[b, a]) if let Some(factor) = scaled(a) => return self.add(b, factor),
            _ => scaled(term).map_or((term, factor), |constant| (Term::int(1), constant)),
        };
        *self.0.entry(part).or_default() += factor;
        self.0.retain(|_, factor| *factor != 0);
    }

    /// The sum of the positive multiples, and that of the others with their signs turned.
    pub fn sides(&self) -> [Term; 2] {
        let mut parts = Vec::from_iter(&self.0);
        parts.sort_by_key(|(part, _)| (part.as_int().is_some(), part.depth(), part.as_var()));
        [1, -1].map(|sign| {
            let multiple = |&(&part, &factor): &(&Term, &i128)| match factor * sign {
                ..=0 => None,
                1 => Some(part),
                factor => Some(Term::int(factor) * part),
            };
            parts.iter().filter_map(multiple).reduce(|a, b| a + b).unwrap_or(Term::int(0))
        })
    }

    pub fn term(&self) -> Term {
        let [plus, minus] = self.sides();
        plus - minus
    }
}

/// With the sums in indices and comparisons collected, so that `k - 1 + 1` is `k`.
pub fn tidy(term: Term) -> Term {
    let is_sum = |term: &Term| matches!(term.op(), Op::Add | Op::Sub);
    term.rewrite(|part| {
        let collected = (is_sum(&part) && part.args().iter().any(is_sum)).then(|| Linear::of(part).term());
        collected.filter(|it| Term::subterms([*it]).len() < Term::subterms([part]).len()).unwrap_or(part)
    })
}

/// What `part` is, if `whole` is `value`.
pub fn solve(whole: Term, part: Term, value: Term) -> Option<Term> {
    let mut rest = Linear::of(whole);
    let factor = rest.0.remove(&part).filter(|factor| factor.abs() == 1)?;
    let mut solution = Linear::default();
    solution.add(value, factor);
    rest.0.iter().for_each(|(&other, times)| solution.add(other, -factor * times));
    rest.0.keys().all(|&other| !mentions(other, part)).then(|| solution.term())
}

/// The comparisons and other formulas that the connectives of a formula join.
pub fn atoms(formula: Term) -> Vec<Term> {
    match formula.view() {
        (Op::Not | Op::And | Op::Or, operands) => operands.iter().flat_map(|&operand| atoms(operand)).collect(),
        (Op::Bool(_), _) => Vec::new(),
        _ => vec![formula],
    }
}

/// Each item once, in the order of first occurrence.
pub fn distinct<T: Clone + Eq + std::hash::Hash>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = crate::quick::Seen::default();
    items.into_iter().filter(|item| seen.insert(item.clone())).collect()
}

/// Whether it mentions a number as large as the end of a type of 32 bits or more.
pub fn has_limit(term: Term) -> bool {
    Term::subterms([term]).iter().any(|part| part.as_int().is_some_and(|value| value.bits() > 30))
}

/// Whether it multiplies, or divides by, something that is no constant.
pub fn is_nonlinear(term: Term) -> bool {
    match term.view() {
        (Op::Mul, factors) => factors.iter().all(|factor| factor.as_int().is_none()),
        (Op::Div | Op::Mod, [_, by]) => by.as_int().is_none(),
        _ => false,
    }
}
