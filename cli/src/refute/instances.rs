//! The values at which Z3 has used the quantified formulas of a query.
//!
//! Z3 rewrites a formula before it uses it, but keeps the names of its variables. So those names find the original.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use tarski_checker::query::Query;
use tarski_checker::sexp::{Sexp, Text};
use tarski_checker::term::{Function, Op, Sort, Term};

/// Values, by the names of variables.
type Hint = BTreeMap<String, Term>;

/// How many ways are tried to fill in the variables that a hint leaves out.
const MOST_COMPLETIONS: usize = 16;

#[derive(Default)]
pub struct Hints {
    hints: BTreeSet<Hint>,
    /// Each quantifier is also tried without a hint, as Z3 may have simplified it away.
    pub is_generous: bool,
}

impl Hints {
    /// Adds those of a proof. Any that cannot be read is left out.
    pub fn read(&mut self, query: &mut Query, proof: &str) -> Result<(), String> {
        let text = Text::new(proof).map_err(|error| error.to_string())?;
        let mut reader = Reader { query, names: HashMap::new(), terms: HashMap::new() };
        let (mut pending, mut uses) = (text.items(), Vec::new());
        while let Some(next) = pending.pop() {
            let items = next.items();
            match items[..] {
                [head, bindings, _] if head.word() == "let" => {
                    let pairs = bindings.items().into_iter().map(Sexp::split);
                    reader.names.extend(pairs.filter_map(|(name, value)| Some((name, *value.first()?))));
                }
                [rule, clause] if rule.items().get(1).is_some_and(|name| name.word() == "quant-inst") => {
                    uses.push((rule.items().split_off(2), clause));
                }
                _ => {}
            }
            pending.extend(items);
        }
        self.hints.extend(uses.into_iter().filter_map(|(values, clause)| reader.hint(&values, clause)));
        Ok(())
    }

    /// Lists of values for the variables of a closed `forall`.
    pub fn values(&self, query: &mut Query, quantifier: Term) -> BTreeSet<Vec<Term>> {
        let Some((&body, variables)) = query.terms[quantifier].args.split_last() else { return BTreeSet::new() };
        let variables = variables.to_vec();
        let given = |hint: &Hint| {
            let value = |&variable: &Term| match &query.terms[variable].op {
                Op::Variable(name, sort) => hint.get(name).copied().filter(|&value| query.terms[value].sort == *sort),
                _ => None,
            };
            Vec::from_iter(variables.iter().map(value))
        };
        let mut partial: BTreeSet<_> = self.hints.iter().map(given).collect();
        partial.retain(|values| values.iter().any(Option::is_some));
        partial.extend(self.is_generous.then(|| vec![None; variables.len()]));
        let mut found = BTreeSet::new();
        for values in partial {
            let mut completions = Vec::new();
            complete(query, &variables, body, values, &mut completions);
            found.extend(completions);
        }
        found
    }
}

/// Z3 drops a variable that the body does not use, or that it equates with some term.
fn complete(query: &mut Query, variables: &[Term], body: Term, values: Vec<Option<Term>>, found: &mut Vec<Vec<Term>>) {
    let Some(missing) = values.iter().position(Option::is_none) else {
        return found.push(values.into_iter().flatten().collect());
    };
    let (known, given): (Vec<Term>, Vec<Term>) =
        variables.iter().zip(&values).filter_map(|(&variable, &value)| Some((variable, value?))).unzip();
    let mut choices = Vec::new();
    for equation in query.terms.beneath(&[body], |node| !node.free.is_empty()) {
        let (Op::Eq, &[a, b]) = (&query.terms[equation].op, &query.terms[equation].args[..]) else { continue };
        for (side, other) in [(a, b), (b, a)] {
            if let Some(at) = variables.iter().position(|&variable| variable == side)
                && values[at].is_none()
                && query.terms[other].free.iter().all(|variable| known.contains(variable))
            {
                choices.extend(substituted(query, other, &known, &given).map(|value| (at, value)));
            }
        }
    }
    if choices.is_empty() {
        let sort = query.terms[variables[missing]].sort.clone();
        choices.extend(constant(query, "any", sort).map(|value| (missing, value)));
    }
    for (at, value) in choices {
        let mut values = values.clone();
        values[at] = Some(value);
        if found.len() < MOST_COMPLETIONS {
            complete(query, variables, body, values, found);
        }
    }
}

fn substituted(query: &mut Query, term: Term, variables: &[Term], values: &[Term]) -> Option<Term> {
    if let Some(at) = variables.iter().position(|&variable| variable == term) {
        return Some(values[at]);
    }
    let node = &query.terms[term];
    if node.free.is_empty() {
        return Some(term);
    }
    let (op, args) = (node.op.clone(), node.args.clone());
    let args = args.into_iter().map(|arg| substituted(query, arg, variables, values)).collect::<Option<_>>()?;
    query.terms.make(op, args).ok()
}

/// A constant of which nothing is known. No name in a query starts with `$`.
fn constant(query: &mut Query, stem: &str, sort: Sort) -> Option<Term> {
    let name = format!("${stem}.{}", super::proof::sort(&sort));
    query.functions.insert(name.clone(), Function { name: name.clone(), parameters: Vec::new(), result: sort });
    query.apply(&name, Vec::new()).ok()
}

struct Reader<'a, 'q> {
    query: &'q mut Query,
    /// What each `let` of the proof names. A closed term has one name throughout.
    names: HashMap<&'a str, Sexp<'a>>,
    terms: HashMap<&'a str, Term>,
}

impl<'a> Reader<'a, '_> {
    fn split(&self, term: Sexp<'a>) -> (&'a str, Vec<Sexp<'a>>) {
        self.names.get(term.word()).unwrap_or(&term).split()
    }

    /// The clause is `(or (not (forall ..)) ..)`.
    fn hint(&mut self, values: &[Sexp<'a>], clause: Sexp<'a>) -> Option<Hint> {
        let mut quantifier = clause;
        let variables = loop {
            match self.split(quantifier) {
                ("forall", operands) => break operands.first()?.items(),
                ("or" | "not", operands) => quantifier = *operands.first()?,
                _ => return None,
            }
        };
        let pair = |(variable, &value): (&Sexp<'a>, &Sexp<'a>)| {
            let (name, sort) = variable.split();
            let sort = match sort.first()?.word() {
                "Int" => Sort::Int,
                "Bool" => Sort::Bool,
                name => Sort::Declared(name.to_owned()),
            };
            Some((name.split('!').next()?.to_owned(), self.term(value, Some(sort))?))
        };
        variables.iter().zip(values).map(pair).collect()
    }

    /// The sort is needed only for a constant that Z3 has made up.
    fn term(&mut self, term: Sexp<'a>, sort: Option<Sort>) -> Option<Term> {
        let word = term.word();
        if let Some(&known) = self.terms.get(word) {
            return Some(known);
        }
        if let Some(&named) = self.names.get(word) {
            return self.term(named, sort).inspect(|&term| _ = self.terms.insert(word, term));
        }
        if !word.is_empty() {
            return self.query.apply(word, Vec::new()).ok().or_else(|| constant(self.query, word, sort?));
        }
        let (head, operands) = term.split();
        let sorts = self.query.functions.get(head).map_or(Vec::new(), |function| function.parameters.clone());
        let sort = |at: usize| sorts.get(at).cloned().or(matches!(head, "+" | "-" | "*").then_some(Sort::Int));
        let args: Option<Vec<Term>> = operands.iter().enumerate().map(|(at, &it)| self.term(it, sort(at))).collect();
        match (head, args?) {
            ("*", args) => args.into_iter().map(Some).reduce(|a, b| self.query.apply("*", vec![a?, b?]).ok())?,
            (_, args) => self.query.apply(head, args).ok(),
        }
    }
}
