//! `#[verified]` on an inline module, which stands for one on each function, `impl` block and trait in it.

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::visit::Visit;
use syn::{Attribute, Item, ItemMod, parse_quote};

use crate::error::{Faults, Result, error, fail};
use crate::syntax::attrs::{self, Annotation, Written};
use crate::syntax::last_name;

/// Gives an item `#[verified]`, unless it has a role already. Any other macro on it runs first.
pub fn mark(attrs: &mut Vec<Attribute>, options: &TokenStream) {
    use Annotation::{Spec, Trusted, Verified};
    if !attrs.iter().any(|attr| matches!(Annotation::of(attr), Some(Verified | Trusted | Spec))) {
        let at = attrs.iter().position(|attr| Annotation::of(attr).is_some()).unwrap_or(attrs.len());
        attrs.insert(at, parse_quote!(#[::tarski::verified(#options)]));
    }
}

fn is_for_tests(attrs: &[Attribute]) -> bool {
    let is_it = |attr: &Attribute| match &attr.meta {
        syn::Meta::List(list) => list.path.is_ident("cfg") && list.tokens.to_string() == "test",
        other => last_name(other.path()) == "test",
    };
    attrs.iter().any(is_it)
}

/// Refuses the functions in the value of a constant, unless they have a role of their own.
struct Inside<'f>(&'f mut Faults);

impl Visit<'_> for Inside<'_> {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Fn(syn::ItemFn { attrs, .. })
            | Item::Impl(syn::ItemImpl { attrs, .. })
            | Item::Trait(syn::ItemTrait { attrs, .. }) => {
                if !attrs.iter().any(|attr| Annotation::of(attr).is_some()) {
                    self.0.add(error(item, "this would not be verified; move it out of the constant"));
                }
            }
            _ => syn::visit::visit_item(self, item),
        }
    }
}

pub fn mark_all(module: &mut ItemMod, options: &TokenStream) -> Result<()> {
    attrs::level(options.clone())?;
    let Some((_, items)) = &mut module.content else {
        return fail(&module.ident, "`#[verified]` needs the items of a module between braces");
    };
    let mut faults = Faults::default();
    for item in items {
        match item {
            Item::Fn(syn::ItemFn { attrs, .. })
            | Item::Impl(syn::ItemImpl { attrs, .. })
            | Item::Trait(syn::ItemTrait { attrs, .. })
                if !is_for_tests(attrs) =>
            {
                mark(attrs, options)
            }
            Item::Mod(inner)
                if !is_for_tests(&inner.attrs) && !inner.attrs.iter().any(|it| Annotation::of(it).is_some()) =>
            {
                faults.keep(mark_all(inner, options));
            }
            Item::Macro(call) if call.ident.is_none() && !is_for_tests(&call.attrs) => {
                let remedy = "move it out of the module, and let it write `#[verified]` itself";
                faults.add(error(
                    call.mac.path.to_token_stream(),
                    format!("what this macro writes would not be verified; {remedy}"),
                ));
            }
            Item::Const(syn::ItemConst { attrs, expr, .. }) | Item::Static(syn::ItemStatic { attrs, expr, .. })
                if !is_for_tests(attrs) =>
            {
                Inside(&mut faults).visit_expr(expr)
            }
            _ => {}
        }
    }
    faults.finish()
}
