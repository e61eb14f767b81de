//! The functions of a crate as its sources show them, for a tool that compiles nothing.

use std::path::{Path, PathBuf};

use crate::names::{Configuration, Invocation, Sources, Tree};
use crate::syntax::origin;

#[derive(Debug, PartialEq, Eq)]
pub struct Function {
    /// `find`, or `UnionFind::find`.
    pub name: String,
    pub file: PathBuf,
    pub line: usize,
    /// It stands under `#[verified]`, `#[trusted]` or `#[spec]`.
    pub is_annotated: bool,
}

/// Of the crate with this root. With no rustc to ask, it is taken to have its features on, and to be no test.
pub fn functions(root: &Path) -> Vec<Function> {
    let invocation = Invocation { root: Some(root.to_owned()), ..Invocation::default() };
    let tree = Tree::load(&invocation, &mut Sources::default(), &mut Configuration::guessed());
    let function = |id| {
        let origin = origin::of(tree[id].name.span());
        let file = origin.file.path.clone().unwrap_or_default();
        Function { name: tree.title(id), file, line: origin.start.line, is_annotated: tree[id].is_annotated }
    };
    tree.functions().map(function).collect()
}
