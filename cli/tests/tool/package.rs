//! A package outside the workspace, in a folder with a space in its name.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const LIBRARY: &str = include_str!("sources/library.rs");
pub const WRONG: &str = include_str!("sources/wrong.rs");
pub const TOOL: &str = env!("CARGO_BIN_EXE_cargo-tarski");
pub const NO_SOLVER: (&str, &str) = ("TARSKI_Z3", "/no/such/z3");

pub struct Package {
    pub folder: PathBuf,
}

/// What a command printed, and its exit code.
pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    #[track_caller]
    pub fn expect(self, code: i32, words: &str) -> Self {
        let printed = format!("{}{}", self.out, self.err);
        assert!(self.code == code && printed.contains(words), "exit code {}, and:\n{printed}", self.code);
        self
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

pub fn run(command: &mut Command) -> Ran {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { code: output.status.code().unwrap_or(-1), out, err }
}

pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// With a byte-order mark and CRLF.
pub fn as_on_windows(text: &str) -> String {
    format!("\u{feff}{}", text.replace('\n', "\r\n"))
}

/// The Z3 that builds use.
pub fn z3() -> PathBuf {
    tarski_vcgen::solver::External::from_env().unwrap().program().to_owned()
}

/// Whether a program that only some tests need is there. In CI it has to be.
pub fn is_installed(program: &str) -> bool {
    let found = Command::new(program).arg("--version").output().is_ok();
    assert!(found || std::env::var_os("CI").is_none(), "{program} is not installed");
    if !found {
        eprintln!("skipped in part: {program} is not installed");
    }
    found
}

impl Package {
    pub fn new(name: &str, source: &str, dependencies: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("tool packages").join(name);
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(folder.join("src")).unwrap();
        let package = Self { folder };
        let manifest = format!(
            "[package]\nname = {name:?}\nversion = \"0.1.0\"\nedition = \"2024\"\n[workspace]\n\
             [profile.dev]\ndebug = false\nincremental = false\n\
             [dependencies]\ntarski = {{ path = {:?} }}\n{dependencies}",
            workspace()
        );
        package.write("Cargo.toml", &manifest);
        package.write("src/lib.rs", source);
        fs::copy(workspace().join("Cargo.lock"), package.folder.join("Cargo.lock")).unwrap();
        package
    }

    pub fn write(&self, file: &str, text: &str) {
        fs::write(self.folder.join(file), text).unwrap();
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.folder.join(file)).unwrap()
    }

    /// All packages share one target folder, so that Tarski is compiled once.
    pub fn target() -> PathBuf {
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("tool target")
    }

    pub fn command(&self, program: &str, line: &str) -> Command {
        let mut command = Command::new(program);
        command.args(line.split(' ')).current_dir(&self.folder).env("CARGO_NET_OFFLINE", "true");
        command.env("CARGO_TARGET_DIR", Self::target());
        command.env("CARGO_TERM_COLOR", "never").env_remove("CARGO_PRIMARY_PACKAGE").env_remove("TARSKI_VERIFY");
        command
    }

    pub fn tool(&self, line: &str) -> Ran {
        run(&mut self.command(TOOL, &format!("tarski {line}")))
    }

    pub fn cargo(&self, line: &str, variables: &[(&str, &str)]) -> Ran {
        run(self.command(env!("CARGO"), line).envs(variables.iter().copied()))
    }
}
