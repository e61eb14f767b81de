//! Reading the declarations of the library.

use std::rc::Rc;

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, FnArg, ReceiverKind, ReturnType, Token, Type, TypeParamBound};
use tarski_core::obligation::Kind;

use super::costs::Charge;
use crate::model::Provider;
use crate::stream::IteratorType;
use crate::syntax::{as_path, last_name};
use crate::types::Ty;

#[derive(Default)]
pub struct Entry {
    pub name: String,
    /// The type of its `impl`. A word of formulas has none.
    pub owner: Option<Type>,
    pub provider: Option<Provider>,
    /// Each type parameter with a bound, or with none.
    pub(super) bounds: Vec<(String, String)>,
    receiver: Option<Receiver>,
    pub inputs: Vec<(String, Input)>,
    pub output: Option<Type>,
    pub body: Option<Expr>,
    pub panics: Vec<(Expr, Kind)>,
    pub calls: Vec<Calls>,
    pub with: Vec<(String, Type)>,
    pub ensures: Vec<Expr>,
    pub becomes: Vec<(String, Expr)>,
    pub yields: Option<Type>,
    pub(super) charges: Vec<Charge>,
    pub allocates: bool,
    pub scrambles: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Receiver {
    Value,
    Shared,
    Mutable,
}

pub enum Input {
    Plain(Type),
    /// `impl IntoIterator` with this item.
    Items(Type),
    /// The types of its arguments and of its result.
    Closure(Vec<Type>, Type),
}

pub struct Calls {
    pub name: String,
    pub arguments: Vec<Expr>,
    pub condition: Option<Expr>,
    /// It may run more than once on the same arguments.
    pub repeats: bool,
    /// The name of each index, and how many values it takes.
    pub indices: Vec<(String, Expr)>,
}

impl Parse for Calls {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let call: syn::ExprCall = input.parse()?;
        let name = as_path(&call.func).map(last_name).unwrap_or_default();
        let mut calls = Self {
            name,
            arguments: call.args.into_iter().collect(),
            condition: None,
            repeats: false,
            indices: Vec::new(),
        };
        while input.parse::<Option<Token![,]>>()?.is_some() {
            if input.parse::<Option<Token![if]>>()?.is_some() {
                calls.condition = Some(input.parse()?);
            } else if input.parse::<Option<Token![loop]>>()?.is_some() {
                calls.repeats = true;
            } else {
                let (_, index, _): (Token![for], Ident, Token![<]) = (input.parse()?, input.parse()?, input.parse()?);
                calls.indices.push((index.to_string(), input.parse()?));
            }
        }
        Ok(calls)
    }
}

impl Entry {
    pub fn is_method(&self) -> bool {
        self.receiver.is_some()
    }

    /// Whether its result is a function of its arguments, and it changes nothing.
    pub fn is_pure(&self) -> bool {
        !self.changes_self() && self.with.is_empty() && self.becomes.is_empty()
    }

    /// What `Self` is if `self` has this type.
    pub(super) fn owner_of<'t>(&self, receiver: &'t Ty) -> Option<&'t Ty> {
        match (self.receiver?, receiver) {
            (Receiver::Value, _) => Some(receiver),
            (Receiver::Shared, Ty::Shared(owner)) | (Receiver::Mutable, Ty::Mutable(owner)) => Some(owner),
            _ => None,
        }
    }

    /// The reverse of that.
    pub fn receiver_type(&self, owner: &Ty) -> Option<Ty> {
        Some(match self.receiver? {
            Receiver::Value => owner.clone(),
            Receiver::Shared => owner.clone().shared(),
            Receiver::Mutable => owner.clone().mutable(),
        })
    }

    pub fn changes_self(&self) -> bool {
        self.receiver == Some(Receiver::Mutable)
    }

    pub fn takes_self_by_value(&self) -> bool {
        self.receiver == Some(Receiver::Value)
    }

    pub fn returns(&self, name: &str) -> bool {
        matches!(&self.output, Some(Type::Path(ty)) if last_name(&ty.path) == name)
    }

    /// The type of its result, if that is an iterator.
    pub fn iterator_type(&self) -> IteratorType {
        match &self.output {
            Some(Type::Path(ty)) => IteratorType::named(&ty.path),
            _ => IteratorType::named(&syn::parse_quote!(std::iter::Empty<T>)),
        }
    }

    fn new(block: Option<&syn::ItemImpl>, function: syn::TraitItemFn) -> syn::Result<Self> {
        let (sig, of_trait) = (function.sig, block.and_then(|block| block.trait_.as_ref()));
        let mut entry = Self {
            name: sig.ident.to_string(),
            owner: block.map(|block| (*block.self_ty).clone()),
            provider: of_trait.and_then(|(path, _)| Provider::named(&last_name(path))),
            bounds: block.map(|block| &block.generics).into_iter().chain([&sig.generics]).flat_map(bounds).collect(),
            output: if let ReturnType::Type(_, ty) = sig.output { Some(*ty) } else { None },
            body: function.default.map(|block| match &block.stmts[..] {
                [] => syn::parse_quote!(()),
                [syn::Stmt::Expr(only, None)] => only.clone(),
                _ => syn::parse_quote!(#block),
            }),
            ..Self::default()
        };
        for input in sig.inputs {
            match input {
                FnArg::Typed(it) => entry.inputs.push((it.pat.to_token_stream().to_string(), Input::new(*it.ty)?)),
                FnArg::Receiver(it) => {
                    entry.receiver = Some(match it.kind {
                        ReceiverKind::Reference(_, _, None) => Receiver::Shared,
                        ReceiverKind::Reference(..) => Receiver::Mutable,
                        _ => Receiver::Value,
                    });
                }
            }
        }
        function.attrs.iter().try_for_each(|attr| entry.note(attr))?;
        Ok(entry)
    }

    fn note(&mut self, attr: &Attribute) -> syn::Result<()> {
        match last_name(attr.path()).as_str() {
            "panics_unless" => {
                let mut parts =
                    attr.parse_args_with(Punctuated::<Expr, Token![,]>::parse_separated_nonempty)?.into_iter();
                let (condition, kind) = (parts.next(), parts.next().to_token_stream().to_string());
                let known = [Kind::Overflow, Kind::DivisionByZero, Kind::IndexInBounds, Kind::Unwrap];
                let kind = known.into_iter().find(|known| format!("{known:?}") == kind);
                self.panics.extend(condition.map(|it| (it, kind.unwrap_or(Kind::Argument(self.name.clone())))));
            }
            "calls" => self.calls.push(attr.parse_args()?),
            "with" => {
                let unknown: syn::PatType = attr.parse_args()?;
                self.with.push((unknown.pat.to_token_stream().to_string(), *unknown.ty));
            }
            "ensures" => self.ensures.push(attr.parse_args()?),
            "becomes" => self.becomes.push(match attr.parse_args()? {
                Expr::Assign(change) => (change.left.to_token_stream().to_string(), *change.right),
                value => ("self".to_owned(), value),
            }),
            "yields" => self.yields = Some(attr.parse_args()?),
            "visits" => self.charges.push(Charge::Visits(attr.parse_args()?)),
            "clones" => self.charges.push(Charge::Clones(attr.parse_args::<Expr>()?.to_token_stream().to_string())),
            "searches" => {
                let mut parts = attr.parse_args_with(Punctuated::<Expr, Token![,]>::parse_terminated)?.into_iter();
                self.charges.extend(parts.next().map(|size| Charge::Searches(size, parts.next().map(Box::new))));
            }
            "allocates" => self.allocates = true,
            "scrambles" => self.scrambles = true,
            _ => return Err(syn::Error::new_spanned(attr, "unknown attribute")),
        }
        Ok(())
    }
}

impl Input {
    fn new(ty: Type) -> syn::Result<Self> {
        let Type::ImplTrait(any) = &ty else { return Ok(Self::Plain(ty)) };
        let Some(TypeParamBound::Trait(bound)) = any.bounds.first() else { return Ok(Self::Plain(ty)) };
        match bound.path.segments.last().map(|segment| &segment.arguments) {
            Some(syn::PathArguments::Parenthesized(list)) => {
                let output = if let ReturnType::Type(_, ty) = &list.output { ty.to_token_stream() } else { quote!(()) };
                let inputs = list.inputs.iter().map(|input| syn::parse2(input.to_token_stream()));
                Ok(Self::Closure(inputs.collect::<syn::Result<_>>()?, syn::parse2(output)?))
            }
            Some(syn::PathArguments::AngleBracketed(list))
                if let Some(syn::GenericArgument::AssocType(item)) = list.args.first() =>
            {
                Ok(Self::Items(item.ty.clone()))
            }
            _ => Ok(Self::Plain(ty)),
        }
    }
}

fn bounds(generics: &syn::Generics) -> Vec<(String, String)> {
    let own = generics.type_params().map(|parameter| (parameter.ident.to_string(), &parameter.bounds));
    let clauses = generics.where_clause.iter().flat_map(|clause| &clause.predicates).filter_map(|it| match it {
        syn::WherePredicate::Type(it) => Some((it.bounded_ty.to_token_stream().to_string(), &it.bounds)),
        _ => None,
    });
    let each = |(name, bounds): (String, &Punctuated<TypeParamBound, Token![+]>)| {
        let names = bounds.iter().map(|bound| bound.to_token_stream().to_string()).chain([String::new()]);
        Vec::from_iter(names.map(|bound| (name.clone(), bound)))
    };
    own.chain(clauses).flat_map(each).collect()
}

pub(super) fn read(text: &str) -> syn::Result<Vec<Rc<Entry>>> {
    let file: syn::File = syn::parse2(renamed(text.parse()?, &[]))?;
    let mut entries = Vec::new();
    for item in file.items {
        let syn::Item::Impl(block) = item else {
            entries.push(Entry::new(None, syn::parse2(item.into_token_stream())?)?);
            continue;
        };
        let twin = |attr: &Attribute| {
            let names = attr.parse_args_with(Punctuated::<syn::MetaNameValue, Token![,]>::parse_terminated)?;
            let names = Vec::from_iter(names.iter().map(|it| (last_name(&it.path), it.value.to_token_stream())));
            syn::parse2(renamed(block.to_token_stream(), &names))
        };
        let twins = block.attrs.iter().map(twin).collect::<syn::Result<Vec<syn::ItemImpl>>>()?;
        for block in [&block].into_iter().chain(&twins) {
            for member in &block.items {
                entries.push(Entry::new(Some(block), syn::parse2(member.to_token_stream())?)?);
            }
        }
    }
    Ok(entries.into_iter().map(Rc::new).collect())
}

/// The tokens with some names replaced, and with a span that belongs to no source.
fn renamed(tokens: TokenStream, names: &[(String, TokenStream)]) -> TokenStream {
    let step = |mut token: TokenTree| {
        match &token {
            TokenTree::Group(group) => token = Group::new(group.delimiter(), renamed(group.stream(), names)).into(),
            TokenTree::Ident(word) if let Some((_, new)) = names.iter().find(|(old, _)| word == old) => {
                return new.clone();
            }
            _ => {}
        }
        token.set_span(Span::call_site());
        token.into()
    };
    tokens.into_iter().flat_map(step).collect()
}
