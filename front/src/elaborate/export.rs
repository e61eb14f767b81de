//! What other crates are told of an item.

use std::rc::Rc;
use std::sync::Arc;

use super::Elaborator;
use crate::model::{Contracts, Elaborate, Export, Exported, Member, Struct, Ty};
use crate::registry::{EntryId, FunctionId};
use crate::syntax::{Role, name_of};

impl Elaborator<'_> {
    pub fn export(&self, entry: EntryId) -> Export {
        let (item, mut pending) = match self.environment(entry).owner {
            Some((_, Ty::Struct(def))) => {
                let def = self.template(&def);
                (Exported::Struct(def.clone()), structs(&[&Ty::Struct(def)]))
            }
            Some(_) => (Exported::Broken, Vec::new()),
            None => {
                let member = self.member(FunctionId { entry, position: 0 });
                (
                    Exported::Function { key: self.registry[entry].key.clone(), member: member.clone() },
                    structs_of(&member),
                )
            }
        };
        let mut structs: Vec<Contracts> = Vec::new();
        while let Some(def) = pending.pop() {
            if let Some(known) = self.contracts(entry, &def).filter(|_| structs.iter().all(|it| it.def.key != def.key))
            {
                pending.extend(known.members.iter().flat_map(|(_, member)| structs_of(member)));
                structs.push(known);
            }
        }
        Export { item, structs }
    }

    /// A generic struct as its home has it, for all arguments.
    fn template(&self, def: &Arc<Struct>) -> Arc<Struct> {
        let own = def.key.as_deref().and_then(|key| self.structure(self.registry.family_by_key(key)?)?.ok());
        own.unwrap_or_else(|| def.clone())
    }

    fn member(&self, id: FunctionId) -> Rc<Member> {
        let contract = (self.registry[id].role != Role::Spec).then(|| self.contract(id)?.ok()).flatten();
        Rc::new(Member { definition: self.definition(id).and_then(Result::ok).flatten(), contract })
    }

    fn contracts(&self, asker: EntryId, def: &Arc<Struct>) -> Option<Contracts> {
        let Some(family) = self.registry.family_by_key(def.key.as_deref()?) else {
            return self.environment(asker).foreign_structs().find(|known| known.def.key == def.key).cloned();
        };
        let members =
            family.functions(self.registry).map(|id| (name_of(&self.registry[id].sig.ident), self.member(id)));
        Some(Contracts {
            def: self.template(def),
            invariant: self.invariant(family)?.ok()?,
            members: members.collect(),
        })
    }
}

fn structs_of(member: &Member) -> Vec<Arc<Struct>> {
    let defined = member.definition.iter().flat_map(|it| it.parameters.iter().chain([&it.result]));
    let coded =
        member.contract.iter().flat_map(|it| it.parameters.iter().map(|parameter| &parameter.ty).chain([&it.result]));
    structs(&Vec::from_iter(defined.chain(coded)))
}

fn structs(types: &[&Ty]) -> Vec<Arc<Struct>> {
    types.iter().flat_map(|ty| ty.structs()).cloned().collect()
}
