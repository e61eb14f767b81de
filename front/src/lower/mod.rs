//! From the body of a function to statements of the IR.
//!
//! Each construct is modelled exactly or refused. Lowering an expression appends the statements that run it, in Rust's
//! order of evaluation, and yields terms over the variables as they are after those statements.

mod arrays;
mod calls;
mod closures;
mod containers;
mod control;
mod data;
mod effects;
mod expr;
mod function;
mod generic;
mod inline;
mod instances;
mod iteration;
mod laws;
mod lending;
mod library;
mod loops;
mod macros;
mod methods;
mod operators;
mod overloads;
mod parameters;
mod place;
mod printing;
mod proof;
mod provided;
mod reached;
mod recover;
mod selection;
mod signature;
mod standard;
mod steps;
mod stored;
mod trust;
mod universe;
mod uses;

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::rc::Rc;

pub use function::{Inlining, Lowered, lower, termination};
pub use inline::as_definition;
pub use laws::{Methods, laws};
use proc_macro2::{Ident, LineColumn, Span};
use quote::ToTokens;
pub use reached::check_reached_alike;
pub use signature::Signature;
use tarski_core::ir::{Binding, Callee, Clause, Label, Site, SiteId, Stmt, Term, Var, written};
use tarski_core::levels::MOST_OBLIGATIONS;
use tarski_core::obligation::Kind;
pub use trust::can_check_outputs;

use crate::error::{Faults, Result, fail};
use crate::formula::{Formula, Scope};
use crate::model::Context;
use crate::stream::Operand;
use crate::syntax::{FunctionId, name_of, origin};
use crate::types::{Contract, Lent, Opaque, Place, Ty, Use, Value, is_scratch};

/// How many locals a counterexample shows. Each check holds its own list, so a long body must not make that long.
const MOST_SHOWN: usize = 24;

/// The first and the last token of each place that a message may point at.
#[derive(Clone, Default)]
pub struct Sites(pub Vec<(Span, Span)>);

impl Sites {
    fn add(&mut self, at: impl ToTokens) -> SiteId {
        let mut spans = at.into_token_stream().into_iter().map(|token| token.span());
        let first = spans.next().unwrap_or(Span::call_site());
        self.0.push((first, spans.last().unwrap_or(first)));
        SiteId(self.0.len() as u32 - 1)
    }

    fn located(&self) -> Vec<Site> {
        let site = |&(span, _): &(Span, _)| {
            let origin = origin::of(span);
            Site {
                file: origin.file.name.clone(),
                line: origin.start.line as u32,
                column: origin.start.column as u32 + 1,
            }
        };
        self.0.iter().map(site).collect()
    }
}

#[derive(Clone)]
struct Local {
    name: String,
    hygiene: Option<u32>,
    kind: LocalKind,
}

impl Local {
    fn new(name: &Ident, kind: LocalKind) -> Self {
        Self { name: name_of(name), hygiene: hygiene(name), kind }
    }
}

#[derive(Clone)]
enum LocalKind {
    Variable(Place),
    /// A name for a `&mut` reference. It always points to this place.
    Reference(Place),
    /// A name for anything else that no variable can hold, such as an iterator.
    Fixed(Operand),
    Closure(Rc<stored::Closure>),
    /// Known only to formulas.
    Ghost(Value),
}

/// Where a `break`, `continue` or `return` goes, or where the arms of a `match` meet.
#[derive(Clone)]
struct Target {
    label: Label,
    /// The value that is carried there, once its type is known.
    slot: Option<Place>,
}

/// A loop or labelled block around the current statement.
struct Enclosing {
    name: Option<syn::Lifetime>,
    exit: Target,
    is_loop: bool,
    /// Where `continue` goes, in a loop.
    next: Option<Label>,
    /// The variables at the start of this round, in the body of a loop that asks for them.
    round: Option<Scope>,
}

struct Body<'c, 'a> {
    cx: &'c mut Context<'a>,
    id: FunctionId,
    contract: &'c Contract,
    /// The parameters at entry.
    entry: &'c Scope,
    /// The types that its literals are known to have.
    suffixes: &'c BTreeMap<u32, String>,
    /// Types are still being inferred, so formulas are skipped and the statements will be thrown away.
    draft: bool,
    sites: Sites,
    locals: Vec<Local>,
    enclosing: Vec<Enclosing>,
    /// Where `return` goes.
    end: Target,
    labels: u32,
    out: Vec<Stmt>,
    callees: Vec<Callee>,
    allocates: bool,
    meter: steps::Meter,
    /// Its statements will become terms, so a `None` makes no unknown of its own.
    is_summarised: bool,
    /// A call whose type rustc infers from the uses of its result, and a message that may hold such a use unseen.
    open_call: Option<Span>,
    has_opaque_message: bool,
    /// The opaque types of the values that it may drop.
    dropped: Vec<Opaque>,
    /// The code that inlined functions take to keep their invariants.
    unverified: Vec<String>,
    /// The methods that it calls through the bounds of its type parameters.
    uses: Vec<Use>,
    reached: Vec<reached::Reached>,
    /// The generic arguments that have been left to inference, each with its call.
    chosen: Vec<(Span, Ty)>,
    /// Where the `&mut` reference that it returns points.
    lent: Option<Lent>,
    /// Each `a[i]` that has been read through `Index`.
    indexed: Vec<LineColumn>,
    is_recursive: bool,
    /// A place where the function uses itself as a lemma.
    induction: Option<Span>,
    runs_untested: bool,
    /// How often a bound has led to an `impl` whose count of steps does not hold for its types.
    heavy_impls: usize,
    /// How many there are so far. Past the limit, the rest of the body is skipped.
    claims: usize,
    universe: universe::Findings,
    /// How many branches, loops and blocks lie around the current statement.
    depth: usize,
    /// For a struct that is declared without a value, by its first variable: whether it has one now.
    assigned: BTreeMap<Var, Var>,
    /// The errors of the code, and those of its annotations.
    faults: Faults,
    formula_faults: Faults,
    /// The addresses of the expressions and blocks that lowering has come to.
    attempted: HashSet<usize>,
}

impl<'a> Body<'_, 'a> {
    fn emit(&mut self, stmt: Stmt) {
        self.out.push(stmt);
    }

    /// The statements that `inside` emits, kept apart, and its result.
    fn capture<T>(&mut self, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<(Vec<Stmt>, T)> {
        let outer = std::mem::take(&mut self.out);
        self.depth += 1;
        let result = inside(self);
        self.depth -= 1;
        Ok((std::mem::replace(&mut self.out, outer), result?))
    }

    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.locals.len();
        let result = inside(self);
        self.locals.truncate(outer);
        result
    }

    /// Whatever `inside` asks of inference does not disturb what is asked after it.
    fn framed<T>(&mut self, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.cx.infer.enter();
        let result = inside(self);
        self.cx.infer.resume(outer);
        result
    }

    fn is_too_large(&self) -> bool {
        self.claims > MOST_OBLIGATIONS
    }

    fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels)
    }

    fn declare(&mut self, name: &str, ty: &Ty) -> Place {
        let ty = self.cx.infer.resolve(ty);
        self.may_drop(&ty);
        Place::whole(ty.clone(), self.cx.vars(name, &ty))
    }

    fn may_drop(&mut self, ty: &Ty) {
        let new = Vec::from_iter(ty.dropped_parts().into_iter().filter(|it| !self.dropped.contains(it)).cloned());
        self.dropped.extend(new);
    }

    /// Any value of a type.
    fn arbitrary(&mut self, name: &str, ty: &Ty) -> Value {
        let place = self.declare(name, ty);
        self.out.extend(place.vars.iter().copied().map(Stmt::Havoc));
        self.assume_real(&place.read());
        place.read()
    }

    /// What stands where there may be no value, as in a `None`. It does not show that a type parameter has any.
    fn filler(&mut self, name: &str, ty: &Ty) -> Value {
        let ty = self.cx.infer.resolve(ty);
        let may_be_empty = ty.listed().is_none() && ty.mentions(&|part| matches!(part, Ty::Generic(_)));
        if !may_be_empty || !self.cx.env.registry.counts_parameters {
            return self.arbitrary(name, &ty);
        }
        let place = self.declare(name, &ty);
        self.out.extend(place.vars.iter().copied().map(Stmt::Havoc));
        place.read()
    }

    /// Assumes what holds of each value of its type.
    fn assume_real(&mut self, value: &Value) {
        self.out.extend(self.cx.facts(value).into_iter().map(Stmt::Assume));
    }

    /// Statements that copy some variables, and the copy of each.
    fn copy_all(&mut self, vars: impl IntoIterator<Item = Var>) -> (Vec<Stmt>, BTreeMap<Var, Var>) {
        let copies: BTreeMap<Var, Var> = vars.into_iter().map(|var| (var, self.cx.copy_of(var))).collect();
        (copies.iter().map(|(&var, &copy)| Stmt::Assign(copy, Term::var(var))).collect(), copies)
    }

    /// Statements that copy `vars`, and `value` over the copies.
    fn copies(&mut self, value: &Value, vars: impl IntoIterator<Item = Var>) -> (Vec<Stmt>, Value) {
        let (assignments, copies) = self.copy_all(vars);
        (assignments, value.map(|leaf| over(leaf, &copies)))
    }

    /// The value as it is now, whatever is assigned later.
    fn freeze(&mut self, value: &Value) -> Value {
        let vars = Term::free_vars(value.leaves.iter().copied()).into_iter().filter(|&var| !is_scratch(var));
        let (assignments, frozen) = self.copies(value, vars);
        self.out.extend(assignments);
        frozen
    }

    fn check(&mut self, kind: Kind, at: impl ToTokens, term: Term) {
        self.check_all(at, vec![(kind, term)]);
    }

    fn check_all(&mut self, at: impl ToTokens, mut claims: Vec<(Kind, Term)>) {
        claims.retain(|(_, term)| term.as_bool() != Some(true));
        let site = if self.draft || claims.is_empty() { SiteId::default() } else { self.sites.add(at) };
        self.check_clauses(claims.into_iter().map(|(kind, term)| (kind, Clause { term, site })).collect());
    }

    fn check_clauses(&mut self, mut clauses: Vec<(Kind, Clause)>) {
        clauses.retain(|(_, clause)| clause.term.as_bool() != Some(true));
        self.claims += clauses.len();
        if !self.draft && !clauses.is_empty() {
            self.emit(Stmt::Check(clauses, self.bindings()));
        }
    }

    fn value_of(&self, local: &Local) -> Value {
        let value = match &local.kind {
            LocalKind::Variable(place) | LocalKind::Reference(place) => place.read(),
            LocalKind::Fixed(operand) => operand.value(),
            LocalKind::Ghost(value) => value.clone(),

            LocalKind::Closure(_) => Value::new(Opaque::unknown("closure"), Term::int(0)),
        };
        Value { ty: self.cx.infer.resolve(&value.ty), ..value }
    }

    /// The names that formulas can see.
    fn scope(&self) -> Scope {
        self.locals
            .iter()
            .map(|local| (local.name.clone(), self.value_of(local)))
            .chain(self.meter.in_scope())
            .collect()
    }

    /// The names that a counterexample shows: the parameters and the latest locals.
    fn bindings(&self) -> Vec<Binding> {
        let (parameters, locals) = self.locals.split_at(self.contract.parameters.len().min(self.locals.len()));
        let mut seen = BTreeSet::new();
        let latest = locals.iter().rev().take(MOST_SHOWN).chain(parameters.iter().rev());
        let visible = latest.filter(|local| seen.insert(&local.name)).map(|local| (&local.name, self.value_of(local)));
        let plain = |value: &Value| {
            value.ty != Ty::Broken && value.leaves.iter().all(|&leaf| leaf.meaning().as_var().is_some())
        };
        let mut bindings =
            Vec::from_iter(visible.filter(|(_, value)| plain(value)).map(|(name, value)| value.binding(name)));
        bindings.reverse();
        bindings
    }

    fn formula<T>(&mut self, read: impl FnOnce(&mut Formula<'_, 'a>) -> Result<T>) -> Result<T> {
        let scope = self.scope();
        // Drafts skip formulas, so a formula must not disturb the order in which code asks for unknowns.
        let inference = std::mem::take(&mut self.cx.infer);
        let round = self.enclosing.iter().rev().find_map(|enclosing| enclosing.round.as_ref());
        let result = read(&mut Formula::new(self.cx, &scope, Some(self.entry)).in_round(round));
        self.cx.infer = inference;
        result.inspect_err(|error| self.formula_faults.add(error.clone()))
    }

    /// The variable of the code that a name means.
    fn lookup(&self, name: &Ident) -> Result<Option<&LocalKind>> {
        let text = name_of(name);
        let mut real = self.locals.iter().rev().filter(|local| !matches!(local.kind, LocalKind::Ghost(_)));
        match real.find(|local| local.name == text) {
            Some(local) if local.hygiene != hygiene(name) => {
                fail(name, format!("two variables called `{text}` come from different macros; rename one"))
            }
            found => Ok(found.map(|local| &local.kind)),
        }
    }
}

/// A term over the copies of its variables.
fn over(term: Term, copies: &BTreeMap<Var, Var>) -> Term {
    term.substitute_unfolded(|var| copies.get(&var).copied().map(Term::var))
}

fn hygiene(name: &Ident) -> Option<u32> {
    origin::of(name.span()).hygiene
}

/// Whether some statements may change one of the first `known` variables, which are those declared before them.
fn changes_older(body: &[Stmt], known: usize) -> bool {
    written(body).iter().any(|var| (var.id as usize) < known)
}
