//! Macros that print, log or format.

use super::Body;
use crate::error::Result;
use crate::model::Ty;

impl Body<'_, '_> {
    pub(super) fn formats(&mut self, _: &Ty, _: bool) -> Result<()> {
        Ok(())
    }
}
