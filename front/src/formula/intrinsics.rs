//! The functions that only the files of the [library](crate::library) may use, and the words that make relations.

use syn::{Expr, ExprCall};
use tarski_core::ir::{Bits, Op, Term, Type};

use super::Formula;
use crate::error::{Result, all, fail};
use crate::stream::Evaluator;
use crate::types::{Ty, Value, coerce, integers, loosened, scratch, unite};

impl Formula<'_, '_> {
    /// `table(n, |k| entry)`, `set(n, |a| P)` or `relation(n, |a, b| P)`.
    pub(super) fn comprehension(&mut self, name: &str, call: &ExprCall) -> Result<Value> {
        let [size, closure] = Vec::from_iter(&call.args)[..] else {
            return fail(call, "expected a size and a closure");
        };
        let size = self.integer(size)?;
        let indices = Vec::from_iter((0..if name == "relation" { 2 } else { 1 }).map(|_| scratch(Type::INDEX)));
        let arguments = indices.iter().map(|&index| Value::new(Ty::Number, Term::var(index)).into());
        let entry = self.summary(closure, &indices, arguments.collect())?.value;
        if name == "table" {
            return Ok(Value::tabulated(entry.ty.clone().vec(), size, indices[0], &entry));
        } else if entry.ty != Ty::Bool {
            return fail(closure, format!("expected a truth value, found `{}`", entry.ty));
        }
        let size = if *size.op() == Op::Len { size } else { integers::max(size, Term::int(0)) };
        let matrix = indices.iter().rfold(entry.term(), |entry, &index| Term::table(index, entry).resized(size));
        Ok(Value::new(Ty::Rel, Term::apply(Op::Graph, &[matrix])))
    }

    pub(super) fn intrinsic(&mut self, name: &str, args: &[&Expr]) -> Result<Option<Value>> {
        let values = all(args.iter().map(|arg| self.value(arg)))?;
        let number = |term| Value::new(Ty::Number, term);
        let listed = |whole: &Value, value: &Value| {
            coerce(args[1], value.clone(), &loosened(whole.ty.listed().unwrap_or(&Ty::Broken)))
        };
        Ok(Some(match (name, &values[..]) {
            // What a collection lists, as a `Vec`, and the collection that lists another.
            ("listing", [whole]) => whole.listing(),
            ("relisted", [whole, listing]) => whole.with_listing(listing),
            // The integer in a struct that holds nothing else.
            ("number", [wrapped]) => number(wrapped.term()),
            ("resized", [whole, length]) => whole.resized(length.term()),
            ("pushed", [whole, item]) => whole.pushed(&listed(whole, item)?),
            // With another entry at an index, or another value for a key.
            ("stored", [whole, index, entry]) => whole.stored(index, entry),
            ("occurs", [whole, value]) => number(whole.occurrences(&listed(whole, value)?)),
            // `rearranges` says what `permutes` does where that can be said, and otherwise nothing.
            ("permutes" | "rearranges", [a, b]) => match unite(args[1], a.listing(), b.listing())? {
                (a, b) if a.ty.entry().is_some_and(Ty::is_countable) => Value::bool(a.permutes(&b)),
                _ if name == "rearranges" => Value::bool(Term::bool(true)),
                _ => {
                    return fail(args[0], "their entries must be alike, and hold no collection, `Set`, `Map` or `Rel`");
                }
            },
            // What a sort promises of two entries that are tied.
            ("if_stable", [is_tied, claim]) => Value::bool(is_tied.term().implies(claim.term())),
            ("if_unstable", [_, _]) => Value::bool(Term::bool(true)),
            // Whether an exact result fits the type of the second argument.
            ("fits", [exact, like]) => Value::bool(match like.ty {
                Ty::Int(int) => integers::fits(exact.term(), int),
                _ => Term::bool(true),
            }),
            ("quotient", [a, b]) => number(integers::euclidean(Op::Div, a.term(), b.term(), Term::int(0))),
            ("remainder", [a, b]) => number(integers::euclidean(Op::Mod, a.term(), b.term(), Term::int(0))),
            ("ones", [a]) => number(Bits::Ones.term(&a.leaves)),
            ("highest", [a]) => number(Bits::Highest.term(&a.leaves)),
            ("lowest", [a]) => number(Bits::Lowest.term(&a.leaves)),
            _ => return Ok(None),
        }))
    }
}
