//! What lowering one item may consult.

use std::rc::Rc;
use std::sync::Arc;

use syn::Path;

use super::{Contract, Contracts, Definition, Int, Invariant, Member, Struct, Ty};
use crate::error::Result;
use crate::registry::{EntryId, Family, FunctionId, Registry};

/// A function with a contract, or a `#[spec]`.
#[derive(Clone)]
pub enum Handle {
    Own(FunctionId),
    Foreign(Rc<Member>),
}

/// Gives meaning to the other items of the crate, each when it is first needed. `None`: that is under way, so whoever
/// asks is part of a cycle.
pub trait Elaborate {
    fn structure(&self, family: &Family) -> Option<Result<Arc<Struct>>>;
    fn invariant(&self, family: &Family) -> Option<Result<Rc<Invariant>>>;
    /// What a call means in a formula, if it means anything.
    fn definition(&self, function: FunctionId) -> Option<Result<Option<Rc<Definition>>>>;
    /// The contract of a function that is no `#[spec]`, once its body has been verified.
    fn contract(&self, function: FunctionId) -> Option<Result<Rc<Contract>>>;
}

/// Which meaning formulas have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rules {
    Current,
    /// Those of the release that wrote locks first. A dependency whose lock fits only these is read by them, so that
    /// it needs no solver, and its callers assume exactly what was proved.
    FirstLock,
}

#[derive(Clone)]
pub struct Environment<'a> {
    pub registry: &'a Registry,
    pub others: &'a dyn Elaborate,
    pub rules: Rules,
    pub entry: EntryId,
    /// The type of the `impl` block.
    pub owner: Option<(Path, Ty)>,
}

impl<'a> Environment<'a> {
    pub fn pointer_bits(&self) -> u8 {
        self.registry.pointer_bits
    }

    pub fn usize(&self) -> Ty {
        Ty::Int(Int { signed: false, bits: self.pointer_bits(), pointer: true })
    }

    /// No allocation is larger than `isize::MAX` bytes.
    pub fn max_length(&self) -> u64 {
        (1 << (self.pointer_bits() - 1)) - 1
    }

    pub fn is_current(&self) -> bool {
        self.rules == Rules::Current
    }

    pub fn owner_key(&self) -> Option<&str> {
        if let Some((_, Ty::Struct(def))) = &self.owner { def.key.as_deref() } else { None }
    }

    /// The structs of other crates whose contracts have arrived.
    pub fn foreign_structs(&self) -> impl Iterator<Item = &'a Contracts> + use<'a> {
        self.registry.questions.exports().flat_map(|export| &export.structs)
    }

    fn foreign(&self, of: &Struct) -> Option<&'a Contracts> {
        self.foreign_structs().find(|known| known.def.key == of.key)
    }

    /// A verified method or `#[spec]` of a struct.
    pub fn method(&self, of: &Struct, name: &str) -> Option<Handle> {
        match self.registry.family_by_key(of.key.as_deref()?) {
            Some(family) => family.method(self.registry, name).map(Handle::Own),
            None => self.foreign(of)?.members.iter().find(|it| it.0 == name).map(|it| Handle::Foreign(it.1.clone())),
        }
    }

    pub fn invariant(&self, of: &Struct) -> Result<Rc<Invariant>> {
        let Some(key) = &of.key else { return Ok(Rc::default()) };
        let found = match self.registry.family_by_key(key) {
            Some(family) => self.others.invariant(family),
            None => self.foreign(of).map(|known| Ok(known.invariant.clone())),
        };
        found.unwrap_or_else(|| {
            let message = format!(
                "the invariant of `{}` is not known here; write its `impl` blocks out, not by a macro",
                of.name
            );
            Err(syn::Error::new(self.registry[self.entry].module.span(), message).into())
        })
    }
}
