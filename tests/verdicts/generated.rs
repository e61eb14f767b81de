//! Programs that are too long or too deep to keep as files.

use std::fs;

use crate::{check_file, scratch};

fn check(name: &str, source: &str) {
    let file = scratch().join(format!("{name}.rs"));
    fs::write(&file, format!("use tarski::prelude::*;\n{source}")).unwrap();
    check_file(&file, &[]);
}

fn repeated(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

#[test]
fn thirty_ifs_in_a_row_verify() {
    let counting = repeated(30, |i| format!("if x > {i} {{ n += 1; }}\n"));
    let marking = repeated(30, |i| format!("if s.contains(y) == {} {{ s.insert(y); y = p[y]; }}\n", i % 2 == 0));
    let returning = repeated(30, |i| format!("if x == {i} {{ return {}; }}\n", i + 1));
    check(
        "ifs",
        &format!(
            "#[verified(all_sizes)] #[ensures(result == x.min(30))]
             fn count(x: u8) -> u8 {{ let mut n = 0; {counting} n }}
             #[verified] #[ensures(result < 30)] //~ counterexample
             fn miscount(x: u8) -> u8 {{ let mut n = 0; {counting} n }}
             #[verified(bound = 4)] #[ensures(old(s) <= s && result <= p.star()[x])]
             fn mark(s: &mut Set, p: &Map, x: Point) -> Point {{ let mut y = x; {marking} y }}
             #[verified(all_sizes)] #[ensures(result >= x)]
             fn early(x: u8) -> u8 {{ {returning} x }}"
        ),
    );
}

#[test]
fn forty_different_callees_verify() {
    let callees = repeated(40, |i| {
        format!("#[verified] #[requires(x < 1000)] #[ensures(result == x + 1)] fn f{i}(x: u32) -> u32 {{ x + 1 }}\n")
    });
    let calls = repeated(40, |i| format!("let x = f{i}(x);"));
    check(
        "callees",
        &format!(
            "#[verified(all_sizes)] #[ensures(result == 40)] fn all() -> u32 {{ let x = 0; {calls} x }}\n{callees}"
        ),
    );
}

#[test]
fn a_long_chain_of_callees_verifies_in_any_order() {
    let chain = repeated(200, |i| format!("#[verified] fn f{i}() {{ f{}(); }}\n", i + 1));
    check(
        "chain",
        &format!(
            "{chain} #[verified] fn f200() {{}} #[verified] fn all() {{ {} }}",
            repeated(200, |i| format!("f{i}();"))
        ),
    );
}

#[test]
fn what_is_past_a_limit_is_refused() {
    let doubling = repeated(14, |i| format!("#[spec] fn d{}(x: Rel) -> Rel {{ d{i}(d{i}(x)) }} ", i + 1));
    check(
        "limits",
        &format!(
            "#[verified] #[ensures({}true{})] fn brackets() {{}} //~ nested too deeply
             #[verified] #[ensures({}true)] fn negations() {{}} //~ nested too deeply
             #[verified] #[ensures(x <= x{})] fn chain(x: &Rel) {{}} //~ nested too deeply
             #[spec] fn d0(x: Rel) -> Rel {{ x * x }} {doubling} //~ levels deep
             #[verified] fn checks(a: &[u8], i: usize) {{ {} }} //~ more than 5000 obligations
             #[verified] fn tokens() {{ {} }} //~ more than 40000 tokens
             #[verified(bound = 1000)] fn bound() {{}} //~ 32",
            "(".repeat(300),
            ")".repeat(300),
            "!".repeat(5000),
            " | x".repeat(5000),
            "a[i];".repeat(5001),
            ";".repeat(40_000),
        ),
    );
}
