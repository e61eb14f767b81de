//! Random functions on collections, enums and iterators, written from `grammar.txt`.

use fastrand::Rng;

use crate::grammar::Grammar;
use crate::workshop::Case;

/// What the programs share.
pub const SUPPORT: &str = "
use tarski::prelude::*;
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape { Dot, Line(u8), Frame { wide: u8, high: u8 } }
#[derive(Clone, Default, PartialEq)]
pub struct Cell { pub value: u8, pub link: Option<u8>, pub items: Vec<u8> }
pub const TABLE: [[u8; 3]; 2] = [[5, 0, 255], [1, 2, 2]];
#[verified]
#[requires(a < 200)]
#[ensures(result == a + 1)]
pub fn next(a: u8) -> u8 { assert!(a < 200); a + 1 }
#[verified]
#[ensures(result == old(a) && a == old(a) ^ 1)]
pub fn flip(a: &mut u8) -> u8 { *a ^= 1; *a ^ 1 }
#[verified]
#[ensures((0..a.len()).all(|k| a[k] == old(a)[a.len() - 1 - k]))]
pub fn mirror(a: &mut [u8]) { a.reverse() }
#[verified(inline)]
pub fn grow(a: &mut Vec<u8>, mut by: u8) -> usize { by /= 2; a.push(by); a.len() - 1 }
";

/// The name and type of each parameter that a program may have, and a precondition under which it panics less often.
const PARAMETERS: [(char, &str, &str); 13] = [
    ('v', "Vec<u8>", "v.len() >= 2"),
    ('g', "Vec<Vec<u8>>", "g.len() >= 2 && g[0].len() >= 2 && g[1].len() >= 1"),
    ('t', "Vec<Vec<Vec<u8>>>", "t.len() >= 2 && t[0].len() >= 2"),
    ('a', "[[u8; 2]; 2]", "true"),
    ('c', "Vec<Cell>", "c.len() >= 2 && c[0].items.len() >= 2"),
    ('p', "Vec<(u8, u8)>", "p.len() >= 2"),
    ('e', "Vec<Shape>", "e.len() >= 2"),
    ('d', "VecDeque<u8>", "d.len() >= 2"),
    ('m', "BTreeMap<u8, u8>", "true"),
    ('l', "HashMap<u8, Vec<u8>>", "true"),
    ('s', "BTreeSet<u8>", "true"),
    ('h', "HashSet<u8>", "true"),
    ('q', "BinaryHeap<u8>", "true"),
];

const DEPTH: usize = 3;

pub fn random(rng: &mut Rng) -> Case {
    let parameters = rng.choose_multiple(PARAMETERS, 2);
    let has_its_parameters =
        |text: &str| text.split('@').skip(1).all(|rest| parameters.iter().any(|it| rest.starts_with(it.0)));
    let grammar = Grammar::new(include_str!("grammar.txt").lines().filter(|line| has_its_parameters(line)), DEPTH);
    let count = rng.usize(1..4);
    let (statements, result) = (grammar.statements(rng, count), grammar.phrase(rng, "u", 1));
    let roomy = String::from_iter(parameters.iter().map(|(.., roomy)| format!(" && {roomy}")));
    let requires = if rng.u8(..4) > 0 { format!("#[requires(i < 2 && j < 2{roomy})]\n") } else { String::new() };
    let parameters = String::from_iter(parameters.iter().map(|(name, ty, _)| format!("{name}: &mut {ty}, ")));
    let source = format!(
        "use std::collections::*;\nuse tarski::prelude::*;\nuse crate::support::*;\n#[verified]\n{requires}\
        pub fn f({parameters}mut x: u8, mut y: u8, i: usize, j: usize, \
        out: &mut (u8, u8, Vec<u8>)) -> Result<u8, Shape> {{\n    \
        let mut w = vec![y, 2, x];\n{statements}    let z = {result};\n    *out = (x, y, w);\n    Ok(z)\n}}"
    );
    Case { source, function: "f".to_owned() }
}
