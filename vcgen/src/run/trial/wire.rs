//! The parts of a trial as lines of text, to pass from the macro to a test and between the processes of a test.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Call;
use crate::store::record;

pub fn write(value: &(impl Serialize + ?Sized)) -> String {
    serde_json::to_string(value).unwrap_or_default()
}

/// The arguments of each call, on a line.
pub fn calls(calls: &[Call]) -> String {
    calls.iter().map(|call| write(&call.arguments) + "\n").collect()
}

pub fn read<T: DeserializeOwned>(line: &str) -> Option<T> {
    T::deserialize(&mut record::unlimited(line)).ok()
}
