//! Random loops.

use super::program::{Place, Ty, Writer};

/// The text of a loop, in the order in which it is written.
#[derive(Default)]
struct Parts {
    before: String,
    notes: String,
    head: String,
    first: String,
    body: String,
    last: String,
    after: String,
}

impl Writer {
    /// A claim compares a variable with its value before the loop, and is asserted after it. It may be an invariant
    /// too, and the body may restore the variable at its end.
    pub fn repetition(&mut self, depth: u32, has_claim: bool) -> Option<String> {
        self.inexact()?;
        let (label, saved, name) = (self.fresh("l"), self.fresh("g"), self.variable_name());
        let mut parts = Parts::default();
        let watched = self.place(&[Ty::U8, Ty::Usize, Ty::Point], true).filter(|place| has_claim && place.root != name);
        if let Some(Place { text: x, ty, .. }) = &watched {
            let sign = if *ty == Ty::Point { "==" } else { self.pick(&["==", "<=", ">="]) };
            (parts.before, parts.after) = (format!("let {saved} = {x};"), format!("assert!({x} {sign} {saved});"));
            if self.rng.bool() {
                parts.notes = format!("#[invariant({x} {sign} {saved})]");
                parts.last = if self.rng.u8(..4) > 0 { format!("{x} = {saved};") } else { String::new() };
            }
        }
        self.scoped(|this| {
            this.head(name, &mut parts);
            this.loops.push(label.clone());
            let count = this.rng.usize(usize::from(!has_claim)..3);
            parts.body = this.scoped(|this| this.statements(count, depth.max(this.loops.len() as u32 % 2)));
            parts.body = format!("{{ {} }}", parts.body);
            if has_claim || depth == 0 {
                let is_in_scope =
                    |place: &Place| this.scope.iter().any(|other| other.text == place.text && other.is_mutable);
                let change = match watched.filter(is_in_scope) {
                    Some(Place { text, ty: Ty::U8, .. }) if this.rng.bool() => format!("clobber(&mut {text});"),
                    Some(Place { text, ty, .. }) => format!("{text} = {};", this.expression(ty, 1)),
                    None => this.block(0),
                };
                let (test, jump) = (this.expression(Ty::Bool, 1), this.pick(&["", "break", "continue", "continue"]));
                parts.body += &format!("if {test} {{ {change} {jump} }}");
            }
            this.loops.pop();
        });
        let Parts { before, notes, head, first, body, last, after } = parts;
        Some(format!("{before}\n{notes}\n'{label}: {head} {{ tick(); {first} {body} {last} }}\n{after}"))
    }

    /// Chooses the kind of loop, and declares `name` if that kind has a variable.
    fn head(&mut self, name: &str, parts: &mut Parts) {
        let array = self.place(&[Ty::Vec, Ty::Slice], false);
        parts.head = match (self.rng.u8(..9), array) {
            (0..=3, _) if self.on_nodes => {
                let set = if self.rng.bool() {
                    "Set::full(n).points()".to_owned()
                } else {
                    self.expression(Ty::Set, 1) + ".iter()"
                };
                self.declare(name, name.to_owned(), Ty::Point, false);
                format!("for {name} in {set}")
            }
            (0 | 1, Some(array)) => {
                self.scope.retain(|place| place.root != array.root);
                let (pattern, items) = match self.rng.u8(..3) {
                    0 if array.is_mutable => (name.to_owned(), self.pick(&["iter_mut()", "iter_mut().rev()"])),
                    1 => (format!("(_, {name})"), "iter().enumerate()"),
                    _ => (name.to_owned(), self.pick(&["iter()", "iter().rev()"])),
                };
                self.declare(name, format!("(*{name})"), array.ty.entry(), items.contains("mut"));
                format!("for {pattern} in {}.{items}", array.text)
            }
            // The body may push, and then the loop need not end.
            (2, Some(array)) if array.is_mutable && array.ty == Ty::Vec => {
                self.declare(name, name.to_owned(), Ty::U8, false);
                parts.notes += &format!("#[variant({}.len())]", array.text);
                format!("while let Some({name}) = {}.pop()", array.text)
            }
            (0..=4, _) => {
                let [low, high] = [0, 1].map(|depth| self.expression(Ty::Usize, depth));
                let range = format!("({low} % 2{}{high} % 4)", self.pick(&["..", "..="]));
                self.declare(name, name.to_owned(), Ty::Usize, false);
                format!("for {name} in {range}{}", self.pick(&["", ".rev()"]))
            }
            (choice, _) => {
                let k = self.fresh("k");
                parts.before += &format!("let mut {k} = 0usize;");
                parts.notes += &format!("#[invariant({k} <= 3)] #[variant(3 - {k})]");
                parts.first = format!("if {k} >= 3 {{ break; }}");
                // At the end of the body, a `continue` skips the count.
                *(if self.rng.bool() { &mut parts.last } else { &mut parts.first }) += &format!("{k} += 1;");
                self.declare(&k, k.clone(), Ty::Usize, false);
                if choice == 5 { "loop".to_owned() } else { format!("while {}", self.expression(Ty::Bool, 1)) }
            }
        };
    }
}
