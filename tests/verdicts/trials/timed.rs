//! Functions that count their steps.
use tarski::prelude::*;

#[verified]
#[ensures(result <= n && steps() == n)]
pub fn evens(n: u8) -> u8 {
    let mut count = 0;
    for i in 0..n {
        count += 1 - i % 2;
    }
    count
}

#[verified]
#[ensures(steps() <= 2 * a.len())]
pub fn searched(a: &[u8], key: u8) -> (bool, Option<usize>) {
    (a.contains(&key), a.iter().position(|&x| x > key))
}

#[verified]
#[ensures(steps() <= 2 * n)]
pub fn twice(n: u8) -> bool {
    evens(n);
    evens(n) <= n
}

#[trusted(test)]
#[ensures(result == a.len() && steps() <= a.len())]
pub fn length(a: &[u8]) -> usize {
    a.iter().fold(0, |count, _| count + 1)
}
