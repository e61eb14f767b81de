//! `cargo tarski dump`.

use std::fmt::Write;
use std::sync::{Mutex, PoisonError};

use anyhow::Result;
use tarski_vcgen::driver::{Driver, Exchange, Jobs};
use tarski_vcgen::hoare::conditions;
use tarski_vcgen::ir::{Function, Printer, SiteId};
use tarski_vcgen::report::place;

use crate::output::print;
use crate::project::Selection;

#[derive(clap::Args)]
pub struct Options {
    /// The function of this name, or else those with this in their names [default: all]
    function: Option<String>,
    /// Print the obligations as formulas, and start no solver
    #[arg(long)]
    vcs: bool,
    #[command(flatten)]
    selection: Selection,
}

pub fn run(options: &Options) -> Result<bool> {
    let project = options.selection.load()?;
    let Some(selected) = project.select(options.function.as_deref()) else { return Ok(false) };
    let mut functions: Vec<&Function> = selected.iter().map(|&at| &project.records[at].function).collect();
    let is_exact = |function: &&Function| Some(&function.name) == options.function.as_ref();
    if functions.iter().any(is_exact) {
        functions.retain(is_exact);
    }
    if options.vcs {
        return print(&functions.into_iter().map(obligations).collect::<Vec<_>>().join("\n")).map(|()| true);
    }
    // One thread keeps the queries in order.
    let (solver, jobs) = (options.selection.solver(&project)?, Jobs::at_most(1));
    for function in functions {
        let files = Mutex::new(String::new());
        let keep = |exchange: &Exchange| {
            *files.lock().unwrap_or_else(PoisonError::into_inner) +=
                &(exchange.file() + &exchange.dialect.reset() + "\n");
        };
        let findings = Driver { observer: Some(&keep), ..Driver::new(&*solver, &jobs) }.examine(function);
        print(&files.into_inner().unwrap_or_else(PoisonError::into_inner))?;
        findings.diagnostics.iter().for_each(|diagnostic| eprintln!("{}", diagnostic.render(function)));
    }
    Ok(true)
}

fn obligations(function: &Function) -> String {
    let conditions = conditions(function);
    let printer = Printer::new(&conditions.names);
    let mut text = format!("{} at {}\n", function.name, place(function, SiteId::default()));
    if conditions.groups.is_empty() {
        text += if function.trusted { "  is trusted\n" } else { "  has nothing to prove\n" };
    }
    for group in &conditions.groups {
        text.push('\n');
        for hypothesis in group.shown() {
            let _ = writeln!(text, "  assume  {}", printer.formula(hypothesis));
        }
        for obligation in &group.obligations {
            let _ = writeln!(text, "  show    {}", printer.formula(obligation.shown));
            let _ = writeln!(text, "          // {}, {}", obligation.kind.claim(), place(function, obligation.site));
        }
    }
    text
}
