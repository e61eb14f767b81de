//! Random formulas, each as the text of an annotation and as a closure that evaluates it on a real run.

use std::rc::Rc;

use fastrand::Rng;

use super::matrix::{self, Elements, Pairs, all_where, compose, star, transpose};
use super::program::Ty;
use crate::wire::Data;

/// What a formula can see: the number of nodes, and a value for each name.
#[derive(Clone)]
pub struct State {
    pub size: usize,
    pub values: Vec<Data>,
}

#[derive(Clone)]
pub struct Formula<T> {
    pub text: String,
    pub value: Rc<dyn Fn(&State) -> T>,
}

fn formula<T>(text: String, value: impl Fn(&State) -> T + 'static) -> Formula<T> {
    Formula { text, value: Rc::new(value) }
}

impl<T: 'static> Formula<T> {
    /// `#` stands for this formula.
    fn map<U>(self, template: &str, change: impl Fn(T) -> U + 'static) -> Formula<U> {
        formula(format!("({})", template.replace('#', &self.text)), move |state| change((self.value)(state)))
    }

    /// `#` stands for this formula and `$` for the other.
    fn with<S: 'static, U>(self, other: Formula<S>, template: &str, join: impl Fn(T, S) -> U + 'static) -> Formula<U> {
        let text = format!("({})", template.replace('#', &self.text).replace('$', &other.text));
        formula(text, move |state| join((self.value)(state), (other.value)(state)))
    }
}

impl Formula<bool> {
    pub fn and(self, other: Self) -> Self {
        self.with(other, "# && $", |a, b| a && b)
    }

    pub fn negated(self) -> Self {
        self.map("!#", |a| !a)
    }
}

/// The elements that a relation mentions, and its pairs on any universe that has them.
type Reading = (Elements, Rc<dyn Fn(&Elements) -> Pairs>);
type Relation = Formula<Reading>;

fn on_any_universe(elements: Elements, pairs: impl Fn(&Elements) -> Pairs + 'static) -> Reading {
    (elements, Rc::new(pairs))
}

pub struct Author<'a> {
    pub rng: &'a mut Rng,
    /// How each value of a state is written.
    pub names: Vec<(String, Ty)>,
    pub on_nodes: bool,
}

impl Author<'_> {
    /// That the values from position `from` on are those of this state.
    pub fn pin(&self, state: &State, from: usize) -> Formula<bool> {
        let size = self.on_nodes.then(|| format!("card(top()) == {}", state.size));
        let equations =
            self.names.iter().zip(&state.values).skip(from).map(|((name, ty), data)| equation(name, *ty, data));
        let text = format!("({})", size.into_iter().chain(equations).collect::<Vec<_>>().join(" && "));
        let (pinned, range) = (state.clone(), from..self.names.len());
        formula(text, move |state| state.values[range.clone()] == pinned.values[range.clone()])
    }

    fn name(&mut self, types: &[Ty]) -> Option<(Formula<Data>, Ty)> {
        let fitting: Vec<usize> = (0..self.names.len()).filter(|&at| types.contains(&self.names[at].1)).collect();
        // Results and bound variables come last, and are drawn more often.
        let from = if self.rng.bool() { 0 } else { fitting.len() / 2 };
        let at = *self.rng.choice(&fitting[from..])?;
        Some((formula(self.names[at].0.clone(), move |state| state.values[at].clone()), self.names[at].1))
    }

    pub fn claim(&mut self, depth: u32) -> Formula<bool> {
        loop {
            if let Some(claim) = self.try_claim(depth) {
                return claim;
            }
        }
    }

    fn try_claim(&mut self, depth: u32) -> Option<Formula<bool>> {
        let less = depth.saturating_sub(1);
        Some(match self.rng.u8(if depth == 0 { 5 } else { 0 }..14) {
            0 => self.claim(less).and(self.claim(less)),
            1 => self.claim(less).with(self.claim(less), "# || $", |a, b| a || b),
            2 => self.claim(less).with(self.claim(less), "implies(#, $)", |a, b| !a || b),
            3 if self.rng.bool() => self.claim(less).with(self.claim(less), "# != $", |a, b| a != b),
            3 => self.claim(less).negated().with(self.claim(less), "unless(#, $)", |a, b| a || !b),
            4 => self.quantified(less)?,
            5 => self.number(depth).with(self.number(less), "# == $", |a, b| a == b),
            6 => self.number(depth).with(self.number(less), "# < $", |a, b| a < b),
            7 => self.number(depth).with(self.number(less), "# >= $", |a, b| a >= b),
            8 => self.name(&[Ty::Bool])?.0.map("#", |data| data.int() == 1),
            9 => self.name(&[Ty::Option])?.0.map("#.is_some()", |data| !data.items().is_empty()),
            10 => self.name(&[Ty::Vec])?.0.with(self.name(&[Ty::Vec])?.0, "# == $", |a, b| a == b),
            11 => {
                type Property = fn(&Pairs, &Elements) -> bool;
                let properties: [(&str, Property); 5] = [
                    ("forest(#)", matrix::is_forest),
                    ("mapping(#)", matrix::is_mapping),
                    ("injective(#)", |a, all| all.iter().all(|&y| matrix::successors(&transpose(a), y).len() < 2)),
                    ("acyclic(#)", |a, all| a.iter().all(|&(x, y)| !star(a, all).contains(&(y, x)))),
                    ("symmetric(#)", |a, _| a.iter().all(|&(x, y)| a.contains(&(y, x)))),
                ];
                let (template, property) = self.rng.choice(properties)?;
                self.relation(less)?.map(template, move |(all, a)| property(&a(&all), &all))
            }
            _ => self.relation(depth)?.with(self.relation(less)?, "# <= $", |(some, a), (more, b)| {
                let all = &some | &more;
                a(&all).is_subset(&b(&all))
            }),
        })
    }

    fn quantified(&mut self, depth: u32) -> Option<Formula<bool>> {
        let name = format!("q{}", self.names.len());
        let (ty, limit) = match self.on_nodes {
            true => (Ty::Point, formula(String::new(), |state| state.size)),
            false => (Ty::Usize, self.name(&[Ty::Vec, Ty::Slice])?.0.map("#.len()", |array| array.items().len())),
        };
        let (at, guard) =
            (self.names.len(), if self.on_nodes { "true".to_owned() } else { format!("{name} < {}", limit.text) });
        self.names.push((name.clone(), ty));
        let body = match self.rng.u8(..5) {
            0 if self.on_nodes => formula(format!("is_alone({name}, false)"), |state| state.size == 1),
            0 => formula(format!("is_least({name}, false)"), move |state| state.values[at].int() == 0),
            _ => self.claim(depth),
        };
        self.names.pop();
        let is_universal = self.rng.bool();
        let text = match is_universal {
            true => format!("forall(|{name}: {}| implies({guard}, {}))", ty.name(), body.text),
            false => format!("exists(|{name}: {}| {guard} && {})", ty.name(), body.text),
        };
        Some(formula(text, move |state| {
            let with =
                |value: usize| State { values: [&state.values[..at], &[Data::Int(value as i128)]].concat(), ..*state };
            (0..(limit.value)(state)).any(|value| (body.value)(&with(value)) != is_universal) != is_universal
        }))
    }

    fn number(&mut self, depth: u32) -> Formula<i128> {
        (0..6).find_map(|_| self.try_number(depth)).unwrap_or_else(|| {
            let value = self.rng.i128(0..4);
            formula(value.to_string(), move |_| value)
        })
    }

    fn try_number(&mut self, depth: u32) -> Option<Formula<i128>> {
        let less = depth.saturating_sub(1);
        Some(match self.rng.u8(if depth == 0 { 9 } else { 0 }..18) {
            0 => self.number(less).with(self.number(less), "# + $", |a, b| a + b),
            1 if self.rng.bool() => self.number(less).with(self.number(less), "excess(#, $)", |a, b| b - a),
            1 => self.number(less).with(self.number(less), "# - $", |a, b| a - b),
            2 => self.number(less).map("# / 2", |a| a / 2),
            3 => self.number(less).map("# % 3", |a| a % 3),
            4 => self.number(less).map("# as i8", |a| (a as i8).into()),
            5 => self.claim(less).with(self.number(less), "if # { $ } else { 1 }", |test, a| if test { a } else { 1 }),
            6 | 7 => {
                let entry = |array: Data, at: i128| array.items().get(usize::try_from(at).ok()?).map(Data::int);
                let (array, template) =
                    (self.name(&[Ty::Vec, Ty::Slice])?.0, "if 0 <= $ && $ < #.len() { #[$] } else { 0 }");
                array.with(self.number(less), template, move |array, at| entry(array, at).unwrap_or(0))
            }
            8 if self.rng.bool() => self.relation(less)?.map("pairs(#)", |(all, a)| a(&all).len() as i128),
            8 => self
                .relation(less)?
                .map("card(#)", |(all, a)| a(&all).iter().map(|pair| pair.0).collect::<Elements>().len() as i128),
            9 => self.name(&[Ty::Vec, Ty::Slice])?.0.map("#.len()", |array| array.items().len() as i128),
            10 => self.name(&[Ty::Pair])?.0.map("#.y", |pair| pair.items()[1].int()),
            11 => {
                let template = "match # { Some(payload) => payload, None => 3 }";
                self.name(&[Ty::Option])?.0.map(template, |option| option.items().first().map_or(3, Data::int))
            }
            12 => self.name(&[Ty::Point])?.0.map("#.index()", |point| point.int()),
            _ => self.name(&[Ty::U8, Ty::I8, Ty::Usize])?.0.map("#", |data| data.int()),
        })
    }

    fn relation(&mut self, depth: u32) -> Option<Relation> {
        type Operation = fn(&Pairs, &Pairs, &Elements) -> Pairs;
        let operations: [(&str, Operation); 14] = [
            ("flipped(#, $)", |a, b, _| a - &transpose(b)),
            ("flipped(#, !$)", |a, b, _| a & &transpose(b)),
            ("# | $", |a, b, _| a | b),
            ("# & $", |a, b, _| a & b),
            ("# - $", |a, b, _| a - b),
            ("# * $", |a, b, _| compose(a, b)),
            ("#.star()[$]", |a, b, all| compose(&transpose(&star(a, all)), b)),
            ("#.update($, id())", |a, b, all| {
                all_where(all, |x, y| if b.contains(&(x, y)) { x == y } else { a.contains(&(x, y)) })
            }),
            ("!#", |a, _, all| all_where(all, |x, y| !a.contains(&(x, y)))),
            ("#.t()", |a, _, _| transpose(a)),
            ("#.plus()", |a, _, all| compose(a, &star(a, all))),
            ("fc(#)", |a, _, all| compose(&star(a, all), &transpose(&star(a, all)))),
            ("wcc(#)", |a, _, all| star(&(a | &transpose(a)), all)),
            ("roots(#)", |a, _, all| all_where(all, |x, _| a.contains(&(x, x)))),
        ];
        if depth == 0 || self.rng.u8(..4) == 0 {
            return self.leaf();
        }
        let (template, operation) = self.rng.choice(operations)?;
        let a = self.relation(depth - 1)?;
        let b = if template.contains('$') { self.relation(depth - 1)? } else { a.clone() };
        Some(a.with(b, template, move |(some, a), (more, b)| {
            on_any_universe(&some | &more, move |all| operation(&a(all), &b(all), all))
        }))
    }

    fn leaf(&mut self) -> Option<Relation> {
        let types: &[Ty] =
            if self.on_nodes { &[Ty::Point, Ty::Set, Ty::Map, Ty::Rel] } else { &[Ty::Vec, Ty::Slice, Ty::Usize] };
        let (name, ty) = self.name(types)?;
        // The join makes a relation of an integer or an array.
        Some(formula(format!("({} | bot())", name.text), move |state| {
            let data = (name.value)(state);
            let elements = match ty {
                Ty::Usize => [data.int()].into(),
                Ty::Vec | Ty::Slice => {
                    data.items().iter().map(Data::int).chain(0..data.items().len() as i128).collect()
                }
                _ => (0..state.size as i128).collect(),
            };
            let item = |data: &Data, at: i128| data.items().get(usize::try_from(at).ok()?).cloned();
            on_any_universe(elements, move |all| {
                all_where(all, |x, y| match ty {
                    Ty::Point | Ty::Usize => data.int() == x,
                    Ty::Set => item(&data, x) == Some(Data::Int(1)),
                    Ty::Rel => item(&data.items()[x as usize], y) == Some(Data::Int(1)),
                    _ => item(&data, x) == Some(Data::Int(y)),
                })
            })
        }))
    }
}

fn equation(name: &str, ty: Ty, data: &Data) -> String {
    let members = |bits: &Data| {
        (0..).zip(bits.items()).filter(|(_, bit)| bit.int() == 1).map(|(at, _)| at).collect::<Vec<i128>>()
    };
    let arcs = |x: usize, targets: Vec<i128>| {
        targets.iter().map(|y| format!(" | Point::new({x}) * Point::new({y}).t()")).collect::<String>()
    };
    let items = || data.items().iter().enumerate();
    match ty {
        Ty::Bool => format!("{name} == {}", data.int() == 1),
        Ty::U8 | Ty::I8 | Ty::Usize => format!("{name} == {data}"),
        Ty::Option => {
            data.items().first().map_or(format!("{name} == None"), |payload| format!("{name} == Some({payload})"))
        }
        Ty::Pair => format!("{name}.x == {} && {name}.y == {}", data.items()[0], data.items()[1]),
        Ty::Vec | Ty::Slice => {
            let entries: String = items().map(|(at, entry)| format!(" && {name}[{at}] == {entry}")).collect();
            format!("{name}.len() == {}{entries}", data.items().len())
        }
        Ty::Point => format!("{name}.index() == {data}"),
        Ty::Set => format!(
            "{name} == bot(){}",
            members(data).iter().map(|x| format!(" | Point::new({x})")).collect::<String>()
        ),
        Ty::Map => format!("{name} == bot(){}", items().map(|(x, y)| arcs(x, vec![y.int()])).collect::<String>()),
        Ty::Rel => format!("{name} == bot(){}", items().map(|(x, row)| arcs(x, members(row))).collect::<String>()),
    }
}
