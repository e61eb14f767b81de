//! From written types to [`Ty`].
//!
//! With [`constants`](super::constants) and [`functions`](super::functions), this is all that lowering sees of the
//! module tree. Each use of a name in the item is confirmed as it is resolved. What is read from a definition is
//! covered by the confirmation of the name that has led to it.

use std::sync::Arc;

use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{GenericArgument, Path, PathArguments, Type};

use super::{Context, Exported, Int, Struct, Ty};
use crate::error::{Error, Result, all, fail};
use crate::names::{DeclId, HOLE, Kind, Meaning, Namespace};
use crate::registry::Answer;
use crate::syntax::paths::{Name, is_capital};
use crate::syntax::{last_name, name_of, origin, path_text, prefix, quoting};

/// How deeply aliases, structs and constants may be defined by one another.
const DEEPEST: usize = 32;
/// How many variables one value may need.
const MOST_LEAVES: usize = 256;

const SUPPORTED: &str = "use `Point`, `Set`, `Map`, `Rel`, integers, `bool`, slices and `Vec`s of integers or `bool`, \
                         tuples, `Option`, `Ordering`, or a struct of these";

/// Whether Tarski knows a type by this name.
pub fn is_built_in(name: &str) -> bool {
    ["bool", "Point", "Set", "Map", "Rel", "Ordering", "Vec", "Option"].contains(&name)
        || Int::named(name, 64).is_some()
}

/// What the name of a type has been found to mean.
pub(super) enum Found {
    Declared(DeclId),
    /// A struct of another crate, whose contracts have arrived.
    Foreign(Arc<Struct>),
    /// By its real name.
    Other(String),
}

impl Context<'_> {
    /// The meaning of a written type, which rustc is asked to confirm.
    pub fn written(&mut self, ty: &Type) -> Result<Ty> {
        let meaning = match ty {
            Type::Paren(inner) => return self.written(&inner.elem),
            Type::Infer(_) => self.infer.any(),
            Type::Tuple(parts) => Ty::Tuple(all(parts.elems.iter().map(|part| self.written(part)))?),
            Type::Reference(to) if to.mutability.is_some() => self.written(&to.elem)?.mutable(),
            Type::Reference(to) => self.written(&to.elem)?.shared(),
            Type::Slice(slice) => Ty::Slice(Box::new(self.written(&slice.elem)?)),
            Type::Path(named) if named.qself.is_none() => self.named_type(&named.path)?,
            Type::Array(_) => {
                return fail(ty, "an array of fixed size is not supported in verified code; use a slice or a `Vec`");
            }
            _ => {
                return fail(
                    ty,
                    format!("the type `{}` is not supported in verified code; {SUPPORTED}", quoting::text(ty)),
                );
            }
        };
        self.check_shape(ty, &meaning)?;
        if meaning.leaves().len() > MOST_LEAVES {
            return fail(ty, format!("a type may have at most {MOST_LEAVES} parts; pass the parts that are needed"));
        }
        Ok(meaning)
    }

    /// Refuses a type that has no representation.
    pub fn check_shape(&self, at: impl ToTokens, ty: &Ty) -> Result<()> {
        let ty = self.infer.resolve(ty);
        if ty.contains(&|part| part.entry().is_some_and(|entry| !entry.is_integer() && *entry != Ty::Bool)) {
            return fail(at, format!("`{ty}` is not supported: a slice or `Vec` must hold integers or `bool`"));
        }
        if ty.parts().iter().any(|part| part.contains(&|part| matches!(part, Ty::Mutable(_)))) {
            return fail(at, "a `&mut` reference cannot be put inside another value; pass it on its own");
        }
        Ok(())
    }

    pub fn named_type(&mut self, path: &Path) -> Result<Ty> {
        if let (true, true, Some((_, ty))) = (path.is_ident("Self"), self.reading.is_empty(), &self.env.owner) {
            return if *ty == Ty::Broken { Err(Error::Elsewhere) } else { Ok(ty.clone()) };
        }
        // A name that has been resolved in this scope has been confirmed there too.
        let name = path.get_ident().filter(|_| self.reading.is_empty()).map(name_of);
        if let Some(ty) = name.as_ref().and_then(|name| self.confirm.types.get(name)) {
            return Ok(ty.clone());
        }
        let ty = match self.find_type(path)? {
            Found::Declared(id) => self.declared_type(path, id)?,
            Found::Foreign(def) => Ty::Struct(def),
            Found::Other(name) => match name.as_str() {
                "bool" => Ty::Bool,
                "Point" => Ty::Point,
                "Set" => Ty::Set,
                "Map" => Ty::Map,
                "Rel" => Ty::Rel,
                "Ordering" => Ty::Ordering,
                "Vec" | "Option" => {
                    let inner = self.argument(path)?;
                    if self.reading.is_empty() {
                        self.confirm.generic(path, &name);
                    }
                    return Ok(if name == "Vec" { inner.vec() } else { inner.option() });
                }
                HOLE => return fail(path, "an argument of a macro gives this type; write it out in the macro"),
                _ => match Int::named(&name, self.env.pointer_bits()) {
                    Some(int) => Ty::Int(int),
                    None => {
                        return fail(
                            path,
                            format!("the type `{}` is not supported in verified code; {SUPPORTED}", path_text(path)),
                        );
                    }
                },
            },
        };
        if self.reading.is_empty() {
            self.confirm.ty(path, &ty);
            self.confirm.types.extend(name.map(|name| (name, ty.clone())));
        }
        Ok(ty)
    }

    /// The type in a path `Type::item`, unless what stands before the item is a module.
    pub fn owner_in(&mut self, path: &Path) -> Result<Option<Ty>> {
        let Some(owner) = prefix(path) else { return Ok(None) };
        if self.names_a_type(&owner) { self.named_type(&owner).map(Some) } else { Ok(None) }
    }

    pub(super) fn names_a_type(&self, path: &Path) -> bool {
        match self.meaning(path, Namespace::Type) {
            Meaning::Module(_) => false,
            Meaning::Decl(_) => true,
            _ => {
                Some(self.real_name(path, Namespace::Type)).is_some_and(|name| is_capital(&name) || is_built_in(&name))
            }
        }
    }

    pub(super) fn meaning(&self, path: &Path, namespace: Namespace) -> Meaning {
        let unbound = || Meaning::Unbound { name: last_name(path), globs: Vec::new() };
        self.scope.map_or_else(unbound, |scope| self.env.registry.resolve(scope, path, namespace))
    }

    fn real_name(&self, path: &Path, namespace: Namespace) -> String {
        let tree = &self.env.registry.tree;
        self.scope.map_or_else(|| last_name(path), |scope| tree.real_name(scope, &Name::of(path), namespace))
    }

    /// The real name of a value or a function that this crate does not declare, such as `Some` or `swap`.
    pub fn library_name(&self, path: &Path) -> Option<String> {
        let is_own = match self.meaning(path, Namespace::Value) {
            Meaning::Decl(_) => true,
            Meaning::Member(owner, _) => !matches!(self.env.registry.tree[owner].kind, Kind::Alias(_)),
            _ => false,
        };
        (!is_own).then(|| self.real_name(path, Namespace::Value))
    }

    /// Whether a path leads to another crate.
    pub fn is_outside(&self, path: &Path) -> bool {
        let is_of_the_prelude = ["drop", "Ok", "Err", "size_of"].iter().any(|name| path.is_ident(name));
        match self.meaning(path, Namespace::Value) {
            Meaning::Unbound { .. } => is_of_the_prelude,
            meaning => matches!(meaning, Meaning::Outside(_)),
        }
    }

    /// What rustc has said of a name.
    pub(super) fn answer(&self, path: &Path, namespace: Namespace) -> Result<Option<Answer>> {
        let registry = self.env.registry;
        match self.scope.and_then(|scope| registry.answer(self.env.entry, scope, &Name::of(path), namespace)) {
            Some(Answer::Unreadable) => {
                fail(path, format!("`{}` was verified by another version of Tarski; use one version", path_text(path)))
            }
            answer => Ok(answer.cloned()),
        }
    }

    pub(super) fn find_type(&self, path: &Path) -> Result<Found> {
        let (registry, name) = (self.env.registry, self.real_name(path, Namespace::Type));
        let Some(scope) = self.scope else { return Ok(Found::Other(name)) };
        if path.is_ident("Self") {
            let own = match self.reading.last() {
                Some(&id) => registry.tree.header(id).map_or(Some(id), |it| registry.tree.nominal(scope, &it.self_ty)),
                None => registry[self.env.entry].owner,
            };
            return Ok(own.map_or(Found::Other(name), Found::Declared));
        }
        let has_no_macro = match self.meaning(path, Namespace::Type) {
            Meaning::Decl(id) => registry.family_of(id).is_some_and(|it| registry.would_be_ambiguous(it.home)),
            _ => false,
        };
        match &self.answer(path, Namespace::Type)?.filter(|_| !has_no_macro) {
            Some(Answer::Own(entry)) if let Some(owner) = registry[*entry].owner => return Ok(Found::Declared(owner)),
            Some(Answer::Foreign(export)) if let Exported::Struct(def) = &export.item => {
                return Ok(Found::Foreign(def.clone()));
            }
            _ => {}
        }
        let written = Name::of(path);
        let declared = match registry.tree.resolve_fully(scope, &written, Namespace::Type) {
            Meaning::Decl(id) => Some(id),
            _ if is_built_in(&name) => None,
            _ => registry.tree.guess(scope, &written, Namespace::Type),
        };
        Ok(declared.map_or(Found::Other(name), Found::Declared))
    }

    fn argument(&mut self, path: &Path) -> Result<Ty> {
        match path.segments.last().map(|segment| &segment.arguments) {
            Some(PathArguments::AngleBracketed(list)) => match Vec::from_iter(&list.args)[..] {
                [GenericArgument::Type(inner)] => self.written(inner),
                _ => fail(list, "expected one type"),
            },
            _ => Ok(self.infer.any()),
        }
    }

    fn declared_type(&mut self, path: &Path, id: DeclId) -> Result<Ty> {
        let (env, name) = (self.env, path_text(path));
        let identity = env.registry.tree.identity(id);
        match &env.registry.tree[id].kind {
            Kind::Alias(alias) if alias.generics.params.is_empty() => {
                self.read(path, id, |this| this.written(&alias.ty))
            }
            Kind::Alias(_) => {
                fail(path, format!("the alias `{name}` has generic parameters; write out the type that it stands for"))
            }
            Kind::Struct(_) => {
                match (env.registry.family_of(id), env.foreign_structs().find(|it| it.def.id == identity)) {
                    (Some(family), _) => {
                        let def = env.others.structure(family).unwrap_or_else(|| circular(path));
                        def.map(Ty::Struct).map_err(|error| retold(error, path, ""))
                    }
                    (None, Some(known))
                        if env.registry.tree.root_of(env.registry.tree[id].scope) != crate::names::Tree::ROOT =>
                    {
                        Ok(Ty::Struct(known.def.clone()))
                    }
                    _ => self.structure(path, id, None).map(Ty::Struct),
                }
            }
            Kind::Enum(_) => {
                fail(path, format!("`{name}` is an enum, which is not supported in verified code; {SUPPORTED}"))
            }
            _ => fail(path, format!("`{name}` is no struct or type alias; {SUPPORTED}")),
        }
    }

    /// Reads the fields of a struct, and has rustc confirm them. `key` is that of its verified methods.
    pub fn structure(&mut self, path: &Path, id: DeclId, key: Option<String>) -> Result<Arc<Struct>> {
        let tree = &self.env.registry.tree;
        let (Kind::Struct(item), name) = (&tree[id].kind, name_of(&tree[id].name)) else {
            return fail(path, "expected a struct");
        };
        if !item.generics.params.is_empty() {
            return fail(
                path,
                format!(
                    "`{name}` has generic parameters, which are not supported in verified code; use concrete types"
                ),
            );
        }
        if matches!(item.fields, syn::Fields::Unnamed(_)) {
            return fail(
                path,
                format!("`{name}` is a tuple struct, which is not supported in verified code; give its fields names"),
            );
        }
        let (span, viewer) = self.anchor.filter(|_| !self.reading.is_empty()).unwrap_or((path.span(), self.scope));
        let spelt = match viewer.filter(|_| !self.reading.is_empty()) {
            None => Some(path.clone()),
            // A struct that a macro writes has no path that can be trusted, but its bare name may be in scope.
            Some(viewer) => tree
                .path_to(id, viewer)
                .or_else(|| tree[id].doubtful.then(|| Name::of(&tree[id].name.clone().into())))
                .map(|found| found.at(span).to_path()),
        };
        let Some(spelt) = spelt else {
            return fail(
                path,
                format!(
                    "`{name}` cannot be named here, so rustc cannot confirm its fields; make it visible, or give it a \
                     `#[verified]` `impl`"
                ),
            );
        };
        let is_certain = self.env.registry[self.env.entry].location.is_certain && !tree[id].doubtful;
        let field = |this: &mut Self, field: &syn::Field| {
            let own = field.ident.as_ref().map(name_of).unwrap_or_default();
            if is_certain && viewer.is_some_and(|viewer| !tree.is_visible(&field.vis, tree[id].scope, viewer)) {
                let remedy = "make it visible, or give the struct a `#[verified]` `impl` in its own module";
                return fail(
                    path,
                    format!(
                        "the field `{own}` of `{name}` is private here, so rustc cannot confirm its type; {remedy}"
                    ),
                );
            }
            let line = origin::of(field.ty.span()).start.line;
            let ty = this.read(path, id, |this| this.written(&field.ty));
            let ty = ty
                .map_err(|error| retold(error, path, &format!("in the field `{own}` of `{name}`, on line {line}: ")))?;
            Ok((own, ty))
        };
        let fields = all(item.fields.iter().map(|it| field(self, it)))?;
        let def = Arc::new(Struct { name, id: tree.identity(id), key, fields });
        self.confirm.fields(&spelt, &def);
        Ok(def)
    }

    /// Reads the definition behind a name, in the scope of that definition. Errors are put at the name.
    pub(super) fn read<T>(&mut self, name: &Path, id: DeclId, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.reading.contains(&id) {
            return circular(name);
        } else if self.reading.len() >= DEEPEST {
            return fail(name, format!("definitions may depend on one another at most {DEEPEST} deep"));
        } else if self.reading.is_empty() {
            self.anchor = Some((name.span(), self.scope));
        }
        self.reading.push(id);
        let outer = self.scope.replace(self.env.registry.tree[id].scope);
        let result = read(self);
        self.scope = outer;
        self.reading.pop();
        result.map_err(|error| retold(error, name, ""))
    }
}

fn circular<T>(name: &Path) -> Result<T> {
    fail(
        name,
        format!(
            "`{}` is defined in terms of itself, which is not supported in verified code; use indices for links",
            path_text(name)
        ),
    )
}

/// The same errors at another place, each after some words.
fn retold(error: Error, at: &Path, words: &str) -> Error {
    let Error::At(causes) = error else { return error };
    all::<()>(causes.into_iter().map(|cause| fail(at, format!("{words}{cause}")))).err().unwrap_or(Error::Elsewhere)
}
