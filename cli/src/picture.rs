//! The forests and graphs of a counterexample, and their DOT form.

use std::fmt::Write;

use tarski_vcgen::driver::{Counterexample, Shown, Snapshot};

/// One relation or array at one moment.
pub struct Picture {
    pub moment: String,
    pub name: String,
    /// For each node, the variables that point at it and the sets that hold it.
    pub marks: Vec<Vec<String>>,
    pub edges: Vec<Edge>,
}

pub struct Edge {
    pub from: usize,
    pub to: usize,
    /// Whether the last step made it.
    pub is_new: bool,
}

pub fn pictures(counterexample: &Counterexample) -> Vec<Picture> {
    let entry = Snapshot { moment: "on entry".to_owned(), values: counterexample.inputs.clone() };
    let mut pictures: Vec<Picture> = Vec::new();
    for state in [&entry].into_iter().chain(&counterexample.states) {
        let unchanged = entry.values.iter().filter(|(name, _)| state.values.iter().all(|(other, _)| other != name));
        let mut values = Vec::new();
        unchanged.chain(&state.values).for_each(|(name, value)| flatten(name.clone(), value, &mut values));
        for (name, value) in &values {
            let Some((nodes, pairs)) = graph(value, counterexample.nodes) else { continue };
            let is_last = counterexample.states.last().is_some_and(|last| last.moment == state.moment);
            let earlier = pictures.iter().rfind(|picture| is_last && picture.name == *name);
            let had = |picture: &Picture, pair| picture.edges.iter().any(|edge| (edge.from, edge.to) == pair);
            let edge = |(from, to)| Edge { from, to, is_new: earlier.is_some_and(|earlier| !had(earlier, (from, to))) };
            let edges = pairs.into_iter().map(edge).collect();
            let by_number = matches!(value, Shown::Array(_));
            let marks = |node| values.iter().filter_map(|(name, value)| mark(name, value, node, by_number)).collect();
            let marks = (0..nodes).map(marks).collect();
            pictures.push(Picture { moment: state.moment.clone(), name: name.clone(), marks, edges });
        }
    }
    pictures
}

fn flatten<'a>(name: String, value: &'a Shown, leaves: &mut Vec<(String, &'a Shown)>) {
    match value {
        Shown::Struct(_, fields) => fields.iter().for_each(|(at, part)| flatten(format!("{name}.{at}"), part, leaves)),
        Shown::Tuple(parts) => (0..).zip(parts).for_each(|(at, part)| flatten(format!("{name}.{at}"), part, leaves)),
        Shown::Option(Some(payload)) => flatten(name, payload, leaves),
        _ => leaves.push((name, value)),
    }
}

fn number(value: &Shown) -> Option<usize> {
    if let Shown::Literal(text) = value { text.parse().ok() } else { None }
}

/// The number of nodes and the edges. An array is a graph if each entry is an index.
fn graph(value: &Shown, nodes: Option<u32>) -> Option<(usize, Vec<(usize, usize)>)> {
    let targets: Vec<usize> = match value {
        Shown::Rel(pairs) => return Some((nodes? as usize, pairs.clone())),
        Shown::Map(targets) => targets.clone(),
        Shown::Array(entries) if !entries.is_empty() => {
            entries.iter().map(|entry| number(entry).filter(|&index| index < entries.len())).collect::<Option<_>>()?
        }
        _ => return None,
    };
    Some((targets.len(), targets.into_iter().enumerate().collect()))
}

fn mark(name: &str, value: &Shown, node: usize, by_number: bool) -> Option<String> {
    match value {
        Shown::Point(point) if *point == node => Some(name.to_owned()),
        Shown::Set(members) if members.contains(&node) => Some(format!("∈ {name}")),
        _ => (by_number && number(value) == Some(node)).then(|| name.to_owned()),
    }
}

pub fn dot(function: &str, counterexample: &Counterexample) -> String {
    let title = quoted(&format!("{function}: {}", counterexample.kind.failure()));
    let mut text = format!(
        "digraph {{\n  label = {title};\n  labelloc = b;\n  rankdir = BT;\n  node [shape = ellipse, width = 0.5];\n"
    );
    for (at, Picture { moment, name, marks, edges }) in pictures(counterexample).iter().enumerate() {
        let _ = writeln!(text, "  subgraph cluster_{at} {{\n    label = {};", quoted(&format!("{name} {moment}")));
        for (node, marks) in marks.iter().enumerate() {
            let label = quoted(format!("{node}\n{}", marks.join(", ")).trim_end());
            let _ = writeln!(text, "    n{at}_{node} [label = {label}];");
        }
        for Edge { from, to, is_new } in edges {
            let style = if *is_new { " [color = red, penwidth = 2]" } else { "" };
            let _ = writeln!(text, "    n{at}_{from} -> n{at}_{to}{style};");
        }
        text.push_str("  }\n");
    }
    text + "}\n"
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n"))
}
