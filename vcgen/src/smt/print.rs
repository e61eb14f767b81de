//! Queries as text.
//!
//! Symbols are numbered in order of use, so the text depends on nothing but the shape of the query. A shared term gets
//! a name from a `let`: around all the assertions if it is closed, and otherwise just inside the nearest binder. Chains
//! of `define-fun` would read better, but cost Z3 4.8.12 quadratic time.

use std::collections::HashMap;
use std::fmt::Write;
use std::hash::{BuildHasherDefault, Hasher};

use num_bigint::Sign;

use super::query::Item;
use super::{Expr, Function, Logic, Op, Query, Setting, Sort, Status};

/// Whose options a script may use. Terms and declarations are always standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Standard,
    Z3,
}

/// A printed query, in the pieces that a conversation with a solver needs.
#[derive(Clone, Debug)]
pub struct Script {
    /// Options and logic.
    pub preamble: String,
    /// Declarations and assertions.
    pub body: String,
    pub check: String,
    /// Empty if no value is wanted.
    pub get_values: String,
}

impl Query {
    pub fn script(&self, dialect: Dialect) -> Script {
        self.print(dialect, false)
    }

    /// A self-contained file with its comments, which any solver can read.
    pub fn file(&self, heading: &str, dialect: Dialect, status: Status) -> String {
        let Script { preamble, body, check, .. } = self.print(dialect, true);
        let mut out = String::new();
        comment(&mut out, heading);
        out + &format!("(set-info :smt-lib-version 2.6)\n{preamble}(set-info :status {status})\n{body}{check}")
    }

    fn print(&self, dialect: Dialect, comments: bool) -> Script {
        let mut printer = Printer { comments, ..Printer::default() };
        self.assertions().chain(&self.wanted).for_each(|root| printer.count(root));
        self.assertions().chain(&self.wanted).for_each(|root| printer.introduce(root));
        let declarations = std::mem::take(&mut printer.out);
        for term in &self.wanted {
            printer.out.push(' ');
            printer.scope(term);
        }
        let get_values = printer.out.get(1..).map_or(String::new(), |terms| format!("(get-value ({terms}))\n"));
        printer.out = declarations;
        printer.assertions(&self.items);
        let body = printer.out;
        let (preamble, check) = self.frame(dialect);
        Script { preamble, body, check, get_values }
    }

    fn frame(&self, dialect: Dialect) -> (String, String) {
        let (mut preamble, mut check) = (String::new(), "(check-sat)\n".to_owned());
        if !self.wanted.is_empty() {
            preamble.push_str("(set-option :produce-models true)\n");
        }
        for setting in &self.settings {
            preamble += &match (setting, dialect) {
                (_, Dialect::Standard) => continue,
                (Setting::Seed(seed), _) => {
                    format!("(set-option :smt.random_seed {seed})\n(set-option :sat.random_seed {seed})\n")
                }
                (Setting::Budget(units), _) => {
                    check = format!("(set-option :rlimit {units})\n{check}");
                    continue;
                }
                (Setting::Mbqi(on), _) => format!("(set-option :smt.mbqi {on})\n"),
                (Setting::Z3(name, value), _) => format!("(set-option :{name} {value})\n"),
                (Setting::Z3Tactic(tactic), _) => {
                    check = format!("(check-sat-using {tactic})\n");
                    continue;
                }
            };
        }
        let logic = match self.logic {
            Logic::All => "ALL",
            // The standard has no propositional logic. Under this one, solvers go straight to their SAT engine.
            Logic::Propositional => "QF_BV",
            Logic::Named(name) => name,
        };
        (preamble + "(set-logic " + logic + ")\n", check)
    }
}

/// Each line break starts a new comment, and no control character gets through.
fn comment(out: &mut String, text: &str) {
    for line in text.lines() {
        out.push_str("; ");
        out.extend(line.chars().map(|c| if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') { ' ' } else { c }));
        out.push('\n');
    }
}

/// A term with its declarations, for debugging.
pub(super) fn term(term: &Expr) -> String {
    let mut printer = Printer::default();
    printer.count(term);
    printer.introduce(term);
    printer.write(term);
    printer.out
}

#[derive(Default)]
struct AddressHasher(u64);

impl Hasher for AddressHasher {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_usize(self.0 as usize ^ usize::from(byte)));
    }

    fn write_usize(&mut self, address: usize) {
        let product = (address as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.0 = product ^ (product >> 32);
    }
}

type ByAddress<T> = HashMap<usize, T, BuildHasherDefault<AddressHasher>>;

#[derive(Default)]
struct Printer {
    out: String,
    comments: bool,
    /// Whether each compound term is used more than once, until it has been introduced.
    shared: ByAddress<bool>,
    /// Of functions, variables and closed shared terms.
    names: ByAddress<String>,
    /// Of the other shared terms of the innermost binder.
    locals: ByAddress<String>,
    /// The closed shared terms, operands first.
    globals: Vec<Expr>,
    sorts: Vec<u8>,
}

/// The terms that must be introduced before this one.
fn needs(term: &Expr) -> Vec<&Expr> {
    let mut needs: Vec<&Expr> = term.args().iter().collect();
    if let Op::Quantifier { patterns, .. } = term.op() {
        needs.extend(patterns.iter().flatten());
    }
    needs
}

/// Whether a name would be shorter than the term.
fn is_worth_naming(term: &Expr) -> bool {
    !matches!((term.op(), term.args()), (_, []) | (Op::Not, _))
}

impl Printer {
    fn count(&mut self, root: &Expr) {
        let mut stack = vec![root];
        while let Some(term) = stack.pop() {
            let seen = self.shared.insert(term.address(), true).is_some();
            if !seen {
                self.shared.insert(term.address(), false);
                stack.append(&mut needs(term));
            } else if let Op::Not = term.op() {
                stack.push(&term.args()[0]);
            }
        }
    }

    /// Declares all that `root` needs, and notes its shared terms.
    fn introduce(&mut self, root: &Expr) {
        let mut stack = vec![(root, None)];
        while let Some((term, shared)) = stack.pop() {
            let Some(shared) = shared else {
                if let Some(shared) = self.shared.remove(&term.address()) {
                    stack.push((term, Some(shared)));
                    let mut needs = needs(term);
                    while let Some(need) = needs.pop() {
                        stack.push((need, None));
                    }
                }
                continue;
            };
            match term.op() {
                Op::Apply(function) if !self.names.contains_key(&function.address()) => self.declare(function),
                Op::Quantifier { variables, .. } => variables.iter().for_each(|variable| self.name(variable)),
                Op::Variable => self.name(term),
                _ => {}
            }
            if shared && is_worth_naming(term) && term.is_closed() {
                self.globals.push(term.clone());
            }
        }
    }

    fn assertions(&mut self, items: &[Item]) {
        let globals = std::mem::take(&mut self.globals);
        let (open, close) = if globals.is_empty() { ("(assert ", ")\n") } else { ("", "\n") };
        if !globals.is_empty() {
            self.out.push_str("(assert\n");
            for term in &globals {
                let name = self.bind(format!("t{}", self.names.len()), term);
                self.names.insert(term.address(), name);
                self.out.push('\n');
            }
            self.out.push_str("(and true\n");
        }
        for item in items {
            match item {
                Item::Comment(text) if self.comments => comment(&mut self.out, text),
                Item::Comment(_) => {}
                Item::Assert(formula) => {
                    self.out.push_str(open);
                    self.write(formula);
                    self.out.push_str(close);
                }
            }
        }
        if !globals.is_empty() {
            let _ = writeln!(self.out, "true){})", ")".repeat(globals.len()));
        }
    }

    /// Opens a `let`.
    fn bind(&mut self, name: String, term: &Expr) -> String {
        self.out.push_str("(let ((");
        self.out.push_str(&name);
        self.out.push(' ');
        self.write(term);
        self.out.push_str("))");
        name
    }

    fn name(&mut self, variable: &Expr) {
        self.sort(variable.sort());
        let number = self.names.len();
        self.names.entry(variable.address()).or_insert_with(|| format!("x{number}"));
    }

    /// The name of a sort, which is declared if it is new.
    fn sort(&mut self, sort: Sort) -> String {
        match sort {
            Sort::Bool => "Bool".to_owned(),
            Sort::Int => "Int".to_owned(),
            Sort::Word(width) => format!("(_ BitVec {width})"),
            Sort::Uninterpreted(number) => {
                if !self.sorts.contains(&number) {
                    self.sorts.push(number);
                    let _ = writeln!(self.out, "(declare-sort U{number} 0)");
                }
                format!("U{number}")
            }
        }
    }

    fn declare(&mut self, function: &Function) {
        let symbol = &*function.0;
        let parameters: Vec<String> = symbol.parameters.iter().map(|&sort| self.sort(sort)).collect();
        let result = self.sort(symbol.result);
        let stem = symbol.stem.replace(|c: char| !c.is_ascii_alphabetic(), "");
        let name = format!("{stem}_{}", self.names.len());
        self.names.insert(function.address(), name.clone());
        let _ = writeln!(self.out, "(declare-fun {name} ({}) {result})", parameters.join(" "));
    }

    fn binder(&mut self, variables: &[Expr]) -> String {
        let sorted = |variable: &Expr| {
            let sort = self.sort(variable.sort());
            format!("({} {sort})", self.names[&variable.address()])
        };
        variables.iter().map(sorted).collect::<Vec<_>>().join(" ")
    }

    /// The body of a binder, under a `let` for each nameless term that it uses more than once.
    fn scope(&mut self, body: &Expr) {
        let mut uses = ByAddress::<u32>::default();
        let mut order = Vec::new();
        let mut stack = vec![(body, false)];
        while let Some((term, expanded)) = stack.pop() {
            if expanded {
                order.push(term);
            } else if !term.args().is_empty() && !self.names.contains_key(&term.address()) {
                let count = uses.entry(term.address()).or_default();
                *count += 1;
                if *count == 1 {
                    stack.push((term, true));
                    if !matches!(term.op(), Op::Quantifier { .. }) {
                        stack.extend(term.args().iter().rev().map(|arg| (arg, false)));
                    }
                }
            }
        }
        let outer = std::mem::take(&mut self.locals);
        for term in order.into_iter().filter(|term| uses[&term.address()] > 1) {
            let name = self.bind(format!("l{}", self.locals.len()), term);
            self.out.push(' ');
            self.locals.insert(term.address(), name);
        }
        self.write(body);
        self.out.push_str(&")".repeat(self.locals.len()));
        self.locals = outer;
    }

    fn write(&mut self, root: &Expr) {
        let mut stack = vec![Some(root)];
        let mut first = true;
        while let Some(next) = stack.pop() {
            let Some(term) = next else {
                self.out.push(')');
                continue;
            };
            if !std::mem::take(&mut first) {
                self.out.push(' ');
            }
            let address = term.address();
            if let Some(name) = self.names.get(&address).or_else(|| self.locals.get(&address)) {
                self.out.push_str(name);
                continue;
            }
            let head = match term.op() {
                Op::Int(value) if value.sign() == Sign::Minus => &format!("(- {})", value.magnitude()),
                Op::Int(value) => &value.to_string(),
                Op::Apply(function) => &self.names[&function.address()],
                Op::Quantifier { universal, variables, patterns, weight } => {
                    self.quantifier(*universal, variables, patterns, *weight, &term.args()[0]);
                    continue;
                }
                Op::Variable => unreachable!("variables are named when they are introduced"),
                Op::Bool(true) => "true",
                Op::Bool(false) => "false",
                Op::Not => "not",
                Op::And => "and",
                Op::Or => "or",
                Op::Xor => "xor",
                Op::Implies => "=>",
                Op::Ite => "ite",
                Op::Eq => "=",
                Op::Distinct => "distinct",
                Op::Le => "<=",
                Op::Lt => "<",
                Op::Add => "+",
                Op::Sub => "-",
                Op::Mul => "*",
                Op::Div => "div",
                Op::Mod => "mod",
                Op::Word(op) => &op.to_string(),
            };
            let mut args = term.args();
            if !args.is_empty() {
                self.out.push('(');
                stack.push(None);
            }
            self.out.push_str(head);
            while let [rest @ .., last] = args {
                stack.push(Some(last));
                args = rest;
            }
        }
    }

    fn quantifier(
        &mut self,
        universal: bool,
        variables: &[Expr],
        patterns: &[Vec<Expr>],
        weight: Option<u32>,
        body: &Expr,
    ) {
        let variables = self.binder(variables);
        let _ = write!(self.out, "({} ({variables}) ", if universal { "forall" } else { "exists" });
        if patterns.is_empty() {
            self.scope(body);
        } else {
            self.out.push_str("(! ");
            self.scope(body);
            let outer = std::mem::take(&mut self.locals);
            for pattern in patterns {
                self.out.push_str(" :pattern (");
                for term in pattern {
                    self.write(term);
                    self.out.push(' ');
                }
                self.out.pop();
                self.out.push(')');
            }
            if let Some(weight) = weight {
                let _ = write!(self.out, " :weight {weight}");
            }
            self.locals = outer;
            self.out.push(')');
        }
        self.out.push(')');
    }
}
