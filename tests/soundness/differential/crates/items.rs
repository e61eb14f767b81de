//! The text of definitions, each with a value of its own, and of the decoys that stand beside them.

use fastrand::Rng;

/// The options of rustc under which the predicates of `HOLDING` hold, and those of `FAILING` do not.
pub const CONFIGURATION: [&str; 2] = ["--cfg=chosen", "--cfg=feature=\"fast\""];
const HOLDING: [&str; 5] =
    ["chosen", "feature = \"fast\"", "not(test)", "all()", "any(other, not(feature = \"slow\"))"];
const FAILING: [&str; 5] = ["other", "feature = \"slow\"", "test", "any()", "all(chosen, not(feature = \"fast\"))"];

const INTEGERS: [&str; 6] = ["u8", "i8", "u16", "i16", "u32", "i32"];

pub const MACROS: &str = "macro_rules! keep { ($($item:tt)*) => { $($item)* } }
macro_rules! discard { ($($item:tt)*) => {} }
macro_rules! constant { ($vis:vis $name:ident, $value:expr) => { $vis const $name: u64 = $value; } }
macro_rules! alias { ($vis:vis $name:ident, $ty:ty) => { $vis type $name = $ty; } }
";

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Constant,
    Alias,
    Struct,
    Function,
}

/// Few, so that they meet often.
pub const NAMES: [(&str, Kind); 8] = [
    ("N", Kind::Constant),
    ("M", Kind::Constant),
    ("W", Kind::Alias),
    ("V", Kind::Alias),
    ("S", Kind::Struct),
    ("T", Kind::Struct),
    ("f", Kind::Function),
    ("g", Kind::Function),
];

pub fn kind(name: &str) -> Kind {
    NAMES.iter().find(|(known, _)| *known == name).unwrap().1
}

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

pub fn holding(rng: &mut Rng) -> &'static str {
    pick(rng, &HOLDING)
}

pub fn failing(rng: &mut Rng) -> &'static str {
    pick(rng, &FAILING)
}

/// An attribute that leaves its item in the crate.
pub fn kept(rng: &mut Rng) -> String {
    match rng.u8(..3) {
        0 => format!("#[cfg({})]\n", holding(rng)),
        1 => format!("#[cfg(\n    {}\n)]\n", holding(rng)),
        _ => format!("#[cfg_attr({}, cfg({}))]\n", failing(rng), failing(rng)),
    }
}

/// An attribute that removes its item.
pub fn removed(rng: &mut Rng) -> String {
    match rng.u8(..3) {
        0 => format!("#[cfg({})]\n", failing(rng)),
        1 => format!("#[cfg(\n    {}\n)]\n", failing(rng)),
        _ => format!("#[cfg_attr(\n    {},\n    allow(unused),\n    cfg({}),\n)]\n", holding(rng), failing(rng)),
    }
}

/// A definition, with `gate` before each of its items. A constant or an alias may rest on `base`, a path to another.
pub fn definition(rng: &mut Rng, gate: &str, visibility: &str, name: &str, base: Option<&str>) -> String {
    let (value, ty) = (rng.u32(1..1_000_000), pick(rng, &INTEGERS));
    let function = |name: &str| format!("#[ensures(result == {value})] {name}() -> u64 {{ {value} }}");
    match kind(name) {
        Kind::Constant => format!("{gate}{visibility} const {name}: u64 = {} + {value};\n", base.unwrap_or("0")),
        Kind::Alias => format!("{gate}{visibility} type {name} = {};\n", base.unwrap_or(ty)),
        Kind::Function => format!("{gate}#[verified] {}\n", function(&format!("{visibility} fn {name}"))),
        Kind::Struct => {
            let constant = format!("pub const N: u64 = {};", rng.u32(1..1_000_000));
            format!(
                "{gate}{visibility} struct {name} {{ pub x: {ty} }}\n{gate}impl {name} {{ {constant} }}\n\
                 {gate}#[verified] impl {name} {{ {} }}\n",
                function("pub fn f")
            )
        }
    }
}

/// A definition that one of `MACROS` writes.
pub fn written_by_a_macro(rng: &mut Rng, visibility: &str, name: &str) -> String {
    match kind(name) {
        Kind::Constant if rng.bool() => format!("constant!({visibility} {name}, {});\n", rng.u32(1..1_000_000)),
        Kind::Alias if rng.bool() => format!("alias!({visibility} {name}, {});\n", pick(rng, &INTEGERS)),
        _ => format!("keep! {{\n{}}}\n", definition(rng, "", visibility, name, None)),
    }
}

/// Text that looks like a definition of the name, and defines no such name in its module.
pub fn decoy(rng: &mut Rng, name: &str, with_macros: bool) -> String {
    let text = definition(rng, "", "pub", name, None);
    let commented = |sign: &str| String::from_iter(text.lines().map(|line| format!("{sign} {line}\n")));
    match rng.u8(..if with_macros { 12 } else { 8 }) {
        0 => commented("//"),
        1 => format!("/* /* nested */\n{text}*/\n"),
        2 => format!("{}const _: () = ();\n", commented("///")),
        3 => format!("#[doc = \"\n{text}\"]\nconst _: () = ();\n"),
        4 => format!("const _: &str = r#\"\" }}\n{text}\"#;\n"),
        5 => format!("const _: () = {{\n{text}}};\n"),
        6 | 7 => {
            let gate = removed(rng);
            definition(rng, &gate, "pub", name, None)
        }
        8 | 9 => format!("discard! {{\n{text}}}\n"),
        _ => format!("macro_rules! unused {{ () => {{\n{text}}} }}\n"),
    }
}

/// A `u64` that tells which definition a path leads to.
pub fn observation(rng: &mut Rng, kind: Kind, path: &str, in_formula: bool) -> String {
    match (kind, rng.u8(..if in_formula { 2 } else { 3 })) {
        (Kind::Constant, _) => path.to_owned(),
        (Kind::Function, _) => format!("{path}()"),
        (Kind::Alias, 0) => format!("({path}::MAX as u64)"),
        (Kind::Alias, _) => format!("(0xffff_ffff_u64 as {path} as u64 % 1_000_003)"),
        (Kind::Struct, 0) => format!("{path}::N"),
        (Kind::Struct, 1) => format!("{path}::f()"),
        (Kind::Struct, _) => format!("({path} {{ x: !0 }}.x as u64 % 1_000_003)"),
    }
}
