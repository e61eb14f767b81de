//! The parameters and the contract of a function.

use proc_macro2::Ident;
use syn::{FnArg, Pat, ReceiverKind, ReturnType};
use tarski_vcgen::ir::{Clause, Term};
use tarski_vcgen::obligation::Kind;

use super::Sites;
use super::universe::most_nodes;
use crate::error::{Error, Faults, Result, error, unsupported};
use crate::formula::{self, Formula, Scope};
use crate::model::confirm::Confirmations;
use crate::model::{Context, Contract, Environment, Nature, Parameter, Standing, Ty, Universe, Value};
use crate::syntax::{Role, Routine, early_lifetimes, last_name, name_of};

/// A contract, with what is needed to verify a body against it.
pub struct Signature {
    pub contract: Contract,
    /// With any, the body is read only for its own errors.
    pub faults: Faults,
    /// The parameters that are patterns, which is one of them.
    pub(super) patterns: Vec<Pat>,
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
    pub fn new(env: &Environment, routine: &Routine, key: String) -> Self {
        let mut cx = Context::new(env);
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
        let assumed = inputs.iter().flat_map(|input| input.ty.structs()).filter(|def| def.key.as_deref() != exempt);
        let unverified =
            assumed.filter_map(|def| env.invariant(def).ok()).flat_map(|it| it.unverified.clone()).collect();

        // A formula that names a part of a pattern would be blamed for it.
        let pattern = |input: &FnArg| match input {
            FnArg::Typed(typed) if !is_plain(&typed.pat) => Some((*typed.pat).clone()),
            _ => None,
        };
        let patterns = Vec::from_iter(routine.sig.inputs.iter().filter_map(pattern));
        for expr in routine.notes.requires.iter().filter(|_| patterns.is_empty()) {
            let term = faults.keep(Formula::new(&mut cx, &entry, None).clause(expr));
            requires.extend(term.map(|term| Clause { term, site: sites.add(expr) }));
        }
        for expr in routine.notes.ensures.iter().filter(|_| patterns.is_empty()) {
            let term = faults.keep(Formula::new(&mut cx, &exit, Some(&entry)).clause(expr));
            ensures.extend(term.map(|term| (Kind::Postcondition, Clause { term, site: sites.add(expr) })));
        }
        let variant = routine.notes.variant.as_ref().map(|expr| Formula::new(&mut cx, &entry, None).variant(expr));
        let own = name_of(&routine.sig.ident);
        let contract = Contract {
            name: match &env.owner {
                Some((_, Ty::Struct(def))) => format!("{}::{own}", def.name),
                Some((path, _)) => format!("{}::{own}", last_name(path)),
                None => own,
            },
            key,
            is_trusted: routine.role == Role::Trusted,
            is_exported: matches!(routine.vis, syn::Visibility::Public(_)),
            lifetimes: early_lifetimes(&routine.sig),
            may_keep_a_borrow: routine.role == Role::Trusted && may_keep_a_borrow(routine, &parameters, &result),
            inlined: None,
            parameters,
            result,
            result_vars,
            requires: requires.iter().map(|clause| clause.term).collect(),
            ensures: ensures.iter().map(|(_, clause)| clause.term).collect(),
            variant: variant.map_or(Vec::new(), |variant| faults.keep(variant).unwrap_or(vec![Term::int(0)])),
            allocates: false,
            runs_untested: false,
            size_parameter: None,
            universe: Universe::Given,
            standing: Standing::Failed,
        };
        // No caller has to show these.
        requires.splice(..0, entry.iter().flat_map(|(_, value)| cx.facts(value)).map(at_name));
        let has_weightless = cx.has_weightless;
        let (idents, names, confirm) = (inputs.into_iter().map(|input| input.name).collect(), cx.names, cx.confirm);
        Self {
            contract,
            faults,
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
        self.requires.push(Clause { term, site: Default::default() });
    }
}

/// A struct has no lifetimes, so only a part outside all structs can borrow. One argument can borrow from another only
/// if a lifetime is named.
fn may_keep_a_borrow(routine: &Routine, parameters: &[Parameter], result: &Ty) -> bool {
    fn may_borrow(ty: &Ty, is_behind: bool) -> bool {
        match ty {
            Ty::Struct(_) => false,
            Ty::Opaque(it) => it.spelling.is_none() || is_behind && !matches!(it.nature, Nature::Text | Nature::Float),
            _ => ty.parts().into_iter().any(|part| may_borrow(part, is_behind || matches!(ty, Ty::Shared(_)))),
        }
    }
    let is_lent = |it: &Parameter| matches!(&it.ty, Ty::Mutable(referent) if !matches!(**referent, Ty::Opaque(_)));
    let names_one = routine.sig.generics.lifetimes().next().is_some();
    parameters.iter().any(is_lent)
        && (may_borrow(result, false) || names_one && parameters.iter().any(|it| may_borrow(&it.ty, false)))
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
                pattern => {
                    if !is_plain(pattern) {
                        faults.add(error(pattern, "give the parameter a name, and take it apart with `let`"));
                    }
                    (Ident::new("_", syn::spanned::Spanned::span(pattern)), spelt(cx, &typed.ty), false)
                }
            },
        };
        if name_of(&name) == "result" && !routine.notes.ensures.is_empty() {
            faults.add(error(&name, "in `#[ensures]`, `result` is the return value; rename this parameter"));
        }
        if name != "_" && inputs.iter().any(|input: &Input| name_of(&input.name) == name_of(&name)) {
            faults.add(error(&name, "two parameters have this name; rename one"));
        }
        let ty = faults.keep(ty).unwrap_or(Ty::Broken);
        inputs.push(Input { name, changes: is_mut || matches!(ty, Ty::Mutable(_)), ty });
    }
    let result = match &routine.sig.output {
        ReturnType::Default => Ok(Ty::UNIT),
        ReturnType::Type(_, ty) => spelt(cx, ty).and_then(|meaning| match meaning {
            Ty::Mutable(_) => unsupported(ty, "returning a `&mut` reference"),
            meaning => Ok(meaning),
        }),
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
    if meaning.contains(&|part| matches!(part, Ty::Unknown(_))) {
        return Err(error(ty, "spell out each type in this signature"));
    }
    Ok(meaning)
}
