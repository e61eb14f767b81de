//! Where generic code is read again for some types, no rustc confirms what a method is. Those types have methods that
//! the parameters had not, so a name that may have changed its meaning is refused.

use quote::ToTokens;

use crate::error::{Result, fail};
use crate::library;
use crate::model::{Context, Provided};
use crate::types::{Bound, Contract, StdTrait, Substitution, Ty};

/// The methods that a bound of the standard library gives to a type parameter.
const OF_STANDARD_BOUNDS: &str = "as_ref borrow clamp clone cmp default end_bound from into into_iter max min next \
    partial_cmp start_bound to_owned to_string";

impl Context<'_> {
    /// `ty` is the receiver behind any references and boxes.
    pub fn check_unhidden(&self, at: &dyn ToTokens, ty: &Ty, name: &str) -> Result<()> {
        if self.env.is_applied && self.is_hidden_in(ty, name) { another(at, ty, name) } else { Ok(()) }
    }

    /// The same in code. A reference or a box that stands for a parameter may have an `impl` of its own, whose
    /// contract alone is that of the trait.
    pub fn check_reached(&self, at: &dyn ToTokens, ty: &Ty, name: &str) -> Result<()> {
        let is_on_a_pointer = |it: &&Bound| {
            it.subject != *ty && self.provided(&it.subject, name).iter().any(|own| own.by.bound.of == it.of)
        };
        if self.bounds_behind(ty).iter().any(is_on_a_pointer) {
            return another(at, ty, name);
        }
        self.check_unhidden(at, ty, name)
    }

    /// The bounds of a type, and of the references and boxes around it.
    fn bounds_behind(&self, ty: &Ty) -> Vec<&Bound> {
        self.env.generics.bounds.iter().filter(|it| it.subject.referent() == ty.referent()).collect()
    }

    fn is_hidden_in(&self, ty: &Ty, name: &str) -> bool {
        let bounds = self.bounds_behind(ty);
        let is_other = |it: &Provided| bounds.iter().all(|bound| bound.of != it.by.bound.of);
        // The library's method was found for `Vec<T>`, where a trait has one for `Vec<u8>`.
        let mut around =
            [Some(ty.clone()), ty.as_slice()].into_iter().flatten().flat_map(|it| self.provided(&it, name));
        if around.any(|it| it.by.bound.of.standard().is_none() && is_other(&it))
            && library::method(self, name, ty).is_some()
        {
            return true;
        } else if self.env.generics.variables.iter().all(|it| it.ty.referent() != ty.referent()) {
            return false;
        }
        let declaring = Vec::from_iter(bounds.iter().filter(|it| self.in_source(&it.of, name).is_some()));
        let is_declared = !declaring.is_empty();
        let is_given = is_declared
            || OF_STANDARD_BOUNDS.split(' ').any(|known| known == name)
            || bounds.iter().any(|it| it.of.is_iterator()) && library::iterator_method(self, name, false).is_some();
        let is_own = match ty {
            Ty::Generic(_) => false,
            Ty::Struct(def) => is_given && (self.has_own_function(def, name) || self.env.method(def, name).is_some()),
            _ => is_declared && library::is_function(self, name),
        };
        // Two parameters may have become one type.
        let is_ambiguous = declaring.iter().any(|it| it.subject != declaring[0].subject || !it.is_like(declaring[0]));
        let provided = self.provided(ty, name);
        is_own || is_ambiguous || is_given && provided.iter().any(is_other) || is_declared && provided.len() > 1
    }
}

fn another(at: &dyn ToTokens, ty: &Ty, name: &str) -> Result<()> {
    fail(at, format!("`{ty}` has another `{name}` than that of the trait; rename one"))
}

/// Two parameters may become one type. It must then be plain which of their bounds gives a name its meaning.
pub(super) fn can_be_told_apart(generic: &Contract, given: &Substitution) -> bool {
    let (generics, actual) = (&generic.generics, |ty: &Ty| ty.substituted(given));
    let are_merged = |a: &Ty, b: &Ty| a != b && actual(a) == actual(b);
    let members = generics.members();
    let members_clash = |(base, name, ty): &(Ty, String, Ty)| {
        members.iter().any(|it| are_merged(base, &it.0) && *name == it.1 && actual(ty) != actual(&it.2))
    };
    // A body calls such a method by its name alone, and a type parameter has no `impl` that would tell.
    let bounds_clash = |own: &Bound| {
        let is_by_name =
            own.of.is(&[StdTrait::From, StdTrait::Into, StdTrait::AsRef, StdTrait::Borrow, StdTrait::RangeBounds]);
        let differs = |it: &Bound| {
            it.of == own.of && are_merged(&own.subject, &it.subject) && it.map(&actual) != own.map(&actual)
        };
        is_by_name && matches!(actual(&own.subject), Ty::Generic(_)) && generics.bounds.iter().any(differs)
    };
    !(members.iter().any(members_clash) || generic.inlined.is_some() && generics.bounds.iter().any(bounds_clash))
}
