//! The second step: waiting for the rest of the crate, and then verifying it.
//!
//! rustc expands macros in rounds, and resolves imports between them. So a macro that calls itself through a new import
//! lets all others go first. Whatever comes too late all the same is not known to the items before it, and rustc then
//! refuses what they have assumed of it.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use tarski_core::verifier::Recording;
use tarski_tokens::host;

use super::{Expansion, number};
use crate::elaborate::{Elaborator, Knowledge};
use crate::model::Rules;
use crate::registry::Registry;
use crate::syntax::EntryId;

/// How many rounds without a new item or answer end the wait: if all questions are answered, and if not.
const QUIET: usize = 2;
const PATIENCE: usize = 8;
/// Each round takes one of the 128 levels of expansion that rustc allows.
const MOST_ROUNDS: usize = 48;

pub fn first(entry: EntryId) -> TokenStream {
    again(entry, 0, 0, 0)
}

fn again(EntryId(entry): EntryId, round: usize, events: usize, quiet: usize) -> TokenStream {
    let name = format_ident!("wait_{round}");
    quote!(use ::tarski::__private::wait as #name; self::#name! { #entry #round #events #quiet })
}

impl Expansion {
    pub(super) fn wait(&mut self, input: TokenStream) -> TokenStream {
        let mut tokens = input.into_iter();
        let (Some(entry), Some(registry)) = (self.entry_in(tokens.next()), &mut self.registry) else {
            return TokenStream::new();
        };
        let [round, events, quiet] = [(); 3].map(|()| number(tokens.next()).unwrap_or_default());
        if !self.knowledge.as_ref().is_some_and(|known| known.is_done(entry)) {
            let quiet = if events == self.events { quiet + 1 } else { 0 };
            if quiet < (if registry.questions.open() == 0 { QUIET } else { PATIENCE }) && round < MOST_ROUNDS {
                return again(entry, round + 1, self.events, quiet);
            }
            registry.settle();
            let is_sealed = (host::is_for_a_user() || self.verifier.recording() != Recording::Off) && self.is_sealed();
            let Some(registry) = &self.registry else { return TokenStream::new() };
            let knowledge = self.knowledge.get_or_insert_with(|| Knowledge::new(rules(registry)));
            Elaborator { registry, knowledge, verify: &|function| registry.verifier.verify(function, is_sealed) }.run();
        }
        quote!(
            use ::tarski::__private::verify as ready;
        )
    }
}

/// The present rules, unless the crate is a dependency whose lock vouches for all of it by the first ones alone.
fn rules(registry: &Registry) -> Rules {
    let is_certified = |&rules: &Rules| {
        let knowledge = &Knowledge::new(rules);
        Elaborator { registry, knowledge, verify: &|function| registry.verifier.certified(function) }.run();
        !knowledge.has_errors()
    };
    let candidates = [Rules::Current, Rules::FirstLock].into_iter().filter(|_| registry.verifier.has_first_lock());
    candidates.into_iter().find(is_certified).unwrap_or(Rules::Current)
}
