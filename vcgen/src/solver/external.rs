//! A solver that reads SMT-LIB on its standard input.

use std::ffi::OsString;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

use super::child::{Child, MOST_KILOBYTES, Silence};
use super::protocol::{self, Kind};
use super::search::Search;
use super::{Answer, Choice, Solver};
use crate::smt::{Command, Dialect, Query};

/// Far below what a busy machine does, so that the clock stops only a solver that ignores its budget.
const SLOWEST_UNITS_A_SECOND: u64 = 500_000;
const MOST_IDLE: usize = 16;

pub struct External {
    program: PathBuf,
    args: Vec<OsString>,
    /// Where it runs, if its arguments may be relative paths.
    folder: Option<PathBuf>,
    kind: Kind,
    patience: Option<Duration>,
    idle: Mutex<Vec<Idle>>,
    /// Set by the first exchange. A solver that hung on that one is not waited for again.
    stuck: OnceLock<Option<String>>,
}

/// A child that has answered, and has been told to `(reset)`. It does that while the next query is made.
struct Idle {
    child: Child,
    /// The names of the options that it keeps. It can take any query that sets them all anew.
    options: Vec<&'static str>,
}

/// Why there is no solver, and what to do about it.
#[derive(Clone, Debug)]
pub struct Missing(String);

impl Missing {
    pub(super) fn new(reason: impl Into<String>) -> Self {
        Self(reason.into())
    }

    pub fn program(program: &Path) -> Self {
        Self(format!(
            "cannot find the solver `{}`\n\
             install Z3 4.8.12 or later with `apt install z3`, `brew install z3` or `pip install z3-solver`, \
             and put it on PATH or set TARSKI_Z3 to its path",
            program.display()
        ))
    }
}

impl fmt::Display for Missing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Missing {}

impl External {
    pub fn from_env() -> Result<Self, Missing> {
        Choice::from_env().find()
    }

    pub(super) fn z3_at(program: PathBuf) -> Self {
        Self::new(program, Vec::new(), Kind::Z3)
    }

    /// Any solver, by a command line. Quotes keep a word with spaces together.
    pub(super) fn command_by(line: &str, search: &Search) -> Result<Self, Missing> {
        let mut words = words(line).into_iter();
        let program = PathBuf::from(words.next().unwrap_or_default());
        let kind = match program.file_name().and_then(|name| name.to_str()) {
            Some(name) if name.starts_with("z3") => Kind::Z3,
            Some(name) if name.starts_with("cvc5") => Kind::Cvc5,
            _ => Kind::Other,
        };
        let args: Vec<OsString> = words.map(OsString::from).collect();
        let folder = search.start.filter(|_| !args.is_empty()).map(Path::to_owned);
        Ok(Self { folder, ..Self::new(search.program(&program)?, args, kind) })
    }

    fn new(program: PathBuf, mut args: Vec<OsString>, kind: Kind) -> Self {
        if kind == Kind::Z3 {
            args.extend(["-in".into(), "-smt2".into()]);
            // Only Linux enforces the cap on a child. Elsewhere Z3 counts what it allocates.
            args.extend((!cfg!(target_os = "linux")).then(|| format!("-memory:{}", MOST_KILOBYTES >> 10).into()));
        }
        Self { program, args, folder: None, kind, patience: None, idle: Mutex::default(), stuck: OnceLock::new() }
    }

    /// Kills a query after this long, whatever its budget.
    pub fn with_patience(self, patience: Duration) -> Self {
        Self { patience: Some(patience), ..self }
    }

    pub fn program(&self) -> &Path {
        &self.program
    }

    fn blame(&self, reason: String) -> String {
        format!("the solver `{}` {reason}", self.program.display())
    }

    fn patience(&self, budget: u64) -> Duration {
        self.patience.unwrap_or(Duration::from_secs(60 + budget / SLOWEST_UNITS_A_SECOND))
    }

    fn ask(&self, child: &mut Child, commands: String, budget: u64) -> Result<Vec<u8>, String> {
        let patience = self.patience(budget);
        match child.ask(commands, patience) {
            Ok(reply) => {
                self.stuck.get_or_init(|| None);
                Ok(reply)
            }
            Err(Silence::Late) => {
                let reason = format!("was killed after {} s without an answer", patience.as_secs());
                self.stuck.get_or_init(|| Some(reason.clone()));
                Err(reason)
            }
            Err(Silence::Broken(words)) => Err(words),
        }
    }

    fn run(&self, query: &Query, budget: u64) -> Result<Answer, String> {
        let script = query.script(self.dialect());
        let options = query.z3_options();
        let mut child = self.child(&options)?;
        let mut ask = |commands: String| self.ask(&mut child, commands, budget);
        let answer = protocol::check(self.kind, query, script, budget, &mut ask)?;
        if self.kind == Kind::Z3 {
            child.tell(Command::Reset.to_string());
            let mut idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner);
            idle.push(Idle { child, options });
            if idle.len() > MOST_IDLE {
                idle.remove(0);
            }
        }
        Ok(answer)
    }

    fn child(&self, options: &[&str]) -> Result<Child, String> {
        if let Some(Some(reason)) = self.stuck.get() {
            return Err(reason.clone());
        }
        while let Some(mut child) = self.take_idle(options) {
            if child.hear(self.patience(0)).is_ok() {
                return Ok(child);
            }
        }
        self.start()
    }

    fn start(&self) -> Result<Child, String> {
        Child::start(&self.program, &self.args, self.folder.as_deref())
            .map_err(|error| format!("did not start: {error}"))
    }

    /// Of those that fit, the one with the most options, which leaves the others fit for more queries.
    fn take_idle(&self, options: &[&str]) -> Option<Child> {
        let mut idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let fitting = (0..idle.len()).filter(|&at| idle[at].options.iter().all(|kept| options.contains(kept)));
        let best = fitting.max_by_key(|&at| idle[at].options.len())?;
        Some(idle.remove(best).child)
    }
}

impl Solver for External {
    fn check(&self, query: &Query, budget: u64) -> Answer {
        self.run(query, budget).unwrap_or_else(|reason| Answer::failed(self.blame(reason)))
    }

    fn proof(&self, query: &Query, budget: u64) -> Option<Result<String, String>> {
        // Z3 keeps proofs only if it is told so at its start.
        let ask = |commands| self.ask(&mut self.start()?, commands, budget);
        (self.kind == Kind::Z3).then(|| protocol::proof(query, budget, ask).map_err(|reason| self.blame(reason)))
    }

    fn dialect(&self) -> Dialect {
        if self.kind == Kind::Z3 { Dialect::Z3 } else { Dialect::Standard }
    }

    fn identity(&self) -> String {
        let file = self.program.metadata().ok().map(|file| (file.len(), file.modified().ok()));
        format!("{:?} {:?} {:?} {file:?}", self.program, self.args, self.folder)
    }

    fn version(&self) -> Result<String, String> {
        let ask = |commands| self.ask(&mut self.child(&[])?, commands, 0);
        protocol::version(ask).map_err(|reason| self.blame(reason))
    }
}

fn words(line: &str) -> Vec<String> {
    let (mut words, mut quote) = (vec![String::new()], None);
    for c in line.chars() {
        match (quote, c) {
            (None, '"' | '\'') => quote = Some(c),
            (Some(open), _) if open == c => quote = None,
            (None, _) if c.is_whitespace() => words.push(String::new()),
            _ => words.last_mut().into_iter().for_each(|word| word.push(c)),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}
