//! The macros that verified code may use. Each way to panic is an obligation.

use syn::parse::ParseStream;
use syn::visit::Visit;
use syn::{BinOp, Expr, ExprBinary, Macro, Token};
use tarski_core::ir::{Stmt, Term, jumps_out};
use tarski_core::obligation::Kind;

use super::{Body, changes_older, written};
use crate::error::{Result, fail, unsupported};
use crate::formula;
use crate::names::{Meaning, Namespace};
use crate::syntax::attrs::refuse_misplaced;
use crate::syntax::{Assertion, StdMacro, is_proof, last_name, macro_arguments, matches_arguments, path_text, prefix};
use crate::types::{Opaque, Ty, Value};

impl Body<'_, '_> {
    /// Whether a bare `panic!` is that of `core`. That of `std` is another macro.
    fn has_core_panic(&self, path: &syn::Path) -> bool {
        let levels = &self.cx.env.registry.configuration.levels;
        match self.cx.meaning(path, Namespace::Macro) {
            Meaning::Outside(steps) => steps[0] == "core",
            Meaning::Unbound { globs, .. }
                if globs.iter().any(|it| it[0] == "std" && it.get(1).is_none_or(|it| it == "prelude")) =>
            {
                false
            }
            _ => levels.is_no_std && !levels.has_std_macros,
        }
    }

    pub(super) fn macro_call(&mut self, call: &Macro, expected: Option<&Ty>) -> Result<Value> {
        if is_proof(call) {
            return self.proof(call).map(|()| Value::UNIT);
        } else if let Some(value) = self.logging(call)? {
            return Ok(value);
        }
        let name = last_name(&call.path);
        let is_standard = prefix(&call.path).is_none_or(|root| match path_text(&root).as_str() {
            "::std" | "::core" | "std" => true,
            "::alloc" | "alloc" => name == "vec" || name == "format",
            "core" => name != "panic" && name != "unreachable",
            _ => false,
        });
        let known = match StdMacro::of(&call.path) {
            _ if self.cx.is_own_macro(&call.path) => {
                return unsupported(&call.path, format!("your own macro `{name}!`"));
            }
            _ if !is_standard => return fail(&call.path, "write the macro's name alone"),
            Some(known) => known,
            None => return unsupported(&call.path, format!("the macro `{name}!`")),
        };
        let value = match known {
            StdMacro::Assert(kind) => self.assertion(call, kind, false)?,
            StdMacro::DebugAssert(kind) => self.assertion(call, kind, true)?,
            StdMacro::Panic => {
                self.check(Kind::Unreachable, call, Term::bool(false));
                self.emit(Stmt::Assume(Term::bool(false)));
                Value::NEVER
            }
            StdMacro::Print => self.printing(call).map(|()| Value::UNIT)?,
            StdMacro::Format => self.printing(call).map(|()| self.arbitrary("text", &Opaque::standard("String")))?,
            StdMacro::Vec => self.vec(call, expected.and_then(Ty::entry))?,
            StdMacro::Matches => {
                let (expr, pattern) = matches_arguments(call)?;
                refuse_misplaced(|visitor| (visitor.visit_expr(&expr), visitor.visit_pat(&pattern)).0)?;
                let operand = self.operand(&expr)?;
                Value::bool(self.scoped(|this| this.arm_test(&pattern, &operand))?)
            }
        };
        let is_plain = |part: &Expr| matches!(part, Expr::Lit(_) | Expr::Path(_));
        self.has_opaque_message |=
            !macro_arguments(call).unwrap_or_default().iter().skip(known.operands()).all(is_plain);
        self.cx.confirm.standard_macro(&call.path, known, self.has_core_panic(&call.path));
        Ok(value)
    }

    /// The message is evaluated only on the way to a panic, so it needs no model.
    fn assertion(&mut self, call: &Macro, kind: Assertion, is_for_debugging: bool) -> Result<Value> {
        let claim = asserted(call, kind)?;
        let known = self.cx.names.len();
        let (effects, holds) = self.capture(|this| this.condition(&claim))?;
        if is_for_debugging && (changes_older(&effects, known) || jumps_out(&effects)) {
            return fail(claim, "this has side effects, which a release build leaves out; move them before it");
        }
        let learns = !written(&effects).is_empty() || assumes(&effects);
        let is_quoted = self.cx.env.is_current() && !self.draft && holds.as_bool().is_none();
        let holds = if is_quoted { formula::quoted(holds, &claim, &Default::default()) } else { holds };
        let (steps, ()) = self.capture(|this| {
            this.out.extend(effects);
            this.check(Kind::Assertion, claim, holds);
            Ok(())
        })?;
        if is_for_debugging && learns {
            // That an allocation has succeeded says something of its size, but a release build does not make it.
            let is_debug = self.arbitrary("debug_assertions", &Ty::Bool).term();
            self.emit(Stmt::If(is_debug, steps, Vec::new()));
        } else {
            self.out.extend(steps);
        }
        Ok(Value::UNIT)
    }

    fn vec(&mut self, call: &Macro, hint: Option<&Ty>) -> Result<Value> {
        let repeated = call
            .parse_body_with(|input: ParseStream| Ok((input.parse()?, input.parse::<Token![;]>()?, input.parse()?)));
        let Ok((item, _, count)) = repeated else {
            let items = macro_arguments(call)?;
            refuse_misplaced(|visitor| items.iter().for_each(|item| visitor.visit_expr(item)))?;
            let (ty, entries) = self.entries(call, &Vec::from_iter(&items), hint)?;
            return Ok(self.listed(&ty.vec(), &entries));
        };
        refuse_misplaced(|visitor| [&item, &count].into_iter().for_each(|it| visitor.visit_expr(it)))?;
        let (ty, mut entries) = self.entries(call, &[&item], hint)?;
        let usize = self.cx.env.usize();
        let mut both = self.operands(entries.pop().map(Into::into), [&count], &[])?;
        let length = self.coerce(&count, both.swap_remove(1), &usize)?.value().term();
        self.repeated(call, &both[0].value().typed(ty), length)
    }
}

/// What `assert!`, `assert_eq!` or `assert_ne!` claims.
pub(super) fn asserted(call: &Macro, kind: Assertion) -> Result<Expr> {
    let args = macro_arguments(call)?;
    let compare = |op, left: &Expr, right: &Expr| {
        Expr::Binary(ExprBinary { attrs: Vec::new(), left: Box::new(left.clone()), op, right: Box::new(right.clone()) })
    };
    let claim = match (kind, &args[..]) {
        (Assertion::Equal, [left, right, ..]) => compare(BinOp::Eq(Default::default()), left, right),
        (Assertion::Unequal, [left, right, ..]) => compare(BinOp::Ne(Default::default()), left, right),
        (Assertion::True, [claim, ..]) => claim.clone(),
        _ => return fail(call, "this assertion lacks an argument"),
    };
    refuse_misplaced(|visitor| visitor.visit_expr(&claim))?;
    Ok(claim)
}

/// Whether a callee's contract is assumed. One that changes nothing may still stop the program, by allocating.
fn assumes(body: &[Stmt]) -> bool {
    body.iter().any(|stmt| match stmt {
        Stmt::If(_, then, otherwise) => assumes(then) || assumes(otherwise),
        Stmt::Block(_, body) => assumes(body),
        _ => matches!(stmt, Stmt::Assume(_) | Stmt::Loop(_)),
    })
}
