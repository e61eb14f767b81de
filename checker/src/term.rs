//! Well-sorted terms. Each is stored once, so two are the same if their numbers are.

use std::collections::{BTreeSet, HashMap};
use std::ops::Index;

use num_bigint::BigInt;

use crate::error::{Result, fail, require};

/// Its number is greater than those of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(pub usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    Bool,
    Int,
    Declared(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    pub name: String,
    pub parameters: Vec<Sort>,
    pub result: Sort,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Number(BigInt),
    Variable(String, Sort),
    Apply(Function),
    /// The operands are the variables and then the body.
    Forall,
    Not,
    /// With no operands it is `true`, as `Or` is `false`.
    And,
    Or,
    Ite,
    Eq,
    Le,
    Add,
    Mul,
    Div,
    Mod,
}

pub struct Node {
    pub op: Op,
    pub args: Vec<Term>,
    pub sort: Sort,
    /// The variables that no quantifier within the term binds.
    pub free: BTreeSet<Term>,
}

#[derive(Default)]
pub struct Terms {
    nodes: Vec<Node>,
    numbers: HashMap<(Op, Vec<Term>), Term>,
}

impl Index<Term> for Terms {
    type Output = Node;

    fn index(&self, term: Term) -> &Node {
        &self.nodes[term.0]
    }
}

impl Terms {
    /// A double negation is dropped, and the sides of an equation have no order.
    pub fn make(&mut self, op: Op, mut args: Vec<Term>) -> Result<Term> {
        let Some(sort) = self.sort(&op, &args) else { return fail("an operator has the wrong operands") };
        match op {
            Op::Not if self[args[0]].op == Op::Not => return Ok(self[args[0]].args[0]),
            Op::Eq => args.sort(),
            _ => {}
        }
        let (key, term) = ((op, args), Term(self.nodes.len()));
        if let Some(&known) = self.numbers.get(&key) {
            return Ok(known);
        }
        let (op, args) = key.clone();
        let mut free: BTreeSet<Term> = args.iter().flat_map(|&arg| &self[arg].free).copied().collect();
        match op {
            Op::Variable(..) => _ = free.insert(term),
            Op::Forall => free.retain(|variable| !args[..args.len() - 1].contains(variable)),
            _ => {}
        }
        self.numbers.insert(key, term);
        self.nodes.push(Node { op, args, sort, free });
        Ok(term)
    }

    fn sort(&self, op: &Op, args: &[Term]) -> Option<Sort> {
        use Sort::{Bool, Int};
        let sorts: Vec<&Sort> = args.iter().map(|&arg| &self[arg].sort).collect();
        let are_variables = |terms: &[Term]| terms.iter().all(|&term| matches!(self[term].op, Op::Variable(..)));
        Some(match (op, &sorts[..]) {
            (Op::Number(_), []) | (Op::Mul | Op::Div | Op::Mod, [Int, Int]) => Int,
            (Op::Variable(_, sort), []) => sort.clone(),
            (Op::Apply(function), _) if sorts.iter().copied().eq(&function.parameters) => function.result.clone(),
            (Op::Forall, [_, .., Bool]) if are_variables(&args[..args.len() - 1]) => Bool,
            (Op::Not, [Bool]) | (Op::Le, [Int, Int]) => Bool,
            (Op::And | Op::Or, _) if sorts.iter().all(|&sort| *sort == Bool) => Bool,
            (Op::Ite, &[Bool, a, b]) if a == b => a.clone(),
            (Op::Eq, [a, b]) if a == b => Bool,
            (Op::Add, [_, ..]) if sorts.iter().all(|&sort| *sort == Int) => Int,
            _ => return None,
        })
    }

    pub fn not(&mut self, formula: Term) -> Result<Term> {
        self.make(Op::Not, vec![formula])
    }

    /// A formula without its negation, and whether it had none.
    pub fn atom(&self, formula: Term) -> (Term, bool) {
        if self[formula].op == Op::Not { (self[formula].args[0], false) } else { (formula, true) }
    }

    /// The roots, and the operands of each term among these that is to be entered.
    pub fn beneath(&self, roots: &[Term], enter: impl Fn(&Node) -> bool) -> BTreeSet<Term> {
        let (mut found, mut pending) = (BTreeSet::new(), roots.to_vec());
        while let Some(term) = pending.pop() {
            if found.insert(term) && enter(&self[term]) {
                pending.extend(&self[term].args);
            }
        }
        found
    }

    /// The body of a closed `forall`, with closed terms for its variables. So no variable can be captured.
    pub fn instance(&mut self, quantifier: Term, values: &[Term]) -> Result<Term> {
        let Node { op: Op::Forall, args, free, .. } = &self[quantifier] else { return fail("expected a `forall`") };
        let (variables, body) = (args[..args.len() - 1].to_vec(), args[args.len() - 1]);
        let fits = |(&variable, &value)| self[variable].sort == self[value].sort && self[value].free.is_empty();
        let all_fit = variables.len() == values.len() && variables.iter().zip(values).all(fits);
        require(free.is_empty() && all_fit, "the values do not fit the variables")?;
        let changes = |node: &Node| variables.iter().any(|variable| node.free.contains(variable));
        let mut images: HashMap<Term, Term> = variables.iter().copied().zip(values.iter().copied()).collect();
        for term in self.beneath(&[body], changes) {
            let Node { op, args, .. } = &self[term];
            if changes(&self[term]) && !variables.contains(&term) {
                let rebinds = *op == Op::Forall && args[..args.len() - 1].iter().any(|it| variables.contains(it));
                require(!rebinds, "a variable is bound twice")?;
                let image = self.make(op.clone(), args.iter().map(|arg| *images.get(arg).unwrap_or(arg)).collect())?;
                images.insert(term, image);
            }
        }
        Ok(*images.get(&body).unwrap_or(&body))
    }
}
