//! A call of any function with a contract: choosing its generic arguments, and evaluating the others.

use std::collections::BTreeMap;
use std::rc::Rc;

use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{AngleBracketedGenericArguments, Expr};
use tarski_core::ir::{Term, written};
use tarski_core::obligation::Kind;

use super::lending::as_borrows;
use super::{Body, LocalKind};
use crate::error::{Result, fail, wrong_count};
use crate::model::{
    Bound, Contract, Form, Generic, Handle, Implementation, Nature, Operand, Parameter, Standing, StdTrait,
    Substitution, Trait, Ty, Variable, Visit, is_scratch, substitution,
};
use crate::syntax::{as_closure, as_path, mentions, name_of, peel};

/// A function, and what its generic parameters stand for in one call.
pub(super) struct Choice {
    pub handle: Handle,
    pub contract: Rc<Contract>,
    given: Substitution,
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
    fn meet_bounds(&mut self, at: &dyn ToTokens, choice: &Choice) -> Result<()> {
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
                self.cx.unify(arg, &Generic::iterator(), &wanted)?;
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

    /// The call, once all its arguments have been evaluated.
    pub(super) fn complete(&mut self, at: &dyn ToTokens, choice: &Choice, operands: &[Operand]) -> Result<Operand> {
        let generic = &*choice.contract;
        self.runs_untested |= generic.runs_untested;
        self.meet_bounds(at, choice)?;
        if let Some(mut found) = choice.by.clone() {
            // A function of the `impl` itself has its parameters, and the call may have told more of them.
            let told =
                |name: &String| choice.given.iter().find(|it| it.0 == *name && generic.generics.implemented.is_some());
            for (name, ty) in &mut found.arguments {
                *ty = self.cx.infer.resolve(told(name).map_or(&*ty, |it| &it.1));
            }
            self.rely_on(at, &found)?;
        }
        if generic.generics.is_empty() {
            return self.by_contract(at, generic, operands);
        }
        let arguments = Vec::from_iter(choice.given.iter().map(|(_, ty)| self.cx.infer.resolve(ty)));
        self.chosen.extend(arguments.iter().map(|ty| (at.to_token_stream().span(), ty.clone())));
        if self.draft {
            let result = self.chosen_type(choice, &generic.result);
            let (requires, ensures, variant, inlined) = Default::default();
            let outline = Contract { result, requires, ensures, variant, inlined, ..generic.clone() };
            return self.by_contract(at, &outline, operands);
        } else if self.is_under_way(generic) {
            check_own_arguments(at, generic, &arguments)?;
            return self.by_contract(at, generic, operands);
        }
        let given = substitution(&generic.generics.variables, arguments.iter().cloned());
        self.check_applies(at, &choice.handle, generic, &given)?;
        self.cx.check_members(at, generic, &given)?;
        for (name, ty) in &given {
            let is_it = |ty: &Ty| ty.parameter() == Some(name);
            let is_lent = |it: &Parameter| matches!(it.ty, Ty::Shared(_)) || !it.ty.mentions(&is_it);
            // The callee may drop what it owns, what it may overwrite, and what it can make.
            if !generic.parameters.iter().all(is_lent) || !generic.uses.is_empty() {
                self.may_drop(ty);
            }
        }
        let contract = self.instance(at, &choice.handle, generic, arguments)?;
        self.by_contract(at, &contract, operands)
    }

    /// A generic function for the values of some formulas.
    pub(super) fn as_lemma(
        &mut self,
        at: &Expr,
        handle: &Handle,
        generic: &Contract,
        types: &[Ty],
    ) -> Result<Contract> {
        let (variables, mut found) = (&generic.generics.variables, Substitution::new());
        generic.parameters.iter().zip(types).for_each(|(it, ty)| it.ty.learn_from(ty, &mut found));
        let arguments = self.cx.completed(variables, &found);
        let is_open = |ty: &Ty| ty.contains(&|part| matches!(part, Ty::Number | Ty::Never));
        if variables.iter().any(|it| it.is_written() && found.iter().all(|(name, _)| *name != it.name))
            || arguments.iter().any(is_open)
        {
            return fail(
                at,
                "the arguments of this lemma do not say what its generic parameters are; pass typed variables",
            );
        } else if !self.is_under_way(generic) {
            return self.instance(at, handle, generic, arguments);
        }
        check_own_arguments(at, generic, &arguments).map(|()| generic.clone())
    }

    fn instance(
        &mut self,
        at: &dyn ToTokens,
        handle: &Handle,
        generic: &Contract,
        arguments: Vec<Ty>,
    ) -> Result<Contract> {
        let heavy_impls = self.heavy_impls;
        let (read, trusted) = self.cx.instance(at, handle, generic, &arguments)?;
        self.cx.check_sameness(at, generic, &arguments)?;
        self.answer_for_laws(at, trusted)?;
        self.runs_untested |= read.runs_untested;
        read.relies_on.iter().try_for_each(|found| self.rely_on(at, found))?;
        let is_light = generic.generics.variables.iter().zip(&arguments).all(|(own, ty)| keeps_count(own, ty));
        let given = substitution(&generic.generics.variables, arguments);
        let mut uses = match &read.inlined {
            Some(_) => read.uses.clone(),
            None => super::uses::substituted(&generic.uses, &given),
        };
        if matches!(given.first(), Some((name, Ty::Generic(_))) if name == "Self") {
            uses.extend(super::uses::substituted(&self.uses_of_any_impl(generic), &given));
        }
        uses.iter().try_for_each(|used| self.answer_for(at, used, &mut Vec::new()))?;
        let mut contract = Contract { standing: answered(generic), ..inheriting(read, generic) };
        if !is_light && contract.inlined.is_none() || self.heavy_impls > heavy_impls {
            (contract.ensures, contract.is_free) = (contract.ensures_apart_from_steps(), false);
        }
        Ok(contract)
    }
}

/// Generic code counts no step for cloning, comparing or hashing a value of a parameter. Whether that is true of `ty`.
pub(super) fn keeps_count(variable: &Variable, ty: &Ty) -> bool {
    let Ty::Generic(own) = &variable.ty else { return true };
    let may_be_written = |part: &Ty| match part {
        Ty::Struct(def) => !def.derives.as_ref().is_some_and(|it| own.laws.iter().all(|law| it.contains(law))),
        Ty::Opaque(opaque) => opaque.nature == Nature::Counted,
        Ty::Generic(given) => own.laws.iter().any(|&law| given.needs_code_for(law, &own.laws)),
        _ => false,
    };
    own.laws.is_empty() || ty.is_light(Visit::Comparing) && !ty.contains(&may_be_written)
}

/// A contract that has been read again, with what only the body could show.
fn inheriting(mut read: Contract, generic: &Contract) -> Contract {
    if let Some(inlined) = &mut read.inlined {
        inlined.unverified.retain(|code| read.uses.iter().all(|used| used.assumption.as_ref() != Some(code)));
        return read;
    }
    let Contract { allocates, is_free, may_keep_a_borrow, size_parameter, universe, .. } = *generic;
    // What the body adds to the precondition is about the universe, and no type parameter holds a node.
    let mut renamed = BTreeMap::new();
    for (old, new) in
        generic.parameters.iter().zip(&read.parameters).filter(|(old, new)| old.before.len() == new.before.len())
    {
        renamed
            .extend(old.before.iter().copied().zip(new.before.iter().copied()).filter(|(old, new)| old.ty == new.ty));
    }
    let rename =
        |term: &Term| match Term::free_vars([*term]).iter().all(|var| renamed.contains_key(var) || is_scratch(*var)) {
            true => term.substitute_unfolded(|var| renamed.get(&var).copied().map(Term::var)),
            false => Term::bool(false),
        };
    read.requires.extend(generic.requires[generic.requires.len() - generic.added..].iter().map(rename));
    Contract { allocates, is_free, may_keep_a_borrow, size_parameter, universe, ..read }
}

/// How a function stands, apart from what its caller has answered for.
pub(super) fn answered(generic: &Contract) -> Standing {
    let mut standing = generic.standing.clone();
    if let Standing::Checked { trusts, .. } = &mut standing {
        trusts.retain(|code| generic.uses.iter().all(|used| used.assumption.as_ref() != Some(code)));
    }
    standing
}

/// Inside a cycle of calls a contract is used as it stands, and no caller answers for any law.
fn check_own_arguments(at: &dyn ToTokens, callee: &Contract, arguments: &[Ty]) -> Result<()> {
    let is_own = |(variable, argument): (&Variable, &Ty)| match (&variable.ty, argument) {
        (Ty::Generic(own), Ty::Generic(given)) => own == given && own.laws == given.laws,
        (own, given) => own == given,
    };
    if callee.generics.variables.iter().zip(arguments).all(is_own) {
        return Ok(());
    }
    fail(at, "a function may call itself only with its own generic arguments")
}
