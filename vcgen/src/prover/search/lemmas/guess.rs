//! The cheapest induction that rules out a state with leaps, or else a state that stands in the way of such a one.

use std::collections::HashMap;

use super::circuit::{Circuit, State, Wire};
use super::frame::Frame;
use super::lemma::Lemma;
use super::matrix::Matrix;
use super::separation::{Description, Scene, Separation};
use super::states::States;
use super::words::{Words, factors};
use crate::ir::Term;

/// Of a prefix and a description together, with what the detours to their state cost.
const HIGHEST_PRICE: u32 = 11;
const PRICE_OF_DETOUR: u32 = 2;
/// So cheap a guess is worth a question in spite of an obstacle, for the solver also knows first and last edges.
const HOPEFUL_PRICE: u32 = 4;
/// Of the pairs that only leaps give, for one state, prefix and closure.
const MOST_TARGETS: usize = 4;
/// Of the states that stand in the way: for one state, and in all.
const MOST_OBSTACLES: usize = 3;
const MOST_SUSPECTS: usize = 10;

/// The paths that a lemma is about: a prefix, and then any number of steps. Both are given by their positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Paths {
    prefix: usize,
    direction: usize,
}

/// That the description does not fit the two ends of such a path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Guess {
    paths: Paths,
    description: Description,
}

/// Whether the induction of a guess goes through in the states with leaps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prospect {
    Clear,
    Obstructed,
}

/// A state with leaps that is to be ruled out.
struct Suspect {
    state: usize,
    /// What the detours to it cost, and how many lead on from it.
    toll: u32,
    obstacles: usize,
}

/// How far the search for a guess has come. It stays valid while states are only added.
pub struct Agenda {
    suspects: Vec<Suspect>,
    price: u32,
    /// How many suspects have been tried at that price.
    tried: usize,
    /// Whether a lemma may do what the axioms on first and last edges do.
    may_unfold: bool,
}

impl Agenda {
    pub fn new(state: usize, may_unfold: bool) -> Self {
        Self { suspects: vec![Suspect { state, toll: 0, obstacles: 0 }], price: 2, tried: 0, may_unfold }
    }

    pub fn is_done(&self) -> bool {
        self.price > HIGHEST_PRICE
    }

    fn note(&mut self, state: usize) {
        let is_new = self.suspects.len() < MOST_SUSPECTS && self.suspects.iter().all(|known| known.state != state);
        let suspect = &mut self.suspects[self.tried];
        if is_new && suspect.obstacles < MOST_OBSTACLES {
            suspect.obstacles += 1;
            let toll = suspect.toll + PRICE_OF_DETOUR;
            self.suspects.push(Suspect { state, toll, obstacles: 0 });
        }
    }
}

pub struct Guesser {
    words: Words,
    /// For each direction, the wires of its edges and of its closure.
    wires: Vec<[Wire; 2]>,
    /// For each direction, the words that are products with its closure.
    unfoldings: Vec<Vec<usize>>,
    /// Guesses that are not to be made again.
    pub barred: Vec<Guess>,
    /// Those that have been made in spite of an obstacle.
    hoped: Vec<Guess>,
    /// How many words and states it has looked at.
    pub work: u64,
}

impl Guesser {
    pub fn new(frame: &Frame, goals: &[Term], circuit: &mut Circuit) -> Self {
        let words = Words::new(frame, goals, circuit);
        let wires = frame.directions.iter().map(|it| [it.edge, it.reach].map(|term| circuit.wire(term))).collect();
        let stars = |term: Term| match &factors(term)[..] {
            all @ [_, _, ..] => all.iter().filter_map(|&it| frame.star_of(it).or(frame.star_of(it.t()))).collect(),
            _ => Vec::new(),
        };
        let stars = Vec::from_iter(words.all.iter().map(|word| stars(word.term)));
        let with = |star: usize| (0..stars.len()).filter(|&word| stars[word].iter().any(|it| it.0 == star)).collect();
        let unfoldings = frame.directions.iter().map(|direction| with(direction.star)).collect();
        Self { words, wires, unfoldings, barred: Vec::new(), hoped: Vec::new(), work: 0 }
    }

    pub fn lemma(&self, Guess { paths, description }: &Guess) -> Lemma {
        let words = &self.words.all;
        let denials = description.iter().map(|&(word, holds)| if holds { !words[word].term } else { words[word].term });
        let bound = denials.reduce(|x, y| x | y).unwrap_or(Term::bot());
        Lemma { direction: Some(paths.direction), prefix: self.words.prefixes[paths.prefix].term, bound }
    }

    /// A guess that holds in the real states. All states have been run. It stops after so much work.
    pub fn guess(&mut self, agenda: &mut Agenda, states: &States, most_work: u64) -> Option<(Guess, Prospect)> {
        let mut trials = HashMap::new();
        while !agenda.is_done() && self.work < most_work {
            let Some(&Suspect { state, toll, .. }) = agenda.suspects.get(agenda.tried) else {
                (agenda.price, agenda.tried) = (agenda.price + 1, 0);
                continue;
            };
            let (state, directions) = (&states.leaping[state], self.wires.len());
            for at in 0..self.words.prefixes.len() * directions {
                let paths = Paths { prefix: at / directions, direction: at % directions };
                let price = agenda.price.saturating_sub(toll + self.words.prefixes[paths.prefix].price);
                let words = &self.words.all[..self.words.all.partition_point(|word| word.price <= price)];
                if words.is_empty() {
                    break;
                }
                for target in self.targets(paths, state) {
                    let (scenes, is_deniable) = trials.entry(paths).or_insert_with(|| {
                        self.work += 10 * (states.real.len() + states.leaping.len()) as u64;
                        let unfoldings = if agenda.may_unfold { &[][..] } else { &self.unfoldings[paths.direction] };
                        Self::trial(&self.words, self.wires[paths.direction], paths, states, unfoldings)
                    });
                    let barred =
                        Vec::from_iter(self.barred.iter().filter(|it| it.paths == paths).map(|it| &it.description));
                    let mut separation = Separation::new(words, is_deniable, target, state.values());
                    let found = separation.describe(price, scenes, &barred);
                    self.work += separation.work;
                    if let Some(description) = found {
                        return Some((Guess { paths, description }, Prospect::Clear));
                    }
                    let Some((description, obstacle)) = separation.obstacle else { continue };
                    let guess = Guess { paths, description };
                    if price <= HOPEFUL_PRICE && paths.prefix == 0 && !self.hoped.contains(&guess) {
                        self.hoped.push(guess.clone());
                        return Some((guess, Prospect::Obstructed));
                    }
                    agenda.note(obstacle);
                }
            }
            agenda.tried += 1;
        }
        None
    }

    /// The ends of paths that need a leap, and first those that it leads to directly.
    fn targets(&self, paths: Paths, state: &State) -> Vec<Matrix> {
        let [edge, reach] = self.wires[paths.direction].map(|wire| state.values()[wire]);
        let (prefix, real) = (state.values()[self.words.prefixes[paths.prefix].wire], edge.star(state.full()));
        let mut targets = Vec::from_iter((prefix * reach - prefix * real).pairs());
        targets.sort_by_cached_key(|&target| ((target * real.t()) & (prefix * reach)).len());
        targets.truncate(MOST_TARGETS);
        targets
    }

    /// The scene in each state, and for each word whether a description may deny it.
    ///
    /// A lemma like `x.star() <= id() | x * x.star()` is of no more use than the axiom. But it rules out all leaps in a
    /// finite state with no cycle, and so would hide the need for others. So no `unfolding` that holds of each path
    /// between different nodes may be denied.
    fn trial<'s>(
        words: &Words,
        [edge, reach]: [Wire; 2],
        paths: Paths,
        states: &'s States,
        unfoldings: &[usize],
    ) -> (Vec<Scene<'s>>, Vec<bool>) {
        let prefix = words.prefixes[paths.prefix].wire;
        let scene = |state: &'s State, leaping: Option<usize>| {
            let values = state.values();
            let ends = values[prefix] * values[reach];
            Scene {
                values,
                starts: if leaping.is_some() { values[prefix] } else { ends },
                ends,
                edge: values[edge],
                leaping,
            }
        };
        let mut scenes = Vec::from_iter(states.real.iter().rev().map(|state| scene(state, None)));
        let mut is_deniable = vec![true; words.all.len()];
        let is_own = scenes.iter().all(|it| (it.ends - it.values[reach]).is_empty());
        for &word in unfoldings.iter().filter(|_| is_own) {
            let lacks = |it: &Scene| !(it.ends - it.ends.diagonal() - it.values[words.all[word].wire]).is_empty();
            is_deniable[word] = scenes.iter().any(lacks);
        }
        scenes.extend(states.standing.iter().rev().map(|&at| scene(&states.leaping[at], Some(at))));
        (scenes, is_deniable)
    }
}
