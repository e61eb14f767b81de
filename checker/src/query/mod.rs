//! The commands of a query, and the names that they declare.

mod read;

use std::collections::{BTreeSet, HashMap, HashSet};

use read::RESERVED;

use crate::error::{Result, fail, require};
use crate::sexp::{Sexp, Text};
use crate::term::{Function, Op, Sort, Term, Terms};

#[derive(Default)]
pub struct Query {
    pub terms: Terms,
    /// The assertions, with the operands of each `and` among them.
    pub assertions: BTreeSet<Term>,
    pub functions: HashMap<String, Function>,
    sorts: HashSet<String>,
    /// What `define`, `let` and the quantifiers have bound each name to, the innermost last.
    bound: HashMap<String, Vec<Term>>,
}

impl Query {
    /// Any command that could take an assertion back, or ask about only some of them, is refused.
    pub fn read(text: &str) -> Result<Self> {
        let (text, mut query, mut assertions) = (Text::new(text)?, Self::default(), Vec::new());
        let mut commands = text.items();
        let last = commands.pop().map(Sexp::split);
        require(matches!(last, Some(("check-sat", rest)) if rest.is_empty()), "it does not end in `(check-sat)`")?;
        for command in commands {
            let (name, operands) = command.split();
            let obeyed = match (name, &operands[..]) {
                ("set-info" | "set-option" | "set-logic", _) => Ok(()),
                ("declare-sort", [name, arity]) if arity.word() == "0" => query.declare_sort(*name),
                ("declare-fun", _) => query.declare(&operands),
                ("assert", [formula]) => query.formula(*formula).map(|formula| assertions.push(formula)),
                _ => fail(format!("this `{name}` is not supported")),
            };
            obeyed.map_err(|error| error.within(command.place()))?;
        }
        query.assertions = query.terms.beneath(&assertions, |node| node.op == Op::And);
        Ok(query)
    }

    fn declare_sort(&mut self, name: Sexp) -> Result<()> {
        require(self.sort(name).is_err() && self.sorts.insert(name.symbol()?.to_owned()), "the sort exists already")
    }

    fn sort(&self, sort: Sexp) -> Result<Sort> {
        match sort.word() {
            "Bool" => Ok(Sort::Bool),
            "Int" => Ok(Sort::Int),
            name if self.sorts.contains(name) => Ok(Sort::Declared(name.to_owned())),
            _ => fail("only `Bool`, `Int` and declared sorts are supported"),
        }
    }

    pub(crate) fn declare(&mut self, operands: &[Sexp]) -> Result<()> {
        let &[name, parameters, result] = operands else { return fail("expected a name and its sorts") };
        let name = self.unused(name.symbol()?)?;
        let parameters = parameters.list()?.into_iter().map(|sort| self.sort(sort)).collect::<Result<_>>()?;
        self.functions.insert(name.clone(), Function { name, parameters, result: self.sort(result)? });
        Ok(())
    }

    pub(crate) fn define(&mut self, name: &str, term: Term) -> Result<()> {
        self.bound.insert(self.unused(name)?, vec![term]);
        Ok(())
    }

    fn lookup(&self, name: &str) -> Option<Term> {
        self.bound.get(name)?.last().copied()
    }

    fn unused(&self, name: &str) -> Result<String> {
        if RESERVED.contains(&name) || self.functions.contains_key(name) || self.lookup(name).is_some() {
            return fail(format!("the name `{name}` is in use"));
        }
        Ok(name.to_owned())
    }

    pub(crate) fn formula(&mut self, formula: Sexp) -> Result<Term> {
        let term = self.term(formula)?;
        require(self.terms[term].sort == Sort::Bool, "expected a formula").map(|()| term)
    }
}
