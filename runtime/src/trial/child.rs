//! The calls of a trial, made in a process of their own.
//!
//! No verdict promises that time, stack or memory suffice, and the model does not see the work of a callee. So a right
//! function may run for years or abort, and the test must outlive that. It starts the test program again with its own
//! name as the filter, writes the calls to it, and reads one line for each.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{self, Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use std::{env, fs, panic, thread};

use tarski_vcgen::run::trial::{Call, Replies, Reply, Stop, wire};

use super::Caller;

/// Set in the child, to the path of its test.
const VARIABLE: &str = "TARSKI_TRIAL";

/// Sets the child's lines apart from those of the test harness and of the function.
const MARK: &str = "tarski-trial:";

/// How often the child is looked at.
const TICK: Duration = Duration::from_millis(10);

/// The ticks that the child has to start, for a call, and for a call that is expected to be slow.
const TO_START: u32 = 3_000;
const TO_REPLY: u32 = 200;
const TO_REPLY_IF_LONG: u32 = 10;

/// The most memory that the child may hold, where the system tells.
const MOST_KILOBYTES: u64 = 256 << 10;

pub fn run(test: &str, calls: &[Call]) -> Replies {
    let mut replies = Vec::new();
    let stop = match (!calls.is_empty()).then(|| start(test)) {
        None => None,
        Some(Err(_)) => Some(Stop::NotStarted),
        Some(Ok(mut child)) => {
            let stop = converse(&mut child, calls, &mut replies).err();
            let _ = child.kill().and_then(|()| child.wait());
            stop
        }
    };
    Replies { replies, stop }
}

fn start(test: &str) -> io::Result<Child> {
    let name = test.split_once("::").map_or(test, |(_crate, name)| name);
    let mut command = Command::new(env::current_exe()?);
    command.args(["--exact", name]).env(VARIABLE, test);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()
}

fn converse(child: &mut Child, calls: &[Call], replies: &mut Vec<Reply>) -> Result<(), Stop> {
    let (mut input, output) = child.stdin.take().zip(child.stdout.take()).ok_or(Stop::NotStarted)?;
    let (sender, lines) = mpsc::channel();
    let forward = move || {
        let lines = BufReader::new(output).split(b'\n').map_while(Result::ok);
        let mut marked = lines.filter_map(|line| Some(str::from_utf8(&line).ok()?.strip_prefix(MARK)?.to_owned()));
        marked.try_for_each(|line| sender.send(line))
    };
    thread::Builder::new().spawn(forward).map_err(|_| Stop::NotStarted)?;
    wait(child, &lines, TO_START).map_err(|_| Stop::NotStarted)?;
    input.write_all(wire::write(calls).as_bytes()).map_err(|_| Stop::NotStarted)?;
    drop(input);
    wait(child, &lines, TO_START).map_err(|_| Stop::NotStarted)?;
    for call in calls {
        let line = wait(child, &lines, if call.may_take_long { TO_REPLY_IF_LONG } else { TO_REPLY })?;
        replies.push(wire::read(&line).ok_or(Stop::Ended)?);
    }
    Ok(())
}

fn wait(child: &Child, lines: &Receiver<String>, ticks: u32) -> Result<String, Stop> {
    for _ in 0..ticks {
        match lines.recv_timeout(TICK) {
            Ok(line) => return Ok(line),
            Err(RecvTimeoutError::Disconnected) => return Err(Stop::Ended),
            Err(RecvTimeoutError::Timeout) if kilobytes(child) > Some(MOST_KILOBYTES) => break,
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
    Err(Stop::TooCostly)
}

fn kilobytes(child: &Child) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
    status.lines().find_map(|line| line.strip_prefix("RssAnon:"))?.split_whitespace().next()?.parse().ok()
}

/// The child says an empty line when it has started, and another when it has read the calls.
pub fn serve_if_asked(test: &str, caller: Caller) {
    static PANIC: Mutex<Option<Reply>> = Mutex::new(None);
    if env::var_os(VARIABLE).is_none_or(|asked| asked != test) {
        return;
    }
    say("");
    let calls: Vec<Call> = io::read_to_string(io::stdin()).ok().and_then(|text| wire::read(&text)).unwrap_or_default();
    say("");
    panic::set_hook(Box::new(|info| *PANIC.lock().unwrap_or_else(PoisonError::into_inner) = Some(describe(info))));
    for call in calls {
        let mut built = Vec::new();
        let reply = match panic::catch_unwind(panic::AssertUnwindSafe(|| caller(&call.arguments, &mut built))) {
            Ok(outputs) => outputs.map_or(Reply::Unbuildable, Reply::Returned),
            Err(_) => {
                let described = PANIC.lock().unwrap_or_else(PoisonError::into_inner).take();
                described.unwrap_or(Reply::Panicked("no message".to_owned()))
            }
        };
        let is_as_asked = built.is_empty() || built == call.arguments;
        say(&wire::write(&if is_as_asked { reply } else { Reply::Reordered(built, Box::new(reply)) }));
    }
    process::exit(0);
}

fn describe(info: &panic::PanicHookInfo) -> Reply {
    match (info.payload_as_str().unwrap_or("no message"), info.location()) {
        ("capacity overflow", _) => Reply::OutOfMemory,
        (message, Some(place)) => Reply::Panicked(format!("{message}, at {place}")),
        (message, None) => Reply::Panicked(message.to_owned()),
    }
}

/// Writes past the capture of the test harness, on a fresh line.
fn say(line: &str) {
    let mut output = io::stdout().lock();
    if output.write_all(format!("\n{MARK}{line}\n").as_bytes()).and_then(|()| output.flush()).is_err() {
        process::exit(1);
    }
}
