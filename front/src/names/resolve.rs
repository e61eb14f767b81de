//! From a path to its declaration, by the rules of rustc.
//!
//! A name is sought in the blocks around it and then in its module. In each, a declaration or an import by name hides
//! what a glob imports. Other crates come last.

use std::collections::HashSet;

use syn::Visibility;

use super::imports::{Following, Import};
use super::{DeclId, Kind, ScopeId, Tree};
use crate::syntax::paths::Name;
use crate::syntax::{DOLLAR_CRATE, name_of};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Type,
    Value,
    Macro,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// Never an import or a module.
    Decl(DeclId),
    Module(ScopeId),
    /// A member of a type or a trait, or a variant of an enum.
    Member(DeclId, String),
    /// The path, from the name of its crate on, to something in another crate.
    Outside(Vec<String>),
    /// Nothing in the tree has this name. It may be built in, be written by a macro, or lie in one of the modules of
    /// other crates that globs import here.
    Unbound {
        name: String,
        globs: Vec<Vec<String>>,
    },
}

/// One resolution, which may lead through many imports.
struct Search<'t> {
    tree: &'t Tree,
    /// Whether it follows paths into the dependencies that have been read.
    enters_crates: bool,
    imports: Following,
}

/// What a lookup of one name has passed.
#[derive(Default)]
struct Trail {
    seen: HashSet<ScopeId>,
    globs: Vec<Vec<String>>,
}

impl Tree {
    /// What a path means in a scope. It stops at the border of the crate.
    pub fn resolve(&self, scope: ScopeId, path: &Name, namespace: Namespace) -> Meaning {
        Search { tree: self, enters_crates: self.root_of(scope) != Self::ROOT, imports: Following::default() }
            .path(scope, path, namespace)
    }

    /// The same, and on into the dependencies that have been read.
    pub fn resolve_fully(&self, scope: ScopeId, path: &Name, namespace: Namespace) -> Meaning {
        Search { tree: self, enters_crates: true, imports: Following::default() }.path(scope, path, namespace)
    }

    /// The name of what a path means, whatever it has been imported as.
    pub fn real_name(&self, scope: ScopeId, path: &Name, namespace: Namespace) -> String {
        match self.resolve(scope, path, namespace) {
            Meaning::Decl(id) => name_of(&self[id].name),
            Meaning::Module(module) => self.scopes[module.0].name.clone().unwrap_or_default(),
            Meaning::Outside(mut steps) => steps.pop().unwrap_or_default(),
            Meaning::Member(_, name) | Meaning::Unbound { name, .. } => name,
        }
    }

    /// The struct, enum or other type that a written type stands for, behind any aliases.
    pub fn nominal(&self, mut scope: ScopeId, ty: &syn::Type) -> Option<DeclId> {
        let mut ty = ty;
        for _ in 0..16 {
            let syn::Type::Path(named) = ty else { return None };
            let id = self.guess(scope, &Name::of(&named.path), Namespace::Type)?;
            let Kind::Alias(alias) = &self[id].kind else { return Some(id) };
            (scope, ty) = (self[id].scope, &alias.ty);
        }
        None
    }

    /// The declaration that a path means. A macro may have imported it, so for want of one: the nearest of its name.
    pub fn guess(&self, scope: ScopeId, path: &Name, namespace: Namespace) -> Option<DeclId> {
        match self.resolve_fully(scope, path, namespace) {
            Meaning::Decl(id) => Some(id),
            Meaning::Unbound { name, .. } => {
                let fits = |&id: &DeclId| self[id].owner.is_none() && lives_in(&self[id].kind, namespace);
                let distance = |&id: &DeclId| self.outwards(scope).position(|it| self.is_inside(self[id].scope, it));
                self.all_named(&name, scope).filter(fits).min_by_key(distance)
            }
            _ => None,
        }
    }

    /// The constant `Type::NAME`: that of an inherent `impl`, or else of a trait, at best one that is in scope
    /// at `near`. `None` stands for a type that is not declared in the tree.
    pub fn associated_constant(&self, owner: Option<DeclId>, name: &str, near: ScopeId) -> Option<DeclId> {
        let rank = |id: DeclId| match self.header(id) {
            Some(header) if self.nominal(self[id].scope, &header.self_ty) == owner => Some(header.of_trait.is_some()),
            _ => None,
        };
        let is_in_scope = |id: DeclId| {
            let written = self.header(id).and_then(|header| header.of_trait.as_ref());
            let of =
                written.map_or(self[id].owner, |path| self.guess(self[id].scope, &Name::of(path), Namespace::Type));
            of.is_some_and(|of| {
                let bare = Name { rooted: false, segments: vec![self[of].name.clone()] };
                self.resolve_fully(near, &bare, Namespace::Type) == Meaning::Decl(of)
            })
        };
        let near = owner.map_or(near, |owner| self[owner].scope);
        let is_constant = |&id: &DeclId| self[id].owner.is_some() && matches!(self[id].kind, Kind::Constant(_));
        // A trait's own default is the last resort.
        let candidates = self.all_named(name, near).filter(is_constant);
        let is_of_an_impl = |id: DeclId| self.header(id).is_some() && !self[id].doubtful;
        candidates.min_by_key(|&id| (rank(id).is_none(), rank(id), is_of_an_impl(id), !is_in_scope(id)))
    }

    /// The members of this name that the traits of a crate have, each with its trait.
    pub fn trait_members(&self, name: &str, near: ScopeId) -> impl Iterator<Item = (DeclId, DeclId)> {
        let root = self.root_of(near);
        let members = self.in_traits.get(name).into_iter().flatten().filter_map(|&id| Some((id, self[id].owner?)));
        members.filter(move |(id, _)| self.root_of(self[*id].scope) == root)
    }

    /// Whether code in `viewer` may use what is declared in `scope` with this visibility.
    pub fn is_visible(&self, vis: &Visibility, scope: ScopeId, viewer: ScopeId) -> bool {
        let module = self.module_of(scope);
        let limit = match vis {
            Visibility::Public(_) => return true,
            Visibility::Inherited => module,
            Visibility::Restricted(to) => {
                // The path leads to an ancestor, so it needs no import.
                let path = Name::of(&to.path);
                let depth = path.segments.iter().filter(|step| *step != "crate" && *step != DOLLAR_CRATE).count();
                let modules: Vec<ScopeId> = self.outwards(module).filter(|&it| self.is_module(it)).collect();
                let up = match path.segments.first().map(name_of).as_deref() {
                    Some("self" | "super") => path.segments.iter().filter(|step| *step == "super").count(),
                    _ => modules.len().saturating_sub(depth + 1),
                };
                modules.get(up).copied().unwrap_or(module)
            }
        };
        self.is_inside(viewer, limit)
    }

    /// The item of another module that a declaration hides, with the glob that would import it.
    pub fn hidden_by(&self, id: DeclId, namespace: Namespace) -> Option<(DeclId, DeclId)> {
        let (scope, name) = (self[id].scope, name_of(&self[id].name));
        let mut search = Search { tree: self, enters_crates: false, imports: Following::default() };
        self.scopes[scope.0].globs.iter().find_map(|&glob| {
            let Meaning::Module(module) = search.follow(glob, Namespace::Type)? else { return None };
            let mut trail = Trail { seen: HashSet::from([scope]), ..Trail::default() };
            let Meaning::Decl(hidden) = search.inside(module, &name, namespace, &[scope], &mut trail)? else {
                return None;
            };
            Some((hidden, glob))
        })
    }

    /// What a module offers to `viewer` under a name.
    pub(super) fn offered(
        &self,
        module: ScopeId,
        name: &str,
        namespace: Namespace,
        viewer: ScopeId,
    ) -> Option<Meaning> {
        Search { tree: self, enters_crates: true, imports: Following::default() }.inside(
            module,
            name,
            namespace,
            &[viewer],
            &mut Trail::default(),
        )
    }
}

fn lives_in(kind: &Kind, namespace: Namespace) -> bool {
    match kind {
        Kind::Struct(item) if !matches!(item.fields, syn::Fields::Named(_)) => namespace != Namespace::Macro,
        Kind::Struct(_) | Kind::Alias(_) | Kind::Enum(_) | Kind::Union | Kind::Trait(_) => namespace == Namespace::Type,
        Kind::Constant(_) | Kind::Static(_) | Kind::Function(..) => namespace == Namespace::Value,
        Kind::Macro(_) => namespace == Namespace::Macro,
        _ => false,
    }
}

impl Search<'_> {
    fn path(&mut self, scope: ScopeId, path: &Name, namespace: Namespace) -> Meaning {
        let tree = self.tree;
        let mut meaning = None;
        for (at, segment) in path.segments.iter().enumerate() {
            let name = name_of(segment);
            let namespace = if at + 1 == path.segments.len() { namespace } else { Namespace::Type };
            let parent = |module: ScopeId| tree.module_of(tree.scopes[module.0].parent.unwrap_or(module));
            let mut trail = Trail::default();
            let found = match (meaning, name.as_str()) {
                (None, "crate" | DOLLAR_CRATE) => Some(Meaning::Module(tree.root_of(scope))),
                (None, "self") => Some(Meaning::Module(tree.module_of(scope))),
                (None, "super") => Some(Meaning::Module(parent(tree.module_of(scope)))),
                (None, _) if path.rooted => self.other_crate(scope, &name),
                (None, _) => self.lexical(scope, &name, namespace, &mut trail),
                (Some(Meaning::Module(module)), "super") => Some(Meaning::Module(parent(module))),
                (Some(Meaning::Module(module)), _) => self.inside(module, &name, namespace, &[], &mut trail),
                (Some(Meaning::Decl(id) | Meaning::Member(id, _)), _) => Some(Meaning::Member(id, name.clone())),
                (Some(Meaning::Outside(steps)), _) => Some(Meaning::Outside([steps, vec![name.clone()]].concat())),
                (Some(Meaning::Unbound { .. }), _) => None,
            };
            meaning = Some(found.unwrap_or(Meaning::Unbound { name, globs: trail.globs }));
        }
        meaning.unwrap_or(Meaning::Module(tree.root_of(scope)))
    }

    fn lexical(&mut self, scope: ScopeId, name: &str, namespace: Namespace, trail: &mut Trail) -> Option<Meaning> {
        let tree = self.tree;
        let blocks = tree.outwards(scope).take_while(|&scope| !tree.is_module(scope));
        let around = blocks.chain([tree.module_of(scope)]);
        // In an import, a glob that hid a crate would be ambiguous.
        let is_crate = self.imports.is_in_an_import() && namespace == Namespace::Type && tree.crates.contains_key(name);
        let may_have = |scope: &ScopeId| !is_crate || tree.scopes[scope.0].names.contains_key(name);
        let found = around.filter(may_have).find_map(|scope| self.inside(scope, name, namespace, &[], trail));
        found.or_else(|| self.other_crate(scope, name).filter(|_| namespace == Namespace::Type))
    }

    fn other_crate(&mut self, scope: ScopeId, name: &str) -> Option<Meaning> {
        let (tree, root) = (self.tree, self.tree.root_of(scope));
        let declared = tree.scopes[root.0].names.get(name).into_iter().flatten();
        let real =
            declared.into_iter().find_map(|&id| if let Kind::Crate(real) = &tree[id].kind { Some(real) } else { None });
        real.map(String::as_str)
            .or(tree.crates.contains_key(name).then_some(name))
            .map(|real| self.crate_named(root, real))
    }

    fn crate_named(&self, scope: ScopeId, name: &str) -> Meaning {
        match self.tree.crates.get(name) {
            _ if name == "self" => Meaning::Module(self.tree.root_of(scope)),
            Some(&Some(root)) if self.enters_crates => Meaning::Module(root),
            _ => Meaning::Outside(vec![name.to_owned()]),
        }
    }

    /// A name of one scope that all `viewers` can see. A glob imports only what its own scope can.
    fn inside(
        &mut self,
        scope: ScopeId,
        name: &str,
        namespace: Namespace,
        viewers: &[ScopeId],
        trail: &mut Trail,
    ) -> Option<Meaning> {
        let tree = self.tree;
        if !trail.seen.insert(scope) {
            return None;
        }
        let is_seen = |id: DeclId| viewers.iter().all(|&viewer| tree.is_visible(&tree[id].vis, scope, viewer));
        let mut declared = tree.scopes[scope.0].names.get(name).cloned().unwrap_or_default();
        // An import from another crate may well be of another namespace.
        declared.sort_by_key(|&id| (tree[id].doubtful, matches!(tree[id].kind, Kind::Import(_))));
        if let Some((id, meaning)) = declared.into_iter().find_map(|id| Some((id, self.declared(id, namespace)?))) {
            return is_seen(id).then_some(meaning);
        }
        let viewers = [viewers, &[scope]].concat();
        for &glob in tree.scopes[scope.0].globs.iter().filter(|&&glob| is_seen(glob)) {
            let found = match self.follow(glob, Namespace::Type) {
                Some(Meaning::Module(module)) => self.inside(module, name, namespace, &viewers, trail),
                Some(Meaning::Decl(id)) if let Kind::Enum(item) = &tree[id].kind => item
                    .variants
                    .iter()
                    .any(|it| name_of(&it.ident) == name)
                    .then(|| Meaning::Member(id, name.to_owned())),
                Some(Meaning::Outside(module)) => {
                    trail.globs.push(module);
                    None
                }
                _ => None,
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }

    fn declared(&mut self, id: DeclId, namespace: Namespace) -> Option<Meaning> {
        let decl = &self.tree[id];
        match &decl.kind {
            Kind::Module(scope) if namespace == Namespace::Type => Some(Meaning::Module(*scope)),
            Kind::Crate(name) if namespace == Namespace::Type => Some(self.crate_named(decl.scope, name)),
            Kind::Import(_) => match self.follow(id, namespace)? {
                // If the import is of something in another namespace, it hides nothing in this one.
                Meaning::Unbound { .. } if self.binds_elsewhere(id, namespace) => None,
                meaning => Some(meaning),
            },
            kind => lives_in(kind, namespace).then_some(Meaning::Decl(id)),
        }
    }

    fn binds_elsewhere(&mut self, import: DeclId, namespace: Namespace) -> bool {
        let mut others =
            [Namespace::Type, Namespace::Value, Namespace::Macro].into_iter().filter(|it| *it != namespace);
        others.any(|other| matches!(self.follow(import, other), Some(Meaning::Decl(_) | Meaning::Module(_))))
    }

    fn follow(&mut self, import: DeclId, namespace: Namespace) -> Option<Meaning> {
        let decl = &self.tree[import];
        let (Kind::Import(path) | Kind::Glob(path)) = &decl.kind else { return None };
        let import = Import { decl: import, namespace, enters_crates: self.enters_crates };
        if let Some(known) = self.imports.recall(import, &self.tree.imports) {
            return known;
        }
        self.imports.begin(import);
        let meaning = self.path(decl.scope, path, namespace);
        self.imports.end(&meaning, &self.tree.imports);
        Some(meaning)
    }
}
