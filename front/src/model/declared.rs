//! Reading the user's aliases, structs and enums.

use std::sync::Arc;

use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{Fields, Path};

use super::resolve::circular;
use super::{Context, retold, written_arguments};
use crate::error::{Error, Result, all, fail};
use crate::names::{DeclId, Kind, ScopeId, Tree};
use crate::syntax::paths::Name;
use crate::syntax::{name_of, origin, path_text, type_arguments};
use crate::types::{Form, Nature, Struct, Substitution, Trait, Ty, Variant, substitution};

impl Context<'_> {
    pub(super) fn declared_type(&mut self, path: &Path, id: DeclId) -> Result<Ty> {
        let (env, tree) = (self.env, &self.env.registry.tree);
        let is_foreign = tree.root_of(tree[id].scope) != Tree::ROOT;
        let opaque = |this: &mut Self, reason: String| Ok(this.opaque(&syn::parse_quote!(#path), Some(reason)));
        match &tree[id].kind {
            Kind::Alias(alias) => return self.alias(path, id, alias),
            Kind::Enum(item) if item.variants.is_empty() => {
                let mut ty = self.opaque(&syn::parse_quote!(#path), Some("it has no values".to_owned()));
                if let (Ty::Opaque(own), true) = (&mut ty, self.reading.is_empty() && item.generics.params.is_empty()) {
                    own.nature = Nature::Void;
                    self.confirm.add(quote::quote!(match ::tarski::__private::any::<#path>() {}));
                }
                return Ok(ty);
            }
            Kind::Struct(_) | Kind::Enum(_) => {}
            _ => return opaque(self, "it is no struct, enum or type alias".to_owned()),
        }
        match (env.registry.family_of(id), env.foreign_structs().find(|it| it.def.id == tree.identity(id))) {
            (Some(family), _) => {
                let def = env.others.structure(family).unwrap_or_else(|| circular(path));
                def.map(Ty::Struct).map_err(|error| retold(error, path, ""))
            }
            (None, Some(known)) if is_foreign => Ok(Ty::Struct(known.def.clone())),
            _ if is_foreign && !tree.is_open(id, self.viewer(path).1.unwrap_or(Tree::ROOT)) => {
                opaque(self, "its crate keeps a part of it private".to_owned())
            }
            _ => self.structure(path, id, None).map(Ty::Struct),
        }
    }

    /// A generic struct or enum that cannot be modelled is opaque, unless it has verified methods.
    pub(super) fn generic_type(&mut self, path: &Path, id: DeclId) -> Result<Ty> {
        let (tree, has_methods) = (&self.env.registry.tree, self.env.registry.family_of(id).is_some());
        let read = match ["Drop", "Deref"].into_iter().find(|name| !has_methods && tree.implements(id, name)) {
            Some(name) => fail(path, format!("it implements `{name}`")),
            None => self.declared_type(path, id),
        };
        match read {
            Ok(Ty::Struct(def)) if def.key.is_some() => self.applied_type(path, &def),
            Err(Error::At(cause)) if !has_methods => {
                Ok(self.opaque(&syn::parse_quote!(#path), Some(cause.to_string())))
            }
            other => other,
        }
    }

    /// A struct with verified methods, for the arguments at a path.
    pub(super) fn applied_type(&mut self, path: &Path, template: &Arc<Struct>) -> Result<Ty> {
        let arguments = self.arguments(&template.variables, written_arguments(path), |_| true)?;
        let names = template.variables.iter().map(|it| it.ty.parameter().unwrap_or_default().to_owned());
        let ty = Ty::Struct(template.clone()).substituted(&names.zip(arguments).collect());
        if let (Ty::Struct(def), true) = (&ty, self.reading.is_empty()) {
            let spelt = self.with_arguments(path, def);
            self.confirm.name(&spelt, def);
            let tree = &self.env.registry.tree;
            let id = tree.identified(&def.name, &def.id);
            id.into_iter().try_for_each(|id| self.check_struct_members(path, id, def))?;
            match id.zip(self.scope).and_then(|(id, it)| tree.own_path(id, it)) {
                _ if !ty.is_vague() => self.confirm.ty(&spelt, &ty),
                Some(own) => self.confirm.same_item(path, own.to_path().into_token_stream()),
                None => {}
            }
        }
        self.check_shape(path, &ty)?;
        ty.parts().into_iter().try_for_each(|part| self.check_shape(path, part))?;
        Ok(ty)
    }

    /// The path of a struct with all its arguments.
    fn with_arguments(&mut self, path: &Path, def: &Struct) -> Path {
        if written_arguments(path).is_some_and(|list| !list.to_token_stream().to_string().contains('_')) {
            return path.clone();
        }
        def.variables.iter().for_each(|it| self.name_structs(path.span(), &it.ty));
        self.confirm.applied(path, def)
    }

    /// Finds a path for each struct that the spelling of a type needs.
    pub fn name_structs(&mut self, span: proc_macro2::Span, ty: &Ty) {
        let (tree, viewer) =
            (&self.env.registry.tree, self.anchor.filter(|_| !self.reading.is_empty()).map_or(self.scope, |it| it.1));
        if let Ty::Struct(def) = ty
            && let Some(found) =
                tree.identified(&def.name, &def.id).zip(viewer).and_then(|(id, it)| tree.path_to(id, it))
        {
            self.confirm.name(&found.at(span).to_path(), def);
        }
        ty.arguments().iter().for_each(|inner| self.name_structs(span, inner));
    }

    fn alias(&mut self, path: &Path, id: DeclId, alias: &syn::ItemType) -> Result<Ty> {
        let (names, given) = (Vec::from_iter(alias.generics.type_params()), type_arguments(path));
        let arguments = all(given.into_iter().map(|argument| self.written(argument)))?;
        // rustc confirms the whole type, so it must be known here.
        let is_vague = |ty: &Ty| ty.is_vague() || !ty.foreign_parts().is_empty();
        if names.len() != arguments.len() || arguments.iter().any(is_vague) || alias.generics.const_params().count() > 0
        {
            let remedy = "write out the type that it stands for";
            return fail(path, format!("the arguments of the alias `{}` are not all known; {remedy}", path_text(path)));
        }
        self.read(path, id, |this| {
            this.generics = names.iter().map(|it| name_of(&it.ident)).zip(arguments).collect();
            this.written(&alias.ty)
        })
    }

    /// The place in the function that has led to a name, where rustc confirms what is read.
    fn viewer(&self, path: &Path) -> (proc_macro2::Span, Option<ScopeId>) {
        self.anchor.filter(|_| !self.reading.is_empty()).unwrap_or((path.span(), self.scope))
    }

    /// Reads a struct or an enum, and has rustc confirm it. `key` is that of its verified methods.
    pub fn structure(&mut self, path: &Path, id: DeclId, key: Option<String>) -> Result<Arc<Struct>> {
        let tree = &self.env.registry.tree;
        let (name, (span, viewer)) = (name_of(&tree[id].name), self.viewer(path));
        let spelt = match viewer.filter(|_| !self.reading.is_empty()) {
            None => Some(path.clone()),
            // A struct that a macro writes has no path that can be trusted, but its bare name may be in scope.
            Some(viewer) => tree
                .path_to(id, viewer)
                .or_else(|| tree[id].doubtful.then(|| Name::of(&tree[id].name.clone().into())))
                .map(|found| found.at(span).to_path()),
        };
        let Some(spelt) = spelt else {
            let remedy = "make it visible, or give it a `#[verified]` `impl`";
            return fail(path, format!("`{name}` cannot be named here, so rustc cannot confirm its fields; {remedy}"));
        };
        let variables = self.applied_variables(path, id)?;
        let given = &substitution(&variables, variables.iter().map(|it| it.ty.clone()));
        // An associated type that is not known yet is the same wherever a field has it.
        let known = self.members.len();
        for variable in &variables {
            if let Form::Member { base, name } = &variable.form {
                let base = given.iter().find(|it| it.0 == *base).map(|it| self.infer.resolve(&it.1));
                self.members.extend(base.map(|base| (base, name.clone(), variable.ty.clone())));
            }
        }
        let parts = match &tree[id].kind {
            Kind::Struct(item) => self.fields(path, id, given, &item.fields).map(|fields| (fields, Vec::new())),
            Kind::Enum(item) if !item.variants.is_empty() => {
                self.variants(path, id, given, item).map(|it| (Vec::new(), it))
            }
            _ => fail(path, format!("`{name}` has no values")),
        };
        self.members.truncate(known);
        let (fields, variants) = parts?;
        // Derives are facts of one definition. They hold of this type if rustc finds it where that stands.
        let own_path = viewer.and_then(|viewer| tree.own_path(id, viewer)).map(|own| own.at(span).to_path());
        let derives = Vec::from_iter(tree.standard_derives(id).iter().filter_map(|name| Trait::named(name)));
        let is_certain = self.env.registry[self.env.entry].location.is_certain;
        let is_known = own_path.is_some() || is_certain && !tree.may_be_hidden(id);
        // So is which `impl` of a trait it has.
        let is_derived = !derives.is_empty() || self.env.registry.has_implementations();
        let is_generic = tree.is_generic_data(id);
        // No rustc will be asked.
        if let Some(name) = ["Drop", "Deref"].into_iter().find(|it| {
            self.env.registry.is_surveyed()
                && tree.implements(id, it)
                && (*it == "Drop" || !self.env.registry.derefs_plainly(id))
        }) {
            return fail(path, format!("a struct that implements `{name}` is not supported in verified code"));
        }
        if self.env.registry.is_surveyed() && tree[id].doubtful {
            return fail(path, format!("a macro writes `{name}`, so only a build can confirm its fields"));
        }
        let (id, derives) = (tree.identity(id), is_known.then_some(derives));
        let def = Arc::new(Struct { name, id, key, fields, variants, derives, variables, is_generic });
        self.check_shape(path, &Ty::Struct(def.clone()))?;
        match own_path {
            Some(own) if is_generic => self.confirm.same_item(&spelt, own.into_token_stream()),
            Some(own) if is_derived => self.confirm.same_type(&spelt, &own),
            _ => {}
        }
        // A formula leaves the arguments open, and takes the type from a value that has been confirmed.
        if !def.variables.iter().any(|it| it.ty.is_vague()) {
            let spelt = self.with_arguments(&spelt, &def);
            self.confirm.definition(&spelt, &def);
        }
        Ok(def)
    }

    /// A field whose type is not modelled is opaque.
    fn fields(&mut self, path: &Path, id: DeclId, given: &Substitution, fields: &Fields) -> Result<Vec<(String, Ty)>> {
        let (tree, viewer) = (&self.env.registry.tree, self.viewer(path).1);
        let name = name_of(&tree[id].name);
        let is_certain = self.env.registry[self.env.entry].location.is_certain && !tree[id].doubtful;
        let may_hide = is_certain && matches!(tree[id].kind, Kind::Struct(_));
        let field = |(at, field): (usize, &syn::Field)| {
            let own = field.ident.as_ref().map_or(at.to_string(), name_of);
            if may_hide && viewer.is_some_and(|viewer| !tree.is_visible(&field.vis, tree[id].scope, viewer)) {
                let remedy = "make it visible, or give the struct a `#[verified]` `impl` in its own module";
                let fault = format!("the field `{own}` of `{name}` is private here, so rustc cannot confirm its type");
                return fail(path, format!("{fault}; {remedy}"));
            }
            let was_lenient = std::mem::replace(&mut self.is_lenient, true);
            let ty = self.read(path, id, |this| {
                this.generics.clone_from(given);
                this.written(&field.ty)
            });
            self.is_lenient = was_lenient;
            let line = origin::of(field.ty.span()).start.line;
            let words = format!("in the field `{own}` of `{name}`, on line {line}: ");
            Ok((own, ty.map_err(|error| retold(error, path, &words))?))
        };
        all(fields.iter().enumerate().map(field))
    }

    fn variants(
        &mut self,
        path: &Path,
        id: DeclId,
        given: &Substitution,
        item: &syn::ItemEnum,
    ) -> Result<Vec<Variant>> {
        let mut next = Some(0);
        let variant = |variant: &syn::Variant| {
            let discriminant = match &variant.discriminant {
                // rustc confirms them only where it can cast.
                Some(_) if item.variants.iter().any(|variant| !variant.fields.is_empty()) => None,
                Some((_, number)) => self.read(path, id, |this| this.discriminant(number)).ok(),
                None => next,
            };
            next = discriminant.and_then(|number: i64| number.checked_add(1));
            let is_default = variant.attrs.iter().any(|attr| attr.path().is_ident("default"));
            let fields = self.fields(path, id, given, &variant.fields)?;
            Ok(Variant { name: name_of(&variant.ident), fields, discriminant, is_default })
        };
        all(item.variants.iter().map(variant))
    }
}
