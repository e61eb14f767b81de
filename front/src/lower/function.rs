//! A whole function: infer the types in its body, and then lower it.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::GenericParam;
use tarski_core::ir::{Binding, Clause, Function, Label, Level, Passing, STEPS, Stmt, Term, is_about_nodes};
use tarski_core::levels::MOST_OBLIGATIONS;
use tarski_core::obligation::Kind;
use tarski_core::report::UNVERIFIED;

use super::steps::{Audience, Counter, Meter};
use super::{Body, Local, LocalKind, Signature, Sites, Target, trust};
use crate::error::{Error, Faults, Result, error, fail};
use crate::formula::{Scope, Termination};
use crate::model::parametric::parameters_not_hidden;
use crate::model::{Context, Environment, confirm};
use crate::syntax::{
    FunctionId, Role, declarations, has_definitions, is_declaration, is_definition, literals, mentions, name_of,
};
use crate::types::{Inlined, Nature, Place, Ty, Universe};

pub struct Lowered {
    pub function: Function,
    pub sites: Sites,
    /// Statements that rustc must accept in the function's scope.
    pub confirmations: TokenStream,

    /// The same, in a body that [defines items](has_definitions).
    pub inside: TokenStream,
    /// The type of each tagged literal.
    pub suffixes: BTreeMap<u32, String>,
    /// The calls of a generic body.
    pub reached: Vec<super::reached::Reached>,
}

/// How many variables a function may have and still count as short.
const SHORT: usize = 150;

/// Which bodies take the place of their calls, beside those that must.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Inlining {
    #[default]
    AsWritten,
    /// The short ones of functions without a postcondition.
    Short,
    /// All that [give their results](super::laws::unfolded).
    All,
}

/// Also completes the contract with what the body shows.
pub fn lower(env: &Environment, id: FunctionId, signature: &mut Signature, inlining: Inlining) -> Result<Lowered> {
    let routine = &env.registry[id];
    let mut cx = Context::new(env);
    cx.has_weightless = signature.has_weightless;
    cx.scope = Some(env.registry[id.entry].routines[id.position].1);
    let (universe, may_allocate, mut faults, chosen) = loop {
        match pass(&mut cx, id, signature, None) {
            Err(Error::Restart) => {}
            draft => break draft.map(|draft| (draft.universe, draft.allocates, draft.faults, draft.chosen))?,
        }
    };
    // rustc may find a generic argument by way of an `impl` that has not been read.
    for (span, _) in chosen.iter().filter(|(_, ty)| cx.infer.has_open_part(ty)).take(usize::from(faults.count() == 0)) {
        faults.add(syn::Error::new(*span, "cannot infer each generic argument of this call; write them out").into());
    }
    cx.infer.settle();
    // Its own calls need to know this before the body is lowered.
    signature.contract.allocates = may_allocate;
    if let Some(position) = universe.size_parameter {
        signature.size_by(position, universe.may_be_unused && env.is_current());
    }
    let audience = Audience { is_own: faults.count() == 0 && asks_for_steps(&mut cx, id, signature), is_caller: false };
    // An `impl` may have another body than the trait's.
    let is_final = routine.is_lowered() && env.registry[id.entry].item.defines.is_none();
    let is_inlined = routine.notes.inline || signature.contract.result.has_borrow() && is_final;
    let for_a_caller = Some(Audience { is_caller: true, ..audience });
    let counted =
        (is_inlined && faults.count() == 0).then(|| pass(&mut cx, id, signature, for_a_caller).ok()).flatten();
    let counted = counted.filter(|body| body.meter.has_cost).map(|body| body.inlined());
    let body = match pass(&mut cx, id, signature, Some(audience)) {
        // The types of a body with errors are not all known, so only those of its annotations are new.
        Ok(body) if faults.count() > 0 => {
            faults.keep(body.formula_faults.finish());
            return Err(faults.finish().err().unwrap_or(Error::Elsewhere));
        }
        Err(_) if faults.count() > 0 => return Err(faults.finish().err().unwrap_or(Error::Elsewhere)),
        body => body?,
    };
    let is_unfolded = inlining == Inlining::All && !body.is_recursive;
    let is_short = inlining == Inlining::Short
        && !body.is_recursive
        && body.contract.generics.is_empty()
        && routine.notes.ensures.is_empty()
        && body.cx.names.len() <= SHORT;
    let inlined = (is_inlined || (is_short || is_unfolded) && is_final).then(|| body.inlined());
    let Body {
        meter,
        out,
        sites,
        callees,
        allocates,
        induction,
        is_recursive,
        runs_untested,
        mut faults,
        formula_faults,
        dropped,
        mut unverified,
        uses,
        reached,
        ..
    } = body;
    for opaque in dropped {
        if opaque.nature == Nature::Dropping {
            let remedy = "take it by reference, or move this part into a `#[trusted]` function";
            let fault = format!("this function may drop a `{}`, and so run a `Drop` that is not verified", opaque.name);
            faults.add(error(&routine.sig.ident, format!("{fault}; {remedy}")));
        }
        unverified.push(format!("{UNVERIFIED}drop of {}", opaque.name));
    }
    unverified.extend(signature.unverified.iter().cloned());
    unverified.extend(uses.iter().filter_map(|used| used.assumption.clone()));
    faults.keep(formula_faults.finish());
    if let (true, Some(span)) = (allocates, induction) {
        faults.add(syn::Error::new(span, super::proof::ALLOCATES).into());
    }
    if let (Some(variant), false, 0) = (&routine.notes.variant, is_recursive, faults.count()) {
        faults
            .add(error(variant, "this function does not call itself; put the `#[variant]` on its loop, or remove it"));
    }
    if is_recursive && universe.is_chosen {
        let fault = "this function calls itself, and a trusted function chooses the universe anew in each call";
        faults.add(error(&routine.sig.ident, format!("{fault}; say in its contract how large its result is")));
    }
    faults.finish()?;

    let contract = &mut signature.contract;
    (contract.allocates, contract.runs_untested) = (allocates || !routine.has_body, runs_untested);
    contract.uses = uses;
    let yields_nodes =
        contract.result.contains(&Ty::is_relation) || contract.ensures.iter().copied().any(is_about_nodes);
    if universe.is_chosen && yields_nodes {
        contract.universe = Universe::Chosen;
    }
    contract.is_free = is_final && !meter.has_cost;
    let trusting = |inlined: Inlined| Inlined { unverified: unverified.clone(), ..inlined };
    let counted = counted.map(trusting).map(Box::new);
    contract.inlined = inlined.map(|inlined| Inlined { counted, ..trusting(inlined) });
    if is_unfolded {
        contract.inlined = super::laws::unfolded(env, routine, contract);
    }
    contract.relies_on = std::mem::take(&mut cx.relies_on);
    if routine.role == Role::Trusted {
        contract.runs_untested = !routine.notes.tested;
        if env.is_current() {
            let written = contract.requires.len();
            trust::complete(contract, routine);
            contract.added += contract.requires.len() - written;
        }
    }

    let function = Function {
        name: signature.contract.name.clone(),
        key: signature.contract.key.clone(),
        level: routine.level.level,
        as_written: routine.level.as_written,
        trusted: routine.role == Role::Trusted,
        max_length: max_length(&cx),
        names: cx.names,
        inputs: inputs(&signature.entry),
        requires: signature.requires.clone(),
        body: out,
        sites: sites.located(),
        callees,
        unverified,
    };
    let imports = declarations(&routine.block).filter(|_| routine.role == Role::Verified);
    let imports = literals::pin(quote!(#(#imports)*), &BTreeMap::new());
    let unhidden =
        [confirm::not_hidden(&signature.idents, &imports), parameters_not_hidden(&env.generics.variables, &imports)];
    let (outside, inside) = (signature.confirm.tokens(), cx.confirm.tokens());
    let suffixes =
        cx.literals.iter().filter(|(_, ty)| matches!(ty, Ty::Int(_))).map(|(&tag, ty)| (tag, ty.to_string()));
    let inside = quote!(#(#unhidden)* { #imports #inside });
    let (confirmations, inside) = if routine.is_lowered() && has_definitions(&routine.block) {
        (outside, inside)
    } else {
        (quote!(#outside #inside), quote!())
    };
    Ok(Lowered { function, sites, confirmations, inside, suffixes: suffixes.collect(), reached })
}

/// Whether the contract or an annotation of the body has `steps()`.
fn asks_for_steps(cx: &mut Context, id: FunctionId, signature: &Signature) -> bool {
    let routine = &cx.env.registry[id];
    let may_ask = || mentions(&routine.block.to_token_stream(), &|word| name_of(word) == "steps");
    routine.is_lowered()
        && (signature.contract.counts_steps()
            || may_ask() && pass(cx, id, signature, Some(Audience::default())).is_ok_and(|body| body.cx.reads_steps))
}

/// The function whose proof shows that a recursive definition ends.
pub fn termination(cx: &Context, name: String, key: String, at: &syn::Expr, ends: Termination) -> Function {
    let mut sites = Sites::default();
    let site = sites.add(at);
    let shown = ends.parameters.iter().map(|(name, value)| value.binding(name)).collect();
    Function {
        name,
        key,
        level: Level::AllSizes,
        as_written: true,
        trusted: false,
        names: cx.names.clone(),
        inputs: inputs(&ends.parameters),
        requires: ends.given.into_iter().map(|term| Clause { term, site }).collect(),
        body: vec![Stmt::Check(vec![(Kind::DefinitionVariant, Clause { term: ends.claim, site })], shown)],
        max_length: max_length(cx),
        sites: sites.located(),
        callees: Vec::new(),
        unverified: Vec::new(),
    }
}

pub(super) fn inputs(parameters: &Scope) -> Vec<(Binding, Passing)> {
    let passing = |ty: &Ty| match ty {
        Ty::Shared(_) => Passing::Shared,
        Ty::Mutable(_) => Passing::Mutable,
        _ => Passing::Value,
    };
    parameters.iter().map(|(name, value)| (value.binding(name), passing(&value.ty))).collect()
}

/// The limit is one for all the arrays of a function.
pub(super) fn max_length(cx: &Context) -> u64 {
    cx.max_length(&if cx.has_weightless { Ty::UNIT } else { Ty::Bool }.vec())
}

/// Without an audience, it is a draft.
fn pass<'c, 'a>(
    cx: &'c mut Context<'a>,
    id: FunctionId,
    signature: &'c Signature,
    audience: Option<Audience>,
) -> Result<Body<'c, 'a>> {
    let (draft, audience) = (audience.is_none(), audience.unwrap_or_default());
    let routine = &cx.env.registry[id];
    cx.infer.restart();
    cx.relies_on.clear();
    cx.names.clone_from(&signature.names);
    cx.confirm = signature.confirm.for_body();
    let counter = audience.is_own.then(|| cx.vars(STEPS, &Ty::Number)[0]);
    let contract = &signature.contract;
    let result = Place::whole(contract.result.clone(), contract.result_vars.clone());
    let mut body = Body {
        cx,
        id,
        contract,
        entry: &signature.entry,
        suffixes: &signature.suffixes,
        reached: Vec::new(),
        draft,
        sites: signature.sites.clone(),
        locals: Vec::new(),
        enclosing: Vec::new(),
        end: Target { label: Label(0), slot: Some(result.clone()) },
        labels: 0,
        out: Vec::new(),
        callees: Vec::new(),
        allocates: false,
        meter: Meter { is_marking: audience.is_own || audience.is_caller, counter, ..Meter::default() },
        is_summarised: routine.notes.inline,
        open_call: None,
        has_opaque_message: false,
        dropped: Vec::new(),
        unverified: Vec::new(),
        uses: Vec::new(),
        chosen: Vec::new(),
        lent: None,
        indexed: Vec::new(),
        is_recursive: false,
        induction: None,
        runs_untested: false,
        heavy_impls: 0,
        claims: 0,
        universe: Default::default(),
        depth: 0,
        assigned: BTreeMap::new(),
        faults: Faults::default(),
        formula_faults: Faults::default(),
        attempted: Default::default(),
    };
    if !routine.is_lowered() {
        return Ok(body);
    }
    for (name, parameter) in signature.idents.iter().zip(&contract.parameters) {
        if name != "self" && body.cx.is_hidden(name) {
            body.faults.add(error(name, "an item of the body has this name too, and hides the parameter; rename one"));
        }
        let place = |ty: &Ty| Place::whole(ty.clone(), parameter.after.clone());
        let is_borrowed = matches!(parameter.ty, Ty::Mutable(_));
        if parameter.after != parameter.before {
            body.out.extend(
                parameter.after.iter().zip(&parameter.before).map(|(&var, &old)| Stmt::Assign(var, Term::var(old))),
            );
        }
        if !is_borrowed {
            body.may_drop(&parameter.ty);
        }
        let kind = match &parameter.ty {
            Ty::Mutable(referent) => LocalKind::Reference(place(referent)),
            ty => LocalKind::Variable(place(ty)),
        };
        body.locals.push(Local::new(name, kind));
    }
    for name in routine.sig.generics.params.iter().chain(&body.cx.env.registry[id.entry].item.generics.params) {
        if let GenericParam::Type(syn::TypeParam { ident, .. }) | GenericParam::Const(syn::ConstParam { ident, .. }) =
            name
            && body.cx.is_hidden(ident)
        {
            body.faults.add(error(ident, "an item of the body has this name too, and hides the parameter; rename one"));
        }
    }
    let lowered = body.capture(|body| {
        for (pattern, value) in &signature.patterns {
            match value.ty == Ty::Broken || value.ty.has_borrow() {
                true => body.break_names(|names| syn::visit::Visit::visit_pat(names, pattern)),
                false => drop(body.bind(pattern, &value.clone().into(), false)?),
            }
        }
        let is_code =
            |stmt: &&syn::Stmt| !matches!(stmt, syn::Stmt::Item(item) if is_declaration(item) || is_definition(item));
        let lending = contract.result.has_borrow().then(|| super::lending::returning(&routine.block));
        let value = body.statements(
            lending.as_ref().unwrap_or(&routine.block).stmts.iter().filter(is_code),
            Some(&contract.result),
        )?;
        let at = match routine.block.stmts.last() {
            Some(syn::Stmt::Expr(tail, None)) => tail.clone(),
            _ => syn::Expr::Verbatim(routine.sig.output.to_token_stream()),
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

    if let (Some(span), true) = (body.open_call, body.has_opaque_message) {
        let message = "the message of a panic may decide the type of this, and Tarski does not read it; write the type";
        body.faults.add(syn::Error::new(span, message).into());
    }

    // The postcondition sees a by-value parameter as it was at entry, so only what is handed back is shown.
    body.locals.retain(|local| matches!(local.kind, LocalKind::Reference(_)));
    let mut shown = body.bindings();
    shown.extend((result.ty != Ty::UNIT).then(|| result.read().binding("result")));
    body.check_lent(&signature.ensures)?;
    body.emit(Stmt::Check(signature.ensures.clone(), shown));
    if let Some(var) = counter {
        body.out = Counter { cx: body.cx, var, keeps_marks: audience.is_caller }.count(body.out);
    }
    Ok(body)
}
