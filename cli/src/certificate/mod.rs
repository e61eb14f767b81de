//! `cargo tarski certify` and `cargo tarski recheck`.

mod compare;
mod derive;

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};
use compare::compare;
use derive::{Draft, Task};
use tarski_vcgen::store::lock::{self, Lock};
use tarski_vcgen::store::record::{Reading, Width};

use crate::output::{count, print};
use crate::project::Selection;

pub fn certify(selection: &Selection) -> Result<bool> {
    let project = selection.load()?;
    let Some(selected) = project.select(None) else { return Ok(false) };
    for &at in &selected {
        let folder = &project.records[at].folder;
        if let Err(error @ (lock::Error::Newer(_) | lock::Error::Unreadable(_))) = Lock::read(folder) {
            return Err(error).with_context(|| format!("nothing is written in {}", folder.display()));
        }
    }
    let task = Task { selection, reading: Reading::AsTheirAuthor, recorded: BTreeMap::new() };
    let Some(mut drafts) = task.derive(&project, &selected)? else {
        eprintln!("error: not every function passes, so {} is left as it is", lock::FILE);
        return Ok(false);
    };
    task.widen(&mut drafts)?;
    let needs_seals = drafts.values().any(|draft| draft.needs_seals);
    for (folder, draft) in drafts {
        let (path, lock) = (folder.join(lock::FILE), draft.into_lock()?);
        lock.write(&folder).with_context(|| format!("cannot write {}", path.display()))?;
        print(&format!("wrote {} to {}\n", count(lock.functions.len(), "function"), path.display()))?;
    }
    let built = if needs_seals { selection.build() } else { Ok(()) };
    Ok(built
        .inspect_err(|error| eprintln!("error: the lock does not serve a build without the verifier: {error:#}"))
        .is_ok())
}

pub fn recheck(selection: &Selection) -> Result<bool> {
    let project = selection.read(Reading::AsDependencies, Width::OfTheTarget)?;
    let Some(selected) = project.select(None) else { return Ok(false) };
    let folders = BTreeSet::from_iter(project.records.iter().map(|record| &record.folder));
    let readable = folders.into_iter().filter_map(|folder| Some((folder.clone(), Lock::read(folder).ok()??)));
    let task = Task { selection, reading: Reading::AsDependencies, recorded: readable.collect() };
    let Some(drafts) = task.derive(&project, &selected)? else { return Ok(false) };
    let claims_both = |(folder, _): &(_, Draft)| task.recorded.get(folder).is_some_and(compare::claims_both_widths);
    let (mut wide, narrow): (BTreeMap<_, _>, BTreeMap<_, _>) = drafts.into_iter().partition(claims_both);
    task.widen(&mut wide)?;
    let mut passed = true;
    for (folder, derived) in wide.into_iter().chain(narrow) {
        let path = folder.join(lock::FILE);
        let complaints = match Lock::read(&folder) {
            Ok(Some(recorded)) => compare(&recorded, &derived),
            Ok(None) => compare::fault(format!("{} is missing; `cargo tarski certify` writes it", lock::FILE)),
            Err(error) => compare::fault(error.to_string()),
        };
        complaints.warnings.iter().for_each(|warning| eprintln!("warning: {warning}\n  --> {}", path.display()));
        complaints.faults.iter().for_each(|fault| eprintln!("error: {fault}\n  --> {}", path.display()));
        if let (Some(entry), []) = (derived.lock.functions.first(), &complaints.faults[..]) {
            print(&format!("{} is confirmed by {}\n", path.display(), entry.solver))?;
        }
        passed &= complaints.faults.is_empty();
    }
    Ok(passed)
}
