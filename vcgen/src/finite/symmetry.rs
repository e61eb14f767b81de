//! Leaving out states that are renumberings of others.
//!
//! The rows and the columns of each relation are put in a *class*, such that a sequent keeps its truth value when the
//! nodes are permuted in one class alone. Whatever sees the order of nodes joins the class [`ORDERED`], which is never
//! permuted. So in `rank * successor()` the columns of `rank` are ordered, but its rows need not be.

use std::collections::{BTreeMap, BTreeSet};

use super::circuit::{Bit, Circuit};
use super::facts::Facts;
use super::matrix::Matrix;
use super::translate::{Result, Translator};
use crate::ir::{Op, Sort, Term, Type, Var};
use crate::quick::Memo;

type Class = usize;

const ORDERED: Class = 0;

/// How many points get their path to the root numbered first.
const PATHS: usize = 3;

/// How the value of a term changes when the variables are permuted.
#[derive(Clone, Copy)]
enum Sides {
    /// Rows and columns move with their class. Without one, all rows (or all columns) are the same.
    Apart(Option<Class>, Option<Class>),
    /// Any permutation that moves rows and columns alike leaves it as it is, as with the identity.
    Alike,
}

/// Classes, with the ones that have been found to be the same.
struct Classes {
    parents: Vec<Class>,
}

impl Classes {
    fn fresh(&mut self) -> Option<Class> {
        self.parents.push(self.parents.len());
        Some(self.parents.len() - 1)
    }

    fn find(&self, mut class: Class) -> Class {
        while self.parents[class] != class {
            class = self.parents[class];
        }
        class
    }

    fn unite(&mut self, a: Option<Class>, b: Option<Class>) -> Option<Class> {
        let (Some(a), Some(b)) = (a, b) else { return a.or(b) };
        let (a, b) = (self.find(a), self.find(b));
        self.parents[a.max(b)] = a.min(b);
        Some(a.min(b))
    }

    /// Of two relations that are combined pair by pair.
    fn overlay(&mut self, a: Sides, b: Sides) -> Sides {
        match (a, b) {
            (Sides::Apart(a, b), Sides::Apart(c, d)) => Sides::Apart(self.unite(a, c), self.unite(b, d)),
            (Sides::Apart(rows, columns), _) | (_, Sides::Apart(rows, columns)) => {
                self.unite(rows, columns).map_or(Sides::Alike, |both| Sides::Apart(Some(both), Some(both)))
            }
            _ => Sides::Alike,
        }
    }

    /// The classes of the rows and of the columns of each free relation variable.
    fn infer(subterms: &[Term], facts: &Facts) -> BTreeMap<Var, (Class, Option<Class>)> {
        use Sides::{Alike, Apart};
        let mut classes = Self { parents: vec![ORDERED] };
        let mut sides: Memo<Term, Sides> = Memo::default();
        for &term in subterms {
            let relations = term.args().iter().filter(|arg| arg.sort() == Sort::Rel);
            let operands: Vec<Sides> = relations.map(|arg| sides[arg]).collect();
            let own = match (term.op(), &operands[..]) {
                (Op::Var(var), _) => match facts.type_of(*var) {
                    Type::Point | Type::Set => Apart(classes.fresh(), None),
                    _ => Apart(classes.fresh(), classes.fresh()),
                },
                (Op::Zero | Op::Node, _) => Apart(Some(ORDERED), None),
                (Op::Successor | Op::Unpacked(_), _) => Apart(Some(ORDERED), Some(ORDERED)),
                (Op::Index, &[point]) => classes.overlay(point, Apart(Some(ORDERED), None)),
                // The body of a definition may do anything with them, and an array has them in order.
                (Op::Apply(_) | Op::Packed(_), relations) => {
                    let ordered = Apart(Some(ORDERED), Some(ORDERED));
                    relations.iter().fold(ordered, |ordered, &relation| classes.overlay(relation, ordered))
                }
                (Op::Id, _) => Alike,
                (Op::Union | Op::Inter | Op::Eq | Op::Le | Op::Ite, &[a, b]) => classes.overlay(a, b),
                (Op::Star, &[a]) => classes.overlay(a, Alike),
                (Op::Transpose, &[Apart(rows, columns)]) => Apart(columns, rows),
                (Op::Compose, &[Apart(rows, out), Apart(into, columns)]) => {
                    classes.unite(out, into);
                    Apart(rows, columns)
                }
                (Op::Compose, &[Alike, a] | &[a, _]) | (Op::Transpose | Op::Complement | Op::Named(_), &[a, ..]) => a,
                // The constants, the leaves that do not live on nodes, and terms that are no relations.
                _ => Apart(None, None),
            };
            sides.insert(term, own);
        }
        let of_var = |term: &Term| match (term.as_var()?, sides[term]) {
            (var, Apart(rows, columns)) if var.id < Var::FIRST_BOUND && term.sort() == Sort::Rel => {
                Some((var, (classes.find(rows?), columns.map(|class| classes.find(class)))))
            }
            _ => None,
        };
        subterms.iter().filter_map(of_var).collect()
    }
}

/// A numbering is chosen class by class: first for that of one assumed forest, and then for all others together.
#[derive(Default)]
pub struct Symmetry {
    /// The forest, and the points of its class whose paths come first.
    forest: Option<(Var, Vec<Var>)>,
    /// The other classes that may be permuted.
    others: BTreeSet<Class>,
    /// The variables that no hypothesis defines, points first, with their classes.
    vars: Vec<(Type, Var, Class, Option<Class>)>,
}

impl Symmetry {
    /// `subterms` are those of the whole sequent, before anything is substituted.
    pub fn of(subterms: &[Term], facts: &Facts) -> Self {
        let free = Classes::infer(subterms, facts).into_iter().filter(|(var, _)| !facts.definitions.contains_key(var));
        let mut vars: Vec<_> = free.map(|(var, (rows, columns))| (facts.type_of(var), var, rows, columns)).collect();
        vars.sort();
        let mut others: BTreeSet<Class> = vars.iter().flat_map(|var| [Some(var.2), var.3]).flatten().collect();
        others.remove(&ORDERED);
        let forest = vars
            .iter()
            .find(|&&(_, var, rows, columns)| facts.forests.contains(&var) && rows != ORDERED && columns == Some(rows));
        let forest = forest.map(|&(_, forest, class, _)| {
            others.remove(&class);
            let points = vars.iter().filter(|&&(ty, _, rows, _)| ty == Type::Point && rows == class);
            (forest, points.map(|&(_, point, ..)| point).take(PATHS).collect())
        });
        Self { forest, others, vars }
    }

    /// The last node that a point can be, or that a mapping can have in this row.
    pub fn last_node(&self, var: Var, row: usize) -> Option<usize> {
        if self.forest.as_ref().is_some_and(|(forest, _)| *forest == var) {
            return Some(row);
        }
        // In the greatest of all renumberings, the points of a class take the first nodes.
        let at = self.vars.iter().position(|&(ty, found, ..)| found == var && ty == Type::Point)?;
        let class = self.vars[at].2;
        self.others.contains(&class).then(|| self.vars[..at].iter().filter(|earlier| earlier.2 == class).count())
    }

    pub fn assume(&self, translator: &mut Translator) -> Result<()> {
        if let Some((forest, points)) = &self.forest {
            let parents = translator.matrix(Term::var(*forest))?;
            // This follows from the numbering. Said outright, it makes constants of many gates.
            if let Some(&first) = points.first() {
                let (p, x) = (Term::var(*forest), Term::var(first));
                let root = p.star().read(x) & ((p & Term::id()) * Term::top());
                for (node, bit) in translator.matrix(root)?.column(0).into_iter().enumerate() {
                    translator.circuit.assume(if node == 0 { bit } else { !bit });
                }
            }
            let points: Result<Vec<_>> = points.iter().map(|&point| translator.matrix(Term::var(point))).collect();
            number_forest(&mut translator.circuit, &parents, &points?);
        }
        for &class in &self.others {
            for node in 1..translator.scope.nodes {
                let pairs = self.swapped_bits(translator, class, node)?;
                assume_no_smaller(&mut translator.circuit, &pairs[..pairs.len().min(3 * translator.scope.nodes)]);
            }
        }
        Ok(())
    }

    /// The bits that trade places when `node` is swapped with the one before it, in a fixed order of all bits.
    fn swapped_bits(&self, translator: &mut Translator, class: Class, node: usize) -> Result<Vec<(Bit, Bit)>> {
        let swap = |side: Option<Class>, at: usize| match at {
            _ if side != Some(class) => at,
            _ if at == node => node - 1,
            _ if at == node - 1 => node,
            _ => at,
        };
        let mut pairs = Vec::new();
        for &(_, var, rows, columns) in &self.vars {
            let matrix = translator.matrix(Term::var(var))?;
            let width = if columns.is_some() { matrix.size } else { 1 };
            for (from, to) in (0..matrix.size).flat_map(|from| (0..width).map(move |to| (from, to))) {
                let image = (swap(Some(rows), from), swap(columns, to));
                if (from, to) < image {
                    pairs.push((matrix.at(from, to), matrix.at(image.0, image.1)));
                }
            }
        }
        Ok(pairs)
    }
}

/// Any forest can be numbered like this. Take the points in turn, and number what is new of the path from the root
/// down to the point. Then number the remaining roots, and then the remaining children of node 0, of node 1, and so on.
/// No parent comes after its child, which [`Symmetry::last_node`] has built in.
fn number_forest(circuit: &mut Circuit, parents: &Matrix, points: &[Matrix]) {
    let size = parents.size;
    let mut on_a_path = vec![Bit::FALSE; size];
    for point in points {
        let point = point.column(0);
        let reached: Vec<Bit> = (0..size).map(|node| circuit.any(&point[node..])).collect();
        for node in 1..size {
            let continues = circuit.any(&[on_a_path[node - 1], !reached[node], parents.at(node, node - 1)]);
            circuit.assume(continues);
        }
        on_a_path = on_a_path.iter().zip(reached).map(|(&before, now)| circuit.or(before, now)).collect();
    }
    for (node, &exempt) in on_a_path.iter().enumerate().take(size - 1) {
        for parent in 0..node {
            let next_is_no_earlier = &parents.row(node + 1)[parent..=node];
            let rises = circuit.any(&[&[exempt, !parents.at(node, parent)], next_is_no_earlier].concat());
            circuit.assume(rises);
        }
    }
}

/// The first bits of the pairs, read as a binary number, are at least the second ones.
fn assume_no_smaller(circuit: &mut Circuit, pairs: &[(Bit, Bit)]) {
    let mut tied = Bit::TRUE;
    for &(own, image) in pairs {
        let holds = circuit.any(&[!tied, own, !image]);
        circuit.assume(holds);
        let not_ahead = circuit.implies(own, image);
        tied = circuit.and(tied, not_ahead);
    }
}
