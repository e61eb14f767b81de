//! Types and functions of other crates, to which `#[trusted] impl` gives contracts.
//!
//! Such a type is a struct with one opaque field that no code can name. Its id is its whole path.

use std::sync::Arc;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::Path;
use syn::spanned::Spanned;

use super::{Context, Handle, written_arguments};
use crate::error::{Result, fail};
use crate::names::{Meaning, Namespace};
use crate::types::{Opaque, Struct, Ty, Variable};

fn whole(steps: &[String], span: Span) -> TokenStream {
    let steps = steps.iter().map(|step| Ident::new_raw(step, span));
    quote!(#(::#steps)*)
}

impl Struct {
    /// The steps of its path, if it is a type of another crate that has been described.
    pub fn description(&self) -> Option<Vec<String>> {
        Some(self.id.strip_prefix("::")?.split("::").map(String::from).collect())
    }

    pub(super) fn described_path(&self) -> Option<Path> {
        syn::parse2(whole(&self.description()?, Span::call_site())).ok()
    }
}

impl Context<'_> {
    pub(super) fn described_type(&mut self, path: &Path) -> Result<Option<Ty>> {
        let (registry, Meaning::Outside(steps)) = (self.env.registry, self.meaning(path, Namespace::Type)) else {
            return Ok(None);
        };
        let Some(entry) = registry.description(&steps).map(|id| &registry[id]) else { return Ok(None) };
        let Some(own) = entry.item.described_type() else { return Ok(None) };
        let (variables, _) = self.variables(entry.location.scope, &[&entry.item.generics], None)?;
        let given =
            written_arguments(own).into_iter().flat_map(|list| &list.args).map(|it| it.to_token_stream().to_string());
        if !given
            .filter(|it| !it.starts_with('\''))
            .eq(variables.iter().filter(|it| it.is_written()).map(|it| it.name.clone()))
        {
            return fail(path, "the `#[trusted]` `impl` of this type must give it its own parameters, in their order");
        }
        let arguments = self.arguments(&variables, written_arguments(path), |_| true)?;
        let variables = Vec::from_iter(variables.into_iter().zip(arguments).map(|(it, ty)| Variable { ty, ..it }));
        let name = steps.last().cloned().unwrap_or_default();
        let (id, fields) = (format!("::{}", steps.join("::")), vec![("{value}".to_owned(), Opaque::unknown(&name))]);
        let (key, variants, derives) = (None, Vec::new(), Some(Vec::new()));
        let ty = Ty::Struct(Arc::new(Struct { name, id, key, fields, variants, derives, variables, is_generic: true }));
        // The model cannot see the values inside it, so it cannot answer for them.
        let has_invariant = |def: &&Arc<Struct>| self.env.invariant(def).is_ok_and(|it| !it.clauses.is_empty());
        let is_guarded = |part: &Ty| {
            part.has_borrow() || part.contains(&Ty::is_relation) || part.structs().iter().any(has_invariant)
        };
        if ty.arguments().iter().any(is_guarded) {
            return fail(path, format!("`{ty}` may hold no `&mut`, no relation and no struct with an invariant"));
        } else if self.reading.is_empty() {
            self.confirm.same_item(path, whole(&steps, path.span()));
        }
        Ok(Some(ty))
    }

    pub(super) fn described_function(&mut self, path: &Path) -> Option<Handle> {
        let Meaning::Outside(steps) = self.meaning(path, Namespace::Value) else { return None };
        let (name, module) = steps.split_last()?;
        let id = self.env.registry.described(module, name)?;
        if !self.env.registry[id].is_spec() {
            self.confirm.same_item(path, whole(&steps, path.span()));
        }
        Some(Handle::Own(id))
    }

    /// The function that is described exists, with these types.
    pub fn confirm_description(&mut self, name: &Ident, types: &[Ty]) {
        let Some(path) = &self.env.registry[self.env.entry].item.describes else { return };
        let function = match &self.env.generics.owner {
            Some(ty) => {
                let ty = self.confirm.spelt(ty);
                quote!(<#ty>::#name)
            }
            None => quote!(#path::#name),
        };
        let written = self.env.generics.variables.iter().filter(|it| !it.is_outer).filter(|it| it.is_written());
        let own = Vec::from_iter(written.map(|it| self.confirm.spelt(&it.ty)));
        let arguments = (!own.is_empty()).then(|| quote!(::<#(#own),*>));
        self.name_structs(name.span(), &Ty::Tuple(types.to_vec()));
        self.confirm.signature(name.span(), quote!(#function #arguments), None, types);
    }
}
