//! Names that are resolved as rustc resolves them. Each right program has a twin that takes a decoy for the real thing.
use tarski::prelude::*;

mod comments_and_strings {
    use tarski::prelude::*;
    /* const N: u8 = 1; */
    const TEXT: &str = "
    const N: u8 = 1;
    ";
    /// const N: u8 = 1;
    #[allow(
        dead_code,
    )]
    const
        N: u8 = 2;
    #[verified(all_sizes)]
    #[ensures(result == 2)]
    fn right() -> u8 { N }
    #[verified]
    #[ensures(result == 1)] //~ result = 2
    fn wrong() -> u8 { N }
}

mod conditional {
    use tarski::prelude::*;
    #[cfg(any(target_os = "none", feature = "absent"))]
    #[allow(unexpected_cfgs)]
    const N: u8 = 1;
    #[cfg(not(target_os = "none"))]
    const N: u8 = 2;
    #[cfg_attr(all(), cfg(any()))]
    type Word = u8;
    #[cfg_attr(any(), cfg(any()))]
    type Word = u16;
    #[cfg(test)]
    mod tests { #[cfg(never_looked_at)] const N: u8 = 3; }
    #[cfg(any())]
    #[verified]
    #[ensures(result == 1)]
    fn twin() -> u8 { 1 }
    #[cfg(all())]
    #[verified]
    #[ensures(result == 2)]
    fn twin() -> u8 { 2 }
    #[verified(all_sizes)]
    #[ensures(result == 4)]
    fn right() -> u8 { N * twin() }
    #[verified]
    #[ensures(w < 256)] //~ w = 256
    fn wrong(w: Word) {}
}

mod paths {
    use tarski::prelude::*;
    pub mod a { pub const N: u8 = 1; pub mod deep { pub const N: u8 = super::N + crate::paths::b::N + 4; } }
    pub mod b { pub const N: u8 = 2; pub use super::a::deep::{self as far, N as FAR}; }
    use self::{a::*, b::N as TWO};
    #[verified(all_sizes)]
    #[ensures(result == (1, 2, 7, 7, 7, 1))]
    fn right() -> (u8, u8, u8, u8, u8, u8) { (N, TWO, b::FAR, b::far::N, deep::N, crate::paths::a::N) }
    #[verified]
    #[ensures(result == 2)] //~ result = 3
    fn wrong() -> u8 { a::N + b::N }
    #[verified(all_sizes)]
    #[ensures(N == 1 && result == 2)]
    fn an_import_holds_for_the_body_alone() -> u8 { use b::N; N }
}

mod globs {
    mod open { pub const N: u8 = 1; pub const M: u8 = 1; }
    mod closed { const N: u8 = 2; pub(self) const M: u8 = 2; }
    mod ring { pub use super::other::*; }
    mod other { pub use super::ring::*; pub use super::open::*; }
    use closed::*;
    use ring::*;
    use tarski::prelude::*;
    const M: u8 = 3;
    #[verified(all_sizes)]
    #[ensures(result == (1, 3))]
    fn right() -> (u8, u8) { (N, M) }
    #[verified]
    #[ensures(result == 1)] //~ result = 3
    fn wrong() -> u8 { M }
}

mod associated {
    use tarski::prelude::*;
    pub struct Small;
    pub enum Big {}
    type Alias = Big;
    trait Limits { const LIMIT: u8; const FLOOR: u8 = 9; }
    impl Small { const LIMIT: u8 = 4; const DOUBLE: u8 = Self::LIMIT * 2; }
    impl Limits for Small { const LIMIT: u8 = 5; }
    impl Limits for u16 { const LIMIT: u8 = 6; }
    mod elsewhere { impl super::Big { pub const LIMIT: u8 = 100; } }
    #[verified(all_sizes)]
    #[ensures(result == (4, 100, 100, 8, 9, 6))]
    fn right() -> (u8, u8, u8, u8, u8, u8) { (Small::LIMIT, Big::LIMIT, Alias::LIMIT, Small::DOUBLE, Small::FLOOR, u16::LIMIT) }
    #[verified]
    #[ensures(result == 100)] //~ result = 4
    fn wrong() -> u8 { let first = Big::LIMIT; Small::LIMIT }
}

mod values_of_constants {
    use tarski::prelude::*;
    const HALF: u32 = !0 >> 1;
    const HIGH: u8 = 0xff << 4;
    const SIGN: i8 = 1 << 7;
    const WIDE: u64 = (!0u8) as u64 + (!0 as u16 >> 8) as u64 + (-1i8 as u8) as u64;
    const MIXED: u32 = (u8::BITS ^ 3) * 2u32.pow(3) + 'a' as u32 - 101 + size_of::<u32>() as u32 + if HALF > 7 && !false { b'a' as u32 } else { 0 };
    const IS_WIDE: bool = WIDE == 765;
    #[verified(all_sizes)]
    #[ensures(result == (1 << 31, 240, -128, true, 185, 255))]
    fn right() -> (u32, u8, i8, bool, u32, u8) { (HALF + 1, HIGH, SIGN, IS_WIDE, MIXED, std::u8::MAX) }
    #[verified]
    fn wrong() -> u32 { HALF * 2 + 2 } //~ overflow
}

mod namesakes {
    use tarski::prelude::*;
    pub struct Point { x: i32 }
    pub struct Set { n: u8 }
    #[verified(all_sizes)]
    impl Set { #[ensures(result.n == 3)] fn empty(n: usize) -> Set { Set { n: 3 } } }
    mod narrow { pub struct Cell { pub v: u8 } }
    mod wide { pub struct Cell { pub v: u16 } }
    use narrow::Cell as Narrow;
    use tarski::Map as Forest;
    #[verified(all_sizes)]
    #[ensures(result == 3 && a.v < 256 && p.x <= i32::MAX && mapping(f))]
    fn right(p: &Point, a: Narrow, b: wide::Cell, f: &Forest) -> u8 { Set::empty(0).n }
    #[verified]
    #[ensures(b.v < 256)] //~ v: 256
    fn wrong(a: Narrow, b: wide::Cell) {}
}

mod renamed_library {
    use std::cmp::{Ordering::Less as Smaller, min as least};
    use std::mem::swap as exchange;
    use std::option::Option::{self as Maybe, None as Nothing, Some as Just};
    use tarski::{prelude::*, vocabulary::forest as is_forest};
    #[verified(all_sizes)]
    #[requires(is_forest(p))]
    #[ensures(*a == old(*b) && implies(result.is_some(), *a < *b) && mapping(p))]
    fn right(a: &mut u8, b: &mut u8, p: &Map) -> Maybe<u8> {
        exchange(a, b);
        match (*a).cmp(&*b) { Smaller => Just(least(*a, *b)), _ => Nothing }
    }
    mod crossed {
        use std::cmp::max as min;
        use tarski::prelude::*;
        #[verified]
        #[ensures(result <= a)] //~ counterexample
        fn wrong(a: u8, b: u8) -> u8 { min(a, b) }
    }
}

mod types_that_are_not_imported {
    use tarski::prelude::*;
    mod geometry {
        mod inner { pub struct Corner { pub x: u8 } }
        pub use inner::Corner as Exported;
        pub struct Rect { pub min: inner::Corner, pub max: Option<(inner::Corner, bool)> }
    }
    mod counting {
        use tarski::prelude::*;
        mod private {
            use tarski::prelude::*;
            pub struct Counter { n: u8 }
            #[verified(all_sizes)]
            #[invariant(self.n < 10)]
            impl Counter {
                pub fn new() -> crate::types_that_are_not_imported::counting::private::Counter { self::Counter { n: 0 } }
                #[ensures(result < 10)]
                pub fn get(&self) -> u8 { self.n }
            }
        }
        #[verified(all_sizes)]
        pub fn make() -> private::Counter { private::Counter::new() }
    }
    #[verified(all_sizes)]
    fn right(r: &geometry::Rect) -> u8 { r.min.x / 2 + counting::make().get() * 12 }
    #[verified]
    fn wrong() -> u8 { counting::make().get() * 30 } //~ overflow
}

mod a_function_hides_one_that_a_glob_imports {
    use tarski::prelude::*;
    #[verified]
    #[ensures(result == 1)]
    fn number() -> u8 { 1 }
    mod inner {
        use super::*;
        #[verified]
        #[ensures(result == 2)]
        fn number() -> u8 { 2 }
        #[verified(all_sizes)]
        #[ensures(result == 3)]
        fn right() -> u8 { number() + super::number() }
        #[verified]
        #[ensures(result == 1)] //~ result = 2
        fn wrong() -> u8 { number() }
        macro_rules! caller { ($name:ident) => { #[verified] #[ensures(result == 2)] fn $name() -> u8 { number() } }; }
        caller!(written_by_a_macro);
    }
}

mod an_item_hides_one_that_is_reexported {
    use tarski::prelude::*;
    mod old {
        use tarski::prelude::*;
        pub struct Dial;
        #[verified] impl Dial { #[ensures(result == 1)] pub fn read() -> u8 { 1 } }
        #[verified] #[ensures(result == 1)] pub fn version() -> u8 { 1 }
    }
    mod new {
        pub use super::old::*;
        use tarski::prelude::*;
        pub struct Dial;
        #[verified] impl Dial { #[ensures(result == 2)] pub fn read() -> u8 { 2 } }
        #[verified] #[ensures(result == 2)] pub fn version() -> u8 { 2 }
    }
    use new::{Dial, version};
    #[verified(all_sizes)]
    #[ensures(result == 4)]
    fn right() -> u8 { Dial::read() + version() }
    macro_rules! caller { ($name:ident) => { #[verified] #[ensures(result == 2)] fn $name() -> u8 { Dial::read() + version() } }; } //~ result = 4
    caller!(wrong);
}

fn inside_a_function() {
    const N: u8 = 7;
    struct Local { x: u8 }
    #[spec]
    fn is_small(x: u8) -> bool { x <= N }
    #[verified]
    #[ensures(is_small(result.x))]
    fn callee<'a, 'b: 'a>(a: &'a u8, b: &'b u8) -> Local { Local { x: N } }
    #[verified(all_sizes)]
    fn right() -> u8 { callee(&1, &2).x * 36 }
    #[verified]
    fn wrong() -> u8 { callee(&1, &2).x * 37 } //~ overflow
}

mod written_by_macros {
    use tarski::prelude::*;
    macro_rules! verbatim { ($($item:item)*) => { $($item)* }; }
    macro_rules! successor {
        ($name:ident, $of:ident) => { #[verified] #[ensures(result == $of() + 1)] fn $name() -> u8 { $of() + 1 } };
    }
    verbatim! { const N: u8 = 3; struct Pair { a: u8 } }
    #[verified]
    #[ensures(result == N)]
    fn three() -> u8 { N }
    successor!(five, four);
    successor!(four, three);
    #[verified(all_sizes)]
    #[ensures(result.a == 5)]
    fn right() -> Pair { Pair { a: five() } }
    #[verified]
    #[ensures(result == 4)] //~ result = 5
    fn wrong() -> u8 { five() }
}

mod chosen_by_a_macro {
    use tarski::prelude::*;
    macro_rules! cfg_if {
        (if #[cfg($a:meta)] { $($x:item)* } else if #[cfg($b:meta)] { $($y:item)* } else { $($z:item)* }) => {
            cfg_select! { $a => { $($x)* } $b => { $($y)* } _ => { $($z)* } }
        };
    }
    cfg_if! {
        if #[cfg(any())] { const N: u8 = 1; } else if #[cfg(not(any()))] { const N: u8 = 2; } else { const N: u8 = 3; }
    }
    std::cfg_select! {
        any() => { type Word = u8; const M: u8 = 10; },
        _ => {
            type Word = u16;
            cfg_select! { false => { const M: u8 = 20; } all() => { const M: u8 = 30; } }
            #[verified(all_sizes)]
            #[ensures(result == 32)]
            fn right() -> u8 { N + M }
        }
    }
    #[verified(all_sizes)]
    fn wide() -> Word { right() as Word * 100 }
    #[verified]
    #[ensures(result == 11)] //~ result = 32
    fn wrong() -> u8 { N + M }
}

mod constants_of_two_traits {
    use tarski::prelude::*;
    pub struct Both;
    mod traits {
        pub trait Hidden { const BY_DEFAULT: u8 = 1; const GIVEN: u8; }
        pub trait Seen { const BY_DEFAULT: u8 = 2; const GIVEN: u8; }
        impl Hidden for super::Both { const GIVEN: u8 = 10; }
        impl Seen for super::Both { const GIVEN: u8 = 20; }
    }
    use traits::Seen;
    #[verified(all_sizes)]
    #[ensures(result == 22)]
    fn right() -> u8 { Both::BY_DEFAULT + Both::GIVEN }
    #[verified]
    #[ensures(result == 11)] //~ result = 22
    fn wrong() -> u8 { Both::BY_DEFAULT + Both::GIVEN }
}
