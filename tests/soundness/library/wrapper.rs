//! A verified function that does nothing but call one function of the library.

use quote::ToTokens;
use syn::{FnArg, GenericArgument, PathArguments, ReturnType, Type, TypeParamBound};

use super::declarations::{Declaration, renamed, text};
use super::samples::{CHAINS, OF_CHAINS, PARTS, SIGNED, SOURCES, UNSIGNED, WORDS};

pub struct Wrapper {
    parameters: Vec<String>,
    requires: Vec<String>,
    /// The call as a formula, if it can be one.
    pub formula: Option<String>,
    result: String,
    body: String,
}

impl Wrapper {
    /// In their order, the most telling first. There are none if this file does not know how to call it.
    pub fn all(declaration: &Declaration) -> Vec<Self> {
        let name = declaration.name();
        let plain = |parameters: &str, formula, result: &str, body: &str| {
            let (parameters, requires) = (vec![parameters.to_owned()], Vec::new());
            Self { parameters, requires, formula, result: result.to_owned(), body: body.to_owned() }
        };
        match declaration.owner().as_str() {
            "" => {
                let inputs = Vec::from_iter(declaration.function.sig.inputs.iter().map(text));
                let names = Vec::from_iter(inputs.iter().map(|input| &input[..1])).join(", ");
                let words = WORDS.iter().filter(|word| word.0 == name && inputs[0] == format!("a:{}", word.1));
                words.map(|word| plain(word.2, Some(format!("{name}({names})")), "bool", word.3)).collect()
            }
            "Iterator" | "Range" => {
                let calls = SOURCES.iter().enumerate().flat_map(|(at, source)| {
                    let own = CHAINS.iter().filter(|it| it.0 == name);
                    let own = own.filter(move |it| at == 0 || it.2.contains('$') || (at == 1 && it.2.contains('#')));
                    own.map(|&(_, result, call)| (result, call.replace(['$', '#'], source)))
                });
                let formula = |call: &str| (!call.starts_with('{')).then(|| call.to_owned());
                calls.map(|(result, call)| plain(OF_CHAINS, formula(&call), result, &call)).collect()
            }
            _ => {
                let mut all = Vec::from_iter((0..10).map(|variant| Self::typed(declaration, variant)));
                let mut seen = std::collections::HashSet::new();
                all.retain(|wrapper| seen.insert(wrapper.source()));
                all
            }
        }
    }

    pub fn source(&self) -> String {
        let requires = String::from_iter(self.requires.iter().map(|claim| format!("#[requires({claim})]\n")));
        let ensures = String::from_iter(self.formula.iter().map(|call| format!("#[ensures(result == ({call}))]\n")));
        let (parameters, Self { result, body, .. }) = (self.parameters.join(", "), self);
        format!(
            "use std::{{cmp::{{Ordering, Reverse}}, collections::*}};\nuse tarski::prelude::*;\n\
            use crate::support::Kind;\n#[verified]\n{requires}{ensures}\
            pub fn f({parameters}) -> {result} {{\n    {body}\n}}"
        )
    }

    fn typed(declaration: &Declaration, variant: usize) -> Self {
        let (name, sig, mut names) = (declaration.name(), &declaration.function.sig, choose(declaration, variant));
        let owner = concrete(&declaration.block.as_ref().expect("an impl").self_ty, &names);
        let twin = |sign: char| format!("{sign}{}", &text(&owner)[1..]);
        let own = [("Self", text(&owner)), ("Magnitude", twin('u')), ("Offset", twin('i'))];
        names.extend(own.map(|(name, ty)| (name.to_owned(), ty)));
        let (parameters, requires, result, body) = Default::default();
        let mut this = Self { parameters, requires, formula: None, result, body };
        let (mut callee, mut arguments) = (format!("{}::{name}", text(&owner).replacen('<', "::<", 1)), Vec::new());
        for input in &sig.inputs {
            match input {
                FnArg::Receiver(_) if let Some(rest) = text(&owner).strip_prefix("Entry") => {
                    let map = if variant.is_multiple_of(2) { "HashMap" } else { "BTreeMap" };
                    this.parameters.push(format!("this: &mut {map}{rest}, key: {}", text(&inner(&owner)[0])));
                    callee = format!("this.entry(key).{name}");
                }
                FnArg::Receiver(receiver) => {
                    this.parameters.push(format!("this: {}", text(receiver).replace("self", &text(&owner))));
                    callee = format!("this.{name}");
                }
                FnArg::Typed(typed) => {
                    arguments.push(this.argument(declaration, text(&typed.pat), &concrete(&typed.ty, &names)))
                }
            }
        }
        let mut call = format!("{callee}({})", arguments.join(", "));
        let mut ty =
            if let ReturnType::Type(_, ty) = &sig.output { concrete(ty, &names) } else { syn::parse_quote!(()) };
        if text(&ty).starts_with("Entry<") {
            let value = &inner(&ty)[1];
            (call, ty) = (format!("{call}.or_default()"), syn::parse_quote!(&mut #value));
        }
        let is_pure = sig.receiver().is_some_and(|it| !text(it).contains("mut")) && !call.contains(".entry(");
        let is_pure = is_pure && !declaration.has("with") && !declaration.has("becomes");
        let yields = declaration.function.attrs.iter().find(|attr| attr.path().is_ident("yields"));
        this.formula = is_pure.then(|| if yields.is_some() { format!("{call}.collect()") } else { call.clone() });
        (this.result, this.body) = match yields.map(|attr| concrete(&attr.parse_args().unwrap(), &names)) {
            None => this.owned(&ty, &call),
            Some(item) => match (this.owned(&item, "item"), is_pure && variant.is_multiple_of(2)) {
                ((ty, item), true) => (format!("Vec<{ty}>"), format!("{call}.map(|item| {item}).collect()")),
                ((ty, item), false) => {
                    let body = format!("let mut all = Vec::new(); for item in {call} {{ all.push({item}); }} all");
                    (format!("Vec<{ty}>"), body)
                }
            },
        };
        this
    }

    fn argument(&mut self, declaration: &Declaration, name: String, ty: &Type) -> String {
        let bound = if let Type::ImplTrait(any) = ty { any.bounds.first() } else { None };
        let ty = match bound {
            Some(TypeParamBound::Trait(bound)) => match &bound.path.segments[0].arguments {
                PathArguments::Parenthesized(list) => return self.closure(list),
                _ => {
                    let item = text(bound).replace("IntoIterator<Item=", "");
                    let item = item.strip_suffix('>').expect("an iterator");
                    if declaration.name() == "from" { format!("[{item}; 3]") } else { format!("Vec<{item}>") }
                }
            },
            _ => text(ty),
        };
        // Running out of memory is no panic that a verdict speaks of.
        self.requires.extend((declaration.has("allocates") && ty == "usize").then(|| format!("{name} < 20")));
        self.parameters.push(format!("{name}: {ty}"));
        name
    }

    /// One that reads all its arguments, and that overflows on some.
    fn closure(&mut self, list: &syn::ParenthesizedGenericArguments) -> String {
        let inputs = Vec::from_iter(list.inputs.iter().map(text).zip(["p", "q"]));
        let names = Vec::from_iter(inputs.iter().map(|input| input.1)).join(", ");
        let ReturnType::Type(_, output) = &list.output else {
            return format!("|{names}| *p = {}", self.fresh(inputs[0].0.trim_start_matches("&mut").trim()));
        };
        self.add("salt: u8".to_owned());
        let digests = Vec::from_iter(inputs.iter().map(|(ty, name)| {
            let (ty, value) = ty.strip_prefix('&').map_or((&**ty, (*name).to_owned()), |ty| (ty, format!("(*{name})")));
            format!("({} + salt)", part(ty).1.replace('$', &value))
        }));
        let value = match &digests[..] {
            [] => built(output, "(salt + 100)"),
            [only] => built(output, only),
            [first, second, ..] => format!("({first} % 3).cmp(&({second} % 3))"),
        };
        format!("|{names}| {value}")
    }

    /// The type and the value of what a result shows. Something new is written through each `&mut` in it.
    fn owned(&mut self, ty: &Type, value: &str) -> (String, String) {
        match ty {
            _ if !text(ty).contains('&') => (text(ty), value.to_owned()),
            Type::Reference(reference) => {
                let (ty, copy, change) = match &*reference.elem {
                    Type::Slice(slice) => (format!("Vec<{}>", text(&slice.elem)), "it.to_vec()", "it.fill($);"),
                    other if text(other) == "str" => ("String".to_owned(), "it.to_owned()", ""),
                    other => (text(other), "it.clone()", "*it = $;"),
                };
                let entry = if let Type::Slice(slice) = &*reference.elem { text(&slice.elem) } else { ty.clone() };
                let change = reference.mutability.map(|_| change.replace('$', self.fresh(&entry))).unwrap_or_default();
                (ty, format!("{{ let it = {value}; let copy = {copy}; {change} copy }}"))
            }
            Type::Tuple(pair) => {
                let [(a, first), (b, second)] = [0, 1].map(|at| self.owned(&pair.elems[at], ["first", "second"][at]));
                (format!("({a}, {b})"), format!("{{ let (first, second) = {value}; ({first}, {second}) }}"))
            }
            _ => match &Vec::from_iter(inner(ty).iter().map(|payload| self.owned(payload, "held")))[..] {
                [(ty, some)] => {
                    (format!("Option<{ty}>"), format!("match {value} {{ Some(held) => Some({some}), None => None }}"))
                }
                [(a, ok), (b, err)] => (
                    format!("Result<{a}, {b}>"),
                    format!("match {value} {{ Ok(held) => Ok({ok}), Err(held) => Err({err}) }}"),
                ),
                _ => panic!("a `{}` cannot be shown", text(ty)),
            },
        }
    }

    fn fresh(&mut self, ty: &str) -> &'static str {
        self.add(format!("fresh: {ty}"));
        "fresh.clone()"
    }

    fn add(&mut self, parameter: String) {
        if !self.parameters.contains(&parameter) {
            self.parameters.push(parameter);
        }
    }
}

/// A type for each parameter. Neighbours get different ones, so that they are not mixed up unseen.
fn choose(declaration: &Declaration, variant: usize) -> Vec<(String, String)> {
    let (block, sig) = (declaration.block.as_ref().expect("an impl"), &declaration.function.sig);
    let (owner, signature) = (declaration.owner(), text(&block.generics) + &text(sig));
    let lengths = block.generics.const_params().map(|it| (it.ident.to_string(), (variant % 3 + 2).to_string()));
    let types = block.generics.type_params().chain(sig.generics.type_params()).enumerate().map(|(at, parameter)| {
        let name = parameter.ident.to_string();
        let is_listed = at == 0 && ["Set<", "Map<", "Heap<", "Entry<"].iter().any(|kind| owner.contains(kind));
        let is_key = is_listed || ["Ord", "PartialOrd"].iter().any(|it| signature.contains(&format!("{name}:{it}")));
        let is_copied = matches!(declaration.name().as_str(), "copied" | "copy_from_slice");
        let ty = match text(&parameter.bounds).as_str() {
            "Signed" => SIGNED[variant % 5],
            "Unsigned" => UNSIGNED[variant % 5],
            "Integer" => [UNSIGNED, SIGNED][variant % 2][variant / 2],
            // A tuple has no path to call a function by.
            _ if sig.receiver().is_none() && owner == name => ["u8", "Option<i8>", "Kind", "Vec<u8>"][variant % 4],
            _ if variant == 0 => "u8",
            _ => PARTS[(variant + at) % (PARTS.len() - usize::from(is_key || is_copied))].0,
        };
        (name, ty.to_owned())
    });
    types.chain(lengths).collect()
}

fn concrete(ty: &Type, names: &[(String, String)]) -> Type {
    syn::parse2(renamed(ty.to_token_stream(), names)).unwrap()
}

/// The type arguments of a path.
fn inner(ty: &Type) -> Vec<Type> {
    let Type::Path(named) = ty else { return Vec::new() };
    let Some(PathArguments::AngleBracketed(list)) = named.path.segments.last().map(|it| &it.arguments) else {
        return Vec::new();
    };
    list.args.iter().filter_map(|it| if let GenericArgument::Type(ty) = it { Some(ty.clone()) } else { None }).collect()
}

fn part(ty: &str) -> (&'static str, &'static str, &'static str) {
    PARTS.into_iter().find(|part| part.0 == ty).unwrap_or_else(|| panic!("no closure takes or gives a `{ty}`"))
}

/// A value of a type, made from a `u8`.
fn built(ty: &Type, seed: &str) -> String {
    match (text(ty).as_str(), &inner(ty)[..]) {
        ("bool", _) => format!("{seed} % 4 < 2"),
        ("Ordering", _) => format!("({seed} % 3).cmp(&1)"),
        (name, [payload]) if name.starts_with("Option<") && name != "Option<i8>" => {
            format!("if {seed} % 2 == 0 {{ Some({}) }} else {{ None }}", built(payload, seed))
        }
        (_, [ok, err]) => {
            format!("if {seed} % 2 == 0 {{ Ok({}) }} else {{ Err({}) }}", built(ok, seed), built(err, seed))
        }
        (name, _) => part(name).2.replace('$', seed),
    }
}
