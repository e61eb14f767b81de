//! What the answers of other crates have said, each thing once.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::rc::Rc;

use crate::types::{Contracts, Export, Implemented, Interface, OpenSpec, TraitName};

#[derive(Default)]
pub struct Imported {
    /// By the numbers of their questions.
    exports: BTreeMap<usize, Rc<Export>>,
    /// By the identity of the trait. Two versions of a crate give their traits the same one.
    interfaces: BTreeMap<String, Rc<Interface>>,
    ambiguous: HashSet<String>,
    /// By their keys.
    implementations: BTreeMap<String, Rc<Implemented>>,
    /// The names of the functions of both.
    functions: HashSet<String>,
    /// By their names.
    pub open_specs: BTreeMap<String, OpenSpec>,
    pub crates: BTreeSet<String>,
}

impl Imported {
    pub(super) fn add(&mut self, number: usize, export: &Rc<Export>) {
        for interface in &export.traits {
            let Some(id) = interface.of.identity() else { continue };
            if self.interfaces.entry(id.to_owned()).or_insert(interface.clone()).key != interface.key {
                self.ambiguous.insert(id.to_owned());
            }
        }
        self.implementations.extend(export.implementations.iter().map(|it| (it.key.clone(), it.clone())));
        let members = export.traits.iter().map(|it| &it.members);
        let members = members.chain(export.implementations.iter().map(|it| &it.members));
        self.functions.extend(members.flatten().map(|(name, _)| name.clone()));
        self.open_specs.extend(export.open_specs.iter().map(|it| (it.name(), it.clone())));
        self.crates.extend(export.upstream.iter().chain([&export.krate]).cloned());
        self.exports.insert(number, export.clone());
    }

    pub fn structs(&self) -> impl Iterator<Item = &Contracts> {
        self.exports.values().flat_map(|export| &export.structs)
    }

    pub fn interface(&self, of: &TraitName) -> Option<&Rc<Interface>> {
        self.interfaces.get(of.identity()?)
    }

    pub fn is_ambiguous(&self, of: &TraitName) -> bool {
        of.identity().is_some_and(|id| self.ambiguous.contains(id))
    }

    pub fn implementations(&self) -> impl Iterator<Item = &Rc<Implemented>> {
        let is_clear = |it: &&Rc<Implemented>| it.generics.implemented.iter().all(|own| !self.is_ambiguous(&own.of));
        self.implementations.values().filter(is_clear)
    }

    pub(super) fn has_function(&self, name: &str) -> bool {
        self.functions.contains(name)
    }

    /// The crates that declare the traits, by their own names.
    pub(super) fn crates_of_traits(&self) -> BTreeSet<String> {
        let implemented =
            self.implementations.values().filter_map(|it| it.generics.implemented.as_ref()?.of.identity());
        let identities = self.interfaces.keys().map(String::as_str).chain(implemented);
        identities.filter_map(|id| id.split("::").next()).map(String::from).collect()
    }
}
