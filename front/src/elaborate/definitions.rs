//! What each function means in a formula.

use std::rc::Rc;

use tarski_core::ir::is_about_nodes;
use tarski_core::report::Severity;

use super::{CIRCULAR, Elaborator};
use crate::error::{Result, all, fail};
use crate::model::{Context, Elaborate, Handle};
use crate::syntax::{EntryId, FunctionId, Role, UNWRITTEN, name_of};
use crate::types::{Definition, Generics, OpenSpec, Substitution, Ty, Variable, loosened, substitution};
use crate::{formula, lower};

impl Elaborator<'_> {
    pub(super) fn defined(&self, id: FunctionId) -> Result<Option<Rc<Definition>>> {
        let routine = &self.registry[id];
        let generics =
            self.generics(id.entry, Some(id.position)).unwrap_or_else(|| fail(&routine.sig.ident, CIRCULAR))?;
        let env = self.environment_at(id.entry, Some(id.position));
        let mut cx = Context::new(&env);
        let mut faults = routine.faults.clone();
        let definition = match &routine.notes.variant {
            _ if routine.notes.inline => {
                self.contract(id).and_then(Result::ok).and_then(|it| lower::as_definition(&it))
            }
            // The names in it are confirmed with the contract that they stand in.
            _ if !routine.is_spec() => self.plain_definition(&mut cx, id)?,
            variant => {
                let definition = faults.keep(routine.check_kind().and_then(|()| match variant {
                    Some(variant) => self.recursive(&mut cx, id, Some(variant)).map(Some),
                    None => match self.plain_definition(&mut cx, id) {
                        // It is read again for each type, where another variant might be found and be wrong.
                        Err(_) if cx.circular.get() == Some(id) && !generics.is_empty() => {
                            let remedy = "give it a `#[variant(e)]` over its parameters";
                            fail(
                                &routine.sig.ident,
                                format!("no variant is inferred for a generic definition; {remedy}"),
                            )
                        }
                        Err(_) if cx.circular.get() == Some(id) => {
                            cx = Context::new(&env);
                            self.recursive(&mut cx, id, None).map(Some)
                        }
                        plain => plain,
                    },
                }));
                faults.finish()?;
                self.confirm_in(id.entry, Some(id.position), cx.confirm.tokens());
                definition.flatten()
            }
        };
        Ok(definition.map(|it| Rc::new(Definition { generics: Generics::clone(&generics), ..it })))
    }

    /// Of a function that is neither inline nor recursive.
    fn plain_definition(&self, cx: &mut Context, id: FunctionId) -> Result<Option<Definition>> {
        let routine = &self.registry[id];
        let types = String::from_iter(cx.env.generics.variables.iter().map(|it| format!(" {}", it.ty)));
        let own = format!("{}::{}{types}", self.registry[id.entry].module, routine.sig.ident);
        match routine.role {
            Role::Spec if routine.has_body => formula::define(cx, &routine.sig, &routine.block).map(Some),
            Role::Spec => self.left_open(cx, id).map(Some),
            _ => Ok(formula::getter(cx, routine, &own)),
        }
    }

    /// A definition that is not proved to end is an error.
    fn recursive(&self, cx: &mut Context, id: FunctionId, variant: Option<&syn::Expr>) -> Result<Definition> {
        let (definition, ends) = formula::define_recursively(cx, id, variant)?;
        let key = format!("{}::{}", self.registry[id.entry].key, definition.name);
        let name = &self.registry[id].sig.ident;
        let variant = &variant.cloned().unwrap_or_else(|| syn::parse_quote!(#name));
        let report = (self.verify)(&lower::termination(cx, definition.name.clone(), key, variant, ends));
        let errors = report.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        all::<()>(errors.map(|diagnostic| fail(variant, &diagnostic.message))).map(|_| definition)
    }

    pub(super) fn read_definition(&self, id: FunctionId, given: &Substitution) -> Result<Option<Rc<Definition>>> {
        let (env, routine) = (self.environment_for(id.entry, Some(id.position), given)?, &self.registry[id]);
        let mut cx = Context::new(&env);
        let definition = match &routine.notes.variant {
            _ if routine.notes.inline => lower::as_definition(&*self.contract_for(id, given)?),
            Some(variant) if routine.is_spec() => Some(formula::define_recursively(&mut cx, id, Some(variant))?.0),
            _ => self.plain_definition(&mut cx, id)?,
        };
        Ok(definition.map(Rc::new))
    }

    /// A `#[spec]` without a body. Another crate may have one of the same name.
    fn left_open(&self, cx: &mut Context, id: FunctionId) -> Result<Definition> {
        let (entry, sig) = (&self.registry[id.entry], &self.registry[id].sig);
        let key = format!("{}::{}::{}", self.registry.crate_name(), entry.module, sig.ident);
        let arguments = Vec::from_iter(cx.env.generics.variables.iter().map(|it| it.ty.clone()));
        let definition = formula::leave_open(cx, sig, &OpenSpec::name_for(&key, &arguments))?;
        let (generics, is_described) = (&cx.env.generics, entry.item.describes.is_some());
        // Formulas do not tell all types apart, so only its arguments may show which the types are.
        let is_unseen = |it: &&Variable| match is_described {
            true => {
                !it.is_outer || definition.parameters.iter().all(|ty| Some(ty.referent()) != generics.owner.as_ref())
            }
            false => !it.is_outer && generics.bounds_of(&it.ty).next().is_some(),
        };
        if let Some(Variable { name, .. }) = generics.variables.iter().find(is_unseen).filter(|_| !cx.env.is_applied) {
            let remedy =
                if is_described { "give it a `self`, and no parameter of its own" } else { "leave out its bounds" };
            let name = name.trim_start_matches(UNWRITTEN);
            return fail(&sig.ident, format!("this `#[spec]` could not tell two types for `{name}` apart; {remedy}"));
        }
        if let Some(of) = entry.item.defines.as_ref().and_then(|path| cx.trait_named(entry.location.scope, path)) {
            let (parameters, result) = (definition.parameters.clone(), definition.result.clone());
            self.note_open_spec(OpenSpec { key, of, method: name_of(&sig.ident), arguments, parameters, result });
        }
        Ok(definition)
    }

    /// A `#[spec]` of a trait means in each `impl` a value of the same kind.
    pub(super) fn check_definitions(&self, entry: EntryId) -> Result<()> {
        let env = self.environment(entry);
        let (Some(bound), cx) = (&env.generics.implemented, Context::new(&env)) else { return Ok(()) };
        for id in self.registry.functions_of(entry).filter(|&id| self.registry[id].is_spec()) {
            let name = &self.registry[id].sig.ident;
            let Some(declared) = cx.declared_in(&bound.of, &name_of(name)).filter(|it| cx.marks(it).is_open_spec())
            else {
                return fail(name, "the trait does not leave a `#[spec]` of this name open; move it to another `impl`");
            };
            let is_pointer = |ty: &Ty| ty.referent() != ty && ty.referent().parameter().is_none();
            let is_loosened = |ty: &Ty| matches!(ty, Ty::Option(_) | Ty::Tuple(_)) && ty.contains(&is_pointer);
            if is_pointer(&bound.subject) || is_loosened(&bound.subject) {
                return fail(
                    name,
                    "a formula sees through references and boxes, and would never come to this `#[spec]`",
                );
            }
            let [Some(own), Some(declared)] = [Handle::Own(id), declared].map(|it| cx.definition(name, &it).ok()?)
            else {
                continue;
            };
            if own.leaves.iter().any(|&leaf| formula::close(name, leaf).is_ok_and(is_about_nodes)) {
                return fail(name, "a `#[spec]` of a trait cannot speak of the universe of nodes; use indices");
            }
            let variables = &declared.generics.variables;
            let given = cx.arguments_from(bound, variables).into_iter().map(|ty| ty.unwrap_or(Ty::Broken));
            let wanted = loosened(&declared.result.substituted(&substitution(variables, given)));
            if own.result != wanted || own.parameters.len() != declared.parameters.len() {
                return fail(name, "this `#[spec]` must have the signature that it has in the trait");
            }
        }
        Ok(())
    }
}
