//! What a caller makes of a contract that speaks of type parameters.
//!
//! Where the model of a type has the laws that a parameter asks for, the contract is read again with that type in its
//! place. Where it has not, as for a `String` under `Ord` or for an `impl` that is written by hand, a *stand-in* takes
//! the place of the parameter. The caller then sees each value as some number that depends on that value alone.

use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;

use quote::ToTokens;
use tarski_core::ir::{Callee, Term, Var};
use tarski_core::report::UNVERIFIED;

use super::resolve::retold;
use super::{
    Context, Contract, Definition, Generic, Handle, Nature, Parameter, Provided, Struct, Substitution, Trait, Ty,
    Value, Variable, substitution, unknown,
};
use crate::error::{Result, fail};

/// A law that a type has only if code that is written by hand keeps it.
pub struct Assumed {
    pub ty: Ty,
    pub law: Trait,
    /// All the laws of the parameter, which must agree with one another.
    pub asked: Vec<Trait>,
    /// The same for its fields, which that code may rest on.
    pub parts: Vec<Assumed>,
}

impl fmt::Display for Assumed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = if let Ty::Struct(def) = &self.ty { def.name.clone() } else { self.ty.to_string() };
        write!(f, "{UNVERIFIED}impl {:?} for {name}", self.law)
    }
}

/// Laws that have been verified for a struct, if its methods keep their contracts.
pub struct Lawful {
    pub laws: Vec<Trait>,
    pub methods: Vec<Provided>,
    pub proof: Callee,
}

impl Context<'_> {
    /// What takes the place of each parameter, and the code that is taken to keep the laws.
    pub fn stand_ins(
        &mut self,
        at: &dyn ToTokens,
        variables: &[Variable],
        arguments: &[Ty],
    ) -> Result<(Substitution, Vec<Assumed>)> {
        let (mut chosen, mut trusted) = (Vec::new(), Vec::new());
        for (variable, ty) in variables.iter().zip(arguments) {
            if ty.has_borrow() || ty.contains(&Ty::is_relation) {
                let what = if ty.has_borrow() { "a `&mut` reference" } else { "a `Point`, `Set`, `Map` or `Rel`" };
                return fail(at, format!("`{}` cannot stand for `{ty}`, for that holds {what}", variable.name));
            }
            let laws = if let Ty::Generic(generic) = &variable.ty { &generic.laws[..] } else { &[] };
            let mut is_exact = true;
            for &law in laws {
                let is_same = matches!(ty, Ty::Generic(own) if own.has(law));
                is_exact &= is_same || self.keeps(at, ty, (law, laws), &mut trusted)?;
            }
            if !is_exact && !ty.is_flat() {
                let remedy = "derive its traits, and keep collections out of it";
                return fail(
                    at,
                    format!("the model of `{ty}` lacks the laws that `{}` asks for; {remedy}", variable.name),
                );
            }
            chosen.push(match is_exact {
                true if laws.contains(&Trait::PartialEq) => ty.clone(),
                true => ty.by_identity(),
                false => Generic::numbers(&numbering(ty, laws), laws.to_vec()),
            });
        }
        Ok((substitution(variables, chosen), trusted))
    }

    /// Whether the model has a law for a type. It is an error if nothing vouches that the type itself has it.
    fn keeps(
        &mut self,
        at: &dyn ToTokens,
        ty: &Ty,
        (law, asked): (Trait, &[Trait]),
        trusted: &mut Vec<Assumed>,
    ) -> Result<bool> {
        if law == Trait::Copy || law == Trait::Clone && matches!(ty, Ty::Shared(_)) {
            return Ok(true);
        }
        let known = trusted.len();
        let parts = ty.parts().into_iter().map(|part| self.keeps(at, part, (law, asked), trusted));
        let are_exact = parts.collect::<Result<Vec<_>>>()?.into_iter().all(|it| it);
        let is_modelled = match (ty, law) {
            (Ty::Generic(own), _) => {
                let assumed = Assumed { ty: ty.clone(), law, asked: asked.to_vec(), parts: Vec::new() };
                trusted.extend(own.needs_code_for(law, asked).then_some(assumed));
                own.has(if law == Trait::PartialOrd { Trait::Ord } else { law })
            }
            (Ty::Opaque(opaque), _) => match opaque.nature {
                Nature::Marker if law != Trait::Clone => false,
                Nature::Text | Nature::Float => self.require(at, ty, law).is_ok(),
                _ if self.require(at, ty, law).is_ok() => true,
                _ => {
                    let fault = format!("nothing shows that `{ty}` keeps the laws of `{law:?}`");
                    return fail(at, format!("{fault}, for it is opaque and may change behind a `&`"));
                }
            },
            (Ty::Struct(def), _) => {
                // `impl Eq` has no code, and is right if the fields have that law.
                let is_marker =
                    law == Trait::Eq && are_exact && self.require_derived(at, def, Trait::PartialEq).is_ok();
                let is_derived = is_marker || self.require_derived(at, def, law).is_ok();
                if !is_derived {
                    let parts = trusted.split_off(known);
                    trusted.push(Assumed { ty: ty.clone(), law, asked: asked.to_vec(), parts });
                }
                is_derived
            }
            (_, Trait::PartialOrd | Trait::Ord) => ty.listed().is_none(),
            _ => true,
        };
        Ok(are_exact && is_modelled)
    }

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

    /// The contracts of a trait may tell apart two values that `Eq` calls equal, which no other generic code can.
    fn check_congruent(&self, at: &dyn ToTokens, generic: &Contract, arguments: &[Ty]) -> Result<()> {
        let is_agreed = |it: &super::Bound| match self.trait_source(&it.of) {
            _ if self.env.registry.questions.imported.interface(&it.of).is_some() => true,
            Some((id, _)) => self.env.registry.tree[id].is_annotated,
            None => matches!(it.of, super::TraitName::Declared { .. }),
        };
        if !generic.generics.bounds.iter().any(is_agreed) {
            return Ok(());
        }
        for (variable, ty) in generic.generics.variables.iter().zip(arguments).filter(|(it, ty)| it.is_finer_than(ty)) {
            let vars = variable.holders_in(generic);
            if super::looks_into(generic.requires.iter().chain(&generic.ensures).copied(), &vars) {
                let fault = format!("`{}` tells apart values of `{ty}` that `Eq` may call equal", generic.name);
                return fail(at, format!("{fault}; give `{}` that bound too, or do without it here", variable.name));
            }
        }
        Ok(())
    }

    /// A generic function cannot break the invariants of its arguments.
    pub(super) fn add_invariants(
        &self,
        contract: &mut Contract,
        is_wanted: &dyn Fn(&Arc<Struct>) -> bool,
    ) -> Result<()> {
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
                (super::Form::Member { base, name }, own) => known(base).and_then(|it| self.project(&it, name)).or(own),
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

/// Under `Eq`, a number stands for all the values that are equal. Otherwise it stands for one.
fn numbering(ty: &Ty, laws: &[Trait]) -> String {
    let ids = Vec::from_iter(ty.structs().iter().map(|def| def.id.as_str())).join(" ");
    format!("{} of {ty} {ids}", if laws.contains(&Trait::Eq) { "class" } else { "number" })
}

/// How a caller's values are seen by a contract in which some types are still parameters.
pub struct Numbers {
    /// No type needs a stand-in, so an integer may be its own number.
    pub is_plain: bool,
}

impl Numbers {
    /// A value as one of a type that has parameters in the place of some of its parts.
    pub fn of(&self, value: &Value, ty: &Ty) -> Option<Value> {
        let (value, wanted) = (value.clone().referent(), ty.referent());
        let leaves = match wanted {
            _ if !wanted.contains(&|part| matches!(part, Ty::Generic(_))) => return Some(value),
            Ty::Generic(own) if matches!(&value.ty, Ty::Generic(it) if it.name == own.name && it.laws == own.laws) => {
                value.leaves
            }
            Ty::Generic(own) => {
                let is_partial = own.is_lawless() || own.has(Trait::PartialOrd) && !own.has(Trait::Ord);
                let is_number = value.ty.is_integer() || matches!(value.ty, Ty::Char | Ty::Generic(_));
                match self.is_plain && is_number && !is_partial {
                    true => value.leaves,
                    false if value.ty.is_flat() => vec![unknown(&numbering(&value.ty, &own.laws), &value.columns())],
                    false => return None,
                }
            }
            Ty::Standard(kind, _) if kind.has_keys() => {
                let is_same =
                    self.of(&value.listing(), &wanted.listed()?.clone().vec())?.leaves == value.listing().leaves;
                let is_whole = wanted.keyed().is_none_or(|(_, own)| {
                    let entry = value.at(&value.entry(Term::int(0)));
                    self.of(&entry, own).is_some_and(|it| it.leaves == entry.leaves)
                });
                (is_same && is_whole).then_some(value.leaves)?
            }
            _ if let Some(entry) = wanted.listed() => {
                let index = super::scratch(tarski_core::ir::Type::INDEX);
                let own = value.ty.listed().map(|_| value.entry(Term::var(index)))?;
                let seen = self.of(&own, entry)?;
                let is_same = seen.leaves == own.leaves;
                if is_same {
                    value.leaves
                } else {
                    Value::tabulated(wanted.clone(), value.length(), index, &seen).leaves
                }
            }
            _ => {
                let (own, parts) = value.split();
                let parts = parts.iter().zip(wanted.parts()).map(|(part, ty)| self.of(part, ty));
                [own, Value::tuple(parts.collect::<Option<_>>()?).leaves].concat()
            }
        };
        (leaves.len() == wanted.width()).then(|| Value { ty: wanted.clone(), leaves })
    }

    /// Gives a contract other types for its parameters and its result. Tells whether that can be done.
    fn adapt(&self, contract: &mut Contract, types: &[Ty]) -> bool {
        let (mut next, mut seen, mut is_possible) = (0.., BTreeMap::new(), true);
        let mut renew = |vars: &[Var], own: &Ty, ty: &Ty| {
            let new = Vec::from_iter(ty.leaves().into_iter().zip(&mut next).map(|((_, ty), id)| Var { id, ty }));
            let value = self.of(&Value::of_vars(ty.clone(), &new), own);
            is_possible &= value.is_some();
            seen.extend(vars.iter().copied().zip(value.into_iter().flat_map(|it| it.leaves)));
            new
        };
        for (parameter, ty) in contract.parameters.iter_mut().zip(types) {
            let before = renew(&parameter.before, &parameter.ty, ty);
            let is_same = parameter.after == parameter.before;
            let after = if is_same { before.clone() } else { renew(&parameter.after, &parameter.ty, ty) };
            *parameter = Parameter { name: parameter.name.clone(), ty: ty.clone(), before, after };
        }
        let result = types.last().cloned().unwrap_or(Ty::UNIT);
        contract.result_vars = renew(&contract.result_vars, &contract.result, &result);
        contract.result = result;
        for term in contract.requires.iter_mut().chain(&mut contract.ensures).chain(&mut contract.variant) {
            *term = term.substitute_unfolded(|var| seen.get(&var).copied());
        }
        is_possible
    }
}
