//! The report as one page, with no script and nothing to fetch.

use std::f64::consts::TAU;
use std::fmt::Write;

use crate::check::{COLUMNS, row, summary};
use crate::listing::Listing;
use crate::picture::{Edge, Picture, pictures};
use crate::reproduce;
use crate::verify::Checked;

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>Tarski report</title>
<style>
body { font: 16px/1.5 system-ui, sans-serif; max-width: 64em; margin: 2em auto; padding: 0 1em; color: #222 }
table { border-collapse: collapse } th, td { text-align: left; padding: .2em 1.2em .2em 0; border-bottom: 1px solid #ddd }
.failed { color: #b3261e } td a { color: inherit } pre { background: #f5f5f5; padding: 1em; white-space: pre-wrap; overflow-wrap: anywhere }
.source { white-space: pre; overflow-x: auto; padding: 1em 0 } .source span { display: block; padding-right: 1em }
.source span::before { content: attr(data-line); display: inline-block; width: 5ch; margin-right: 2ch; text-align: right; color: #666 }
.source .blamed { background: #fbdcd9 } h2 small { font-weight: normal } h3 { font-size: 1em; margin-bottom: 0 }
.pictures { display: flex; flex-wrap: wrap; gap: 1em } figure { margin: 0; padding: .5em 1em; border: 1px solid #ddd }
svg { max-width: 100%; overflow: visible } circle { fill: #fff; stroke: #222 } text { font-size: 14px } .mark { fill: #1a56b0 }
g path { fill: none; stroke: #555; marker-end: url(#old) } g path.new { stroke: #b3261e; stroke-width: 2; marker-end: url(#new) }
</style>
<svg width="0" height="0" style="position: absolute"><defs>
<marker id="old" markerUnits="userSpaceOnUse" markerWidth="10" markerHeight="8" refX="9" refY="4" orient="auto"><path d="M0 0 10 4 0 8z" fill="rgb(85 85 85)"/></marker>
<marker id="new" markerUnits="userSpaceOnUse" markerWidth="10" markerHeight="8" refX="9" refY="4" orient="auto"><path d="M0 0 10 4 0 8z" fill="rgb(179 38 30)"/></marker>
</defs></svg>
<h1>Tarski report</h1>
"#;

const RADIUS: f64 = 14.0;
/// Between neighbouring nodes, across and down.
const STEP: (f64, f64) = (100.0, 62.0);
/// The usual width of a letter.
const LETTER: f64 = 8.0;
const MARGIN: f64 = 48.0;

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

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn figure(picture: &Picture) -> String {
    let forest = as_forest(picture);
    let is_circle = forest.is_none();
    let places = forest.unwrap_or_else(|| in_circle(picture.marks.len()));
    let middle = places.iter().map(|place| place.0).sum::<f64>() / places.len() as f64;
    let mut left = 0.0_f64;
    let (mut width, mut height, mut shapes) = (0.0_f64, 0.0_f64, String::new());
    for &Edge { from, to, is_new } in &picture.edges {
        let has_reverse = picture.edges.iter().any(|edge| (edge.to, edge.from) == (from, to));
        let (class, path) = (if is_new { "new" } else { "old" }, arrow(places[from], places[to], has_reverse));
        let _ = write!(shapes, "<path class=\"{class}\" d=\"{path}\"/>");
    }
    for (node, (&(x, y), marks)) in places.iter().zip(&picture.marks).enumerate() {
        let marks = marks.join(", ");
        let length = LETTER * marks.chars().count() as f64;
        // In a circle the edges are inside, so the marks go outside.
        let beside = if is_circle && x < middle - 1.0 { x - RADIUS - 5.0 - length } else { x + RADIUS + 5.0 };
        left = left.min(beside);
        let _ = write!(shapes, "<circle cx=\"{x:.0}\" cy=\"{y:.0}\" r=\"{RADIUS}\"/>");
        let _ = write!(shapes, "<text x=\"{x:.0}\" y=\"{y:.0}\" dy=\"5\" text-anchor=\"middle\">{node}</text>");
        let _ =
            write!(shapes, "<text x=\"{beside:.0}\" y=\"{y:.0}\" dy=\"5\" class=\"mark\">{}</text>", escaped(&marks));
        width = width.max((beside + length).max(x) + MARGIN / 2.0);
        height = height.max(y + MARGIN / 2.0);
    }
    let width = width - left;
    format!(
        "<figure><figcaption><b>{}</b> {}</figcaption><svg width=\"{width:.0}\" height=\"{height:.0}\" \
         viewBox=\"{left:.0} 0 {width:.0} {height:.0}\"><g>{shapes}</g></svg></figure>\n",
        escaped(&picture.name),
        escaped(&picture.moment),
    )
}

/// From the rim of one node to the rim of the other.
fn arrow((x, y): (f64, f64), (to_x, to_y): (f64, f64), bent: bool) -> String {
    let length = (to_x - x).hypot(to_y - y);
    if length == 0.0 {
        return format!("M{:.0} {:.0}c-16 -32 30 -32 14 0", x - 7.0, y - RADIUS + 2.0);
    }
    let (dx, dy, bend) = ((to_x - x) / length, (to_y - y) / length, if bent { 14.0 } else { 0.0 });
    let (bend_x, bend_y) = ((x + to_x) / 2.0 - dy * bend, (y + to_y) / 2.0 + dx * bend);
    let [x, y, to_x, to_y] = [x + dx * RADIUS, y + dy * RADIUS, to_x - dx * RADIUS, to_y - dy * RADIUS];
    format!("M{x:.0} {y:.0}Q{bend_x:.0} {bend_y:.0} {to_x:.0} {to_y:.0}")
}

/// Roots at the top and each node above its children, if each node has at most one edge and only roots are on cycles.
fn as_forest(picture: &Picture) -> Option<Vec<(f64, f64)>> {
    let nodes = picture.marks.len();
    let mut parents: Vec<Option<usize>> = vec![None; nodes];
    for edge in picture.edges.iter().filter(|edge| edge.from != edge.to) {
        if parents[edge.from].replace(edge.to).is_some() {
            return None;
        }
    }
    let mut places = vec![None; nodes];
    place(None, 0.0, &parents, &mut 0.0, &mut places);
    places.into_iter().collect()
}

/// Places the children of `parent`, and returns the column in the middle of them. Each leaf takes the next column.
fn place(
    parent: Option<usize>,
    row: f64,
    parents: &[Option<usize>],
    next: &mut f64,
    places: &mut [Option<(f64, f64)>],
) -> f64 {
    let first = *next;
    for child in (0..parents.len()).filter(|&node| parents[node] == parent) {
        let column = place(Some(child), row + 1.0, parents, next, places);
        places[child] = Some((MARGIN + column * STEP.0, MARGIN + row * STEP.1));
    }
    *next = next.max(first + 1.0);
    (first + *next - 1.0) / 2.0
}

fn in_circle(nodes: usize) -> Vec<(f64, f64)> {
    let radius = (nodes as f64 * STEP.0 / TAU).max(STEP.0 / 2.0);
    let angles = (0..nodes).map(|node| TAU * (node as f64 - 0.5) / nodes as f64);
    angles.map(|angle| (MARGIN + radius * (1.0 + angle.sin()), MARGIN + radius * (1.0 - angle.cos()))).collect()
}
