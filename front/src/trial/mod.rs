//! The generated test of a function.

mod signature;
mod values;

use std::sync::Arc;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
pub use signature::can_be_called;
use syn::ext::IdentExt;
use tarski_core::ir::Function;
use tarski_core::verifier::Promise;
use values::Values;

use crate::types::{Contract, Parameter, Standard, Struct, Ty, Value};

/// How code beside an item gets at the fields of a struct or an enum.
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
    /// The compiled function, as it is named beside the item. `None` if a call may reach a trusted body that must not
    /// run, and unless it [`can_be_called`].
    pub callee: Option<TokenStream>,
    pub contract: &'a Contract,
    pub function: &'a Function,
    pub access: &'a dyn Fn(&Struct) -> Access,
    /// The first test of a crate holds the code that all of them share.
    pub is_first: bool,
}

#[derive(Default)]
pub struct Test {
    /// Items for the hidden module.
    pub inside: TokenStream,
    /// Items for a block that stands beside the item, and sees what it sees.
    pub beside: TokenStream,
}

pub fn test(subject: &Subject) -> Test {
    let Subject { module, name, function, contract, .. } = subject;
    let mut test = Test::default();
    let compiled = match caller(subject) {
        Ok(body) => {
            // The test cannot see what the item sees, so the call reaches it through a type of its own. rustc does not
            // look into a derived `Clone` for uses, so an `#[expect(dead_code)]` around the function stays fulfilled.
            let link = format_ident!("TarskiTrialOf{}", name.unraw());
            test.inside = quote! {
                #[cfg(test)]
                #[allow(non_camel_case_types)]
                pub(super) struct #link { pub(super) caller: ::tarski::__private::trial::Caller }
            };
            test.beside = quote! {
                #[cfg(test)]
                #[automatically_derived]
                impl ::core::clone::Clone for #module::#link {
                    fn clone(&self) -> #module::#link {
                        #module::#link { caller: |__tarski_arguments, __tarski_built| { #body } }
                    }
                }
            };
            let promise = json(&promise(contract));
            quote!(Callable {
                test: ::core::concat!(::core::module_path!(), "::", ::core::stringify!(#name)),
                promise: #promise,
                caller: ::core::clone::Clone::clone(&#link { caller: |_, _| ::core::option::Option::None }).caller,
            })
        }
        Err(reason) => quote!(OutOfReach(#reason)),
    };
    let function = json(function);
    let harness = subject.is_first.then(|| quote!(::tarski::__harness! {}));
    test.inside.extend(quote! {
        #[cfg(test)]
        #[allow(unnameable_test_items)]
        #[::core::prelude::v1::test]
        fn #name() {
            #harness
            ::tarski::__private::harness::test(#function, ::tarski::__private::trial::Compiled::#compiled)
        }
    });
    test
}

/// Items for a block in which the struct is called `path` and has all its fields visible. They stand once in a crate.
pub fn conversions(path: &syn::Path, def: &Arc<Struct>, access: &dyn Fn(&Struct) -> Access) -> TokenStream {
    let values = Values { access };
    let make = match values.make_fields(path, def, &quote!(__tarski_data)) {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    };
    let show = values.show_fields(path, def, &quote!(self));
    quote! {
        #[cfg(test)]
        impl ::tarski::__private::trial::Convert for #path {
            fn make(__tarski_data: &::tarski::__private::trial::Data) -> ::core::option::Option<#path> { #make }
            fn show(&self) -> ::tarski::__private::trial::Data { #show }
        }
    }
}

/// Statements that make the arguments, call the function and show its outputs, or why there are none.
fn caller(subject: &Subject) -> Result<TokenStream, String> {
    let Subject { contract, function, access, .. } = subject;
    if !contract.generics.is_empty() {
        return Err("it is generic".to_owned());
    } else if contract.result.has_borrow() {
        return Err("it returns a `&mut` reference".to_owned());
    } else if contract.parameters.iter().map(|it| &it.ty).chain([&contract.result]).any(is_out_of_reach) {
        return Err("it takes or returns a `Bound`".to_owned());
    }
    let Some(callee) = &subject.callee else {
        let reaches_trusted = function.callees.iter().any(|callee| !callee.trusts.is_empty());
        return Err(match reaches_trusted {
            true => "it may reach a `#[trusted]` body, which runs only under `#[trusted(test)]`".to_owned(),
            false => "its lifetimes may keep a `&mut` parameter borrowed after the call".to_owned(),
        });
    };
    let values = Values { access };
    let local = |at: usize| format_ident!("__tarski_argument_{at}");
    let shown = |at: usize, parameter: &Parameter| {
        let local = local(at);
        values.show(&parameter.ty, &quote!(&#local))
    };
    let (mut locals, mut arguments) = (Vec::new(), Vec::new());
    for (at, Parameter { name, ty, .. }) in contract.parameters.iter().enumerate() {
        let (local, data) = (local(at), quote!(&__tarski_arguments[#at]));
        let (value, argument) = match ty {
            Ty::Mutable(referent) => (values.make_mutable(referent, &data), quote!(&mut *#local)),
            _ => (values.make(ty, &data), quote!(#local)),
        };
        let value = value.ok_or_else(|| format!("the test cannot make `{name}`, a value of the type `{ty}`"))?;
        locals.push(quote!(let #local = #value;));
        arguments.push(argument);
    }
    let is_unordered =
        |ty: &Ty| matches!(ty, Ty::Standard(kind, _) if kind.collection().is_some_and(|it| !it.has_fixed_order()));
    if contract.parameters.iter().any(|parameter| parameter.ty.contains(&is_unordered)) {
        let built = contract.parameters.iter().enumerate().map(|(at, parameter)| shown(at, parameter));
        locals.push(quote!(*__tarski_built = ::tarski::__private::trial::list([#(#built),*]);));
    }
    // The result may borrow from the arguments, so it is shown and dropped first.
    let result = values.show(&contract.result, &quote!(&__tarski_result));
    let result = quote!({ let __tarski_result = #callee(#(#arguments),*); #result });
    let changed = borrowed(contract).map(|(at, parameter)| shown(at, parameter));
    Ok(quote! {
        #(#locals)*
        ::core::option::Option::Some(::tarski::__private::trial::list([#result, #(#changed),*]))
    })
}

pub fn has_conversions(def: &Arc<Struct>) -> bool {
    !def.is_generic && !is_out_of_reach(&Ty::Struct(def.clone()))
}

fn is_out_of_reach(ty: &Ty) -> bool {
    ty.contains(&|part| matches!(part, Ty::Standard(Standard::Bound, _)))
}

fn borrowed(contract: &Contract) -> impl Iterator<Item = (usize, &Parameter)> {
    contract.parameters.iter().enumerate().filter(|(_, parameter)| matches!(parameter.ty, Ty::Mutable(_)))
}

fn promise(contract: &Contract) -> Promise {
    let result = Value::of_vars(contract.result.clone(), &contract.result_vars).binding("result");
    let changed = borrowed(contract).map(|(_, it)| Value::of_vars(it.ty.clone(), &it.after).binding(&it.name));
    Promise { outputs: [result].into_iter().chain(changed).collect(), ensures: contract.ensures.clone() }
}

fn json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).unwrap_or_default()
}
