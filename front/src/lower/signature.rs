//! The parameters and the contract of a function.

use std::collections::BTreeMap;

use proc_macro2::Ident;
use syn::{FnArg, Pat, ReceiverKind, ReturnType};
use tarski_core::ir::{Clause, Term, Var, is_about_nodes};
use tarski_core::obligation::Kind;

use super::Sites;
use super::steps::Meter;
use super::universe::most_nodes;
use crate::error::{Error, Faults, Result, all, error, fail};
use crate::formula::{self, Formula, Matching, Scope};
use crate::model::confirm::Confirmations;
use crate::model::{Context, Environment};
use crate::names::Tree;
use crate::stream::Operand;
use crate::syntax::{FunctionId, Role, Routine, early_lifetimes, last_name, name_of};
use crate::types::{
    Contract, Form, Generics, Nature, Parameter, Standing, Ty, Universe, Value, Variable, substitution,
};

const RESULT_IS_TAKEN: &str = "in `#[ensures]`, `result` is the return value; rename this parameter";

/// A contract, with what is needed to verify a body against it.
pub struct Signature {
    pub contract: Contract,
    /// With any, the body is read only for its own errors.
    pub faults: Faults,
    /// Where a generic body is read again: the type of each tagged literal, as it has been compiled.
    pub suffixes: BTreeMap<u32, String>,
    /// The parameters that are patterns, each with its value.
    pub(super) patterns: Vec<(Pat, Value)>,
    pub(super) unverified: Vec<String>,
    pub(super) idents: Vec<Ident>,
    pub(super) names: Vec<String>,
    pub(super) sites: Sites,
    pub(super) confirm: Confirmations,
    pub(super) entry: Scope,
    pub(super) requires: Vec<Clause>,
    pub(super) ensures: Vec<(Kind, Clause)>,
    pub(super) has_weightless: bool,
}

/// A parameter as written.
struct Input {
    name: Ident,
    ty: Ty,
    /// The body can change what its name stands for.
    changes: bool,
}

impl Signature {
    pub fn new(env: &Environment, id: FunctionId, key: String) -> Self {
        let (mut cx, routine) = (Context::new(env), &env.registry[id]);
        let (mut sites, mut faults) = (Sites::default(), Faults::default());
        let own_site = sites.add(&routine.sig.ident);
        cx.is_lenient = routine.role == Role::Trusted;
        let (inputs, result) = types(&mut cx, routine, &mut faults);
        cx.is_lenient = false;

        let mut parameters = Vec::new();
        for Input { name, ty, changes } in &inputs {
            let name = name_of(name);
            let before = cx.vars(&if *changes { format!("old({name})") } else { name.clone() }, ty);
            parameters.push(Parameter { name, ty: ty.clone(), after: before.clone(), before });
        }
        for (parameter, _) in parameters.iter_mut().zip(&inputs).filter(|(_, input)| input.changes) {
            parameter.after = cx.vars(&parameter.name, &parameter.ty);
        }
        let result_vars = cx.vars("result", &result);

        let value = |parameter: &Parameter, at_exit: bool| {
            let is_borrowed = matches!(parameter.ty, Ty::Mutable(_));
            let vars = if at_exit && is_borrowed { &parameter.after } else { &parameter.before };
            (parameter.name.clone(), Value::of_vars(parameter.ty.clone(), vars))
        };
        let entry: Scope = parameters.iter().map(|parameter| value(parameter, false)).collect();
        let mut exit: Scope = parameters.iter().map(|parameter| value(parameter, true)).collect();
        exit.push(("result".to_owned(), Value::of_vars(result.clone(), &result_vars)));
        exit.extend(Meter::default().in_scope());

        // A private method may see and leave its own type broken, but what it makes from nothing is whole.
        let exempt = env.owner_key().filter(|_| !routine.is_public());
        let is_own = |ty: &Ty| matches!(ty, Ty::Struct(def) if def.key.is_some() && def.key.as_deref() == exempt);
        let exempt = exempt.filter(|_| inputs.iter().any(|input| input.ty.contains(&is_own)));
        let at_name = |term| Clause { term, site: own_site };
        let mut invariants = |value: &Value| faults.keep(cx.invariants(value, exempt)).unwrap_or_default();
        let mut requires: Vec<Clause> = entry.iter().flat_map(|(_, value)| invariants(value)).map(at_name).collect();
        let handed_back = exit
            .iter()
            .enumerate()
            .filter(|(at, (_, value))| *at == inputs.len() || matches!(value.ty, Ty::Mutable(_)));
        let restored = handed_back.flat_map(|(_, (_, value))| invariants(value));
        let mut ensures: Vec<_> = restored.map(|term| (Kind::TypeInvariant, at_name(term))).collect();
        let invariants = (requires.len(), ensures.len());
        let assumed = inputs.iter().flat_map(|input| input.ty.structs()).filter(|def| def.key.as_deref() != exempt);
        let unverified =
            assumed.filter_map(|def| env.invariant(def).ok()).flat_map(|it| it.unverified.clone()).collect();

        let pattern = |(input, (_, value)): (&FnArg, &(String, Value))| match input {
            FnArg::Typed(typed) if !is_plain(&typed.pat) => Some(((*typed.pat).clone(), value.clone())),
            _ => None,
        };
        let patterns = Vec::from_iter(routine.sig.inputs.iter().zip(&entry).filter_map(pattern));
        let parts = faults.keep(all(patterns.iter().map(|(pattern, value)| parts(&mut cx, routine, pattern, value))));
        // Without them, a formula that names a part of a pattern would be blamed for it.
        let (has_parts, parts) = (parts.is_some(), parts.unwrap_or_default().concat());
        let [before, after] = [&entry, &exit].map(|scope| [&parts[..], scope].concat());
        for expr in routine.notes.requires.iter().filter(|_| has_parts) {
            let term = faults.keep(Formula::new(&mut cx, &before, None).clause(expr));
            requires.extend(term.map(|term| Clause { term, site: sites.add(expr) }));
        }
        for expr in routine.notes.ensures.iter().filter(|_| has_parts) {
            let term = faults.keep(Formula::new(&mut cx, &after, Some(&before)).clause(expr));
            ensures.extend(term.map(|term| (Kind::Postcondition, Clause { term, site: sites.add(expr) })));
        }
        let inherited = faults.keep(inherited(&mut cx, routine, &parameters, (&result, &result_vars))).flatten();
        let keeps_its_trait = inherited.is_some();
        if let Some((required, ensured)) = inherited {
            requires.extend(required.into_iter().map(at_name));
            ensures.extend(ensured.into_iter().map(|term| (Kind::Postcondition, at_name(term))));
        }
        let item = &env.registry[id.entry].item;
        let types = Vec::from_iter(inputs.iter().map(|it| &it.ty).chain([&result]).cloned());
        cx.confirm_description(&routine.sig.ident, &types);
        faults.keep(types.iter().try_for_each(|ty| cx.check_invariants_keep_meaning(&routine.sig.ident, ty)));
        // No check of the universe can be put around its body.
        if (item.defines.is_some() || item.describes.is_some()) && types.iter().any(|ty| ty.contains(&Ty::is_relation))
        {
            faults.add(error(
                &routine.sig.ident,
                "a function of a trait or of another crate can take and give no `Point`, `Set`, `Map` or `Rel`",
            ));
        }
        // Each `impl` may have a universe of its own, and a call through a bound cannot ask that it be the caller's.
        let mut clauses = requires.iter().chain(ensures.iter().map(|(_, clause)| clause));
        if item.defines.is_some() && faults.count() == 0 && clauses.any(|clause| is_about_nodes(clause.term)) {
            faults.add(error(&routine.sig.ident, "the contract of a trait cannot speak of the universe of nodes"));
        }
        let variant = routine.notes.variant.as_ref().map(|expr| Formula::new(&mut cx, &before, None).variant(expr));
        let own = name_of(&routine.sig.ident);
        let contract = Contract {
            name: match &env.owner {
                Some((_, Ty::Struct(def))) => format!("{}::{own}", def.name),
                Some((_, ty)) if item.implements.is_some() => format!("{ty}::{own}"),
                Some((path, _)) => format!("{}::{own}", last_name(path)),
                None if let Some(path) = &item.describes => format!("{}::{own}", last_name(path)),
                None => own,
            },
            key,
            is_trusted: routine.role == Role::Trusted,
            is_exported: matches!(routine.vis, syn::Visibility::Public(_)),
            lifetimes: early_lifetimes(&routine.sig),
            generics: Generics::clone(&env.generics),
            uses: Vec::new(),
            added: 0,
            invariants,
            keeps_its_trait,
            relies_on: Vec::new(),
            may_keep_a_borrow: (!routine.is_lowered() || item.defines.is_some())
                && may_keep_a_borrow(routine, &parameters, &result),
            inlined: None,
            parameters,
            result,
            result_vars,
            requires: requires.iter().map(|clause| clause.term).collect(),
            ensures: ensures.iter().map(|(_, clause)| clause.term).collect(),
            variant: variant.map_or(Vec::new(), |variant| faults.keep(variant).unwrap_or(vec![Term::int(0)])),
            allocates: false,
            is_free: false,
            runs_untested: false,
            size_parameter: None,
            universe: Universe::Given,
            standing: Standing::Failed,
        };
        // No caller has to show these.
        requires
            .splice(..0, entry.iter().flat_map(|(_, value)| cx.facts(value)).chain(cx.constant_facts()).map(at_name));
        let has_weightless = cx.has_weightless;
        let (idents, names, confirm) = (inputs.into_iter().map(|input| input.name).collect(), cx.names, cx.confirm);
        Self {
            contract,
            faults,
            suffixes: BTreeMap::new(),
            patterns,
            unverified,
            idents,
            names,
            sites,
            confirm,
            entry,
            requires,
            ensures,
            has_weightless,
        }
    }

    /// Lets a parameter set the size of the universe. Each verified caller sees to it. A size that no universe has
    /// stops the program at entry, unless the body may turn it away.
    pub(super) fn size_by(&mut self, position: usize, may_be_unused: bool) {
        let size = Term::var(self.contract.parameters[position].before[0]);
        let mut term = size.equals(Term::int(0)) | size.equals(Term::size());
        if may_be_unused {
            self.contract.universe = Universe::MayBeUnused;
            term = term | most_nodes().below(size);
        }
        self.contract.size_parameter = Some(position);
        self.contract.requires.push(term);
        self.contract.added += 1;
        self.requires.push(Clause { term, site: Default::default() });
    }
}

/// The precondition and the postcondition that a verified trait has for a function of one of its `impl`s.
fn inherited(
    cx: &mut Context,
    routine: &Routine,
    parameters: &[Parameter],
    (result, result_vars): (&Ty, &[Var]),
) -> Result<Option<(Vec<Term>, Vec<Term>)>> {
    let (generics, name) = (cx.env.generics.clone(), &routine.sig.ident);
    let source = generics.implemented.as_ref().and_then(|it| Some((it, cx.trait_source(&it.of)?.0)));
    let is_verified = |id| {
        cx.env.registry.tree[id].is_annotated
            && cx.env.registry.tree.root_of(cx.env.registry.tree[id].scope) == Tree::ROOT
    };
    if source.is_some_and(|(bound, id)| is_verified(id) && cx.declared_in(&bound.of, &name_of(name)).is_none()) {
        return fail(name, "the trait is verified, but its contract for this function is not known here");
    }
    let Some((bound, handle)) =
        generics.implemented.as_ref().and_then(|it| Some((it, cx.declared_in(&it.of, &name_of(name))?)))
    else {
        return Ok(None);
    };
    if let Some(clause) = routine.notes.requires.first() {
        return fail(clause, "a generic caller knows only the precondition in the trait; move this there");
    } else if routine.notes.inline {
        return fail(name, "a function of a verified trait cannot be inline");
    }
    let variables = &generics.variables;
    let declared = cx.settled_contract(name, &handle)?;
    let is_own = |it: &&Variable| !it.is_outer && !matches!(it.form, Form::Member { .. });
    let mut known = substitution(
        &Vec::from_iter(declared.generics.variables.iter().filter(is_own).cloned()),
        variables.iter().filter(is_own).map(|it| it.ty.clone()),
    );
    let implied = declared.generics.variables.iter().zip(cx.arguments_from(bound, &declared.generics.variables));
    known.extend(implied.filter_map(|(variable, ty)| Some((variable.name.clone(), ty?))));
    let arguments = cx.completed(&declared.generics.variables, &known);
    let (read, _) =
        cx.instance(name, &handle, &Contract { inlined: None, ..Contract::clone(&declared) }, &arguments)?;
    if read.result != *result || !read.parameters.iter().map(|it| &it.ty).eq(parameters.iter().map(|it| &it.ty)) {
        return fail(name, "this signature is not that of the trait's function, as Tarski reads the two");
    }
    let mut renamed = BTreeMap::from_iter(read.result_vars.iter().zip(result_vars));
    for (declared, own) in read.parameters.iter().zip(parameters) {
        renamed.extend(declared.after.iter().zip(&own.after).chain(declared.before.iter().zip(&own.before)));
    }
    let rename = |terms: &[Term]| {
        terms.iter().map(|it| it.substitute_unfolded(|var| renamed.get(&var).map(|&&own| Term::var(own)))).collect()
    };
    Ok(Some((rename(&read.requires), rename(&read.ensures))))
}

/// A struct that is not generic has no lifetimes, so it cannot borrow. One argument can borrow from another only if a
/// lifetime is named.
fn may_keep_a_borrow(routine: &Routine, parameters: &[Parameter], result: &Ty) -> bool {
    fn may_borrow(ty: &Ty, is_behind: bool) -> bool {
        match ty {
            Ty::Struct(def) if !def.is_generic => false,
            Ty::Opaque(it) if it.nature == Nature::Marker => false,
            Ty::Opaque(it) => it.spelling.is_none() || is_behind && !matches!(it.nature, Nature::Text | Nature::Float),
            _ => ty.parts().into_iter().any(|part| may_borrow(part, is_behind || matches!(ty, Ty::Shared(_)))),
        }
    }
    let is_lent = |it: &Parameter| matches!(&it.ty, Ty::Mutable(referent) if !matches!(**referent, Ty::Opaque(_)));
    let is_generic = |ty: &Ty| ty.contains(&|part| matches!(part, Ty::Generic(_)));
    // An `impl` or a trait may declare the lifetime, and an alias may hide it.
    let is_named = |lifetime: &Option<syn::Lifetime>| lifetime.as_ref().is_some_and(|it| it.ident != "_");
    let may_outlast = |(input, _): (&FnArg, _)| match input {
        FnArg::Receiver(it) => matches!(&it.kind, ReceiverKind::Reference(_, lifetime, _) if is_named(lifetime)),
        FnArg::Typed(it) => !matches!(&*it.ty, syn::Type::Reference(to) if !is_named(&to.lifetime)),
    };
    let mut lent = routine.sig.inputs.iter().zip(parameters).filter(|(_, it)| is_lent(it));
    let names_one = routine.sig.generics.lifetimes().next().is_some() || lent.any(may_outlast);
    parameters.iter().any(is_lent)
        && (may_borrow(result, false)
            || names_one
                && parameters.iter().map(|it| &it.ty).chain([result]).any(|ty| may_borrow(ty, false) || is_generic(ty)))
}

/// The names in a parameter that is a pattern, each with its value at entry.
fn parts(cx: &mut Context, routine: &Routine, pattern: &Pat, value: &Value) -> Result<Scope> {
    let has_items = routine.block.stmts.iter().any(|stmt| matches!(stmt, syn::Stmt::Item(_)));
    // No check of the universe could name it, and an item of the body might hide a part.
    if value.ty.has_borrow() || value.ty.contains(&Ty::is_relation) || has_items {
        return fail(pattern, "give the parameter a name, and take it apart with `let`");
    }
    let matched = cx.pattern(pattern, value.clone().into(), Matching { is_refutable: false, is_formula: true })?;
    let part = |(name, part): (Ident, Operand)| match name_of(&name) {
        own if own == "result" && !routine.notes.ensures.is_empty() => fail(name, RESULT_IS_TAKEN),
        own => Ok((own, part.value())),
    };
    all(matched.bindings.into_iter().map(part))
}

fn is_plain(pattern: &Pat) -> bool {
    matches!(pattern, Pat::Wild(_) | Pat::Ident(syn::PatIdent { by_ref: None, subpat: None, .. }))
}

/// A type with an error is [broken](Ty::Broken).
fn types(cx: &mut Context, routine: &Routine, faults: &mut Faults) -> (Vec<Input>, Ty) {
    let mut inputs = Vec::new();
    for input in &routine.sig.inputs {
        let (name, ty, is_mut) = match input {
            FnArg::Receiver(receiver) => (
                Ident::new("self", receiver.self_token.span),
                receiver_type(cx, receiver),
                receiver.mutability.is_some(),
            ),
            FnArg::Typed(typed) => match &*typed.pat {
                Pat::Ident(name) if is_plain(&typed.pat) => {
                    (name.ident.clone(), spelt(cx, &typed.ty), name.mutability.is_some())
                }
                pattern => (Ident::new("_", syn::spanned::Spanned::span(pattern)), spelt(cx, &typed.ty), false),
            },
        };
        if name_of(&name) == "result" && !routine.notes.ensures.is_empty() {
            faults.add(error(&name, RESULT_IS_TAKEN));
        }
        if name != "_" && inputs.iter().any(|input: &Input| name_of(&input.name) == name_of(&name)) {
            faults.add(error(&name, "two parameters have this name; rename one"));
        }
        let ty = faults.keep(ty).unwrap_or(Ty::Broken);
        inputs.push(Input { name, changes: is_mut || matches!(ty, Ty::Mutable(_)), ty });
    }
    let result = match &routine.sig.output {
        ReturnType::Default => Ok(Ty::UNIT),
        ReturnType::Type(_, ty) => {
            cx.may_lend = true;
            let result = spelt(cx, ty);
            cx.may_lend = false;
            result
        }
    };
    (inputs, faults.keep(result).unwrap_or(Ty::Broken))
}

fn receiver_type(cx: &mut Context, receiver: &syn::Receiver) -> Result<Ty> {
    if cx.env.owner.is_none() {
        return Err(Error::Elsewhere);
    }
    let own = cx.named_type(&formula::own_type(receiver))?;
    match &receiver.kind {
        ReceiverKind::Value => Ok(own),
        ReceiverKind::Reference(_, _, None) => Ok(own.shared()),
        ReceiverKind::Reference(..) => Ok(own.mutable()),
        _ => Err(error(
            receiver,
            "`self` with a written type is not supported in verified code; write `self`, `&self` or `&mut self`",
        )),
    }
}

fn spelt(cx: &mut Context, ty: &syn::Type) -> Result<Ty> {
    let meaning = cx.written(ty)?;
    if meaning.is_vague() {
        return Err(error(ty, "spell out each type in this signature"));
    }
    Ok(meaning)
}
