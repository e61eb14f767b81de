use tarski::prelude::*;

/// Größe: ✓
#[verified(all_sizes)]
#[ensures(result <= a.len())]
pub fn zeros(a: &[u8]) -> usize {
    let mut hits = 0;
    // A comment stays above its loop.
    'all: for &x in a {
        if x != 0 { continue 'all; }
        hits += 1;
    }
    hits
}

#[verified(all_sizes)]
#[ensures(result == n)]
pub fn as_a_value(n: u8) -> u8 {
	let mut i = 0;
	let last = loop {
		if i == n { break i; }
		i += 1;
	};
	last
}

#[verified(all_sizes)]
pub fn crowded(mut é: u8, mut b: u8) -> u8 { while é > 0 { é -= 1; } 0 + loop { if b == 0 { break é; } b -= 1; } }

#[verified(all_sizes)]
#[ensures(result == a.len())]
pub fn chained(a: &[u8]) -> usize {
    let mut count = 0;
    a.iter()
        .for_each(|_| count += 1);
    count
}

#[verified(all_sizes)]
#[ensures(result == n)]
pub fn recursive(n: u8) -> u8 {
    if n == 0 { 0 } else { recursive(n - 1) + 1 }
}

pub mod without_the_prelude {
    #[tarski::verified(all_sizes)]
    #[ensures(a.iter().all(|&x| x == 0))]
    pub fn clear(a: &mut [u8]) {
        let mut i = 0;
        #[variant(a.len() - i)]
        while i < a.len() {
            a[i] = 0;
            i += 1;
        }
    }
}
