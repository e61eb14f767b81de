//! A program verifier for stable Rust.

mod bits;
mod map;
mod operators;
mod point;
mod rel;
mod set;
#[cfg(test)]
mod tests;
mod universe;

pub use map::Map;
pub use point::Point;
pub use rel::Rel;
pub use set::Set;
