//! Guesses from the claims that lie ahead, and from the precondition.

use super::{List, Origin, mutants};
use crate::infer::scene::Scene;
use crate::infer::terms::{self, hole, is_hole, is_of_arrays, is_set, member, pair, swap};
use crate::ir::{IntType, Op, SiteId, Sort, Term, Type, mentions};

/// A formula that has more clauses stays whole.
const MOST_CLAUSES: usize = 8;

/// A claim over the visible variables.
#[derive(Clone, Copy)]
pub struct Claim {
    pub term: Term,
    pub cost: u32,
    pub site: Option<SiteId>,
}

/// The goals as they are, the precondition as if it held still, and the goals with the present values for the old.
pub fn claims(scene: &Scene) -> Vec<Claim> {
    let mut claims = Vec::new();
    for &(term, site) in &scene.goals {
        // A bound on the steps of the whole seldom lasts through a round as it stands.
        let is_timed = scene.meters.iter().any(|&meter| mentions(term, meter));
        claims.push(Claim { term, cost: if is_timed { 160 } else { 100 }, site: Some(site) });
        let hidden = Vec::from_iter(Term::free_vars([term]).into_iter().map(Term::var).filter(|&it| !scene.sees(it)));
        if let [hidden] = hidden[..] {
            let own = scene.cursors.iter().chain(&scene.containers).filter(|own| scene.changes(**own));
            let alike = own.filter(|&&own| terms::type_of(own) == terms::type_of(hidden));
            claims.extend(alike.map(|&own| Claim { term: swap(term, &[(hidden, own)]), cost: 150, site: Some(site) }));
        }
    }
    for Claim { term, cost, site } in claims.clone() {
        if let (Op::Eq, &[a, b]) = term.view()
            && a.sort() == Sort::Rel
            && terms::type_of(a).or(terms::type_of(b)) != Some(Type::Point)
            && ![a, b].iter().any(|it| *it.op() == Op::Single)
        {
            claims.extend([a.at_most(b), b.at_most(a)].map(|term| Claim { term, cost: cost + 12, site }));
        }
    }
    let wholes = Vec::from_iter(scene.successors.iter().copied().filter(|(old, _)| scene.containers.contains(old)));
    let renewed = claims.iter().map(|it| Claim { term: swap(it.term, &wholes), cost: it.cost + 50, ..*it });
    claims.extend(Vec::from_iter(renewed));
    // A variable that starts as an input takes its place.
    let starts = scene.entry.iter().map(|(&var, &value)| (value, Term::var(var))).filter(|it| it.0.as_var().is_some());
    let starts = Vec::from_iter(starts);
    for &premise in &scene.premises {
        let own = starts.iter().map(|&start| swap(premise, &[&scene.successors[..], &[start]].concat()));
        let all = [swap(premise, &scene.successors), swap(premise, &starts)].into_iter().chain(own);
        claims.extend(all.filter(|&term| term != premise).map(|term| Claim { term, cost: 105, site: None }));
    }
    let mut seen = crate::quick::Seen::default();
    claims.retain(|claim| {
        claim.term.as_bool().is_none()
            && !scene.premises.contains(&claim.term)
            && scene.sees(claim.term)
            && seen.insert(claim.term)
    });
    claims
}

pub fn guess(list: &mut List, tier: usize) {
    let scene = list.scene;
    for claim in claims(scene) {
        list.site = claim.site;
        let Claim { term, cost, .. } = claim;
        match tier {
            0 => {
                list.within(Term::bool(true), term, cost, 0);
                opened(list, term, Reading::Whole, cost + 10, 2);
            }
            1 => {
                list.within(Term::bool(true), term, cost + if term.depth() > 4 { 130 } else { 50 }, 1);
                opened(list, term, Reading::Whole, cost + 10, 3);
                opened(list, term, Reading::Split, cost + 30, 3);
                opened(list, term, Reading::Unlimited, cost + 50, 3);
            }
            _ => {
                list.within(Term::bool(true), term, cost + 40, 2);
                for atom in terms::atoms(term).into_iter().flat_map(|atom| [atom, !atom]) {
                    list.within(Term::bool(true), atom, cost + 60, 1);
                    opened(list, atom, Reading::Split, cost + 60, 2);
                }
            }
        }
        for (mutant, price) in mutants::of(scene, term, tier) {
            list.of(if price < 20 { Origin::Contract } else { Origin::Mutant });
            list.within(Term::bool(true), mutant, cost + price, u8::from(tier > 1));
            if tier > 0 && mutant.binders() > 0 {
                opened(list, mutant, Reading::Split, cost + price + 30, 2);
            }
        }
        list.of(Origin::Contract);
        let unchanged = mutants::unchanged(scene, term, tier);
        unchanged.into_iter().for_each(|it| list.add(it, cost + if tier == 0 { 12 } else { 20 }, u8::from(tier > 1)));
    }
    list.site = None;
}

#[derive(Clone, Copy, PartialEq)]
enum Reading {
    /// Only quantifiers and connectives are opened.
    Whole,
    /// An equivalence is two implications, and a comparison of relations is one of their members.
    Split,
    /// As `Split`, and the ranges of the quantifiers are to be found anew.
    Unlimited,
}

/// A disjunction, with the number of holes that it has used.
#[derive(Clone)]
struct Clause {
    literals: Vec<Term>,
    holes: usize,
}

/// Adds each clause of a formula that has a quantifier, with holes for its variables.
fn opened(list: &mut List, formula: Term, reading: Reading, cost: u32, guards: u8) {
    let holes = |term: Term| Term::free_vars([term]).into_iter().filter(|var| is_hole(*var)).count();
    let is_range = |literal: &Term| {
        let is_plain = |part: &Term| !matches!(part.op(), Op::Select | Op::Occurs) && part.sort() != Sort::Rel;
        let atom = terms::atoms(*literal).pop().unwrap_or(*literal);
        *atom.op() == Op::Le && holes(atom) > 0 && Term::subterms([atom]).iter().all(is_plain)
    };
    let clauses = clauses(formula, 0, reading);
    list.needs_guard = reading == Reading::Whole && clauses.len() == 1;
    for Clause { literals, holes: used } in clauses {
        let (mut ranges, mut rest): (Vec<Term>, Vec<Term>) = literals.into_iter().partition(is_range);
        if rest.is_empty() {
            rest.extend(ranges.pop());
        }
        let claim = Term::any(rest);
        if reading == Reading::Unlimited {
            ranges.retain(|&range| holes(range) == 2);
            ranges.push(!list.scene.in_range(claim));
        }
        let domain = Term::all(ranges.into_iter().map(|range| !range));
        list.within(domain, claim, cost, if used == 0 { u8::from(reading == Reading::Split) } else { guards });
    }
    list.needs_guard = false;
}

fn clauses(formula: Term, holes: usize, reading: Reading) -> Vec<Clause> {
    let (is_positive, atom) = if *formula.op() == Op::Not { (false, !formula) } else { (true, formula) };
    let signed = |term: Term| if is_positive { term } else { !term };
    let (splits, whole) = (reading != Reading::Whole, || vec![Clause { literals: vec![formula], holes }]);
    let found = match atom.view() {
        (op @ (Op::And | Op::Or), parts) if (*op == Op::And) == is_positive => {
            parts.iter().flat_map(|&part| clauses(signed(part), holes, reading)).collect()
        }
        (Op::And | Op::Or, parts) => {
            parts.iter().fold(vec![Clause { literals: Vec::new(), holes }], |so_far, &part| {
                let joined = |clause: &Clause, other: Clause| Clause {
                    literals: [&clause.literals[..], &other.literals].concat(),
                    holes: other.holes,
                };
                let each = |it: &Clause| {
                    Vec::from_iter(clauses(signed(part), it.holes, reading).into_iter().map(|o| joined(it, o)))
                };
                so_far.iter().flat_map(each).take(MOST_CLAUSES + 1).collect()
            })
        }
        (&Op::Forall(var), &[body]) if is_positive && holes < 2 && matches!(var.ty, Type::Int(_) | Type::Point) => {
            let at = hole(holes, var.ty.sort());
            let typed = match var.ty {
                Type::Int(IntType::Unsigned(64)) => Term::int(0).at_most(at),
                Type::Int(int) => at.fits(int),
                _ => Term::bool(true),
            };
            clauses(typed.implies(body.replace(var, at)), holes + 1, reading)
        }
        (Op::Eq, &[a, b]) if splits && a.sort() == Sort::Bool => {
            clauses(a.implies(signed(b)) & signed(b).implies(a), holes, reading)
        }
        (Op::Ite, &[test, a, b]) if splits => clauses(test.implies(signed(a)) & (test | signed(b)), holes, reading),
        (op @ (Op::Eq | Op::Le), &[a, b]) if splits && is_positive && a.sort() == Sort::Rel && holes == 0 => {
            pointwise(op, a, b)
        }
        _ => whole(),
    };
    if found.len() > MOST_CLAUSES { whole() } else { found }
}

fn pointwise(op: &Op, a: Term, b: Term) -> Vec<Clause> {
    let sort = if is_of_arrays(a) || is_of_arrays(b) { Sort::Int } else { Sort::Rel };
    let (first, second, are_sets) = (hole(0, sort), hole(1, sort), is_set(a) && is_set(b));
    let holds = |relation: Term| if are_sets { member(first, relation) } else { pair(first, second, relation) };
    let holes = if are_sets { 1 } else { 2 };
    let inclusion = |a: Term, b: Term| {
        let arrays = [a, b].map(|it| if *it.op() == Op::Transpose { it.t() } else { it });
        let mut ends = arrays.into_iter().filter(|it| *it.op() == Op::Graph).map(|it| it.args()[0].length());
        let beyond = ends
            .next()
            .into_iter()
            .flat_map(|end| [first, second].into_iter().take(holes).map(move |at| end.at_most(at)));
        Clause { literals: beyond.chain([!holds(a), holds(b)]).collect(), holes }
    };
    let mut found = vec![inclusion(a, b)];
    found.extend((*op == Op::Eq).then(|| inclusion(b, a)));
    // The engines do poorly with pairs of integers that nothing limits.
    found.retain(|clause| sort == Sort::Rel || are_sets || clause.literals.len() > 2);
    if sort == Sort::Rel && !are_sets {
        found.insert(0, Clause { literals: vec![Term::apply(op.clone(), &[a.read(first), b.read(first)])], holes: 1 });
    }
    found
}
