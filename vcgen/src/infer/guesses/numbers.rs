//! Equations and bounds that are fitted to the evidence.

use super::{List, Origin, comparisons, quantities, sets};
use crate::infer::fit::{Basis, Fit, residue, times};
use crate::infer::miner::Evidence;
use crate::infer::scene::Scene;
use crate::infer::terms::{self, Linear, close, distinct, hole, type_of};
use crate::infer::text::Change;
use crate::ir::{Op, Sort, Term, Type};
use crate::run::probe::{Rows, UNKNOWN};

/// A fit needs this many more different rows than its columns have independent ones.
const SPARE_ROWS: usize = 3;
const MOST_ROWS: usize = 140;
const MOST_FACTORS: usize = 8;
const MOST_PARTS: usize = 8;

#[derive(Clone)]
struct Column {
    term: Term,
    values: Vec<i128>,
}

fn columns(evidence: &mut Evidence, rows: Rows, terms: impl IntoIterator<Item = Term>) -> Vec<Column> {
    let column = |term: Term| Some(Column { term, values: evidence.integers(rows, close(term)?) });
    distinct(terms).into_iter().filter_map(column).collect()
}

/// The [scalars](quantities::scalars), without the steady ones that always equal another.
pub fn different(scene: &Scene, evidence: &mut Evidence) -> Vec<Term> {
    let all = columns(evidence, Rows::Once, quantities::scalars(scene));
    let is_twin = |at: usize| {
        let is_steady = |column: &Column| !scene.changes(column.term);
        is_steady(&all[at])
            && all[at].values.len() > 20
            && all[..at].iter().any(|it| is_steady(it) && it.values == all[at].values)
    };
    (0..all.len()).filter(|&at| !is_twin(at)).map(|at| all[at].term).collect()
}

pub fn guess(list: &mut List, evidence: &mut Evidence, tier: usize) {
    let scene = list.scene;
    // What changes comes last, so that each equation says what one such thing is.
    let scalars = columns(evidence, Rows::Once, quantities::scalars(scene).into_iter().rev());
    let aggregates = columns(evidence, Rows::Once, quantities::aggregates(scene, tier));
    let (moving, steady): (Vec<Column>, Vec<Column>) = scalars.iter().cloned().partition(|it| scene.changes(it.term));
    let (stepped, others): (Vec<Column>, Vec<Column>) =
        moving.iter().cloned().partition(|it| scene.position.is_some_and(|own| own.0 == it.term));
    let simple = [steady, stepped, others].concat();
    let all = [&simple[..], &aggregates].concat();
    let is_sum = |write: &Change| {
        matches!(write.value.op(), Op::Add | Op::Sub | Op::Mul) || scene.cursors.contains(&write.value)
    };
    let computes = scene.text.writes.iter().chain(&scene.text.pushes).any(is_sum) && sets::relations(scene).is_empty();
    match tier {
        0 => {
            equations(list, &all, None, 1, (90, 0));
            moving.iter().for_each(|column| constant_bounds(list, column));
        }
        1 => {
            if scene.is_nonlinear() {
                equations(list, &all, None, 2, (105, 0));
            }
            if scene.containers.is_empty() {
                by_cases(list, evidence, &all, &scalars);
            }
            for (a, b) in moving.iter().flat_map(|a| scalars.iter().map(move |b| (a, b))) {
                scaled_bounds(list, a, b, &scalars);
            }
            for &Column { term, .. } in &moving {
                residues(list, term);
            }
            if computes {
                of_entries(list, evidence, &simple);
            }
            of_occurrences(list, evidence);
            let counts = quantities::counts(scene, false);
            for &count in counts.iter().filter(|_| scene.parent.is_some()) {
                let lengths = moving.iter().map(|it| it.term).filter(|it| *it.op() == Op::Len);
                let totals = lengths.map(|length| count + length).chain([count]);
                totals.for_each(|total| list.add(total.at_most(scene.at_entry(total)), 140, 0));
                list.add(count.below(scene.at_entry(count)), 140, 1);
            }
        }
        _ => {
            let reads = columns(evidence, Rows::Once, quantities::reads(scene));
            for read in &reads {
                equations(list, &[&all[..], std::slice::from_ref(read)].concat(), Some(&read.values), 1, (140, 1));
            }
            if !scene.containers.is_empty() {
                by_cases(list, evidence, &all, &scalars);
            }
            if !scene.is_nonlinear() {
                equations(list, &all, None, 2, (215, 0));
            }
            equations(list, &simple, None, 3, (if scene.is_nonlinear() { 140 } else { 240 }, 0));
            sums_of_two(list, &scalars);
            if !computes {
                of_entries(list, evidence, &simple);
            }
        }
    }
}

/// The equations that hold on one side of a test.
fn by_cases(list: &mut List, evidence: &mut Evidence, columns: &[Column], scalars: &[Column]) {
    let scene = list.scene;
    let tests = scene.text.tests.iter().flat_map(|&test| terms::atoms(test)).filter(|&atom| scene.sees(atom));
    let started =
        scalars.iter().map(|it| it.term).filter(|&it| scene.changes(it)).map(|it| it.equals(scene.at_entry(it)));
    for condition in distinct(scene.flags.iter().copied().chain(tests).chain(started)).into_iter().take(8) {
        let values = close(condition).map(|it| evidence.integers(Rows::Once, it)).unwrap_or_default();
        for outcome in [0, 1] {
            let mask = Vec::from_iter(values.iter().map(|&it| if it == outcome { 0 } else { UNKNOWN }));
            equations(list, columns, Some(&mask), 1, (100, 1));
        }
    }
}

/// Adds the equations up to a degree that hold in the rows where `mask` is known. Those of a lower degree are left out.
fn equations(list: &mut List, columns: &[Column], mask: Option<&[i128]>, degree: usize, (cost, guards): (u32, u8)) {
    let Some(first) = columns.first() else { return };
    let wanted = Vec::from_iter(
        (0..first.values.len()).filter(|&row| mask.is_none_or(|it| it.get(row).is_some_and(|&it| it != UNKNOWN))),
    );
    let gaps = |column: &Column| wanted.iter().filter(|&&row| column.values[row] == UNKNOWN).count();
    let columns = Vec::from_iter(columns.iter().filter(|column| 6 * gaps(column) <= wanted.len()));
    let row = |&row: &usize| Vec::from_iter(columns.iter().map(|column| column.values[row]));
    let mut rows = distinct(wanted.iter().map(row).filter(|row| !row.contains(&UNKNOWN)));
    // The latest rows are those that have corrected a guess.
    let gap = rows.len().div_ceil(MOST_ROWS).max(1);
    let late = rows.len().saturating_sub(MOST_ROWS / 4);
    rows = rows.into_iter().enumerate().filter(|(at, _)| at % gap == 0 || *at >= late).map(|(_, row)| row).collect();

    let (mut basis, mut terms) = (Basis::default(), Vec::new());
    let mut add = |term: Term, values: Vec<u128>, is_shown: bool| {
        terms.push(term);
        let fit =
            if basis.rank() + SPARE_ROWS > rows.len().max(SPARE_ROWS + 2) { Fit::Accident } else { basis.add(values) };
        if let Fit::Equation(parts) = &fit
            && is_shown
            && parts.len() <= MOST_PARTS
        {
            let mut linear = Linear::default();
            parts.iter().for_each(|&(at, factor)| linear.add(terms[at], factor));
            let [left, right] = linear.sides();
            let weight: u32 = parts.iter().map(|&(at, _)| 2 + terms[at].depth().min(4)).sum();
            list.add(left.equals(right), cost + weight, guards);
        }
        matches!(fit, Fit::Independent)
    };
    add(Term::int(1), vec![1; rows.len()], false);
    let mut factors = Vec::new();
    for (at, column) in columns.iter().enumerate() {
        let values = Vec::from_iter(rows.iter().map(|row| residue(row[at])));
        if add(column.term, values.clone(), degree == 1)
            && (column.term.depth() <= 2 || matches!(column.term.op(), Op::Apply(_)))
        {
            factors.push((column.term, values));
        }
    }
    factors.truncate(if degree > 2 { MOST_FACTORS / 2 } else { MOST_FACTORS });
    // Each product, with the position of its last factor.
    let mut products = Vec::from_iter(factors.iter().cloned().enumerate());
    for power in 2..=degree {
        let mut longer = Vec::new();
        for (at, (factor, values)) in factors.iter().enumerate() {
            for (_, (term, own)) in products.iter().filter(|(last, _)| *last <= at) {
                let (term, values) =
                    (*term * *factor, Vec::from_iter(own.iter().zip(values).map(|(&a, &b)| times(a, b))));
                if add(term, values.clone(), power == degree) {
                    longer.push((at, (term, values)));
                }
            }
        }
        products = longer;
    }
}

/// The constants of the text, their neighbours, and 0 and 1.
fn constants(list: &List) -> Vec<i128> {
    let written =
        list.scene.constants.iter().filter_map(|it| i128::try_from(it).ok()).filter(|it| it.unsigned_abs() < 1 << 100);
    let mut all = Vec::from_iter(written.flat_map(|it| [it - 1, it, it + 1]).chain([0, 1]));
    all.sort_unstable();
    all.dedup();
    all
}

fn known(column: &Column) -> impl Iterator<Item = i128> + Clone {
    column.values.iter().copied().filter(|&value| value != UNKNOWN)
}

/// The tightest two each way, as the runs may not have come near the true one.
fn constant_bounds(list: &mut List, column: &Column) {
    let (Some(least), Some(most)) = (known(column).min(), known(column).max()) else { return };
    let constants = constants(list);
    for (&bound, rank) in constants.iter().rev().filter(|&&it| it <= least).take(2).zip(0..) {
        list.add(Term::int(bound).at_most(column.term), 108 + 20 * rank, 0);
    }
    for (&bound, rank) in constants.iter().filter(|&&it| it >= most).take(2).zip(0..) {
        list.add(column.term.at_most(Term::int(bound)), 118 + 20 * rank, 0);
    }
}

/// That a variable has grown by at most so much, and at least so much, for each step of another.
fn scaled_bounds(list: &mut List, grown: &Column, steps: &Column, scalars: &[Column]) {
    let scene = list.scene;
    let is_counter = super::code::steps(scene).iter().any(|it| it.0 == steps.term)
        || scene.cursors.contains(&steps.term) && !scene.changes(steps.term);
    if grown.term == steps.term
        || [grown, steps].iter().any(|it| scene.meters.contains(&it.term))
        || !is_counter && *steps.term.op() != Op::Len
        || scene.position.is_some_and(|it| it.0 == grown.term)
    {
        return;
    }
    let types = Term::subterms(scene.code()).into_iter().filter(|it| *it.op() == Op::Select).filter_map(type_of);
    let limits = types
        .filter_map(|ty| if let Type::Int(int) = ty { int.bounds() } else { None })
        .flat_map(|(low, high)| [low, high]);
    let limits = limits
        .filter_map(|it| i64::try_from(it).ok().map(i128::from))
        .chain(scene.constants.iter().filter_map(|it| i64::try_from(it).ok().map(i128::from)));
    let single = distinct(limits.flat_map(|it| [it, -it]));
    let mut factors = Vec::from_iter(single.iter().flat_map(|a| single.iter().chain([&1]).map(move |b| a * b)));
    factors.sort_unstable();
    factors.dedup();
    let (start, cost) =
        (scene.at_entry(grown.term), if scene.position.is_some_and(|it| it.0 == steps.term) { 105 } else { 112 });
    // The first round may set the variable, whatever it was.
    for (start, guards) in [(start, 0)].into_iter().chain(start.as_int().is_none().then_some((Term::int(0), 1))) {
        let constant = vec![start.as_int().and_then(|it| i128::try_from(it).ok()).unwrap_or(0); grown.values.len()];
        let starts = scalars.iter().find(|it| it.term == start).map_or(&constant, |it| &it.values);
        let is_known = |&row: &usize| [&grown.values, &steps.values, starts].iter().all(|it| it[row] != UNKNOWN);
        let gain = |row: usize| Some((grown.values[row].checked_sub(starts[row])?, steps.values[row]));
        let gains =
            Vec::from_iter((0..constant.len()).filter(is_known).filter_map(gain).filter(|it| guards == 0 || it.1 > 0));
        let most =
            factors.iter().find(|&&factor| gains.iter().all(|&(gain, count)| gain <= factor.saturating_mul(count)));
        let least =
            factors.iter().rfind(|&&factor| gains.iter().all(|&(gain, count)| gain >= factor.saturating_mul(count)));
        let bound = |factor: i128| {
            let mut linear = Linear::of(start);
            linear.add(steps.term, factor);
            linear.term()
        };
        let bounds = most
            .map(|&it| grown.term.at_most(bound(it)))
            .into_iter()
            .chain(least.map(|&it| bound(it).at_most(grown.term)));
        bounds.for_each(|claim| list.add(claim, cost + 10 * u32::from(guards), guards));
    }
    for other in scalars.iter().filter(|it| it.term != grown.term && scene.cursors.contains(&steps.term)) {
        list.add(grown.term.at_most(other.term * steps.term + start), if scene.is_nonlinear() { 150 } else { 220 }, 0);
    }
}

/// That a variable keeps its remainder.
fn residues(list: &mut List, term: Term) {
    let scene = list.scene;
    let small = scene.constants.iter().filter(|it| (2.into()..=1000.into()).contains(*it)).cloned();
    for modulus in distinct(small.chain([2.into()])).into_iter().take(4).map(Term::int) {
        let rest = |term: Term| Term::apply(Op::Mod, &[term, modulus]);
        list.add(rest(term).equals(rest(scene.at_entry(term))), 150, 0);
    }
}

fn sums_of_two(list: &mut List, scalars: &[Column]) {
    let terms = Vec::from_iter(scalars.iter().rev().map(|it| it.term).take(7));
    for (at, &a) in terms.iter().enumerate() {
        for (&b, &c) in
            terms[..=at].iter().flat_map(|b| terms.iter().map(move |c| (b, c))).filter(|(b, c)| **c != a && b != c)
        {
            for (both, cost) in [(a + b, 150), (a * b, if list.scene.is_nonlinear() { 170 } else { 240 })] {
                list.add(both.at_most(c), cost, 0);
                list.add(c.at_most(both), cost, 0);
            }
        }
    }
}

/// Closed forms of the entries that a loop has passed, or has yet to pass.
fn of_entries(list: &mut List, evidence: &mut Evidence, scalars: &[Column]) {
    let (scene, at) = (list.scene, hole(0, Sort::Int));
    let entries = comparisons::entries(scene);
    let cursors = super::code::steps(scene).into_iter().map(|step| step.0).take(2);
    let places = distinct(cursors.flat_map(|cursor| [at.below(cursor), cursor.below(at)]).chain([Term::bool(true)]));
    for &entry in entries.iter().filter(|&&it| scene.changes(it)) {
        let others = entries.iter().copied().filter(|&it| it != entry && !scene.reads_snapshot(it));
        let terms = [at].into_iter().chain(scalars.iter().map(|it| it.term).take(5)).chain(others).chain([entry]);
        let columns = columns(evidence, Rows::Index, terms);
        for &place in &places {
            let is_in = evidence.integers(Rows::Index, place & scene.in_range(entry));
            let mask = Vec::from_iter(is_in.iter().map(|&it| if it == 1 { 0 } else { UNKNOWN }));
            equations(list, &columns, Some(&mask), 1, (100, 2));
            if scene.is_nonlinear() {
                equations(list, &columns, Some(&mask), 2, (110, 2));
            }
        }
    }
}

/// How often each value stands in the lists, and in the parts of the arrays that have been passed.
fn of_occurrences(list: &mut List, evidence: &mut Evidence) {
    let scene = list.scene;
    let is_counted = |part: &Term| matches!(part.op(), Op::Permutation | Op::Occurs);
    if !Term::subterms(scene.contract().into_iter().chain(scene.code())).iter().any(is_counted) {
        return;
    }
    let value = hole(0, Sort::Int);
    let arrays = Vec::from_iter(scene.containers.iter().rev().copied().filter(|it| it.sort() == Sort::IntArray));
    let reads = quantities::reads(scene);
    let passed = reads
        .iter()
        .filter(|it| scene.cursors.contains(&it.args()[1]))
        .map(|it| terms::prefix(it.args()[0], it.args()[1]));
    let lists = distinct(passed.chain(arrays.iter().copied()));
    let counts = lists.iter().map(|&list| Term::apply(Op::Occurs, &[list, value]));
    let columns = columns(evidence, Rows::Value, counts);
    equations(list, &columns, None, 1, (125, 0));
    for (a, b) in
        columns.iter().flat_map(|a| columns.iter().map(move |b| (a.term, b.term))).filter(|_| !scene.keys.is_empty())
    {
        let [a, b] = [a, b].map(|count| Term::int(0).below(count));
        list.of(Origin::Sets).add(a.implies(b), 112, 0);
    }
}
