//! Functions and definitions that wait for each other.
use tarski::prelude::*;

#[verified] //~ unresolved import
#[ensures(false)]
fn ping() { proof! { pong(); } } //~ mutual_recursion

#[verified] //~ unresolved import
#[ensures(false)]
fn pong() { proof! { ping(); } } //~ mutual_recursion
