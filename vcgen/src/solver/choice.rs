//! Which solver the settings ask for.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use tarski_tokens::host::variable;

use super::search::Search;
use super::{External, Missing};
use crate::folders;

/// The settings that choose a solver.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Choice {
    /// `TARSKI_SOLVER`, which comes first.
    pub command: Option<String>,
    /// `TARSKI_Z3`.
    pub z3: Option<PathBuf>,
    /// `TARSKI_TIMEOUT`.
    pub seconds: Option<String>,
    /// Where relative paths start, if there may be any and that is known.
    pub start: Option<PathBuf>,
    /// `TARSKI_CHECKOUT`, which only the cargo configuration of Tarski's own repository sets.
    pub checkout: Option<PathBuf>,
}

impl Choice {
    pub fn from_env() -> Self {
        let text = |name: &str| variable(name).map(|value| value.to_string_lossy().into_owned());
        let (command, z3) = (text("TARSKI_SOLVER"), variable("TARSKI_Z3").map(PathBuf::from));
        // Finding the start may take a call of cargo.
        let needs_start = command.is_some() || !z3.as_deref().is_some_and(Path::is_absolute);
        Self {
            command,
            z3,
            seconds: text("TARSKI_TIMEOUT"),
            start: needs_start.then(folders::start).flatten().map(Path::to_owned),
            checkout: variable("TARSKI_CHECKOUT").map(PathBuf::from),
        }
    }

    pub fn find(&self) -> Result<External, Missing> {
        self.find_by(&Search::new(self.start.as_deref(), &|name| env::var_os(name)))
    }

    pub(super) fn find_by(&self, search: &Search) -> Result<External, Missing> {
        let solver = match (&self.command, &self.z3) {
            (Some(line), _) => External::command_by(line, search)?,
            (None, Some(z3)) => External::z3_at(match self.checkout.as_deref() {
                Some(checkout) if z3.starts_with(checkout.join(".z3")) => pinned(z3, checkout, search)?,
                _ => search.program(z3)?,
            }),
            (None, None) => External::z3_at(search.any_z3()?),
        };
        match self.seconds.as_deref().map(str::parse::<u32>) {
            None => Ok(solver),
            Some(Ok(seconds @ 1..)) => Ok(solver.with_patience(Duration::from_secs(seconds.into()))),
            Some(_) => Err(Missing::new("TARSKI_TIMEOUT must be a whole number of seconds, and not 0")),
        }
    }
}

/// The Z3 that a checkout is tested with, which is installed on first use. If that fails, any other.
fn pinned(z3: &Path, checkout: &Path, search: &Search) -> Result<PathBuf, Missing> {
    if let Ok(installed) = search.program(z3) {
        return Ok(installed);
    }
    let mut complaints = String::new();
    // On Windows, a `python3` may be no more than a link to the store.
    for python in ["python3", "python", "py"].iter().filter_map(|name| search.program(Path::new(name)).ok()) {
        let output = Command::new(python).arg(checkout.join("scripts").join("install_z3.py")).output();
        if let Ok(installed) = search.program(z3) {
            return Ok(installed);
        }
        complaints += &output.map_or_else(|it| format!("{it}\n"), |it| String::from_utf8_lossy(&it.stderr).into());
    }
    let reason = if complaints.is_empty() { "that needs Python 3" } else { complaints.trim_end() };
    let explained = |missing| Missing::new(format!("{missing}\nthe pinned Z3 could not be installed: {reason}"));
    search.any_z3().map_err(explained)
}
