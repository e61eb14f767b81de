//! The constructors and methods of `Point`, `Set`, `Map` and `Rel`.

use syn::{Expr, ExprCall};
use tarski_core::ir::{Op, Stmt, Term, Type};
use tarski_core::obligation::Kind;

use super::Body;
use super::methods::Call;
use crate::error::Result;
use crate::formula::methods::relation_method;
use crate::types::{Cost, Ty, Value};

impl Body<'_, '_> {
    pub(super) fn constructor(
        &mut self,
        call: &ExprCall,
        ty: &Ty,
        name: &str,
        args: &[&Expr],
    ) -> Result<Option<Value>> {
        let usize = self.cx.env.usize();
        let types = match (ty, name) {
            (Ty::Point, "new") | (Ty::Set | Ty::Rel, "empty" | "full") | (Ty::Map | Ty::Rel, "identity") => vec![usize],
            (Ty::Set, "single") => vec![usize, Ty::Point],
            (Ty::Rel, "product") => vec![Ty::Set.shared(), Ty::Set.shared()],
            (Ty::Map, "from_slice") => vec![Ty::Slice(Box::new(usize)).shared()],
            _ => return Ok(None),
        };
        let terms: Vec<Term> =
            self.arguments(call, args, &types)?.iter().map(|operand| operand.value().term()).collect();
        let term = match (name, &terms[..]) {
            ("new", &[number]) => {
                self.check(Kind::Node, call, number.below(Term::size()));
                match self.is_summarised {
                    true => number.unpacked(Type::Point),
                    false => self.such_that("node", &Ty::Point, |node| index(node).equals(number)),
                }
            }
            ("product", &[rows, columns]) => rows * columns.t(),
            ("from_slice", &[entries]) => {
                self.check_size(args[0], entries.length());
                let in_range = self.for_each_node(|node| entries.select(index(node)).below(Term::size()));
                self.check(Kind::Node, call, in_range);
                let map = self.arbitrary("map", ty).term();
                let agrees = self.for_each_node(|node| index(map.read(node)).equals(entries.select(index(node))));
                self.emit(Stmt::Assume(agrees));
                map
            }
            _ => {
                self.check_size(args[0], terms[0]);
                match name {
                    "empty" => Term::bot(),
                    "full" => Term::top(),
                    "identity" => Term::id(),
                    _ => terms[1],
                }
            }
        };
        let made = Value::new(ty.clone(), term);
        self.spend_on(&made);
        Ok(Some(made))
    }

    pub(super) fn container_method(&mut self, call: Call) -> Result<Option<Value>> {
        use Ty::{Bool, Map, Point, Rel, Set};
        let (at, name, ty) = (call.syntax, call.name.clone(), call.ty.clone());
        let usize = self.cx.env.usize();
        let (types, result) = match (&ty, name.as_str()) {
            (Set, "insert" | "remove") => return self.change(call, &[Point]),
            (Rel, "insert" | "remove" | "write") => return self.change(call, &[Point, Point]),
            (Map, "write") => return self.change(call, &[Set.shared(), Point]),
            (Point, "index") | (Set | Map | Rel, "size") | (Set | Rel, "len") => (vec![], usize),
            (Point, "succ") | (Set, "choose") => (vec![], Point),
            (Point, "precedes") | (Set, "contains") => (vec![Point], Bool),
            (Set | Rel, "is_empty") => (vec![], Bool),
            (Map, "ancestors") | (Rel, "row" | "column") => (vec![Point], Set),
            (Map, "to_rel") | (Rel, "t" | "star" | "plus") => (vec![], Rel),
            (Rel, "contains") => (vec![Point, Point], Bool),
            (Rel, "read") => (vec![Set.shared()], Set),
            (Rel, "domain" | "codomain") => (vec![], Set),
            (Rel, "choose") => (vec![], Ty::Tuple(vec![Point, Point])),
            _ => return Ok(None),
        };
        let this = if ty == Point { Point } else { ty.clone().shared() };
        let terms: Vec<Term> = self.reading(call, this, &types)?.iter().map(Value::term).collect();
        let x = terms[0];
        self.spend(cost_of(&ty, &name));
        if name == "choose" {
            self.check(Kind::Choose, at, !x.equals(Term::bot()));
            let chosen = self.arbitrary("chosen", &result);
            let member = if let [row, column] = chosen.leaves[..] { row * column.t() } else { chosen.term() };
            self.emit(Stmt::Assume(member.at_most(x)));
            return Ok(Some(chosen));
        }
        let term = match relation_method(&name, &ty, x, &terms[1..]) {
            Some(next) if name == "succ" => {
                self.check(Kind::Successor, at, !next.term().equals(Term::bot()));
                self.such_that("next", &Point, |node| node.equals(next.term()))
            }
            Some(value) => value.term(),
            None => Term::apply(Op::Pairs, &[x]),
        };
        Ok(Some(Value::new(result, term)))
    }

    fn change(&mut self, call: Call, types: &[Ty]) -> Result<Option<Value>> {
        let (name, ty) = (call.name.clone(), call.ty.clone());
        let (place, args) = self.changing(call, ty.clone(), types)?;
        let (x, first, last) = (place.read().term(), args[0].term(), args[args.len() - 1].term());
        self.spend(cost_of(&ty, &name));
        let member = if args.len() == 1 { first } else { first * last.t() };
        let changed = match name.as_str() {
            "insert" => x | member,
            "remove" => x - member,
            _ => x.update(first, last),
        };
        self.write(&place, &Value::new(ty, changed));
        Ok(Some(Value::UNIT))
    }

    /// Any value of a type with one leaf that has a property.
    pub(super) fn such_that(&mut self, name: &str, ty: &Ty, property: impl FnOnce(Term) -> Term) -> Term {
        let value = self.arbitrary(name, ty).term();
        self.emit(Stmt::Assume(property(value)));
        value
    }

    fn for_each_node(&mut self, property: impl FnOnce(Term) -> Term) -> Term {
        let node = self.cx.vars("node", &Ty::Point)[0];
        Term::forall(node, property(Term::var(node)))
    }
}

/// A method goes through a row, a column or the whole, many entries at a time. A closure may take longer.
fn cost_of(ty: &Ty, method: &str) -> Cost {
    let nodes = Term::size();
    match (ty, method) {
        (Ty::Point, _) | (_, "size" | "contains" | "insert" | "remove") => Cost::exactly(Term::int(0)),
        (_, "star" | "plus") => Cost::any(),
        (Ty::Set, _) | (_, "row" | "column" | "write" | "ancestors") => Cost::at_most(nodes),
        _ => Cost::at_most(nodes * nodes),
    }
}

fn index(point: Term) -> Term {
    Term::apply(Op::Index, &[point])
}
