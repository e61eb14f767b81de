//! The paths from the root of the crate to its annotated functions.
//!
//! Generated code takes such a path whether the user ever does or not. So a path that rustc might refuse is left out.

use std::collections::{HashMap, HashSet, VecDeque};

use proc_macro2::Ident;

use super::{Decl, DeclId, Kind, Meaning, Namespace, ScopeId, Tree};
use crate::syntax::name_of;
use crate::syntax::paths::is_word;

type Paths = HashMap<DeclId, Vec<Ident>>;

/// No path has the name of the crate in it.
pub struct Exports {
    /// Those that other crates may take.
    pub public: Paths,
    /// Those that all of this crate may take.
    pub internal: Paths,
}

impl Tree {
    pub fn exports(&mut self) -> Exports {
        let outsider = self.add_scope(None, Some(String::new()));
        Exports { public: self.paths_for(outsider), internal: self.paths_for(Self::ROOT) }
    }

    fn paths_for(&self, viewer: ScopeId) -> Paths {
        let is_function = |decl: &Decl| decl.is_annotated && matches!(decl.kind, Kind::Function(..));
        let functions = Vec::from_iter((0..self.decls.len()).map(DeclId).filter(|&id| is_function(&self[id])));
        let own = |&id: &DeclId| Some((id, self.own_path(id, viewer)?.segments.split_off(1)));
        let mut found = Paths::from_iter(functions.iter().filter(|&&id| self[id].owner.is_none()).filter_map(own));
        let hidden = functions.iter().filter(|id| !found.contains_key(id) && self[**id].owner.is_none());
        let hidden = Vec::from_iter(hidden.map(|&id| &self[id].name));
        let (mut seen, mut queue) = (HashSet::from([Self::ROOT]), VecDeque::from([(Self::ROOT, Vec::new())]));
        while let Some((module, path)) = queue.pop_front().filter(|_| !hidden.is_empty()) {
            let mut names = Vec::from_iter(self.scopes[module.0].names.values().map(|ids| &self[ids[0]].name));
            names.extend(hidden.iter().filter(|_| !self.scopes[module.0].globs.is_empty()));
            names.sort();
            for name in names.into_iter().filter(|name| *name != "_") {
                let (longer, name) = (|| [&path[..], std::slice::from_ref(name)].concat(), name_of(name));
                let offered = |namespace| {
                    self.offered(module, &name, namespace, viewer).filter(|_| self.is_sure(module, &name, namespace, 0))
                };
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

    /// Whether no macro and no second glob can have a part in what a name means in a module.
    fn is_sure(&self, module: ScopeId, name: &str, namespace: Namespace, depth: usize) -> bool {
        const DEEPEST: usize = 8;
        let scope = &self.scopes[module.0];
        let named = scope.names.get(name).map_or(&[][..], Vec::as_slice);
        if depth == DEEPEST || named.iter().any(|&id| self[id].doubtful) {
            return false;
        }
        for &id in named {
            match &self[id].kind {
                Kind::Function(..) if namespace == Namespace::Value => return true,
                Kind::Module(_) if namespace == Namespace::Type => return true,
                Kind::Import(path) if !matches!(self.resolve(module, path, namespace), Meaning::Unbound { .. }) => {
                    let mut prefix = path.clone();
                    let last = prefix.segments.pop().map(|last| name_of(&last)).unwrap_or_default();
                    let source = (!prefix.segments.is_empty()).then(|| self.resolve(module, &prefix, Namespace::Type));
                    return matches!(source, Some(Meaning::Module(it)) if self.is_sure(it, &last, namespace, depth + 1));
                }
                _ => {}
            }
        }
        let mut sources = Vec::new();
        for &glob in &scope.globs {
            let Kind::Glob(path) = &self[glob].kind else { continue };
            match self.resolve(module, path, Namespace::Type) {
                _ if self[glob].doubtful => return false,
                Meaning::Module(source) if self.offered(source, name, namespace, module).is_some() => {
                    sources.push(source)
                }
                Meaning::Module(source) if !self.invoking.contains(&source) => {}
                Meaning::Outside(steps) if steps[0] == "tarski" && !is_word(name) => {}
                _ => return false,
            }
        }
        let is_only = |source| !self.invoking.contains(&module) && self.is_sure(source, name, namespace, depth + 1);
        matches!(sources[..], [source] if is_only(source))
    }
}
