//! From first-order formulas to a query that is satisfiable if they are.

mod variants;

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use super::{Cue, Law};
use crate::kernel::logic::{Clause, Fo, Head, Kind, NODE, Symbol};
use crate::smt::{Expr, Function, Query, Sort};
use variants::open_terms;

/// How the solver is to find instances.
#[derive(Clone, Copy)]
pub enum Style {
    /// By its own means.
    Native,
    /// From what is true so far. An atom that is asserted comes with a twin, which nothing denies and which patterns
    /// mention. The solver matches only what its present assignment depends on, and so only the twins of true atoms.
    Chaining(Triggers),
}

/// Advice on when to make the instances of a clause. Bad advice can only lose instances.
#[derive(Clone, Copy)]
pub struct Triggers {
    /// Variables, each with a value at which it is worth trying anyway.
    pub instances: fn(&Clause) -> Vec<(Fo, Fo)>,
    /// Patterns, by weight.
    pub patterns: fn(&Clause) -> BTreeMap<u32, Vec<Vec<Cue>>>,
    /// What it costs for a node to become [live](Cue::Live).
    pub awakening: u32,
    /// If this is given, all closed nodes are live and no others awake. It is what it costs for the value of a function
    /// at a live node to become so, if that can.
    pub spread: Option<fn(Kind) -> Option<u32>>,
    /// If this is given, a clause is stated once for each of these substitutions, which make an index such as `k + 1` a
    /// variable. More is then also done to let patterns match and witnesses coincide.
    pub variants: Option<fn(&Clause) -> Vec<Substitution>>,
}

/// Variables, each with its value.
pub type Substitution = Vec<(Fo, Fo)>;

/// A closed formula, and the law that says the same, if there is one.
pub(super) type Stated = (Fo, Option<Rc<Law>>);

/// A fact with what it brings into a query.
#[derive(Default)]
struct Parts {
    functions: BTreeMap<Symbol, Vec<Sort>>,
    nodes: BTreeSet<Fo>,
}

pub struct Encoder {
    style: Style,
    facts: HashMap<Stated, Rc<(Expr, Parts)>>,
    terms: HashMap<Fo, Expr>,
    functions: BTreeMap<Symbol, Function>,
    markings: BTreeMap<Symbol, Expr>,
    witnesses: HashMap<Fo, Symbol>,
    /// Constants that equal closed terms which no pattern may contain.
    aliases: HashMap<Fo, Fo>,
    /// Stand-ins for the free variables of a formula, by position and sort.
    places: BTreeMap<(usize, Sort), Fo>,
    /// Symbols that exist only to be matched. Facts about them are true if they are constantly true.
    markers: BTreeMap<(&'static str, Sort), Function>,
    twins: BTreeMap<Symbol, Function>,
    parts: Parts,
}

impl Encoder {
    pub fn new(style: Style) -> Self {
        Self {
            style,
            facts: HashMap::new(),
            terms: HashMap::new(),
            functions: BTreeMap::new(),
            markings: BTreeMap::new(),
            witnesses: HashMap::new(),
            aliases: HashMap::new(),
            places: BTreeMap::new(),
            markers: BTreeMap::new(),
            twins: BTreeMap::new(),
            parts: Parts::default(),
        }
    }

    pub(super) fn style(&self) -> Style {
        self.style
    }

    /// Asserts closed formulas. Instances are first sought near the nodes of the last one.
    pub(super) fn assert(&mut self, query: &mut Query, facts: impl IntoIterator<Item = Stated>) {
        let (mut functions, mut nodes, mut last) = (BTreeMap::new(), BTreeSet::new(), None);
        for key in facts {
            if !self.facts.contains_key(&key) {
                let formula = if let Some(law) = &key.1 { self.law(law) } else { self.formula(&key.0) };
                self.facts.insert(key.clone(), Rc::new((formula, std::mem::take(&mut self.parts))));
            }
            let (formula, parts) = &**last.insert(self.facts[&key].clone());
            query.assert(formula.clone());
            functions.extend(parts.functions.clone());
            nodes.extend(parts.nodes.iter().cloned());
        }
        let Style::Chaining(triggers) = self.style else { return };
        query.comment("What patterns may match.");
        for node in &nodes {
            let term = self.term(node);
            query.assert(self.marker("known", vec![term.clone()]));
            query.assert(self.marker("same", vec![term.clone(), term.clone()]));
            let is_near = |last: &Rc<(Expr, Parts)>| last.1.nodes.contains(node) || last.1.nodes.is_empty();
            if triggers.spread.is_some() || last.as_ref().is_some_and(is_near) {
                query.assert(self.marker("live", vec![term]));
            }
        }
        for sort in nodes.iter().map(Fo::sort).filter(|_| triggers.spread.is_none()).collect::<BTreeSet<_>>() {
            let node = [Expr::variable(sort)];
            let [known, live] = ["known", "live"].map(|stem| self.marker(stem, node.to_vec()));
            query.assert(Expr::forall_weighted(&node, vec![vec![known]], triggers.awakening, live));
        }
        functions.into_iter().for_each(|(symbol, sorts)| query.assert(self.marking(symbol, &sorts)));
    }

    fn marker(&mut self, stem: &'static str, args: Vec<Expr>) -> Expr {
        let sorts: Vec<Sort> = args.iter().map(Expr::sort).collect();
        self.markers.entry((stem, sorts[0])).or_insert_with(|| Function::declare(stem, &sorts, Sort::Bool)).apply(args)
    }

    /// Marks the arguments and the value of each use of a function, or gives a condition its twin.
    fn marking(&mut self, symbol: Symbol, sorts: &[Sort]) -> Expr {
        if let Some(known) = self.markings.get(&symbol) {
            return known.clone();
        }
        let variables: Vec<Expr> = sorts.iter().map(|&sort| Expr::variable(sort)).collect();
        let value = self.functions[&symbol].apply(variables.clone());
        if symbol.result == Sort::Bool {
            let twin = apply(&mut self.twins, symbol, "holds", variables.clone());
            return Expr::forall_weighted(&variables, vec![vec![value.clone()]], 1, value.implies(twin));
        }
        if let Style::Chaining(Triggers { spread: Some(spread), .. }) = self.style {
            let Some(weight) = spread(symbol.kind) else { return Expr::bool(true) };
            let mut pattern = vec![value.clone()];
            let nodes = variables.iter().filter(|variable| variable.sort() == symbol.result);
            pattern.extend(nodes.map(|variable| self.marker("live", vec![variable.clone()])));
            return Expr::forall_weighted(&variables, vec![pattern], weight, self.marker("live", vec![value]));
        }
        let mut marks = vec![self.marker("same", vec![value.clone(), value.clone()])];
        if symbol.kind.gives_nodes() {
            marks.push(self.marker("known", vec![value.clone()]));
        }
        if symbol.kind.takes_nodes() {
            marks.extend(variables.iter().map(|variable| self.marker("known", vec![variable.clone()])));
        }
        let mut marking = Expr::forall_weighted(&variables, vec![vec![value.clone()]], 1, Expr::all(marks));
        if symbol.kind.gives_nodes() {
            let from = |variable: &Expr| vec![value.clone(), self.marker("live", vec![variable.clone()])];
            let patterns = variables.iter().map(from).collect();
            marking = marking & Expr::forall_weighted(&variables, patterns, 1, self.marker("live", vec![value]));
        }
        self.markings.insert(symbol, marking.clone());
        marking
    }

    fn formula(&mut self, formula: &Fo) -> Expr {
        match formula.view() {
            (Head::And, parts) => Expr::all(parts.iter().map(|part| self.formula(part))),
            (Head::Or, parts) => Expr::any(parts.iter().map(|part| self.formula(part))),
            (Head::Forall(_), _) => Expr::all(Clause::split(formula).into_iter().map(|clause| self.clause(clause))),
            (&Head::Exists(sort), _) => {
                let witness = self.witness(formula, sort);
                self.formula(&formula.open(&witness))
            }
            (head, args) => {
                self.survey(formula);
                let has_twin =
                    matches!(self.style, Style::Chaining(_)) && matches!(head, Head::Apply(_)) && !args.is_empty();
                if has_twin { self.term(formula) & self.twin(formula) } else { self.term(formula) }
            }
        }
    }

    /// A value that satisfies the body of `formula` if any does. Formulas that are alike share the function.
    fn witness(&mut self, formula: &Fo, sort: Sort) -> Fo {
        let variables = if self.variants().is_some() { open_terms(formula) } else { formula.variables() };
        let place = |(at, variable): (usize, &Fo)| {
            self.places.entry((at, variable.sort())).or_insert_with(|| Fo::variable(variable.sort())).clone()
        };
        let places: Vec<Fo> = variables.iter().enumerate().map(place).collect();
        let key = formula.substitute(&variables, &places);
        self.witnesses.entry(key).or_insert_with(|| Symbol::new("w", sort, Kind::Witness)).of(&variables)
    }

    fn variants(&self) -> Option<fn(&Clause) -> Vec<Substitution>> {
        if let Style::Chaining(triggers) = self.style { triggers.variants } else { None }
    }

    fn law(&mut self, law: &Law) -> Expr {
        let variables: Vec<Expr> = law.variables().iter().map(|variable| self.term(variable)).collect();
        let patterns = law.patterns.iter().map(|cues| cues.iter().map(|cue| self.cue(cue)).collect()).collect();
        // The solver's own limits on instances are far lower than those of chaining.
        let weight = if let Style::Native = self.style { 1 + law.weight / 200 } else { law.weight };
        Expr::forall_weighted(&variables, patterns, weight, self.formula(&law.body))
    }

    fn triggered(&mut self, clause: Clause) -> Expr {
        let clause = if matches!(self.style, Style::Chaining(_)) { flattened(factored(clause)) } else { clause };
        let body = Expr::any(clause.literals.iter().map(|literal| self.formula(literal)));
        let variables: Vec<Expr> = clause.variables.iter().map(|variable| self.term(variable)).collect();
        let (Style::Chaining(triggers), false) = (self.style, variables.is_empty()) else {
            return Expr::forall(&variables, body);
        };
        let mut instances = (triggers.instances)(&clause);
        instances.retain(|(variable, value)| {
            clause.variables.contains(variable) && value.is_closed() && value.is_of(variable.sort())
        });
        let mut copies: Vec<Expr> = instances
            .iter()
            .map(|(variable, value)| {
                let others: Vec<Fo> = clause.variables.iter().filter(|&other| other != variable).cloned().collect();
                self.formula(&Fo::forall(&others, clause.body().replace(variable, value)))
            })
            .collect();
        for (weight, patterns) in (triggers.patterns)(&clause) {
            // A pattern may have variables of its own, which match anything.
            let own = |cues: &Vec<Cue>| {
                let all = cues.iter().flat_map(Cue::terms).flat_map(Fo::variables);
                let is_own =
                    |it: &Fo| !clause.variables.contains(it) && !clause.literals.iter().any(|part| part.mentions(it));
                BTreeSet::from_iter(all.filter(is_own))
            };
            for patterns in patterns.chunk_by(|a, b| own(a) == own(b)) {
                let own = own(&patterns[0]).into_iter().map(|variable| self.term(&variable));
                let variables: Vec<Expr> = variables.iter().cloned().chain(own).collect();
                let patterns = patterns.iter().map(|cues| cues.iter().map(|cue| self.cue(cue)).collect()).collect();
                copies.push(Expr::forall_weighted(&variables, patterns, weight, body.clone()));
            }
        }
        Expr::all(copies)
    }

    fn cue(&mut self, cue: &Cue) -> Expr {
        let (stem, args) = match cue {
            Cue::Occurs(term) => return self.term(term),
            Cue::Holds(atom) => return self.twin(atom),
            Cue::Same(a, b) => ("same", vec![self.term(a), self.term(b)]),
            Cue::Known(variable) => ("known", vec![self.term(variable)]),
            Cue::Live(variable) => ("live", vec![self.term(variable)]),
        };
        self.marker(stem, args)
    }

    /// Notes the functions and the closed nodes of a literal.
    fn survey(&mut self, literal: &Fo) {
        literal.walk(&mut |part| {
            if let Some(symbol) = part.symbol() {
                let closed = part.args().iter().filter(|arg| symbol.kind.takes_nodes() && arg.is_closed());
                self.parts.nodes.extend(closed.cloned());
                if part.is_closed() && (symbol.result == NODE || symbol.kind == Kind::Witness) {
                    self.parts.nodes.insert(part.clone());
                }
                let is_condition = || part != literal && !matches!(literal.view(), (Head::Not, [atom]) if atom == part);
                if !part.args().is_empty() && (symbol.result != Sort::Bool || is_condition()) {
                    self.parts.functions.insert(symbol, part.args().iter().map(Fo::sort).collect());
                }
            }
            true
        });
    }

    fn twin(&mut self, atom: &Fo) -> Expr {
        let args = atom.args().iter().map(|arg| self.term(arg)).collect();
        atom.symbol().map_or(Expr::bool(true), |symbol| apply(&mut self.twins, symbol, "holds", args))
    }

    /// Anything without quantifiers.
    fn term(&mut self, term: &Fo) -> Expr {
        if let Some(known) = self.terms.get(term) {
            return known.clone();
        }
        let args: Vec<Expr> = term.args().iter().map(|arg| self.term(arg)).collect();
        let arg = |at: usize| args[at].clone();
        let encoded = match term.head() {
            Head::Bool(value) => Expr::bool(*value),
            Head::Int(value) => Expr::int(value.clone()),
            Head::Free(_, sort) => Expr::variable(*sort),
            Head::Apply(symbol) => apply(&mut self.functions, *symbol, symbol.stem, args),
            Head::Not => !arg(0),
            Head::And => Expr::all(args),
            Head::Or => Expr::any(args),
            Head::Eq => arg(0).equals(arg(1)),
            Head::Le => arg(0).at_most(arg(1)),
            Head::Ite => arg(0).ite(arg(1), arg(2)),
            Head::Add => arg(0) + arg(1),
            Head::Sub => arg(0) - arg(1),
            Head::Mul => arg(0) * arg(1),
            Head::Div => arg(0).div_euclid(arg(1)),
            Head::Mod => arg(0).rem_euclid(arg(1)),
            Head::Bound(..) | Head::Forall(_) | Head::Exists(_) => unreachable!("no quantifier stands in a term"),
        };
        self.terms.insert(term.clone(), encoded.clone());
        encoded
    }
}

fn apply(functions: &mut BTreeMap<Symbol, Function>, symbol: Symbol, stem: &'static str, args: Vec<Expr>) -> Expr {
    let declare = || Function::declare(stem, &args.iter().map(Expr::sort).collect::<Vec<_>>(), symbol.result);
    functions.entry(symbol).or_insert_with(declare).apply(args)
}

/// The same clause with a variable for each argument of a premise that no pattern may contain: `p(t) -> q` is
/// `forall x. p(x) && x == t -> q`.
fn flattened(mut clause: Clause) -> Clause {
    for at in 0..clause.literals.len() {
        let Some(atom) = clause.premise(&clause.literals[at]).cloned() else { continue };
        let mut args = atom.args().to_vec();
        for arg in args.iter_mut().filter(|arg| !arg.is_matchable()) {
            let variable = Fo::variable(arg.sort());
            clause.literals.push(!variable.equals(arg));
            clause.variables.push(variable.clone());
            *arg = variable;
        }
        clause.literals[at] = !Fo::apply(atom.head().clone(), args);
    }
    clause
}

/// `f(a) == f(b) -> g(a) == g(b)` holds exactly if `g(a) == h(f(a))` for some `h`. That needs far fewer instances.
fn factored(clause: Clause) -> Clause {
    let [a, b] = &clause.variables[..] else { return clause };
    // The side at `a` of an equation that says the same of both variables.
    let kernel = |equation: &Fo| {
        let (Head::Eq, sides) = equation.view() else { return None };
        let is_model = |side: &&Fo| {
            a.sort() == b.sort() && side.variables() == [a.clone()] && side.equals(&side.replace(a, b)) == *equation
        };
        sides.iter().find(is_model).cloned()
    };
    let sides = |x: &Fo, y: &Fo| Some((kernel(&!x.clone())?, kernel(y)?));
    let [x, y] = &clause.literals[..] else { return clause };
    let Some((f, g)) = sides(x, y).or_else(|| sides(y, x)) else { return clause };
    let h = Symbol::new("via", g.sort(), Kind::Data);
    Clause { variables: vec![a.clone()], literals: vec![g.equals(&h.of(&[f]))] }
}
