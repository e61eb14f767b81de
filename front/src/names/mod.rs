//! The module tree of a crate, and what each name in it means.
//!
//! The tree is parsed from the files that rustc compiles, under the `cfg` that rustc reports. Macros are not expanded,
//! so what it says is still a guess. [`crate::model`] has rustc confirm each use.

mod compiler;
mod configure;
mod data;
mod exports;
mod impls;
mod imports;
mod levels;
mod load;
mod locate;
mod reach;
mod resolve;
mod skim;
mod sources;
#[cfg(test)]
mod tests;
pub mod writers;

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;
use std::rc::Rc;

pub use compiler::Invocation;
pub use configure::Configuration;
pub use exports::Exports;
pub use impls::{Rival, pointee};
pub use levels::Levels;
pub use locate::Location;
use proc_macro2::{Ident, TokenStream};
pub use resolve::{Meaning, Namespace};
pub use skim::HOLE;
pub use sources::Sources;

use crate::syntax::paths::Name;
use crate::syntax::{name_of, origin};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ScopeId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DeclId(usize);

/// The crates that have been read. The first is the one that is being compiled.
#[derive(Default)]
pub struct Tree {
    scopes: Vec<Scope>,
    decls: Vec<Decl>,
    /// The declarations of each name, members of `impl` blocks included.
    named: HashMap<String, Vec<DeclId>>,
    /// The functions and constants by their names and lines, and the members of traits by their names.
    placed: HashMap<(String, usize), Vec<DeclId>>,
    in_traits: HashMap<String, Vec<DeclId>>,
    /// The crates that a path may start with, and the root of each that has been read.
    crates: HashMap<String, Option<ScopeId>>,

    /// The scopes in which a macro stands in the place of an item.
    invoking: BTreeSet<ScopeId>,
    /// The files that have been read, by their paths as the crate gives them: its own, and those of other crates.
    pub files: BTreeSet<PathBuf>,
    pub foreign_files: Vec<PathBuf>,
    /// For a survey: the functions, `impl` blocks and traits that no macro writes, with their scopes.
    pub items: Option<Vec<(ScopeId, syn::Item)>>,

    impls: OnceCell<impls::Impls>,
    imports: imports::Settled,
    /// What has been found by its [identity](Self::identity).
    identified: RefCell<HashMap<String, DeclId>>,
    /// The path to a type through re-exports, as a module sees it.
    exported: RefCell<HashMap<(DeclId, ScopeId), Option<Name>>>,
}

/// A module, or a block that declares items.
struct Scope {
    parent: Option<ScopeId>,
    /// Of a module. That of a root is its crate's.
    name: Option<String>,
    names: HashMap<String, Vec<DeclId>>,
    globs: Vec<DeclId>,
    /// Its file, and its first and last line there.
    extent: Option<(PathBuf, usize, usize)>,
}

pub struct Decl {
    pub scope: ScopeId,
    pub name: Ident,
    pub vis: syn::Visibility,
    pub kind: Kind,
    /// The `impl` block or trait that it is a member of.
    pub owner: Option<DeclId>,
    /// A macro writes it, or may change it.
    pub doubtful: bool,
    /// It, or its `impl` block, has an attribute that is called `verified`, `trusted` or `spec`.
    pub is_annotated: bool,
}

pub enum Kind {
    Module(ScopeId),
    /// With `cfg` and `cfg_attr` applied.
    Struct(Rc<syn::ItemStruct>),
    /// Likewise.
    Enum(Rc<syn::ItemEnum>),
    Alias(Rc<syn::ItemType>),
    Constant(Rc<(syn::Type, syn::Expr)>),
    /// With its initial value.
    Static(TokenStream),
    Function(Box<syn::Signature>, TokenStream),
    Union,
    /// Without the bodies of its functions.
    Trait(Rc<syn::ItemTrait>),
    Impl(Box<Header>),
    Import(Name),
    Glob(Name),
    /// `extern crate`.
    Crate(String),
    /// `macro_rules!`.
    Macro(TokenStream),
    /// A macro in the place of an item, with those of its tokens that could not be read as items.
    Invocation(TokenStream),
}

pub struct Header {
    pub self_ty: syn::Type,
    pub of_trait: Option<syn::Path>,
    pub generics: syn::Generics,
    /// Its type parameters that nothing restricts.
    pub unbounded: Vec<Ident>,
}

impl std::ops::Index<DeclId> for Tree {
    type Output = Decl;

    fn index(&self, id: DeclId) -> &Decl {
        &self.decls[id.0]
    }
}

impl Tree {
    pub const ROOT: ScopeId = ScopeId(0);

    /// A tree without any crate, in which paths may start with these.
    fn new(crates: impl IntoIterator<Item = String>) -> Self {
        let crates = crates.into_iter().chain(["std", "core", "tarski"].map(String::from));
        Self { crates: crates.map(|name| (name, None)).collect(), ..Self::default() }
    }

    fn add_scope(&mut self, parent: Option<ScopeId>, name: Option<String>) -> ScopeId {
        self.scopes.push(Scope { parent, name, names: HashMap::new(), globs: Vec::new(), extent: None });
        ScopeId(self.scopes.len() - 1)
    }

    fn add(&mut self, decl: Decl) -> DeclId {
        let (id, name) = (DeclId(self.decls.len()), name_of(&decl.name));
        let scope = &mut self.scopes[decl.scope.0];
        match decl.kind {
            Kind::Glob(_) => scope.globs.push(id),
            Kind::Invocation(_) if decl.owner.is_none() => drop(self.invoking.insert(decl.scope)),
            Kind::Impl(_) | Kind::Invocation(_) => {}
            _ if decl.owner.is_some() => {}
            _ => scope.names.entry(name.clone()).or_default().push(id),
        }
        if matches!(decl.kind, Kind::Function(..) | Kind::Constant(_)) {
            self.placed.entry((name.clone(), origin::of(decl.name.span()).start.line)).or_default().push(id);
        }
        match decl.owner.map_or(&decl.kind, |owner| &self.decls[owner.0].kind) {
            Kind::Impl(_) => drop(self.impls.take()),
            Kind::Trait(_) if decl.owner.is_some() => self.in_traits.entry(name.clone()).or_default().push(id),
            _ => {}
        }
        self.named.entry(name).or_default().push(id);
        self.decls.push(decl);
        id
    }

    pub fn knows_crate(&self, name: &str) -> bool {
        self.crates.contains_key(name)
    }

    /// The scope, and then those around it.
    fn outwards(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |scope| self.scopes[scope.0].parent)
    }

    fn is_module(&self, scope: ScopeId) -> bool {
        self.scopes[scope.0].name.is_some()
    }

    pub fn module_of(&self, scope: ScopeId) -> ScopeId {
        self.outwards(scope).find(|&scope| self.is_module(scope)).unwrap_or(scope)
    }

    pub fn root_of(&self, scope: ScopeId) -> ScopeId {
        self.outwards(scope).last().unwrap_or(scope)
    }

    pub fn is_inside(&self, inner: ScopeId, outer: ScopeId) -> bool {
        self.outwards(inner).any(|scope| scope == outer)
    }

    /// The declarations of a name in all crates.
    pub fn namesakes(&self, name: &str) -> &[DeclId] {
        self.named.get(name).map_or(&[], Vec::as_slice)
    }

    /// The declarations of a name anywhere in the crate of a scope.
    fn all_named<'t>(&'t self, name: &str, near: ScopeId) -> impl Iterator<Item = DeclId> + use<'t> {
        let root = self.root_of(near);
        self.namesakes(name).iter().copied().filter(move |&id| self.root_of(self[id].scope) == root)
    }

    /// The `impl` block that a declaration is a member of.
    pub fn header(&self, member: DeclId) -> Option<&Header> {
        if let Kind::Impl(header) = &self[self[member].owner?].kind { Some(header) } else { None }
    }

    /// Tells a declaration from all others of its crate, also as another crate sees it.
    pub fn identity(&self, id: DeclId) -> String {
        let step = |scope: ScopeId| self.scopes[scope.0].name.clone().unwrap_or_else(|| scope.0.to_string());
        let mut steps: Vec<String> = self.outwards(self[id].scope).map(step).collect();
        steps.reverse();
        steps.push(name_of(&self[id].name));
        steps.extend(self[id].doubtful.then(|| id.0.to_string()));
        steps.join("::")
    }
}
