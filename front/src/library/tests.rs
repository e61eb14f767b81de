use std::collections::BTreeSet;

use quote::ToTokens;

use super::{FILES, FIRST_LOCK, entry};

#[test]
fn each_file_can_be_read() {
    for text in FILES.into_iter().chain([FIRST_LOCK]) {
        let entries = entry::read(text).unwrap_or_else(|error| panic!("{error} in\n{text}"));
        assert!(entries.len() >= text.matches("fn ").count(), "{text}");
    }
}

/// One row for each type, in the order of the files.
fn table() -> String {
    let mut rows: Vec<(String, BTreeSet<String>)> = Vec::new();
    for entry in FILES.into_iter().flat_map(|text| entry::read(text).unwrap()) {
        let Some(owner) = entry.owner.as_ref().map(|ty| ty.to_token_stream().to_string()) else { continue };
        let is_bound = |bound: &str| entry.bounds.iter().any(|(name, own)| *name == owner && own == bound);
        let title = match owner.split(' ').next().unwrap() {
            _ if is_bound("Integer") => "Integers".to_owned(),
            _ if is_bound("Signed") => "Signed integers".to_owned(),
            _ if is_bound("Unsigned") => "Unsigned integers".to_owned(),
            "T" => "Any type with the trait".to_owned(),
            "[T]" => "Slices, arrays and `Vec`s".to_owned(),
            "[T" => "Arrays".to_owned(),
            name => format!("`{name}`"),
        };
        let at = rows.iter().position(|row| row.0 == title).unwrap_or_else(|| {
            rows.push((title, BTreeSet::new()));
            rows.len() - 1
        });
        rows[at].1.insert(entry.name.clone());
    }
    rows.into_iter().map(|(title, names)| format!("| {title} | `{}` |\n", Vec::from_iter(names).join("` `"))).collect()
}

#[test]
fn the_manual_lists_each_function() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/library.md")).unwrap();
    let table = table();
    assert!(page.contains(&format!("|---|---|\n{table}\n")), "the table in docs/library.md should be:\n{table}");
}

/// These go through no entries. An iterator is charged as it runs, and dropping or moving a collection is free.
const FREE: &str = "and_modify as_mut_slice as_slice back back_mut chunks chunks_exact chunks_mut clear entry extend \
    first first_mut from from_iter front front_mut get get_mut into_iter into_keys into_values into_vec is_empty iter \
    iter_mut keys last last_mut len new or_default or_insert or_insert_with peek pop pop_back pop_front push \
    push_back push_front reserve split_at split_at_mut split_first split_last swap swap_remove truncate values \
    values_mut windows with_capacity";

#[test]
fn each_function_of_a_collection_says_what_it_costs() {
    for entry in FILES.into_iter().take(6).flat_map(|text| entry::read(text).unwrap()) {
        let is_free = FREE.split_whitespace().any(|name| name == entry.name);
        assert!(is_free || !entry.charges.is_empty(), "give `{}` a `#[visits(..)]`, or list it as free", entry.name);
    }
}
