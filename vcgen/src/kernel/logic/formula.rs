//! The representation of terms and formulas.
//!
//! Bound variables are de Bruijn indices, so formulas that differ only in their names are equal, and no substitution
//! can capture. Negation stands on atoms alone.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::ir::BigInt;
use crate::smt::Sort;

/// The sort of the node universe. Relations made from arrays are over [`Sort::Int`] instead.
pub const NODE: Sort = Sort::Uninterpreted(0);

/// Only the order of two numbers ever matters, so a search does not depend on what else the process has done.
fn fresh_number() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(2);
    NEXT.fetch_add(1, Relaxed)
}

/// What a symbol stands for. It guides instantiation, and has no bearing on validity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// Its values are not the ends of edges.
    Data,
    /// The number of members of a set.
    Count,
    /// From nodes to nodes.
    Link,
    /// From places in a list to nodes.
    List,
    /// The length of a row.
    Length,
    /// A sum over a range.
    Sum,
    /// An operation on bits.
    Bits,
    /// The end of the path from a node.
    End,
    /// The class of a node under an equivalence.
    Class,
    /// From the indices of a list to those of a permutation of it.
    Bijection,
    /// A Skolem function.
    Witness,
}

impl Kind {
    pub fn takes_nodes(self) -> bool {
        matches!(self, Self::Link | Self::End | Self::Class)
    }

    pub fn is_total(self) -> bool {
        matches!(self, Self::Count | Self::Sum)
    }

    pub fn gives_nodes(self) -> bool {
        matches!(self, Self::Link | Self::List | Self::End | Self::Bijection | Self::Witness)
    }
}

/// An uninterpreted function or predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Symbol {
    /// Private, so that nobody can name a symbol before it is made.
    number: u64,
    pub stem: &'static str,
    pub result: Sort,
    pub kind: Kind,
    /// It abbreviates a formula over older symbols. Like `kind`, this only guides instantiation.
    pub is_defined: bool,
}

impl Symbol {
    pub fn new(stem: &'static str, result: Sort, kind: Kind) -> Self {
        Self { number: fresh_number(), stem, result, kind, is_defined: false }
    }

    /// A new symbol that is to abbreviate a formula.
    pub fn defined(result: Sort, kind: Kind) -> Self {
        Self { is_defined: true, ..Self::new("def", result, kind) }
    }

    pub fn of(self, args: &[Fo]) -> Fo {
        Fo::raw(Head::Apply(self), args.to_vec())
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Head {
    Bool(bool),
    Int(BigInt),
    Free(u64, Sort),
    Bound(u32, Sort),
    Apply(Symbol),
    Not,
    And,
    Or,
    /// Of nodes or integers.
    Eq,
    Le,
    /// Of nodes or integers. The condition has no quantifier.
    Ite,
    Add,
    Sub,
    Mul,
    Div,
    Mod,
    Forall(Sort),
    Exists(Sort),
}

/// A term or a formula.
#[derive(Clone)]
pub struct Fo(Rc<Node>);

struct Node {
    head: Head,
    args: Vec<Fo>,
    sort: Sort,
    hash: u64,
    /// A hash that ignores the numbers of symbols and free variables.
    shape: u64,
    size: u32,
    /// One bit for each free variable, by its number modulo 64.
    free: u64,
    /// How many binders it needs around it.
    loose: u32,
    quantified: bool,
}

fn mix(state: u64, word: u64) -> u64 {
    let product = (state ^ word).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ (product >> 29)
}

impl Fo {
    pub(super) fn raw(head: Head, args: Vec<Fo>) -> Self {
        let (sort, mut shape, number) = match &head {
            Head::Bool(value) => (Sort::Bool, u64::from(*value), 0),
            Head::Int(value) => (Sort::Int, value.iter_u64_digits().fold(2, mix), 0),
            Head::Free(number, sort) => (*sort, 3, *number),
            Head::Bound(index, sort) => (*sort, mix(4, (*index).into()), 0),
            Head::Apply(symbol) => (symbol.result, 5, symbol.number),
            Head::Not => (Sort::Bool, 6, 0),
            Head::And => (Sort::Bool, 7, 0),
            Head::Or => (Sort::Bool, 8, 0),
            Head::Eq => (Sort::Bool, 9, 0),
            Head::Le => (Sort::Bool, 10, 0),
            Head::Ite => (args[1].sort(), 11, 0),
            Head::Add => (Sort::Int, 12, 0),
            Head::Sub => (Sort::Int, 13, 0),
            Head::Mul => (Sort::Int, 14, 0),
            Head::Div => (Sort::Int, 15, 0),
            Head::Mod => (Sort::Int, 16, 0),
            Head::Forall(_) => (Sort::Bool, 17, 0),
            Head::Exists(_) => (Sort::Bool, 18, 0),
        };
        let binder = matches!(head, Head::Forall(_) | Head::Exists(_));
        let (mut hash, mut size, mut quantified) = (mix(mix(shape, 0), number), 1u32, binder);
        let mut free = if let Head::Free(..) = head { 1 << (number % 64) } else { 0 };
        let mut loose = if let Head::Bound(index, _) = head { index + 1 } else { 0 };
        for Fo(arg) in &args {
            hash = mix(mix(hash, 0), arg.hash);
            shape = mix(mix(shape, 0), arg.shape);
            size = size.saturating_add(arg.size);
            free |= arg.free;
            loose = loose.max(arg.loose);
            quantified |= arg.quantified;
        }
        let loose = loose.saturating_sub(binder.into());
        Self(Rc::new(Node { head, args, sort, hash, shape, size, free, loose, quantified }))
    }

    /// A variable that differs from all others.
    pub fn variable(sort: Sort) -> Self {
        Self::raw(Head::Free(fresh_number(), sort), Vec::new())
    }

    /// The two variables over which the formula of a relation is written: its row and its column.
    pub fn formals(sort: Sort) -> [Self; 2] {
        [0, 1].map(|number| Self::raw(Head::Free(number, sort), Vec::new()))
    }

    /// The variable over which the index of an array is written, at this depth. The first is also the row of
    /// [`Fo::formals`].
    pub fn position(depth: usize) -> Self {
        Self::raw(Head::Free(0u64.wrapping_sub(depth as u64), Sort::Int), Vec::new())
    }

    pub fn head(&self) -> &Head {
        &self.0.head
    }

    pub fn args(&self) -> &[Fo] {
        &self.0.args
    }

    pub fn view(&self) -> (&Head, &[Fo]) {
        (&self.0.head, &self.0.args)
    }

    pub fn sort(&self) -> Sort {
        self.0.sort
    }

    /// The number of operators, with shared parts counted each time.
    pub fn size(&self) -> u32 {
        self.0.size
    }

    /// A hash that is the same in every run, and ignores which symbols and free variables occur.
    pub fn shape(&self) -> u64 {
        self.0.shape
    }

    pub fn is_quantified(&self) -> bool {
        self.0.quantified
    }

    /// Whether it has no free variable, and no bound one outside its binder.
    pub fn is_closed(&self) -> bool {
        self.0.free == 0 && self.0.loose == 0
    }

    /// Whether it is a closed formula in which all sorts agree.
    pub fn is_sentence(&self) -> bool {
        self.is_closed() && self.is_of(Sort::Bool)
    }

    /// Whether it has this sort, each operand has the sort that its place needs, and each bound variable has a binder.
    pub fn is_of(&self, sort: Sort) -> bool {
        self.fits(sort, &mut Vec::new())
    }

    fn fits(&self, sort: Sort, binders: &mut Vec<Sort>) -> bool {
        let mut all = |parts: &[Fo], sort| parts.iter().all(|part| part.fits(sort, binders));
        self.sort() == sort
            && match self.view() {
                (Head::Bool(_) | Head::Int(_) | Head::Free(..), _) => true,
                (&Head::Bound(index, _), _) => binders.iter().rev().nth(index as usize) == Some(&sort),
                (Head::Apply(_), args) => args.iter().all(|arg| arg.fits(arg.sort(), binders)),
                (Head::Not | Head::And | Head::Or, parts) => all(parts, Sort::Bool),
                (Head::Eq, sides) => all(sides, sides[0].sort()),
                (Head::Ite, parts) => all(&parts[..1], Sort::Bool) && all(&parts[1..], sort),
                (Head::Le | Head::Add | Head::Sub | Head::Mul | Head::Div | Head::Mod, parts) => all(parts, Sort::Int),
                (&(Head::Forall(bound) | Head::Exists(bound)), parts) => {
                    binders.push(bound);
                    let fits = parts[0].fits(Sort::Bool, binders);
                    binders.pop();
                    fits
                }
            }
    }

    pub(in crate::kernel) fn loose(&self) -> u32 {
        self.0.loose
    }

    pub fn is_variable(&self) -> bool {
        matches!(self.0.head, Head::Free(..))
    }

    /// Whether it is made of variables, numbers and uninterpreted functions, as a pattern must be.
    pub fn is_matchable(&self) -> bool {
        matches!(self.head(), Head::Free(..) | Head::Int(_) | Head::Apply(_))
            && self.args().iter().all(Self::is_matchable)
    }

    pub fn as_bool(&self) -> Option<bool> {
        if let Head::Bool(value) = self.0.head { Some(value) } else { None }
    }

    pub fn symbol(&self) -> Option<Symbol> {
        if let Head::Apply(symbol) = self.0.head { Some(symbol) } else { None }
    }

    /// False only if the two share no free variable.
    pub(super) fn may_share_variables(&self, other: &Self) -> bool {
        self.0.free & other.0.free != 0
    }

    pub fn mentions(&self, variable: &Self) -> bool {
        self.may_share_variables(variable) && (self == variable || self.args().iter().any(|arg| arg.mentions(variable)))
    }

    /// Visits each subterm, outermost first, and beneath it if `enter` says so.
    pub fn walk(&self, enter: &mut dyn FnMut(&Fo) -> bool) {
        if enter(self) {
            self.args().iter().for_each(|arg| arg.walk(enter));
        }
    }

    /// In order of first occurrence.
    pub fn variables(&self) -> Vec<Fo> {
        let mut found = Vec::new();
        self.walk(&mut |part| {
            if part.is_variable() && !found.contains(part) {
                found.push(part.clone());
            }
            part.0.free != 0
        });
        found
    }

    pub fn symbols(&self) -> std::collections::BTreeSet<Symbol> {
        let mut found = std::collections::BTreeSet::new();
        self.walk(&mut |part| {
            found.extend(part.symbol());
            true
        });
        found
    }
}

impl PartialEq for Fo {
    fn eq(&self, other: &Self) -> bool {
        self.0.hash == other.0.hash && (Rc::ptr_eq(&self.0, &other.0) || self.view() == other.view())
    }
}

impl Eq for Fo {}

impl Hash for Fo {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Fo {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.0.shape != other.0.shape {
            return (self.0.size, self.0.shape).cmp(&(other.0.size, other.0.shape));
        }
        if Rc::ptr_eq(&self.0, &other.0) { Ordering::Equal } else { self.view().cmp(&other.view()) }
    }
}

impl PartialOrd for Fo {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Debug for Fo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (before, between) = match self.head() {
            Head::Bool(value) => return write!(f, "{value}"),
            Head::Int(value) => return write!(f, "{value}"),
            Head::Free(number, _) => return write!(f, "x{number}"),
            Head::Bound(index, _) => return write!(f, "#{index}"),
            Head::Not => return write!(f, "!{:?}", self.args()[0]),
            Head::Forall(_) => return write!(f, "all {:?}", self.args()[0]),
            Head::Exists(_) => return write!(f, "some {:?}", self.args()[0]),
            Head::Apply(symbol) if self.args().is_empty() => return write!(f, "{}{}", symbol.stem, symbol.number),
            Head::Apply(symbol) => (format!("{}{}", symbol.stem, symbol.number), ", "),
            Head::Ite => ("ite".to_owned(), ", "),
            Head::And => (String::new(), " & "),
            Head::Or => (String::new(), " | "),
            Head::Eq => (String::new(), " = "),
            Head::Le => (String::new(), " <= "),
            Head::Add => (String::new(), " + "),
            Head::Sub => (String::new(), " - "),
            Head::Mul => (String::new(), " * "),
            Head::Div => (String::new(), " / "),
            Head::Mod => (String::new(), " % "),
        };
        let args: Vec<String> = self.args().iter().map(|arg| format!("{arg:?}")).collect();
        write!(f, "{before}({})", args.join(between))
    }
}
