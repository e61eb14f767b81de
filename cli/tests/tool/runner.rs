//! The generated tests do without a verifier that is compiled for the target.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::package::{Package, run};

const SOURCE: &str = r#"
#![no_std]
#![deny(warnings, rust_2018_idioms, unused_qualifications, unreachable_pub)]
extern crate alloc;

pub mod first {
    use alloc::collections::BTreeSet;
    use tarski::prelude::*;

    #[verified]
    #[ensures(result == set.len())]
    pub fn count(set: &BTreeSet<u8>) -> usize {
        set.len()
    }
}

pub mod second {
    use tarski::prelude::*;

    #[trusted(test)]
    #[ensures(result > x)]
    pub fn next(x: u8) -> u8 {
        x.wrapping_add(1)
    }
}
"#;

#[track_caller]
fn expect_both_trials(program: &Path) {
    run(Command::new(program).arg("--show-output"))
        .expect(101, "1 passed; 1 failed")
        .expect(101, "`count` was run on")
        .expect(101, "input: x = 255");
}

#[test]
fn no_verifier_is_compiled_for_the_target() {
    let tree = Package::new("lean", SOURCE, "").cargo("tree --edges normal,no-proc-macro", &[]).expect(0, "tarski");
    assert!(!tree.out.contains("tarski-vcgen") && !tree.out.contains("serde"), "{}", tree.out);
}

#[test]
fn a_test_program_needs_nothing_from_the_target_folder() {
    // With a profile of its own the runner gets a folder of its own, so no other test is disturbed.
    let package = Package::new("carried", SOURCE, "[profile.dev.package.tarski-runner]\nopt-level = 1\n");
    let built = package.cargo("test --lib --no-run --message-format=json", &[]).expect(0, "");
    let messages = Vec::from_iter(built.out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()));
    let path = |package: &str, field: &str| {
        let own = messages.iter().filter(|it| it["package_id"].as_str().is_some_and(|id| id.contains(package)));
        own.filter_map(|it| it[field].as_str()).map(PathBuf::from).next().unwrap()
    };
    let (built, home) = (path("carried", "executable"), path("tarski-runner", "out_dir"));
    let folder = package.folder.join("elsewhere");
    let program = folder.join(built.file_name().unwrap());
    fs::create_dir(&folder).unwrap();
    fs::hard_link(built, &program).unwrap();
    expect_both_trials(&program);

    // Without its record of this run, cargo runs the build script again.
    let runner = fs::read_dir(&home).unwrap().next().unwrap().unwrap().path();
    fs::remove_file(home.with_file_name("output")).unwrap();
    fs::write(&runner, "#!/bin/sh\necho another program\n").unwrap();
    expect_both_trials(&program);
    fs::remove_file(runner).unwrap();
    expect_both_trials(&program);
    assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
}
