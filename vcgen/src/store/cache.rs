//! Results of earlier runs, one to a file. A file that is damaged, or cannot be written, only costs time.

use std::fs;
use std::path::PathBuf;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::digest::Digest;
use super::write_atomically;

/// Changes with every change to this crate.
const VERIFIER: &str = concat!(env!("CARGO_PKG_VERSION"), "+", env!("TARSKI_SOURCES"));

pub struct Cache {
    folder: PathBuf,
}

impl Cache {
    /// The entries under `target/tarski` that this build of Tarski made with this solver.
    pub fn new(target: PathBuf, solver: &str) -> Self {
        let scope = Digest::of(&[VERIFIER.as_bytes(), solver.as_bytes()]);
        Self { folder: target.join("tarski").join("cache").join(format!("{scope:.32}")) }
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
