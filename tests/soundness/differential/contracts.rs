//! Random programs are run on every small input, given contracts that fit those runs or narrowly miss them, and then
//! verified. Nothing that is accepted may break its contract, panic or loop, and each counterexample must be real.

use fastrand::Rng;
use tarski_vcgen::driver::Findings;
use tarski_vcgen::ir::Function;
use tarski_vcgen::report::Verdict;

use super::formula::{Author, Formula, State};
use super::program::{Program, Style};
use super::{Run, SAMPLE, call, case, is_proved, run, shows_at_run_time, support};
use crate::inputs;
use crate::wire::Data;
use crate::workshop::{Batch, Case, Product, examine};

/// How many formulas are tried when one is sought.
const CANDIDATES: usize = 24;

#[test]
fn plain_rust_is_accepted_only_if_it_runs_as_its_contract_says() {
    compare(false, 16);
}

#[test]
fn code_on_nodes_is_accepted_only_if_it_runs_as_its_contract_says() {
    compare(true, 8);
}

struct Contract {
    program: usize,
    requires: Formula<bool>,
    ensures: Formula<bool>,
}

impl Contract {
    fn is_broken_by(&self, run: &Run) -> bool {
        (self.requires.value)(&run.state) && !(run.returns && (self.ensures.value)(&run.state))
    }
}

#[derive(Debug, Default)]
struct Tally {
    programs: usize,
    /// By rustc or by the macro.
    refused: usize,
    accepted: usize,
    refuted: usize,
    replayed: usize,
    unknown: usize,
}

fn compare(on_nodes: bool, count: u64) {
    let support = support();
    let name = if on_nodes { "nodes" } else { "plain" };
    let (mut tally, mut faults) = (Tally::default(), Vec::new());
    for seed in crate::rounds() {
        let mut rng = Rng::with_seed(seed);
        let programs: Vec<Program> = (0..count)
            .map(|at| Program::random(&mut rng, on_nodes, if at % 2 == 0 { Style::Exact } else { Style::Free }))
            .collect();
        let bare =
            Batch::make(name, &support, &Vec::from_iter(programs.iter().map(|it| case(it, ""))), Product::Program);
        tally.programs += programs.len();
        for errors in bare.functions.iter().filter_map(|function| function.as_ref().err()) {
            tally.refused += 1;
            print!("seed {seed}: {errors}");
        }
        let calls = |function: &Result<Function, String>| function.as_ref().map_or(Vec::new(), inputs::all);
        let runs: Vec<Vec<Run>> = (0..programs.len()).map(|at| run(&bare, at, calls(&bare.functions[at]))).collect();
        let ran = (0..programs.len()).filter(|&at| !runs[at].is_empty());
        let contracts: Vec<Contract> = ran.flat_map(|at| contracts(&mut rng, at, &programs[at], &runs[at])).collect();

        let annotated = |Contract { program, requires, ensures }: &Contract| {
            case(&programs[*program], &format!("#[requires({})]\n#[ensures({})]", requires.text, ensures.text))
        };
        let cases: Vec<Case> = contracts.iter().map(annotated).collect();
        let batch = Batch::make(&format!("{name}-contracts"), &support, &cases, Product::Records);
        for ((contract, case), function) in contracts.iter().zip(&cases).zip(&batch.functions) {
            let trial =
                Trial { contract, program: &programs[contract.program], runs: &runs[contract.program], bare: &bare };
            if let Err(fault) = function.clone().and_then(|function| trial.judge(&function, &mut tally)) {
                faults.push(format!("seed {seed}: {fault}\n{}\n", case.source));
            }
        }
    }
    println!("{tally:?}");
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    let judged = tally.accepted + tally.refuted + tally.unknown;
    assert!(tally.refused * 3 < tally.programs && tally.unknown * 10 < judged, "too little was tested");
    assert!(tally.accepted * 6 > judged && tally.replayed * 8 > judged, "the cases are one-sided");
}

/// Two contracts say of one input that it gives what it does, and that it does not. Two more speak of many inputs: one
/// seems true, and one is false on as few as can be found.
fn contracts(rng: &mut Rng, at: usize, program: &Program, runs: &[Run]) -> Vec<Contract> {
    let parameters = || program.parameters.iter();
    let plain = || parameters().map(|parameter| (parameter.name.to_owned(), parameter.ty));
    let old = parameters().map(|parameter| (format!("old({})", parameter.name), parameter.ty));
    let mut sample: Vec<&Run> = (0..SAMPLE).map(|_| &runs[rng.usize(..runs.len())]).collect();
    let failing = runs.iter().find(|run| !run.returns).filter(|_| rng.bool());
    let (mut first, on_nodes) = (rng.fork(), program.on_nodes);
    let mut entry = Author { rng: &mut first, names: plain().collect(), on_nodes };
    let mut exit =
        Author { rng, names: old.chain(plain()).chain([("result".to_owned(), program.result)]).collect(), on_nodes };
    let mut contracts = Vec::new();
    let mut add = |requires: &Formula<bool>, ensures| {
        contracts.push(Contract { program: at, requires: requires.clone(), ensures })
    };
    let always = || Formula { text: "true".to_owned(), value: std::rc::Rc::new(|_: &State| true) };

    if let Some(run) = failing {
        add(&entry.pin(&run.state, 0), always());
    }
    // Nothing else compares the runs of a loop with its model, so it gets more of these.
    let pinned = if program.is_exact { 1 } else { 3 };
    for (nth, Run { state, .. }) in sample.iter().filter(|run| run.returns).take(pinned).enumerate() {
        let observed =
            (0..3).map(|_| exit.claim(2)).map(|claim| if (claim.value)(state) { claim } else { claim.negated() });
        let truth =
            observed.collect::<Vec<_>>().into_iter().fold(exit.pin(state, program.parameters.len()), Formula::and);
        add(&entry.pin(state, 0), truth.clone().negated());
        if nth == 0 {
            add(&entry.pin(state, 0), if program.is_exact { truth } else { always() });
        }
    }

    let holds_on = |claim: &Formula<bool>, sample: &[&Run], returns: bool| {
        sample.iter().filter(|run| run.returns == returns && (claim.value)(&run.state)).count()
    };
    let candidates =
        (0..CANDIDATES).map(|_| entry.claim(1)).filter(|claim| holds_on(claim, &sample, true) > SAMPLE / 8);
    let requires = candidates.min_by_key(|claim| holds_on(claim, &sample, false)).unwrap_or_else(always);
    sample.retain(|run| run.returns && (requires.value)(&run.state));
    let candidates = (0..CANDIDATES).map(|_| exit.claim(2)).flat_map(|claim| [claim.clone().negated(), claim]);
    let scored: Vec<(usize, Formula<bool>)> =
        candidates.map(|claim| (holds_on(&claim, &sample, true), claim)).collect();
    let seems_true = scored
        .iter()
        .filter(|(score, _)| *score == sample.len())
        .max_by_key(|(_, claim)| claim.text.contains("result"));
    let near_miss = scored.iter().filter(|(score, _)| *score < sample.len()).max_by_key(|(score, _)| score);
    seems_true.into_iter().chain(near_miss).for_each(|(_, ensures)| add(&requires, ensures.clone()));
    contracts
}

struct Trial<'a> {
    contract: &'a Contract,
    program: &'a Program,
    runs: &'a [Run],
    bare: &'a Batch,
}

impl Trial<'_> {
    fn judge(&self, function: &Function, tally: &mut Tally) -> Result<(), String> {
        let Findings { verdict, counterexample, diagnostics, .. } = examine(function);
        let message = diagnostics.first().map_or("", |diagnostic| &diagnostic.message);
        if verdict >= Verdict::Bounded(3) {
            tally.accepted += 1;
            let broken = self.runs.iter().find(|run| self.contract.is_broken_by(run));
            return broken
                .map_or(Ok(()), |run| Err(format!("{verdict}, but see {}", Data::List(run.state.values.clone()))));
        }
        let Some(counterexample) = counterexample else {
            tally.unknown += 1;
            println!("{verdict}: {message}");
            return Ok(());
        };
        tally.refuted += 1;
        if (crate::is_long() || tally.refuted.is_multiple_of(4)) && is_proved(function) {
            return Err(format!("the prover proves it, but {message}"));
        }
        let counterexample = counterexample.sequel.as_deref().unwrap_or(&counterexample);
        if (counterexample.is_run || self.program.is_exact) && shows_at_run_time(counterexample) {
            tally.replayed += 1;
            if !self.contract.is_broken_by(&run(self.bare, self.contract.program, vec![call(counterexample)])[0]) {
                return Err(format!("this is not what a run does: {message}"));
            }
        }
        Ok(())
    }
}
