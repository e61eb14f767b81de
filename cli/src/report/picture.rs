//! The forests and graphs of a counterexample, and their DOT form.

use std::fmt::Write;

use tarski_vcgen::driver::{Counterexample, Shown, Snapshot};
use tarski_vcgen::ir::Collection;

/// A collection that mentions a higher number is not drawn.
const LAST_NODE: usize = 99;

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
            let is_read = counterexample.relations.contains(name);
            let plain = graph(value, counterexample.nodes).filter(|_| is_read || !name.contains('['));
            let Some((nodes, pairs)) = plain.or_else(|| collection(value).filter(|_| is_read)) else { continue };
            let is_last = counterexample.states.last().is_some_and(|last| last.moment == state.moment);
            let earlier = pictures.iter().rfind(|picture| is_last && picture.name == *name);
            let had = |picture: &Picture, pair| picture.edges.iter().any(|edge| (edge.from, edge.to) == pair);
            let edge = |(from, to)| Edge { from, to, is_new: earlier.is_some_and(|earlier| !had(earlier, (from, to))) };
            let edges = pairs.into_iter().map(edge).collect();
            let by_number = matches!(value, Shown::Array(_) | Shown::Collection(..));
            let marks = |node| values.iter().filter_map(|(name, value)| mark(name, value, node, by_number)).collect();
            let marks = (0..nodes).map(marks).collect();
            pictures.push(Picture { moment: state.moment.clone(), name: name.clone(), marks, edges });
        }
    }
    pictures
}

/// A sequence of structs becomes one array for each field.
fn flatten(name: String, value: &Shown, leaves: &mut Vec<(String, Shown)>) {
    match value {
        Shown::Struct(_, fields) => fields.iter().for_each(|(at, part)| flatten(format!("{name}.{at}"), part, leaves)),
        Shown::Tuple(parts) => (0..).zip(parts).for_each(|(at, part)| flatten(format!("{name}.{at}"), part, leaves)),
        Shown::Option(Some(payload)) => flatten(name, payload, leaves),
        Shown::Array(entries) | Shown::Collection(_, entries)
            if let Some(Shown::Struct(_, fields)) = entries.first() =>
        {
            let entry = if name.contains('[') { name } else { name + "[_]" };
            for (at, (field, _)) in fields.iter().enumerate() {
                let part =
                    |entry: &Shown| if let Shown::Struct(_, own) = entry { Some(own.get(at)?.1.clone()) } else { None };
                flatten(format!("{entry}.{field}"), &Shown::Array(entries.iter().filter_map(part).collect()), leaves);
            }
        }
        _ => leaves.push((name, value.clone())),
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

/// The same for adjacency lists, optional parents, a matrix, a list of edges or a map.
fn collection(value: &Shown) -> Option<(usize, Vec<(usize, usize)>)> {
    let (Shown::Array(entries) | Shown::Collection(_, entries)) = value else { return None };
    let (mut nodes, mut pairs) = (0, Vec::new());
    for (index, entry) in entries.iter().enumerate() {
        let (from, row) = match entry {
            Shown::Tuple(pair) if let [key, row] = &pair[..] => (number(key)?, row),
            _ if matches!(value, Shown::Collection(Collection::HashSet | Collection::BTreeSet, _)) => return None,
            Shown::Literal(_) => return None,
            _ => (index, entry),
        };
        let targets: Vec<usize> = match row {
            Shown::Option(target) => target.iter().map(|target| number(target)).collect::<Option<_>>()?,
            Shown::Array(row) | Shown::Collection(_, row) => {
                members(row).or_else(|| row.iter().map(number).collect())?
            }
            _ => vec![number(row)?],
        };
        nodes = targets.iter().fold(nodes.max(from), |last, &to| last.max(to));
        pairs.extend(targets.into_iter().map(|to| (from, to)));
    }
    pairs.sort_unstable();
    pairs.dedup();
    (!entries.is_empty() && nodes <= LAST_NODE).then(|| (nodes + 1, pairs))
}

/// The indices that hold `true`, if all entries are truth values.
fn members(entries: &[Shown]) -> Option<Vec<usize>> {
    let truth = |entry: &Shown| if let Shown::Literal(text) = entry { text.parse().ok() } else { None };
    let truths: Vec<bool> = entries.iter().map(truth).collect::<Option<_>>()?;
    Some((0..truths.len()).filter(|&at| truths[at]).collect())
}

fn mark(name: &str, value: &Shown, node: usize, by_number: bool) -> Option<String> {
    match value {
        Shown::Point(point) if *point == node => Some(name.to_owned()),
        Shown::Set(members) if members.contains(&node) => Some(format!("∈ {name}")),
        Shown::Array(entries) if by_number && members(entries)?.contains(&node) => Some(format!("∈ {name}")),
        _ => (by_number && number(value) == Some(node)).then(|| name.to_owned()),
    }
}

pub fn dot(function: &str, counterexample: &Counterexample) -> String {
    let title = quoted(&format!("{function}: {}", counterexample.failure()));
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_way_to_store_a_graph_gives_its_edges() {
        let literal = |text: &str| Shown::Literal(text.to_owned());
        let row = |texts: &[&str]| Shown::Array(texts.iter().map(|text| literal(text)).collect());
        let pair = |from, to| Shown::Tuple(vec![literal(from), to]);
        let some = |to| Shown::Option(Some(Box::new(literal(to))));
        let graphs = [
            Shown::Array(vec![row(&["2", "2"]), row(&[]), row(&["1"])]),
            Shown::Array(vec![some("2"), Shown::Option(None), some("1")]),
            Shown::Array(vec![row(&["false", "false", "true"]), row(&[]), row(&["false", "true"])]),
            Shown::Array(vec![pair("2", literal("1")), pair("0", literal("2"))]),
            Shown::Collection(Collection::HashMap, vec![pair("2", row(&["1"])), pair("0", row(&["2"]))]),
        ];
        for graph in graphs {
            assert_eq!(collection(&graph), Some((3, vec![(0, 2), (2, 1)])), "{graph}");
        }
        assert_eq!(collection(&Shown::Array(vec![some("4000000000")])), None);
    }
}
