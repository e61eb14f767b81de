//! The laws of bits, for integers in two's complement whose sign repeats for ever.

use super::Tier::{Basic, Further, Kindred, Nonlinear};
use super::bits::Word::{Flipped, Inverse, Low, Of, Power};
use super::bits::{Words, power};
use super::{CHEAP, DEAR, FREE, Law, integers};
use crate::ir::Bits::{And, Highest, Left, Lowest, Ones, Or, Right, Xor};
use crate::kernel::logic::Fo;

/// An instance that reads the same bit of other terms.
const SIDEWAYS: u32 = 100;

pub fn all(words: &Words) -> Vec<Law> {
    [powers(words), logic(words), masks(words, false), masks(words, true), shifts(words), cuts(words), counts(words)]
        .concat()
}

fn number(value: i32) -> Fo {
    Fo::int(value)
}

fn is_natural(a: &Fo) -> Fo {
    number(0).at_most(a)
}

fn is_odd(a: &Fo) -> Fo {
    (a.clone() % number(2)).equals(&number(1))
}

fn half(a: &Fo) -> Fo {
    a.clone() / number(2)
}

fn twice(a: &Fo) -> Fo {
    number(2) * a.clone()
}

/// Powers grow, and a set bit of a natural number is worth no more than the number.
fn powers(words: &Words) -> Vec<Law> {
    let [a, n, m] = &integers();
    let ([low, high], bit) = ([n, m].map(|n| words.of(Power, &[n])), words.bit(a, n));
    let marks = |exponents: &mut dyn Iterator<Item = u64>| {
        Fo::all(exponents.map(|k| n.at_most(&Fo::int(k)).ite(low.at_most(&power(k)), power(k + 1).at_most(&low))))
    };
    let coarse = marks(&mut words.widths.iter().flat_map(|&width| [width - 1, width]).chain([0]));
    let doubles = twice(&low).at_most(&high) & m.equals(&n.plus(1)).implies(twice(&low).equals(&high));
    let fits = |width: u64| (a.indexes(&power(width))).implies(n.below(&Fo::int(width)));
    let is_set = is_natural(n) & !a.equals(&number(0)) & Fo::all(words.widths.iter().copied().map(fits));
    let sign = n.equals(&number(0)).implies(bit.equals(&is_odd(a)))
        & a.equals(&number(-1)).implies(bit.equals(&is_natural(n)));
    let below = words.of(Power, &[&n.plus(-1)]);
    vec![
        Law::new(Basic, FREE, &[&low], number(1).at_most(&low) & n.below(&low) & coarse),
        Law::new(Basic, FREE, &[&low, &high], (is_natural(n) & n.below(m)).implies(doubles)),
        Law::new(Further, FREE, &[&low], marks(&mut (1..64))),
        Law::new(Further, DEAR, &[&low], number(0).below(n).implies(low.equals(&twice(&below)))),
        Law::new(Basic, FREE, &[&bit], bit.clone().implies(is_set)),
        Law::new(Further, FREE, &[&bit], sign),
        Law::new(Further, CHEAP, &[&bit], (bit.clone() & is_natural(a)).implies(low.at_most(a))),
        Law::new(Basic, FREE, &[&words.bit(&low, m)], {
            words.bit(&low, m).equals(&m.equals(&is_natural(n).ite(n.clone(), number(0))))
        }),
        Law::new(Basic, SIDEWAYS, &[&low], is_natural(n).implies(words.bit(&low, n))),
    ]
}

/// `&`, `|` and `^` work bit by bit, so they keep each range that ends at a power of two. Adding `|` and `&` counts
/// each bit as often as adding the operands does.
fn logic(words: &Words) -> Vec<Law> {
    let [a, b, i] = &integers();
    let [and, or, xor] = [And, Or, Xor].map(|op| words.of(Of(op), &[a, b]));
    let (x, y, sum, limit) = (words.bit(a, i), words.bit(b, i), a.clone() + b.clone(), words.of(Power, &[i]));
    let mut laws = Vec::new();
    for (op, result, bit) in
        [(And, &and, x.clone() & y.clone()), (Or, &or, x.clone() | y.clone()), (Xor, &xor, !x.equals(&y))]
    {
        let (own, swapped) = (words.bit(result, i), words.of(Of(op), &[b, a]));
        let keeps = |from: &Fo, to: &Fo| (a.lies_in(from, to) & b.lies_in(from, to)).implies(result.lies_in(from, to));
        let keeps_width = |width: u64| match width % 2 {
            0 => keeps(&number(0), &power(width)),
            _ => keeps(&(number(0) - power(width)), &power(width)),
        };
        laws.extend([
            Law::new(Basic, FREE, &[&own], own.equals(&bit)),
            Law::new(Basic, SIDEWAYS, &[result, &x], own.equals(&bit)).or_at(&[result, &y]),
            Law::new(Basic, FREE, &[result], Fo::all(words.widths.iter().copied().map(keeps_width))),
            Law::new(Basic, FREE, &[result, &limit], keeps(&number(0), &limit)),
            Law::new(Further, FREE, &[result], Fo::all((1..32).map(|width| keeps(&number(0), &power(width))))),
            Law::new(Basic, FREE, &[result, &swapped], result.equals(&swapped)),
        ]);
    }
    let within = |a: &Fo, b: &Fo| {
        is_natural(a).implies(is_natural(&and) & and.at_most(a))
            & (a.equals(&number(-1)) | a.equals(b)).implies(and.equals(b))
    };
    let both_negative = !is_natural(a) & !is_natural(b);
    let are_natural = is_natural(a) & is_natural(b);
    let is_neutral = |a: &Fo, b: &Fo| b.equals(&number(0)).implies(xor.equals(a));
    let below_both = and.at_most(a) & and.at_most(b) & sum.below(&and);
    let halves = twice(&words.of(Of(And), &[&half(a), &half(b)])) + (is_odd(a) & is_odd(b)).indicator();
    laws.extend([
        Law::new(Basic, FREE, &[&and], within(a, b) & within(b, a) & both_negative.implies(below_both)),
        Law::new(Basic, FREE, &[&and], (is_natural(a) & !is_natural(b)).implies(sum.below(&and))),
        Law::new(Basic, FREE, &[&or], are_natural.clone().implies(a.at_most(&or) & b.at_most(&or) & or.at_most(&sum))),
        Law::new(
            Basic,
            FREE,
            &[&xor],
            are_natural.implies(xor.at_most(&sum)) & xor.equals(&number(0)).equals(&a.equals(b)),
        ),
        Law::new(Basic, FREE, &[&xor], is_neutral(a, b) & is_neutral(b, a)),
        Law::new(Kindred, FREE, &[&or], or.equals(&(sum.clone() - and.clone()))),
        Law::new(Kindred, FREE, &[&xor], xor.equals(&(sum - twice(&and)))),
        Law::new(Further, DEAR, &[&and], and.equals(&halves)),
    ]);
    for (kept, twice) in [(a, b), (b, a)] {
        let undone = [[&xor, twice], [twice, &xor]].map(|operands| words.of(Of(Xor), &operands));
        laws.extend(undone.iter().map(|undone| Law::new(Basic, FREE, &[undone], undone.equals(kept))));
    }
    laws
}

/// The masks that programs compute: one bit, the bits below one, and those that a borrow or a negation leaves.
fn masks(words: &Words, comes_first: bool) -> Vec<Law> {
    let [a, b, n, i] = &integers();
    let and = words.of(Of(And), &if comes_first { [b, a] } else { [a, b] });
    let (single, lowest) = (words.of(Power, &[n]), words.of(Of(Lowest), &[a]));
    let (last, ones) = (words.of(Power, &[&lowest]), |a: &Fo| words.of(Of(Ones), &[a]));
    let picked = and.equals(&words.bit(a, n).ite(single.clone(), number(0)));
    let is_below = b.equals(&single.plus(-1));
    let is_borrow = number(0).below(a) & b.equals(&a.plus(-1));
    let cleared = and.equals(&(a.clone() - last.clone())) & ones(&and).equals(&ones(a).plus(-1));
    let is_kept = words.bit(&and, i).equals(&(words.bit(a, i) & !i.equals(&lowest)));
    let sum = a.clone() + b.clone();
    let wraps =
        Fo::any(words.widths.iter().map(|&width| sum.equals(&power(width)))) & is_natural(a) & number(0).below(b);
    let is_negation = !a.equals(&number(0)) & (sum.equals(&number(0)) | wraps);
    let under = words.bit(b, i).equals(&i.indexes(n));
    vec![
        Law::new(Basic, SIDEWAYS, &[&and, &single], (is_natural(n) & b.equals(&single)).implies(picked)),
        Law::new(Kindred, CHEAP, &[&and, &single], is_below.clone().implies(and.equals(&words.of(Low, &[a, n])))),
        Law::new(
            Nonlinear,
            FREE,
            &[&and, &single],
            is_below.clone().implies(and.equals(&(a.clone() % single.clone()))),
        ),
        Law::new(Basic, SIDEWAYS, &[&and, &words.bit(b, i), &single], is_below.implies(under)),
        Law::new(Kindred, CHEAP, &[&and], is_borrow.clone().implies(cleared) & is_negation.implies(and.equals(&last))),
        Law::new(Kindred, CHEAP, &[&and, &words.bit(a, i)], is_borrow.implies(is_kept)),
    ]
}

/// A shift moves each bit, and multiplies or divides by a power.
fn shifts(words: &Words) -> Vec<Law> {
    let [a, n, m, i] = &integers();
    let (left, right, factor) = (words.of(Of(Left), &[a, n]), words.of(Of(Right), &[a, n]), words.of(Power, &[n]));
    let (amount, is_next) = (is_natural(n).ite(n.clone(), number(0)), is_natural(n) & m.equals(&n.plus(1)));
    let [up, down] = [&left, &right].map(|result| words.bit(result, i));
    let stays = |result: &Fo| (n.at_most(&number(0)) | a.equals(&number(0))).implies(result.equals(a));
    let grows = number(0).below(a).ite(a.at_most(&left) & factor.at_most(&left), left.at_most(a));
    let shrinks = is_natural(a).ite(right.lies_in(&number(0), &a.plus(1)), right.lies_in(a, &number(0)));
    let halved = (number(0).below(n) & is_natural(a)).implies(twice(&right).at_most(a));
    let vanishes = is_natural(a).implies(right.equals(&number(0)).equals(&a.below(&factor)));
    let parity = words.of(Low, &[&right, &number(1)]);
    let again = words.of(Of(Right), &[&right, m]);
    let sum = words.of(Of(Right), &[a, &(n.clone() + m.clone())]);
    vec![
        Law::new(Basic, FREE, &[&up], up.equals(&words.bit(a, &(i.clone() - amount.clone())))),
        Law::new(Basic, FREE, &[&down], down.equals(&(is_natural(i) & words.bit(a, &(i.clone() + amount.clone()))))),
        Law::new(Basic, FREE, &[&parity], parity.equals(&words.bit(a, &amount).indicator())),
        Law::new(Basic, FREE, &[&left], stays(&left) & a.equals(&number(1)).implies(left.equals(&factor))),
        Law::new(Basic, FREE, &[&right], stays(&right) & shrinks & halved),
        Law::new(Further, CHEAP, &[&left], grows),
        Law::new(Further, CHEAP, &[&right], vanishes),
        Law::new(Further, CHEAP, &[&right], is_odd(&right).equals(&words.bit(a, &amount))),
        Law::new(Basic, CHEAP, &[&again], (is_natural(n) & is_natural(m)).implies(again.equals(&sum))),
        Law::new(Basic, FREE, &[&left, &words.of(Of(Left), &[a, m])], {
            is_next.clone().implies(words.of(Of(Left), &[a, m]).equals(&twice(&left)))
        }),
        Law::new(Further, FREE, &[&right, &words.of(Of(Right), &[a, m])], {
            is_next.implies(words.of(Of(Right), &[a, m]).equals(&half(&right)))
        }),
        Law::new(Nonlinear, FREE, &[&left], left.equals(&(a.clone() * factor.clone()))),
        Law::new(Nonlinear, FREE, &[&right], (a.clone() - right.clone() * factor.clone()).indexes(&factor)),
    ]
}

/// A remainder keeps the low bits, and a difference from all ones flips them.
fn cuts(words: &Words) -> Vec<Law> {
    let [a, n, i] = &integers();
    let (low, flipped, inverse) = (words.of(Low, &[a, n]), words.of(Flipped, &[a, n]), words.of(Inverse, &[a]));
    let (limit, bit) = (words.of(Power, &[n]), words.bit(a, i));
    let [kept, turned, opposite] = [&low, &flipped, &inverse].map(|result| words.bit(result, i));
    let is_kept = kept.equals(&(i.below(n) & bit.clone()));
    let is_turned = (is_natural(a) & is_natural(&flipped)).implies(turned.equals(&(i.indexes(n) & !bit.clone())));
    let is_opposite = opposite.equals(&(is_natural(i) & !bit.clone()));
    let (parity, quotient) = (words.of(Low, &[a, &number(1)]), words.of(Of(Right), &[a, n]));
    vec![
        Law::new(Basic, FREE, &[&kept], is_kept.clone()),
        Law::new(Basic, SIDEWAYS, &[&low, &bit], is_kept),
        Law::new(Basic, FREE, &[&turned], is_turned.clone()),
        Law::new(Basic, SIDEWAYS, &[&flipped, &bit], is_turned),
        Law::new(Basic, FREE, &[&opposite], is_opposite).or_at(&[&inverse, &bit]),
        Law::new(Basic, FREE, &[&inverse], inverse.equals(&(number(-1) - a.clone()))),
        Law::new(Basic, SIDEWAYS, &[&parity], parity.equals(&words.bit(a, &number(0)).indicator())),
        Law::new(Basic, FREE, &[&low, &limit], low.indexes(&limit) & a.indexes(&limit).implies(low.equals(a))),
        Law::new(Nonlinear, FREE, &[&low], a.equals(&(quotient * limit.clone() + low.clone())) & low.indexes(&limit)),
    ]
}

/// The number of set bits, and where the first and the last are.
fn counts(words: &Words) -> Vec<Law> {
    let [a, b, i] = &integers();
    let count = |a: &Fo| words.of(Of(Ones), &[a]);
    let (ones, highest, lowest) = (count(a), words.of(Of(Highest), &[a]), words.of(Of(Lowest), &[a]));
    let [top, bottom, single] = [&highest, &lowest, i].map(|n| words.of(Power, &[n]));
    let (zero, is_positive, bit) = (number(0), number(0).below(a), words.bit(a, i));
    let is_few =
        Fo::all(words.widths.iter().map(|&width| a.below(&power(width)).implies(ones.at_most(&Fo::int(width)))));
    let halves = is_natural(a).implies(ones.equals(&(count(&half(a)) + a.clone() % number(2))));
    let spans = is_natural(&highest) & a.lies_in(&top, &twice(&top));
    let divides = is_natural(&lowest) & words.bit(a, &lowest) & is_positive.clone().implies(bottom.at_most(a));
    let of_half = words.of(Of(Lowest), &[&half(a)]).plus(1);
    let [and, or, xor] = [And, Or, Xor].map(|op| words.of(Of(op), &[a, b]));
    let (are_natural, both) = (is_natural(a) & is_natural(b), ones.clone() + count(b));
    vec![
        Law::new(
            Basic,
            FREE,
            &[&ones],
            is_positive.clone().ite(zero.below(&ones) & ones.at_most(a), ones.equals(&zero)) & is_few,
        ),
        Law::new(Basic, FREE, &[&ones, &count(b)], {
            (is_natural(a) & b.equals(&half(a))).implies(ones.equals(&(count(b) + a.clone() % number(2))))
        }),
        Law::new(Further, DEAR, &[&ones], halves),
        Law::new(Basic, CHEAP, &[&ones], ones.equals(&number(1)).implies(a.equals(&bottom))),
        Law::new(Basic, FREE, &[&count(&single)], count(&single).equals(&number(1))),
        Law::new(Further, FREE, &[&ones, &single], (is_natural(i) & a.below(&single)).implies(ones.at_most(i))),
        Law::new(Basic, CHEAP, &[&count(&or)], are_natural.clone().implies((count(&or) + count(&and)).equals(&both))),
        Law::new(Basic, CHEAP, &[&count(&xor)], {
            are_natural.clone().implies((count(&xor) + twice(&count(&and))).equals(&both))
        }),
        Law::new(Basic, CHEAP, &[&count(&and)], is_natural(a).implies(count(&and).at_most(&ones))),
        Law::new(Basic, FREE, &[&highest], is_positive.clone().ite(spans, highest.equals(&zero))),
        Law::new(Further, CHEAP, &[&highest], is_positive.clone().implies(words.bit(a, &highest))),
        Law::new(Basic, FREE, &[&highest, &bit], (is_positive & bit.clone()).implies(i.at_most(&highest))),
        Law::new(Basic, SIDEWAYS, &[&lowest], a.equals(&zero).ite(lowest.equals(&zero), divides)),
        Law::new(Basic, FREE, &[&lowest, &bit], bit.clone().implies(lowest.at_most(i))),
        Law::new(
            Further,
            DEAR,
            &[&lowest],
            (is_odd(a) | a.equals(&zero)).ite(lowest.equals(&zero), lowest.equals(&of_half)),
        ),
        Law::new(Nonlinear, FREE, &[&lowest], words.of(Low, &[a, &lowest]).equals(&zero)),
    ]
}
