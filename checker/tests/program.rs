//! The program, on a bundle of one query.

use std::fs;
use std::process::Command;

const QUERY: &str = "(declare-fun x () Int) (assert (< x x)) (check-sat)";
const CERTIFICATE: &str =
    "(certificate 1) (step 1 ((< x x)) assertion) (step 2 ((<= x x)) farkas 1) (step 3 () rup 1 2)";
const MANIFEST: &str = r#"{"format": 1, "functions": [{"name": "f", "verdict": "proved", "certified": true, "queries": [
    {"purpose": "all-sizes", "status": "unsat", "smt2": "q.smt2", "certificate": "q.cert"}]}]}"#;

#[test]
fn the_exit_code_tells_accepted_from_rejected_missing_and_unreadable() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| fs::write(folder.path().join(name), text).unwrap();
    let code = |line: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tarski-checker"));
        command.args(line.split(' ')).current_dir(&folder).output().unwrap().status.code().unwrap()
    };
    let codes = |manifest: &str| {
        write("manifest.json", manifest);
        [code("."), code("--allow-missing .")]
    };
    assert_eq!([code("."), code("--help"), code("--wrong ."), code("a b c")], [2, 0, 2, 2]);
    write("q.smt2", QUERY);
    assert_eq!(codes(MANIFEST), [1, 1]);
    write("q.cert", CERTIFICATE);
    assert_eq!((codes(MANIFEST), code("q.smt2 q.cert")), ([0, 0], 0));

    let without = MANIFEST.replace(r#", "certificate": "q.cert""#, "");
    assert_eq!(codes(&without), [1, 1]);
    let needless = without.replace(r#""status""#, r#""needed": false, "status""#);
    assert_eq!((codes(&needless), codes(&needless.replace("all-sizes", "instance"))), ([1, 1], [0, 0]));
    assert_eq!(codes(&without.replace(r#""status": "unsat""#, r#""needed": true, "status": "unknown""#)), [1, 1]);
    assert_eq!(codes(&MANIFEST.replace("true", "false")), [1, 0]);
    assert_eq!(codes(&without.replace(r#""certified": true,"#, "")), [1, 0]);
    for (verdict, code) in [("unknown", 1), ("bounded(4)", 0), ("bounded", 1), ("bounded(4), so proved", 1)] {
        assert_eq!(codes(&MANIFEST.replace("proved", verdict)), [code; 2], "{verdict}");
    }
    assert_eq!(codes(&MANIFEST.replace(": 1", ": 2")), [2, 2]);
    assert_eq!(codes(r#"{"format": 1, "functions": []}"#), [1, 0]);

    write("q.smt2", &QUERY.replace('<', "<="));
    assert_eq!((codes(MANIFEST), code("q.smt2 q.cert")), ([1, 1], 1));
}
