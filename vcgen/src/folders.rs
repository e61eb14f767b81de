//! Cargo's folders, as far as they can be told from inside rustc.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

use tarski_tokens::host::{arguments, package};

/// Where a relative path in a setting starts: at the root of the workspace in a build, and otherwise right here.
///
/// Cargo starts rustc at that root, but for a package that lies outside it in the package's own folder. It tells
/// rustc nothing of the workspace then, so the root may stay unknown.
pub fn start() -> Option<&'static Path> {
    static START: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
        let here = env::current_dir().ok()?;
        let is_package = |folder: PathBuf| folder.canonicalize().ok() == here.canonicalize().ok();
        if !names_its_root_in_full(&arguments()) || !package().is_some_and(is_package) {
            return Some(here);
        }
        let around_target = || build()?.parent().filter(|it| it.join("Cargo.toml").is_file()).map(Path::to_owned);
        workspace_of_cargo().or_else(around_target)
    });
    START.as_deref()
}

/// The path from the [start], if it is absolute or that is known.
pub fn anchored(path: &Path) -> Option<PathBuf> {
    if path.is_absolute() { Some(path.to_owned()) } else { Some(start()?.join(path)) }
}

/// Why a relative path cannot be used, where the [start] is unknown.
pub fn unanchored(path: &Path) -> String {
    format!("cannot tell where `{}` starts in the build of a dependency; give an absolute path", path.display())
}

/// The folder of cargo's intermediate files. It is the target folder, unless `build.build-dir` is set.
pub fn build() -> Option<PathBuf> {
    // The last `-L dependency=` is `FOLDER/PROFILE/deps`.
    let arguments = arguments();
    let folder = Path::new(arguments.iter().rev().find_map(|it| it.strip_prefix("dependency="))?);
    let marked = folder.ancestors().find(|folder| folder.join(".rustc_info.json").exists());
    let usual = folder.ends_with("deps").then(|| folder.ancestors().nth(2)).flatten();
    usual.or(marked).map(Path::to_owned)
}

/// Cargo does so exactly for the packages outside the workspace's folder.
fn names_its_root_in_full(arguments: &[String]) -> bool {
    let is_root = |path: &Path| path.is_absolute() && path.extension().is_some_and(|it| it == "rs");
    arguments.iter().any(|it| it == "--crate-name") && arguments.iter().any(|it| is_root(Path::new(it)))
}

/// Asks for the workspace of the cargo that has started this process. Only Linux shows where that one runs.
fn workspace_of_cargo() -> Option<PathBuf> {
    let cargo = Path::new(&env::var_os("CARGO")?).canonicalize().ok()?;
    let parent = |process: &PathBuf| {
        let status = fs::read_to_string(process.join("status")).ok()?;
        Some(Path::new("/proc").join(status.lines().find_map(|line| line.strip_prefix("PPid:"))?.trim()))
    };
    let mut ancestors = std::iter::successors(Some(PathBuf::from("/proc/self")), parent);
    let process = ancestors.find(|process| process.join("exe").read_link().is_ok_and(|program| program == cargo))?;
    let (folder, line) = (process.join("cwd").read_link().ok()?, fs::read(process.join("cmdline")).ok()?);

    let mut command = Command::new(cargo);
    command.args(["locate-project", "--workspace", "--message-format=plain"]).current_dir(&folder);
    command.args(manifest_path(&String::from_utf8_lossy(&line)).map(|path| format!("--manifest-path={path}")));
    let printed = String::from_utf8(command.output().ok()?.stdout).ok()?;
    // `cargo install` needs no workspace.
    Some(Path::new(printed.trim_end_matches('\n')).parent().map_or(folder, Path::to_owned))
}

/// From arguments that each end in a zero byte.
fn manifest_path(line: &str) -> Option<&str> {
    let own = line.split("\0--\0").next()?;
    own.split_once("\0--manifest-path")?.1.strip_prefix(['\0', '='])?.split('\0').next()
}

#[cfg(test)]
mod tests {
    use super::manifest_path;

    #[test]
    fn the_manifest_is_read_from_the_arguments_that_are_meant_for_cargo() {
        let read = |line: &str| manifest_path(&line.replace(' ', "\0")).map(str::to_owned);
        assert_eq!(read("cargo build --manifest-path a/Cargo.toml -q ").as_deref(), Some("a/Cargo.toml"));
        assert_eq!(read("cargo build --manifest-path=a/Cargo.toml ").as_deref(), Some("a/Cargo.toml"));
        assert_eq!(read("cargo run -- --manifest-path a/Cargo.toml "), None);
        assert_eq!(read("cargo build --manifest-path"), None);
    }
}
