//! One question to a solver.

use super::{Expr, Sort};

/// Whether some assertions can hold together.
#[derive(Clone, Debug, Default)]
pub struct Query {
    pub logic: Logic,
    pub settings: Vec<Setting>,
    /// The terms whose values an answer of `sat` brings, in this order.
    pub wanted: Vec<Expr>,
    pub(super) items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub(super) enum Item {
    Comment(String),
    Assert(Expr),
}

/// The fragment that a query keeps to. Z3 picks its method by it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Logic {
    #[default]
    All,
    /// Boolean constants alone, for a SAT solver.
    Propositional,
    /// A logic of the standard, such as `QF_LIA` or `UF`.
    Named(&'static str),
}

/// Advice on how to search. It never changes the right answer, and a solver may ignore it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Seed(u32),
    /// Resource units, for a file that Z3 runs by itself.
    Budget(u64),
    /// Model-based quantifier instantiation.
    Mbqi(bool),
    /// Any other option of Z3, with its value. Every supported release must know it, and
    /// [`Dialect::reset`](super::Dialect::reset) its default.
    Z3(&'static str, &'static str),
    /// A tactic for Z3's `check-sat-using`.
    Z3Tactic(&'static str),
}

impl Query {
    pub fn new(logic: Logic) -> Self {
        Self { logic, ..Self::default() }
    }

    pub fn set(&mut self, setting: Setting) {
        self.settings.push(setting);
    }

    /// Any text, to stand before the next assertion in a dump.
    pub fn comment(&mut self, text: impl Into<String>) {
        self.items.push(Item::Comment(text.into()));
    }

    pub fn assert(&mut self, formula: Expr) {
        assert!(formula.sort() == Sort::Bool && formula.is_closed(), "only a closed formula can be asserted");
        self.items.push(Item::Assert(formula));
    }

    /// Asks for the value of a closed term without quantifiers, and tells its position among the values.
    pub fn want(&mut self, term: Expr) -> usize {
        self.wanted.push(term);
        self.wanted.len() - 1
    }

    pub fn assertions(&self) -> impl Iterator<Item = &Expr> {
        self.items.iter().filter_map(|item| if let Item::Assert(formula) = item { Some(formula) } else { None })
    }
}
