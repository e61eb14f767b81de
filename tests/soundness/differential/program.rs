//! Random function bodies: the types, the scope and the statements. They are text, written with no knowledge of how the
//! macro reads it.

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ty {
    Bool,
    U8,
    I8,
    Usize,
    Option,
    Pair,
    Vec,
    Slice,
    Point,
    Set,
    Map,
    Rel,
}

impl Ty {
    pub fn name(self) -> &'static str {
        ["bool", "u8", "i8", "usize", "Option<u8>", "Pair", "Vec<u8>", "[usize]", "Point", "Set", "Map", "Rel"]
            [self as usize]
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Self::U8 | Self::I8 | Self::Usize)
    }

    /// Of an array.
    pub fn entry(self) -> Self {
        if self == Self::Vec { Self::U8 } else { Self::Usize }
    }
}

const PAIR: &str = "
pub struct Pair { pub x: u8, pub y: u8 }
#[verified]
impl Pair {
    #[ensures(self.x == old(self.y) && self.y == old(self.x) && result == self.x)]
    pub fn turn(&mut self) -> u8 { (self.x, self.y) = (self.y, self.x); self.x }
}";

#[derive(Clone, Copy)]
pub struct Parameter {
    pub name: &'static str,
    pub ty: Ty,
    /// `""`, `"&"` or `"&mut "`.
    pub reference: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// No loops, choices or weak contracts.
    Exact,
    Free,
    /// One loop with at most one claim about it, and nothing else that can fail.
    OneLoop,
}

pub struct Program {
    pub parameters: Vec<Parameter>,
    pub result: Ty,
    pub on_nodes: bool,
    /// It has no loop, choice or weak contract, so the verifier can know all that it does.
    pub is_exact: bool,
    body: String,
}

impl Program {
    pub fn random(rng: &mut Rng, on_nodes: bool, style: Style) -> Self {
        let mut parameter = |name, types: &[Ty], references: &[&'static str]| Parameter {
            name,
            ty: *rng.choice(types).unwrap(),
            reference: rng.choice(references).unwrap(),
        };
        let parameters = if on_nodes {
            vec![
                parameter("a", &[Ty::Map, Ty::Map, Ty::Rel], &["&mut ", "&mut ", "&"]),
                parameter("b", &[Ty::Point], &["", "", "&mut "]),
                parameter("c", &[Ty::Point, Ty::Set], &["", "&mut "]),
            ]
        } else {
            vec![
                parameter("a", &[Ty::Vec, Ty::Vec, Ty::Slice, Ty::Pair], &["&mut ", "&mut ", "&"]),
                parameter("b", &[Ty::U8, Ty::U8, Ty::Usize], &["", "", "&mut "]),
                parameter("c", &[Ty::Bool, Ty::I8, Ty::Usize, Ty::Option], &["", "", "&mut "]),
            ]
        };
        let results: &[Ty] = if on_nodes {
            &[Ty::Point, Ty::Set, Ty::Bool]
        } else {
            &[Ty::U8, Ty::U8, Ty::I8, Ty::Usize, Ty::Bool, Ty::Option]
        };
        let result = *rng.choice(results).unwrap();
        let mut writer = Writer {
            is_risky: rng.u8(..4) == 0 && style != Style::OneLoop,
            may_be_inexact: style != Style::Exact,
            rng: rng.fork(),
            scope: Vec::new(),
            loops: Vec::new(),
            names: 0,
            on_nodes,
            has_pair: parameters[0].ty == Ty::Pair,
            is_exact: true,
            result,
        };
        for Parameter { name, ty, reference } in parameters.iter().copied() {
            let text = if reference.is_empty() { name.to_owned() } else { format!("(*{name})") };
            writer.declare(name, text, ty, reference != "&");
        }
        let size = if on_nodes { "let n = a.size();\n" } else { "" };
        let count = writer.rng.usize(2..6);
        let (steps, depth) = match style {
            Style::OneLoop => {
                (std::iter::repeat_with(|| writer.repetition(0, rng.u8(..3) > 0)).flatten().next().unwrap(), 0)
            }
            _ => (writer.statements(count, 2), 2),
        };
        let body = format!("{size}{steps}{}", writer.expression(result, depth));
        Self { parameters, result, on_nodes, is_exact: writer.is_exact, body }
    }

    /// A module whose function `f` has these attributes.
    pub fn source(&self, contract: &str) -> String {
        let parameter = |Parameter { name, ty, reference }: &Parameter| {
            format!("{}{name}: {reference}{}", if reference.is_empty() { "mut " } else { "" }, ty.name())
        };
        let parameters = self.parameters.iter().map(parameter).collect::<Vec<_>>().join(", ");
        let pair = if self.parameters[0].ty == Ty::Pair { PAIR } else { "" };
        let head = format!("use tarski::prelude::*;\nuse crate::support::*;{pair}\n#[verified]\n{contract}");
        format!("{head}\npub fn f({parameters}) -> {} {{\n{}\n}}", self.result.name(), self.body)
    }
}

/// Something that can be read: a variable, a field, or what a reference points to.
#[derive(Clone)]
pub struct Place {
    pub root: String,
    pub text: String,
    pub ty: Ty,
    pub is_mutable: bool,
}

pub struct Writer {
    pub rng: Rng,
    pub scope: Vec<Place>,
    /// The labels of the enclosing loops.
    pub loops: Vec<String>,
    names: u32,
    pub on_nodes: bool,
    pub has_pair: bool,
    /// Whether it uses operations that can panic.
    pub is_risky: bool,
    pub may_be_inexact: bool,
    pub is_exact: bool,
    pub result: Ty,
}

impl Writer {
    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        *self.rng.choice(options).unwrap()
    }

    pub fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    /// From a small stock, so that names are often shadowed.
    pub fn variable_name(&mut self) -> &'static str {
        self.pick(&["x", "x", "y", "y", "b", "c"])
    }

    pub fn declare(&mut self, root: &str, text: String, ty: Ty, is_mutable: bool) {
        self.scope.retain(|place| place.root != root);
        let fields = if ty == Ty::Pair { &[".x", ".y"][..] } else { &[] };
        for (suffix, ty) in fields.iter().map(|&field| (field, Ty::U8)).chain([("", ty)]) {
            self.scope.push(Place { root: root.to_owned(), text: format!("{text}{suffix}"), ty, is_mutable });
        }
    }

    pub fn place(&mut self, types: &[Ty], to_change: bool) -> Option<Place> {
        let fit = self.scope.iter().filter(|place| types.contains(&place.ty) && (place.is_mutable || !to_change));
        let fit: Vec<&Place> = fit.collect();
        // A fault shows only if what was just declared is used.
        if self.rng.u8(..3) == 0 { fit.last().copied() } else { self.rng.choice(fit) }.cloned()
    }

    pub fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.clone();
        let result = inside(self);
        self.scope = outer;
        result
    }

    /// While a place is borrowed, it is not changed. While it is borrowed mutably, it is not read either.
    pub fn borrowing<T>(&mut self, place: &Place, mutably: bool, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|this| {
            this.scope.retain(|other| !mutably || other.root != place.root);
            this.scope.iter_mut().for_each(|other| other.is_mutable &= other.root != place.root);
            inside(this)
        })
    }

    /// Leaves room for what the verifier cannot know exactly, if this program may have it.
    pub fn inexact(&mut self) -> Option<()> {
        self.is_exact &= !self.may_be_inexact;
        self.may_be_inexact.then_some(())
    }

    fn some_type(&mut self) -> Ty {
        match self.on_nodes {
            true => self.pick(&[Ty::Point, Ty::Point, Ty::Set, Ty::Set, Ty::Map, Ty::Rel, Ty::Bool]),
            false if self.has_pair && self.rng.u8(..6) == 0 => Ty::Pair,
            false => self.pick(&[Ty::U8, Ty::U8, Ty::U8, Ty::I8, Ty::Usize, Ty::Bool, Ty::Option, Ty::Vec]),
        }
    }

    pub fn statements(&mut self, count: usize, depth: u32) -> String {
        (0..count).map(|_| self.statement(depth) + "\n").collect()
    }

    pub fn block(&mut self, depth: u32) -> String {
        let count = self.rng.usize(1..3);
        self.scoped(|this| format!("{{\n{}}}", this.statements(count, depth)))
    }

    pub fn statement(&mut self, depth: u32) -> String {
        loop {
            let attempt = match self.rng.u8(..10) {
                0..=2 if depth > 0 => self.control(depth - 1),
                3 | 4 if depth > 0 => {
                    let has_claim = self.rng.bool();
                    self.repetition(depth - 1, has_claim)
                }
                5 | 6 if self.on_nodes => self.change_container(depth),
                5 | 6 => self.change_array(depth),
                _ => self.assignment(depth),
            };
            if let Some(statement) = attempt {
                return statement;
            }
        }
    }

    fn assignment(&mut self, depth: u32) -> Option<String> {
        let ty = self.some_type();
        if self.rng.u8(..4) == 0 {
            let (name, value) = (self.variable_name(), self.expression(ty, depth));
            self.declare(name, name.to_owned(), ty, true);
            let annotation = if self.rng.bool() { format!(": {}", ty.name()) } else { String::new() };
            return Some(format!("let mut {name}{annotation} = {value};"));
        }
        let target = self.place(&[ty], true)?;
        let (x, other) = (&target.text, self.place(&[ty], true).filter(|other| other.text != target.text));
        Some(match (self.rng.u8(..8), other) {
            (0, Some(y)) => format!("std::mem::swap(&mut {x}, &mut {});", y.text),
            (1, Some(y)) => {
                format!("({x}, {}) = ({}, {});", y.text, self.expression(ty, depth), self.expression(ty, 0))
            }
            (2 | 3, _) if ty.is_integer() && self.is_risky => {
                format!("{x} {}= {};", self.pick(&["+", "-", "+", "-", "/", "%"]), self.expression(ty, depth))
            }
            (2 | 3, _) if ty == Ty::U8 => format!("{x} /= {}.min(2).max(1);", self.expression(ty, depth)),
            (2 | 3, _) if ty == Ty::Bool => {
                format!("{x} {}= {};", self.pick(&["&", "|", "^"]), self.expression(ty, depth))
            }
            (2 | 3, _) if matches!(ty, Ty::Set | Ty::Rel) => {
                let (sign, value) =
                    (self.pick(&["|", "&", "-"]), self.borrowing(&target, false, |this| this.expression(ty, depth)));
                format!("{x} {sign}= {value};")
            }
            (5, _) if matches!(ty, Ty::Bool | Ty::I8) => format!("{x} = !{x};"),
            (5, _) if ty == Ty::Set => format!("{x} = !&{x};"),
            (5, _) if ty == Ty::Rel => format!("{x} = {x}.t();"),
            (4, _) if ty == Ty::U8 => self.inexact().map(|()| format!("clobber(&mut {x});"))?,
            (4, _) if ty == Ty::Set => self.inexact().map(|()| format!("flip(&mut {x});"))?,
            _ => format!("{x} = {};", self.expression(ty, depth)),
        })
    }

    /// No array grows past the default bound.
    fn change_array(&mut self, depth: u32) -> Option<String> {
        let array = self.place(&[Ty::Vec, Ty::Slice], true)?;
        let (v, is_vec) = (array.text.clone(), array.ty == Ty::Vec);
        self.borrowing(&array, false, |this| {
            let entry = this.expression(array.ty.entry(), depth);
            let (i, j) = this.borrowing(&array, true, |this| (this.index("length"), this.index("length")));
            let indexed = |this: &Self, change: String| {
                if this.is_risky { change } else { format!("if !{v}.is_empty() {{ {change} }}") }
            };
            Some(match this.rng.u8(..14) {
                0..=2 => indexed(this, format!("{v}[{i}] = {entry};")),
                3 => indexed(this, format!("{v}[{i}] %= {entry}.min(3).max(1);")),
                4 => indexed(this, format!("{v}.swap({i}, {j});")),
                5 => indexed(this, format!("({v}[{i}], {v}[{j}]) = ({entry}, {v}[0]);")),
                6 | 7 if is_vec => format!("if {v}.len() < 4 {{ {v}.push({entry}); }}"),
                8 if is_vec => format!("{v}.{};", this.pick(&["pop()", "pop()", "clear()", "truncate(1)"])),
                9 => format!("{v}.fill({entry});"),
                10 => format!("{v}.reverse();"),
                11 if is_vec => this.inexact().map(|()| format!("{}(&mut {v});", this.pick(&["stir", "shorten"])))?,
                12 | 13 => {
                    let name = this.fresh("r");
                    let block = this.borrowing(&array, true, |this| {
                        this.declare(&name, format!("(*{name})"), array.ty.entry(), true);
                        this.block(depth.saturating_sub(1))
                    });
                    indexed(this, format!("let {name} = &mut {v}[{i}]; {block}"))
                }
                _ => return None,
            })
            .map(|change| format!("{{ let length = {v}.len(); {change} }}"))
        })
    }

    fn change_container(&mut self, depth: u32) -> Option<String> {
        let container = self.place(&[Ty::Set, Ty::Map, Ty::Rel], true)?;
        let c = &container.text;
        self.borrowing(&container, false, |this| {
            let (x, y) = (this.expression(Ty::Point, depth), this.expression(Ty::Point, depth.min(1)));
            Some(match container.ty {
                Ty::Set => format!("{c}.{}({x});", this.pick(&["insert", "remove"])),
                Ty::Rel => format!("{c}.{}({x}, {y});", this.pick(&["insert", "remove", "write"])),
                _ if this.rng.u8(..4) == 0 => format!("{c}.write(&{}, {y});", this.expression(Ty::Set, depth)),
                _ => format!("{{ let i = {x}; {c}[i] = {y}; }}"),
            })
        })
    }

    /// `return`, `break` or `continue`.
    pub fn jump(&mut self) -> String {
        match self.rng.choice(self.loops.clone()).filter(|_| self.rng.u8(..5) > 0) {
            Some(label) => format!("{} '{label}", self.pick(&["break", "continue", "continue"])),
            None => format!("return {}", self.expression(self.result, 0)),
        }
    }

    fn control(&mut self, depth: u32) -> Option<String> {
        let test = self.expression(Ty::Bool, depth + 1);
        Some(match self.rng.u8(..10) {
            0 => format!("if {test} {}", self.block(depth)),
            1 | 2 => format!("if {test} {} else {}", self.block(depth), self.block(depth)),
            3 | 4 => format!("if {test} {{ {}; }}", self.jump()),
            5 if self.is_risky => format!("assert!({test});"),
            6 if !self.on_nodes => {
                let (name, option) = (self.variable_name(), self.expression(Ty::Option, depth));
                let then = self.scoped(|this| {
                    this.declare(name, name.to_owned(), Ty::U8, false);
                    format!("&& {} {}", this.expression(Ty::Bool, depth), this.block(depth))
                });
                format!("if let Some({name}) = {option} {then} else {}", self.block(depth))
            }
            7 if !self.on_nodes => {
                let (name, option, jump) = (self.variable_name(), self.expression(Ty::Option, depth), self.jump());
                self.declare(name, name.to_owned(), Ty::U8, true);
                format!("let Some(mut {name}) = {option} else {{ {jump} }};")
            }
            8 | 9 => {
                let ty = self.some_type();
                let (target, name) = (self.place(&[ty], true)?, self.fresh("r"));
                let block = self.borrowing(&target, true, |this| {
                    this.declare(&name, format!("(*{name})"), ty, true);
                    this.block(depth)
                });
                format!("{{ let {name} = &mut {}; {block} }}", target.text)
            }
            _ => return None,
        })
    }
}
