//! A description that fits one pair of nodes, and that no path can enter.
//!
//! A description says of a few words whether they hold. It must not fit the ends of a path in a real state. Nor may one
//! more edge make it fit, in any state. Each such pair must differ from the target in one of the words, so this is a
//! hitting set. It is sought for a few of the pairs, to which one is added whenever the result is wrong about it.

use super::matrix::Matrix;
use super::words::Word;

const MOST_LITERALS: usize = 4;
/// No word costs less.
const LEAST_PRICE: u32 = 2;
/// Of the pairs that a description fits though it must not, the one most like the target among so many is noted.
const COMPARED: usize = 2;

/// The positions of some words in order, each with whether it holds.
pub type Description = Vec<(usize, bool)>;

/// The paths of one kind in one state.
pub struct Scene<'s> {
    /// Of all wires.
    pub values: &'s [Matrix],
    /// The ends of the paths that are known to need no leap, and of all.
    pub starts: Matrix,
    pub ends: Matrix,
    pub edge: Matrix,
    /// The position of the state, if it has leaps.
    pub leaping: Option<usize>,
}

pub struct Separation<'a> {
    words: &'a [Word],
    /// For each word, whether it holds of the target, and whether a description may say so.
    holds: Vec<bool>,
    is_allowed: Vec<bool>,
    /// For each pair that has been noted, the words in which it differs.
    noted: Vec<Vec<usize>>,
    /// For each word, a bit for each of those pairs that differs in it.
    differing: Vec<u128>,
    /// The same for the pairs that are one edge short of them. A pair is only in the way once that one does not fit.
    waking: Vec<u128>,
    /// The pairs that are in the way from the start.
    awake: u128,
    /// The words that the search has tried at an earlier place.
    is_tried: Vec<bool>,
    /// The first description that the real states allow and one with leaps does not, and the position of that one.
    pub obstacle: Option<(Description, usize)>,
    /// How many words and states it has looked at.
    pub work: u64,
}

impl<'a> Separation<'a> {
    pub fn new(words: &'a [Word], is_deniable: &[bool], target: Matrix, values: &[Matrix]) -> Self {
        let holds = Vec::from_iter(words.iter().map(|word| values[word.wire].meets(target)));
        Self {
            words,
            is_allowed: holds.iter().zip(is_deniable).map(|(holds, is_deniable)| holds | is_deniable).collect(),
            holds,
            noted: Vec::new(),
            differing: vec![0; words.len()],
            waking: vec![0; words.len()],
            awake: 0,
            is_tried: vec![false; words.len()],
            obstacle: None,
            work: 4 * words.len() as u64,
        }
    }

    /// One at no more than this price, with no part among the `barred`. The scenes of real states come first.
    pub fn describe(&mut self, price: u32, scenes: &[Scene], barred: &[&Description]) -> Option<Description> {
        while self.noted.len() < u128::BITS as usize {
            let mut chosen = Vec::new();
            if !self.extend(&mut chosen, (self.awake, 0), price, barred) {
                break;
            }
            let (mut faults, mut rest) = (Vec::new(), scenes);
            while let ([scene, others @ ..], true) = (rest, faults.len() < COMPARED) {
                if let Some((before, pair)) = self.fault(&chosen, scene) {
                    faults.push((self.differences(pair, scene), before, scene));
                }
                rest = others;
            }
            self.work += (2 * (scenes.len() - rest.len()) + faults.len() * self.words.len()) as u64;
            if let (None, Some((.., Scene { leaping: Some(state), .. }))) = (&self.obstacle, faults.first()) {
                self.obstacle = Some((self.description(&chosen), *state));
            }
            let Some((words, before, scene)) = faults.into_iter().min_by_key(|(words, ..)| words.len()) else {
                return Some(self.description(&chosen));
            };
            let bit = 1 << self.noted.len();
            match before {
                Some(pair) => self.differences(pair, scene).into_iter().for_each(|word| self.waking[word] |= bit),
                None => self.awake |= bit,
            }
            words.iter().for_each(|&word| self.differing[word] |= bit);
            self.noted.push(words);
        }
        None
    }

    fn description(&self, chosen: &[usize]) -> Description {
        let mut description = Vec::from_iter(chosen.iter().map(|&word| (word, self.holds[word])));
        description.sort_unstable();
        description
    }

    /// A pair that the chosen words fit though they must not. If an edge is to blame, also the pair before it.
    fn fault(&self, mut chosen: &[usize], scene: &Scene) -> Option<(Option<Matrix>, Matrix)> {
        let mut fitting = scene.ends;
        while let [word, rest @ ..] = chosen {
            let value = scene.values[self.words[*word].wire];
            (fitting, chosen) = (if self.holds[*word] { fitting & value } else { fitting - value }, rest);
            if fitting.is_empty() {
                return None;
            }
        }
        if let Some(pair) = (fitting & scene.starts).pairs().next() {
            return Some((None, pair));
        }
        let pair = (((scene.ends - fitting) * scene.edge) & fitting).pairs().next()?;
        Some((((pair * scene.edge.t()) & (scene.ends - fitting)).pairs().next(), pair))
    }

    fn differences(&self, pair: Matrix, scene: &Scene) -> Vec<usize> {
        let (mut found, mut at) = (Vec::new(), 0);
        let (holds, is_allowed) = (&self.holds[..], &self.is_allowed[..]);
        while at < holds.len() {
            if holds[at] != scene.values[self.words[at].wire].meets(pair) && is_allowed[at] {
                found.push(at);
            }
            at += 1;
        }
        found
    }

    /// Whether some more words tell the target from each noted pair that is `awake` and not yet `told` from it.
    fn extend(
        &mut self,
        chosen: &mut Vec<usize>,
        (awake, told): (u128, u128),
        room: u32,
        barred: &[&Description],
    ) -> bool {
        let mut left = awake & !told;
        if left == 0 {
            let description = self.description(chosen);
            return !barred.iter().any(|other| other.iter().all(|literal| description.contains(literal)));
        }
        let mut hardest = left.trailing_zeros() as usize;
        while left != 0 {
            let at = left.trailing_zeros() as usize;
            hardest = if self.noted[at].len() < self.noted[hardest].len() { at } else { hardest };
            (left, self.work) = (left & (left - 1), self.work + 1);
        }
        let candidates = std::mem::take(&mut self.noted[hardest]);
        let (mut tried, mut is_found, mut rest) = (Vec::new(), false, &candidates[..]);
        while let (&[word, ref others @ ..], false) = (rest, is_found) {
            let price = self.words[word].price;
            if price > room {
                break;
            }
            let (awake, told) = (awake | self.waking[word], told | self.differing[word]);
            (rest, self.work) = (others, self.work + 1);
            let is_last = chosen.len() + 1 == MOST_LITERALS || room - price < LEAST_PRICE;
            if is_last && awake & !told != 0 || self.is_tried[word] {
                continue;
            }
            chosen.push(word);
            is_found = self.extend(chosen, (awake, told), room - price, barred);
            chosen.truncate(chosen.len() - usize::from(!is_found));
            self.is_tried[word] = true;
            tried.push(word);
        }
        tried.into_iter().for_each(|word| self.is_tried[word] = false);
        self.noted[hardest] = candidates;
        is_found
    }
}
