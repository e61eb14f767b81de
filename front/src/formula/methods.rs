//! Methods in formulas.

use syn::{Expr, ExprMethodCall};
use tarski_vcgen::ir::{Op, Term};

use super::{Formula, apply, as_relation, close, points, relation};
use crate::error::{Result, all, fail};
use crate::model::{Ty, Value, integers, undefined};
use crate::syntax::name_of;

impl Formula<'_, '_> {
    pub(super) fn method(&mut self, call: &ExprMethodCall) -> Result<Value> {
        let receiver = self.value(&call.receiver)?;
        let name = name_of(&call.method);
        let args: Vec<&Expr> = call.args.iter().collect();
        if let Ty::Struct(def) = &receiver.ty {
            let definition = self.meaning(&call.method, self.cx.env.method(def, &name))?;
            let mut values = vec![(&*call.receiver, receiver.clone())];
            for arg in args {
                values.push((arg, self.value(arg)?));
            }
            return apply(self.cx, call, &definition, values);
        }
        let own = match receiver.payload() {
            _ if name == "clone" && args.is_empty() => Some(receiver.clone()),
            Some(payload) => option_method(&name, receiver.term(), payload).filter(|_| args.is_empty()),
            None if receiver.ty.is_integer() => self.integer_method(&name, &receiver, &args)?,
            None if receiver.ty.entry().is_some() => self.array_method(&name, &receiver, &args)?,
            None => None,
        };
        let result = match (own, as_relation(&receiver)) {
            (None, Some(term)) => {
                let args = all(args.iter().map(|arg| self.relation(arg)))?;
                if name == "size" && close(call, Term::raw(Op::Eq, &[term, Term::raw(Op::Zero, &[])])).is_err() {
                    return fail(
                        &call.method,
                        "`size` is that of the universe of nodes; for an array write `len`, and for a set `card`",
                    );
                }
                relation_method(&name, &receiver.ty, term, &args)
                    .map(|value| self.of_present_nodes(&name, term, &args, value))
            }
            (own, _) => own,
        };
        let message = || format!("a formula has no method `{name}` of `{}` with {} arguments", receiver.ty, args.len());
        result.map_or_else(|| fail(&call.method, message()), Ok)
    }

    /// Nothing contains a missing node. It precedes none, and its number is unknown.
    fn of_present_nodes(&self, method: &str, receiver: Term, args: &[Term], value: Value) -> Value {
        let is_there = |node: &Term| points::is_there(self.cx, *node);
        match method {
            "contains" => Value::bool(value.term() & Term::all(args.iter().map(is_there))),
            "precedes" => Value::bool(value.term() & is_there(&receiver)),
            "index" => Value::new(value.ty.clone(), is_there(&receiver).ite(value.term(), undefined(Term::int(-1)))),
            _ => value,
        }
    }

    fn integer_method(&mut self, name: &str, receiver: &Value, args: &[&Expr]) -> Result<Option<Value>> {
        let a = receiver.term();
        let number = |term| Some(Value::new(Ty::Number, term));
        let [arg] = args else { return Ok(number(integers::abs(a)).filter(|_| name == "abs" && args.is_empty())) };
        if matches!(name, "contains" | "read" | "precedes") {
            return Ok(None);
        }
        let b = self.integer(arg)?;
        Ok(match name {
            "div_euclid" => number(integers::euclidean(Op::Div, a, b, undefined(a + a))),
            "rem_euclid" => number(integers::euclidean(Op::Mod, a, b, undefined(a + a + Term::int(1)))),
            "pow" => integers::pow(a, b).and_then(number),
            // The argument need not fit the receiver's type.
            "min" | "max" | "abs_diff" => integers::total_method(name, &Ty::Number, a, b),
            _ => integers::total_method(name, &receiver.ty, a, b),
        })
    }

    fn array_method(&mut self, name: &str, receiver: &Value, args: &[&Expr]) -> Result<Option<Value>> {
        let array = receiver.term();
        Ok(Some(match (name, args) {
            ("len", []) => Value::new(self.cx.env.usize(), array.length()),
            ("is_empty", []) => Value::bool(array.length().equals(Term::int(0))),
            ("indices", []) => Value::new(Ty::Rel, Term::apply(Op::Indices, &[array])),
            // As in Rust, this asks for an entry.
            ("contains", [entry]) if receiver.ty.entry() != Some(&Ty::Bool) => {
                let entries = relation(entry, receiver)?.read(Term::top());
                let entry = self.relation(entry)?;
                Value::bool(entry.at_most(entries) & points::is_there(self.cx, entry))
            }
            _ => return Ok(None),
        }))
    }
}

pub fn option_method(name: &str, present: Term, payload: Value) -> Option<Value> {
    match name {
        "is_some" => Some(Value::bool(present)),
        "is_none" => Some(Value::bool(!present)),
        "unwrap" if payload.ty != Ty::Never => Some(payload),
        _ => None,
    }
}

/// The methods that only read a relation. Code has those of them that its run-time types have.
pub fn relation_method(name: &str, ty: &Ty, x: Term, args: &[Term]) -> Option<Value> {
    let successor = Term::raw(Op::Successor, &[]);
    let number = |op, operand| Some(Value::new(Ty::Number, Term::apply(op, &[operand])));
    let truth = |term| Some(Value::bool(term));
    let term = match (name, args) {
        ("t", []) => x.t(),
        ("star", []) => x.star(),
        ("plus", []) => x.plus(),
        ("to_rel", []) => x,
        ("update", &[index, value]) => x.update(index, value),
        ("read" | "row", &[index]) => x.read(index),
        ("column", &[index]) => x * index,
        ("ancestors", &[index]) => x.star().read(index),
        ("domain", []) => x * Term::top(),
        ("codomain", []) => x.read(Term::top()),
        ("succ", []) => successor.read(x),
        ("precedes", &[y]) => return truth(x.at_most(successor.plus() * y)),
        ("contains", &[y]) => return truth(y.at_most(x)),
        ("contains", &[y, z]) => return truth((y * z.t()).at_most(x)),
        ("is_empty", []) => return truth(x.equals(Term::bot())),
        ("size", []) if ty.is_relation() => return Some(Value::new(Ty::Number, Term::size())),
        ("len", []) if *ty == Ty::Set => return number(Op::Card, x),
        ("index", []) if *ty == Ty::Point => return number(Op::Index, x),
        // For a point, the number of the nodes before it.
        ("index", []) if ty.is_relation() => return number(Op::Card, successor.plus() * x),
        _ => return None,
    };
    Some(Value::new(Ty::Rel, term))
}
