//! What generic terms leave to their arguments. Each is an [unknown] function with a name of its own: a const
//! parameter, a comparison without laws, or a `#[spec]` that each `impl` of a trait defines.

use std::collections::HashMap;
use std::rc::Rc;

use proc_macro2::TokenStream;
use tarski_core::ir::{Op, Term, Type, Var};

use super::widening::{Shape, Wide, Widening};
use crate::error::{Error, Result, fail};
use crate::formula::definitions::{apply, open_value};
use crate::model::Context;
use crate::types::{Length, OpenSpec, Ty, Value, below, integers, undefined, unknown};

#[derive(Clone)]
enum Hole {
    /// Of the parameter at a position.
    Constant(usize),
    Equal(usize),
    Below(usize),
    /// Which numbers are its values. No other type has a meaning for that.
    IsValue,
    /// One leaf of the result.
    Spec(Rc<OpenSpec>, usize),
}

pub(super) struct Holes {
    /// By the term that the function gives for no arguments.
    known: HashMap<Term, Hole>,
    at: syn::Expr,
    /// Why one could not be filled.
    pub fault: Option<Error>,
}

impl Holes {
    pub fn new(cx: &Context, at: TokenStream, given: &[(Ty, Ty)]) -> Self {
        let (imported, mut known) = (&cx.env.registry.questions.imported, HashMap::new());
        let mut add = |name: String, hole| drop(known.insert(unknown(&name, &[]), hole));
        for (position, (own, _)) in given.iter().enumerate() {
            match own {
                Ty::Const(length) => add(length.name(), Hole::Constant(position)),
                Ty::Generic(generic) => {
                    add(generic.equality(), Hole::Equal(position));
                    add(generic.order(), Hole::Below(position));
                    imported.crates.iter().for_each(|krate| add(generic.values(krate), Hole::IsValue));
                }
                _ => {}
            }
        }
        let is_generic = |ty: &Ty| ty.mentions(&|part| part.parameter().is_some());
        for (name, spec) in imported.open_specs.iter().filter(|(_, it)| it.arguments.iter().any(is_generic)) {
            (0..spec.result.width())
                .for_each(|at| add(OpenSpec::leaf(name, at), Hole::Spec(Rc::new(spec.clone()), at)));
        }
        Self { known, at: syn::Expr::Verbatim(at), fault: None }
    }

    fn among(&self, mut terms: Vec<Term>) -> Vec<&Hole> {
        let mut found = Vec::new();
        while !terms.is_empty() {
            for term in Term::subterms(std::mem::take(&mut terms)) {
                if let Op::Apply(definition) = term.op() {
                    terms.extend([definition.body(), definition.variant()]);
                }
                // A recursive definition has the table of unknown values as a parameter.
                found.extend(term.as_int().and_then(|_| self.known.get(&undefined(term))));
            }
        }
        found
    }

    /// Whether the recursive definition that a term applies has any.
    pub fn are_inside(&self, term: Term) -> bool {
        matches!(term.op(), Op::Apply(it) if !self.among(vec![it.body(), it.variant()]).is_empty())
    }

    /// Terms may keep their parameters only if no hole in them would then be one function for all arguments. Each type
    /// has numbers of its own, so a comparison is none.
    pub fn check_may_stay(mut self, name: &str, terms: Vec<Term>) -> Result<()> {
        let fault = self.fault.take();
        let what = match self.among(terms).into_iter().find(|it| !matches!(it, Hole::Equal(_) | Hole::Below(_))) {
            None => return Ok(()),
            Some(Hole::IsValue) => "quantifies over a type parameter".to_owned(),
            Some(_) if let Some(fault) = fault => return Err(fault),
            Some(Hole::Spec(spec, _)) => {
                format!("has `{}::{}` where these types cannot be put in", spec.of, spec.method)
            }
            Some(_) => "has a const parameter where these types cannot be put in".to_owned(),
        };
        let remedy = "let that crate offer a function for these types";
        fail(&self.at, format!("`{name}` lies in another crate, and {what}; {remedy}"))
    }
}

/// The reverse of [`unknown`] for integers: what it gives for no arguments, and the arguments.
fn taken_apart(mut term: Term) -> Option<(Term, Vec<Term>)> {
    let mut arguments = Vec::new();
    loop {
        let (Op::Select, &[table, index]) = term.view() else { return None };
        let argument;
        (term, argument) = match index.view() {
            _ if table != Term::var(Var::UNDEFINED) => return None,
            (Op::Int(_), _) => return Some((term, arguments)),
            (Op::Add, &[before, argument]) => (before, argument),
            _ => (index, Term::int(0)),
        };
        arguments.insert(0, argument);
    }
}

impl Widening<'_, '_> {
    /// `None` if the term is no hole.
    pub(super) fn filled(&mut self, term: Term) -> Option<Option<Wide>> {
        let (start, arguments) = taken_apart(term)?;
        let hole = self.holes.known.get(&start)?.clone();
        let arity = match &hole {
            Hole::Constant(_) => 0,
            Hole::IsValue => 1,
            Hole::Equal(_) | Hole::Below(_) => 2,
            Hole::Spec(spec, _) => spec.parameters.iter().map(Ty::width).sum(),
        };
        // With more, it is an argument of another unknown function.
        (arguments.len() <= arity).then(|| self.fill(hole, &arguments).filter(|_| arguments.len() == arity))
    }

    fn fill(&mut self, hole: Hole, arguments: &[Term]) -> Option<Wide> {
        let mut side = |parameter: usize, term: Term| {
            let leaves = self.shaped(term, &Shape::of(parameter))?;
            Some(Value { ty: self.given[parameter].1.clone(), leaves }.referent())
        };
        let claim = match (hole, arguments) {
            (Hole::Constant(parameter), []) => return Some(Wide::plain(Length::of(&self.given[parameter].1).term())),
            (Hole::Equal(parameter), &[least, most]) => {
                let (a, b) = if let (Op::Ite, &[_, a, b]) = least.view() { (a, b) } else { (least, most) };
                let (a, b) =
                    if [integers::min(a, b), integers::max(a, b)] == [least, most] { (a, b) } else { (least, most) };
                side(parameter, a)?.compares_equal(&side(parameter, b)?)
            }
            (Hole::Below(parameter), &[a, b]) => {
                let (a, b) = (side(parameter, a)?, side(parameter, b)?);
                let partial = a.partly_ordered(syn::parse_quote!(<), &b).map(|it| it.term());
                partial.or_else(|| a.ty.is_flat().then(|| below(&a.rank(), &b.rank())))?
            }
            (Hole::Spec(spec, at), _) => return self.spec(&spec, at, arguments),
            _ => return None,
        };
        Some(Wide::plain(claim.indicator()))
    }

    fn spec(&mut self, spec: &OpenSpec, at: usize, columns: &[Term]) -> Option<Wide> {
        // What stands in for a type there may stand for another at each call.
        if spec.arguments.iter().any(|ty| ty.mentions(&|it| matches!(it, Ty::Generic(own) if own.is_stand_in()))) {
            return None;
        }
        let (mut columns, mut values) = (columns.iter().copied(), Vec::new());
        for ty in &spec.parameters {
            let leaf =
                |((_, ty), column): (_, Term)| if ty == Type::Bool { column.equals(Term::int(1)) } else { column };
            values
                .push(self.value(ty, &Vec::from_iter(ty.leaves().into_iter().zip(&mut columns).map(leaf)))?.referent());
        }
        let each = |types: &[Ty]| Vec::from_iter(types.iter().map(|ty| self.actual(ty).referent().clone()));
        let (arguments, parameters, result) =
            (each(&spec.arguments), each(&spec.parameters), self.actual(&spec.result));
        let actual = OpenSpec { arguments, parameters, result, ..spec.clone() };
        let value = self.cx.open_spec(&self.holes.at, actual, values).map_err(|it| self.holes.fault = Some(it)).ok()?;
        let mut wide = self.grouped(&spec.result, &value.leaves).into_iter().nth(at)?;
        if spec.result.leaves()[at].1 == Type::Bool {
            wide.terms = wide.terms.iter().map(|it| it.indicator()).collect();
        }
        Some(wide)
    }
}

impl Context<'_> {
    /// What a `#[spec]` without a body gives for some values.
    fn open_spec(&mut self, at: &syn::Expr, spec: OpenSpec, values: Vec<Value>) -> Result<Value> {
        let ty = spec.arguments.first().cloned().unwrap_or(Ty::Broken);
        if let Ty::Generic(_) = ty {
            let value = open_value(at, &spec.name(), &Value::tuple(values), &spec.result, true)?;
            self.env.others.note_open_spec(spec);
            return Ok(value);
        }
        let mut found = self.provided(&ty, &spec.method);
        found.retain(|it| it.by.bound.of == spec.of);
        let generic = if let [only] = &found[..] { self.definition(at, &only.function)? } else { None };
        let Some(generic) = generic else {
            let (of, method) = (&spec.of, &spec.method);
            return fail(at, format!("this speaks of `{of}::{method}`, which no verified `impl` for `{ty}` defines"));
        };
        let (definition, values) = match generic.generics.is_empty() {
            true => (generic, values),
            false => self.definition_for(at, &found[0].function, &generic, Some(&ty), &values)?,
        };
        apply(self, at, &definition, values.into_iter().map(|value| (at, value)).collect())
    }
}
