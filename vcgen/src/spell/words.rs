//! Uses of definitions, found again in terms that have lost their names.
//!
//! Each use in the function is a pattern, in which any variable may stand for any term.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use super::arrays::Window;
use super::places::Place;
use super::speller::{Speller, loosest, plain};
use super::text::Text;
use super::{Call, Result, Surroundings, Unspellable};
use crate::ir::{Function, Layout, Op, Term, Var, mentions};

/// A smaller term is read more easily than its name.
const SMALLEST: usize = 4;
/// How many pairs of terms one match may compare.
const FUEL: u32 = 4000;
/// Variables from here on stand for whole arguments.
const FIRST_HOLE: u32 = Var::FIRST_BOUND / 8 * 7;

/// The words of the prelude that keep their names in a term.
const VOCABULARY: &str = "reflexive irreflexive transitive symmetric antisymmetric equivalence total surjective \
    univalent injective bijective mapping vector point arc acyclic forest wcc fc roots root last successor_mod";
/// These need no import. Of an argument, their terms list only the first leaf.
const OF_COLLECTIONS: [&str; 3] = ["in_range", "sorted", "permutation"];

const PRIMITIVES: &str = "bot top id zero successor card pairs implies entries set relation";

/// Whether a formula may call this without defining it.
pub fn is_word(name: &str) -> bool {
    VOCABULARY.split(' ').chain(PRIMITIVES.split(' ')).chain(OF_COLLECTIONS).any(|word| word == name)
}

struct Pattern {
    name: String,
    meaning: Term,
    args: Vec<Term>,
}

/// The largest comes first.
pub struct Words(Vec<Pattern>);

impl Words {
    pub fn of(function: &Function, around: &Surroundings) -> Self {
        let (mut patterns, mut seen) = (Vec::new(), BTreeSet::new());
        for term in Term::subterms(function.terms()) {
            let (Op::Named(name), [meaning, args @ ..]) = term.view() else { continue };
            // Any other name without arguments is that of a ghost variable.
            let Some(name) = (if args.is_empty() { name.strip_suffix("()") } else { Some(name.as_str()) }) else {
                continue;
            };
            let is_known = is_word(name) || around.calls.as_ref().is_none_or(|calls| calls.contains_key(name));
            if !is_known || ["implies", "!", "permutation"].contains(&name) {
                continue;
            }
            let pattern = Pattern::new(name, plain(*meaning), args.iter().map(|&arg| plain(arg)).collect());
            let parts = Term::subterms([pattern.meaning]);
            let recurs = parts.iter().any(|part| matches!(part.op(), Op::Apply(_)));
            if (recurs || parts.len() >= SMALLEST && !around.is_literal) && seen.insert(pattern.meaning) {
                patterns.push((parts.len(), pattern));
            }
        }
        patterns.sort_by_key(|(size, _)| Reverse(*size));
        Self(patterns.into_iter().map(|(_, pattern)| pattern).collect())
    }

    pub fn fits(&self, term: Term) -> bool {
        self.0.iter().any(|pattern| Match::new().unify(pattern.meaning, term))
    }

    /// The parts of a conjunction. Those that together are what a word means become one, at the place of the first.
    pub fn grouped(&self, mut parts: Vec<Term>) -> Vec<Term> {
        for pattern in self.0.iter().filter(|pattern| *pattern.meaning.op() == Op::And) {
            while let Some(chosen) = Match::new().among(pattern.meaning.args(), &parts) {
                let first = parts.iter().position(|part| chosen.contains(part)).unwrap_or(0);
                parts[first] = Term::raw(Op::And, &chosen);
                parts.retain(|part| !chosen.contains(part));
            }
        }
        parts
    }
}

impl Pattern {
    /// An argument becomes a variable if each occurrence of it surely stems from the parameter.
    fn new(name: &str, mut meaning: Term, mut args: Vec<Term>) -> Self {
        let hole = |at: usize, like: Term| Term::var(Var { id: FIRST_HOLE + at as u32, ty: loosest(like) });
        let call = if let (Op::Eq, &[call, _]) = meaning.view() { call } else { meaning };
        if matches!(call.op(), Op::Apply(_)) && call.args().starts_with(&args) {
            args = args.iter().enumerate().map(|(at, &arg)| hole(at, arg)).collect();
            let general = call.with_args(&[&args, &call.args()[args.len()..]].concat());
            meaning = meaning.rewrite_unfolded(|part| if part == call { general } else { part });
            return Self { name: name.to_owned(), meaning, args };
        }
        for at in 0..args.len() {
            let (arg, mut others) = (args[at], args.clone());
            others.remove(at);
            let is_private = |part: &Term| part.as_var().is_some() && !others.iter().any(|&it| mentions(it, *part));
            let private = Vec::from_iter(Term::subterms([arg]).into_iter().filter(is_private));
            let general = meaning.rewrite_unfolded(|part| if part == arg { hole(at, arg) } else { part });
            let is_sure = match private.is_empty() {
                true => occurrences(meaning, arg) == 1 && !others.iter().any(|&other| mentions(other, arg)),
                false => general != meaning && !private.iter().any(|&var| mentions(general, var)),
            };
            if is_sure {
                (meaning, args[at]) = (general, hole(at, arg));
            }
        }
        Self { name: name.to_owned(), meaning, args }
    }
}

fn occurrences(whole: Term, part: Term) -> usize {
    let mut counts: HashMap<Term, usize> = HashMap::new();
    for term in Term::subterms([whole]) {
        let inside = term.args().iter().fold(0, |sum: usize, arg| sum.saturating_add(counts[arg]));
        counts.insert(term, if term == part { 1 } else { inside });
    }
    counts[&whole]
}

#[derive(Clone)]
struct Match {
    values: HashMap<Var, Term>,
    /// What stands for the length of an array, which may be less than that of its value. It then is a subslice.
    lengths: HashMap<Var, Term>,
    /// Those of the pattern and of the term that lie around the present pair.
    binders: Vec<(Var, Var)>,
    fuel: u32,
}

impl Match {
    fn new() -> Self {
        Self { values: HashMap::new(), lengths: HashMap::new(), binders: Vec::new(), fuel: FUEL }
    }

    fn unify(&mut self, pattern: Term, term: Term) -> bool {
        if pattern.sort() != term.sort() || self.fuel == 0 {
            return false;
        }
        self.fuel -= 1;
        match (pattern.view(), term.view()) {
            ((Op::Var(var), _), _) if var.id == Var::UNDEFINED.id => pattern == term,
            ((Op::Var(var), _), _) if let Some(at) = self.binders.iter().rposition(|(own, _)| own == var) => {
                self.binders.iter().rposition(|(_, other)| Some(*other) == term.as_var()) == Some(at)
            }
            ((Op::Var(var), _), _) => self.stays_inside(term) && *self.values.entry(*var).or_insert(term) == term,
            ((Op::Len, &[array]), (op, operands)) if let Some(var) = array.as_var() => {
                let is_same = self.stays_inside(term) && *self.lengths.entry(var).or_insert(term) == term;
                is_same && (*op != Op::Len || self.unify(array, operands[0]))
            }
            ((Op::Forall(own), &[a]), (Op::Forall(other), &[b]))
            | ((Op::Tabulate(own), &[a]), (Op::Tabulate(other), &[b])) => {
                self.binders.push((*own, *other));
                let is_alike = own.ty == other.ty && self.unify(a, b);
                self.binders.pop();
                is_alike
            }
            ((op, own), (other, operands)) => {
                op == other && own.len() == operands.len() && own.iter().zip(operands).all(|(&a, &b)| self.unify(a, b))
            }
        }
    }

    /// Whether it reads none of the variables that the pattern binds.
    fn stays_inside(&self, term: Term) -> bool {
        let other = |var: Var| Term::var(Var { id: FIRST_HOLE, ..var });
        self.binders.iter().all(|&(_, bound)| term.replace_unfolded(bound, other(bound)) == term)
    }

    /// One of the terms for each of the patterns, and none twice.
    fn among(&mut self, patterns: &[Term], terms: &[Term]) -> Option<Vec<Term>> {
        let Some((&first, rest)) = patterns.split_first() else { return Some(Vec::new()) };
        let before = (self.values.clone(), self.lengths.clone());
        for &term in terms {
            let others = || Vec::from_iter(terms.iter().copied().filter(|&other| other != term));
            if self.unify(first, term)
                && let Some(chosen) = self.among(rest, &others())
            {
                return Some([vec![term], chosen].concat());
            }
            (self.values, self.lengths) = before.clone();
        }
        None
    }
}

/// Whether two terms differ at most in their bound variables.
pub fn are_alike(a: Term, b: Term) -> bool {
    let mut found = Match::new();
    found.unify(a, b)
        && found.lengths.values().all(|length| *length.op() == Op::Len)
        && found.values.iter().all(|(&var, value)| value.as_var() == Some(var))
}

impl Speller<'_> {
    /// The term as a use of a definition, if it is one whose arguments can be spelt.
    pub fn folded(&mut self, term: Term) -> Option<Text> {
        self.words.0.iter().find_map(|pattern| {
            let mut found = Match::new();
            let values = found.unify(pattern.meaning, term).then(|| self.arguments(pattern, found))??;
            self.call(pattern, &values, term).ok()
        })
    }

    /// What each variable of the pattern stands for.
    fn arguments(&self, pattern: &Pattern, found: Match) -> Option<HashMap<Var, Term>> {
        let Match { mut values, mut lengths, .. } = found;
        lengths.retain(|_, length| *length.op() != Op::Len);
        if lengths.is_empty() {
            return Some(values);
        }
        // A part serves only where the definition reads nothing but entries and this one length.
        let parts = Term::subterms([pattern.meaning]);
        for (var, to) in lengths {
            let (array, own) = (values.get_mut(&var)?, Term::var(var));
            let is_read_whole = |part: &Term| part.args().contains(&own) && !matches!(part.op(), Op::Len | Op::Select);
            let window = Window { from: Term::int(0), to, all: array.length() };
            let is_written = Window::of_length(to).is_some_and(|it| (it.from, it.all) == (window.from, window.all));
            if parts.iter().any(is_read_whole) || !(is_written || self.is_valid(&window)) {
                return None;
            }
            *array = array.resized(to);
        }
        Some(values)
    }

    fn call(&mut self, pattern: &Pattern, values: &HashMap<Var, Term>, whole: Term) -> Result<Text> {
        let (name, misfit) = (pattern.name.as_str(), Unspellable::Construct("this use of a definition"));
        let call = self.around.calls.as_ref().and_then(|calls| calls.get(name));
        let is_of_collections = OF_COLLECTIONS.contains(&name) && call.is_none();
        let (mut args, mut given) = (Vec::new(), Term::subterms(pattern.args.clone()));
        given.retain(|part| part.as_var().is_some());
        let is_open = |var: Var| var.id != Var::UNDEFINED.id && !values.contains_key(&var);
        if given.iter().filter_map(|part| part.as_var()).any(is_open) {
            return Err(misfit);
        }
        let mut covered = Vec::new();
        for (at, arg) in pattern.args.iter().enumerate() {
            let arg =
                arg.rewrite_unfolded(|part| part.as_var().and_then(|var| values.get(&var).copied()).unwrap_or(part));
            let way = self.way_to(arg)?;
            args.push(match way.last() {
                _ if arg == whole => return Err(misfit),
                // The receiver is a struct around this one leaf.
                _ if at == 0 && call == Some(&Call::Method) => {
                    let is_receiver = |it: &&Place| matches!(it.layout, Layout::Struct(..));
                    way.iter()
                        .rfind(is_receiver)
                        .filter(|it| it.layout.terms() == [arg])
                        .ok_or(misfit.clone())?
                        .text
                        .clone()
                }
                Some(place) if is_of_collections && place.layout.terms().len() > 1 && values.len() > 1 => {
                    covered.extend(place.layout.terms());
                    place.text.clone()
                }
                _ => self.value(arg)?,
            });
        }
        if values.iter().any(|(&var, value)| !given.contains(&Term::var(var)) && !covered.contains(value)) {
            return Err(misfit);
        }
        Ok(match (call, args.split_first()) {
            (Some(Call::Method), Some((receiver, rest))) => receiver.method(name, rest),
            (Some(Call::Path(path)), _) => Text::call(path, &args),
            _ if VOCABULARY.split(' ').any(|word| word == name) => self.word(name, &args),
            _ => Text::call(name, &args),
        })
    }
}
