//! `Tarski.lock`: the author's record of what was verified, and how.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::{fmt, fs, io};

use serde::Deserialize;
use serde_json::Value;

use super::digest::Digest;
use super::{inferred, write_atomically};
use crate::ir::{Additions, Function};
use crate::report::Verdict;

pub const FILE: &str = tarski_tokens::seal::LOCK;
const FORMAT: u64 = 1;
/// Counts the corrections of what a source means. A lock that does not say was made under the first meaning.
pub const MEANING: u32 = 2;

/// The proof of each group of obligations that needed one, by its position in the function. They are kept as plain
/// JSON, so that a release which cannot read the steps can still read the verdict.
pub type Steps = BTreeMap<usize, Value>;

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Lock {
    /// The release that wrote it.
    pub tarski: String,
    #[serde(default = "first_meaning")]
    pub meaning: u32,
    pub functions: Vec<Entry>,
    /// The functions whose obligations are others at the other width of `usize`.
    #[serde(default)]
    pub other_width: Vec<Entry>,
    /// The [seal](tarski_tokens::seal) of each crate, which the macro reads by itself.
    #[serde(default)]
    pub seals: Vec<Value>,
}

fn first_meaning() -> u32 {
    1
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct Entry {
    #[serde(rename = "crate")]
    pub krate: String,
    pub name: String,
    pub fingerprint: Digest,
    #[serde(deserialize_with = "verdict")]
    pub verdict: Verdict,
    pub trusts: Vec<String>,
    pub solver: String,
    pub steps: Steps,
    /// The annotations that were [inferred](inferred::store), with which the steps go. Plain JSON, as those are.
    #[serde(default)]
    pub inferred: Option<Value>,
}

#[derive(Debug)]
pub enum Error {
    Unreadable(io::Error),
    Damaged(String),
    Newer(u64),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(error) => write!(f, "cannot read {FILE}: {error}"),
            Self::Damaged(how) => write!(f, "{FILE} is damaged ({how}); `cargo tarski certify` writes it again"),
            Self::Newer(format) => write!(f, "{FILE} has format {format}, and this Tarski reads {FORMAT}; upgrade it"),
        }
    }
}

impl std::error::Error for Error {}

impl Lock {
    /// One of this release, with no entries.
    pub fn empty() -> Self {
        let (functions, other_width, seals) = Default::default();
        Self { tarski: env!("CARGO_PKG_VERSION").to_owned(), meaning: MEANING, functions, other_width, seals }
    }

    /// The lock of the package in `folder`, if it has one.
    pub fn read(folder: &Path) -> Result<Option<Self>, Error> {
        match fs::read(folder.join(FILE)) {
            Ok(bytes) => Self::parse(&bytes).map(Some),
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            Err(error) => Err(Error::Unreadable(error)),
        }
    }

    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        let text = str::from_utf8(bytes).map_err(|_| Error::Damaged("it is not UTF-8".to_owned()))?;
        let text = text.trim_start_matches('\u{feff}');
        let damaged = |error: serde_json::Error| Error::Damaged(error.to_string());
        #[derive(Deserialize)]
        struct Header {
            format: u64,
        }
        match serde_json::from_str::<Header>(text).map_err(damaged)?.format {
            FORMAT => serde_json::from_str(text).map_err(damaged),
            0 => Err(Error::Damaged("there is no format 0".to_owned())),
            format => Err(Error::Newer(format)),
        }
    }

    /// Whether it has an entry of this name, so that a fingerprint is worth taking.
    pub fn mentions(&self, name: &str) -> bool {
        self.weakest(name).is_some()
    }

    pub fn weakest(&self, name: &str) -> Option<&Entry> {
        self.entries().filter(|entry| entry.name == name).min_by_key(|entry| entry.verdict)
    }

    /// Those of both widths.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.functions.iter().chain(&self.other_width)
    }

    /// The weakest entry with this fingerprint. Functions that differ only in their callees can share one.
    pub fn find(&self, name: &str, fingerprint: &Digest) -> Option<&Entry> {
        let matching = self.entries().filter(|entry| entry.name == name && entry.fingerprint == *fingerprint);
        matching.min_by_key(|entry| entry.verdict)
    }

    /// Only the entries with inferred annotations, and of those nothing that would spare a proof or a search.
    pub fn only_inferred(&self) -> Self {
        let entries = self.entries().filter(|entry| entry.inferred.is_some());
        let bare = |entry: &Entry| Entry { verdict: Verdict::Proved, steps: Steps::new(), ..entry.clone() };
        Self {
            tarski: self.tarski.clone(),
            meaning: self.meaning,
            functions: entries.map(bare).collect(),
            ..Self::empty()
        }
    }

    pub fn write(&self, folder: &Path) -> io::Result<()> {
        write_atomically(&folder.join(FILE), self.to_string().as_bytes())
    }
}

/// JSON with the entries sorted, and a line for each field and each proof.
impl fmt::Display for Lock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |name: &str, entries: BTreeSet<String>| {
            format!("  \"{name}\": [\n{}\n  ]", Vec::from_iter(entries).join(",\n"))
        };
        let indented = |seal: &Value| format!("    {seal:#}").replace('\n', "\n    ");
        let mut lists = vec![list("functions", self.functions.iter().map(Entry::to_json).collect())];
        if !self.other_width.is_empty() {
            lists.push(list("other_width", self.other_width.iter().map(Entry::to_json).collect()));
        }
        lists.extend((!self.seals.is_empty()).then(|| list("seals", self.seals.iter().map(indented).collect())));
        writeln!(f, "{{\n  \"format\": {FORMAT},\n  \"tarski\": {},", Value::from(&*self.tarski))?;
        if self.meaning != first_meaning() {
            writeln!(f, "  \"meaning\": {},", self.meaning)?;
        }
        writeln!(f, "{}\n}}", lists.join(",\n"))
    }
}

impl Entry {
    /// Its inferred annotations, as far as they are well formed and fit the function. They still have to be proved.
    pub fn additions(&self, function: &Function) -> Option<Additions> {
        inferred::restore(function, self.inferred.as_ref()?)
    }

    fn to_json(&self) -> String {
        let steps: Vec<String> = self.steps.iter().map(|(at, steps)| format!("\n        \"{at}\": {steps}")).collect();
        let fields = [
            ("crate", Value::from(&*self.krate)),
            ("name", Value::from(&*self.name)),
            ("fingerprint", Value::from(self.fingerprint.to_string())),
            ("verdict", Value::from(self.verdict.to_string())),
            ("trusts", Value::from(self.trusts.clone())),
            ("solver", Value::from(&*self.solver)),
        ];
        let fields = fields.into_iter().chain(self.inferred.clone().map(|inferred| ("inferred", inferred)));
        let fields: String = fields.map(|(name, value)| format!("      \"{name}\": {value},\n")).collect();
        let end = if steps.is_empty() { "" } else { "\n      " };
        format!("    {{\n{fields}      \"steps\": {{{}{end}}}\n    }}", steps.join(","))
    }
}

fn verdict<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Verdict, D::Error> {
    let text = String::deserialize(deserializer)?;
    let size = text.strip_prefix("bounded(").and_then(|rest| rest.strip_suffix(')')?.parse().ok());
    let verdict = if text == "proved" { Some(Verdict::Proved) } else { size.map(Verdict::Bounded) };
    verdict.ok_or_else(|| serde::de::Error::custom("a verdict must be `proved` or `bounded(N)`"))
}
