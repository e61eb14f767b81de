//! The variables that only some of the paths to a loop have set.
//!
//! The Hoare rules give such a variable the same term on the other paths, where no check has guarded it. It may be a
//! quotient by zero there, or a point that is none, and the engines need not agree on those.

use std::collections::BTreeSet;

use super::{Blocks, Function, Join, Kind, Stmt, Var};

impl Function {
    /// For each loop, in the order of the [heads](Self::heads).
    pub(super) fn unsure(&self) -> Vec<BTreeSet<Var>> {
        let mut walk = Walk::default();
        walk.block(&self.body, Some(BTreeSet::new()));
        walk.heads
    }
}

/// What every path to a place has set. `None` if no run gets there.
type Sure = Option<BTreeSet<Var>>;

impl Join for BTreeSet<Var> {
    fn join(self, other: Self) -> Self {
        &self & &other
    }
}

#[derive(Default)]
struct Walk {
    heads: Vec<BTreeSet<Var>>,
    /// What any statement so far sets.
    set: BTreeSet<Var>,
    blocks: Blocks<BTreeSet<Var>>,
}

impl Walk {
    fn block(&mut self, body: &[Stmt], sure: Sure) -> Sure {
        body.iter().fold(sure, |sure, stmt| self.step(stmt, sure))
    }

    fn step(&mut self, stmt: &Stmt, mut sure: Sure) -> Sure {
        match stmt {
            Stmt::Assign(var, _) | Stmt::Havoc(var) => {
                self.set.insert(*var);
                sure.iter_mut().for_each(|sure| _ = sure.insert(*var));
                sure
            }
            // It keeps its length, so it is no surer than it was.
            Stmt::Scramble(_) => sure,
            Stmt::Assume(fact) => sure.filter(|_| fact.as_bool() != Some(false)),
            Stmt::Check(clauses, _) => sure.filter(|_| {
                clauses.iter().all(|(kind, it)| matches!(kind, Kind::Descent(_)) || it.term.as_bool() != Some(false))
            }),
            Stmt::If(_, then, otherwise) => Join::either(self.block(then, sure.clone()), self.block(otherwise, sure)),
            Stmt::Block(label, body) => {
                self.blocks.open(*label);
                let end = self.block(body, sure);
                self.blocks.close(end)
            }
            Stmt::Exit(label) => self.blocks.exit(*label, sure?),
            Stmt::Loop(repeat) => {
                self.heads.push(sure.as_ref().map(|sure| &self.set - sure).unwrap_or_default());
                self.block(&repeat.body, sure);
                None
            }
        }
    }
}
