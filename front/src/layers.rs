//! The modules of this crate lie in layers, and none uses a later one.

use std::fs;
use std::path::Path;

/// The library is declared by formulas, and formulas may call it, so those two are one layer.
const LAYERS: &str = "error syntax names types registry model stream formula+library lower elaborate trial expand \
    survey outline bridge";

fn text_of(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| text_of(&entry.unwrap().path())).collect(),
        Err(_) => fs::read_to_string(path.with_extension("rs")).unwrap(),
    }
}

#[test]
fn no_module_uses_a_later_layer() {
    let layers = Vec::from_iter(LAYERS.split(' ').map(|layer| Vec::from_iter(layer.split('+'))));
    for (at, module) in layers.iter().enumerate().flat_map(|(at, layer)| layer.iter().map(move |it| (at, it))) {
        let text = text_of(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(module));
        let code = String::from_iter(text.lines().filter(|line| !line.trim_start().starts_with("//")));
        for later in layers[at + 1..].concat() {
            assert!(!code.contains(&format!("crate::{later}")), "`{module}` uses `{later}`");
        }
    }
}
