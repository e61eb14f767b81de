//! This script is also the runner. Cargo links it with the verifier that it has compiled for the macro anyway.

use std::path::Path;
use std::process::ExitCode;
use std::{env, fs, io};

use tarski_vcgen::run::trial::generated;

fn main() -> io::Result<ExitCode> {
    // Cargo gives a build script no arguments.
    if let Some(program) = env::args_os().nth(1) {
        return generated::serve(tarski_vcgen::build::test, Path::new(&program));
    }
    let folder = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?;
    let name = format!("tarski-runner{}", env::consts::EXE_SUFFIX);
    let copy = Path::new(&folder).join(&name);
    // An older copy may be running, and then cannot be written to.
    let _ = fs::remove_file(&copy);
    fs::copy(env::current_exe()?, copy)?;
    println!("cargo::rustc-env=TARSKI_RUNNER={name}");
    println!("cargo::rerun-if-changed=build.rs");
    Ok(ExitCode::SUCCESS)
}
