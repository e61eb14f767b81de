//! The functions of an annotated item, each with its annotations.

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::visit::Visit;
use syn::{Attribute, Block, Expr, GenericParam, Generics, ImplItem, Path, Safety, Signature, Type, Visibility};
use tarski_vcgen::ir::Level;

use super::attrs::{self, Annotation, Annotations};
use crate::error::{Result, fail, unsupported};

/// Which attribute a function stands under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Verified,
    Trusted,
    Spec,
}

impl Role {
    const ALL: [Self; 3] = [Self::Verified, Self::Trusted, Self::Spec];

    pub fn keyword(self) -> &'static str {
        match self {
            Self::Verified => "verified",
            Self::Trusted => "trusted",
            Self::Spec => "spec",
        }
    }

    pub fn from_keyword(keyword: &Ident) -> Option<Self> {
        Self::ALL.into_iter().find(|role| keyword == role.keyword())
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

/// A function or a method.
pub struct Routine {
    pub role: Role,
    pub level: Level,
    pub notes: Annotations,
    pub vis: Visibility,
    pub sig: Signature,
    pub block: Block,
}

/// A function, or an `impl` block.
pub struct Item {
    /// The type of an `impl` block.
    pub owner: Option<Path>,
    pub invariants: Vec<Expr>,
    pub constants: Vec<syn::ImplItemConst>,
    pub routines: Vec<Routine>,
}

impl Item {
    pub fn parse(role: Role, options: TokenStream, item: syn::Item) -> Result<Self> {
        let (level, tested) = match role {
            Role::Verified => (attrs::level(options)?, false),
            Role::Trusted => (Level::Default, attrs::is_tested(options)?),
            Role::Spec if options.is_empty() => (Level::Default, false),
            Role::Spec => return fail(options, "`#[spec]` takes no options"),
        };
        match item {
            syn::Item::Fn(item) => {
                let mut routine = Routine::parse(role, level, &item.attrs, item.vis, item.sig, *item.block)?;
                routine.notes.tested |= tested;
                Ok(Self { owner: None, invariants: Vec::new(), constants: Vec::new(), routines: vec![routine] })
            }
            syn::Item::Impl(item) => Self::parse_impl(level, item),
            other => fail(other, "expected a function or an `impl` block"),
        }
    }

    fn parse_impl(level: Level, item: syn::ItemImpl) -> Result<Self> {
        let owner = Self::owner(&item)?.clone();
        let invariants = Annotations::parse(&item.attrs, &[Annotation::Invariant])?.invariants;
        let (mut constants, mut routines) = (Vec::new(), Vec::new());
        for member in item.items {
            match member {
                ImplItem::Fn(f) => {
                    routines.push(Routine::parse(Role::Verified, level, &f.attrs, f.vis, f.sig, f.block)?)
                }
                ImplItem::Const(constant) => {
                    Annotations::parse(&constant.attrs, &[])?;
                    constants.push(constant);
                }
                other => {
                    return fail(other, "a verified `impl` holds only functions and constants; move this to another");
                }
            }
        }
        if routines.is_empty() {
            return fail(owner, "this `impl` block has no function to verify");
        }
        Ok(Self { owner: Some(owner), invariants, constants, routines })
    }

    /// The type of an `impl` block that can be verified.
    pub fn owner(item: &syn::ItemImpl) -> Result<&Path> {
        if let Some((name, _)) = &item.trait_ {
            return fail(name, "only an inherent `impl` can be verified; let the trait's methods call verified ones");
        }
        match &*item.self_ty {
            Type::Path(ty) if item.generics.params.is_empty() && ty.path.get_ident().is_some() => Ok(&ty.path),
            ty => fail(ty, "a verified `impl` needs the bare name of a struct without generic parameters"),
        }
    }
}

impl Routine {
    fn parse(
        role: Role,
        level: Level,
        attrs: &[Attribute],
        vis: Visibility,
        sig: Signature,
        block: Block,
    ) -> Result<Self> {
        use Annotation::*;
        let role = role.refined(attrs);
        let allowed: &[Annotation] = match role {
            Role::Verified => &[Verified, Requires, Ensures, Variant],
            Role::Trusted => &[Verified, Trusted, Requires, Ensures],
            Role::Spec => &[Spec],
        };
        let notes = Annotations::parse(attrs, allowed)?;
        attrs::refuse_misplaced(|visitor| visitor.visit_signature(&sig))?;
        if role != Role::Trusted {
            attrs::refuse_misplaced(|visitor| visitor.visit_block(&block))?;
        }
        check_generics(&sig.generics)?;
        if let Some(keyword) = sig.asyncness {
            return fail(keyword, "an `async` function cannot have a contract; move the work into an ordinary one");
        }
        if let Safety::Unsafe(keyword) = sig.safety {
            return fail(keyword, "an `unsafe` function cannot have a contract; wrap it in a safe `#[trusted]` one");
        }
        if sig.abi.is_some() || sig.variadic.is_some() {
            return unsupported(sig.abi.to_token_stream(), "a foreign calling convention");
        }
        Ok(Self { role, level: notes.level.unwrap_or(level), notes, vis, sig, block })
    }

    pub fn is_public(&self) -> bool {
        !matches!(self.vis, Visibility::Inherited)
    }
}

fn check_generics(generics: &Generics) -> Result<()> {
    match generics.params.iter().find(|param| !matches!(param, GenericParam::Lifetime(_))) {
        Some(param) => fail(param, "a function with a contract cannot be generic; use a concrete type"),
        None => Ok(()),
    }
}
