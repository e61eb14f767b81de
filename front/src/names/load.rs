//! From source files to the tree.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;
use syn::visit::Visit;
use syn::{ImplItem, Item, Meta, TraitItem, UseTree, Visibility};

use super::configure::{attributes_of, with_attributes};
use super::{Configuration, Decl, DeclId, Header, Invocation, Kind, ScopeId, Sources, Tree, skim};
use crate::syntax::attrs::{Annotation, is_inert};
use crate::syntax::paths::Name;
use crate::syntax::{Role, last_name, name_of, origin, own_name};

/// How deeply macros are followed into one another, and how many uses of them in all.
const DEEPEST_MACRO: usize = 4;
const MOST_MACROS: usize = 2_000;

impl Tree {
    /// The crate that is being compiled. It is complete only if `configuration` has nothing open afterwards.
    pub fn load(invocation: &Invocation, sources: &mut Sources, configuration: &mut Configuration) -> Self {
        let mut tree = Self::new(invocation.externs.keys().cloned());
        tree.items = invocation.is_surveyed.then(Vec::new);
        let mut loader = Loader::new(&mut tree, sources, configuration);
        (loader.is_2015, loader.is_own) = (invocation.is_2015, true);
        loader.root(&invocation.crate_name, invocation.root.as_deref());
        tree
    }

    /// Reads a dependency, for its constants, aliases and plain structs.
    pub fn load_dependency(&mut self, name: &str, invocation: &Invocation, configuration: &Configuration) {
        if let (Some(None), Some((own_name, root))) = (self.crates.get(name), invocation.root_of(name)) {
            let mut configuration = Configuration { known: configuration.known.clone(), ..Configuration::guessed() };
            let scope = Loader::new(self, &mut Sources::default(), &mut configuration).root(&own_name, Some(&root));
            self.crates.insert(name.to_owned(), Some(scope));
            (self.impls, self.imports, self.exported) = Default::default();
        }
    }

    /// A block inside `parent` that declares these items.
    pub fn add_block<'i>(&mut self, parent: ScopeId, items: impl IntoIterator<Item = &'i Item>) -> ScopeId {
        self.add_items(parent, items, false)
    }

    fn add_items<'i>(&mut self, parent: ScopeId, items: impl IntoIterator<Item = &'i Item>, doubtful: bool) -> ScopeId {
        let scope = self.add_scope(Some(parent), None);
        let (sources, configuration) = (&mut Sources::default(), &mut Configuration::default());
        let mut loader = Loader::new(self, sources, configuration);
        items.into_iter().for_each(|item| loader.item(&Site { doubtful, ..Site::new(scope, Path::new("")) }, item));
        scope
    }

    /// A block with the items of the documentation test that holds a line. rustdoc hands those to rustc in a pipe.
    pub(super) fn add_documented(&mut self, file: &Path, line: usize) -> Option<ScopeId> {
        let text = skim::documented(&fs::read_to_string(file).ok()?, line);
        let first = text.lines().take_while(|line| line.is_empty()).count();
        let items = skim::loose(origin::lex(file, &text).ok()?).0;
        // rustdoc may put a `main` around them, so they have no path.
        let scope = self.add_items(Self::ROOT, &items, true);
        self.scopes[scope.0].extent = Some((file.to_owned(), first.min(line), text.lines().count().max(line)));
        Some(scope)
    }
}

/// Where items stand.
#[derive(Clone)]
struct Site {
    scope: ScopeId,
    file: PathBuf,
    /// Where the file of a module is sought: without `#[path]`, and with it.
    folder: PathBuf,
    path_base: PathBuf,
    /// How many macros lie around them.
    macros: usize,
    doubtful: bool,
    is_annotated: bool,
}

impl Site {
    fn new(scope: ScopeId, file: &Path) -> Self {
        let folder = file.parent().unwrap_or(file).to_owned();
        Self {
            scope,
            file: file.to_owned(),
            path_base: folder.clone(),
            folder,
            macros: 0,
            doubtful: false,
            is_annotated: false,
        }
    }
}

struct Loader<'a> {
    tree: &'a mut Tree,
    sources: &'a mut Sources,
    configuration: &'a mut Configuration,
    /// The paths of imports start at the root.
    is_2015: bool,
    /// It reads the files of the crate itself.
    is_own: bool,
    open_files: Vec<PathBuf>,
    /// The macros that have been defined so far, and those of them that have been used.
    macros: Vec<(DeclId, Site)>,
    used: HashSet<DeclId>,
    uses: usize,
}

impl<'a> Loader<'a> {
    fn new(tree: &'a mut Tree, sources: &'a mut Sources, configuration: &'a mut Configuration) -> Self {
        let (open_files, macros, used) = Default::default();
        Self { tree, sources, configuration, is_2015: false, is_own: false, open_files, macros, used, uses: 0 }
    }

    fn root(&mut self, name: &str, file: Option<&Path>) -> ScopeId {
        let scope = self.tree.add_scope(None, Some(name.to_owned()));
        if let Some(file) = file {
            self.module_file(&Site::new(scope, file));
        }
        // A macro may be used where this does not look, as in a body.
        for (id, site) in self.macros.clone() {
            if let (Kind::Macro(rules), false) = (&self.tree[id].kind, self.used.contains(&id)) {
                let (rules, scope) = (rules.clone(), self.tree.add_scope(Some(site.scope), None));
                self.loose(&Site { scope, ..site }, rules);
            }
        }
        scope
    }

    fn module_file(&mut self, site: &Site) {
        self.tree.scopes[site.scope.0].extent = site.file.canonicalize().ok().map(|path| (path, 0, usize::MAX));
        self.file(site);
    }

    fn file(&mut self, site: &Site) {
        let Some(path) = site.file.canonicalize().ok().filter(|path| !self.open_files.contains(path)) else { return };
        let Some(file) = self.sources.file(&path) else { return };
        match self.is_own {
            true => drop(self.tree.files.insert(site.file.clone())),
            false => self.tree.foreign_files.push(path.clone()),
        }
        if self.configuration.apply(&file.attrs).is_some() {
            self.open_files.push(path);
            file.items.iter().for_each(|item| self.item(site, item));
            self.open_files.pop();
        }
    }

    fn declare(&mut self, site: &Site, name: &Ident, vis: &Visibility, kind: Kind) -> DeclId {
        let Site { scope, doubtful, is_annotated, .. } = *site;
        self.tree.add(Decl { scope, name: name.clone(), vis: vis.clone(), kind, owner: None, doubtful, is_annotated })
    }

    /// The attributes that remain of an item that is compiled, and its site in view of them.
    fn enter(&mut self, site: &Site, attrs: &[syn::Attribute]) -> Option<(Vec<Meta>, Site)> {
        let attrs = self.configuration.apply(attrs)?;
        let is_known = |meta: &Meta| {
            let name = own_name(meta.path()).unwrap_or_default();
            is_inert(meta) || Annotation::named(&name).is_some() || OF_DECLARATIONS.contains(&name.as_str())
        };
        // Beside a derive, an unknown attribute is far more likely its helper than a macro.
        let own = attrs.iter().take_while(|meta| !meta.path().is_ident("derive"));
        let doubtful = site.doubtful || !own.into_iter().all(is_known);
        let is_role = |meta: &Meta| Role::ALL.iter().any(|role| last_name(meta.path()) == role.keyword());
        let is_annotated = site.is_annotated || attrs.iter().any(is_role);
        Some((attrs, Site { doubtful, is_annotated, ..site.clone() }))
    }

    fn item(&mut self, site: &Site, item: &Item) {
        let Some((attrs, site)) = attributes_of(item).and_then(|attrs| self.enter(site, attrs)) else { return };
        if self.is_own
            && !site.doubtful
            && let Some(items) = &mut self.tree.items
        {
            items.extend(with_attributes(item, &attrs).map(|item| (site.scope, item)));
        }
        let (site, blank) = (&site, &Ident::new("_", Span::call_site()));
        let (name, vis, kind) = match item {
            Item::Mod(module) => return self.module(site, module, &attrs),
            Item::Macro(call) => return self.macro_item(site, call),
            Item::Use(import) => {
                let start = Name { rooted: import.leading_colon.is_some(), segments: Vec::new() };
                return self.import(site, &import.vis, start, &import.tree);
            }
            Item::Impl(block) => {
                let header = Header::of(block);
                let owner = self.declare(site, blank, &Visibility::Inherited, Kind::Impl(Box::new(header)));
                return block.items.iter().for_each(|member| self.impl_member(site, owner, member));
            }
            Item::Trait(it) => {
                let source = Kind::Trait(Rc::new(self.configuration.interface(it)));
                let owner = self.declare(site, &it.ident, &it.vis, source);
                return it.items.iter().for_each(|member| self.trait_member(site, owner, member));
            }
            Item::Struct(it) => (&it.ident, &it.vis, Kind::Struct(Rc::new(self.configuration.structure(it, &attrs)))),
            Item::Type(it) => (&it.ident, &it.vis, Kind::Alias(Rc::new(it.clone()))),
            Item::Const(it) => (&it.ident, &it.vis, constant(&it.ty, &it.expr)),
            Item::Static(it) => (&it.ident, &it.vis, Kind::Static(it.expr.to_token_stream())),
            Item::Fn(it) => (&it.sig.ident, &it.vis, function(&it.sig, &it.block)),
            Item::Union(it) => (&it.ident, &it.vis, Kind::Union),
            Item::Enum(it) => (&it.ident, &it.vis, Kind::Enum(Rc::new(self.configuration.enumeration(it, &attrs)))),
            Item::ExternCrate(it) => {
                let has_macros = attrs.iter().any(|meta| meta.path().is_ident("macro_use"));
                self.configuration.levels.has_std_macros |= has_macros && it.ident == "std";
                (it.rename.as_ref().map_or(&it.ident, |rename| &rename.1), &it.vis, Kind::Crate(name_of(&it.ident)))
            }
            _ => return,
        };
        self.declare(site, name, vis, kind);
        syn::visit::visit_item(&mut Blocks { loader: self, site: site.clone() }, item);
    }

    fn member(&mut self, site: &Site, owner: DeclId, name: &Ident, vis: &Visibility, kind: Kind) {
        let Site { scope, doubtful, is_annotated, .. } = *site;
        self.tree.add(Decl {
            scope,
            name: name.clone(),
            vis: vis.clone(),
            kind,
            owner: Some(owner),
            doubtful,
            is_annotated,
        });
    }

    fn impl_member(&mut self, site: &Site, owner: DeclId, member: &ImplItem) {
        let (attrs, name, vis, kind) = match member {
            ImplItem::Const(it) => (&it.attrs, &it.ident, &it.vis, constant(&it.ty, &it.expr)),
            ImplItem::Fn(it) => (&it.attrs, &it.sig.ident, &it.vis, function(&it.sig, &it.block)),
            ImplItem::Macro(it) => {
                let Some(name) = it.mac.path.segments.last() else { return };
                (&it.attrs, &name.ident, &Visibility::Inherited, Kind::Invocation(it.mac.to_token_stream()))
            }
            _ => return,
        };
        if let Some((_, site)) = self.enter(site, attrs) {
            self.member(&site, owner, name, vis, kind);
            Blocks { loader: self, site }.visit_impl_item(member);
        }
    }

    fn trait_member(&mut self, site: &Site, owner: DeclId, member: &TraitItem) {
        let (attrs, name, kind) = match member {
            TraitItem::Const(syn::TraitItemConst { attrs, ident, ty, default: Some((_, expr)), .. }) => {
                (attrs, ident, constant(ty, expr))
            }
            TraitItem::Fn(it) => {
                let code = it.default.as_ref().map(skim::code).unwrap_or_default();
                (&it.attrs, &it.sig.ident, Kind::Function(Box::new(it.sig.clone()), code))
            }
            _ => return,
        };
        if let Some((_, site)) = self.enter(site, attrs) {
            self.member(&site, owner, name, &Visibility::Inherited, kind);
            Blocks { loader: self, site }.visit_trait_item(member);
        }
    }

    fn module(&mut self, site: &Site, module: &syn::ItemMod, attrs: &[Meta]) {
        let name = name_of(&module.ident);
        let scope = self.tree.add_scope(Some(site.scope), Some(name.clone()));
        self.declare(site, &module.ident, &module.vis, Kind::Module(scope));
        let given = attrs.iter().find_map(|meta| match meta {
            Meta::NameValue(pair) if pair.path.is_ident("path") => syn::parse2(pair.value.to_token_stream()).ok(),
            _ => None,
        });
        let given = given.map(|path: syn::LitStr| site.path_base.join(path.value()));
        if let Some((braces, items)) = &module.content {
            self.tree.scopes[scope.0].extent = extent(braces.span.join());
            let folder = given.unwrap_or_else(|| site.folder.join(&name));
            let inner = Site { scope, path_base: folder.clone(), folder, ..site.clone() };
            return items.iter().for_each(|item| self.item(&inner, item));
        }
        let beside = site.folder.join(format!("{name}.rs"));
        let inner = match given {
            Some(file) => Site::new(scope, &file),
            None if beside.is_file() => Site { folder: site.folder.join(&name), ..Site::new(scope, &beside) },
            None => Site::new(scope, &site.folder.join(&name).join("mod.rs")),
        };
        self.module_file(&inner);
    }

    fn import(&mut self, site: &Site, vis: &Visibility, mut path: Name, tree: &UseTree) {
        let (last, name) = match tree {
            UseTree::Group(group) => return group.items.iter().for_each(|it| self.import(site, vis, path.clone(), it)),
            UseTree::Glob(glob) => {
                self.declare(site, &Ident::new("_", glob.star_token.span), vis, Kind::Glob(self.anchored(path)));
                return;
            }
            UseTree::Path(step) => {
                path.segments.push(step.ident.clone());
                return self.import(site, vis, path, &step.tree);
            }
            UseTree::Name(it) => (&it.ident, None),
            UseTree::Rename(it) => (&it.ident, Some(&it.rename)),
        };
        path.segments.extend((last != "self" || path.segments.is_empty()).then(|| last.clone()));
        if let Some(name) = name.or(path.segments.last()).cloned() {
            self.declare(site, &name, vis, Kind::Import(self.anchored(path)));
        }
    }

    fn anchored(&self, mut path: Name) -> Name {
        let first = path.segments.first().map(name_of).unwrap_or_default();
        if self.is_2015 && !["self", "super", "crate"].contains(&&*first) && !self.tree.crates.contains_key(&first) {
            path.rooted = false;
            path.segments.insert(0, Ident::new("crate", Span::call_site()));
        }
        path
    }

    /// A macro is not expanded. Whatever reads as an item in its arguments or its rules is taken for its output.
    fn macro_item(&mut self, site: &Site, call: &syn::ItemMacro) {
        let (name, tokens) = (last_name(&call.mac.path), call.mac.tokens.clone());
        if let Some(defined) = &call.ident {
            let id = self.declare(site, defined, &Visibility::Inherited, Kind::Macro(tokens));
            return self.macros.push((id, site.clone()));
        }
        if let (Ok(path), "include") = (call.mac.parse_body::<syn::LitStr>(), name.as_str()) {
            let file = site.file.with_file_name(path.value());
            return self.file(&Site { macros: site.macros, doubtful: site.doubtful, ..Site::new(site.scope, &file) });
        }
        let mut rest = self.loose(site, tokens);
        let defined = self.macros.iter().rev().map(|known| known.0).find(|&id| self.tree[id].name == name);
        if let Some((id, Kind::Macro(rules))) = defined.map(|id| (id, &self.tree[id].kind)) {
            let rules = rules.clone();
            self.used.insert(id);
            rest.extend(self.loose(site, rules));
        }
        if let Some(name) = call.mac.path.segments.last() {
            self.declare(site, &name.ident, &Visibility::Inherited, Kind::Invocation(rest));
        }
    }

    /// Declares the items among some tokens, and returns the other tokens.
    fn loose(&mut self, site: &Site, tokens: TokenStream) -> TokenStream {
        self.uses += 1;
        if site.macros >= DEEPEST_MACRO || self.uses > MOST_MACROS {
            return tokens;
        }
        let (items, rest) = skim::loose(tokens);
        let inner = Site { macros: site.macros + 1, doubtful: true, ..site.clone() };
        items.iter().for_each(|item| self.item(&inner, item));
        rest
    }
}

/// Attributes that are built into rustc, and belong on items that are no functions.
const OF_DECLARATIONS: &[&str] =
    &["macro_export", "macro_use", "no_implicit_prelude", "non_exhaustive", "path", "repr"];

/// Finds the blocks that declare items.
struct Blocks<'l, 'a> {
    loader: &'l mut Loader<'a>,
    site: Site,
}

impl Visit<'_> for Blocks<'_, '_> {
    fn visit_block(&mut self, block: &syn::Block) {
        let outer = self.site.scope;
        if block.stmts.iter().any(|stmt| matches!(stmt, syn::Stmt::Item(_))) {
            self.site.scope = self.loader.tree.add_scope(Some(outer), None);
            self.loader.tree.scopes[self.site.scope.0].extent = extent(block.brace_token.span.join());
        }
        syn::visit::visit_block(self, block);
        self.site.scope = outer;
    }

    fn visit_item(&mut self, item: &Item) {
        self.loader.item(&Site { is_annotated: false, ..self.site.clone() }, item);
    }
}

fn extent(braces: Span) -> Option<(PathBuf, usize, usize)> {
    let origin = origin::of(braces);
    Some((origin.file.path.clone()?, origin.start.line, origin.end.line))
}

fn constant(ty: &syn::Type, expr: &syn::Expr) -> Kind {
    Kind::Constant(Rc::new((ty.clone(), expr.clone())))
}

fn function(sig: &syn::Signature, block: &syn::Block) -> Kind {
    Kind::Function(Box::new(sig.clone()), skim::code(block))
}
