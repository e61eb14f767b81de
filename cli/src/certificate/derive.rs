//! The lock that a package should have, found with no cache.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Result, anyhow};
use tarski_tokens::seal::Seal;
use tarski_vcgen::driver::{Driver, certificate};
use tarski_vcgen::report::Verdict;
use tarski_vcgen::store::inferred;
use tarski_vcgen::store::lock::{self, Entry, Lock};
use tarski_vcgen::store::record::{Reading, SealRecord, Width};

use crate::output::print;
use crate::project::{Project, Selection};
use crate::table::table;
use crate::verify::{Checked, complain, verify_by};

pub struct Task<'a> {
    pub selection: &'a Selection,
    pub reading: Reading,
    /// The locks whose proofs are replayed, by the folder of each package. Nothing in them is believed.
    pub recorded: BTreeMap<PathBuf, Lock>,
}

pub struct Draft {
    /// Without its seals.
    pub lock: Lock,
    pub seals: Vec<Seal>,
    /// The package depends on `tarski-runtime`, so its users cannot build it without them.
    pub needs_seals: bool,
    /// At either width.
    pub overstated: Vec<Overstatement>,
}

/// A function that has not reached the verdict which a build would take from the recorded lock.
pub struct Overstatement {
    pub name: String,
    pub said: Verdict,
    pub verdict: Verdict,
}

/// By the folder of each package.
pub type Drafts = BTreeMap<PathBuf, Draft>;

impl Task<'_> {
    /// `None` unless all the functions pass.
    pub fn derive(&self, project: &Project, selected: &[usize]) -> Result<Option<Drafts>> {
        let (checked, version) =
            self.verify(project, selected, &self.recorded, self.reading == Reading::AsTheirAuthor)?;
        let passed = complain(&checked);
        print(&table(&checked))?;
        Ok(passed.then(|| self.drafts(project, checked, &version)))
    }

    /// Adds the other width of `usize` to each draft whose functions fare no worse there, and warns of the others.
    pub fn widen(&self, drafts: &mut Drafts) -> Result<()> {
        if drafts.is_empty() {
            return Ok(());
        }
        let warn = |place: &str, reason: &str| {
            eprintln!("warning: {place} serves only this target's width of `usize`. At the other one:\n{reason}");
        };
        let project = match self.selection.read(self.reading, Width::Other) {
            Ok(project) => project,
            Err(error) => {
                warn(lock::FILE, &format!("{error:#}"));
                return Ok(());
            }
        };
        let is_wanted = |&at: &usize| project.records[at].primary && drafts.contains_key(&project.records[at].folder);
        let selected = Vec::from_iter((0..project.records.len()).filter(is_wanted));
        // Most proofs are the same at both widths.
        let mut hints = BTreeMap::from_iter(drafts.iter().map(|(folder, draft)| (folder.clone(), draft.lock.clone())));
        hints.extend(self.recorded.clone());
        let (checked, version) = self.verify(&project, &selected, &hints, false)?;
        let mut reasons: BTreeMap<PathBuf, String> = BTreeMap::new();
        for Checked { record, report, .. } in &checked {
            let (function, verdict) = (&record.function, report.verdict);
            let usual = drafts.get(&record.folder).and_then(|draft| draft.lock.weakest(&function.name));
            if !report.passes() || usual.is_some_and(|entry| verdict < entry.verdict) {
                let first = report.diagnostics.first().map(|diagnostic| diagnostic.render(function));
                let reason = format!("`{}` is {verdict}\n{}", function.name, first.unwrap_or_default());
                reasons.entry(record.folder.clone()).or_insert(reason);
            }
        }
        for (folder, mut other) in self.drafts(&project, checked, &version) {
            drafts.entry(folder.clone()).and_modify(|draft| draft.overstated.append(&mut other.overstated));
            match (reasons.get(&folder), drafts.get_mut(&folder)) {
                (Some(reason), _) => warn(&folder.join(lock::FILE).display().to_string(), reason),
                (None, Some(draft)) => draft.add_width(other),
                (None, None) => {}
            }
        }
        Ok(())
    }

    /// Also returns the version of the solver.
    fn verify<'p>(
        &self,
        project: &'p Project,
        selected: &[usize],
        hints: &BTreeMap<PathBuf, Lock>,
        shortens: bool,
    ) -> Result<(Vec<Checked<'p>>, String)> {
        let (solver, jobs) = (self.selection.solver(project)?, self.selection.threads.jobs());
        let version = solver.version().map_err(|reason| anyhow!(reason))?;
        Ok((verify_by(project, selected, Driver { shortens, ..Driver::new(&*solver, &jobs) }, hints, false), version))
    }

    fn drafts(&self, project: &Project, checked: Vec<Checked>, version: &str) -> Drafts {
        let mut drafts = Drafts::new();
        for Checked { record, findings, report, .. } in checked {
            let function = &record.function;
            let fingerprint = findings.fingerprint(function);
            // A recorded entry may name the variables otherwise, and still hold the same annotations.
            let recorded = self.recorded.get(&record.folder);
            let entry = recorded.and_then(|lock| lock.find(&function.name, &fingerprint));
            let inferred = match entry.filter(|entry| entry.additions(function).as_ref() == Some(&findings.inferred)) {
                Some(entry) => entry.inferred.clone(),
                None => inferred::store(function, &findings.inferred),
            };
            let empty = || Draft { lock: Lock::empty(), seals: Vec::new(), needs_seals: false, overstated: Vec::new() };
            let draft = drafts.entry(record.folder.clone()).or_insert_with(empty);
            let believed = recorded.and_then(|lock| certificate(lock, function, record.is_sealed));
            if let Some(said) = believed.map(|entry| entry.verdict).filter(|&said| said > findings.verdict) {
                draft.overstated.push(Overstatement { name: function.name.clone(), said, verdict: findings.verdict });
            }
            draft.lock.functions.push(Entry {
                krate: record.krate.clone(),
                name: function.name.clone(),
                fingerprint,
                verdict: report.verdict,
                trusts: report.trusts,
                solver: version.to_owned(),
                steps: findings.steps,
                inferred,
            });
        }
        for (folder, draft) in &mut drafts {
            let records = Vec::from_iter(project.seals.iter().filter(|it| it.primary && it.folder == *folder));
            draft.needs_seals = records.iter().any(|record| record.is_needed);
            draft.seals = merged(&records).unwrap_or_else(|name| {
                let remedy = "rename one, if the package is to be built without the verifier";
                eprintln!(
                    "warning: `{name}` gets no seal: two of its items read the same, but differ in type; {remedy}"
                );
                Vec::new()
            });
        }
        drafts
    }
}

/// One seal for each way in which a crate was compiled. Fails with the name of a crate that has two items of one key.
fn merged(records: &[&SealRecord]) -> Result<Vec<Seal>, String> {
    let mut seals: Vec<Seal> = Vec::new();
    for SealRecord { seal, .. } in records {
        let Some(known) = seals.iter_mut().find(|it| it.sources == seal.sources && it.widths == seal.widths) else {
            seals.push(seal.clone());
            continue;
        };
        for (key, edits) in &seal.items {
            if known.items.insert(key.clone(), edits.clone()).is_some_and(|earlier| earlier != *edits) {
                return Err(seal.sources.krate.clone());
            }
        }
    }
    Ok(seals)
}

impl Draft {
    fn add_width(&mut self, other: Self) {
        let is_new = |entry: &Entry| self.lock.find(&entry.name, &entry.fingerprint).is_none();
        self.lock.other_width = other.lock.functions.into_iter().filter(is_new).collect();
        // rustc has compiled the branches of this target, whatever width the verifier was told.
        let tells_widths =
            |predicate: &String| predicate.contains("target_pointer_width") || predicate.contains("target_arch");
        for seal in &mut self.seals {
            if seal.sources.conditions.keys().any(tells_widths) {
                eprintln!(
                    "warning: `{}` asks for its target, so only a `--target` can certify another width",
                    seal.sources.krate
                );
                continue;
            }
            let twins = other.seals.iter().filter(|it| it.sources == seal.sources && it.items == seal.items);
            seal.widths.extend(Vec::from_iter(twins.flat_map(|twin| &twin.widths)));
        }
    }

    pub fn into_lock(self) -> Result<Lock> {
        let seals = self.seals.iter().map(|seal| serde_json::from_str(&seal.to_json())).collect::<Result<_, _>>()?;
        Ok(Lock { seals, ..self.lock })
    }
}
