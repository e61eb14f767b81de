//! The top-level modules of a crate are layers: none uses another that leads back to it. Tests may use anything.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

const CRATES: &[&str] =
    &["checker", "cli", "core", "macros", "runner", "runtime", "tokens", "union-find", "vcgen", "z3"];

/// For each top-level module, the names in the crate's root that it uses.
type Uses = BTreeMap<String, BTreeSet<String>>;

#[test]
fn the_layered_crates_have_no_cycle_of_imports() {
    let cycles = CRATES.iter().filter_map(|name| {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(name).join("src");
        Some(format!("{name}: {}", cycle(&uses(&folder))?.join(" uses ")))
    });
    assert_eq!(Vec::from_iter(cycles), [""; 0]);
}

#[test]
fn each_way_of_naming_a_module_closes_a_cycle() {
    let is_cyclic = |second: &str| {
        let root = format!("pub use a::Thing; mod a {{ use crate::b::f; }} mod b {{ {second} }}");
        let mut reader = Reader::default();
        reader.read(root.parse().unwrap(), Path::new(""), &[]);
        cycle(&reader.finish()).is_some()
    };
    for second in [
        "use crate::a;",
        "use crate::{c::{d, e}, a::Thing};",
        "use super::a::Thing;",
        "mod inner { use super::super::a; }",
        "fn f() { assert!(crate::a::g()); }",
        "use crate::Thing;",
    ] {
        assert!(is_cyclic(second), "{second}");
    }
    for second in ["#[cfg(test)] mod tests { use crate::a; }", "mod inner { use super::a; }", "use crate::c::a;"] {
        assert!(!is_cyclic(second), "{second}");
    }
}

fn uses(folder: &Path) -> Uses {
    let mut reader = Reader::default();
    reader.read(tokens(&[&folder.join("lib.rs"), &folder.join("main.rs")]), folder, &[]);
    reader.finish()
}

/// Of the first of these files that exists.
fn tokens(files: &[&Path]) -> TokenStream {
    let text = files.iter().find_map(|file| fs::read_to_string(file).ok());
    text.unwrap_or_else(|| panic!("cannot read any of {files:?}")).parse().unwrap()
}

#[derive(Default)]
struct Reader {
    uses: Uses,
    /// The names that the root imports, each with the start of its path.
    imports: BTreeMap<String, String>,
}

impl Reader {
    /// Reads some tokens of the module at `path`, whose own modules lie in `folder`.
    fn read(&mut self, stream: TokenStream, folder: &Path, path: &[String]) {
        let trees = Vec::from_iter(stream);
        let (mut rest, mut moved) = (&trees[..], None);
        while let [first, after @ ..] = rest {
            rest = after;
            match (first, after) {
                (TokenTree::Group(attribute), _) if is_for_tests(attribute) => rest = &after[item_length(after)..],
                (TokenTree::Group(attribute), _) if let Some(file) = named_file(attribute) => {
                    moved = Some(folder.join(file))
                }
                (TokenTree::Group(group), _) => self.read(group.stream(), folder, path),
                (TokenTree::Ident(word), [TokenTree::Ident(name), body, others @ ..]) if word == "mod" => {
                    let inner = folder.join(name.to_string());
                    let (body, inner) = match (body, moved.take()) {
                        (TokenTree::Group(body), _) => (body.stream(), inner),
                        (_, Some(file)) => (tokens(&[&file]), file.with_file_name("")),
                        (_, None) => (tokens(&[&inner.with_extension("rs"), &inner.join("mod.rs")]), inner),
                    };
                    self.read(body, &inner, &[path, &[name.to_string()]].concat());
                    rest = others;
                }
                (TokenTree::Ident(word), [start, others @ ..]) if word == "use" && path.is_empty() => {
                    let names = identifiers(&others[..item_length(others)]);
                    self.imports.extend(names.into_iter().map(|name| (name, start.to_string())));
                }
                (TokenTree::Ident(word), _) if word == "crate" => self.note(path, after),
                (TokenTree::Ident(word), _) if word == "super" => {
                    let mut levels = 1;
                    while let [_, _, TokenTree::Ident(next), others @ ..] = rest
                        && next == "super"
                    {
                        (levels, rest) = (levels + 1, others);
                    }
                    if levels == path.len() {
                        self.note(path, rest);
                    }
                }
                _ => {}
            }
        }
    }

    /// `after` follows a path to the root.
    fn note(&mut self, path: &[String], after: &[TokenTree]) {
        let (Some(module), [TokenTree::Punct(colon), _, next, ..]) = (path.first(), after) else { return };
        let names = self.uses.entry(module.clone()).or_default();
        match next {
            _ if colon.as_char() != ':' => {}
            TokenTree::Group(list) => {
                let list = Vec::from_iter(list.stream());
                names.extend(list.split(|tree| is_sign(tree, ',')).filter_map(|it| Some(it.first()?.to_string())));
            }
            name => _ = names.insert(name.to_string()),
        }
    }

    /// A name that the root imports stands for the module that it comes from.
    fn finish(self) -> Uses {
        let origin =
            |name: &String| self.imports.get(name).filter(|_| !self.uses.contains_key(name)).unwrap_or(name).clone();
        let others =
            |module: &String, names: &BTreeSet<String>| names.iter().map(origin).filter(|it| it != module).collect();
        self.uses.iter().map(|(module, names)| (module.clone(), others(module, names))).collect()
    }
}

fn is_sign(tree: &TokenTree, sign: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == sign)
}

fn is_for_tests(group: &Group) -> bool {
    group.delimiter() == Delimiter::Bracket
        && group.stream().into_iter().next().is_some_and(|first| first.to_string() == "cfg")
        && identifiers(&Vec::from_iter(group.stream())).iter().any(|word| word == "test")
}

/// That of a `#[path]`.
fn named_file(group: &Group) -> Option<String> {
    let [TokenTree::Ident(name), _, TokenTree::Literal(file)] = &Vec::from_iter(group.stream())[..] else {
        return None;
    };
    (group.delimiter() == Delimiter::Bracket && name == "path").then(|| file.to_string().replace('"', ""))
}

/// An item ends with its first semicolon or its first braces.
fn item_length(trees: &[TokenTree]) -> usize {
    let is_body = |tree: &TokenTree| matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
    trees.iter().position(|tree| is_sign(tree, ';') || is_body(tree)).map_or(trees.len(), |at| at + 1)
}

fn identifiers(trees: &[TokenTree]) -> Vec<String> {
    let of = |tree: &TokenTree| match tree {
        TokenTree::Ident(name) => vec![name.to_string()],
        TokenTree::Group(group) => identifiers(&Vec::from_iter(group.stream())),
        _ => Vec::new(),
    };
    trees.iter().flat_map(of).collect()
}

/// A shortest way from some module back to itself.
fn cycle(uses: &Uses) -> Option<Vec<String>> {
    let from = |start: &String| {
        let (mut ways, mut seen, mut at) = (vec![vec![start.clone()]], BTreeSet::new(), 0);
        while let Some(way) = ways.get(at).cloned() {
            for next in uses.get(way.last()?).into_iter().flatten().filter(|&next| seen.insert(next)) {
                ways.push([&way[..], std::slice::from_ref(next)].concat());
            }
            at += 1;
        }
        ways.into_iter().skip(1).find(|way| way.last() == Some(start))
    };
    uses.keys().filter_map(from).min_by_key(Vec::len)
}
