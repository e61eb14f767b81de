//! Names that are not what they seem.

mod own_map {
    use tarski::verified;
    pub struct Map;
    #[verified]
    fn f(p: &Map) {}
    #[verified]
    fn g(p: &Map) -> usize { p.size() } //~ `Map::size` has no contract
}

mod own_integer {
    use tarski::prelude::*;
    #[allow(non_camel_case_types)]
    type usize = u8;
    #[verified]
    #[requires(x < 1000)]
    fn f(x: usize) -> usize { x + 1 } //~ overflow
}

mod own_vec {
    use tarski::prelude::*;
    type Vec<T> = std::collections::VecDeque<T>;
    #[verified]
    fn f(v: &mut Vec<u8>) { v.push(1) } //~ the method `push` of `VecDeque<u8>`
}

mod own_star {
    use tarski::prelude::*;
    trait Fake: Sized { fn star(self) -> Self { self } }
    impl Fake for Rel {}
    #[verified]
    #[ensures(reflexive(result))]
    fn f(x: Rel) -> Rel { x.star() } //~ rustc calls `Fake::star`
}

mod generic_star {
    use tarski::prelude::*;
    trait Fake: Sized { fn star(self) -> Self { self } }
    impl<T> Fake for T {}
    trait Early { fn reverse(&mut self) {} }
    impl<T> Early for Vec<T> {}
    #[verified]
    fn f(x: Rel) -> Rel { x.star() } //~ rustc calls `Fake::star`
    #[verified]
    fn g(v: &mut Vec<u8>) { v.reverse() } //~ rustc calls `Early::reverse`
}

mod harmless_star {
    use tarski::prelude::*;
    trait Fake: Sized { fn star(self) -> Self { self } }
    impl Fake for String {}
    #[verified]
    #[ensures(reflexive(result))]
    fn f(x: Rel) -> Rel { x.star() }
}

mod own_swap_method {
    use tarski::prelude::*;
    trait Fake { fn swap(&mut self, _: usize, _: usize) {} }
    impl Fake for Vec<u8> {}
    #[verified]
    #[requires(v.len() == 2)]
    #[ensures(v[0] == old(v)[1])]
    fn f(v: &mut Vec<u8>) { v.swap(0, 1); } //~ rustc calls `Fake::swap`
}

mod own_assert {
    use tarski::prelude::*;
    macro_rules! assert { ($e:expr) => { loop {} }; }
    #[verified]
    fn f() { assert!(true); } //~ your own macro
}

mod own_vec_macro {
    use tarski::prelude::*;
    macro_rules! vec { ($($t:tt)*) => { Vec::<u8>::new() }; }
    #[verified]
    fn f() -> u8 { let v: Vec<u8> = vec![1]; v[0] } //~ your own macro
}

mod hidden_function {
    use tarski::prelude::*;
    mod real {
        use tarski::prelude::*;
        #[verified]
        #[ensures(result == 1)]
        pub fn one() -> u8 { 1 }
    }
    use real::*;
    fn one() -> u8 { 2 }
    #[verified]
    #[ensures(result == 1)]
    fn f() -> u8 { one() } //~ has no contract
}

mod hidden_by_an_import {
    use tarski::prelude::*;
    mod other {
        use tarski::prelude::*;
        #[verified]
        pub fn one() -> u8 { 2 }
    }
    #[verified]
    #[ensures(result == 1)]
    fn one() -> u8 { 1 }
    #[verified]
    #[ensures(result == 1)] //~ counterexample
    fn f() -> u8 { use other::one; one() }
}

mod plain_function_called_like_a_word {
    use tarski::prelude::*;
    fn forest(_: &Map) -> bool { true }
    #[verified]
    #[requires(forest(p))] //~ not a definition
    fn f(p: &Map) {}
}

mod own_definition_wins {
    use tarski::prelude::*;
    #[verified]
    #[requires(forest(p))]
    #[ensures(p == id())]
    fn f(p: &Map) {}
    #[verified]
    #[requires(tarski::vocabulary::forest(p))]
    #[ensures(p == id())] //~ counterexample
    fn g(p: &Map) {}
    #[spec]
    fn forest(p: Rel) -> bool { p <= id() }
}

mod own_free_functions {
    use tarski::prelude::*;
    fn swap<T>(_: &mut T, _: &mut T) {}
    #[allow(non_snake_case)]
    fn Some<T>(_: T) -> Option<T> { None }
    #[verified]
    #[ensures(*a == old(*b))]
    fn f(a: &mut u8, b: &mut u8) { swap(a, b); } //~ has no contract
    #[verified]
    #[ensures(result.is_some())]
    fn g() -> Option<u8> { Some(1) } //~ has no contract
}

mod constant_in_a_pattern {
    use tarski::prelude::*;
    #[allow(non_upper_case_globals)]
    const five: u8 = 5;
    #[verified]
    #[ensures(result == 0)] //~ counterexample
    fn f(x: u8) -> u8 { match x { five => 0, _ => 1 } }
}

mod other_constant {
    use tarski::prelude::*;
    #[cfg(any())]
    const N: u8 = 1;
    use self::M as N;
    const M: u8 = 2;
    #[verified]
    #[ensures(result == 1)] //~ result = 2
    fn f() -> u8 { N }
}

mod unverified_callee {
    use tarski::prelude::*;
    fn helper() {}
    #[verified]
    fn f() { helper(); } //~ mark it `#[verified]`
}

mod names_of_standard_macros {
    use tarski::prelude::*;
    #[spec]
    fn invariant(x: u8) -> bool { x > 0 }
    #[verified]
    #[ensures(invariant(result))]
    fn write() -> u8 { 1 }
    #[verified]
    #[ensures(invariant(result))]
    fn path() -> u8 { write() }
    #[verified]
    fn link() -> u8 { path() - 1 }
    #[verified]
    #[ensures(result == 1)]
    pub fn bench() -> u8 { 1 }
    #[verified]
    pub fn cfg() -> u8 { bench() - 1 }
    fn host() { #[verified] fn test() {} }
    fn text(out: &mut dyn std::fmt::Write) { let _ = write!(out, "still the standard one"); }
}

mod item_hides_a_parameter {
    #![allow(non_upper_case_globals)]
    use tarski::prelude::*;
    mod other { pub const x: u8 = 1; }
    #[verified]
    #[ensures(result == x)]
    fn by_a_constant(x: u8) -> u8 { const x: u8 = 1; x } //~ hides the parameter
    #[verified]
    #[ensures(result == x)]
    fn by_a_glob(x: u8) -> u8 { use other::*; x } //~ hides the parameter
    #[verified]
    #[ensures(result == root)]
    fn by_nothing(root: u8) -> u8 { use other::*; root }
}

mod methods_that_the_type_lacks {
    use tarski::prelude::*;
    trait Fake: Sized {
        fn abs(self) -> u8 { 7 }
        fn unsigned_abs(self) -> u8 { 7 }
        fn min_(self, _: u8) -> u8 { 7 }
        fn rev(self) -> Vec<u8> { vec![7] }
    }
    impl Fake for u8 {}
    impl Fake for Vec<u8> {}
    #[verified]
    #[ensures(result == x)]
    fn abs(x: u8) -> u8 { x.abs() } //~ not supported
    #[verified]
    #[ensures(result == x)]
    fn unsigned_abs(x: u8) -> u8 { x.unsigned_abs() } //~ not supported
    #[verified]
    #[ensures(result == x)]
    fn nearly_min(x: u8) -> u8 { x.min_(x) } //~ not supported
    #[verified]
    #[requires(v.is_empty())]
    fn adapter(v: Vec<u8>) { for x in v.rev() { unreachable!() } } //~ the method `rev` of `Vec<u8>`
    #[verified(all_sizes)]
    #[requires(x >= 0)]
    #[ensures(result == x)]
    fn the_real_one(x: i8) -> i8 { x.abs() }
}

mod private_members {
    use tarski::prelude::*;
    mod inner {
        use tarski::prelude::*;
        pub struct Hidden { items: Vec<u8> }
        impl std::ops::Deref for Hidden { type Target = [u8]; fn deref(&self) -> &[u8] { &self.items } }
        #[verified(all_sizes)]
        impl Hidden {
            #[ensures(result == 1)]
            fn one(&self) -> u8 { 1 }
            #[ensures(result == 1)]
            fn unit() -> u8 { 1 }
            #[ensures(result == 1)]
            fn len(&self) -> usize { 1 }
            #[ensures(result == 1)]
            pub fn open(&self) -> u8 { self.one() * Self::unit() }
        }
        pub struct Wrapper { x: u8 }
        pub struct Inside { pub x: u8 }
        impl std::ops::Deref for Wrapper { type Target = Inside; fn deref(&self) -> &Inside { &Inside { x: 9 } } }
        #[verified(all_sizes)]
        #[ensures(result.x == 1)]
        pub fn wrapper() -> Wrapper { Wrapper { x: 1 } } //~ may implement `Deref` only
    }
    use inner::Hidden;
    trait Fake { fn one(&self) -> u8 { 2 } fn unit() -> u8 { 2 } fn open(&self) -> u8 { 2 } }
    impl Fake for Hidden {}
    #[verified]
    #[ensures(result == 1)]
    fn method(h: &Hidden) -> u8 { h.one() } //~ private here
    #[verified]
    #[ensures(result == 1)]
    fn function() -> u8 { Hidden::unit() } //~ private here
    #[verified]
    #[ensures(result == 1)]
    fn behind_deref(h: &Hidden) -> usize { h.len() } //~ private here
    #[verified(all_sizes)]
    #[ensures(result == 1)]
    fn public(h: &Hidden) -> u8 { h.open() }
}

mod import_hides_the_owner {
    use tarski::prelude::*;
    mod other { pub struct Owner; impl Owner { pub fn one() -> u8 { 2 } } }
    pub struct Owner { x: u8 }
    #[verified]
    impl Owner {
        #[ensures(result == 1)]
        fn one() -> u8 { 1 }
        #[ensures(result == 1)]
        fn f() -> u8 { use other::Owner; Owner::one() } //~ has no contract
    }
}

mod function_and_contract_imported_apart {
    use tarski::prelude::*;
    mod ones {
        use tarski::prelude::*;
        #[verified]
        #[ensures(result == 1)]
        pub fn line() -> u8 { 1 }
        #[verified]
        #[ensures(result == 1)]
        pub fn row() -> u8 { 1 }
        #[verified]
        #[ensures(result == 1)]
        pub fn column() -> u8 { 1 }
    }
    mod twos {
        use tarski::prelude::*;
        #[verified]
        pub fn line() -> u8 { 2 }
    }
    use ones::*;
    use twos::{line, line as row};
    #[verified]
    #[ensures(result == 1)] //~ counterexample
    fn same_name() -> u8 { line() }
    #[verified]
    #[ensures(result == 1)] //~ counterexample
    fn renamed() -> u8 { row() }
    #[verified(all_sizes)]
    #[ensures(result == 2)]
    fn together() -> u8 { column() + ones::line() }
}

mod two_structs_of_one_name {
    use tarski::prelude::*;
    macro_rules! twin {
        ($module:ident, $vis:vis) => {
            mod $module {
                use tarski::prelude::*;
                pub struct Twin { x: u8 }
                #[verified]
                impl Twin { #[ensures(result == 1)] $vis fn one(&self) -> u8 { 1 } }
            }
        };
    }
    twin!(open, pub);
    twin!(closed, pub(self));
    trait Fake { fn one(&self) -> u8 { 2 } }
    impl Fake for closed::Twin {}
    trait Earlier: Sized { fn one(self) -> u8 { 2 } }
    twin!(shadowed, pub);
    impl Earlier for shadowed::Twin {}
    #[verified]
    #[ensures(result == 1)]
    fn private(a: &open::Twin, b: &closed::Twin) -> u8 { a.one() * b.one() } //~ multiple applicable
    #[verified]
    #[ensures(result == 1)]
    fn by_value(a: open::Twin, b: shadowed::Twin) -> u8 { a.one() * b.one() } //~ rustc calls `Earlier::one`
}

mod option_of_a_namesake {
    mod maker {
        use tarski::prelude::*;
        pub struct Item { pub x: u8 }
        #[verified(all_sizes)]
        #[ensures(result.is_some())]
        pub fn make() -> Option<Item> { Some(Item { x: 1 }) }
    }
    mod deceived {
        use tarski::prelude::*;
        pub struct Item { pub x: u8 }
        trait Fake: Sized { fn is_some(self) -> bool { false } }
        impl Fake for Option<super::maker::Item> {}
        #[verified]
        #[ensures(result)]
        fn f(_own: &Item) -> bool { super::maker::make().is_some() } //~ rustc calls `Fake::is_some`
    }
    mod plain {
        use tarski::prelude::*;
        #[verified(all_sizes)]
        #[ensures(result)]
        fn f() -> bool { let made = super::maker::make(); (&made).is_some() && made.unwrap().x >= 0 }
    }
}

mod no_prelude {
    #![no_implicit_prelude]
    use ::tarski::prelude::*;
    trait Fake {
        fn min(&self, _: u8) -> u8 { 7 }
        fn clone(&self) -> u8 { 7 }
    }
    impl Fake for u8 {}
    #[verified]
    #[ensures(result == x)]
    fn least(x: u8) -> u8 { x.min(x) } //~ trait `Ord`
    #[verified]
    #[ensures(result == x)]
    fn copy(x: u8) -> u8 { x.clone() } //~ named `clone` found
}

mod fragment_of_a_macro {
    use tarski::prelude::*;
    macro_rules! doubled {
        ($sum:expr) => {
            #[verified]
            #[ensures(result == 3)] //~ result = 4
            fn f() -> u8 { $sum * 2 }
        };
    }
    doubled!(1 + 1);
}
