//! The verified `impl` blocks and methods of one struct, which share its invariant.

use std::collections::{BTreeMap, HashMap};

use super::Registry;
use crate::names::DeclId;
use crate::syntax::{EntryId, FunctionId, name_of};

pub struct Family {
    pub decl: DeclId,
    pub parts: Vec<EntryId>,
    /// The part that has rustc confirm the fields, and marks the struct with the key.
    pub home: EntryId,
    /// Names the home and each part with an invariant. Whatever has missed one of those cannot confirm it.
    pub key: String,
    pub has_invariant: bool,
    methods: HashMap<String, FunctionId>,
}

impl Family {
    pub(super) fn gather(registry: &Registry) -> HashMap<DeclId, Self> {
        let mut parts: BTreeMap<DeclId, Vec<EntryId>> = BTreeMap::new();
        for id in registry.entry_ids() {
            registry[id].owner.into_iter().for_each(|decl| parts.entry(decl).or_default().push(id));
        }
        parts.into_iter().map(|(decl, parts)| (decl, Self::new(registry, decl, parts))).collect()
    }

    fn new(registry: &Registry, decl: DeclId, parts: Vec<EntryId>) -> Self {
        let tree = &registry.tree;
        let sees_fields = |part: &EntryId| tree.is_open(decl, registry[*part].location.scope);
        // The home of a generic struct must cover all arguments, and knows their laws best if it has the invariant.
        let rank = |part: &EntryId| {
            let item = &registry[*part].item;
            let is_special = item.generics.params.len() < tree.generics(decl).map_or(0, |it| it.params.len());
            (!sees_fields(part), is_special, tree.is_generic_data(decl) && item.invariants.is_empty())
        };
        let home = parts.iter().copied().min_by_key(rank).unwrap_or(parts[0]);
        let guards = Vec::from_iter(parts.iter().filter(|&&part| !registry[part].item.invariants.is_empty()));
        let key = guards.iter().fold(registry[home].key.clone(), |key, &&part| format!("{key}+{}", part.0));
        let mut family = Self { decl, home, key, has_invariant: !guards.is_empty(), parts, methods: HashMap::new() };
        for id in Vec::from_iter(family.functions(registry)) {
            family.methods.entry(name_of(&registry[id].sig.ident)).or_insert(id);
        }
        family
    }

    pub fn functions(&self, registry: &Registry) -> impl Iterator<Item = FunctionId> {
        self.parts.iter().flat_map(|&part| registry.functions_of(part)).filter(|&id| !registry[id].is_constant)
    }

    pub fn method(&self, name: &str) -> Option<FunctionId> {
        self.methods.get(name).copied()
    }
}
