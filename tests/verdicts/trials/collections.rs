//! Functions on collections, enums and opaque values, in a crate that allows no warning.
#![deny(warnings, unused, unreachable_pub, unused_qualifications, unused_results, trivial_casts)]
#![allow(dead_code)]

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, VecDeque};

use tarski::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Token {
    End,
    Letter(char),
    Span { from: u8, to: u8 },
}

struct Id(usize);

struct Node {
    name: String,
    weight: f64,
    next: Vec<(Id, Option<bool>)>,
}

#[verified]
#[requires(in_range(adj) && from < adj.len())]
fn degrees(adj: &[Vec<usize>], from: usize) -> Option<usize> {
    match adj[from].last() {
        Some(&to) => Some(adj[to].len()),
        None => None,
    }
}

#[verified]
fn transpose(matrix: &mut [[i8; 2]; 2]) -> [i8; 2] {
    (matrix[0][1], matrix[1][0]) = (matrix[1][0], matrix[0][1]);
    matrix[0]
}

#[verified]
fn rotate(queue: &mut VecDeque<Token>) -> Result<char, Token> {
    match queue.pop_front() {
        Some(Token::Letter(letter)) => Ok(letter),
        Some(other) => {
            queue.push_back(other);
            Err(other)
        }
        None => Err(Token::End),
    }
}

#[verified]
fn detach(nodes: &mut Vec<Node>, fallback: Result<Node, ()>) -> Option<Node> {
    if nodes.is_empty() { fallback.ok() } else { nodes.pop() }
}

#[verified]
fn is_root(name: &str, other: &String) -> (bool, &'static str) {
    (name == "root" || name == other, "leaf")
}

#[verified]
fn in_their_order(members: &HashSet<u8>, map: &HashMap<(u8, bool), Vec<i8>>) -> (Vec<u8>, Option<usize>) {
    (members.iter().copied().collect(), map.values().map(|row| row.len()).next())
}

#[verified]
fn note(seen: &mut HashSet<Token>, token: Token) -> bool {
    seen.insert(token)
}

#[verified]
#[ensures(map.contains_key(&key))]
fn mark(map: &mut HashMap<u8, u8>, key: u8) {
    let _ = map.insert(key, 1);
}

#[verified]
fn marked(map: &mut HashMap<u8, u8>, key: u8) -> u8 {
    mark(map, key);
    map[&key]
}

#[verified]
fn file(index: &mut BTreeMap<i8, BTreeSet<u8>>, key: i8) -> Option<BTreeSet<u8>> {
    index.remove(&key)
}

#[verified]
fn nearest(heap: &mut BinaryHeap<Reverse<(u8, u8)>>) -> Option<u8> {
    let Reverse((_, node)) = heap.pop()?;
    Some(node)
}

#[verified]
fn shared(counted: std::rc::Rc<u8>) -> std::rc::Rc<u8> {
    counted
}
