//! What a crate says of lints and of `std`, as far as generated code must heed it.

use std::collections::BTreeSet;

use syn::Meta;
use tarski_tokens::host;

/// Where in the crate a level is set does not matter: what is done about it is harmless elsewhere.
#[derive(Clone, Default)]
pub struct Levels {
    pub forbidden: BTreeSet<String>,
    pub denied: BTreeSet<String>,
    pub is_no_std: bool,
    /// It says `#[macro_use] extern crate std`.
    pub has_std_macros: bool,
}

impl Levels {
    /// Those on the command line, where cargo puts the `[lints]` of a manifest.
    pub fn given() -> Self {
        let mut arguments = host::arguments();
        let of_clippy = std::env::var("CLIPPY_ARGS").unwrap_or_default();
        arguments.extend(of_clippy.split("__CLIPPY_HACKERY__").map(String::from));
        let lints = |options: [&str; 2]| {
            options.iter().flat_map(|option| host::values(&arguments, option)).map(|it| it.replace('-', "_")).collect()
        };
        Self { forbidden: lints(["-F", "--forbid"]), denied: lints(["-D", "--deny"]), ..Self::default() }
    }

    pub(super) fn note(&mut self, attribute: &Meta) {
        match attribute {
            Meta::List(list) if list.path.is_ident("forbid") => self.forbidden.extend(names(list)),
            Meta::List(list) if list.path.is_ident("deny") => self.denied.extend(names(list)),
            _ => self.is_no_std |= attribute.path().is_ident("no_std"),
        }
    }
}

fn names(list: &syn::MetaList) -> Vec<String> {
    list.tokens.to_string().split(',').map(|lint| lint.replace(' ', "")).collect()
}
