//! Places: the variables and the indices that an assignment or a borrow goes to.

use tarski_core::ir::{Op, Sort, Term, Type, Var};

use super::{Field, Ty, Value, store};

/// What can be assigned and borrowed.
#[derive(Clone)]
pub struct Place {
    pub ty: Ty,
    /// For each leaf, the variable that it is, or the array or `Map` that it lies in.
    pub vars: Vec<Var>,
    /// The indices that lead there.
    way: Vec<Term>,
    /// Of a subslice: where it starts in the sequence there, and its length.
    window: Option<(Term, Term)>,
}

impl Place {
    pub fn whole(ty: Ty, vars: Vec<Var>) -> Self {
        Self { ty, vars, way: Vec::new(), window: None }
    }

    pub fn is_whole(&self) -> bool {
        self.way.is_empty() && self.window.is_none()
    }

    pub fn typed(self, ty: Ty) -> Self {
        Self { ty, ..self }
    }

    pub fn part(&self, (_, ty, at): &Field) -> Self {
        Self { ty: ty.clone(), vars: self.vars[at.clone()].to_vec(), ..self.clone() }
    }

    /// The entry of a sequence or a `Map`, or the value of a key.
    pub fn at(&self, index: &Value) -> Self {
        let (ty, way) = match (self.ty.keyed(), self.window) {
            (Some((_, value)), _) => (value, index.columns()),
            (_, window) => {
                let index = window.map_or(index.term(), |(from, _)| index.term() + from);
                (self.ty.entry().unwrap_or(&Ty::Point), vec![index])
            }
        };
        let vars = self.vars[self.vars.len().saturating_sub(ty.width())..].to_vec();
        Self { ty: ty.clone(), vars, way: [&self.way[..], &way].concat(), window: None }
    }

    pub fn window(&self, from: Term, length: Term) -> Self {
        let from = self.window.map_or(from, |(outer, _)| from + outer);
        let ty = self.ty.entry().cloned().unwrap_or(Ty::Broken).slice();
        Self { ty, window: Some((from, length)), ..self.clone() }
    }

    /// The indices that lead to it, followed by its start and its length if it is a subslice, and whether it is.
    pub fn route(&self) -> (Vec<Term>, bool) {
        let window = self.window.into_iter().flat_map(|(from, length)| [from, length]);
        (self.way.iter().copied().chain(window).collect(), self.window.is_some())
    }

    /// The part at the end of such a route from here, whose leaves start at `first`.
    pub fn inner(&self, ty: Ty, first: usize, (mut way, is_window): (Vec<Term>, bool)) -> Self {
        if let (Some(index), Some((from, _))) = (way.first_mut(), self.window) {
            *index = *index + from;
        }
        let window = match &way.split_off(way.len() - if is_window { 2 } else { 0 })[..] {
            &[from, length] => Some((from, length)),
            _ => self.window.filter(|_| way.is_empty()),
        };
        let vars = self.vars[first..first + ty.width()].to_vec();
        Self { ty, vars, way: [&self.way[..], &way].concat(), window }
    }

    /// What lies at the end of the way.
    fn reached(&self) -> Value {
        let step = |whole: Term, &index: &Term| {
            if index.sort() == Sort::Rel { whole.unpacked(Type::Map).read(index) } else { whole.select(index) }
        };
        Value::of_vars(self.ty.clone(), &self.vars).map(|whole| self.way.iter().fold(whole, step)).unpacked()
    }

    pub fn read(&self) -> Value {
        self.window.map_or_else(|| self.reached(), |(from, length)| self.reached().window(from, length))
    }

    /// What each variable becomes if the place gets a value. That a slice keeps its length is plain from the terms.
    pub fn written(&self, value: &Value) -> Vec<Term> {
        let (before, mut after) = (self.reached(), value.clone());
        if let Some((from, length)) = self.window {
            let value = value.clone().typed(self.ty.clone());
            let entry = |index: Term| {
                value.entry(index - from).or_else(index.lies_in(from, from + length), &before.entry(index))
            };
            after = Value::table(Term::int(0), entry);
        }
        if let Some((&node, way)) = self.way.split_last().filter(|(index, _)| index.sort() == Sort::Rel) {
            let map = Self { ty: Ty::Map, way: way.to_vec(), ..self.clone() };
            return map.written(&map.read().map(|map| map.update(node, after.term())));
        } else if !self.way.is_empty() {
            after = after.typed(self.ty.clone()).packed();
        }
        let changed = |((&var, before), after): ((&Var, Term), Term)| match (after.view(), &self.way[..]) {
            ((Op::Resize, &[entries, _]), way) if matches!(self.ty, Ty::Slice(_) | Ty::Array(..)) => {
                let length = if let Ty::Array(_, length) = &self.ty { length.term() } else { before.length() };
                store(Term::var(var), way, entries.resized(length))
            }
            (_, way) => store(Term::var(var), way, after),
        };
        self.vars.iter().zip(before.leaves).zip(after.leaves).map(changed).collect()
    }

    pub fn map(&self, change: &mut dyn FnMut(Term) -> Term) -> Self {
        let way = self.way.iter().map(|&index| change(index)).collect();
        Self { way, window: self.window.map(|(from, length)| (change(from), change(length))), ..self.clone() }
    }
}
