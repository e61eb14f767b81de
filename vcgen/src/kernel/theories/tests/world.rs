//! The value of a first-order formula, with each symbol read as what it stands for.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use fastrand::Rng;

use crate::eval::{Model, Value};
use crate::ir::{BigInt, Bits, Term};
use crate::kernel::logic::{Fo, Head, Symbol};
use crate::kernel::theories::bits::Word;
use crate::kernel::theories::series::Series;
use crate::kernel::{Closure, Theory};

/// The values of free variables, and then of bound ones from the outermost in.
#[derive(Clone, Default)]
pub struct Place(pub Vec<(Fo, BigInt)>, Vec<BigInt>);

impl Place {
    pub fn new(variables: &[Fo], values: &[BigInt]) -> Self {
        Self(variables.iter().cloned().zip(values.iter().cloned()).collect(), Vec::new())
    }

    fn with(&self, variable: &Fo, value: i64) -> Self {
        Self([&[(variable.clone(), value.into())], &self.0[..]].concat(), Vec::new())
    }
}

/// A truth value is 0 or 1.
pub struct World<'a> {
    theory: &'a Theory,
    model: &'a Model,
    /// What quantifiers range over.
    pub window: Range<i64>,
    pub known: RefCell<BTreeMap<(Symbol, Vec<BigInt>), BigInt>>,
}

fn small(value: &BigInt) -> i64 {
    value.try_into().unwrap()
}

pub fn number(value: &Value) -> BigInt {
    match value {
        Value::Array(array) => array.length.clone(),
        _ => value.as_int().cloned().unwrap_or_else(|| value.as_bool().unwrap().into()),
    }
}

impl<'a> World<'a> {
    pub fn new(theory: &'a Theory, model: &'a Model) -> Self {
        Self { theory, model, window: -9..13, known: RefCell::default() }
    }

    pub fn holds(&self, formula: &Fo, place: &mut Place) -> bool {
        self.value(formula, place) != BigInt::ZERO
    }

    /// False only if the formula is. Its outer universal quantifiers are tried at one value.
    pub fn seems_to_hold(&self, formula: &Fo, rng: &mut Rng) -> bool {
        match formula.view() {
            (Head::And, parts) => parts.iter().all(|part| self.seems_to_hold(part, rng)),
            (Head::Or, parts) => parts.iter().any(|part| self.seems_to_hold(part, rng)),
            (Head::Forall(_), _) => self.seems_to_hold(&formula.open(&Fo::int(rng.i8(-1..4))), rng),
            _ => self.holds(formula, &mut Place::default()),
        }
    }

    pub fn value(&self, term: &Fo, place: &mut Place) -> BigInt {
        let args = term.args();
        match term.head() {
            Head::Bool(value) => return (*value).into(),
            Head::Int(value) => return value.clone(),
            Head::Free(..) => return place.0.iter().find(|(variable, _)| variable == term).unwrap().1.clone(),
            Head::Bound(index, _) => return place.1[place.1.len() - 1 - *index as usize].clone(),
            Head::Not => return (!self.holds(&args[0], place)).into(),
            Head::And => return args.iter().all(|part| self.holds(part, place)).into(),
            Head::Or => return args.iter().any(|part| self.holds(part, place)).into(),
            Head::Ite => return self.value(&args[if self.holds(&args[0], place) { 1 } else { 2 }], place),
            head @ (Head::Forall(_) | Head::Exists(_)) => {
                let wanted = matches!(head, Head::Exists(_));
                let is_found = self.window.clone().any(|value| {
                    place.1.push(value.into());
                    let holds = self.holds(&args[0], place);
                    place.1.pop();
                    holds == wanted
                });
                return (is_found == wanted).into();
            }
            _ => {}
        }
        let values: Vec<BigInt> = args.iter().map(|arg| self.value(arg, place)).collect();
        let rest = |a: &BigInt, b: &BigInt| (a % b + b) % b;
        match (term.head(), &values[..]) {
            (Head::Eq, [a, b]) => (a == b).into(),
            (Head::Le, [a, b]) => (a <= b).into(),
            (Head::Add, [a, b]) => a + b,
            (Head::Sub, [a, b]) => a - b,
            (Head::Mul, [a, b]) => a * b,
            (Head::Div, [a, b]) => (a - rest(a, b)) / b,
            (Head::Mod, [a, b]) => rest(a, b),
            _ => {
                let key = (term.symbol().unwrap(), values);
                let known = self.known.borrow().get(&key).cloned();
                known.unwrap_or_else(|| {
                    let value = self.meaning(key.0, &key.1);
                    self.known.borrow_mut().insert(key, value.clone());
                    value
                })
            }
        }
    }

    fn meaning(&self, symbol: Symbol, args: &[BigInt]) -> BigInt {
        let Theory { definitions, series, bits, functions, counts, closures, .. } = self.theory;
        let is_part = |it: &&Series| [Some(it.total), Some(it.prefix), Some(it.peak), it.nth].contains(&Some(symbol));
        if let Some(value) = definitions.get(&symbol) {
            self.value(value, &mut Place::new(&value.variables(), args))
        } else if let Some(series) = series.iter().find(is_part) {
            self.of_series(series, symbol, args)
        } else if let Some(&(word, _)) = bits.iter().flat_map(|words| &words.symbols).find(|(_, own)| *own == symbol) {
            of_word(word, args)
        } else if let Some(function) = functions.iter().find(|function| function.symbol == symbol) {
            // Its law is taken as its definition, so a wrong law shows as a wrong value.
            let call = symbol.of(&function.variables());
            let law = self.theory.laws.iter().find(|law| law.body.args().contains(&call)).unwrap();
            let step = law.body.args().iter().find(|side| **side != call).unwrap();
            self.value(step, &mut Place::new(&function.variables(), args))
        } else if let Some(count) = counts.iter().find(|count| count.count.symbol() == Some(symbol)) {
            let ([a, b], place) = (Fo::formals(count.members.sort), Place::new(&count.members.parameters(), args));
            let columns = if count.of_pairs { self.window.clone() } else { 0..1 };
            let pairs = self.window.clone().flat_map(|row| columns.clone().map(move |column| (row, column)));
            pairs.filter(|&(x, y)| self.holds(&count.members.body, &mut place.with(&a, x).with(&b, y))).count().into()
        } else if let Some(closure) = closures.iter().find(|closure| closure.symbol() == Some(symbol)) {
            self.of_closure(closure, args)
        } else {
            self.of_variable(symbol, args)
        }
    }

    fn of_variable(&self, symbol: Symbol, args: &[BigInt]) -> BigInt {
        let is_own = |var: &&_| {
            let levels = self.theory.arrays.get(&Term::var(**var)).map_or(&[][..], |array| &array.0);
            self.theory.symbols.get(var) == Some(&symbol) || levels.iter().any(|level| level.symbol() == Some(symbol))
        };
        let whole = self.model.values[self.model.values.keys().find(is_own).expect("a symbol with a meaning")].clone();
        number(&args.iter().fold(whole, |value, index| match value {
            Value::Array(array) => array.get(index),
            _ => panic!("{value:?} has no entries"),
        }))
    }

    fn of_series(&self, series: &Series, symbol: Symbol, args: &[BigInt]) -> BigInt {
        let place = Place::new(&series.parameters, args);
        let entry = |at: i64| self.value(&series.entry, &mut place.with(&Fo::position(0), at));
        let sum = |range: Range<i64>| range.map(entry).sum::<BigInt>();
        match args[series.parameters.len()..].iter().map(small).collect::<Vec<_>>()[..] {
            [index] => sum(0..index) - sum(index..0),
            [from, to] if symbol == series.total => sum(from..to),
            [from, to] if symbol == series.peak => (from..to).rev().max_by_key(|&at| entry(at)).unwrap_or(-7).into(),
            [from, n] => {
                let mut members = (from..from + 40).filter(|&at| entry(at) != BigInt::ZERO);
                n.try_into().ok().and_then(|n| members.nth(n)).unwrap_or(-7).into()
            }
            _ => panic!("{symbol:?} on {args:?}"),
        }
    }

    fn of_closure(&self, closure: &Closure, args: &[BigInt]) -> BigInt {
        let ends = if closure.is_symmetric() { 1 } else { 2 };
        let ([a, b], place) = (Fo::formals(closure.sort()), Place::new(&closure.step().parameters(), &args[ends..]));
        let (mut reached, mut waiting) = (BTreeSet::from([small(&args[0])]), vec![small(&args[0])]);
        while let Some(from) = waiting.pop() {
            let leads = |to: &i64| self.holds(&closure.step().body, &mut place.with(&a, from).with(&b, *to));
            waiting.extend(self.window.clone().filter(|to| leads(to) && reached.insert(*to)));
        }
        if ends == 1 { (*reached.first().unwrap()).into() } else { reached.contains(&small(&args[1])).into() }
    }
}

fn of_word(word: Word, args: &[BigInt]) -> BigInt {
    let power = |n: &BigInt| Bits::Left.of(&[&1.into(), n]).unwrap();
    match (word, args) {
        (Word::Of(op), _) => op.of(&args.iter().collect::<Vec<_>>()).unwrap(),
        (Word::Bit, [a, i]) => u64::try_from(i).is_ok_and(|i| a.bit(i)).into(),
        (Word::Power, [n]) => power(n),
        (Word::Low, [a, n]) => a & (power(n) - 1),
        (Word::Flipped, [a, n]) => power(n) - 1 - a,
        (Word::Inverse, [a]) => -1 - a,
        _ => panic!("{word:?} on {args:?}"),
    }
}
