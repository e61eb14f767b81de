//! Finding a function in the text of its file.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use proc_macro2::{LineColumn, TokenStream};
use quote::ToTokens;
use syn::visit::{self, Visit};
use syn::{Attribute, Block, Item};
use tarski_vcgen::ir::{Function, Site};

const BOM: char = '\u{feff}';

pub struct Source {
    /// With its links resolved.
    pub path: PathBuf,
    pub text: String,
    syntax: syn::File,
}

/// By the name that a site gives the file, or why it cannot be used.
pub struct Sources(BTreeMap<String, Result<Source, String>>);

/// A function in its source.
pub struct Found<'s> {
    pub source: &'s Source,
    /// Those of its module.
    pub items: &'s [Item],
    pub attrs: &'s [Attribute],
    pub body: &'s Block,
    pub tokens: TokenStream,
}

pub fn start(site: &Site) -> LineColumn {
    LineColumn { line: site.line as usize, column: (site.column as usize).saturating_sub(1) }
}

impl Sources {
    pub fn read<'f>(root: &Path, functions: impl Iterator<Item = &'f Function>) -> Self {
        let mut sources = BTreeMap::new();
        for site in functions.filter_map(|function| function.sites.first()) {
            let read = || Source::read(&root.join(&site.file)).map_err(|error| format!("{error:#}"));
            sources.entry(site.file.clone()).or_insert_with(read);
        }
        Self(sources)
    }

    pub fn find(&self, function: &Function) -> Result<Found<'_>> {
        let site = function.sites.first().context("it has no place")?;
        let source = self.0.get(&site.file).context("it has no file")?.as_ref().map_err(|fault| anyhow!("{fault}"))?;
        let mut finder = Finder { source, name: start(site), items: &source.syntax.items, found: None };
        finder.visit_file(&source.syntax);
        finder.found.context("a macro writes it")
    }
}

impl Source {
    fn read(path: &Path) -> Result<Self> {
        let unreadable = || format!("cannot read {}", path.display());
        let (text, path) = (fs::read_to_string(path).with_context(unreadable)?, path.canonicalize()?);
        let syntax = syn::parse_file(&text).map_err(|error| anyhow!("cannot parse {}: {error}", path.display()))?;
        Ok(Self { path, text, syntax })
    }

    /// The byte at which a line starts, and that line with its end. The byte-order mark is part of none.
    fn line(&self, number: usize) -> (usize, &str) {
        let body = self.text.strip_prefix(BOM).unwrap_or(&self.text);
        let mut lines = body.split_inclusive('\n');
        let before: usize = lines.by_ref().take(number.saturating_sub(1)).map(str::len).sum();
        (self.text.len() - body.len() + before, lines.next().unwrap_or_default())
    }

    pub fn offset(&self, at: LineColumn) -> usize {
        let (start, line) = self.line(at.line);
        start + line.chars().take(at.column).map(char::len_utf8).sum::<usize>()
    }

    /// What starts another line that is indented as this one is, and whether only that indentation precedes the place.
    pub fn line_break(&self, at: LineColumn) -> (String, bool) {
        let line = self.line(at.line).1;
        let indentation = &line[..line.len() - line.trim_start_matches([' ', '\t']).len()];
        let ended = if line.ends_with('\n') { line } else { self.line(at.line.saturating_sub(1)).1 };
        let end = if ended.ends_with("\r\n") { "\r\n" } else { "\n" };
        (format!("{end}{indentation}"), at.column == indentation.len())
    }
}

struct Finder<'s> {
    source: &'s Source,
    name: LineColumn,
    items: &'s [Item],
    found: Option<Found<'s>>,
}

impl<'s> Finder<'s> {
    fn meet(&mut self, whole: impl ToTokens, attrs: &'s [Attribute], sig: &syn::Signature, body: &'s Block) {
        if sig.ident.span().start() == self.name {
            let (source, items, tokens) = (self.source, self.items, whole.into_token_stream());
            self.found = Some(Found { source, items, attrs, body, tokens });
        }
    }
}

impl<'s> Visit<'s> for Finder<'s> {
    fn visit_item_mod(&mut self, module: &'s syn::ItemMod) {
        let outer = self.items;
        self.items = module.content.as_ref().map_or(outer, |(_, items)| items);
        visit::visit_item_mod(self, module);
        self.items = outer;
    }

    fn visit_item_fn(&mut self, it: &'s syn::ItemFn) {
        self.meet(it, &it.attrs, &it.sig, &it.block);
        visit::visit_item_fn(self, it);
    }

    fn visit_impl_item_fn(&mut self, it: &'s syn::ImplItemFn) {
        self.meet(it, &it.attrs, &it.sig, &it.block);
        visit::visit_impl_item_fn(self, it);
    }

    fn visit_trait_item_fn(&mut self, it: &'s syn::TraitItemFn) {
        it.default.iter().for_each(|body| self.meet(it, &it.attrs, &it.sig, body));
        visit::visit_trait_item_fn(self, it);
    }
}
