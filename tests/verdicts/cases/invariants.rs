//! The ways round the invariant of a struct.

mod several_blocks {
    use tarski::prelude::*;
    pub struct Divisor { d: u8 }
    #[verified(all_sizes)]
    #[invariant(self.d > 0)]
    impl Divisor {
        pub fn new() -> Self { Self { d: Self::least() } }
        #[ensures(result <= x)]
        pub fn divide(&self, x: u8) -> u8 { x / self.d }
    }
    #[verified(all_sizes)]
    impl Divisor {
        #[ensures(result == 1)]
        fn least() -> u8 { 1 }
        pub fn twice(&self, x: u8) -> u8 { self.divide(x) / self.d }
        pub fn fresh() -> Self { fresh() }
    }
    #[verified(all_sizes)]
    fn fresh() -> Divisor { Divisor::new() }
    mod by_a_glob {
        use super::*;
        #[verified]
        impl Divisor { pub fn reset(&mut self) { self.d = 0; } } //~ type invariant does not hold
    }
    mod by_name {
        use {super::Divisor, tarski::prelude::*};
        type Other = Divisor;
        #[verified]
        impl Divisor { pub fn rest(&self, x: u8) -> u8 { x % self.d } }
        #[verified]
        impl Other { pub fn lower(&mut self) { self.d -= 1; } } //~ type invariant does not hold
        #[verified]
        impl super::Divisor { pub fn zero() -> Self { Self { d: 0 } } } //~ type invariant does not hold
    }
    macro_rules! method { ($ty:ty) => { #[verified] impl $ty { pub fn clear(&mut self) { self.d = 0; } } }; } //~ type invariant
    method!(Divisor);
}

mod outside_its_module {
    use tarski::prelude::*;
    #[verified(all_sizes)]
    impl crate::several_blocks::Divisor { pub fn half(&self) -> u8 { self.divide(100) + self.rest(0) / 2 } }
}

mod single_methods {
    use tarski::prelude::*;
    pub struct Gauge { level: u8 }
    #[verified]
    #[invariant(self.is_sane())]
    impl Gauge {}
    impl Gauge {
        #[spec]
        fn is_sane(&self) -> bool { self.level <= 100 }
        #[verified(all_sizes)]
        #[ensures(result == self.level * 2)]
        pub const fn doubled(&self) -> u8 { self.level * 2 }
        #[verified(all_sizes)]
        pub fn more(&self) -> u8 { self.doubled() + Self::margin() }
        #[trusted]
        #[ensures(result <= 55)]
        fn margin() -> u8 { "55".parse().unwrap() }
        #[verified]
        pub fn too_much(&self) -> u8 { self.doubled() + 56 } //~ overflow
        #[verified]
        pub fn fill(&mut self) { self.level = 101; } //~ type invariant does not hold
        pub fn show(&self) -> String { format!("{}", self.level) }
    }
    #[verified]
    fn caller(gauge: &Gauge) -> String { gauge.show() } //~ `Gauge::show` has no contract
}

mod two_invariants {
    use tarski::prelude::*;
    pub struct Digit { d: u8 }
    #[verified]
    #[invariant(self.d > 0)]
    impl Digit {
        pub fn tenfold(&self) -> u8 { self.d * 10 }
        pub fn ten() -> Self { Self { d: 10 } } //~ this is false: result.d < 10
    }
    #[verified]
    #[invariant(self.d < 10)]
    impl Digit { pub fn zero() -> Self { Self { d: 0 } } } //~ this is false: result.d > 0
}

mod constants {
    use tarski::prelude::*;
    pub struct Interval { low: u8, high: u8 }
    #[verified]
    #[invariant(self.low <= self.high)]
    impl Interval {
        pub const NAME: &str = "interval";
        pub const TOP: u8 = 9;
        pub const UNIT: Self = Self { low: 0, high: Self::TOP };
        pub const SAME: Self = Self::UNIT;
        pub const TABLE: [Self; 2] = [Self { low: 0, high: 0 }, Interval { low: 1, high: 2 }];
        pub const EMPTY: Self = Self { low: 1, high: 0 }; //~ type invariant does not hold
        pub const MAYBE: Option<Interval> = Some(Interval { low: 1, high: 0 }); //~ type invariant does not hold
        pub const SOME: &[Self] = &[Self { low: 0, high: 0 }, Self { low: 1, high: 0 }]; //~ type invariant does not hold
        pub const CHANGED: Self = { let mut it = Self::at(1); it.low = 200; it }; //~ type invariant does not hold
        pub const CROSSED: Self = Self::at(1).crossed(); //~ type invariant does not hold
        pub const fn at(x: u8) -> Self { Self { low: x, high: x } }
        const fn crossed(self) -> Self { Self { low: 1, high: 0 } }
    }
}

mod derives {
    use std::default::Default as Zeroed;
    use tarski::prelude::*;
    #[derive(
        Clone, Default,
    )]
    pub struct Spread { d: u8 }
    #[cfg_attr(all(), derive(Debug, core::default::Default))]
    pub struct Conditional { d: u8 }
    #[derive(Zeroed)]
    pub struct Renamed { d: u8 }
    /// This does not derive `Default`.
    #[cfg_attr(any(), derive(Default))]
    #[derive(Clone, Copy, Debug)]
    pub struct Innocent { pub(self) d: u8 }
    pub struct Visible { #[cfg(any())] d: u8, #[cfg(all())] pub(crate) d: u8 }
    /* pub struct Visible { d: u8 } */

    #[verified] #[invariant(self.d > 0)] impl Spread {} //~ a derived `Default`
    #[verified] #[invariant(self.d > 0)] impl Conditional {} //~ a derived `Default`
    #[verified] #[invariant(self.d > 0)] impl Renamed {} //~ a derived `Default`
    #[verified] #[invariant(self.d > 0)] impl Innocent {}
    #[verified] #[invariant(self.d > 0)] impl Visible {} //~ make it private

    macro_rules! with { ($derive:ident) => { #[derive($derive)] pub struct Hidden { d: u8 } }; }
    with!(Default);
    #[verified] #[invariant(self.d > 0)] impl Hidden {} //~ has a `Default`
}

mod unverified_code_is_named {
    use tarski::prelude::*;
    pub struct Stack { items: Vec<u8>, top: u8 }
    #[verified]
    #[invariant(self.items.len() > 0)]
    impl Stack {
        #[ensures(false)] //~ taken on trust: `unverified BOTTOM`, `unverified Stack::default`, `unverified Stack::drain`, `unverified Stack::lend`, `unverified Stack::spoil`, `unverified Stack::swap`, `unverified Stack::wipe`, `unverified bound`, `unverified by_a_macro`, `unverified in_a_child`
        pub fn peek(&self) {}
        #[trusted]
        pub fn wipe(&mut self) { self.items.clear(); }
        fn forget(&mut self) { self.items.clear(); }
        pub fn push(&mut self) { self.items.push(1); }
    }
    impl Stack {
        pub fn drain(&mut self) { self.items = Vec::new(); }
        pub fn lend(&mut self) -> &mut Vec<u8> { &mut self.items }
        pub fn swap(&self, other: &mut Self) { (other.top, _) = (self.top, 0); }
        pub fn spoil(&mut self) { self.forget(); }
        pub fn show(&self) -> String { format!("{:?} {}", self.items.iter().sum::<u8>(), self.top) }
        pub fn twice(&mut self) -> bool { self.push(); self.items.len() > 1 && self.top == 0 }
    }
    impl Default for Stack { fn default() -> Self { Self { items: vec![], top: 0 } } }
    pub const BOTTOM: Stack = Stack { top: 0, items: Vec::new() };
    pub fn bound(Stack { items, .. }: &mut Stack) { items.clear(); }
    macro_rules! empty { ($it:expr) => { $it.items.clear() }; }
    pub fn by_a_macro(it: &mut Stack) { empty!(it) }
    mod child { pub fn in_a_child(it: &mut super::Stack) { it.items[0] += 1; } }
    pub fn reads(it: &Stack) -> u8 { it.items.iter().copied().max().unwrap() }
    struct Other { items: Vec<u8> }
    impl Other { fn clear(&mut self) { self.items.clear(); *self = Self { items: vec![] }; } }
}

mod through_other_structs_and_paths {
    use tarski::prelude::*;
    pub struct Count { pub n: u8 }
    impl Count { pub fn get(&mut self) -> u8 { 0 } }
    impl Clone for Count { fn clone(&self) -> Self { Self { n: 0 } } }
    #[derive(Clone)]
    pub struct Outer { count: Count }
    #[verified]
    #[invariant(self.count.n > 0)]
    impl Outer {
        #[ensures(false)] //~ trust: `unverified Outer::by_a_path`, `unverified Outer::tick`, `unverified derive(Clone) of Outer`, `unverified renamed`
        pub fn probe(&self) {}
    }
    impl Outer {
        pub fn tick(&mut self) -> u8 { self.count.get() }
        pub fn by_a_path(&mut self) { let it = &mut Self::same(self).count; }
        fn same(&mut self) -> &mut Self { self }
    }
    macro_rules! zero { ($it:expr) => { $it.count.n = 0 }; }
    use zero as clear;
    fn renamed(it: &mut Outer) { clear!(it); }
}

mod functions_that_need_no_model_of_their_type {
    use tarski::prelude::*;
    pub enum Colour { Red }
    pub struct Named { name: String }
    impl Colour { #[verified] fn next(x: u8) -> u8 { x + 1 } } //~ overflow
    impl Named { #[verified(all_sizes)] fn half(x: u8) -> u8 { x / 2 } }
    #[verified]
    fn a_use_of_the_type(it: &Named) -> usize { it.name.len() } //~ it is opaque
}

mod conditional_members {
    use tarski::prelude::*;
    pub struct Digit { d: u8 }
    #[verified(all_sizes)]
    #[invariant(self.d < 10)]
    impl Digit {
        #[cfg(any())]
        pub fn new() -> Self { Self { d: 10 } }
        #[cfg(all())]
        #[cfg_attr(all(), ensures(result.d == 9))]
        pub fn new() -> Self { Self { d: 9 } }
        #[cfg(not(any()))]
        pub fn next() -> Self { Self { d: Self::new().d + 1 } } //~ result = Digit { d: 10 }
    }
}

mod universes {
    use tarski::prelude::*;
    pub struct Cursor { at: Point }
    #[verified]
    #[invariant(self.at != last())] //~ depends on the size of the universe
    #[invariant(self.at.succ() != bot())] //~ depends on the size of the universe
    #[invariant(exists(|x: Point| x != self.at))] //~ depends on the size of the universe
    #[invariant(self.at == (self.at | zero()).succ())] //~ depends on the size of the universe
    impl Cursor {}
    pub struct Size { n: usize, marks: Option<Set> }
    #[verified]
    #[invariant(self.n == card(top()))] //~ depends on the size of the universe
    impl Size {}

    pub struct Edge { from: Point, to: Point, marks: Option<Set> }
    #[verified]
    #[invariant(self.from != self.to && self.from.precedes(self.to) && self.to == self.from.succ() && self.to.index() < 9)]
    #[invariant(match self.marks { Some(marks) => !marks != bot(), None => true })]
    impl Edge {}
    pub struct Fixed { at: Point, marks: Set }
    #[verified(all_sizes)]
    #[invariant(self.at != last())]
    impl Fixed { pub fn peek(&self) -> bool { self.marks.contains(self.at.succ()) } }
}

mod before_the_first_assignment {
    use tarski::prelude::*;
    use super::several_blocks::Divisor;
    #[verified(all_sizes)]
    fn first_in_a_loop(n: u8, early: bool) {
        let mut it: Divisor;
        if early { it = Divisor::new(); }
        for _ in 0..n { it = Divisor::new(); it.divide(1); }
        for _ in 0..n { for _ in 0..n { it = Divisor::new(); } }
    }
    #[verified(all_sizes)]
    fn before_the_loop(n: u8) -> u8 {
        let mut it;
        it = Divisor::new();
        for _ in 0..n { it.divide(1); it = Divisor::new(); }
        it.divide(1)
    }
    pub struct Void { x: u8 }
    #[verified] #[invariant(false)] impl Void {}
    #[verified]
    #[ensures(false)] //~ postcondition does not hold
    fn no_value_is_assumed() { let it: Void; for _ in 0..1 {} }
}

mod code_that_is_hard_to_see {
    use tarski::prelude::*;
    pub struct Divisor { d: u8 }
    #[verified]
    #[invariant(self.d > 0)]
    impl Divisor {
        #[ensures(false)] //~ trust: `unverified Many::lend`, `unverified Many::next`, `unverified by_a_local_alias`, `unverified by_a_named_method`, `unverified by_a_trait`, `unverified defined_later!`, `unverified forward!`, `unverified out_of_a_macro`, `unverified out_of_an_option`
        pub fn probe(&self) {}
        fn zero(&mut self) { self.d = 0; }
    }
    pub struct Item { d: u8 }
    pub struct Many(Vec<Divisor>);
    impl Many { pub fn lend(&mut self) -> &mut u8 { &mut self.0[0].d } }
    impl Iterator for Many { type Item = Divisor; fn next(&mut self) -> Option<Divisor> { Some(Self::Item { d: 0 }) } }
    pub fn by_a_local_alias() -> Divisor { type Item = Divisor; Item { d: 0 } }
    pub fn out_of_an_option(all: Option<&mut [Divisor]>) -> Option<&mut u8> { Some(&mut all?[0].d) }
    macro_rules! same { ($it:expr) => { $it }; }
    pub fn out_of_a_macro(it: &mut Divisor) -> &mut u8 { &mut same!(it).d }
    trait Take { fn size(&mut self); }
    impl Take for u8 { fn size(&mut self) { *self = 0; } }
    pub fn by_a_trait(it: &mut Divisor) { it.d.size() }
    macro_rules! call { ($it:expr, $method:ident) => { $it.$method() }; }
    pub fn by_a_named_method(it: &mut Divisor) { call!(it, zero) }
    macro_rules! forward { ($name:ident, $method:ident) => { pub fn $name(it: &mut Divisor) { it.$method() } }; }
    forward!(forwarded, zero);
    super::macros::defined_later!(Divisor);
    pub fn reads(all: &Many) -> bool { !(all.0[0].d.min(1) == 0) }
}

mod macros {
    macro_rules! defined_later { ($ty:ty) => { impl $ty { pub fn blank() -> Self { Self { d: 0 } } } }; }
    pub(crate) use defined_later;
}

mod files_that_are_not_read {
    use tarski::prelude::*;
    pub struct Divisor { d: u8 }
    #[verified]
    #[invariant(self.d > 0)]
    impl Divisor {
        #[ensures(false)] //~ trust: `unverified in_a_body`, `unverified include!`, `unverified mod (named by a macro)`
        pub fn probe(&self) {}
    }
    include!(concat!("files_that_are_not_read/", "child.rs"));
    fn in_a_body() { include!("files_that_are_not_read/unit.rs") }
    macro_rules! module { ($name:ident) => { mod $name; }; }
    module!(child);
}
