//! Results of earlier runs, one to a file. A file that is damaged, or cannot be written, only costs time.

use std::fs;
use std::path::PathBuf;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::digest::Digest;
use super::{inferred, write_atomically};
use crate::ir::{Additions, Function};

/// Changes with every change to this crate.
const VERIFIER: &str = concat!(env!("CARGO_PKG_VERSION"), "+", env!("TARSKI_SOURCES"));

pub struct Cache {
    folder: PathBuf,
    /// Whose functions are [remembered](Self::remember).
    krate: String,
}

impl Cache {
    /// The entries under `target/tarski` that this build of Tarski made with this solver.
    pub fn new(target: PathBuf, solver: &str) -> Self {
        let scope = Digest::of(&[VERIFIER.as_bytes(), tarski_core::SOURCES.as_bytes(), solver.as_bytes()]);
        Self { folder: target.join("tarski").join("cache").join(format!("{scope:.32}")), krate: String::new() }
    }

    pub fn of_crate(&self, name: &str) -> Self {
        Self { folder: self.folder.clone(), krate: name.to_owned() }
    }

    /// Keeps what was inferred for a function under its name, in place of what was kept before.
    pub fn remember(&self, function: &Function, additions: &Additions) {
        if let Some(stored) = inferred::store(function, additions) {
            self.put(&self.name_of(function), &stored);
        }
    }

    /// What was last remembered under this name, as far as it fits the function as it is now. It has to be proved.
    pub fn recall(&self, function: &Function) -> Option<Additions> {
        inferred::restore(function, &self.get(&self.name_of(function))?)
    }

    fn name_of(&self, function: &Function) -> Digest {
        let file = function.sites.first().map_or("", |site| &site.file);
        Digest::of(&[b"inferred", self.krate.as_bytes(), file.as_bytes(), function.name.as_bytes()])
    }

    pub fn get<T: DeserializeOwned>(&self, key: &Digest) -> Option<T> {
        let text = fs::read_to_string(self.folder.join(key.to_string())).ok()?;
        let (seal, value) = text.split_once('\n')?;
        if seal != seal_of(key, value) {
            tracing::debug!(%key, "ignoring a damaged cache entry");
            return None;
        }
        serde_json::from_str(value).ok()
    }

    pub fn put<T: Serialize>(&self, key: &Digest, value: &T) {
        let Ok(value) = serde_json::to_string(value) else { return };
        let text = seal_of(key, &value) + "\n" + &value;
        if let Err(error) = write_atomically(&self.folder.join(key.to_string()), text.as_bytes()) {
            tracing::warn!(%error, "cannot write to the cache");
        }
    }
}

fn seal_of(key: &Digest, value: &str) -> String {
    Digest::of(&[key.as_bytes(), value.as_bytes()]).to_string()
}
