//! What has to be proved.

pub use crate::ir::Kind;
use crate::ir::{Binding, SiteId, Term};
use crate::trail::Trail;

/// One conjunct of one clause, at one point of the program.
#[derive(Clone, Debug)]
pub struct Obligation {
    pub kind: Kind,
    pub site: SiteId,
    /// What must follow from the hypotheses. It may be the constant `true`.
    pub goal: Term,
    /// The same with its definitions still named, for printing with [`Conditions::names`].
    pub shown: Term,
    /// The conjunct over the program's variables, for printing with the function's names. The user can assert it at
    /// this point of the program.
    pub source: Term,
    /// The claim of the user's that it is a part of, or the same again.
    pub written: Term,
}

/// The obligations at one point of the program, which share their hypotheses.
#[derive(Clone, Debug)]
pub struct Group {
    /// None is a conjunction.
    pub hypotheses: Trail<Term>,
    /// The same with their definitions still named, and their conjunctions not yet opened.
    pub stated: Trail<Term>,
    pub obligations: Vec<Obligation>,
    /// The states on the way here, earliest first.
    pub states: Vec<State>,
}

impl Group {
    /// The hypotheses with their definitions still named, for printing.
    pub fn shown(&self) -> Vec<Term> {
        Term::all(self.stated.to_vec()).conjuncts()
    }
}

/// The user's variables at some moment, as terms over the free variables of the obligations.
#[derive(Clone, Debug)]
pub struct State {
    pub moment: Moment,
    pub bindings: Vec<Binding>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Moment {
    /// The parameters at the entry of the function.
    Entry,
    /// The head of the last loop that was entered. Only its invariant is known of this state.
    LoopHead,
    /// The end of that loop's body.
    AfterBody,
    /// Any other place of a check.
    Here,
}

/// All that has to be shown of one function.
#[derive(Clone, Debug)]
pub struct Conditions {
    pub groups: Vec<Group>,
    /// The precondition. It must have an instance.
    pub entry: Vec<Term>,
    /// What is known when the function returns. Without an instance within the bound, a bounded check is vacuous.
    pub exit: Vec<Term>,
    /// The name of each variable by its number: those of the function, then those that stand for unknown values.
    pub names: Vec<String>,
}
