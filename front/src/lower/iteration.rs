//! What a `for` loop runs over, and where it is in that.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, Pat, RangeLimits};
use tarski_core::ir::{Op, Stmt, Term, Var};

use super::{Body, Local, LocalKind};
use crate::error::{Error, Result, fail};
use crate::formula::Matching;
use crate::stream::{Operand, Stream};
use crate::syntax::{as_path, name_of, peel};
use crate::types::{Cost, Place, StdTrait, Trait, Ty, Value};

/// The hidden state of a `for` loop.
pub(super) struct Iteration {
    /// The next index, or the set of the nodes that are not yet visited.
    position: Place,
    /// What holds of the position at the head of each round.
    pub given: Term,
    pub more: Term,
    /// How many items have come.
    pub taken: Term,
    /// At the position. A loop over nodes has none.
    pub stream: Option<Stream>,
}

impl Body<'_, '_> {
    pub(super) fn range(&mut self, range: &syn::ExprRange) -> Result<Stream> {
        let Some(low) = &range.start else { return fail(range, "this range needs a start") };
        let (ty, given) = (self.cx.infer.integer(), Vec::from_iter([&**low].into_iter().chain(range.end.as_deref())));
        let ends = self.arguments(range, &given, &vec![ty.clone(); given.len()])?;
        let ends = self.freeze(&Value::tuple(ends.iter().map(Operand::value).collect())).leaves;
        let (ty, included) = (self.cx.infer.resolve(&ty), matches!(range.limits, RangeLimits::Closed(_)));
        Ok(match ends[..] {
            [low, high] => Stream::range(range, ty, low, high + Term::int(u8::from(included))),
            _ => Stream::range(range, ty.clone(), ends[0], ty.machine().limits().1 + Term::int(1))
                .endless(self.sites.add(range)),
        })
    }

    /// Evaluates what a `for` loop runs over.
    pub(super) fn iteration(&mut self, expr: &Expr) -> Result<Iteration> {
        let operand = match peel(expr) {
            Expr::MethodCall(call) if call.args.is_empty() && (call.method == "iter" || call.method == "points") => {
                let receiver = self.locate(&call.receiver)?;
                let (value, is_all) = (receiver.value(), call.method == "points");
                match value.ty.referent() {
                    own @ (Ty::Set | Ty::Map | Ty::Rel) if is_all || *own == Ty::Set => {
                        self.cx.confirm.own_method(&call.method, own);
                        self.cx.check_method(&call.method, &value.ty, &own.clone().shared())?;
                        let set = self.freeze(&value).term();
                        return Ok(self.over_nodes(if is_all { Term::top() } else { set }));
                    }
                    _ => self.framed(|this| this.method_of(receiver, call, None))?,
                }
            }
            _ => self.operand(expr)?,
        };
        let stream = self.iterate(expr, operand)?;
        self.over_items(expr, &stream)
    }

    /// A `for` loop as the `while let` that it is, if it runs over a type with a verified `impl Iterator`.
    pub(super) fn with_own_iterator(&mut self, repeat: &syn::ExprForLoop) -> Result<Option<Expr>> {
        if !self.cx.env.registry.is_in_a_trait("next") {
            return Ok(None);
        }
        let ty = match self.peek(&repeat.expr) {
            Err(Error::At(_) | Error::Elsewhere) => return Ok(None),
            peeked => peeked?,
        };
        let own = if let Ty::Mutable(own) = &ty { &**own } else { &ty };
        let Ty::Struct(def) = own else { return Ok(None) };
        if !self.cx.provided(own, "next").iter().any(|it| it.by.bound.of.is(&[StdTrait::Iterator])) {
            return Ok(None);
        }
        if self.cx.has_own_function(def, "next") || self.cx.env.method(def, "next").is_some() {
            return fail(&repeat.expr, format!("`{own}` has another `next` than that of `Iterator`; rename one"));
        }
        let syn::ExprForLoop { attrs, label, pat, expr, body, for_token, .. } = repeat;
        let is_moved = def.derives.as_ref().is_some_and(|it| !it.contains(&Trait::Clone))
            && !self
                .cx
                .env
                .registry
                .tree
                .identified(&def.name, &def.id)
                .is_some_and(|id| self.cx.env.registry.tree.implements(id, "Copy"));
        // A variable that is moved into the loop keeps its name for the invariants.
        let name = match as_path(expr).and_then(|path| path.get_ident()) {
            Some(name) if is_moved && own == &ty && !is_in_code(body.to_token_stream(), name) => name.clone(),
            _ => Ident::new("__tarski_iterator", for_token.span),
        };
        Ok(Some(syn::parse_quote_spanned! {for_token.span=> {
            let mut #name = #expr;
            #(#attrs)* #label while let ::core::option::Option::Some(#pat) = #name.next() #body
        }}))
    }

    fn over_nodes(&mut self, nodes: Term) -> Iteration {
        let position = self.declare("remaining", &Ty::Set);
        let rest = position.read().term();
        self.emit(Stmt::Assign(position.vars[0], nodes));
        Iteration {
            position,
            given: rest.at_most(nodes),
            more: !rest.equals(Term::bot()),
            taken: Term::apply(Op::Card, &[nodes - rest]),
            stream: None,
        }
    }

    pub(super) fn over_items(&mut self, expr: impl ToTokens, stream: &Stream) -> Result<Iteration> {
        stream.work.may_stop_early(&expr)?;
        let position = self.declare("index", &Ty::Number);
        let (at, low, last) = (position.read().term(), stream.low, stream.high - Term::int(1));
        let (start, given, more) = match stream.is_backwards {
            false => (low, stream.ends_at_most_at(at), stream.reaches(at)),
            true => (last, at.at_most(last) & ((low - Term::int(1)).at_most(at) | at.equals(last)), low.at_most(at)),
        };
        self.emit(Stmt::Assign(position.vars[0], start));
        Ok(Iteration { position, given, more, taken: stream.taken_before(at), stream: Some(stream.at(at)) })
    }

    /// Binds the item of a round, and returns the assignment that ends that.
    pub(super) fn next_item(&mut self, pattern: &Pat, iteration: &Iteration) -> Result<(Var, Term)> {
        let (var, position) = (iteration.position.vars[0], iteration.position.read().term());
        let Some(stream) = &iteration.stream else {
            let name = if let Pat::Ident(name) = pattern { name_of(&name.ident) } else { "node".to_owned() };
            let node = self.arbitrary(&name, &Ty::Point);
            self.emit(Stmt::Assume(node.term().at_most(position)));
            return self.bind(pattern, &node.clone().into(), false).map(|_| (var, position - node.term()));
        };
        self.out.extend(Some(stream.located()).filter(|it| it.as_bool().is_none()).map(Stmt::Assume));
        self.check_clauses(stream.work.checks.clone());
        self.spend(Cost::exactly(stream.work.cost()));
        // Where no item comes, the names still need values of their types.
        let item = match &stream.item {
            Operand::Value(item) if stream.keep.as_bool() != Some(true) => {
                item.or_else(stream.keep, &Value::absent(&item.ty)).into()
            }
            item => item.clone(),
        };
        self.bind(pattern, &item, false)?;
        Ok((var, position + Term::int(if stream.is_backwards { -1 } else { 1 })))
    }

    /// A name for a term over the position.
    pub(super) fn name_position(&mut self, name: &Ident, iteration: &Iteration, term: Option<Term>) {
        let value = term.map_or(iteration.position.read(), |term| Value::new(Ty::Number, term));
        if value.leaves == iteration.position.read().leaves {
            self.cx.names[iteration.position.vars[0].id as usize] = name_of(name);
        }
        self.locals.push(Local::new(name, LocalKind::Ghost(value)));
    }

    pub(super) fn name_count(&mut self, name: &Ident, iteration: &Iteration) {
        self.name_position(name, iteration, Some(iteration.taken));
    }

    /// In the invariants, the name of an index stands for the next one.
    pub(super) fn name_indices(&mut self, pattern: &Pat, iteration: &Iteration) -> Result<()> {
        let Some(stream) = iteration.stream.as_ref().filter(|_| !self.draft) else { return Ok(()) };
        let how = Matching { is_refutable: false, is_formula: true };
        let inference = std::mem::take(&mut self.cx.infer);
        let matched = self.cx.pattern(pattern, stream.item.clone(), how);
        self.cx.infer = inference;
        for (name, operand) in matched?.bindings {
            let value = operand.value();
            if value.ty.is_integer() && stream.counters.contains(&value.term()) {
                self.name_position(&name, iteration, Some(value.term()));
            }
        }
        Ok(())
    }
}

/// Whether a name stands anywhere but in an attribute or a `proof!`.
fn is_in_code(code: TokenStream, name: &Ident) -> bool {
    let tokens = Vec::from_iter(code);
    tokens.iter().enumerate().any(|(at, token)| match (&tokens[..at], token) {
        ([.., TokenTree::Punct(sign)], TokenTree::Group(_)) if sign.as_char() == '#' => false,
        ([.., TokenTree::Ident(word), TokenTree::Punct(sign)], _) if word == "proof" && sign.as_char() == '!' => false,
        (_, TokenTree::Group(group)) => is_in_code(group.stream(), name),
        (_, token) => matches!(token, TokenTree::Ident(word) if name_of(word) == name_of(name)),
    })
}
