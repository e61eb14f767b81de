//! What a proof rests on. Nothing outside this module can make a [`Theorem`].
//!
//! Three types have private fields, and each method that yields one is a rule of inference:
//!
//! | Type | Says | Comes from |
//! |---|---|---|
//! | [`Fact`] | A first-order formula holds in a [`Context`] | The translation, an [`Axiom`], a [`Law`], a [`rules::Rule`], or `unsat` to a query that the kernel built |
//! | [`Claim`] | Which goals of a sequent are proved | Facts of its own context, or the claims that it was reduced to |
//! | [`Theorem`] | A goal follows from its hypotheses | A [`Question`], [`Bounds`], [`Given`], or a [`Shelf`] of the cache |
//!
//! A search is handed a claim, and may do with it what it likes. It cannot choose who answers the queries, for the
//! claim holds the solver. A method that is asked for an unsound step yields nothing.
//!
//! A theorem can be read:
//!
//! ```
//! # use tarski_vcgen::kernel::{Statement, Theorem};
//! fn read(theorem: &Theorem, statement: &Statement) -> bool {
//!     theorem.shows(statement)
//! }
//! ```
//!
//! But it cannot be written down:
//!
//! ```compile_fail,E0423
//! # use tarski_vcgen::kernel::{Statement, Theorem};
//! fn forge(statement: Statement) -> Theorem {
//!     Theorem(statement)
//! }
//! ```
//!
//! Nor can a fact be made to say something else:
//!
//! ```compile_fail,E0616
//! # use tarski_vcgen::kernel::{Fact, logic::Fo};
//! fn forge(fact: &mut Fact) {
//!     fact.formula = Fo::bool(false);
//! }
//! ```
//!
//! A claim cannot be declared proved:
//!
//! ```compile_fail,E0624
//! # use tarski_vcgen::kernel::Claim;
//! fn forge(claim: &Claim) {
//!     claim.close(0);
//! }
//! ```
//!
//! And the axioms about a closure cannot be had for another relation:
//!
//! ```compile_fail,E0616
//! # use tarski_vcgen::kernel::{Closure, Relation};
//! fn forge(closure: &mut Closure, relation: Relation) {
//!     closure.reach = relation;
//! }
//! ```

mod array;
mod arrays;
pub mod axioms;
mod bounds;
mod claim;
mod context;
pub mod counting;
mod domain;
mod encode;
mod excerpt;
mod instances;
mod law;
mod leaves;
mod linear;
pub mod logic;
mod packing;
mod referee;
mod relation;
mod relations;
pub mod rules;
mod schema;
mod shelf;
#[cfg(test)]
mod tests;
mod theorem;
pub(crate) mod theories;
mod translate;

pub use array::Array;
pub use bounds::Bounds;
pub use claim::{Claim, Loan, Narrowing};
pub use context::{Context, Fact, Request, Split, Supposition};
pub use encode::{Encoder, Style, Substitution, Triggers};
pub use instances::is_ground;
pub use law::{Cue, Law, Tier};
pub use referee::LEVELS;
pub use relation::{Closure, Count, Order, Relation};
pub use schema::Axiom;
pub use shelf::Shelf;
pub use theorem::{Given, Question, Statement, Theorem};
pub use theories::recursion::Function;
pub use translate::Theory;
