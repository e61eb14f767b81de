//! Random relations that have lain in arrays.

use super::random::Generator;
use crate::ir::{Container, Op, Term, Type, Var};

impl Generator {
    pub fn with_packing(seed: u64, arrays: bool) -> Self {
        Self { packs: true, ..Self::new(seed, true, arrays) }
    }

    /// What is packed need not be of the container's type, and what is unpacked need not have been packed.
    pub(super) fn unpacked(&mut self, depth: u32) -> Term {
        let container = self.rng.choice([Container::Set, Container::Map, Container::Rel]).unwrap();
        let [first, second] = [(); 2].map(|()| Term::raw(Op::Packed(container), &[self.relation(true, depth)]));
        let [written, read] = [(); 2].map(|()| Term::int(self.rng.u8(..2)));
        let array = match self.rng.u8(..4) {
            0 => first,
            1 if self.arrays && container != Container::Rel => self.array(container.packed().sort(), 1),
            1 => first.store(written, second.select(read)),
            _ => Term::table(Var { id: 99, ty: Type::INDEX }, first).store(written, second).select(read),
        };
        array.unpacked(container.unpacked())
    }
}
