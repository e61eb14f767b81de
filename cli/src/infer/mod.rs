//! `cargo tarski infer`.

mod edits;
mod files;
mod surroundings;
mod write;

use std::collections::BTreeMap;
use std::fmt::Write;

use anyhow::Result;
pub use files::{GUARD, guard};
use tarski_vcgen::driver::Driver;
use tarski_vcgen::ir::{Function, SiteId};
use tarski_vcgen::report::place;
use tarski_vcgen::spell::{self, Annotations};

use crate::output::{count, print};
use crate::project::Selection;
use crate::source::Sources;
use crate::verify::{Checked, Locks, complain, verify};

#[derive(clap::Args)]
pub struct Options {
    /// Only the functions with this in their names
    filter: Option<String>,
    /// Insert the annotations into the source, where the function then passes without inference
    #[arg(long)]
    write: bool,
    #[command(flatten)]
    selection: Selection,
}

/// A function for which something was inferred.
struct Needy<'a> {
    checked: &'a Checked<'a>,
    /// Its positions among the records. Each target that compiles it has its own.
    records: Vec<usize>,
}

impl Needy<'_> {
    fn function(&self) -> &Function {
        &self.checked.record.function
    }
}

pub fn run(options: &Options) -> Result<bool> {
    let project = options.selection.load()?;
    let Some(selected) = project.select(options.filter.as_deref()) else { return Ok(false) };
    let (solver, jobs) = (options.selection.solver(&project)?, options.selection.threads.jobs());
    let cache = project.cache(&*solver);
    let driver = Driver { cache: Some(&cache), trims: true, ..Driver::new(&*solver, &jobs) };
    let checked = verify(&project, &selected, driver, Locks::AsInBuild);
    let mut passed = complain(&checked);

    let (mut needy, mut by_place) = (Vec::<Needy>::new(), BTreeMap::new());
    for (&at, checked) in selected.iter().zip(&checked).filter(|(_, it)| !it.findings.inferred.terms().is_empty()) {
        let function = &checked.record.function;
        let own = *by_place.entry((place(function, SiteId::default()), &function.name)).or_insert(needy.len());
        needy.extend((own == needy.len()).then(|| Needy { checked, records: Vec::new() }));
        needy[own].records.push(at);
    }
    let sources = Sources::read(&project.root, needy.iter().map(Needy::function));
    if options.write && !needy.is_empty() {
        let writer = write::Writer { selection: &options.selection, project: &project, driver, sources: &sources };
        return Ok(writer.write(&needy)? && passed);
    }
    for needy in &needy {
        let function = needy.function();
        let around = sources.find(function).map(|found| found.surroundings(function)).unwrap_or_default();
        let annotations = spell::annotations(function, &needy.checked.findings.inferred, &around);
        print(&listing(function, &annotations))?;
        eprint!("{}", unspelt(function, &annotations));
        passed &= annotations.unspelt.is_empty();
    }
    print(&match needy.len() {
        0 => "nothing to add\n".to_owned(),
        number => format!("inferred annotations for {}; `--write` inserts them\n", count(number, "function")),
    })?;
    Ok(passed)
}

fn listing(function: &Function, annotations: &Annotations) -> String {
    let mut text = format!("{} at {}\n", function.name, place(function, SiteId::default()));
    if let Some(variant) = &annotations.variant {
        let _ = writeln!(text, "    #[variant({variant})]");
    }
    for own in annotations.loops.values() {
        let _ = writeln!(text, "  the loop at {}", place(function, own.site));
        own.lines().iter().for_each(|line| _ = writeln!(text, "    {line}"));
    }
    text + "\n"
}

fn unspelt(function: &Function, annotations: &Annotations) -> String {
    let each = annotations.unspelt.iter().map(|spell::Unspelt { site, shown, reason }| {
        let place = place(function, *site);
        format!("warning: an inferred clause cannot be written: {reason}\n  --> {place}\n      {shown}\n\n")
    });
    each.collect()
}
