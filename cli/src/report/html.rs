//! The report as one page, with no script and nothing to fetch.

use std::fmt::Write;

use super::listing::Listing;
use super::picture::{Picture, pictures};
use super::svg::{escaped, figure};
use crate::reproduce;
use crate::table::{COLUMNS, row, summary};
use crate::verify::Checked;

const HEAD: &str = include_str!("head.html");

/// A function as the page shows it.
pub struct Section<'a> {
    pub checked: &'a Checked<'a>,
    pub listings: Vec<Listing>,
    /// The file beside the page that has the pictures for Graphviz.
    pub dot: Option<String>,
}

const DOT_LINK: &str = "<a class=\"dot\" href=\"";

pub fn report(checked: &[Checked], sections: &[Section]) -> String {
    let mut page = format!("{HEAD}<p>{}</p>\n<table>\n<tr><th>{}\n", summary(checked), COLUMNS.join("<th>"));
    for (at, function) in checked.iter().enumerate() {
        let class = if function.report.passes() { "" } else { " class=\"failed\"" };
        let [name, rest @ ..] = row(function).map(|cell| escaped(&cell));
        let _ = writeln!(page, "<tr{class}><td><a href=\"#f{at}\">{name}</a><td>{}", rest.join("<td>"));
    }
    page.push_str("</table>\n");
    let mut numbered = Vec::from_iter(sections.iter().enumerate());
    numbered.sort_by_key(|(_, it)| (it.checked.report.passes(), it.checked.report.diagnostics.is_empty()));
    page + &String::from_iter(numbered.into_iter().map(|(at, it)| section(at, it)))
}

/// The DOT files that a page links to.
pub fn dot_files(page: &str) -> impl Iterator<Item = &str> {
    page.split(DOT_LINK).skip(1).filter_map(|rest| Some(rest.split_once('"')?.0))
}

fn section(at: usize, Section { checked, listings, dot }: &Section) -> String {
    let [name, verdict, ..] = row(checked).map(|cell| escaped(&cell));
    let mut text = format!("<h2 id=\"f{at}\">{name} <small>{verdict}</small></h2>\n");
    for diagnostic in &checked.report.diagnostics {
        let _ = writeln!(text, "<pre>{}</pre>", escaped(&diagnostic.render(&checked.record.function)));
    }
    for Listing { file, lines } in listings {
        let _ = write!(text, "<h3>{}</h3>\n<pre class=\"source\">", escaped(file));
        for line in lines {
            let class = if line.is_blamed { " class=\"blamed\"" } else { "" };
            let _ = write!(text, "<span data-line=\"{}\"{class}>{}\n</span>", line.number, escaped(&line.text));
        }
        text.push_str("</pre>\n");
    }
    let pictures: Vec<Picture> = checked.findings.counterexample.iter().flat_map(pictures).collect();
    if !pictures.is_empty() {
        let _ = writeln!(text, "<div class=\"pictures\">\n{}</div>", pictures.iter().map(figure).collect::<String>());
    }
    if pictures.iter().flat_map(|picture| &picture.edges).any(|edge| edge.is_new) {
        text.push_str("<p>A thick red edge was made by the last step.</p>\n");
    }
    if let Some(dot) = dot {
        let _ = writeln!(text, "<p>For Graphviz: {DOT_LINK}{dot}\">{dot}</a></p>");
    }
    if let Some(test) = reproduce::test(checked) {
        let _ = writeln!(text, "<h3>A test to paste</h3>\n<pre>{}</pre>", escaped(&test));
    }
    text
}
