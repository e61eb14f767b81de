//! Changing source files so that nothing is lost.
//!
//! rustc reads a crate from its own place, so a change has to stand there while it is tried. A second process takes it
//! back if this one is interrupted or killed in that time.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

/// The first argument of that second process.
pub const GUARD: &str = "--undo-at-end-of-input";

#[derive(Serialize, Deserialize)]
pub struct Change {
    pub path: PathBuf,
    pub before: String,
    pub after: String,
}

impl Change {
    pub fn make(&self) -> Result<()> {
        replace(&self.path, &self.before, &self.after)
    }

    fn undo(&self) -> Result<()> {
        match fs::read(&self.path) {
            Ok(now) if now == self.before.as_bytes() => Ok(()),
            _ => replace(&self.path, &self.after, &self.before),
        }
    }
}

/// In one step, and only if nobody else has changed the file.
fn replace(path: &Path, old: &str, new: &str) -> Result<()> {
    let write = || {
        let permissions = fs::metadata(path)?.permissions();
        ensure!(!permissions.readonly(), "it is read-only");
        let mut draft = tempfile::Builder::new().prefix(".tarski-").tempfile_in(path.parent().unwrap_or(path))?;
        draft.write_all(new.as_bytes())?;
        draft.as_file().set_permissions(permissions)?;
        draft.as_file().sync_all()?;
        ensure!(fs::read(path)? == old.as_bytes(), "something else has just changed it, so it is left as it is");
        Ok(draft.persist(path).map(drop)?)
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

fn undo(changes: &[Change]) -> Result<()> {
    Vec::from_iter(changes.iter().map(Change::undo)).into_iter().collect()
}

/// The changes stand only while `look` runs.
pub fn trying<T>(changes: &[Change], look: impl FnOnce() -> T) -> Result<T> {
    let mut command = Command::new(env::current_exe()?);
    // Ctrl-C reaches each process of a group.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    #[cfg(windows)]
    std::os::windows::process::CommandExt::creation_flags(&mut command, 0x200);
    command.arg(GUARD).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    let mut guard = command.spawn().context("cannot start the process that would undo a change")?;
    let mut input = guard.stdin.take().context("that process has no input")?;
    input.write_all(&serde_json::to_vec(changes)?)?;

    let seen = changes.iter().try_for_each(Change::make).map(|()| look());
    let undone = undo(changes);
    drop(input);
    guard.wait()?;
    seen.and_then(|seen| undone.map(|()| seen))
}

/// The second process. Its input ends when the first has no more need of it, or is gone.
pub fn guard() -> Result<()> {
    undo(&serde_json::from_str::<Vec<Change>>(&io::read_to_string(io::stdin())?)?)
}
