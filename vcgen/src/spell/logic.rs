//! Truth values: connectives, comparisons and quantifiers.

use super::numbers::undefined;
use super::places::{Place, letter};
use super::speller::{Speller, plain};
use super::text::{Strength, Text};
use super::{Result, Unspellable};
use crate::ir::{BigInt, IntType, Layout, Op, Sort, Term, Type, Var, mentions};

/// The parts of a conjunction, and the negated parts of a negated disjunction.
pub fn literals(term: Term) -> Vec<Term> {
    match (term.view(), (!term).view()) {
        ((Op::And, parts), _) => parts.iter().flat_map(|&part| literals(part)).collect(),
        (_, (Op::Or, parts)) => parts.iter().flat_map(|&part| literals(!part)).collect(),
        _ => Vec::from_iter((term.as_bool() != Some(true)).then_some(term)),
    }
}

fn disjuncts(term: Term) -> Vec<Term> {
    if *term.op() == Op::Or { term.args().to_vec() } else { vec![term] }
}

/// A bound that a literal sets on a variable: the least value, or the one past the greatest.
fn bound(literal: Term, var: Term, is_upper: bool) -> Option<Term> {
    let is_strict = *literal.op() == Op::Not;
    let (Op::Le, &[a, b]) = (if is_strict { !literal } else { literal }).view() else { return None };
    let (own, other) = if is_strict == is_upper { (b, a) } else { (a, b) };
    let other = other + Term::int(u8::from(is_strict != is_upper));
    (own == var && !mentions(other, var)).then_some(other)
}

impl Speller<'_> {
    /// The text of each clause. Those that make up a word together become that.
    pub fn clauses(&mut self, clauses: &[Term]) -> Vec<(Term, Result<String>)> {
        let parts = Vec::from_iter(clauses.iter().flat_map(|&clause| plain(clause).conjuncts()));
        let groups = self.grouped(parts);
        groups.into_iter().map(|group| (group, self.finish(|this| this.conjunct(group)))).collect()
    }

    pub fn truth(&mut self, term: Term) -> Result<Text> {
        if *term.op() != Op::And {
            return self.conjunct(term);
        } else if let Some(text) = self.named(term)? {
            return Ok(text);
        }
        let groups = self.grouped(term.args().to_vec());
        let each = self.scoped(|this| {
            let spell = |group: Term| {
                let text = this.conjunct(group);
                this.facts.extend(literals(group));
                text
            };
            groups.into_iter().map(spell).collect::<Result<Vec<_>>>()
        })?;
        Ok(Text::joined(&each, "&&", Strength::And))
    }

    /// The parts of a conjunction, with those joined that one word or comparison says.
    fn grouped(&mut self, parts: Vec<Term>) -> Vec<Term> {
        let mut groups = self.words.grouped(parts.clone());
        for part in parts {
            if let (Op::Or, &[is_none, same]) = part.view()
                && let Some(at) = groups.iter().position(|&group| group == !is_none)
                && groups.contains(&part)
                && self.as_some(!is_none, same).is_ok_and(|text| text.is_some())
            {
                groups[at] = !is_none & part;
                groups.retain(|&group| group != part);
            }
            let implied = match part.view() {
                (Op::Permutation, arrays) => arrays[0].length().equals(arrays[arrays.len() / 2].length()),
                (Op::Le, &[node, _]) if *node.op() == Op::Node => !node.equals(Term::bot()),
                _ => continue,
            };
            if let Some(at) = groups.iter().position(|&it| it == part).filter(|_| groups.contains(&implied)) {
                groups[at] = if *part.op() == Op::Le { part & implied } else { part };
                groups.retain(|&group| group != implied);
            }
        }
        groups
    }

    fn conjunct(&mut self, term: Term) -> Result<Text> {
        self.step()?;
        if let Some(text) = self.named(term)? {
            return Ok(text);
        } else if let Some(text) = self.folded(term) {
            return Ok(text);
        }
        match term.view() {
            (Op::Bool(value), _) => Ok(Text::atom(value)),
            (Op::And, &[member, is_there])
                if let (Op::Le, &[node, set]) = member.view()
                    && *node.op() == Op::Node
                    && is_there == !node.equals(Term::bot()) =>
            {
                Ok(self.relation(set)?.forced().method("contains", &[self.value(node)?]))
            }
            (Op::And, &[is_some, rest])
                if let (Op::Or, &[is_none, same]) = rest.view()
                    && is_none == !is_some
                    && let Some(text) = self.as_some(is_some, same)? =>
            {
                Ok(text)
            }
            (Op::And, parts) => {
                let each = parts.iter().map(|&part| self.conjunct(part)).collect::<Result<Vec<_>>>()?;
                Ok(Text::joined(&each, "&&", Strength::And))
            }
            (Op::Or, parts) => {
                let is_premise = |part: Term| match part.view() {
                    (Op::Not, [inner]) => !matches!(inner.view(), (Op::Le, [a, _]) if a.sort() == Sort::Int),
                    (op, operands) => *op == Op::Le && operands[1] == Term::int(0),
                };
                self.disjunction(parts, is_premise(parts[0]))
            }
            (Op::Not, &[inner]) => self.negation(inner),
            (Op::Eq, &[a, b]) => self.equation(a, b, true),
            (Op::Le, &[a, b]) if a.sort() == Sort::Rel => self.inclusion(a, b),
            (Op::Le, &[a, b]) => self.order(a, b, false),
            (Op::Forall(_), _) => self.quantifier(term, true),
            (Op::Permutation, arrays) => self.permutation(arrays),
            _ => self.otherwise(term),
        }
    }

    /// `option == Some(value)`, given that it is `Some` and an equation of its payload.
    fn as_some(&mut self, is_some: Term, same: Term) -> Result<Option<Text>> {
        let (Some(option), (Op::Eq, &[a, b])) = (self.place(is_some)?, same.view()) else { return Ok(None) };
        match &option.layout {
            Layout::Option(_, payload)
                if let Layout::Leaf(own, _) = **payload
                    && (own == a || own == b) =>
            {
                let value = self.value(if own == a { b } else { a })?;
                Ok(Some(option.text.infix("==", &Text::call("Some", &[value]))))
            }
            _ => Ok(None),
        }
    }

    /// Each part is spelt as it is where the earlier ones are false.
    fn disjunction(&mut self, parts: &[Term], as_implication: bool) -> Result<Text> {
        let (premises, last) = match parts {
            [] => return Ok(Text::atom(false)),
            [only] => return self.truth(*only),
            [premises @ .., last] => (premises, *last),
        };
        if as_implication {
            let is_premise = |part: &&Term| *part.op() == Op::Not;
            let (premises, rest) = parts.split_at(premises.iter().take_while(is_premise).count().max(1));
            let premise = Term::all(self.needed(premises.iter().flat_map(|&part| literals(!part)).collect()));
            let consequence = self.assuming(premise, |this| this.disjunction(rest, false))?;
            if premise.as_bool() == Some(true) {
                return Ok(consequence);
            }
            let premise = self.truth(premise)?;
            return Ok(self.word("implies", &[premise, consequence]));
        }
        let each = self.scoped(|this| {
            let spell = |&part: &Term| {
                let text = this.truth(part);
                this.facts.extend(literals(!part));
                text
            };
            premises.iter().chain([&last]).map(spell).collect::<Result<Vec<_>>>()
        })?;
        Ok(Text::joined(&each, "||", Strength::Or))
    }

    fn negation(&mut self, inner: Term) -> Result<Text> {
        if let Some(place) = self.place(inner)? {
            let is_option = matches!(place.layout, Layout::Option(..));
            return Ok(if is_option { place.text.method("is_none", &[]) } else { place.text.prefixed("!") });
        } else if let Some(word) = self.folded(inner) {
            return Ok(word.prefixed("!"));
        }
        match inner.view() {
            (Op::Eq, &[a, b]) => self.equation(a, b, false),
            (Op::Le, &[a, b]) if a.sort() == Sort::Int => self.order(b, a, true),
            (Op::Forall(_), _) => self.quantifier(inner, false),
            (Op::Or, _) => self.truth(Term::all(literals(!inner))),
            _ => Ok(self.truth(inner)?.prefixed("!")),
        }
    }

    fn equation(&mut self, a: Term, b: Term, holds: bool) -> Result<Text> {
        let sign = if holds { "==" } else { "!=" };
        let signed = |text: Text| if holds { text } else { text.prefixed("!") };
        if a.sort() == Sort::Rel {
            return self.same_relation(a, b, sign);
        } else if b == Term::int(1)
            && let Some(comparison) = self.generic_comparison(a)?
        {
            return Ok(signed(comparison));
        }
        for (own, other) in [(a, b), (b, a)].into_iter().filter(|_| a.sort() == Sort::Int) {
            let case = other.as_int().and_then(|case| usize::try_from(case).ok());
            if let Some(test) = self.place(own)?.zip(case).and_then(|(place, case)| place.is_variant(case)) {
                return Ok(signed(test));
            } else if let Some(member) = self.membership(own)?.filter(|_| case == Some(0)) {
                return Ok(if holds { member.prefixed("!") } else { member });
            }
        }
        self.comparison(a, sign, b)
    }

    /// `==` without `Eq` and `<` without `Ord` are unknown functions of two values. The first takes them in order.
    fn generic_comparison(&mut self, unknown: Term) -> Result<Option<Text>> {
        let argument = |term: Term| {
            let (Op::Select, &[_, key]) = term.view() else { return None };
            let (Op::Add, &[earlier, own]) = key.view() else { return None };
            (term == undefined(key)).then_some((earlier, own))
        };
        let Some((second, (_, first))) = argument(unknown).and_then(|(rest, own)| Some((own, argument(rest)?))) else {
            return Ok(None);
        };
        let (a, sign, b) = match first.view() {
            (Op::Ite, &[test, a, b]) if test == a.at_most(b) && second == test.ite(b, a) => (a, "==", b),
            _ => (first, "<", second),
        };
        let is_generic = |place: &Place| matches!(place.layout, Layout::Opaque(..)) && a != b;
        let sides = self.place(a)?.filter(is_generic).zip(self.place(b)?.filter(is_generic));
        Ok(sides.map(|(a, b)| a.text.infix(sign, &b.text)))
    }

    /// `a < b` or `a <= b`, of integers.
    fn order(&mut self, a: Term, b: Term, is_strict: bool) -> Result<Text> {
        let is = |term: Term, value: bool| term.as_int() == Some(&BigInt::from(u8::from(value)));
        if let Some(member) = is(a, !is_strict).then(|| self.membership(b)).transpose()?.flatten() {
            return Ok(member);
        } else if let Some(member) = is(b, is_strict).then(|| self.membership(a)).transpose()?.flatten() {
            return Ok(member.prefixed("!"));
        }
        self.comparison(a, if is_strict { "<" } else { "<=" }, b)
    }

    fn comparison(&mut self, a: Term, sign: &str, b: Term) -> Result<Text> {
        if a.sort() == Sort::Int {
            let [left, right] = [self.place(a)?, self.place(b)?];
            let as_letter = |term: Term, place: &Option<Place>| match place {
                Some(place) => matches!(place.layout, Layout::Char(_)).then(|| place.text.clone()),
                None => letter(term),
            };
            if let (Some(left), Some(right)) = (as_letter(a, &left), as_letter(b, &right)) {
                return Ok(left.infix(sign, &right));
            }
        }
        Ok(self.value(a)?.infix(sign, &self.value(b)?))
    }

    /// A `Forall`, or its negation.
    fn quantifier(&mut self, term: Term, holds: bool) -> Result<Text> {
        let (mut vars, mut body) = (Vec::new(), term);
        while let (&Op::Forall(bound), &[inner]) = body.view() {
            vars.push(self.open(bound.ty));
            body = inner.replace(bound, Term::var(vars[vars.len() - 1]));
        }
        let closed = |vars: &[Var], body: Term| vars.iter().rfold(body, |body, &var| Term::forall(var, body));
        if vars[0].ty == Type::INDEX && *body.op() == Op::And {
            let each = Term::all(body.args().iter().map(|&part| closed(&vars, part)));
            return self.truth(if holds { each } else { !each });
        } else if vars[0].ty == Type::INDEX
            && let Some((from, to, rest)) = ranged(&vars, body)
        {
            let rest = closed(&vars[1..], rest);
            return self.scoped(|this| {
                let source = this.source(from, to, vars[0], &[rest], false)?;
                let test = this.truth(if holds { rest } else { !rest })?;
                Ok(source.text.method(if holds { "all" } else { "any" }, &[source.closure(&test)]))
            });
        }
        let typed = 1 + vars[1..].iter().take_while(|var| var.ty != Type::INDEX).count();
        let body = closed(&vars[typed..], body);
        self.scoped(|this| {
            let mut inputs = Vec::new();
            for &var in &vars[..typed] {
                let wishes: &[&str] = match var.ty {
                    Type::Int(IntType::Unsigned(64)) if vars.len() > 1 => &["j", "k", "l", "m"],
                    Type::Int(IntType::Unsigned(64)) => INDICES,
                    _ => &["v", "w", "u"],
                };
                let ty = this.range_of(var, body)?;
                inputs.push(format!("{}: {ty}", this.bind(wishes, Layout::Leaf(Term::var(var), var.ty))));
            }
            let text = match holds {
                true if *body.op() == Op::Or => this.disjunction(body.args(), true)?,
                _ => this.truth(if holds { body } else { !body })?,
            };
            Ok(Text::call(if holds { "forall" } else { "exists" }, &[Text::closure(&inputs.join(", "), &text)]))
        })
    }

    /// The type that a quantifier is written with.
    fn range_of(&self, var: Var, body: Term) -> Result<String> {
        let computes = |part: &Term| {
            matches!(part.op(), Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod | Op::Bits(_) | Op::Apply(_))
                && part.args().contains(&Term::var(var))
        };
        let is_huge = |part: &Term| {
            let is_wide = |ty| matches!(ty, IntType::Unsigned(128) | IntType::Signed(128));
            match part.as_var().map(|var| var.ty) {
                Some(Type::Int(ty) | Type::Array(crate::ir::Entry::Int(ty))) => is_wide(ty),
                _ => part.as_int().is_some_and(|value| value.bits() > 100),
            }
        };
        match var.ty {
            // Where it is only compared and looked up, all values past those of the program behave alike.
            Type::INDEX if !Term::subterms([body]).iter().any(|it| computes(it) || is_huge(it)) => Ok("i128".into()),
            Type::Int(ty) => self.type_name(ty).ok_or(Unspellable::Construct("a quantifier over all integers")),
            Type::Bool => Ok("bool".to_owned()),
            ty => Ok(format!("{}{ty:?}", if self.around.lacks_prelude { "tarski::" } else { "" })),
        }
    }

    pub fn type_name(&self, ty: IntType) -> Option<String> {
        let is_wide = self.function.max_length > u32::MAX.into();
        match ty {
            IntType::Unsigned(64) if is_wide => Some("usize".to_owned()),
            IntType::Unsigned(bits @ (8 | 16 | 32 | 64 | 128)) => Some(format!("u{bits}")),
            IntType::Signed(bits @ (8 | 16 | 32 | 64 | 128)) => Some(format!("i{bits}")),
            _ => None,
        }
    }
}

pub const INDICES: &[&str] = &["k", "j", "l", "m", "i"];

/// The range outside which the first variable makes the body true, and the body without the tests for that.
fn ranged(vars: &[Var], body: Term) -> Option<(Term, Term, Term)> {
    let mut cases = Vec::from_iter(disjuncts(body).into_iter().map(|part| literals(!part)));
    let is_inner = |term: &Term| vars[1..].iter().any(|&var| mentions(*term, Term::var(var)));
    let all = cases.concat();
    let mut end = |is_upper: bool| {
        let bounds = |var: Term| all.iter().filter_map(move |&it| Some((it, bound(it, var, is_upper)?)));
        let own = Term::var(vars[0]);
        if let Some((literal, end)) = bounds(own).find(|(_, end)| !is_inner(end)) {
            cases.iter_mut().for_each(|case| case.retain(|&it| it != literal));
            return Some(end);
        }
        // It lies on this side of another variable, and so within the bound of that.
        let is_beyond = |other: &Term| bounds(own).any(|(_, end)| end == *other || end == *other + Term::int(1));
        let others = vars[1..].iter().map(|&var| Term::var(var)).filter(is_beyond);
        others.flat_map(bounds).map(|(_, end)| end).find(|end| !is_inner(end) && !mentions(*end, own))
    };
    let (from, to) = (end(false)?, end(true)?);
    let case = |(part, case): (Term, Vec<Term>)| if literals(!part) == case { part } else { !Term::all(case) };
    Some((from, to, Term::any(disjuncts(body).into_iter().zip(cases).map(case))))
}
