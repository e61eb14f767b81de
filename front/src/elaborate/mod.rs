//! Giving meaning to the annotated items of a crate. Each struct, invariant, definition and function is worked out
//! once, when it is first needed, so a callee is verified before its callers.

mod confirmations;
mod cycles;
mod definitions;
mod encapsulation;
mod export;
mod generic;
mod invariant;
mod laws;

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;
use std::rc::Rc;
use std::sync::Arc;

pub use confirmations::general;
use proc_macro2::TokenStream;
use tarski_core::ir::Function;
use tarski_core::report::{Report, Severity, Verdict};

use crate::error::{Error, Faults, Result, both, fail, guarded};
use crate::lower::{self, Inlining, Lowered, Signature};
use crate::model::{Context, Elaborate, Environment, Lawful, Rules};
use crate::registry::{Family, Registry};
use crate::syntax::{EntryId, FunctionId, Role, name_of};
use crate::types::{
    Contract, Contracts, Definition, Generics, Invariant, OpenSpec, Standing, Struct, Substitution, Trait, Ty,
};

const CIRCULAR: &str = "this is defined in terms of itself, by way of a trait or of a generic argument";

/// What became of a function with a contract.
pub struct Outcome {
    /// Among the routines of its item.
    pub position: usize,
    pub contract: Rc<Contract>,
    pub lowered: Lowered,
    pub report: Report,
}

/// What became of an item.
#[derive(Default)]
pub struct Findings {
    pub faults: Faults,
    /// Statements that rustc must accept beside it.
    pub confirmations: TokenStream,
    pub outcomes: Vec<Outcome>,
}

/// Results that are worked out once. One that is under way is `None`.
struct Memo<K, V>(RefCell<HashMap<K, Option<Result<V>>>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<K: Hash + Eq + Clone, V: Clone> Memo<K, V> {
    fn set(&self, key: K, value: Result<V>) {
        self.0.borrow_mut().insert(key, Some(value));
    }

    fn get(&self, key: &K, work: impl FnOnce() -> Result<V>) -> Option<Result<V>> {
        if let Some(known) = self.0.borrow().get(key) {
            return known.clone();
        }
        self.0.borrow_mut().insert(key.clone(), None);
        let result = work();
        self.0.borrow_mut().insert(key.clone(), Some(result.clone()));
        Some(result)
    }
}

/// All that has been worked out so far.
#[derive(Default)]
pub struct Knowledge {
    rules: Rules,
    structures: Memo<String, Arc<Struct>>,
    invariants: Memo<String, Rc<Invariant>>,
    definitions: Memo<FunctionId, Option<Rc<Definition>>>,
    contracts: Memo<FunctionId, Rc<Contract>>,
    items: Memo<EntryId, ()>,

    generics: Memo<(EntryId, Option<usize>), Rc<Generics>>,
    /// What has been read again for other types, by a text that names those.
    applied_invariants: Memo<String, Rc<Invariant>>,
    applied_definitions: Memo<String, Option<Rc<Definition>>>,
    applied_contracts: Memo<String, Rc<Contract>>,
    open: RefCell<Vec<cycles::Open>>,
    /// By their names.
    open_specs: RefCell<BTreeMap<String, OpenSpec>>,
    laws: Memo<String, Option<Rc<Lawful>>>,
    /// All of this again with each callee in the place of its calls, for the [laws].
    unfolded: OnceCell<Box<Knowledge>>,
    pub inlining: Inlining,
    /// Each function with a contract that another has asked for, after that one.
    pub calls: RefCell<Vec<(FunctionId, FunctionId)>>,
    /// What is wrong with each function that could not be lowered.
    pub blocked: RefCell<HashMap<FunctionId, Error>>,
    pub findings: RefCell<HashMap<EntryId, Findings>>,
}

impl Knowledge {
    pub fn new(rules: Rules) -> Self {
        Self { rules, ..Self::default() }
    }

    pub fn is_done(&self, entry: EntryId) -> bool {
        self.items.0.borrow().contains_key(&entry)
    }

    /// Something of what became of a function, once it has been lowered.
    pub fn outcome<T>(&self, id: FunctionId, read: impl FnOnce(&Outcome) -> T) -> Option<T> {
        self.findings.borrow().get(&id.entry)?.outcomes.iter().find(|it| it.position == id.position).map(read)
    }

    /// Whether the build has an error to show.
    pub fn has_errors(&self) -> bool {
        let fails = |outcome: &Outcome| outcome.contract.standing == Standing::Failed;
        let has = |found: &Findings| {
            matches!(found.faults.clone().finish(), Err(Error::At(_))) || found.outcomes.iter().any(fails)
        };
        self.findings.borrow().values().any(has)
    }
}

#[derive(Clone, Copy)]
pub struct Elaborator<'a> {
    pub registry: &'a Registry,
    pub knowledge: &'a Knowledge,
    pub verify: &'a dyn Fn(&Function) -> Report,
}

impl Elaborator<'_> {
    /// Works out each item that has not been yet.
    pub fn run(&self) {
        for entry in self.registry.entry_ids() {
            self.knowledge.items.get(&entry, || self.reported(entry, || self.item(entry)));
        }
    }

    fn item(&self, entry: EntryId) -> Result<()> {
        let (registry, env) = (self.registry, self.environment(entry));
        let family = registry[entry].owner.and_then(|decl| registry.family_of(decl));
        if let (Some(family), Some((path, ty @ Ty::Struct(_)))) = (family, &env.owner) {
            let mut cx = Context::new(&env);
            cx.confirm.ty(path, ty);
            self.confirm_in(entry, None, cx.confirm.tokens());
            self.invariant(family);
        }
        for id in registry.functions_of(entry) {
            match (registry[id].role, registry[id].is_constant) {
                (Role::Spec, _) => drop(self.definition(id)),
                (_, true) if !family.is_some_and(|family| self.must_keep_invariant(family, id)) => {}
                _ => drop(self.contract(id)),
            }
        }
        both(self.check_definitions(entry), registry[entry].item.faults.clone().finish()).map(drop)
    }

    pub fn environment(&self, entry: EntryId) -> Environment<'_> {
        self.environment_at(entry, None)
    }

    fn without_owner(&self, entry: EntryId) -> Environment<'_> {
        let (registry, rules) = (self.registry, self.knowledge.rules);
        Environment { registry, others: self, rules, entry, owner: None, generics: Rc::default(), is_applied: false }
    }

    /// An error is reported at the item that it is in. To the others, it is [elsewhere](Error::Elsewhere).
    fn reported<T>(&self, entry: EntryId, work: impl FnOnce() -> Result<T>) -> Result<T> {
        guarded(work).flatten().map_err(|error| {
            self.knowledge.findings.borrow_mut().entry(entry).or_default().faults.add(error);
            Error::Elsewhere
        })
    }

    fn key_of(&self, id: FunctionId) -> String {
        let (entry, name) = (&self.registry[id.entry], name_of(&self.registry[id].sig.ident));
        if entry.item.is_free() { entry.key.clone() } else { format!("{}::{name}", entry.key) }
    }

    fn verified(&self, id: FunctionId) -> Result<Rc<Contract>> {
        let routine = &self.registry[id];
        let mut faults = routine.faults.clone();
        if faults.keep(routine.check_kind()).is_none() {
            faults.clone().finish()?;
        }
        self.generics(id.entry, Some(id.position)).unwrap_or_else(|| fail(&routine.sig.ident, CIRCULAR))?;
        let env = self.environment_at(id.entry, Some(id.position));
        let mut signature = Signature::new(&env, id, self.key_of(id));
        let has_contract = faults.keep(std::mem::take(&mut signature.faults).finish()).is_some();
        let (at, waiting) = (self.knowledge.open.borrow().len(), |it: &Contract| Contract {
            standing: Standing::Open,
            allocates: true,
            runs_untested: true,
            ..it.clone()
        });
        self.knowledge.open.borrow_mut().push(cycles::Open {
            id,
            contract: Rc::new(waiting(&signature.contract)),
            reaches: at,
            members: Vec::new(),
        });
        let lowered =
            faults.keep(guarded(|| lower::lower(&env, id, &mut signature, self.knowledge.inlining)).flatten());
        let (reaches, mut members) =
            self.knowledge.open.borrow_mut().pop().map_or((at, Vec::new()), |it| (it.reaches, it.members));
        let contract = signature.contract;
        if reaches < at || !members.is_empty() {
            faults.keep(self.check_member(id, &contract));
        }
        let (Some(mut lowered), Ok(())) = (lowered, self.blocking(id, || faults.finish())) else {
            members.into_iter().for_each(|(member, own, _)| {
                self.knowledge.contracts.set(member, Ok(Rc::new(Contract { standing: Standing::Failed, ..own })))
            });
            // Its callers can still be checked against its contract.
            return if has_contract && routine.faults.count() == 0 {
                Ok(Rc::new(contract))
            } else {
                Err(Error::Elsewhere)
            };
        };
        self.confirm_in(id.entry, Some(id.position), &lowered.confirmations);
        lowered.inside = self.enclosed(id.entry, Some(id.position), &lowered.inside);
        if !routine.has_body {
            return Ok(Rc::new(contract));
        } else if reaches == at {
            return Ok(self.settle(id, contract, lowered, members));
        }
        members.push((id, waiting(&contract), lowered));
        if let Some(caller) = self.knowledge.open.borrow_mut().last_mut() {
            caller.reaches = caller.reaches.min(reaches);
            caller.members.extend(members);
        }
        Ok(Rc::new(waiting(&contract)))
    }

    /// The same as [`reported`](Self::reported), for an error that is also noted as one function's.
    fn blocking<T>(&self, id: FunctionId, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.reported(id.entry, || {
            guarded(work)
                .flatten()
                .inspect_err(|error| _ = self.knowledge.blocked.borrow_mut().entry(id).or_insert(error.clone()))
        })
    }

    fn judged(&self, id: FunctionId, lowered: &Lowered) -> Report {
        let unjudged = Report { verdict: Verdict::Unknown, trusts: Vec::new(), diagnostics: Vec::new() };
        if self.registry[id].notes.inline { unjudged } else { (self.verify)(&lowered.function) }
    }

    fn record(&self, id: FunctionId, contract: Contract, lowered: Lowered, report: Report) -> Rc<Contract> {
        let contract = Rc::new(contract);
        let outcome = Outcome { position: id.position, contract: contract.clone(), lowered, report };
        self.knowledge.findings.borrow_mut().entry(id.entry).or_default().outcomes.push(outcome);
        contract
    }
}

fn standing(report: &Report) -> Standing {
    match report.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
        true => Standing::Failed,
        false => Standing::Checked { verdict: report.verdict, trusts: report.trusts.clone() },
    }
}

impl Elaborate for Elaborator<'_> {
    fn structure(&self, family: &Family) -> Option<Result<Arc<Struct>>> {
        // If no part needs the struct, what is wrong with it is said only where it is used.
        let is_needed = || family.parts.iter().any(|&part| self.registry[part].item.needs_owner());
        let read = || self.read_struct(family);
        self.knowledge
            .structures
            .get(&family.key, || if is_needed() { self.reported(family.home, read) } else { read() })
    }

    fn invariant(&self, family: &Family) -> Option<Result<Rc<Invariant>>> {
        self.knowledge.invariants.get(&family.key, || self.reported(family.home, || self.read_invariant(family)))
    }

    fn definition(&self, id: FunctionId) -> Option<Result<Option<Rc<Definition>>>> {
        self.knowledge.definitions.get(&id, || self.reported(id.entry, || self.defined(id)))
    }

    fn contract(&self, id: FunctionId) -> Option<Result<Rc<Contract>>> {
        self.knowledge.calls.borrow_mut().extend(self.knowledge.open.borrow().last().map(|caller| (caller.id, id)));
        let known = self.knowledge.contracts.get(&id, || self.blocking(id, || self.verified(id)));
        known.filter(|it| !it.as_ref().is_ok_and(|it| it.standing == Standing::Open))
    }

    fn contract_in_cycle(&self, id: FunctionId) -> Option<Rc<Contract>> {
        self.open_contract(id)
    }

    fn generics(&self, entry: EntryId, position: Option<usize>) -> Option<Result<Rc<Generics>>> {
        self.knowledge.generics.get(&(entry, position), || self.reported(entry, || self.read_generics(entry, position)))
    }

    fn invariant_for(&self, family: &Family, def: &Struct) -> Result<Rc<Invariant>> {
        let key = format!("{} {:?}", family.key, def.variables);
        self.knowledge
            .applied_invariants
            .get(&key, || self.applied_invariant(family, def))
            .unwrap_or(Err(Error::Elsewhere))
    }

    fn definition_for(&self, id: FunctionId, given: &Substitution) -> Result<Option<Rc<Definition>>> {
        let read =
            self.knowledge.applied_definitions.get(&format!("{id:?} {given:?}"), || self.read_definition(id, given));
        read.unwrap_or_else(|| fail(&self.registry[id].sig.ident, CIRCULAR))
    }

    fn contract_for(&self, id: FunctionId, given: &Substitution) -> Result<Rc<Contract>> {
        let read = self.knowledge.applied_contracts.get(&format!("{id:?} {given:?}"), || self.read_contract(id, given));
        read.unwrap_or_else(|| fail(&self.registry[id].sig.ident, CIRCULAR))
    }

    fn foreign_invariant(&self, env: &Environment, known: &Contracts, def: &Struct) -> Result<Rc<Invariant>> {
        Context::new(env).foreign_invariant(known, def)
    }

    fn laws(&self, asker: EntryId, ty: &Ty, asked: &[Trait]) -> Result<Option<Rc<Lawful>>> {
        if self.knowledge.inlining == Inlining::All || self.registry.is_surveyed() {
            return Ok(None);
        }
        let work = || self.verified_laws(&mut Context::new(&self.environment(asker)), ty, asked);
        self.knowledge.laws.get(&format!("{ty:?} {asked:?}"), work).unwrap_or(Ok(None))
    }

    fn note_open_spec(&self, spec: OpenSpec) {
        self.knowledge.open_specs.borrow_mut().insert(spec.name(), spec);
    }
}
