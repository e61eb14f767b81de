//! Terms from S-expressions. The operators of SMT-LIB are reduced to the few of [`Op`].

use super::Query;
use crate::error::{Result, fail, require};
use crate::sexp::Sexp;
use crate::term::{Op, Term};

pub(super) const RESERVED: [&str; 24] = [
    "!", "_", "let", "forall", "exists", "true", "false", "not", "and", "or", "xor", "=>", "ite", "=", "distinct",
    "<=", "<", ">=", ">", "+", "-", "*", "div", "mod",
];

/// Work that waits. Each task takes its operands from the end of a list of terms, and leaves its result there.
enum Task<'a> {
    Read(Sexp<'a>),
    Apply(&'a str, usize),
    Bind(Vec<&'a str>),
    Unbind(Vec<&'a str>),
    Quantify { universal: bool, variables: Vec<Term> },
}

impl Query {
    pub(crate) fn term(&mut self, term: Sexp) -> Result<Term> {
        let (mut tasks, mut done) = (vec![Task::Read(term)], Vec::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Read(term) => tasks.extend(self.plan(term)?.into_iter().rev()),
                Task::Apply(name, count) => {
                    let args = done.split_off(done.len() - count);
                    done.push(self.apply(name, args)?);
                }
                Task::Bind(names) => {
                    for (name, term) in names.iter().zip(done.split_off(done.len() - names.len())) {
                        self.bound.entry((*name).to_owned()).or_default().push(term);
                    }
                }
                Task::Unbind(names) => names.iter().for_each(|&name| _ = self.bound.get_mut(name).and_then(Vec::pop)),
                Task::Quantify { universal, mut variables } => {
                    let body = done.remove(done.len() - 1);
                    variables.push(if universal { body } else { self.terms.not(body)? });
                    let all = self.terms.make(Op::Forall, variables)?;
                    done.push(if universal { all } else { self.terms.not(all)? });
                }
            }
        }
        Ok(done[0])
    }

    /// The tasks that read a term, in order.
    fn plan<'a>(&mut self, term: Sexp<'a>) -> Result<Vec<Task<'a>>> {
        let (head, operands) = term.split();
        Ok(match (head, &operands[..]) {
            _ if !term.word().is_empty() => vec![Task::Apply(term.word(), 0)],
            // Patterns and weights are advice to a solver.
            ("!", [body, ..]) => vec![Task::Read(*body)],
            ("let", &[bindings, body]) => {
                let (names, values) = pairs(bindings)?;
                let rest = [Task::Bind(names.clone()), Task::Read(body), Task::Unbind(names)];
                values.into_iter().map(Task::Read).chain(rest).collect()
            }
            ("forall" | "exists", &[bindings, body]) => {
                let ((names, sorts), mut variables) = (pairs(bindings)?, Vec::new());
                for (name, sort) in names.iter().zip(sorts) {
                    // A name that is in use is refused, since a `let` might carry its old meaning into the body.
                    let variable = self.terms.make(Op::Variable((*name).to_owned(), self.sort(sort)?), Vec::new())?;
                    self.define(name, variable)?;
                    variables.push(variable);
                }
                vec![Task::Read(body), Task::Unbind(names), Task::Quantify { universal: head == "forall", variables }]
            }
            ("", _) | (_, []) => return fail("this kind of term is not supported"),
            _ => operands.iter().copied().map(Task::Read).chain([Task::Apply(head, operands.len())]).collect(),
        })
    }

    /// A name or a numeral with its operands, if it has any.
    pub fn apply(&mut self, name: &str, args: Vec<Term>) -> Result<Term> {
        if let Some(term) = self.lookup(name) {
            return require(args.is_empty(), "only a function takes operands").map(|()| term);
        }
        if let Some(function) = self.functions.get(name) {
            return self.terms.make(Op::Apply(function.clone()), args);
        }
        let (op, args) = match (name, &args[..]) {
            ("true", []) | ("and", [_, ..]) => (Op::And, args),
            ("false", []) | ("or", [_, ..]) => (Op::Or, args),
            ("not", _) => (Op::Not, args),
            ("=>", &[a, b]) => (Op::Or, vec![self.terms.not(a)?, b]),
            ("xor", &[a, b]) => (Op::Eq, vec![self.terms.not(a)?, b]),
            ("ite", _) => (Op::Ite, args),
            ("=", _) => (Op::Eq, args),
            ("distinct", [_, _, ..]) => {
                let pairs = (0..args.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
                let equations = pairs.map(|(a, b)| self.terms.make(Op::Eq, vec![args[a], args[b]]));
                let equations = equations.collect::<Result<_>>()?;
                (Op::Not, vec![self.terms.make(Op::Or, equations)?])
            }
            ("<=", _) => (Op::Le, args),
            (">=", &[a, b]) => (Op::Le, vec![b, a]),
            ("<", &[a, b]) | (">", &[b, a]) => (Op::Not, vec![self.terms.make(Op::Le, vec![b, a])?]),
            ("+", _) => (Op::Add, args),
            ("-", &[a]) => match &self.terms[a].op {
                Op::Number(number) => (Op::Number(-number), Vec::new()),
                _ => (Op::Mul, vec![self.terms.make(Op::Number((-1).into()), Vec::new())?, a]),
            },
            ("-", &[a, b]) => (Op::Add, vec![a, self.apply("-", vec![b])?]),
            ("*", _) => (Op::Mul, args),
            ("div", _) => (Op::Div, args),
            ("mod", _) => (Op::Mod, args),
            _ => match name.parse() {
                Ok(number) if name.bytes().all(|byte| byte.is_ascii_digit()) => (Op::Number(number), args),
                _ => return fail(format!("`{name}` is unknown, or not supported with {} operands", args.len())),
            },
        };
        self.terms.make(op, args)
    }
}

/// The names in `((a x) (b y))`, and what stands beside each.
fn pairs(list: Sexp<'_>) -> Result<(Vec<&str>, Vec<Sexp<'_>>)> {
    let (mut names, mut values) = (Vec::new(), Vec::new());
    for pair in list.list()? {
        let [name, value] = pair.items()[..] else { return fail("expected a name with its value or its sort") };
        require(!names.contains(&name.symbol()?) && !RESERVED.contains(&name.word()), "this name cannot be bound")?;
        names.push(name.word());
        values.push(value);
    }
    Ok((names, values))
}
