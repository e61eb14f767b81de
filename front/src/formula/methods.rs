//! Methods in formulas.

use syn::{Expr, ExprMethodCall};
use tarski_core::ir::{Op, Term};

use super::{Formula, close, points};
use crate::error::{Result, all, arguments, fail};
use crate::library;
use crate::model::Context;
use crate::stream::Operand;
use crate::syntax::name_of;
use crate::types::{Standard, Ty, Value, as_relation, integers, number_of, relation, undefined};

impl Formula<'_, '_> {
    pub(super) fn method(&mut self, call: &ExprMethodCall) -> Result<Operand> {
        let receiver = match self.operand(&call.receiver)? {
            Operand::Stream(stream) => return self.stream_method(*stream, call),
            operand => operand.value(),
        };
        let name = name_of(&call.method);
        let args: Vec<&Expr> = call.args.iter().collect();
        let found = library::pure_method(self.cx, &name, &receiver.ty, args.len());
        self.cx.check_unhidden(&call.method, &receiver.ty, &name)?;
        let (own, is_own) = match &receiver.ty {
            Ty::Struct(def) => {
                (self.cx.env.method(def, &name), found.is_none() || self.cx.has_own_function(def, &name))
            }
            _ => (None, false),
        };
        let is_inherent = matches!(&receiver.ty, Ty::Struct(def) if self.cx.has_own_function(def, &name))
            || found.as_ref().is_some_and(|it| it.entry.provider.is_none());
        let handles = match own {
            Some(own) => vec![own],
            None if is_inherent => Vec::new(),
            None => self.cx.trait_definitions(&receiver.ty, &name),
        };
        if is_own || !handles.is_empty() {
            let mut values = vec![(&*call.receiver, receiver.clone())];
            for arg in args.into_iter().filter(|_| !handles.is_empty()) {
                values.push((arg, self.value(arg)?));
            }
            return self.by_definition(call, &call.method, None, handles, values).map(Operand::Value);
        }
        if let Some(entry) = library::impure_method(self.cx, &name, &receiver.ty).filter(|_| found.is_none()) {
            let reason = match entry.changes_self() || !entry.becomes.is_empty() {
                true => "it may change its receiver; speak of the entries instead",
                false => "its result is left open, and only some facts about it are known; state those instead",
            };
            return fail(&call.method, format!("a formula cannot use `{name}`, for {reason}"));
        }
        let has_closure = found.as_ref().is_some_and(|found| !found.entry.calls.is_empty());
        let values = if has_closure { Vec::new() } else { all(args.iter().map(|arg| self.value(arg)))? };
        if let Some(value) = primitive(self.cx, &name, &receiver, &values).filter(|_| !has_closure) {
            return Ok(value.into());
        }
        let is_relational = name == "contains" && values.len() == 1 && self.asks_a_relation(&receiver, &values[0]);
        if let Some(mut found) = found.filter(|_| !is_relational) {
            found.bind("self", receiver);
            return self.library_call(found, &call.method, &args, values);
        }
        self.relational(call, &receiver, &values).map(Operand::Value)
    }

    /// Whether `contains` is read in the algebra. For an array of `bool`, that is membership of an index.
    fn asks_a_relation(&self, whole: &Value, member: &Value) -> bool {
        let (entry, is_plain) = (whole.ty.entry(), matches!(whole.ty, Ty::Vec(_) | Ty::Slice(_)));
        let is_variable = is_plain && (*whole.term().meaning().op() != Op::Select && whole.term().binders() == 0);
        member.ty.is_relation() && !whole.ty.listed().is_some_and(|listed| listed.referent().is_relation())
            || entry == Some(&Ty::Bool) && member.ty != Ty::Bool
            || entry.is_some_and(Ty::is_integer) && self.cx.scope.is_some() && (is_variable || !member.ty.is_integer())
    }

    fn relational(&mut self, call: &ExprMethodCall, receiver: &Value, values: &[Value]) -> Result<Value> {
        let name = name_of(&call.method);
        let missing = || {
            let (ty, count) = (&receiver.ty, arguments(values.len()));
            fail(&call.method, format!("a formula has no method `{name}` of `{ty}` with {count}{}", ty.remark()))
        };
        let Some(term) = as_relation(receiver) else { return missing() };
        let args = all(call.args.iter().zip(values).map(|(arg, value)| relation(arg, value)))?;
        if name == "size" && close(call, Term::raw(Op::Eq, &[term, Term::raw(Op::Zero, &[])])).is_err() {
            return fail(
                &call.method,
                "`size` is that of the universe of nodes; for an array write `len`, and for a set `card`",
            );
        }
        // As in Rust, this asks for an entry.
        if let ("contains", &[entry], true) =
            (name.as_str(), &args[..], receiver.ty.entry().is_some_and(Ty::is_integer))
        {
            return Ok(Value::bool(entry.at_most(term.read(Term::top())) & points::is_there(self.cx, entry)));
        }
        let value = relation_method(&name, &receiver.ty, term, &args);
        value.map_or_else(missing, |value| Ok(self.of_present_nodes(&name, term, &args, value)))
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
}

/// The methods on which the library's declarations rest.
pub fn primitive(cx: &Context, name: &str, receiver: &Value, args: &[Value]) -> Option<Value> {
    let (a, ty) = (receiver.term(), &receiver.ty);
    let number = |term| Some(Value::new(Ty::Number, term));
    let payload = |case: usize| Some(receiver.part(ty.cases()[case].fields.first()?)).filter(|it| it.ty != Ty::Never);
    match (name, args, ty) {
        ("clone", [], _) => Some(receiver.clone()),
        ("is_some", [], Ty::Option(_)) | ("is_err", [], Ty::Standard(Standard::Result, _)) => {
            Some(Value::bool(receiver.is_case(1)))
        }
        ("is_none", [], Ty::Option(_)) | ("is_ok", [], Ty::Standard(Standard::Result, _)) => {
            Some(Value::bool(receiver.is_case(0)))
        }
        ("unwrap", [], Ty::Option(_)) | ("unwrap_err", [], Ty::Standard(Standard::Result, _)) => payload(1),
        ("unwrap", [], Ty::Standard(Standard::Result, _)) => payload(0),
        ("len", [], _) if ty.listed().is_some() => Some(Value::new(cx.env.usize(), a.length())),
        ("is_empty", [], _) if ty.listed().is_some() => Some(Value::bool(a.length().equals(Term::int(0)))),
        ("indices", [], _) if ty.entry().is_some() => Some(Value::new(Ty::Rel, Term::apply(Op::Indices, &[a]))),
        ("abs", [], _) if ty.is_integer() => number(integers::abs(a)),
        (_, [other], _) if ty.is_integer() && other.ty.is_integer() => match (name, other.term()) {
            ("div_euclid", b) => number(integers::euclidean(Op::Div, a, b, undefined(a + a))),
            ("rem_euclid", b) => number(integers::euclidean(Op::Mod, a, b, undefined(a + a + Term::int(1)))),
            ("pow", b) => number(integers::power(a, b)),
            // The argument need not fit the receiver's type.
            ("min" | "max" | "abs_diff", b) => integers::total_method(name, &Ty::Number, a, b),
            (_, b) => integers::total_method(name, ty, a, b),
        },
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
        ("index", []) if *ty == Ty::Point => return Some(Value::new(Ty::Number, number_of(x))),
        // For a point, the number of the nodes before it.
        ("index", []) if ty.is_relation() => return number(Op::Card, successor.plus() * x),
        _ => return None,
    };
    Some(Value::new(Ty::Rel, term))
}
