//! Everything that Tarski keeps on disk.

pub mod cache;
pub mod digest;
pub mod inferred;
pub mod lock;
pub mod record;

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};
use std::{fs, io, process};

/// Replaces a file in one step, creating its folder if need be. A reader sees all of the old text or all of the new.
pub fn write_atomically(path: &Path, contents: &[u8]) -> io::Result<()> {
    static WRITES: AtomicU64 = AtomicU64::new(0);
    let folder = path.parent().unwrap_or(Path::new(""));
    fs::create_dir_all(folder)?;
    let draft = folder.join(format!(".tarski-{}-{}.tmp", process::id(), WRITES.fetch_add(1, Ordering::Relaxed)));
    fs::write(&draft, contents).and_then(|()| fs::rename(&draft, path)).inspect_err(|_| drop(fs::remove_file(&draft)))
}

/// A short form of a function's name that every file system takes.
pub fn file_stem(name: &str) -> String {
    let keep = |c: char| if c.is_alphanumeric() || c == '_' { c } else { '-' };
    name.replace("::", "-").chars().map(keep).take(48).collect()
}
