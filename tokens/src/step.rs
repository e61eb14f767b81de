//! The macros, by name.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Annotation {
    Verified,
    Trusted,
    Spec,
    Requires,
    Ensures,
    Invariant,
    Variant,
    Remaining,
    Index,
}

impl Annotation {
    /// Those that are macros. `index` is none, so that the prelude need not take the name from anyone.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "verified" => Self::Verified,
            "trusted" => Self::Trusted,
            "spec" => Self::Spec,
            "requires" => Self::Requires,
            "ensures" => Self::Ensures,
            "invariant" => Self::Invariant,
            "variant" => Self::Variant,
            "remaining" => Self::Remaining,
            _ => return None,
        })
    }

    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Whether it says what becomes of a function.
    pub fn is_role(self) -> bool {
        matches!(self, Self::Verified | Self::Trusted | Self::Spec)
    }

    /// What is said of one that no `#[verified]` has consumed.
    pub fn stray(self) -> String {
        let place = match self {
            Self::Verified | Self::Trusted | Self::Spec => "on a function",
            Self::Requires | Self::Ensures => "after `#[verified]` or `#[trusted]`, on a function",
            Self::Invariant => "on a loop in a `#[verified]` function, or after `#[verified]` on an `impl`",
            Self::Variant => "on a loop in a `#[verified]` function, or after `#[verified]` on a function",
            Self::Remaining | Self::Index => "on a `for` loop in a `#[verified]` function",
        };
        format!("`#[{}]` belongs {place}", self.name())
    }
}

/// Which macro has been called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The input of an attribute is `(options) item`.
    Attribute(Annotation),
    Proof,
    Resume,
    Answer,
    Wait,
    Verify,
    Finish,
}

impl Step {
    pub const STRAY_PROOF: &str = "`proof!` belongs in the body of a `#[verified]` function";

    pub fn reads_origins(self) -> bool {
        matches!(self, Self::Attribute(annotation) if annotation.is_role()) || self == Self::Resume
    }

    pub(crate) fn name(self) -> String {
        if let Self::Attribute(annotation) = self { annotation.name() } else { format!("{self:?}") }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        let others = [Self::Proof, Self::Resume, Self::Answer, Self::Wait, Self::Verify, Self::Finish];
        Annotation::named(name).map(Self::Attribute).or(others.into_iter().find(|step| step.name() == name))
    }
}
