//! Functions that call each other.
//!
//! Inside such a group each call is taken by its contract, and must lower the variant. The function by which the group
//! was entered is its *head*. It is verified with the bodies of all the others, and is a callee of each. So no verdict
//! in the group is stronger than another, and yet no function is its own callee.

use std::rc::Rc;

use tarski_core::ir::Callee;
use tarski_core::report::Severity;

use super::Elaborator;
use crate::error::{Result, fail};
use crate::lower::Lowered;
use crate::syntax::FunctionId;
use crate::types::{Contract, Standing, Universe};

/// A function whose body is being lowered.
pub(super) struct Open {
    pub id: FunctionId,
    /// As its signature gives it.
    pub contract: Rc<Contract>,
    /// The first of the open functions that it leads back to.
    pub reaches: usize,
    /// Those that lead back to it or further, and have been lowered.
    pub members: Vec<(FunctionId, Contract, Lowered)>,
}

impl Elaborator<'_> {
    /// The contract of a function that is open or waits for one, for a call from the latest open function.
    pub(super) fn open_contract(&self, id: FunctionId) -> Option<Rc<Contract>> {
        let mut open = self.knowledge.open.borrow_mut();
        let find = |(at, it): (usize, &Open)| match it.members.iter().find(|member| member.0 == id) {
            Some((_, contract, _)) => Some((it.reaches.min(at), Rc::new(contract.clone()))),
            None => (it.id == id).then(|| (at, it.contract.clone())),
        };
        let (at, contract) = open.iter().enumerate().find_map(find)?;
        let caller = open.last_mut()?;
        caller.reaches = caller.reaches.min(at);
        Some(contract)
    }

    pub(super) fn check_member(&self, id: FunctionId, contract: &Contract) -> Result<()> {
        if contract.inlined.is_some() || contract.size_parameter.is_some() || contract.universe != Universe::Given {
            let what = "be inline, return `&mut`, or set the size of the universe";
            return fail(&self.registry[id].sig.ident, format!("a function that others call back cannot {what}"));
        }
        Ok(())
    }

    /// Verifies a function, and those that have waited for it.
    pub(super) fn settle(
        &self,
        id: FunctionId,
        mut contract: Contract,
        mut lowered: Lowered,
        members: Vec<(FunctionId, Contract, Lowered)>,
    ) -> Rc<Contract> {
        let absorbed =
            Vec::from_iter(members.iter().map(|(.., member)| lowered.absorb(member, &self.registry[id].sig.ident)));
        contract.allocates |= !members.is_empty();
        let mut report = self.judged(id, &lowered);
        let (name, key, trusts) = (contract.name.clone(), contract.key.clone(), report.trusts.clone());
        let has_failed = report.diagnostics.iter().any(|it| it.severity == Severity::Error);
        let head = Some(Callee { name, key, verdict: report.verdict, trusts, site: Default::default() })
            .filter(|_| !has_failed);
        let standing = super::standing(&report);
        for ((member, own, mut body), site) in members.into_iter().zip(absorbed) {
            body.function.callees.extend(head.clone());
            let own_report = self.judged(member, &body);
            let own = Contract { uses: contract.uses.clone(), standing: super::standing(&own_report), ..own };
            // It has been said where it belongs.
            report.diagnostics.retain(|it| it.site != site || own.standing != Standing::Failed);
            let own = self.record(member, own, body, own_report);
            self.knowledge.contracts.set(member, Ok(own));
        }
        self.record(id, Contract { standing, ..contract }, lowered, report)
    }
}
