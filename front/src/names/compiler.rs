//! What the command line of the compiler says about the crate.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

/// The options of rustc and rustdoc that may take the next argument as their value.
const WITH_VALUE: &str = "--crate-name --crate-type --edition --emit --error-format --json --out-dir --extern --cfg \
    --check-cfg --target --sysroot --cap-lints --color --diagnostic-width --remap-path-prefix --print --crate-version \
    --allow --warn --deny --forbid --force-warn --codegen --test-args -A -W -D -F -C -L -l -o -Z";

#[derive(Debug, Default, PartialEq)]
pub struct Invocation {
    /// The file of the crate's root module.
    pub root: Option<PathBuf>,
    pub crate_name: String,
    /// Differs between any two compilations that cargo may link together.
    pub metadata: String,
    pub is_2015: bool,
    /// The library of each dependency.
    pub externs: BTreeMap<String, Option<PathBuf>>,

    /// No rustc runs. Each of `externs` is then the root file of its crate.
    pub is_surveyed: bool,
}

impl Invocation {
    pub fn current() -> Self {
        Self::parse(tarski_tokens::host::arguments().into_iter())
    }

    pub(super) fn parse(mut arguments: impl Iterator<Item = String>) -> Self {
        let mut found = Self { is_2015: true, ..Self::default() };
        while let Some(argument) = arguments.next() {
            let (option, value) = match argument.split_once('=') {
                _ if WITH_VALUE.split(' ').any(|known| known == argument) => {
                    (argument.as_str(), arguments.next().unwrap_or_default())
                }
                _ if argument.starts_with("-C") => ("-C", argument[2..].to_owned()),
                Some((option, value)) if option.starts_with("--") => (option, value.to_owned()),
                _ => ("", argument.clone()),
            };
            match option {
                "--crate-name" => found.crate_name = value,
                "--edition" => found.is_2015 = value == "2015",
                "-C" if value.starts_with("metadata=") => found.metadata += &value,
                "--extern" => {
                    let (name, path) = value.split_once('=').map_or((&*value, None), |(name, path)| (name, Some(path)));
                    found.externs.insert(name.rsplit(':').next().unwrap_or(name).to_owned(), path.map(PathBuf::from));
                }
                // A wrapper such as clippy's gets the path of rustc first.
                "" if !value.starts_with('-') && Path::new(&value).is_file() => {
                    let is_source = |path: &Path| path.extension().is_some_and(|extension| extension == "rs");
                    if !found.root.as_deref().is_some_and(is_source) {
                        found.root = Some(value.into());
                    }
                }
                _ => {}
            }
        }
        if found.crate_name.is_empty() {
            // A documentation test comes in a pipe, and rustc then makes up this name.
            let stem = found.root.as_deref().and_then(Path::file_stem).unwrap_or("rust_out".as_ref());
            found.crate_name = stem.to_string_lossy().replace('-', "_");
        }
        found
    }

    /// The root file of a dependency. Beside each library, cargo has rustc list its sources, the root first.
    pub fn root_of(&self, dependency: &str) -> Option<(String, PathBuf)> {
        let library = self.externs.get(dependency)?.as_deref()?;
        if self.is_surveyed {
            return Some((dependency.to_owned(), library.to_owned()));
        }
        let stem = library.file_stem()?.to_str()?.strip_prefix("lib")?;
        let list = fs::read_to_string(library.with_file_name(format!("{stem}.d"))).ok()?;
        let sources = list.lines().next()?.split_once(": ")?.1.replace("\\ ", "\0");
        let root = PathBuf::from(sources.split(' ').next()?.replace('\0', " "));
        Some((stem.split('-').next()?.to_owned(), root))
    }
}
