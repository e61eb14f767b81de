//! The small inputs of a function, and the same values as the verifier has them.

use tarski_vcgen::driver::Shown;
use tarski_vcgen::eval::{Array, Model, Relation, Value};
use tarski_vcgen::ir::{Function, IntType, Layout, Sort, Term, Type};

use crate::wire::Data;

/// The most nodes, and the longest array.
const LARGEST: usize = 3;

/// A size with more inputs than this, for each round of the tests, is left out.
const MOST_INPUTS: usize = 40_000;

/// Arguments, on a universe of some size.
pub type Call = (usize, Vec<Data>);

/// Every input of up to [`LARGEST`] nodes or entries. An integer is 0, 1, 2 or its greatest value, or -1 or its least.
pub fn all(function: &Function) -> Vec<Call> {
    let layouts = || function.inputs.iter().map(|(binding, _)| &binding.layout);
    let mut on_nodes = false;
    for layout in layouts() {
        layout.map(&mut |term| {
            on_nodes |= term.sort() == Sort::Rel;
            term
        });
    }
    let mut calls = Vec::new();
    for size in 1..=LARGEST {
        let Some(lists) = combine(layouts().map(|layout| values(layout, size)).collect()) else { break };
        if !on_nodes {
            calls.clear();
        }
        calls.extend(lists.iter().map(|list| (size, list.items().to_vec())));
    }
    calls
}

/// Each list that takes one value from each of the parts.
fn combine(parts: Option<Vec<Vec<Data>>>) -> Option<Vec<Data>> {
    let mut lists = vec![Vec::new()];
    for part in parts? {
        if lists.len() * part.len() > MOST_INPUTS * crate::rounds().count().min(25) {
            return None;
        }
        lists =
            lists.iter().flat_map(|list| part.iter().map(|last| [list, std::slice::from_ref(last)].concat())).collect();
    }
    Some(lists.into_iter().map(Data::List).collect())
}

fn values(layout: &Layout, size: usize) -> Option<Vec<Data>> {
    match layout {
        Layout::Leaf(_, ty) => of_type(*ty, size),
        Layout::Tuple(parts) => combine(parts.iter().map(|part| values(part, size)).collect()),
        Layout::Struct(_, fields) => combine(fields.iter().map(|field| values(&field.layout, size)).collect()),
        Layout::Option(_, payload) => {
            Some([combine(Some(vec![]))?, combine(Some(vec![values(payload, size)?]))?].concat())
        }
        Layout::Ordering(_) => Some([-1, 0, 1].map(Data::Int).into()),
        _ => None,
    }
}

fn of_type(ty: Type, size: usize) -> Option<Vec<Data>> {
    let lists = |item: Type, length: usize| combine(Some(vec![of_type(item, size)?; length]));
    let numbers = match ty {
        Type::Bool => vec![0, 1],
        Type::Int(IntType::Signed(bits)) => vec![0, 1, 2, -1, (1 << (bits - 1)) - 1, -1 << (bits - 1)],
        Type::Int(IntType::Unsigned(bits)) => vec![0, 1, 2, (1 << bits) - 1],
        Type::Int(IntType::Unbounded) => panic!("no parameter is unbounded"),
        Type::Point => (0..size as i128).collect(),
        Type::Set => return lists(Type::Bool, size),
        Type::Map => return lists(Type::Point, size),
        Type::Rel => return lists(Type::Set, size),
        Type::Array(_) | Type::Rows(..) => {
            return (0..=size)
                .map(|length| lists(ty.entry()?, length))
                .collect::<Option<Vec<_>>>()
                .map(|all| all.concat());
        }
    };
    Some(numbers.into_iter().map(Data::Int).collect())
}

/// Gives the variables of a layout their parts of a value.
pub fn assign(model: &mut Model, layout: &Layout, data: &Data) {
    let mut set = |term: Term, ty: Type, data: &Data| {
        model.values.insert(term.as_var().expect("a variable"), value(ty, data, model.size as usize));
    };
    match layout {
        Layout::Leaf(term, ty) => set(*term, *ty, data),
        Layout::Option(some, payload) => {
            set(*some, Type::Bool, &Data::Int(data.items().len() as i128));
            data.items().iter().for_each(|item| assign(model, payload, item));
        }
        Layout::Ordering(sign) => {
            let var = Term::free_vars([*sign]).pop_first().expect("a variable");
            set(Term::var(var), var.ty, data);
        }
        Layout::Tuple(parts) => parts.iter().zip(data.items()).for_each(|(part, item)| assign(model, part, item)),
        Layout::Struct(_, fields) => {
            fields.iter().zip(data.items()).for_each(|(field, item)| assign(model, &field.layout, item));
        }
        _ => panic!("no value of this layout is listed"),
    }
}

pub fn value(ty: Type, data: &Data, size: usize) -> Value {
    let relation = |contains: &dyn Fn(usize, usize) -> bool| Value::Rel(Relation::from_fn(size, contains));
    match ty {
        Type::Bool => Value::Bool(data.int() == 1),
        Type::Int(_) => Value::Int(data.int().into()),
        Type::Point => relation(&|from, _| data.int() == from as i128),
        Type::Set => relation(&|from, _| data.items()[from].int() == 1),
        Type::Map => relation(&|from, to| data.items()[from].int() == to as i128),
        Type::Rel => relation(&|from, to| data.items()[from].items()[to].int() == 1),
        Type::Array(_) | Type::Rows(..) => {
            let entry = ty.entry().expect("an array");
            let entries = data.items().iter().map(|item| value(entry, item, size));
            Value::Array(Array::new(entries, Value::default_of(entry, size)))
        }
    }
}

/// A value that a counterexample shows.
pub fn from_shown(shown: &Shown, size: usize) -> Data {
    let list = |items: &[Shown]| items.iter().map(|item| from_shown(item, size)).collect();
    let bits = |contains: &dyn Fn(usize) -> bool| (0..size).map(|node| Data::Int(contains(node).into())).collect();
    match shown {
        Shown::Literal(text) => Data::Int(text.parse().unwrap_or((text == "true").into())),
        Shown::Point(node) => Data::Int(*node as i128),
        Shown::Set(nodes) => bits(&|node| nodes.contains(&node)),
        Shown::Map(targets) => targets.iter().map(|&target| Data::Int(target as i128)).collect(),
        Shown::Rel(pairs) => (0..size).map(|from| bits(&|to| pairs.contains(&(from, to)))).collect(),
        Shown::Array(items) | Shown::Tuple(items) | Shown::Collection(_, items) => list(items),
        Shown::Option(payload) => payload.iter().map(|item| from_shown(item, size)).collect(),
        Shown::Struct(_, fields) => fields.iter().map(|(_, item)| from_shown(item, size)).collect(),
        Shown::Variant(..) | Shown::Opaque(..) | Shown::Unknown => panic!("an input of a counterexample is not shown"),
    }
}
