//! Reading the generic parameters of an item, and their bounds.
//!
//! A bound that cannot be read is left out, and then gives nothing. rustc confirms each law here, and each method
//! where it is called.

use std::rc::Rc;
use std::sync::Arc;

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::punctuated::Punctuated;
use syn::{GenericArgument, GenericParam, Path, PathArguments, ReturnType, Token, Type, TypeParamBound};

use super::Context;
use crate::error::{Result, fail};
use crate::names::{DeclId, Kind, Meaning, Namespace, ScopeId};
use crate::syntax::paths::Name;
use crate::syntax::{Item, UNWRITTEN, last_name, name_of, path_text};
use crate::types::{
    Bound, Form, Generic, Generics, Int, Length, StdTrait, Substitution, Trait, TraitName, Ty, Variable,
};

/// How many bounds one item may come to, with those of supertraits and of associated types.
const MOST_CLAIMS: usize = 512;
/// How many associated types may lead from a parameter to another.
const DEEPEST_MEMBER: usize = 2;

/// A bound as it is written.
#[derive(Clone)]
pub struct Claim {
    pub(super) subject: String,
    path: Path,
    pub(super) of: TraitName,
    /// The trait in whose definition it stands, and the bound that has led there.
    via: Option<(DeclId, Rc<Claim>)>,
}

impl Claim {
    pub(super) fn arguments(&self) -> Vec<&GenericArgument> {
        match self.path.segments.last().map(|last| &last.arguments) {
            Some(PathArguments::AngleBracketed(list)) => list.args.iter().collect(),
            _ => Vec::new(),
        }
    }

    fn binds(&self, member: &str) -> bool {
        self.arguments().iter().any(|it| matches!(it, GenericArgument::AssocType(it) if it.ident == member))
    }

    fn laws(&self) -> &'static [Trait] {
        self.of.standard().filter(|_| self.arguments().is_empty()).map_or(&[], StdTrait::laws)
    }
}

/// `T`, or `T::Item` however that is written.
fn subject_of(ty: &Type) -> Option<String> {
    let Type::Path(named) = ty else { return None };
    match &named.qself {
        Some(base) => Some(format!("{}::{}", subject_of(&base.ty)?, last_name(&named.path))),
        None => Some(path_text(&named.path)),
    }
}

type Bounds = Punctuated<TypeParamBound, Token![+]>;

/// Each list of bounds among some generics, with its subject.
fn listed(generics: &syn::Generics) -> Vec<(String, &Bounds)> {
    let clauses = generics.where_clause.iter().flat_map(|clause| &clause.predicates).filter_map(|it| match it {
        syn::WherePredicate::Type(it) => Some((subject_of(&it.bounded_ty)?, &it.bounds)),
        _ => None,
    });
    generics.type_params().map(|it| (name_of(&it.ident), &it.bounds)).chain(clauses).collect()
}

fn is_relaxed(bound: &TypeParamBound) -> bool {
    bound.to_token_stream().to_string().starts_with('?')
}

impl Context<'_> {
    pub fn trait_named(&self, scope: ScopeId, path: &Path) -> Option<TraitName> {
        let tree = &self.env.registry.tree;
        let name = match tree.resolve_fully(scope, &Name::of(path), Namespace::Type) {
            Meaning::Decl(id) if matches!(tree[id].kind, Kind::Trait(_)) && !tree[id].doubtful => {
                return Some(TraitName::Declared { name: name_of(&tree[id].name), id: tree.identity(id) });
            }
            Meaning::Outside(mut steps) if ["std", "core", "alloc"].contains(&steps[0].as_str()) => steps.pop()?,
            Meaning::Unbound { name, .. } if path.segments.len() == 1 => name,
            _ => return None,
        };
        StdTrait::named(&name).map(TraitName::Standard)
    }

    pub fn trait_source(&self, of: &TraitName) -> Option<(DeclId, &syn::ItemTrait)> {
        let (TraitName::Declared { name, id }, tree) = (of, &self.env.registry.tree) else { return None };
        let id = tree.identified(name, id)?;
        if let Kind::Trait(source) = &tree[id].kind { Some((id, source)) } else { None }
    }

    /// A path to a trait that does not depend on how the user has written it.
    pub fn trait_path(&self, of: &TraitName) -> Option<TokenStream> {
        match of {
            TraitName::Standard(known) => Some(known.path()),
            _ => Some(
                self.env.registry.tree.path_to(self.trait_source(of)?.0, self.scope?)?.to_path().into_token_stream(),
            ),
        }
    }

    /// The path of the trait that declares the associated types which a bound gives.
    pub fn members_path(&self, of: &TraitName) -> Option<TokenStream> {
        if of.is_iterator() { Some(StdTrait::Iterator.path()) } else { self.trait_path(of) }
    }

    fn claims_in(&self, scope: ScopeId, subject: &str, bounds: &Bounds, via: Option<(DeclId, &Claim)>) -> Vec<Claim> {
        let claim = |bound: &TypeParamBound| match bound {
            TypeParamBound::Trait(it) if !is_relaxed(bound) => Some(Claim {
                subject: subject.to_owned(),
                path: it.path.clone(),
                of: self.trait_named(scope, &it.path)?,
                via: via.map(|(id, own)| (id, Rc::new(own.clone()))),
            }),
            _ => None,
        };
        bounds.iter().filter_map(claim).collect()
    }

    /// Whether each bound among some generics has been read. A lifetime does not choose an `impl`.
    fn reads_each_bound(&mut self, scope: ScopeId, generics: &syn::Generics) -> bool {
        let clauses = generics.where_clause.iter().flat_map(|it| &it.predicates);
        let clauses = clauses.filter(|it| !matches!(it, syn::WherePredicate::Lifetime(_))).count();
        let lists = listed(generics);
        let is_read = |(subject, bounds): &(String, &Bounds)| {
            let traits = bounds.iter().filter(|it| !matches!(it, TypeParamBound::Lifetime(_)) && !is_relaxed(it));
            let claims = self.claims_in(scope, subject, bounds, None);
            traits.count() == claims.len() && claims.iter().all(|claim| matches!(self.bound(claim), Ok(Some(_))))
        };
        lists.len() == generics.type_params().count() + clauses && lists.iter().all(is_read)
    }

    /// The names of the associated types that a trait itself declares.
    pub fn members_of(&self, of: &TraitName) -> Vec<String> {
        let Some((_, source)) = self.trait_source(of) else {
            let is_operator = of.standard().is_some_and(StdTrait::is_binary) || of.is(&[StdTrait::Neg, StdTrait::Not]);
            let member = if of.has_items() { Some("Item") } else { is_operator.then_some("Output") };
            return Vec::from_iter(member.map(String::from));
        };
        let name =
            |it: &syn::TraitItem| if let syn::TraitItem::Type(it) = it { Some(name_of(&it.ident)) } else { None };
        source.items.iter().filter_map(name).collect()
    }

    /// The associated types that a bound gives its subject, and the bounds that follow from it.
    fn consequences(&self, claim: &Claim) -> (Vec<String>, Vec<Claim>) {
        let Some((id, source)) = self.trait_source(&claim.of) else {
            return (self.members_of(&claim.of), Vec::new());
        };
        let (scope, via) = (self.env.registry.tree[id].scope, Some((id, claim)));
        let (mut members, mut claims) = (Vec::new(), self.claims_in(scope, &claim.subject, &source.supertraits, via));
        for member in &source.items {
            if let syn::TraitItem::Type(it) = member
                && it.generics.params.is_empty()
                && claim.subject.matches("::").count() < DEEPEST_MEMBER
            {
                members.push(name_of(&it.ident));
                claims.extend(self.claims_in(scope, &format!("{}::{}", claim.subject, it.ident), &it.bounds, via));
            }
        }
        (members, claims)
    }

    /// The parameters that some lists of generics declare, outermost first. In a trait, `Self` is one of them.
    pub fn variables(
        &self,
        scope: ScopeId,
        lists: &[&syn::Generics],
        in_trait: Option<&Path>,
    ) -> Result<(Vec<Variable>, Vec<Claim>)> {
        let blank = |name: String, form, is_outer| Variable { name, form, is_outer, ty: Ty::Broken };
        let mut variables = Vec::from_iter(in_trait.map(|_| blank("Self".to_owned(), Form::Unwritten, true)));
        let own = in_trait.and_then(|path| Some((path.clone(), self.trait_named(scope, path)?)));
        let mut claims =
            Vec::from_iter(own.map(|(path, of)| Claim { subject: "Self".to_owned(), path, of, via: None }));
        let mut relaxed = vec!["Self".to_owned()];
        for (at, list) in lists.iter().enumerate() {
            for parameter in &list.params {
                let (name, form) = match parameter {
                    GenericParam::Type(it) if name_of(&it.ident).starts_with(UNWRITTEN) => (&it.ident, Form::Unwritten),
                    GenericParam::Type(it) => (&it.ident, Form::Type),
                    GenericParam::Const(it) => {
                        match subject_of(&it.ty).and_then(|name| Int::named(&name, self.env.pointer_bits())) {
                            Some(int) => (&it.ident, Form::Const(int)),
                            None => return fail(&it.ty, "a const parameter must be of an integer type here"),
                        }
                    }
                    GenericParam::Lifetime(_) => continue,
                };
                variables.push(blank(name_of(name), form, at == 0));
            }
            for (subject, bounds) in listed(list) {
                claims.extend(self.claims_in(scope, &subject, bounds, None));
                relaxed.extend(bounds.iter().any(is_relaxed).then_some(subject));
            }
        }
        let (mut next, mut members) = (0, Vec::new());
        while let Some(claim) = claims.get(next).filter(|_| next < MOST_CLAIMS).cloned() {
            let (own, more) = self.consequences(&claim);
            members.extend(own.into_iter().map(|name| (claim.clone(), name)));
            claims.extend(more);
            next += 1;
        }
        claims.truncate(MOST_CLAIMS);

        let generic = |name: &str, spelling: String, is_sized: bool| {
            let own = || claims.iter().filter(|claim| claim.subject == name);
            let laws = Vec::from_iter(Trait::ALL.into_iter().filter(|law| own().any(|it| it.laws().contains(law))));
            let is_sized = is_sized
                || laws.contains(&Trait::Clone)
                || own().any(|it| it.of.is(&[StdTrait::Sized, StdTrait::Default]));
            let (name, spelling, signature) = (name.to_owned(), Some(spelling), Vec::new());
            Ty::Generic(Arc::new(Generic { name, spelling, stand_in: None, signature, laws, is_sized }))
        };
        for it in &mut variables {
            it.ty = match it.form {
                Form::Const(_) => Ty::Const(Length::Named(it.name.clone())),
                _ => generic(&it.name, it.name.clone(), !relaxed.contains(&it.name)),
            };
        }
        members.sort_by_key(|(claim, _)| claim.subject.matches("::").count());
        for (claim, member) in members {
            let name = format!("{}::{member}", claim.subject);
            let is_bound = claims.iter().any(|it| it.subject == claim.subject && it.binds(&member));
            if let Some(Variable { ty: Ty::Generic(base), is_outer, .. }) =
                variables.iter().find(|it| it.name == claim.subject)
                && !is_bound
                && variables.iter().all(|it| it.name != name)
            {
                let (base, of) = (base.spelling.clone().unwrap_or_default(), self.members_path(&claim.of));
                let spelling = match of.filter(|_| claim.arguments().is_empty()) {
                    Some(of) => format!("<{base} as {of}>::{member}"),
                    None => format!("<{base}>::{member}"),
                };
                let (ty, is_outer) = (generic(&name, spelling, true), *is_outer);
                variables.push(Variable {
                    name,
                    form: Form::Member { base: claim.subject, name: member },
                    is_outer,
                    ty,
                });
            }
        }
        Ok((variables, claims))
    }

    /// Gives the names of parameters their meaning.
    pub fn adopt(&mut self, generics: &Generics) {
        self.generics = generics.variables.iter().map(|it| (it.name.clone(), it.ty.clone())).collect();
        self.members = generics.members();
    }

    /// The generics of an item, and of one of its functions if that is given.
    pub fn generics_of(&mut self, item: &Item, own: Option<&syn::Generics>) -> Result<Generics> {
        let Some(scope) = self.scope else { return Ok(Generics::default()) };
        let lists = Vec::from_iter([&item.generics].into_iter().chain(own));
        let (variables, claims) = self.variables(scope, &lists, item.defines.as_ref())?;
        let mut generics = Generics { variables, ..Generics::default() };
        // One bound may name the associated type that another one gives.
        for is_last in [false, true] {
            self.adopt(&generics);
            self.is_lenient = is_last;
            generics.bounds.clear();
            for bound in claims.iter().filter_map(|claim| self.bound(claim).ok().flatten()) {
                if !generics.bounds.contains(&bound) {
                    generics.bounds.push(bound);
                }
            }
        }
        self.adopt(&generics);
        self.check_specs_apart(&generics.bounds, &claims)?;
        generics.has_unread_bounds = !self.reads_each_bound(scope, &item.generics);
        self.is_lenient = false;
        for variable in &generics.variables {
            self.confirm.laws(&variable.ty);
        }
        generics.owner = match item.self_type() {
            Some(ty) => Some(self.written(&ty)?),
            None => item.defines.as_ref().and(generics.variables.first()).map(|it| it.ty.clone()),
        };
        if let (Some((path, _)), Some(subject)) = (&item.implements, &generics.owner)
            && let Some(of) = self.trait_named(scope, path)
        {
            let Some(real) = self.trait_path(&of) else { return fail(path, "this trait cannot be named here") };
            self.confirm.same_item(path, real);
            self.is_lenient = true;
            let (arguments, _) = self.trait_arguments(path)?;
            let bindings = item.types.iter().map(|(name, ty)| Ok((name_of(name), self.written(ty)?)));
            let bindings = bindings.filter_map(Result::ok).collect();
            generics.implemented = Some(Bound { subject: subject.clone(), of, arguments, bindings });
        }
        Ok(generics)
    }

    /// A formula could take the `#[spec]` of `Rows<u8>` for that of `Rows<Box<u8>>`.
    fn check_specs_apart(&self, bounds: &[Bound], claims: &[Claim]) -> Result<()> {
        let is_twice = |claim: &&Claim| {
            let same = |it: &&Bound| it.of == claim.of && it.subject.parameter() == Some(&claim.subject);
            bounds.iter().filter(same).count() > 1
                && self.functions_of_trait(&claim.of).iter().any(|(_, it)| self.marks(it).is_open_spec())
        };
        let Some(claim) = claims.iter().filter(|it| !it.arguments().is_empty()).find(is_twice) else { return Ok(()) };
        let (mut first, name) = (claim, claim.subject.trim_start_matches(UNWRITTEN));
        while let Some((_, above)) = &first.via {
            first = above;
        }
        fail(&first.path, format!("`{name}` has `{}` twice, whose `#[spec]`s cannot be told apart; keep one", claim.of))
    }

    fn bound(&mut self, claim: &Claim) -> Result<Option<Bound>> {
        let known = |this: &Self, name: &str| this.generics.iter().find(|it| it.0 == name).map(|it| it.1.clone());
        let Some(subject) = known(self, &claim.subject) else { return Ok(None) };
        let (arguments, bindings) = match &claim.via {
            Some((id, above)) => {
                let parameters = self.parameters_in(above)?;
                self.read(&claim.path, *id, |this| {
                    this.generics = parameters;
                    this.trait_arguments(&claim.path)
                })?
            }
            None => self.trait_arguments(&claim.path)?,
        };
        let is_known = !arguments.iter().chain(bindings.iter().map(|(_, ty)| ty)).any(Ty::is_vague);
        Ok(is_known.then(|| Bound { subject, of: claim.of.clone(), arguments, bindings }))
    }

    /// What `Self` and the parameters stand for in the definition of the trait of a bound.
    fn parameters_in(&mut self, claim: &Claim) -> Result<Substitution> {
        let parameters = self.trait_source(&claim.of).into_iter().flat_map(|(_, source)| &source.generics.params);
        let names = Vec::from_iter(parameters.filter_map(|it| match it {
            GenericParam::Type(syn::TypeParam { ident, .. }) | GenericParam::Const(syn::ConstParam { ident, .. }) => {
                Some(name_of(ident))
            }
            GenericParam::Lifetime(_) => None,
        }));
        let bound = if names.is_empty() { None } else { self.bound(claim)? };
        let mut arguments = bound.into_iter().flat_map(|it| it.arguments);
        let mut given =
            Vec::from_iter(names.into_iter().map(|name| (name, arguments.next().unwrap_or_else(|| self.infer.any()))));
        given.extend(self.generics.iter().find(|it| it.0 == claim.subject).map(|it| ("Self".to_owned(), it.1.clone())));
        Ok(given)
    }

    fn trait_arguments(&mut self, path: &Path) -> Result<(Vec<Ty>, Substitution)> {
        let (mut arguments, mut bindings) = (Vec::new(), Vec::new());
        match path.segments.last().map(|last| &last.arguments) {
            Some(PathArguments::AngleBracketed(list)) => {
                for argument in &list.args {
                    match argument {
                        GenericArgument::AssocType(it) => bindings.push((name_of(&it.ident), self.written(&it.ty)?)),
                        _ => arguments.extend(self.argument(argument)?),
                    }
                }
            }
            Some(PathArguments::Parenthesized(list)) => {
                for input in &list.inputs {
                    arguments.push(self.written(&syn::parse2(input.to_token_stream())?)?);
                }
                let output = if let ReturnType::Type(_, ty) = &list.output { self.written(ty)? } else { Ty::UNIT };
                bindings.push(("Output".to_owned(), output));
            }
            _ => {}
        }
        Ok((arguments, bindings))
    }
}
