//! Contracts that say less than they seem to. A doubt is raised only once it is proved, and changes no verdict.

mod premises;

use std::collections::{BTreeSet, HashSet};

use super::engines::Engines;
use super::policy::Halt;
use crate::hoare;
use crate::ir::{BigInt, Clause, Collection, Function, Layout, Op, SiteId, Sort, Stmt, Term, Type, Var};
use crate::obligation::{Group, Kind};
use premises::Premise;

/// Of one contract. Later ones are not looked at.
const MOST_PREMISES: usize = 32;

pub enum Doubt {
    /// The precondition allows this array no entry, and does not say so plainly.
    OnlyEmpty(SiteId, Term),
    NeverTrue(SiteId, Premise, When),
}

#[derive(Clone, Copy, PartialEq)]
pub enum When {
    /// For any values at all.
    Ever,
    OnEntry,
    OnReturn,
}

/// `entry` is the precondition.
pub fn doubts(engines: Engines, entry: &[Term]) -> Result<Vec<Doubt>, Halt> {
    let function = engines.function;
    let empty = only_empty(engines, entry)?;
    // Then every premise about an index is dead too, and would only repeat this.
    if !empty.is_empty() {
        return Ok(empty);
    }

    let mut found = Vec::new();
    for (clause, when) in written(function) {
        let when = |premise: &Premise| if premise.definition.is_some() { When::Ever } else { when };
        found.extend(premises::of(clause.term).into_iter().map(|premise| (clause.site, when(&premise), premise)));
    }
    found.truncate(MOST_PREMISES);
    let mut doubts = Vec::new();
    for when in [When::Ever, When::OnEntry, When::OnReturn] {
        let asked: Vec<_> = found.extract_if(.., |(_, own, _)| *own == when).collect();
        let claims: Vec<Term> = asked.iter().map(|(.., premise)| premise.never.unfold()).collect();
        let dead = match when {
            _ if claims.is_empty() => continue,
            When::Ever => engines.which_follow(&[], &claims)?,
            When::OnEntry => engines.which_follow(entry, &claims)?,
            When::OnReturn => which_hold_on_return(engines, &claims)?,
        };
        let mut named = BTreeSet::new();
        // What lies under a dead premise is dead as well, so a clause gets one warning.
        for ((site, _, premise), is_dead) in asked.into_iter().zip(dead) {
            if is_dead && named.insert(site) {
                doubts.push(Doubt::NeverTrue(site, premise, when));
            }
        }
    }
    Ok(doubts)
}

/// The clauses of the contract. The invariants of types, which are placed at the function's name, are not among them.
fn written(function: &Function) -> Vec<(Clause, When)> {
    let mut clauses: Vec<_> = function.requires.iter().map(|&clause| (clause, When::OnEntry)).collect();
    if let Some(Stmt::Check(checks, _)) = function.body.last() {
        let ensures = checks.iter().filter(|(kind, _)| *kind == Kind::Postcondition);
        clauses.extend(ensures.map(|&(_, clause)| (clause, When::OnReturn)));
    }
    clauses.retain(|(clause, _)| clause.site != SiteId::default());
    clauses
}

/// The claims take the place of the postcondition, each with its position for a site.
fn which_hold_on_return(engines: Engines, claims: &[Term]) -> Result<Vec<bool>, Halt> {
    let mut function = engines.function.clone();
    let clause = |(&term, at)| (Kind::Postcondition, Clause { term, site: SiteId(at) });
    // It marks the group, which is missing if the function never returns.
    let last = Term::bool(false);
    function.body.pop();
    function.body.push(Stmt::Check(claims.iter().chain([&last]).zip(0..).map(clause).collect(), Vec::new()));
    let is_final =
        |group: &Group| group.obligations.last().is_some_and(|it| it.kind == Kind::Postcondition && it.source == last);
    let Some(group) = hoare::conditions(&function).groups.pop().filter(is_final) else {
        return Ok(vec![false; claims.len()]);
    };
    let goal = |at| Term::all(group.obligations.iter().filter(|it| it.site == SiteId(at)).map(|it| it.goal));
    engines.which_follow(&group.hypotheses.to_vec(), &(0..claims.len() as u32).map(goal).collect::<Vec<_>>())
}

fn only_empty(engines: Engines, entry: &[Term]) -> Result<Vec<Doubt>, Halt> {
    let (function, zeros) = (engines.function, plain_zeros(entry));
    // A quantifier is the likeliest culprit.
    let clause_about = |array: Term| {
        let about = function.requires.iter().filter(|clause| Term::subterms([clause.term]).contains(&array));
        about.max_by_key(|clause| (clause.term.binders() > 0, clause.site != SiteId::default())).map(|it| it.site)
    };
    let leaves = function.inputs.iter().flat_map(|(binding, _)| collections(&binding.layout));
    let arrays: Vec<(SiteId, Term)> = leaves
        .filter(|leaf| leaf.as_var().is_some_and(|var| var.ty.sort().is_array()))
        .filter(|array| !zeros.contains(&array.length()))
        .filter_map(|array| Some((clause_about(array)?, array)))
        .collect();
    let claims: Vec<Term> = arrays.iter().map(|(_, array)| array.length().at_most(Term::int(0))).collect();
    let empty = arrays.into_iter().zip(engines.which_follow(entry, &claims)?).filter(|(_, is_empty)| *is_empty);
    Ok(empty.map(|((site, array), _)| Doubt::OnlyEmpty(site, array)).collect())
}

/// For each collection in a value, one array that is as long.
fn collections(layout: &Layout) -> Vec<Term> {
    match layout {
        Layout::Tuple(parts) | Layout::Enum(_, parts) => parts.iter().flat_map(collections).collect(),
        Layout::Struct(_, fields) => fields.iter().flat_map(|field| collections(&field.layout)).collect(),
        Layout::Option(_, payload) => collections(payload),
        Layout::Sequence(Collection::Array(_), _) => Vec::new(),
        _ => layout.terms().into_iter().take(1).collect(),
    }
}

/// The integers that are at most zero by a chain of comparisons, as in `n == 0 && a.len() == n`.
fn plain_zeros(hypotheses: &[Term]) -> HashSet<Term> {
    let mut zeros = HashSet::from([Term::int(0)]);
    loop {
        let bounded = |hypothesis: &Term| match hypothesis.view() {
            (Op::Eq, &[a, b] | &[b, a]) if zeros.contains(&b) && !zeros.contains(&a) => Some(a),
            (Op::Le, &[a, b]) if zeros.contains(&b) => Some(a),
            (Op::Not, [atom]) if let (Op::Le, &[b, a]) = atom.view() => {
                (b.as_int() == Some(&BigInt::from(1))).then_some(a)
            }
            _ => None,
        };
        match hypotheses.iter().filter_map(bounded).find(|term| term.sort() == Sort::Int && !zeros.contains(term)) {
            Some(zero) => zeros.insert(zero),
            None => return zeros,
        };
    }
}

/// Whether the hypotheses call for more than `size` nodes, or for a longer array. Then it is no wonder that they have
/// no instance of that size.
pub fn needs_more_than(engines: Engines, hypotheses: &[Term], size: u32) -> Result<bool, Halt> {
    let subterms = Term::subterms(hypotheses.iter().copied());
    let fixed = plainly_equal_to_constants(hypotheses);
    let exceeds = |term: &Term| match term.op() {
        Op::Var(var) if var.ty.sort().is_array() && var.id != Var::UNDEFINED.id => {
            let row = Var { id: Var::UNDEFINED.id - 1, ty: Type::INDEX };
            let own = (!fixed.contains(&term.length())).then(|| Term::int(size).below(term.length()));
            let rows = own.filter(|_| var.ty.sort().depth() > 1).map(|_| {
                let is_long = Term::int(size).below(term.select(Term::var(row)).length());
                Term::exists(row, Term::var(row).lies_in(Term::int(0), term.length()) & is_long)
            });
            Some(Term::any(own.into_iter().chain(rows)))
        }
        Op::Var(var) if var.ty.sort() == Sort::Rel => Some(Term::int(size).below(Term::size())),
        Op::Size => Some(Term::int(size).below(*term)),
        _ => None,
    };
    let is_large = Term::any(subterms.iter().filter_map(exceeds));
    engines.follows_easily(hypotheses, is_large)
}

/// An array of such a length has it at each size.
fn plainly_equal_to_constants(hypotheses: &[Term]) -> HashSet<Term> {
    let mut fixed = HashSet::new();
    loop {
        let is_fixed = |term: &Term| term.as_int().is_some() || fixed.contains(term);
        let next = hypotheses.iter().find_map(|hypothesis| match hypothesis.view() {
            (Op::Eq, &[a, b] | &[b, a]) if is_fixed(&b) && !is_fixed(&a) => Some(a),
            _ => None,
        });
        match next {
            Some(term) => fixed.insert(term),
            None => return fixed,
        };
    }
}
