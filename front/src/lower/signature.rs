//! The parameters and the contract of a function.

use proc_macro2::Ident;
use syn::{BinOp, Expr, FnArg, Pat, ReceiverKind, ReturnType};
use tarski_vcgen::ir::{Clause, Term};
use tarski_vcgen::obligation::Kind;

use super::Sites;
use crate::error::{Result, fail, unsupported};
use crate::formula::{self, Formula, Scope};
use crate::model::confirm::Confirmations;
use crate::model::{Context, Contract, Definition, Environment, Parameter, Standing, Ty, Value};
use crate::syntax::{Routine, as_path, name_of, peel};

/// A contract, with what is needed to verify a body against it.
pub struct Signature {
    pub contract: Contract,
    pub(super) idents: Vec<Ident>,
    pub(super) names: Vec<String>,
    pub(super) sites: Sites,
    pub(super) confirm: Confirmations,
    pub(super) entry: Scope,
    pub(super) requires: Vec<Clause>,
    pub(super) ensures: Vec<(Kind, Clause)>,
}

/// A parameter as written.
struct Input {
    name: Ident,
    ty: Ty,
    /// The body can change what its name stands for.
    changes: bool,
}

impl Signature {
    pub fn new(env: &Environment, routine: &Routine, key: String) -> Result<Self> {
        let mut cx = Context::new(env);
        let mut sites = Sites::default();
        let own_site = sites.add(&routine.sig.ident);
        let (inputs, result) = types(&mut cx, routine)?;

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
        let mut requires: Vec<Clause> =
            entry.iter().flat_map(|(_, value)| value.invariants(exempt)).map(at_name).collect();
        let handed_back = exit
            .iter()
            .enumerate()
            .filter(|(at, (_, value))| *at == inputs.len() || matches!(value.ty, Ty::Mutable(_)));
        let restored = handed_back.flat_map(|(_, (_, value))| value.invariants(exempt));
        let mut ensures: Vec<_> = restored.map(|term| (Kind::TypeInvariant, at_name(term))).collect();

        for expr in &routine.notes.requires {
            requires.push(Clause { term: Formula::new(&mut cx, &entry, None).clause(expr)?, site: sites.add(expr) });
        }
        for expr in &routine.notes.ensures {
            let term = Formula::new(&mut cx, &exit, Some(&entry)).clause(expr)?;
            ensures.push((Kind::Postcondition, Clause { term, site: sites.add(expr) }));
        }
        let variant = routine.notes.variant.as_ref().map(|expr| Formula::new(&mut cx, &entry, None).variant(expr));
        let own = name_of(&routine.sig.ident);
        let contract = Contract {
            name: env.owner.as_ref().map_or(own.clone(), |(_, def)| format!("{}::{own}", def.name)),
            key,
            parameters,
            result,
            result_vars,
            requires: requires.iter().map(|clause| clause.term).collect(),
            ensures: ensures.iter().map(|(_, clause)| clause.term).collect(),
            variant: variant.transpose()?,
            definition: getter(env, routine),
            allocates: false,
            size_parameter: None,
            standing: Standing::Pending,
        };
        let idents = inputs.into_iter().map(|input| input.name).collect();
        Ok(Self { contract, idents, names: cx.names, sites, confirm: cx.confirm, entry, requires, ensures })
    }

    /// Lets a parameter set the size of the universe. The check at entry and each verified caller see to it.
    pub(super) fn size_by(&mut self, position: usize) {
        let size = Term::var(self.contract.parameters[position].before[0]);
        let term = size.equals(Term::int(0)) | size.equals(Term::size());
        self.contract.size_parameter = Some(position);
        self.contract.requires.push(term);
        self.requires.push(Clause { term, site: Default::default() });
    }
}

fn types(cx: &mut Context, routine: &Routine) -> Result<(Vec<Input>, Ty)> {
    let mut inputs = Vec::new();
    for input in &routine.sig.inputs {
        let (name, ty, is_mut) = match input {
            FnArg::Receiver(receiver) if cx.env.owner.is_none() => {
                return fail(receiver, "put `#[verified]` on the `impl` block");
            }
            FnArg::Receiver(receiver) => {
                let own = cx.named_type(&formula::own_type(receiver), true)?;
                let ty = match &receiver.kind {
                    ReceiverKind::Value => own,
                    ReceiverKind::Reference(_, _, None) => own.shared(),
                    ReceiverKind::Reference(..) => own.mutable(),
                    _ => return unsupported(receiver, "this kind of `self`"),
                };
                (Ident::new("self", receiver.self_token.span), ty, receiver.mutability.is_some())
            }
            FnArg::Typed(typed) => match &*typed.pat {
                Pat::Ident(name) if name.by_ref.is_none() && name.subpat.is_none() => {
                    (name.ident.clone(), cx.written(&typed.ty)?, name.mutability.is_some())
                }
                Pat::Wild(wild) => (Ident::new("_", wild.underscore_token.span), cx.written(&typed.ty)?, false),
                pattern => return fail(pattern, "give the parameter a name, and take it apart with `let`"),
            },
        };
        if name_of(&name) == "result" && !routine.notes.ensures.is_empty() {
            return fail(name, "in `#[ensures]`, `result` is the return value; rename this parameter");
        }
        if name != "_" && inputs.iter().any(|input: &Input| name_of(&input.name) == name_of(&name)) {
            return fail(name, "two parameters have this name; rename one");
        }
        inputs.push(Input { name, changes: is_mut || matches!(ty, Ty::Mutable(_)), ty });
    }
    let result = match &routine.sig.output {
        ReturnType::Default => Ty::UNIT,
        ReturnType::Type(_, ty) => cx.written(ty)?,
    };
    if matches!(result, Ty::Mutable(_)) {
        return unsupported(&routine.sig.output, "returning a `&mut` reference");
    }
    if inputs
        .iter()
        .map(|input| &input.ty)
        .chain([&result])
        .any(|ty| ty.contains(&|part| matches!(part, Ty::Unknown(_))))
    {
        return fail(&routine.sig.ident, "spell out each type in this signature");
    }
    Ok((inputs, result))
}

/// A function that changes nothing, and whose contract is `result == e` alone, means `e` in a formula.
pub fn getter(env: &Environment, routine: &Routine) -> Option<Definition> {
    let ([], [clause]) = (&routine.notes.requires[..], &routine.notes.ensures[..]) else { return None };
    let Expr::Binary(syn::ExprBinary { left, op: BinOp::Eq(_), right, .. }) = peel(clause) else { return None };
    let (inputs, _) = types(&mut Context::new(env), routine).ok()?;
    if !as_path(left)?.is_ident("result") || inputs.iter().any(|input| matches!(input.ty, Ty::Mutable(_))) {
        return None;
    }
    let body = syn::Block { brace_token: Default::default(), stmts: vec![syn::Stmt::Expr((**right).clone(), None)] };
    formula::define(&mut Context::new(env), &routine.sig, &body).ok()
}
