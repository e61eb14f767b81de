//! The calls of a trial, made in a process of their own.
//!
//! No verdict promises that time, stack or memory suffice, and the model does not see the work of a callee. So a right
//! function may run for years or abort, and the test must outlive that. The test program is started again with the
//! name of the test as its filter. It reads a line for each call, and writes a line for each reply.

use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{fs, thread};

use super::{Call, Replies, Reply, Stop, wire};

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

pub fn run(program: &Path, test: &str, calls: &[Call]) -> Replies {
    let mut replies = Vec::new();
    let stop = match (!calls.is_empty()).then(|| start(program, test)) {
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

fn start(program: &Path, test: &str) -> io::Result<Child> {
    let name = test.split_once("::").map_or(test, |(_crate, name)| name);
    let mut command = Command::new(program);
    command.args(["--exact", name]).env(VARIABLE, test);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()
}

/// The child says an empty line when it has started, and another when it has read the calls.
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
    input.write_all(wire::calls(calls).as_bytes()).map_err(|_| Stop::NotStarted)?;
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
