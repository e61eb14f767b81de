//! A whole function: infer the types in its body, and then lower it.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;
use tarski_vcgen::driver::MOST_OBLIGATIONS;
use tarski_vcgen::ir::{Function, Label, Passing, Site, Stmt, is_about_nodes};

use super::place::Place;
use super::{Body, Local, LocalKind, Signature, Sites, Target, trust};
use crate::error::{Error, Faults, Result, error, fail};
use crate::model::{Context, Environment, Ty, Universe, Value, confirm};
use crate::registry::FunctionId;
use crate::syntax::{Role, declarations, is_declaration, literals, origin};

pub struct Lowered {
    pub function: Function,
    pub sites: Sites,
    /// Statements that rustc must accept in the function's scope.
    pub confirmations: TokenStream,
    /// The type of each tagged literal.
    pub suffixes: BTreeMap<u32, String>,
}

/// Also completes the contract with what the body shows.
pub fn lower(env: &Environment, id: FunctionId, signature: &mut Signature) -> Result<Lowered> {
    let routine = &env.registry[id];
    let mut cx = Context::new(env);
    cx.scope = Some(env.registry[id.entry].routines[id.position].1);
    let (universe, mut faults) = loop {
        match pass(&mut cx, id, signature, true) {
            Err(Error::Restart) => {}
            draft => break draft.map(|draft| (draft.universe, draft.faults))?,
        }
    };
    cx.infer.settle();
    if let Some(position) = universe.size_parameter {
        signature.size_by(position, universe.may_be_unused && env.is_current());
    }
    let body = match pass(&mut cx, id, signature, false) {
        // The types of a body with errors are not all known, so only those of its annotations are new.
        Ok(body) if faults.count() > 0 => {
            faults.keep(body.formula_faults.finish());
            return Err(faults.finish().err().unwrap_or(Error::Elsewhere));
        }
        Err(_) if faults.count() > 0 => return Err(faults.finish().err().unwrap_or(Error::Elsewhere)),
        body => body?,
    };
    let Body {
        out, sites, callees, allocates, induction, is_recursive, runs_untested, mut faults, formula_faults, ..
    } = body;
    faults.keep(formula_faults.finish());
    if let (true, Some(span)) = (allocates, induction) {
        faults.add(syn::Error::new(span, super::proof::ALLOCATES).into());
    }
    if let (Some(variant), false, 0) = (&routine.notes.variant, is_recursive, faults.count()) {
        faults
            .add(error(variant, "this function does not call itself; put the `#[variant]` on its loop, or remove it"));
    }
    faults.finish()?;

    let contract = &mut signature.contract;
    (contract.allocates, contract.runs_untested) = (allocates, runs_untested);
    let yields_nodes =
        contract.result.contains(&Ty::is_relation) || contract.ensures.iter().copied().any(is_about_nodes);
    if universe.is_chosen && yields_nodes {
        contract.universe = Universe::Chosen;
    }
    if routine.role == Role::Trusted {
        contract.runs_untested = !routine.notes.tested;
        if env.is_current() {
            trust::complete(contract, routine);
        }
    }

    let passing = |ty: &Ty| match ty {
        Ty::Shared(_) => Passing::Shared,
        Ty::Mutable(_) => Passing::Mutable,
        _ => Passing::Value,
    };
    let site = |&(span, _): &(proc_macro2::Span, _)| {
        let origin = origin::of(span);
        Site { file: origin.file.name.clone(), line: origin.start.line as u32, column: origin.start.column as u32 + 1 }
    };
    let function = Function {
        name: signature.contract.name.clone(),
        key: signature.contract.key.clone(),
        level: routine.level,
        trusted: routine.role == Role::Trusted,
        names: cx.names,
        inputs: signature.entry.iter().map(|(name, value)| (value.binding(name), passing(&value.ty))).collect(),
        requires: signature.requires.clone(),
        body: out,
        max_length: env.max_length(),
        sites: sites.0.iter().map(site).collect(),
        callees,
        unverified: signature.unverified.clone(),
    };
    let imports = declarations(&routine.block).filter(|_| routine.role == Role::Verified);
    let imports = literals::pin(quote!(#(#imports)*), &BTreeMap::new());
    let unhidden = confirm::not_hidden(&signature.idents, &imports);
    let (outside, inside) = (signature.confirm.tokens(), cx.confirm.tokens());
    let suffixes =
        cx.literals.iter().filter(|(_, ty)| matches!(ty, Ty::Int(_))).map(|(&tag, ty)| (tag, ty.to_string()));
    Ok(Lowered {
        function,
        sites,
        confirmations: quote!(#outside #unhidden { #imports #inside }),
        suffixes: suffixes.collect(),
    })
}

fn pass<'c, 'a>(
    cx: &'c mut Context<'a>,
    id: FunctionId,
    signature: &'c Signature,
    draft: bool,
) -> Result<Body<'c, 'a>> {
    let routine = &cx.env.registry[id];
    cx.infer.restart();
    cx.names.clone_from(&signature.names);
    cx.confirm = signature.confirm.for_body();
    let contract = &signature.contract;
    let result = Place::whole(contract.result.clone(), contract.result_vars.clone());
    let mut body = Body {
        cx,
        id,
        contract,
        entry: &signature.entry,
        draft,
        sites: signature.sites.clone(),
        locals: Vec::new(),
        enclosing: Vec::new(),
        end: Target { label: Label(0), slot: Some(result.clone()) },
        labels: 0,
        out: Vec::new(),
        callees: Vec::new(),
        allocates: false,
        is_recursive: false,
        induction: None,
        runs_untested: false,
        claims: 0,
        universe: Default::default(),
        depth: 0,
        assigned: BTreeMap::new(),
        faults: Faults::default(),
        formula_faults: Faults::default(),
        attempted: Default::default(),
    };
    if routine.role == Role::Trusted {
        return Ok(body);
    }
    for (name, parameter) in signature.idents.iter().zip(&contract.parameters) {
        if name != "self" && body.cx.is_hidden(name) {
            body.faults.add(error(name, "an item of the body has this name too, and hides the parameter; rename one"));
        }
        let place = |ty: &Ty| Place::whole(ty.clone(), parameter.after.clone());
        if parameter.after != parameter.before {
            body.write(&place(&parameter.ty), &Value::of_vars(parameter.ty.clone(), &parameter.before));
        }
        let kind = match &parameter.ty {
            Ty::Mutable(referent) => LocalKind::Reference(place(referent)),
            ty => LocalKind::Variable(place(ty)),
        };
        body.locals.push(Local::new(name, kind));
    }
    signature
        .patterns
        .iter()
        .for_each(|pattern| body.break_names(|names| syn::visit::Visit::visit_pat(names, pattern)));
    let lowered = body.capture(|body| {
        let is_code = |stmt: &&syn::Stmt| !matches!(stmt, syn::Stmt::Item(item) if is_declaration(item));
        let value = body.statements(routine.block.stmts.iter().filter(is_code), Some(&contract.result))?;
        let at = match routine.block.stmts.last() {
            Some(syn::Stmt::Expr(tail, None)) => tail.clone(),
            _ => syn::Expr::Verbatim(quote::ToTokens::to_token_stream(&routine.sig.output)),
        };
        body.leave(&mut body.end.clone(), &at, value.into())
    });
    match lowered {
        _ if body.is_too_large() => {
            let excess =
                format!("it has more than {MOST_OBLIGATIONS} obligations\nsplit it into functions with contracts");
            return fail(&routine.sig.ident, format!("this function is too large to verify: {excess}"));
        }
        Ok((stmts, ())) => body.emit(Stmt::Block(Label(0), stmts)),
        Err(Error::Restart) => return Err(Error::Restart),
        Err(error) => body.faults.add(error),
    }

    // The postcondition sees a by-value parameter as it was at entry, so only what is handed back is shown.
    body.locals.retain(|local| matches!(local.kind, LocalKind::Reference(_)));
    let mut shown = body.bindings();
    shown.extend((result.ty != Ty::UNIT).then(|| result.read().binding("result")));
    body.emit(Stmt::Check(signature.ensures.clone(), shown));
    Ok(body)
}
