//! `--write`: annotations are kept only where their function then passes without inference.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};
use tarski_vcgen::driver::Driver;
use tarski_vcgen::ir::SiteId;
use tarski_vcgen::report::place;
use tarski_vcgen::spell::{self, Annotations, Surroundings};
use tarski_vcgen::store::lock;

use super::edits::{self, Insertion};
use super::files::{self, Change};
use super::{Needy, listing, unspelt};
use crate::output::{count, print};
use crate::project::{Project, Selection};
use crate::source::{Source, Sources};
use crate::verify::{Locks, verify};

pub struct Writer<'a> {
    pub selection: &'a Selection,
    pub project: &'a Project,
    pub driver: Driver<'a>,
    pub sources: &'a Sources,
}

#[derive(Clone, Copy)]
enum Style {
    Readable,
    /// It relies on no import, and on no definition that can be written out.
    Cautious,
}

/// The annotations of one function, in their places.
struct Draft<'a> {
    needy: &'a Needy<'a>,
    source: &'a Source,
    annotations: Annotations,
    insertions: Vec<Insertion>,
}

/// Why a draft is not kept.
type Objection = String;

impl<'a> Writer<'a> {
    /// Whether all were written.
    pub fn write(&self, all: &'a [Needy<'a>]) -> Result<bool> {
        let mut drafts = Vec::new();
        for needy in all {
            match self.draft(needy, Style::Readable) {
                Ok(draft) => drafts.push(draft),
                Err(fault) => refuse(needy, &format!("{fault:#}")),
            }
        }
        let mut kept = Vec::new();
        for (objection, draft) in self.objections(&drafts)?.into_iter().zip(drafts) {
            let Some(objection) = objection else {
                kept.push(draft);
                continue;
            };
            let second = self.draft(draft.needy, Style::Cautious).ok().filter(|it| it.annotations != draft.annotations);
            if self.objections(second.as_slice())? == [None] {
                kept.extend(second);
            } else {
                let function = draft.needy.function();
                eprint!("{}{}", unspelt(function, &draft.annotations), listing(function, &draft.annotations));
                refuse(draft.needy, &objection);
            }
        }
        let changes = changes(&kept);
        changes.iter().try_for_each(Change::make)?;
        for draft in &kept {
            print(&listing(draft.needy.function(), &draft.annotations))?;
        }
        print(&format!("annotated {} in {}\n", count(kept.len(), "function"), count(changes.len(), "file")))?;
        if kept.iter().any(|draft| draft.needy.checked.record.folder.join(lock::FILE).exists()) {
            eprintln!("note: {} is now stale; `cargo tarski certify` writes it again", lock::FILE);
        }
        Ok(kept.len() == all.len())
    }

    fn draft(&self, needy: &'a Needy<'a>, style: Style) -> Result<Draft<'a>> {
        ensure!(needy.checked.report.passes(), "it does not pass with what was inferred");
        let (function, found) = (needy.function(), self.sources.find(needy.function())?);
        ensure!(self.is_ours(found.source), "its file is no source of this workspace");
        let around = match style {
            Style::Readable => found.surroundings(function),
            Style::Cautious => Surroundings { lacks_prelude: true, is_literal: true, ..found.surroundings(function) },
        };
        let annotations = spell::annotations(function, &needy.checked.findings.inferred, &around);
        Ok(Draft { needy, source: found.source, insertions: found.insertions(function, &annotations)?, annotations })
    }

    /// Neither a dependency's, nor one that a build has made.
    fn is_ours(&self, source: &Source) -> bool {
        let lies_in = |folder: &std::path::Path| folder.canonicalize().is_ok_and(|it| source.path.starts_with(it));
        lies_in(&self.project.root) && !lies_in(&self.project.target) && !lies_in(&self.project.build)
    }

    /// For each draft. No file is different afterwards.
    fn objections(&self, drafts: &[Draft]) -> Result<Vec<Option<Objection>>> {
        if drafts.is_empty() {
            return Ok(Vec::new());
        }
        let mut project = match files::trying(&changes(drafts), || self.selection.load())? {
            Ok(project) => project,
            Err(fault) if drafts.len() == 1 => return Ok(vec![Some(format!("with the annotations, {fault:#}"))]),
            Err(_) => {
                let (first, second) = drafts.split_at(drafts.len() / 2);
                return Ok([self.objections(first)?, self.objections(second)?].concat());
            }
        };
        // An insertion keeps the order of the functions.
        let names = |project: &Project| Vec::from_iter(project.records.iter().map(|it| it.function.name.clone()));
        ensure!(names(&project) == names(self.project), "the sources have changed meanwhile, so nothing is written");
        let records = Vec::from_iter(drafts.iter().flat_map(|draft| draft.needy.records.iter().copied()));
        records.iter().for_each(|&at| project.records[at].function.as_written = true);
        let mut checked = verify(&project, &records, self.driver, Locks::AsInBuild).into_iter();
        let objection = |Draft { needy, .. }: &Draft| {
            let own = Vec::from_iter(checked.by_ref().take(needy.records.len()));
            let worse =
                own.iter().find(|it| !it.report.passes() || it.report.verdict < needy.checked.report.verdict)?;
            let messages = worse.report.diagnostics.iter().flat_map(|diagnostic| diagnostic.message.lines().take(2));
            let messages: String = messages.map(|line| format!("\n{line}")).collect();
            Some(format!("with the annotations and no inference, its verdict is {}{messages}", worse.report.verdict))
        };
        Ok(drafts.iter().map(objection).collect())
    }
}

fn changes(drafts: &[Draft]) -> Vec<Change> {
    let mut by_file = BTreeMap::new();
    for Draft { source, insertions, .. } in drafts {
        by_file.entry(&source.path).or_insert((&source.text, Vec::new())).1.extend(insertions);
    }
    let change = |(path, (text, insertions)): (&std::path::PathBuf, (&String, Vec<_>))| Change {
        path: path.clone(),
        before: text.clone(),
        after: edits::apply(text, insertions),
    };
    by_file.into_iter().map(change).collect()
}

fn refuse(needy: &Needy, reason: &str) {
    let (function, reason) = (needy.function(), reason.replace('\n', "\n      "));
    eprintln!(
        "error: `{}` is left as it is\n  --> {}\n      {reason}\n",
        function.name,
        place(function, SiteId::default())
    );
}
