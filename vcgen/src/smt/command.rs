//! The commands of SMT-LIB that neither declare nor assert.

use std::fmt::{self, Display};

/// It is printed as a line.
#[derive(Clone, Copy)]
pub enum Command<'a> {
    SetOption(&'a str, &'a dyn Display),
    SetInfo(&'a str, &'a dyn Display),
    SetLogic(&'a str),
    CheckSat,
    /// With a tactic of Z3's.
    CheckSatUsing(&'a str),
    /// Of some terms that have been printed.
    GetValue(&'a str),
    GetInfo(&'a str),
    GetProof,
    /// The text has no quotes in it.
    Echo(&'a str),
    Reset,
}

impl Command<'_> {
    pub fn lines(commands: &[Command]) -> String {
        commands.iter().map(Command::to_string).collect()
    }
}

impl Display for Command<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SetOption(name, value) => writeln!(f, "(set-option :{name} {value})"),
            Self::SetInfo(name, value) => writeln!(f, "(set-info :{name} {value})"),
            Self::SetLogic(name) => writeln!(f, "(set-logic {name})"),
            Self::CheckSat => writeln!(f, "(check-sat)"),
            Self::CheckSatUsing(tactic) => writeln!(f, "(check-sat-using {tactic})"),
            Self::GetValue(terms) => writeln!(f, "(get-value ({terms}))"),
            Self::GetInfo(name) => writeln!(f, "(get-info :{name})"),
            Self::GetProof => writeln!(f, "(get-proof)"),
            Self::Echo(text) => writeln!(f, "(echo \"{text}\")"),
            Self::Reset => writeln!(f, "(reset)"),
        }
    }
}
