//! Annotations that the user did not write. Whatever they say, adding them weakens no obligation of the function.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::check::{is_well_formed, is_well_formed_measure, may_hold};
use super::{Clause, Function, Kind, Loop, Sort, Stmt, Term, Var, descends};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Additions {
    /// By the position of the loop among the [heads](Function::heads).
    pub loops: BTreeMap<usize, LoopAdditions>,
    /// Of a recursive function that has none, over the variables of its inputs.
    pub variant: Vec<Term>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct LoopAdditions {
    /// New variables, numbered past those of the function, which get these values just before the loop. Its clauses may
    /// read them, and those of the loops inside it.
    pub snapshots: Vec<(Var, Term)>,
    pub invariants: Vec<Term>,
    /// It counts only where none is written.
    pub variant: Vec<Term>,
}

impl Additions {
    pub fn terms(&self) -> Vec<Term> {
        let loops = self.loops.values().flat_map(|added| {
            added.snapshots.iter().map(|(_, value)| value).chain(&added.invariants).chain(&added.variant)
        });
        loops.chain(&self.variant).copied().collect()
    }
}

/// Snapshots are numbered less than this far past the variables of the function.
const MOST_SNAPSHOTS: usize = 1 << 12;

impl Function {
    /// The function with more annotations, each of which has the site of its loop. An added invariant follows the
    /// written ones. `None` if a snapshot is no new variable, or a term is ill-formed or reads a variable that it
    /// may not.
    pub fn with(&self, additions: &Additions) -> Option<Self> {
        if !is_variant(&additions.variant) {
            return None;
        }
        let (own, names) = (self.names.len(), self.names.clone());
        let unsure = if additions.loops.is_empty() { Vec::new() } else { self.unsure() };
        let (snapshots, taken) = Default::default();
        let mut adder = Adder { additions, own, names, unsure, loops: 0, snapshots, taken };
        let body = adder.block(&self.body)?;
        Some(Self { body, names: adder.names, ..self.clone() })
    }
}

fn is_variant(parts: &[Term]) -> bool {
    parts.iter().all(|&part| is_well_formed_measure(part))
}

struct Adder<'a> {
    additions: &'a Additions,
    /// How many variables the function has.
    own: usize,
    names: Vec<String>,
    /// For each loop, the variables that only some paths to it have set.
    unsure: Vec<BTreeSet<Var>>,
    /// How many have been met.
    loops: usize,
    /// Those of the enclosing loops.
    snapshots: Vec<Var>,
    /// The numbers of all snapshots so far.
    taken: BTreeSet<u32>,
}

impl Adder<'_> {
    fn block(&mut self, body: &[Stmt]) -> Option<Vec<Stmt>> {
        let mut out = Vec::new();
        for stmt in body {
            let stmt = match stmt {
                Stmt::If(test, then, otherwise) => Stmt::If(*test, self.block(then)?, self.block(otherwise)?),
                Stmt::Block(label, body) => Stmt::Block(*label, self.block(body)?),
                Stmt::Check(clauses, scope) => {
                    Stmt::Check(clauses.iter().map(|clause| self.descent(clause)).collect(), scope.clone())
                }
                Stmt::Loop(repeat) => Stmt::Loop(self.repeat(repeat, &mut out)?),
                other => other.clone(),
            };
            out.push(stmt);
        }
        Some(out)
    }

    fn descent(&self, (kind, clause): &(Kind, Clause)) -> (Kind, Clause) {
        let (Kind::Descent(arguments), variant @ [_, ..]) = (kind, &self.additions.variant[..]) else {
            return (kind.clone(), *clause);
        };
        let argument = |var| arguments.iter().find(|(input, _)| *input == var).map(|(_, value)| *value);
        let is_foreign = |var: Var| var.id != Var::UNDEFINED.id && argument(var).is_none();
        // A claim that has been put under a guard or a binder has moved away from the state that its arguments are of.
        if clause.term.as_bool() != Some(false) || Term::free_vars(variant.to_vec()).into_iter().any(is_foreign) {
            return (kind.clone(), *clause);
        }
        let parts = Vec::from_iter(variant.iter().map(|&part| (part, part.substitute_unfolded(argument))));
        (Kind::RecursionVariant, Clause { term: descends(&parts), ..*clause })
    }

    fn repeat(&mut self, repeat: &Loop, before: &mut Vec<Stmt>) -> Option<Loop> {
        let (none, outer) = (LoopAdditions::default(), self.snapshots.len());
        let added = self.additions.loops.get(&self.loops).unwrap_or(&none);
        let unsure = self.unsure.get_mut(self.loops).map(std::mem::take).unwrap_or_default();
        self.loops += 1;
        let named = repeat.scope.iter().flat_map(|binding| binding.layout.terms());
        let named = Term::free_vars(named.chain(repeat.step.map(|(var, _)| Term::var(var))));
        let read = added.invariants.iter().chain(&added.variant).copied();
        let values = added.snapshots.iter().map(|&(_, value)| value);
        if Term::free_vars(read.clone().chain(values)).iter().any(|var| unsure.contains(var) && !named.contains(var)) {
            return None;
        }
        for &(var, value) in &added.snapshots {
            let is_new = (self.own..self.own + MOST_SNAPSHOTS).contains(&(var.id as usize));
            let fits = is_well_formed(value) && may_hold(var.ty, value) && self.knows([value]);
            if !is_new || !self.taken.insert(var.id) || !fits {
                return None;
            }
            let name = format!("entry({})", super::Printer::new(&self.names).formula(value));
            self.names.resize(self.names.len().max(var.id as usize + 1), String::new());
            self.names[var.id as usize] = name;
            self.snapshots.push(var);
            before.push(Stmt::Assign(var, value));
        }
        // At the head a variable that the loop changes is taken to lie within its type. Only of those that have a name,
        // and of the position, is that sure, and a claim about another could contradict it.
        let carried = repeat.carried();
        let is_hidden = |var: &Var| carried.contains_key(var) && !named.contains(var);
        if !self.knows(read.clone())
            || Term::free_vars(read).iter().any(is_hidden)
            || added.invariants.iter().any(|&clause| clause.sort() != Sort::Bool || !is_well_formed(clause))
            || !is_variant(&added.variant)
        {
            return None;
        }
        let mut repeat = Loop { body: self.block(&repeat.body)?, ..repeat.clone() };
        self.snapshots.truncate(outer);
        repeat.invariants.extend(added.invariants.iter().map(|&term| Clause { term, site: repeat.site }));
        if let Some(variant) = repeat.variant.as_mut().filter(|variant| variant.parts.is_empty()) {
            variant.parts.clone_from(&added.variant);
        }
        Some(repeat)
    }

    /// Whether each variable is the function's, or a snapshot that has its value.
    fn knows(&self, terms: impl IntoIterator<Item = Term>) -> bool {
        let is_known =
            |var: &Var| (var.id as usize) < self.own || var.id == Var::UNDEFINED.id || self.snapshots.contains(var);
        Term::free_vars(terms).iter().all(is_known)
    }
}
