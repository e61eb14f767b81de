//! The terms that the macro and the Hoare rules make of a program without loops, against each of its runs. This needs
//! no solver, so it affords many more programs and inputs than verifying does.

use fastrand::Rng;
use tarski_vcgen::eval::Model;
use tarski_vcgen::hoare;
use tarski_vcgen::ir::{Binding, Function, Layout, Op, Term, Var};
use tarski_vcgen::obligation::{Group, Kind};

use super::program::{Program, Style};
use super::{case, is_silent, support};
use crate::inputs::{self, Call};
use crate::wire::Data;
use crate::workshop::{Batch, Product};

const PROGRAMS: usize = 100;
const RUNS: usize = 24;

#[test]
fn the_terms_of_a_program_have_the_values_that_it_computes() {
    let (mut compared, mut total, mut faults) = (0, 0, Vec::new());
    for seed in crate::rounds() {
        let mut rng = Rng::with_seed(seed);
        let programs: Vec<Program> =
            (0..PROGRAMS).map(|at| Program::random(&mut rng, at % 4 == 0, Style::Exact)).collect();
        let cases: Vec<_> = programs.iter().map(|program| case(program, "#[ensures(false)]")).collect();
        let batch = Batch::make("transcript", &support(), &cases, Product::Program);
        for (at, function) in batch.functions.iter().enumerate() {
            total += RUNS;
            let Ok(function) = function.as_ref().inspect_err(|errors| print!("seed {seed}: {errors}")) else {
                continue;
            };
            let calls = rng.choose_multiple(inputs::all(function), RUNS);
            let results = batch.run(at, &Vec::from_iter(calls.iter().map(|call| call.1.clone())));
            let groups = hoare::conditions(function).groups;
            let verdicts = calls.iter().zip(&results).map(|(call, results)| compare(function, &groups, call, results));
            match verdicts.collect::<Result<Vec<bool>, String>>() {
                Ok(verdicts) => compared += verdicts.into_iter().filter(|&decided| decided).count(),
                Err(fault) => faults.push(format!("seed {seed}: {fault}\n{}\n", cases[at].source)),
            }
        }
    }
    println!("{compared} of {total} runs compared");
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(compared * 2 > total, "too little was tested");
}

/// Whether the run could be compared. It cannot if no values are found for the unknowns on its path.
fn compare(function: &Function, groups: &[Group], call: &Call, results: &Option<Vec<Data>>) -> Result<bool, String> {
    let mut model = Model::new(call.0 as u32);
    let parameters = || function.inputs.iter().map(|(binding, _)| binding);
    parameters().zip(&call.1).for_each(|(binding, data)| inputs::assign(&mut model, &binding.layout, data));
    solve_equations(&mut model, Term::subterms(groups.iter().flat_map(|group| group.hypotheses.clone())));

    let fails = |group: &&Group| {
        let goal = Term::all(group.obligations.iter().map(|obligation| obligation.goal));
        model.refutes(&group.hypotheses.to_vec(), goal) == Some(true)
    };
    let Some(group) = groups.iter().find(fails) else { return Ok(false) };
    let (kind, arguments) = (&group.obligations[0].kind, Data::List(call.1.clone()));
    match (kind == &Kind::Postcondition, results) {
        (false, None) => Ok(true),
        (false, Some(_)) if is_silent(kind) => Ok(false),
        (false, Some(_)) => Err(format!("on {arguments} it returns, but \"{}\"", kind.failure())),
        (true, None) => Err(format!("on {arguments} it panics, but meets each obligation")),
        (true, Some(results)) => {
            let names = parameters().map(|binding| binding.name.as_str()).chain(["result"]);
            for (name, found) in names.zip(results) {
                let shown = group.states.last().into_iter().flat_map(|state| &state.bindings);
                for Binding { layout, .. } in shown.filter(|binding| binding.name == name) {
                    if !has_value(&model, layout, found) {
                        return Err(format!("on {arguments}, `{name}` ends as {found}, but its term does not"));
                    }
                }
            }
            Ok(true)
        }
    }
}

/// Gives a value to each unknown that an equation defines, as the result of a call is.
fn solve_equations(model: &mut Model, terms: Vec<Term>) {
    for term in terms {
        if let (Op::Eq, &[left, right]) = term.view()
            && let Some(var) = left.as_var().filter(|var| var.id < Var::FIRST_BOUND && !model.values.contains_key(var))
            && let Some(value) = model.eval(right).filter(|value| value.fits(var.ty, model.size as usize))
        {
            model.values.insert(var, value);
        }
    }
}

fn has_value(model: &Model, layout: &Layout, data: &Data) -> bool {
    let all = |layouts: Vec<&Layout>| layouts.iter().zip(data.items()).all(|(part, item)| has_value(model, part, item));
    match layout {
        Layout::Leaf(term, ty) => {
            let var = Var { id: Var::UNDEFINED.id - 1, ty: *ty };
            let mut model = model.clone();
            model.values.insert(var, inputs::value(*ty, data, model.size as usize));
            model.holds(term.equals(Term::var(var))) != Some(false)
        }
        Layout::Option(some, payload) => model.holds(*some) != Some(data.items().is_empty()) && all(vec![payload]),
        Layout::Tuple(parts) => all(parts.iter().collect()),
        Layout::Struct(_, fields) => all(fields.iter().map(|field| &field.layout).collect()),
        Layout::Ordering(sign) => model.holds(sign.equals(Term::int(data.int()))) != Some(false),
        _ => panic!("these programs have no value of this layout"),
    }
}
