//! The options that the commands have in common with `cargo check`.

use std::path::PathBuf;
use std::process::{Command, Output};

use anyhow::{Context, Result, ensure};

/// Which packages are meant.
#[derive(clap::Args)]
#[command(next_help_heading = "As for `cargo check`")]
pub struct Packages {
    /// A package of the workspace, or a dependency
    #[arg(short, long, value_name = "SPEC")]
    pub package: Vec<String>,
    /// All packages of the workspace
    #[arg(long)]
    pub workspace: bool,
    /// A package to leave out of `--workspace`
    #[arg(long, value_name = "SPEC", requires = "workspace")]
    pub exclude: Vec<String>,
    /// The path of Cargo.toml
    #[arg(long, value_name = "PATH")]
    manifest_path: Option<PathBuf>,
    /// Leave Cargo.lock as it is
    #[arg(long)]
    locked: bool,
    /// Do not use the network
    #[arg(long)]
    offline: bool,
}

/// Which of their targets are compiled, and how.
#[derive(clap::Args)]
#[command(next_help_heading = "As for `cargo check`")]
pub struct Build {
    /// The library
    #[arg(long)]
    lib: bool,
    /// A binary
    #[arg(long, value_name = "NAME")]
    bin: Vec<String>,
    /// All binaries
    #[arg(long)]
    bins: bool,
    /// An example
    #[arg(long, value_name = "NAME")]
    example: Vec<String>,
    /// All examples
    #[arg(long)]
    examples: bool,
    /// A test target
    #[arg(long, value_name = "NAME")]
    test: Vec<String>,
    /// All test targets, and libraries and binaries under `cfg(test)`
    #[arg(long)]
    tests: bool,
    /// A benchmark
    #[arg(long, value_name = "NAME")]
    bench: Vec<String>,
    /// All benchmarks
    #[arg(long)]
    benches: bool,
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
    /// Read the code as a release build does
    #[arg(short, long)]
    release: bool,
    /// Read the code as a build with this profile does
    #[arg(long, value_name = "NAME", conflicts_with = "release")]
    profile: Option<String>,
}

impl Packages {
    /// A command of cargo in the workspace that is meant.
    pub fn command(&self, subcommand: &str) -> Command {
        let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
        command.args([subcommand, "--quiet"]).args(self.offline.then_some("--offline"));
        if let Some(path) = &self.manifest_path {
            command.arg("--manifest-path").arg(path);
        }
        command
    }

    pub fn check(&self, build: &Build) -> Command {
        let switches = [
            ("--workspace", self.workspace),
            ("--locked", self.locked),
            ("--lib", build.lib),
            ("--bins", build.bins),
            ("--examples", build.examples),
            ("--tests", build.tests),
            ("--benches", build.benches),
            ("--all-targets", build.all_targets),
            ("--all-features", build.all_features),
            ("--no-default-features", build.no_default_features),
            ("--release", build.release),
        ];
        let lists = [
            ("--package", &self.package[..]),
            ("--exclude", &self.exclude),
            ("--bin", &build.bin),
            ("--example", &build.example),
            ("--test", &build.test),
            ("--bench", &build.bench),
            ("--features", &build.features),
            ("--target", &build.target),
            ("--profile", build.profile.as_slice()),
        ];
        let mut command = self.command("check");
        command.args(switches.iter().filter(|(_, on)| *on).map(|(flag, _)| flag));
        command.args(lists.iter().flat_map(|(flag, values)| values.iter().map(move |value| format!("{flag}={value}"))));
        command
    }
}

pub fn run(command: &mut Command) -> Result<Output> {
    let output = command.output().context("cannot run cargo")?;
    ensure!(output.status.success(), "cargo failed\n{}", String::from_utf8_lossy(&output.stderr).trim_end());
    Ok(output)
}
