//! A solver that reads SMT-LIB on its standard input.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;
use std::{env, fmt};

use super::child::{Child, Silence, excerpt};
use super::{Answer, Outcome, Solver, Stop};
use crate::smt::{Dialect, Query, Script, Sexp, Sort, Status, Value, parse};

/// Far below what a busy machine does, so that the clock stops only a solver that ignores its budget.
const SLOWEST_UNITS_A_SECOND: u64 = 500_000;
const MOST_IDLE: usize = 16;
const Z3_UNITS_TO_A_CVC5_UNIT: u64 = 10;
const CVC5_LEAST_UNITS: u64 = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Z3,
    Cvc5,
    Other,
}

pub struct External {
    program: PathBuf,
    args: Vec<OsString>,
    kind: Kind,
    patience: Option<Duration>,
    /// Children that have answered, with the options that they keep over a `(reset)`.
    idle: Mutex<Vec<(String, Child)>>,
    /// Set by the first exchange. A solver that hung on that one is not waited for again.
    stuck: OnceLock<Option<String>>,
}

/// A solver that is not installed.
#[derive(Clone, Debug)]
pub struct Missing(String);

impl fmt::Display for Missing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "cannot find the solver `{}`", self.0)?;
        f.write_str(
            "install Z3 4.8.12 or later with `apt install z3`, `brew install z3` or `pip install z3-solver`, ",
        )?;
        f.write_str("and put it on PATH or set TARSKI_Z3 to its path")
    }
}

impl External {
    pub fn from_env() -> Result<Self, Missing> {
        let set = |name: &str| env::var_os(name).filter(|value| !value.is_empty());
        let solver = match set("TARSKI_SOLVER") {
            Some(line) => Self::command(&line.to_string_lossy()),
            None => Self::z3(Path::new(&set("TARSKI_Z3").unwrap_or_else(|| "z3".into()))),
        }?;
        let seconds = set("TARSKI_TIMEOUT").and_then(|value| value.to_str()?.parse::<u32>().ok());
        Ok(Self { patience: seconds.map(|seconds| Duration::from_secs(seconds.into())), ..solver })
    }

    pub fn z3(program: &Path) -> Result<Self, Missing> {
        Self::new(program, Vec::new(), Kind::Z3)
    }

    /// Any solver, by a command line. Quotes keep a word with spaces together.
    pub fn command(line: &str) -> Result<Self, Missing> {
        let mut words = words(line).into_iter();
        let program = PathBuf::from(words.next().unwrap_or_default());
        let kind = match program.file_name().and_then(|name| name.to_str()) {
            Some(name) if name.starts_with("z3") => Kind::Z3,
            Some(name) if name.starts_with("cvc5") => Kind::Cvc5,
            _ => Kind::Other,
        };
        Self::new(&program, words.map(OsString::from).collect(), kind)
    }

    fn new(program: &Path, mut args: Vec<OsString>, kind: Kind) -> Result<Self, Missing> {
        let program = locate(program).ok_or_else(|| Missing(program.display().to_string()))?;
        if kind == Kind::Z3 {
            args.extend(["-in".into(), "-smt2".into()]);
        }
        Ok(Self { program, args, kind, patience: None, idle: Mutex::default(), stuck: OnceLock::new() })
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

    /// The reply as expressions, and the start of it for a message.
    fn ask(&self, child: &mut Child, commands: String, budget: u64) -> Result<(Vec<Sexp>, String), String> {
        let patience = self.patience.unwrap_or(Duration::from_secs(60 + budget / SLOWEST_UNITS_A_SECOND));
        match child.ask(commands, patience) {
            Ok(reply) => {
                self.stuck.get_or_init(|| None);
                let shown = excerpt(&reply);
                Ok((parse(&reply).ok_or_else(|| format!("printed {shown}"))?, shown))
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
        let Script { preamble, body, check, get_values } = query.script(self.dialect());
        let budget = budget.clamp(1, u32::MAX.into());
        let options: String = preamble.lines().filter(|line| line.starts_with("(set-option")).collect();
        let mut child = self.child(&options)?;
        let mut ask = |commands: String| self.ask(&mut child, commands, budget);
        let commands = match self.kind {
            Kind::Z3 => format!(
                "{preamble}{body}(set-option :rlimit {budget})\n{check}(set-option :rlimit 0)\n(get-info :rlimit)\n"
            ),
            Kind::Cvc5 => {
                let limit = CVC5_LEAST_UNITS + budget / Z3_UNITS_TO_A_CVC5_UNIT;
                format!("(set-option :reproducible-resource-limit {limit})\n{preamble}{body}{check}")
            }
            Kind::Other => format!("{preamble}{body}{check}"),
        };
        let (reply, shown) = ask(commands)?;
        let (status, spent) = match &reply[..] {
            [status] => (status, None),
            [status, info] if self.kind == Kind::Z3 && info.field(":rlimit").is_some() => {
                (status, info.field(":rlimit").and_then(|count| count.parse().ok()))
            }
            _ => return Err(format!("printed {shown}")),
        };
        let exhausted = spent.is_none_or(|spent| spent >= budget);
        let outcome = match status.status() {
            Some(Status::Unsat) => Outcome::Unsat,
            Some(Status::Sat) if query.wanted.is_empty() => Outcome::Sat(Vec::new()),
            Some(Status::Sat) => {
                let (reply, shown) = ask(get_values)?;
                Outcome::Sat(values(query, &reply).ok_or(format!("printed {shown} for a model"))?)
            }
            Some(Status::Unknown) => Outcome::Unknown(if exhausted { Stop::Budget } else { Stop::GaveUp }),
            // A tactic that runs out of budget reports an error.
            None if spent.is_some() && exhausted && status.field("error").is_some() => Outcome::Unknown(Stop::Budget),
            None => return Err(format!("printed {shown}")),
        };
        if self.kind == Kind::Z3 && ask("(reset)\n".to_owned()).is_ok() {
            let mut idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner);
            idle.push((options, child));
            if idle.len() > MOST_IDLE {
                idle.remove(0);
            }
        }
        Ok(Answer { outcome, spent })
    }

    fn child(&self, options: &str) -> Result<Child, String> {
        if let Some(Some(reason)) = self.stuck.get() {
            return Err(reason.clone());
        }
        let mut idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(position) = idle.iter().rposition(|(kept, _)| kept == options) {
            return Ok(idle.remove(position).1);
        }
        drop(idle);
        Child::start(&self.program, &self.args).map_err(|error| format!("did not start: {error}"))
    }
}

impl Solver for External {
    fn check(&self, query: &Query, budget: u64) -> Answer {
        self.run(query, budget).unwrap_or_else(|reason| Answer::failed(self.blame(reason)))
    }

    fn dialect(&self) -> Dialect {
        if self.kind == Kind::Z3 { Dialect::Z3 } else { Dialect::Standard }
    }

    fn identity(&self) -> String {
        let file = self.program.metadata().ok().map(|file| (file.len(), file.modified().ok()));
        format!("{:?} {:?} {file:?}", self.program, self.args)
    }

    fn version(&self) -> Result<String, String> {
        let ask = || {
            let commands = "(get-info :name)\n(get-info :version)\n".to_owned();
            let (reply, shown) = self.ask(&mut self.child("")?, commands, 0)?;
            let field = |key| reply.iter().find_map(|item| item.field(key)).ok_or(format!("printed {shown}"));
            Ok(format!("{} {}", field(":name")?, field(":version")?))
        };
        ask().map_err(|reason| self.blame(reason))
    }
}

fn values(query: &Query, reply: &[Sexp]) -> Option<Vec<Value>> {
    let [reply] = reply else { return None };
    let values = reply.values().filter(|values| values.len() == query.wanted.len())?;
    let well_sorted = values.iter().zip(&query.wanted).all(|(value, term)| {
        matches!(
            (value, term.sort()),
            (Value::Bool(_), Sort::Bool) | (Value::Int(_), Sort::Int) | (Value::Element(_), Sort::Uninterpreted(_))
        )
    });
    well_sorted.then_some(values)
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

/// The file that a shell would run.
fn locate(program: &Path) -> Option<PathBuf> {
    let folders = match program.components().count() {
        1 => env::split_paths(&env::var_os("PATH")?).collect(),
        _ => vec![PathBuf::new()],
    };
    let candidates = folders.iter().map(|folder| folder.join(program));
    let mut candidates = candidates.flat_map(|path| [path.clone(), path.with_extension(env::consts::EXE_EXTENSION)]);
    std::path::absolute(candidates.find(|path| path.is_file())?).ok()
}
