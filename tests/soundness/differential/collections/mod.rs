//! Random programs on collections. The model of each must run as the compiled function does, and the verifier must
//! not deny a run that has happened.

mod program;

use fastrand::Rng;
use tarski_vcgen::ir::{Binding, Clause, Function, Layout, SiteId, Stmt, Term};
use tarski_vcgen::obligation::Kind;
use tarski_vcgen::report::Verdict;
use tarski_vcgen::run::trial::Data;

use crate::matching::{self, Match};
use crate::workshop::{Batch, Product, examine};

const PROGRAMS: usize = 60;
const ATTEMPTS: usize = 30;

/// One program in this many goes to the verifier too.
const VERIFIED: usize = 5;

#[derive(Debug, Default)]
struct Tally {
    programs: usize,
    /// By rustc or by the macro.
    refused: usize,
    returned: usize,
    panicked: usize,
    undecided: usize,
    /// The model asks that a closure would pass on an item that is never made.
    too_strict: usize,
    denials: usize,
    refuted: usize,
}

#[test]
fn code_on_collections_runs_as_its_model_says() {
    let (mut tally, mut faults) = (Tally::default(), Vec::new());
    for seed in crate::rounds() {
        let mut rng = Rng::with_seed(seed);
        let cases = Vec::from_iter((0..PROGRAMS).map(|_| program::random(&mut rng)));
        let support = [("support".to_owned(), program::SUPPORT.to_owned())];
        let batch = Batch::make("collections", &support, &cases, Product::Tests);
        for (at, function) in batch.functions.iter().enumerate() {
            tally.programs += 1;
            let Ok(function) = function.as_ref().inspect_err(|errors| print!("seed {seed}: {errors}")) else {
                tally.refused += 1;
                continue;
            };
            let comparison = matching::compare(&batch, at, function, ATTEMPTS);
            let returned = comparison.matches.iter().filter(|found| found.outputs.is_some()).count();
            tally.returned += returned;
            tally.panicked += comparison.matches.len() - returned;
            tally.undecided += comparison.undecided;
            let is_lazy =
                [".zip(", ".skip(", ".step_by(", ".chain(", "sort_by"].iter().any(|it| cases[at].source.contains(it));
            let (strict, wrong): (Vec<_>, Vec<_>) =
                comparison.faults.into_iter().partition(|it| it.is_too_strict && is_lazy);
            tally.too_strict += strict.len();
            let small = Vec::from_iter(comparison.matches.iter().filter(|found| found.longest <= 4));
            let denied =
                rng.choice(small).filter(|_| at % VERIFIED == 0).and_then(|run| deny(function, run, &mut tally));
            if let Some(fault) = wrong.into_iter().map(|fault| fault.text).chain(denied).next() {
                faults.push(format!("seed {seed}: {fault}\n{}\n", cases[at].source));
            }
        }
    }
    println!("{tally:?}");
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(
        tally.refused * 4 < tally.programs && (tally.undecided + tally.too_strict) * 10 < tally.returned,
        "too little was tested"
    );
    assert!(tally.panicked * 10 > tally.returned && tally.returned * 2 > tally.panicked, "the runs are one-sided");
    assert!(tally.refuted * 2 > tally.denials, "too few runs were found by the verifier");
}

/// Has the verifier try the claim that this input does not lead to this outcome. A fault, if it succeeds.
fn deny(function: &Function, run: &Match, tally: &mut Tally) -> Option<String> {
    let are = |bindings: Vec<Binding>, values: &[Data]| {
        Term::all(bindings.iter().zip(values).map(|(binding, value)| has_value(&binding.layout, value)))
    };
    let (mut pinned, site) = (function.clone(), SiteId(0));
    let inputs = function.inputs.iter().map(|(binding, _)| binding.clone()).collect();
    pinned.requires.push(Clause { term: are(inputs, &run.arguments), site });
    if let Some(outputs) = &run.outputs {
        let term = !are(matching::outputs(function), outputs);
        pinned.body.push(Stmt::Check(vec![(Kind::Postcondition, Clause { term, site })], Vec::new()));
    }
    let verdict = examine(&pinned).verdict;
    tally.denials += 1;
    tally.refuted += usize::from(verdict == Verdict::Refuted);
    let is_proved = tally.denials.is_multiple_of(4) && super::is_proved(&pinned);
    let arguments = Data::Tuple(run.arguments.clone());
    (is_proved || verdict >= Verdict::Bounded(4)).then(|| format!("the run on {arguments} is denied ({verdict})"))
}

fn has_value(layout: &Layout, data: &Data) -> Term {
    let parts = data.parts();
    let each = |layouts: Vec<&Layout>| Term::all(layouts.iter().zip(&parts).map(|(it, part)| has_value(it, part)));
    let entry = |layout: &Layout, at: Term| layout.map(&mut |term| term.select(at));
    let counted = |layout: &Layout| {
        let mut lengths = Vec::new();
        layout.map(&mut |term| {
            lengths.push(term.length().equals(Term::int(parts.len())));
            term
        });
        lengths[0]
    };
    match (layout, data) {
        (Layout::Leaf(term, _), Data::Int(value)) => term.equals(Term::int(*value)),
        (Layout::Leaf(term, _), Data::Bool(value)) => term.equals(Term::bool(*value)),
        (Layout::Tuple(layouts), _) => each(layouts.iter().collect()),
        (Layout::Struct(_, fields), _) => each(fields.iter().map(|field| &field.layout).collect()),
        (Layout::Option(some, payload), _) => some.equals(Term::bool(!parts.is_empty())) & each(vec![payload]),
        (Layout::Enum(tag, variants), Data::Variant(at, _)) => {
            tag.equals(Term::int(*at)) & has_value(&variants[*at], data)
        }
        (Layout::Map(_, keys, values), _) => {
            let pairs = parts.iter().map(|pair| pair.parts()).enumerate().map(|(at, pair)| {
                let Data::Int(key) = pair[0] else { panic!("{data} has a key that is no integer") };
                has_value(&entry(keys, Term::int(at)), pair[0]) & has_value(&entry(values, Term::int(*key)), pair[1])
            });
            counted(keys) & Term::all(pairs)
        }
        _ => {
            let columns = if let Layout::Sequence(_, columns) = layout { columns } else { layout };
            let entries = parts.iter().enumerate().map(|(at, part)| has_value(&entry(columns, Term::int(at)), part));
            counted(columns) & Term::all(entries)
        }
    }
}
