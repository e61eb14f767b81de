//! A random tree of modules that define and import the same few names.
//!
//! It keeps track of which names can be used where, so that the crate compiles, but not of what they mean.

use std::collections::BTreeMap;

use fastrand::Rng;

use super::items::{self, Kind, NAMES, pick};

const MODULES: usize = 8;

#[derive(Clone, Copy)]
pub struct Binding {
    /// The module outside which it is private.
    within: Option<usize>,
    /// Two globs may bring it.
    is_ambiguous: bool,
    /// rustc lets no import name what a macro writes over a name from a glob.
    pub is_importable: bool,
}

#[derive(Default)]
pub struct Module {
    /// From the root down to the module itself.
    pub ancestors: Vec<usize>,
    pub name: &'static str,
    pub items: Vec<String>,
    /// Empty until the module is filled, so each name leads to a definition.
    names: BTreeMap<&'static str, Binding>,
}

pub struct Tree {
    pub modules: Vec<Module>,
    pub with_macros: bool,
}

impl Tree {
    pub fn random(rng: &mut Rng, with_macros: bool) -> Self {
        let mut tree = Self { modules: vec![Module { ancestors: vec![0], ..Module::default() }], with_macros };
        while tree.modules.len() < MODULES {
            let (parent, name) = (rng.usize(..tree.modules.len()), pick(rng, &["a", "b", "target"]));
            if tree.children(parent).all(|child| tree.modules[child].name != name) {
                let ancestors = [&tree.modules[parent].ancestors[..], &[tree.modules.len()]].concat();
                tree.modules.push(Module { ancestors, name, ..Module::default() });
            }
        }
        let mut order = Vec::from_iter(0..MODULES);
        rng.shuffle(&mut order);
        for (done, &module) in order.iter().enumerate() {
            tree.fill(rng, module, &order[..done]);
        }
        tree
    }

    pub fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        (0..self.modules.len()).filter(move |&at| self.modules[at].ancestors.iter().rev().nth(1) == Some(&parent))
    }

    /// One of the paths by which `from` can name the module `to`.
    pub fn path(&self, rng: &mut Rng, from: usize, to: usize) -> String {
        let (from, to) = (&self.modules[from].ancestors, &self.modules[to].ancestors);
        let shared = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        let (start, skipped) = match from.len() - shared {
            _ if rng.u8(..3) == 0 => (vec!["crate"], 1),
            0 => (vec!["self"], shared),
            up => (vec!["super"; up], shared),
        };
        Vec::from_iter(start.into_iter().chain(to[skipped..].iter().map(|&at| self.modules[at].name))).join("::")
    }

    /// What a glob in `from` imports of the module `of`.
    pub fn visible(&self, from: usize, of: usize) -> Vec<(&'static str, Binding)> {
        let is_visible = |it: &Binding| it.within.is_none_or(|within| self.modules[from].ancestors.contains(&within));
        self.modules[of].names.iter().map(|(name, it)| (*name, *it)).filter(|(_, it)| is_visible(it)).collect()
    }

    pub fn usable(&self, from: usize, of: usize) -> Vec<(&'static str, Binding)> {
        self.visible(from, of).into_iter().filter(|(_, binding)| !binding.is_ambiguous).collect()
    }

    /// A path from `from` to something of this kind that can be imported, if the module that is drawn has one.
    pub fn source(&self, rng: &mut Rng, from: usize, kind: Kind) -> Option<(String, Binding)> {
        let of = rng.usize(..MODULES);
        let mut found = self.usable(from, of);
        found.retain(|(name, binding)| items::kind(name) == kind && binding.is_importable);
        rng.choice(found).map(|(name, binding)| (format!("{}::{name}", self.path(rng, from, of)), binding))
    }

    fn fill(&mut self, rng: &mut Rng, module: usize, filled: &[usize]) {
        let (mut texts, mut names) = (Vec::new(), BTreeMap::new());
        let count = rng.usize(..3);
        for of in rng.choose_multiple(filled.iter().copied(), count) {
            let (visibility, within) = pick(rng, &[("pub", None), ("pub", None), ("", Some(module))]);
            texts.push(format!("{visibility} use {}::*;\n", self.path(rng, module, of)));
            for (name, binding) in self.visible(module, of) {
                let ambiguous = Binding { within: None, is_ambiguous: true, is_importable: false };
                let imported = Binding { within: within.or(binding.within), ..binding };
                names.entry(name).and_modify(|it| *it = ambiguous).or_insert(imported);
            }
        }
        if rng.u8(..4) == 0 {
            texts.push("mod ring { pub use super::*; }\npub use self::ring::*;\n".to_owned());
        }
        let other = rng.usize(..MODULES);
        texts.push(format!("{}pub use {}::*;\n", items::removed(rng), self.path(rng, module, other)));
        for (name, kind) in NAMES {
            if rng.bool() {
                texts.push(items::decoy(rng, name, self.with_macros));
            }
            let source = self.source(rng, module, kind);
            let (text, binding) = match (rng.u8(..5), source) {
                (0 | 1, source) => self.define(rng, module, name, source.map(|it| it.0), names.contains_key(name)),
                (2, Some((path, binding))) => {
                    let within = binding.within.or(rng.bool().then_some(module)).map(|_| module);
                    let visibility = if within.is_none() { "pub " } else { "" };
                    (format!("{visibility}{}\n", import(rng, &path, name)), Binding { within, ..binding })
                }
                _ => continue,
            };
            texts.push(text);
            names.insert(name, binding);
        }
        (self.modules[module].items, self.modules[module].names) = (texts, names);
    }

    fn define(&self, rng: &mut Rng, module: usize, name: &str, base: Option<String>, hides: bool) -> (String, Binding) {
        let by_macro = self.with_macros && rng.bool();
        let derives = items::kind(name) == Kind::Struct && rng.bool();
        // rustc lets a glob reexport a name past a private item that hides it, if a macro writes or derives for the item.
        let is_public = hides && (by_macro || derives);
        let (visibility, within) = match (rng.u8(..6), self.modules[module].ancestors.iter().rev().nth(1)) {
            _ if is_public => ("pub", None),
            (0, _) => ("", Some(module)),
            (1, Some(&parent)) => ("pub(super)", Some(parent)),
            (2, _) => ("pub(crate)", Some(0)),
            _ => ("pub", None),
        };
        let gate = if rng.bool() { items::kept(rng) } else { String::new() };
        let derive = if derives { "#[derive(\n    Clone,\n    Debug,\n)]\n" } else { "" };
        let text = match by_macro {
            true => items::written_by_a_macro(rng, visibility, name),
            false => derive.to_owned() + &items::definition(rng, &gate, visibility, name, base.as_deref()),
        };
        let is_expanded = by_macro || derives || items::kind(name) == Kind::Function;
        (text, Binding { within, is_ambiguous: false, is_importable: !(hides && is_expanded) })
    }
}

/// A `use` that gives the name to what the path leads to.
pub fn import(rng: &mut Rng, path: &str, name: &str) -> String {
    let (module, last) = path.rsplit_once("::").unwrap();
    let leaf = if last == name { name.to_owned() } else { format!("{last} as {name}") };
    if rng.bool() { format!("use {module}::{leaf};") } else { format!("use {module}::{{{leaf}}};") }
}
