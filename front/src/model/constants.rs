//! Paths that name constants. The value is worked out from the source, and rustc is asked to confirm it.

use syn::spanned::Spanned;
use syn::{BinOp, Expr, Lit, Path, UnOp};
use tarski_vcgen::ir::{BigInt, Op, Term};

use super::resolve::Found;
use super::{Context, Int, Ty, Value, integers};
use crate::error::{Result, fail};
use crate::names::{DeclId, Kind, Meaning, Namespace};
use crate::syntax::paths::Name;
use crate::syntax::{as_path, last_name, name_of, origin, path_text, peel, prefix, quoting};

const U32: Int = Int { signed: false, ..Int::I32 };

/// The value of a constant expression. An integer has no type until something gives it one.
enum Known {
    Bool(bool),
    Int(BigInt, Option<Int>),
}

impl Context<'_> {
    pub fn constant(&mut self, path: &Path) -> Result<Value> {
        let value = match self.library_constant(path)? {
            Some(value) => value,
            None => self.declared_constant(path)?,
        };
        if self.reading.is_empty() {
            self.confirm.constant(path, &value);
        }
        Ok(value)
    }

    /// Whether a name in a pattern is that of a constant.
    pub fn is_constant(&self, name: &syn::Ident) -> bool {
        let meaning = self.meaning(&name.clone().into(), Namespace::Value);
        matches!(meaning, Meaning::Decl(id) if matches!(self.env.registry.tree[id].kind, Kind::Constant(_)))
    }

    /// Whether the body declares or imports a value of this name, which hides a parameter.
    pub fn is_hidden(&self, parameter: &syn::Ident) -> bool {
        let (path, registry) = (parameter.clone().into(), self.env.registry);
        let outside = registry.resolve(registry[self.env.entry].location.scope, &path, Namespace::Value);
        let inside = self.meaning(&path, Namespace::Value);
        matches!(inside, Meaning::Decl(_)) && inside != outside
    }

    /// Whether a `macro_rules!` before this place plainly hides a macro of the standard library.
    pub fn is_own_macro(&self, path: &Path) -> bool {
        let tree = &self.env.registry.tree;
        let Meaning::Decl(id) = self.meaning(path, Namespace::Macro) else { return false };
        let [defined, used] = [tree[id].name.span(), path.span()].map(origin::of);
        !tree[id].doubtful && defined.file.path == used.file.path && defined.start < used.start
    }

    fn library_constant(&mut self, path: &Path) -> Result<Option<Value>> {
        let Some(name) = self.library_name(path) else { return Ok(None) };
        if let Some(position) = ["Less", "Equal", "Greater"].iter().position(|known| *known == name) {
            return Ok(Some(Value::new(Ty::Ordering, Term::int(position as i8 - 1))));
        }
        // `std::u8::MAX` is a constant of a module.
        let module = match self.meaning(path, Namespace::Value) {
            Meaning::Outside(steps) if steps.len() == 3 => Int::named(&steps[1], self.env.pointer_bits()),
            _ => None,
        };
        let owner = match (module, name.as_str()) {
            (Some(int), _) => Some(Ty::Int(int)),
            (_, "MIN" | "MAX" | "BITS" | "ZERO") => self.owner_in(path).ok().flatten(),
            _ => None,
        };
        Ok(match (owner, name.as_str()) {
            (Some(Ty::Point), "ZERO") => Some(Value::new(Ty::Point, Term::raw(Op::Zero, &[]))),
            (Some(Ty::Int(int)), "MIN") => Some(Value::new(Ty::Int(int), int.limits().0)),
            (Some(Ty::Int(int)), "MAX") => Some(Value::new(Ty::Int(int), int.limits().1)),
            (Some(Ty::Int(int)), "BITS") => Some(Value::new(Ty::Int(U32), Term::int(int.bits))),
            _ => None,
        })
    }

    fn find_constant(&self, path: &Path) -> Result<Option<DeclId>> {
        let (Some(scope), tree) = (self.scope, &self.env.registry.tree) else { return Ok(None) };
        let Some(owner) = prefix(path).filter(|owner| self.names_a_type(owner)) else {
            return Ok(tree.guess(scope, &Name::of(path), Namespace::Value));
        };
        let ty = match self.find_type(&owner)? {
            Found::Declared(id) if let Kind::Alias(alias) = &tree[id].kind => tree.nominal(tree[id].scope, &alias.ty),
            Found::Declared(id) if matches!(tree[id].kind, Kind::Enum(_)) && self.is_variant(id, path) => {
                return Ok(Some(id));
            }
            Found::Declared(id) => Some(id),
            Found::Foreign(_) => tree.nominal(scope, &syn::parse_quote!(#owner)),
            Found::Other(_) => None,
        };
        Ok(tree.associated_constant(ty, &last_name(path), scope))
    }

    fn is_variant(&self, of: DeclId, path: &Path) -> bool {
        matches!(&self.env.registry.tree[of].kind, Kind::Enum(variants) if variants.contains(&last_name(path)))
    }

    fn declared_constant(&mut self, path: &Path) -> Result<Value> {
        let (text, tree) = (path_text(path), &self.env.registry.tree);
        let (id, constant) = match self.find_constant(path)?.map(|id| (id, &tree[id].kind)) {
            Some((id, Kind::Constant(constant))) => (id, constant),
            Some((_, Kind::Static(_))) => {
                return fail(
                    path,
                    format!("`{text}` is a static, which is not supported in verified code; make it a `const`"),
                );
            }
            Some((_, Kind::Enum(_))) => {
                return fail(
                    path,
                    format!(
                        "`{text}` is the variant of an enum, which is not supported in verified code; use integer \
                         constants"
                    ),
                );
            }
            Some((_, Kind::Struct(_))) => {
                return fail(path, format!("a unit struct needs its braces in verified code; write `{text} {{}}`"));
            }
            _ => return fail(path, format!("cannot find a variable or a constant `{text}` here")),
        };
        self.read(path, id, |this| {
            let ty = this.written(&constant.0)?;
            let int = if let Ty::Int(int) = ty { Some(int) } else { None };
            if int.is_none() && ty != Ty::Bool {
                let remedy = "only integers and `bool` are supported, so make it a function";
                return fail(path, format!("`{text}` is a constant of type `{ty}`; {remedy}"));
            }
            match (this.evaluate(&constant.1, int)?, int) {
                (Known::Int(value, _), Some(int)) => Ok(Value::new(ty, Term::int(wrapped(value, Some(int))))),
                (Known::Bool(value), None) => Ok(Value::bool(Term::bool(value))),
                _ => beyond(&constant.1),
            }
        })
    }

    /// `expected` is the type that an integer has there, if that is known.
    fn evaluate(&mut self, expr: &Expr, expected: Option<Int>) -> Result<Known> {
        let known = match peel(expr) {
            Expr::Lit(syn::ExprLit { lit: Lit::Bool(value), .. }) => Some(Known::Bool(value.value)),
            Expr::Lit(syn::ExprLit { lit: Lit::Byte(byte), .. }) => {
                Some(Known::Int(byte.value().into(), Int::named("u8", 64)))
            }
            Expr::Lit(syn::ExprLit { lit: Lit::Char(letter), .. }) => {
                Some(Known::Int(u32::from(letter.value()).into(), Some(U32)))
            }
            Expr::Call(call) if call.args.is_empty() => self.size_of(&call.func)?,
            Expr::Lit(syn::ExprLit { lit: Lit::Int(literal), .. }) => {
                let int = Int::named(literal.suffix(), self.env.pointer_bits()).or(expected);
                literal.base10_digits().parse().ok().map(|value| Known::Int(value, int))
            }
            Expr::Path(named) if named.qself.is_none() => match self.constant(&named.path)? {
                Value { ty: Ty::Int(int), leaves } => {
                    leaves[0].as_int().map(|value| Known::Int(value.clone(), Some(int)))
                }
                value => value.term().as_bool().map(Known::Bool),
            },
            Expr::Unary(unary) => match (unary.op, self.evaluate(&unary.expr, expected)?) {
                (UnOp::Neg(_), Known::Int(value, int)) => Some(Known::Int(-value, int)),
                (UnOp::Not(_), Known::Int(value, int)) => Some(Known::Int(wrapped(!value, int), int)),
                (UnOp::Not(_), Known::Bool(value)) => Some(Known::Bool(!value)),
                _ => None,
            },
            Expr::Cast(cast) => {
                let Ty::Int(int) = self.written(&cast.ty)? else { return beyond(expr) };
                // rustc gives a literal the type that it is cast to.
                let hint = matches!(peel(&cast.expr), Expr::Lit(_) | Expr::Unary(_)).then_some(int);
                let value = match self.evaluate(&cast.expr, hint.filter(|_| self.is_literal(&cast.expr)))? {
                    Known::Int(value, _) => value,
                    Known::Bool(value) => u8::from(value).into(),
                };
                Some(Known::Int(wrapped(value, Some(int)), Some(int)))
            }
            Expr::Binary(binary) => self.evaluate_binary(binary, expected)?,
            Expr::MethodCall(call) if call.args.len() == 1 => {
                let Known::Int(a, int) = self.evaluate(&call.receiver, None)? else { return beyond(expr) };
                let name = name_of(&call.method);
                let Known::Int(b, _) = self.evaluate(&call.args[0], if name == "pow" { Some(U32) } else { int })?
                else {
                    return beyond(expr);
                };
                let (a, b, ty) = (Term::int(a), Term::int(b), Ty::Int(int.unwrap_or(Int::I32)));
                let result = if name == "pow" {
                    integers::pow(a, b)
                } else {
                    integers::total_method(&name, &ty, a, b).map(|it| it.term())
                };
                result.and_then(Term::as_int).map(|value| Known::Int(value.clone(), int))
            }
            Expr::Block(block) if let [syn::Stmt::Expr(only, None)] = &block.block.stmts[..] => {
                Some(self.evaluate(only, expected)?)
            }
            Expr::If(choice) => {
                match (self.evaluate(&choice.cond, None)?, &choice.then_branch.stmts[..], &choice.else_branch) {
                    (Known::Bool(true), [syn::Stmt::Expr(then, None)], _) => Some(self.evaluate(then, expected)?),
                    (Known::Bool(false), _, Some((_, otherwise))) => Some(self.evaluate(otherwise, expected)?),
                    _ => None,
                }
            }
            _ => None,
        };
        match known {
            Some(Known::Int(value, _)) if value.bits() > 256 => beyond(expr),
            known => known.map_or_else(|| beyond(expr), Ok),
        }
    }

    /// `size_of::<T>` of an integer type.
    fn size_of(&mut self, function: &Expr) -> Result<Option<Known>> {
        let path = as_path(function).filter(|path| self.library_name(path).as_deref() == Some("size_of"));
        let Some(syn::PathArguments::AngleBracketed(list)) =
            path.and_then(|it| it.segments.last()).map(|it| &it.arguments)
        else {
            return Ok(None);
        };
        let Some(syn::GenericArgument::Type(ty)) = list.args.first() else { return Ok(None) };
        let Ty::Int(int) = self.written(ty)? else { return Ok(None) };
        Ok(Some(Known::Int((int.bits / 8).into(), Int::named("usize", self.env.pointer_bits()))))
    }

    fn is_literal(&self, expr: &Expr) -> bool {
        match peel(expr) {
            Expr::Unary(unary) => self.is_literal(&unary.expr),
            other => matches!(other, Expr::Lit(_)),
        }
    }

    fn evaluate_binary(&mut self, binary: &syn::ExprBinary, expected: Option<Int>) -> Result<Option<Known>> {
        use BinOp::*;
        let is_shift = matches!(binary.op, Shl(_) | Shr(_));
        let mut left = self.evaluate(&binary.left, expected)?;
        let own = if let (Known::Int(_, int), false) = (&left, is_shift) { *int } else { None };
        let right = self.evaluate(&binary.right, own)?;
        if let (Known::Int(_, None), Known::Int(_, int @ Some(_)), false) = (&left, &right, is_shift) {
            left = self.evaluate(&binary.left, *int)?;
        }
        let (a, b, int) = match (left, right) {
            (Known::Int(a, int), Known::Int(b, _)) => (a, b, int),
            (Known::Bool(a), Known::Bool(b)) => {
                return Ok(match binary.op {
                    And(_) | BitAnd(_) => Some(a && b),
                    Or(_) | BitOr(_) => Some(a || b),
                    Ne(_) | BitXor(_) => Some(a != b),
                    Eq(_) => Some(a == b),
                    _ => None,
                }
                .map(Known::Bool));
            }
            _ => return Ok(None),
        };
        let (number, truth) = (|value| Some(Known::Int(value, int)), |value| Some(Known::Bool(value)));
        Ok(match binary.op {
            Add(_) => number(a + b),
            Sub(_) => number(a - b),
            Mul(_) => number(a * b),
            Div(_) if b != BigInt::ZERO => number(a / b),
            Rem(_) if b != BigInt::ZERO => number(a % b),
            BitAnd(_) => number(a & b),
            BitOr(_) => number(a | b),
            BitXor(_) => number(a ^ b),
            Shl(_) => u8::try_from(b).ok().and_then(|by| number(wrapped(a << by, int))),
            Shr(_) => u8::try_from(b).ok().and_then(|by| number(a >> by)),
            Eq(_) => truth(a == b),
            Ne(_) => truth(a != b),
            Lt(_) => truth(a < b),
            Le(_) => truth(a <= b),
            Gt(_) => truth(a > b),
            Ge(_) => truth(a >= b),
            _ => None,
        })
    }
}

/// An integer that nothing has given a type is an `i32`.
fn wrapped(value: BigInt, int: Option<Int>) -> BigInt {
    integers::wrap(Term::int(value), int.unwrap_or(Int::I32)).as_int().cloned().unwrap_or_default()
}

fn beyond<T>(expr: &Expr) -> Result<T> {
    let text = quoting::text(expr);
    fail(
        expr,
        format!("cannot work out `{text}`; the value of a constant must be made of literals, constants and operators"),
    )
}
