//! `tarski-checker`.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use tarski_checker::bundle::{check_files, check_folder};

const USAGE: &str = "\
Checks the certificates that `cargo tarski export` writes, without a solver.

  tarski-checker FOLDER                    a bundle; every function must have all its certificates
  tarski-checker --allow-missing FOLDER    a bundle; only the certificates that it has must be right
  tarski-checker QUERY CERTIFICATE         one query

Exits with 0 if all is well, 1 if a certificate is rejected or missing, and 2 if the work could not be done.
";

fn main() -> ExitCode {
    let arguments: Vec<OsString> = std::env::args_os().skip(1).collect();
    let (flags, paths): (Vec<_>, Vec<_>) = arguments.iter().partition(|it| it.as_encoded_bytes().starts_with(b"-"));
    let (text, code) = match (&flags[..], &paths[..]) {
        ([flag], []) if *flag == "--help" || *flag == "-h" => (USAGE.to_owned(), 0),
        ([flag], []) if *flag == "--version" => (format!("tarski-checker {}\n", env!("CARGO_PKG_VERSION")), 0),
        (_, [folder]) if flags.iter().all(|&flag| flag == "--allow-missing") => match check_folder(folder.as_ref()) {
            Ok(found) => (found.report, u8::from(!if flags.is_empty() { found.is_complete } else { found.is_intact })),
            Err(error) => (format!("error: {error}\n"), 2),
        },
        ([], [query, certificate]) => match check_files(query.as_ref(), certificate.as_ref()) {
            Ok(()) => ("accepted: the query is unsatisfiable\n".to_owned(), 0),
            Err(error) => (format!("rejected: {error}\n"), 1),
        },
        _ => (USAGE.to_owned(), 2),
    };
    // A reader that has gone away changes no verdict.
    _ = if code == 2 { io::stderr().write_all(text.as_bytes()) } else { io::stdout().write_all(text.as_bytes()) };
    ExitCode::from(code)
}
