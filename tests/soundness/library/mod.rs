//! Each declaration under `front/library` against the real function, on small inputs.
//!
//! A wrapper calls it with sample types and closures. Its model must give what the compiled wrapper gives, and fail
//! where that panics. If the call can stand in a formula, the wrapper promises that its result equals that formula.

mod declarations;
mod samples;
mod wrapper;

use declarations::Declaration;
use wrapper::Wrapper;

use crate::matching::{self, Comparison};
use crate::workshop::{Batch, Case, Product};

const ATTEMPTS: usize = 48;

/// Beside its first wrapper, one declaration in this many gets a second. The long mode has all.
const TWICE: usize = 3;

/// The library does not say on which entries these run a closure, so the model asks that it would pass on each.
const CAUTIOUS: [&str; 7] = [
    "binary_search_by",
    "binary_search_by_key",
    "partition_point",
    "sort_by",
    "sort_by_key",
    "sort_unstable_by",
    "sort_unstable_by_key",
];

/// The model takes these to make items that they pass over, so it asks that a closure before them would pass on each.
const EAGER: [&str; 2] = ["zip", "rev"];

#[test]
fn each_declaration_means_what_the_real_function_does() {
    let (declarations, mut faults) = (declarations::all(), Vec::new());
    let mut subjects = Vec::new();
    for (at, declaration) in declarations.iter().enumerate() {
        let (all, turn) = (Wrapper::all(declaration), at + crate::rounds().start as usize);
        faults.extend(all.is_empty().then(|| format!("`{}` has no sample in `samples.rs`", declaration.name())));
        let other = turn.is_multiple_of(TWICE).then(|| 1 + turn / TWICE % all.len().saturating_sub(1).max(1));
        let chosen = all.into_iter().enumerate().filter(|(at, _)| *at == 0 || Some(*at) == other || crate::is_long());
        subjects.extend(chosen.map(|(variant, wrapper)| (declaration, variant, wrapper)));
    }
    let cases = Vec::from_iter(subjects.iter().map(|it| Case { source: it.2.source(), function: "f".to_owned() }));
    let support = [("support".to_owned(), samples::SUPPORT.to_owned())];
    let batch = Batch::make("library", &support, &cases, Product::Tests);

    let (mut calls, mut panics, mut undecided) = (0, 0, 0);
    for (at, (declaration, variant, wrapper)) in subjects.iter().enumerate() {
        let judged = batch.functions[at].clone().and_then(|function| {
            let comparison = matching::compare(&batch, at, &function, ATTEMPTS);
            calls += comparison.matches.len();
            panics += comparison.matches.iter().filter(|it| it.outputs.is_none()).count();
            undecided += comparison.undecided;
            judge(declaration, *variant, wrapper, comparison)
        });
        let source = cases[at].source.split_once("#[verified]\n").expect("a wrapper").1;
        faults.extend(
            judged.err().map(|fault| format!("{}::{}: {fault}\n{source}\n", declaration.owner(), declaration.name())),
        );
    }
    let formulas = subjects.iter().filter(|it| it.2.formula.is_some()).count();
    println!("{} declarations, {} wrappers, {formulas} with a formula", declarations.len(), cases.len());
    println!("{calls} calls were matched, {panics} of them panics, and {undecided} were undecided");
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}

fn judge(declaration: &Declaration, variant: usize, wrapper: &Wrapper, comparison: Comparison) -> Result<(), String> {
    let Comparison { matches, undecided, faults } = comparison;
    let name = declaration.name();
    let is_cautious = CAUTIOUS.contains(&&*name) || (declaration.owner() == "Iterator" && EAGER.contains(&&*name));
    if let Some(fault) = faults.into_iter().find(|fault| !(fault.is_too_strict && is_cautious)) {
        return Err(fault.text);
    }
    let returned = matches.iter().filter(|it| it.outputs.is_some()).count();
    let promised = matches.iter().filter(|it| it.is_promised).count();
    if returned == 0 || undecided > matches.len() {
        Err(format!("only {returned} calls were seen to return, and {undecided} were undecided"))
    } else if variant == 0 && declaration.has("panics_unless") && returned == matches.len() {
        Err("no call has panicked".to_owned())
    } else if wrapper.formula.is_some() && promised * 2 < returned {
        Err(format!("the formula was decided on only {promised} of {returned} calls"))
    } else {
        Ok(())
    }
}
