//! What all commands write with.

use std::io::{self, Write};

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};

/// Writes to standard output. A reader that has gone away changes no verdict.
pub fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// `1 function`, `2 functions`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A progress bar in the style of cargo's. It shows only on a terminal.
pub fn bar(verb: &str, steps: usize) -> ProgressBar {
    let style = ProgressStyle::with_template(&format!("{verb} [{{bar:25}}] {{pos}}/{{len}} {{wide_msg}}"));
    ProgressBar::new(steps as u64).with_style(style.unwrap_or(ProgressStyle::default_bar()).progress_chars("=> "))
}
