//! What the contract or the definition of a generic function says for some types.
//!
//! One of this crate is read again, with [what takes the place](Context::stand_ins) of each parameter. One of another
//! crate has only its terms, which are [widened](widening).

mod foreign;
mod hiding;
mod holes;
mod widening;

use std::rc::Rc;
use std::sync::Arc;

use quote::ToTokens;

use crate::error::{Result, fail};
use crate::model::{Assumed, Context, Handle, retold};
use crate::types::{Contract, Definition, Form, Numbers, Struct, Substitution, Ty, Value, substitution};

impl Context<'_> {
    /// The contract of a generic function for some arguments, and the code that is taken to keep their laws.
    pub fn instance(
        &mut self,
        at: &dyn ToTokens,
        handle: &Handle,
        generic: &Contract,
        arguments: &[Ty],
    ) -> Result<(Contract, Vec<Assumed>)> {
        let variables = &generic.generics.variables;
        let actual = substitution(variables, arguments.iter().cloned());
        let (chosen, trusted) = self.stand_ins(at, variables, arguments)?;
        let words = format!("`{}` does not apply to these types: ", generic.name);
        if matches!(handle, Handle::Own(_)) && !hiding::can_be_told_apart(generic, &actual) {
            return fail(
                at,
                format!("{words}two of its parameters become one type, and their bounds cannot be told apart"),
            );
        }
        let (read, expected) = match handle {
            Handle::Own(id) => {
                let given = if generic.inlined.is_some() { &actual } else { &chosen };
                (self.env.others.contract_for(*id, given).map_err(|error| retold(error, at, &words))?, given.clone())
            }
            Handle::Foreign(_) if generic.inlined.is_some() => {
                return fail(at, format!("{words}it lies in another crate, and is inline or returns `&mut`"));
            }
            Handle::Foreign(_) => match self.foreign_contract(at, generic, &chosen)? {
                Some(read) => (Rc::new(read), chosen.clone()),
                None => (Rc::new(generic.clone()), Vec::new()),
            },
        };
        let types = |it: &Contract| Vec::from_iter(it.parameters.iter().map(|it| &it.ty).chain([&it.result]).cloned());
        if !types(generic).iter().map(|ty| ty.substituted(&expected)).eq(types(&read)) {
            return fail(at, format!("{words}two of its associated types cannot be told apart"));
        }
        self.check_congruent(at, generic, arguments)?;
        let mut contract = Contract::clone(&read);
        let wanted = Vec::from_iter(types(generic).iter().map(|ty| ty.substituted(&actual)));
        if expected == actual {
            // They are equal types, but the caller's own have all their laws.
            let own = contract.parameters.iter_mut().map(|it| &mut it.ty).chain([&mut contract.result]);
            own.zip(wanted).filter(|(own, _)| own.mentions(&|it| it.parameter().is_some())).for_each(|it| *it.0 = it.1);
        } else {
            let numbers = Numbers { is_plain: chosen == actual };
            if !numbers.adapt(&mut contract, &wanted) {
                return fail(at, format!("{words}one that has no exact model here is a key, or holds a collection"));
            }
            // A number says nothing of the invariants of the value that it stands for.
            let inside = Vec::from_iter(arguments.iter().flat_map(Ty::structs));
            self.add_invariants(&mut contract, &|def| inside.contains(&def))?;
        }
        Ok((contract, trusted))
    }

    /// A generic function cannot break the invariants of its arguments.
    fn add_invariants(&self, contract: &mut Contract, is_wanted: &dyn Fn(&Arc<Struct>) -> bool) -> Result<()> {
        let of = |ty: &Ty, vars| self.some_invariants(&Value::of_vars(ty.clone(), vars), is_wanted);
        for parameter in &contract.parameters {
            contract.requires.extend(of(&parameter.ty, &parameter.before)?);
            if let Ty::Mutable(_) = parameter.ty {
                contract.ensures.extend(of(&parameter.ty, &parameter.after)?);
            }
        }
        contract.ensures.extend(of(&contract.result, &contract.result_vars)?);
        Ok(())
    }

    /// A generic definition for some values, and those values as it is to see them.
    pub fn definition_for(
        &mut self,
        at: &dyn ToTokens,
        handle: &Handle,
        generic: &Definition,
        owner: Option<&Ty>,
        values: &[Value],
    ) -> Result<(Rc<Definition>, Vec<Value>)> {
        let (variables, mut found) = (&generic.generics.variables, Substitution::new());
        if let Some((own, owner)) = generic.generics.owner.as_ref().zip(owner.filter(|ty| !ty.is_vague())) {
            own.learn_from(owner, &mut found);
        }
        generic.parameters.iter().zip(values).for_each(|(ty, value)| ty.learn_from(&value.ty, &mut found));
        for variable in variables {
            let known = |name: &str| found.iter().find(|(known, _)| known == name).map(|(_, ty)| ty.clone());
            let ty = match (&variable.form, known(&variable.name)) {
                (Form::Member { base, name }, own) => known(base).and_then(|it| self.project(&it, name)).or(own),
                (_, own) => own,
            };
            let Some(ty) = ty else {
                return fail(at, format!("no argument of `{}` says what `{}` is", generic.name, variable.name));
            };
            found.retain(|(known, _)| *known != variable.name);
            found.push((variable.name.clone(), ty));
        }
        let arguments = Vec::from_iter(found.iter().map(|(_, ty)| ty.clone()));
        let (chosen, _) = self.stand_ins(at, variables, &arguments)?;
        let words = format!("`{}` does not apply to these types: ", generic.name);
        let (read, is_own) = match handle {
            Handle::Own(id) => {
                (self.env.others.definition_for(*id, &chosen).map_err(|it| retold(it, at, &words))?, true)
            }
            Handle::Foreign(_) => match self.foreign_definition(at, generic, &chosen)? {
                Some(read) => (Some(Rc::new(read)), true),
                None => (Some(Rc::new(generic.clone())), false),
            },
        };
        let numbers = Numbers { is_plain: chosen == found };
        let seen = |(value, ty): (&Value, &Ty)| numbers.of(value, ty);
        let is_abstract = generic.result.contains(&|part| matches!(part, Ty::Generic(_)));
        let applied = read.and_then(|read| match is_own && numbers.is_plain {
            true => Some((read, values.to_vec())),
            false if is_abstract || values.len() != read.parameters.len() => None,
            false => values.iter().zip(&read.parameters).map(seen).collect::<Option<_>>().map(|it| (read, it)),
        });
        applied.map_or_else(|| fail(at, format!("{words}their laws are not modelled exactly here")), Ok)
    }
}
