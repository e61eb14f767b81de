//! The arguments of generic structs and functions: those that are written, and the associated types that follow.

use syn::{AngleBracketedGenericArguments, GenericArgument, Path, PathArguments, Type};

use super::Context;
use crate::error::{Result, all, fail};
use crate::names::{DeclId, Kind, Meaning, Namespace};
use crate::syntax::{last_name, prefix};
use crate::types::{Form, Int, Length, Opaque, Standard, Substitution, Ty, Variable};

pub fn written_arguments(path: &Path) -> Option<&AngleBracketedGenericArguments> {
    if let PathArguments::AngleBracketed(list) = &path.segments.last()?.arguments { Some(list) } else { None }
}

impl Context<'_> {
    /// A type or a constant. A lifetime is none.
    pub(super) fn argument(&mut self, argument: &GenericArgument) -> Result<Option<Ty>> {
        let is_constant = |this: &Self, path: &Path| {
            let is_type =
                this.generic(path).is_some() || matches!(this.meaning(path, Namespace::Type), Meaning::Decl(_));
            !is_type && path.get_ident().is_some_and(|name| this.is_constant(name))
        };
        Ok(Some(match argument {
            GenericArgument::Type(Type::Path(named)) if is_constant(self, &named.path) => {
                Ty::Const(self.array_length(&syn::parse_quote!(#named))?)
            }
            GenericArgument::Type(ty) => self.written(ty)?,
            GenericArgument::Const(value) => Ty::Const(self.const_argument(value)?),
            _ => return Ok(None),
        }))
    }

    /// One type for each variable: what is written for those that are `open` to it, and else an unknown.
    pub fn arguments(
        &mut self,
        variables: &[Variable],
        written: Option<&AngleBracketedGenericArguments>,
        is_open: impl Fn(&Variable) -> bool,
    ) -> Result<Vec<Ty>> {
        let given = all(written.into_iter().flat_map(|list| &list.args).map(|it| self.argument(it)))?;
        let given = Vec::from_iter(given.into_iter().flatten());
        let takes = |it: &Variable| it.is_written() && is_open(it);
        if !given.is_empty() && given.len() != variables.iter().filter(|it| takes(it)).count() {
            return fail(written, "give each generic argument, or none");
        }
        let (mut given, mut chosen) = (given.into_iter(), Vec::<Ty>::new());
        for variable in variables {
            let known = match &variable.form {
                Form::Member { base, name } => {
                    let base = variables.iter().zip(&chosen).find(|(it, _)| it.name == *base);
                    base.and_then(|(_, base)| self.project(base, name))
                }
                _ => takes(variable).then(|| given.next()).flatten(),
            };
            // It is asked for either way, so that each pass asks in the same order.
            let unknown = self.infer.any();
            chosen.push(known.unwrap_or(unknown));
        }
        Ok(chosen)
    }

    /// The parameters of a struct or an enum, each with what it stands for at a path.
    pub fn applied_variables(&mut self, path: &Path, id: DeclId) -> Result<Vec<Variable>> {
        let decl = &self.env.registry.tree[id];
        let generics = match &decl.kind {
            Kind::Struct(item) => &item.generics,
            Kind::Enum(item) => &item.generics,
            _ => return Ok(Vec::new()),
        };
        let (variables, _) = self
            .variables(decl.scope, &[generics], None)
            .or_else(|_| fail(path, format!("`{}` has a const parameter that is no integer", last_name(path))))?;
        let arguments = self.arguments(&variables, written_arguments(path), |_| true)?;
        Ok(variables.into_iter().zip(arguments).map(|(variable, ty)| Variable { ty, ..variable }).collect())
    }

    /// A type for each variable, given some of them. One of which nothing is known is opaque.
    pub fn completed(&self, variables: &[Variable], found: &Substitution) -> Vec<Ty> {
        let mut chosen = Substitution::new();
        for variable in variables {
            let known = |among: &Substitution, name: &str| among.iter().find(|it| it.0 == name).map(|it| it.1.clone());
            let projected = || match &variable.form {
                Form::Member { base, name } => self.project(&known(&chosen, base)?, name),
                _ => None,
            };
            let ty = known(found, &variable.name).or_else(projected).unwrap_or_else(|| Opaque::unknown(&variable.name));
            chosen.push((variable.name.clone(), ty));
        }
        chosen.into_iter().map(|(_, ty)| ty).collect()
    }

    /// An associated type, if a bound or a verified `impl` gives it.
    pub fn project(&self, base: &Ty, name: &str) -> Option<Ty> {
        let base = self.infer.resolve(base);
        if let Some((.., ty)) = self.members.iter().find(|(own, member, _)| *own == base && member == name) {
            return Some(ty.clone());
        } else if matches!(base, Ty::Unknown(_)) {
            return None;
        }
        match &self.implementations(&base, Some(name))[..] {
            [only] => only.bound.binding(name).cloned(),
            _ => item_of(&base).filter(|_| name == "Item"),
        }
    }

    /// `T::Name` or `Self::Name`, if the path is an associated type.
    pub(super) fn member_type(&mut self, path: &Path) -> Result<Option<Ty>> {
        let is_parameter = |owner: &Path| owner.is_ident("Self") || self.generic(owner).is_some();
        let Some(owner) = prefix(path).filter(|owner| is_parameter(owner) && written_arguments(path).is_none()) else {
            return Ok(None);
        };
        let base = self.named_type(&owner)?;
        let unknown = || fail(path, format!("the associated type `{}` of `{base}` is not known here", last_name(path)));
        let ty = self.project(&base, &last_name(path)).map_or_else(unknown, Ok)?;
        if owner.is_ident("Self") && self.reading.is_empty() {
            self.check_inherited_member(path, &base, &last_name(path))?;
        }
        Ok(Some(ty))
    }

    /// `<Base as Trait>::Name`.
    pub(super) fn qualified_type(&mut self, ty: &Type, base: &Type, path: &Path) -> Result<Ty> {
        let base = self.written(base)?;
        let Some(member) = self.project(&base, &last_name(path)) else { return Ok(self.opaque(ty, None)) };
        if self.reading.is_empty() {
            self.confirm.written(ty, &member);
        }
        Ok(member)
    }

    /// The value of a const parameter, if the path is one.
    pub(super) fn const_parameter(&self, path: &Path) -> Option<(Length, Int)> {
        let Ty::Const(length) = self.generic(path)? else { return None };
        let own = self.env.generics.variables.iter().find(|it| path.is_ident(&it.name) && self.reading.is_empty());
        Some((
            length,
            if let Some(Variable { form: Form::Const(int), .. }) = own { *int } else { self.env.usize().machine() },
        ))
    }
}

/// What `into_iter` yields of a collection of the standard library.
pub fn item_of(ty: &Ty) -> Option<Ty> {
    let (own, lend): (_, fn(&Ty) -> Ty) =
        if let Ty::Shared(own) = ty { (&**own, |it| it.clone().shared()) } else { (ty, Ty::clone) };
    match own {
        Ty::Option(payload) => Some(lend(payload)),
        Ty::Standard(Standard::HashMap | Standard::BTreeMap, parts) => {
            Some(Ty::Tuple(parts.iter().map(lend).collect()))
        }
        _ => own.listed().map(lend),
    }
}
