//! Inferred annotations on disk, in a form that outlasts edits of their function.
//!
//! Nothing that is read is trusted. What comes out is well formed, speaks only of the function's variables, and is
//! accepted by [`Function::with`]. Whether it is true is for the obligations to say.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::ir::{Additions, Function, LoopAdditions, Term, Type, Var, check};

/// More terms than this are no result of inference.
const MOST_TERMS: usize = 2000;

#[derive(Serialize, Deserialize)]
struct Stored {
    /// How many variables the function had.
    count: usize,
    /// Those of them that are read.
    variables: Vec<Variable>,
    additions: Additions,
}

#[derive(Serialize, Deserialize)]
struct Variable {
    var: Var,
    name: String,
    /// It is this one, from 0, of so many with its name and type.
    occurrence: (usize, usize),
}

/// The variables of a function by name and type, in the order of their declarations.
struct Namesakes<'f>(HashMap<(&'f str, Type), Vec<Var>>);

impl<'f> Namesakes<'f> {
    fn of(function: &'f Function) -> Self {
        let mut all = HashMap::<_, Vec<Var>>::new();
        for var in function.variables() {
            all.entry((function.names[var.id as usize].as_str(), var.ty)).or_default().push(var);
        }
        Self(all)
    }

    fn get(&self, name: &'f str, ty: Type) -> &[Var] {
        self.0.get(&(name, ty)).map_or(&[], Vec::as_slice)
    }
}

/// `None` if nothing was added.
pub fn store(function: &Function, additions: &Additions) -> Option<Value> {
    let (terms, namesakes) = (additions.terms(), Namesakes::of(function));
    if terms.is_empty() {
        return None;
    }
    let variable = |var: Var| {
        let name = function.names.get(var.id as usize)?;
        let all = namesakes.get(name, var.ty);
        Some(Variable { var, name: name.clone(), occurrence: (all.iter().position(|&it| it == var)?, all.len()) })
    };
    let variables = Term::free_vars(terms).into_iter().filter_map(variable).collect();
    serde_json::to_value(Stored { count: function.names.len(), variables, additions: additions.clone() }).ok()
}

/// Those of the stored annotations that fit the function as it is now. `None` if there are none.
pub fn restore(function: &Function, stored: &Value) -> Option<Additions> {
    let stored = Stored::deserialize(stored).ok()?;
    let earlier = &stored.additions;
    if earlier.terms().len() > MOST_TERMS {
        return None;
    }
    let mut restorer = Restorer { function, renamed: matched(function, &stored), snapshots: Additions::default() };
    let loops = function.heads().len();
    let mut additions = Additions::default();
    for (&at, added) in earlier.loops.range(..loops) {
        additions.loops.insert(at, restorer.of_loop(at, added, stored.count));
    }
    additions.variant = restorer.variant(&earlier.variant, |variant, all| all.variant = variant);
    (!additions.terms().is_empty() && function.with(&additions).is_some()).then_some(additions)
}

/// What each stored variable is now.
fn matched(function: &Function, stored: &Stored) -> BTreeMap<Var, Var> {
    let (namesakes, all) = (Namesakes::of(function), function.variables());
    let now = |Variable { var, name, occurrence: (at, of) }: &Variable| {
        let named = namesakes.get(name, var.ty);
        let is_renamed = named.len() != *of && stored.count == function.names.len() && all.contains(var);
        Some((*var, if is_renamed { *var } else { *named.get(*at)? }))
    };
    stored.variables.iter().filter_map(now).collect()
}

struct Restorer<'f> {
    function: &'f Function,
    renamed: BTreeMap<Var, Var>,
    /// Those that have been kept so far, and no clauses.
    snapshots: Additions,
}

impl Restorer<'_> {
    fn of_loop(&mut self, at: usize, earlier: &LoopAdditions, count: usize) -> LoopAdditions {
        for &(var, value) in &earlier.snapshots {
            if let Some((new, value)) = self.snapshot(at, var, value, count) {
                self.renamed.insert(var, new);
                self.snapshots.loops.entry(at).or_default().snapshots.push((new, value));
            }
        }
        let invariants = earlier.invariants.iter().filter_map(|&clause| self.term(clause, check::is_well_formed));
        let fits = |clause: &Term| self.accepts(|all| all.loops.entry(at).or_default().invariants.push(*clause));
        LoopAdditions {
            snapshots: self.snapshots.loops.get(&at).map(|kept| kept.snapshots.clone()).unwrap_or_default(),
            invariants: invariants.filter(fits).collect(),
            variant: self.variant(&earlier.variant, |variant, all| all.loops.entry(at).or_default().variant = variant),
        }
    }

    fn snapshot(&self, at: usize, var: Var, value: Term, count: usize) -> Option<(Var, Term)> {
        let id = (var.id as usize).checked_sub(count)? + self.function.names.len();
        let snapshot = (Var { id: id.try_into().ok()?, ..var }, self.term(value, check::is_well_formed)?);
        let fits = || self.accepts(|all| all.loops.entry(at).or_default().snapshots.push(snapshot));
        (check::may_hold(var.ty, snapshot.1) && fits()).then_some(snapshot)
    }

    /// All of its parts, or none.
    fn variant(&self, earlier: &[Term], put: impl FnOnce(Vec<Term>, &mut Additions)) -> Vec<Term> {
        let parts: Option<Vec<Term>> = earlier.iter().map(|&it| self.term(it, check::is_well_formed_measure)).collect();
        parts.filter(|parts| self.accepts(|all| put(parts.clone(), all))).unwrap_or_default()
    }

    fn term(&self, earlier: Term, is_well_formed: fn(Term) -> bool) -> Option<Term> {
        let is_known = |var: &Var| self.renamed.contains_key(var) || var.id == Var::UNDEFINED.id;
        let is_known = Term::free_vars([earlier]).iter().all(is_known);
        let rename = || earlier.substitute_unfolded(|var| self.renamed.get(&var).copied().map(Term::var));
        is_known.then(rename).filter(|&term| is_well_formed(term))
    }

    fn accepts(&self, add: impl FnOnce(&mut Additions)) -> bool {
        let mut additions = self.snapshots.clone();
        add(&mut additions);
        self.function.with(&additions).is_some()
    }
}
