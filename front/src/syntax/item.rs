//! The functions of an annotated item, each with its annotations.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit::Visit;
use syn::visit_mut::VisitMut;
use syn::{Attribute, Block, Expr, GenericParam, ImplItem, Path, Safety, Signature, Type, Visibility, parse_quote};

use super::attrs::{self, Annotation, Annotations, Written};
use super::paths::is_capital;
use super::{UNWRITTEN, last_name, literals, mentions, name_of};
use crate::error::{Faults, Result, all, error, fail, unsupported};

/// Which attribute a function stands under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Verified,
    Trusted,
    Spec,
}

impl Role {
    pub const ALL: [Self; 3] = [Self::Verified, Self::Trusted, Self::Spec];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Verified => "verified",
            Self::Trusted => "trusted",
            Self::Spec => "spec",
        }
    }

    pub fn annotation(self) -> Annotation {
        match self {
            Self::Verified => Annotation::Verified,
            Self::Trusted => Annotation::Trusted,
            Self::Spec => Annotation::Spec,
        }
    }

    /// The role of a function that stands under `self` and has these further attributes.
    pub fn refined(self, attrs: &[Attribute]) -> Self {
        let has = |wanted| attrs.iter().any(|attr| Annotation::of(attr) == Some(wanted));
        match self {
            _ if has(Annotation::Spec) => Self::Spec,
            Self::Verified if has(Annotation::Trusted) => Self::Trusted,
            role => role,
        }
    }
}

/// A function or a method. A constant of an `impl` block is a function without parameters.
pub struct Routine {
    pub role: Role,
    pub level: attrs::Demand,
    pub notes: Annotations,
    pub vis: Visibility,
    pub sig: Signature,
    /// With its literals tagged, if it is verified.
    pub block: Block,
    pub is_constant: bool,

    /// In a trait, a function may have none.
    pub has_body: bool,
    /// What is wrong with its attributes. The rest can still be read.
    pub faults: Faults,
}

/// A function, a method, an `impl` block or a trait.
#[derive(Default)]
pub struct Item {
    /// The type of an inherent `impl` block.
    pub owner: Option<Path>,
    /// The trait and the type of any other.
    pub implements: Option<(Path, Type)>,
    /// The associated types that it gives.
    pub types: Vec<(syn::Ident, Type)>,
    /// The name of a trait, with its parameters as arguments.
    pub defines: Option<Path>,
    /// The type or the module of another crate to whose functions it gives trusted contracts.
    pub describes: Option<Path>,
    /// Of the `impl` block or the trait.
    pub generics: syn::Generics,
    pub invariants: Vec<Expr>,
    /// The functions in their order, and then the constants.
    pub routines: Vec<Routine>,
    pub faults: Faults,
}

impl Item {
    pub fn function(role: Role, options: TokenStream, item: &syn::ItemFn) -> Self {
        let mut faults = Faults::default();
        let is_inline = role == Role::Verified && attrs::is_inline(&options);
        let (level, tested) = match role {
            Role::Verified if is_inline => (None, None),
            Role::Verified => (faults.keep(attrs::level(options)), None),
            Role::Trusted => (None, faults.keep(attrs::is_tested(options))),
            Role::Spec if options.is_empty() => (None, None),
            Role::Spec => (None, faults.keep(fail(options, "`#[spec]` takes no options"))),
        };
        let mut routine = Routine::new(role, level.unwrap_or_default(), &item.attrs, &item.vis, &item.sig, &item.block);
        routine.notes.tested |= tested == Some(true);
        routine.notes.inline |= is_inline && routine.role == Role::Verified;
        routine.faults.keep(faults.finish());
        Self { routines: vec![routine], ..Self::default() }
    }

    /// Whether it cannot be read without a model of the type of its `impl`.
    pub fn needs_owner(&self) -> bool {
        let uses_self = |routine: &Routine| {
            let (sig, block, notes) = (&routine.sig, &routine.block, &routine.notes);
            let clauses = notes.requires.iter().chain(&notes.ensures).chain(&notes.variant);
            mentions(&quote::quote!(#sig #block #(#clauses)*), &|word| word == "self" || word == "Self")
        };
        !self.invariants.is_empty() || self.routines.iter().any(uses_self)
    }

    pub fn self_type(&self) -> Option<Type> {
        let inherent = self.owner.as_ref().or(self.described_type()).map(|path| parse_quote!(#path));
        inherent.or_else(|| self.implements.as_ref().map(|(_, ty)| ty.clone()))
    }

    /// Whether a `forall` or an `exists` in it has a variable whose type mentions a generic parameter.
    pub fn quantifies_over_a_parameter(&self) -> bool {
        let lists = || self.routines.iter().map(|it| &it.sig.generics).chain([&self.generics]);
        let names = Vec::from_iter(lists().flat_map(|list| list.type_params()).map(|it| &it.ident));
        let has_one = |routine: &Routine| {
            let (block, notes) = (&routine.block, &routine.notes);
            let clauses = notes.requires.iter().chain(&notes.ensures).chain(&self.invariants);
            quantifies(quote::quote!(#block #(#clauses)*), &|word| word == "Self" || names.contains(&word))
        };
        (self.defines.is_some() || !names.is_empty()) && self.routines.iter().any(has_one)
    }

    /// Whether it is a function that stands alone.
    pub fn is_free(&self) -> bool {
        self.owner.is_none() && self.implements.is_none() && self.defines.is_none() && self.describes.is_none()
    }

    pub fn described_type(&self) -> Option<&Path> {
        self.describes.as_ref().filter(|path| is_capital(&last_name(path)))
    }

    /// Whether nothing around its functions is generic, or has to do with a trait.
    pub fn is_plain(&self) -> bool {
        let has_arguments = |path: &Path| path.segments.iter().any(|it| !it.arguments.is_none());
        self.implements.is_none()
            && self.defines.is_none()
            && self.described_type().is_none()
            && self.generics.params.is_empty()
            && !self.owner.as_ref().is_some_and(has_arguments)
    }

    pub fn block(options: TokenStream, item: &syn::ItemImpl) -> Result<Self> {
        let implements = item.trait_.as_ref().map(|it| (it.0.clone(), (*item.self_ty).clone()));
        let owner = implements.is_none().then(|| owner(&item.self_ty)).transpose()?;
        let mut faults = Faults::default();
        let level = faults.keep(attrs::level(options)).unwrap_or_default();
        let invariants = Annotations::parse(&item.attrs, &[Annotation::Invariant], &mut faults).invariants;
        if let (Some(clause), true) = (invariants.first(), implements.is_some()) {
            return fail(clause, "the invariant of a type belongs on an `impl` of no trait");
        } else if let Some(keyword) = item.unsafety {
            return unsupported(keyword, "an `unsafe impl`");
        }
        let (mut routines, mut constants, mut types) = (Vec::new(), Vec::new(), Vec::new());
        for member in &item.items {
            match member {
                ImplItem::Fn(it) => {
                    let vis = if implements.is_some() { &parse_quote!(pub) } else { &it.vis };
                    routines.push(Routine::new(Role::Verified, level, &it.attrs, vis, &it.sig, &it.block));
                }
                ImplItem::Const(it) => {
                    Annotations::parse(&it.attrs, &[], &mut faults);
                    constants.push(Routine::constant(level, it));
                }
                ImplItem::Type(it) if it.generics.params.is_empty() => {
                    Annotations::parse(&it.attrs, &[], &mut faults);
                    types.push((it.ident.clone(), it.ty.clone()));
                }
                other => {
                    let message =
                        "a verified `impl` holds only functions, constants and plain types; move this to another";
                    faults.add(error(other, message));
                }
            }
        }
        routines.extend(constants);
        let generics = item.generics.clone();
        Ok(Self { owner, implements, types, generics, invariants, routines, faults, ..Self::default() })
    }

    /// `#[trusted] impl other::Type { .. }`, whose functions have no bodies.
    pub fn description(options: TokenStream, item: &syn::ItemImpl) -> Result<Self> {
        let (describes, mut faults) = (Some(owner(&item.self_ty)?), Faults::default());
        if !options.is_empty() || item.trait_.is_some() {
            return fail(
                item.impl_token,
                "a `#[trusted]` `impl` is of no trait, and takes no options; put `#[trusted]` on each method",
            );
        }
        Annotations::parse(&item.attrs, &[], &mut faults);
        let routine = |member: &ImplItem| {
            let declared: syn::TraitItemFn =
                syn::parse2(member.to_token_stream()).or_else(|_| fail(member, "write `fn name(..) -> ..;`"))?;
            let is_spec = Role::Trusted.refined(&declared.attrs) == Role::Spec;
            if declared.default.is_some() && !is_spec {
                return fail(
                    &declared.sig.ident,
                    "this block describes the functions of another crate, so they have no bodies here",
                );
            }
            // Nothing is known of the real body, so it may allocate.
            let (has_body, block) =
                (declared.default.is_some() || !is_spec, declared.default.unwrap_or(parse_quote!({ elsewhere() })));
            let routine = Routine::new(
                Role::Trusted,
                Default::default(),
                &declared.attrs,
                &parse_quote!(pub),
                &declared.sig,
                &block,
            );
            Ok(Routine { has_body, ..routine })
        };
        let routines = all(item.items.iter().map(routine))?;
        Ok(Self { describes, generics: item.generics.clone(), routines, faults, ..Self::default() })
    }

    pub fn interface(options: TokenStream, item: &syn::ItemTrait) -> Self {
        let mut faults = Faults::default();
        let level = faults.keep(attrs::level(options)).unwrap_or_default();
        Annotations::parse(&item.attrs, &[], &mut faults);
        let mut routines = Vec::new();
        for member in &item.items {
            match member {
                syn::TraitItem::Fn(it) => {
                    let block = it.default.clone().unwrap_or(parse_quote!({}));
                    let routine = Routine::new(Role::Verified, level, &it.attrs, &parse_quote!(pub), &it.sig, &block);
                    if routine.notes.inline {
                        faults.add(error(&it.sig.ident, "an `impl` may replace this body, so it cannot be inline"));
                    }
                    routines.push(Routine { has_body: it.default.is_some(), ..routine });
                }
                syn::TraitItem::Const(_) | syn::TraitItem::Type(_) => {}
                other => faults.add(error(other, "a verified trait holds only functions, constants and types")),
            }
        }
        let (name, (_, arguments, _)) = (&item.ident, item.generics.split_for_impl());
        let (defines, generics) = (Some(parse_quote!(#name #arguments)), item.generics.clone());
        Self { defines, generics, routines, faults, ..Self::default() }
    }
}

/// The type of an inherent `impl` block whose functions can be verified.
pub fn owner(self_ty: &Type) -> Result<Path> {
    match self_ty {
        Type::Path(ty) if ty.qself.is_none() => Ok(ty.path.clone()),
        _ => fail(self_ty, "only the `impl` of a struct, of an enum or of a trait can be verified"),
    }
}

/// Gives each `impl Trait` among the parameters a name, and declares that.
fn with_named_types(sig: &Signature) -> Signature {
    struct Names(String, Vec<GenericParam>);
    impl VisitMut for Names {
        fn visit_type_mut(&mut self, ty: &mut Type) {
            syn::visit_mut::visit_type_mut(self, ty);
            if let Type::ImplTrait(any) = ty {
                let is_taken =
                    |name: &String| self.1.iter().any(|it| matches!(it, GenericParam::Type(it) if it.ident == name));
                let mut names = (1..).map(|at| format!("{UNWRITTEN}{}{}", self.0, "_".repeat(at - 1)));
                let name =
                    syn::Ident::new(&names.find(|name| !is_taken(name)).unwrap_or_default(), any.impl_token.span);
                let bounds = &any.bounds;
                self.1.push(parse_quote!(#name: #bounds));
                *ty = parse_quote!(#name);
            }
        }
    }
    let (mut sig, mut names) = (sig.clone(), Names(String::new(), Vec::new()));
    for input in &mut sig.inputs {
        if let syn::FnArg::Typed(typed) = input {
            names.0 = if let syn::Pat::Ident(name) = &*typed.pat { name_of(&name.ident) } else { "_".to_owned() };
            names.visit_type_mut(&mut typed.ty);
        }
    }
    sig.generics.params.extend(names.1);
    sig
}

impl Routine {
    fn new(
        role: Role,
        level: attrs::Demand,
        attrs: &[Attribute],
        vis: &Visibility,
        sig: &Signature,
        block: &Block,
    ) -> Self {
        use Annotation::*;
        let role = role.refined(attrs);
        let allowed: &[Annotation] = match role {
            Role::Verified => &[Verified, Requires, Ensures, Variant],
            Role::Trusted => &[Verified, Trusted, Requires, Ensures],
            Role::Spec => &[Spec, Variant],
        };
        let mut faults = Faults::default();
        let notes = Annotations::parse(attrs, allowed, &mut faults);
        faults.keep(attrs::refuse_misplaced(|visitor| visitor.visit_signature(sig)));
        if role != Role::Trusted {
            faults.keep(attrs::refuse_misplaced(|visitor| visitor.visit_block(block)));
        }
        let tagged = (role == Role::Verified).then(|| syn::parse2(literals::tag(block.to_token_stream())));
        let block = tagged.and_then(|tagged| faults.keep(tagged.map_err(Into::into))).unwrap_or_else(|| block.clone());
        let (level, vis, sig) = (notes.level.unwrap_or(level), vis.clone(), with_named_types(sig));
        Self { role, level, notes, vis, sig, block, is_constant: false, has_body: true, faults }
    }

    fn constant(level: attrs::Demand, constant: &syn::ImplItemConst) -> Self {
        let (name, ty, value) = (&constant.ident, &constant.ty, &constant.expr);
        let (sig, block) = (parse_quote!(fn #name() -> #ty), parse_quote!({ #value }));
        Self { is_constant: true, ..Self::new(Role::Verified, level, &[], &parse_quote!(pub), &sig, &block) }
    }

    pub fn is_public(&self) -> bool {
        !matches!(self.vis, Visibility::Inherited)
    }

    /// Whether it has type or const parameters of its own.
    pub fn is_generic(&self) -> bool {
        self.sig.generics.params.iter().any(|it| !matches!(it, GenericParam::Lifetime(_)))
    }

    pub fn is_spec(&self) -> bool {
        self.role == Role::Spec
    }

    /// Whether it has a body that is read.
    pub fn is_lowered(&self) -> bool {
        self.role == Role::Verified && self.has_body
    }

    /// Refuses a kind of function that cannot have a contract.
    pub fn check_kind(&self) -> Result<()> {
        let sig = &self.sig;
        let mut faults: Vec<Result<()>> = Vec::new();
        if let Some(keyword) = sig.asyncness {
            faults
                .push(fail(keyword, "an `async` function cannot have a contract; move the work into an ordinary one"));
        }
        if let Safety::Unsafe(keyword) = sig.safety {
            faults
                .push(fail(keyword, "an `unsafe` function cannot have a contract; wrap it in a safe `#[trusted]` one"));
        }
        if sig.abi.is_some() || sig.variadic.is_some() {
            faults.push(unsupported(sig.abi.to_token_stream(), "a foreign calling convention"));
        }
        all(faults).map(drop)
    }
}

fn quantifies(code: TokenStream, is_wanted: &dyn Fn(&syn::Ident) -> bool) -> bool {
    let mut follows = false;
    code.into_iter().any(|token| {
        let is_word = matches!(&token, TokenTree::Ident(word) if word == "forall" || word == "exists");
        let (is_binder, TokenTree::Group(group)) = (std::mem::replace(&mut follows, is_word), token) else {
            return false;
        };
        let is_bar = |token: &TokenTree| matches!(token, TokenTree::Punct(sign) if sign.as_char() == '|');
        let variables = group.stream().into_iter().skip(1).take_while(|token| !is_bar(token));
        is_binder && mentions(&variables.collect(), is_wanted) || quantifies(group.stream(), is_wanted)
    })
}

/// An annotated item, by its number in the crate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct EntryId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId {
    pub entry: EntryId,
    /// Among the routines of the item.
    pub position: usize,
}
