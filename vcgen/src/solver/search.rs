//! Finding a program by its name or path.

#[cfg(test)]
mod tests;

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::Missing;

/// All that the search takes from the platform, so that the search of each can be tested on any.
pub(super) struct Search<'a> {
    /// Where relative paths start, if that is known.
    pub start: Option<&'a Path>,
    variable: &'a dyn Fn(&str) -> Option<OsString>,
    /// Of the file of a program.
    suffix: &'a str,
}

impl<'a> Search<'a> {
    pub fn new(start: Option<&'a Path>, variable: &'a dyn Fn(&str) -> Option<OsString>) -> Self {
        Self { start, variable, suffix: env::consts::EXE_SUFFIX }
    }

    /// The file that a shell would run, as an absolute path.
    pub fn program(&self, program: &Path) -> Result<PathBuf, Missing> {
        let found = if program.components().count() == 1 {
            self.path().iter().find_map(|folder| self.file(&folder.join(program)))
        } else {
            self.file(&self.absolute(program).ok_or_else(|| Missing::new(crate::folders::unanchored(program)))?)
        };
        found.ok_or_else(|| Missing::program(program))
    }

    /// The Z3 to use if the settings name none. The tool may have one built in.
    pub fn any_z3(&self) -> Result<PathBuf, Missing> {
        self.program(Path::new("z3")).or_else(|missing| {
            let from_pip = self.prefixes().iter().find_map(|prefix| self.file(&prefix.join("bin").join("z3")));
            from_pip.or_else(|| self.program(Path::new("cargo-tarski")).ok()).ok_or(missing)
        })
    }

    /// The folders of Python's installations. pip puts Z3 into their `bin`, which on Windows is not on `PATH`.
    fn prefixes(&self) -> Vec<PathBuf> {
        let named = |name: &str| self.absolute(Path::new(&(self.variable)(name).filter(|it| !it.is_empty())?));
        let mut prefixes = Vec::from_iter(["VIRTUAL_ENV", "CONDA_PREFIX"].into_iter().filter_map(named));
        for folder in self.path() {
            if folder.file_name().is_some_and(|name| name.eq_ignore_ascii_case("Scripts")) {
                // `pip install --user` has `PREFIX/Python312/Scripts`.
                let is_for_user = folder.parent().and_then(Path::file_name).is_some_and(is_release);
                prefixes.extend(folder.ancestors().skip(1).take(1 + usize::from(is_for_user)).map(Path::to_owned));
            } else if folder.join("python.exe").is_file() {
                prefixes.push(folder);
            }
        }
        prefixes.extend(named("PYTHONUSERBASE").or_else(|| Some(named("APPDATA")?.join("Python"))));
        // Where the installers of python.org put each release. They need not touch `PATH`.
        let homes = named("LOCALAPPDATA").map(|local| [local.join("Programs").join("Python"), local.join("Python")]);
        for home in homes.iter().flatten().filter_map(|home| home.read_dir().ok()) {
            let mut releases = Vec::from_iter(home.flatten().map(|entry| entry.path()));
            releases.sort();
            prefixes.extend(releases);
        }
        prefixes
    }

    fn path(&self) -> Vec<PathBuf> {
        let Some(path) = (self.variable)("PATH") else { return Vec::new() };
        env::split_paths(&path).filter_map(|folder| self.absolute(&folder)).collect()
    }

    fn absolute(&self, path: &Path) -> Option<PathBuf> {
        std::path::absolute(if path.is_absolute() { path.to_owned() } else { self.start?.join(path) }).ok()
    }

    /// The suffix is added and replaces nothing: `z3-4.8.17` is not `z3-4.8`.
    fn file(&self, path: &Path) -> Option<PathBuf> {
        let mut suffixed = path.as_os_str().to_owned();
        suffixed.push(self.suffix);
        [suffixed.into(), path.to_owned()].into_iter().find(|path| path.is_file())
    }
}

fn is_release(name: &std::ffi::OsStr) -> bool {
    name.to_string_lossy().to_ascii_lowercase().starts_with("python3")
}
