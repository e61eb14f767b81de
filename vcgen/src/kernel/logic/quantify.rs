//! Quantifiers, and their elimination where a variable has only one possible value. No sort is empty.

use super::{Fo, Head};

/// Nothing larger is copied in order to remove a quantifier.
const LARGEST_COPY: u32 = 60;

impl Fo {
    pub fn exists(variables: &[Fo], body: Self) -> Self {
        variables.iter().rev().fold(body, |body, variable| exists(variable, &body))
    }

    pub fn forall(variables: &[Fo], body: Self) -> Self {
        if variables.is_empty() { body } else { !Self::exists(variables, !body) }
    }

    /// For all values of its free variables.
    pub fn always(self) -> Self {
        Self::forall(&self.variables(), self)
    }

    /// The body of this quantifier, at `value`.
    pub fn open(&self, value: &Fo) -> Self {
        self.args()[0].rewrite(0, &mut |part, depth| match part.head() {
            _ if part.loose() <= depth => Some(part.clone()),
            Head::Bound(..) => Some(value.clone()),
            _ => None,
        })
    }

    /// A guard and a value, both without `variable`, such that this formula means `guard && variable == value`.
    pub fn solve(&self, variable: &Fo) -> Option<(Fo, Fo)> {
        match self.view() {
            (Head::Eq, [a, b]) => {
                let value = if a == variable { b } else { (b == variable).then_some(a)? };
                (!value.mentions(variable)).then(|| (Self::bool(true), value.clone()))
            }
            (Head::And, parts) => {
                let (at, (guard, value)) =
                    parts.iter().enumerate().find_map(|(at, part)| Some((at, part.solve(variable)?)))?;
                let others = parts.iter().enumerate().filter(|(other, _)| *other != at);
                Some((guard & Self::all(others.map(|(_, part)| part.replace(variable, &value))), value))
            }
            // (g && v == s) || (h && v == t) is (g || h) && v == ite(g, s, t), if g and h exclude each other.
            (Head::Or, [first, rest @ ..]) => rest.iter().try_fold(first.solve(variable)?, |(g, s), part| {
                let (h, t) = part.solve(variable)?;
                if s == t {
                    return Some((g | h, s));
                }
                let test = separator(&g, &h).or_else(|| Some(!separator(&h, &g)?))?;
                let (g, h) = (without(&g, &test), without(&h, &!test.clone()));
                (!test.is_quantified()).then(|| (test.clone().ite(g, h), test.ite(s, t)))
            }),
            _ => None,
        }
    }
}

/// A conjunct of `g` whose negation is part of `h`.
fn separator(g: &Fo, h: &Fo) -> Option<Fo> {
    let denied = |part: &&Fo| (!(*part).clone()).conjuncts().iter().all(|piece| h.conjuncts().contains(piece));
    g.conjuncts().iter().find(denied).cloned()
}

/// `formula`, given that `known` holds.
fn without(formula: &Fo, known: &Fo) -> Fo {
    Fo::all(formula.conjuncts().iter().filter(|part| !known.conjuncts().contains(part)).cloned())
}

fn exists(variable: &Fo, body: &Fo) -> Fo {
    if !body.mentions(variable) {
        return body.clone();
    }
    if let (Head::Or, parts) = body.view() {
        return Fo::any(parts.iter().map(|part| exists(variable, part)));
    }
    if let Some((guard, _)) = body.solve(variable) {
        return guard;
    }
    let (mut inside, outside): (Vec<Fo>, Vec<Fo>) =
        body.conjuncts().iter().cloned().partition(|part| part.mentions(variable));
    let lists_values = |part: &Fo| part.disjuncts().iter().all(|case| case.solve(variable).is_some());
    let bound = match inside.iter().position(lists_values) {
        Some(at) if body.size() - inside[at].size() <= LARGEST_COPY => {
            let cases = inside.remove(at);
            let rest = Fo::all(inside);
            Fo::any(cases.disjuncts().iter().map(|case| exists(variable, &(case.clone() & rest.clone()))))
        }
        _ => {
            let body = Fo::all(inside).rewrite(0, &mut |part, depth| match part == variable {
                true => Some(Fo::raw(Head::Bound(depth, variable.sort()), Vec::new())),
                false => (!part.may_share_variables(variable)).then(|| part.clone()),
            });
            Fo::raw(Head::Exists(variable.sort()), vec![body])
        }
    };
    bound & Fo::all(outside)
}
