//! What `steps()` counts: rounds, recursive calls, and the steps of callees.
use tarski::prelude::*;

#[verified(all_sizes, as_written)] #[ensures(steps() == n)] fn idle(n: u8) { for _ in 0..n {} }
#[verified] #[ensures(steps() < n)] fn idle_less(n: u8) { for _ in 0..n {} } //~ postcondition
#[verified(all_sizes, as_written)] #[ensures(steps() == n)]
fn down(mut n: u8) { #[invariant(steps() + n == old(n))] #[variant(n)] while n > 0 { n -= 1 } }
#[verified(all_sizes)] #[ensures(steps() == 1 && old(steps()) == 0)] fn once() { loop { break } }
#[verified] #[ensures(steps() == 0)] fn begun(n: u8) { for _ in 0..n { return } } //~ postcondition
#[verified(all_sizes, as_written)] #[ensures(steps() == card(s))] fn members(s: &Set) { for _ in s.iter() {} }
#[verified(all_sizes, as_written)] #[ensures(steps() == n)] fn back(n: u8) { for i in (0..n).rev() { if i > 3 { continue } } }
#[verified(all_sizes, as_written)] #[ensures(steps() == n * (m + 1))]
fn grid(n: u8, m: u8) { #[invariant(steps() == i * (m + 1))] for i in 0..n { for _ in 0..m {} } }
#[verified] #[ensures(steps() <= n + m)] fn flat_grid(n: u8, m: u8) { for _ in 0..n { for _ in 0..m {} } } //~ postcondition
#[verified(all_sizes, as_written)]
fn noted(n: u8) {
    idle(n);
    proof! { let start = steps(); }
    for _ in 0..n { proof! { assert!(steps() == before(steps()) + 1); } }
    proof! { assert!(start == n && steps() == 2 * start); }
}
#[verified] fn noted_early(n: u8) { proof! { let start = steps(); } idle(n); proof! { assert!(start == n); } } //~ assertion

#[verified(all_sizes)] #[ensures(steps() == n)] #[variant(n)] fn descend(n: u8) { if n > 0 { descend(n - 1) } }
#[verified] #[ensures(steps() <= n)] #[variant(n)] fn fork(n: u8) { if n > 0 { fork(n - 1); fork(n - 1) } } //~ postcondition
#[verified(all_sizes)] #[ensures(steps() == n)] #[variant(n)] fn even(n: u8) -> bool { n == 0 || odd(n - 1) }
#[verified(all_sizes)] #[ensures(steps() == n)] #[variant(n)] fn odd(n: u8) -> bool { n != 0 && even(n - 1) }

// A callee that says nothing costs nothing only if its body shows that.
#[verified] #[ensures(result >= a)] fn greater(a: u8, b: u8) -> u8 { a.max(b) }
#[verified] fn silent(n: u8) { for _ in 0..n {} }
#[verified] fn by_way_of_it(n: u8) { silent(n) }
#[verified] #[variant(n)] fn silently_down(n: u8) { if n > 0 { silently_down(n - 1) } }
#[verified] fn searches(a: &[u8]) -> bool { a.contains(&0) }
#[trusted] fn taken_on_trust() {}
#[trusted] #[ensures(steps() <= s.size())] fn trusted_scan(s: &Set) -> Set { s.clone() }
#[verified(all_sizes)] #[ensures(steps() == 0)] fn calls_a_free_one(a: u8) -> u8 { greater(greater(a, 1), 2) }
#[verified] #[ensures(steps() <= 999)] fn calls_a_loop(n: u8) { by_way_of_it(n) } //~ postcondition
#[verified] #[ensures(steps() <= 999)] fn calls_a_recursion(n: u8) { silently_down(n) } //~ postcondition
#[verified] #[ensures(steps() == 0)] fn calls_a_search(a: &[u8]) { searches(a); } //~ postcondition
#[verified] #[ensures(steps() <= 999)] fn calls_on_trust() { taken_on_trust() } //~ postcondition
#[verified(all_sizes)] #[ensures(steps() <= 2 * s.size())] fn scans_twice(s: &Set) { trusted_scan(&trusted_scan(s)); }
#[verified(all_sizes)] #[ensures(steps() == 0)] fn by_a_lemma(n: u8) { proof! { idle(n); } }
#[verified] #[ensures(n == 0)] fn learns_from_a_lemma(n: u8) { proof! { idle(n); assert!(steps() == 0); } } //~ postcondition
#[verified] #[ensures(steps() == n)] fn in_debug_builds(n: u8) { debug_assert!(even(n) || true); } //~ postcondition
#[verified(all_sizes)] #[ensures(steps() <= n)] fn in_any_build(n: u8) { debug_assert!(even(n) || true); }

// A function that does not count knows the rest of the contract.
#[verified(all_sizes)] #[ensures(result == n && steps() == n)] fn both(n: u8) -> u8 { idle(n); n }
#[verified(all_sizes)] #[ensures(result == 7)] fn does_not_count() -> u8 { both(3); both(7) }
#[verified] #[ensures(false)] fn learns_nothing_false() { both(3); both(7); } //~ postcondition

#[verified(inline)] fn wait(n: u8) { for _ in 0..n {} }
#[verified(inline)] #[ensures(steps() == n)] fn timed(n: u8) { idle(n) }
#[verified(all_sizes, as_written)] #[ensures(steps() == 3 * n)] fn waits(n: u8) { wait(n); timed(n); timed(n) }
#[verified] #[ensures(steps() <= n)] fn waits_longer(n: u8) { wait(n); timed(n) } //~ postcondition
#[verified] fn waits_silently(n: u8) { timed(n) }
#[verified] #[ensures(steps() == 0)] fn through_both(n: u8) { waits_silently(n) } //~ postcondition
#[verified(all_sizes)] #[ensures(steps() == 2 * n)] fn by_a_closure(n: u8) { let run = || idle(n); run(); run() }
#[verified] #[ensures(steps() == 0)] fn by_an_option(n: Option<u8>) { n.map(|n| idle(n)); } //~ postcondition

// Generic code.
#[verified] #[ensures(steps() == 0)] fn applies(f: impl Fn()) { f() } //~ postcondition
#[verified(all_sizes)] #[ensures(steps() == 0)] fn same<T: PartialEq>(a: &T, b: &T) -> bool { a == b }
#[verified(all_sizes)] #[ensures(steps() == 0)] fn same_numbers(a: u8) -> bool { same(&a, &1) }
#[verified] #[ensures(steps() == 0)] fn same_lists(a: &Vec<u8>) -> bool { same(a, a) } //~ postcondition
struct Dear(u8);
impl PartialEq for Dear { fn eq(&self, other: &Self) -> bool { idle(9); self.0 == other.0 } }
#[verified] #[ensures(steps() == 0)] fn same_by_hand(a: &Option<Dear>) -> bool { same(a, a) } //~ postcondition
#[derive(PartialEq, Eq, Ord)] struct HalfDear(u8);
impl PartialOrd for HalfDear { fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> { idle(9); Some(self.cmp(other)) } }
#[verified] fn less<T: Ord>(a: &T, b: &T) -> bool { a < b }
#[verified] #[ensures(steps() == 0)] fn less_by_hand(a: &HalfDear) -> bool { less(a, a) } //~ postcondition
#[verified] fn twin<T: Clone>(a: &T) -> T { a.clone() }
#[verified] #[ensures(steps() == 0)] fn twin_list(a: &Vec<u8>) -> Vec<u8> { twin(a) } //~ postcondition
#[verified] trait Job { #[ensures(steps() <= 3)] fn quick(&self); fn any(&self) {} }
struct Slow;
#[verified] impl Job for Slow { fn quick(&self) { idle(4) } } //~ postcondition
struct Fast;
#[verified(all_sizes)] impl Job for Fast { fn quick(&self) { idle(3) } }
#[verified(all_sizes)] #[ensures(steps() <= 6)] fn two_jobs(job: &impl Job) { job.quick(); job.quick() }
#[verified] #[ensures(steps() <= 6)] fn any_job(job: &impl Job) { job.any() } //~ postcondition

// Amortised: each entry of the inbox has paid for its move.
pub struct Queue { inbox: Vec<u8>, outbox: Vec<u8> }
#[verified(all_sizes)]
impl Queue {
    #[ensures(steps() + self.inbox.len() <= old(self.inbox.len()) + 1)]
    pub fn push(&mut self, x: u8) { self.inbox.push(x) }
    #[ensures(steps() + self.inbox.len() <= old(self.inbox.len()))]
    pub fn pop(&mut self) -> Option<u8> {
        if self.outbox.is_empty() { while let Some(x) = self.inbox.pop() { self.outbox.push(x) } }
        self.outbox.pop()
    }
    #[ensures(steps() <= 1)] //~ postcondition
    pub fn pop_at_once(&mut self) -> Option<u8> { self.pop() }
}
#[verified(all_sizes)] #[requires(queue.inbox.is_empty())] #[ensures(steps() <= 2 * a.len())]
fn through(queue: &mut Queue, a: &[u8]) { for &x in a { queue.push(x); if x > 9 { queue.pop(); } } }

#[verified] #[requires(steps() == 0)] fn at_entry() {} //~ `steps()` belongs in
#[spec] fn is_quick() -> bool { steps() < 9 } //~ `steps()` belongs in
#[verified] fn in_a_closure(a: &[u8]) -> bool { a.iter().all(|_| { proof! { assert!(steps() == 0); } true }) } //~ `steps()` belongs in
#[verified] #[ensures(result == steps())] fn counted() -> u8 { 0 }
#[verified] #[ensures(counted() == 0)] fn no_definition() {} //~ has no meaning in a formula
#[verified(all_sizes)] #[ensures(result == steps && steps() == 0)] fn a_variable(steps: u8) -> u8 { steps }
mod own {
    use tarski::prelude::*;
    #[spec] fn steps() -> u8 { 7 }
    #[verified(all_sizes)] #[ensures(steps() == 7)] fn hidden() {}
}
mod own_function {
    use tarski::prelude::*;
    #[verified] #[ensures(result == 7)] fn steps() -> u8 { 7 }
    #[verified(all_sizes)] #[ensures(result == steps())] fn hidden() -> u8 { steps() }
}

// A bound leads to an `impl` whose own parameter is dear to clone.
#[verified(all_sizes)] trait Chore { #[ensures(steps() == 0)] fn chore(&self); }
struct Copier<T>(T);
#[verified(all_sizes)] impl<T: Clone> Chore for Copier<T> { fn chore(&self) { let _copy = self.0.clone(); } }
#[verified(all_sizes)] #[ensures(steps() == 0)] fn do_chore<C: Chore>(c: &C) { c.chore() }
#[verified(all_sizes)] #[ensures(steps() == 0)] fn light_chore(c: &Copier<u8>) { do_chore(c) }
#[verified] #[ensures(steps() == 0)] fn heavy_chore(c: &Copier<Vec<u8>>) { do_chore(c) } //~ steps() == 0

// The count of a call is no parameter of the callee, whatever numbers the two variables have.
#[verified(all_sizes)] #[ensures(steps() <= 3)] fn thrice(_a: &str, _b: &str) { for _ in 0..3 {} }
#[verified(all_sizes)] #[ensures(steps() <= 3)] fn with_texts() { thrice("one", "two") }
#[verified] #[ensures(steps() <= 2)] fn with_texts_less() { thrice("one", "two") } //~ postcondition

// A clone of an iterator may copy all its items.
#[verified(all_sizes)] #[ensures(steps() == 0)] fn forks<I: Clone + Iterator>(items: I) { items.clone(); }
#[verified] #[ensures(steps() <= a.len())] fn forks_a_vec(a: Vec<u8>) { forks(a.into_iter()) } //~ postcondition
