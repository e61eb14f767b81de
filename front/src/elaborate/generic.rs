//! Generic items: their parameters, and reading them again for other types.

use std::rc::Rc;
use std::sync::Arc;

use super::Elaborator;
use crate::error::{Error, Result, fail};
use crate::lower::{self, Inlining, Signature};
use crate::model::{Context, Elaborate, Environment};
use crate::syntax::{EntryId, FunctionId};
use crate::types::{Contract, Generics, Struct, Substitution, Ty};

impl Elaborator<'_> {
    pub(super) fn read_generics(&self, entry: EntryId, position: Option<usize>) -> Result<Rc<Generics>> {
        let item = &self.registry[entry].item;
        let own = position.map(|at| &item.routines[at]);
        let own = own.filter(|it| it.is_generic() || it.sig.generics.where_clause.is_some() && !item.is_plain());
        match (own, position) {
            (None, _) if item.is_plain() => return Ok(Rc::default()),
            (None, Some(_)) => return self.generics(entry, None).unwrap_or(Err(Error::Elsewhere)),
            _ => {}
        }
        let env = self.without_owner(entry);
        let mut cx = Context::new(&env);
        let generics = cx.generics_of(item, own.map(|it| &it.sig.generics))?;
        self.confirm_in(entry, own.and(position), cx.confirm.tokens());
        Ok(Rc::new(generics))
    }

    /// What an item may consult, or one of its functions. If its type has an error, `Self` is broken.
    pub fn environment_at(&self, entry: EntryId, position: Option<usize>) -> Environment<'_> {
        let generics = self.generics(entry, position).and_then(Result::ok);
        self.environment_with(entry, generics)
    }

    fn environment_with(&self, entry: EntryId, generics: Option<Rc<Generics>>) -> Environment<'_> {
        let (own, family) =
            (&self.registry[entry], self.registry[entry].owner.and_then(|it| self.registry.family_of(it)));
        let ty = match own.item.is_plain() {
            true => family.map(|family| self.structure(family).and_then(Result::ok).map_or(Ty::Broken, Ty::Struct)),
            false => Some(generics.as_ref().and_then(|it| it.owner.clone()).unwrap_or(Ty::Broken)),
        };
        let path = own.item.owner.clone().or(own.item.defines.clone()).or(own.item.describes.clone());
        let path = path.or(own.item.implements.as_ref().map(|(path, _)| path.clone()));
        Environment { owner: path.zip(ty), generics: generics.unwrap_or_default(), ..self.without_owner(entry) }
    }

    /// The same with some types in the place of the parameters.
    pub(super) fn environment_for(
        &self,
        entry: EntryId,
        position: Option<usize>,
        given: &Substitution,
    ) -> Result<Environment<'_>> {
        let generics = self.generics(entry, position).ok_or(Error::Elsewhere)??;
        Ok(Environment { is_applied: true, ..self.environment_with(entry, Some(Rc::new(generics.substituted(given)))) })
    }

    pub(super) fn read_contract(&self, id: FunctionId, given: &Substitution) -> Result<Rc<Contract>> {
        let (env, routine) = (self.environment_for(id.entry, Some(id.position), given)?, &self.registry[id]);
        // A private method would take such an argument as it is, and hand it to code that relies on the invariant.
        let is_own = |def: &Arc<Struct>| {
            def.key.is_some()
                && def.key.as_deref() == env.owner_key()
                && self.registry.family_by_key(env.owner_key().unwrap_or_default()).is_some_and(|it| it.has_invariant)
        };
        if !routine.is_public() && given.iter().flat_map(|(_, ty)| ty.structs()).any(is_own) {
            return fail(
                &routine.sig.ident,
                "a generic argument of a private method cannot hold its own struct; make the method `pub`",
            );
        }
        let mut signature = Signature::new(&env, id, self.key_of(id));
        std::mem::take(&mut signature.faults).finish()?;
        let is_final = routine.is_lowered() && self.registry[id.entry].item.defines.is_none();
        let inlining = match self.knowledge.inlining {
            _ if routine.notes.inline || signature.contract.result.has_borrow() && is_final => Inlining::AsWritten,
            Inlining::All if is_final => Inlining::All,
            _ => return Ok(Rc::new(signature.contract)),
        };
        // A bound may have given a literal its type, and an `impl` for these types would allow another.
        self.contract(id);
        let known = self.knowledge.outcome(id, |it| (it.lowered.suffixes.clone(), it.lowered.reached.clone()));
        let reached;
        (signature.suffixes, reached) = known.ok_or(Error::Elsewhere)?;
        let read = lower::lower(&env, id, &mut signature, inlining)?;
        if !given.is_empty() {
            lower::check_reached_alike(&reached, &read.reached, given)?;
        }
        Ok(Rc::new(signature.contract))
    }
}
