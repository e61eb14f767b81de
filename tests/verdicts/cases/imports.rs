//! A plain function hides one that has a contract. Its callers must not get that contract.

macro_rules! plain {
    ($name:ident) => { fn $name<T>(_t: T) -> u8 { 200 } };
}

#[tarski::verified] #[tarski::ensures(result == 3)]
fn right() -> u8 { exports::open::generic(0u8) + exports::open::simple() + exports::open::renamed(0u8) }

#[tarski::verified] #[tarski::ensures(result == 1)]
fn right_with_a_word() -> u8 { exports::words::card(0u8) }

#[tarski::verified] #[tarski::ensures(result == 1)]
fn generic() -> u8 { exports::hidden::generic(0u8) } //~ cannot confirm which generic function

#[tarski::verified] #[tarski::ensures(result == 1)]
fn simple() -> u8 { exports::hidden::simple() } //~ lifetime arguments

mod by_a_macro {
    mod named { pub use exports::open::generic; }
    use named::*;
    plain!(generic);
    #[tarski::verified] #[tarski::ensures(result == 1)] fn g() -> u8 { generic(0u8) } //~ ambiguous
}

mod a_word_by_a_macro {
    pub mod a { #[tarski::verified] #[tarski::ensures(result == 1)] pub fn card<T>(_t: T) -> u8 { 1 } }
    use a::*;
    plain!(card);
    #[tarski::verified] #[tarski::ensures(result == 1)] fn g() -> u8 { card(0u8) } //~ ambiguous
}

mod in_a_block {
    mod other {
        macro_rules! public { ($($name:ident)*) => { $(pub fn $name<T>(_: T, _: u8) -> u8 { 7 })* }; }
        public!(f g);
        pub mod g {}
    }
    #[tarski::verified] #[tarski::ensures(result == 0)] #[tarski::variant(n)]
    fn f<T>(x: T, n: u8) -> u8 { use other::*; if n == 0 { 0 } else { f(x, n - 1) } } //~ ambiguous
    #[tarski::verified] #[tarski::ensures(result == 0)] fn g<T>(_: T, _: u8) -> u8 { 0 }
    #[tarski::verified] #[tarski::ensures(result == 0)] fn h() -> u8 { use other::g; g(1u8, 1) } //~ ambiguous
}
