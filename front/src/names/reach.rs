//! From a declaration to a path that names it.

use std::collections::{HashMap, HashSet, VecDeque};

use proc_macro2::{Ident, Span};

use super::{Decl, DeclId, Kind, Meaning, Namespace, ScopeId, Tree};
use crate::syntax::name_of;
use crate::syntax::paths::Name;

impl Tree {
    /// The path through the modules in which something is declared, if `viewer` may take it.
    pub fn own_path(&self, id: DeclId, viewer: ScopeId) -> Option<Name> {
        let (mut segments, mut decl) = (Vec::new(), &self[id]);
        loop {
            if decl.doubtful || !self.is_module(decl.scope) || !self.is_visible(&decl.vis, decl.scope, viewer) {
                return None;
            }
            segments.push(decl.name.clone());
            let scope = &self.scopes[decl.scope.0];
            let Some(parent) = scope.parent else { break };
            let is_this = |it: &&DeclId| matches!(self[**it].kind, Kind::Module(module) if module == decl.scope);
            decl = &self[*self.scopes[parent.0].names.get(scope.name.as_ref()?)?.iter().find(is_this)?];
        }
        let mut path = self.start_of(decl.scope)?;
        path.segments.extend(segments.into_iter().rev());
        Some(path)
    }

    /// Any path by which `viewer` can name a type.
    pub fn path_to(&self, id: DeclId, viewer: ScopeId) -> Option<Name> {
        let bare = Name { rooted: false, segments: vec![self[id].name.clone()] };
        let is_in_scope = self.resolve_fully(viewer, &bare, Namespace::Type) == Meaning::Decl(id);
        self.own_path(id, viewer).or(is_in_scope.then_some(bare)).or_else(|| self.exported(id, viewer))
    }

    /// The declaration with a name and an [identity](Self::identity), unless a macro writes it.
    pub fn identified(&self, name: &str, identity: &str) -> Option<DeclId> {
        self.named.get(name)?.iter().copied().find(|&id| self.identity(id) == identity && !self[id].doubtful)
    }

    /// The path of the struct with an [identity](Self::identity), if `viewer` sees all its fields.
    pub fn open_struct(&self, name: &str, identity: &str, viewer: ScopeId) -> Option<Name> {
        let id = self.identified(name, identity)?;
        self.path_to(id, viewer).filter(|_| self.is_open(id, viewer))
    }

    /// A shortest path through re-exports.
    fn exported(&self, id: DeclId, viewer: ScopeId) -> Option<Name> {
        let root = self.root_of(self[id].scope);
        let (mut seen, mut queue) = (HashSet::from([root]), VecDeque::from([(root, self.start_of(root)?)]));
        while let Some((module, path)) = queue.pop_front() {
            let mut names: Vec<&Ident> = self.scopes[module.0].names.values().map(|ids| &self[ids[0]].name).collect();
            names.sort();
            for name in names.into_iter().chain([&self[id].name]) {
                let longer = || Name {
                    rooted: path.rooted,
                    segments: [&path.segments[..], std::slice::from_ref(name)].concat(),
                };
                match self.offered(module, &name_of(name), Namespace::Type, viewer) {
                    Some(Meaning::Decl(found)) if found == id => return Some(longer()),
                    Some(Meaning::Module(inner)) if seen.insert(inner) => queue.push_back((inner, longer())),
                    _ => {}
                }
            }
        }
        None
    }

    /// For each function that other crates can name, a path by which they can, without the name of this crate.
    pub fn public_functions(&mut self) -> HashMap<DeclId, Vec<Ident>> {
        let (outsider, mut found) = (self.add_scope(None, Some(String::new())), HashMap::new());
        let (mut seen, mut queue) = (HashSet::from([Self::ROOT]), VecDeque::from([(Self::ROOT, Vec::new())]));
        let is_function = |decl: &&Decl| decl.is_annotated && matches!(decl.kind, Kind::Function(..));
        let functions = Vec::from_iter(self.decls.iter().filter(is_function).map(|decl| &decl.name));
        while let Some((module, path)) = queue.pop_front() {
            let scope = &self.scopes[module.0];
            let mut names = Vec::from_iter(scope.names.values().map(|ids| &self[ids[0]].name));
            let is_exported = |&glob: &DeclId| matches!(self[glob].vis, syn::Visibility::Public(_));
            names.extend(functions.iter().filter(|_| scope.globs.iter().any(is_exported)));
            names.sort();
            for name in names.into_iter().filter(|name| *name != "_") {
                let longer = || [&path[..], std::slice::from_ref(name)].concat();
                let offered = |namespace| self.offered(module, &name_of(name), namespace, outsider);
                if let Some(Meaning::Decl(id)) = offered(Namespace::Value) {
                    found.entry(id).or_insert_with(longer);
                }
                match offered(Namespace::Type) {
                    Some(Meaning::Module(inner)) if seen.insert(inner) => queue.push_back((inner, longer())),
                    _ => {}
                }
            }
        }
        found
    }

    fn start_of(&self, root: ScopeId) -> Option<Name> {
        let rooted = root != Self::ROOT;
        let name = if rooted { self.crates.iter().find(|known| *known.1 == Some(root))?.0 } else { "crate" };
        Some(Name { rooted, segments: vec![Ident::new(name, Span::call_site())] })
    }
}
