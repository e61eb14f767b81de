//! Theorems 1 to 12 and the laws of Appendix B of W. Guttmann, *Relation-Algebraic Verification of Disjoint-Set
//! Forests*, Fundamenta Informaticae 192(1), 2024. There is nothing to run: `cargo build --example theorems` checks them.
//!
//! A lemma is a verified function that does nothing. Its parameters are universally quantified, and their types are
//! hypotheses: a `Point` is a point, a `Set` a vector, a `Map` a mapping, and a `Rel` any relation.

pub mod arrays;
pub mod cardinality;
pub mod components;
pub mod forests;
pub mod laws;
pub mod peano;
