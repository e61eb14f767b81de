//! Checks that a query in SMT-LIB is unsatisfiable, given a certificate. It runs no solver and searches for nothing.
//!
//! ```
//! let query = "(declare-fun x () Int) (assert (< x x)) (check-sat)";
//! let certificate = "(certificate 1)
//!     (step 1 ((< x x)) assertion)
//!     (step 2 ((<= x x)) farkas 1)
//!     (step 3 () rup 1 2)";
//! assert!(tarski_checker::check(query, certificate).is_ok());
//! assert!(tarski_checker::check(&query.replace('<', "<="), certificate).is_err());
//! ```

pub mod bundle;
mod certificate;
mod error;
// The program that writes certificates reads queries with the hidden modules.
#[doc(hidden)]
pub mod linear;
#[doc(hidden)]
pub mod query;
#[doc(hidden)]
pub mod rules;
#[doc(hidden)]
pub mod sexp;
#[doc(hidden)]
pub mod term;

pub use certificate::check;
pub use error::Error;
