//! The lines of source that the report shows of a function.

use std::fs;
use std::ops::RangeInclusive;
use std::path::Path;

use tarski_vcgen::ir::Site;

use crate::source::Sources;
use crate::verify::Checked;

/// How many lines are shown on each side of a place that is not in the text of the function.
const AROUND: usize = 3;

pub struct Listing {
    pub file: String,
    pub lines: Vec<Line>,
}

pub struct Line {
    pub number: usize,
    pub text: String,
    /// Whether a message points at it.
    pub is_blamed: bool,
}

/// The function with its annotations, and each other place that a message points at, such as a type's invariant.
pub fn of(checked: &Checked, sources: &Sources, root: &Path) -> Vec<Listing> {
    let function = &checked.record.function;
    let Some(name) = function.sites.first() else { return Vec::new() };
    let blamed =
        Vec::from_iter(checked.report.diagnostics.iter().filter_map(|it| function.sites.get(it.site.0 as usize)));
    let around = |site: &Site| (site.line as usize).saturating_sub(AROUND)..=site.line as usize + AROUND;
    let whole = sources.find(function).ok().and_then(|found| {
        let spans = Vec::from_iter(found.tokens.into_iter().map(|token| token.span()));
        Some(spans.first()?.start().line..=spans.last()?.end().line)
    });

    let mut stretches = vec![(&name.file, whole.unwrap_or(around(name)))];
    for site in &blamed {
        if !stretches.iter().any(|(file, lines)| **file == site.file && lines.contains(&(site.line as usize))) {
            stretches.push((&site.file, around(site)));
        }
    }
    let listing = |(file, numbers): (&String, RangeInclusive<usize>)| {
        let line = |(text, number): (&str, usize)| {
            let is_blamed = blamed.iter().any(|site| site.file == *file && site.line as usize == number);
            Line { number, text: text.to_owned(), is_blamed }
        };
        let text = fs::read_to_string(root.join(file)).ok()?;
        let lines = text.lines().zip(1..).filter(|(_, number)| numbers.contains(number)).map(line).collect();
        Some(Listing { file: file.clone(), lines })
    };
    stretches.into_iter().filter_map(listing).collect()
}
