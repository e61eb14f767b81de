//! The question that an engine answers, and a form of it that does not depend on names or on the order of clauses.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{Hash, Hasher};

use crate::ir::{Op, Term, Var};

/// The claim that *each* goal follows from the hypotheses, for all values of the free variables.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sequent {
    pub hypotheses: Vec<Term>,
    pub goals: Vec<Term>,
}

/// A sequent in canonical form, with the way back to the one it was made from.
#[derive(Clone, Debug)]
pub struct Canonical {
    /// Its free variables are numbered from 0. No hypothesis and no goal is dropped.
    pub sequent: Sequent,
    /// The original of each variable, by its new number.
    pub vars: Vec<Var>,
    /// The original position of each hypothesis.
    pub hypotheses: Vec<usize>,
    /// The original position of each goal.
    pub goals: Vec<usize>,
}

impl Sequent {
    /// The hypotheses, and then the goals.
    pub fn terms(&self) -> impl Iterator<Item = Term> + '_ {
        self.hypotheses.iter().chain(&self.goals).copied()
    }

    /// The same claim with its clauses sorted and its variables renumbered. The hashes only choose the order, so a
    /// collision can cost a cache hit but cannot change the meaning.
    pub fn canonical(&self) -> Canonical {
        let shape = Shape::of(self);
        let hashes = shape.distinguish();
        let order = |terms: &[Term]| {
            let mut order: Vec<usize> = (0..terms.len()).collect();
            order.sort_by_key(|&at| hashes[shape.position[&terms[at]]]);
            order
        };
        let (hypotheses, goals) = (order(&self.hypotheses), order(&self.goals));
        let roots = hypotheses.iter().map(|&at| self.hypotheses[at]).chain(goals.iter().map(|&at| self.goals[at]));

        let mut vars = Vec::new();
        let mut renamed: HashMap<Term, Term> = HashMap::new();
        for term in Term::subterms(roots) {
            let copy = if let Some(var) = free(term) {
                vars.push(var);
                Term::var(Var { id: vars.len() as u32 - 1, ty: var.ty })
            } else {
                Term::raw(term.op().clone(), &term.args().iter().map(|arg| renamed[arg]).collect::<Vec<_>>())
            };
            renamed.insert(term, copy);
        }
        let pick = |order: &[usize], terms: &[Term]| order.iter().map(|&at| renamed[&terms[at]]).collect();
        let sequent = Self { hypotheses: pick(&hypotheses, &self.hypotheses), goals: pick(&goals, &self.goals) };
        Canonical { sequent, vars, hypotheses, goals }
    }
}

fn free(term: Term) -> Option<Var> {
    term.as_var().filter(|var| var.id < Var::FIRST_BOUND)
}

/// The subterms of a sequent as a graph, operands first, without the numbers of free variables.
struct Shape {
    position: HashMap<Term, usize>,
    operands: Vec<Vec<usize>>,
    labels: Vec<u64>,
    /// Whether the subterm is a hypothesis, a goal, both or neither.
    roles: Vec<u64>,
    vars: Vec<usize>,
}

impl Shape {
    fn of(sequent: &Sequent) -> Self {
        let terms = Term::subterms(sequent.terms());
        let position: HashMap<Term, usize> = terms.iter().copied().zip(0..).collect();
        let label = |term: &Term| {
            let mut hasher = Mixer(0);
            free(*term).map_or(term.op().clone(), |var| Op::Var(Var { id: 0, ..var })).hash(&mut hasher);
            hasher.finish()
        };
        let mut roles = vec![0; terms.len()];
        sequent.hypotheses.iter().for_each(|term| roles[position[term]] |= 1);
        sequent.goals.iter().for_each(|term| roles[position[term]] |= 2);
        Self {
            operands: terms.iter().map(|term| term.args().iter().map(|arg| position[arg]).collect()).collect(),
            labels: terms.iter().map(label).collect(),
            vars: (0..terms.len()).filter(|&at| free(terms[at]).is_some()).collect(),
            roles,
            position,
        }
    }

    /// A hash of each subterm under labels that tell all variables apart. A variable is labelled by the places where
    /// it occurs, in rounds. Variables that stay alike are almost always interchangeable, so any one is singled out.
    fn distinguish(&self) -> Vec<u64> {
        let mut labels = self.labels.clone();
        let mut classes = 0;
        for _ in 0..ROUNDS {
            let places = self.places(&self.hashes(&labels));
            self.vars.iter().for_each(|&var| labels[var] = mix(labels[var], places[var]));
            let refined = self.vars.iter().map(|&var| labels[var]).collect::<BTreeSet<_>>().len();
            if refined == self.vars.len() {
                break;
            }
            if refined == classes {
                let mut alike: BTreeMap<u64, Vec<usize>> = BTreeMap::new();
                self.vars.iter().for_each(|&var| alike.entry(labels[var]).or_default().push(var));
                if let Some(class) = alike.values().find(|class| class.len() > 1) {
                    labels[class[0]] = mix(labels[class[0]], 1);
                }
            }
            classes = refined;
        }
        self.hashes(&labels)
    }

    fn hashes(&self, labels: &[u64]) -> Vec<u64> {
        let mut hashes = labels.to_vec();
        for (at, operands) in self.operands.iter().enumerate() {
            for &operand in operands {
                hashes[at] = mix(hashes[at], hashes[operand]);
            }
        }
        hashes
    }

    /// A hash of the set of paths from a clause to each subterm.
    fn places(&self, hashes: &[u64]) -> Vec<u64> {
        let mut places = self.roles.clone();
        for (at, operands) in self.operands.iter().enumerate().rev() {
            let around = mix(places[at], hashes[at]);
            for (&operand, side) in operands.iter().zip(0..) {
                places[operand] = places[operand].wrapping_add(mix(around, side));
            }
        }
        places
    }
}

/// Each round takes linear time. Ties that outlast them all keep the order in which they were given.
const ROUNDS: usize = 64;

fn mix(state: u64, word: u64) -> u64 {
    let spread = |x: u64| (x ^ (x >> 31)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    spread(spread(spread(state.wrapping_add(1)).wrapping_add(word)))
}

/// Unlike the standard library's hasher, this one stays the same from one release of Rust to the next.
struct Mixer(u64);

impl Hasher for Mixer {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.0 = mix(self.0, byte.into()));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::Type;

    /// A chain of inclusions, a ring of them in which all variables look alike, and two goals.
    fn example(ids: [u32; 6]) -> Sequent {
        let [a, b, c, d, e, f] = ids.map(|id| Term::var(Var { id, ty: Type::Rel }));
        Sequent {
            hypotheses: vec![a.at_most(b), b.at_most(c), d.at_most(e), e.at_most(f), f.at_most(d)],
            goals: vec![a.at_most(c), a.star().at_most(b.star())],
        }
    }

    #[test]
    fn renaming_and_reordering_give_the_same_sequent() {
        let expected = example([0, 1, 2, 3, 4, 5]).canonical().sequent;
        for turn in 0..5 {
            let mut other = example([9, 4, 70, 2, 11, 0]);
            other.hypotheses.rotate_left(turn);
            other.hypotheses.swap(0, 3);
            other.goals.reverse();
            assert_eq!(other.canonical().sequent, expected);
        }
    }

    #[test]
    fn the_maps_lead_back_to_the_original() {
        let original = example([9, 4, 70, 2, 11, 0]);
        let Canonical { sequent, vars, hypotheses, goals } = original.canonical();
        let back = |term: &Term| term.substitute(|var| Some(Term::var(vars[var.id as usize])));
        assert!(sequent.hypotheses.iter().map(back).eq(hypotheses.iter().map(|&at| original.hypotheses[at])));
        assert!(sequent.goals.iter().map(back).eq(goals.iter().map(|&at| original.goals[at])));
        assert_eq!((hypotheses.len(), goals.len(), vars.len()), (5, 2, 6));
    }
}
