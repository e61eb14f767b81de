//! Functions whose results show what two names mean at some place in a tree.

use fastrand::Rng;

use super::items::{self, Kind, NAMES, pick};
use super::tree::{self, Tree};

pub struct Probe {
    pub module: usize,
    /// The items at the start of the body.
    items: String,
    pair: String,
    /// The contract names the two, in place of the body.
    in_formula: bool,
}

impl Probe {
    pub fn random(rng: &mut Rng, tree: &Tree) -> Self {
        loop {
            if let Some(probe) = Self::attempt(rng, tree) {
                return probe;
            }
        }
    }

    fn attempt(rng: &mut Rng, tree: &Tree) -> Option<Self> {
        let (module, other) = (rng.usize(..tree.modules.len()), rng.usize(..tree.modules.len()));
        let names = |of| Vec::from_iter(tree.usable(module, of).into_iter().map(|(name, _)| name));
        let (name, kind) = pick(rng, &NAMES);
        let (items, first) = match rng.u8(..6) {
            0 => {
                let (path, _) = tree.source(rng, module, kind)?;
                (tree::import(rng, &path, name), name)
            }
            1 if other != module => (format!("use {}::*;", tree.path(rng, module, other)), rng.choice(names(other))?),
            2 if matches!(kind, Kind::Constant | Kind::Alias) => {
                (items::definition(rng, "", "", name, None).trim().to_owned(), name)
            }
            _ => (String::new(), rng.choice(names(module))?),
        };
        // The same name where there is one, for a second use must not be taken for the first.
        let of = rng.usize(..tree.modules.len());
        let second = if names(of).contains(&first) { first } else { rng.choice(names(of))? };
        let path = format!("{}::{second}", tree.path(rng, module, of));
        let path = path.strip_prefix("self::").filter(|_| items.is_empty()).unwrap_or(&path);
        let in_formula = items.is_empty() && rng.u8(..3) == 0;
        let mut parts = [(first, first), (second, path)]
            .map(|(name, path)| items::observation(rng, items::kind(name), path, in_formula));
        rng.shuffle(&mut parts);
        Some(Self { module, items, pair: format!("({})", parts.join(", ")), in_formula })
    }

    /// On one line, without a contract.
    pub fn plain(&self, number: usize) -> String {
        format!("pub fn probe_{number}() -> (u64, u64) {{ {} {} }}\n", self.items, self.pair)
    }

    /// On one line, with a contract such as `== (1, 2)`.
    pub fn claiming(&self, number: usize, claim: &str) -> String {
        match self.in_formula {
            true => format!("#[verified] #[ensures({} {claim})] pub fn probe_{number}() {{}}\n", self.pair),
            false => format!("#[verified] #[ensures(result {claim})] {}", self.plain(number)),
        }
    }
}
