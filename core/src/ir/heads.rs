//! The loops of a function, and what its variables plainly equal at the head of each.

use std::collections::{BTreeMap, BTreeSet};

use super::{Blocks, Function, Join, Loop, Stmt, Term, Var};

/// A value that is nested more deeply than this is known by its variable.
const DEEPEST: u32 = 12;

/// Variables, each with a term that it equals. No variable of those terms has one itself.
pub type Aliases = BTreeMap<Var, Term>;

pub struct Head<'f> {
    pub repeat: &'f Loop,
    /// The position of the loop around it.
    pub parent: Option<usize>,
    /// Just before the first round.
    pub before: Aliases,
    /// At the start of each round.
    pub aliases: Aliases,
}

impl Function {
    /// In the order of the source, so each loop comes before those inside it.
    pub fn heads(&self) -> Vec<Head<'_>> {
        let mut walk = Walk { heads: Vec::new(), parent: None, blocks: Blocks::default() };
        walk.block(&self.body, Some(Known::default()));
        walk.heads
    }
}

#[derive(Clone, Default)]
struct Known {
    aliases: Aliases,
    /// At least the variables that the aliases read.
    read: BTreeSet<Var>,
}

impl Known {
    fn forget(&mut self, var: Var) {
        self.aliases.remove(&var);
        if self.read.remove(&var) {
            self.aliases.retain(|_, value| !Term::free_vars([*value]).contains(&var));
        }
    }

    fn assign(&mut self, var: Var, term: Term) {
        let value = term.substitute(|var| self.aliases.get(&var).copied());
        self.forget(var);
        let read = (value.depth() <= DEEPEST).then(|| Term::free_vars([value]));
        if let Some(read) = read.filter(|read| !read.contains(&var)) {
            self.aliases.insert(var, value);
            self.read.extend(read);
        }
    }
}

impl Join for Known {
    fn join(mut self, other: Self) -> Self {
        self.aliases.retain(|var, value| other.aliases.get(var) == Some(value));
        self
    }
}

struct Walk<'f> {
    heads: Vec<Head<'f>>,
    parent: Option<usize>,
    blocks: Blocks<Known>,
}

impl<'f> Walk<'f> {
    /// `None` stands for a place that no run reaches.
    fn block(&mut self, body: &'f [Stmt], known: Option<Known>) -> Option<Known> {
        body.iter().fold(known, |known, stmt| self.step(stmt, known))
    }

    fn step(&mut self, stmt: &'f Stmt, mut known: Option<Known>) -> Option<Known> {
        match stmt {
            Stmt::Assign(var, term) => known.iter_mut().for_each(|known| known.assign(*var, *term)),
            Stmt::Havoc(var) | Stmt::Scramble(var) => known.iter_mut().for_each(|known| known.forget(*var)),
            Stmt::Assume(_) | Stmt::Check(..) => {}
            Stmt::If(_, then, otherwise) => {
                return Known::either(self.block(then, known.clone()), self.block(otherwise, known));
            }
            Stmt::Block(label, body) => {
                self.blocks.open(*label);
                let end = self.block(body, known);
                return self.blocks.close(end);
            }
            Stmt::Exit(label) => return self.blocks.exit(*label, known?),
            Stmt::Loop(repeat) => {
                let aliases = |known: &Option<Known>| known.as_ref().map(|it| it.aliases.clone()).unwrap_or_default();
                let before = aliases(&known);
                known.iter_mut().for_each(|known| repeat.carried().into_keys().for_each(|var| known.forget(var)));
                let parent = self.parent.replace(self.heads.len());
                self.heads.push(Head { repeat, parent, before, aliases: aliases(&known) });
                self.block(&repeat.body, known.take());
                self.parent = parent;
            }
        }
        known
    }
}
