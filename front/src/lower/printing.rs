//! Macros that print, log or format. Their arguments are evaluated, and the text that they make is not modelled.

use quote::{format_ident, quote};
use syn::{Expr, ExprLit, Lit, LitStr, Macro};
use tarski_core::ir::jumps_out;

use super::{Body, changes_older};
use crate::error::{Result, fail};
use crate::syntax::attrs::refuse_misplaced;
use crate::syntax::{as_path, last_name, macro_arguments};
use crate::types::{Cost, StdTrait, Ty, Value, Visit, assumed_to};

/// Which argument a pair of braces shows.
enum Shown {
    Position(usize),
    Name(String),
}

/// Each argument that a format string shows, and whether it does so with `Debug`.
fn placeholders(text: &LitStr) -> Result<Vec<(Shown, bool)>> {
    let (string, mut next, mut found) = (text.value(), 0.., Vec::new());
    let mut rest = string.as_str();
    while let Some((_, after)) = rest.split_once('{') {
        if let Some(escaped) = after.strip_prefix('{') {
            rest = escaped;
            continue;
        }
        let (inside, after) = after.split_once('}').unwrap_or((after, ""));
        let (name, style) = inside.split_once(':').unwrap_or((inside, ""));
        if style.contains('$') || style.contains(".*") {
            return fail(text, "a width or a precision that is an argument may panic; write it as a number");
        }
        let shown = match (name.trim(), name.trim().parse()) {
            ("", _) => Shown::Position(next.next().unwrap_or_default()),
            (_, Ok(position)) => Shown::Position(position),
            (name, Err(_)) => Shown::Name(name.to_owned()),
        };
        found.push((shown, style.trim_end().ends_with('?')));
        rest = after;
    }
    Ok(found)
}

impl Body<'_, '_> {
    /// `println!`, `format!` and their like.
    pub(super) fn printing(&mut self, call: &Macro) -> Result<()> {
        let arguments = macro_arguments(call)?;
        refuse_misplaced(|visitor| arguments.iter().for_each(|it| syn::visit::Visit::visit_expr(visitor, it)))?;
        let (text, rest) = match arguments.split_first() {
            Some((Expr::Lit(ExprLit { lit: Lit::Str(text), .. }), rest)) => (text, rest),
            Some((other, _)) => return fail(other, "write the format string out, as the first argument"),
            None => return Ok(()),
        };
        let mut values = Vec::new();
        for argument in rest {
            let (name, expr) = match argument {
                Expr::Assign(named) => (as_path(&named.left).map(last_name), &*named.right),
                _ => (None, argument),
            };
            values.push((name, self.operand(expr)?.value().ty));
        }
        for (shown, is_debug) in placeholders(text)? {
            let ty = match shown {
                Shown::Position(at) => values.get(at).map(|(_, ty)| ty.clone()),
                Shown::Name(name) => match values.iter().find(|(own, _)| own.as_ref() == Some(&name)) {
                    Some((_, ty)) => Some(ty.clone()),
                    None => {
                        let mut name: syn::Ident = syn::parse_str(&name).or_else(|_| fail(text, "expected a name"))?;
                        name.set_span(text.span());
                        Some(self.captured(&name)?)
                    }
                },
            };
            ty.iter().for_each(|ty| self.formats(ty, is_debug));
        }
        // Writing may fail, and that stops the program as a lack of memory does.
        self.allocates = true;
        Ok(())
    }

    /// The type of what a format string names. Its hygiene is that of the string, which says nothing of a variable.
    fn captured(&mut self, name: &syn::Ident) -> Result<Ty> {
        let mut same = self
            .locals
            .iter()
            .rev()
            .filter(|local| *name == local.name && !matches!(local.kind, super::LocalKind::Ghost(_)));
        match same.next() {
            Some(local) if same.any(|other| other.hygiene != local.hygiene) => {
                fail(name, format!("two variables called `{name}` come from different macros; rename one"))
            }
            Some(local) => Ok(self.value_of(local).ty),
            None => Ok(self.cx.constant(&name.clone().into())?.ty),
        }
    }

    /// A macro of the crate `log` or `tracing`, if the path is one. It evaluates its arguments only at some levels.
    pub(super) fn logging(&mut self, call: &Macro) -> Result<Option<Value>> {
        let Some((krate, name)) = self.cx.logging_macro(&call.path) else { return Ok(None) };
        let (known, (owner, name)) = (self.cx.names.len(), (format_ident!("{krate}"), format_ident!("{name}")));
        self.cx.confirm.same_item(&call.path, quote!(::#owner::#name));
        self.aside(|this| {
            this.printing(call)?;
            match changes_older(&this.out, known) || jumps_out(&this.out) {
                true => fail(call, "this has side effects, which depend on the level of the log; move them before it"),
                false => Ok(()),
            }
        })?;
        self.unverified.push(assumed_to("return", format!("logger of {krate}")));
        self.spend(Cost::any());
        Ok(Some(Value::UNIT))
    }

    /// Showing a value runs the `fmt` of each part. Only the standard ones and a derived `Debug` are known to return.
    pub(super) fn formats(&mut self, ty: &Ty, is_debug: bool) {
        let (ty, of) = (self.cx.infer.resolve(ty), if is_debug { StdTrait::Debug } else { StdTrait::Display });
        let tree = &self.cx.env.registry.tree;
        let is_known = match &ty {
            Ty::Generic(_) if let Some(bound) = self.cx.env.generics.bounds_of(&ty).find(|it| it.of.is(&[of])) => {
                self.spend(Cost::any());
                return self.use_bound(&bound.clone(), "fmt", Some(format!("{ty}::fmt")));
            }
            Ty::Struct(def) => {
                let derives =
                    tree.identified(&def.name, &def.id).map(|id| tree.standard_derives(id)).unwrap_or_default();
                is_debug && def.derives.is_some() && derives.iter().any(|name| StdTrait::named(name) == Some(of))
            }
            Ty::Opaque(_) => ty.foreign_parts().is_empty(),
            _ => !matches!(ty, Ty::Generic(_)),
        };
        if !is_known || matches!(ty, Ty::Opaque(_)) || !ty.is_light(Visit::Comparing) {
            self.spend(Cost::any());
        }
        match is_known {
            true => ty.parts().into_iter().for_each(|part| self.formats(part, is_debug)),
            false => self.unverified.push(assumed_to("return", format!("{ty}::fmt"))),
        }
    }
}
