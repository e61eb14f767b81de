//! The run-time types against the evaluator, which the encoder is tested against in turn.

use fastrand::Rng;
use tarski::{Map, Point, Rel, Set};
use tarski_vcgen::eval::Model;
use tarski_vcgen::ir::{Op, Term, Type, Var};

use crate::inputs::value;
use crate::wire::{Data, Wire};

fn random(rng: &mut Rng, ty: Type, size: usize) -> Data {
    match ty {
        Type::Point => rng.usize(..size).data(),
        Type::Set => (0..size).map(|_| rng.bool().data()).collect(),
        Type::Map => (0..size).map(|_| rng.usize(..size).data()).collect(),
        _ => (0..size).map(|_| (0..size).map(|_| (rng.usize(..size + 1) == 0).data()).collect()).collect(),
    }
}

fn changed<T: Clone + Wire>(value: &T, change: impl FnOnce(&mut T)) -> Data {
    let mut copy = value.clone();
    change(&mut copy);
    copy.data()
}

#[test]
fn each_operation_has_the_value_of_its_term() {
    use Type::{Bool, Map as M, Point as P, Rel as R, Set as S};
    const TYPES: [Type; 7] = [P, P, S, S, M, R, R];
    let number = Type::Int(tarski_vcgen::ir::IntType::Unbounded);
    let mut rng = Rng::with_seed(crate::rounds().start);
    for size in crate::rounds().flat_map(|_| [1, 2, 2, 3, 3, 4, 5, 5, 9, 63, 64, 65]) {
        let data = TYPES.map(|ty| random(&mut rng, ty, size));
        let vars: [Var; 7] = std::array::from_fn(|at| Var { id: at as u32, ty: TYPES[at] });
        let values = vars.iter().zip(&data).map(|(&var, data)| (var, value(var.ty, data, size))).collect();
        let model = Model { size: size as u32, values };

        let [tx, ty, tu, tv, tp, ta, tb] = vars.map(Term::var);
        let [x, y] = [&data[0], &data[1]].map(<Point as Wire>::read);
        let [u, v] = [&data[2], &data[3]].map(<Set as Wire>::read);
        let [a, b] = [&data[5], &data[6]].map(<Rel as Wire>::read);
        let p = Map::read(&data[4]);
        let unary = |op, operand| Term::apply(op, &[operand]);
        let cases = [
            (number, unary(Op::Index, tx), x.index().data()),
            (Bool, tx.at_most(Term::apply(Op::Successor, &[]).plus() * ty), x.precedes(y).data()),
            (P, tp.read(tx), p[x].data()),
            (M, tp.update(tx, ty), changed(&p, |p| p[x] = y)),
            (M, tp.update(tu, ty), changed(&p, |p| p.write(&u, y))),
            (S, tp.star().read(tx), p.ancestors(x).data()),
            (R, tp, p.to_rel().data()),
            (S, !(tu | tv) | (tu & tv), (!(&u | &v) | (&u & &v)).data()),
            (S, tu - tx, changed(&u, |u| u.remove(x))),
            (Bool, (tu - tv).at_most(tv), (&u - &v <= v).data()),
            (number, unary(Op::Card, tu), u.len().data()),
            (R, !(ta | tb) | (ta - tb), (!(&a | &b) | (&a - &b)).data()),
            (R, ta * tb.t(), (&a * &b.t()).data()),
            (R, ta.star(), a.star().data()),
            (R, tb.plus(), b.plus().data()),
            (R, tu * tv.t(), Rel::product(&u, &v).data()),
            (R, ta.update(tx, ty), changed(&a, |a| a.write(x, y))),
            (R, ta | (tx * ty.t()), changed(&a, |a| a.insert(x, y))),
            (S, ta * tu, (&a * &u).data()),
            (S, ta.read(tu), a.read(&u).data()),
            (S, ta.read(tx), a.row(x).data()),
            (S, ta * tx, a.column(x).data()),
            (S, ta * Term::top(), a.domain().data()),
            (S, ta.read(Term::top()), a.codomain().data()),
            (Bool, ta.at_most(tb.star()), (a <= b.star()).data()),
            (number, unary(Op::Pairs, ta), a.len().data()),
        ];
        for (ty, term, found) in cases {
            assert_eq!(model.eval(term), Some(value(ty, &found, size)), "{term:?} on {size} nodes");
        }
    }
}
