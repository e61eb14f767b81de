//! What stands for the type parameters of a declaration, and the calls of those that have no types.

/// The types that the wrappers share.
pub const SUPPORT: &str = "
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind { Low(u8), #[default] Middle, High { up: bool } }
";

/// A type, a `u8` that a value `$` of it gives, and a value that a `u8` `$` gives. Only the last is no key.
pub const PARTS: [(&str, &str, &str); 6] = [
    ("u8", "$", "$"),
    ("Option<i8>", "($.unwrap_or(9) as u8)", "($ as i8).checked_mul(40)"),
    ("Kind", "(match $ { Kind::Low(low) => low, _ => 1 })", "if $ % 3 == 0 { Kind::Middle } else { Kind::Low($ / 2) }"),
    ("(bool,u8)", "($.0 as u8 ^ $.1)", "($ % 2 == 0, $ % 3)"),
    ("Reverse<u8>", "$.0", "Reverse($ % 4)"),
    ("Vec<u8>", "($.len() as u8)", "vec![$; usize::from($ % 3)]"),
];

pub const SIGNED: [&str; 5] = ["i8", "i64", "i128", "i16", "isize"];
pub const UNSIGNED: [&str; 5] = ["u8", "usize", "u128", "u32", "u16"];

/// The parameters of a wrapper around a method of iterators.
pub const OF_CHAINS: &str = "a: &[u8], b: &[u8], n: usize, salt: u8";

/// Iterators of `u8`s. The first two have a length and two ends, and the second and third may panic on the way.
pub const SOURCES: [&str; 5] = [
    "a.iter().copied()",
    "a.iter().rev().map(|&x| x + salt)",
    "a.iter().copied().filter(|&x| (x + salt) % 3 > 0)",
    "(salt % 3..salt % 7)",
    "b.iter().chain(a).skip(1).copied()",
];

/// For each method of iterators and ranges: the type of a result, and a call that gives it. `$` is a source, and `#`
/// one that has a length and two ends.
pub const CHAINS: &[(&str, &str, &str)] = &[
    ("map", "Vec<u8>", "$.map(|x| x - salt).collect()"),
    ("filter", "Vec<u8>", "$.filter(|&x| (x - salt) % 2 == 0).collect()"),
    ("filter_map", "Vec<u8>", "$.filter_map(|x| (x as u8).checked_sub(salt + 3)).collect()"),
    ("flatten", "Vec<u8>", "$.map(|x| (x as u8).checked_sub(salt)).flatten().collect()"),
    ("flat_map", "Vec<u8>", "$.flat_map(|x| (x as u8).checked_sub(salt + 1)).collect()"),
    ("flat_map", "Vec<u8>", "$.flat_map(|x| &b[x as usize % 2..]).copied().collect()"),
    ("flatten", "Vec<u8>", "a.windows(2).flatten().copied().collect()"),
    ("copied", "Vec<u8>", "a.iter().copied().collect()"),
    ("cloned", "Vec<u8>", "a.iter().cloned().collect()"),
    ("enumerate", "Vec<(usize, u8)>", "$.enumerate().collect()"),
    ("rev", "Vec<(usize, u8)>", "#.enumerate().skip(n).rev().collect()"),
    ("skip", "Vec<u8>", "$.skip(n).collect()"),
    ("take", "Vec<u8>", "$.take(n).collect()"),
    ("skip_while", "Vec<u8>", "$.skip_while(|&x| x + salt < 4).collect()"),
    ("take_while", "Vec<u8>", "$.take_while(|&x| x + salt < 4).collect()"),
    ("step_by", "Vec<u8>", "$.step_by(n).collect()"),
    ("zip", "Vec<(u8, u8)>", "$.zip(b.iter().copied()).collect()"),
    ("chain", "Vec<u8>", "$.chain(b.iter().copied()).collect()"),
    ("collect", "VecDeque<u8>", "$.collect()"),
    ("for_each", "u8", "{ let mut last = 0; $.for_each(|x| last = last / 2 + x); last }"),
    ("fold", "u8", "$.fold(salt, |sum, x| sum / 2 + x)"),
    ("sum", "u8", "$.sum::<u8>()"),
    ("sum", "i8", "$.map(|x| (x as i8).wrapping_mul(50)).sum::<i8>()"),
    ("product", "u8", "$.product::<u8>()"),
    ("count", "usize", "$.count()"),
    ("last", "Option<u8>", "$.last()"),
    ("min", "Option<u8>", "$.min()"),
    ("max", "Option<u8>", "$.max()"),
    ("min_by_key", "Option<u8>", "$.min_by_key(|&x| (x + salt) % 3)"),
    ("max_by_key", "Option<u8>", "$.max_by_key(|&x| (x + salt) % 3)"),
    ("next", "Option<u8>", "$.next()"),
    ("nth", "Option<u8>", "$.nth(n)"),
    ("all", "bool", "$.all(|x| x + salt < 5)"),
    ("any", "bool", "$.any(|x| x + salt == 3)"),
    ("find", "Option<u8>", "$.find(|&x| (x + salt) % 3 == 0)"),
    ("find_map", "Option<u8>", "$.find_map(|x| (x as u8).checked_sub(salt + 4))"),
    ("position", "Option<usize>", "$.position(|x| (x + salt) % 3 == 0)"),
    ("rposition", "Option<usize>", "#.rposition(|x| (x + salt) % 3 == 0)"),
    ("into_iter", "Vec<u8>", "$.into_iter().collect()"),
    ("contains", "bool", "(a.len()..b.len()).contains(&n)"),
    ("contains", "bool", "(a.len()..=b.len()).contains(&n)"),
    ("is_empty", "(bool, bool)", "((a.len()..n).is_empty(), (a.len()..=n).is_empty())"),
];

/// For each word of formulas: its name, the type of its first parameter as it is declared, the parameters of a
/// wrapper, and Rust that computes it.
pub const WORDS: [(&str, &str, &str, &str); 8] = [
    ("in_range", "Sequence<N>", "a: &[i8]", "a.iter().all(|&v| 0 <= v && (v as usize) < a.len())"),
    ("in_range", "Sequence<Option<N>>", "a: &[Option<usize>]", "a.iter().all(|v| v.is_none_or(|v| v < a.len()))"),
    (
        "in_range",
        "Sequence<Collection<N>>",
        "a: &[HashSet<usize>]",
        "!a.iter().any(|row| row.iter().any(|&v| v >= a.len()))",
    ),
    ("in_range", "Map<N,N>", "a: &HashMap<u8, u8>", "a.iter().all(|(_, v)| a.get(v).is_some())"),
    (
        "in_range",
        "Map<N,Option<N>>",
        "a: &BTreeMap<u8, Option<u8>>",
        "a.values().all(|v| v.is_none_or(|v| a.contains_key(&v)))",
    ),
    (
        "in_range",
        "Map<N,Collection<N>>",
        "a: &HashMap<u8, Vec<u8>>",
        "a.values().all(|row| row.iter().all(|v| a.contains_key(v)))",
    ),
    ("sorted", "Sequence<T>", "a: &[(u8, bool)]", "a.windows(2).all(|pair| pair[0] <= pair[1])"),
    (
        "permutation",
        "Collection<T>",
        "a: &[bool], b: &[bool]",
        "{ let (mut a, mut b) = (a.to_vec(), b.to_vec()); a.sort(); b.sort(); a == b }",
    ),
];
