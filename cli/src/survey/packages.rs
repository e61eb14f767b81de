//! The crates to survey, as `cargo metadata` lists them. No file is changed, not even Cargo.lock.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Result, bail};
use serde::Deserialize;
use tarski_front::survey::Crate;

use crate::cargo::{Packages, run};

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
    workspace_members: Vec<String>,
    workspace_default_members: Vec<String>,
    resolve: Option<Resolve>,
}

#[derive(Deserialize)]
struct Package {
    id: String,
    name: String,
    targets: Vec<Target>,
    dependencies: Vec<Declared>,
    manifest_path: PathBuf,
}

#[derive(Deserialize)]
struct Target {
    name: String,
    kind: Vec<String>,
    src_path: PathBuf,
    edition: String,
}

#[derive(Deserialize)]
struct Declared {
    name: String,
    rename: Option<String>,
}

#[derive(Deserialize)]
struct Resolve {
    nodes: Vec<Node>,
}

#[derive(Deserialize)]
struct Node {
    id: String,
    deps: Vec<Resolved>,
}

#[derive(Deserialize)]
struct Resolved {
    name: String,
    pkg: String,
}

impl Target {
    fn is_library(&self) -> bool {
        self.kind.iter().any(|kind| kind.ends_with("lib") || kind == "proc-macro")
    }
}

/// The libraries and the binaries of the selected packages, and the folder that places are given from.
pub fn crates(wanted: &Packages) -> Result<(Vec<Crate>, PathBuf)> {
    let listed = |flag: &str| run(wanted.command("metadata").args(["--format-version=1", flag]));
    // Without a lock that is up to date, the dependencies are known only by their names.
    let metadata: Metadata = serde_json::from_slice(&listed("--locked").or_else(|_| listed("--no-deps"))?.stdout)?;
    let mut named = wanted.package.iter().chain(&wanted.exclude);
    if let Some(name) = named.find(|name| metadata.packages.iter().all(|it| it.name != **name)) {
        bail!("there is no package `{name}`; a dependency needs a Cargo.lock that is up to date");
    }
    let members = if wanted.workspace { &metadata.workspace_members } else { &metadata.workspace_default_members };
    let is_member = |it: &Package| {
        (wanted.workspace || wanted.package.is_empty())
            && members.contains(&it.id)
            && !wanted.exclude.contains(&it.name)
    };
    let selected =
        Vec::from_iter(metadata.packages.iter().filter(|it| is_member(it) || wanted.package.contains(&it.name)));
    let folder = match selected[..] {
        [only] => only.manifest_path.with_file_name(""),
        _ => std::env::current_dir()?,
    };
    Ok((selected.into_iter().flat_map(|package| metadata.crates_of(package)).collect(), folder.canonicalize()?))
}

impl Metadata {
    fn crates_of(&self, package: &Package) -> Vec<Crate> {
        let name = |text: &str| text.replace('-', "_");
        let library = |package: &Package| {
            package.targets.iter().find(|it| it.is_library()).map(|it| (name(&it.name), it.src_path.clone()))
        };
        let declared = package.dependencies.iter().map(|it| (name(it.rename.as_ref().unwrap_or(&it.name)), None));
        let mut dependencies = BTreeMap::from_iter(declared);
        let node = self.resolve.iter().flat_map(|it| &it.nodes).find(|node| node.id == package.id);
        for dependency in node.into_iter().flat_map(|node| &node.deps) {
            let found = self.packages.iter().find(|it| it.id == dependency.pkg).and_then(library);
            dependencies.insert(dependency.name.clone(), found.map(|(_, root)| root));
        }
        let surveyed = |target: &Target| {
            let own = library(package).filter(|_| !target.is_library()).map(|(name, root)| (name, Some(root)));
            let dependencies = dependencies.clone().into_iter().chain(own).collect();
            Crate {
                name: name(&target.name),
                root: target.src_path.clone(),
                is_2015: target.edition == "2015",
                dependencies,
            }
        };
        package.targets.iter().filter(|it| it.is_library() || it.kind == ["bin"]).map(surveyed).collect()
    }
}
