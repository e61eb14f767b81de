//! The tool, and the settings of a build, tried on packages as a user would.

mod builds;
mod bundles;
mod certificates;
mod commands;
#[cfg(feature = "z3")]
mod feature_z3;
mod infer;
mod names;
mod options;
mod package;
mod packaging;
mod publishing;
mod release;
mod runner;
mod slowness;
mod spelling;
mod survey;
