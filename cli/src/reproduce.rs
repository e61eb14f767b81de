//! A counterexample as a `#[test]`.

use tarski_vcgen::driver::Shown;
use tarski_vcgen::ir::{Collection, Passing};
use tarski_vcgen::obligation::Kind;

use crate::verify::Checked;

/// A test that calls the function with the inputs of its counterexample, if those alone lead to the failure. It fails
/// while the function panics there, gives the same wrong result, or does not end.
pub fn test(Checked { record, findings, .. }: &Checked) -> Option<String> {
    let found = findings.counterexample.as_ref()?;
    let found = Some(found.sequel.as_deref().unwrap_or(found)).filter(|it| it.is_run && !it.is_of_an_annotation())?;
    let (function, writer) = (&record.function, Writer { nodes: found.nodes.unwrap_or(1) });
    let (mut lines, mut arguments, mut wrong) = (Vec::new(), Vec::new(), Vec::new());
    let at_exit = |name: &str| {
        let last = found.states.last().filter(|_| matches!(found.kind, Kind::Postcondition | Kind::TypeInvariant))?;
        last.values.iter().find(|(other, _)| other == name).map(|(_, value)| value)
    };
    for (number, ((name, value), (_, passing))) in found.inputs.iter().zip(&function.inputs).enumerate() {
        let is_taken = matches!(&**name, "self" | "_" | "result") || *name == function.name;
        let local = if is_taken { format!("input_{number}") } else { raw(name) };
        let (binding, borrow) = match passing {
            Passing::Value => ("", ""),
            Passing::Shared => ("", "&"),
            Passing::Mutable => ("mut ", "&mut "),
        };
        lines.push(format!("let {binding}{local} = {};", writer.value(value)?));
        arguments.push(format!("{borrow}{local}"));
        if let Some(value) = at_exit(name).filter(|_| *passing == Passing::Mutable) {
            wrong.extend(writer.equations(&local, value)?);
        }
    }
    let result = at_exit("result").map_or(Some(Vec::new()), |value| writer.equations("result", value))?;
    let binding = if result.is_empty() { "_" } else { "result" };
    lines.push(format!("let {binding} = {}({});", raw(&function.name), arguments.join(", ")));
    wrong.extend(result);
    if !wrong.is_empty() {
        lines.push(format!("let is_wrong = {};", wrong.join(" && ")));
        lines.push(format!("assert!(!is_wrong, \"{{}}\", {:?});", format!("this is false: {}", found.goal)));
    }
    if found.is_endless {
        lines = on_a_clock(&lines, &found.failure());
    }
    let name = function.name.replace(|c: char| !c.is_alphanumeric() && c != '_', "_");
    let (name, body) = (name.replace("__", "_").to_lowercase(), lines.join("\n    "));
    Some(format!("// Found by Tarski: {}.\n#[test]\nfn {name}_counterexample() {{\n    {body}\n}}\n", found.failure()))
}

/// A call that never ends is left behind on a thread of its own.
fn on_a_clock(call: &[String], failure: &str) -> Vec<String> {
    let mut lines = vec!["let (test_end, test_wait) = std::sync::mpsc::channel();".to_owned()];
    lines.push("std::thread::spawn(move || {".to_owned());
    lines.extend(call.iter().map(|line| format!("    {line}")));
    lines.extend(["    test_end.send(())".to_owned(), "});".to_owned()]);
    lines.push(format!("assert!(test_wait.recv_timeout(std::time::Duration::from_secs(1)).is_ok(), {failure:?});"));
    lines
}

/// A name or path as Rust source.
fn raw(path: &str) -> String {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false \
        final fn for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait \
        true try type typeof unsafe unsized use virtual where while yield";
    let escape =
        |name: &str| if KEYWORDS.split(' ').any(|word| word == name) { format!("r#{name}") } else { name.to_owned() };
    path.split("::").map(escape).collect::<Vec<_>>().join("::")
}

struct Writer {
    nodes: u32,
}

impl Writer {
    fn value(&self, value: &Shown) -> Option<String> {
        let nodes = self.nodes;
        let all = |values: &[Shown]| values.iter().map(|value| self.value(value)).collect::<Option<Vec<_>>>();
        Some(match value {
            Shown::Literal(text) => text.replace("Ordering", "std::cmp::Ordering"),
            Shown::Point(node) => format!("Point::new({node})"),
            Shown::Set(members) if members.is_empty() => format!("Set::empty({nodes})"),
            Shown::Set(members) => {
                let singles: Vec<_> =
                    members.iter().map(|at| format!("Set::single({nodes}, Point::new({at}))")).collect();
                singles.join(" | ")
            }
            Shown::Map(targets) => format!("Map::from_slice(&{targets:?})"),
            Shown::Rel(pairs) => format!("Rel::from_edges({nodes}, &{pairs:?})"),
            Shown::Array(entries) => format!("vec![{}]", all(entries)?.join(", ")),
            Shown::Tuple(parts) => format!("({}{})", all(parts)?.join(", "), if parts.len() == 1 { "," } else { "" }),
            Shown::Option(None) => "None".to_owned(),
            Shown::Option(Some(payload)) => format!("Some({})", self.value(payload)?),
            Shown::Collection(Collection::Array(_), entries) => format!("[{}]", all(entries)?.join(", ")),
            Shown::Collection(kind, entries) => {
                format!("std::collections::{kind:?}::from([{}])", all(entries)?.join(", "))
            }
            Shown::Struct(name, fields) | Shown::Variant(name, fields) => {
                let field = |(name, value): &(String, Shown)| Some(format!("{}: {}", raw(name), self.value(value)?));
                format!("{} {{ {} }}", raw(name), fields.iter().map(field).collect::<Option<Vec<_>>>()?.join(", "))
            }
            Shown::Opaque(..) | Shown::Unknown => return None,
        })
    }

    /// That `place` has this value, part by part, because a struct need not have `==`.
    fn equations(&self, place: &str, value: &Shown) -> Option<Vec<String>> {
        let parts: Vec<(String, &Shown)> = match value {
            Shown::Struct(_, fields) => fields.iter().map(|(name, value)| (raw(name), value)).collect(),
            Shown::Tuple(parts) => parts.iter().enumerate().map(|(at, value)| (at.to_string(), value)).collect(),
            Shown::Array(entries) | Shown::Collection(_, entries) if entries.is_empty() => {
                return Some(vec![format!("{place}.is_empty()")]);
            }
            Shown::Array(entries) if entries.iter().all(|entry| matches!(entry, Shown::Literal(_))) => {
                return Some(vec![format!("{place} == {}", self.value(value)?)]);
            }
            Shown::Array(entries) | Shown::Collection(_, entries) => return self.entries(place, value, entries),
            Shown::Variant(path, fields) => {
                let local = |at: usize| format!("_field_{at}");
                let (mut pattern, mut conditions) = (Vec::new(), vec!["true".to_owned()]);
                for (at, (name, field)) in fields.iter().enumerate() {
                    pattern.push(format!("{}: {}", raw(name), local(at)));
                    conditions.extend(self.equations(&format!("(*{})", local(at)), field)?);
                }
                let (pattern, conditions) = (pattern.join(", "), conditions.join(" && "));
                return Some(vec![format!("matches!(&{place}, {} {{ {pattern} }} if {conditions})", raw(path))]);
            }
            Shown::Opaque(..) => return Some(Vec::new()),
            Shown::Option(None) => return Some(vec![format!("{place}.is_none()")]),
            Shown::Option(Some(payload)) => {
                let inner = self.equations(&format!("(*{place}.as_ref().unwrap())"), payload)?;
                return Some([vec![format!("{place}.is_some()")], inner].concat());
            }
            _ => return Some(vec![format!("{place} == {}", self.value(value)?)]),
        };
        let equations = parts.iter().map(|(field, value)| self.equations(&format!("{place}.{field}"), value));
        Some(equations.collect::<Option<Vec<_>>>()?.concat())
    }

    /// The order of a set, a map or a heap is not the program's to choose, so each entry is sought.
    fn entries(&self, place: &str, whole: &Shown, entries: &[Shown]) -> Option<Vec<String>> {
        let mut equations = vec![format!("{place}.len() == {}", entries.len())];
        for (at, entry) in entries.iter().enumerate() {
            let (pattern, conditions) = match (whole, entry) {
                (Shown::Array(_) | Shown::Collection(Collection::Array(_) | Collection::VecDeque, _), _) => {
                    equations.extend(self.equations(&format!("{place}[{at}]"), entry)?);
                    continue;
                }
                (Shown::Collection(Collection::HashMap | Collection::BTreeMap, _), Shown::Tuple(pair)) => {
                    let (key, value) = (pair.first()?, pair.last()?);
                    ("(_key, _value)", [self.equations("(*_key)", key)?, self.equations("(*_value)", value)?].concat())
                }
                _ => ("_entry", self.equations("(*_entry)", entry)?),
            };
            let test = (!conditions.is_empty()).then(|| conditions.join(" && "));
            equations.extend(test.map(|test| format!("{place}.iter().any(|{pattern}| {test})")));
        }
        Some(equations)
    }
}
