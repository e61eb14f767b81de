//! What lowering one function gathers on the way.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use quote::ToTokens;
use syn::LitInt;
use tarski_core::ir::{BigInt, Term, Type, Var};

use super::Environment;
use super::confirm::Confirmations;
use super::infer::{Conflict, Inference};
use crate::error::{Error, Result, error, fail};
use crate::names::{DeclId, ScopeId};
use crate::syntax::{FunctionId, literals};
use crate::types::{Definition, Implementation, Int, Operation, Ty, Value};

pub struct Context<'a> {
    pub env: &'a Environment<'a>,
    /// Where names are sought. The vocabulary has none, and sees only what is built in.
    pub scope: Option<ScopeId>,
    /// The name of each variable, by its number.
    pub names: Vec<String>,
    pub confirm: Confirmations,
    pub infer: Inference,
    /// The type of each tagged literal.
    pub literals: BTreeMap<u32, Ty>,
    /// The types that the user has written for terms, though a formula takes them for any relation.
    pub declared: HashMap<Term, Type>,
    /// While a definition is read: the operations in it that each use must be checked for.
    pub operations: Option<Vec<Operation>>,
    /// What the type parameters stand for: those of the function, or of whatever is being read.
    pub generics: Vec<(String, Ty)>,

    /// The associated types that bounds give, each after its type and its name.
    pub members: Vec<(Ty, String, Ty)>,
    /// While a function of the library is read: its `==` is that of `PartialEq`, and does not say "the same".
    pub compares: bool,
    /// While a function of the library is read: it orders points by their numbers, and knows no inclusion.
    pub is_in_library: bool,
    /// A type that is not modelled is taken as opaque, and is no error.
    pub is_lenient: bool,
    /// While a recursive definition is read: what it means in its own body.
    pub recursion: Option<(FunctionId, Rc<Definition>)>,
    /// While the result of a function is read: it may hold `&mut` references, in tuples and options.
    pub may_lend: bool,
    /// Each `a[i]` that an earlier pass has found to be changed, and so to call `IndexMut`.
    pub changed_indices: Vec<proc_macro2::LineColumn>,
    /// The last definition that was needed while it was being read.
    pub circular: std::cell::Cell<Option<FunctionId>>,
    /// A formula has asked for `steps()`.
    pub reads_steps: bool,
    /// A variable holds a sequence whose entries may take no memory.
    pub has_weightless: bool,
    /// The `impl`s that rustc has yet to be asked about, where the function is read again for some types.
    pub relies_on: Vec<Implementation>,
    /// The aliases, structs and constants that are being read, one inside the other.
    pub(super) reading: Vec<DeclId>,
    /// The name in the function that has led to them.
    pub(super) anchor: Option<(proc_macro2::Span, Option<ScopeId>)>,
}

impl<'a> Context<'a> {
    pub fn new(env: &'a Environment<'a>) -> Self {
        let mut cx = Self {
            env,
            scope: Some(env.registry[env.entry].location.scope),
            names: Vec::new(),
            confirm: Confirmations::default(),
            infer: Inference::default(),
            literals: BTreeMap::new(),
            declared: HashMap::new(),
            operations: None,
            generics: Vec::new(),
            members: Vec::new(),
            compares: false,
            is_in_library: false,
            is_lenient: false,
            recursion: None,
            may_lend: false,
            changed_indices: Vec::new(),
            circular: Default::default(),
            reads_steps: false,
            has_weightless: false,
            relies_on: Vec::new(),
            reading: Vec::new(),
            anchor: None,
        };
        cx.adopt(&env.generics);
        cx
    }

    /// New variables for a value.
    pub fn vars(&mut self, name: &str, ty: &Ty) -> Vec<Var> {
        let ty = self.infer.resolve(ty);
        self.has_weightless |= ty.contains(&|part| part.listed().is_some_and(Ty::may_be_weightless));
        let declare = |(path, ty)| {
            self.names.push(format!("{name}{path}"));
            Var { id: self.names.len() as u32 - 1, ty }
        };
        ty.leaves().into_iter().map(declare).collect()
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
                let remark = [found.remark(), wanted.remark()].into_iter().max().unwrap_or_default();
                error(at, format!("expected `{wanted}`, found `{found}`{remark}"))
            }
        })
    }

    /// An integer literal of code. Its type is its suffix, or `inferred`.
    pub fn literal(&mut self, literal: &LitInt, inferred: Ty) -> Result<Value> {
        let ty = match (literals::tag_of(literal), Int::named(literal.suffix(), self.env.pointer_bits())) {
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
}
