//! `proof!`: assertions, lemmas and ghost values.

use std::collections::BTreeMap;

use syn::spanned::Spanned;
use syn::visit::Visit;
use syn::{Block, Expr, Macro};
use tarski_core::ir::{Op, Quotation, Sides, Sort, Stmt, Term, Type};
use tarski_core::obligation::Kind;

use super::calls::unverified;
use super::macros::asserted;
use super::{Body, Local, LocalKind};
use crate::error::{Result, arguments, fail};
use crate::formula::{self, vocabulary};
use crate::model::Handle;
use crate::stream::Operand;
use crate::syntax::attrs::{refuse_arrows, refuse_misplaced};
use crate::syntax::{StdMacro, as_path, name_of, path_text, peel};
use crate::types::{Contract, Standing, Ty, Value, is_typed};

const STEPS: &str = "a step of a proof is `assert!(P);`, `lemma(args);`, `let g = e;` or `if`";

impl Body<'_, '_> {
    pub(super) fn proof(&mut self, call: &Macro) -> Result<()> {
        if self.draft {
            return Ok(());
        }
        let read = || {
            refuse_arrows(call.tokens.clone())?;
            let steps = call.parse_body_with(Block::parse_within)?;
            refuse_misplaced(|visitor| steps.iter().for_each(|step| visitor.visit_stmt(step))).map(|()| steps)
        };
        let steps = self.formula_faults.keep(read()).unwrap_or_default();
        self.steps(&steps)
    }

    /// An error in one step does not stop the others.
    fn steps(&mut self, steps: &[syn::Stmt]) -> Result<()> {
        for step in steps {
            let done = match step {
                syn::Stmt::Local(local) => self.ghost(local),
                syn::Stmt::Macro(call) => self.claim(&call.mac),
                syn::Stmt::Expr(expr, _) => self.step(expr),
                syn::Stmt::Item(item) => fail(item, STEPS),
            };
            if let (None, syn::Stmt::Local(local)) = (self.formula_faults.keep(done), step) {
                self.break_names(|names| names.visit_pat(&local.pat));
            }
        }
        Ok(())
    }

    fn step(&mut self, expr: &Expr) -> Result<()> {
        match peel(expr) {
            Expr::Macro(call) => self.claim(&call.mac),
            Expr::Block(block) => self.scoped(|this| this.steps(&block.block.stmts)),
            Expr::If(choice) => {
                let test = self.formula(|formula| formula.test(&choice.cond))?;
                let (then, ()) = self.capture(|this| this.scoped(|this| this.steps(&choice.then_branch.stmts)))?;
                let (otherwise, ()) =
                    self.capture(|this| choice.else_branch.iter().try_for_each(|(_, step)| this.step(step)))?;
                self.emit(Stmt::If(test, then, otherwise));
                Ok(())
            }
            call => match (self.lemma(call)?, call) {
                (Some((handle, args)), _) => self.use_lemma(call, &handle, &args).map(drop),
                (None, Expr::Call(call)) => {
                    unverified(&call.func, &as_path(&call.func).map(path_text).unwrap_or_default())
                }
                (None, _) => fail(expr, STEPS),
            },
        }
    }

    fn claim(&mut self, call: &Macro) -> Result<()> {
        let (Some(StdMacro::Assert(kind)), Some(_)) = (StdMacro::of(&call.path), call.path.get_ident()) else {
            return fail(&call.path, STEPS);
        };
        let claim = asserted(call, kind)?;
        let term = self.formula(|formula| formula.clause(&claim))?;
        self.check(Kind::Assertion, claim, term);
        Ok(())
    }

    fn ghost(&mut self, local: &syn::Local) -> Result<()> {
        let (_, init) = formula::split_let(local)?;
        let value = match self.lemma(peel(init))? {
            Some((handle, args)) if self.cx.definition(init, &handle)?.is_none_or(|it| it.is_partial) => {
                match self.contract_of(init, &handle)? {
                    contract if contract.allocates && self.cx.definition(init, &handle)?.is_some() => {
                        self.formula(|formula| formula.value(init))?
                    }
                    _ => self.use_lemma(init, &handle, &args)?,
                }
            }
            _ => self.formula(|formula| formula.value(init))?,
        };
        let value = self.freeze(&value);
        for (name, value) in self.formula(|formula| formula.destructure(local, value))? {
            let value = value.named(&name.to_string());
            self.locals.push(Local::new(&name, LocalKind::Ghost(value)));
        }
        Ok(())
    }

    /// The function with a contract that an expression calls, and the arguments.
    fn lemma<'e>(&mut self, expr: &'e Expr) -> Result<Option<(Handle, Vec<&'e Expr>)>> {
        Ok(match expr {
            Expr::Call(call) => {
                let member = as_path(&call.func).map(|path| self.cx.callee(path)).transpose()?;
                member.and_then(|(handle, _)| handle).map(|handle| (handle, call.args.iter().collect()))
            }
            Expr::MethodCall(call) => match self.formula(|formula| formula.value(&call.receiver))?.ty {
                Ty::Struct(def) => {
                    let member = self.cx.env.method(&def, &name_of(&call.method));
                    member.map(|member| (member, std::iter::once(&*call.receiver).chain(&call.args).collect()))
                }
                _ => None,
            },
            _ => None,
        })
    }

    /// A totally correct function shows that values exist which satisfy its postcondition. It runs on copies.
    fn use_lemma(&mut self, at: &Expr, handle: &Handle, args: &[&Expr]) -> Result<Value> {
        let mut lemma = self.contract_of(at, handle)?;
        if lemma.standing == Standing::Open {
            return fail(
                at,
                "these functions call each other in a cycle; only a lemma that uses itself is an induction",
            );
        }
        if !lemma.generics.is_empty() {
            let types = args
                .iter()
                .map(|arg| Ok(self.formula(|formula| formula.value(arg))?.ty))
                .collect::<Result<Vec<_>>>()?;
            lemma = self.as_lemma(at, handle, &lemma, &types)?.into();
        }
        let lemma = &*lemma;
        if args.len() != lemma.parameters.len() {
            return fail(
                at,
                format!("`{}` takes {}, not {}", lemma.name, arguments(lemma.parameters.len()), args.len()),
            );
        }
        // If a trusted function yields only numbers, it is enough that some meet its postcondition.
        let is_scalar = |var: &tarski_core::ir::Var| matches!(var.ty.sort(), Sort::Int | Sort::Bool);
        let needs_witness = lemma.allocates
            && lemma.is_trusted
            && (1..=4).contains(&lemma.result_vars.len())
            && lemma.result_vars.iter().all(is_scalar)
            && !lemma.result.contains(&|part| matches!(part, Ty::Generic(_) | Ty::Opaque(_)))
            && !lemma.parameters.iter().any(|parameter| matches!(parameter.ty, Ty::Mutable(_)));
        if lemma.inlined.is_some() {
            return fail(at, "an inline function has no contract, so it cannot serve as a lemma");
        } else if lemma.key == self.contract.key {
            self.induction = Some(at.span());
        } else if lemma.allocates && !needs_witness {
            return fail(at, if lemma.is_trusted { MAY_ALLOCATE } else { ALLOCATES });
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
        let lemma = Contract { allocates: false, ensures: lemma.ensures_apart_from_steps(), ..lemma.clone() };
        if needs_witness {
            let exists =
                lemma.result_vars.iter().fold(Term::all(lemma.ensures.clone()), |body, &var| Term::exists(var, body));
            let pieces =
                vec![format!("some value meets the postcondition of `{}`, which may run out of memory", lemma.name)];
            let actual =
                lemma.parameters.iter().zip(&operands).flat_map(|(it, arg)| it.before.iter().zip(arg.value().leaves));
            let actual = BTreeMap::from_iter(actual);
            let pre = Term::all(lemma.requires.clone());
            let exists = pre.implies(exists).substitute(|var| actual.get(&var).copied());
            self.check(Kind::Assertion, at, exists.quoted(Quotation { pieces, sides: Sides::None }, &[]));
        }
        Ok(self.uncounted(|this| this.by_contract(at, &lemma, &operands))?.value())
    }

    /// A formula as a value of a parameter's type, and when it is one.
    fn lemma_argument(&mut self, arg: &Expr, ty: &Ty) -> Result<(Value, Term)> {
        let mut value = self.formula(|formula| formula.value(arg))?;
        value.leaves = value.leaves.iter().map(|&leaf| formula::close(arg, leaf)).collect::<Result<_>>()?;
        for relation in value.leaves.iter().filter(|leaf| leaf.sort() == Sort::Rel) {
            // The lemma speaks of relations on nodes, so this fails for one that is made from arrays.
            formula::close(arg, Term::raw(Op::Eq, &[*relation, Term::raw(Op::Zero, &[])]))?;
        }
        self.fit(arg, value, ty)
    }

    fn fit(&mut self, arg: &Expr, value: Value, ty: &Ty) -> Result<(Value, Term)> {
        let value = value.referent();
        let mut shaped = |word| match vocabulary::definition(self.cx.env, word) {
            Some(shape) => formula::apply(self.cx, arg, &shape, vec![(arg, value.clone())]).map(|shaped| shaped.term()),
            None => Ok(Term::bool(false)),
        };
        let fits = match (ty.referent(), &value.ty, value.payload()) {
            (ty, found, _) if found == ty || (found.entry().is_some() && found.entry() == ty.entry()) => {
                return self.real(arg, value.clone().typed(ty.clone()));
            }
            (ty, Ty::Never, _) => return Ok((Value::absent(ty), Term::bool(true))),
            (Ty::Int(int), found, _) if found.is_integer() => value.term().fits(int.range()),
            (Ty::Rel, found, _) if found.is_relation() => Term::bool(true),
            (Ty::Point, found, _) if found.is_relation() => shaped("point")?,
            (Ty::Set, found, _) if found.is_relation() => shaped("vector")?,
            (Ty::Map, found, _) if found.is_relation() => shaped("mapping")?,
            // The lemma may rely on the type of a payload even if it is `None`.
            (Ty::Option(wanted), _, Some(payload)) => {
                let (payload, fits) = self.fit(arg, payload, wanted)?;
                let choose = |(&given, other): (&Term, Term)| value.term().ite(given, other);
                let leaves = payload.leaves.iter().zip(Value::absent(wanted).leaves).map(choose).collect();
                return Ok((
                    Value { leaves, ..payload }.some_if(value.term()).typed(ty.clone()),
                    value.term().implies(fits),
                ));
            }
            (Ty::Tuple(wanted), Ty::Tuple(found), _) if wanted.len() == found.len() => {
                let parts = value.fields().into_iter().zip(wanted).map(|((_, part), ty)| self.fit(arg, part, ty));
                let (parts, fits): (Vec<_>, Vec<_>) = parts.collect::<Result<_>>()?;
                return Ok((Value::tuple(parts).typed(ty.clone()), Term::all(fits)));
            }
            (ty, found, _) => return fail(arg, format!("expected `{ty}`, found `{found}`")),
        };
        Ok((value.typed(ty.clone()), fits))
    }

    /// A formula can make a struct whose fields do not fit, or a sequence that no run has.
    fn real(&mut self, arg: &Expr, value: Value) -> Result<(Value, Term)> {
        let is_variable = |leaf: &Term| leaf.meaning().as_var().is_some();
        if !self.cx.env.is_current() {
            return Ok((value, Term::bool(true)));
        }
        let mut claims = self.cx.facts(&value);
        for (leaf, (_, ty)) in value.leaves.iter().zip(value.ty.leaves()).filter(|(leaf, _)| !is_variable(leaf)) {
            let entries = if let (Op::Resize, &[entries, _]) = leaf.meaning().view() { entries } else { *leaf };
            match ty {
                Type::Int(range) => claims.push(leaf.fits(range)),
                _ if ty.entry().is_some() && is_typed(entries, ty, &[]) => {
                    claims
                        .push(leaf.length().lies_in(Term::int(0), Term::int(self.cx.env.max_length()) + Term::int(1)));
                }
                _ if ty.sort() == Sort::Rel || is_typed(*leaf, ty, &[]) => {}
                _ => {
                    return fail(
                        arg,
                        format!("this may be no value of `{}`; pass a variable, or a subslice of one", value.ty),
                    );
                }
            }
        }
        Ok((value, Term::all(claims)))
    }
}

pub(super) const ALLOCATES: &str = "a function that allocates may run out of memory, so it cannot serve as a lemma";
const MAY_ALLOCATE: &str = "this trusted function may allocate and run out of memory, so it cannot serve as a lemma; \
                            state the fact in a `#[trusted]` function with an empty body";
