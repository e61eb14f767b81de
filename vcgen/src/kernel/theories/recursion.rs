//! Recursive definitions. First-order logic has no arrays as arguments, so a definition gets one symbol for each
//! [outline](super::outline) of its arrays.

use std::sync::Arc;

use super::{DEAR, Law, Tier};
use crate::ir::{self, Op, Recursion, Term, Type, Var};
use crate::kernel::array::{Array, positions};
use crate::kernel::logic::{Fo, Kind, Symbol};
use crate::kernel::{Theory, is_ground};
use crate::smt::Sort;

/// A definition that changes its arrays as it recurs may meet ever new outlines. So many are unfolded within each
/// other.
const MOST_NESTED: usize = 2;
/// So many symbols are unfolded in all.
const MOST_UNFOLDED: usize = 48;

/// `symbol` on `parameters` and then `scalars` is the definition on `arrays`, `relations` and `scalars`. A truth value
/// is passed as 1, or as any other integer if it is false.
pub struct Function {
    pub definition: Arc<Recursion>,
    pub symbol: Symbol,
    pub parameters: Vec<Fo>,
    pub scalars: Vec<Fo>,
    /// Over the parameters.
    pub arrays: Vec<Array>,
    /// Over the parameters and the scalars, once it has been unfolded.
    pub variant: Option<Fo>,
    /// What it equals, likewise.
    pub step: Option<Fo>,
    /// They do not depend on any variable.
    relations: Vec<Term>,
    /// The levels of the arrays, over the variables that all outlines share.
    outline: (Vec<Fo>, Vec<Fo>),
    is_being_unfolded: bool,
}

impl Function {
    pub fn variables(&self) -> Vec<Fo> {
        [&self.parameters[..], &self.scalars].concat()
    }

    /// Its symbol on its variables.
    pub fn call(&self) -> Fo {
        self.symbol.of(&self.variables())
    }
}

impl Theory {
    /// `None` if a relation among the arguments depends on a variable.
    pub(in crate::kernel) fn apply(&mut self, definition: &Arc<Recursion>, arguments: &[Term]) -> Option<Fo> {
        let deepest = positions(arguments.iter().map(|it| it.sort().depth().into()).max().unwrap_or(0));
        let (mut levels, mut scalars, mut relations) = (Vec::new(), Vec::new(), Vec::new());
        for &argument in arguments {
            match argument.sort() {
                ir::Sort::Int => scalars.push(self.operand(argument)),
                ir::Sort::Bool => scalars.push(self.condition(argument).indicator()),
                ir::Sort::Rel if is_ground(argument) && self.inputs(argument).is_empty() => relations.push(argument),
                ir::Sort::Rel => return None,
                _ => {
                    for level in self.array(argument).0 {
                        let level = self.unquantified(level);
                        levels.push(self.opened(level, &deepest));
                    }
                }
            }
        }
        let outline = self.outline(&levels, &deepest, true);
        let key = (outline.shapes, outline.parameters);
        let is_same = |it: &&Function| it.definition == *definition && it.outline == key && it.relations == relations;
        let known = self.functions.iter().find(is_same).map(|function| function.symbol);
        let symbol = known.unwrap_or_else(|| self.function(definition, key, relations, scalars.len()));
        Some(symbol.of(&[outline.arguments, scalars].concat()))
    }

    fn function(
        &mut self,
        definition: &Arc<Recursion>,
        outline: (Vec<Fo>, Vec<Fo>),
        relations: Vec<Term>,
        scalars: usize,
    ) -> Symbol {
        let parameters: Vec<Fo> = outline.1.iter().map(|place| Fo::variable(place.sort())).collect();
        let mut levels = outline.0.iter().map(|level| level.substitute(&outline.1, &parameters));
        let depths = definition.parameters().iter().map(|var| usize::from(var.ty.sort().depth()));
        let arrays = depths.filter(|&depth| depth > 0).map(|depth| Array(levels.by_ref().take(depth + 1).collect()));
        let (at, symbol) = (self.functions.len(), Symbol::new("apply", Sort::Int, Kind::Data));
        let nested = self.functions.iter().filter(|it| it.is_being_unfolded && it.definition == *definition).count();
        self.functions.push(Function {
            definition: definition.clone(),
            symbol,
            arrays: arrays.collect(),
            parameters: parameters.clone(),
            scalars: (0..scalars).map(|_| Fo::variable(Sort::Int)).collect(),
            variant: None,
            step: None,
            relations,
            outline: outline.clone(),
            is_being_unfolded: true,
        });
        if nested < MOST_NESTED
            && at < MOST_UNFOLDED
            && let Some(arguments) = self.stand_ins(at)
        {
            let (value, step) = (self.functions[at].call(), self.scalar(definition.unfolded(&arguments)));
            self.laws.push(Law::new(Tier::Basic, DEAR, &[&value], value.equals(&step)));
            let variant = definition.variant().substitute(|var| arguments.get(var.id as usize).copied());
            self.functions[at].step = Some(step);
            self.functions[at].variant = Some(self.scalar(variant));
        }
        self.functions[at].is_being_unfolded = false;
        symbol
    }

    /// Terms whose translations are the arguments of a function. They are made of variables that occur nowhere else.
    fn stand_ins(&mut self, at: usize) -> Option<Vec<Term>> {
        let Function { definition, scalars, arrays, relations, .. } = &self.functions[at];
        let (mut scalars, mut arrays, mut relations) = (scalars.iter(), arrays.iter(), relations.iter());
        let mut terms = Vec::new();
        for parameter in definition.parameters() {
            let sort = parameter.ty.sort();
            let var = Var { id: self.unused, ty: if sort.is_array() { parameter.ty } else { Type::INDEX } };
            self.unused = Some(var.id + 1).filter(|&id| id < Var::UNDEFINED.id)?;
            let term = Term::raw(Op::Var(var), &[]);
            if sort == ir::Sort::Rel {
                terms.push(*relations.next()?);
            } else if sort.is_array() {
                self.arrays.insert(term, arrays.next()?.clone());
                self.stand_ins.insert(var, self.functions[at].parameters.clone());
                terms.push(term);
            } else {
                self.bound.insert(var, scalars.next()?.clone());
                terms.push(if sort == ir::Sort::Bool { term.equals(Term::int(1)) } else { term });
            }
        }
        Some(terms)
    }
}
