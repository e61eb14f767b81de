//! Verifies recorded functions, and passes verdicts from callees to callers as a build does.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use tarski_vcgen::driver::{Driver, Findings, certificate, conclude};
use tarski_vcgen::ir::Function;
use tarski_vcgen::report::{Report, Verdict};
use tarski_vcgen::store::lock::Lock;
use tarski_vcgen::store::record::Record;

use crate::output::bar;
use crate::project::Project;

pub struct Checked<'a> {
    pub record: &'a Record,
    pub findings: Findings,
    pub report: Report,
    pub time: Duration,
}

/// How far the locks of the packages are used.
#[derive(Clone, Copy, PartialEq)]
pub enum Locks {
    /// Their inferred annotations are tried first, and nothing else is taken from them.
    Inferred,
    /// As in a build: replayed in the selected packages, and believed in their dependencies.
    AsInBuild,
}

/// Verifies the selected functions and all that they call. The results of the selected ones come in their order.
pub fn verify<'a>(project: &'a Project, selected: &[usize], driver: Driver, locks: Locks) -> Vec<Checked<'a>> {
    let needed = with_callees(project, selected);
    let folders: BTreeSet<&PathBuf> = needed.iter().map(|&at| &project.records[at].folder).collect();
    let readable = folders.into_iter().filter_map(|folder| Some((folder, Lock::read(folder).ok()??)));
    let readable = readable.map(|(at, lock)| (at, if locks == Locks::Inferred { lock.only_inferred() } else { lock }));
    let by_folder = readable.map(|(folder, lock)| (folder.clone(), lock)).collect();
    verify_by(project, selected, driver, &by_folder, locks == Locks::AsInBuild)
}

/// The same with these locks, by the folder of each package. Those of dependencies may be believed.
pub fn verify_by<'a>(
    project: &'a Project,
    selected: &[usize],
    driver: Driver,
    by_folder: &BTreeMap<PathBuf, Lock>,
    believes: bool,
) -> Vec<Checked<'a>> {
    let mut linker = Linker::new(&project.records);
    let needed = linker.closure(selected);
    let progress = bar("verifying", needed.len());
    let examined = driver.jobs.map(needed, |at| {
        let Record { function, krate, folder, primary, is_sealed, .. } = &project.records[at];
        progress.set_message(function.name.clone());
        let (start, lock) = (Instant::now(), by_folder.get(folder));
        let believed = lock.filter(|_| believes && !primary);
        let cache = driver.cache.map(|cache| cache.of_crate(krate));
        let findings = match believed.and_then(|lock| certificate(lock, function, *is_sealed)) {
            Some(entry) => Findings::bare(entry.verdict),
            None => Driver { lock, cache: cache.as_ref(), ..driver }.examine(function),
        };
        progress.inc(1);
        (at, (findings, start.elapsed()))
    });
    progress.finish_and_clear();

    let examined: Examined = examined.into_iter().collect();
    let checked = |&at: &usize| {
        let (findings, time) = examined[&at].clone();
        Checked { record: &project.records[at], findings, report: linker.report(at, &examined), time }
    };
    selected.iter().map(checked).collect()
}

type Examined = HashMap<usize, (Findings, Duration)>;

struct Linker<'a> {
    records: &'a [Record],
    /// A crate that is compiled in several ways can give several functions with one key. The weakest counts.
    by_key: HashMap<&'a str, Vec<usize>>,
    reports: HashMap<usize, Report>,
}

impl<'a> Linker<'a> {
    fn new(records: &'a [Record]) -> Self {
        let mut by_key: HashMap<&str, Vec<usize>> = HashMap::new();
        for (at, record) in records.iter().enumerate() {
            by_key.entry(&record.function.key).or_default().push(at);
        }
        Self { records, by_key, reports: HashMap::new() }
    }

    fn with_key(&self, key: &str) -> Vec<usize> {
        self.by_key.get(key).cloned().unwrap_or_default()
    }

    fn closure(&self, selected: &[usize]) -> Vec<usize> {
        let (mut needed, mut stack) = (BTreeSet::new(), selected.to_vec());
        while let Some(at) = stack.pop() {
            if needed.insert(at) {
                stack.extend(self.records[at].function.callees.iter().flat_map(|callee| self.with_key(&callee.key)));
            }
        }
        needed.into_iter().collect()
    }

    fn report(&mut self, at: usize, examined: &Examined) -> Report {
        if let Some(report) = self.reports.get(&at) {
            return report.clone();
        }
        // A function that is met again on the way to its own verdict has none.
        self.reports.insert(at, Report { verdict: Verdict::Unknown, trusts: Vec::new(), diagnostics: Vec::new() });
        let mut function: Function = self.records[at].function.clone();
        for callee in &mut function.callees {
            let verdicts = self.with_key(&callee.key).into_iter().map(|other| self.report(other, examined).verdict);
            callee.verdict = verdicts.min().unwrap_or(Verdict::Unknown);
        }
        let report = conclude(&function, &examined[&at].0);
        self.reports.insert(at, report.clone());
        report
    }
}

/// Prints the errors and warnings, and tells whether all functions pass.
pub fn complain(checked: &[Checked]) -> bool {
    for Checked { record, report, .. } in checked {
        report.diagnostics.iter().for_each(|diagnostic| eprintln!("{}", diagnostic.render(&record.function)));
    }
    checked.iter().all(|checked| checked.report.passes())
}

/// The selected functions and all that they call.
pub fn with_callees(project: &Project, selected: &[usize]) -> Vec<usize> {
    Linker::new(&project.records).closure(selected)
}
