//! `cargo tarski infer`, and inferred annotations in a lock. No test depends on which clauses are found.

use crate::package::{NO_SOLVER, Package, TOOL, as_on_windows, run};

const BARE: &str = include_str!("sources/bare.rs");

const COUNT: &str = "use tarski::prelude::*;
#[verified(all_sizes)]
#[ensures(result == n)]
pub fn count(n: u8) -> u8 {
    let mut i = 0;
    while i < n {
        i += 1;
    }
    i
}
";

#[test]
fn writing_only_inserts_and_leaves_nothing_to_infer() {
    let source = as_on_windows(BARE);
    let package = Package::new("bare", &source, "");
    package.tool("infer recursive").expect(0, "recursive at src/lib.rs:41:8\n    #[variant(");
    assert_eq!(package.read("src/lib.rs"), source);

    package.tool("infer --write").expect(0, "annotated 6 functions in 1 file");
    let written = package.read("src/lib.rs");
    let mut rest = written.chars();
    assert!(source.chars().all(|old| rest.any(|new| new == old)), "{written}");
    assert_eq!(written.matches('\n').count(), written.matches("\r\n").count());
    for piece in [
        "its loop.\r\n    #[index(",
        ")]\r\n    'all: for",
        "\tlet last = #[",
        ")]\r\n\tloop {\r\n",
        ")] while é > 0",
        "0 + { #[",
        ")]\r\n    a.iter()\r\n",
        ")]\r\npub fn recursive",
        "#[variant(a.len() - i)]\r\n        #[invariant(",
    ] {
        assert!(written.contains(piece), "{piece:?} is not in {written}");
    }
    package.tool("infer --write").expect(0, "nothing to add");
    assert_eq!(package.read("src/lib.rs"), written);
    package.write("src/lib.rs", &written.replace("(all_sizes)", "(all_sizes, as_written)"));
    let built = package.cargo("check", &[]).expect(0, "");
    assert!(!built.err.contains("warning"), "{}", built.err);
}

#[test]
fn a_function_that_cannot_be_annotated_is_left_as_it_is() {
    let helper = COUNT.replace("all_sizes", "inline").replace("#[ensures(result == n)]\npub ", "");
    let source = format!("{helper}#[verified(all_sizes)]\npub fn caller(n: u8) -> u8 {{ count(n) }}\n");
    let package = Package::new("inlined", &source, "");
    package.tool("infer --write").expect(1, "belongs to an inline function or a macro");
    assert_eq!(package.read("src/lib.rs"), source);
    package.write("src/lib.rs", &COUNT.replace("i < n", "i + 1 < n"));
    package.tool("infer --write").expect(1, "failing run");
}

/// A stand-in for cargo fails, or kills the tool, just while the annotations are being tried.
#[cfg(unix)]
#[test]
fn a_failure_or_an_interruption_loses_nothing() {
    use std::os::unix::fs::PermissionsExt;
    use std::{fs, thread, time};

    let package = Package::new("interrupted", COUNT, "");
    let (script, source) = (package.folder.join("cargo.sh"), package.folder.join("src/lib.rs"));
    let chmod = |path, mode| fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
    for (mishap, code) in [("exit 1", 1), ("{ kill -9 $PPID; exit; }", -1)] {
        package.write("cargo.sh", &format!("#!/bin/sh\ngrep -q variant src/lib.rs && {mishap}\nexec cargo \"$@\"\n"));
        chmod(&script, 0o755);
        run(package.command(TOOL, "infer --write").env("CARGO", &script)).expect(code, "");
        let mut looks = (0..3000).inspect(|_| thread::sleep(time::Duration::from_millis(10)));
        assert!(looks.any(|_| package.read("src/lib.rs") == COUNT));
    }
    chmod(&source, 0o444);
    package.tool("infer --write").expect(2, "it is read-only");
    chmod(&source, 0o640);
    package.tool("infer --write").expect(0, "annotated 1 function");
    assert_eq!(fs::metadata(&source).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(package.folder.join("src")).unwrap().count(), 1);
}

#[test]
fn a_lock_holds_the_inferred_annotations_and_is_not_believed_for_them() {
    let package = Package::new("inferred", COUNT, "");
    package.tool("certify").expect(0, "wrote 1 function");
    let lock = package.read("Tarski.lock");
    assert!(lock.contains("\"format\": 1") && lock.contains("\n      \"inferred\": {"), "{lock}");
    package.tool("export bundle --no-drat").expect(0, "SMT-LIB file");
    assert!(package.read("bundle/manifest.json").contains("the loop invariant is preserved"));
    package.write("src/lib.rs", &COUNT.replace("i ", "done ").replace("i\n", "done\n"));
    package.tool("recheck").expect(0, "is confirmed");
    let user = Package::new("relying", "pub use inferred::count;", "inferred = { path = \"../inferred\" }");
    user.cargo("check", &[NO_SOLVER]).expect(0, "");

    for (genuine, forged) in [("\"Le\"", "\"Div\""), ("\"inferred\": {", "\"inferred\": 7, \"later\": {")] {
        assert!(lock.contains(genuine));
        package.write("Tarski.lock", &lock.replace(genuine, forged));
        package.tool("recheck").expect(1, "its inferred annotations are not those of a proof");
    }
    package.write("Tarski.lock", &lock);
    package.write("src/lib.rs", &COUNT.replace("result == n", "result < n"));
    package.tool("check").expect(1, "failing run");
}
