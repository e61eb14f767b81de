//! Queries as text: the commands around what `print` writes.

use super::Command::{CheckSat, CheckSatUsing, GetValue, Reset, SetInfo, SetLogic, SetOption};
use super::print::{Printed, comment, print};
use super::{Command, Logic, Query, Setting, Status};

/// Whose options a script may use. Terms and declarations are always standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Standard,
    Z3,
}

/// The options that queries give to Z3, each with its default.
const Z3_DEFAULTS: [(&str, &str); 10] = [
    ("auto_config", "true"),
    ("reproducible-resource-limit", "0"),
    ("sat.random_seed", "0"),
    ("smt.case_split", "1"),
    ("smt.mbqi", "true"),
    ("smt.phase_selection", "3"),
    ("smt.qi.eager_threshold", "10.0"),
    ("smt.qi.lazy_threshold", "20.0"),
    ("smt.random_seed", "0"),
    ("tactic.default_tactic", "||"),
];

impl Dialect {
    /// Commands that leave nothing of a [file](Query::file) behind. Z3 keeps its options over `(reset)`.
    pub fn reset(self) -> String {
        let options = Z3_DEFAULTS.iter().filter(|_| self == Self::Z3);
        options.fold(Reset.to_string(), |text, (name, value)| text + &SetOption(name, value).to_string())
    }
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

    /// A self-contained file with its comments. It has only standard commands, so that any solver can read it.
    pub fn file(&self, heading: &str, dialect: Dialect, status: Status) -> String {
        let Script { preamble, body, check, .. } = self.print(dialect, true);
        let (version, status) = (SetInfo("smt-lib-version", &"2.6"), SetInfo("status", &status));
        format!("{}{version}{preamble}{status}{body}{check}", comment(heading))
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

    fn print(&self, dialect: Dialect, is_file: bool) -> Script {
        let Printed { body, wanted } = print(self, is_file);
        let get_values = if wanted.is_empty() { wanted } else { GetValue(&wanted).to_string() };
        let (preamble, check) = self.frame(dialect, is_file);
        Script { preamble, body, check, get_values }
    }

    fn frame(&self, dialect: Dialect, is_file: bool) -> (String, String) {
        let (mut preamble, mut check) = (Vec::new(), CheckSat);
        if !self.wanted.is_empty() {
            preamble.push(SetOption("produce-models", &true));
        }
        for setting in self.settings.iter().filter(|_| dialect == Dialect::Z3) {
            match setting {
                Setting::Seed(seed) => {
                    preamble.extend([SetOption("smt.random_seed", seed), SetOption("sat.random_seed", seed)]);
                }
                Setting::Budget(units) => preamble.push(SetOption("reproducible-resource-limit", units)),
                Setting::Mbqi(on) => preamble.push(SetOption("smt.mbqi", on)),
                Setting::Z3(name, value) => preamble.push(SetOption(name, value)),
                // Z3 makes the same search either way, but an option would outlast the query in a conversation.
                Setting::Z3Tactic(tactic) if is_file => preamble.push(SetOption("tactic.default_tactic", tactic)),
                Setting::Z3Tactic(tactic) => check = CheckSatUsing(tactic),
            }
        }
        let logic = match self.logic {
            Logic::All => "ALL",
            // The standard has no propositional logic. Under this one, solvers go straight to their SAT engine.
            Logic::Propositional => "QF_BV",
            Logic::Named(name) => name,
        };
        preamble.push(SetLogic(logic));
        (Command::lines(&preamble), check.to_string())
    }
}
