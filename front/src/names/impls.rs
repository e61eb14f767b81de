//! The `impl` blocks of the tree, by their types and by their traits.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{DeclId, Header, Kind, Meaning, Namespace, ScopeId, Tree};
use crate::syntax::paths::Name;
use crate::syntax::{last_name, name_of, type_arguments};

/// It is made when it is first needed, so that no question has to read each declaration.
#[derive(Default)]
pub(super) struct Impls {
    /// By the real name of the trait, and by the type if that is a declared one.
    of_traits: HashMap<String, HashMap<Option<DeclId>, Vec<DeclId>>>,
    of_types: HashMap<DeclId, Vec<DeclId>>,
    /// The members of those that are of no trait, by their types and their names.
    inherent: HashMap<(DeclId, String), Vec<DeclId>>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Rival {
    ForAnyType,
    /// One without `#[verified]`.
    ForALikeType,
}

impl Header {
    pub(super) fn of(block: &syn::ItemImpl) -> Self {
        let generics = block.generics.clone();
        let free = generics.type_params().filter(|param| param.bounds.is_empty() && generics.where_clause.is_none());
        let unbounded = free.map(|param| param.ident.clone()).collect();
        let of_trait = block.trait_.as_ref().map(|(path, _)| path.clone());
        Self { self_ty: (*block.self_ty).clone(), of_trait, generics, unbounded }
    }

    fn is_parameter(&self, ty: &syn::Type) -> bool {
        let syn::Type::Path(named) = ty else { return false };
        self.generics.type_params().any(|own| named.path.is_ident(&own.ident))
    }
}

impl Tree {
    fn impls(&self) -> &Impls {
        self.impls.get_or_init(|| {
            let (mut impls, mut types) = (Impls::default(), HashMap::new());
            for (id, decl) in self.decls.iter().enumerate().map(|(at, decl)| (DeclId(at), decl)) {
                if let Kind::Impl(header) = &decl.kind {
                    let ty =
                        self.nominal(decl.scope, &header.self_ty).filter(|_| !header.is_parameter(&header.self_ty));
                    ty.into_iter().for_each(|ty| impls.of_types.entry(ty).or_default().push(id));
                    match &header.of_trait {
                        Some(of) => {
                            let name = self.real_name(decl.scope, &Name::of(of), Namespace::Type);
                            impls.of_traits.entry(name).or_default().entry(ty).or_default().push(id);
                        }
                        None => types.extend(ty.map(|ty| (id, ty))),
                    }
                } else if let Some(&ty) = decl.owner.and_then(|owner| types.get(&owner)) {
                    impls.inherent.entry((ty, name_of(&decl.name))).or_default().push(id);
                }
            }
            impls
        })
    }

    /// The `impl`s of each trait of this name: for a declared type, or with `None` for all other types.
    fn impls_of(&self, trait_name: &str, ty: Option<DeclId>) -> impl Iterator<Item = (DeclId, &Header)> {
        let found = self.impls().of_traits.get(trait_name).and_then(|by_type| by_type.get(&ty));
        found.into_iter().flatten().filter_map(|&id| match &self[id].kind {
            Kind::Impl(header) => Some((id, &**header)),
            _ => None,
        })
    }

    /// Whether its crate has an `impl` of this trait for it.
    pub fn implements(&self, id: DeclId, trait_name: &str) -> bool {
        self.impls_of(trait_name, Some(id)).next().is_some()
    }

    /// Whether any declared type has an `impl` of this trait.
    pub fn is_implemented(&self, trait_name: &str) -> bool {
        self.impls().of_traits.contains_key(trait_name)
    }

    /// The `impl` blocks of a trait that no macro writes, each with its scope. Of those for declared types, only the
    /// ones for `among` count.
    pub fn implementations(&self, of: DeclId, among: &[DeclId]) -> Vec<(ScopeId, &Header)> {
        let name = name_of(&self[of].name);
        let is_of_it = |&(id, header): &(DeclId, &Header)| {
            let meaning = |path| self.resolve(self[id].scope, &Name::of(path), Namespace::Type);
            !self[id].doubtful && header.of_trait.as_ref().map(meaning) == Some(Meaning::Decl(of))
        };
        let found = among.iter().copied().map(Some).chain([None]).flat_map(|ty| self.impls_of(&name, ty));
        found.filter(is_of_it).map(|(id, header)| (self[id].scope, header)).collect()
    }

    /// Whether a verified `impl` block of a struct stands in the scope that declares it.
    pub fn has_verified_block_beside(&self, id: DeclId) -> bool {
        let mut blocks = self.impls().of_types.get(&id).into_iter().flatten();
        blocks.any(|&block| self[block].scope == self[id].scope && self[block].is_annotated)
    }

    /// Another `impl` of a trait that may be for the type `ty`, and that calls are not followed into. A survey takes
    /// each that no macro writes to be verified.
    pub fn rival(&self, scope: ScopeId, of: &syn::Path, ty: &syn::Type, is_surveyed: bool) -> Option<Rival> {
        let name = self.real_name(scope, &Name::of(of), Namespace::Type);
        let is_for_any = |(id, header): (DeclId, &Header)| {
            let forwards = pointee(ty).and(pointee(&header.self_ty)).is_some_and(|it| header.is_parameter(it));
            !self[id].doubtful && (forwards || header.is_parameter(&header.self_ty))
        };
        let is_unverified = |(id, _): (DeclId, _)| !self[id].is_annotated && (self[id].doubtful || !is_surveyed);
        if self.impls_of(&name, None).any(is_for_any) {
            return Some(Rival::ForAnyType);
        }
        self.impls_of(&name, self.nominal(scope, ty)).any(is_unverified).then_some(Rival::ForALikeType)
    }

    pub fn has_inherent(&self, id: DeclId, member: &str) -> bool {
        !self.inherent(id, member).is_empty()
    }

    /// The members of this name that a type has in `impl`s of no trait.
    pub fn inherent(&self, id: DeclId, member: &str) -> &[DeclId] {
        self.impls().inherent.get(&(id, member.to_owned())).map_or(&[], Vec::as_slice)
    }
}

/// What a written reference or `Box` points to.
pub fn pointee(ty: &syn::Type) -> Option<&syn::Type> {
    match ty {
        syn::Type::Reference(to) => Some(&to.elem),
        syn::Type::Path(it) if last_name(&it.path) == "Box" => type_arguments(&it.path).first().copied(),
        _ => None,
    }
}
