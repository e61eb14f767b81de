//! Rows, tables, permutations and maps: their runs, their inputs and their trials.

use super::*;
use crate::ir::{Collection, Op, Recursion, close_universes};
use crate::report::Verdict;
use crate::run::trial::cases::cases;
use crate::run::trial::{Call, Data, Promise, Replies, Reply, Subject};

const ROWS: Type = Type::Rows(2, Entry::Int(IntType::Unsigned(64)));

fn table(entry: impl FnOnce(Term) -> Term) -> Term {
    let index = Var { id: 90, ty: Type::INDEX };
    Term::table(index, entry(Term::var(index)))
}

fn rows(rows: &[&[u64]]) -> Value {
    Value::Array(Array::new(rows.iter().map(|row| array(row)), array(&[])))
}

fn pushed(array: Term, entry: Term) -> Term {
    array.store(array.length(), entry).resized(array.length() + int(1))
}

fn permutation(columns: &[Term]) -> Term {
    Term::apply(Op::Permutation, columns)
}

fn occurs(keys: Term, key: Term) -> Term {
    Term::apply(Op::Occurs, &[keys, key])
}

fn leaf(term: Term) -> Box<Layout> {
    Box::new(Layout::Leaf(term, var(term).ty.entry().unwrap()))
}

fn taking(layout: Layout, requires: Term, body: Vec<Stmt>) -> Function {
    let inputs = vec![(Binding { name: "a".to_owned(), layout }, Passing::Value)];
    Function { inputs, ..function(&[], close_universes(requires).unwrap(), body) }
}

fn inputs(layout: Layout, requires: Term) -> Vec<String> {
    let function = taking(layout, requires, Vec::new());
    cases(&function, &Interpreter::new(&function)).found.iter().map(|case| case.arguments[0].to_string()).collect()
}

#[test]
fn a_table_keeps_the_values_that_it_was_made_from() {
    let [a, shifted, x] = vars([ARRAY, ARRAY, U64]);
    let body = vec![
        assign(shifted, table(|k| a.select(k - int(100)))),
        assign(a, a.store(int(1), int(0))),
        assign(x, Term::apply(Op::Sum, &[int(100), int(102), shifted])),
    ];
    assert_eq!(result(body, &state(1, &[(a, array(&[5, 7]))]), x), number(12));
}

#[test]
fn a_row_is_written_and_read_as_a_relation() {
    let [a, x] = vars([ROWS, U64]);
    let reached = Term::apply(Op::Graph, &[a]).star().read(Term::apply(Op::Single, &[int(0)]));
    let count = close_universes(Term::apply(Op::Card, &[reached])).unwrap();
    let body = vec![assign(a, a.store(int(2), pushed(a.select(int(2)), int(9)))), assign(x, count)];
    assert_eq!(result(body, &state(1, &[(a, rows(&[&[2], &[0], &[]]))]), x), number(3));
}

#[test]
fn a_recursive_definition_is_worked_out_once_for_each_argument() {
    let [n, x] = vars([Type::INDEX, U64]);
    let again = |less: i32| Term::raw(Op::Recur, &[n - int(less)]);
    let fibonacci = Recursion::term(&[var(n)], n, n.below(int(2)).ite(n, again(1) + again(2)), &[x]);
    let body = || vec![assign(x, fibonacci)];
    assert_eq!(result(body(), &state(1, &[(x, number(40))]), x), number(102_334_155));
    let deep =
        crate::stack::with_big_stack(|| matches!(run(body(), &state(1, &[(x, number(1 << 40))])), Ending::OutOfFuel));
    assert!(deep);
}

#[test]
fn a_sort_has_its_one_outcome_in_either_direction() {
    let [a, b] = vars([ARRAY, ARRAY]);
    let input = state(1, &[(a, array(&[70, 900, 8, 70, 55, 1000]))]);
    let sorts = |order: fn(Term, Term) -> Term| {
        let is_sorted = for_each_below(b.length(), |j| for_each_below(j, |i| order(b.select(i), b.select(j))));
        vec![havoc(b), Stmt::Assume(is_sorted), Stmt::Assume(permutation(&[b, a]))]
    };
    assert_eq!(result(sorts(Term::at_most), &input, b), array(&[8, 55, 70, 70, 900, 1000]));
    assert_eq!(result(sorts(|x, y| y.at_most(x)), &input, b), array(&[1000, 900, 70, 70, 55, 8]));
    let short = state(1, &[(a, array(&[70, 900, 8]))]);
    assert_eq!(can_return(&sorts(Term::at_most), &short, b, array(&[8, 70, 70])), Some(false));
}

#[test]
fn a_key_is_removed_and_the_others_take_any_order() {
    let [keys, rest] = vars([ARRAY, ARRAY]);
    let body = [havoc(rest), Stmt::Assume(permutation(&[pushed(rest, int(50)), keys]))];
    let input = state(1, &[(keys, array(&[30, 50, 40, 20]))]);
    let answers = [&[40, 20, 30][..], &[20, 30, 50], &[20, 30]].map(|it| can_return(&body, &input, rest, array(it)));
    assert_eq!(answers, [true, false, false].map(Some));
}

#[test]
fn the_columns_of_a_permutation_stay_together() {
    let [a, b, c, d, unused] = vars([ARRAY; 5]);
    let equally_long = Stmt::Assume(d.length().equals(c.length()));
    let facts = permutation(&[c, d, a, b]) & d.select(int(1)).below(d.select(int(0)));
    let input = state(1, &[(a, array(&[1, 2])), (b, array(&[100, 200]))]);
    assert_eq!(
        result(vec![havoc(c), havoc(d), equally_long, havoc(unused), Stmt::Assume(facts)], &input, c),
        array(&[2, 1])
    );
}

#[test]
fn a_permutation_is_solved_through_a_table() {
    let [some, payloads, a, b] = vars([Type::Array(Entry::Bool), ARRAY, ARRAY, ARRAY]);
    let column = |entry: &dyn Fn(Term) -> Term| table(entry).resized(some.length());
    let (flags, values) =
        (column(&|k| some.select(k).indicator()), column(&|k| some.select(k).ite(payloads.select(k), int(0))));
    let facts = payloads.length().equals(some.length()) & permutation(&[flags, values, a, b]) & some.select(int(0));
    let body = [havoc(some), havoc(payloads), Stmt::Assume(facts), assign(b, values)];
    let input = state(1, &[(a, array(&[0, 1])), (b, array(&[0, 700]))]);
    assert_eq!(result(body.to_vec(), &input, b), array(&[700, 0]));
}

#[test]
fn a_set_is_found_from_its_members() {
    let [all, set] = vars([ARRAY, ARRAY]);
    let includes = |a: Term, b: Term| for_each_below(b.length(), |at| int(0).below(occurs(a, b.select(at))));
    let distinct = for_each_below(set.length(), |at| occurs(set, set.select(at)).equals(int(1)));
    let body = vec![havoc(set), Stmt::Assume(includes(all, set) & includes(set, all) & distinct)];
    let input = state(1, &[(all, array(&[90, 80, 70, 90, 60, 50, 40, 30, 20]))]);
    assert_eq!(result(body, &input, set), array(&[20, 30, 40, 50, 60, 70, 80, 90]));
}

#[test]
fn a_sort_by_keys_is_found_with_its_inverse() {
    let [keys, from, to] = vars([ARRAY; 3]);
    let n = keys.length();
    let undoes = |a: Term, b: Term| {
        a.length().equals(n) & for_each_below(n, |k| a.select(k).below(n) & b.select(a.select(k)).equals(k))
    };
    let key = |at| keys.select(from.select(at));
    let rises = for_each_below(n, |j| for_each_below(j, |i| key(i).below(key(j))));
    let body = vec![havoc(from), havoc(to), Stmt::Assume(undoes(from, to) & undoes(to, from) & rises)];
    let input = state(1, &[(keys, array(&[5, 9, 1, 8, 2, 7, 3, 6]))]);
    assert_eq!(result(body, &input, to), array(&[3, 7, 0, 6, 1, 5, 2, 4]));
}

#[test]
fn a_text_is_found_again_from_its_number() {
    for text in ["", "\0", "ab", "größe"] {
        assert_eq!(Data::text(text).as_text().as_deref(), Some(text));
    }
}

#[test]
fn entries_are_found_without_a_length() {
    let [roots, x] = vars([ARRAY, U64]);
    let is_root = |k: Term| (roots.select(k) * roots.select(k)).equals(k * k * int(100));
    let facts = for_each_below(int(44), |k| int(40).at_most(k).implies(is_root(k)));
    let body = [havoc(roots), Stmt::Assume(facts), assign(x, Term::apply(Op::Sum, &[int(40), int(44), roots]))];
    assert_eq!(result(body.to_vec(), &state(1, &[]), x), number(1660));
}

#[test]
fn adjacency_lists_are_ragged_and_in_range() {
    let [a] = vars([ROWS]);
    let in_range = Term::apply(Op::Graph, &[a]).read(Term::top()).at_most(Term::apply(Op::Indices, &[a]));
    let found = inputs(Layout::Sequence(Collection::Vec, leaf(a)), in_range);
    assert!(found.len() >= 40 && found.iter().filter(|it| it.contains("[], vec![1")).count() >= 2, "{found:?}");
}

#[test]
fn the_entries_of_a_sequence_of_enums_are_whole_values() {
    let [tags, letters] = vars([ARRAY, ARRAY]);
    let field = Binding { name: "0".to_owned(), layout: Layout::Char(letters) };
    let variants = vec![Layout::Struct("E::A".to_owned(), Vec::new()), Layout::Struct("E::B".to_owned(), vec![field])];
    let layout = Layout::Sequence(Collection::Array(2), Box::new(Layout::Enum(tags, variants)));
    let found = inputs(layout, tags.length().equals(int(2)) & letters.length().equals(int(2)));
    assert!(found.len() >= 20 && found.contains(&"[E::A, E::B('a')]".to_owned()), "{found:?}");
}

/// The model of `map.values().next()`, against a machine that builds each map backwards.
#[test]
fn a_hash_map_is_judged_in_the_order_that_it_was_built_in() {
    let [keys, values, first] = vars([ARRAY, ARRAY, U64]);
    let distinct = for_each_below(keys.length(), |at| occurs(keys, keys.select(at)).equals(int(1)));
    let layout = Layout::Map(Collection::HashMap, leaf(keys), leaf(values));
    let body = vec![assign(first, values.select(keys.select(int(0))))];
    let function = &taking(layout, distinct & int(0).below(keys.length()), body);
    let promise = &Promise { outputs: vec![binding(first)], ensures: Vec::new() };
    let try_out = |tells: bool| {
        let reply = |call: &Call| {
            let pairs = Vec::from_iter(call.arguments[0].parts().into_iter().rev().cloned());
            let reply = Reply::Returned(vec![pairs[0].parts()[1].clone()]);
            if tells {
                Reply::Reordered(vec![Data::Collection(Collection::HashMap, pairs)], Box::new(reply))
            } else {
                reply
            }
        };
        Subject { function, verdict: Verdict::Proved, promise }
            .try_out(|calls| Replies { replies: calls.iter().map(reply).collect(), stop: None })
    };
    let summary = try_out(true).unwrap();
    assert!(summary.ran >= 40 && summary.as_modelled == summary.ran, "{summary}");
    assert!(try_out(false).unwrap_err().contains("input: a = HashMap::from([("));
}

#[test]
fn only_hash_containers_and_heaps_are_equal_in_any_order() {
    let of = |kind, entries: [i128; 3]| Data::collection(kind, entries.map(Data::Int).into());
    let equals = |kind, other| of(kind, [1, 1, 2]).equals(&of(kind, other));
    assert_eq!(equals(Collection::BinaryHeap, [2, 1, 1]), Some(true));
    assert_eq!(equals(Collection::BinaryHeap, [2, 2, 1]), Some(false));
    assert_eq!(equals(Collection::VecDeque, [2, 1, 1]), Some(false));
}
