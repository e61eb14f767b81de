//! The verified functions of a project, as the macro sees them.
//!
//! `cargo check` runs with a fresh folder in a variable that cargo tracks. So however warm the build is, each crate
//! with a verified function is expanded again, and the macro writes the function to that folder.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use indicatif::ProgressBar;
use tarski_tokens::remote;
use tarski_vcgen::build::RECORD;
use tarski_vcgen::solver::Solver;
use tarski_vcgen::store::cache::Cache;
use tarski_vcgen::store::record::{self, Reading, Record, SealRecord, Width};

use crate::cargo::{Build, Packages, run};
use crate::hints::{self, Crate};
use crate::solver;

#[derive(clap::Args)]
pub struct Selection {
    #[command(flatten)]
    solver: solver::Options,
    #[command(flatten)]
    pub threads: solver::Threads,
    #[command(flatten)]
    packages: Packages,
    #[command(flatten)]
    build: Build,
}

pub struct Project {
    /// Of the selected packages and all that they depend on, in the order of the source.
    pub records: Vec<Record>,
    pub seals: Vec<SealRecord>,
    pub target: PathBuf,
    /// Of cargo's intermediate files, and of the cache. It is `target` unless `build.build-dir` is set.
    pub build: PathBuf,
    /// Of the workspace. The files of sites are relative to it.
    pub root: PathBuf,
    /// The crates of the workspace.
    crates: Vec<Crate>,
}

impl Selection {
    pub fn load(&self) -> Result<Project> {
        self.read(Reading::AsTheirAuthor, Width::OfTheTarget)
    }

    pub fn read(&self, reading: Reading, width: Width) -> Result<Project> {
        let metadata = run(self.packages.command("metadata").args(["--no-deps", "--format-version=1"]))?;
        let metadata: serde_json::Value = serde_json::from_slice(&metadata.stdout)?;
        let target: PathBuf = metadata["target_directory"].as_str().context("cargo names no target folder")?.into();
        let build = metadata["build_directory"].as_str().map_or(target.clone(), PathBuf::from);
        let root = metadata["workspace_root"].as_str().context("cargo names no workspace")?.into();

        let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
        record::request(folder.path(), reading, width)?;
        let spinner = ProgressBar::new_spinner().with_message("compiling");
        spinner.enable_steady_tick(Duration::from_millis(100));
        let tool = std::env::current_exe().context("cannot find the path of this program")?;
        let checked = run(self
            .packages
            .check(&self.build)
            .env(remote::TOOL, tool)
            .env(RECORD, std::path::absolute(folder.path())?));
        spinner.finish_and_clear();
        checked?;

        let mut records = record::read(folder.path())?;
        records.sort_by_cached_key(|Record { package, krate, function, .. }| {
            let site = function.sites.first().map(|site| (site.file.clone(), site.line, site.column));
            (package.clone(), krate.clone(), site, function.name.clone())
        });
        let crates = Crate::all(&metadata);
        Ok(Project { records, seals: record::read_seals(folder.path())?, crates, target, build, root })
    }

    /// Checks the packages as cargo would by itself.
    pub fn build(&self) -> Result<()> {
        run(&mut self.packages.check(&self.build)).map(drop)
    }

    pub fn solver(&self, project: &Project) -> Result<Box<dyn Solver>> {
        let record = project.records.first().context("there is no function to verify")?;
        Ok(self.solver.find(record.solver.clone())?.0)
    }
}

impl Project {
    /// The one that a build with this solver uses.
    pub fn cache(&self, solver: &dyn Solver) -> Cache {
        Cache::new(self.build.clone(), &solver.identity())
    }

    /// The functions of the selected packages whose names contain `filter`. If there is none, says so.
    pub fn select(&self, filter: Option<&str>) -> Option<Vec<usize>> {
        let wanted = |record: &Record| record.primary && record.function.name.contains(filter.unwrap_or_default());
        let selected: Vec<usize> = (0..self.records.len()).filter(|&at| wanted(&self.records[at])).collect();
        if selected.is_empty() {
            let named = filter.map_or(String::new(), |filter| format!(" with `{filter}` in its name"));
            eprintln!("error: found no verified function{named}");
            filter.iter().flat_map(|filter| hints::about(&self.crates, filter)).for_each(|hint| eprintln!("  {hint}"));
            eprintln!("  libraries and binaries are searched; for more, add `--all-targets` or `--workspace`");
        }
        (!selected.is_empty()).then_some(selected)
    }
}
