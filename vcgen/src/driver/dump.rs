//! Queries as files that a solver can run by itself.

use std::io;
use std::path::Path;

use super::Exchange;
use crate::smt::{Dialect, Setting, Status};
use crate::solver::Outcome;
use crate::store::digest::Digest;
use crate::store::{file_stem, write_atomically};

impl Exchange<'_> {
    pub fn status(&self) -> Status {
        match self.answer.outcome {
            Outcome::Sat(_) => Status::Sat,
            Outcome::Unsat => Status::Unsat,
            Outcome::Unknown(_) | Outcome::Failed(_) => Status::Unknown,
        }
    }

    /// The query with its comments and its answer.
    pub fn file(&self) -> String {
        let mut query = self.query.clone();
        // Without its budget, a query that had no answer might run for ever.
        if self.status() == Status::Unknown && self.dialect == Dialect::Z3 {
            query.set(Setting::Budget(self.budget));
        }
        query.file(&self.topic.describe(), self.dialect, self.status())
    }

    /// Writes the file under a name that only the same text can have, and returns that name.
    pub fn dump(&self, folder: &Path) -> io::Result<String> {
        let text = self.file();
        let (function, purpose) = (file_stem(&self.topic.function.name), self.topic.purpose);
        let name = format!("{function}.{purpose}.{:.12}.smt2", Digest::of(&[text.as_bytes()]));
        write_atomically(&folder.join(&name), text.as_bytes())?;
        Ok(name)
    }
}
