//! Paths that make a struct or a variant, in an expression or in a pattern.

use quote::{ToTokens, format_ident, quote};
use syn::Path;
use syn::spanned::Spanned;

use super::Context;
use super::confirm::bare;
use super::resolve::Found;
use crate::error::{Result, all, fail};
use crate::names::{DeclId, Kind, Meaning, Namespace};
use crate::syntax::{last_name, name_of, path_text, prefix, type_arguments};
use crate::types::{Field, Standard, Ty, Value};

pub struct Constructor {
    pub ty: Ty,
    /// The position of the variant.
    pub case: Option<usize>,
}

impl Constructor {
    pub fn fields(&self) -> Vec<Field> {
        self.case.map_or_else(|| self.ty.fields(), |at| self.ty.cases().swap_remove(at).fields)
    }

    pub fn make(&self, fields: Vec<Value>) -> Value {
        Value::absent(&self.ty).rebuilt(self.case, fields)
    }
}

impl Context<'_> {
    /// What a path that is called, or that stands alone, makes. The arguments of a library type are unknowns.
    pub fn constructor(&mut self, path: &Path) -> Result<Option<Constructor>> {
        let tree = &self.env.registry.tree;
        match (self.meaning(path, Namespace::Value), prefix(path)) {
            (Meaning::Decl(id), _) if matches!(tree[id].kind, Kind::Struct(_)) => {}
            _ if path.is_ident("Self") && self.scope.is_some() => {}
            (Meaning::Member(id, name), owner) if self.is_imported_variant(id, owner.as_ref()) => {
                return self.imported_variant(path, id, &name, Namespace::Value).map(Some);
            }
            _ => return self.variant(path)?.map_or_else(|| self.library_constructor(path), |found| Ok(Some(found))),
        }
        let ty = self.named_type(path)?;
        match &ty {
            Ty::Struct(def) if !def.is_enum() && self.reading.is_empty() => self.confirm.maker(path, def),
            Ty::Struct(def) if !def.is_enum() => {}
            _ => return fail(path, format!("`{}` makes no struct that is modelled{}", path_text(path), ty.remark())),
        }
        Ok(Some(Constructor { ty, case: None }))
    }

    /// The same for a path before braces.
    pub fn braced_constructor(&mut self, path: &Path) -> Result<Constructor> {
        if let Meaning::Member(id, name) = self.meaning(path, Namespace::Type)
            && self.is_imported_variant(id, prefix(path).as_ref())
        {
            return self.imported_variant(path, id, &name, Namespace::Type);
        } else if let Some(variant) = self.variant(path)? {
            return Ok(variant);
        }
        match self.named_type(path)? {
            Ty::Struct(def) if !def.is_enum() => Ok(Constructor { ty: Ty::Struct(def), case: None }),
            ty => fail(path, format!("`{}` is no struct that is modelled{}", path_text(path), ty.remark())),
        }
    }

    fn is_imported_variant(&self, of: DeclId, owner: Option<&Path>) -> bool {
        matches!(self.env.registry.tree[of].kind, Kind::Enum(_)) && !owner.is_some_and(|it| self.names_a_type(it))
    }

    fn imported_variant(&mut self, path: &Path, of: DeclId, name: &str, namespace: Namespace) -> Result<Constructor> {
        let found = self.scope.and_then(|scope| self.env.registry.tree.path_to(of, scope));
        let Some(owner) = found.map(|found| found.at(path.span()).to_path()) else {
            return fail(path, "the enum of this variant cannot be named here; make it visible");
        };
        let ty = self.named_type(&owner)?;
        let (Ty::Struct(def), Some(case)) = (&ty, ty.cases().iter().position(|case| case.name == name)) else {
            return fail(path, format!("`{ty}` has no variant `{name}` that is modelled{}", ty.remark()));
        };
        if self.reading.is_empty() {
            self.confirm.variant(path, &owner, def, case, namespace);
        }
        Ok(Constructor { ty, case: Some(case) })
    }

    /// `Enum::Variant`. Nothing else of that name can hide it.
    fn variant(&mut self, path: &Path) -> Result<Option<Constructor>> {
        let Some(owner) = prefix(path).filter(|owner| self.scope.is_some() && self.names_a_type(owner)) else {
            return Ok(None);
        };
        let (tree, name) = (&self.env.registry.tree, last_name(path));
        let is_there = match self.find_type(&owner)? {
            Found::Declared(id) => {
                let id =
                    if let Kind::Alias(it) = &tree[id].kind { tree.nominal(tree[id].scope, &it.ty) } else { Some(id) };
                let has = |item: &syn::ItemEnum| item.variants.iter().any(|variant| name_of(&variant.ident) == name);
                id.is_some_and(|id| matches!(&tree[id].kind, Kind::Enum(item) if has(item)))
            }
            Found::Foreign(def) => def.variants.iter().any(|variant| variant.name == name),
            Found::Other(_) => false,
        };
        if !is_there {
            return Ok(None);
        }
        let ty = self.named_type(&owner)?;
        match ty.cases().iter().position(|case| case.name == name) {
            Some(case) => Ok(Some(Constructor { ty, case: Some(case) })),
            None => fail(path, format!("`{ty}` is no enum that is modelled{}", ty.remark())),
        }
    }

    fn library_constructor(&mut self, path: &Path) -> Result<Option<Constructor>> {
        let result = Ty::Standard(Standard::Result, vec![Ty::Never; 2]);
        let (shape, case, real) = match self.library_name(path).as_deref() {
            Some("None") => (Ty::Never.option(), Some(0), None),
            Some("Some") => (Ty::Never.option(), Some(1), Some(quote!(::core::option::Option::<()>::Some))),
            Some("Ok") => (result, Some(0), Some(quote!(::core::result::Result::<(), ()>::Ok))),
            Some("Err") => (result, Some(1), Some(quote!(::core::result::Result::<(), ()>::Err))),
            Some(name @ ("Included" | "Excluded" | "Unbounded")) => {
                let case = ["Included", "Excluded", "Unbounded"].iter().position(|it| *it == name);
                (Ty::Standard(Standard::Bound, vec![Ty::Never]), case, None)
            }
            Some("Reverse") => {
                (Ty::Standard(Standard::Reverse, vec![Ty::Never]), None, Some(quote!(::core::cmp::Reverse::<()>)))
            }
            _ => return Ok(None),
        };
        let owner = if case.is_some() { self.owner_in(path)? } else { None };
        let is_alias = prefix(path).is_some_and(|it| matches!(self.meaning(&it, Namespace::Type), Meaning::Decl(_)));
        match real {
            _ if !self.reading.is_empty() || is_alias && owner.is_some() => {}
            _ if matches!(shape, Ty::Standard(Standard::Bound, _)) => {
                let name = format_ident!("{}", shape.cases()[case.unwrap_or(0)].name);
                self.confirm.same_item(path, quote!(::core::ops::Bound::#name))
            }
            Some(real) => self.confirm.same_function(&bare(path), real.to_token_stream()),
            None => self.confirm.none(path),
        }
        let mut given = all(type_arguments(path).into_iter().map(|argument| self.written(argument)))?.into_iter();
        let ty = match owner {
            Some(ty) if ty.is_built_like(&shape) => ty,
            Some(ty) => return fail(path, format!("`{ty}` has no such variant")),
            None => shape.map_parts(|_| given.next().unwrap_or_else(|| self.infer.any())),
        };
        Ok(Some(Constructor { ty, case }))
    }
}
