//! Each axiom and rule, with its symbols read as what they stand for, is given to the Boolean-array engine.

use super::words::{of, successor, variables};
use crate::finite::{self, Outcome};
use crate::ir::{IntType, Op, Term, Type, Var};
use crate::kernel::axioms::{self, Surplus};
use crate::kernel::counting::{self, Pairing};
use crate::kernel::logic::{Clause, Fo, Head, Kind, NODE, Symbol};
use crate::kernel::rules::{Rule, Shape};
use crate::kernel::{Closure, Count, Order, Relation};
use crate::sequent::Sequent;
use crate::smt::Sort;
use crate::solver;

type Meaning = Box<dyn Fn(&[Term]) -> Term>;

/// Symbols with their meanings.
#[derive(Default)]
struct World {
    symbols: Vec<(Symbol, Meaning)>,
}

/// Of each row, the pair with the first column.
fn first(x: Term) -> Term {
    x - x * successor().plus()
}

impl World {
    fn define(&mut self, symbol: Option<Symbol>, meaning: impl Fn(&[Term]) -> Term + 'static) {
        self.symbols.push((symbol.unwrap(), Box::new(meaning)));
    }

    fn fresh(&self, ty: Type) -> Term {
        Term::var(Var { id: self.symbols.len() as u32, ty })
    }

    fn relation(&mut self) -> (Relation, Term) {
        let (symbol, x) = (Symbol::new("rel", Sort::Bool, Kind::Link), self.fresh(Type::Rel));
        self.define(Some(symbol), move |ends| (ends[0] * ends[1].t()).at_most(x));
        (Relation::new(NODE, |a, b| symbol.of(&[a.clone(), b.clone()])), x)
    }

    fn closure(&mut self, step: Relation, x: Term) -> Closure {
        let (closure, a) = (Closure::new(step), Fo::variable(NODE));
        match closure.is_symmetric() {
            true => self.define(closure.symbol(), move |node| first(x.star()).read(node[0])),
            false => self.define(closure.symbol(), move |ends| (ends[0] * ends[1].t()).at_most(x.star())),
        }
        for (direction, reach) in [(closure.clone(), x.star()), (closure.reversed(), x.t().star())] {
            let leaves_for_good = (reach - reach.t()) * Term::top();
            self.define(direction.end(&a).symbol(), move |node| first(reach - leaves_for_good.t()).read(node[0]));
        }
        closure
    }

    /// The closure of any relation, its reverse, and the closure of any symmetric relation.
    fn closures(&mut self) -> [Closure; 3] {
        let (step, x) = self.relation();
        let both_ways = Relation { sort: NODE, body: step.body.clone() | step.transposed().body };
        let closure = self.closure(step, x);
        [closure.reversed(), closure, self.closure(both_ways, x | x.t())]
    }

    fn count(&mut self, of_pairs: bool) -> Count {
        let ((pairs, x), symbol) = (self.relation(), Symbol::new("count", Sort::Int, Kind::Count));
        self.define(Some(symbol), move |_| if of_pairs { of(Op::Pairs, x) } else { of(Op::Card, x & Term::id()) });
        let members = if of_pairs { pairs } else { Relation::new(NODE, |a, _| pairs.at(a, a)) };
        Count { members, of_pairs, count: symbol.of(&[]) }
    }

    fn order(&mut self) -> Order {
        let size = Symbol::new("size", Sort::Int, Kind::Data);
        let order = Order::new(size.of(&[]));
        let wraps = successor() | (!(successor() * Term::top()) & Term::apply(Op::Zero, &[]).t());
        self.define(Some(size), |_| Term::size());
        self.define(Some(order.index), |node| of(Op::Index, node[0]));
        self.define(Some(order.node), |number| {
            let is_node = Term::int(0).at_most(number[0]) & number[0].below(Term::size());
            of(Op::Node, is_node.ite(number[0], Term::int(0)))
        });
        self.define(Some(order.next), move |node| wraps.read(node[0]));
        order
    }

    fn term(&self, formula: &Fo, bound: &[Term]) -> Term {
        if let Head::Forall(sort) | Head::Exists(sort) = *formula.head() {
            let ty = if sort == NODE { Type::Point } else { Type::Int(IntType::Signed(4)) };
            let var = Var { id: 1000 + bound.len() as u32, ty };
            let body = self.term(&formula.args()[0], &[&[Term::var(var)], bound].concat());
            return if let Head::Forall(_) = formula.head() {
                Term::forall(var, body)
            } else {
                Term::exists(var, body)
            };
        }
        let args: Vec<Term> = formula.args().iter().map(|arg| self.term(arg, bound)).collect();
        let op = match formula.head() {
            Head::Apply(symbol) => return self.symbols.iter().find(|(known, _)| known == symbol).unwrap().1(&args),
            Head::Bound(index, _) => return bound[*index as usize],
            Head::Bool(value) => Op::Bool(*value),
            Head::Int(value) => Op::Int(value.clone()),
            Head::Not => Op::Not,
            Head::And => Op::And,
            Head::Or => Op::Or,
            Head::Eq => Op::Eq,
            Head::Le => Op::Le,
            Head::Ite => Op::Ite,
            Head::Add => Op::Add,
            Head::Sub => Op::Sub,
            Head::Mul => Op::Mul,
            other => panic!("no schema has {other:?}"),
        };
        Term::apply(op, &args)
    }

    fn is_valid(&self, formula: &Fo, largest: u32) -> bool {
        holds(self.term(formula, &[]), largest)
    }

    #[track_caller]
    fn check(&self, formula: &Fo) {
        assert!(self.is_valid(formula, 4), "{formula:?}");
    }

    #[track_caller]
    fn check_rule(&self, rule: &Rule) {
        self.check(&rule.premise().clone().implies(rule.conclusion().clone()));
        assert!(!self.is_valid(rule.conclusion(), 3), "the conclusion needs no premise");
        assert!(!self.is_valid(&!rule.premise().clone(), 3), "the premise never holds");
    }
}

fn holds(goal: Term, largest: u32) -> bool {
    let sequent = Sequent { hypotheses: Vec::new(), goals: goal.conjuncts() };
    (1..=largest).all(|size| match finite::check(&sequent, size, solver::from_env(), 200_000_000) {
        Outcome::Holds => true,
        Outcome::Counterexample { .. } => false,
        other => panic!("{other:?}"),
    })
}

#[test]
fn the_axioms_about_paths_hold() {
    let mut world = World::default();
    let (inside, _) = world.relation();
    for closure in &world.closures() {
        for axiom in [axioms::preorder, axioms::contains_steps, axioms::first_edge, axioms::has_step, axioms::has_edge]
        {
            world.check(&axiom(closure));
        }
        world.check(&axioms::exit_edge(closure, &inside));
        world.check(&axioms::last_member(closure, &|a| inside.at(a, a)));
    }
}

#[test]
fn the_rules_about_the_form_of_paths_hold() {
    let mut world = World::default();
    for closure in &world.closures() {
        world.check_rule(&Rule::no_cycle(closure));
        world.check_rule(&Rule::unbranched(closure));
    }
}

#[test]
fn nodes_have_the_same_end_exactly_if_they_reach_a_common_node() {
    let mut world = World::default();
    let ([_, closure, _], [a, b, common]) = (world.closures(), [(); 3].map(|()| Fo::variable(NODE)));
    let meet =
        Fo::exists(std::slice::from_ref(&common), closure.reach().at(&a, &common) & closure.reach().at(&b, &common));
    world.check(
        &axioms::is_univalent(&closure).implies(meet.equals(&closure.end(&a).equals(&closure.end(&b))).always()),
    );
}

#[test]
fn the_inductions_on_nodes_hold() {
    let mut world = World::default();
    let ((p, _), (q, _)) = (world.relation(), world.relation());
    let [from, z, other] = [(); 3].map(|()| Fo::variable(NODE));
    for closure in &world.closures()[1..] {
        let literals = vec![!closure.reach().at(&from, &z), p.at(&from, &z), !q.at(&z, &other)];
        let clause = Clause { variables: vec![from.clone(), z.clone(), other.clone()], literals };
        for general in [false, true] {
            world.check_rule(&Rule::induction(&clause, closure, &from, &z, general).unwrap());
        }
        world.check_rule(&Rule::no_last_failure(&clause, closure, &z).unwrap());
    }
}

#[test]
fn induction_on_an_integer_holds_and_needs_a_bound_on_its_side() {
    let mut world = World::default();
    let (order, (p, _), z) = (world.order(), world.relation(), Fo::variable(Sort::Int));
    let bounds = [!Fo::int(0).at_most(&z), order.size.at_most(&z)];
    let clause = |bounds: &[Fo]| Clause {
        variables: vec![z.clone()],
        literals: [bounds, &[p.at(&order.node(&z), &order.node(&z))]].concat(),
    };
    for upwards in [true, false] {
        world.check_rule(&Rule::counting(&clause(&bounds), &z, upwards).unwrap());
        let near = [z.plus(-2), z.clone(), z.plus(2)];
        world.check_rule(&Rule::first_failure(&clause(&bounds), &z, upwards, &near).unwrap());
        assert!(Rule::first_failure(&clause(&bounds[..1]), &z, upwards, &near).is_some() == upwards);
        assert!(Rule::counting(&clause(&bounds[..1]), &z, upwards).is_some() == upwards);
        assert!(Rule::counting(&clause(&bounds[1..]), &z, upwards).is_some() != upwards);
    }
}

#[test]
fn induction_on_a_measure_holds_whichever_way_its_steps_go() {
    let mut world = World::default();
    let (order, (p, _), z) = (world.order(), world.relation(), Fo::variable(Sort::Int));
    let literals = vec![!z.indexes(&order.size), p.at(&order.node(&z), &order.node(&z))];
    let (clause, others) = (Clause { variables: vec![z.clone()], literals }, [-1, 0, 1].map(|by| vec![z.plus(by)]));
    for measure in [z.clone(), z.plus(-1)] {
        world.check_rule(&Rule::descent(&clause, &measure, &others).unwrap());
    }
}

#[test]
fn the_axioms_about_the_numbers_of_nodes_hold() {
    let mut world = World::default();
    let (order, [a, b]) = (world.order(), [(); 2].map(|()| Fo::variable(NODE)));
    world.check(&(axioms::numbering(&order) & axioms::neighbours(&order)));
    let real = world.closure(order.successor(), successor());
    world.check(&axioms::contains_steps(&real));
    world.check(&real.reach().at(&a, &b).equals(&order.closure().reach().at(&a, &b)).always());
}

#[test]
fn the_axioms_about_counts_hold() {
    for (of_pairs, largest) in [(false, 5), (true, 2)] {
        let mut world = World::default();
        let [x, y, whole] = [(); 3].map(|()| world.count(of_pairs));
        assert!(world.is_valid(&axioms::sum(&x, &y, &whole), largest));
        for rule in [Rule::partition(&whole, &[&x]), Rule::partition(&whole, &[&x, &y])] {
            assert!(world.is_valid(&rule.premise().clone().implies(rule.conclusion().clone()), largest));
            assert!(!world.is_valid(rule.conclusion(), largest));
        }
        for j in [Surplus::None, Surplus::One, Surplus::Two] {
            let rule = Rule::count_bound(&x, &y, j);
            assert!(world.is_valid(&axioms::difference(&x, &y, j), largest));
            assert!(world.is_valid(&rule.premise().clone().implies(rule.conclusion().clone()), largest));
            assert!(!world.is_valid(rule.conclusion(), largest));
        }
    }
}

#[test]
fn a_set_that_embeds_in_another_is_no_larger() {
    for (of_pairs, largest) in [([false, false], 4), ([true, false], 2), ([false, true], 2)] {
        let mut world = World::default();
        let ([x, y], (p, _), (q, _)) = (of_pairs.map(|it| world.count(it)), world.relation(), world.relation());
        let (left, right) = (x.tuple(), y.tuple());
        let holds = p.at(&left[0], &right[0]) & q.at(&left[left.len() - 1], &right[right.len() - 1]);
        let pairing = Pairing { left, right, holds };
        assert!(world.is_valid(&counting::matching(&x, &y, &pairing), largest));
        let embeds = counting::embeds(&x, &y, &pairing);
        assert!(!world.is_valid(&embeds.implies(counting::embeds(&y, &x, &pairing.reversed())), largest));
    }
}

#[test]
fn weighted_counts_balance() {
    let mut world = World::default();
    let sets = [2, -1, -1].map(|weight| (weight, world.count(false)));
    let nodes = [(); 2].map(|()| {
        let (symbol, node) = (Symbol::new("point", NODE, Kind::Link), world.fresh(Type::Point));
        world.define(Some(symbol), move |_| node);
        symbol.of(&[])
    });
    let pairs = [1, -2].map(|weight| (weight, world.count(true)));
    for exact in [false, true] {
        for (sets, apart, largest) in [(&sets[..], &[][..], 4), (&sets, &nodes, 3), (&pairs, &[], 2)] {
            let axiom = counting::balance(sets, apart, exact).unwrap();
            assert!(world.is_valid(&axiom, largest));
            assert!(!world.is_valid(&Fo::any(axiom.disjuncts().iter().filter(|it| !it.is_quantified()).cloned()), 3));
        }
    }
    assert!(counting::balance(&[sets[0].clone(), pairs[0].clone()], &[], true).is_none());
    assert!(counting::balance(&pairs, &nodes, true).is_none());
}

#[test]
fn a_finite_set_has_a_greatest_member() {
    let mut world = World::default();
    let (order, set, [row, column]) = (world.order(), world.count(false), Fo::formals(NODE));
    world.check(&counting::greatest(&set, &order.index(&order.next(&row))).unwrap());
    assert!(counting::greatest(&set, &order.index(&column)).is_none());
}

#[test]
fn a_relation_of_each_shape_fits_its_pattern() {
    let [x] = variables([Type::Rel]);
    for shape in Shape::ALL {
        let mut parts = Vec::new();
        let pattern = shape.pattern(&mut |ty| {
            parts.push(Var { id: 1 + parts.len() as u32, ty });
            Term::var(parts[parts.len() - 1])
        });
        let fits = parts.iter().fold(x.equals(pattern), |body, &part| Term::exists(part, body));
        assert!(holds(shape.premise(x).equals(fits), 3), "{shape:?}");
    }
}
