//! `cargo tarski check-bundle`.

use std::path::PathBuf;

use anyhow::Result;
use tarski_checker::bundle::check_folder;

use crate::output::print;

#[derive(clap::Args)]
pub struct Options {
    /// The folder that `export` has written
    dir: PathBuf,
    /// Pass even if a function is not wholly certified, as long as the manifest says so
    #[arg(long)]
    allow_missing: bool,
}

pub fn run(options: &Options) -> Result<bool> {
    let findings = check_folder(&options.dir)?;
    print(&findings.report)?;
    Ok(if options.allow_missing { findings.is_intact } else { findings.is_complete })
}
