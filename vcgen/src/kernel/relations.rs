//! From relations of the IR to formulas about a row and a column.

use super::domain::Support;
use super::{Closure, Relation, Theory};
use crate::ir::{self, Op, Term, Type};
use crate::kernel::logic::{Fo, Head, NODE};
use crate::smt::Sort;

/// A larger formula of a relation gets a name.
const LARGEST_UNNAMED: u32 = 250;

/// Where the relations of an atom live.
pub(super) enum Domain {
    Nodes,
    /// The integers whose row is in this vector, and perhaps a bound on their number.
    Active(Relation, Option<Fo>),
}

impl Domain {
    fn sort(&self) -> Sort {
        if let Self::Nodes = self { NODE } else { Sort::Int }
    }

    /// That `a` is in the domain, unless that is `known`.
    fn guard(&self, a: &Fo, known: bool) -> Fo {
        match self {
            Self::Active(members, _) if !known => members.at(a, a),
            _ => Fo::bool(true),
        }
    }

    /// The pairs of `x` that lie in the domain, as a formula that is false of all others.
    fn confine(&self, x: &Supported) -> Relation {
        let Support { row, column, forward, backward, .. } = x.support;
        Relation::new(self.sort(), |a, b| {
            x.relation.body.clone() & self.guard(a, row || column && backward) & self.guard(b, column || forward)
        })
    }
}

#[derive(Clone)]
pub(super) struct Supported {
    pub relation: Relation,
    support: Support,
}

impl Theory {
    /// The formula of a relation on nodes that has been translated.
    pub fn relation_of(&self, term: Term) -> Option<&Relation> {
        self.translated.get(&(term, None)).map(|known| &known.relation)
    }

    /// A comparison or a count of relations.
    pub(super) fn atom(&mut self, atom: Term, domain: &Domain) -> Option<Fo> {
        let (op, terms) = atom.meaning().view();
        if terms.is_empty() || terms.iter().any(|operand| operand.sort() != ir::Sort::Rel) {
            return None;
        }
        let operands: Vec<Supported> = terms.iter().map(|&operand| self.relation(operand, domain)).collect();
        Some(match (op, &operands[..]) {
            (Op::Le, [x, y]) => inclusion(x, y, domain),
            (Op::Eq, [x, y]) => inclusion(x, y, domain) & inclusion(y, x, domain),
            (Op::Pairs, [x]) => self.count(domain.confine(x), true, terms[0]),
            (Op::Card, [x]) => {
                let [a, b] = Fo::formals(domain.sort());
                let body = match x.relation.uses() {
                    [_, false] => x.relation.body.clone() & domain.guard(&a, x.support.row),
                    _ => Fo::exists(&[b], domain.confine(x).body),
                };
                let count =
                    self.count(Relation { sort: domain.sort(), body: body.clone() }, false, terms[0] * Term::top());
                if let Domain::Active(_, Some(most)) = domain {
                    self.facts.push(count.at_most(most).always());
                }
                if self.is_extended && domain.sort() == Sort::Int {
                    self.count_as_sum(&count, &body);
                }
                count
            }
            _ => return None,
        })
    }

    pub(super) fn relation(&mut self, term: Term, domain: &Domain) -> Supported {
        let key = (term, if let Domain::Active(members, _) = domain { Some(members.body.clone()) } else { None });
        if let Some(known) = self.translated.get(&key) {
            return known.clone();
        }
        let (body, support) = self.pairs(term, domain);
        let relation = Relation { sort: domain.sort(), body: self.tidy(body, domain.sort()) };
        self.note(&relation, term);
        self.translated.insert(key, Supported { relation: relation.clone(), support });
        Supported { relation, support }
    }

    /// Writes a point or a function as such, and names what is large.
    fn tidy(&mut self, body: Fo, sort: Sort) -> Fo {
        for formal in Fo::formals(sort).iter().rev() {
            if let Some((guard, value)) = body.solve(formal) {
                let name = self.is_terse.then(|| self.small(value.clone()));
                let guard = name.map_or(guard.clone(), |name| guard.replace(&value, &name));
                return self.small(guard) & formal.equals(&self.small(value));
            }
        }
        if body.size() > LARGEST_UNNAMED { self.name(body) } else { body }
    }

    fn pairs(&mut self, term: Term, domain: &Domain) -> (Fo, Support) {
        let [a, b] = Fo::formals(domain.sort());
        let row = std::slice::from_ref(&a);
        let operands = term.args().iter().filter(|operand| operand.sort() == ir::Sort::Rel);
        let operands: Vec<Supported> = operands.map(|&operand| self.relation(operand, domain)).collect();
        let body = |x: &Supported| x.relation.body.clone();
        match (term.op(), &operands[..]) {
            (&Op::Var(var), _) => {
                let body = match var.ty {
                    Type::Point => a.equals(&self.variable(var)),
                    Type::Set => self.symbol(var).of(row),
                    Type::Map => b.equals(&self.symbol(var).of(row)),
                    _ => self.symbol(var).of(&[a, b]),
                };
                (body, Support::UNKNOWN)
            }
            (Op::Named(_), [x, ..]) => (body(x), x.support),
            (Op::Bot, _) => (Fo::bool(false), Support::INSIDE),
            (Op::Top, _) => (Fo::bool(true), Support::UNKNOWN),
            (Op::Id, _) => (a.equals(&b), Support::DIAGONAL),
            (Op::Ite, [x, y]) => (self.condition(term.args()[0]).ite(body(x), body(y)), x.support.either(y.support)),
            (Op::Union, [x, y]) => (self.union(term, x, y, domain), x.support.union(y.support)),
            (Op::Inter, [x, y]) => (body(x) & body(y), x.support.meet(y.support)),
            (Op::Complement, [x]) => (!body(x), Support::UNKNOWN),
            (Op::Transpose, [x]) => (x.relation.transposed().body, x.support.transposed()),
            (Op::Compose, [x, y]) => self.compose(x, y, domain),
            (Op::Star, [x]) => (self.star(x, domain).body, Support::DIAGONAL),
            (Op::Zero, _) => (a.equals(&self.order().node(&Fo::int(0))), Support::UNKNOWN),
            (Op::Successor, _) => (self.order().successor().body, Support::UNKNOWN),
            (Op::Node, _) => {
                let (order, number) = (self.order(), self.operand(term.args()[0]));
                (number.indexes(&order.size) & a.equals(&order.node(&number)), Support::UNKNOWN)
            }
            (&Op::Unpacked(container), _) => (self.unpacked(container, term.args()[0]), Support::UNKNOWN),
            (Op::Single, _) => (a.equals(&self.operand(term.args()[0])), Support::ROWS),
            (Op::Indices | Op::Graph | Op::Partial | Op::Keyed | Op::Entries, _) => self.leaf(term),
            _ => unreachable!("no other operator gives a relation"),
        }
    }

    /// A write of one function over another at some set is a function. Its formula shows that if the set has a name.
    fn union(&mut self, term: Term, x: &Supported, y: &Supported, domain: &Domain) -> Fo {
        let [a, _] = Fo::formals(domain.sort());
        if let [(Op::Inter, &[set, new]), (Op::Inter, &[others, old])] = [0, 1].map(|at| term.args()[at].view())
            && others == !set
            && let [set, new, old] = [set, new, old].map(|part| self.relation(part, domain).relation)
            && set.body.is_quantified()
            && new.image(&a).is_some()
            && old.image(&a).is_some()
        {
            return self.name(set.body).ite(new.body, old.body);
        }
        x.relation.body.clone() | y.relation.body.clone()
    }

    fn compose(&mut self, x: &Supported, y: &Supported, domain: &Domain) -> (Fo, Support) {
        let ([a, b], middle) = (Fo::formals(domain.sort()), Fo::variable(domain.sort()));
        let path = x.relation.at(&a, &middle) & y.relation.at(&middle, &b);
        // The domain is not empty, for the ends are in it.
        let guarded = path.mentions(&middle) && !x.support.confines_middle(y.support);
        let shortcut = self.shortcut(&x.relation, &y.relation).filter(|_| !guarded || domain.sort() == NODE);
        let body = shortcut
            .unwrap_or_else(|| Fo::exists(std::slice::from_ref(&middle), path & domain.guard(&middle, !guarded)));
        (body, x.support.compose(y.support, guarded))
    }

    /// A composition that needs no quantifier.
    fn shortcut(&self, x: &Relation, y: &Relation) -> Option<Fo> {
        let [a, b] = Fo::formals(x.sort);
        // One or more successors lead to the greater numbers.
        if let Some(order) = &self.order
            && *x == order.successor()
            && *y == order.closure().reach
        {
            return Some(order.index(&a).below(&order.index(&b)));
        }
        // See `axioms::path_end`.
        let closure = self.closure(|closure| closure.reach == *x && closure.is_opaque())?;
        (closure.is_functional() && *y == x.transposed()).then(|| closure.end(&a).equals(&closure.end(&b)))
    }

    /// A closure of the theory, or the reverse of one.
    fn closure(&self, wanted: impl Fn(&Closure) -> bool) -> Option<Closure> {
        self.closures.iter().flat_map(|closure| [closure.clone(), closure.reversed()]).find(wanted)
    }

    fn star(&mut self, x: &Supported, domain: &Domain) -> Relation {
        let [a, b] = Fo::formals(domain.sort());
        // Loops make no difference to a closure, and without them a diagonal formula stays in the domain.
        let step = if x.support.diagonal { x.relation.clone() } else { domain.confine(x) };
        let mut body = step.body.replace(&a.equals(&b), &Fo::bool(false));
        if let Some((guard, value)) = body.solve(&b) {
            let is_loop = |part: &&Fo| matches!(part.view(), (Head::Not, [atom]) if *atom == a.equals(&value));
            body = Fo::all(guard.conjuncts().iter().filter(|part| !is_loop(part)).cloned()) & b.equals(&value);
        } else if let Some((guard, value)) = body.solve(&a) {
            let is_loop = |part: &&Fo| matches!(part.view(), (Head::Not, [atom]) if *atom == b.equals(&value));
            body = Fo::all(guard.conjuncts().iter().filter(|part| !is_loop(part)).cloned()) & a.equals(&value);
        }
        let step = Relation { body, ..step };
        if step.body.as_bool().is_some() {
            return Relation { body: step.body | a.equals(&b), ..step };
        }
        if let Some(known) = self.closure(|closure| closure.step == step || closure.reach == step) {
            return known.reach;
        }
        let closure = Closure::new(step);
        let reach = closure.reach.clone();
        self.closures.push(closure);
        reach
    }
}

fn inclusion(x: &Supported, y: &Supported, domain: &Domain) -> Fo {
    let [a, b] = Fo::formals(domain.sort());
    let holds = x.relation.body.clone().implies(y.relation.body.clone());
    let Support { row, column, forward, backward, diagonal } = x.support;
    let guard = match [&a, &b].map(|formal| holds.mentions(formal)) {
        _ if diagonal && y.support.diagonal => Fo::bool(true),
        // If there is a row, there is a column.
        [_, false] => domain.guard(&a, row),
        [false, true] => domain.guard(&b, column),
        [true, true] => domain.guard(&a, row || column && backward) & domain.guard(&b, column || forward),
    };
    Fo::forall(&[a, b], guard.implies(holds))
}
