//! Work in parallel, within a limit that may be shared with other processes.

use std::fs::File;
use std::io::{Read, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, thread};

use crate::stack::{join, spawn};

/// The right to run threads beside the calling one.
pub enum Jobs {
    /// So many more.
    Spare(AtomicUsize),
    /// One for each byte that can be taken from cargo's pipe, to which it must go back.
    Cargo { take: File, give: File },
}

struct Token<'a>(&'a Jobs, u8);

impl Drop for Token<'_> {
    fn drop(&mut self) {
        match self.0 {
            Jobs::Spare(spare) => drop(spare.fetch_add(1, Ordering::Relaxed)),
            Jobs::Cargo { give, .. } => drop((&mut &*give).write_all(&[self.1])),
        }
    }
}

impl Jobs {
    pub fn at_most(threads: usize) -> Self {
        Self::Spare(AtomicUsize::new(threads.saturating_sub(1)))
    }

    /// Cargo's job server, or one thread where it cannot be reached.
    pub fn of_cargo() -> Self {
        env::var("CARGO_MAKEFLAGS").ok().and_then(|flags| Self::connect(&flags)).unwrap_or(Self::at_most(1))
    }

    /// Linux opens an inherited pipe anew through `/proc`, so our end can be non-blocking while cargo's is not.
    #[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64", target_arch = "riscv64")))]
    fn connect(flags: &str) -> Option<Self> {
        use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt};
        const O_NONBLOCK: i32 = 0o4000;

        let address = flags.split(' ').rev().find_map(|flag| flag.strip_prefix("--jobserver-auth="))?;
        let paths = match address.strip_prefix("fifo:") {
            Some(path) => [path.to_owned(), path.to_owned()],
            None => <[&str; 2]>::from(address.split_once(',')?).map(|number| format!("/proc/self/fd/{number}")),
        };
        let [from, to] = [std::fs::metadata(&paths[0]).ok()?, std::fs::metadata(&paths[1]).ok()?];
        if !from.file_type().is_fifo() || (from.dev(), from.ino()) != (to.dev(), to.ino()) {
            return None;
        }
        let take = File::options().read(true).custom_flags(O_NONBLOCK).open(&paths[0]).ok()?;
        Some(Self::Cargo { take, give: File::options().write(true).open(&paths[1]).ok()? })
    }

    #[cfg(not(all(
        target_os = "linux",
        any(target_arch = "x86_64", target_arch = "aarch64", target_arch = "riscv64")
    )))]
    fn connect(_: &str) -> Option<Self> {
        None
    }

    fn try_take(&self) -> Option<Token<'_>> {
        let mut byte = [0];
        let taken = match self {
            Self::Spare(spare) => {
                spare.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |n| n.checked_sub(1)).is_ok()
            }
            Self::Cargo { take, .. } => matches!((&mut &*take).read(&mut byte), Ok(1)),
        };
        taken.then(|| Token(self, byte[0]))
    }

    /// The result of `work` for each item, in order. Items are started in order.
    pub fn map<T: Send, R: Send>(&self, items: Vec<T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
        let results = Mutex::new(Vec::new());
        let queue = Mutex::new(items.into_iter().enumerate());
        let next = || {
            let mut queue = queue.lock().expect("taking an item cannot panic");
            queue.next().map(|item| (item, queue.len()))
        };
        let run = |(position, item)| {
            let result = work(item);
            results.lock().expect("pushing a result cannot panic").push((position, result));
        };
        thread::scope(|scope| {
            let mut helpers = Vec::new();
            while let Some((item, waiting)) = next() {
                for token in std::iter::from_fn(|| self.try_take()).take(waiting) {
                    helpers.extend(spawn(scope, || {
                        let _held = token;
                        std::iter::from_fn(next).for_each(|(item, _)| run(item));
                    }));
                }
                run(item);
            }
            helpers.into_iter().for_each(join);
        });
        let mut results = results.into_inner().expect("pushing a result cannot panic");
        results.sort_by_key(|&(position, _)| position);
        results.into_iter().map(|(_, result)| result).collect()
    }
}

#[cfg(all(test, target_os = "linux", target_arch = "x86_64"))]
mod tests {
    use std::os::fd::AsRawFd;
    use std::sync::atomic::Ordering::SeqCst;

    use super::*;

    #[test]
    fn jobs_stay_within_cargos_limit_and_every_token_goes_back() {
        let (mut reader, mut writer) = std::io::pipe().unwrap();
        writer.write_all(b"++").unwrap();
        let jobs =
            Jobs::connect(&format!("-j --jobserver-auth={},{}", reader.as_raw_fd(), writer.as_raw_fd())).unwrap();
        let (running, three) = (AtomicUsize::new(0), std::sync::Barrier::new(3));
        let doubled = jobs.map((0..9).collect(), |item: u32| {
            assert!(running.fetch_add(1, SeqCst) < 3);
            three.wait();
            running.fetch_sub(1, SeqCst);
            2 * item
        });
        assert_eq!(doubled, [0, 2, 4, 6, 8, 10, 12, 14, 16]);
        assert!(std::panic::catch_unwind(|| jobs.map(vec![(); 5], |()| panic!("in a job"))).is_err());
        drop((jobs, writer));
        let mut tokens = String::new();
        reader.read_to_string(&mut tokens).unwrap();
        assert_eq!(tokens, "++");
    }
}
