//! Random text from a grammar. A line is a kind of phrase and one way to write it, in which `$k` stands for a phrase of
//! the kind k. An `@` marks a parameter.

use fastrand::Rng;

pub struct Grammar<'a> {
    rules: Vec<(&'a str, &'a str)>,
    /// From this depth on, a phrase is written in the way that has the fewest holes of some that are drawn.
    depth: usize,
}

impl<'a> Grammar<'a> {
    pub fn new(lines: impl Iterator<Item = &'a str>, depth: usize) -> Self {
        let rules = lines.filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once(' '));
        Self { rules: rules.collect(), depth }
    }

    /// So many phrases of the kind `s`, a line each.
    pub fn statements(&self, rng: &mut Rng, count: usize) -> String {
        (0..count).map(|_| format!("    {}\n", self.phrase(rng, "s", 0))).collect()
    }

    pub fn phrase(&self, rng: &mut Rng, kind: &str, depth: usize) -> String {
        // A rule for a parameter fits few programs, so it is drawn more often.
        let ways = self.rules.iter().filter(|rule| rule.0 == kind).map(|rule| rule.1);
        let ways = Vec::from_iter(ways.flat_map(|way| vec![way; if way.contains('@') { 3 } else { 1 }]));
        let drawn = (0..1 + depth.saturating_sub(self.depth - 1).pow(2) * 3).map(|_| ways[rng.usize(..ways.len())]);
        let way = drawn.min_by_key(|way| way.matches('$').count()).expect("a way").replace('@', "");
        let mut pieces = way.split('$');
        let head = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(head, |text, piece| text + &self.phrase(rng, &piece[..1], depth + 1) + &piece[1..])
    }
}
