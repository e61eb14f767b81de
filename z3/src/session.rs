//! The SMT-LIB commands that Tarski sends, carried out through the safe interface of the `z3` crate.

use z3::ast::{Ast, Bool};
use z3::{Config, Params, SatResult, Solver, StatisticsValue, Tactic};

/// Milliseconds that a query may take, whatever its budget, and the units that add one more.
const LEAST_PATIENCE: u64 = 60_000;
const UNITS_A_MILLISECOND: u64 = 500;

#[derive(Default)]
pub struct Session {
    /// Input that is not yet a whole command.
    pending: String,
    scanner: Scanner,
    problem: Problem,
    spent: u64,
    budget: u32,
}

#[derive(Default)]
struct Problem {
    logic: String,
    options: Vec<(String, String)>,
    /// Declarations and assertions.
    text: String,
    tactic: String,
    budget: u32,
}

/// Finds where expressions end, without building them: assertions nest too deeply for that.
#[derive(Default)]
struct Scanner {
    depth: usize,
    /// What ends the string, quoted symbol or comment that is being read.
    until: Option<char>,
}

impl Scanner {
    /// Whether `c` ends an outermost list.
    fn closes(&mut self, c: char) -> bool {
        match (self.until, c) {
            (Some(end), _) => self.until = (c != end).then_some(end),
            (None, '"' | '|') => self.until = Some(c),
            (None, ';') => self.until = Some('\n'),
            (None, '(') => self.depth += 1,
            (None, ')') if self.depth > 0 => {
                self.depth -= 1;
                return self.depth == 0;
            }
            (None, _) => {}
        }
        false
    }
}

/// The elements of a list.
fn elements(list: &str) -> Vec<&str> {
    let inner = list.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or_default();
    let mut scanner = Scanner::default();
    let parts = inner.split(|c: char| {
        scanner.closes(c);
        c.is_whitespace() && scanner.depth == 0 && scanner.until.is_none()
    });
    parts.filter(|part| !part.is_empty()).collect()
}

impl Session {
    /// Takes more input, and returns the replies to the commands that it completes.
    pub fn read(&mut self, input: &str) -> String {
        let mut output = String::new();
        for c in input.chars() {
            let closes = self.scanner.closes(c);
            if closes || self.scanner.depth > 0 {
                self.pending.push(c);
            }
            if closes {
                let command = std::mem::take(&mut self.pending);
                output.extend(self.execute(&command).map(|reply| reply + "\n"));
            }
        }
        output
    }

    fn execute(&mut self, command: &str) -> Option<String> {
        let error = |text: &str| format!("(error \"{text}\")");
        match elements(command)[..] {
            ["assert" | "declare-fun" | "declare-const" | "declare-sort" | "define-fun", ..] => {
                self.problem.text += command;
            }
            ["set-logic", logic] => self.problem.logic = logic.to_owned(),
            ["set-option", ":rlimit", units] => self.budget = units.parse().unwrap_or(u32::MAX),
            ["set-option", ":produce-models", _] | ["set-info", ..] => {}
            ["set-option", name, value] => {
                self.problem.options.push((name.trim_start_matches(':').to_owned(), value.to_owned()));
            }
            ["reset"] => *self = Self::default(),
            ["echo", text] => return Some(text.trim_matches('"').to_owned()),
            ["get-info", ":rlimit"] => return Some(format!("(:rlimit {})", self.spent)),
            ["get-info", ":name"] => return Some("(:name \"Z3\")".to_owned()),
            ["get-info", ":version"] => return Some(format!("(:version \"{} built in\")", z3::full_version())),
            ["check-sat" | "check-sat-using", ref tactic @ ..] => {
                (self.problem.tactic, self.problem.budget) = (tactic.concat(), self.budget);
                let Some(solution) = self.problem.solve(&[]) else {
                    return Some(error("the script or its options are rejected"));
                };
                self.spent = solution.spent;
                return Some(format!("{:?}", solution.result).to_lowercase());
            }
            // No context outlives a command, so the same search is made again.
            ["get-value", terms] => {
                let values = self.problem.solve(&elements(terms)).and_then(|solution| solution.values);
                return Some(values.map_or(error("there is no model"), |values| format!("({values})")));
            }
            _ => return Some(error("unsupported command")),
        }
        None
    }
}

struct Solution {
    result: SatResult,
    spent: u64,
    /// Pairs of term and value.
    values: Option<String>,
}

impl Problem {
    fn solve(&self, wanted: &[&str]) -> Option<Solution> {
        let mut config = Config::new();
        config.set_param_value("rlimit", &self.budget.to_string());
        if self.budget > 0 {
            config.set_timeout_msec(LEAST_PATIENCE + u64::from(self.budget) / UNITS_A_MILLISECOND);
        }
        z3::with_z3_config(&config, || {
            let (assertions, probes) = self.parse(wanted)?;
            let solver = self.solver();
            assertions.iter().for_each(|assertion| solver.assert(assertion));
            // A solver that rejects one of its parameters drops the first assertion in silence.
            if solver.get_assertions().len() < assertions.len() {
                return None;
            }
            let result = solver.check();
            let spent = match solver.get_statistics().value("rlimit count") {
                Some(StatisticsValue::UInt(units)) => units.into(),
                Some(StatisticsValue::Double(units)) => units as u64,
                None => self.budget.into(),
            };
            let model = (result == SatResult::Sat).then(|| solver.get_model()).flatten();
            let values = model.and_then(|model| {
                let pair =
                    |(term, probe): (_, &Bool)| Some(format!("({term} {})", model.eval(&probe.nth_child(0)?, true)?));
                wanted.iter().zip(&probes).map(pair).collect()
            });
            Some(Solution { result, spent, values })
        })
    }

    /// The assertions, and an equation with each wanted term on its left. The crate hides parse errors, so a mark at
    /// the end of the text shows that all of it was read.
    fn parse(&self, wanted: &[&str]) -> Option<(Vec<Bool>, Vec<Bool>)> {
        let probes: String = wanted.iter().map(|term| format!("(assert (= {term} {term}))")).collect();
        let reader = Solver::new();
        reader.from_string(
            format!("{}{probes}(declare-const tarski-end Bool)(assert tarski-end)", self.text).replace('\0', "#"),
        );
        let mut assertions = reader.get_assertions();
        let mark = assertions.pop().filter(|last| *last == Bool::new_const("tarski-end"))?;
        let probes = assertions.split_off(assertions.len().checked_sub(wanted.len())?);
        assertions.push(mark);
        Some((assertions, probes))
    }

    fn solver(&self) -> Solver {
        let solver = if !self.tactic.is_empty() && Tactic::list_all().contains(&Ok(self.tactic.clone())) {
            Tactic::new(&self.tactic).solver()
        } else if matches!(&*self.logic, "" | "ALL") {
            Solver::new()
        } else {
            Solver::new_for_logic(&*self.logic).unwrap_or_default()
        };
        let mut params = Params::new();
        for (name, value) in &self.options {
            // Each kind of solver knows the seed of its own module only.
            let name = if name.ends_with(".random_seed") { "random_seed" } else { name };
            match (value.parse(), value.parse::<u32>(), value.parse()) {
                (Ok(flag), ..) => params.set_bool(name, flag),
                (_, Ok(number), _) if !name.ends_with("_threshold") => params.set_u32(name, number),
                (_, _, Ok(number)) => params.set_f64(name, number),
                _ => params.set_symbol(name, &**value),
            }
        }
        solver.set_params(&params);
        solver
    }
}
