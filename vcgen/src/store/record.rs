//! Functions handed from the macro to `cargo tarski`, which verifies them itself.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use serde::{Deserialize, Serialize};

use super::digest::Digest;
use super::write_atomically;
use crate::ir::Function;
use crate::solver::Choice;

const VERSION: &str = env!("CARGO_PKG_VERSION");
const RECORDS: &str = "tarski-records";
const AS_DEPENDENCIES: &str = "as-dependencies";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    pub package: String,
    /// The library, binary or example within the package.
    pub krate: String,
    /// Where the package's `Cargo.toml` is.
    pub folder: PathBuf,
    /// Whether cargo was asked for this package, and not just for one that depends on it.
    pub primary: bool,
    /// Cargo's configuration can set variables that the tool itself does not get.
    pub solver: Choice,
    pub function: Function,
}

/// How the packages that cargo has been asked for are read.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    AsTheirAuthor,
    /// By the meaning that their locks were made under.
    AsDependencies,
}

/// Makes a folder ready for records.
pub fn request(folder: &Path, reading: Reading) -> io::Result<()> {
    if reading == Reading::AsDependencies {
        fs::write(folder.join(AS_DEPENDENCIES), "")?;
    }
    fs::create_dir(folder.join(RECORDS))
}

pub fn reading(folder: &Path) -> Reading {
    if folder.join(AS_DEPENDENCIES).exists() { Reading::AsDependencies } else { Reading::AsTheirAuthor }
}

/// Records a function of the crate that is being compiled.
pub fn write(folder: &Path, function: &Function) -> io::Result<()> {
    let folder = folder.join(RECORDS);
    if !folder.is_dir() {
        return Err(io::Error::other("only `cargo tarski` may set it"));
    }
    let record = Record {
        package: env::var("CARGO_PKG_NAME").unwrap_or_default(),
        krate: env::var("CARGO_CRATE_NAME").unwrap_or_default(),
        folder: env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into(),
        primary: env::var_os("CARGO_PRIMARY_PACKAGE").is_some(),
        solver: Choice::from_env(),
        function: function.clone(),
    };
    let text = format!("{VERSION}\n{}", serde_json::to_string(&record)?);
    write_atomically(&folder.join(format!("{}.record", Digest::of(&[text.as_bytes()]))), text.as_bytes())
}

/// All the records in a folder, in no particular order.
pub fn read(folder: &Path) -> io::Result<Vec<Record>> {
    let mut records = Vec::new();
    for entry in fs::read_dir(folder.join(RECORDS))? {
        let text = fs::read_to_string(entry?.path())?;
        let (version, json) = text.split_once('\n').unwrap_or_default();
        if version != VERSION {
            return Err(io::Error::other(format!(
                "the project uses tarski {version}, but this is cargo-tarski {VERSION}; install the same version"
            )));
        }
        records.push(Record::deserialize(&mut unlimited(json))?);
    }
    Ok(records)
}

/// A reader for functions, whose statements can nest deeper than JSON readers allow by default.
pub(crate) fn unlimited(json: &str) -> serde_json::Deserializer<serde_json::de::StrRead<'_>> {
    let mut reader = serde_json::Deserializer::from_str(json);
    reader.disable_recursion_limit();
    reader
}
