//! A macro without the verifier borrows that of `cargo tarski`, when the tool has started the build.
//!
//! The tool is started once for a crate, with the arguments of rustc. Each call and each reply is one line of JSON.

use std::ffi::OsStr;
use std::io::{self, BufRead, BufReader, Write};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::sync::{Arc, Mutex};

use tinyjson::JsonValue;

use crate::json::{self, list, natural, number, text};
use crate::{File, LineColumn, Origin, Output, Place, Step, Token};

/// Set by `cargo tarski` to its own path.
pub const TOOL: &str = "TARSKI_TOOL";
/// The first argument with which the tool expands macros.
const SERVE: &str = "--expand-macros";
const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Debug, PartialEq)]
pub struct Call {
    pub step: Step,
    pub input: Vec<Token>,
    /// One for each token, if the step [needs them](Step::reads_origins).
    pub origins: Vec<Origin>,
}

/// The tool, as a child of rustc. It ends when rustc does, for its input is then closed.
struct Server {
    calls: ChildStdin,
    replies: BufReader<ChildStdout>,
}

impl Server {
    fn start(tool: &OsStr) -> io::Result<Self> {
        let mut command = Command::new(tool);
        command.arg(SERVE).args(std::env::args_os().skip(1));
        let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (Some(calls), Some(replies)) = (child.stdin, child.stdout) else { return Err(damaged()) };
        let mut server = Self { calls, replies: BufReader::new(replies) };
        // It speaks first, so that nothing is written to a program that has refused.
        match server.line()?.trim_end() {
            VERSION => Ok(server),
            "" => Err(damaged()),
            other => Err(io::Error::other(format!(
                "the project uses tarski {VERSION}, but this is cargo-tarski {other}; install the same version"
            ))),
        }
    }

    fn line(&mut self) -> io::Result<String> {
        let mut line = String::new();
        self.replies.read_line(&mut line).map(|_| line)
    }
}

/// Has the tool expand a macro.
pub fn ask(tool: &OsStr, call: &Call) -> io::Result<Output> {
    static SERVER: Mutex<Option<Server>> = Mutex::new(None);
    let mut slot = SERVER.lock().map_err(|_| damaged())?;
    let mut server = slot.take().map_or_else(|| Server::start(tool), Ok)?;
    server.calls.write_all((call.to_line() + "\n").as_bytes())?;
    let output = output_from_line(&server.line()?).ok_or_else(damaged)?;
    *slot = Some(server);
    Ok(output)
}

/// Whether this program is the tool, expanding for a macro that has no verifier.
pub fn is_serving() -> bool {
    std::env::args_os().nth(1).is_some_and(|first| first == SERVE)
}

/// The side of the tool.
pub fn serve(mut expand: impl FnMut(Call) -> Option<Output>) -> io::Result<()> {
    let mut replies = io::stdout();
    writeln!(replies, "{VERSION}")?;
    for line in io::stdin().lock().lines() {
        let output = Call::from_line(&line?).and_then(&mut expand).ok_or_else(damaged)?;
        writeln!(replies, "{}", output_to_line(&output))?;
    }
    Ok(())
}

fn damaged() -> io::Error {
    io::Error::other("the macro and the tool do not understand each other")
}

fn words<'t>(tokens: impl Iterator<Item = &'t Token>) -> JsonValue {
    Vec::from_iter(tokens.map(|token| token.word().into())).into()
}

fn tokens(words: &JsonValue) -> Option<Vec<Token>> {
    list(words)?.iter().map(|word| text(word).map(Token::from_word)).collect()
}

impl Call {
    pub(crate) fn to_line(&self) -> String {
        let origin = |Origin { file, start, end, hygiene }: &Origin| {
            let path = file.path.as_ref().and_then(|path| path.to_str());
            let mut fields = vec![file.name.clone().into(), path.map_or(JsonValue::Null, |it| it.to_owned().into())];
            fields.extend([start.line, start.column, end.line, end.column].map(number));
            fields.push(hygiene.map_or(JsonValue::Null, |it| number(it as usize)));
            fields.into()
        };
        let origins = Vec::from_iter(self.origins.iter().map(origin));
        let fields = vec![self.step.name().into(), words(self.input.iter()), origins.into()];
        JsonValue::from(fields).stringify().unwrap_or_default()
    }

    pub(crate) fn from_line(line: &str) -> Option<Self> {
        let call = json::parse(line).ok()?;
        let [step, input, origins] = list(&call)? else { return None };
        let origin = |fields: &JsonValue| {
            let [name, path, first, from, last, to, hygiene] = list(fields)? else { return None };
            let place = |line, column| Some(LineColumn { line: natural(line)?, column: natural(column)? });
            Some(Origin {
                file: Arc::new(File { name: text(name)?.to_owned(), path: text(path).map(Into::into) }),
                start: place(first, from)?,
                end: place(last, to)?,
                hygiene: natural(hygiene).and_then(|it| it.try_into().ok()),
            })
        };
        let origins = list(origins)?.iter().map(origin).collect::<Option<_>>()?;
        Some(Self { step: Step::named(text(step)?)?, input: tokens(input)?, origins })
    }
}

/// The verifier gives no token a [`Place::Near`].
pub(crate) fn output_to_line(output: &Output) -> String {
    let places = Vec::from_iter(output.iter().map(|(_, place)| place.position().map_or(JsonValue::Null, number)));
    JsonValue::from(vec![words(output.iter().map(|it| &it.0)), places.into()]).stringify().unwrap_or_default()
}

pub(crate) fn output_from_line(line: &str) -> Option<Output> {
    let reply = json::parse(line).ok()?;
    let [words, places] = list(&reply)? else { return None };
    let places = list(places)?.iter().map(|place| natural(place).map_or(Place::Call, Place::Input));
    Some(tokens(words)?.into_iter().zip(places).collect())
}
