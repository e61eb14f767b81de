use super::Invocation;

fn parsed(line: &str) -> Invocation {
    Invocation::parse(line.split(' ').map(String::from))
}

#[test]
fn the_root_is_the_argument_that_is_no_option() {
    let invocation = parsed(
        "Cargo.toml --crate-name front --edition=2024 --extern priv:a=deps/liba-1.rmeta --extern b -o src/error.rs \
         src/lib.rs -Cmetadata=12 -C metadata=34 --cfg src/fuzz.rs",
    );
    assert_eq!(invocation.root, Some("src/lib.rs".into()));
    assert_eq!((invocation.crate_name.as_str(), invocation.is_2015), ("front", false));
    assert_eq!(Vec::from_iter(invocation.externs.keys()), ["a", "b"]);
    assert_ne!(invocation.metadata, parsed("-Cmetadata=12").metadata);
}

#[test]
fn a_crate_from_a_pipe_has_no_root() {
    assert_eq!(parsed("--crate-type bin -").root, None);
}
