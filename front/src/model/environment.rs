//! What lowering one item may consult.

use std::rc::Rc;
use std::sync::Arc;

use syn::Path;

use super::Lawful;
use crate::error::Result;
use crate::registry::{Family, Registry};
use crate::syntax::{EntryId, FunctionId};
use crate::types::{
    Contract, Contracts, Definition, Generics, Int, Invariant, Member, OpenSpec, Struct, Substitution, Trait, Ty,
};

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
    /// What there is instead for a function that leads back to the one that is being lowered.
    fn contract_in_cycle(&self, function: FunctionId) -> Option<Rc<Contract>>;
    /// Those of an item, or of its function at a position.
    fn generics(&self, entry: EntryId, position: Option<usize>) -> Option<Result<Rc<Generics>>>;
    /// The same three, read again with some types in the place of the generic parameters.
    fn invariant_for(&self, family: &Family, def: &Struct) -> Result<Rc<Invariant>>;
    fn definition_for(&self, function: FunctionId, given: &Substitution) -> Result<Option<Rc<Definition>>>;
    fn contract_for(&self, function: FunctionId, given: &Substitution) -> Result<Rc<Contract>>;
    /// That of another crate's generic struct, for the arguments of `def`.
    fn foreign_invariant(&self, env: &Environment, known: &Contracts, def: &Struct) -> Result<Rc<Invariant>>;
    /// Those of some laws that the verified `impl`s of a struct are shown to keep, for the item `asker`.
    fn laws(&self, asker: EntryId, ty: &Ty, asked: &[Trait]) -> Result<Option<Rc<Lawful>>>;
    /// Other crates must be told of each that a term has.
    fn note_open_spec(&self, spec: OpenSpec);
}

/// Which meaning formulas have.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Rules {
    #[default]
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

    pub generics: Rc<Generics>,
    /// It has types in the place of the parameters, and rustc confirms nothing of this reading.
    pub is_applied: bool,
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
        self.registry.questions.imported.structs()
    }

    fn foreign(&self, of: &Struct) -> Option<&'a Contracts> {
        self.foreign_structs().find(|known| known.def.key == of.key)
    }

    /// A verified method or `#[spec]` of a struct.
    pub fn method(&self, of: &Struct, name: &str) -> Option<Handle> {
        if let Some(path) = of.description() {
            return self.registry.described(&path, name).map(Handle::Own);
        }
        match self.registry.family_by_key(of.key.as_deref()?) {
            Some(family) => family.method(name).map(Handle::Own),
            None => self.foreign(of)?.members.iter().find(|it| it.0 == name).map(|it| Handle::Foreign(it.1.clone())),
        }
    }

    pub fn invariant(&self, of: &Struct) -> Result<Rc<Invariant>> {
        let Some(key) = &of.key else { return Ok(Rc::default()) };
        let found = match self.registry.family_by_key(key) {
            Some(family) if !of.variables.is_empty() => {
                self.others.invariant(family).map(|it| it.and_then(|_| self.others.invariant_for(family, of)))
            }
            Some(family) => self.others.invariant(family),

            None if !of.variables.is_empty() => {
                self.foreign(of).map(|known| self.others.foreign_invariant(self, known, of))
            }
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
