//! Contracts through paths, renamed imports and globs.
use library::{Counter as Tally, cut as sever, is_root};
use tarski::prelude::*;

#[verified(all_sizes)]
#[ensures(is_root(p, x))]
fn renamed(p: &mut Map, x: Point) { sever(p, x); }

#[verified(all_sizes)]
#[ensures(::library::is_root(p, x))]
fn by_paths(p: &mut Map, x: Point) { library::cut(p, x); crate::renamed(p, x); self::later(p, x); inner::globbed(p, x); }

#[verified]
#[ensures(is_root(p, y))] //~ counterexample
fn contract_is_all_there_is(p: &mut Map, x: Point, y: Point) { sever(p, y); sever(p, x); }

#[verified(all_sizes)]
fn verdict_crosses_crates(s: &Set) { library::only_bounded(s); } //~ bounded(4)

#[verified(all_sizes)]
fn methods_cross_crates() -> u8 { let mut tally = Tally::new(); tally.next() * 25 }

#[verified]
fn later(p: &mut Map, x: Point) {}

mod inner {
    use super::*;

    #[verified(all_sizes)]
    #[ensures(is_root(p, x))]
    pub(crate) fn globbed(p: &mut Map, x: Point) { super::later(p, x); renamed(p, x); }
}

fn host() {
    #[verified(all_sizes)]
    #[ensures(is_root(p, x) && mapping(p))]
    fn inside_a_function(p: &mut Map, x: Point) { sever(p, x); }
}

macro_rules! laws {
    ($($name:ident: $law:expr;)*) => { $(#[verified] #[ensures($law)] pub fn $name(x: &Rel) {})* };
}
laws! { made_by_a_macro: x <= x.star(); also_made_by_it: x <= x.plus(); }
