//! Compiles many functions in one run of rustc, to run them and to get what the macro makes of them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use quote::{ToTokens, format_ident, quote};
use syn::{FnArg, ImplItem, Item, Signature, Type};
use tarski_vcgen::driver::{Driver, Findings, Jobs, with_big_stack};
use tarski_vcgen::ir::Function;
use tarski_vcgen::run::trial::{self, Call, Reply};
use tarski_vcgen::store::record;
use tarski_vcgen::{build, solver};

use crate::wire::Data;

/// A module with one function of interest.
#[derive(Clone)]
pub struct Case {
    pub source: String,
    /// `find`, or `Type::find`.
    pub function: String,
}

/// What a batch is compiled to.
#[derive(Clone, Copy, PartialEq)]
pub enum Product {
    Records,
    /// For [`Batch::run`].
    Program,
    /// The generated tests, for [`Batch::call`].
    Tests,
}

pub struct Batch {
    folder: PathBuf,
    /// The paths of the generated tests.
    tests: Vec<String>,
    /// For each case: its function, or rustc's errors.
    pub functions: Vec<Result<Function, String>>,
}

impl Batch {
    /// `support` names modules that all cases share.
    pub fn make(name: &str, support: &[(String, String)], cases: &[Case], product: Product) -> Self {
        let runnable = product == Product::Program;
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("soundness-{name}"));
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(&folder).unwrap();
        let write = |module: &str, text: &str| fs::write(folder.join(format!("{module}.rs")), text).unwrap();
        write("wire", include_str!("wire.rs"));
        support.iter().for_each(|(module, text)| write(module, text));
        for (at, case) in cases.iter().enumerate() {
            let adapter = if runnable { adapter(case) } else { String::new() };
            write(&format!("case_{at}"), &format!("{}\n{adapter}", case.source));
        }

        let mut errors: BTreeMap<usize, String> = BTreeMap::new();
        loop {
            let left: Vec<usize> = (0..cases.len()).filter(|at| !errors.contains_key(at)).collect();
            let modules =
                support.iter().map(|(module, _)| module.clone()).chain(left.iter().map(|at| format!("case_{at}")));
            let modules: String = modules.map(|module| format!("mod {module};\n")).collect();
            let entries = left.iter().filter(|_| runnable).map(|at| format!("(\"{at}\", case_{at}::serve_call),"));
            write(
                "main",
                &format!("mod wire;\n{modules}fn main() {{ wire::serve(&[{}]) }}", entries.collect::<String>()),
            );
            let Err(messages) = compile(&folder, product) else { break };
            let known = errors.len();
            for line in messages.lines().filter(|line| line.contains("error")) {
                if let Some(at) = case_in(line) {
                    *errors.entry(at).or_default() += &format!("{line}\n");
                }
            }
            assert!(errors.len() > known, "in {}:\n{messages}", folder.display());
        }

        let records = record::read(&folder.join("records")).unwrap();
        let mut found = BTreeMap::new();
        for function in records.into_iter().map(|record| record.function) {
            if let Some(at) = case_in(&function.sites[0].file).filter(|&at| cases[at].function == function.name) {
                found.insert(at, function);
            }
        }
        let function = |at| errors.remove(&at).map_or_else(|| Ok(found.remove(&at).expect("a record")), Err);
        let listing = (product == Product::Tests).then(|| Command::new(folder.join("main")).arg("--list").output());
        let listing = String::from_utf8(listing.map_or(Vec::new(), |listing| listing.unwrap().stdout)).unwrap();
        let tests = listing.lines().filter_map(|line| Some(line.strip_suffix(": test")?.to_owned())).collect();
        Self { functions: (0..cases.len()).map(function).collect(), tests, folder }
    }

    /// For each list of arguments: what they are afterwards, followed by the result. `None` stands for a panic, a crash
    /// or a loop that does not end, and after either of the last two for all further calls.
    pub fn run(&self, case: usize, calls: &[Vec<Data>]) -> Vec<Option<Vec<Data>>> {
        let requests = self.folder.join(format!("calls_{case}.txt"));
        fs::write(&requests, calls.iter().map(|call| format!("{}\n", Data::List(call.clone()))).collect::<String>())
            .unwrap();
        let mut program = Command::new(self.folder.join("main"));
        let output = program.arg(case.to_string()).stdin(fs::File::open(requests).unwrap()).output().unwrap();
        let answers = String::from_utf8(output.stdout).unwrap();
        let mut results: Vec<_> =
            answers.lines().map(|line| (line != "panic").then(|| Data::parse(line).items().to_vec())).collect();
        results.resize(calls.len(), None);
        results
    }

    /// Has the generated test of a case make the calls, as it would for its own trial.
    pub fn call(&self, case: usize, calls: &[Call]) -> Vec<Reply> {
        let requests = self.folder.join(format!("calls_{case}.txt"));
        fs::write(&requests, trial::wire::calls(calls)).unwrap();
        let test = self
            .tests
            .iter()
            .find(|test| test.starts_with(&format!("case_{case}::")) && test.ends_with("_f::verified"))
            .expect("a test");
        let mut program = Command::new(self.folder.join("main"));
        program.args(["--exact", test]).env("TARSKI_TRIAL", format!("main::{test}")).env("TARSKI_TEST_BUDGET", "0");
        let output = program.stdin(fs::File::open(requests).unwrap()).output().unwrap();
        let answers = String::from_utf8(output.stdout).unwrap();
        answers.lines().filter_map(|line| trial::wire::read(line.strip_prefix("tarski-trial:")?)).collect()
    }
}

/// What a build finds out about the function as it is written, with the contracts of its callees taken for granted.
pub fn examine(function: &Function) -> Findings {
    let function = Function { as_written: true, ..function.clone() };
    with_big_stack(|| Driver::new(solver::from_env(), &Jobs::at_most(1)).examine(&function))
}

/// The same from its unrolled loops alone.
pub fn unroll(function: &Function) -> Findings {
    with_big_stack(|| Driver::new(solver::from_env(), &Jobs::at_most(1)).unroll(function))
}

fn case_in(text: &str) -> Option<usize> {
    text.split_once(".rs")?.0.rsplit_once("case_")?.1.parse().ok()
}

fn compile(folder: &Path, product: Product) -> Result<(), String> {
    let mut rustc = recording(&folder.join("records"));
    rustc.current_dir(folder).args(["main.rs", "-Coverflow-checks"]);
    rustc.arg(match product {
        Product::Records => "--emit=metadata",
        Product::Program => "--emit=link",
        Product::Tests => "--test",
    });
    let output = rustc.output().expect("rustc");
    if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into_owned()) }
}

/// rustc, set to write each function to a new folder in place of verifying it.
pub fn recording(records: &Path) -> Command {
    let _ = fs::remove_dir_all(records);
    fs::create_dir_all(records)
        .and_then(|()| record::request(records, record::Reading::AsTheirAuthor, record::Width::OfTheTarget))
        .unwrap();
    let mut rustc = crate::rustc::rustc();
    rustc.env(build::RECORD, records).args(["--cap-lints=allow", "--error-format=short"]);
    rustc
}

/// Items that let [`crate::wire::serve`] call the function of a case.
fn adapter(case: &Case) -> String {
    let file = syn::parse_file(&case.source).unwrap_or_else(|error| panic!("{error} in\n{}", case.source));
    let mut items = quote!();
    for item in &file.items {
        match item {
            Item::Fn(function) if function.sig.ident == case.function => {
                items.extend(entry(&function.sig, quote!(), quote!()));
            }
            Item::Impl(block) => {
                let owner = block.self_ty.to_token_stream();
                for member in &block.items {
                    if let ImplItem::Fn(method) = member
                        && format!("{owner}::{}", method.sig.ident) == case.function
                    {
                        items.extend(entry(&method.sig, quote!(#owner::), owner.clone()));
                    }
                }
            }
            Item::Struct(definition) => {
                let (name, fields) = (&definition.ident, Vec::from_iter(definition.fields.members()));
                let positions = 0..fields.len();
                items.extend(quote! {
                    impl crate::wire::Wire for #name {
                        fn read(data: &crate::wire::Data) -> Self {
                            Self { #(#fields: crate::wire::Wire::read(&data.items()[#positions])),* }
                        }
                        fn data(&self) -> crate::wire::Data {
                            crate::wire::Data::List(vec![#(crate::wire::Wire::data(&self.#fields)),*])
                        }
                    }
                });
            }
            _ => {}
        }
    }
    items.to_string()
}

type Tokens = proc_macro2::TokenStream;

fn entry(signature: &Signature, prefix: Tokens, owner: Tokens) -> Tokens {
    let (mut locals, mut arguments, mut results) = (Vec::new(), Vec::new(), Vec::new());
    for (at, input) in signature.inputs.iter().enumerate() {
        let written = match input {
            FnArg::Typed(parameter) => parameter.ty.to_token_stream().to_string(),
            FnArg::Receiver(receiver) => receiver.to_token_stream().to_string().replace("self", "Self"),
        };
        let ty: Type = syn::parse_str(&written.trim_start_matches("mut ").replace("Self", &owner.to_string())).unwrap();
        let (borrow, stored) = match &ty {
            Type::Reference(reference) if reference.mutability.is_some() => (quote!(&mut), &*reference.elem),
            Type::Reference(reference) => (quote!(&), &*reference.elem),
            _ => (quote!(), &ty),
        };
        let stored = match stored {
            Type::Slice(syn::TypeSlice { elem, .. }) => quote!(Vec<#elem>),
            _ => quote!(#stored),
        };
        let local = format_ident!("argument_{at}");
        locals.push(quote!(let mut #local: #stored = Wire::read(&data[#at]);));
        results.push(if borrow.is_empty() { quote!(data[#at].clone()) } else { quote!(Wire::data(&#local)) });
        arguments.push(quote!(#borrow #local));
    }
    let name = &signature.ident;
    quote! {
        pub fn serve_call(data: &[crate::wire::Data]) -> Vec<crate::wire::Data> {
            use crate::wire::Wire;
            #(#locals)*
            let result = #prefix #name(#(#arguments),*);
            vec![#(#results,)* Wire::data(&result)]
        }
    }
}
