//! The folder that `cargo tarski export` writes.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::certificate::check;
use crate::error::{Error, Result, require};

#[derive(Deserialize)]
struct Manifest {
    format: u32,
    functions: Vec<Function>,
}

#[derive(Deserialize)]
struct Function {
    name: String,
    verdict: String,
    #[serde(default)]
    certified: bool,
    #[serde(default)]
    trusts: Vec<String>,
    queries: Vec<Entry>,
}

#[derive(Deserialize)]
struct Entry {
    purpose: Purpose,
    status: Status,
    smt2: String,
    certificate: Option<String>,
    needed: Option<bool>,
}

#[doc(hidden)]
#[derive(Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "kebab-case")]
pub enum Purpose {
    AllSizes,
    Bounded,
    Instance,
}

#[doc(hidden)]
#[derive(Deserialize, Serialize, PartialEq, Eq, PartialOrd, Ord)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Unsat,
    Sat,
    Unknown,
}

impl Entry {
    /// Every step of a proof counts, whatever the manifest says.
    fn is_needed(&self) -> bool {
        self.needed != Some(false) || self.purpose == Purpose::AllSizes
    }
}

/// What was found in a bundle.
pub struct Findings {
    /// A line for each function and for each fault, and a summary.
    pub report: String,
    /// No certificate is rejected, and none is missing that the manifest promises.
    pub is_intact: bool,
    /// It is intact, and each function is proved or bounded with a certificate for every `unsat` that this rests on.
    pub is_complete: bool,
}

/// `proved` or `bounded(N)`. Any other verdict claims nothing that could be certified.
fn is_passing(verdict: &str) -> bool {
    let size = verdict.strip_prefix("bounded(").and_then(|rest| rest.strip_suffix(')'));
    verdict == "proved" || size.is_some_and(|size| size.parse::<u32>().is_ok())
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).map_err(|error| Error(format!("cannot read {}: {error}", path.display())))
}

/// The same as [`check`], given the places of the files.
pub fn check_files(query: &Path, certificate: &Path) -> Result<()> {
    check(&read(query)?, &read(certificate)?)
}

/// Checks each certificate that the manifest lists. An error means that the manifest cannot be read.
pub fn check_folder(folder: &Path) -> Result<Findings> {
    let path = folder.join("manifest.json");
    let manifest: Manifest =
        serde_json::from_str(&read(&path)?).map_err(|error| Error(error.to_string()).within(path.display()))?;
    require(manifest.format == 1, "the bundle has a format that this checker does not know")?;
    let (mut report, mut is_intact, mut complete) = (String::new(), true, 0);
    for Function { name, verdict, certified, trusts, queries } in &manifest.functions {
        let (mut refuted, mut accepted, mut faults) = (0, 0, String::new());
        let mut is_complete = is_passing(verdict);
        let is_refuted = |entry: &&Entry| entry.status == Status::Unsat || entry.needed == Some(true);
        for entry @ Entry { smt2, certificate, .. } in queries.iter().filter(is_refuted) {
            let outcome = certificate.as_ref().map(|it| check_files(&folder.join(smt2), &folder.join(it)));
            refuted += 1;
            match outcome {
                Some(Ok(())) => accepted += 1,
                Some(Err(error)) => {
                    (is_intact, is_complete) = (false, false);
                    _ = writeln!(faults, "  rejected: {smt2}: {error}");
                }
                None if !entry.is_needed() => {}
                None => {
                    is_complete = false;
                    _ = writeln!(faults, "  no certificate: {smt2}");
                }
            }
        }
        if *certified && !is_complete {
            is_intact = false;
            faults += "  the manifest calls it certified, and it is not\n";
        }
        // Only the manifest knows of the gaps in what a function calls.
        complete += usize::from(is_complete && *certified);
        if !trusts.is_empty() {
            _ = writeln!(faults, "  takes on trust: {}", trusts.join(", "));
        }
        _ = write!(report, "{name}: {verdict}, {accepted} of {refuted} unsat queries checked\n{faults}");
    }
    let all = manifest.functions.len();
    _ = writeln!(report, "{complete} of {all} functions are wholly certified");
    let trusting = manifest.functions.iter().filter(|function| !function.trusts.is_empty()).count();
    if trusting > 0 {
        _ = writeln!(report, "{trusting} of {all} functions are trusted, or rest on code that is");
    }
    Ok(Findings { report, is_intact, is_complete: all > 0 && complete == all })
}
