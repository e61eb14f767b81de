//! A whole function: infer the types in its body, and then lower it.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;
use tarski_vcgen::ir::{Function, Label, Passing, Site, Stmt};

use super::place::Place;
use super::{Body, Local, LocalKind, Signature, Sites, Target};
use crate::error::{Error, Result, fail};
use crate::model::{Context, Environment, Ty, Value, confirm};
use crate::syntax::{Role, Routine, literals};

pub struct Lowered {
    pub function: Function,
    pub sites: Sites,
    /// Statements that rustc must accept in the function's scope.
    pub confirmations: TokenStream,
    /// The type of each tagged literal.
    pub suffixes: BTreeMap<u32, String>,
}

/// Also completes the contract with what the body shows.
pub fn lower(env: &Environment, routine: &Routine, signature: &mut Signature) -> Result<Lowered> {
    let mut cx = Context::new(env);
    let size_parameter = loop {
        match pass(&mut cx, routine, signature, true) {
            Err(Error::Restart) => {}
            draft => break draft?.size_parameter,
        }
    };
    cx.infer.settle();
    if let (Some(position), None) = (size_parameter, signature.contract.size_parameter) {
        signature.size_by(position);
    }
    let Body { out, sites, callees, allocates, induction, is_recursive, .. } =
        pass(&mut cx, routine, signature, false)?;
    if let (true, Some(span)) = (allocates, induction) {
        return Err(syn::Error::new(span, super::proof::ALLOCATES).into());
    }
    if let (Some(variant), false) = (&routine.notes.variant, is_recursive) {
        return fail(variant, "this function does not call itself; put the `#[variant]` on its loop, or remove it");
    }
    signature.contract.allocates = allocates;

    let passing = |ty: &Ty| match ty {
        Ty::Shared(_) => Passing::Shared,
        Ty::Mutable(_) => Passing::Mutable,
        _ => Passing::Value,
    };
    let site = |(span, _): &(proc_macro2::Span, _)| Site {
        file: span.file(),
        line: span.start().line as u32,
        column: span.start().column as u32 + 1,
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
    };
    if let Some((path, def)) = &env.owner {
        // An import in the body may hide the struct of the `impl`.
        cx.confirm.verified_struct(path, def);
    }
    let imports = routine.block.stmts.iter().filter(|stmt| is_import(stmt) && routine.role == Role::Verified);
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

/// An import, constant or alias at the top level of a body holds for all of it, so the confirmations can repeat it.
fn is_import(stmt: &syn::Stmt) -> bool {
    matches!(stmt, syn::Stmt::Item(syn::Item::Use(_) | syn::Item::Const(_) | syn::Item::Type(_)))
}

fn pass<'c, 'a>(
    cx: &'c mut Context<'a>,
    routine: &Routine,
    signature: &'c Signature,
    draft: bool,
) -> Result<Body<'c, 'a>> {
    cx.infer.restart();
    cx.names.clone_from(&signature.names);
    cx.confirm = signature.confirm.for_body();
    let contract = &signature.contract;
    let result = Place::whole(contract.result.clone(), contract.result_vars.clone());
    let mut body = Body {
        cx,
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
        size_parameter: None,
    };
    if routine.role == Role::Trusted {
        return Ok(body);
    }
    for (name, parameter) in signature.idents.iter().zip(&contract.parameters) {
        let place = |ty: &Ty| Place::whole(ty.clone(), parameter.after.clone());
        if parameter.after != parameter.before {
            body.write(&place(&parameter.ty), &Value::of_vars(parameter.ty.clone(), &parameter.before));
        }
        let kind = match &parameter.ty {
            Ty::Mutable(referent) => LocalKind::Reference(place(referent)),
            ty => LocalKind::Variable(place(ty)),
        };
        body.locals.push(Local { name: name.clone(), kind });
    }
    let (stmts, ()) = body.capture(|body| {
        let value = body.statements(routine.block.stmts.iter().filter(|stmt| !is_import(stmt)))?;
        let at = match routine.block.stmts.last() {
            Some(syn::Stmt::Expr(tail, None)) => tail.clone(),
            _ => syn::Expr::Verbatim(quote::ToTokens::to_token_stream(&routine.sig.output)),
        };
        body.leave(&mut body.end.clone(), &at, value.into())
    })?;
    body.emit(Stmt::Block(Label(0), stmts));

    // The postcondition sees a by-value parameter as it was at entry, so only what is handed back is shown.
    body.locals.retain(|local| matches!(local.kind, LocalKind::Reference(_)));
    let mut shown = body.bindings();
    shown.extend((result.ty != Ty::UNIT).then(|| result.read().binding("result")));
    body.emit(Stmt::Check(signature.ensures.clone(), shown));
    Ok(body)
}
