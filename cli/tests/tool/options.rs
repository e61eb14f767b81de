//! The options that are cargo's, and the folders that a build and the tool have to agree on.

use std::fs;

use crate::package::{LIBRARY, Package, TOOL, WRONG, run};

fn identity(name: &str) -> String {
    format!("#[tarski::verified] #[tarski::ensures(result == x)] pub fn {name}(x: u8) -> u8 {{ x }}\n")
}

#[test]
fn tests_are_selected_and_packages_excluded_as_by_cargo() {
    let source = format!("{}#[cfg(test)] mod tests {{ {} }}", identity("always"), identity("in_tests"));
    let package = Package::new("selected", &source, "");
    let manifest = package.read("Cargo.toml");
    let (head, dependencies) = manifest.split_once("[workspace]").unwrap();
    let dependencies = &dependencies[dependencies.find("[dependencies]").unwrap()..];
    fs::create_dir_all(package.folder.join("member/src")).unwrap();
    package.write("member/Cargo.toml", &(head.replace("selected", "member") + dependencies));
    package.write("member/src/lib.rs", &identity("in_member"));
    package.write("Cargo.toml", &manifest.replace("[workspace]", "[workspace]\nmembers = [\"member\"]"));

    let listed = |line: &str| {
        let printed = package.tool(line).expect(0, "").out;
        ["always", "in_tests", "in_member"].map(|name| printed.matches(name).count())
    };
    assert_eq!(listed("check --workspace"), [1, 0, 1]);
    assert_eq!(listed("check --workspace --exclude member --tests"), [1, 1, 0]);
    assert_eq!(listed("survey --no-proofs --json --workspace --exclude selected --locked"), [0, 0, 1]);
    package.tool("check --exclude member").expect(2, "--workspace");
    package.tool("survey --workspace --exclude nobody").expect(2, "there is no package `nobody`");
}

#[test]
fn a_release_build_is_read_with_its_own_configuration() {
    // Without Tarski, which a second profile would compile once more.
    let package = Package::new("released", "#[cfg(not(debug_assertions))] compile_error!(\"optimised\");", "");
    package.write("Cargo.toml", "[package]\nname = \"released\"\nedition = \"2024\"\n[workspace]\n");
    package.tool("check").expect(1, "found no verified function");
    package.tool("check --release").expect(2, "error: optimised");
    package.tool("check --profile bench").expect(2, "error: optimised");
}

#[test]
fn the_tool_has_the_cache_of_the_build_under_a_build_folder() {
    // No earlier run has solved this.
    let fresh = std::time::UNIX_EPOCH.elapsed().unwrap().as_micros();
    let contract = "#[tarski::verified] #[tarski::ensures(result % 2 == 0)]";
    let source = format!("{contract} pub fn doubled(x: u8) -> u64 {{ 2 * (x as u64 + {fresh}) }}");
    let package = Package::new("built-apart", &source, "");
    let queries = |program: &str, line: &str| {
        let mut command = package.command(program, line);
        command.env("CARGO_BUILD_BUILD_DIR", Package::target()).env("CARGO_TARGET_DIR", package.folder.join("final"));
        run(command.env("TARSKI_LOG", "debug")).expect(0, "").err.matches(" query ").count()
    };
    assert!(queries(env!("CARGO"), "check") > 0);
    assert_eq!(queries(TOOL, "check"), 0);
    assert!(!package.folder.join("final/tarski/cache").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn relative_paths_start_at_the_workspace_for_a_dependency_too() {
    let below = Package::new("below", &identity("lower"), "");
    let package = Package::new("above", LIBRARY, &format!("below = {{ path = {:?} }}", below.folder));
    fs::create_dir(package.folder.join("tools")).unwrap();
    package.write("tools/z3", &format!("#!/bin/sh\nexec {:?} \"$@\"\n", crate::package::z3()));
    fs::set_permissions(package.folder.join("tools/z3"), std::os::unix::fs::PermissionsExt::from_mode(0o755)).unwrap();
    package.write("solver", "exec tools/z3 -in -smt2");
    let dumped = || {
        let names =
            Vec::from_iter(package.folder.join("queries").read_dir().unwrap().map(|it| it.unwrap().file_name()));
        fs::remove_dir_all(package.folder.join("queries")).unwrap();
        names.iter().any(|name| name.to_string_lossy().starts_with("lower."))
    };
    let from = |folder: &str, program: &str, line: &str, solver: (&str, &str)| {
        below.write("src/lib.rs", &identity("lower").replace("{ x }", "{ x / 2 + x / 2 + x % 2 }"));
        let mut command = package.command(program, line);
        run(command.current_dir(package.folder.join(folder)).envs([solver, ("TARSKI_DUMP", "queries")])).expect(0, "");
    };
    from("src", env!("CARGO"), "check", ("TARSKI_Z3", "tools/z3"));
    assert!(dumped());
    from("..", env!("CARGO"), "check --manifest-path above/Cargo.toml -p below", ("TARSKI_SOLVER", "sh solver"));
    assert!(dumped());
    from("src", TOOL, "check -p below", ("TARSKI_Z3", "tools/z3"));
    from("src", TOOL, "check -p below --solver ../tools/z3", ("TARSKI_Z3", "nowhere/z3"));
    assert!(!below.folder.join("queries").exists());
}

#[test]
fn the_report_shows_the_source_and_follows_a_fix() {
    let package = Package::new("mended", WRONG, "");
    // The default folder of the report is then the package's own.
    let check = || {
        let mut command = package.command(TOOL, "check entry");
        run(command.env("CARGO_BUILD_BUILD_DIR", Package::target()).env("CARGO_TARGET_DIR", package.folder.join("t")))
    };
    let [page, picture, other] = ["report.html", "entry.dot", "mine.dot"].map(|it| format!("t/tarski/report/{it}"));
    check().expect(1, "the report is in");
    let shown = package.read(&page);
    assert!(shown.contains("refuted") && shown.contains("<span data-line=\"11\">#[requires(i &lt;= values.len())]"));
    assert!(shown.contains("<span data-line=\"13\" class=\"blamed\">    values[i]") && !shown.contains("größe"));

    package.write(&other, &package.read(&picture));
    package.write("src/lib.rs", &WRONG.replace("i <= values", "i < values"));
    check().expect(0, "1 proved");
    let shown = package.read(&page);
    assert!(!shown.contains("refuted") && shown.contains("1 proved") && shown.contains("i &lt; values.len()"));
    assert!(!package.folder.join(picture).exists() && package.folder.join(other).exists());

    package.write("src/lib.rs", "");
    check().expect(1, "found no verified function");
    assert!(package.read(&page).contains("<p>0 functions</p>"));
}
