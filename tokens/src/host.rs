//! The program that has loaded the macro, and on whose behalf it runs.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::{env, fs};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Host {
    Compiler,
    /// rust-analyzer expands macros on every keystroke. It gets the plain item, and shows the errors of `cargo check`.
    Editor,
    Rustdoc,
}

impl Host {
    pub fn current() -> Self {
        static HOST: LazyLock<Host> = LazyLock::new(|| {
            let program = env::current_exe().unwrap_or_default();
            match program.file_stem().and_then(|name| name.to_str()) {
                Some(name) if name.starts_with("rust-analyzer") => Host::Editor,
                Some("rustdoc") => Host::Rustdoc,
                _ => Host::Compiler,
            }
        });
        *HOST
    }
}

/// Set by `cargo tarski` to a new folder each time. Functions are then written to it, and not verified.
pub const RECORD: &str = "TARSKI_RECORD";

pub fn variable(name: &str) -> Option<OsString> {
    env::var_os(name).filter(|value| !value.is_empty())
}

/// The folder of the package that is being compiled.
pub fn package() -> Option<PathBuf> {
    variable("CARGO_MANIFEST_DIR").map(PathBuf::from)
}

/// The command line of the compiler, with each `@file` read.
pub fn arguments() -> Vec<String> {
    let expand = |argument: String| match argument.strip_prefix('@').and_then(|file| fs::read_to_string(file).ok()) {
        Some(text) => text.lines().map(String::from).collect(),
        None => vec![argument],
    };
    env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).flat_map(expand).collect()
}

/// The values of an option, whether they follow it as arguments of their own or are joined to it.
pub fn values<'a>(arguments: &'a [String], option: &'a str) -> impl Iterator<Item = &'a str> {
    arguments.iter().enumerate().filter_map(move |(at, argument)| match argument.strip_prefix(option)? {
        "" => arguments.get(at + 1).map(String::as_str),
        rest if option.starts_with("--") => rest.strip_prefix('='),
        rest => Some(rest),
    })
}

/// Whether the crate is compiled for someone who has not written it: as a dependency, for docs.rs, or to be installed.
pub fn is_for_a_user() -> bool {
    // Cargo marks each package that it has fetched.
    let is_fetched = || package().is_some_and(|folder| folder.ancestors().any(|it| it.join(".cargo-ok").is_file()));
    variable("CARGO_PRIMARY_PACKAGE").is_none() || variable("DOCS_RS").is_some() || is_fetched() || is_installing()
}

/// Only cargo's own command line tells `cargo install --path` from a build, and only Linux shows that.
fn is_installing() -> bool {
    #[cfg(target_os = "linux")]
    if let Ok(line) = fs::read(format!("/proc/{}/cmdline", std::os::unix::process::parent_id())) {
        let mut words = line.split(|byte| *byte == 0).skip(1);
        return words.find(|word| !word.starts_with(b"-") && !word.starts_with(b"+")) == Some(b"install");
    }
    false
}
