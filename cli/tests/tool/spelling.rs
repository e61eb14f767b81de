//! Terms as text and on disk, with written annotations standing in for inferred ones. No solver runs.

use std::sync::LazyLock;

use tarski_vcgen::build::RECORD;
use tarski_vcgen::ir::{Additions, Function, LoopAdditions, Op, SiteId, Stmt, Term, Type, Var, check};
use tarski_vcgen::spell::{self, Surroundings, Unspellable};
use tarski_vcgen::store::cache::Cache;
use tarski_vcgen::store::inferred;
use tarski_vcgen::store::record::{self, Reading};

use crate::package::Package;

const SPELLING: &str = include_str!("sources/spelling.rs");

const EDITS: &str = "
#[verified] fn original(a: &[u8]) { let (mut s, mut t) = (0, 0); #[invariant(s <= i)] #[invariant(t == a.len())]
    for i in 0..a.len() { s = i; t = i; } }
#[verified] fn renamed(b: &[u8]) { let (mut u, mut t) = (0, 0); for k in 0..b.len() { u = k; t = k; } }
#[verified] fn shifted(x: u8, a: &[u8]) { let (mut t, mut s) = (0, 0); for i in 0..a.len() { s = i; t = i; } }
#[verified] fn retyped(a: &[u8]) { let (mut s, mut t) = (0, 0); for i in 0..a.len() { s = i; t = a[i]; } }
#[verified] fn unlooped(a: &[u8]) { let (s, t) = (0_usize, 0_usize); }
#[verified] fn growing(v: &mut Vec<u8>, mut w: (u8, u8)) { let mut x = 0_u8; v.clear();
    while v.len() < 3 { v.push(0); } for i in 0..v.len() { v.push(x); x = 1; w.1 = 0; }
    let x = 2; while w.0 < x { w.0 += 1; } }
";

static FUNCTIONS: LazyLock<Vec<Function>> = LazyLock::new(|| {
    let (package, folder) = (Package::new("spelling", &[SPELLING, EDITS].concat(), ""), tempfile::tempdir().unwrap());
    record::request(folder.path(), Reading::AsTheirAuthor, record::Width::OfTheTarget).unwrap();
    package.cargo("check", &[(RECORD, folder.path().to_str().unwrap())]).expect(0, "");
    record::read(folder.path()).unwrap().into_iter().map(|record| record.function).collect()
});

fn function(name: &str) -> &'static Function {
    FUNCTIONS.iter().find(|function| function.name == name).unwrap()
}

/// The function without the annotations of its one loop, and those as inference would give them.
fn stripped(name: &str) -> (Function, Additions) {
    fn take(body: &mut [Stmt]) -> Option<LoopAdditions> {
        body.iter_mut().find_map(|stmt| match stmt {
            Stmt::Block(_, body) => take(body),
            Stmt::Loop(repeat) => Some(LoopAdditions {
                snapshots: Vec::new(),
                invariants: repeat.invariants.drain(..).map(|clause| clause.term).collect(),
                variant: repeat.variant.iter_mut().flat_map(|variant| variant.parts.drain(..)).collect(),
            }),
            _ => None,
        })
    }
    let mut function = function(name).clone();
    let mut added = take(&mut function.body).unwrap();
    let aliases = function.heads().remove(0).aliases;
    for term in added.invariants.iter_mut().chain(&mut added.variant) {
        *term = term.substitute(|var| aliases.get(&var).copied()).unfold();
    }
    (function, Additions { loops: [(0, added)].into(), variant: Vec::new() })
}

fn lines(function: &Function, additions: &Additions) -> Vec<String> {
    let annotations = spell::annotations(function, additions, &Surroundings::default());
    let unspelt = annotations.unspelt.iter().map(|unspelt| format!("{}: {}", unspelt.reason, unspelt.shown));
    annotations.loops.values().flat_map(|own| own.lines()).chain(unspelt).collect()
}

#[test]
fn a_term_is_spelt_as_the_text_that_it_was_read_from() {
    let mut faults = Vec::new();
    for name in ["integers", "sequences", "data", "collections", "graphs", "nodes", "generic"] {
        let (function, additions) = stripped(name);
        let line = |site: SiteId| function.sites[site.0 as usize].line as usize;
        let above = SPELLING.lines().take(line(function.heads()[0].repeat.site) - 1).skip(line(SiteId(0)));
        let written = Vec::from_iter(above.map(str::trim).filter(|line| line.contains("variant(")));
        let spelt = Vec::from_iter(lines(&function, &additions).into_iter().filter(|line| line != "#[index(i)]"));
        faults.extend(written.iter().filter(|it| !spelt.contains(&it.to_string())).map(|it| format!("- {it}")));
        faults.extend(spelt.iter().filter(|it| !written.contains(&it.as_str())).map(|it| format!("+ {it}")));
        let stored = inferred::store(&function, &additions).unwrap();
        assert!(additions.loops[&0].invariants.iter().all(|&clause| check::is_well_formed(clause)), "{name}");
        assert_eq!(inferred::restore(&function, &stored), Some(additions), "{name}");
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_value_without_a_name_gets_one_or_is_reported() {
    let function = function("growing");
    let heads = function.heads();
    let leaves = |name: &str| heads[1].repeat.scope.iter().find(|it| it.name == name).unwrap().layout.terms();
    let (v, x, w) = (leaves("v")[0], leaves("x")[0], leaves("w")[1]);
    let first = Var { id: function.names.len() as u32, ..w.as_var().unwrap() };
    let end = Term::free_vars(heads[1].repeat.given.clone()).into_iter().find(|var| var.ty.sort().is_array()).unwrap();
    let invariants = vec![w.at_most(Term::var(first)), Term::var(end).length().at_most(v.length())];
    let added = LoopAdditions { snapshots: vec![(first, w)], invariants, variant: Vec::new() };
    let additions = Additions { loops: [(1, added)].into(), variant: Vec::new() };
    let expected = [
        "proof! { let w_start = w.1; }",
        "proof! { let v_start = v; }",
        "#[invariant(w.1 <= w_start)]",
        "#[invariant(v_start.len() <= v.len())]",
    ];
    assert_eq!(lines(function, &additions), expected);

    let claim = |head: usize, term: Term| spell::claim(function, &additions, Some(head), term);
    assert_eq!(claim(1, x.below(w)).as_deref(), Ok("x < w.1"));
    assert_eq!(claim(2, x.below(w)), Err(Unspellable::Hidden("x".to_owned())));
    let any = Var { id: first.id + 1, ty: Type::INDEX };
    let unbounded = Term::forall(any, w.at_most(Term::var(any) * Term::var(any)));
    let undefined = Term::raw(Op::Select, &[Term::var(Var::UNDEFINED), w]).equals(w);
    assert!([unbounded, undefined].iter().all(|&term| matches!(claim(1, term), Err(Unspellable::Construct(_)))));
    assert_eq!(claim(1, (0..40).fold(w, |power, _| power * power).equals(w)), Err(Unspellable::TooLong));
}

#[test]
fn what_was_inferred_is_recalled_as_far_as_it_fits_an_edit() {
    let (folder, (original, additions)) = (tempfile::tempdir().unwrap(), stripped("original"));
    let cache = Cache::new(folder.path().to_owned(), "").of_crate("one");
    cache.remember(&original, &additions);
    assert_eq!(cache.of_crate("another").recall(&original), None);
    assert_eq!(cache.recall(function("renamed")), None);
    for (edited, expected) in [
        ("renamed", "#[invariant(u <= k)] #[invariant(t == b.len())]"),
        ("shifted", "#[invariant(s <= i)] #[invariant(t == a.len())]"),
        ("retyped", "#[invariant(s <= i)]"),
        ("unlooped", ""),
    ] {
        let edited = Function { name: original.name.clone(), ..function(edited).clone() };
        assert_eq!(lines(&edited, &cache.recall(&edited).unwrap_or_default()).join(" "), expected);
    }
}

/// Each number, and each name of an operator or a type, is replaced in turn.
#[test]
fn damaged_annotations_are_dropped_or_still_well_formed() {
    let (function, mut additions) = stripped("graphs");
    additions.loops.values_mut().for_each(|added| added.invariants = added.invariants[4..6].to_vec());
    let text = inferred::store(&function, &additions).unwrap().to_string();
    let is_sign = |c: char| !c.is_alphanumeric();
    let words = Vec::from_iter(text.split_inclusive(is_sign));
    let (numbers, names) = (["0", "1", "255", "1073741824", "4294967295"], ["Div", "Index", "Recur", "Within", "Rel"]);
    let mut dropped = 0;
    for (at, word) in words.iter().enumerate().filter(|(_, word)| !word.starts_with(is_sign)) {
        let other = if word.starts_with(char::is_numeric) { numbers } else { names }[at % 5];
        let sign = word.trim_start_matches(char::is_alphanumeric);
        let damaged = [&words[..at], &[other, sign], &words[at + 1..]].concat().concat();
        let restored = serde_json::from_str(&damaged).ok().and_then(|it| inferred::restore(&function, &it));
        dropped += usize::from(restored.as_ref() != Some(&additions));
        if let Some(restored) = restored {
            assert!(restored.loops.values().flat_map(|it| &it.invariants).all(|&it| check::is_well_formed(it)));
            assert!(!tarski_vcgen::hoare::conditions(&function.with(&restored).unwrap()).groups.is_empty());
        }
    }
    assert!(dropped > 100, "{dropped}");
}
