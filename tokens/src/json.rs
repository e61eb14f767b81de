//! Reading and writing JSON values, with no derive to compile.

use std::collections::BTreeMap;

use tinyjson::JsonValue;

/// The parser recurses, so it gets nothing deeper than this.
const DEEPEST: usize = 200;

pub fn parse(source: &str) -> Result<JsonValue, String> {
    let (mut depth, mut is_quoted, mut bytes) = (0usize, false, source.bytes());
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'"' => is_quoted = !is_quoted,
            b'[' | b'{' if !is_quoted && depth == DEEPEST => return Err("it is nested too deeply".to_owned()),
            b'[' | b'{' if !is_quoted => depth += 1,
            b']' | b'}' if !is_quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    source.trim_start_matches('\u{feff}').parse().map_err(|error: tinyjson::JsonParseError| error.to_string())
}

pub fn field<'j>(value: &'j JsonValue, name: &str) -> Option<&'j JsonValue> {
    if let JsonValue::Object(fields) = value { fields.get(name) } else { None }
}

pub fn list(value: &JsonValue) -> Option<&[JsonValue]> {
    value.get::<Vec<_>>().map(Vec::as_slice)
}

pub fn text(value: &JsonValue) -> Option<&str> {
    value.get::<String>().map(String::as_str)
}

pub fn natural(value: &JsonValue) -> Option<usize> {
    value.get::<f64>().filter(|it| **it >= 0.0 && it.fract() == 0.0).map(|it| *it as usize)
}

/// An object whose keys and values can all be read. Two spellings of one key, such as `7` and `07`, are refused: chance
/// would choose between them, so `recheck` could confirm one and a build use the other.
pub fn map<K: std::str::FromStr + Ord, V>(
    value: &JsonValue,
    read: impl Fn(&JsonValue) -> Option<V>,
) -> Option<BTreeMap<K, V>> {
    let JsonValue::Object(fields) = value else { return None };
    let entries = fields.iter().map(|(key, value)| Some((key.parse().ok()?, read(value)?)));
    entries.collect::<Option<BTreeMap<_, _>>>().filter(|map| map.len() == fields.len())
}

pub fn number(value: usize) -> JsonValue {
    (value as f64).into()
}

pub fn object<K: ToString>(fields: impl IntoIterator<Item = (K, JsonValue)>) -> JsonValue {
    JsonValue::Object(fields.into_iter().map(|(key, value)| (key.to_string(), value)).collect())
}
