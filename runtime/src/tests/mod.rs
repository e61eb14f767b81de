//! The run-time types against a naive model, and on bad input.

mod bad_input;
mod model;
