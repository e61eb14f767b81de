//! What the sources say of a function that the build has not verified.

use std::path::PathBuf;

use serde::Deserialize;
use serde_json::Value;
use tarski_front::outline;

/// How many functions are named.
const MOST: usize = 5;

/// A target, as `cargo metadata` lists it.
#[derive(Deserialize)]
pub struct Crate {
    name: String,
    kind: Vec<String>,
    src_path: PathBuf,
}

impl Crate {
    pub fn all(metadata: &Value) -> Vec<Self> {
        let packages = metadata["packages"].as_array().into_iter().flatten();
        packages.filter_map(|package| Vec::<Self>::deserialize(&package["targets"]).ok()).flatten().collect()
    }
}

/// For each function with `filter` in its name: where it is, and why it may have been left out.
pub fn about(crates: &[Crate], filter: &str) -> Vec<String> {
    let here = std::env::current_dir().and_then(|folder| folder.canonicalize()).unwrap_or_default();
    let hint = |krate: &Crate, function: outline::Function| {
        let reason = match krate.kind.first().map(String::as_str) {
            _ if !function.is_annotated => "has no `#[verified]`".to_owned(),
            Some(kind @ ("example" | "test")) => format!("needs `--{kind} {}`", krate.name),
            _ => "is a definition, is in another package, or is left out by a `cfg`".to_owned(),
        };
        let file = function.file.strip_prefix(&here).unwrap_or(&function.file);
        format!("`{}` at {}:{} {reason}", function.name, file.display(), function.line)
    };
    let functions =
        crates.iter().flat_map(|krate| outline::functions(&krate.src_path).into_iter().map(move |it| (krate, it)));
    functions.filter(|(_, it)| it.name.contains(filter)).take(MOST).map(|(krate, it)| hint(krate, it)).collect()
}
