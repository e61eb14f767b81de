//! Which function a method of a trait is, for a type parameter or for a type with a verified `impl`.

use std::rc::Rc;

use super::{Context, Handle};
use crate::names::{Rival, Tree};
use crate::syntax::name_of;
use crate::types::{
    Block, Bound, Form, Generics, Implementation, Marks, Substitution, TraitName, Ty, Variable, substitution,
};

/// A function of a trait, and the `impl` by which it is reached.
#[derive(Clone)]
pub struct Provided {
    pub function: Handle,
    pub by: Implementation,
    /// The `impl` leaves it to the trait.
    pub is_default: bool,
}

impl Context<'_> {
    /// The verified `impl`s that cover a type, and that give the associated type `member` if that is named. One for any
    /// type at all covers none, for rustc may choose another where its bounds fail.
    pub fn implementations(&self, ty: &Ty, member: Option<&str>) -> Vec<Implementation> {
        let (registry, ty) = (self.env.registry, self.infer.resolve(ty));
        // rustc cannot confirm which definition such a struct is.
        if ty.mentions(&|part| matches!(part, Ty::Struct(def) if def.key.is_none() && def.derives.is_none())) {
            return Vec::new();
        }
        let identity = match ty.referent() {
            Ty::Struct(def) => Some(def.id.as_str()),
            Ty::Opaque(opaque) => Some(opaque.outermost()),
            _ => None,
        };
        let own = registry.implementations(identity).into_iter().filter_map(|entry| {
            let gives = |member| registry[entry].item.types.iter().any(|(own, _)| own == member);
            let generics = member.is_none_or(gives).then(|| self.env.others.generics(entry, None)?.ok()).flatten();
            Some((Block::Own(entry), generics?))
        });
        let foreign = registry.questions.imported.implementations().filter_map(|it| {
            let gives = |member| it.generics.implemented.as_ref().is_some_and(|bound| bound.binding(member).is_some());
            member.is_none_or(gives).then(|| (Block::Foreign(it.clone()), it.generics.clone()))
        });
        let applied = |(block, generics): (Block, Rc<Generics>)| {
            let (bound, mut arguments) = (generics.implemented.as_ref()?, Substitution::new());
            if bound.subject.referent().parameter().is_some() || !bound.subject.covers(&ty, &mut arguments) {
                return None;
            }
            let arguments = substitution(&generics.variables, self.completed(&generics.variables, &arguments));
            let bound = bound.map(&|ty| ty.substituted(&arguments));
            let found = Implementation { block, generics, bound, arguments };
            (!self.is_outbid(&found)).then_some(found)
        };
        own.chain(foreign).filter_map(applied).collect()
    }

    /// Whether the sources show another `impl` that rustc is as likely to choose.
    fn is_outbid(&self, found: &Implementation) -> bool {
        let is_conditional = !found.generics.bounds.is_empty() || found.generics.has_unread_bounds;
        match (is_conditional, found.is_for_an_opaque_type()) {
            (_, true) => self.rival_of(&found.block).is_some(),
            (true, _) => self.rival_of(&found.block) == Some(Rival::ForAnyType),
            _ => false,
        }
    }

    /// Another `impl` of the same trait, which calls are not followed into.
    pub fn rival_of(&self, block: &Block) -> Option<Rival> {
        let (registry, entry) = match block {
            Block::Own(entry) => (self.env.registry, &self.env.registry[*entry]),
            Block::Foreign(it) => return it.rival,
        };
        let (path, ty) = entry.item.implements.as_ref()?;
        registry.tree.rival(entry.location.scope, path, ty, registry.is_surveyed())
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

    pub fn marks(&self, function: &Handle) -> Marks {
        match function {
            Handle::Own(id) => Marks::of(&self.env.registry[*id]),
            Handle::Foreign(member) => member.marks,
        }
    }

    /// The functions of a trait under `#[verified]`.
    pub fn functions_of_trait(&self, of: &TraitName) -> Vec<(String, Handle)> {
        if let Some(interface) = self.env.registry.questions.imported.interface(of) {
            return interface.members.iter().map(|(name, it)| (name.clone(), Handle::Foreign(it.clone()))).collect();
        }
        let members = self.trait_source(of).into_iter().flat_map(|(_, source)| &source.items);
        let names =
            members.filter_map(|it| if let syn::TraitItem::Fn(it) = it { Some(name_of(&it.sig.ident)) } else { None });
        names.filter_map(|name| self.declared_in(of, &name).map(|function| (name, function))).collect()
    }

    /// The one of this name. Two crates may have one name, and then neither of their like traits is known.
    pub fn declared_in(&self, of: &TraitName, name: &str) -> Option<Handle> {
        let (registry, tree) = (self.env.registry, &self.env.registry.tree);
        let own = self.trait_source(of).map(|(id, _)| id).filter(|&id| tree.root_of(tree[id].scope) == Tree::ROOT);
        match (own, registry.questions.imported.interface(of)) {
            (Some(id), None) => {
                let mut members = tree.trait_members(name, tree[id].scope);
                registry.at(members.find(|(_, owner)| *owner == id)?.0).map(Handle::Own)
            }
            (None, Some(interface)) if !registry.questions.imported.is_ambiguous(of) => {
                interface.members.iter().find(|it| it.0 == name).map(|it| Handle::Foreign(it.1.clone()))
            }
            _ => None,
        }
    }

    /// The functions that an `impl` has itself, each with its name.
    pub fn functions_in(&self, found: &Implementation) -> Vec<(String, Provided)> {
        let registry = self.env.registry;
        let provided = |name, function| (name, Provided { function, by: found.clone(), is_default: false });
        match &found.block {
            Block::Own(entry) => {
                let functions = registry.functions_of(*entry).filter(|&id| !registry[id].is_constant);
                functions.map(|id| provided(name_of(&registry[id].sig.ident), Handle::Own(id))).collect()
            }
            Block::Foreign(block) => {
                block.members.iter().map(|(name, it)| provided(name.clone(), Handle::Foreign(it.clone()))).collect()
            }
        }
    }

    /// What runs for a method of this `impl`: its own, or the trait's default.
    pub fn provided_by(&self, found: &Implementation, name: &str) -> Option<Provided> {
        self.functions_in(found).into_iter().find_map(|(own, it)| (own == name).then_some(it)).or_else(|| {
            let function = self.declared_in(&found.bound.of, name).filter(|it| self.marks(it).has_body)?;
            Some(Provided { function, by: found.clone(), is_default: true })
        })
    }

    /// The functions of this name that verified `impl`s of traits give a type.
    pub fn provided(&self, ty: &Ty, name: &str) -> Vec<Provided> {
        if !self.env.registry.is_in_a_trait(name) {
            return Vec::new();
        }
        self.implementations(ty, None).iter().filter_map(|found| self.provided_by(found, name)).collect()
    }

    /// The bound of a type whose trait has a function or a constant of this name in its source.
    pub fn bound_with(&self, ty: &Ty, name: &str) -> Option<(Bound, syn::TraitItem)> {
        self.env
            .generics
            .bounds_of(ty)
            .find_map(|bound| Some((bound.clone(), self.in_source(&bound.of, name)?.clone())))
    }

    /// The function or the constant of this name in the source of a trait.
    pub fn in_source(&self, of: &TraitName, name: &str) -> Option<&syn::TraitItem> {
        self.trait_source(of)?.1.items.iter().find(|member| match member {
            syn::TraitItem::Fn(it) => name_of(&it.sig.ident) == name,
            syn::TraitItem::Const(it) => name_of(&it.ident) == name,
            _ => false,
        })
    }

    /// What a method of a trait may mean in a formula, in the order in which to try.
    pub fn trait_definitions(&self, ty: &Ty, name: &str) -> Vec<Handle> {
        let own = self.bound_with(ty, name).and_then(|(bound, _)| self.declared_in(&bound.of, name));
        let provided = Some(self.provided(ty, name)).filter(|it| it.len() == 1).and_then(|mut it| it.pop());
        let is_of_a_bound = own.is_some();
        let declared = own.or(provided.as_ref().and_then(|it| self.declared_in(&it.by.bound.of, name)));
        let provided = provided.map(|it| it.function);
        let functions = match declared {
            Some(it) if self.marks(&it).is_open_spec() => [provided, matches!(ty, Ty::Generic(_)).then_some(it)],
            Some(it) if is_of_a_bound => [Some(it), None],
            declared => [provided, declared],
        };
        functions.into_iter().flatten().collect()
    }
}
