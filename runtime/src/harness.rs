//! The body of a generated test. The verifier's part is done by the runner, unless the verifier is linked in.
//!
//! This crate does without `std`, which only a test may assume. So what needs it is a macro, which the first test of a
//! crate expands.

use alloc::string::String;

pub use tarski_runner as runner;

use crate::__private::trial::{Caller, Compiled};

/// A crate's only implementation is that of [`harness!`](crate::__harness). So rustc infers `Own` in each test, even
/// where no path leads to it.
pub trait Harness<Own> {
    /// In the process that the verifier has started for the calls of this test, this makes them and does not return.
    fn serve_if_asked(test: &str, caller: Caller);

    /// What the test prints if it passes, or else its failure.
    fn ask_runner(function: &str, compiled: &str) -> Result<String, String>;

    fn print(text: &str);
}

#[track_caller]
pub fn test<Own>(function: &str, compiled: Compiled)
where
    (): Harness<Own>,
{
    if let Compiled::Callable { test, caller, .. } = compiled {
        <()>::serve_if_asked(test, caller);
    }
    let outcome = cfg_select! {
        feature = "z3" => tarski_vcgen::run::trial::generated::run(tarski_z3::test, function, &compiled.line()),
        feature = "linked-tests" => {
            tarski_vcgen::run::trial::generated::run(tarski_vcgen::build::test, function, &compiled.line())
        }
        _ => <()>::ask_runner(function, &compiled.line()),
    };
    match outcome {
        Ok(summary) => <()>::print(&summary),
        Err(message) => panic!("{message}"),
    }
}

#[doc(hidden)]
#[macro_export]
macro_rules! __harness {
    () => {
        mod __tarski_harness {
            extern crate std as host;

            use host::io::{self, Write};
            use host::path::{Path, PathBuf};
            use host::prelude::v1::*;
            use host::process::{self, Command, Output, Stdio};
            use host::sync::atomic::{AtomicUsize, Ordering};
            use host::sync::{LazyLock, Mutex, PoisonError};
            use host::time::Duration;
            use host::{env, fs, panic, thread};
            use $crate::__private::harness::{Harness, runner};
            use $crate::__private::trial::{self, Caller, Data};

            pub enum Own {}

            impl Harness<Own> for () {
                /// It says an empty line when it has started, and another when it has read the calls.
                fn serve_if_asked(test: &str, caller: Caller) {
                    if env::var_os("TARSKI_TRIAL").is_none_or(|asked| asked != test) {
                        return;
                    }
                    say("");
                    let calls = io::read_to_string(io::stdin()).unwrap_or_default();
                    say("");
                    panic::set_hook(Box::new(|info| {
                        let described = trial::panicked(info.payload_as_str(), info.location());
                        *PANIC.lock().unwrap_or_else(PoisonError::into_inner) = Some(described);
                    }));
                    calls.lines().for_each(|call| say(&trial::reply(call, caller, catch)));
                    process::exit(0);
                }

                fn ask_runner(function: &str, compiled: &str) -> Result<String, String> {
                    static IS_IN_PLACE: LazyLock<bool> =
                        LazyLock::new(|| fs::read(runner::PATH).is_ok_and(|bytes| bytes == runner::BYTES));
                    let request = host::format!("{function}\n{compiled}\n");
                    let ask_any = |program: PathBuf| {
                        let in_place = IS_IN_PLACE.then(|| ask(Path::new(runner::PATH), &program, &request));
                        (in_place.unwrap_or(Err(io::ErrorKind::NotFound.into())))
                            .or_else(|_| ask_copy(program.parent().unwrap_or(&program), &program, &request))
                            .or_else(|_| ask_copy(&env::temp_dir(), &program, &request))
                    };
                    let Output { status, stdout, .. } = env::current_exe().and_then(ask_any).map_err(|cause| {
                        host::format!(
                            "the test cannot start Tarski's verifier: {cause}\nthe verifier is compiled for the \
                             machine that built the test; for another, use the feature `linked-tests` of `tarski`"
                        )
                    })?;
                    match String::from_utf8_lossy(&stdout).into_owned() {
                        text if text.is_empty() => Err(host::format!("Tarski's verifier gave no answer ({status})")),
                        text if status.success() => Ok(text),
                        text => Err(text),
                    }
                }

                fn print(text: &str) {
                    host::println!("{text}");
                }
            }

            static PANIC: Mutex<Option<Data>> = Mutex::new(None);

            fn catch(call: &mut dyn FnMut()) -> Option<Data> {
                panic::catch_unwind(panic::AssertUnwindSafe(call)).err().map(|_| {
                    let described = PANIC.lock().unwrap_or_else(PoisonError::into_inner).take();
                    described.unwrap_or_else(|| trial::panicked(None, None))
                })
            }

            /// Writes past the capture of the test harness, on a fresh line.
            fn say(line: &str) {
                let (mut output, line) = (io::stdout().lock(), host::format!("\ntarski-trial:{line}\n"));
                if output.write_all(line.as_bytes()).and_then(|()| output.flush()).is_err() {
                    process::exit(1);
                }
            }

            fn ask(runner: &Path, program: &Path, request: &str) -> io::Result<Output> {
                let mut child = Command::new(runner).arg(program).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
                // The runner ends when its input is closed, so that it does not outlive the test.
                let mut input = child.stdin.take();
                let written = input.as_mut().map_or(Ok(()), |input| input.write_all(request.as_bytes()));
                let output = child.wait_with_output();
                written.and(output)
            }

            /// Unpacks the runner for one question.
            fn ask_copy(folder: &Path, program: &Path, request: &str) -> io::Result<Output> {
                static COPIES: AtomicUsize = AtomicUsize::new(0);
                let mut options = fs::OpenOptions::new();
                #[cfg(unix)]
                let _ = host::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o700);
                let (copy, mut file) = loop {
                    let number = COPIES.fetch_add(1, Ordering::Relaxed);
                    let copy = folder.join(host::format!("{}-{number}-{}", process::id(), runner::NAME));
                    match options.write(true).create_new(true).open(&copy) {
                        Err(cause) if cause.kind() == io::ErrorKind::AlreadyExists => {}
                        opened => break (copy, opened?),
                    }
                };
                let written = file.write_all(runner::BYTES);
                drop(file);
                let output = written.and_then(|()| {
                    // A process that another thread is starting may still hold the file open for writing.
                    for _ in 0..500 {
                        match ask(&copy, program, request) {
                            Err(cause) if cause.kind() == io::ErrorKind::ExecutableFileBusy => {}
                            output => return output,
                        }
                        thread::sleep(Duration::from_millis(10));
                    }
                    Err(io::ErrorKind::ExecutableFileBusy.into())
                });
                let _ = fs::remove_file(copy);
                output
            }
        }
    };
}
