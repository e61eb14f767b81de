//! Each method that the first release modelled. They stand in loops, where even a needless copy changes the obligations.
use tarski::prelude::*;

pub struct Both {
    pub left: Vec<u8>,
    pub right: Option<usize>,
}

#[verified(bound = 2)]
pub fn vectors(v: &mut Vec<u8>, w: &[u8], n: usize) {
    for x in w {
        v.push(w[0]);
        v.push(*x);
        let last = v.pop().unwrap();
        v.truncate(n);
        if v.contains(&last) || w.is_empty() {
            v.clear();
        }
        *v = if n > 1 { vec![*x; n] } else { vec![1, w[0]] };
        let mut other = Vec::with_capacity(n);
        other.push(v.len());
        other = (1..n).collect();
        *v = if other == Vec::<usize>::new() { w.to_vec() } else { v.clone() };
    }
}

#[verified(bound = 2)]
#[requires(a.len() > 0 && p.len() > 0 && forall(|k: usize| implies(k < p.len(), p[k] < a.len())))]
pub fn slices(a: &mut [i32], p: &[usize], flags: &mut [bool]) -> Option<i32> {
    for (i, &j) in p.iter().enumerate().rev() {
        a.swap(p[i], j);
        a[..].reverse();
        a.fill(a[j].min(3));
        flags.fill(true);
        for (k, x) in a.iter_mut().enumerate() {
            *x = if k < i { 0 } else { x.wrapping_add(1) };
        }
        let first = a.first().copied().expect("one");
        if a.first().is_some() && a.last().copied().unwrap_or(0) == first {
            return a.last().copied();
        }
    }
    None
}

#[verified(bound = 2)]
#[requires(b.len() > 0 && s < 8)]
pub fn integers(b: &mut [u8], mut x: i8, s: u32) -> Option<u8> {
    for i in (0..=2u8).rev() {
        b[0] = b[0].saturating_mul(i).abs_diff(x.unsigned_abs()).max(1).div_euclid(2).rem_euclid(5).pow(2);
        b[0] = (b[0] << s >> 1 & 7).checked_sub(!i)?;
        x = x.saturating_sub(1).max(-9).abs().div_euclid(3);
        match b[0].cmp(&std::cmp::min(i, b[0])) {
            std::cmp::Ordering::Less => x = i8::from(i > 0),
            _ if u16::from(i) > 1 => break,
            _ => {}
        }
    }
    Some(0)
}

#[verified(bound = 2)]
pub fn structs(a: &mut Both, b: &mut Both, all: Vec<u8>) {
    for x in all {
        std::mem::swap(a, b);
        let old = std::mem::replace(&mut a.left, vec![x]);
        *b = Both { right: Some(b.left.len()), left: old };
        if let Some(n) = a.right {
            (a.right, b.right) = (b.right, if matches!(a.left.last(), Some(&y) if y > x) { Some(n) } else { None });
        }
    }
}
