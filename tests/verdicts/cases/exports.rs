//! A library whose re-exports are not what they seem. No path that it has never taken may stop it.

#![no_std]
#[macro_use]
extern crate std;

macro_rules! plain {
    ($name:ident) => { pub fn $name<T>(_t: T) -> u8 { 200 } };
}
macro_rules! never {
    ($($item:item)*) => { $(#[cfg(any())] $item)* };
}

pub mod hidden {
    mod inner {
        #[tarski::verified] #[tarski::ensures(result == 1)] pub fn generic<T>(_t: T) -> u8 { 1 }
        #[tarski::verified] #[tarski::ensures(result == 1)] pub fn simple() -> u8 { 1 }
    }
    pub use inner::*;
    pub fn generic<T>(_t: T) -> u8 { 200 }
    pub fn simple() -> u8 { 200 }
}

pub mod open {
    mod inner {
        #[tarski::verified] #[tarski::ensures(result == 1)] pub fn generic<T>(_t: T) -> u8 { 1 }
        #[tarski::verified] #[tarski::ensures(result == 1)] pub fn simple() -> u8 { 1 }
        #[tarski::verified] #[tarski::ensures(result == 1)] pub fn by_name<T>(_t: T) -> u8 { 1 }
    }
    pub use inner::*;
    pub use inner::by_name as renamed;
}

#[tarski::verified] #[tarski::ensures(result == 3)]
fn through_re_exports() -> u8 { open::generic(0u8) + open::simple() + open::renamed(0u8) }

pub mod ambiguous {
    mod a { #[tarski::verified] pub fn new() {} }
    mod b { #[tarski::verified] pub fn new() {} }
    #[allow(ambiguous_glob_reexports)]
    pub use a::*;
    pub use b::*;
}

pub mod gated {
    mod a { #[tarski::verified] pub fn f() {} }
    never! { pub use a::f; }
}

pub mod written_over {
    mod a { #[tarski::verified] pub fn f(_: u8) -> u8 { 1 } }
    pub use a::*;
    plain!(f);
}

pub mod words {
    use tarski::prelude::*;
    #[verified] #[ensures(result == 1)] pub fn card<T>(_t: T) -> u8 { 1 }
    #[verified] #[ensures(result == 1)] fn beside() -> u8 { card(0u8) }
}

#[tarski::verified] #[tarski::ensures(result == 1)]
fn through_its_module() -> u8 { words::card(0u8) }

#[tarski::verified]
fn panics_as_std_does(x: u8) { if x > 255 - 0 { panic!("never") } }
