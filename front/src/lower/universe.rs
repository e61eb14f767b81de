//! Where the universe of a function comes from, if no parameter lives on it.

use quote::ToTokens;
use syn::Expr;
use tarski_core::ir::{Stmt, Term, is_about_nodes, jumps_out};
use tarski_core::obligation::Kind;

use super::Body;
use crate::error::{Result, fail};
use crate::types::{Contract, Ty, Universe, Value};

/// What a body shows.
#[derive(Default)]
pub(super) struct Findings {
    /// The parameter that gives the first new container its size.
    pub size_parameter: Option<usize>,
    /// A run may end without making that container.
    pub may_be_unused: bool,
    /// A callee has chosen the universe.
    pub is_chosen: bool,
}

/// No universe has more nodes than this.
pub(super) fn most_nodes() -> Term {
    Term::int(u32::MAX)
}

impl Body<'_, '_> {
    /// A new container of `size` nodes is made.
    pub(super) fn check_size(&mut self, at: &Expr, size: Term) {
        self.note_size(size, true);
        self.check(Kind::UniverseSize, at, size.equals(Term::size()));
    }

    /// Notes that a container of this size is made, or may be. The first parameter so used sets the size of the
    /// universe.
    fn note_size(&mut self, size: Term, is_certain: bool) {
        let parameters = &self.contract.parameters;
        let position = parameters.iter().position(|parameter| {
            parameter.ty == self.cx.env.usize()
                && [&parameter.before, &parameter.after].iter().any(|vars| size.as_var() == vars.first().copied())
        });
        if position.is_some() && self.universe.size_parameter.is_none() {
            let may_be_unused = !is_certain || self.depth > 1 || jumps_out(&self.out);
            // Only a size that is sure to be used is compared with the other arguments at entry.
            if !self.has_universe() || !may_be_unused && self.may_lack_a_size() {
                (self.universe.size_parameter, self.universe.may_be_unused) = (position, may_be_unused);
            }
        }
        // Nothing has checked the size at entry. The constructor stops the program, as an allocation would.
        if is_certain && self.contract.universe == Universe::MayBeUnused && position == self.contract.size_parameter {
            self.allocates = true;
            self.emit(Stmt::Assume(size.at_most(most_nodes())));
        }
    }

    fn has_universe(&self) -> bool {
        self.universe.is_chosen || self.contract.parameters.iter().any(|it| it.ty.contains(&Ty::is_relation))
    }

    /// Whether the parameters live on the universe by way of a collection, which may be empty.
    fn may_lack_a_size(&self) -> bool {
        let types = || self.contract.parameters.iter().map(|parameter| &parameter.ty);
        !self.universe.is_chosen && types().any(Ty::stores_relations) && !types().any(Ty::fixes_universe)
    }

    /// A callee shares the universe of its caller.
    pub(super) fn share_universe(&mut self, at: impl ToTokens, callee: &Contract, args: &[Value]) -> Result<()> {
        if let Some(size) = callee.size_parameter.and_then(|at| args.get(at)) {
            self.note_size(size.term(), callee.universe == Universe::Given);
        }
        if callee.universe != Universe::Chosen {
            return Ok(());
        }
        let is_repeated = !self.contract.variant.is_empty() || self.enclosing.iter().any(|it| it.is_loop);
        let is_bound =
            self.universe.size_parameter.is_some() || self.contract.requires.iter().copied().any(is_about_nodes);
        if self.has_universe() || is_repeated || is_bound {
            let remedy = "give the trusted function a `Set`, `Map` or `Rel` as a parameter, or say in its contract how \
                          large its result is: `result.size() == n`, or for a point `result.index() == i`";
            return fail(
                at,
                format!(
                    "nothing says that what `{}` yields lives on the universe of this function; {remedy}",
                    callee.name
                ),
            );
        }
        self.universe.is_chosen = true;
        Ok(())
    }
}
