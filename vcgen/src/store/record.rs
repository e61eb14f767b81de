//! Functions handed from the macro to `cargo tarski`, which verifies them itself.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use serde::{Deserialize, Serialize};
use tarski_tokens::host;
use tarski_tokens::seal::Seal;

use super::digest::Digest;
use super::write_atomically;
use crate::ir::Function;
use crate::solver::Choice;

const VERSION: &str = env!("CARGO_PKG_VERSION");
const RECORDS: &str = "tarski-records";
const SEALS: &str = "tarski-seals";
const OTHER_WIDTH: &str = "other-width";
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
    /// The package's lock was made for the very source of this crate.
    pub is_sealed: bool,
}

/// The seal of a crate, with one of its items.
pub struct SealRecord {
    pub folder: PathBuf,
    pub primary: bool,
    /// The crate depends on `tarski-runtime`, so its users cannot build it without a seal.
    pub is_needed: bool,
    pub seal: Seal,
}

/// Which width of `usize` functions are recorded for.
#[derive(Clone, Copy, PartialEq)]
pub enum Width {
    OfTheTarget,
    /// 32 bits for a target of 64, and the reverse.
    Other,
}

/// How the packages that cargo has been asked for are read.
#[derive(Clone, Copy, PartialEq)]
pub enum Reading {
    AsTheirAuthor,
    /// By the meaning that their locks were made under.
    AsDependencies,
}

/// Makes a folder ready for records.
pub fn request(folder: &Path, reading: Reading, width: Width) -> io::Result<()> {
    if width == Width::Other {
        fs::write(folder.join(OTHER_WIDTH), "")?;
    }
    fs::create_dir(folder.join(SEALS))?;
    if reading == Reading::AsDependencies {
        fs::write(folder.join(AS_DEPENDENCIES), "")?;
    }
    fs::create_dir(folder.join(RECORDS))
}

pub fn reading(folder: &Path) -> Reading {
    if folder.join(AS_DEPENDENCIES).exists() { Reading::AsDependencies } else { Reading::AsTheirAuthor }
}

pub fn swaps_width(folder: &Path) -> bool {
    folder.join(OTHER_WIDTH).exists()
}

pub fn write_seal(folder: &Path, seal: &Seal) -> io::Result<()> {
    let is_needed = host::values(&host::arguments(), "--extern").any(|library| library.contains("libtarski_runtime-"));
    let (package, primary) = (host::package().unwrap_or_default(), env::var_os("CARGO_PRIMARY_PACKAGE").is_some());
    let text = serde_json::to_string(&(package, primary, is_needed, seal.to_json()))?;
    match folder.join(SEALS) {
        seals if seals.is_dir() => {
            write_atomically(&seals.join(Digest::of(&[text.as_bytes()]).to_string()), text.as_bytes())
        }
        _ => Err(io::Error::other("only `cargo tarski` of this version may set it")),
    }
}

/// In no particular order.
pub fn read_seals(folder: &Path) -> io::Result<Vec<SealRecord>> {
    let read = |entry: io::Result<fs::DirEntry>| {
        let (folder, primary, is_needed, seal): (_, _, _, String) = serde_json::from_slice(&fs::read(entry?.path())?)?;
        let seal = Seal::from_json(&seal).ok_or_else(|| io::Error::other("the macro has written a damaged seal"))?;
        Ok(SealRecord { folder, primary, is_needed, seal })
    };
    fs::read_dir(folder.join(SEALS))?.map(read).collect()
}

/// Records a function of the crate that is being compiled.
pub fn write(folder: &Path, function: &Function, is_sealed: bool) -> io::Result<()> {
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
        is_sealed,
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
