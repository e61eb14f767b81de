use tarski::prelude::*;

#[verified]
pub fn halve(mut n: u32) -> u32 {
    while n != 1 {
        n /= 2;
    }
    n
}

#[verified]
pub fn doubled(times: u8) -> u16 {
    let mut value = 1;
    for _ in 0..times {
        value *= 2;
    }
    value
}

#[verified]
#[ensures(forall(|k: usize| implies(k < a.len(), a[k] == 1)))]
pub fn fill(a: &mut [u8]) {
    #[invariant(forall(|k: usize| implies(k < i, a[k] == 1)))]
    for i in 1..a.len() {
        a[i] = 1;
    }
}
