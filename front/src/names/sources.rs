//! Parsing the files of a crate.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::skim;
use crate::syntax::{limits, origin};

/// The files that have been parsed. Each is parsed once, however often the tree is built.
#[derive(Default)]
pub struct Sources {
    files: HashMap<PathBuf, Option<Rc<syn::File>>>,

    /// The bodies of functions are parsed too.
    are_whole: bool,
}

impl Sources {
    pub fn whole() -> Self {
        Self { are_whole: true, ..Self::default() }
    }

    pub(super) fn file(&mut self, path: &Path) -> Option<Rc<syn::File>> {
        let parse = || {
            let tokens = origin::lex(path, &fs::read_to_string(path).ok()?).ok()?;
            // Syntax that is newer than the parser costs only the items that use it.
            let loose = || syn::File { items: skim::loose(tokens.clone()).0, ..syn::parse_quote!() };
            let whole = self
                .are_whole
                .then(|| limits::check_depth(tokens.clone()).and_then(|()| syn::parse2(tokens.clone())).ok())
                .flatten();
            Some(Rc::new(
                whole.map(skim::with_choices_split).or_else(|| skim::file(tokens.clone())).unwrap_or_else(loose),
            ))
        };
        self.files.entry(path.to_owned()).or_insert_with(parse).clone()
    }
}
