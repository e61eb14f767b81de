//! The verified functions of a project, as the macro sees them.
//!
//! `cargo check` runs with a fresh folder in a variable that cargo tracks. So however warm the build is, each crate
//! with a verified function is expanded again, and the macro writes the function to that folder.

use std::path::PathBuf;
use std::process::{Command, Output};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use indicatif::ProgressBar;
use tarski_tokens::remote;
use tarski_vcgen::build::RECORD;
use tarski_vcgen::solver::Solver;
use tarski_vcgen::store::record::{self, Reading, Record, SealRecord, Width};

use crate::solver;
use crate::sources::{self, Crate};

#[derive(clap::Args)]
pub struct Selection {
    #[command(flatten)]
    solver: solver::Options,
    /// How many solvers may run at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    jobs: Option<u16>,
    #[command(flatten)]
    cargo: Cargo,
}

#[derive(clap::Args)]
#[command(next_help_heading = "As for `cargo check`")]
struct Cargo {
    /// A package of the workspace, or a dependency
    #[arg(short, long, value_name = "SPEC")]
    package: Vec<String>,
    /// All packages of the workspace
    #[arg(long)]
    workspace: bool,
    /// The path of Cargo.toml
    #[arg(long, value_name = "PATH")]
    manifest_path: Option<PathBuf>,
    /// The library
    #[arg(long)]
    lib: bool,
    /// A binary
    #[arg(long, value_name = "NAME")]
    bin: Vec<String>,
    /// An example
    #[arg(long, value_name = "NAME")]
    example: Vec<String>,
    /// All examples
    #[arg(long)]
    examples: bool,
    /// A test target
    #[arg(long, value_name = "NAME")]
    test: Vec<String>,
    /// Libraries, binaries, examples, tests and benchmarks
    #[arg(long)]
    all_targets: bool,
    /// Features to turn on
    #[arg(short = 'F', long)]
    features: Vec<String>,
    /// Turn on all features
    #[arg(long)]
    all_features: bool,
    /// Leave the default features off
    #[arg(long)]
    no_default_features: bool,
    /// The platform to check for
    #[arg(long, value_name = "TRIPLE")]
    target: Vec<String>,
    /// Leave Cargo.lock as it is
    #[arg(long)]
    locked: bool,
    /// Do not use the network
    #[arg(long)]
    offline: bool,
}

impl Cargo {
    fn command(&self, subcommand: &str) -> Command {
        let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        command.args([subcommand, "--quiet"]);
        if let Some(path) = &self.manifest_path {
            command.arg("--manifest-path").arg(path);
        }
        command
    }

    fn check(&self) -> Command {
        let switches = [
            ("--workspace", self.workspace),
            ("--lib", self.lib),
            ("--examples", self.examples),
            ("--all-targets", self.all_targets),
            ("--all-features", self.all_features),
            ("--no-default-features", self.no_default_features),
            ("--locked", self.locked),
            ("--offline", self.offline),
        ];
        let lists = [
            ("--package", &self.package),
            ("--bin", &self.bin),
            ("--example", &self.example),
            ("--test", &self.test),
            ("--features", &self.features),
            ("--target", &self.target),
        ];
        let mut command = self.command("check");
        command.args(switches.iter().filter(|(_, on)| *on).map(|(flag, _)| flag));
        command.args(lists.iter().flat_map(|(flag, values)| values.iter().map(move |value| format!("{flag}={value}"))));
        command
    }
}

pub struct Project {
    /// Of the selected packages and all that they depend on, in the order of the source.
    pub records: Vec<Record>,
    pub seals: Vec<SealRecord>,
    pub target: PathBuf,
    /// Of the workspace. The files of sites are relative to it.
    pub root: PathBuf,
    pub threads: usize,
    /// The crates of the workspace.
    crates: Vec<Crate>,
}

impl Selection {
    pub fn load(&self) -> Result<Project> {
        self.read(Reading::AsTheirAuthor, Width::OfTheTarget)
    }

    pub fn read(&self, reading: Reading, width: Width) -> Result<Project> {
        let metadata = run(self.cargo.command("metadata").args(["--no-deps", "--format-version=1"]))?;
        let metadata: serde_json::Value = serde_json::from_slice(&metadata.stdout)?;
        let target = metadata["target_directory"].as_str().context("cargo names no target folder")?.into();
        let root = metadata["workspace_root"].as_str().context("cargo names no workspace")?.into();

        let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
        record::request(folder.path(), reading, width)?;
        let spinner = ProgressBar::new_spinner().with_message("compiling");
        spinner.enable_steady_tick(Duration::from_millis(100));
        let tool = std::env::current_exe().context("cannot find the path of this program")?;
        let checked = run(self.cargo.check().env(remote::TOOL, tool).env(RECORD, std::path::absolute(folder.path())?));
        spinner.finish_and_clear();
        checked?;

        let mut records = record::read(folder.path())?;
        records.sort_by_cached_key(|Record { package, krate, function, .. }| {
            let site = function.sites.first().map(|site| (site.file.clone(), site.line, site.column));
            (package.clone(), krate.clone(), site, function.name.clone())
        });
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let crates = Crate::all(&metadata);
        Ok(Project {
            records,
            seals: record::read_seals(folder.path())?,
            crates,
            target,
            root,
            threads: self.jobs.map_or_else(cores, usize::from),
        })
    }

    pub fn solver(&self, project: &Project) -> Result<Box<dyn Solver>> {
        let record = project.records.first().context("there is no function to verify")?;
        Ok(self.solver.find(record.solver.clone())?.0)
    }
}

impl Project {
    /// The functions of the selected packages whose names contain `filter`. If there is none, says so.
    pub fn select(&self, filter: Option<&str>) -> Option<Vec<usize>> {
        let wanted = |record: &Record| record.primary && record.function.name.contains(filter.unwrap_or_default());
        let selected: Vec<usize> = (0..self.records.len()).filter(|&at| wanted(&self.records[at])).collect();
        if selected.is_empty() {
            let named = filter.map_or(String::new(), |filter| format!(" with `{filter}` in its name"));
            eprintln!("error: found no verified function{named}");
            filter
                .iter()
                .flat_map(|filter| sources::hints(&self.crates, filter))
                .for_each(|hint| eprintln!("  {hint}"));
            eprintln!("  libraries and binaries are searched; for more, add `--all-targets` or `--workspace`");
        }
        (!selected.is_empty()).then_some(selected)
    }
}

fn run(command: &mut Command) -> Result<Output> {
    let output = command.output().context("cannot run cargo")?;
    ensure!(output.status.success(), "cargo failed\n{}", String::from_utf8_lossy(&output.stderr).trim_end());
    Ok(output)
}
