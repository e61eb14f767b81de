//! The functions of an annotated item, each with its annotations.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::visit::Visit;
use syn::{Attribute, Block, Expr, GenericParam, ImplItem, Path, Safety, Signature, Type, Visibility, parse_quote};

use super::attrs::{self, Annotation, Annotations};
use super::{literals, mentions};
use crate::error::{Faults, Result, all, fail, unsupported};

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
    /// What is wrong with its attributes. The rest can still be read.
    pub faults: Faults,
}

/// A function, a method or an `impl` block.
#[derive(Default)]
pub struct Item {
    /// The type of the `impl` block.
    pub owner: Option<Path>,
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

    pub fn block(options: TokenStream, item: &syn::ItemImpl) -> Result<Self> {
        let owner = owner(&item.self_ty, item.trait_.as_ref().map(|it| &it.0), !item.generics.params.is_empty())?;
        let mut faults = Faults::default();
        let level = faults.keep(attrs::level(options)).unwrap_or_default();
        let invariants = Annotations::parse(&item.attrs, &[Annotation::Invariant], &mut faults).invariants;
        let (mut routines, mut constants) = (Vec::new(), Vec::new());
        for member in &item.items {
            match member {
                ImplItem::Fn(it) => {
                    routines.push(Routine::new(Role::Verified, level, &it.attrs, &it.vis, &it.sig, &it.block))
                }
                ImplItem::Const(it) => {
                    Annotations::parse(&it.attrs, &[], &mut faults);
                    constants.push(Routine::constant(level, it));
                }
                other => {
                    let message = "a verified `impl` holds only functions and constants; move this to another";
                    faults.add(crate::error::error(other, message));
                }
            }
        }
        routines.extend(constants);
        Ok(Self { owner: Some(owner), invariants, routines, faults })
    }
}

/// The type of an `impl` block whose functions can be verified.
pub fn owner(self_ty: &Type, of_trait: Option<&Path>, is_generic: bool) -> Result<Path> {
    match (self_ty, of_trait) {
        (_, Some(name)) => {
            fail(name, "only an inherent `impl` can be verified; let the trait's methods call verified ones")
        }
        (Type::Path(ty), _)
            if !is_generic && ty.qself.is_none() && ty.path.segments.iter().all(|it| it.arguments.is_none()) =>
        {
            Ok(ty.path.clone())
        }
        _ => {
            fail(self_ty, "only the `impl` of a struct without generic parameters can be verified; use a concrete type")
        }
    }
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
        let (level, vis, sig) = (notes.level.unwrap_or(level), vis.clone(), sig.clone());
        Self { role, level, notes, vis, sig, block, is_constant: false, faults }
    }

    fn constant(level: attrs::Demand, constant: &syn::ImplItemConst) -> Self {
        let (name, ty, value) = (&constant.ident, &constant.ty, &constant.expr);
        let (sig, block) = (parse_quote!(fn #name() -> #ty), parse_quote!({ #value }));
        Self { is_constant: true, ..Self::new(Role::Verified, level, &[], &parse_quote!(pub), &sig, &block) }
    }

    pub fn is_public(&self) -> bool {
        !matches!(self.vis, Visibility::Inherited)
    }

    /// Refuses a kind of function that cannot have a contract.
    pub fn check_kind(&self) -> Result<()> {
        let sig = &self.sig;
        let generic = sig.generics.params.iter().filter(|param| !matches!(param, GenericParam::Lifetime(_)));
        let mut faults: Vec<Result<()>> = generic
            .map(|param| fail(param, "a function with a contract cannot be generic; use a concrete type"))
            .collect();
        let is_generic = |input: &&syn::FnArg| mentions(&input.to_token_stream(), &|word| word == "impl");
        let remedy = "a function with a contract cannot be generic; use a concrete type, or `&dyn`";
        faults.extend(sig.inputs.iter().filter(is_generic).map(|input| fail(input, remedy)));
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
