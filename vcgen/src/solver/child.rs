//! A child process that can be talked to with a deadline, and that never outlives its owner.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::{self, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use crate::smt::Command::Echo;

/// The cap on a child's address space.
pub const MOST_KILOBYTES: u64 = 4 << 20;
/// Z3 makes large tables anew after each `(reset)`. These spare it the page faults, a third of a small query's time.
const KEEP_MEMORY: &str =
    "glibc.malloc.hugetlb=1:glibc.malloc.mmap_threshold=33554432:glibc.malloc.trim_threshold=67108864";
const LONGEST_REPLY: usize = 16 << 20;
const END: &str = "tarski-end-of-reply";

pub struct Child {
    process: process::Child,
    input: Sender<String>,
    /// Dropped after `input`.
    _drain: Drain,
    output: Receiver<Vec<u8>>,
    errors: Receiver<Vec<u8>>,
    guard: Option<process::Child>,
}

/// A second reader of the child's input. Without one, writing to a child that has died raises SIGPIPE, which kills rustc.
struct Drain(io::PipeReader);

impl Drop for Drain {
    /// Lets the writing thread finish.
    fn drop(&mut self) {
        let _ = io::copy(&mut self.0, &mut io::sink());
    }
}

pub enum Silence {
    Late,
    /// With its last words.
    Broken(String),
}

impl Child {
    pub fn start(program: &Path, args: &[OsString], folder: Option<&Path>) -> io::Result<Self> {
        let (mut command, guard) = confined(program)?;
        if let Some(folder) = folder {
            command.current_dir(folder);
        }
        let (reader, mut stdin) = io::pipe()?;
        command.args(args).stdin(reader.try_clone()?).stdout(Stdio::piped()).stderr(Stdio::piped());
        if std::env::var_os("GLIBC_TUNABLES").is_none() {
            command.env("GLIBC_TUNABLES", KEEP_MEMORY);
        }
        let mut process = command.spawn()?;
        let pipes = (process.stdout.take(), process.stderr.take());
        let (Some(mut stdout), Some(mut stderr)) = pipes else { unreachable!("both are piped") };
        let (input, requests) = mpsc::channel::<String>();
        let (replies, output) = mpsc::sync_channel(16);
        let (complaints, errors) = mpsc::channel();
        let child = Self { process, input, _drain: Drain(reader), output, errors, guard };
        thread::Builder::new().spawn(move || requests.iter().try_for_each(|text| stdin.write_all(text.as_bytes())))?;
        thread::Builder::new().spawn(move || {
            let mut buffer = [0; 1 << 14];
            while let Ok(length @ 1..) = stdout.read(&mut buffer)
                && replies.send(buffer[..length].to_vec()).is_ok()
            {}
        })?;
        thread::Builder::new().spawn(move || {
            let mut text = Vec::new();
            let _ = stderr.by_ref().take(1 << 12).read_to_end(&mut text);
            let _ = complaints.send(text);
            io::copy(&mut stderr, &mut io::sink())
        })?;
        Ok(child)
    }

    /// All that the child prints in reply to some commands.
    pub fn ask(&mut self, commands: String, patience: Duration) -> Result<Vec<u8>, Silence> {
        self.tell(commands);
        self.hear(patience)
    }

    /// The reply must be heard before the next commands are told.
    pub fn tell(&mut self, commands: String) {
        // A child that has stopped reading shows as one that does not reply.
        let _ = self.input.send(commands + &Echo(END).to_string());
    }

    pub fn hear(&mut self, patience: Duration) -> Result<Vec<u8>, Silence> {
        let deadline = Instant::now() + patience;
        let mut reply = Vec::new();
        while reply.len() <= LONGEST_REPLY {
            match self.output.recv_timeout(deadline.saturating_duration_since(Instant::now())) {
                Ok(bytes) => reply.extend_from_slice(&bytes),
                Err(RecvTimeoutError::Timeout) => return Err(Silence::Late),
                Err(RecvTimeoutError::Disconnected) => return Err(Silence::Broken(self.last_words(reply))),
            }
            if let Some(before) = before_end(&reply) {
                return Ok(before.to_vec());
            }
        }
        Err(Silence::Broken("printed without end".to_owned()))
    }

    fn last_words(&mut self, mut reply: Vec<u8>) -> String {
        reply.extend(self.errors.recv_timeout(Duration::from_secs(1)).unwrap_or_default());
        self.stop();
        let status = self.process.wait().map_or_else(|error| error.to_string(), |status| status.to_string());
        format!("stopped ({status}) after printing {}", excerpt(&reply))
    }

    fn stop(&mut self) {
        let _ = self.process.kill();
        // Waiting closes the guard's input.
        let _ = self.guard.as_mut().map(process::Child::wait);
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.stop();
        let _ = self.process.wait();
    }
}

/// Some solvers echo the marker with its quotes, and some without.
fn before_end(reply: &[u8]) -> Option<&[u8]> {
    let line = reply.strip_suffix(b"\n")?;
    let line = line.strip_suffix(b"\r").unwrap_or(line);
    match line.strip_suffix(b"\"") {
        Some(quoted) => quoted.strip_suffix(END.as_bytes())?.strip_suffix(b"\""),
        None => line.strip_suffix(END.as_bytes()),
    }
}

/// The start of some output, fit for one line of a message.
pub fn excerpt(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(400)]).replace(char::is_control, " ");
    if text.trim().is_empty() { "nothing".to_owned() } else { format!("`{}`", text.trim()) }
}

/// A command with capped memory, in the process group of a guard. The guard kills the group when its input closes,
/// which happens however this process ends, and reaches whatever a wrapper script has started.
#[cfg(unix)]
fn confined(program: &Path) -> io::Result<(Command, Option<process::Child>)> {
    use std::os::unix::process::CommandExt;

    let mut guard = Command::new("/bin/sh");
    guard.args(["-c", "read line; kill -s KILL 0"]).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    let guard = guard.process_group(0).spawn()?;
    let mut command = Command::new("/bin/sh");
    command.args(["-c", &format!("ulimit -v {MOST_KILOBYTES} 2>/dev/null; exec \"$0\" \"$@\"")]).arg(program);
    command.process_group(guard.id().cast_signed());
    Ok((command, Some(guard)))
}

#[cfg(not(unix))]
fn confined(program: &Path) -> io::Result<(Command, Option<process::Child>)> {
    Ok((Command::new(program), None))
}
