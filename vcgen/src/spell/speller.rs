//! The state of spelling at one place of a function, and the first steps for a term of any sort.

use std::collections::BTreeMap;

use super::places::{Place, Root};
use super::text::{self, Text};
use super::words::Words;
use super::{Result, Surroundings, Unspellable, relations};
use crate::ir::{Function, Layout, Op, Printer, Sort, Term, Type, Var};

/// Sharing can make a small term very long. This many steps are taken for one clause.
const FUEL: u32 = 20_000;
const LONGEST: usize = 4000;

/// Variables from here on stand for names that a formula binds.
const FIRST_OPENED: u32 = Var::FIRST_BOUND / 4 * 3;

#[derive(Clone)]
pub struct Speller<'a> {
    pub function: &'a Function,
    pub around: &'a Surroundings,
    pub words: &'a Words,
    /// What has a name. Of two with one value, the later is preferred.
    pub roots: Vec<Root>,
    /// What a variable equals. No variable of those terms has an entry.
    pub equals: BTreeMap<Var, Term>,
    /// What is true wherever the present term matters.
    pub facts: Vec<Term>,
    opened: u32,
    fuel: u32,
}

impl<'a> Speller<'a> {
    pub fn new(function: &'a Function, around: &'a Surroundings, words: &'a Words) -> Self {
        let (roots, equals, facts) = Default::default();
        Self { function, around, words, roots, equals, facts, opened: FIRST_OPENED, fuel: FUEL }
    }

    /// The text of a term as the IR has it.
    pub fn whole(&mut self, term: Term) -> Result<String> {
        self.finish(|this| this.value(plain(term)))
    }

    pub fn variant(&mut self, parts: &[Term]) -> Result<String> {
        self.finish(|this| {
            Ok(Text::tuple(&parts.iter().map(|&it| this.forced(plain(it))).collect::<Result<Vec<_>>>()?))
        })
    }

    /// A value that stands alone, where nothing around it says that a relation is meant.
    pub fn forced(&mut self, term: Term) -> Result<Text> {
        if term.sort() == Sort::Rel { Ok(self.relation(term)?.forced()) } else { self.value(term) }
    }

    pub fn finish(&mut self, spell: impl FnOnce(&mut Self) -> Result<Text>) -> Result<String> {
        self.fuel = FUEL;
        let text = spell(self)?.to_string();
        if text.len() > LONGEST { Err(Unspellable::TooLong) } else { Ok(text) }
    }

    /// Of a [plain] term.
    pub fn value(&mut self, term: Term) -> Result<Text> {
        match term.sort() {
            Sort::Bool => self.truth(term),
            Sort::Int => self.number(term),
            Sort::Rel => Ok(self.relation(term)?.text),
            _ => self.sequence(term),
        }
    }

    pub fn step(&mut self) -> Result<()> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Unspellable::TooLong)?;
        Ok(())
    }

    /// What is done for a term of any sort that has no form of its own.
    pub fn otherwise(&mut self, term: Term) -> Result<Text> {
        match term.view() {
            (Op::Ite, &[test, then, otherwise]) => {
                let then = self.assuming(test, |this| this.value(then))?;
                let otherwise = self.assuming(!test, |this| this.value(otherwise))?;
                Ok(Text::choice(&self.truth(test)?, &then, &otherwise))
            }
            _ => self.reduced(term).and_then(|term| self.value(term)),
        }
    }

    /// The same value with one step fewer between it and what has a name.
    pub fn reduced(&self, term: Term) -> Result<Term> {
        Ok(match term.view() {
            (Op::Var(var), _) => *self.equals.get(var).ok_or_else(|| self.hidden(*var))?,
            (Op::Len, &[array]) => match array.view() {
                (Op::Tabulate(_), _) => Term::int(0),
                (Op::Store | Op::Resize, _) => array.length(),
                (Op::Ite, &[test, a, b]) => test.ite(a.length(), b.length()),
                _ => self.reduced(array)?.length(),
            },
            (Op::Select, &[array, index]) => match array.view() {
                (Op::Tabulate(var), &[entry]) => entry.replace(*var, index),
                (Op::Resize, &[inner, _]) => inner.select(index),
                (Op::Store, &[inner, at, entry]) => index.equals(at).ite(entry, inner.select(index)),
                (Op::Ite, &[test, a, b]) => test.ite(a.select(index), b.select(index)),
                _ => self.reduced(array)?.select(index),
            },
            _ => return Err(Unspellable::Construct("this operation")),
        })
    }

    fn hidden(&self, var: Var) -> Unspellable {
        match var.id == Var::UNDEFINED.id {
            true => Unspellable::Construct("an undefined value"),
            false => Unspellable::Hidden(Printer::new(&self.function.names).name(var)),
        }
    }

    /// With each variable replaced by what it equals, so that equal values are more often one term.
    pub fn canonical(&self, term: Term) -> Term {
        term.substitute(|var| self.equals.get(&var).copied())
    }

    /// The names and the facts that `inside` adds last only as long as it does.
    pub fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (roots, facts) = (self.roots.len(), self.facts.len());
        let result = inside(self);
        self.roots.truncate(roots);
        self.facts.truncate(facts);
        result
    }

    pub fn assuming<T>(&mut self, fact: Term, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.scoped(|this| {
            this.facts.extend(super::logic::literals(fact));
            inside(this)
        })
    }

    /// A variable that no term has yet.
    pub fn open(&mut self, ty: Type) -> Var {
        self.opened += 1;
        Var { id: self.opened, ty }
    }

    /// Gives a value a name that hides no other.
    pub fn bind(&mut self, wishes: &[&str], layout: Layout) -> String {
        let name = text::fresh(wishes, |name| self.roots.iter().any(|root| root.name == name));
        self.roots.push(Root::new(&name, Place { text: Text::atom(&name), layout }));
        name
    }

    /// A word of the prelude.
    pub fn word(&self, name: &str, args: &[Text]) -> Text {
        match self.around.lacks_prelude || self.is_hidden(name) {
            true => Text::call(&format!("tarski::vocabulary::{name}"), args),
            false => Text::call(name, args),
        }
    }

    /// Whether a function of the user's has the name of this word.
    pub fn is_hidden(&self, word: &str) -> bool {
        self.around.calls.as_ref().and_then(|calls| calls.get(word)) == Some(&super::Call::Path(word.to_owned()))
    }
}

/// Without the wrappers that are only for printing, and without those that the front end puts around a comparison.
pub fn plain(term: Term) -> Term {
    term.unfold().rewrite(|part| if *part.op() == Op::Within { relations::opened(part) } else { part })
}

/// A type of the term's sort that allows every value.
pub fn loosest(term: Term) -> Type {
    let scalar = if term.sort().is_boolean() { Type::Bool } else { Type::INDEX };
    let ty = (0..term.sort().depth()).fold(scalar, |ty, _| ty.array().unwrap_or(ty));
    if term.sort() == Sort::Rel { Type::Rel } else { ty }
}
