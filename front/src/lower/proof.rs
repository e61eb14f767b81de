//! `proof!`: assertions, lemmas and ghost values.

use syn::spanned::Spanned;
use syn::visit::Visit;
use syn::{Block, Expr, Macro};
use tarski_vcgen::ir::{Op, Stmt, Term};
use tarski_vcgen::obligation::Kind;

use super::calls::{code, unverified};
use super::macros::asserted;
use super::{Body, Local, LocalKind, Operand};
use crate::error::{Result, fail};
use crate::formula::{self, vocabulary};
use crate::model::{Contract, Member, Ty, Value};
use crate::syntax::attrs::refuse_misplaced;
use crate::syntax::{as_path, name_of, path_text, peel};

const STEPS: &str = "a step of a proof is `assert!(P);`, `lemma(args);`, `let g = e;` or `if`";

impl<'a> Body<'_, 'a> {
    pub(super) fn proof(&mut self, call: &Macro) -> Result<()> {
        if self.draft {
            return Ok(());
        }
        let steps = call.parse_body_with(Block::parse_within)?;
        refuse_misplaced(|visitor| steps.iter().for_each(|step| visitor.visit_stmt(step)))?;
        self.steps(&steps)
    }

    fn steps(&mut self, steps: &[syn::Stmt]) -> Result<()> {
        steps.iter().try_for_each(|step| match step {
            syn::Stmt::Local(local) => self.ghost(local),
            syn::Stmt::Macro(call) => self.claim(&call.mac),
            syn::Stmt::Expr(expr, _) => self.step(expr),
            syn::Stmt::Item(item) => fail(item, STEPS),
        })
    }

    fn step(&mut self, expr: &Expr) -> Result<()> {
        match peel(expr) {
            Expr::Macro(call) => self.claim(&call.mac),
            Expr::Block(block) => self.scoped(|this| this.steps(&block.block.stmts)),
            Expr::If(choice) => {
                let test = self.formula(|formula| formula.clause(&choice.cond))?;
                let (then, ()) = self.capture(|this| this.scoped(|this| this.steps(&choice.then_branch.stmts)))?;
                let (otherwise, ()) =
                    self.capture(|this| choice.else_branch.iter().try_for_each(|(_, step)| this.step(step)))?;
                self.emit(Stmt::If(test, then, otherwise));
                Ok(())
            }
            call => match (self.lemma(call)?, call) {
                (Some((member, args)), _) => self.use_lemma(call, code(call, member)?, &args).map(drop),
                (None, Expr::Call(call)) => {
                    unverified(&call.func, &as_path(&call.func).map(path_text).unwrap_or_default())
                }
                (None, _) => fail(expr, STEPS),
            },
        }
    }

    fn claim(&mut self, call: &Macro) -> Result<()> {
        let name = path_text(&call.path);
        if !matches!(name.as_str(), "assert" | "assert_eq" | "assert_ne") {
            return fail(&call.path, STEPS);
        }
        let claim = asserted(call, &name)?;
        let term = self.formula(|formula| formula.clause(&claim))?;
        self.check(Kind::Assertion, claim, term);
        Ok(())
    }

    fn ghost(&mut self, local: &syn::Local) -> Result<()> {
        let (_, init) = formula::split_let(local)?;
        let value = match self.lemma(peel(init))? {
            Some((Member::Code(contract), args)) if contract.definition.is_none() => {
                self.use_lemma(init, contract, &args)?
            }
            _ => self.formula(|formula| formula.value(init))?,
        };
        let value = self.freeze(&value);
        for (name, value) in self.formula(|formula| formula.destructure(local, value))? {
            let value = value.named(&name.to_string());
            self.locals.push(Local { name, kind: LocalKind::Ghost(value) });
        }
        Ok(())
    }

    /// The function with a contract that an expression calls, and the arguments.
    fn lemma<'e>(&mut self, expr: &'e Expr) -> Result<Option<(&'a Member, Vec<&'e Expr>)>> {
        Ok(match expr {
            Expr::Call(call) => {
                let member = as_path(&call.func).map(|path| self.callee(path)).transpose()?.flatten();
                member.map(|member| (member, call.args.iter().collect()))
            }
            Expr::MethodCall(call) => match self.formula(|formula| formula.value(&call.receiver))?.ty {
                Ty::Struct(def) => {
                    let member = self.cx.env.member(&def, &name_of(&call.method));
                    member.map(|member| (member, std::iter::once(&*call.receiver).chain(&call.args).collect()))
                }
                _ => None,
            },
            _ => None,
        })
    }

    /// A totally correct function shows that values exist which satisfy its postcondition. It runs on copies.
    fn use_lemma(&mut self, at: &Expr, lemma: &Contract, args: &[&Expr]) -> Result<Value> {
        if args.len() != lemma.parameters.len() {
            return fail(
                at,
                format!("`{}` takes {} arguments, not {}", lemma.name, lemma.parameters.len(), args.len()),
            );
        }
        if lemma.key == self.contract.key {
            self.induction = Some(at.span());
        } else if lemma.allocates {
            return fail(at, ALLOCATES);
        }
        let mut operands = Vec::new();
        for (arg, parameter) in args.iter().zip(&lemma.parameters) {
            let (value, fits) = self.lemma_argument(arg, parameter.ty.referent())?;
            self.check(Kind::Precondition(lemma.name.clone()), arg, fits);
            operands.push(match parameter.ty {
                Ty::Mutable(_) => Operand::Borrow(self.borrow(arg, super::place::Located::Temporary(value.into()))?),
                _ => value.into(),
            });
        }
        self.by_contract(at, lemma, &operands)
    }

    /// A formula as a value of a parameter's type, and when it is one.
    fn lemma_argument(&mut self, arg: &Expr, ty: &Ty) -> Result<(Value, Term)> {
        let mut value = self.formula(|formula| formula.value(arg))?;
        value.leaves = value.leaves.iter().map(|&leaf| formula::close(arg, leaf)).collect::<Result<_>>()?;
        let term = value.term();
        for relation in value.leaves.iter().filter(|leaf| leaf.sort() == Term::bot().sort()) {
            // The lemma speaks of relations on nodes, so this fails for one that is made from arrays.
            formula::close(arg, Term::raw(Op::Eq, &[*relation, Term::raw(Op::Zero, &[])]))?;
        }
        let shaped = |word| match vocabulary::definition(word) {
            Some(shape) => formula::apply(arg, &shape, vec![(arg, value.clone())]).map(|shaped| shaped.term()),
            None => Ok(Term::bool(false)),
        };
        let fits = match (ty, &value.ty) {
            (_, found) if found == ty || (found.entry().is_some() && found.entry() == ty.entry()) => Term::bool(true),
            (Ty::Int(int), found) if found.is_integer() => term.fits(int.range()),
            (Ty::Rel, found) if found.is_relation() => Term::bool(true),
            (Ty::Point, found) if found.is_relation() => shaped("point")?,
            (Ty::Set, found) if found.is_relation() => shaped("vector")?,
            (Ty::Map, found) if found.is_relation() => shaped("mapping")?,
            (_, found) => return fail(arg, format!("expected `{ty}`, found `{found}`")),
        };
        Ok((value.typed(ty.clone()), fits))
    }
}

pub(super) const ALLOCATES: &str = "a function that allocates may run out of memory, so it cannot serve as a lemma";
