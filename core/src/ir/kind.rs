//! Why a check is there, and the words for each kind of failure.

use serde::{Deserialize, Serialize};

use super::{Term, Var};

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
