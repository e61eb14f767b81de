//! What each call of a body has come to. rustc confirms that of the generic body only, so a reading for some types must
//! agree with it.

use proc_macro2::{LineColumn, Span};
use quote::ToTokens;

use super::Body;
use crate::error::Result;
use crate::types::{Bound, StdTrait, Substitution};

#[derive(Clone)]
pub enum Goal {
    /// By its key.
    Function(String),
    /// Through a bound, or by a verified `impl`.
    Trait(Bound),
}

/// A call of anything but the model of the standard library.
#[derive(Clone)]
pub struct Reached {
    /// Of its first and its last token.
    place: [LineColumn; 2],
    span: Span,
    goal: Goal,
}

impl Reached {
    /// For a type, the model may do what the generic body asks of a standard trait, and the other way round.
    fn is_standard(&self) -> bool {
        matches!(&self.goal, Goal::Trait(bound) if bound.of.standard().is_some())
    }

    fn becomes(&self, other: &Self, given: &Substitution) -> bool {
        match (&self.goal, &other.goal) {
            (Goal::Function(own), Goal::Function(other)) => own == other,
            (Goal::Trait(own), Goal::Trait(other)) => {
                let own = own.map(&|ty| ty.substituted(given));
                if own.of.is(&[StdTrait::Into]) && other.of.is(&[StdTrait::From]) {
                    return own.arguments == [other.subject.clone()] && other.arguments == [own.subject];
                }
                let is_implied = own.of.is_iterator() && other.of.is_iterator()
                    || own.of.is(&[StdTrait::Ord]) && other.of.is(&[StdTrait::PartialOrd]);
                let is_forwarded = self.is_standard() && own.subject.referent() == other.subject.referent();
                (own.is_like(other) || is_implied) && (own.subject == other.subject || is_forwarded)
            }
            _ => false,
        }
    }
}

impl Body<'_, '_> {
    pub(super) fn note_reached(&mut self, at: &dyn ToTokens, goal: Goal) {
        if self.draft || self.contract.generics.is_empty() && !self.cx.env.is_applied {
            return;
        }
        let spans = Vec::from_iter(at.to_token_stream().into_iter().map(|token| token.span()));
        let (Some(&first), Some(&span)) = (spans.first(), spans.last()) else { return };
        let goal = match goal {
            Goal::Trait(bound) => Goal::Trait(bound.map(&|ty| self.cx.infer.resolve(ty))),
            function => function,
        };
        self.reached.push(Reached { place: [first, span].map(|it| it.start()), span, goal });
    }
}

/// `read` are the calls of a body with `given` in the place of its parameters.
pub fn check_reached_alike(generic: &[Reached], read: &[Reached], given: &Substitution) -> Result<()> {
    let differs = |own: &Reached, others: &[Reached], agrees: &dyn Fn(&Reached) -> bool| {
        let mut there = others.iter().filter(|it| it.place == own.place).peekable();
        if there.peek().is_some() { !there.any(agrees) } else { !own.is_standard() }
    };
    let lost = generic.iter().find(|own| differs(own, read, &|it| own.becomes(it, given)));
    match lost.or_else(|| read.iter().find(|own| differs(own, generic, &|it| it.becomes(own, given)))) {
        Some(call) => {
            let fault = "a call in it could be taken for one of another function; give it a contract instead";
            Err(syn::Error::new(call.span, fault).into())
        }
        None => Ok(()),
    }
}
