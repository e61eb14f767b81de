//! A picture as an inline SVG figure. Its styles and its arrowheads are in `head.html`.

use std::f64::consts::TAU;
use std::fmt::Write;

use super::picture::{Edge, Picture};

const RADIUS: f64 = 14.0;
/// Between neighbouring nodes, across and down.
const STEP: (f64, f64) = (100.0, 62.0);
/// The usual width of a letter.
const LETTER: f64 = 8.0;
const MARGIN: f64 = 48.0;

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn figure(picture: &Picture) -> String {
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
