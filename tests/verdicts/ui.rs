//! Each program under `tests/ui` is refused with exactly the messages in the `.stderr` beside it.
//! `TARSKI_TEST_OVERWRITE=1` writes those files anew.
//!
//! `trybuild` does the same, but compiles all of Tarski once more for it.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::{rustc, scratch};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn entries(folder: PathBuf) -> impl Iterator<Item = PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

/// All that rustc prints before its summary.
fn refusal(program: &Path) -> String {
    let mut rustc = rustc::rustc();
    rustc.args(["--emit=metadata", "-Adead_code", "--color=never", "--diagnostic-width=140", "--out-dir"]);
    let output = rustc.arg(scratch()).arg(program.strip_prefix(ROOT).unwrap()).current_dir(ROOT).output().unwrap();
    assert!(!output.status.success(), "{} is accepted", program.display());
    let printed = String::from_utf8(output.stderr).unwrap();
    let line = |line: &str| if line.contains("--> ") { line.replace('\\', "/") } else { line.to_owned() } + "\n";
    let lines = printed.lines().take_while(|line| !line.starts_with("error: aborting due to"));
    String::from_iter(lines.map(line)).trim_end().to_owned() + "\n"
}

#[test]
fn each_obligation_and_each_bad_input_has_its_message() {
    let files = entries(Path::new(ROOT).join("tests").join("ui")).flat_map(entries);
    let programs = Vec::from_iter(files.filter(|file| file.extension().is_some_and(|extension| extension == "rs")));
    assert!(programs.len() >= 20, "only {} programs were found", programs.len());
    let mut faults = Vec::new();
    for program in programs {
        let (found, file) = (refusal(&program), program.with_extension("stderr"));
        let expected = fs::read_to_string(&file).unwrap_or_default().replace("\r\n", "\n");
        if env::var_os("TARSKI_TEST_OVERWRITE").is_some_and(|value| value == "1") {
            fs::write(file, found).unwrap();
        } else if found != expected {
            faults.push(format!("{} has\n{expected}but rustc says\n{found}", file.display()));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
