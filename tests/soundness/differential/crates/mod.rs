//! Random crates in which the same names mean different things in different places. Each is run to learn what its
//! probes return. A contract that says so must be accepted. One that denies it, as any decoy's value does, must not.

mod files;
mod items;
mod probe;
mod tree;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use fastrand::Rng;

use probe::Probe;
use tree::Tree;

const CRATES: u64 = 3;
const PROBES: usize = 20;

const REFUTED: &str = "postcondition does not hold";

#[test]
fn each_name_means_what_it_means_to_rustc() {
    let mut faults = Vec::new();
    for sample in samples(false) {
        let Ok(results) = sample.run().map_err(|errors| faults.push(errors)) else { continue };
        faults.extend(sample.refusals("==", &results).into_values());
        let refusals = sample.refusals("!=", &results);
        faults.extend(sample.accepted(&refusals));
        faults.extend(refusals.into_values().filter(|message| !message.contains(REFUTED)));
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
}

/// Macros are not expanded, so a right contract may be refused here.
#[test]
fn no_macro_gets_a_wrong_contract_accepted() {
    let (mut faults, mut refuted, mut all) = (Vec::new(), 0, 0);
    for sample in samples(true) {
        let results = match sample.run() {
            Ok(results) => results,
            // A verified `impl` met a decoy of its struct.
            Err(errors) if errors.contains("not what Tarski took it for") => continue,
            Err(errors) => {
                faults.push(errors);
                continue;
            }
        };
        let refusals = sample.refusals("!=", &results);
        faults.extend(sample.accepted(&refusals));
        refuted += refusals.values().filter(|message| message.contains(REFUTED)).count();
        all += PROBES;
    }
    println!("{refuted} of {all} were refuted, and the others refused");
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(refuted * 10 > all && refuted < all, "the cases are one-sided");
}

fn samples(with_macros: bool) -> impl Iterator<Item = Sample> {
    let seeds = crate::rounds().flat_map(|round| round * CRATES..(round + 1) * CRATES);
    seeds.map(move |seed| {
        let mut rng = Rng::with_seed(seed);
        let tree = Tree::random(&mut rng, with_macros);
        let probes = (0..PROBES).map(|_| Probe::random(&mut rng, &tree)).collect();
        let name = format!("soundness-crates/{}-{seed}", if with_macros { "macros" } else { "plain" });
        Sample { seed, tree, probes, folder: Path::new(env!("CARGO_TARGET_TMPDIR")).join(name) }
    })
}

struct Sample {
    seed: u64,
    tree: Tree,
    probes: Vec<Probe>,
    folder: PathBuf,
}

impl Sample {
    /// rustc's errors about the crate with these probes and this body of `main`, if it does not compile.
    fn compile(&self, emit: &str, probes: impl Iterator<Item = (usize, String)>, main: &str) -> Result<(), String> {
        let mut additions = vec![String::new(); self.tree.modules.len()];
        probes.for_each(|(at, text)| additions[self.probes[at].module] += &text);
        additions[0] += &format!("fn main() {{ {main} }}\n");
        files::write(&self.folder, &self.tree, &additions, self.seed);
        let mut rustc = crate::rustc::rustc();
        rustc.current_dir(&self.folder).args(["main.rs", emit, "--cap-lints=allow", "--error-format=short"]);
        let output = rustc.args(items::CONFIGURATION).output().expect("rustc");
        if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into_owned()) }
    }

    /// What each probe really returns.
    fn run(&self) -> Result<Vec<String>, String> {
        let _ = fs::remove_dir_all(&self.folder);
        let print = |(at, probe): (usize, &Probe)| {
            let module = self.tree.path(&mut Rng::with_seed(0), 0, probe.module);
            format!("println!(\"{{:?}}\", {module}::probe_{at}());")
        };
        let main: String = self.probes.iter().enumerate().map(print).collect();
        let plain = self.probes.iter().enumerate().map(|(at, probe)| (at, probe.plain(at)));
        self.compile("--emit=link", plain, &main)
            .map_err(|errors| format!("in {}:\n{errors}", self.folder.display()))?;
        let output = Command::new(self.folder.join("main")).output().unwrap();
        let results = Vec::from_iter(String::from_utf8(output.stdout).unwrap().lines().map(String::from));
        assert_eq!(results.len(), PROBES);
        Ok(results)
    }

    /// The first error of each probe whose contract compares it with its result by `operator`. An error may hide those
    /// of a later phase of rustc, so the crate is compiled without the refused probes until it is accepted.
    fn refusals(&self, operator: &str, results: &[String]) -> BTreeMap<usize, String> {
        let mut refusals = BTreeMap::new();
        while refusals.len() < PROBES {
            let left = (0..PROBES).filter(|at| !refusals.contains_key(at));
            let claims = left.map(|at| (at, self.probes[at].claiming(at, &format!("{operator} {}", results[at]))));
            let Err(errors) = self.compile("--emit=metadata", claims, "") else { break };
            let crashes = ["macro panicked", "attribute panicked", "internal"];
            assert!(!crashes.iter().any(|crash| errors.contains(crash)), "in {}:\n{errors}", self.folder.display());
            let known = refusals.len();
            for error in errors.lines().filter(|line| line.contains(": error")) {
                if let Some((at, source)) = self.probe_at(error) {
                    refusals.entry(at).or_insert_with(|| format!("{}/{error}\n{source}\n", self.folder.display()));
                }
            }
            assert!(refusals.len() > known, "in {}:\n{errors}", self.folder.display());
        }
        refusals
    }

    /// The number and the text of the probe at which a message points.
    fn probe_at(&self, message: &str) -> Option<(usize, String)> {
        let mut place = message.split(':');
        let text = fs::read_to_string(self.folder.join(place.next()?)).ok()?;
        let line = text.lines().nth(place.next()?.parse::<usize>().ok()? - 1)?;
        Some((line.split_once("fn probe_")?.1.split_once('(')?.0.parse().ok()?, line.to_owned()))
    }

    fn accepted(&self, refusals: &BTreeMap<usize, String>) -> Vec<String> {
        let accepted = (0..PROBES).filter(|at| !refusals.contains_key(at));
        accepted
            .map(|at| format!("the wrong contract of probe_{at} in {} is accepted", self.folder.display()))
            .collect()
    }
}
