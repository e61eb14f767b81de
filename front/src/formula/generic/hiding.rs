//! Where generic code is read again for some types, no rustc confirms what a method is. Those types have methods that
//! the parameters had not, so a name that may have changed its meaning is refused.

use quote::ToTokens;

use crate::error::{Result, fail};
use crate::library;
use crate::model::{Context, Provided, is_unsized};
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
            let is_forwarded = it.of.is(&[StdTrait::Ord, StdTrait::PartialOrd]) && name.ends_with("cmp");
            let behind = self.provided(ty, name).into_iter().filter(|_| !is_forwarded && self.may_give(it, name));
            let mut rivals = self.provided(&it.subject, name).into_iter().chain(behind);
            it.subject != *ty && rivals.any(|own| own.by.bound.of == it.of || own.by.bound.of.standard().is_some())
        };
        if self.bounds_behind(ty).iter().any(is_on_a_pointer) {
            return another(at, ty, name);
        }
        self.check_unhidden(at, ty, name)
    }

    /// `clone` of a parameter that stands for a `&X` copies the reference, and that of a `&X` clones the `X`.
    pub fn check_cloned(&self, at: &dyn ToTokens, receiver: &Ty) -> Result<()> {
        let is_sized = matches!(receiver, Ty::Shared(to) if !is_unsized(to));
        if self.env.is_applied && is_sized && self.env.generics.variables.iter().any(|it| it.ty == *receiver) {
            return fail(at, format!("this may copy a `{receiver}` or clone what it points to; ask for `Copy`"));
        }
        Ok(())
    }

    fn may_give(&self, bound: &Bound, name: &str) -> bool {
        self.in_source(&bound.of, name).is_some()
            || bound.of.standard().is_some() && self.is_standard_method(&[bound], name)
    }

    /// Whether a parameter with these bounds may have the name from the standard library.
    fn is_standard_method(&self, bounds: &[&Bound], name: &str) -> bool {
        OF_STANDARD_BOUNDS.split(' ').any(|known| known == name)
            || bounds.iter().any(|it| it.of.is_iterator()) && library::iterator_method(self, name, false).is_some()
    }

    /// The bounds of a type, and of the references and boxes around it.
    fn bounds_behind(&self, ty: &Ty) -> Vec<&Bound> {
        self.env.generics.bounds.iter().filter(|it| it.subject.referent() == ty.referent()).collect()
    }

    fn is_hidden_in(&self, ty: &Ty, name: &str) -> bool {
        let bounds = self.bounds_behind(ty);
        // The argument for `From<&[u8]>` may have been coerced from what another `impl` takes as it is.
        let is_of = |it: &Bound, bound: &Bound| {
            let may_coerce = it.arguments.iter().any(|ty| ty.referent() != ty);
            bound.is_like(it) || bound.of == it.of && it.of.standard().is_some() && !may_coerce
        };
        let is_other = |it: &Provided| !bounds.iter().any(|bound| is_of(&it.by.bound, bound));
        let is_users = |it: &Provided| it.by.bound.of.standard().is_none();
        let (variables, provided) = (&self.env.generics.variables, self.provided(ty, name));
        let around = [provided.clone(), ty.as_slice().map_or(Vec::new(), |it| self.provided(&it, name))].concat();
        // The method of the library or of one trait was found for `Vec<T>`, where another has one for `Vec<u8>`.
        let is_variable = |part: &Ty| variables.iter().any(|it| it.ty == *part);
        let has_changed = ty.arguments().iter().any(|it| it.mentions(&is_variable));
        let standing = variables.iter().filter(|it| it.ty.referent() == ty.referent()).count();
        if has_changed && around.len() > 1 && around.iter().any(is_users)
            || around.iter().any(|it| is_users(it) && is_other(it)) && library::method(self, name, ty).is_some()
        {
            return true;
        } else if standing == 0 {
            return false;
        }
        let declaring = Vec::from_iter(bounds.iter().filter(|it| self.in_source(&it.of, name).is_some()));
        let (is_declared, is_standard) = (!declaring.is_empty(), self.is_standard_method(&bounds, name));
        let is_given = is_declared || is_standard;
        let is_own = match ty {
            Ty::Generic(_) => false,
            Ty::Struct(def) => is_given && (self.has_own_function(def, name) || self.env.method(def, name).is_some()),
            _ => is_declared && library::is_function(self, name),
        };
        // Two parameters may have become one type.
        let is_ambiguous = declaring.iter().any(|it| it.subject != declaring[0].subject || !it.is_like(declaring[0]))
            || standing > 1 && is_declared && is_standard;
        let is_contested = provided.iter().any(is_other) || provided.is_empty() && !around.is_empty();
        is_own || is_ambiguous || is_given && is_contested || is_declared && provided.len() > 1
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
            let (a, b) = (own.map(&actual), it.map(&actual));
            it.of == own.of && own.subject != it.subject && a.subject.referent() == b.subject.referent() && a != b
        };
        is_by_name && matches!(actual(&own.subject).referent(), Ty::Generic(_)) && generics.bounds.iter().any(differs)
    };
    !(members.iter().any(members_clash) || generic.inlined.is_some() && generics.bounds.iter().any(bounds_clash))
}
