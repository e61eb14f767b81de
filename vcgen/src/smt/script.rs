//! Queries as text: the commands around what `print` writes.

use super::print::{Printed, comment, print};
use super::{Logic, Query, Setting, Status};

/// Whose options a script may use. Terms and declarations are always standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Standard,
    Z3,
}

/// A printed query, in the pieces that a conversation with a solver needs.
#[derive(Clone, Debug)]
pub struct Script {
    /// Options and logic.
    pub preamble: String,
    /// Declarations and assertions.
    pub body: String,
    pub check: String,
    /// Empty if no value is wanted.
    pub get_values: String,
}

impl Query {
    pub fn script(&self, dialect: Dialect) -> Script {
        self.print(dialect, false)
    }

    /// A self-contained file with its comments, which any solver can read.
    pub fn file(&self, heading: &str, dialect: Dialect, status: Status) -> String {
        let Script { preamble, body, check, .. } = self.print(dialect, true);
        comment(heading)
            + &format!("(set-info :smt-lib-version 2.6)\n{preamble}(set-info :status {status})\n{body}{check}")
    }

    /// The names of the options in the preamble for Z3, apart from `produce-models`, which is on anyway.
    pub(crate) fn z3_options(&self) -> Vec<&'static str> {
        let mut names = Vec::new();
        for setting in &self.settings {
            match setting {
                Setting::Seed(_) => names.extend(["smt.random_seed", "sat.random_seed"]),
                Setting::Mbqi(_) => names.push("smt.mbqi"),
                Setting::Z3(name, _) => names.push(name),
                Setting::Budget(_) | Setting::Z3Tactic(_) => {}
            }
        }
        names
    }

    fn print(&self, dialect: Dialect, comments: bool) -> Script {
        let Printed { body, wanted } = print(self, comments);
        let get_values = if wanted.is_empty() { wanted } else { format!("(get-value ({wanted}))\n") };
        let (preamble, check) = self.frame(dialect);
        Script { preamble, body, check, get_values }
    }

    fn frame(&self, dialect: Dialect) -> (String, String) {
        let (mut preamble, mut check) = (String::new(), "(check-sat)\n".to_owned());
        if !self.wanted.is_empty() {
            preamble.push_str("(set-option :produce-models true)\n");
        }
        for setting in &self.settings {
            preamble += &match (setting, dialect) {
                (_, Dialect::Standard) => continue,
                (Setting::Seed(seed), _) => {
                    format!("(set-option :smt.random_seed {seed})\n(set-option :sat.random_seed {seed})\n")
                }
                (Setting::Budget(units), _) => {
                    check = format!("(set-option :rlimit {units})\n{check}");
                    continue;
                }
                (Setting::Mbqi(on), _) => format!("(set-option :smt.mbqi {on})\n"),
                (Setting::Z3(name, value), _) => format!("(set-option :{name} {value})\n"),
                (Setting::Z3Tactic(tactic), _) => {
                    check = format!("(check-sat-using {tactic})\n");
                    continue;
                }
            };
        }
        let logic = match self.logic {
            Logic::All => "ALL",
            // The standard has no propositional logic. Under this one, solvers go straight to their SAT engine.
            Logic::Propositional => "QF_BV",
            Logic::Named(name) => name,
        };
        (preamble + "(set-logic " + logic + ")\n", check)
    }
}
