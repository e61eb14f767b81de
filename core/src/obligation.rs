//! What has to be proved, and the words for each kind of failure.

use serde::{Deserialize, Serialize};

use crate::ir::{Binding, SiteId, Term, Var};
use crate::trail::Trail;

/// Why something has to be proved.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    InvariantOnEntry,
    InvariantPreserved,
    LoopVariant,
    RecursionVariant,
    Postcondition,
    TypeInvariant,
    /// Of the named callee.
    Precondition(String),
    Assertion,
    Unreachable,
    Overflow,
    DivisionByZero,
    IndexInBounds,
    Unwrap,
    Choose,
    Successor,
    /// A number that is turned into a point is that of a node.
    Node,
    /// A new container has the size of the universe.
    UniverseSize,
    /// Of the named method of the standard library, which panics otherwise.
    Argument(String),
    /// That a recursive definition ends.
    DefinitionVariant,
    /// Of a recursive call whose function has no variant yet: each variable of the inputs, with what it is in the call.
    /// The claim is `false`.
    Descent(Vec<(Var, Term)>),
}

impl Kind {
    /// The headline of an error.
    pub fn failure(&self) -> String {
        match self {
            Self::InvariantOnEntry => "loop invariant does not hold on entry",
            Self::InvariantPreserved => "loop invariant is not preserved",
            Self::LoopVariant => "loop variant does not decrease",
            Self::RecursionVariant => "variant does not decrease in the recursive call",
            Self::Postcondition => "postcondition does not hold",
            Self::TypeInvariant => "type invariant does not hold",
            Self::Precondition(callee) => return format!("precondition of `{callee}` does not hold"),
            Self::Assertion => "assertion does not hold",
            Self::Unreachable => "this panic can be reached",
            Self::Overflow => "arithmetic can overflow",
            Self::DivisionByZero => "divisor can be zero",
            Self::IndexInBounds => "index can be out of bounds",
            Self::Unwrap => "unwrapped value can be `None`",
            Self::Choose => "`choose` can be called on an empty value",
            Self::Successor => "`succ` can be called on the last point",
            Self::Node => "point can lie outside the universe",
            Self::Argument(method) => return format!("`{method}` can panic"),
            Self::DefinitionVariant => "variant does not decrease where the definition uses itself",
            Self::Descent(_) => "this recursion is not shown to end",
            Self::UniverseSize => "size can differ from that of the universe",
        }
        .to_owned()
    }

    /// What is claimed, to follow "cannot prove that".
    pub fn claim(&self) -> String {
        match self {
            Self::InvariantOnEntry => "the loop invariant holds on entry",
            Self::InvariantPreserved => "the loop invariant is preserved",
            Self::LoopVariant => "the loop variant decreases",
            Self::RecursionVariant => "the variant decreases in the recursive call",
            Self::Postcondition => "the postcondition holds",
            Self::TypeInvariant => "the type invariant holds",
            Self::Precondition(callee) => return format!("the precondition of `{callee}` holds"),
            Self::Assertion => "the assertion holds",
            Self::Unreachable => "this panic is never reached",
            Self::Overflow => "the arithmetic does not overflow",
            Self::DivisionByZero => "the divisor is not zero",
            Self::IndexInBounds => "the index is in bounds",
            Self::Unwrap => "the unwrapped value is `Some`",
            Self::Choose => "`choose` has something to choose from",
            Self::Successor => "`succ` is not called on the last point",
            Self::Node => "the point lies in the universe",
            Self::Argument(method) => return format!("`{method}` does not panic"),
            Self::DefinitionVariant => "the variant decreases where the definition uses itself",
            Self::Descent(_) => "the recursion ends",
            Self::UniverseSize => "the size is that of the universe",
        }
        .to_owned()
    }
}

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
