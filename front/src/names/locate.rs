//! Where in the tree the item stands that a macro has been given.

use std::collections::HashSet;

use proc_macro2::Ident;

use super::skim::HOLE;
use super::{DeclId, Kind, ScopeId, Tree};
use crate::syntax::{name_of, origin};

#[derive(Clone, Copy, Debug)]
pub struct Location {
    pub decl: Option<DeclId>,
    pub scope: ScopeId,
    /// No macro lies around it, so that its names mean what the tree says.
    pub is_certain: bool,
}

impl Tree {
    /// Finds a function or a constant by the file and the line of its name. A macro may write several from one line:
    /// those that have been found already are `taken`.
    pub fn locate(&mut self, name: &Ident, taken: &HashSet<DeclId>) -> Location {
        let wanted = origin::of(name.span());
        let is_there = |id: &DeclId| {
            self.root_of(self[*id].scope) == Self::ROOT
                && origin::of(self[*id].name.span()).file.path == wanted.file.path
        };
        let named = |name: &str| {
            let on_the_line = self.placed.get(&(name.to_owned(), wanted.start.line)).into_iter().flatten();
            Vec::from_iter(on_the_line.copied().filter(is_there))
        };
        let mut found = Some(named(&name_of(name))).filter(|found| !found.is_empty()).unwrap_or_else(|| named(HOLE));
        if found.iter().any(|&id| origin::of(self[id].name.span()).start == wanted.start) {
            found.retain(|&id| origin::of(self[id].name.span()).start == wanted.start);
        }
        if let Some(&id) = found.iter().find(|id| !taken.contains(id)).or(found.first()) {
            let is_certain = found.len() == 1 && !self[id].doubtful && !taken.contains(&id);
            return Location { decl: Some(id), scope: self[id].scope, is_certain };
        }
        let (path, line) = (wanted.file.path.as_deref(), wanted.start.line);
        let holds_it = |scope: &super::Scope| {
            scope
                .extent
                .as_ref()
                .is_some_and(|(file, first, last)| Some(&**file) == path && (*first..=*last).contains(&line))
        };
        match self.scopes.iter().rposition(holds_it).map(ScopeId) {
            None if path.and_then(|path| self.add_documented(path, line)).is_some() => {
                Location { is_certain: false, ..self.locate(name, taken) }
            }
            around => {
                // rustdoc moves the lines of a test, and leaves its columns.
                let is_moved = |&id: &DeclId| {
                    let found = origin::of(self[id].name.span());
                    Some(self[id].scope) == around
                        && self[id].doubtful
                        && matches!(self[id].kind, Kind::Function(..))
                        && (&found.file.path, found.start.column) == (&wanted.file.path, wanted.start.column)
                        && !taken.contains(&id)
                };
                let decl = self.all_named(&name_of(name), Self::ROOT).find(is_moved);
                Location { decl, scope: around.unwrap_or(Self::ROOT), is_certain: false }
            }
        }
    }

    /// The scope that the tree has for a body that defines something by name.
    pub fn scope_of(&self, body: &syn::Block) -> Option<ScopeId> {
        let name = body.stmts.iter().find_map(|stmt| match stmt {
            syn::Stmt::Item(syn::Item::Fn(it)) => Some(&it.sig.ident),
            syn::Stmt::Item(
                syn::Item::Struct(syn::ItemStruct { ident, .. })
                | syn::Item::Enum(syn::ItemEnum { ident, .. })
                | syn::Item::Trait(syn::ItemTrait { ident, .. }),
            ) => Some(ident),
            _ => None,
        })?;
        let place = |name: &Ident| {
            let origin = origin::of(name.span());
            (origin.file.path.clone(), origin.start)
        };
        let found = self.all_named(&name_of(name), Self::ROOT).find(|&id| place(&self[id].name) == place(name))?;
        Some(self[found].scope).filter(|&scope| !self[found].doubtful && !self.invoking.contains(&scope))
    }

    pub fn functions(&self) -> impl Iterator<Item = DeclId> {
        let all = (0..self.decls.len()).map(DeclId).filter(|&id| self.root_of(self[id].scope) == Self::ROOT);
        all.filter(|&id| matches!(self[id].kind, Kind::Function(..)))
    }

    /// What messages call a declaration.
    pub fn title(&self, id: DeclId) -> String {
        let owner = match (self.header(id), self[id].owner) {
            (Some(super::Header { self_ty: syn::Type::Path(ty), .. }), _) => crate::syntax::last_name(&ty.path) + "::",
            _ if matches!(self[id].kind, Kind::Module(_)) => "mod ".to_owned(),
            (None, Some(owner)) => name_of(&self[owner].name) + "::",
            _ => String::new(),
        };
        let mark = if matches!(self[id].kind, Kind::Invocation(_)) { "!" } else { "" };
        format!("{owner}{}{mark}", name_of(&self[id].name)).replace(HOLE, "(named by a macro)")
    }
}
