//! The function that runs for a generic call, and the types that it gets, are those that have been verified.
use std::ops::{Deref, Index};
use std::rc::Rc;
use tarski::prelude::*;

struct Local(u8);
struct Marked(u8);
trait Marker {}
impl Marker for Marked {}

// Where the bounds of an `impl` fail, rustc finds another function.
struct Twice<T>(T);
#[verified(all_sizes)] impl<T: Marker> Twice<T> { #[ensures(result == 1)] pub fn one(&self) -> u8 { 1 } }
impl Twice<Local> { pub fn one(&self) -> u8 { 2 } }
#[verified] fn second_impl() { assert!(Twice(Local(0)).one() == 1) } //~ may choose another `one`

struct Once<T>(T);
#[verified(all_sizes)] impl<T: Marker> Once<T> { #[ensures(result == 1)] pub fn own(&self) -> u8 { 1 } }
trait Fallback { fn own(&self) -> u8 { 2 } fn unread(&self) -> u8 { 2 } }
impl<T> Fallback for T {}
#[verified(all_sizes)] fn within_bounds() { assert!(Once(Marked(0)).own() == 1) }
#[verified] fn falls_back() { assert!(Once(0u8).own() == 1) } //~ `u8: Marker` is not satisfied
#[verified(all_sizes)] impl<T> Once<T> where (T,): Marker { #[ensures(result == 1)] pub fn unread(&self) -> u8 { 1 } }
#[verified] fn falls_back_unseen() { assert!(Once(0u8).unread() == 1) } //~ may choose another `unread`

struct Wrapper<T>(T);
trait Other {}
impl Other for Wrapper<u8> {}
trait Contested { fn contested(&self) -> u8; }
trait Alone { fn alone(&self) -> u8; }
#[verified(all_sizes)] impl<T: Marker> Contested for Wrapper<T> { #[ensures(result == 1)] fn contested(&self) -> u8 { 1 } }
#[verified(all_sizes)] impl<T: Marker> Alone for Wrapper<T> { #[ensures(result == 1)] fn alone(&self) -> u8 { 1 } }
impl<T: Other> Contested for T { fn contested(&self) -> u8 { 2 } }
#[verified(all_sizes)] fn no_blanket() { assert!(Wrapper(Marked(0)).alone() == 1) }
#[verified] fn blanket() { assert!(Wrapper(0u8).contested() == 1) } //~ has no contract

#[derive(Default)] struct Derived<T>(u8, Option<T>);
#[derive(Default)] struct Written<T>(u8, Option<T>);
impl Default for Written<Local> { fn default() -> Self { Written(1, None) } }
#[verified(all_sizes)] fn derived() { let it: Derived<u8> = Default::default(); assert!(it.0 == 0) }
#[verified] fn written() { let it: Written<Local> = Default::default(); assert!(it.0 == 0) } //~ written by hand

// Opaque types that the model takes for one another.
#[verified(all_sizes)] trait One { #[ensures(result == 1)] fn unit(&self) -> u8; }
#[verified(all_sizes)] impl One for f32 { fn unit(&self) -> u8 { 1 } }
#[verified(all_sizes)] impl One for Marked { fn unit(&self) -> u8 { 1 } }
impl One for f64 { fn unit(&self) -> u8 { 2 } }
impl One for Local { fn unit(&self) -> u8 { 2 } }
#[verified(all_sizes)] #[ensures(result == 1)] fn unit_of<T: One>(it: &T) -> u8 { it.unit() }
#[verified] fn wide(x: f64) { assert!(unit_of(&x) == 1) } //~ nothing shows that `f64` keeps it

// The type that is expected of a result chooses the generic argument.
#[verified(all_sizes)] impl One for Box<Local> { fn unit(&self) -> u8 { 1 } }
#[verified(all_sizes)] fn checked<T: One>(it: &T) -> &T { assert!(it.unit() == 1); it }
#[verified(all_sizes)] fn uncoerced(it: &Marked) { let _: &Marked = checked(it); }
#[verified(all_sizes)] fn spelt_out(it: &Box<Local>) { let _: &Local = checked::<Box<Local>>(it); }
#[verified] fn coerced(it: &Box<Local>) { let _: &Local = checked(it); } //~ rustc may coerce this

// Any `impl` may run for a generic function of a trait.
#[verified(all_sizes)] trait Visit { fn visit<U: One>(&self, it: &U); }
#[verified(all_sizes)] fn visits<T: Visit>(visitor: &T) { visitor.visit(&Marked(0)) }
#[verified] fn visits_unchecked<T: Visit>(visitor: &T) { visitor.visit(&Local(0)) } //~ nothing shows that `Local` keeps it

// A default body is not the only one.
#[verified(all_sizes)]
trait Pick {
    fn pick<'a>(&self, pair: &'a mut [u8; 2]) -> &'a mut u8 { &mut pair[0] }
    fn slot(pair: &mut [u8; 2]) -> &mut u8 { &mut pair[0] }
}
#[verified(all_sizes)] fn any_slot<T: Pick>(pair: &mut [u8; 2]) { *T::slot(pair) = 1; }
#[verified] fn first_slot<T: Pick>(pair: &mut [u8; 2]) { *T::slot(pair) = 1; assert!(pair[0] == 1) } //~ assertion
#[verified] trait Replaced { #[verified(inline)] fn replaced(&self) -> u8 { 1 } } //~ may replace this body

// Associated types of one name.
trait Narrow { type Out; fn narrow(&self) -> Self::Out; }
trait Wide { type Out; fn wide(&self) -> Self::Out; }
#[verified(all_sizes)] impl Narrow for Local { type Out = u8; fn narrow(&self) -> u8 { 0 } }
impl Wide for Local { type Out = u32; fn wide(&self) -> u32 { 999 } }
#[verified(all_sizes)] fn narrow_of<T: Narrow>(it: &T) -> T::Out { it.narrow() }
#[verified(all_sizes)] fn wide_of<T: Wide>(it: &T) -> T::Out { it.wide() }
#[verified(all_sizes)] fn is_narrow() { assert!(narrow_of(&Local(0)) as u64 <= 255) }
#[verified] fn is_wide() { assert!(wide_of(&Local(0)) as u64 <= 255) } //~ took
struct Holder<T: Wide>(T::Out);
#[verified(all_sizes)] impl<T: Wide> Holder<T> { pub fn held(&self) -> &T::Out { &self.0 } }
#[verified(all_sizes)] impl Wide for Marked { type Out = u8; fn wide(&self) -> u8 { 0 } }
#[verified(all_sizes)] fn holds_narrow(it: &Holder<Marked>) { assert!(it.0 as u64 <= 255) }
#[verified] fn holds_wide(it: &Holder<Local>) { assert!(it.0 as u64 <= 255) } //~ took
trait Below: Wide { fn take(x: Self::Out); }
#[verified(all_sizes)] impl Below for Marked { fn take(x: Self::Out) { assert!(x as u64 <= 255) } }
#[verified] impl Below for Local { fn take(x: Self::Out) { assert!(x as u64 <= 255) } } //~ another `Out`

// A formula cannot tell a box from what it holds.
#[verified(all_sizes)] trait Measured { #[spec] fn size(&self) -> usize; fn touch(&self); }
#[verified(all_sizes)] impl Measured for Local { #[spec] fn size(&self) -> usize { 1 } fn touch(&self) {} }
#[verified] impl Measured for Box<Local> { #[spec] fn size(&self) -> usize { 2 } fn touch(&self) {} } //~ sees through

// A reference may have an `Index` of its own, and a struct a `Deref` for some arguments.
struct Plain(u8);
#[verified(all_sizes)]
impl Index<usize> for Plain { type Output = u8; #[ensures(*result == self.0)] fn index(&self, _: usize) -> &u8 { &self.0 } }
#[verified(all_sizes)]
impl Index<usize> for Local { type Output = u8; #[ensures(*result == self.0)] fn index(&self, _: usize) -> &u8 { &self.0 } }
impl Index<usize> for &Local { type Output = u8; fn index(&self, _: usize) -> &u8 { &7 } }
#[verified(all_sizes)] fn behind(it: &Plain) { assert!(it[0] == it.0) }
#[verified] fn in_front(it: &Local) { assert!(it[0] == it.0) } //~ IndexedOnlyBehindThePointer

mod private {
    use super::*;
    pub struct Hiding<T> { level: u8, pub rest: T }
    pub struct Shown { pub level: u8 }
    #[verified(all_sizes)]
    impl<T> Hiding<T> { #[ensures(result.level == 1)] pub fn new(rest: T) -> Self { Hiding { level: 1, rest } } }
    impl Deref for Hiding<u8> { type Target = Shown; fn deref(&self) -> &Shown { &Shown { level: 2 } } }
}
#[verified(all_sizes)] fn public_field() -> bool { private::Hiding::new(true).rest }
#[verified] fn past_private() { assert!(private::Hiding::new(0u8).level == 1) } //~ `Deref` to fields

// A bound that a macro has written comes before `Ord` of a reference.
macro_rules! declare { ($name:ident, $method:ident) => { trait $name { fn $method(&self, other: &Self) -> &Self; } } }
declare!(Unread, min);
#[verified(all_sizes)] fn least<T: Ord>(a: &T, b: &T) { assert!(a.min(b) <= a) }
#[verified] fn least_unread<T: Ord + Unread>(a: &T, b: &T) { assert!(a.min(b) <= a) } //~ multiple applicable items
#[verified(all_sizes)] fn least_unsized<T: Ord + ?Sized>(a: &T, b: &T) { assert!(std::cmp::min(a, b).cmp(a).is_le()) }
#[verified] fn unsized_unread<T: Ord + Unread + ?Sized>(a: &T, b: &T) { assert!(a.min(b) <= a) } //~ may be unsized

// A generic function drops what it is given.
struct Loud(u8);
impl Drop for Loud { fn drop(&mut self) { panic!() } }
#[verified(all_sizes)] fn wipe<T>(v: &mut Vec<T>) { v.clear() }
#[verified(all_sizes)] fn length<T>(v: &[T]) -> usize { v.len() }
#[verified(all_sizes)] fn only_counts(v: &Vec<Rc<Loud>>) -> usize { length(v) }
#[verified] fn wipes(v: &mut Vec<Rc<Loud>>) { wipe(v) } //~ may drop

// A closure that consumes a variable keeps it, whatever a later argument assigns.
#[verified(all_sizes)] fn run(f: impl FnOnce(), _: u8) { f() }
#[verified(all_sizes)] fn taken() { let v = vec![1u8]; run(|| { assert!(v.len() == 1); drop(v); }, 0) }
#[verified] fn retaken() { let mut v: Vec<u8> = Vec::new(); run(|| { assert!(v.len() == 1); drop(v); }, { v = vec![1]; 0 }) } //~ may have taken

// Iterators of the user's.
struct Counted(u8);
#[verified(all_sizes)]
impl Iterator for Counted {
    type Item = u8;
    fn next(&mut self) -> Option<u8> { None }
    #[requires(self.0 > 0)] fn count(self) -> usize { assert!(self.0 > 0); 0 }
}
struct Stuck(u8);
#[verified(all_sizes)]
impl Iterator for Stuck {
    type Item = u8;
    #[ensures(result.is_some() == (old(self.0) == 0) && self.0 == old(self.0))]
    fn next(&mut self) -> Option<u8> { if self.0 == 0 { Some(1) } else { None } }
}
struct Hidden(u8);
#[verified(all_sizes)] impl Hidden { #[ensures(result.is_none())] pub fn next(&mut self) -> Option<u8> { None } }
#[verified(all_sizes)] impl Iterator for Hidden { type Item = u8; fn next(&mut self) -> Option<u8> { Some(1) } }
#[verified(all_sizes)] fn how_many<I: Iterator>(items: I) -> usize { items.count() }
#[verified(all_sizes)] fn by_next() -> usize { how_many(Stuck(1)) }
#[verified] fn by_count() -> usize { how_many(Counted(0)) } //~ whose precondition no generic function knows
#[verified] fn own_next() { #[variant(0)] for _ in Hidden(0) { panic!() } } //~ another `next`
#[verified(all_sizes)] fn empty() { let it = Stuck(1); #[invariant(it.0 == 1)] #[variant(0)] for _ in it { panic!() } }
#[verified]
fn reassigned() {
    let mut it = Stuck(0);
    #[invariant(it.0 <= 1)]
    #[variant(1 - it.0)] //~ variant
    for _ in it { it = Stuck(1); }
}

// A callee may turn an iterator round, or go on after its end.
#[verified(all_sizes)] fn backwards<I: DoubleEndedIterator>(items: I) { for _ in items.rev() {} }
#[verified(all_sizes)] fn thrice<I: Iterator>(mut items: I) { items.next(); items.next(); items.next(); }
#[verified(all_sizes)] fn all_divide() { backwards([1u8, 2].iter().map(|x| 10 / *x).take(1)) }
#[verified] fn past_take() { backwards([1u8, 0].iter().map(|x| 10 / *x).take(1)) } //~ divisor
#[verified] fn past_zip() { thrice([1u8, 1, 0].iter().map(|x| 10 / *x).zip(0..1)) } //~ divisor

// Where generic code is read for some types, each name and each literal keeps its meaning.
mod read_again {
    use tarski::prelude::*;

    #[verified(all_sizes)] trait Wide { #[spec] fn extent(&self) -> u8; #[ensures(result == self.extent())] fn width(&self) -> u8; }
    #[verified(all_sizes)] trait Tall { #[spec] fn extent(&self) -> u8; #[ensures(result == self.extent())] fn height(&self) -> u8; }
    #[verified(all_sizes)] #[ensures(result == b.extent())] fn second<A: Wide, B: Tall>(a: &A, b: &B) -> u8 { b.height() }
    #[verified(all_sizes)] fn of_two<A: Wide, B: Tall>(a: &A, b: &B) { assert!(second(a, b) == b.height()) }
    #[verified] fn of_one<A: Wide + Tall>(a: &A) { assert!(second(a, a) == a.width()) } //~ has another `extent`

    #[verified(inline)] fn widened<T: From<u8>>(x: u8) -> T { let most = 200; T::from(most + 50 + x / 50) }
    #[verified(inline)] fn too_wide<T: From<u8>>() -> T { T::from(200 + 100) }
    #[verified(all_sizes)] fn fits(x: u8) -> i64 { widened(x) }
    #[verified] fn overflows() -> i64 { too_wide() } //~ overflow

    struct Lends;
    #[verified(all_sizes)] impl Lends { #[ensures(*result == 1)] fn as_ref(&self) -> &u8 { &1 } }
    impl AsRef<u8> for Lends { fn as_ref(&self) -> &u8 { &2 } }
    #[verified(inline)] fn read<T: AsRef<u8>>(it: &T) -> u8 { *it.as_ref() }
    #[verified] fn reads_its_own() { assert!(read(&Lends) == 1) } //~ has another `as_ref`

    #[verified(all_sizes)] trait Tally { #[ensures(result == 1)] fn tally(&self) -> u8; }
    #[verified(all_sizes)] #[ensures(result == it.tally())] fn tally_of<T: Tally>(it: &T) -> u8 { it.tally() }
    struct Plain;
    struct Hiding;
    #[verified(all_sizes)] impl Hiding { #[spec] fn tally(&self) -> u8 { 7 } }
    #[verified(all_sizes)] impl Tally for Plain { fn tally(&self) -> u8 { 1 } }
    #[verified(all_sizes)] impl Tally for Box<Hiding> { fn tally(&self) -> u8 { 1 } }
    #[verified(all_sizes)] fn of_a_value(it: &Plain) { assert!(tally_of(it) == 1) }
    #[verified] fn of_a_box(it: &Box<Hiding>) { assert!(tally_of(it) == 7) } //~ has another `tally`

    #[verified(all_sizes)] trait Rows { #[spec] fn rows(&self) -> u8; #[ensures(result >= self.rows())] fn most(&self) -> u8; }
    #[verified(all_sizes)] impl Rows for Plain { #[spec] fn rows(&self) -> u8 { 0 } #[ensures(result == 1)] fn most(&self) -> u8 { 1 } }
    #[verified(all_sizes)] impl Rows for Box<Plain> { fn most(&self) -> u8 { 2 } }
    #[verified(inline)] fn most_of<T: Rows>(it: &T) -> u8 { it.most() }
    #[verified(all_sizes)] fn of_itself() { assert!(most_of(&Plain) == 1) }
    #[verified] fn of_its_box(it: &Box<Plain>) { assert!(most_of(it) == 1) } //~ has another `most`

    mod apart {
        pub trait Last { fn last(&self) -> Option<&i8>; }
        #[tarski::verified(all_sizes)] impl Last for Vec<i8> { #[ensures(result.is_none())] fn last(&self) -> Option<&i8> { None } }
    }
    #[verified(inline)] fn has_last<T>(list: &Vec<T>) -> bool { list.last().is_some() }
    #[verified(all_sizes)] fn of_bytes() { assert!(has_last(&vec![1u8])) }
    #[verified] fn of_signed_bytes() { assert!(!has_last(&vec![1i8])) } //~ has another `last`

    #[derive(PartialEq)] struct Resets(u8);
    #[verified(all_sizes)] impl Clone for Resets { #[ensures(result.0 == 0)] fn clone(&self) -> Self { Resets(0) } }
    #[verified(inline)] fn same<T>(it: &T) -> &T { let copy = it.clone(); &copy } //~ only copies a reference
    #[verified(inline)] fn clones_agree<T: Clone + PartialEq>(a: T, b: T) -> bool { a.clone() == b.clone() }
    #[verified(all_sizes)] fn of_numbers() { assert!(clones_agree(1u8, 1u8)) }
    #[verified] fn of_references() { assert!(clones_agree(&Resets(1), &Resets(2))) } //~ has another `clone`
    #[verified] fn of_lent_numbers() { clones_agree(&1u8, &1u8); } //~ may copy a `&u8`

    // Two closures, two iterators or two bounds of one parameter are not taken for each other.
    #[verified(inline)] fn later_call(_: impl Fn() -> u8, g: impl Fn() -> u16) -> u32 { g() as u32 }
    #[verified(all_sizes)] fn of_two_closures() { assert!(later_call(|| 0, || 300) < 65536) }
    #[verified] fn of_the_first_closure() { assert!(later_call(|| 0, || 300) < 256) } //~ assertion
    #[verified(inline)]
    fn later_item(_: impl Iterator<Item = u8>, items: impl Iterator<Item = u16>) -> u32 { items.last().map_or(0, |x| x as u32) }
    #[verified(all_sizes)] fn of_two_iterators() { assert!(later_item(0..1, 0..300) < 65536) }
    #[verified] fn of_the_first_iterator() { assert!(later_item(0..1, 0..300) < 256) } //~ assertion
    #[verified(inline)] fn later_value<A: Into<u8>, B: Into<u16>>(_: A, b: B) -> u32 { b.into() as u32 }
    #[verified(all_sizes)] fn of_two_values<A: Into<u8>, B: Into<u16>>(a: A, b: B) { assert!(later_value(a, b) < 65536) }
    #[verified] fn of_one_value<A: Into<u8> + Into<u16> + Copy>(a: A) { assert!(later_value(a, a) < 256) } //~ told apart
    trait Narrow { const LIMIT: u8; }
    trait Broad { const LIMIT: u16; }
    #[verified(inline)] fn later_limit<A: Narrow, B: Broad>() -> u32 { B::LIMIT as u32 }
    #[verified] fn of_one_limit<A: Narrow + Broad>() { assert!(later_limit::<A, A>() < 256) } //~ has another `LIMIT`
}

mod read_otherwise {
    use tarski::prelude::*;

    // An `impl` for `Held<u8>` or `Vec<u8>` did not apply to the generic body.
    struct Held<T>(T);
    trait General { fn mark(&self, x: u8) -> u8; }
    trait Special<X> { fn mark(&self, x: X) -> u8; }
    #[verified(all_sizes)] impl<T> General for Held<T> { #[ensures(result == 1)] fn mark(&self, _: u8) -> u8 { 1 } }
    #[verified(all_sizes)] impl Special<u8> for Held<u8> { #[ensures(result == 2)] fn mark(&self, _: u8) -> u8 { 2 } }
    #[verified(inline)] fn mark_of<T>(it: &Held<T>, x: u8) -> u8 { it.mark(x) }
    #[verified(all_sizes)] fn of_a_flag(it: &Held<bool>) { assert!(mark_of(it, 0) == 1) }
    #[verified] fn of_a_byte(it: &Held<u8>) { assert!(mark_of(it, 0) == 2) } //~ has another `mark`
    trait OfSlices { fn badge(&self) -> u8; }
    #[verified(all_sizes)] impl<T> OfSlices for [T] { #[ensures(result == 1)] fn badge(&self) -> u8 { 1 } }
    mod apart {
        pub trait OfBytes { fn badge(&self) -> u8; }
        #[tarski::verified(all_sizes)] impl OfBytes for Vec<u8> { #[ensures(result == 2)] fn badge(&self) -> u8 { 2 } }
    }
    #[verified(inline)] fn badge_of<T>(it: &Vec<T>) -> u8 { it.badge() }
    #[verified(all_sizes)] fn of_flags(it: &Vec<bool>) { assert!(badge_of(it) == 1) }
    #[verified] fn of_bytes(it: &Vec<u8>) { assert!(badge_of(it) == 2) } //~ has another `badge`

    // Two parameters become one type, or one becomes a reference to the other.
    trait Small { fn cap() -> u8; }
    trait Large { fn cap() -> u16; }
    #[verified(inline)] fn later_cap<A: Small, B: Large>() -> u32 { <B>::cap() as u32 }
    #[verified(all_sizes)] fn of_two_caps<A: Small, B: Large>() { assert!(later_cap::<A, B>() < 65536) }
    #[verified] fn of_one_cap<A: Small + Large>() { assert!(later_cap::<A, A>() < 256) } //~ has another `cap`
    #[verified(inline)] fn later_view<A: AsRef<u8>, B: AsRef<u16>>(_: &A, b: B) -> u32 { *b.as_ref() as u32 }
    #[verified] fn of_one_view<A: AsRef<u8> + AsRef<u16>>(a: &A) { assert!(later_view::<A, &A>(a, a) < 256) } //~ told apart
    mod odd {
        use tarski::prelude::*;
        #[verified(all_sizes)] trait Odd: Sized { #[ensures(result == 1)] fn into(self) -> u8; }
        #[verified(inline)] fn later_byte<A: Odd, B: Into<u8>>(_: A, b: B) -> u8 { b.into() }
        #[verified(all_sizes)] fn of_two<A: Odd, B: Into<u8>>(a: A, b: B) { later_byte(a, b); }
        #[verified] fn of_one<A: Odd + Into<u8>>(a: A, b: A) { assert!(later_byte(a, b) == 1) } //~ has another `into`
    }

    // An argument that is left out is the default, and not any.
    struct Unit;
    trait Keyed<X = u16> { fn key(&self) -> u8; }
    #[verified(all_sizes)] impl Keyed<u8> for Unit { #[ensures(result == 1)] fn key(&self) -> u8 { 1 } }
    impl Keyed for Unit { fn key(&self) -> u8 { 2 } }
    #[verified(inline)] fn narrow_key<T: Keyed<u8>>(it: &T) -> u8 { it.key() }
    #[verified(inline)] fn default_key<T: Keyed>(it: &T) -> u8 { it.key() }
    #[verified(all_sizes)] fn of_the_verified() { assert!(narrow_key(&Unit) == 1) }
    #[verified] fn of_the_default() { assert!(default_key(&Unit) == 1) } //~ has another `key`

    // The generic body has coerced the argument.
    struct Made(u8);
    #[verified(all_sizes)] impl From<&[u8]> for Made { #[ensures(result.0 == 1)] fn from(_: &[u8]) -> Self { Made(1) } }
    #[verified(all_sizes)] impl From<&Vec<u8>> for Made { #[ensures(result.0 == 2)] fn from(_: &Vec<u8>) -> Self { Made(2) } }
    #[verified(inline)] fn made<'a, T: From<&'a [u8]>>(list: &'a Vec<u8>) -> T { T::from(list) }
    #[verified] fn of_a_vector(list: &Vec<u8>) { assert!(made::<Made>(list).0 == 2) } //~ has another `from`

    // A reference to an iterator is another iterator.
    struct Ended;
    #[verified(all_sizes)] impl Iterator for Ended { type Item = u8; #[ensures(result.is_none())] fn next(&mut self) -> Option<u8> { None } }
    impl Iterator for &Ended { type Item = u8; fn next(&mut self) -> Option<u8> { Some(1) } }
    #[verified(inline)] fn has_ended<I: Iterator<Item = u8>>(mut items: I) -> bool { items.next().is_none() }
    #[verified(all_sizes)] fn of_the_iterator() { assert!(has_ended(Ended)) }
    #[verified] fn of_a_reference() { assert!(has_ended(&Ended)) } //~ has another `next`
}

// The laws of `Eq` and `Ord` say nothing of a comparison with a reference or a box.
#[verified(all_sizes)] fn with_itself<P: Ord + Copy>(a: &P) { assert!(*a == *a && a <= a) }
#[verified] fn with_a_reference<'a, P: Eq + Copy + PartialEq<&'a P>>(a: &'a P) { assert!(*a == a) } //~ equally many `&`
#[verified] fn with_a_box<P: Ord + Copy + PartialOrd<Box<P>>>(a: P) { assert!(a <= Box::new(a)) } //~ equally many `&`

// A formula sees through a box, and names a struct without its module.
#[verified(all_sizes)] trait Weighs<X> { #[spec] fn weight(&self, x: &X) -> u8; #[ensures(result == self.weight(x))] fn weigh(&self, x: &X) -> u8; }
#[verified(all_sizes)] #[ensures(result == it.weight(x))] fn weighed<X, T: Weighs<X>>(it: &T, x: &X) -> u8 { it.weigh(x) }
#[verified(all_sizes)] fn weighed_twice<T: Weighs<u8>>(it: &T) { assert!(weighed(it, &1u8) == weighed(it, &1u8)) }
#[verified] fn weighed_in_a_box<T: Weighs<u8> + Weighs<Box<u8>>>(it: &T) { //~ has `Weighs` twice
    assert!(weighed::<u8, T>(it, &1) == weighed::<Box<u8>, T>(it, &Box::new(1)))
}

// The `Into` of a generic body is the `From` of a type.
struct Converted(u8);
#[verified(all_sizes)] impl From<u8> for Converted { #[ensures(result.0 == it)] fn from(it: u8) -> Self { Self(it) } }
#[verified(inline)] fn as_converted<T: Into<Converted>>(it: T) -> Converted { it.into() }
#[verified(all_sizes)] fn converts_one() { assert!(as_converted(1u8).0 == 1) }
#[verified] fn converts_to_two() { assert!(as_converted(1u8).0 == 2) } //~ assertion
