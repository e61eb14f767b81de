//! What verifying a function yields.

use serde::{Deserialize, Serialize};

use crate::ir::{Function, SiteId};
pub use crate::verdict::Verdict;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Severity {
    Warning,
    Error,
}

/// A message for the compiler to show.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Diagnostic {
    pub severity: Severity,
    pub site: SiteId,
    /// A headline, and then any notes on lines of their own.
    pub message: String,
}

impl Diagnostic {
    pub fn error(site: SiteId, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, site, message: message.into() }
    }

    pub fn warning(site: SiteId, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, site, message: message.into() }
    }

    /// As text, for where no compiler shows it.
    pub fn render(&self, function: &Function) -> String {
        let severity = if self.severity == Severity::Error { "error" } else { "warning" };
        let mut lines = self.message.lines();
        let mut text = format!("{severity}: {}\n", lines.next().unwrap_or_default());
        text += &format!("  --> {}, in `{}`\n", place(function, self.site), function.name);
        lines.for_each(|line| text += &format!("      {line}\n"));
        text
    }
}

/// `file:line:column`.
pub fn place(function: &Function, site: SiteId) -> String {
    let site = function.sites.get(site.0 as usize);
    site.map_or("an unknown place".to_owned(), |site| format!("{}:{}:{}", site.file, site.line, site.column))
}

/// Stands before the name of code that a verdict trusts without a contract.
pub const UNVERIFIED: &str = "unverified ";

#[derive(Clone, Debug)]
pub struct Report {
    pub verdict: Verdict,
    /// The trusted functions and the unverified code that the verdict rests on.
    pub trusts: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Report {
    /// Whether the function has the verdict that it asks for.
    pub fn passes(&self) -> bool {
        self.verdict > Verdict::Unknown && self.diagnostics.iter().all(|found| found.severity != Severity::Error)
    }
}
