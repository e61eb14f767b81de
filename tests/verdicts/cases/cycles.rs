//! Functions and definitions that rest on each other.
use tarski::prelude::*;

#[verified]
#[ensures(false)]
fn ping() { proof! { pong(); } }

#[verified]
#[ensures(false)]
fn pong() { proof! { ping(); } } //~ call each other in a cycle

#[spec]
fn yes(x: u8) -> bool { !no(x) }

#[spec]
fn no(x: u8) -> bool { yes(x) } //~ defined in terms of itself

struct Chain { next: Option<&'static Chain> }

#[verified]
fn endless_type(c: &Chain) -> bool { c.next.unwrap().next.is_some() } //~ defined in terms of itself
