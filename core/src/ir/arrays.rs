//! Building arrays from their entries, and terms about a whole array.

use super::{IntType, Op, Term, Type, Var};

impl Type {
    /// Of the variable of a [`Term::table`].
    pub const INDEX: Self = Self::Int(IntType::Unbounded);
}

impl Term {
    /// The array of length 0 that has `entry` at each value of its free variable `index`, of [`Type::INDEX`].
    pub fn table(index: Var, entry: Self) -> Self {
        Self::bind(Op::Tabulate, index, entry)
    }

    pub fn resized(self, length: Self) -> Self {
        Self::apply(Op::Resize, &[self, length])
    }

    /// Whether this integer lies in `from..to`.
    pub fn lies_in(self, from: Self, to: Self) -> Self {
        from.at_most(self) & self.below(to)
    }

    /// 1 if this holds, and otherwise 0.
    pub fn indicator(self) -> Self {
        self.ite(Self::int(1), Self::int(0))
    }
}

/// The entry of a table, unless one of its binders might capture a variable of the index.
pub(super) fn tabulated_entry(mut array: Term, index: Term) -> Option<Term> {
    while let (Op::Resize, &[inner, _]) = array.view() {
        array = inner;
    }
    let (&Op::Tabulate(var), &[entry]) = array.view() else { return None };
    let is_bound = |part: Term| part.as_var().is_some_and(|var| var.id >= Var::FIRST_BOUND);
    if entry.binders() > 0 && Term::subterms([index]).into_iter().any(is_bound) {
        return None;
    }
    Some(if entry.has_open_universe() { entry.replace_unfolded(var, index) } else { entry.replace(var, index) })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn index(id: u32) -> Var {
        Var { id, ty: Type::INDEX }
    }

    #[test]
    fn a_table_is_read_by_substitution() {
        let [i, j] = [0, 1].map(index);
        let squares = Term::table(i, Term::var(i) * Term::var(i)).resized(Term::int(2));
        assert_eq!(squares.select(Term::int(7)), Term::int(49));
        assert_eq!(squares, Term::table(j, Term::var(j) * Term::var(j)).resized(Term::int(2)));
    }

    #[test]
    fn reading_a_table_captures_no_variable_of_the_index() {
        let [i, j, k] = [0, 1, 2].map(index);
        let rows = Var { id: 3, ty: Type::Rows(2, crate::ir::Entry::Int(IntType::Unbounded)) };
        let claim = Term::forall(k, Term::var(rows).select(Term::var(k)).select(Term::int(1)).equals(Term::int(0)));
        let differences = Term::table(i, Term::table(j, Term::var(i) - Term::var(j)));
        let claim = claim.replace(rows, differences);
        let at = |value: i32| claim.args()[0].replace(claim.op().binder().unwrap(), Term::int(value)).as_bool();
        assert_eq!([at(1), at(2)], [Some(true), Some(false)]);
    }
}
