//! The standard library as data. The files under `front/library` declare each function that verified code may call.
//!
//! They are Rust in syntax only. A body is a formula for the result, over the arguments as they are at the call. A
//! declaration without one is a primitive of formulas, or of [streams](crate::stream). These attributes say the rest:
//!
//! | Attribute | Meaning |
//! |---|---|
//! | `panics_unless(P)`, `panics_unless(P, Kind)` | An obligation of each call |
//! | `calls(f(x), if P)` | The closure `f` runs once if `P` holds. Its name then stands for its result |
//! | `calls(f(x), for k < n)` | It may run for each such `k`. Its name then stands for the sequence of its results |
//! | `calls(f(x), for k < n, loop)` | The same, any number of times, so its result must depend on its arguments alone |
//! | `with(name: T)`, `ensures(P)` | Some value of which only `P` is known |
//! | `becomes(e)`, `becomes(name = e)` | The new value of `self`, or of another `&mut` parameter |
//! | `scrambles` | `self` gets any entries. `ensures` then sees those, and the earlier ones as `before` |
//! | `allocates` | It may run out of memory, so what it makes is known to fit |
//! | `visits(e)`, `visits(a..=b)`, `visits(a..)` | It takes so many steps, or some number in that range |
//! | `clones(name)` | It takes a step for each entry of that argument, at any depth |
//! | `searches(n)`, `searches(n, k)` | It looks for a key among `n`, once or `k` times. In a B-tree, that takes steps |
//! | `yields(T)` | It returns an iterator, and its body is `items(count, \|k\| item)` |
//! | `also(A = B, ..)` | On an `impl`: there is a second one, with these names replaced |
//!
//! A result that is `&mut` is written as a borrow of a part of `self`. [`crate::formula::intrinsics`] has the functions
//! that only these files may use.

mod costs;
mod entry;
mod instance;
mod shape;
#[cfg(test)]
mod tests;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

pub use entry::{Calls, Entry, Input};
pub use instance::Instance;

use crate::model::{Context, steps};
use crate::types::Ty;

macro_rules! files {
    ($($name:literal),*) => { [$(include_str!(concat!("../../library/", $name, ".rs"))),*] };
}

const FILES: [&str; 13] = files!(
    "slice", "vec", "deque", "heap", "set", "map", "option", "result", "integer", "scalar", "traits", "iterator",
    "words"
);

/// These come first where [`Rules::FirstLock`](crate::model::Rules::FirstLock) holds.
const FIRST_LOCK: &str = include_str!("../../library/first_lock.rs");

/// The functions of a name. Only the files that have one are parsed.
fn named(cx: &Context, name: &str) -> Vec<Rc<Entry>> {
    type ByName = HashMap<String, Vec<Rc<Entry>>>;
    thread_local! {
        static PARSED: RefCell<HashMap<usize, Vec<Rc<Entry>>>> = RefCell::default();
        static FOUND: RefCell<[ByName; 2]> = RefCell::default();
    }
    let search = || {
        let files = [FIRST_LOCK].into_iter().chain(FILES).enumerate().skip(cx.env.is_current().into());
        let forms = [format!("fn {name}("), format!("fn {name}<"), format!("= {name},"), format!("= {name})")];
        let has_it = |text: &str| forms.iter().any(|form| text.contains(form));
        let entries = files.filter(|(_, text)| has_it(text)).flat_map(|(at, text)| {
            PARSED.with_borrow_mut(|parsed| {
                parsed.entry(at).or_insert_with(|| entry::read(text).unwrap_or_default()).clone()
            })
        });
        entries.filter(|entry| entry.name == name).collect()
    };
    FOUND.with_borrow_mut(|found| {
        found[usize::from(cx.env.is_current())].entry(name.to_owned()).or_insert_with(search).clone()
    })
}

/// The method that rustc finds for a receiver, and the type that it takes as `self`.
pub fn method(cx: &Context, name: &str, receiver: &Ty) -> Option<(Instance, Ty)> {
    let entries = named(cx, name);
    steps(receiver).find_map(|step| {
        let found = entries.iter().find_map(|entry| Instance::new(entry, entry.owner_of(&step)?));
        found.map(|instance| (instance, step))
    })
}

/// The same in a formula, which has no references and changes nothing.
pub fn pure_method(cx: &Context, name: &str, receiver: &Ty, arguments: usize) -> Option<Instance> {
    loose_method(cx, name, receiver, |entry| entry.is_pure() && entry.inputs.len() == arguments)
}

/// One that no formula may use.
pub fn impure_method(cx: &Context, name: &str, receiver: &Ty) -> Option<Rc<Entry>> {
    loose_method(cx, name, receiver, |entry| !entry.is_pure()).map(|instance| instance.entry)
}

fn loose_method(cx: &Context, name: &str, receiver: &Ty, is_apt: impl Fn(&Entry) -> bool) -> Option<Instance> {
    let entries = Vec::from_iter(named(cx, name).into_iter().filter(|entry| entry.is_method() && is_apt(entry)));
    let mut types = [Some(receiver.clone()), receiver.as_slice()].into_iter().flatten();
    types.find_map(|ty| entries.iter().find_map(|entry| Instance::loose(entry, &ty)))
}

/// `Type::name`.
pub fn function(cx: &Context, name: &str, owner: &Ty) -> Option<Instance> {
    named(cx, name).iter().find_map(|entry| Instance::new(entry, owner))
}

/// A method of a type that no variable can have.
fn method_of(cx: &Context, name: &str, owner: &str, arguments: &[&Ty]) -> Option<Instance> {
    named(cx, name).iter().find_map(|entry| Instance::of_name(entry, owner, arguments))
}

pub fn iterator_method(cx: &Context, name: &str, is_range: bool) -> Option<Rc<Entry>> {
    let of_a_range = is_range.then(|| method_of(cx, name, "Range", &[])).flatten();
    of_a_range.or_else(|| method_of(cx, name, "Iterator", &[])).map(|instance| instance.entry)
}

/// A method of what `entry` gives for a map.
pub fn entry_method(cx: &Context, name: &str, map: &Ty) -> Option<Instance> {
    map.keyed().and_then(|(key, value)| method_of(cx, name, "Entry", &[key, value]))
}

/// Whether any type has a function of this name.
pub fn is_function(cx: &Context, name: &str) -> bool {
    !named(cx, name).is_empty()
}

/// Whether formulas have this word for collections.
pub fn is_word(cx: &Context, name: &str) -> bool {
    named(cx, name).iter().any(|entry| entry.owner.is_none())
}

/// Its meaning for a first argument.
pub fn word(cx: &Context, name: &str, first: &Ty) -> Option<Instance> {
    named(cx, name).iter().find_map(|entry| Instance::word(entry, first))
}
