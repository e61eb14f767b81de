//! Whether terms that come from a file are ones that the engines have a meaning for.
//!
//! The engines rely on all that [`Op`] says of its operands. The front end keeps to that by construction, and a lock or
//! a cache need not.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::universe::is_atom;
use super::{Entry, IntType, Op, Recursion, Sort, Term, Type, Var};

/// As for a written formula, with room for the values of its variables.
const DEEPEST: u32 = 1100;
const LARGEST: usize = 60_000;
const MOST_BINDERS: u32 = 24;
/// How far past the first the number of a bound variable may lie.
const BINDER_NUMBERS: u32 = 1 << 10;
const LONGEST_NUMBER: u64 = 4096;

/// A formula, or the value of a variable. Its free variables are not looked at.
pub fn is_well_formed(term: Term) -> bool {
    Checker::default().root(term).is_some_and(|found| found.sources.is_empty())
}

/// A part of a variant, which may be a relation whose universe is still open.
pub fn is_well_formed_measure(term: Term) -> bool {
    match term.sort() {
        Sort::Int => is_well_formed(term),
        // A relation that folding would lose might count for one value of the variant and not for the other.
        Sort::Rel => Checker::default().root(term).is_some() && term.folded() == term,
        _ => false,
    }
}

/// Whether a value of the term's sort may be kept in a variable of this type. Only of points and mappings is more
/// than the sort taken for granted.
pub fn may_hold(ty: Type, value: Term) -> bool {
    is_type(ty) && ty.sort() == value.sort() && (!matches!(ty, Type::Point | Type::Map) || shape(value) == Some(ty))
}

/// What a subterm leaves to the terms around it.
#[derive(Clone, Default)]
struct Needs {
    /// Bound variables without their binders.
    loose: BTreeSet<Var>,
    /// Divisors that no conditional has compared with zero.
    divisors: BTreeSet<Term>,
    /// Of a relation: what a `Within` must list, and whether it has a leaf on the nodes.
    sources: BTreeSet<Term>,
    on_nodes: bool,
}

#[derive(Default)]
struct Checker<'d> {
    /// The parameters of the definition whose body this is.
    recurs_on: Option<&'d [Var]>,
}

impl Checker<'_> {
    fn root(&self, root: Term) -> Option<Needs> {
        let parts = Term::subterms([root]);
        let is_small = root.depth() <= DEEPEST && root.binders() <= MOST_BINDERS && parts.len() <= LARGEST;
        if !is_small || !parts.iter().all(|&part| self.has_operands(part)) {
            return None;
        }
        let mut definitions = HashSet::new();
        // A subterm that is only printed may lack a meaning, so a fault counts only once it gets to the root.
        let mut known: HashMap<Term, Option<Needs>> = HashMap::new();
        for part in parts {
            if matches!(part.op(), Op::Apply(of) if definitions.insert(of) && !is_definition(of)) {
                return None;
            }
            let needs = needs(part, &known);
            known.insert(part, needs);
        }
        let found = known.remove(&root)??;
        let is_mixed = found.on_nodes && !found.sources.is_empty();
        (found.loose.is_empty() && found.divisors.is_empty() && !is_mixed && !is_open_atom(root, &found))
            .then_some(found)
    }

    /// Whether the operands are as many, and of the sorts, that the operator takes.
    fn has_operands(&self, term: Term) -> bool {
        use Sort::{Bool, BoolArray, Int, IntArray, Rel};
        let (op, args) = term.view();
        let sorts = Vec::from_iter(args.iter().map(|arg| arg.sort()));
        let all = |sorts: &[Sort], wanted: Sort| sorts.iter().all(|&sort| sort == wanted);
        let takes = |parameters: &[Var]| parameters.iter().map(|var| var.ty.sort()).eq(sorts.iter().copied());
        let is_rows = |sort: Sort| (1..=2).contains(&sort.depth());
        match (op, &sorts[..]) {
            (Op::Var(var), []) => is_type(var.ty),
            (Op::Int(value), []) => value.bits() <= LONGEST_NUMBER,
            (Op::Bool(_) | Op::Size | Op::Bot | Op::Top | Op::Id | Op::Zero | Op::Successor, []) => true,
            (Op::Ite, &[Bool, a, b]) | (Op::Eq, &[a, b]) => a == b,
            (Op::Named(_), [_, ..]) | (Op::Not, [Bool]) | (Op::Le, [Int, Int] | [Rel, Rel]) => true,
            (Op::Quote(text), [Bool, ..]) => text.pieces.len() == sorts.len(),
            (Op::And | Op::Or, [_, _, ..]) => all(&sorts, Bool),
            (Op::Forall(var), [Bool]) => is_binder(*var) && !var.ty.sort().is_array(),
            (Op::Tabulate(var), &[entry]) => is_binder(*var) && var.ty == Type::INDEX && entry != Rel,
            (Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod, [Int, Int]) | (Op::Node | Op::Single, [Int]) => true,
            (Op::Card | Op::Pairs | Op::Index | Op::Complement | Op::Transpose | Op::Star, [Rel]) => true,
            (Op::Union | Op::Inter | Op::Compose, [Rel, Rel]) => true,
            (Op::Len | Op::Indices, [array]) | (Op::Select | Op::Resize, [array, Int]) => array.is_array(),
            (Op::Store, &[array, Int, entry]) => array.is_array() && array.entry() == entry,
            (Op::Graph, &[rows]) | (Op::Keyed, &[IntArray, rows]) => is_rows(rows),
            (Op::Partial, [BoolArray, IntArray]) | (Op::Entries, [IntArray]) => true,
            (Op::Within, [_, _, ..]) => is_atom(args[0]) && args[1..].iter().all(|&source| is_source(source)),
            (Op::Sum, [Int, Int, IntArray]) | (Op::Nth, [Int, Int, BoolArray, Int]) => true,
            (Op::Least, [Int, Int, columns @ ..]) => !columns.is_empty() && all(columns, IntArray),
            (Op::Occurs | Op::Permutation, [_, _, ..]) if sorts.len().is_multiple_of(2) => {
                let (columns, rest) = sorts.split_at(sorts.len() / 2);
                all(columns, IntArray) && all(rest, if *op == Op::Occurs { Int } else { IntArray })
            }
            (Op::Bits(op), _) => sorts.len() == op.arity() && all(&sorts, Int),
            (Op::Apply(definition), _) => takes(definition.parameters()),
            (Op::Packed(_), [Rel]) => true,
            (Op::Unpacked(container), &[array]) => array == container.packed().sort(),
            (Op::Recur, _) => self.recurs_on.is_some_and(takes),
            _ => false,
        }
    }
}

fn needs(term: Term, known: &HashMap<Term, Option<Needs>>) -> Option<Needs> {
    let (op, args) = term.view();
    if let Op::Named(_) | Op::Quote(_) = op {
        return known[&args[0]].clone();
    }
    let mut all = Needs::default();
    for (at, &arg) in args.iter().enumerate() {
        let own = known[&arg].as_ref()?;
        let is_closed_here = *op == Op::Within && at == 0;
        if is_open_atom(arg, own) && !is_closed_here {
            return None;
        }
        let is_guarded =
            |by: &Term| *op == Op::Ite && at == 2 && args[0].meaning() == Term::raw(Op::Eq, &[*by, Term::int(0)]);
        all.loose.extend(&own.loose);
        all.divisors.extend(own.divisors.iter().filter(|by| !is_guarded(by)));
        if arg.sort() == Sort::Rel && *op != Op::Within || is_closed_here {
            all.sources.extend(&own.sources);
            all.on_nodes |= own.on_nodes;
        }
    }
    match (op, args) {
        (Op::Var(var), _) => {
            all.loose.extend(Some(var).filter(|var| var.id >= Var::FIRST_BOUND));
            all.on_nodes = var.ty.sort() == Sort::Rel;
        }
        (Op::Forall(var) | Op::Tabulate(var), _) => {
            // A test outside the binder would be of another variable.
            let reads = |by: &Term| known[by].as_ref().is_none_or(|needs| needs.loose.contains(var));
            if all.divisors.iter().any(reads) {
                return None;
            }
            all.loose.remove(var);
        }
        (Op::Div | Op::Mod, &[_, by]) if by.meaning().as_int().is_none_or(|by| by.bits() == 0) => {
            all.divisors.insert(by);
        }
        (Op::Zero | Op::Successor | Op::Node | Op::Unpacked(_), _) => all.on_nodes = true,
        (Op::Packed(_), _) if !all.sources.is_empty() => return None,
        (Op::Graph | Op::Indices | Op::Single, &[source]) => _ = all.sources.insert(source),
        (Op::Partial | Op::Keyed | Op::Entries, _) => _ = all.sources.insert(term),
        (Op::Index, &[point]) if !is_point(point) => return None,
        (Op::Within, [_, listed @ ..]) => {
            let sources = std::mem::take(&mut all.sources);
            if all.on_nodes || !sources.iter().all(|source| listed.contains(source)) {
                return None;
            }
        }
        _ => {}
    }
    Some(all)
}

/// Whether it compares or counts relations that are made from arrays, so that a `Within` must stand around it.
fn is_open_atom(term: Term, needs: &Needs) -> bool {
    term.sort() != Sort::Rel && !needs.sources.is_empty()
}

fn is_source(term: Term) -> bool {
    match term.sort() {
        Sort::Rel => matches!(term.op(), Op::Partial | Op::Keyed | Op::Entries),
        sort => sort != Sort::Bool,
    }
}

fn is_point(term: Term) -> bool {
    shape(term) == Some(Type::Point)
}

/// Whether a relation plainly is a point or a mapping.
fn shape(term: Term) -> Option<Type> {
    let mut shapes: HashMap<Term, Type> = HashMap::new();
    for part in Term::subterms([term]) {
        let is = |term: Term, ty: Type| shapes.get(&term) == Some(&ty);
        let shape = match part.view() {
            (Op::Var(var), _) => Some(var.ty),
            (Op::Zero, _) => Some(Type::Point),
            (Op::Id, _) => Some(Type::Map),
            (Op::Unpacked(container), _) => Some(container.unpacked()),
            (Op::Named(_), [inner, ..]) => shapes.get(inner).copied(),
            (Op::Ite, &[test, a, b])
                if let (Op::Node, &[at]) = a.view()
                    && test == at.lies_in(Term::int(0), Term::size()) =>
            {
                shapes.get(&b).copied().filter(|&ty| ty == Type::Point)
            }
            (Op::Ite, &[test, a, b]) if *b.op() == Op::Zero && test == a.is_point() => Some(Type::Point),
            (Op::Ite, &[_, a, b]) => shapes.get(&a).copied().filter(|&ty| is(b, ty)),
            (Op::Compose, &[back, node]) if is(back.t(), Type::Map) && is(node, Type::Point) => Some(Type::Point),
            (Op::Union, &[new, old])
                if let ((Op::Inter, &[index, value]), (Op::Inter, &[others, map])) = (new.view(), old.view()) =>
            {
                let is_update = others == !index && is(index, Type::Point) && is(value.t(), Type::Point);
                (is_update && is(map, Type::Map)).then_some(Type::Map)
            }
            _ => None,
        };
        shapes.extend(shape.map(|shape| (part, shape)));
    }
    shapes.remove(&term)
}

fn is_definition(definition: &Recursion) -> bool {
    let (parameters, variant, body) = (definition.parameters(), definition.variant(), definition.body());
    let is_parameter = |(var, id): (&Var, u32)| {
        let is_loosest = matches!(
            var.ty,
            Type::Bool
                | Type::INDEX
                | Type::Array(Entry::Bool | Entry::Int(IntType::Unbounded))
                | Type::Rows(_, Entry::Bool | Entry::Int(IntType::Unbounded))
        );
        var.id == id && is_type(var.ty) && is_loosest
    };
    let is_wrapper = |part: &Term| matches!(part.op(), Op::Named(_) | Op::Quote(_));
    parameters.iter().zip(0..).all(is_parameter)
        && [variant, body].iter().all(|term| term.sort() == Sort::Int)
        && Term::free_vars([variant, body]).iter().all(|var| parameters.contains(var))
        && !Term::subterms([variant, body]).iter().any(is_wrapper)
        && is_well_formed(variant)
        && Checker { recurs_on: Some(parameters) }.root(body).is_some()
}

fn is_binder(var: Var) -> bool {
    (Var::FIRST_BOUND..Var::FIRST_BOUND + BINDER_NUMBERS).contains(&var.id) && is_type(var.ty)
}

fn is_type(ty: Type) -> bool {
    let is_range = |range| match range {
        IntType::Signed(bits) | IntType::Unsigned(bits) => (1..=128).contains(&bits),
        IntType::Unbounded => true,
    };
    let is_entry = |entry| if let Entry::Int(range) = entry { is_range(range) } else { true };
    match ty {
        Type::Int(range) => is_range(range),
        Type::Array(entry) => is_entry(entry),
        Type::Rows(depth, entry) => (2..=MOST_BINDERS).contains(&depth.into()) && is_entry(entry),
        Type::Bool | Type::Point | Type::Set | Type::Map | Type::Rel => true,
    }
}

#[cfg(test)]
mod tests;
