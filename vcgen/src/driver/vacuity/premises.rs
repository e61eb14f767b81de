//! The premises of a clause: the first arguments of its uses of `implies`.

use std::collections::HashSet;

use crate::ir::{Op, Term, Var};

pub struct Premise {
    /// As the user wrote it.
    pub term: Term,
    /// That it is false, for all values of the quantifiers around it and wherever the premises around it are true.
    pub never: Term,
    /// The definition that it is part of, unless it stands in the clause itself.
    pub definition: Option<&'static str>,
}

/// What lies between a clause and a part of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Frame {
    Quantifier(Var),
    Premise(Term),
}

/// Outermost first.
pub fn of(clause: Term) -> Vec<Premise> {
    let (mut premises, mut seen) = (Vec::new(), HashSet::new());
    let mut waiting = vec![(clause, Vec::new(), None)];
    while let Some((term, frames, definition)) = waiting.pop() {
        if !seen.insert((term, frames.clone())) {
            continue;
        }
        let within = |frame| [&frames[..], &[frame]].concat();
        let operands = match term.view() {
            (Op::Named(name), &[_, premise, consequence]) if name == "implies" => {
                let never = frames.iter().rfold(!premise, |claim, frame| match *frame {
                    Frame::Quantifier(var) => Term::apply(Op::Forall(var), &[claim]),
                    Frame::Premise(outer) => outer.implies(claim),
                });
                premises.push(Premise { term: premise, never, definition });
                waiting.push((consequence, within(Frame::Premise(premise)), definition));
                &term.args()[1..2]
            }
            (Op::Named(name), &[meaning, ref arguments @ ..]) => {
                if are_general(arguments) {
                    let quantifiers = frames.iter().copied().filter(|frame| matches!(frame, Frame::Quantifier(_)));
                    waiting.push((meaning, quantifiers.collect(), definition.or(Some(name.as_str()))));
                }
                arguments
            }
            (&Op::Forall(var) | &Op::Tabulate(var), &[body]) => {
                waiting.push((body, within(Frame::Quantifier(var)), definition));
                &[]
            }
            (_, operands) => operands,
        };
        waiting.extend(operands.iter().rev().map(|&operand| (operand, frames.clone(), definition)));
    }
    premises
}

/// Whether a definition is used at different variables. A use such as `sorted_below(a, 0)` may well leave a premise
/// of the definition with nothing to do.
fn are_general(arguments: &[Term]) -> bool {
    let vars: HashSet<Var> = arguments.iter().filter_map(|argument| argument.meaning().as_var()).collect();
    vars.len() == arguments.len()
}
