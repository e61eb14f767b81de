#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::package::{LIBRARY, Package, WRONG, z3};

#[test]
fn a_rebuild_starts_no_solver_unless_an_obligation_changed_or_a_dump_is_wanted() {
    let package = Package::new("cached", LIBRARY, "");
    let [wrapper, starts, dump] = ["counting z3", "starts", "dump"].map(|name| package.folder.join(name));
    let script = format!("#!/bin/sh\necho >> {starts:?}\nexec {:?} \"$@\"\n", z3());
    fs::write(&wrapper, script).unwrap();
    fs::set_permissions(&wrapper, fs::Permissions::from_mode(0o755)).unwrap();
    let starts_a_solver = |source: &str, setting: (&str, &str)| {
        package.write("src/lib.rs", source);
        package.cargo("check", &[("TARSKI_Z3", wrapper.to_str().unwrap()), setting]).expect(0, "Checking cached");
        fs::remove_file(&starts).is_ok()
    };
    let on = ("TARSKI_VERIFY", "on");
    assert!(starts_a_solver(LIBRARY, on));
    assert!(!starts_a_solver(
        &format!("\n\n{}", LIBRARY.replace("(s)", "(set)").replace("s: &", "set: &").replace("= s;", "= set;")),
        on
    ));
    assert!(starts_a_solver(&LIBRARY.replace("result < 20", "result < 22"), on));
    assert!(starts_a_solver(LIBRARY, ("TARSKI_DUMP", dump.to_str().unwrap())));
    assert!(fs::read_dir(dump).unwrap().any(|file| file.unwrap().file_name().to_string_lossy().starts_with("find.")));
}

#[test]
fn verification_can_be_turned_off_for_the_build_but_not_for_the_tests() {
    let package = Package::new("unverified", WRONG, "");
    let off = [("TARSKI_VERIFY", "off")];
    let ran = package.cargo("check", &off).expect(0, "nothing in this crate is verified");
    assert_eq!(ran.err.matches("nothing in this crate is verified").count(), 1);
    package.cargo("test --lib", &off).expect(101, "0 passed; 3 failed");
    package.cargo("check", &[("TARSKI_LOG", "info")]).expect(101, "function=\"entry\" verdict=refuted");
    package.cargo("check", &[("TARSKI_VERIFY", "no")]).expect(101, "must be `on` or `off`");
    package.cargo("check", &[("TARSKI_RECORD", ".")]).expect(101, "only `cargo tarski` may set it");
}

#[test]
fn a_solver_that_stops_reading_does_not_take_rustc_with_it() {
    let package = Package::new("deserted", LIBRARY, "");
    package.write("solver", "exec <&-; echo sat; echo tarski-end-of-reply; sleep 1");
    let ran = package.cargo("check", &[("TARSKI_SOLVER", "sh solver")]).expect(101, "the verdict is unknown");
    assert!(!ran.err.contains("SIGPIPE"), "{}", ran.err);
}
