//! The generated test of a function.

use std::sync::Arc;

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use tarski_vcgen::ir::Function;

use crate::model::{Contract, Struct};

/// How code beside an item gets at the fields of a struct.
pub enum Access {
    /// It has this name there, and all its fields are visible.
    Fields(syn::Path),
    /// Through what [`conversions`] has emitted for it, in this crate.
    Conversions,
    None,
}

/// A verified function, or one under `#[trusted(test)]`.
pub struct Subject<'a> {
    /// The hidden module of the item.
    pub module: &'a Ident,
    /// The name of the test, which is unique in that module.
    pub name: Ident,
    /// The compiled function, as it is named beside the item. `None` if a call may reach a trusted body that must not run.
    pub callee: Option<TokenStream>,
    pub contract: &'a Contract,
    pub function: &'a Function,
    pub access: &'a dyn Fn(&Struct) -> Access,
}

#[derive(Default)]
pub struct Test {
    /// Items for the hidden module.
    pub inside: TokenStream,
    /// Items for a block that stands beside the item, and sees what it sees.
    pub beside: TokenStream,
}

pub fn test(subject: &Subject) -> Test {
    let (name, json) = (&subject.name, serde_json::to_string(subject.function).unwrap_or_default());
    let inside = quote! {
        #[cfg(test)]
        #[allow(unnameable_test_items)]
        #[::core::prelude::v1::test]
        fn #name() { ::tarski::__private::test(#json) }
    };
    Test { inside, beside: TokenStream::new() }
}

/// Items for a block in which the struct is called `path` and has all its fields visible. They stand once in a crate.
pub fn conversions(_path: &syn::Path, _def: &Arc<Struct>, _access: &dyn Fn(&Struct) -> Access) -> TokenStream {
    TokenStream::new()
}
