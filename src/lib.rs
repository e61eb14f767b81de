//! A program verifier for stable Rust.
