//! Statements about rows, sums, recursion and bits are proved, and their false twins are not.

use super::words::{INDICES, USIZE, forall, of, plain, variables};
use super::{attempt, sequent};
use crate::ir::{Bits, Entry, IntType, Op, Recursion, Term, Type, Var};
use crate::prover::Options;

const SIGNED: Type = Type::Array(Entry::Int(IntType::Signed(32)));
const ROWS: Type = Type::Rows(2, Entry::Int(IntType::Unsigned(64)));
const FLAGS: Type = Type::Array(Entry::Bool);

fn int(value: i64) -> Term {
    Term::int(value)
}

fn table(entry: impl FnOnce(Term) -> Term) -> Term {
    let index = Var { id: 99, ty: Type::INDEX };
    Term::table(index, entry(Term::var(index)))
}

fn part(array: Term, from: Term, to: Term) -> Term {
    table(|k| array.select(k + from)).resized(to - from)
}

fn pushed(array: Term, entry: Term) -> Term {
    array.store(array.length(), entry).resized(array.length() + int(1))
}

fn sum(array: Term) -> Term {
    Term::apply(Op::Sum, &[int(0), array.length(), array])
}

fn permutation(a: Term, b: Term) -> Term {
    Term::apply(Op::Permutation, &[a, b])
}

fn occurs(array: Term, value: Term) -> Term {
    Term::apply(Op::Occurs, &[array, value])
}

fn each(array: Term, holds: impl FnOnce(Term) -> Term) -> Term {
    let k = Term::var(Var { id: 98, ty: Type::INDEX });
    forall(k, k.lies_in(int(0), array.length()).implies(holds(k)))
}

/// The goal follows, and no longer does without the last hypothesis.
#[track_caller]
fn needs_last(hypotheses: &[Term], goal: Term) {
    let proved =
        |hypotheses, effort| attempt(&sequent(hypotheses, &[goal]), &Options { effort, ..Options::default() }).proved;
    assert!(!proved(hypotheses, 6_000_000).contains(&false), "{goal:?} stays open");
    assert!(proved(&hypotheses[..hypotheses.len() - 1], 300_000).contains(&false), "{goal:?} is proved though false");
}

#[test]
fn sums_split_grow_and_keep_bounds() {
    let [a, s, i, j] = variables([INDICES, SIGNED, USIZE, USIZE]);
    let (zero, n) = (int(0), a.length());
    needs_last(&[i.at_most(j)], sum(part(s, zero, j)).equals(sum(part(s, zero, i)) + sum(part(s, i, j))));
    needs_last(&[j.equals(i + int(1))], sum(part(s, zero, j)).equals(sum(part(s, zero, i)) + s.select(i)));
    needs_last(&[i.below(n)], (sum(part(a, zero, i)) + a.select(i)).at_most(sum(a)));
    needs_last(&[i.below(s.length()), each(s, |k| zero.at_most(s.select(k)))], s.select(i).at_most(sum(s)));
    needs_last(&[each(a, |k| a.select(k).at_most(int(100)))], sum(a).at_most(int(100) * n));
    needs_last(&[i.below(n)], sum(a.store(i, j)).equals(sum(a) - a.select(i) + j));
    needs_last(&[i.equals(n - int(1))], sum(table(|k| a.select(i - k)).resized(n)).equals(sum(a)));
}

#[test]
fn sums_are_compared_entry_by_entry() {
    let [a, b, i, j] = variables([INDICES, INDICES, USIZE, USIZE]);
    let (as_long, n) = (a.length().equals(b.length()), a.length());
    let elsewhere = each(a, |k| k.equals(i) | k.equals(j) | a.select(k).equals(b.select(k)));
    let kept = (a.select(i) + a.select(j)).equals(b.select(i) + b.select(j));
    needs_last(&[as_long, i.below(j), j.below(n), elsewhere, kept], sum(a).equals(sum(b)));
    needs_last(&[as_long, each(a, |k| a.select(k).at_most(b.select(k)))], sum(a).at_most(sum(b)));
    needs_last(&[permutation(a, b)], sum(a).equals(sum(b)));
    let loops = plain(of(Op::Card, of(Op::Graph, a) & Term::id()));
    needs_last(&[i.equals(n)], loops.equals(sum(table(|k| a.select(k).equals(k).indicator()).resized(i))));
}

#[test]
fn permutations_keep_what_occurs() {
    let [a, b, c, i, j] = variables([INDICES, INDICES, INDICES, USIZE, USIZE]);
    let (n, once) = (a.length(), |array: Term| each(array, |k| occurs(array, array.select(k)).equals(int(1))));
    let swapped = a.store(i, a.select(j)).store(j, a.select(i));
    needs_last(&[permutation(a, b), i.below(n), j.below(n)], permutation(swapped, b));
    needs_last(&[permutation(a, b), permutation(c, b)], permutation(a, c) & n.equals(c.length()));
    needs_last(&[permutation(a, b), each(b, |k| b.select(k).below(i))], each(a, |k| a.select(k).below(i)));
    needs_last(&[once(a), permutation(b, pushed(a, i)), occurs(a, i).equals(int(0))], once(b));
    needs_last(&[i.below(j), j.below(n), once(a)], !a.select(i).equals(a.select(j)));
    needs_last(&[once(a), each(a, |k| a.select(k).below(i))], n.at_most(i));
}

#[test]
fn chosen_indices_are_known_by_what_they_choose() {
    let [a, flags, i, j] = variables([INDICES, FLAGS, USIZE, USIZE]);
    let (least, n) = (Term::apply(Op::Least, &[int(0), a.length(), a]), flags.length());
    needs_last(&[i.below(least)], a.select(least).below(a.select(i)));
    let (nth, count) =
        (|k| Term::apply(Op::Nth, &[int(0), n, flags, k]), sum(table(|k| flags.select(k).indicator()).resized(n)));
    needs_last(&[i.below(j), j.below(count)], nth(i).below(nth(j)) & flags.select(nth(j)));
    needs_last(&[i.below(n), flags.select(i)], !each(a.resized(count), |k| !nth(k).equals(i)));
}

#[test]
fn a_recursive_definition_is_unfolded_and_reads_only_what_it_does() {
    let [a, i, x, array, n] = variables([INDICES, USIZE, USIZE, INDICES, USIZE]);
    let before = Term::raw(Op::Recur, &[array, n - int(1)]);
    let body = n.equals(int(0)).ite(int(0), int(10) * before + array.select(n - int(1)));
    let value = |a, i| Recursion::term(&[array, n].map(|it| it.as_var().unwrap()), n, body, &[a, i]);
    needs_last(&[a.select(i).equals(x)], value(a, i + int(1)).equals(int(10) * value(a, i) + x));
    needs_last(&[i.at_most(x)], value(a.store(x, int(7)), i).equals(value(a, i)));
    needs_last(&[i.at_most(x)], value(a, i).at_most(value(a, x)));

    let [last, earlier] = [1, 2].map(|back| Term::raw(Op::Recur, &[n - int(back)]));
    let fibonacci = Recursion::term(&[n.as_var().unwrap()], n, n.below(int(2)).ite(n, last + earlier), &[i]);
    needs_last(&[i.at_most(int(93))], fibonacci.fits(IntType::Unsigned(64)));
}

#[test]
fn bits_are_set_read_and_counted() {
    let [a, i, j] = variables([INDICES, USIZE, USIZE]);
    let (w, one) = (a.select(int(0)), int(1));
    let bit = |word, at| Bits::And.term(&[Bits::Right.term(&[word, at]), one]).equals(one);
    let mask = Term::apply(Op::Mod, &[Bits::Left.term(&[one, i]), Term::int(1u128 << 64)]);
    needs_last(&[i.below(int(64))], bit(Bits::Or.term(&[w, mask]), j).equals(j.equals(i) | bit(w, j)));
    needs_last(&[i.equals(j)], Bits::And.term(&[w, mask]).equals(int(0)).equals(!bit(w, j)));
    needs_last(&[i.below(j)], Bits::And.term(&[w, i]).below(j));
    let ones = |word| Bits::Ones.term(&[word]);
    needs_last(&[one.at_most(w)], (ones(Bits::And.term(&[w, w - one])) + one).equals(ones(w)));
    let highest = |word| Bits::Highest.term(&[word]);
    needs_last(&[one.below(w)], (highest(Bits::Right.term(&[w, one])) + one).equals(highest(w)));
}

#[test]
fn a_worklist_over_adjacency_lists_finds_what_is_reachable() {
    let [lists, seen, queue, start] = variables([ROWS, FLAGS, INDICES, USIZE]);
    let (graph, set) = (of(Op::Graph, lists), of(Op::Graph, seen));
    let (reached, is_closed) =
        (graph.star().read(of(Op::Single, start)), |waiting: Term| plain(graph.read(set - waiting).at_most(set)));
    let (waiting, is_seen) = (of(Op::Entries, queue), start.below(seen.length()) & seen.select(start));
    needs_last(&[is_closed(waiting), is_seen, queue.length().equals(int(0))], plain(reached.at_most(set)));
    let (rest, first) = (of(Op::Entries, part(queue, int(1), queue.length())), queue.select(int(0)));
    let is_done = plain(of(Op::Entries, lists.select(first)).at_most(set));
    needs_last(&[is_closed(waiting), is_done], is_closed(rest));
}
