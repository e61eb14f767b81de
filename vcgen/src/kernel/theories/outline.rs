//! Formulas about the positions of an array, with parameters for all that does not depend on those. Arrays that differ
//! only in such parts then share their symbols, and the solver sees when two uses are equal.

use crate::kernel::Theory;
use crate::kernel::logic::{Fo, Head};
use crate::smt::Sort;

/// No definition is opened if that would make a formula larger.
const LARGEST_OPENED: u32 = 800;

/// Some formulas are `shapes` with `arguments` for `parameters`. The shapes have no other variables but positions.
pub(super) struct Outline {
    pub shapes: Vec<Fo>,
    pub parameters: Vec<Fo>,
    pub arguments: Vec<Fo>,
}

struct Tracer<'a> {
    theory: &'a mut Theory,
    positions: &'a [Fo],
    /// Whether all numbers become parameters, and each index gets one as its offset.
    is_loose: bool,
    outline: Outline,
}

impl Theory {
    /// The formula without the names that hide how it depends on some positions.
    pub(super) fn opened(&self, mut formula: Fo, positions: &[Fo]) -> Fo {
        loop {
            let next = formula.rewrite(0, &mut |part, _| {
                if !positions.iter().any(|position| part.mentions(position)) {
                    return Some(part.clone());
                }
                let value = self.definitions.get(&part.symbol()?).filter(|value| !value.is_quantified())?;
                Some(value.substitute(&value.variables(), part.args()))
            });
            if next == formula || next.size() > LARGEST_OPENED {
                return formula;
            }
            formula = next;
        }
    }

    /// Of formulas without quantifiers.
    pub(super) fn outline(&mut self, formulas: &[Fo], positions: &[Fo], is_loose: bool) -> Outline {
        let outline = Outline { shapes: Vec::new(), parameters: Vec::new(), arguments: Vec::new() };
        let mut tracer = Tracer { theory: self, positions, is_loose, outline };
        let shapes = formulas.iter().map(|formula| tracer.trace(&formula.collected(positions), true)).collect();
        Outline { shapes, ..tracer.outline }
    }
}

impl Tracer<'_> {
    fn is_fixed(&self, part: &Fo) -> bool {
        part.sort() != Sort::Bool && !self.positions.iter().any(|position| part.mentions(position))
    }

    fn place(&mut self, at: usize, sort: Sort) -> Fo {
        self.theory.places.entry((at, sort)).or_insert_with(|| Fo::variable(sort)).clone()
    }

    fn parameter(&mut self, argument: &Fo) -> Fo {
        let parameter = self.place(self.outline.parameters.len(), argument.sort());
        self.outline.parameters.push(parameter.clone());
        self.outline.arguments.push(argument.clone());
        parameter
    }

    /// A number stays as it is unless it is `compared`, so that it still bounds a sum and keeps a product linear.
    fn trace(&mut self, part: &Fo, compared: bool) -> Fo {
        if self.is_fixed(part) {
            return if part.as_int().is_none() || compared { self.parameter(part) } else { part.clone() };
        }
        let mut operands = part.args().to_vec();
        // The order of the parameters is not to depend on their values.
        if matches!(part.head(), Head::And | Head::Or | Head::Eq) {
            let blank = self.place(0, Sort::Int);
            let blanked = |it: &Fo| (self.is_fixed(it) && it.sort() == Sort::Int).then(|| blank.clone());
            operands.sort_by_cached_key(|operand| operand.rewrite(0, &mut |it, _| blanked(it)));
        }
        let compared = match part.head() {
            Head::Mul | Head::Div | Head::Mod => false,
            head => self.is_loose || matches!(head, Head::Apply(_) | Head::Eq | Head::Le),
        };
        let operand = |operand: &Fo| match self.is_loose && part.symbol().is_some() && self.positions.contains(operand)
        {
            true => operand.clone() + self.parameter(&Fo::int(0)),
            false => self.trace(operand, compared),
        };
        Fo::apply(part.head().clone(), operands.iter().map(operand).collect())
    }
}
