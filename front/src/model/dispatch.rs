//! Which function a method of a trait is, for a type parameter or for a type with a verified `impl`.

use quote::ToTokens;

use super::{Bound, Context, Form, Handle, Substitution, Ty, Variable, substitution};
use crate::error::{Result, fail};
use crate::registry::{EntryId, FunctionId};
use crate::syntax::{Item, name_of};

/// The methods that a bound of the standard library gives to a type parameter.
const OF_STANDARD_BOUNDS: &[&str] =
    &["clamp", "clone", "cmp", "default", "from", "into", "into_iter", "max", "min", "next", "partial_cmp"];

/// A verified `impl` of a trait, as it applies to one type.
pub struct Implementation {
    pub entry: EntryId,
    pub bound: Bound,
    /// For the parameters of the `impl`.
    pub arguments: Substitution,
}

/// A function of a trait, and how it is reached.
pub struct Provided {
    pub function: FunctionId,
    pub bound: Bound,
}

impl Context<'_> {
    /// Those of the verified `impl`s that are `wanted` and cover a type. One for any type at all covers none, for
    /// rustc may choose another where its bounds fail.
    pub fn implementations(&self, ty: &Ty, is_wanted: impl Fn(&Item) -> bool) -> Vec<Implementation> {
        let (registry, ty) = (self.env.registry, self.infer.resolve(ty));
        // rustc cannot confirm which definition such a struct is.
        if ty.mentions(&|part| matches!(part, Ty::Struct(def) if def.key.is_none() && def.derives.is_none())) {
            return Vec::new();
        }
        let applied = |entry: EntryId| {
            let generics = self.env.others.generics(entry, None)?.ok()?;
            let (bound, mut arguments) = (generics.implemented.as_ref()?, Substitution::new());
            let is_covered =
                bound.subject.referent().parameter().is_none() && bound.subject.covers(&ty, &mut arguments);
            // Where the bounds of this one fail, rustc may find another for the same type.
            let is_covered = is_covered && (registry.is_surveyed() || !self.has_rival(entry, bound, &arguments));
            let variables = is_covered.then_some(&generics.variables)?;
            let arguments = substitution(variables, self.completed(variables, &arguments));
            Some(Implementation { entry, bound: bound.map(&|ty| ty.substituted(&arguments)), arguments })
        };
        let name = match ty.referent() {
            Ty::Struct(def) => Some(def.name.as_str()),
            Ty::Opaque(opaque) => Some(opaque.outermost()),
            _ => None,
        };
        let wanted = registry.implementations(name).into_iter().filter(|&entry| is_wanted(&registry[entry].item));
        wanted.filter_map(applied).collect()
    }

    /// Opaque types are told apart too loosely for this: `f32` is taken for `f64`, and `String` for `str`.
    fn has_rival(&self, entry: EntryId, bound: &Bound, arguments: &Substitution) -> bool {
        let (tree, own) = (&self.env.registry.tree, &self.env.registry[entry]);
        let written = &own.item.generics;
        let is_opaque = |ty: &Ty| ty.mentions(&|part| matches!(part, Ty::Opaque(_)));
        let may_not_apply = written.where_clause.is_some()
            || written.type_params().any(|it| !it.bounds.is_empty())
            || arguments.iter().any(|(_, ty)| super::methods::is_unsized(ty))
            || bound.arguments.iter().chain([&bound.subject]).any(is_opaque);
        let rival = |(_, ty): &(_, _)| tree.has_unfollowed_impl(&bound.of.to_string(), own.location.scope, ty);
        may_not_apply && own.item.implements.as_ref().is_none_or(rival)
    }

    /// The arguments for a function of a trait, as far as a bound gives them.
    pub fn arguments_from(&self, bound: &Bound, variables: &[Variable]) -> Vec<Option<Ty>> {
        let (mut given, mut chosen) = (bound.arguments.iter().cloned(), Vec::<Option<Ty>>::new());
        for variable in variables {
            chosen.push(match &variable.form {
                _ if variable.name == "Self" => Some(bound.subject.clone()),
                Form::Member { base, name } => {
                    let own = bound.binding(name).filter(|_| base == "Self").cloned();
                    let base =
                        variables.iter().zip(&chosen).find(|(it, _)| it.name == *base).and_then(|it| it.1.as_ref());
                    own.or_else(|| self.project(base?, name))
                }
                _ => variable.is_outer.then(|| given.next()).flatten(),
            });
        }
        chosen
    }

    /// The function of this name in a trait under `#[verified]`.
    pub fn declared_in(&self, bound: &Bound, name: &str) -> Option<FunctionId> {
        let (registry, (id, _)) = (self.env.registry, self.trait_source(&bound.of)?);
        let mut members = registry.tree.trait_members(name, registry.tree[id].scope);
        registry.at(members.find(|(_, owner)| *owner == id)?.0)
    }

    /// What runs for a method of this `impl`: its own, or the trait's default.
    pub fn provided_by(&self, found: &Implementation, name: &str) -> Option<Provided> {
        let registry = self.env.registry;
        let is_it = |id: &FunctionId| name_of(&registry[*id].sig.ident) == name && !registry[*id].is_constant;
        let default = || self.declared_in(&found.bound, name).filter(|&id| registry[id].has_body);
        let function = registry.functions_of(found.entry).find(is_it).or_else(default)?;
        Some(Provided { function, bound: found.bound.clone() })
    }

    /// The functions of this name that verified `impl`s of traits give a type.
    pub fn provided(&self, ty: &Ty, name: &str) -> Vec<Provided> {
        if !self.env.registry.is_in_a_trait(name) {
            return Vec::new();
        }
        self.implementations(ty, |_| true).iter().filter_map(|found| self.provided_by(found, name)).collect()
    }

    /// The bound of a type whose trait has a function or a constant of this name in its source.
    pub fn bound_with(&self, ty: &Ty, name: &str) -> Option<(Bound, syn::TraitItem)> {
        self.env.generics.bounds_of(ty).find_map(|bound| {
            let member = self.trait_source(&bound.of)?.1.items.iter().find(|member| match member {
                syn::TraitItem::Fn(it) => name_of(&it.sig.ident) == name,
                syn::TraitItem::Const(it) => name_of(&it.ident) == name,
                _ => false,
            });
            Some((bound.clone(), member?.clone()))
        })
    }

    /// Where generic code is read for one type, a name that meant the method of a bound must not mean another.
    pub fn check_unhidden(&self, at: &dyn ToTokens, ty: &Ty, name: &str) -> Result<()> {
        if matches!(ty, Ty::Generic(_)) || self.env.generics.bounds_of(ty).next().is_none() {
            return Ok(());
        }
        let is_declared = self.bound_with(ty, name).is_some();
        let is_hidden = match ty {
            Ty::Struct(def) => {
                let is_own = self.has_own_function(def, name) || self.env.method(def, name).is_some();
                is_own && (is_declared || OF_STANDARD_BOUNDS.contains(&name))
            }
            _ => is_declared && crate::library::is_function(self, name),
        };
        let is_other = |it: &Provided| self.env.generics.bounds_of(ty).all(|bound| bound.of != it.bound.of);
        let provided = self.provided(ty, name);
        let is_contested = (is_declared || OF_STANDARD_BOUNDS.contains(&name)) && provided.iter().any(is_other);
        if is_hidden || is_contested || is_declared && provided.len() > 1 {
            return fail(at, format!("`{ty}` has another `{name}` than that of the trait; rename one"));
        }
        Ok(())
    }

    /// What a method of a trait may mean in a formula, in the order in which to try.
    pub fn trait_definitions(&self, ty: &Ty, name: &str) -> Vec<Handle> {
        let own = self.bound_with(ty, name).and_then(|(bound, _)| self.declared_in(&bound, name));
        let provided = Some(self.provided(ty, name)).filter(|it| it.len() == 1).and_then(|mut it| it.pop());
        let declared = own.or(provided.as_ref().and_then(|it| self.declared_in(&it.bound, name)));
        let (provided, is_open) =
            (provided.map(|it| it.function), |id: &FunctionId| self.env.registry[*id].is_open_spec());
        let ids = match declared {
            Some(id) if is_open(&id) => [provided, matches!(ty, Ty::Generic(_)).then_some(id)],
            Some(id) if own.is_some() => [Some(id), None],
            _ => [provided, declared],
        };
        ids.into_iter().flatten().map(Handle::Own).collect()
    }
}
