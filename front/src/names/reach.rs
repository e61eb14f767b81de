//! From a declaration to a path that names it.

use std::collections::{HashSet, VecDeque};

use proc_macro2::{Ident, Span};

use super::{DeclId, Kind, Meaning, Namespace, ScopeId, Tree};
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
        let is_in_scope = || self.resolve_fully(viewer, &bare, Namespace::Type) == Meaning::Decl(id);
        self.own_path(id, viewer).or_else(|| is_in_scope().then(|| bare.clone())).or_else(|| {
            let module = self.module_of(viewer);
            self.exported.borrow_mut().entry((id, module)).or_insert_with(|| self.search_exports(id, module)).clone()
        })
    }

    /// The declaration with a name and an [identity](Self::identity), unless a macro writes it.
    pub fn identified(&self, name: &str, identity: &str) -> Option<DeclId> {
        let mut known = self.identified.borrow_mut();
        if !known.contains_key(identity) {
            for &id in self.named.get(name)?.iter().filter(|&&id| !self[id].doubtful) {
                known.entry(self.identity(id)).or_insert(id);
            }
        }
        known.get(identity).copied()
    }

    /// The path of the struct with an [identity](Self::identity), if `viewer` sees all its fields.
    pub fn open_struct(&self, name: &str, identity: &str, viewer: ScopeId) -> Option<Name> {
        let id = self.identified(name, identity)?;
        self.path_to(id, viewer).filter(|_| self.is_open(id, viewer))
    }

    /// A shortest path through re-exports.
    fn search_exports(&self, id: DeclId, viewer: ScopeId) -> Option<Name> {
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

    fn start_of(&self, root: ScopeId) -> Option<Name> {
        let rooted = root != Self::ROOT;
        let name = if rooted { self.crates.iter().find(|known| *known.1 == Some(root))?.0 } else { "crate" };
        Some(Name { rooted, segments: vec![Ident::new(name, Span::call_site())] })
    }
}
