//! What statements may change.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::{Label, Loop, Op, Stmt, Term, Var};

/// How much of a variable may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Write {
    /// The entries of an array of arrays, but no length that fewer than this many indices lead to. It is at least 2.
    Rows(Reverse<u8>),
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
            Stmt::Assign(var, term) => self.note(*var, extent(*var, *term), live),
            Stmt::Scramble(var) => self.note(*var, Write::Entries, live),
            Stmt::Havoc(var) => self.note(*var, Write::Whole, live),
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

fn extent(var: Var, value: Term) -> Write {
    let before = Term::var(var);
    match if value == before { 0 } else { kept_lengths(before, value) } {
        0 => Write::Whole,
        1 => Write::Entries,
        levels => Write::Rows(Reverse(levels)),
    }
}

/// On how many levels, from the outermost, `after` plainly has the lengths of `before`.
fn kept_lengths(before: Term, after: Term) -> u8 {
    match after.view() {
        _ if after == before => before.sort().depth(),
        (Op::Store, &[array, index, entry]) => {
            kept_lengths(before, array).min(1 + kept_lengths(before.select(index), entry))
        }
        (Op::Resize, &[_, length]) => u8::from(length == before.length()),
        _ => 0,
    }
}
