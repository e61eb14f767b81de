//! Which solver the tool uses, and how many at once.

use anyhow::Result;
use tarski_vcgen::driver::Jobs;
use tarski_vcgen::solver::{Choice, Solver};

#[derive(clap::Args)]
#[group(id = "solver-options")]
pub struct Options {
    /// The command line of an SMT-LIB solver, such as `cvc5` [default: as in a build]
    #[arg(long, value_name = "COMMAND")]
    solver: Option<String>,
}

impl Options {
    /// The solver, and where it is.
    pub fn find(&self, mut choice: Choice) -> Result<(Box<dyn Solver>, String)> {
        if self.solver.is_some() {
            choice = Choice { command: self.solver.clone(), start: std::env::current_dir().ok(), ..choice };
        }
        #[cfg(feature = "z3")]
        if choice.command.is_none() {
            return Ok((Box::new(tarski_z3::InProcess), "in this program".to_owned()));
        }
        let solver = choice.find()?;
        let place = solver.program().display().to_string();
        // A build falls back on this program, which here is known to have no Z3 in it.
        if choice.command.is_none() && choice.z3.is_none() && place.trim_end_matches(".exe").ends_with("cargo-tarski") {
            return Err(missing());
        }
        Ok((Box::new(solver), place))
    }
}

#[derive(clap::Args)]
pub struct Threads {
    /// How many solvers may run at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    jobs: Option<u16>,
}

impl Threads {
    pub fn jobs(&self) -> Jobs {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        Jobs::at_most(self.jobs.map_or_else(cores, usize::from))
    }
}

fn missing() -> anyhow::Error {
    tarski_vcgen::solver::Missing::program("z3".as_ref()).into()
}

/// Acts as the solver process of a build.
pub fn serve() -> Result<()> {
    #[cfg(feature = "z3")]
    return Ok(tarski_z3::serve(std::io::stdin().lock(), std::io::stdout().lock())?);
    #[cfg(not(feature = "z3"))]
    Err(missing())
}
