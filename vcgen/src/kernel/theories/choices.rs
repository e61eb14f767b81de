//! The least index, the nth member, occurrences and permutations.

use super::comparisons::Shuffle;
use super::sums::shift;
use super::{integers, some};
use crate::ir::{Op, Term, Type};
use crate::kernel::Theory;
use crate::kernel::array::Array;
use crate::kernel::logic::{Fo, Kind, Symbol};
use crate::smt::Sort;

/// The variables of some formulas, apart from the first position.
fn inputs<'a>(formulas: impl IntoIterator<Item = &'a Fo>) -> Vec<Fo> {
    let mut found = Vec::new();
    for variable in formulas.into_iter().flat_map(Fo::variables) {
        if variable != Fo::position(0) && !found.contains(&variable) {
            found.push(variable);
        }
    }
    found
}

/// The columns, if the formula says that what they hold at each index occurs once.
fn without_repeats(formula: Term) -> Option<&'static [Term]> {
    let (&Op::Forall(var), &[body]) = formula.view() else { return None };
    let count = *body.args().last()?.args().first().filter(|count| *count.op() == Op::Occurs)?;
    let (index, columns) = (Term::var(var), &count.args()[..count.args().len() / 2]);
    let values = columns.iter().map(|column| column.select(index));
    let occurs = Term::apply(Op::Occurs, &columns.iter().copied().chain(values).collect::<Vec<_>>());
    let once = index.lies_in(Term::int(0), columns[0].length()).implies(occurs.equals(Term::int(1)));
    let is_fixed = !Term::subterms(columns.iter().copied()).contains(&index);
    (var.ty == Type::INDEX && is_fixed && body == once).then_some(columns)
}

impl Theory {
    fn columns(&mut self, terms: &[Term]) -> Vec<Array> {
        terms.iter().map(|&column| self.array(column)).collect()
    }

    /// A new symbol, with facts that leave it no other value.
    pub(in crate::kernel) fn least(&mut self, from: Term, to: Term, columns: &[Term]) -> Fo {
        let (from, to, columns) = (self.operand(from), self.operand(to), self.columns(columns));
        let inputs = inputs([&from, &to].into_iter().chain(columns.iter().map(|column| &column.0[1])));
        let ([k], least) = (integers(), Symbol::new("least", Sort::Int, Kind::Witness).of(&inputs));
        let comes_first = |k: &Fo| {
            let order = columns.iter().rev().fold(least.at_most(k), |tie, column| {
                let (mine, other) = (column.at(&least), column.at(k));
                mine.at_most(&other) & (mine.below(&other) | tie)
            });
            k.lies_in(&from, &to).implies(order)
        };
        let place = to.at_most(&from).ite(least.equals(&from), least.lies_in(&from, &to));
        self.facts.extend([place, comes_first(&k), comes_first(&from)].map(Fo::always));
        least
    }

    pub(in crate::kernel) fn nth(&mut self, [from, to, array, n]: [Term; 4]) -> Fo {
        let (from, to, n, k) = (self.operand(from), self.operand(to), self.operand(n), Fo::position(0));
        let is_member = self.array(array).at(&k);
        let is_member = self.unquantified(is_member);
        let (count, entry) =
            (self.tally(&from, &to, is_member.clone()), self.opened(is_member.indicator(), std::slice::from_ref(&k)));
        if !entry.mentions(&k) {
            return n.indexes(&count).ite(from + n, to);
        }
        let offset = shift(&entry).filter(|(rises, _)| *rises).map_or(Fo::int(0), |(_, rest)| rest);
        let (at, arguments) = self.series_of(&entry.replace(&k, &(k.clone() - offset.clone())));
        let series = &mut self.series[at];
        let [start, end] = [&from, &to].map(|it| (it.clone() + offset.clone()).cancelled());
        // The count may have been taken apart, but the laws are about the whole.
        let whole = series.sum(&arguments, &start, &end);
        self.facts.push(whole.equals(&count).always());
        let nth = series.nth.get_or_insert_with(|| Symbol::new("nth", Sort::Int, Kind::Witness));
        n.indexes(&whole).ite(nth.of(&[arguments, vec![start, n.clone()]].concat()) - offset, to)
    }

    pub(in crate::kernel) fn occurs(&mut self, columns: &[Term], values: &[Term]) -> Fo {
        let columns = self.columns(columns);
        let values: Vec<Fo> = values.iter().map(|&value| self.operand(value)).collect();
        self.occurrences(&columns, &values)
    }

    /// That a value does not occur, or that none occurs twice. Sets and maps say no more, and so need no counts.
    pub(in crate::kernel) fn membership(&mut self, term: Term) -> Option<Fo> {
        let (zero, [i, j]) = (Term::int(0), integers());
        if let (Op::Le | Op::Eq, &[count, limit]) = term.view()
            && (count.op(), limit) == (&Op::Occurs, zero)
        {
            let (columns, values) = count.args().split_at(count.args().len() / 2);
            let (columns, values) = (self.columns(columns), Vec::from_iter(values.iter().map(|&it| self.operand(it))));
            let holds = |k: &Fo| Fo::all(columns.iter().zip(&values).map(|(column, it)| column.at(k).equals(it)));
            return Some(!some(|k| k.indexes(columns[0].length()) & holds(k)));
        }
        let columns = self.columns(without_repeats(term)?);
        if let [column] = &columns[..] {
            self.note_list(column);
        }
        let are_inside = i.indexes(columns[0].length()) & j.indexes(columns[0].length());
        let agree = Fo::all(columns.iter().map(|column| column.at(&i).equals(&column.at(&j))));
        Some(Fo::forall(&[i.clone(), j.clone()], (are_inside & agree).implies(i.equals(&j))))
    }

    fn occurrences(&mut self, columns: &[Array], values: &[Fo]) -> Fo {
        if let [column] = columns {
            self.note_list(column);
        }
        let holds = Fo::all(columns.iter().zip(values).map(|(column, value)| column.0[1].equals(value)));
        self.tally(&Fo::int(0), columns[0].length(), holds)
    }

    /// If each value occurs equally often in two lists, they are equally long, and some bijection of the indices leads
    /// from the one to the other.
    pub(in crate::kernel) fn permutation(&mut self, these: &[Term], those: &[Term]) -> Fo {
        let sides = [self.columns(these), self.columns(those)];
        let values: Vec<Fo> = these.iter().map(|_| Fo::variable(Sort::Int)).collect();
        let [mine, theirs] = sides.each_ref().map(|side| self.occurrences(side, &values));
        let holds = self.name(Fo::forall(&values, mine.equals(&theirs)));
        let [length, other] = sides.each_ref().map(|side| side[0].length().clone());
        let are_empty = length.at_most(&Fo::int(0)) & other.at_most(&Fo::int(0));
        self.facts.push(holds.clone().implies(length.equals(&other) | are_empty).always());

        let inputs = inputs(sides.iter().flatten().flat_map(|column| &column.0));
        let maps = [(); 2].map(|()| Symbol::new("moved", Sort::Int, Kind::Bijection));
        let image = |side: usize, index: &Fo| maps[side].of(&[&inputs, std::slice::from_ref(index)].concat());
        for (here, there) in [(0, 1), (1, 0)] {
            let [i] = integers();
            let j = image(here, &i);
            let agree = Fo::all(sides[here].iter().zip(&sides[there]).map(|(x, y)| x.at(&i).equals(&y.at(&j))));
            let is_matched = j.indexes(&length) & agree & image(there, &j).equals(&i);
            self.facts.push((holds.clone() & i.indexes(&length)).implies(is_matched).always());
        }
        if inputs.is_empty() {
            self.shuffles.push(Shuffle { holds: holds.clone(), length, forth: maps[0] });
        }
        holds
    }
}
