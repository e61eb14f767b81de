//! Running rustc against the `tarski` that cargo has just built.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

/// rustc for the 2024 edition, with `tarski` as a dependency.
pub fn rustc() -> Command {
    // Cargo has just brought the library up to date for this test, so the newest copy is a current one.
    let libraries = env::current_exe().unwrap().parent().unwrap().to_owned();
    let is_tarski = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with("libtarski-") && name.ends_with(".rlib")
    };
    let copies = fs::read_dir(&libraries).unwrap().map(|entry| entry.unwrap().path()).filter(is_tarski);
    let tarski = copies.max_by_key(|path| path.metadata().unwrap().modified().unwrap()).expect("the tarski library");
    let mut command = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    command.arg("--edition=2024").arg(format!("-Ldependency={}", libraries.display()));
    command.arg("--extern").arg(format!("tarski={}", tarski.display()));
    command
}
