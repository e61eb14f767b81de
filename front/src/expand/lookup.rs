//! Asking rustc for the contract behind a name.
//!
//! An item with a contract has a macro of its own name, its *carrier*, which answers with the number of the item or,
//! to another crate, with its contracts. A name may have no such macro, and a macro that is missing is an error. So
//! each name is imported *as* `cfg_select`: if it has no macro, the standard library's macro of that name answers in
//! its place.

use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::{Expansion, Pending, number};
use crate::model::confirm::same_import;
use crate::registry::{Answer, Question, Registry};
use crate::syntax::EntryId;
use crate::syntax::paths::{Name, alias_name, carrier_name, carrier_of_type, is_taken};

/// Items for the hidden module, each of which leads to a call of `answer!`.
pub fn ask(registry: &Registry, questions: &[(usize, Question, Name)]) -> TokenStream {
    let (asker, mut in_scope, mut out) = (registry.identity(), TokenStream::new(), TokenStream::new());
    for (number, question, written) in questions {
        let module = format_ident!("question_{number}");
        // A stub among types makes the import succeed even if the module has nothing of that name.
        let stub = |name: TokenStream| quote!(pub(super) use ::tarski::__private::stub as #name;);
        let (path, first) = (written.carrier(), written.segments[0].to_string());
        let (items, source) = match question {
            Question::Outside { module, name } => {
                let named = |name: &String| Ident::new_raw(name, Span::call_site());
                let (steps, name) =
                    (module.iter().map(named), Name { rooted: false, segments: vec![named(name)] }.carrier());
                let stub = stub(name.clone());
                (quote!(mod scope { pub(super) use #(::#steps)*::*; #stub }), quote!(self::scope::#name))
            }
            _ if written.is_bare() => {
                in_scope.extend(stub(path.clone()));
                (quote!(), quote!(super::scope::#path))
            }
            _ if first == "self" => {
                let rest = Name { rooted: false, segments: written.segments[1..].to_vec() }.carrier();
                (quote!(), quote!(super::super::#rest))
            }
            _ if first == "super" => (quote!(), quote!(super::super::#path)),
            _ => {
                in_scope.extend(quote!(pub(super) use #path as #module;));
                (quote!(), quote!(super::scope::#module))
            }
        };
        out.extend(quote! {
            mod #module {
                #items
                use ::tarski::__private::answer;
                use #source as cfg_select;
                cfg_select! { _ => { answer! { #asker #number } } }
            }
        });
    }
    let scope = (!in_scope.is_empty()).then(|| quote!(mod scope { pub(super) use super::super::*; #in_scope }));
    quote!(#scope #out)
}

impl Expansion {
    pub(super) fn answer(&mut self, input: TokenStream) -> TokenStream {
        let mut tokens = input.into_iter().skip(1);
        let (question, said) = (number(tokens.next()), tokens.next());
        let json = |token: TokenTree| syn::parse2::<syn::LitStr>(token.into()).ok().map(|text| text.value());
        let (own, foreign) = (self.entry_in(said.clone()), said.and_then(json));
        if own.is_some() || foreign.is_some() {
            let name = |entry: EntryId| Some(self.pending[entry.0].name(&self.registry.as_ref()?[entry].module));
            let item = own.map_or_else(|| tokens.next().and_then(json), name);
            let asked = question.and_then(|number| self.asked.get(&number));
            self.answered.insert(asked.zip(item).map(|(asked, item)| format!("{asked} is {item}\n")));
        }
        let answer = match (own, foreign) {
            (Some(entry), _) => Answer::Own(entry),
            (_, Some(text)) => {
                serde_json::from_str(&text).map_or(Answer::Unreadable, |it| Answer::Foreign(Rc::new(it)))
            }
            _ => Answer::Nothing,
        };
        if let (Some(registry), Some(question)) = (&mut self.registry, question) {
            registry.questions.record(question, answer);
            self.events += 1;
        }
        TokenStream::new()
    }
}

fn contents_name(module: &Ident) -> Ident {
    format_ident!("{module}_contents")
}

/// Defines `contract` in the hidden module, as the carrier of an item.
pub fn carrier(registry: &Registry, id: EntryId, item: &Ident, pending: &Pending) -> TokenStream {
    let (entry, own, number) = (&registry[id], registry.identity(), id.0);
    let (name, contents, key) = (format_ident!("{}_contract", entry.module), contents_name(&entry.module), &entry.key);
    let (exported, vis) =
        if pending.is_exported { (quote!(#[macro_export]), quote!(pub)) } else { (quote!(), quote!(pub(crate))) };
    // A path to a function whose name is taken, which leads to no standard macro. The stub is there for a function
    // inside another, which no path reaches.
    let own_path = is_taken(item)
        .then(|| quote!(pub mod own { pub use super::super::*; pub use ::tarski::__private::stub as #item; }));
    let real = pending.known_path.as_ref().map(|steps| quote!($crate #(::#steps)*));
    let confirmation = match (real, super::start::is_generic(&entry.item)) {
        (Some(real), true) => same_import(quote!($($path)*), real, Span::call_site()),
        (Some(real), false) => {
            let [written, real] = [quote!($($path)*), real].map(|it| quote!(::tarski::__private::type_of(&#it)));
            quote!(::tarski::__private::Both(#written, #real).agree();)
        }
        (None, true) => quote!(::core::compile_error! {
            "rustc cannot confirm which generic function this is; write it out, and re-export it by its name"
        }),
        (None, false) => quote!($($is_marked)*),
    };
    quote! {
        #[doc(hidden)]
        #exported
        macro_rules! #name {
            (_ => { $answer:ident ! { #own $question:tt } }) => { $answer! { #own $question #number } };
            (_ => $question:tt) => { $crate::#contents! { _ => $question } };
            (names { $($path:tt)* } { $($is_marked:tt)* }) => { #confirmation };
            (is #key $otherwise:tt) => {};
            (is $other:tt { $($otherwise:tt)* }) => { $($otherwise)* };
        }
        #vis use #name as contract;
        #own_path
    }
}

/// The macro that tells other crates the contracts of an item, and its name for their seals.
pub fn contents(module: &Ident, json: &str, name_in_seals: Option<String>) -> TokenStream {
    let name = contents_name(module);
    quote! {
        #[doc(hidden)]
        #[macro_export]
        macro_rules! #name {
            (_ => { $answer:ident ! { $asker:tt $question:tt } }) => {
                $answer! { $asker $question #json #name_in_seals }
            };
        }
    }
}

/// A second way to the contents, for a trait, or for a struct that has no carrier beside it.
pub fn by_type_name(module: &Ident, ty: &str) -> TokenStream {
    let (name, contents) = (format_ident!("{}", carrier_of_type(ty)), contents_name(module));
    quote! {
        #[doc(hidden)]
        #[macro_export]
        macro_rules! #name { ($($question:tt)*) => { $crate::#contents! { $($question)* } }; }
    }
}

/// Gives the carrier the name of its item.
pub fn publish(module: &Ident, item: &Ident, vis: &syn::Visibility) -> TokenStream {
    let mut name = carrier_name(item);
    name.set_span(Span::call_site());
    let import = quote!(#[doc(hidden)] #[allow(unused_imports, unreachable_pub, deprecated)] #vis use);
    let alias = is_taken(item).then(|| alias_name(item)).map(|alias| quote!(#import #module::own::#item as #alias;));
    quote!(#import #module::contract as #name; #alias)
}
