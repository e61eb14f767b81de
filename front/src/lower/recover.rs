//! Going on after an error, so that one build reports all that blocks a function.
//!
//! What is lowered from then on is thrown away. A name whose definition has failed is [broken](Ty::Broken), and nothing
//! more is said of it.

use syn::visit::{self, Visit};
use syn::{Block, Expr, Pat, Stmt};

use super::{Body, Enclosing, Local, LocalKind};
use crate::error::{Error, Result};
use crate::syntax::attrs::{Annotation, Annotations};
use crate::syntax::{StdMacro, as_path, macro_arguments, name_of};
use crate::types::{Place, Ty, Value};

pub(super) fn address<T>(syntax: &T) -> usize {
    std::ptr::from_ref(syntax).addr()
}

impl Body<'_, '_> {
    /// Lowers a statement. If that fails, reports why, looks into the rest of it, and takes it for a jump.
    pub(super) fn attempt(&mut self, stmt: &Stmt, lower: impl FnOnce(&mut Self) -> Result<Value>) -> Result<Value> {
        let (known, enclosing) = (self.faults.count(), self.enclosing.len());
        match self.framed(lower) {
            Err(Error::Restart) => return Err(Error::Restart),
            Ok(value) if self.faults.count() == known => return Ok(value),
            Ok(_) => {}
            Err(error) => {
                // After an error inside it, a statement may fail only because a block has no value.
                if self.faults.count() == known {
                    self.faults.add(error);
                }
                self.enclosing.truncate(enclosing);
                self.scoped(|this| {
                    this.break_names(|names| names.visit_stmt(stmt));
                    let mut rest = Rest { body: this, is_restarted: false };
                    rest.visit_stmt(stmt);
                    if rest.is_restarted && this.draft { Err(Error::Restart) } else { Ok(()) }
                })?;
            }
        }
        match stmt {
            Stmt::Local(local) => self.break_names(|names| names.visit_pat(&local.pat)),
            // This assignment may have been what gives a variable its type.
            Stmt::Expr(Expr::Assign(assign), _)
                if let Some(name) = as_path(&assign.left).and_then(syn::Path::get_ident) =>
            {
                let own = self.locals.iter_mut().rfind(|local| local.name == name_of(name));
                if let Some(Local { kind: LocalKind::Variable(place), .. }) = own
                    && self.cx.infer.is_open(&place.ty)
                {
                    *place = Place::whole(Ty::Broken, Vec::new());
                }
            }
            _ => {}
        }
        Ok(Value::NEVER)
    }

    /// Gives each name that some syntax binds a meaning of which nothing is said.
    pub(super) fn break_names(&mut self, visit: impl FnOnce(&mut Names)) {
        let mut names = Names(Vec::new());
        visit(&mut names);
        let broken = |name| Local::new(&name, LocalKind::Variable(Place::whole(Ty::Broken, Vec::new())));
        self.locals.extend(names.0.into_iter().map(broken));
    }
}

pub(super) struct Names(Vec<syn::Ident>);

impl Visit<'_> for Names {
    fn visit_pat_ident(&mut self, name: &syn::PatIdent) {
        self.0.push(name.ident.clone());
        visit::visit_pat_ident(self, name);
    }

    fn visit_block(&mut self, _: &Block) {}
}

/// Lowers the parts of a failed statement that lowering has not come to.
struct Rest<'b, 'c, 'a> {
    body: &'b mut Body<'c, 'a>,
    is_restarted: bool,
}

impl Rest<'_, '_, '_> {
    fn note<T>(&mut self, result: Result<T>) -> bool {
        self.is_restarted |= matches!(result, Err(Error::Restart));
        self.is_restarted || self.body.faults.keep(result).is_some()
    }

    /// For an expression that has no meaning of its own where it stands.
    fn look_into(&mut self, expr: &Expr) {
        let (label, attrs) = match expr {
            Expr::Closure(_) => return,
            Expr::Call(call) => return call.args.iter().for_each(|arg| self.visit_expr(arg)),
            Expr::MethodCall(call) => {
                self.look_into(&call.receiver);
                // A function may well be a fit argument of a method.
                let is_function = |arg: &&Expr| matches!(arg, Expr::Closure(_) | Expr::Path(_));
                return call.args.iter().filter(|arg| !is_function(arg)).for_each(|arg| self.visit_expr(arg));
            }
            Expr::Assign(assign) => return (self.look_into(&assign.left), self.visit_expr(&assign.right)).1,
            Expr::ForLoop(it) => (&it.label, &it.attrs),
            Expr::While(it) => (&it.label, &it.attrs),
            Expr::Loop(it) => (&it.label, &it.attrs),
            Expr::Block(it) if it.label.is_some() => (&it.label, &it.attrs),
            _ => return visit::visit_expr(self, expr),
        };
        let allowed = [Annotation::Invariant, Annotation::Variant, Annotation::Remaining, Annotation::Index];
        let notes = Annotations::parse(attrs, &allowed, &mut self.body.faults);
        self.body.break_names(|names| names.0.extend(notes.remaining.into_iter().chain(notes.index)));
        // Their errors are noted as they are read.
        for clause in notes.invariants.iter().filter(|_| !self.body.draft).collect::<Vec<_>>() {
            drop(self.body.formula(|formula| formula.clause(clause)));
        }
        let (name, exit, next) =
            (label.as_ref().map(|it| it.name.clone()), self.body.target(), Some(self.body.label()));
        self.body.enclosing.push(Enclosing { name, exit, is_loop: false, next, round: Some(self.body.scope()) });
        match expr {
            Expr::ForLoop(it) => (self.look_into(&it.expr), self.visit_block(&it.body)).1,
            _ => visit::visit_expr(self, expr),
        }
        self.body.enclosing.pop();
    }
}

impl Visit<'_> for Rest<'_, '_, '_> {
    fn visit_expr(&mut self, expr: &Expr) {
        let is_part = matches!(expr, Expr::Range(_) | Expr::Let(_) | Expr::Paren(_) | Expr::Infer(_) | Expr::Lit(_));
        let enclosing = self.body.enclosing.len();
        let is_done = !is_part && !self.body.attempted.contains(&address(expr)) && {
            let result = self.body.operand(expr);
            self.note(result)
        };
        self.body.enclosing.truncate(enclosing);
        if !is_done {
            self.look_into(expr);
        }
    }

    fn visit_block(&mut self, block: &Block) {
        if !self.body.attempted.contains(&address(&block.stmts).wrapping_add(1)) {
            let result = self.body.block(block, None);
            self.note(result);
        }
    }

    /// The arguments of a macro are parsed anew, so what has been reported of them is found again, and said once.
    fn visit_macro(&mut self, call: &syn::Macro) {
        let count = match StdMacro::of(&call.path) {
            Some(known @ (StdMacro::Assert(_) | StdMacro::DebugAssert(_) | StdMacro::Vec)) => known.operands(),
            _ => 0,
        };
        let attempted = std::mem::take(&mut self.body.attempted);
        macro_arguments(call).unwrap_or_default().iter().take(count).for_each(|argument| self.visit_expr(argument));
        self.body.attempted = attempted;
    }

    fn visit_attribute(&mut self, _: &syn::Attribute) {}
    fn visit_item(&mut self, _: &syn::Item) {}
    fn visit_pat(&mut self, _: &Pat) {}
    fn visit_type(&mut self, _: &syn::Type) {}
}
