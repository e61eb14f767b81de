//! All that the documentation lists, each in a right program and in a wrong twin.
//!
//! In a file under `listed/`, a comment such as ``// Arrays: `get` `` names a row of a table and code spans of that
//! row. The cases for them follow, up to the next such comment.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

fn file(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/verdicts/listed/{name}.rs"))
}

macro_rules! files {
    ($($test:ident: $name:literal,)*) => {
        const FILES: &[&str] = &[$($name),*];
        $(
            #[test]
            fn $test() {
                crate::check_file(&file($name), &[]);
            }
        )*
    };
}

files! {
    each_type_is_modelled: "types",
    each_statement_loop_and_pattern_is_modelled: "control",
    each_integer_operation_is_modelled_signed_and_unsigned: "integers",
    each_array_method_is_modelled_on_each_receiver: "arrays",
    each_vec_and_option_method_is_modelled_on_each_receiver: "containers",
    each_library_function_panic_call_and_attribute_is_modelled: "calls",
    each_collection_enum_and_opaque_type_is_modelled: "collections",
    each_operation_of_the_run_time_types_is_modelled: "relations",
}

/// The first cell of a row, and a construct that the row lists.
type Entry = (String, String);

/// The code spans of a text. One that holds nothing but operators, such as `+ - *`, stands for each of them.
fn entries(row: &str, text: &str) -> Vec<Entry> {
    let spans = text.split('`').skip(1).step_by(2);
    let parts = |span: &str| match span.contains(char::is_alphanumeric) {
        true => vec![span.to_owned()],
        false => span.split(' ').map(String::from).collect(),
    };
    spans.flat_map(parts).map(|span| (row.to_owned(), span)).collect()
}

fn section(page: &str, heading: &str) -> String {
    let text = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").join(page)).unwrap();
    let (_, rest) = text.split_once(&format!("\n## {heading}\n")).unwrap_or_else(|| panic!("{page} lacks {heading}"));
    rest.split("\n## ").next().unwrap().to_owned()
}

/// What the table of a section lists in the given columns.
fn table(section: &str, columns: &[usize]) -> Vec<Entry> {
    let mut found = Vec::new();
    for line in section.lines().filter_map(|line| line.strip_prefix("| ")).skip(1) {
        let cells = Vec::from_iter(line.split(" | ").map(|cell| cell.replace("\\|", "|")));
        found.extend(columns.iter().flat_map(|&column| entries(&cells[0], &cells[column])));
    }
    assert!(!found.is_empty(), "no table in:\n{section}");
    found
}

/// The entries under whose comment there stand both a function that is proved and one that is stopped.
fn covered() -> BTreeSet<Entry> {
    let mut found = BTreeSet::new();
    for name in FILES {
        for group in fs::read_to_string(file(name)).unwrap().split("\n// ").skip(1) {
            let (comment, cases) = group.split_once('\n').unwrap();
            let (row, spans) = comment.split_once(':').unwrap_or_else(|| panic!("`{comment}` names no row"));
            let functions = Vec::from_iter(cases.split("#[verified").skip(1));
            let is_right = |case: &&str| case.starts_with("(all_sizes)") && !case.contains("//~ ");
            if functions.iter().any(is_right) && functions.iter().any(|case| case.contains("//~ ")) {
                found.extend(entries(row, spans));
            }
        }
    }
    found
}

fn assert_covered(listed: Vec<Entry>) {
    let covered = covered();
    let missing = Vec::from_iter(listed.into_iter().filter(|entry| !covered.contains(entry)));
    assert!(missing.is_empty(), "tests/verdicts/listed/ has no right and wrong case for {missing:?}");
}

#[test]
fn all_that_the_subset_lists_has_a_right_and_a_wrong_case() {
    assert_covered(["Types", "Code"].iter().flat_map(|heading| table(&section("subset.md", heading), &[1])).collect());
}

#[test]
fn each_operation_of_a_run_time_type_has_a_right_and_a_wrong_case() {
    let section = section("language.md", "The run-time types");
    let shared = section.split("\n\n").find(|text| text.starts_with("The three containers")).expect("their paragraph");
    let mut listed = entries("Containers", shared);
    listed.retain(|(_, span)| !["Set", "Rel", "from_edges"].contains(&span.as_str()));
    listed.extend(table(&section, &[2, 3]));
    assert_covered(listed);
}
