//! `cfg` and `cfg_attr`. For the crate that is being compiled, rustc is asked for each predicate.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{TokenStream, TokenTree};
use syn::{Attribute, ImplItem, Item, Meta};

use super::Levels;

/// The predicates that rustc has answered, by their text.
#[derive(Clone, Default)]
pub struct Configuration {
    pub known: BTreeMap<String, bool>,
    /// Those that were needed and are not known. Until they are, they count as false.
    pub open: BTreeSet<String>,
    /// Those that have been needed.
    pub needed: BTreeSet<String>,
    pub levels: Levels,
    /// rustc cannot be asked.
    pub(super) is_guessed: bool,
}

impl Configuration {
    /// For a crate that is not being compiled: it is no test, and has its features on.
    pub fn guessed() -> Self {
        Self { is_guessed: true, ..Self::default() }
    }

    fn guess(&self, predicate: &TokenStream) -> bool {
        let text = predicate.to_string();
        let operands =
            |list: &syn::MetaList| comma_separated(&list.tokens).iter().map(|it| self.guess(it)).collect::<Vec<_>>();
        match syn::parse2::<Meta>(predicate.clone()) {
            Ok(Meta::List(list)) if list.path.is_ident("all") => !operands(&list).contains(&false),
            Ok(Meta::List(list)) => operands(&list).contains(&true) != list.path.is_ident("not"),
            Ok(Meta::NameValue(pair)) if pair.path.is_ident("feature") => true,
            _ => {
                text != "test"
                    && self.known.get(&text).copied().unwrap_or(text == "true" || text == std::env::consts::FAMILY)
            }
        }
    }

    pub fn holds(&mut self, predicate: &TokenStream) -> bool {
        if self.is_guessed {
            return self.guess(predicate);
        }
        let text = predicate.to_string().trim_end_matches([',', ' ']).to_owned();
        self.needed.insert(text.clone());
        self.known.get(&text).copied().unwrap_or_else(|| {
            self.open.insert(text);
            false
        })
    }

    /// Leaves out the members that rustc would. One with a predicate that has not been answered stays as it is.
    pub fn apply_to_members(&self, block: &mut syn::ItemImpl) {
        block.items.retain_mut(|member| {
            let (ImplItem::Fn(syn::ImplItemFn { attrs, .. }) | ImplItem::Const(syn::ImplItemConst { attrs, .. })) =
                member
            else {
                return true;
            };
            let is_conditional = |attr: &Attribute| attr.path().is_ident("cfg") || attr.path().is_ident("cfg_attr");
            if !attrs.iter().any(is_conditional) {
                return true;
            }
            let mut trial = self.clone();
            match trial.apply(attrs) {
                _ if !trial.open.is_empty() => true,
                None => false,
                Some(kept) => {
                    *attrs = attributes(&kept);
                    true
                }
            }
        });
    }

    /// A struct with these attributes, and without the fields that rustc leaves out.
    pub(super) fn structure(&mut self, item: &syn::ItemStruct, attrs: &[Meta]) -> syn::ItemStruct {
        syn::ItemStruct { attrs: attributes(attrs), fields: self.fields(&item.fields), ..item.clone() }
    }

    pub(super) fn enumeration(&mut self, item: &syn::ItemEnum, attrs: &[Meta]) -> syn::ItemEnum {
        let kept = item.variants.iter().filter_map(|variant| {
            let attrs = attributes(&self.apply(&variant.attrs)?);
            Some(syn::Variant { attrs, fields: self.fields(&variant.fields), ..variant.clone() })
        });
        syn::ItemEnum { variants: kept.collect(), attrs: attributes(attrs), ..item.clone() }
    }

    /// A trait without its bodies, and without the members that rustc leaves out.
    pub(super) fn interface(&mut self, item: &syn::ItemTrait) -> syn::ItemTrait {
        let mut kept = item.clone();
        kept.items.retain_mut(|member| match member {
            syn::TraitItem::Fn(it) => {
                it.default = None;
                self.apply(&it.attrs).is_some()
            }
            syn::TraitItem::Type(syn::TraitItemType { attrs, .. })
            | syn::TraitItem::Const(syn::TraitItemConst { attrs, .. }) => self.apply(attrs).is_some(),
            _ => false,
        });
        kept
    }

    fn fields(&mut self, fields: &syn::Fields) -> syn::Fields {
        let mut kept = fields.clone();
        if let syn::Fields::Named(syn::FieldsNamed { named: list, .. })
        | syn::Fields::Unnamed(syn::FieldsUnnamed { unnamed: list, .. }) = &mut kept
        {
            *list = fields.iter().filter(|field| self.apply(&field.attrs).is_some()).cloned().collect();
        }
        kept
    }

    /// The attributes that remain, unless the item is left out. As in rustc, nothing after a false `cfg` is looked at.
    pub(super) fn apply(&mut self, attrs: &[Attribute]) -> Option<Vec<Meta>> {
        let mut pending: Vec<Meta> = attrs.iter().rev().map(|attr| attr.meta.clone()).collect();
        let mut kept = Vec::new();
        while let Some(meta) = pending.pop() {
            match &meta {
                // A predicate in the body of a macro may have holes.
                Meta::List(list) if list.tokens.to_string().contains(super::skim::HOLE) => kept.push(meta),
                Meta::List(list) if list.path.is_ident("cfg") => self.holds(&list.tokens).then_some(())?,
                Meta::Path(path) if path.is_ident("test") => self.holds(&quote::quote!(test)).then_some(())?,
                Meta::List(list) if list.path.is_ident("cfg_attr") => {
                    let mut parts = comma_separated(&list.tokens).into_iter();
                    if parts.next().is_some_and(|predicate| self.holds(&predicate)) {
                        pending.extend(parts.rev().filter_map(|part| syn::parse2(part).ok()));
                    }
                }
                _ => kept.push(meta),
            }
        }
        kept.iter().for_each(|meta| self.levels.note(meta));
        Some(kept)
    }
}

/// A function, an `impl` block or a trait with these attributes in the place of its own.
pub(super) fn with_attributes(item: &Item, metas: &[Meta]) -> Option<Item> {
    let attrs = attributes(metas);
    Some(match item {
        Item::Fn(it) => Item::Fn(syn::ItemFn { attrs, ..it.clone() }),
        Item::Impl(it) => Item::Impl(syn::ItemImpl { attrs, ..it.clone() }),
        Item::Trait(it) => Item::Trait(syn::ItemTrait { attrs, ..it.clone() }),
        _ => return None,
    })
}

fn attributes(metas: &[Meta]) -> Vec<Attribute> {
    metas.iter().map(|meta| syn::parse_quote!(#[#meta])).collect()
}

fn comma_separated(tokens: &TokenStream) -> Vec<TokenStream> {
    let tokens = Vec::from_iter(tokens.clone());
    let parts = tokens.split(|token| matches!(token, TokenTree::Punct(sign) if sign.as_char() == ','));
    parts.filter(|part| !part.is_empty()).map(|part| part.iter().cloned().collect()).collect()
}

/// `None` for a kind of item that the tree leaves out.
pub(super) fn attributes_of(item: &Item) -> Option<&[Attribute]> {
    Some(match item {
        Item::Const(it) => &it.attrs,
        Item::Enum(it) => &it.attrs,
        Item::ExternCrate(it) => &it.attrs,
        Item::Fn(it) => &it.attrs,
        Item::Impl(it) => &it.attrs,
        Item::Macro(it) => &it.attrs,
        Item::Mod(it) => &it.attrs,
        Item::Static(it) => &it.attrs,
        Item::Struct(it) => &it.attrs,
        Item::Trait(it) => &it.attrs,
        Item::Type(it) => &it.attrs,
        Item::Union(it) => &it.attrs,
        Item::Use(it) => &it.attrs,
        _ => return None,
    })
}
