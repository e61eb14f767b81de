//! A lemma that is worth an attempt.

use super::samples::Test;
use crate::kernel::logic::Fo;
use crate::kernel::rules::Rule;

#[derive(Clone)]
pub struct Conjecture {
    pub rule: Rule,
    pub purpose: &'static str,
    /// Something that it implies, in a form that can be tried on samples.
    pub test: Test,
    /// A fact that makes it useless.
    pub unless: Option<Fo>,
    /// Worth trying once this one is proved.
    pub sequels: Vec<Conjecture>,
}

impl Conjecture {
    pub fn new(rule: Rule, purpose: &'static str, test: Test) -> Self {
        Self { rule, purpose, test, unless: None, sequels: Vec::new() }
    }
}
