//! Paths that name constants. The value is worked out from the source, and rustc is asked to confirm it.

use syn::spanned::Spanned;
use syn::{Expr, Path};
use tarski_core::ir::{Op, Term};

use super::evaluate::{Known, beyond, wrapped};
use super::resolve::Found;
use super::{Constructor, Context};
use crate::error::{Result, fail};
use crate::names::{DeclId, Kind, Meaning, Namespace};
use crate::syntax::paths::Name;
use crate::syntax::{as_path, last_name, origin, path_text, peel, prefix};
use crate::types::{Field, Int, Length, Ty, Value, member_name};

/// How many entries a constant table may have, and an array of fixed size.
const LONGEST_TABLE: u64 = 1024;
const LONGEST_ARRAY: u64 = 1 << 32;

impl Context<'_> {
    pub fn constant(&mut self, path: &Path) -> Result<Value> {
        if let Some((value, int)) = self.const_parameter(path) {
            return Ok(Value::new(Ty::Int(int), value.term()));
        }
        let is_parameter = |owner: &Path| self.scope.is_some() && self.generic(owner).is_some();
        if path.segments.first().is_some_and(|first| is_parameter(&first.ident.clone().into())) {
            return fail(path, "a constant of a type parameter has no value that is known here");
        }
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
            || matches!(meaning, Meaning::Member(..))
    }

    /// Whether the body declares or imports a value of this name, which hides a parameter.
    pub fn is_hidden(&self, parameter: &syn::Ident) -> bool {
        let (path, registry) = (parameter.clone().into(), self.env.registry);
        [Namespace::Value, Namespace::Type].into_iter().any(|namespace| {
            let outside = registry.resolve(registry[self.env.entry].location.scope, &path, namespace);
            let inside = self.meaning(&path, namespace);
            matches!(inside, Meaning::Decl(_)) && inside != outside
        })
    }

    /// Whether a `macro_rules!` before this place plainly hides a macro of the standard library.
    pub fn is_own_macro(&self, path: &Path) -> bool {
        let tree = &self.env.registry.tree;
        let Meaning::Decl(id) = self.meaning(path, Namespace::Macro) else { return false };
        let [defined, used] = [tree[id].name.span(), path.span()].map(origin::of);
        !tree[id].doubtful && defined.file.path == used.file.path && defined.start < used.start
    }

    /// The crate and the name of a macro that writes to a log.
    pub fn logging_macro(&self, path: &Path) -> Option<(String, String)> {
        let (krate, name) = match self.meaning(path, Namespace::Macro) {
            Meaning::Outside(ref steps) if let [krate, name] = &steps[..] => (krate.clone(), name.clone()),
            Meaning::Unbound { name, .. } if self.env.registry.tree.knows_crate("log") => ("log".to_owned(), name),
            _ => return None,
        };
        let is_level = ["trace", "debug", "info", "warn", "error"].contains(&name.as_str());
        (is_level && ["log", "tracing"].contains(&krate.as_str())).then_some((krate, name))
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
            (Some(Ty::Char), "MAX") => Some(Value::new(Ty::Char, Term::int(u32::from(char::MAX)))),
            (Some(Ty::Int(int)), "MIN") => Some(Value::new(Ty::Int(int), int.limits().0)),
            (Some(Ty::Int(int)), "MAX") => Some(Value::new(Ty::Int(int), int.limits().1)),
            (Some(Ty::Int(int)), "BITS") => Some(Value::new(Ty::Int(Int::U32), Term::int(int.bits))),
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
            Found::Declared(id) => Some(id),
            Found::Foreign(_) => tree.nominal(scope, &syn::parse_quote!(#owner)),
            Found::Other(_) => None,
        };
        Ok(tree.associated_constant(ty, &last_name(path), scope))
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
            _ => return fail(path, format!("cannot find a variable or a constant `{text}` here")),
        };
        self.read(path, id, |this| {
            let ty = this.written(&constant.0)?;
            this.constant_of(&constant.1, &ty)
        })
    }

    fn constant_of(&mut self, expr: &Expr, ty: &Ty) -> Result<Value> {
        let each = |this: &mut Self, parts: Vec<(&Expr, &Ty)>| -> Result<Vec<Value>> {
            parts.into_iter().map(|(expr, ty)| this.constant_of(expr, ty)).collect()
        };
        let value = match (peel(expr), ty) {
            (_, Ty::Int(_) | Ty::Char | Ty::Bool) => {
                let int = if let Ty::Int(int) = ty { Some(*int) } else { None };
                match (self.evaluate(expr, int)?, ty) {
                    (Known::Bool(value), Ty::Bool) => Value::bool(Term::bool(value)),
                    (Known::Int(value, _), Ty::Int(_) | Ty::Char) => {
                        Value::new(ty.clone(), Term::int(wrapped(value, int)))
                    }
                    _ => return beyond(expr),
                }
            }
            // A struct with verified methods may have an invariant, or fields that rustc would not show here.
            (_, Ty::Struct(def)) if def.key.is_some() && !def.is_enum() => return of_type(expr, ty),
            (Expr::Reference(inner), Ty::Shared(referent)) => self.constant_of(&inner.expr, referent)?,
            (Expr::Tuple(parts), Ty::Tuple(types)) if parts.elems.len() == types.len() => {
                Value::tuple(each(self, parts.elems.iter().zip(types).collect())?)
            }
            (Expr::Array(table), _) if let Some(entry) = ty.entry() => {
                match each(self, table.elems.iter().map(|expr| (expr, entry)).collect())? {
                    entries if entries.is_empty() => Value::empty(ty),
                    entries => Value::list(ty.clone(), &entries),
                }
            }
            (Expr::Repeat(table), _) if let Some(entry) = ty.entry() => {
                let (entry, length) = (self.constant_of(&table.expr, entry)?, self.array_length(&table.len)?);
                Value::table(length.term(), |_| entry)
            }
            (_, _) if ty.cases().is_empty() && ty.fields().is_empty() && as_path(expr).is_none() => {
                return of_type(expr, ty);
            }
            (Expr::Path(named), _) => match self.constructor(&named.path)? {
                Some(made) => self.constant_made(expr, made, ty, |_| None)?,
                None => Some(self.constant(&named.path)?).filter(|it| it.ty == *ty).map_or_else(|| beyond(expr), Ok)?,
            },
            (Expr::Call(call), _) if let Some(path) = as_path(&call.func) => {
                let made = self.constructor(path)?.map_or_else(|| beyond(expr), Ok)?;
                self.constant_made(expr, made, ty, |name| call.args.iter().nth(name.parse().ok()?))?
            }
            (Expr::Struct(literal), _) => {
                let made = self.braced_constructor(&literal.path)?;
                let given = |name: &str| literal.fields.iter().find(|it| member_name(&it.member) == name);
                self.constant_made(expr, made, ty, |name| given(name).map(|it| &it.expr))?
            }
            _ => return beyond(expr),
        };
        let value = value.typed(ty.clone());
        if count(&value) > LONGEST_TABLE {
            return fail(expr, format!("a constant may have at most {LONGEST_TABLE} entries; pass it as a parameter"));
        }
        Ok(value)
    }

    fn constant_made<'e>(
        &mut self,
        at: &Expr,
        made: Constructor,
        ty: &Ty,
        given: impl Fn(&str) -> Option<&'e Expr>,
    ) -> Result<Value> {
        if !made.ty.is_built_like(ty) {
            return beyond(at);
        }
        let made = Constructor { ty: ty.clone(), ..made };
        let field = |(name, ty, _): &Field| self.constant_of(given(name).map_or_else(|| beyond(at), Ok)?, ty);
        Ok(made.make(made.fields().iter().map(field).collect::<Result<_>>()?))
    }

    /// The `N` of `[T; N]` or of `[x; N]`.
    pub fn array_length(&mut self, expr: &Expr) -> Result<Length> {
        if let Some(given) = as_path(expr).and_then(|path| self.generic(path)) {
            return Ok(Length::of(&given));
        }
        let Known::Int(length, _) = self.evaluate(expr, Some(self.env.usize().machine()))? else { return beyond(expr) };
        let Some(length) = u64::try_from(length).ok().filter(|&length| length <= LONGEST_ARRAY) else {
            return fail(expr, format!("an array may have at most {LONGEST_ARRAY} entries"));
        };
        if self.reading.is_empty() {
            self.confirm.length(expr, length);
        }
        Ok(Length::Known(length))
    }

    /// The argument for a const parameter.
    pub(super) fn const_argument(&mut self, expr: &Expr) -> Result<Length> {
        match expr {
            Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(literal), .. }) => Ok(Length::Known(literal.base10_parse()?)),
            Expr::Block(block) if let [syn::Stmt::Expr(only, None)] = &block.block.stmts[..] => {
                self.const_argument(only)
            }
            _ => self.array_length(expr),
        }
    }

    pub(super) fn discriminant(&mut self, expr: &Expr) -> Result<i64> {
        let Known::Int(number, _) = self.evaluate(expr, Some(Int { bits: 64, ..Int::I32 }))? else {
            return beyond(expr);
        };
        i64::try_from(number).or_else(|_| beyond(expr))
    }
}

/// How many scalars a constant holds, at most.
fn count(value: &Value) -> u64 {
    let value = value.clone().referent();
    match value.ty.entry().and(value.leaves.first()).and_then(|array| array.length().as_int()) {
        Some(length) => {
            let length = u64::try_from(length).unwrap_or(u64::MAX);
            let shown = (0..length.min(LONGEST_TABLE + 1)).map(|at| count(&value.entry(Term::int(at))));
            shown.fold(0, u64::saturating_add)
        }
        None => value.alternatives().iter().flat_map(|(_, fields)| fields).map(count).max().unwrap_or(1),
    }
}

fn of_type<T>(expr: &Expr, ty: &Ty) -> Result<T> {
    fail(expr, format!("a constant of type `{ty}` is not supported in verified code; make it a function"))
}
