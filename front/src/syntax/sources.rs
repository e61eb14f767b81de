//! Finding the structs, constants and type aliases that verified code names.
//!
//! A macro sees only its own item, so these are read from the crate's source files. What is found is a guess: the
//! expansion makes rustc confirm it, so a wrong guess is a compile error and never a false proof.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use proc_macro2::Ident;

/// How many places are tried as the end of a definition.
const ENDINGS: usize = 64;

/// The definition that `name` most likely means. `module` is the path segment before it, if there is one.
pub fn find(keywords: &[&str], name: &Ident, module: Option<&str>) -> Option<syn::Item> {
    let own = name.span().local_file();
    let nearby = own.iter().flat_map(|file| read(file)).flat_map(|text| {
        let mut places = places(&text, keywords, name);
        let used: usize =
            text.split_inclusive('\n').take(name.span().start().line.saturating_sub(1)).map(str::len).sum();
        let target = module.and_then(|module| text.find(&format!("mod {module} {{"))?.checked_add(module.len() + 6));
        let from = target.unwrap_or(used);
        places.sort_by_key(|&at| (distance(&text, at, from), at.abs_diff(from)));
        places.into_iter().filter_map(move |at| parse(&text, at))
    });
    let elsewhere = std::iter::once_with(|| crate_files(own.as_deref(), module)).flatten().flat_map(|file| read(&file));
    let mut elsewhere =
        elsewhere.flat_map(|text| places(&text, keywords, name).into_iter().filter_map(move |at| parse(&text, at)));
    let in_file = |module| own.as_deref().and_then(read).is_some_and(|text| text.contains(&format!("mod {module} {{")));
    match module {
        Some(module) if !in_file(module) => elsewhere.chain(nearby).next(),
        _ => nearby.chain(&mut elsewhere).next(),
    }
}

/// The attribute and comment lines that stand before a definition are part of it.
fn parse(text: &str, keyword: usize) -> Option<syn::Item> {
    let line = text[..keyword].rfind('\n').map_or(0, |at| at + 1);
    let own_start = text[line..keyword].rfind([';', '{', '}']).map_or(line, |at| line + at + 1);
    let mut start = own_start;
    if start == line {
        let is_attribute = |line: &&str| ["#[", "///"].iter().any(|mark| line.trim_start().starts_with(mark));
        start -= text[..line].split_inclusive('\n').rev().take_while(is_attribute).map(str::len).sum::<usize>();
    }
    let from = |start: usize| {
        let mut ends = text[keyword..].match_indices([';', '}']).take(ENDINGS);
        ends.find_map(|(end, _)| syn::parse_str(text[start..=keyword + end].trim_start_matches('\u{feff}')).ok())
    };
    // A line that starts like an attribute may be a whole item of its own.
    from(start).or_else(|| from(own_start))
}

/// Where `keyword name` stands outside a line comment.
fn places(text: &str, keywords: &[&str], name: &Ident) -> Vec<usize> {
    let name = name.to_string();
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let candidates = text.match_indices(&name).filter_map(|(at, _)| {
        let before = text[..at].strip_suffix(char::is_whitespace)?.trim_end();
        let before = keywords.iter().find_map(|keyword| before.strip_suffix(keyword))?;
        let commented = before.rsplit('\n').next().is_some_and(|line| line.contains("//"));
        (!commented && !before.ends_with(is_word) && !text[at + name.len()..].starts_with(is_word))
            .then_some(before.len())
    });
    candidates.collect()
}

/// How many braces are left around the definition, and then how many entered, on the way from it to a use.
fn distance(text: &str, definition: usize, used: usize) -> (i32, i32) {
    let between = text.as_bytes().get(definition.min(used)..definition.max(used)).unwrap_or_default();
    let (mut depth, mut lowest) = (0, 0);
    for byte in between {
        depth += i32::from(*byte == b'{') - i32::from(*byte == b'}');
        lowest = lowest.min(depth);
    }
    if definition < used { (-lowest, depth - lowest) } else { (depth - lowest, -lowest) }
}

/// The other Rust files of the package: first one named after `module`, then by nearness to `own`.
fn crate_files(own: Option<&Path>, module: Option<&str>) -> Vec<PathBuf> {
    static FILES: LazyLock<Vec<PathBuf>> = LazyLock::new(package_files);
    let own = own.and_then(|file| file.canonicalize().ok()).unwrap_or_default();
    let mut files: Vec<PathBuf> = FILES.iter().filter(|file| **file != own).cloned().collect();
    files.sort_by_cached_key(|file| {
        let named =
            module.is_some_and(|name| file.ends_with(format!("{name}.rs")) || file.ends_with(format!("{name}/mod.rs")));
        let shared = file.components().zip(own.components()).take_while(|(a, b)| a == b).count();
        (!named, std::cmp::Reverse(shared), file.clone())
    });
    files
}

fn package_files() -> Vec<PathBuf> {
    let mut folders: Vec<PathBuf> = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).into_iter().collect();
    let mut files = Vec::new();
    while let Some(folder) = folders.pop() {
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
            let (path, name) = (entry.path(), entry.file_name());
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.extend((name != "target" && !name.to_string_lossy().starts_with('.')).then_some(path));
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                files.push(path);
            }
        }
    }
    files
}

fn read(file: &Path) -> Option<Arc<str>> {
    static TEXTS: LazyLock<Mutex<HashMap<PathBuf, Option<Arc<str>>>>> = LazyLock::new(Mutex::default);
    let mut texts = TEXTS.lock().unwrap_or_else(PoisonError::into_inner);
    texts.entry(file.to_owned()).or_insert_with(|| std::fs::read_to_string(file).ok().map(Arc::from)).clone()
}
