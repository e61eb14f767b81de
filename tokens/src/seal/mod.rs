//! The seal of a crate: which source the verdicts in `Tarski.lock` are for.
//!
//! It speaks of the source alone, so it can be checked without the verifier, and no later release makes it stale.

mod edits;
mod text;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::{fs, io};

pub use edits::{CONTENTS, Edits, Numbering, Template};
pub use text::{digest, essence, file_digest};
use tinyjson::JsonValue;

use crate::json::{self, field, list, map, natural, number, object};

pub const LOCK: &str = "Tarski.lock";

/// All that the verifier has read for a crate, but for the items that rustc has handed to it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sources {
    pub krate: String,
    /// The digest of each file, by its path from the folder of the package.
    pub files: BTreeMap<String, String>,
    /// Each `cfg` predicate that was met, as [words](crate::Token::word), and whether it held.
    pub conditions: BTreeMap<String, bool>,
    /// Digests of the other crates' files that were read, and of the items that rustc has said some paths lead to.
    pub imports: BTreeSet<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Seal {
    pub sources: Sources,
    /// The widths of `usize` at which every function has passed.
    pub widths: BTreeSet<u8>,
    /// By [key](Numbering::key).
    pub items: BTreeMap<String, Edits>,
}

#[derive(Debug, PartialEq)]
pub enum Fault {
    NoLock,
    Damaged(String),
}

impl Sources {
    /// Whether the crate's root is among the files. The command line of the compiler names no other source.
    pub(crate) fn has_root(&self, package: &Path, arguments: &[String]) -> bool {
        let named = Vec::from_iter(arguments.iter().filter_map(|argument| Path::new(argument).canonicalize().ok()));
        self.files.keys().any(|file| package.join(file).canonicalize().is_ok_and(|path| named.contains(&path)))
    }

    /// The first file that is not as it was.
    pub fn changed(&self, package: &Path) -> Option<&str> {
        let differs =
            |(file, digest): &(&String, &String)| file_digest(&package.join(file)).ok().as_ref() != Some(digest);
        self.files.iter().find(differs).map(|(file, _)| file.as_str())
    }
}

impl Seal {
    /// Those in the lock of a package.
    pub fn all(package: &Path) -> Result<Vec<Self>, Fault> {
        let text = fs::read_to_string(package.join(LOCK)).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Fault::NoLock,
            _ => Fault::Damaged(error.to_string()),
        })?;
        let lock = json::parse(&text).map_err(Fault::Damaged)?;
        if field(&lock, "format").and_then(natural) != Some(1) {
            return Err(Fault::Damaged("this Tarski reads only format 1".to_owned()));
        }
        let Some(seals) = field(&lock, "seals") else { return Ok(Vec::new()) };
        let seals = list(seals).and_then(|seals| seals.iter().map(Self::from_value).collect());
        seals.ok_or_else(|| Fault::Damaged("a seal lacks a field, or has one of the wrong type".to_owned()))
    }

    pub fn from_json(text: &str) -> Option<Self> {
        Self::from_value(&json::parse(text).ok()?)
    }

    fn from_value(seal: &JsonValue) -> Option<Self> {
        let string = |value: &JsonValue| json::text(value).map(str::to_owned);
        let template = |value: &JsonValue| string(value).map(Template);
        let edits = |item: &JsonValue| {
            let beside = field(item, "beside").map_or(Some(Template::default()), template)?;
            Some(Edits { replacements: map(field(item, "replace")?, template)?, beside })
        };
        let sources = Sources {
            krate: string(field(seal, "crate")?)?,
            files: map(field(seal, "files")?, string)?,
            conditions: map(field(seal, "cfg")?, |value| value.get().copied())?,
            imports: list(field(seal, "imports")?)?.iter().map(string).collect::<Option<_>>()?,
        };
        let widths = list(field(seal, "widths")?)?.iter().map(|width| natural(width)?.try_into().ok());
        Some(Self { sources, widths: widths.collect::<Option<_>>()?, items: map(field(seal, "items")?, edits)? })
    }

    /// The fields come in no fixed order.
    pub fn to_json(&self) -> String {
        let Sources { krate, files, conditions, imports } = &self.sources;
        let edits = |Edits { replacements, beside }: &Edits| {
            let replace = object(replacements.iter().map(|(at, template)| (at, template.0.clone().into())));
            let beside = (!beside.0.is_empty()).then(|| ("beside", beside.0.clone().into()));
            object([("replace", replace)].into_iter().chain(beside))
        };
        let seal = object([
            ("crate", krate.clone().into()),
            ("files", object(files.iter().map(|(file, digest)| (file, digest.clone().into())))),
            ("cfg", object(conditions.iter().map(|(predicate, &holds)| (predicate, holds.into())))),
            ("imports", Vec::from_iter(imports.iter().map(|digest| digest.clone().into())).into()),
            ("widths", Vec::from_iter(self.widths.iter().map(|&width| number(width.into()))).into()),
            ("items", object(self.items.iter().map(|(key, item)| (key, edits(item))))),
        ]);
        seal.stringify().unwrap_or_default()
    }

    /// Stands for the crate among the `imports` of another. Neither widths nor edits count, for no source gives them.
    pub fn digest(&self) -> String {
        let Sources { krate, files, conditions, imports } = &self.sources;
        let files = files.iter().map(|(file, digest)| format!("file {file} {digest}\n"));
        let conditions = conditions.iter().map(|(predicate, holds)| format!("cfg {predicate} {holds}\n"));
        let imports = imports.iter().map(|digest| format!("import {digest}\n"));
        let items = self.items.keys().map(|key| format!("item {key}\n"));
        digest(&format!("{krate}\n{}", String::from_iter(files.chain(conditions).chain(imports).chain(items))))
    }
}
