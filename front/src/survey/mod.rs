//! Which functions of a crate fit the verified subset, for a tool that compiles nothing.
//!
//! Each function is lowered as if all of them stood under `#[verified]`. No rustc confirms what a name means.

mod entries;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::PathBuf;

use tarski_core::callees::conclude;
use tarski_core::ir::Function;
use tarski_core::report::Verdict;
use tarski_core::verifier::Verifier;

use crate::elaborate::{Elaborator, Knowledge};
use crate::error::Error;
use crate::lower::Inlining;
use crate::model::{Elaborate, Rules};
use crate::names::{Configuration, Invocation, Sources, Tree};
use crate::registry::Registry;
use crate::syntax::{FunctionId, origin};

pub struct Crate {
    pub name: String,
    pub root: PathBuf,
    pub is_2015: bool,
    /// The name of each dependency, and its root file if that is known.
    pub dependencies: BTreeMap<String, Option<PathBuf>>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub file: PathBuf,
    pub line: usize,
    pub column: usize,
}

impl Place {
    fn of(span: proc_macro2::Span) -> Self {
        let origin = origin::of(span);
        Self {
            file: origin.file.path.clone().unwrap_or_default(),
            line: origin.start.line,
            column: origin.start.column + 1,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Blocker {
    pub place: Place,
    /// What `#[verified]` would say.
    pub message: String,
    /// It is no fault of the function's own, but a callee that does not fit.
    pub is_inherited: bool,
}

impl Blocker {
    fn all(error: &Error, fallback: &Place) -> Vec<Self> {
        let Error::At(causes) = error else { return Vec::new() };
        let blocker = |cause: syn::Error| {
            let place = Some(Place::of(cause.span())).filter(|it| !it.file.as_os_str().is_empty());
            Self { place: place.unwrap_or(fallback.clone()), message: cause.to_string(), is_inherited: false }
        };
        causes.into_iter().map(blocker).collect()
    }
}

pub struct Surveyed {
    pub name: String,
    pub place: Place,
    pub loops: usize,
    /// It fits if it has none.
    pub blockers: Vec<Blocker>,
    /// If it fits: what is to be verified, with the bodies of short callees in the place of their calls.
    pub function: Option<Function>,
}

/// Each function with a body that no macro writes, in the order of the sources. `progress` is told how many steps
/// there are, and the function of each.
pub fn survey(krate: &Crate, verifier: &'static dyn Verifier, progress: &dyn Fn(usize, &str)) -> Vec<Surveyed> {
    let invocation = Invocation {
        root: Some(krate.root.clone()),
        crate_name: krate.name.clone(),
        is_2015: krate.is_2015,
        externs: krate.dependencies.clone(),
        is_surveyed: true,
        ..Invocation::default()
    };
    let mut configuration = Configuration::guessed();
    let tree = Tree::load(&invocation, &mut Sources::whole(), &mut configuration);
    let mut registry = Registry::new(tree, invocation, configuration.clone(), usize::BITS as u8, verifier);
    let listed = entries::enter(&mut registry, &configuration);
    registry.settle();

    let verify = |function: &Function| conclude(function, Verdict::Proved, Vec::new());
    let mut inlining = Knowledge::new(Rules::Current);
    inlining.inlining = Inlining::Short;
    let knowledge = [Knowledge::new(Rules::Current), inlining];
    let [plain, inlining] =
        knowledge.each_ref().map(|knowledge| Elaborator { registry: &registry, knowledge, verify: &verify });
    let steps = 2 * listed.len();
    for (function, id) in &listed {
        progress(steps, &function.name);
        id.iter().for_each(|&id| drop(plain.contract(id)));
    }
    let mut blockers = blockers(&plain, &listed);
    let complete = |(mut function, id): (Surveyed, Option<FunctionId>)| {
        progress(steps, &function.name);
        function.blockers.extend(id.and_then(|id| blockers.remove(&id)).unwrap_or_default());
        if let Some(id) = id.filter(|_| function.blockers.is_empty()) {
            inlining.contract(id);
            function.function = lowered(inlining.knowledge, id).or_else(|| lowered(plain.knowledge, id));
        }
        function
    };
    let mut functions = Vec::from_iter(listed.into_iter().map(complete));
    functions.sort_by(|a, b| a.place.cmp(&b.place));
    functions
}

fn lowered(knowledge: &Knowledge, id: FunctionId) -> Option<Function> {
    knowledge.outcome(id, |it| it.lowered.function.clone())
}

/// What blocks each function that does not fit: its own faults, and each callee that does not fit.
fn blockers(
    elaborator: &Elaborator,
    listed: &[(Surveyed, Option<FunctionId>)],
) -> HashMap<FunctionId, BTreeSet<Blocker>> {
    let (registry, knowledge) = (elaborator.registry, elaborator.knowledge);
    let place = |id: FunctionId| Place::of(registry[id].sig.ident.span());
    let mut found = HashMap::<_, BTreeSet<_>>::new();
    for (&id, error) in &*knowledge.blocked.borrow() {
        found.insert(id, Blocker::all(error, &place(id)).into_iter().collect());
    }
    let mut callers = HashMap::<_, BTreeSet<_>>::new();
    knowledge
        .calls
        .borrow()
        .iter()
        .filter(|(a, b)| a != b)
        .for_each(|&(a, b)| _ = callers.entry(b).or_default().insert(a));
    let names = HashMap::<_, _>::from_iter(listed.iter().filter_map(|(it, id)| Some(((*id)?, it.name.clone()))));
    let mut pending = Vec::from_iter(found.keys().copied());
    while let Some(callee) = pending.pop() {
        let name = names.get(&callee).cloned().unwrap_or(registry[callee].sig.ident.to_string());
        for &caller in callers.get(&callee).into_iter().flatten() {
            pending.extend((!found.contains_key(&caller)).then_some(caller));
            let message = format!("it calls `{name}`, which does not fit");
            found.entry(caller).or_default().insert(Blocker { place: place(callee), message, is_inherited: true });
        }
    }
    // What is wrong with a struct, or with the head of an `impl`, has been said there.
    for (&id, own) in found.iter_mut().filter(|(_, own)| own.is_empty()) {
        let home = registry[id.entry].owner.and_then(|decl| registry.family_of(decl)).map(|family| family.home);
        let blocked = knowledge.blocked.borrow();
        for entry in [id.entry].into_iter().chain(home) {
            let faults = knowledge.findings.borrow().get(&entry).and_then(|it| it.faults.clone().finish().err());
            let others = Vec::from_iter(
                registry
                    .functions_of(entry)
                    .filter_map(|it| blocked.get(&it))
                    .flat_map(|it| Blocker::all(it, &place(id))),
            );
            own.extend(faults.iter().flat_map(|it| Blocker::all(it, &place(id))).filter(|it| !others.contains(it)));
        }
        if own.is_empty() {
            let message = "it uses a type or a definition that does not fit".to_owned();
            own.insert(Blocker { place: place(id), message, is_inherited: true });
        }
    }
    found
}
