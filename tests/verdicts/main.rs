//! Wrong programs that are stopped, each beside a right twin that is accepted.
//!
//! In a file under `cases/`, a line that ends in `//~ text` must get an error that contains the text, and no other line
//! may get one. `//~ warning: text` asks for a warning.

mod generated;
mod listed;
mod running;
mod runs;
#[path = "../support/rustc.rs"]
mod rustc;
mod stored;
mod trials;
mod ui;
mod visits;

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

fn scratch() -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("verdicts");
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// The line and the text of each message about a library crate.
fn messages(file: &Path, arguments: &[&str]) -> Vec<(usize, String)> {
    let mut rustc = rustc::rustc();
    rustc.args(["--crate-type=lib", "--emit=metadata", "--error-format=json", "-Aunused", "--out-dir"]).arg(scratch());
    let output = rustc.arg("-L").arg(scratch()).args(arguments).arg(file).output().unwrap();
    let mut found = Vec::new();
    for line in String::from_utf8(output.stderr).unwrap().lines() {
        let message: Value = serde_json::from_str(line).unwrap_or_else(|_| panic!("rustc said: {line}"));
        let text = message["rendered"].as_str().unwrap().to_owned();
        assert!(
            !["macro panicked", "attribute panicked", "internal"].iter().any(|crash| text.contains(crash)),
            "{text}"
        );
        if let Some(mut span) = message["spans"].as_array().unwrap().iter().find(|span| span["is_primary"] == true) {
            while span["file_name"].as_str() != file.to_str() {
                span = &span["expansion"]["span"];
                assert!(!span.is_null(), "{text}");
            }
            // The source lines that it quotes hold the expectation itself.
            let unquoted = text.lines().map(|line| line.split("//~").next().unwrap());
            found.push((span["line_start"].as_u64().unwrap() as usize, Vec::from_iter(unquoted).join("\n")));
        }
    }
    assert_eq!(output.status.success(), !found.iter().any(|(_, text)| text.starts_with("error")));
    found
}

fn check_file(file: &Path, arguments: &[&str]) {
    let source = fs::read_to_string(file).unwrap();
    let expected: Vec<(usize, &str)> =
        source.lines().zip(1..).filter_map(|(line, number)| Some((number, line.split_once("//~ ")?.1))).collect();
    let found = messages(file, arguments);
    let mut faults = Vec::new();
    for &(line, wanted) in &expected {
        let (level, wanted) = wanted.strip_prefix("warning: ").map_or(("error", wanted), |text| ("warning", text));
        if !found.iter().any(|(at, text)| *at == line && text.starts_with(level) && text.contains(wanted)) {
            let instead = found.iter().filter(|(at, _)| *at == line).map(|(_, text)| text.as_str());
            faults.push(format!("line {line} lacks `{wanted}`\n{}", String::from_iter(instead)));
        }
    }
    let is_unexpected = |(at, _): &&(usize, String)| expected.iter().all(|(line, _)| line != at);
    faults.extend(found.iter().filter(is_unexpected).map(|(_, text)| format!("unexpected {text}")));
    assert!(faults.is_empty(), "in {}:\n{}", file.display(), faults.join("\n"));
}

fn case(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/verdicts/cases/{name}.rs"))
}

macro_rules! cases {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            check_file(&case(stringify!($name)), &[]);
        }
    )*};
}

cases!(annotations, arrays, control, cycles, formulas, integers, lemmas, order, scoping, sizes, subset, typing);
cases!(aliasing, definitions, graphs, iterators, opaque, traits);
cases!(inferred_arrays, inferred_graphs, inferred_integers);
cases!(closures, equality, generics, interfaces, nesting, nodes, selection);
cases!(descents, laws, parameters, rivals);
cases!(steps, steps_inferred, steps_of_the_library, stored_containers, stored_points);
cases!(blockers, hidden, invariants, meanings, names, resolution, structs, trust, vacuity);

#[test]
fn contracts_cross_modules_and_crates() {
    check_file(&case("library"), &[]);
    check_file(&case("modules"), &["--extern", "library"]);
    check_file(&case("steps_library"), &[]);
    check_file(&case("steps_client"), &["--extern", "steps_library"]);
    check_file(&case("exports"), &[]);
    check_file(&case("imports"), &["--extern", "exports"]);
}

/// As under cargo, the list of the library's sources lies beside it.
#[test]
fn generics_and_traits_cross_crates() {
    check_file(&case("generic_library"), &["--emit=dep-info"]);
    let library = format!("generic_library={}", scratch().join("libgeneric_library.rmeta").display());
    check_file(&case("generic_client"), &["--extern", &library]);
    check_file(&case("generic_relay"), &["--extern", &library, "--emit=dep-info"]);
    let relay = format!("generic_relay={}", scratch().join("libgeneric_relay.rmeta").display());
    check_file(&case("generic_far"), &["--extern", &relay]);
}

/// Where a lint is forbidden, the confirmations get other spans. They must stop the same programs.
#[test]
fn a_forbidden_lint_lets_no_wrong_name_through() {
    for name in ["hidden", "names", "selection"] {
        check_file(&case(name), &["-F", "missing_abi", "--crate-name", &format!("strict_{name}")]);
    }
}

/// The macro knows rust-analyzer by the name of its macro server, so rustc under that name stands in for it.
#[test]
#[cfg(target_os = "linux")]
fn an_editor_starts_no_solver() {
    let mut usual = rustc::rustc();
    let sysroot = std::process::Command::new(usual.get_program()).arg("--print=sysroot").output().unwrap().stdout;
    let sysroot = Path::new(str::from_utf8(&sysroot).unwrap().trim());
    let server = scratch().join("rust-analyzer-proc-macro-srv");
    // Copied by another process, for a file that this one has open for writing may not be run.
    assert!(std::process::Command::new("cp").arg(sysroot.join("bin/rustc")).arg(&server).status().unwrap().success());
    let mut editor = std::process::Command::new(server);
    editor.args(usual.get_args()).arg("--sysroot").arg(sysroot).env("LD_LIBRARY_PATH", sysroot.join("lib"));
    let [usual, editor] = [&mut usual, &mut editor].map(|rustc| {
        rustc.args(["--crate-type=lib", "--crate-name=edited", "--emit=metadata", "--out-dir"]).arg(scratch());
        rustc.arg(case("library")).env("TARSKI_Z3", scratch().join("no-solver")).output().unwrap()
    });
    assert!(String::from_utf8(usual.stderr).unwrap().contains("install Z3"));
    assert!(editor.status.success(), "{editor:?}");
}
