//! The macros that verified code may use. Each way to panic is an obligation.

use syn::parse::ParseStream;
use syn::visit::Visit;
use syn::{BinOp, Expr, ExprBinary, Macro, Token};
use tarski_vcgen::ir::{Stmt, Term};
use tarski_vcgen::obligation::Kind;

use super::{Body, changes_older, written};
use crate::error::{Result, fail, unsupported};
use crate::model::{Ty, Value};
use crate::syntax::attrs::refuse_misplaced;
use crate::syntax::{is_proof, last_name, macro_arguments, matches_arguments, path_text, prefix};

impl Body<'_, '_> {
    pub(super) fn macro_call(&mut self, call: &Macro) -> Result<Value> {
        if is_proof(call) {
            return self.proof(call).map(|()| Value::UNIT);
        }
        let name = last_name(&call.path);
        let is_standard = prefix(&call.path).is_none_or(|root| {
            root.leading_colon.is_some() && ["::std", "::core"].contains(&path_text(&root).as_str())
        });
        let value = match name.trim_start_matches("debug_") {
            _ if !is_standard => return fail(&call.path, "write the macro's name alone"),
            "assert" | "assert_eq" | "assert_ne" => self.assertion(call, &name)?,
            _ if name.starts_with("debug_") => return unsupported(&call.path, "this macro"),
            "panic" | "unreachable" | "todo" | "unimplemented" => {
                self.check(Kind::Unreachable, call, Term::bool(false));
                self.emit(Stmt::Assume(Term::bool(false)));
                Value::NEVER
            }
            "vec" => self.vec(call)?,
            "matches" => {
                let (expr, pattern) = matches_arguments(call)?;
                refuse_misplaced(|visitor| (visitor.visit_expr(&expr), visitor.visit_pat(&pattern)).0)?;
                let value = self.value(&expr)?;
                Value::bool(self.scoped(|this| this.arm_test(&pattern, &value))?)
            }
            _ => return unsupported(&call.path, format!("the macro `{name}!`")),
        };
        self.cx.confirm.standard_macro(&call.path);
        Ok(value)
    }

    /// The message is evaluated only on the way to a panic, so it needs no model.
    fn assertion(&mut self, call: &Macro, name: &str) -> Result<Value> {
        let claim = asserted(call, name)?;
        let known = self.cx.names.len();
        let (effects, holds) = self.capture(|this| this.condition(&claim))?;
        if name.starts_with("debug_") && (changes_older(&effects, known) || jumps(&claim)) {
            return fail(claim, "this has side effects, which a release build leaves out; move them before it");
        }
        let learns = !written(&effects).is_empty();
        let (steps, ()) = self.capture(|this| {
            this.out.extend(effects);
            this.check(Kind::Assertion, claim, holds);
            Ok(())
        })?;
        if name.starts_with("debug_") && learns {
            // That an allocation has succeeded says something of its size, but a release build does not make it.
            let is_debug = self.arbitrary("debug_assertions", &Ty::Bool).term();
            self.emit(Stmt::If(is_debug, steps, Vec::new()));
        } else {
            self.out.extend(steps);
        }
        Ok(Value::UNIT)
    }

    fn vec(&mut self, call: &Macro) -> Result<Value> {
        let repeated = call
            .parse_body_with(|input: ParseStream| Ok((input.parse()?, input.parse::<Token![;]>()?, input.parse()?)));
        let entry = self.cx.infer.any();
        let (args, types): (Vec<Expr>, _) = match repeated.as_ref() {
            Ok((item, _, count)) => {
                (vec![Expr::clone(item), Expr::clone(count)], vec![entry.clone(), self.cx.env.usize()])
            }
            Err(_) => macro_arguments(call).map(|items| (items.clone(), vec![entry.clone(); items.len()]))?,
        };
        refuse_misplaced(|visitor| args.iter().for_each(|arg| visitor.visit_expr(arg)))?;
        let terms: Vec<Term> = self
            .arguments(call, &Vec::from_iter(&args), &types)?
            .iter()
            .map(|operand| operand.value().term())
            .collect();
        let ty = self.cx.infer.resolve(&entry).vec();
        self.cx.check_shape(call, &ty)?;
        let array = if repeated.is_ok() { self.tabulate(&ty, terms[1], |_| terms[0]) } else { self.listed(&ty, terms) };
        Ok(Value::new(ty, array))
    }
}

/// What `assert!`, `assert_eq!` or `assert_ne!` claims.
pub(super) fn asserted(call: &Macro, name: &str) -> Result<Expr> {
    let args = macro_arguments(call)?;
    let compare = |op, left: &Expr, right: &Expr| {
        Expr::Binary(ExprBinary { attrs: Vec::new(), left: Box::new(left.clone()), op, right: Box::new(right.clone()) })
    };
    let claim = match (name.rsplit('_').next(), &args[..]) {
        (Some("eq"), [left, right, ..]) => compare(BinOp::Eq(Default::default()), left, right),
        (Some("ne"), [left, right, ..]) => compare(BinOp::Ne(Default::default()), left, right),
        (Some("assert"), [claim, ..]) => claim.clone(),
        _ => return fail(call, "this assertion lacks an argument"),
    };
    refuse_misplaced(|visitor| visitor.visit_expr(&claim))?;
    Ok(claim)
}

fn jumps(expr: &Expr) -> bool {
    struct Finder(bool);
    impl Visit<'_> for Finder {
        fn visit_expr(&mut self, expr: &Expr) {
            self.0 |=
                matches!(expr, Expr::Break(_) | Expr::Continue(_) | Expr::Return(_) | Expr::Try(_) | Expr::Macro(_));
            syn::visit::visit_expr(self, expr);
        }

        fn visit_stmt_macro(&mut self, _: &syn::StmtMacro) {
            self.0 = true;
        }
    }
    let mut finder = Finder(false);
    finder.visit_expr(expr);
    finder.0
}
