//! What other crates are told of an item.

use std::rc::Rc;
use std::sync::Arc;

use super::Elaborator;
use crate::model::{Context, Elaborate, Handle};
use crate::syntax::{EntryId, FunctionId, Role, name_of};
use crate::types::{
    Block, Contracts, Export, Exported, Generics, Implemented, Interface, Marks, Member, Struct, TraitName, Ty,
};

/// The structs and the traits that an export has yet to take in.
#[derive(Default)]
struct Wanted {
    structs: Vec<Arc<Struct>>,
    traits: Vec<TraitName>,
}

impl Wanted {
    fn add_types<'t>(&mut self, types: impl Iterator<Item = &'t Ty>) {
        self.structs.extend(types.flat_map(Ty::structs).cloned());
    }

    fn add_generics(&mut self, generics: &Generics) {
        self.traits.extend(generics.bounds.iter().chain(&generics.implemented).map(|it| it.of.clone()));
        self.add_types(generics.owner.iter());
    }

    fn add_members<'m>(&mut self, members: impl IntoIterator<Item = &'m (String, Rc<Member>)>) {
        members.into_iter().for_each(|(_, member)| self.add_member(member));
    }

    fn add_member(&mut self, member: &Member) {
        if let Some(it) = &member.definition {
            self.add_types(it.parameters.iter().chain([&it.result]));
            self.add_generics(&it.generics);
        }
        if let Some(it) = &member.contract {
            self.add_types(it.parameters.iter().map(|parameter| &parameter.ty).chain([&it.result]));
            self.add_generics(&it.generics);
        }
    }
}

impl Elaborator<'_> {
    pub fn export(&self, entry: EntryId) -> Export {
        let (env, mut wanted) = (self.environment(entry), Wanted::default());
        let item = match &env.owner {
            _ if self.registry[entry].item.defines.is_some() => {
                wanted.add_generics(&env.generics);
                Exported::Trait
            }
            Some((_, Ty::Struct(def))) => {
                let def = self.template(def);
                wanted.add_types([&Ty::Struct(def.clone())].into_iter());
                Exported::Struct(def)
            }
            Some(_) => Exported::Broken,
            None => {
                let member = self.member(FunctionId { entry, position: 0 });
                wanted.add_member(&member);
                Exported::Function { key: self.registry[entry].key.clone(), member }
            }
        };
        let (krate, imported) = (self.registry.crate_name().to_owned(), &self.registry.questions.imported);
        let (upstream, open_specs) = (imported.crates.clone(), imported.open_specs.values().cloned().collect());
        let (structs, traits, implementations) = Default::default();
        let mut export = Export { item, krate, upstream, structs, traits, implementations, open_specs };
        self.complete(&Context::new(&env), &mut export, wanted);
        export.open_specs.extend(self.knowledge.open_specs.borrow().values().cloned());
        export
    }

    /// Adds what is wanted, with the `impl`s of each, and all that those lead to.
    fn complete(&self, cx: &Context, export: &mut Export, mut wanted: Wanted) {
        let (mut structs, mut traits) = (Vec::new(), Vec::new());
        loop {
            let blocks = if let Some(def) = wanted.structs.pop() {
                if structs.contains(&(def.id.clone(), def.key.clone())) {
                    continue;
                }
                structs.push((def.id.clone(), def.key.clone()));
                if let Some(known) = self.contracts(cx, &def) {
                    wanted.add_members(&known.members);
                    export.structs.push(known);
                }
                let is_it = |ty: &Ty| matches!(ty.referent(), Ty::Struct(own) if own.id == def.id);
                let own = self.registry.implementations(Some(&def.id));
                self.blocks(cx, own, &|generics| generics.owner.as_ref().is_some_and(is_it))
            } else if let Some(of) = wanted.traits.pop() {
                let Some(interface) = (!traits.contains(&of)).then(|| self.interface(cx, &of)).flatten() else {
                    continue;
                };
                traits.push(of.clone());
                wanted.add_members(&interface.members);
                export.traits.push(interface);
                let own = self.registry.entry_ids().filter(|&id| self.registry[id].item.implements.is_some());
                self.blocks(cx, own.collect(), &|generics| generics.implemented.as_ref().is_some_and(|it| it.of == of))
            } else {
                return;
            };
            for block in blocks {
                if export.implementations.iter().all(|known| known.key != block.key) {
                    wanted.add_generics(&block.generics);
                    wanted.add_members(&block.members);
                    export.implementations.push(block);
                }
            }
        }
    }

    /// The wanted `impl`s of traits: among some of this crate's, and among those of others.
    fn blocks(&self, cx: &Context, own: Vec<EntryId>, is_wanted: &dyn Fn(&Generics) -> bool) -> Vec<Rc<Implemented>> {
        let block = |entry: EntryId| {
            let generics = self.generics(entry, None)?.ok().filter(|it| it.implemented.is_some() && is_wanted(it))?;
            let functions = self.registry.functions_of(entry).filter(|&id| !self.registry[id].is_constant);
            let (key, rival) = (self.registry[entry].key.clone(), cx.rival_of(&Block::Own(entry)));
            Some(Rc::new(Implemented { key, generics, members: self.members(functions), rival }))
        };
        let foreign = self.registry.questions.imported.implementations().filter(|it| is_wanted(&it.generics));
        own.into_iter().filter_map(block).chain(foreign.cloned()).collect()
    }

    fn interface(&self, cx: &Context, of: &TraitName) -> Option<Rc<Interface>> {
        let Some((_, Handle::Own(FunctionId { entry, .. }))) = cx.functions_of_trait(of).pop() else {
            return self.registry.questions.imported.interface(of).cloned();
        };
        let (key, members) = (self.registry[entry].key.clone(), self.members(self.registry.functions_of(entry)));
        Some(Rc::new(Interface { of: of.clone(), key, members }))
    }

    /// A generic struct as its home has it, for all arguments.
    fn template(&self, def: &Arc<Struct>) -> Arc<Struct> {
        let own = def.key.as_deref().and_then(|key| self.structure(self.registry.family_by_key(key)?)?.ok());
        own.unwrap_or_else(|| def.clone())
    }

    fn member(&self, id: FunctionId) -> Rc<Member> {
        let contract = (self.registry[id].role != Role::Spec).then(|| self.contract(id)?.ok()).flatten();
        let definition = self.definition(id).and_then(Result::ok).flatten();
        Rc::new(Member { definition, contract, marks: Marks::of(&self.registry[id]) })
    }

    fn members(&self, functions: impl Iterator<Item = FunctionId>) -> Vec<(String, Rc<Member>)> {
        functions.map(|id| (name_of(&self.registry[id].sig.ident), self.member(id))).collect()
    }

    fn contracts(&self, cx: &Context, def: &Arc<Struct>) -> Option<Contracts> {
        let Some(family) = self.registry.family_by_key(def.key.as_deref()?) else {
            return cx.env.foreign_structs().find(|known| known.def.key == def.key).cloned();
        };
        let members = self.members(family.functions(self.registry));
        Some(Contracts { def: self.template(def), invariant: self.invariant(family)?.ok()?, members })
    }
}
