//! Terms as lists of nodes, so that sharing survives serialisation.

use std::collections::HashMap;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Op, Term};

impl Serialize for Term {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let terms = Term::subterms([*self]);
        let position: HashMap<Term, usize> = terms.iter().copied().zip(0..).collect();
        let operands = |term: &Term| term.args().iter().map(|arg| position[arg]).collect::<Vec<_>>();
        serializer.collect_seq(terms.iter().map(|term| (term.op(), operands(term))))
    }
}

impl<'de> Deserialize<'de> for Term {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut terms: Vec<Term> = Vec::new();
        for (op, operands) in Vec::<(Op, Vec<usize>)>::deserialize(deserializer)? {
            let args: Option<Vec<Term>> = operands.iter().map(|&at| terms.get(at).copied()).collect();
            let args = args.filter(|args| takes(&op, args.len())).ok_or_else(|| D::Error::custom("malformed term"))?;
            terms.push(Term::raw(op, &args));
        }
        terms.pop().ok_or_else(|| D::Error::custom("empty term"))
    }
}

fn takes(op: &Op, operands: usize) -> bool {
    use Op::*;
    match op {
        Var(_) | Bool(_) | Int(_) | Size | Bot | Top | Id | Zero | Successor => operands == 0,
        Not | Forall(_) | Card | Pairs | Index | Complement | Transpose | Star | Node | Len | Graph | Indices
        | Single => operands == 1,
        Eq | Le | Add | Sub | Mul | Div | Mod | Union | Inter | Compose | Select | Resize => operands == 2,
        Tabulate(_) | Entries | Packed(_) | Unpacked(_) => operands == 1,
        Partial | Keyed => operands == 2,
        Ite | Store | Sum => operands == 3,
        Nth => operands == 4,
        Least => operands >= 3,
        Occurs | Permutation => operands >= 2 && operands.is_multiple_of(2),
        Bits(op) => operands == op.arity(),
        Apply(definition) => operands == definition.parameters().len(),
        Recur => true,
        Quote(text) => operands == text.pieces.len() && operands >= 1,
        And | Or | Named(_) | Within => operands >= 1,
    }
}

pub(super) mod decimal {
    use num_bigint::BigInt;
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(value: &BigInt, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(value)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BigInt, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
    }
}
