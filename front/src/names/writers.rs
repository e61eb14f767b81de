//! The code that can make a value of a struct with private fields, or change one.
//!
//! Only code in the struct's module and in those below it sees the fields. Its types are not known here, so it counts
//! unless its tokens show that it is harmless.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use quote::ToTokens;

use super::skim::HOLE;
use super::{DeclId, Kind, Namespace, ScopeId, Tree};
use crate::syntax::paths::Name;
use crate::syntax::{mentions, name_of};

/// Methods that only read any type that a field can have, but for a struct.
const READING: &str = "len is_empty iter get first last contains clone to_vec size index is_some is_none min max cmp \
    as_slice as_ref to_string fmt eq partial_cmp hash";
/// Macros that take their arguments as expressions and no more.
const PLAIN_MACROS: &str = "assert assert_eq assert_ne debug_assert debug_assert_eq debug_assert_ne dbg eprint \
    eprintln format format_args matches panic print println todo unimplemented unreachable vec";
/// How deeply macros are followed into one another.
const DEEPEST: usize = 8;

/// A struct whose invariant its privacy guards.
pub struct Guarded<'t> {
    tree: &'t Tree,
    id: DeclId,
    fields: Vec<String>,
    /// Its fields are numbers, and its name is a function that makes one.
    is_tuple: bool,
    /// The methods that may leave the invariant broken.
    unguarded: Vec<String>,
    /// The methods that cannot change a field.
    reading: Vec<&'static str>,
}

/// A piece of code under examination.
#[derive(Clone)]
struct Unit {
    scope: ScopeId,
    /// Whether `Self` may be the struct.
    may_be_own: bool,
    /// The parameters that are shared references.
    shared: Vec<String>,
    /// A `ref` binding or a macro may borrow whatever is mentioned.
    borrows: bool,
    macros: usize,
}

impl<'t> Guarded<'t> {
    /// If a field holds a struct, its methods may do anything, whatever they are called. So may those of a trait.
    pub fn new(tree: &'t Tree, id: DeclId, unguarded: Vec<String>, holds_structs: bool) -> Self {
        let fields = match &tree[id].kind {
            Kind::Struct(item) => item.fields.iter().filter_map(|field| field.ident.as_ref().map(name_of)).collect(),
            _ => Vec::new(),
        };
        let is_shared = |(member, _): (DeclId, DeclId)| match &tree[member].kind {
            Kind::Function(sig, _) => sig.inputs.first().and_then(shared_parameter).is_some(),
            _ => true,
        };
        let reads = |name: &&str| !holds_structs && tree.trait_members(name, tree[id].scope).all(is_shared);
        let is_tuple = matches!(&tree[id].kind, Kind::Struct(item) if matches!(item.fields, syn::Fields::Unnamed(_)));
        Self { tree, id, fields, is_tuple, unguarded, reading: READING.split(' ').filter(reads).collect() }
    }

    /// The functions, constants, uses of macros and unread modules that may make or change the struct.
    pub fn writers(&self) -> impl Iterator<Item = DeclId> {
        let (tree, module) = (self.tree, self.tree.module_of(self.tree[self.id].scope));
        let near = (0..tree.decls.len()).map(DeclId).filter(move |&id| tree.is_inside(tree[id].scope, module));
        near.filter(|&id| self.is_writer(id))
    }

    fn is_writer(&self, id: DeclId) -> bool {
        let decl = &self.tree[id];
        let may_be_own = match self.tree.header(id) {
            Some(header) if !header.generics.params.is_empty() => true,
            Some(header) => self.tree.nominal(decl.scope, &header.self_ty).is_none_or(|found| found == self.id),
            None => true,
        };
        let mut unit = Unit { scope: decl.scope, may_be_own, shared: Vec::new(), borrows: false, macros: 0 };
        let code = match &decl.kind {
            Kind::Function(sig, code) => {
                unit.shared.extend(sig.inputs.iter().filter_map(shared_parameter).filter(|name| !rebinds(code, name)));
                // A parameter may be a pattern.
                let patterns = sig
                    .inputs
                    .iter()
                    .filter_map(|it| if let syn::FnArg::Typed(it) = it { Some(&it.pat) } else { None });
                quote::quote!(#(#patterns;)* #code)
            }
            Kind::Constant(constant) => constant.1.to_token_stream(),
            Kind::Static(code) => code.clone(),
            Kind::Invocation(code) if self.is_unread(id) => return self.macro_writes(&decl.name, code, &unit),
            Kind::Invocation(code) => return self.names_a_member(code) || self.scan(code, &unit, true),
            Kind::Module(scope) => return self.tree.scopes[scope.0].extent.is_none(),
            _ => return false,
        };
        self.writes(&code, unit)
    }

    /// Whether the tree lacks the items of a macro. It has them only if the rules stand earlier, under the same name.
    fn is_unread(&self, invocation: DeclId) -> bool {
        let (tree, decl) = (self.tree, &self.tree[invocation]);
        let defines = |id: DeclId| id < invocation && matches!(tree[id].kind, Kind::Macro(_));
        decl.owner.is_none() && !tree.all_named(&name_of(&decl.name), decl.scope).any(defines)
    }

    /// Whether the initial value of a constant in an `impl` of the struct may make or change one.
    pub fn is_written_by(&self, value: &TokenStream, scope: ScopeId) -> bool {
        let unit = Unit { scope, may_be_own: true, shared: Vec::new(), borrows: false, macros: 0 };
        self.writes(value, unit)
    }

    fn writes(&self, code: &TokenStream, unit: Unit) -> bool {
        self.scan(code, &Unit { borrows: mentions(code, &|word| word == "ref"), ..unit }, false)
    }

    /// Whether the code names a field or an unguarded method.
    fn names_a_member(&self, code: &TokenStream) -> bool {
        self.is_tuple
            || mentions(code, &|word| self.fields.iter().chain(&self.unguarded).any(|member| *member == name_of(word)))
    }

    /// `is_target`: the tokens stand in brackets that are assigned or borrowed as a whole.
    fn scan(&self, code: &TokenStream, unit: &Unit, is_target: bool) -> bool {
        let tokens = Vec::from_iter(code.clone());
        tokens.iter().enumerate().any(|(at, token)| {
            let (before, after) = (&tokens[..at], &tokens[at + 1..]);
            match (before, token) {
                ([.., TokenTree::Ident(name), bang], TokenTree::Group(arguments))
                    if is_sign(bang, '!') && !is_keyword(name) =>
                {
                    self.macro_writes(name, &arguments.stream(), unit)
                }
                ([path @ .., TokenTree::Ident(name)], TokenTree::Group(group))
                    if group.delimiter() == Delimiter::Brace && self.is_literal(path, name, &group.stream(), unit) =>
                {
                    true
                }
                (_, TokenTree::Group(group)) => {
                    let is_operand = !matches!(before.last(), Some(TokenTree::Ident(word)) if !is_keyword(word));
                    let is_target = is_operand && (is_target || self.is_changed(before, after));
                    self.scan(&group.stream(), unit, is_target)
                }
                (_, TokenTree::Ident(name)) if self.is_tuple && self.may_make(name, after, unit) => true,
                ([.., dot], TokenTree::Literal(_)) if self.is_tuple && is_sign(dot, '.') => {
                    self.field_is_written(&before[..at - 1], after, unit, is_target)
                }
                ([.., sign], TokenTree::Ident(name)) if is_sign(sign, '.') || is_sign(sign, ':') => {
                    let is_call = after.first().is_some_and(|next| is_group(next, Delimiter::Parenthesis));
                    let is_field =
                        is_sign(sign, '.') && !is_call && (name == HOLE || self.fields.contains(&name_of(name)));
                    self.unguarded.contains(&name_of(name)) && !is_field
                        || is_field && self.field_is_written(&before[..at - 1], after, unit, is_target)
                }
                _ => false,
            }
        })
    }

    /// Whether a name may be that of the tuple struct, as a function, in a literal or in a pattern.
    fn may_make(&self, name: &Ident, after: &[TokenTree], unit: &Unit) -> bool {
        let means_it = |id: DeclId| {
            let scope = self.tree[id].scope;
            syn::parse2(name.to_token_stream()).is_ok_and(|ty| self.tree.nominal(scope, &ty) == Some(self.id))
        };
        let leads_on = matches!(after, [a, b, TokenTree::Ident(_), ..] if is_sign(a, ':') && is_sign(b, ':'));
        let is_numbered = |group: &proc_macro2::Group| {
            let tokens = Vec::from_iter(group.stream());
            matches!(&tokens[..], [TokenTree::Literal(_), colon, ..] if is_sign(colon, ':'))
        };
        matches!(after.first(), Some(TokenTree::Group(group)) if is_numbered(group))
            || !leads_on
                && (name == "Self" && unit.may_be_own
                    || name == HOLE
                    || self.tree.all_named(&name_of(name), unit.scope).any(means_it))
    }

    /// Whether `name { .. }` may be a literal or a pattern of the struct. `before` ends just before the name.
    fn is_literal(&self, before: &[TokenTree], name: &Ident, inside: &TokenStream, unit: &Unit) -> bool {
        let starts_with_field = match Vec::from_iter(inside.clone()).as_slice() {
            [TokenTree::Ident(first), rest @ ..] if first == HOLE || self.fields.contains(&name_of(first)) => {
                rest.first().is_none_or(|next| is_sign(next, ':') || is_sign(next, ','))
            }
            [TokenTree::Ident(first), ..] => first == "ref" || first == "mut",
            [first, ..] => is_sign(first, '.') || is_sign(first, '#'),
            [] => self.fields.is_empty(),
        };
        let bare = Name { rooted: false, segments: vec![name.clone()] };
        let means_it = |scope: ScopeId| {
            syn::parse2(name.to_token_stream()).is_ok_and(|ty| self.tree.nominal(scope, &ty) == Some(self.id))
        };
        let is_associated = matches!(before, [.., owner, a, b] if is_sign(a, ':') && is_sign(b, ':')
            && (is_sign(owner, '>') || owner.to_string().starts_with(char::is_uppercase)));
        let is_declared = matches!(self.tree.resolve(unit.scope, &bare, Namespace::Type), super::Meaning::Decl(_));
        let text = name_of(name);
        starts_with_field
            && match text.as_str() {
                "Self" => unit.may_be_own,
                // In a block, or as the last step of a longer path, the name may have any of its meanings.
                text if self.tree.all_named(text, unit.scope).any(|id| means_it(self.tree[id].scope)) => true,
                _ if self.tree[self.id].name == *name || is_associated => true,
                text => !is_declared && (text == HOLE || text.starts_with(char::is_uppercase)),
            }
    }

    /// `owner` ends just before the dot.
    fn field_is_written(&self, owner: &[TokenTree], after: &[TokenTree], unit: &Unit, is_target: bool) -> bool {
        let mut start = owner.len().saturating_sub(1);
        while start >= 1 {
            match (&owner[start - 1], &owner[start]) {
                (dot, TokenTree::Ident(_) | TokenTree::Literal(_)) if is_sign(dot, '.') && start >= 2 => start -= 2,
                (TokenTree::Ident(word), TokenTree::Group(_)) if !is_keyword(word) => start -= 1,
                (TokenTree::Group(_) | TokenTree::Literal(_), TokenTree::Group(_)) => start -= 1,
                (sign, TokenTree::Group(_)) if is_sign(sign, '?') || is_sign(sign, '!') => start -= 1,
                (TokenTree::Ident(word), bang) if is_sign(bang, '!') && !is_keyword(word) => start -= 1,
                (_, sign) if is_sign(sign, '?') => start -= 1,
                _ => break,
            }
        }
        let path = &owner[start..];
        let has_call = path.iter().any(|token| is_group(token, Delimiter::Parenthesis));
        let is_harmless = match path {
            [TokenTree::Ident(root)] if root == "self" && !unit.may_be_own => !self.is_behind_deref(unit),
            [TokenTree::Ident(root), ..] => !has_call && unit.shared.contains(&name_of(root)),
            _ => false,
        };
        // The start of a path or of a call with generic arguments has not been found, so a `&mut` may stand there.
        let is_cut = match (&owner[..start], path.first()) {
            ([.., a, b], _) if is_sign(a, ':') && is_sign(b, ':') => true,
            ([.., close], Some(first)) => is_sign(close, '>') && is_group(first, Delimiter::Parenthesis),
            _ => false,
        };
        is_cut || !is_harmless && (is_target || unit.borrows || self.is_changed(&owner[..start], after))
    }

    fn is_changed(&self, before: &[TokenTree], after: &[TokenTree]) -> bool {
        is_changed(before, after, &self.reading)
    }

    /// Whether another type of the crate may lead to the struct by `DerefMut`.
    fn is_behind_deref(&self, unit: &Unit) -> bool {
        self.tree.all_named("deref_mut", unit.scope).next().is_some()
    }

    fn macro_writes(&self, name: &Ident, arguments: &TokenStream, unit: &Unit) -> bool {
        let real =
            self.tree.real_name(unit.scope, &Name { rooted: false, segments: vec![name.clone()] }, Namespace::Macro);
        let rules = self.tree.all_named(&real, unit.scope).filter_map(|id| match &self.tree[id].kind {
            Kind::Macro(rules) => Some(super::skim::fill_holes(rules.clone())),
            _ => None,
        });
        let rules: TokenStream = rules.collect();
        if rules.is_empty() && PLAIN_MACROS.split(' ').any(|plain| name == plain) {
            return self.scan(arguments, unit, false);
        } else if rules.is_empty() && (name == "write" || name == "writeln") {
            let target = arguments.clone().into_iter().take_while(|token| !is_sign(token, ',')).collect();
            return self.scan(&target, unit, true) || self.scan(arguments, unit, false);
        }
        let inner = Unit { borrows: true, shared: Vec::new(), macros: unit.macros + 1, ..unit.clone() };
        real == "include"
            || self.names_a_member(arguments)
            || self.scan(arguments, &inner, true)
            || unit.macros < DEEPEST && self.names_or_calls(&rules) && self.scan(&rules, &inner, false)
    }

    fn names_or_calls(&self, rules: &TokenStream) -> bool {
        self.names_a_member(rules) || mentions(rules, &|word| word == "include" || self.is_macro(word))
    }

    fn is_macro(&self, word: &Ident) -> bool {
        self.tree.all_named(&name_of(word), Tree::ROOT).any(|id| matches!(self.tree[id].kind, Kind::Macro(_)))
    }
}

/// Whether a place is assigned, is borrowed with `&mut`, or has a method called that is not among `reading`.
fn is_changed(before: &[TokenTree], mut after: &[TokenTree], reading: &[&str]) -> bool {
    if before.iter().rev().find(|token| !is_sign(token, '*')).is_some_and(|token| token.to_string() == "mut") {
        return true;
    }
    loop {
        after = match after {
            [dot, TokenTree::Ident(name), next, ..]
                if is_sign(dot, '.') && (is_group(next, Delimiter::Parenthesis) || is_sign(next, ':')) =>
            {
                return !reading.iter().any(|known| name == known);
            }
            [dot, TokenTree::Ident(_) | TokenTree::Literal(_), rest @ ..] if is_sign(dot, '.') => rest,
            [index, rest @ ..] if is_group(index, Delimiter::Bracket) => rest,
            _ => break,
        };
    }
    let mut operator = String::new();
    for token in after {
        let TokenTree::Punct(sign) = token else { break };
        operator.push(sign.as_char());
        if sign.spacing() == Spacing::Alone {
            break;
        }
    }
    operator.contains('=') && !["==", "!=", "<=", ">=", "=>", "..="].iter().any(|other| operator.starts_with(other))
}

fn shared_parameter(input: &syn::FnArg) -> Option<String> {
    match input {
        syn::FnArg::Receiver(it) => {
            matches!(it.kind, syn::ReceiverKind::Reference(_, _, None)).then(|| "self".to_owned())
        }
        syn::FnArg::Typed(typed) => match (&*typed.pat, &*typed.ty) {
            (syn::Pat::Ident(name), syn::Type::Reference(ty)) if ty.mutability.is_none() => Some(name_of(&name.ident)),
            _ => None,
        },
    }
}

/// Whether a name stands anywhere but before a dot, so that it may be bound anew.
fn rebinds(code: &TokenStream, name: &str) -> bool {
    let tokens = Vec::from_iter(code.clone());
    name != "self"
        && tokens.iter().enumerate().any(|(at, token)| match token {
            TokenTree::Ident(word) => name_of(word) == name && !tokens.get(at + 1).is_some_and(|it| is_sign(it, '.')),
            TokenTree::Group(group) => rebinds(&group.stream(), name),
            _ => false,
        })
}

fn is_keyword(word: &Ident) -> bool {
    ["mut", "return", "in", "if", "else", "match", "while", "let", "break"].iter().any(|keyword| word == keyword)
}

fn is_sign(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(sign) if sign.as_char() == wanted)
}

fn is_group(token: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)
}
