//! Random expressions. Each may stand wherever an operand can, and any of them may have side effects.

use super::program::{Ty, Writer};

impl Writer {
    pub fn expression(&mut self, ty: Ty, depth: u32) -> String {
        for _ in 0..if depth == 0 { 0 } else { 4 } {
            let attempt = match ty {
                _ if self.rng.u8(..4) == 0 => self.branching(ty, depth - 1),
                Ty::U8 | Ty::I8 | Ty::Usize => self.integer(ty, depth - 1),
                Ty::Bool => self.condition(depth - 1),
                Ty::Option | Ty::Vec | Ty::Pair | Ty::Slice => self.compound(ty, depth - 1),
                Ty::Point | Ty::Set | Ty::Map | Ty::Rel => self.relational(ty, depth - 1),
            };
            if let Some(text) = attempt {
                return format!("({text})");
            }
        }
        match (self.place(&[ty], false).filter(|_| self.rng.u8(..6) > 0), ty) {
            (Some(place), Ty::Vec | Ty::Set | Ty::Map | Ty::Rel) => format!("{}.clone()", place.text),
            (Some(place), Ty::Pair) => format!("(Pair {{ y: {0}.x, x: {0}.y }})", place.text),
            (Some(place), _) => place.text,
            (None, _) => self.constant(ty),
        }
    }

    fn constant(&mut self, ty: Ty) -> String {
        let options: &[&str] = match ty {
            Ty::Bool => &["true", "false"],
            Ty::U8 => &["0u8", "1u8", "2u8", "7u8", "128u8", "u8::MAX"],
            Ty::I8 => &["0i8", "1i8", "3i8", "(-1i8)", "(-7i8)", "i8::MIN", "i8::MAX"],
            Ty::Usize => &["0usize", "1usize", "2usize", "3usize"],
            Ty::Option => &["None::<u8>", "Some(1u8)"],
            Ty::Pair => &["(Pair { x: 1, y: 2 })"],
            Ty::Vec | Ty::Slice => &["Vec::<u8>::new()", "vec![2u8, 0]"],
            Ty::Point => &["Point::ZERO", "Point::new(n - 1)"],
            Ty::Set => &["Set::empty(n)", "Set::full(n)"],
            Ty::Map => &["Map::identity(n)"],
            Ty::Rel => &["Rel::empty(n)", "Rel::identity(n)", "Rel::full(n)"],
        };
        self.pick(options).to_owned()
    }

    /// In range if the array is not empty, unless the program is risky.
    pub fn index(&mut self, length: &str) -> String {
        let depth = self.rng.u32(..2);
        let index = self.expression(Ty::Usize, depth);
        if self.is_risky { index } else { format!("{index}.min({length} - 1)") }
    }

    /// An expression under a new binding.
    fn with(&mut self, name: &str, bound: Ty, ty: Ty, depth: u32) -> String {
        self.scoped(|this| {
            this.declare(name, name.to_owned(), bound, false);
            this.expression(ty, depth)
        })
    }

    fn branching(&mut self, ty: Ty, depth: u32) -> Option<String> {
        let (test, a, b) = (self.expression(Ty::Bool, depth), self.expression(ty, depth), self.expression(ty, depth));
        let name = self.variable_name();
        Some(match self.rng.u8(..if self.on_nodes { 7 } else { 12 }) {
            0 => format!("if {test} {{ {a} }} else {{ {b} }}"),
            1..=3 => self.scoped(|this| format!("{{ {} {} }}", this.statement(depth), this.expression(ty, depth))),
            4 => format!("if {test} {{ {} }} else {{ {a} }}", self.jump()),
            5 if self.may_be_inexact && self.rng.bool() => {
                self.inexact()?;
                format!(
                    "{{ #[variant(0)] '{0}: loop {{ if {1} {{ break '{0} {2}; }} break '{0} {3}; }} }}",
                    self.fresh("b"),
                    test,
                    a,
                    b
                )
            }
            5 => format!("'{0}: {{ if {test} {{ break '{0} {a}; }} {b} }}", self.fresh("b")),
            6 => {
                let place = self.place(&[ty], true)?;
                let new = self.borrowing(&place, true, |this| this.expression(ty, depth));
                format!("std::mem::replace(&mut {}, {new})", place.text)
            }
            7 => {
                let (option, some) = (self.expression(Ty::Option, depth), self.with(name, Ty::U8, ty, depth));
                format!("match {option} {{ Some(0) => {a}, Some({name}) => {some}, None => {b} }}")
            }
            8 => {
                let (value, rest) = (self.expression(Ty::U8, depth), self.with(name, Ty::U8, ty, depth));
                let (pattern, guard) =
                    (self.pick(&["0", "1..=2", "..2", "0 | 2", "128.."]), self.expression(Ty::Bool, 0));
                format!("match {{ {value} }} {{ {pattern} => {a}, _ if {guard} => {b}, {name} => {rest} }}")
            }
            9 => {
                let [x, y] = [depth, 0].map(|depth| self.expression(Ty::U8, depth));
                let less = "std::cmp::Ordering::Less";
                format!("match {{ {x} }}.cmp(&{{ {y} }}) {{ {less} => {a}, _ => {b} }}")
            }
            10 => format!("match {test} {{ false => {a}, true => {b} }}"),
            _ => {
                let (pair, rest) =
                    ([depth, 0].map(|depth| self.expression(Ty::U8, depth)), self.with(name, Ty::U8, ty, 0));
                format!(
                    "match ({}) {{ (0, _) | (_, 1) => {a}, ({name} @ 1..3, _) => {rest}, _ => {b} }}",
                    pair.join(", ")
                )
            }
        })
    }

    fn integer(&mut self, ty: Ty, depth: u32) -> Option<String> {
        if self.on_nodes {
            let (of, method) =
                self.pick(&[(Ty::Point, "index"), (Ty::Set, "len"), (Ty::Rel, "len"), (Ty::Map, "size")]);
            return Some(format!("{}.{method}()", self.expression(of, depth)));
        }
        let (a, b, small) = (self.expression(ty, depth), self.expression(ty, depth), self.rng.u8(1..5));
        Some(match self.rng.u8(..16) {
            0 | 1 => format!("{a}.{}_{}({b})", self.pick(&["wrapping", "saturating"]), self.pick(&["add", "sub"])),
            2 => format!("{a}.{}_mul({small})", self.pick(&["wrapping", "saturating"])),
            3 => format!("{a}.{}({b})", self.pick(&["min", "max"])),
            4 => format!("{a} {}", self.pick(&["+ 0", "/ 2", "% 3", ">> 1", "<< 2", "& 3"])),
            5 => format!(
                "{} as {}",
                {
                    let from = self.pick(&[Ty::U8, Ty::I8, Ty::Usize, Ty::Bool]);
                    self.expression(from, depth)
                },
                ty.name()
            ),
            6 | 7 if self.is_risky => format!("{a} {} {b}", self.pick(&["+", "-", "+", "-", "/", "%"])),
            8 if self.is_risky && ty == Ty::I8 => {
                self.pick(&["-#", "#.abs()", "# / -1", "# * 2", "#.pow(2)"]).replace('#', &a)
            }
            8 if ty == Ty::I8 => self.pick(&["!#", "#.rem_euclid(3)", "#.div_euclid(-2)", "# % -2"]).replace('#', &a),
            8 if ty == Ty::Usize => format!("{}.len()", self.place(&[Ty::Vec, Ty::Slice], false)?.text),
            9 | 10 => {
                let array = self.place(&[Ty::Vec, Ty::Slice], false).filter(|array| array.ty.entry() == ty)?;
                let (v, index) =
                    (&array.text, self.borrowing(&array, false, |this| this.index(&format!("{}.len()", array.text))));
                if self.is_risky {
                    format!("{v}[{index}]")
                } else {
                    format!("if {v}.is_empty() {{ {a} }} else {{ {v}[{index}] }}")
                }
            }
            _ if ty != Ty::U8 => return None,
            11 if self.is_risky => format!("{}.unwrap()", self.expression(Ty::Option, depth)),
            11 => format!("{}.unwrap_or({a})", self.expression(Ty::Option, depth)),
            12 => format!("bump(&mut {})", self.place(&[ty], true)?.text),
            13 if self.is_risky => format!("next({a})"),
            13 => format!("minus({a}, {b})"),
            14 if self.result == Ty::Option => format!("{}?", self.expression(Ty::Option, depth)),
            14 => format!("{a}.abs_diff({b})"),
            _ => format!("{}.turn()", self.place(&[Ty::Pair], true)?.text),
        })
    }

    fn condition(&mut self, depth: u32) -> Option<String> {
        let choice = self.rng.u8(..10);
        let ty = match choice {
            0..=2 => Ty::Bool,
            _ if self.on_nodes => self.pick(&[Ty::Point, Ty::Set, Ty::Rel, Ty::Usize]),
            _ => self.pick(&[Ty::U8, Ty::U8, Ty::I8, Ty::Usize, Ty::Option, Ty::Vec]),
        };
        let (a, b) = (self.expression(ty, depth), self.expression(ty, depth));
        Some(match ty {
            Ty::Bool if choice == 0 => format!("!{a}"),
            Ty::Bool => {
                format!("{}{a} {} {b}", self.pick(&["", "!"]), self.pick(&["&&", "&&", "||", "||", "&", "^", "=="]))
            }
            Ty::Point if choice < 6 => format!("{a}.precedes({b})"),
            Ty::Set if choice < 6 => format!("{a}.contains({})", self.expression(Ty::Point, depth)),
            Ty::Rel if choice < 6 => {
                format!("{a}.contains({}, {})", self.expression(Ty::Point, depth), self.expression(Ty::Point, 0))
            }
            Ty::Option if choice < 6 => format!("matches!({a}, Some(1..) | None)"),
            Ty::Vec if choice < 6 => format!("{a}.contains(&{{ {} }})", self.expression(Ty::U8, depth)),
            Ty::Point | Ty::Option | Ty::Vec => format!("({{ {a} }}) {} {b}", self.pick(&["==", "!="])),
            _ => format!("{a} {} {b}", self.pick(&["==", "!=", "<", "<=", ">", ">="])),
        })
    }

    fn compound(&mut self, ty: Ty, depth: u32) -> Option<String> {
        let (a, b) = (self.expression(Ty::U8, depth), self.expression(Ty::U8, depth));
        Some(match (ty, self.rng.u8(..5)) {
            (Ty::Pair, _) => format!("Pair {{ y: {a}, x: {b} }}"),
            (Ty::Option, 0) => format!("Some({a})"),
            (Ty::Option, 1) => format!("{a}.checked_{}({b})", self.pick(&["add", "sub"])),
            (Ty::Option, 2) => format!("{}.pop()", self.place(&[Ty::Vec], true)?.text),
            (Ty::Option, _) => format!(
                "{}.{}.copied()",
                self.place(&[Ty::Vec], false)?.text,
                self.pick(&["first()", "last()", "get(1)"])
            ),
            (_, 0 | 1) => format!("vec![{a}, {b}]"),
            (_, 2 | 3) => format!("vec![{a}; usize::from({b} % 4)]"),
            _ => format!("({a} % 2..{b} % 4).collect::<Vec<u8>>()"),
        })
    }

    fn relational(&mut self, ty: Ty, depth: u32) -> Option<String> {
        let choice = self.rng.u8(..8);
        // Each capital stands for an operand: P a point, S a set, M a map and R a relation.
        let template = match (ty, choice) {
            (Ty::Point, 0) if self.is_risky => "P.succ()",
            (Ty::Point, 1) if self.is_risky => self.inexact().map(|()| "S.choose()")?,
            (Ty::Point, 1) => {
                self.inexact().map(|()| "{ let (s, other) = (S, P); if s.is_empty() { other } else { s.choose() } }")?
            }
            (Ty::Point, 2) => self.inexact().map(|()| "(R | Rel::identity(n)).choose().1")?,
            (Ty::Point, 3) => {
                let (point, map) = (self.place(&[ty], true)?, self.expression(Ty::Map, 0));
                return Some(format!("step(&{map}, &mut {})", point.text));
            }
            (Ty::Point, _) => {
                let map = self.place(&[Ty::Map], false)?;
                return Some(format!(
                    "{}[{}]",
                    map.text,
                    self.borrowing(&map, false, |this| this.expression(ty, depth))
                ));
            }
            (Ty::Set, 0..=2) => self.pick(&["S | S", "&S & &S", "S - &S", "!S", "Set::single(n, P)"]),
            (Ty::Set, _) => self.pick(&[
                "M.ancestors(P)",
                "R.row(P)",
                "R.column(P)",
                "R.read(&S)",
                "&R * &S",
                "R.domain()",
                "R.codomain()",
            ]),
            (Ty::Rel, 0..=2) => self.pick(&["R | R", "&R & &R", "R - &R", "!R"]),
            (Ty::Rel, _) => {
                self.pick(&["&R * &R", "R.t()", "R.star()", "R.plus()", "M.to_rel()", "Rel::product(&S, &S)"])
            }
            _ => return None,
        };
        let mut text = String::new();
        for (at, letter) in template.char_indices() {
            let stands_alone = !template[at + 1..].starts_with(char::is_alphabetic);
            match "PSMR".find(letter).filter(|_| stands_alone) {
                Some(kind) => text += &self.expression([Ty::Point, Ty::Set, Ty::Map, Ty::Rel][kind], depth),
                None => text.push(letter),
            }
        }
        Some(text)
    }
}
