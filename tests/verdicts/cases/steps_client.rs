//! Steps across crates.
use steps_library::{free, has, idle, silent, wait};
use tarski::prelude::*;

#[verified(all_sizes)] #[ensures(steps() == 2 * n)] fn twice(n: u8) { idle(n); free(n); wait(n) }
#[verified] #[ensures(steps() <= n)] fn once(n: u8) { idle(n); wait(n) } //~ postcondition
#[verified] #[ensures(steps() <= 999)] fn untold(n: u8) { silent(n) } //~ postcondition
#[verified(all_sizes)] #[ensures(steps() <= a.len())] fn numbers(a: &[u8]) -> bool { has(a, &1) }
#[verified] #[ensures(steps() <= a.len())] fn texts(a: &[String], x: &String) -> bool { has(a, x) } //~ postcondition
