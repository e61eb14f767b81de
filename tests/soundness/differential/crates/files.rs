//! Spreads a tree over files in each way that rustc knows, with decoys where rustc does not look.

use std::fs;
use std::path::Path;

use fastrand::Rng;

use super::items::{self, NAMES};
use super::tree::Tree;

/// Writes `main.rs` and its modules, each with its `additions`. The layout depends on the seed alone.
pub fn write(folder: &Path, tree: &Tree, additions: &[String], seed: u64) {
    let mut writer = Writer { tree, additions, rng: Rng::with_seed(seed) };
    let macros = if tree.with_macros { items::MACROS } else { "" };
    save(&folder.join("main.rs"), &format!("{macros}{}", writer.module(0, folder, folder)));
    save(&folder.join("stray.rs"), &writer.decoys());
}

fn save(file: &Path, text: &str) {
    fs::create_dir_all(file.parent().unwrap()).and_then(|()| fs::write(file, text)).unwrap();
}

struct Writer<'a> {
    tree: &'a Tree,
    additions: &'a [String],
    rng: Rng,
}

impl Writer<'_> {
    fn decoys(&mut self) -> String {
        NAMES.iter().map(|(name, _)| items::definition(&mut self.rng, "", "pub", name, None)).collect()
    }

    /// The files of its children are sought in `folder`, and a `#[path]` starts from `base`.
    fn module(&mut self, module: usize, folder: &Path, base: &Path) -> String {
        let tree = self.tree;
        let mut parts = tree.modules[module].items.clone();
        parts.push(self.additions[module].clone());
        for child in tree.children(module) {
            parts.push(self.declaration(child, folder, base));
            if self.rng.u8(..3) == 0 {
                let (gate, name) = (items::removed(&mut self.rng), tree.modules[child].name);
                parts.push(format!("{gate}pub mod {name} {{\n{}}}\n", self.decoys()));
            }
        }
        self.rng.shuffle(&mut parts);
        format!("use tarski::prelude::*;\n{}", parts.concat())
    }

    fn declaration(&mut self, module: usize, folder: &Path, base: &Path) -> String {
        let name = self.tree.modules[module].name;
        let (own, usual) = (folder.join(name), folder.join(format!("{name}.rs")));
        let mut attribute = String::new();
        match self.rng.u8(..5) {
            0 => {
                save(&usual, &self.decoys());
                return format!("pub mod {name} {{\n{}}}\n", self.module(module, &own, &own));
            }
            1 => {
                attribute = format!("#[cfg_attr({}, path = \"stray.rs\")]\n", items::failing(&mut self.rng));
                save(&usual, &self.module(module, &own, folder));
            }
            2 => save(&own.join("mod.rs"), &self.module(module, &own, &own)),
            way => {
                let (moved, path) = (base.join(format!("moved{module}")), format!("path = \"moved{module}/body.rs\""));
                attribute = match way {
                    3 => format!("#[{path}]\n"),
                    _ => format!("#[cfg_attr(\n    {},\n    {path}\n)]\n", items::holding(&mut self.rng)),
                };
                save(&usual, &self.decoys());
                save(&moved.join("body.rs"), &self.module(module, &moved, &moved));
            }
        }
        format!("{attribute}pub mod {name};\n")
    }
}
