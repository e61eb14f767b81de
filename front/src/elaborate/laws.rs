//! That a type with verified `impl`s of standard traits keeps their laws.
//!
//! The laws are claims about the results of `eq`, `partial_cmp`, `cmp` and `clone`. So they can be verified only where
//! the contract or the body of each gives its result. For the bodies the crate is lowered a second time, with each
//! callee in the place of its calls. Nothing is verified there: whoever relies on the laws has the methods as callees.

use std::collections::HashMap;
use std::rc::Rc;

use tarski_core::callees::conclude;
use tarski_core::ir::{Callee, Function};
use tarski_core::report::{Severity, Verdict};

use super::{Elaborator, Knowledge};
use crate::error::{Result, all, fail};
use crate::lower::{self, Inlining, Methods};
use crate::model::{Context, Elaborate, Handle, Lawful, Provided};
use crate::syntax::Role;
use crate::types::{Definition, Standing, Trait, Ty};

/// The methods whose laws are known, by their traits.
const METHODS: [(Trait, &[&str]); 5] = [
    (Trait::PartialEq, &["eq", "ne"]),
    (Trait::PartialOrd, &["partial_cmp", "lt", "le", "gt", "ge"]),
    (Trait::Ord, &["cmp"]),
    (Trait::Clone, &["clone"]),
    (Trait::Hash, &[]),
];

impl Elaborator<'_> {
    pub(super) fn verified_laws(&self, cx: &mut Context, ty: &Ty, asked: &[Trait]) -> Result<Option<Rc<Lawful>>> {
        let (Ty::Struct(def), mut written) = (ty, Vec::new()) else { return Ok(None) };
        let mut methods = Methods { derived: Vec::new(), written: HashMap::new() };
        for (of, names) in METHODS.into_iter().filter(|(of, _)| asked.contains(of)) {
            if let Some(found) = self.results(cx, ty, of, names) {
                for (name, provided, definition) in found {
                    methods.written.insert(name, definition);
                    written.push(provided);
                }
            } else if cx.require(&cx.env.registry[cx.env.entry].module, ty, of).is_ok() {
                methods.derived.push(of);
            } else if def.derives.as_ref().is_none_or(|derives| derives.contains(&of)) {
                // Nothing else would answer for its agreement with the others.
                return Ok(None);
            }
        }
        let Some(&Provided { function: Handle::Own(first), .. }) = written.first() else { return Ok(None) };
        let (routine, key) = (&self.registry[first], &self.registry[first.entry].key);
        let Some((function, laws)) = lower::laws(cx, ty, asked, &methods, routine, key)? else { return Ok(None) };
        let report = (self.verify)(&function);
        let remedy = "mend the `impl`, or put `#[trusted]` on its method to take the laws on trust";
        let errors = report.diagnostics.iter().filter(|it| it.severity == Severity::Error);
        let name = function.name;
        all::<()>(
            errors
                .map(|it| fail(&routine.sig.ident, format!("this relies on the {name}, but {}\n{remedy}", it.message))),
        )?;
        let proof = Callee {
            name,
            key: function.key,
            verdict: report.verdict,
            trusts: report.trusts,
            site: Default::default(),
        };
        Ok(Some(Rc::new(Lawful { laws, methods: written, proof })))
    }

    /// What each method of the verified `impl` of a trait gives, if that is known of all.
    fn results(&self, cx: &Context, ty: &Ty, of: Trait, names: &[&str]) -> Option<Vec<(String, Provided, Definition)>> {
        let mut found = cx.implementations(ty, None);
        found.retain(|it| it.bound.of.is(&[of.into()]) && it.bound.arguments.iter().all(|other| other == ty));
        let [only] = &found[..] else { return None };
        let result = |(name, provided): (String, Provided)| {
            let Handle::Own(id) = provided.function else { return None };
            let routine = &self.registry[id];
            let is_total = routine.role == Role::Verified && routine.notes.requires.is_empty() && !routine.notes.inline;
            let contract = (is_total && names.contains(&name.as_str())).then(|| self.contract(id)?.ok()).flatten()?;
            let Standing::Checked { .. } = contract.standing else { return None };
            let verify = |function: &Function| conclude(function, Verdict::Proved, Vec::new());
            let unfolding = || Box::new(Knowledge { inlining: Inlining::All, ..Knowledge::new(self.knowledge.rules) });
            let other =
                Elaborator { knowledge: self.knowledge.unfolded.get_or_init(unfolding), verify: &verify, ..*self };
            let unfolded = match contract.generics.is_empty() {
                true => other.contract(id)?,
                false => other.contract_for(id, &only.arguments),
            };
            Some((name, provided, lower::as_definition(&*unfolded.ok()?)?))
        };
        cx.functions_in(only).into_iter().map(result).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty())
    }
}
