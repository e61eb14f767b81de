//! How a lock differs from the one that its package should have.

use std::collections::BTreeSet;

use tarski_tokens::seal::Seal;
use tarski_vcgen::report::{UNVERIFIED, Verdict};
use tarski_vcgen::store::lock::{Entry, Lock};

use super::derive::{Draft, Overstatement};

#[derive(Default)]
pub struct Complaints {
    pub faults: Vec<String>,
    pub warnings: Vec<String>,
}

pub fn fault(text: String) -> Complaints {
    Complaints { faults: vec![text], warnings: Vec::new() }
}

fn seals(lock: &Lock) -> Option<Vec<Seal>> {
    lock.seals.iter().map(|seal| Seal::from_json(&seal.to_string())).collect()
}

pub fn claims_both_widths(lock: &Lock) -> bool {
    !lock.other_width.is_empty() || seals(lock).unwrap_or_default().iter().any(|seal| seal.widths.len() > 1)
}

pub fn compare(recorded: &Lock, derived: &Draft) -> Complaints {
    let Some(seals) = seals(recorded) else {
        return fault("a seal is damaged; `cargo tarski certify` writes it again".to_owned());
    };
    let (mut faults, mut stale) = (Vec::new(), Vec::new());
    for seal in &seals {
        let name = &seal.sources.krate;
        let twins = Vec::from_iter(derived.seals.iter().filter(|found| found.sources == seal.sources));
        let is_read = |found: &&Seal| found.sources.krate == *name && found.sources.files == seal.sources.files;
        // A build without the verifier takes its edits from any seal whose files match.
        let adds_other_code =
            |found: &Seal| found.items.iter().any(|(key, edits)| seal.items.get(key).is_some_and(|own| own != edits));
        if twins.iter().any(|found| found.items == seal.items && seal.widths.is_subset(&found.widths)) {
            continue;
        } else if twins.iter().any(|found| found.items == seal.items) {
            faults.push(format!("the seal of `{name}` is not confirmed: it names a width at which a function fails"));
        } else if !twins.is_empty() || derived.seals.iter().filter(is_read).any(adds_other_code) {
            faults.push(format!("the seal of `{name}` is not confirmed: it adds other code than the verifier does"));
        } else if derived.seals.iter().any(|found| is_read(&found)) {
            stale.push(format!(
                "the seal of `{name}` is stale: it was made under another `cfg`, or with other dependencies"
            ));
        } else {
            stale.push(format!("the seal of `{name}` is stale: the source has changed"));
        }
    }
    let is_sealed = |found: &Seal| seals.iter().any(|seal| seal.sources == found.sources);
    let unsealed = derived.seals.iter().filter(|found| !is_sealed(found));
    if stale.is_empty() && (derived.needs_seals || !seals.is_empty()) {
        stale.extend(unsealed.map(|found| format!("a seal for `{}` is missing", found.sources.krate)));
    }
    faults.extend(entries(recorded, &derived.lock, derived.seals.iter().all(is_sealed) && !seals.is_empty()));
    // A lock of another release is compared by name, but a build prefers an entry with the function's fingerprint.
    for Overstatement { name, said, verdict } in &derived.overstated {
        faults.push(format!("the entry of `{name}` {}", other_verdict(*said, *verdict)));
    }
    // A function may have an entry for each width.
    let mut said = BTreeSet::new();
    faults.retain(|fault| said.insert(fault.clone()));
    // A package that brings the verifier goes by the entries.
    match derived.needs_seals {
        true => Complaints { faults: [faults, stale].concat(), warnings: Vec::new() },
        false => Complaints { faults, warnings: stale },
    }
}

fn other_verdict(said: Verdict, verdict: Verdict) -> String {
    format!("is not confirmed: it says {said}, but the verdict is {verdict}")
}

/// Each function must have its entry, and each entry its function.
fn entries(recorded: &Lock, derived: &Lock, is_sealed: bool) -> Vec<String> {
    let same_name = |a: &Entry, b: &Entry| a.krate == b.krate && a.name == b.name;
    // Another solver or release may need other steps for the same verdict.
    let is_ours = (&recorded.tarski, recorded.meaning) == (&derived.tarski, derived.meaning);
    let same_proof = |a: &Entry, b: &Entry| a.steps == b.steps && a.inferred == b.inferred;
    let same_steps = |a: &Entry, b: &Entry| same_proof(a, b) || a.solver != b.solver || !is_ours;
    // The first locks name no unverified code.
    let is_listed = |name: &&String| recorded.meaning == derived.meaning || !name.starts_with(UNVERIFIED);
    let same_trusts = |a: &Entry, b: &Entry| a.trusts.iter().eq(b.trusts.iter().filter(is_listed));
    let agree = |a: &Entry, b: &Entry| a.verdict == b.verdict && same_trusts(a, b) && same_steps(a, b);
    // Another release may derive other obligations from the same source.
    let same_function = |a: &Entry, b: &Entry| a.fingerprint == b.fingerprint || is_sealed && !is_ours;
    let mut faults = Vec::new();
    for entry in recorded.entries() {
        let named: Vec<&Entry> = derived.entries().filter(|found| same_name(entry, found)).collect();
        let twins: Vec<&&Entry> = named.iter().filter(|found| same_function(entry, found)).collect();
        let fault = match twins.first() {
            _ if twins.iter().any(|found| agree(entry, found)) => continue,
            None if named.is_empty() => "is stale: the selected targets have no such function".to_owned(),
            None => "is stale: the function, or something that it rests on, has changed".to_owned(),
            Some(found) if found.verdict != entry.verdict => other_verdict(entry.verdict, found.verdict),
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
    for found in derived.entries() {
        if !recorded.entries().any(|entry| same_name(entry, found) && same_function(entry, found)) {
            faults.push(format!("an entry for `{}` as it is now is missing", found.name));
        }
    }
    // Functions of one name are not told apart there, and a build believes the weakest of their entries.
    for found in derived.entries().filter(|_| is_sealed && !is_ours) {
        if let Some(entry) = recorded.weakest(&found.name).filter(|entry| entry.verdict > found.verdict) {
            faults.push(format!("the entry of `{}` {}", entry.name, other_verdict(entry.verdict, found.verdict)));
        }
    }
    faults
}
