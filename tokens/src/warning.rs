//! Warnings that no lint level can hide.
//!
//! Stable Rust gives a macro no way to warn but through a lint. So the macro writes to the standard error of rustc
//! itself, in the form that rustc has been asked for. Cargo shows, counts and replays the message like any other.

use std::fs;
use std::io::{self, Write};

use tinyjson::JsonValue;

use crate::Origin;
use crate::host::{self, Host};
use crate::json::{number, object};

pub struct Warning {
    /// A headline, and then any notes on lines of their own.
    pub message: String,
    pub origin: Origin,
    /// It matters to those who depend on the crate, too.
    pub is_for_users: bool,
}

impl Warning {
    /// As rustc does, says nothing of a crate whose lints cargo has capped, unless it is for the users.
    pub fn print(&self) {
        let arguments = host::arguments();
        let is_capped = host::values(&arguments, "--cap-lints").any(|it| it == "allow");
        if Host::current() != Host::Compiler || is_capped && !self.is_for_users {
            return;
        }
        let source = self.origin.file.path.as_ref().and_then(|path| fs::read_to_string(path).ok()).unwrap_or_default();
        let style = || host::values(&arguments, "--json").flat_map(|list| list.split(','));
        let rendered = match host::values(&arguments, "--error-format").last() {
            format if format == Some("short") || style().any(|it| it == "diagnostic-short") => self.short(),
            _ => self.rendered(&source, style().any(|it| it == "diagnostic-rendered-ansi")),
        };
        let is_json = host::values(&arguments, "--error-format").any(|it| it == "json");
        // Of such a crate, cargo shows only what is not JSON.
        let text = if is_json && !is_capped { self.json(&source, rendered) + "\n" } else { rendered };
        drop(io::stderr().write_all(text.as_bytes()));
    }

    fn place(&self) -> String {
        let Origin { file, start, .. } = &self.origin;
        format!("{}:{}:{}", file.name, start.line, start.column + 1)
    }

    fn short(&self) -> String {
        format!("{}: warning: {}\n", self.place(), self.message.lines().next().unwrap_or_default())
    }

    /// The first line of the place, and the column at which the place leaves it.
    fn excerpt<'s>(&self, source: &'s str) -> (&'s str, usize) {
        let Origin { start, end, .. } = &self.origin;
        let line = source.trim_start_matches('\u{feff}').lines().nth(start.line.wrapping_sub(1)).unwrap_or_default();
        (line, if end.line == start.line { end.column } else { line.chars().count() })
    }

    pub(crate) fn rendered(&self, source: &str, is_coloured: bool) -> String {
        let (start, (line, end)) = (self.origin.start, self.excerpt(source));
        let [yellow, plain] = if is_coloured { ["\x1b[1m\x1b[33m", "\x1b[0m"] } else { ["", ""] };
        let margin = " ".repeat(start.line.to_string().len());
        let message = self.message.replace('\n', "\n         ");
        let mut text = format!("{yellow}warning{plain}: {message}\n{margin}--> {}\n", self.place());
        if !line.is_empty() {
            let before = String::from_iter(line.chars().take(start.column).map(|it| if it == '\t' { it } else { ' ' }));
            let marks = "^".repeat(end.saturating_sub(start.column).max(1));
            text += &format!("{margin} |\n{} | {line}\n{margin} | {before}{yellow}{marks}{plain}\n", start.line);
        }
        text + "\n"
    }

    /// The form is in the chapter "JSON Output" of the rustc book.
    fn json(&self, source: &str, rendered: String) -> String {
        let (Origin { file, start, end, .. }, (line, last)) = (&self.origin, self.excerpt(source));
        let byte = |at: &crate::LineColumn| {
            let mut lines = source.split_inclusive('\n');
            let before: usize = lines.by_ref().take(at.line.saturating_sub(1)).map(str::len).sum();
            before + lines.next().unwrap_or_default().chars().take(at.column).map(char::len_utf8).sum::<usize>()
        };
        let text = |text: &str| JsonValue::from(text.to_owned());
        let excerpt = object([
            ("text", text(line)),
            ("highlight_start", number(start.column + 1)),
            ("highlight_end", number(last + 1)),
        ]);
        let span = object([
            ("file_name", text(&file.name)),
            ("byte_start", number(byte(start))),
            ("byte_end", number(byte(end))),
            ("line_start", number(start.line)),
            ("line_end", number(end.line)),
            ("column_start", number(start.column + 1)),
            ("column_end", number(end.column + 1)),
            ("is_primary", true.into()),
            ("text", vec![excerpt].into()),
            ("label", JsonValue::Null),
            ("suggested_replacement", JsonValue::Null),
            ("suggestion_applicability", JsonValue::Null),
            ("expansion", JsonValue::Null),
        ]);
        let diagnostic = object([
            ("$message_type", text("diagnostic")),
            ("message", text(&self.message)),
            ("code", JsonValue::Null),
            ("level", text("warning")),
            ("spans", vec![span].into()),
            ("children", Vec::new().into()),
            ("rendered", rendered.into()),
        ]);
        diagnostic.stringify().unwrap_or_default()
    }
}
