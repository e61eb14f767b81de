//! What a macro hides from the module tree, so that the tree guesses wrong. Each guess is stopped by rustc.

macro_rules! constant { ($name:ident = $value:expr) => { pub const $name: u8 = $value; }; }
macro_rules! alias { ($name:ident = $ty:ty) => { #[allow(non_camel_case_types)] type $name = $ty; }; }
macro_rules! function { ($name:ident $generics:tt $value:expr) => { fn $name<'a: 'a, 'b: 'b>() -> u8 { $value } }; }
macro_rules! import { ($from:path, $name:ident) => { use $from as $name; }; }
macro_rules! structure { ($name:ident, $vis:vis $field:ident, $ty:ty) => { pub struct $name { $vis $field: $ty } }; }

mod real {
    use tarski::prelude::*;
    pub const N: u8 = 1;
    pub type Word = u8;
    pub struct Cell { pub v: u8 }
    pub struct Outer { pub cell: Cell }
    #[verified]
    #[ensures(result == 1)]
    pub fn one() -> u8 { 1 }
}

mod of_a_constant {
    use {crate::real::*, tarski::prelude::*};
    constant!(N = 2);
    #[verified]
    #[ensures(result == 2)]
    fn f() -> u8 { crate::real::N + N } //~ is not the constant
}

mod of_an_alias {
    use {crate::real::*, tarski::prelude::*};
    alias!(Word = u16);
    alias!(usize = u8);
    #[verified]
    #[ensures(w < 256)]
    fn f(w: Word) {} //~ rustc finds `u16`, but Tarski found `u8`
    #[verified]
    #[requires(x < 1000)]
    fn g(x: usize) -> bool { x + x > x } //~ not what Tarski took it for
}

mod of_a_struct {
    use {crate::real::*, tarski::prelude::*};
    structure!(Cell, pub v, u16);
    structure!(Map, pub v, u16);
    #[verified]
    #[ensures(c.v < 256)]
    fn f(o: &Outer, c: &Cell) {} //~ not what Tarski took it for
    #[verified]
    fn g(p: &Map) {} //~ not what Tarski took it for
}

mod of_a_function {
    use {crate::real::*, tarski::prelude::*};
    function!(one () 2);
    #[verified]
    #[ensures(result == 1)]
    fn f() -> u8 { one() } //~ not what Tarski took it for
}

mod of_a_word {
    use tarski::prelude::*;
    function!(forest () 2);
    #[verified]
    #[requires(forest(p))] //~ not what Tarski took it for
    fn f(p: &Map) {}
}

mod of_a_library_function {
    use {std::cmp::*, tarski::prelude::*};
    import!(std::cmp::max, min);
    #[verified]
    #[ensures(result <= a)]
    fn f(a: u8, b: u8) -> u8 { min(a, b) } //~ not what Tarski took it for
}

mod of_a_constant_in_a_pattern {
    #![allow(non_upper_case_globals)]
    use tarski::prelude::*;
    constant!(five = 5);
    #[verified]
    #[ensures(result == 0)]
    fn f(x: u8) -> u8 { match x { five => 0, _ => 1 } } //~ mismatched types
}

mod of_an_annotation {
    use tarski::verified;
    import!(tarski::ensures, requires);
    #[verified]
    #[requires(x > 200)] //~ ambiguous
    fn f(x: u8) {}
}

macro_rules! assert { ($e:expr) => { loop {} }; }

mod of_a_standard_macro {
    use tarski::prelude::*;
    #[verified]
    fn f() { assert!(true); } //~ ambiguous
}

mod of_a_parameter {
    #![allow(non_upper_case_globals)]
    use tarski::prelude::*;
    mod other { constant!(x = 1); }
    #[verified]
    #[ensures(result == x)]
    fn f(x: u8) -> u8 { use other::*; x } //~ mismatched types
}

mod of_a_method {
    use tarski::prelude::*;
    trait Fake: Sized { fn star(self) -> Self { self } fn is_some(self) -> bool { false } }
    impl<T: Send> Fake for T {}
    pub struct Plain { x: u8 }
    pub struct Counter { n: u8 }
    #[verified]
    impl Counter { #[ensures(result.n == 0)] pub fn star(&self) -> Self { Self { n: 0 } } }
    #[verified]
    #[ensures(reflexive(result))]
    fn f(x: Rel) -> Rel { x.star() } //~ multiple applicable
    #[verified]
    #[ensures(result)]
    fn g() -> bool { Some((Plain { x: 1 }, 2)).is_some() } //~ multiple applicable
    #[verified]
    #[ensures(result.n == 0)]
    fn h(c: Counter) -> Counter { c.star() } //~ multiple applicable
}

mod of_the_owner_of_an_invariant {
    mod private { pub struct Divisor { d: u8 } }
    mod open {
        use tarski::prelude::*;
        use super::private::*;
        structure!(Divisor, pub d, u8);
        #[verified]
        #[invariant(self.d > 0)]
        impl Divisor { pub fn divide(&self, x: u8) -> u8 { x / self.d } } //~ is private here
    }
}

mod of_a_public_field {
    use tarski::prelude::*;
    pub struct Divisor { d: u8 }
    mod open {
        use super::*;
        structure!(Divisor, pub d, u8);
        #[verified]
        #[invariant(self.d > 0)]
        impl Divisor { pub fn divide(&self, x: u8) -> u8 { x / self.d } } //~ not what Tarski took it for
    }
}

mod of_an_invariant {
    use tarski::prelude::*;
    pub struct Plain { d: u8 }
    mod guarded {
        use tarski::prelude::*;
        pub struct Divisor { d: u8 }
        #[verified]
        #[invariant(self.d > 0)]
        impl Divisor { pub fn divide(&self, x: u8) -> u8 { x / self.d } }
        mod inside {
            use crate::of_an_invariant::*;
            alias!(Plain = super::Divisor);
            #[verified]
            fn spoil(it: &mut Plain) { it.d = 0; } //~ has an invariant that is not known here
        }
    }
}
