//! The *runner*: a program for the machine that builds, which does the verifier's part of one generated test.
//!
//! This crate is an internal part of `tarski`, and its interface is not stable.
#![no_std]

/// The name of its file.
pub const NAME: &str = env!("TARSKI_RUNNER");

/// Where the build has left it. By the time of a test, that file may be gone or another.
pub const PATH: &str = concat!(env!("OUT_DIR"), "/", env!("TARSKI_RUNNER"));

/// Only tests refer to this, so the linker leaves it out of any other program.
pub static BYTES: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/", env!("TARSKI_RUNNER")));
