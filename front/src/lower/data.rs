//! Literals, structs and variants.

use syn::{ExprCall, Lit, Path};
use tarski_core::ir::Term;

use super::Body;
use crate::error::{Result, fail, unsupported};
use crate::model::Constructor;
use crate::stream::Operand;
use crate::syntax::{literals, quoting};
use crate::types::{Field, Int, Length, Opaque, Ty, Value, member_name, text};

impl Body<'_, '_> {
    pub(super) fn literal(&mut self, literal: &Lit, negated: bool) -> Result<Value> {
        match literal {
            Lit::Bool(value) => Ok(Value::bool(Term::bool(value.value))),
            Lit::Byte(byte) => Ok(Value::new(Ty::Int(Int::U8), Term::int(byte.value()))),
            Lit::Char(letter) => Ok(Value::new(Ty::Char, Term::int(u32::from(letter.value())))),
            Lit::Str(words) => Ok(text(&words.value())),
            Lit::Float(_) => Ok(self.arbitrary("float", &Opaque::standard("f64"))),
            Lit::Int(digits) if digits.suffix().starts_with('f') => {
                Ok(self.arbitrary("float", &Opaque::standard("f64")))
            }
            Lit::Int(digits) => {
                let known = literals::tag_of(digits).and_then(|tag| self.suffixes.get(&tag));
                let known = known.and_then(|suffix| Int::named(suffix, self.cx.env.pointer_bits()));
                let ty = known.map_or_else(|| self.cx.infer.integer(), Ty::Int);
                let value = self.cx.literal(digits, ty)?;
                let term = if negated { Term::int(0) - value.term() } else { value.term() };
                match value.ty {
                    Ty::Int(int) if term.fits(int.range()).as_bool() == Some(false) => {
                        fail(literal, format!("this literal is out of range for `{int}`"))
                    }
                    ty => Ok(Value::new(ty, term)),
                }
            }
            Lit::ByteStr(bytes) => {
                let byte = |&byte: &u8| Value::new(Ty::Int(Int::U8), Term::int(byte));
                let bytes = Vec::from_iter(bytes.value().iter().map(byte));
                let ty = Ty::Array(Box::new(Ty::Int(Int::U8)), Length::Known(bytes.len() as u64));
                Ok(if bytes.is_empty() { Value::empty(&ty) } else { Value::list(ty, &bytes) }.shared())
            }
            _ => unsupported(literal, format!("the literal `{}`", quoting::text(literal))),
        }
    }

    /// A path that is no variable.
    pub(super) fn named_value(&mut self, path: &Path, expected: Option<&Ty>) -> Result<Value> {
        if let Some(value) = self.marker(path).map_or_else(|| self.constant_of_bound(path), |it| Ok(Some(it)))? {
            return Ok(value);
        }
        let Some(made) = self.cx.constructor(path)? else { return self.cx.constant(path) };
        let made = self.as_expected(made, expected);
        match &made.ty {
            Ty::Option(payload) if made.case == Some(0) => Ok(self.none(payload)),
            _ if made.fields().is_empty() => Ok(made.make(Vec::new())),
            _ => fail(path, "a function is no value in verified code; call it"),
        }
    }

    /// `PhantomData`, if the path is that.
    fn marker(&mut self, path: &Path) -> Option<Value> {
        (self.cx.library_name(path)? == "PhantomData").then(|| {
            self.cx.confirm.same_item(path, quote::quote!(::core::marker::PhantomData));
            Value::new(Opaque::standard("PhantomData"), Term::int(0))
        })
    }

    pub(super) fn none(&mut self, payload: &Ty) -> Value {
        let payload = self.cx.infer.resolve(payload);
        if self.is_summarised { Value::absent(&payload) } else { self.filler("none", &payload) }
            .some_if(Term::bool(false))
    }

    /// What is expected of it gives the arguments of a library type, so that no new pass has to learn them.
    fn as_expected(&mut self, made: Constructor, expected: Option<&Ty>) -> Constructor {
        self.cx.infer.suggest(&made.ty, expected.filter(|ty| ty.is_built_like(&made.ty)));
        Constructor { ty: self.cx.infer.resolve(&made.ty), ..made }
    }

    pub(super) fn construct(&mut self, call: &ExprCall, made: Constructor, expected: Option<&Ty>) -> Result<Value> {
        let made = self.as_expected(made, expected);
        let types = Vec::from_iter(made.fields().into_iter().map(|(_, ty, _)| ty));
        let fields = self.defining_arguments(call, &Vec::from_iter(&call.args), &types, &types)?;
        let made = Constructor { ty: self.cx.infer.resolve(&made.ty), ..made };
        Ok(made.make(fields.iter().map(Operand::value).collect()))
    }

    pub(super) fn structure(&mut self, literal: &syn::ExprStruct, expected: Option<&Ty>) -> Result<Value> {
        if literal.qself.is_some() || literal.dot2_token.is_some() != literal.rest.is_some() {
            return fail(literal, "name each field of the struct");
        }
        let made = self.cx.braced_constructor(&literal.path)?;
        let made = self.as_expected(made, expected);
        let fields = made.fields();
        let type_of = |field: &syn::FieldValue| {
            fields.iter().find(|it| it.0 == member_name(&field.member)).map(|it| it.1.clone())
        };
        let types = Vec::from_iter(literal.fields.iter().map_while(type_of).chain([made.ty.clone()]));
        let given = Vec::from_iter(literal.fields.iter().map(|field| &field.expr).chain(literal.rest.as_deref()));
        let operands = self.operands(None, given.iter().copied(), &types)?;
        let mut coerced =
            |at: usize, ty: &Ty| -> Result<Value> { Ok(self.coerce(given[at], operands[at].clone(), ty)?.value()) };
        let rest = literal.rest.as_ref().map(|_| coerced(given.len() - 1, &made.ty)).transpose()?;
        let value =
            |field: &Field| match (literal.fields.iter().position(|it| member_name(&it.member) == field.0), &rest) {
                (Some(at), _) => coerced(at, &field.1),
                (None, Some(rest)) => Ok(rest.part(field)),
                (None, None) => fail(literal, format!("the field `{}` is missing", field.0)),
            };
        let fields = fields.iter().map(value).collect::<Result<_>>()?;
        Ok(Constructor { ty: self.cx.infer.resolve(&made.ty), ..made }.make(fields))
    }
}
