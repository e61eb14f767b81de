//! A call of any function with a contract: choosing its generic arguments, and evaluating the others.

use std::rc::Rc;

use quote::ToTokens;
use syn::{AngleBracketedGenericArguments, Expr};
use tarski_core::ir::written;
use tarski_core::obligation::Kind;

use super::lending::as_borrows;
use super::{Body, LocalKind};
use crate::error::{Result, fail, wrong_count};
use crate::model::Handle;
use crate::stream::Operand;
use crate::syntax::{as_closure, as_path, mentions, name_of, peel};
use crate::types::{
    Bound, Contract, Form, Generic, Implementation, Parameter, StdTrait, Substitution, Trait, Ty, Variable,
    substitution,
};

/// A function, and what its generic parameters stand for in one call.
pub(super) struct Choice {
    pub handle: Handle,
    pub contract: Rc<Contract>,
    pub given: Substitution,
    /// rustc chooses among the `impl`s of its trait by the types of the arguments, so none is coerced.
    pub is_exact: bool,
    /// The `impl` of a trait that it is taken from.
    pub by: Option<Implementation>,
}

impl Body<'_, '_> {
    /// `owner` is the type that the function is called for, and `bound` the one through which it is reached.
    pub(super) fn choose(
        &mut self,
        at: &dyn ToTokens,
        handle: Handle,
        owner: Option<&Ty>,
        bound: Option<&Bound>,
        written: Option<&AngleBracketedGenericArguments>,
    ) -> Result<Choice> {
        let contract = self.contract_of(at, &handle)?;
        let (generics, mut found) = (&contract.generics, Substitution::new());
        let mut arguments = match generics.is_empty() {
            true => Vec::new(),
            false => self.cx.arguments(&generics.variables, written, |it| !it.is_outer)?,
        };
        generics.owner.iter().zip(owner).for_each(|(own, owner)| _ = own.covers(owner, &mut found));
        let is_of_trait = generics.variables.first().is_some_and(|it| it.name == "Self");
        let implied = bound.filter(|_| is_of_trait).map(|it| self.cx.arguments_from(it, &generics.variables));
        for (at, (variable, argument)) in generics.variables.iter().zip(&mut arguments).enumerate() {
            let covered = found.iter().find(|(name, _)| *name == variable.name).map(|(_, ty)| ty.clone());
            if let Some(known) = covered.or_else(|| implied.as_ref()?[at].clone()) {
                *argument = known;
            }
        }
        let given = substitution(&generics.variables, arguments);
        if let Some((own, owner)) = generics.owner.as_ref().zip(owner) {
            self.cx.unify(at, owner, &own.substituted(&given))?;
        }
        let is_exact = bound.is_some_and(|it| !it.arguments.is_empty());
        let choice = Choice { handle, contract, given, is_exact, by: None };
        self.meet_bounds(at, &choice)?;
        Ok(choice)
    }

    pub(super) fn chosen_type(&self, choice: &Choice, ty: &Ty) -> Ty {
        self.cx.infer.resolve(&ty.substituted(&choice.given))
    }

    /// The types of the parameters, and then that of the result.
    pub(super) fn chosen_types(&self, choice: &Choice) -> Vec<Ty> {
        let types = choice.contract.parameters.iter().map(|it| &it.ty).chain([&choice.contract.result]);
        types.map(|ty| self.chosen_type(choice, ty)).collect()
    }

    /// Learns what the callee's bounds say of its generic arguments.
    pub(super) fn meet_bounds(&mut self, at: &dyn ToTokens, choice: &Choice) -> Result<()> {
        let mut equal = Vec::new();
        for variable in &choice.contract.generics.variables {
            if let Form::Member { base, name } = &variable.form {
                let base = choice.given.iter().find(|(known, _)| known == base);
                let member = base.and_then(|(_, base)| self.cx.project(base, name));
                equal.extend(member.map(|member| (member, self.chosen_type(choice, &variable.ty))));
            }
        }
        for bound in &choice.contract.generics.bounds {
            let bound = bound.map(&|ty| self.chosen_type(choice, ty));
            let subject = if bound.of.is_callable() { bound.subject.referent() } else { &bound.subject };
            let is_alike = |own: &Bound| own.of == bound.of || own.of.is_callable() && bound.of.is_callable();
            let mut known = Vec::from_iter(self.cx.env.generics.bounds_of(subject).filter(|it| is_alike(it)).cloned());
            if known.is_empty() && !subject.is_vague() && !bound.arguments.is_empty() {
                known.extend(self.cx.implementations(subject, None).into_iter().map(|it| it.bound).filter(is_alike));
            }
            if let [own] = &known[..] {
                equal.extend(own.arguments.iter().cloned().zip(bound.arguments.iter().cloned()));
            }
            for (name, ty) in &bound.bindings {
                let own = if let [own] = &known[..] { own.binding(name).cloned() } else { None };
                let projected =
                    || self.cx.project(subject, name).filter(|_| bound.arguments.is_empty() && name != "Output");
                equal.extend(own.or_else(projected).map(|own| (own, ty.clone())));
            }
        }
        equal.iter().try_for_each(|(found, wanted)| self.cx.unify(at, found, wanted))
    }

    /// Whether an argument is a closure or a function that has to be checked here, and no value.
    fn is_function(&self, arg: &Expr, parameter: &Ty) -> bool {
        match peel(arg) {
            Expr::Closure(_) => true,
            Expr::Reference(inner) => {
                let is_lent = inner.mutability.is_some() && !matches!(parameter, Ty::Mutable(_));
                is_lent && as_path(&inner.expr).is_some() || self.is_function(&inner.expr, &Ty::UNIT)
            }
            Expr::Path(named) => match named.path.get_ident().and_then(|name| self.lookup(name).ok().flatten()) {
                Some(LocalKind::Reference(_)) => matches!(parameter, Ty::Generic(_)),
                Some(kind) => matches!(kind, LocalKind::Closure(_)),
                None => true,
            },
            _ => false,
        }
    }

    /// Evaluates the arguments after the receiver, if there is one, and makes the call.
    pub(super) fn invoke(
        &mut self,
        at: &dyn ToTokens,
        choice: &Choice,
        receiver: Option<Operand>,
        args: &[&Expr],
    ) -> Result<Operand> {
        let (generics, first) = (&choice.contract.generics, usize::from(receiver.is_some()));
        let parameters = &choice.contract.parameters[first..];
        let called = |(parameter, arg): (&Parameter, &&Expr)| {
            let bound = generics.bounds_of(parameter.ty.referent()).find(|it| it.of.is_callable());
            bound.filter(|_| self.is_function(arg, &parameter.ty)).cloned()
        };
        let mut called = Vec::from_iter(parameters.iter().zip(args).map(called));
        called.resize(args.len(), None);
        let plain = Vec::from_iter((0..args.len()).filter(|&at| called[at].is_none()));
        let types =
            Vec::from_iter(plain.iter().filter_map(|&at| Some(self.chosen_type(choice, &parameters.get(at)?.ty))));
        let (known, start) = (self.cx.names.len(), self.out.len());
        let mut operands = self.operands(receiver, plain.iter().map(|&at| args[at]), &types)?;
        if args.len() != parameters.len() {
            return wrong_count(at, parameters.len(), args.len());
        }
        let disturbed = written(&self.out[start..]);
        let is_disturbed = disturbed.iter().any(|var| (var.id as usize) < known);
        for (operand, &at) in operands[first..].iter_mut().zip(&plain) {
            *operand = self.pass(args[at], operand.clone(), choice, &parameters[at].ty)?;
        }
        self.meet_bounds(at, choice)?;
        if plain.len() < args.len() {
            operands = operands.iter().map(|operand| self.keep(operand)).collect();
        }
        for (at, bound) in called.iter().enumerate().filter_map(|(at, bound)| Some((at, bound.as_ref()?))) {
            let is_moving = as_closure(args[at], bound.arguments.len())?.capture.is_some();
            let is_cloned =
                matches!(&bound.subject, Ty::Generic(own) if own.has(Trait::Clone) && !own.has(Trait::Copy));
            if is_moving && (is_disturbed || is_cloned) {
                return fail(
                    args[at],
                    "this `move` closure may be cloned, or another argument changes a variable; leave out the `move`",
                );
            }
            // A closure that consumes a variable has its own, and a later argument may assign the old one again.
            let is_taken = |local: &&super::Local| {
                matches!(&local.kind, LocalKind::Variable(it) if it.vars.iter().any(|var| disturbed.contains(var)))
                    && mentions(&args[at].to_token_stream(), &|word| name_of(word) == local.name)
            };
            if let Some(local) = self.locals.iter().find(is_taken).filter(|_| plain.iter().any(|&it| it > at)) {
                let fault = format!("another argument changes `{}`, which this closure may have taken", local.name);
                return fail(args[at], format!("{fault}; compute that argument in a `let` first"));
            }
            let own = bound.map(&|ty| self.chosen_type(choice, ty));
            let output = own.binding("Output").cloned().unwrap_or(Ty::UNIT);
            self.framed(|this| this.pass_closure(args[at], &own.arguments, &output))?;
            self.cx.unify(args[at], &Generic::closure([own.arguments, vec![output]].concat()), &own.subject)?;
            let ty = self.chosen_type(choice, &parameters[at].ty);
            operands.insert(first + at, as_borrows(&self.arbitrary("closure", &ty)));
        }
        self.complete(at, choice, &operands)
    }

    /// An argument as one for a parameter of this type in the callee's own terms.
    pub(super) fn pass(&mut self, arg: &Expr, operand: Operand, choice: &Choice, parameter: &Ty) -> Result<Operand> {
        let takes_items = choice.contract.generics.bounds_of(parameter).find(|it| it.of.has_items());
        let wanted = self.chosen_type(choice, parameter);
        if let (Operand::Stream(range), Some(bound)) =
            (&operand, choice.contract.generics.bounds_of(parameter).find(|it| it.of.is(&[StdTrait::RangeBounds])))
            && range.is_range()
        {
            let end = self.chosen_type(choice, bound.arguments.first().unwrap_or(&Ty::Broken));
            self.cx.unify(arg, &range.item.value().ty, &end)?;
            if takes_items.is_none() {
                self.cx.unify(arg, &Generic::range(), &wanted)?;
                return Ok(self.arbitrary("range", &wanted).into());
            }
        }
        let found = self.cx.infer.resolve(&operand.value().ty);
        self.check_uncoerced(arg, &choice.contract, &choice.given, (parameter, &found))?;

        match (operand, takes_items, &wanted, &found) {
            (Operand::Stream(stream), Some(bound), ..) => {
                let is_item =
                    |it: &&Variable| Some(&it.name) == parameter.parameter().map(|it| format!("{it}::Item")).as_ref();
                let item =
                    bound.binding("Item").or(choice.contract.generics.variables.iter().find(is_item).map(|it| &it.ty));
                let item = self.chosen_type(choice, item.unwrap_or(&Ty::Broken));
                self.cx.unify(arg, &stream.item.value().ty, &item)?;
                // The callee may take any of the items.
                self.aside(|this| {
                    let (all, most) = (stream.handed_over(this, arg)?, this.cx.env.usize().machine().limits().1);
                    this.check(Kind::Overflow, arg, all.length().at_most(most));
                    this.check_invariants(arg, &all, None)
                })?;
                self.cx.unify(arg, &Generic::iterator(item), &wanted)?;
                Ok(self.arbitrary("iterator", &wanted).into())
            }
            (operand, _, Ty::Shared(to), Ty::Shared(from) | Ty::Mutable(from))
                if choice.is_exact || self.cx.infer.is_open(to) && parameter != &wanted =>
            {
                self.cx.unify(arg, from, to)?;
                if choice.is_exact {
                    self.cx.unify(arg, &found, &wanted)?;
                }
                self.coerce(arg, operand, &wanted)
            }
            (operand, ..) => {
                if choice.is_exact && found != Ty::Never {
                    self.cx.unify(arg, &found, &wanted)?;
                }
                self.coerce(arg, operand, &wanted)
            }
        }
    }
}
