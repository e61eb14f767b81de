//! What lowering one function may consult, and what it gathers on the way.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use quote::ToTokens;
use syn::{LitInt, Path};
use tarski_vcgen::ir::{BigInt, Term, Var};

use super::confirm::Confirmations;
use super::infer::{Conflict, Inference};
use super::{Export, Int, Member, Struct, Ty, Value};
use crate::error::{Error, Result, error, fail};
use crate::syntax::{literals, path_text};

/// What the names in an item mean.
#[derive(Default)]
pub struct Environment {
    pub pointer_bits: u8,
    /// The items with contracts, by the path that names them here.
    pub exports: HashMap<String, Export>,
    /// The type of the `impl` block.
    pub owner: Option<(Path, Arc<Struct>)>,
    /// The constants of the `impl` block.
    pub constants: Vec<syn::ImplItemConst>,
}

impl Environment {
    pub fn usize(&self) -> Ty {
        Ty::Int(Int { signed: false, bits: self.pointer_bits, pointer: true })
    }

    /// No allocation is larger than `isize::MAX` bytes.
    pub fn max_length(&self) -> u64 {
        (1 << (self.pointer_bits - 1)) - 1
    }

    pub fn owner_key(&self) -> Option<&str> {
        self.owner.as_ref()?.1.key.as_deref()
    }

    /// A function of the verified `impl` of a struct.
    pub fn member(&self, of: &Struct, name: &str) -> Option<&Member> {
        self.exports
            .values()
            .find_map(|export| match export {
                Export::Type { def, members } if def.key == of.key => members.iter().find(|member| member.0 == name),
                _ => None,
            })
            .map(|(_, member)| member)
    }
}

/// Some unknown integer that depends on `term` alone.
pub fn undefined(term: Term) -> Term {
    Term::var(Var::UNDEFINED).select(term)
}

pub struct Context<'a> {
    pub env: &'a Environment,
    /// The name of each variable, by its number.
    pub names: Vec<String>,
    pub confirm: Confirmations,
    pub infer: Inference,
    /// The type of each tagged literal.
    pub literals: BTreeMap<u32, Ty>,
    /// How many aliases, structs and constants are being resolved, one inside the other.
    pub(super) depth: u32,
}

impl<'a> Context<'a> {
    pub fn new(env: &'a Environment) -> Self {
        let mut confirm = Confirmations::default();
        for (name, export) in &env.exports {
            if let Export::Type { def, .. } = export
                && let Ok(path) = syn::parse_str(name)
            {
                confirm.name_struct(&path, def);
            }
        }
        Self { env, names: Vec::new(), confirm, infer: Inference::default(), literals: BTreeMap::new(), depth: 0 }
    }

    /// New variables for a value.
    pub fn vars(&mut self, name: &str, ty: &Ty) -> Vec<Var> {
        let declare = |(path, ty)| {
            self.names.push(format!("{name}{path}"));
            Var { id: self.names.len() as u32 - 1, ty }
        };
        self.infer.resolve(ty).leaves().into_iter().map(declare).collect()
    }

    /// A new variable of the same name and type.
    pub fn copy_of(&mut self, var: Var) -> Var {
        self.names.push(self.names.get(var.id as usize).cloned().unwrap_or_default());
        Var { id: self.names.len() as u32 - 1, ty: var.ty }
    }

    pub fn unify(&mut self, at: impl ToTokens, found: &Ty, wanted: &Ty) -> Result<()> {
        self.infer.unify(found, wanted).map_err(|conflict| match conflict {
            Conflict::Represented => Error::Restart,
            Conflict::Mismatch => {
                let [found, wanted] = [found, wanted].map(|ty| self.infer.resolve(ty));
                error(at, format!("expected `{wanted}`, found `{found}`"))
            }
        })
    }

    /// An integer literal of code. Its type is its suffix, or `inferred`.
    pub fn literal(&mut self, literal: &LitInt, inferred: Ty) -> Result<Value> {
        let ty = match (literals::tag_of(literal), Int::named(literal.suffix(), self.env.pointer_bits)) {
            (Some(tag), _) => {
                self.literals.insert(tag, inferred.clone());
                inferred
            }
            (None, Some(int)) => Ty::Int(int),
            (None, None) if literal.suffix().is_empty() && inferred == Ty::Number => inferred,
            (None, None) => return fail(literal, "this literal is not an integer of a known type; give it a suffix"),
        };
        match literal.base10_digits().parse::<BigInt>() {
            Ok(value) if value.bits() <= 256 => Ok(Value::new(ty, Term::int(value))),
            _ => fail(literal, "this integer is too large"),
        }
    }

    /// The function or definition with a contract that a path names, if any.
    pub fn function(&mut self, path: &Path) -> Result<Option<&'a Member>> {
        match self.env.exports.get(&path_text(path)) {
            Some(Export::Broken) => Err(Error::Elsewhere),
            Some(Export::Function { key, member }) => {
                self.confirm.function(path, key);
                Ok(Some(member))
            }
            _ => Ok(None),
        }
    }
}
