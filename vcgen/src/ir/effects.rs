//! What statements may change.

use std::collections::{BTreeMap, BTreeSet};

use super::{Label, Loop, Op, Stmt, Term, Var};

/// How much of a variable may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Write {
    /// The entries of an array, but not its length.
    Entries,
    Whole,
}

/// The variables that some statements may change, wherever they then go.
pub fn written(body: &[Stmt]) -> BTreeSet<Var> {
    let mut effects = Effects { written: BTreeMap::new(), blocks: Vec::new(), outside: true };
    effects.scan(body, true);
    effects.written.into_keys().collect()
}

/// Whether some statements may jump to the end of a block around them.
pub fn jumps_out(body: &[Stmt]) -> bool {
    Effects { written: BTreeMap::new(), blocks: Vec::new(), outside: true }.scan(body, false)
}

impl Loop {
    /// What one round may change for the next. A write on a path that leaves the loop is not among it.
    pub fn carried(&self) -> BTreeMap<Var, Write> {
        let mut effects = Effects { written: BTreeMap::new(), blocks: Vec::new(), outside: false };
        effects.round(self, true);
        effects.written
    }
}

/// A backward scan. A point is *live* if a run may get from it to the place of interest, and only writes at live
/// points count.
struct Effects {
    written: BTreeMap<Var, Write>,
    /// The enclosing blocks, and whether the end of each is live.
    blocks: Vec<(Label, bool)>,
    /// Whether the ends of all other blocks are.
    outside: bool,
}

impl Effects {
    /// Whether the start of `body` is live, given whether its end is.
    fn scan(&mut self, body: &[Stmt], live: bool) -> bool {
        body.iter().rfold(live, |live, stmt| match stmt {
            Stmt::Assign(var, term) if is_store_into(*var, *term) => self.note(*var, Write::Entries, live),
            Stmt::Scramble(var) => self.note(*var, Write::Entries, live),
            Stmt::Assign(var, _) | Stmt::Havoc(var) => self.note(*var, Write::Whole, live),
            Stmt::Assume(_) | Stmt::Check(..) => live,
            Stmt::If(_, then, otherwise) => self.scan(then, live) | self.scan(otherwise, live),
            Stmt::Block(label, body) => {
                self.blocks.push((*label, live));
                let live = self.scan(body, live);
                self.blocks.pop();
                live
            }
            Stmt::Exit(label) => {
                self.blocks.iter().rfind(|block| block.0 == *label).map_or(self.outside, |block| block.1)
            }
            // An inner loop can be left only towards the end of an enclosing block.
            Stmt::Loop(inner) => self.round(inner, self.outside || self.blocks.iter().any(|block| block.1)),
        })
    }

    fn round(&mut self, repeat: &Loop, live: bool) -> bool {
        if let Some((var, _)) = repeat.step {
            self.note(var, Write::Whole, live);
        }
        self.scan(&repeat.body, live)
    }

    fn note(&mut self, var: Var, write: Write, live: bool) -> bool {
        if live {
            self.written.entry(var).and_modify(|known| *known = write.max(*known)).or_insert(write);
        }
        live
    }
}

fn is_store_into(var: Var, term: Term) -> bool {
    matches!(term.view(), (Op::Store, &[array, ..]) if array.as_var() == Some(var) || is_store_into(var, array))
}
