//! Each small change to the code of an example is refuted, or is shown by running it on every small input to meet its
//! contract still.

use std::cell::OnceCell;
use std::fs;
use std::path::Path;

use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Block, Expr, File, ImplItem, Item, Stmt, parse_quote};
use tarski_vcgen::driver;
use tarski_vcgen::eval::Model;
use tarski_vcgen::ir::{self, Function, Term};

use crate::falsehoods;
use crate::inputs::{self, Call};
use crate::wire::Data;
use crate::workshop::{Batch, Case, Product};

#[test]
fn mutants_of_the_papers_programs_are_refuted_or_right() {
    mutate("union_find", 30);
}

#[test]
fn mutants_of_the_plain_examples_are_refuted_or_right() {
    mutate("plain", 60);
}

#[test]
#[ignore = "long"]
fn mutants_of_the_graph_algorithms_are_refuted_or_right() {
    mutate("graphs", 50);
}

fn mutate(example: &str, fewest_refuted: usize) {
    let modules = modules(example);
    // Each function comes first as it is, and then as each of its mutants.
    let families: Vec<Vec<Case>> =
        modules.iter().flat_map(|(_, text)| families(&syn::parse_file(text).unwrap())).collect();
    let batch = Batch::make(&format!("mutants-{example}"), &modules, &families.concat(), Product::Program);

    let (mut refuted, mut right, mut invalid, mut faults) = (0, 0, 0, Vec::new());
    let mut first = 0;
    for family in &families {
        let original = batch.functions[first].as_ref().unwrap_or_else(|errors| panic!("{errors}"));
        let calls = OnceCell::new();
        for (at, case) in (first..).zip(family).skip(1) {
            let Ok(mutant) = &batch.functions[at] else {
                invalid += 1;
                continue;
            };
            // A search for a proof could only confirm the bounded check, and takes far longer.
            let outcome = match falsehoods::refuted(mutant, driver::DEFAULT_BOUND) {
                Ok(Some((sequent, goal))) => {
                    if crate::is_long() {
                        falsehoods::assert_open(&case.function, &sequent, goal);
                    }
                    Ok(&mut refuted)
                }
                Err(reason) => Err(format!("it has no verdict: {reason}")),
                Ok(None) => meets_contract(&batch, at, mutant, calls.get_or_init(|| allowed_calls(original, case)))
                    .map(|()| &mut right),
            };
            match outcome {
                Ok(count) => *count += 1,
                Err(fault) => faults.push(format!("a mutant of `{}`: {fault}\n{}\n", case.function, case.source)),
            }
        }
        first += family.len();
    }
    println!("{example}: {refuted} refuted, {right} still right, {invalid} do not compile");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(refuted >= fewest_refuted, "too few mutants were tried");
}

fn modules(example: &str) -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").join(example);
    let module = |path: std::path::PathBuf| {
        let name = path.file_name()?.to_str()?.strip_suffix(".rs").filter(|&name| name != "main")?.to_owned();
        Some((name, fs::read_to_string(&path).unwrap()))
    };
    let mut modules: Vec<_> = fs::read_dir(folder).unwrap().filter_map(|entry| module(entry.unwrap().path())).collect();
    modules.sort();
    modules
}

fn is_verified(attributes: &[syn::Attribute]) -> bool {
    attributes.iter().any(|attribute| attribute.path().is_ident("verified"))
}

/// The name and the body of each verified function.
fn bodies(file: &mut File) -> Vec<(String, &mut Block)> {
    let mut bodies = Vec::new();
    for item in &mut file.items {
        match item {
            Item::Fn(function) if is_verified(&function.attrs) => {
                bodies.push((function.sig.ident.to_string(), &mut *function.block));
            }
            Item::Impl(block) if is_verified(&block.attrs) => {
                let owner = block.self_ty.to_token_stream();
                let methods =
                    block.items.iter_mut().filter_map(|item| if let ImplItem::Fn(it) = item { Some(it) } else { None });
                bodies.extend(methods.map(|method| (format!("{owner}::{}", method.sig.ident), &mut method.block)));
            }
            _ => {}
        }
    }
    bodies
}

fn families(file: &File) -> Vec<Vec<Case>> {
    let family = |position: usize| {
        let mut cases = Vec::new();
        for wanted in 0.. {
            let mut file = file.clone();
            let (function, body) = bodies(&mut file).swap_remove(position);
            let mut mutator = Mutator { seen: 0, wanted };
            mutator.visit_block_mut(body);
            if mutator.seen < wanted {
                break;
            }
            drop_unused(&mut file, &function);
            cases.push(Case { source: file.to_token_stream().to_string(), function });
        }
        cases
    };
    (0..bodies(&mut file.clone()).len()).map(family).filter(|cases| cases.len() > 1).collect()
}

/// Leaves out the verified functions that nothing else mentions, to spare the compiler.
fn drop_unused(file: &mut File, wanted: &str) {
    let text = file.to_token_stream().to_string();
    let is_needed = |name: String| name == wanted || text.matches(&format!(" {name} (")).count() > 1;
    file.items
        .retain(|item| !matches!(item, Item::Fn(it) if is_verified(&it.attrs) && !is_needed(it.sig.ident.to_string())));
}

/// Makes the change with the number `wanted`, counting from 1. Annotations and proofs stay as they are.
struct Mutator {
    seen: usize,
    wanted: usize,
}

impl Mutator {
    fn now(&mut self) -> bool {
        self.seen += 1;
        self.seen == self.wanted
    }
}

impl VisitMut for Mutator {
    fn visit_block_mut(&mut self, block: &mut Block) {
        let is_step = |stmt: &Stmt| match stmt {
            Stmt::Expr(expr, end) => end.is_some() || matches!(expr, Expr::If(_) | Expr::While(_) | Expr::ForLoop(_)),
            _ => false,
        };
        let can_move = |stmt: &Stmt| is_step(stmt) || matches!(stmt, Stmt::Local(_));
        for at in 0..block.stmts.len() {
            if is_step(&block.stmts[at]) && self.now() {
                block.stmts.remove(at);
                return;
            }
            if at > 0 && can_move(&block.stmts[at - 1]) && can_move(&block.stmts[at]) && self.now() {
                return block.stmts.swap(at - 1, at);
            }
        }
        visit_mut::visit_block_mut(self, block);
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        use std::mem::swap;
        match expr {
            Expr::If(syn::ExprIf { cond, .. }) | Expr::While(syn::ExprWhile { cond, .. })
                if !matches!(**cond, Expr::Let(_)) && self.now() =>
            {
                **cond = parse_quote!(!(#cond));
            }
            Expr::Binary(binary) => {
                let (has_order, neighbour): (bool, Option<BinOp>) = match binary.op {
                    BinOp::Lt(_) => (true, Some(parse_quote!(<=))),
                    BinOp::Le(_) => (true, Some(parse_quote!(<))),
                    BinOp::Gt(_) => (true, Some(parse_quote!(>=))),
                    BinOp::Ge(_) => (true, Some(parse_quote!(>))),
                    BinOp::Add(_) => (false, Some(parse_quote!(-))),
                    BinOp::AddAssign(_) => (false, Some(parse_quote!(-=))),
                    BinOp::And(_) => (true, Some(parse_quote!(||))),
                    BinOp::BitAnd(_) => (false, Some(parse_quote!(|))),
                    BinOp::Sub(_) | BinOp::Mul(_) | BinOp::Div(_) => (true, None),
                    _ => (false, None),
                };
                if has_order && self.now() {
                    swap(&mut binary.left, &mut binary.right);
                } else if let Some(op) = neighbour.filter(|_| self.now()) {
                    binary.op = op;
                }
            }
            // p[x] = y becomes p[y] = x.
            Expr::Assign(assign) => {
                if let Expr::Index(place) = &mut *assign.left
                    && self.now()
                {
                    swap(&mut place.index, &mut assign.right);
                }
            }
            Expr::MethodCall(call) if call.args.len() == 1 && call.method == "precedes" && self.now() => {
                swap(&mut *call.receiver, &mut call.args[0]);
            }
            Expr::Call(syn::ExprCall { args, .. }) | Expr::MethodCall(syn::ExprMethodCall { args, .. })
                if args.len() >= 2 && self.now() =>
            {
                let last = args.len() - 1;
                (args[last - 1], args[last]) = (args[last].clone(), args[last - 1].clone());
            }
            _ => {}
        }
        visit_mut::visit_expr_mut(self, expr);
    }
}

fn model_of(function: &Function, (size, arguments): &Call) -> Model {
    let mut model = Model::new(*size as u32);
    let parameters = function.inputs.iter().zip(arguments);
    parameters.for_each(|((binding, _), data)| inputs::assign(&mut model, &binding.layout, data));
    model
}

/// The inputs that meet the precondition. A function that allocates is not asked for more memory than there is.
fn allowed_calls(function: &Function, case: &Case) -> Vec<Call> {
    let is_huge =
        |call: &Call| call.1.iter().any(|data| matches!(data, Data::Int(9..))) && case.source.contains("vec !");
    let conjuncts = Term::all(function.requires.iter().map(|clause| clause.term)).unfold().conjuncts();
    let is_allowed = |call: &Call| {
        let model = model_of(function, call);
        !is_huge(call) && conjuncts.iter().all(|&conjunct| model.holds(conjunct).expect("a decidable precondition"))
    };
    inputs::all(function).into_iter().filter(is_allowed).collect()
}

fn meets_contract(batch: &Batch, case: usize, function: &Function, calls: &[Call]) -> Result<(), String> {
    let Some(ir::Stmt::Check(clauses, outputs)) = function.body.last() else { panic!("no postcondition") };
    let postcondition = Term::all(clauses.iter().map(|(_, clause)| clause.term)).unfold();
    let results = batch.run(case, &Vec::from_iter(calls.iter().map(|call| call.1.clone())));
    for (call, results) in calls.iter().zip(results) {
        let arguments = Data::List(call.1.clone());
        let results = results.ok_or_else(|| format!("it is accepted, but does not return on {arguments}"))?;
        let mut model = model_of(function, call);
        let names = function.inputs.iter().map(|(binding, _)| binding.name.as_str()).chain(["result"]);
        for (name, data) in names.zip(&results) {
            let output = outputs.iter().find(|binding| binding.name == name);
            output.into_iter().for_each(|binding| inputs::assign(&mut model, &binding.layout, data));
        }
        if model.holds(postcondition) != Some(true) {
            return Err(format!("it is accepted, but gives {} on {arguments}", Data::List(results)));
        }
    }
    if calls.is_empty() { Err("it is accepted, and there is no input to run it on".to_owned()) } else { Ok(()) }
}
