//! The part of a sequent that speaks only of relations on nodes, and its closures.

use std::collections::HashMap;

use crate::ir::{Op, Sort, Term, Type, Var};
use crate::kernel::logic::{Fo, NODE};
use crate::kernel::{Closure, Relation, Theory};
use crate::sequent::Sequent;

/// A closure of the translation, with the terms that it comes from.
pub struct Star {
    pub closure: Closure,
    pub step: Term,
    pub reach: Term,
    /// A variable that the sequent does not have.
    pub stand_in: Var,
}

/// A closure, or its reverse.
pub struct Direction {
    /// Its position among the stars.
    pub star: usize,
    pub closure: Closure,
    /// The steps between different nodes.
    pub edge: Term,
    pub reach: Term,
}

pub struct Frame {
    /// The subterms of the relational hypotheses and goals, operands first.
    pub terms: Vec<Term>,
    /// In order.
    pub vars: Vec<Var>,
    pub stars: Vec<Star>,
    pub directions: Vec<Direction>,
    /// Several terms may be one closure, or its transpose.
    aliases: HashMap<Term, (usize, bool)>,
}

/// Whether a term is made from relations on nodes and truth values alone.
pub fn is_relational(term: Term) -> bool {
    use Op::*;
    Term::subterms([term]).iter().all(|part| match part.op() {
        Var(_) => matches!(part.sort(), Sort::Rel | Sort::Bool),
        Ite | Bool(_) | Not | And | Or | Eq | Le => true,
        op => matches!(op, Bot | Top | Id | Union | Inter | Complement | Compose | Transpose | Star),
    })
}

impl Frame {
    pub fn new(sequent: &Sequent, theory: &Theory) -> Self {
        let terms = Term::subterms(sequent.terms().filter(|&term| is_relational(term)));
        let vars = Vec::from_iter(Term::free_vars(terms.iter().copied().filter(|term| term.as_var().is_some())));
        let unused = vars.iter().filter(|var| var.id < Var::UNDEFINED.id).map(|var| var.id + 1).max().unwrap_or(0);
        let (mut stars, mut aliases) = (Vec::<Star>::new(), HashMap::new());
        for &reach in terms.iter().filter(|term| *term.op() == Op::Star) {
            let Some(relation) = theory.relation_of(reach) else { continue };
            let is_it = |closure: &Closure| closure.is_opaque() && closure.reach() == relation;
            let is_alias = |(at, star): (usize, &Star)| {
                let is_same = is_it(&star.closure);
                (is_same || is_it(&star.closure.reversed())).then_some((at, !is_same))
            };
            if let Some(alias) = stars.iter().enumerate().find_map(is_alias) {
                aliases.insert(reach, alias);
            } else if let Some(closure) = theory.closures.iter().flat_map(|it| [it.clone(), it.reversed()]).find(is_it)
            {
                let stand_in = Var { id: unused + stars.len() as u32, ty: Type::Rel };
                aliases.insert(reach, (stars.len(), false));
                stars.push(Star { closure, step: reach.args()[0], reach, stand_in });
            }
        }
        let mut directions = Vec::new();
        for (star, Star { closure, step, reach, .. }) in stars.iter().enumerate() {
            let edge = *step - Term::id();
            directions.push(Direction { star, closure: closure.clone(), edge, reach: *reach });
            if !closure.is_symmetric() {
                directions.push(Direction { star, closure: closure.reversed(), edge: edge.t(), reach: reach.t() });
            }
        }
        Self { terms, vars, stars, directions, aliases }
    }

    /// The position of the closure that a term is, and whether it is transposed.
    pub fn star_of(&self, term: Term) -> Option<(usize, bool)> {
        self.aliases.get(&term).copied()
    }

    /// The term with a variable for each closure.
    pub fn blurred(&self, term: Term) -> Term {
        let mut blurred: HashMap<Term, Term> = HashMap::new();
        for part in Term::subterms([term]) {
            let copy = match self.star_of(part) {
                Some((at, false)) => Term::var(self.stars[at].stand_in),
                Some((at, true)) => Term::var(self.stars[at].stand_in).t(),
                None => part.with_args(&Vec::from_iter(part.args().iter().map(|arg| blurred[arg]))),
            };
            blurred.insert(part, copy);
        }
        blurred[&term]
    }
}

impl Star {
    /// What holds of it without an induction: it is a preorder that contains its steps, and leads only from where an
    /// edge starts to where one ends.
    pub fn basics(&self) -> Term {
        let (reach, edge, id, top) = (self.reach, self.step - Term::id(), Term::id(), Term::top());
        let is_preorder = (id | self.step).at_most(reach) & (reach * reach).at_most(reach);
        let is_symmetric = if self.closure.is_symmetric() { reach.t().at_most(reach) } else { Term::bool(true) };
        is_preorder & is_symmetric & reach.at_most(id | ((edge * top) & (top * edge)))
    }
}

/// The formula of a relation that is made from those of the translation.
pub fn relation(term: Term, theory: &Theory) -> Option<Relation> {
    if let Some(known) = theory.relation_of(term) {
        return Some(known.clone());
    }
    let operands: Vec<Relation> = term.args().iter().map(|&arg| relation(arg, theory)).collect::<Option<_>>()?;
    let ([a, b], middle) = (Fo::formals(NODE), [Fo::variable(NODE)]);
    let body = match (term.op(), &operands[..]) {
        (Op::Bot | Op::Top, _) => Fo::bool(term == Term::top()),
        (Op::Id, _) => a.equals(&b),
        (Op::Complement, [x]) => !x.body.clone(),
        (Op::Transpose, [x]) => x.at(&b, &a),
        (Op::Union, [x, y]) => x.body.clone() | y.body.clone(),
        (Op::Inter, [x, y]) => x.body.clone() & y.body.clone(),
        (Op::Compose, [x, y]) => Fo::exists(&middle, x.at(&a, &middle[0]) & y.at(&middle[0], &b)),
        _ => return None,
    };
    Some(Relation { sort: NODE, body })
}
