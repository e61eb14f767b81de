//! The annotated items of the crate that is being compiled, and where each stands in its tree.
//!
//! An item enters with the tokens that rustc has handed to the macro, never with what a file says.

mod families;
mod imported;
mod questions;

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

pub use families::Family;
use proc_macro2::Ident;
pub use questions::{Answer, Question, Questions};
use tarski_core::verifier::Verifier;

use crate::error::{Result, fail};
use crate::names::{Configuration, DeclId, Invocation, Kind, Location, Meaning, Namespace, ScopeId, Tree, pointee};
use crate::syntax::paths::Name;
use crate::syntax::{EntryId, FunctionId, Item, Routine, declarations, has_definitions, last_name, name_of, path_text};
use crate::types::is_built_in;

pub struct Entry {
    pub item: Item,
    /// The name of its hidden module, which no other item of the crate has.
    pub module: Ident,
    /// Tells it from all other items of a build.
    pub key: String,
    pub location: Location,
    /// The struct of a method or an `impl` block.
    pub owner: Option<DeclId>,
    /// For each routine: its declaration, and the scope of its body.
    pub routines: Vec<(Option<DeclId>, ScopeId)>,
}

pub struct Registry {
    pub tree: Tree,
    pub pointer_bits: u8,
    pub verifier: &'static dyn Verifier,
    pub entries: Vec<Entry>,
    pub questions: Questions,
    invocation: Invocation,
    pub configuration: Configuration,
    located: HashMap<DeclId, FunctionId>,
    taken: HashSet<DeclId>,
    families: HashMap<DeclId, Family>,
    family_keys: HashMap<String, DeclId>,

    /// The `impl`s of traits, by the identity of the struct or the enum that each is for, if that is certain.
    implementations: HashMap<Option<String>, Vec<EntryId>>,
    /// The names of their functions, and of those of traits.
    trait_functions: HashSet<String>,

    /// The trusted descriptions of other crates' types and modules, by the whole path of each.
    descriptions: HashMap<Vec<String>, EntryId>,
    /// Some formula quantifies over a type parameter, so it matters which numbers are values of one.
    pub counts_parameters: bool,
}

impl std::ops::Index<EntryId> for Registry {
    type Output = Entry;

    fn index(&self, id: EntryId) -> &Entry {
        &self.entries[id.0]
    }
}

impl std::ops::Index<FunctionId> for Registry {
    type Output = Routine;

    fn index(&self, id: FunctionId) -> &Routine {
        &self[id.entry].item.routines[id.position]
    }
}

impl Registry {
    pub fn new(
        tree: Tree,
        invocation: Invocation,
        configuration: Configuration,
        pointer_bits: u8,
        verifier: &'static dyn Verifier,
    ) -> Self {
        let (entries, questions, located, taken, families, family_keys) = Default::default();
        let (implementations, trait_functions, descriptions, counts_parameters) = Default::default();
        Self {
            tree,
            pointer_bits,
            verifier,
            entries,
            questions,
            invocation,
            configuration,
            located,
            taken,
            families,
            family_keys,
            implementations,
            trait_functions,
            descriptions,
            counts_parameters,
        }
    }

    /// Tells this compilation from those of its dependencies.
    pub fn identity(&self) -> u64 {
        fingerprint(&format!("{:?}", (&self.invocation.root, &self.invocation.metadata)))
    }

    /// Where the function or constant of this name stands.
    pub fn locate(&mut self, name: &Ident) -> Location {
        let location = self.tree.locate(name, &self.taken);
        self.taken.extend(location.decl);
        location
    }

    /// `locations` has one for each routine, or else just that of the item.
    pub fn register(&mut self, item: Item, module: Ident, key: String, locations: &[Location]) -> Result<EntryId> {
        let (id, location) = (EntryId(self.entries.len()), locations[0]);
        let owner =
            item.owner.as_ref().map(|path| self.struct_named(location.scope, path, item.needs_owner())).transpose()?;
        if let Some(path) = &item.describes {
            match self.resolve(location.scope, path, Namespace::Type) {
                Meaning::Outside(steps) if steps.last().is_some_and(|name| is_built_in(name)) => {
                    return fail(
                        path,
                        "Tarski has its own model of this type; wrap the method in a `#[trusted]` function",
                    );
                }
                Meaning::Outside(steps) if self.descriptions.contains_key(&steps) => {
                    return fail(path, "this has a `#[trusted]` `impl` already; merge the two");
                }
                Meaning::Outside(steps) => drop(self.descriptions.insert(steps, id)),
                _ => {
                    return fail(path, "this is no type or module of another crate; put `#[trusted]` on each method");
                }
            }
        }
        let mut routines = Vec::new();
        for (routine, found) in item.routines.iter().zip(locations) {
            let scope = match routine.is_lowered() && has_definitions(&routine.block) {
                true => self.tree.scope_of(&routine.block).filter(|_| found.is_certain),
                false => Some(self.tree.add_block(location.scope, declarations(&routine.block))),
            };
            let Some(scope) = scope else {
                return fail(
                    &routine.sig.ident,
                    "the items in this body cannot be found in the sources; move them out of it",
                );
            };
            routines.push((found.decl, scope));
        }
        let declared = routines.iter().enumerate().filter_map(|(position, (decl, _))| Some(((*decl)?, position)));
        self.located.extend(declared.map(|(decl, position)| (decl, FunctionId { entry: id, position })));
        if let Some((_, ty)) = &item.implements {
            self.implementations.entry(self.data_identity(location, ty)).or_default().push(id);
        }
        if item.implements.is_some() || item.defines.is_some() {
            self.trait_functions.extend(item.routines.iter().map(|routine| name_of(&routine.sig.ident)));
        }
        self.counts_parameters |= item.quantifies_over_a_parameter();
        self.entries.push(Entry { item, module, key, location, owner, routines });
        Ok(id)
    }

    /// The identity of the struct or the enum that a written type is, or points to.
    fn data_identity(&self, location: Location, ty: &syn::Type) -> Option<String> {
        let syn::Type::Path(named) = ty else { return self.data_identity(location, pointee(ty)?) };
        let Meaning::Decl(id) = self.resolve(location.scope, &named.path, Namespace::Type) else { return None };
        let is_sure = location.is_certain && named.qself.is_none() && !self.tree[id].doubtful;
        self.tree.generics(id).filter(|_| is_sure).map(|_| self.tree.identity(id))
    }

    fn struct_named(&self, scope: ScopeId, path: &syn::Path, is_needed: bool) -> Result<DeclId> {
        let name = path_text(path);
        match self.tree.nominal(scope, &syn::parse_quote!(#path)).map(|id| (id, &self.tree[id].kind)) {
            Some((id, Kind::Struct(_) | Kind::Enum(_))) => Ok(id),
            Some((id, _)) if !is_needed => Ok(id),
            Some(_) => fail(
                path,
                format!(
                    "`{name}` is no struct or enum, so its methods cannot be verified; let them call verified functions"
                ),
            ),
            None => fail(
                path,
                format!("cannot find `struct {name}` in the sources of this crate; write it out, not by a macro"),
            ),
        }
    }

    /// rustc refuses to import a name whose macro hides one that a glob brings, wherever that glob is visible. Such an
    /// item gets no macro unless other crates can use it. It is not marked either, so the hidden macro cannot pass for
    /// its own.
    pub fn would_be_ambiguous(&self, id: EntryId) -> bool {
        let (tree, entry) = (&self.tree, &self[id]);
        let namespace = if entry.owner.is_some() { Namespace::Type } else { Namespace::Value };
        let Some(own) = entry.owner.or(entry.location.decl).filter(|_| entry.location.is_certain) else { return false };
        let is_public = |id: DeclId| matches!(tree[id].vis, syn::Visibility::Public(_));
        tree.hidden_by(own, namespace).is_some_and(|(hidden, glob)| {
            (tree[hidden].is_annotated || tree.has_verified_block_beside(hidden))
                && (is_public(glob) || !is_public(own))
        })
    }

    /// Takes stock once rustc has answered.
    pub fn settle(&mut self) {
        // The associated types and the supertraits of a trait are read from its source.
        let (mut names, wanted) = (self.questions.crates_to_read(), self.questions.imported.crates_of_traits());
        let has_one = |name: &&String| self.invocation.root_of(name).is_some_and(|(own, _)| wanted.contains(&own));
        names.extend(self.invocation.externs.keys().filter(|_| !wanted.is_empty()).filter(has_one).cloned());
        for name in names {
            self.tree.load_dependency(&name, &self.invocation, &self.configuration);
        }
        self.families = Family::gather(self);
        self.family_keys = self.families.values().map(|family| (family.key.clone(), family.decl)).collect();
    }

    pub fn description(&self, path: &[String]) -> Option<EntryId> {
        self.descriptions.get(path).copied()
    }

    /// The function of this name that a description has.
    pub fn described(&self, path: &[String], name: &str) -> Option<FunctionId> {
        self.functions_of(self.description(path)?).find(|&id| name_of(&self[id].sig.ident) == name)
    }

    pub fn has_implementations(&self) -> bool {
        !self.implementations.is_empty()
    }

    /// The `impl`s of traits that may be for the struct or the enum with an identity, or else for any other type.
    pub fn implementations(&self, identity: Option<&str>) -> Vec<EntryId> {
        let keys = identity.map(|it| Some(it.to_owned())).into_iter().chain([None]);
        let mut found = Vec::from_iter(keys.filter_map(|key| self.implementations.get(&key)).flatten().copied());
        found.sort();
        found
    }

    /// Whether a verified trait, or a verified `impl` of any, has a function of this name.
    pub fn is_in_a_trait(&self, name: &str) -> bool {
        self.trait_functions.contains(name) || self.questions.imported.has_function(name)
    }

    /// Whether its items have been taken from the sources, and are not being compiled.
    pub fn is_surveyed(&self) -> bool {
        self.tree.items.is_some()
    }

    /// Whether a struct has an `impl Deref` here whose target is a slice or a `Vec`.
    pub fn derefs_plainly(&self, decl: DeclId) -> bool {
        let is_plain = |ty: &syn::Type| {
            matches!(ty, syn::Type::Slice(_)) || matches!(ty, syn::Type::Path(it) if last_name(&it.path) == "Vec")
        };
        self.implementations(Some(&self.tree.identity(decl))).into_iter().map(|id| &self[id]).any(|entry| {
            let is_own = entry
                .item
                .implements
                .as_ref()
                .is_some_and(|(_, ty)| self.tree.nominal(entry.location.scope, ty) == Some(decl));
            is_own && entry.item.types.iter().any(|(name, ty)| name == "Target" && is_plain(ty))
        })
    }

    pub fn crate_name(&self) -> &str {
        &self.invocation.crate_name
    }

    pub fn entry_ids(&self) -> impl Iterator<Item = EntryId> + use<> {
        (0..self.entries.len()).map(EntryId)
    }

    pub fn functions_of(&self, entry: EntryId) -> impl Iterator<Item = FunctionId> + use<> {
        (0..self[entry].routines.len()).map(move |position| FunctionId { entry, position })
    }

    /// The annotated function that a declaration is.
    pub fn at(&self, decl: DeclId) -> Option<FunctionId> {
        self.located.get(&decl).copied()
    }

    pub fn family_of(&self, decl: DeclId) -> Option<&Family> {
        self.families.get(&decl)
    }

    pub fn family_by_key(&self, key: &str) -> Option<&Family> {
        self.family_of(*self.family_keys.get(key)?)
    }

    /// What the tree takes a path for.
    pub fn resolve(&self, scope: ScopeId, path: &syn::Path, namespace: Namespace) -> Meaning {
        self.tree.resolve(scope, &Name::of(path), namespace)
    }
}

/// A key as a const generic argument.
pub fn fingerprint(key: &str) -> u64 {
    let mut hasher = DefaultHasher::new();
    key.hash(&mut hasher);
    hasher.finish()
}
