//! `cargo tarski certify` and `cargo tarski recheck`.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, anyhow};
use tarski_vcgen::driver::{Driver, Jobs};
use tarski_vcgen::report::UNVERIFIED;
use tarski_vcgen::store::inferred;
use tarski_vcgen::store::lock::{self, Entry, Lock};
use tarski_vcgen::store::record::Reading;

use crate::check::table;
use crate::project::{Project, Selection};
use crate::verify::{Checked, Locks, complain, verify};
use crate::{count, print};

pub fn certify(selection: &Selection) -> Result<bool> {
    let project = selection.load()?;
    let Some(selected) = project.select(None) else { return Ok(false) };
    for &at in &selected {
        let folder = &project.records[at].folder;
        if let Err(error @ (lock::Error::Newer(_) | lock::Error::Unreadable(_))) = Lock::read(folder) {
            return Err(error).with_context(|| format!("nothing is written in {}", folder.display()));
        }
    }
    let Some(locks) = derive(selection, &project, &selected, Locks::Ignored)? else {
        eprintln!("error: not every function passes, so {} is left as it is", lock::FILE);
        return Ok(false);
    };
    for (folder, lock) in locks {
        let path = folder.join(lock::FILE);
        lock.write(folder).with_context(|| format!("cannot write {}", path.display()))?;
        print(&format!("wrote {} to {}\n", count(lock.functions.len(), "function"), path.display()))?;
    }
    Ok(true)
}

pub fn recheck(selection: &Selection) -> Result<bool> {
    let project = selection.read(Reading::AsDependencies)?;
    let Some(selected) = project.select(None) else { return Ok(false) };
    let Some(locks) = derive(selection, &project, &selected, Locks::Replayed)? else { return Ok(false) };
    let mut passed = true;
    for (folder, derived) in locks {
        let path = folder.join(lock::FILE);
        let faults = match Lock::read(folder) {
            Ok(Some(recorded)) => compare(&recorded, &derived),
            Ok(None) => vec![format!("{} is missing; `cargo tarski certify` writes it", lock::FILE)],
            Err(error) => vec![error.to_string()],
        };
        faults.iter().for_each(|fault| eprintln!("error: {fault}\n  --> {}", path.display()));
        if let (Some(entry), []) = (derived.functions.first(), &faults[..]) {
            print(&format!("{} is confirmed by {}\n", path.display(), entry.solver))?;
        }
        passed &= faults.is_empty();
    }
    Ok(passed)
}

/// The lock that each selected package should have, found with no cache, if all its functions pass.
fn derive<'a>(
    selection: &Selection,
    project: &'a Project,
    selected: &[usize],
    locks: Locks,
) -> Result<Option<BTreeMap<&'a Path, Lock>>> {
    let (solver, jobs) = (selection.solver(project)?, Jobs::at_most(project.threads));
    let version = solver.version().map_err(|reason| anyhow!(reason))?;
    let driver = Driver { shortens: locks == Locks::Ignored, ..Driver::new(&*solver, &jobs) };
    let checked = verify(project, selected, driver, locks);
    let passed = complain(&checked);
    print(&table(&checked))?;
    let (mut recorded, mut derived) = (BTreeMap::new(), BTreeMap::new());
    for Checked { record, findings, report, .. } in checked {
        let (function, folder) = (&record.function, &*record.folder);
        let fingerprint = findings.fingerprint(function);
        // A recorded entry may name the variables otherwise, and still hold the same annotations.
        let read = || Lock::read(folder).ok().flatten().filter(|_| locks == Locks::Replayed);
        let entry = recorded.entry(folder).or_insert_with(read).as_ref();
        let entry = entry.and_then(|lock| lock.find(&function.name, &fingerprint));
        let inferred = match entry.filter(|entry| entry.additions(function).as_ref() == Some(&findings.inferred)) {
            Some(entry) => entry.inferred.clone(),
            None => inferred::store(function, &findings.inferred),
        };
        let empty =
            || Lock { tarski: env!("CARGO_PKG_VERSION").to_owned(), meaning: lock::MEANING, functions: Vec::new() };
        derived.entry(folder).or_insert_with(empty).functions.push(Entry {
            krate: record.krate.clone(),
            name: function.name.clone(),
            fingerprint,
            verdict: report.verdict,
            trusts: report.trusts,
            solver: version.clone(),
            steps: findings.steps,
            inferred,
        });
    }
    Ok(passed.then_some(derived))
}

/// Each function must have its entry, and each entry its function.
fn compare(recorded: &Lock, derived: &Lock) -> Vec<String> {
    let same_name = |a: &Entry, b: &Entry| a.krate == b.krate && a.name == b.name;
    // Another solver or release may need other steps for the same verdict.
    let is_ours = (&recorded.tarski, recorded.meaning) == (&derived.tarski, derived.meaning);
    let same_proof = |a: &Entry, b: &Entry| a.steps == b.steps && a.inferred == b.inferred;
    let same_steps = |a: &Entry, b: &Entry| same_proof(a, b) || a.solver != b.solver || !is_ours;
    // The first locks name no unverified code.
    let is_listed = |name: &&String| recorded.meaning == derived.meaning || !name.starts_with(UNVERIFIED);
    let same_trusts = |a: &Entry, b: &Entry| a.trusts.iter().eq(b.trusts.iter().filter(is_listed));
    let agree = |a: &Entry, b: &Entry| a.verdict == b.verdict && same_trusts(a, b) && same_steps(a, b);
    let mut faults = Vec::new();
    for entry in &recorded.functions {
        let named: Vec<&Entry> = derived.functions.iter().filter(|found| same_name(entry, found)).collect();
        let twins: Vec<&&Entry> = named.iter().filter(|found| found.fingerprint == entry.fingerprint).collect();
        let fault = match twins.first() {
            _ if twins.iter().any(|found| agree(entry, found)) => continue,
            None if named.is_empty() => "is stale: the selected targets have no such function".to_owned(),
            None => "is stale: the function, or something that it rests on, has changed".to_owned(),
            Some(found) if found.verdict != entry.verdict => {
                format!("is not confirmed: it says {}, but the verdict is {}", entry.verdict, found.verdict)
            }
            Some(found) if !same_trusts(entry, found) => {
                format!("is not confirmed: it trusts {:?}, but the function trusts {:?}", entry.trusts, found.trusts)
            }
            Some(found) if found.inferred != entry.inferred => {
                "is not confirmed: its inferred annotations are not those of a proof".to_owned()
            }
            Some(_) => "is not confirmed: its steps are not those of a proof".to_owned(),
        };
        faults.push(format!("the entry of `{}` {fault}", entry.name));
    }
    for found in &derived.functions {
        if !recorded.functions.iter().any(|entry| same_name(entry, found) && entry.fingerprint == found.fingerprint) {
            faults.push(format!("an entry for `{}` as it is now is missing", found.name));
        }
    }
    faults
}
