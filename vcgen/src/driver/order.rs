//! The order of work on a function: its written annotations, a quick search for a failing run, inference, and then a
//! thorough search.

use super::counterexample::Basis;
use super::engines::Engines;
use super::inference::{self, Completion};
use super::policy::{Halt, Run};
use super::shortfall::{self, Shortfall};
use super::story::Story;
use super::unrolling::{Gap, Unrolling};
use super::{Counterexample, Driver, Findings, limits, messages, outline, recorded, vacuity};
use crate::ir::{Additions, Function, Level, Op, Term};
use crate::obligation::{Conditions, Kind, Obligation};
use crate::report::Verdict;
use crate::run::hunt::{Effort, Hunter};
use crate::store::lock::Entry;

/// The findings, and whether they would be the same another time.
pub fn decide(driver: &Driver, function: &Function, conditions: &Conditions) -> (Findings, bool) {
    let (mut findings, lasting) = in_turn(driver, function, conditions);
    if let (Some(found), Some(first)) = (&mut findings.counterexample, findings.diagnostics.first_mut())
        && found.is_of_an_annotation()
        && found.basis != Basis::Invariant
    {
        // Either the clause is wrong or the code is, and only wrong code makes a test fail.
        let bare = outline::bare(function);
        let sequel = failing_run(&bare, &Hunter::new(&bare), Effort::Quick);
        found.sequel = sequel.filter(|sequel| sequel.is_run).map(Box::new);
        first.message = found.to_string();
    }
    (findings, lasting)
}

/// What the unrolled function alone shows of the runs within its bound.
pub fn unroll(driver: &Driver, function: &Function) -> Findings {
    let (engines, hunter) = (Engines { driver, function, names: &function.names }, Hunter::new(function));
    let shortfall = Shortfall { function, additions: &Additions::default(), lacks: &[], blamed: None };
    let covered = Unrolling::new(engines, &hunter).cover();
    covered.map_or_else(|halt| messages::stopped(function, halt), |covered| shortfall.findings(covered))
}

fn failing_run(function: &Function, hunter: &Hunter, effort: Effort) -> Option<Counterexample> {
    Story::of(function, hunter.search(effort)?).tell(function)
}

fn in_turn(driver: &Driver, function: &Function, conditions: &Conditions) -> (Findings, bool) {
    let entry = driver.lock.and_then(|lock| recorded::entry(lock, function, conditions));
    let is_settled = |findings: &Findings| entry.is_some_and(|entry| entry.verdict == findings.verdict);
    if let Some((findings, lasting)) = entry.and_then(|entry| replay(driver, function, entry))
        && (!lasting || !may_hide_runs(&findings) && (is_settled(&findings) || suffices(function, &findings)))
    {
        return (findings, lasting);
    }
    let mut written = None;
    if !outline::lacks_a_variant(function) {
        let (findings, lasting) = driver.solve(function, conditions, entry.filter(|entry| entry.inferred.is_none()));
        let is_run = findings.counterexample.as_ref().is_some_and(|found| found.basis != Basis::Invariant);
        if !lasting || is_run || is_settled(&findings) || suffices(function, &findings) {
            return (findings, lasting);
        }
        written = Some(findings);
    }
    let (engines, hunter) = (Engines { driver, function, names: &conditions.names }, &Hunter::new(function));
    let mut work = Work { engines, conditions, hunter, unrolling: Unrolling::new(engines, hunter) };
    let (findings, lasting) = match work.go_on(written) {
        Ok(findings) => (findings, true),
        Err(halt) => {
            let lasting = halt.is_lasting();
            (messages::stopped(function, halt), lasting)
        }
    };
    let written = conditions.groups.iter().map(|group| group.obligations.len()).sum();
    (Findings { obligations: findings.obligations.max(written), ..findings }, lasting)
}

/// Whether nothing better is asked for.
fn suffices(function: &Function, findings: &Findings) -> bool {
    findings.verdict == Verdict::Proved
        || matches!(function.level, Level::Bound(bound) if findings.verdict >= Verdict::Bounded(bound))
}

/// A bounded check leaves out the states in which a range is long or a recursion deep. An inferred clause with one
/// would so take runs away from all the obligations after it, and then only unrolling can vouch for the verdict.
fn may_hide_runs(findings: &Findings) -> bool {
    let is_limited = |part: &Term| matches!(part.op(), Op::Sum | Op::Least | Op::Nth | Op::Apply(_) | Op::Resize);
    matches!(findings.verdict, Verdict::Bounded(_)) && Term::subterms(findings.inferred.terms()).iter().any(is_limited)
}

/// The findings with the annotations and the steps of a lock, if it has inferred ones.
fn replay(driver: &Driver, function: &Function, entry: &Entry) -> Option<(Findings, bool)> {
    let inferred = entry.additions(function).filter(|_| !function.as_written)?;
    let completed = function.with(&inferred)?;
    let (findings, lasting) = driver.solve(&completed, &limits::conditions(&completed).ok()?, Some(entry));
    Some((with_inferred(function, findings, inferred), lasting))
}

fn with_inferred(function: &Function, mut findings: Findings, inferred: Additions) -> Findings {
    if let Some(first) = findings.diagnostics.first_mut().filter(|_| findings.verdict != Verdict::Proved) {
        first.message += &shortfall::found_so_far(function, &inferred);
    }
    Findings { inferred, ..findings }
}

/// On a function whose written annotations do not suffice.
struct Work<'a> {
    engines: Engines<'a>,
    conditions: &'a Conditions,
    hunter: &'a Hunter,
    unrolling: Unrolling<'a>,
}

impl Work<'_> {
    /// `written` is what came of the written annotations, unless a variant is missing.
    fn go_on(&mut self, written: Option<Findings>) -> Result<Findings, Halt> {
        let Engines { driver, function, .. } = self.engines;
        self.execute(Effort::Quick)?;
        let written = match written {
            Some(findings) if function.as_written && findings.verdict == Verdict::Refuted => return Ok(findings),
            // Its obligations are its runs, so the engine has been asked already.
            Some(findings) if function.as_written || function.loops().next().is_none() => {
                return self.execute(Effort::Thorough).map(|()| findings);
            }
            None if function.as_written => return self.search().map(|()| shortfall::missing_variants(function)),
            written => written,
        };

        tracing::info!(function = function.name, "inferring");
        let recalled = driver.cache.and_then(|cache| cache.recall(function));
        let earlier = recalled.or_else(|| recorded::earlier(driver.lock?, function));
        let completion = inference::complete(driver, function, earlier.as_ref());
        // A solver that hangs on a guess must not hide a failing run.
        let completion = completion.or_else(|halt| self.execute(Effort::Thorough).and(Err(halt)))?;
        let (additions, mut completed, lacks) = match completion {
            Completion::Found(additions, findings) => {
                driver.cache.iter().for_each(|cache| cache.remember(function, &additions));
                let findings = with_inferred(function, *findings, additions.clone());
                if suffices(function, &findings) && !may_hide_runs(&findings) {
                    return Ok(findings);
                }
                (additions, Some(findings), Vec::new())
            }
            Completion::Lacking(additions, lacks) => (additions, None, lacks),
        };
        self.search()?;

        let blamed = written.as_ref().and_then(|findings| findings.counterexample.clone());
        let shortfall = Shortfall { function, additions: &additions, lacks: &lacks, blamed };
        let doubtful = completed.take_if(|findings| may_hide_runs(findings));
        // Of equal verdicts, the last is taken.
        let best = completed.into_iter().chain(written).filter(|findings| findings.verdict > Verdict::Refuted);
        let best = match best.max_by_key(|findings| findings.verdict) {
            Some(findings) if findings.verdict > Verdict::Unknown => return Ok(findings),
            best => best,
        };
        // This may still find a failing run, which says more than a state does.
        let covered = self.unrolling.cover()?;
        match (best, doubtful) {
            (_, Some(findings)) if covered.is_ok() => Ok(Findings { is_unrolled: true, ..findings }),
            (Some(findings), _) if covered.is_err() => Ok(findings),
            _ => self.fall_short(&shortfall, covered),
        }
    }

    fn execute(&self, effort: Effort) -> Result<(), Halt> {
        let found = failing_run(self.engines.function, self.hunter, effort);
        found.map_or(Ok(()), |found| Err(Halt::Refuted(Box::new(found))))
    }

    fn search(&mut self) -> Result<(), Halt> {
        self.execute(Effort::Thorough)?;
        self.unrolling.search()
    }

    /// No annotations are known that hold at small sizes, and no run is known to fail.
    fn fall_short(&self, shortfall: &Shortfall, covered: Result<(), Gap>) -> Result<Findings, Halt> {
        let function = self.engines.function;
        match self.blame(shortfall.additions) {
            Err(Halt::Refuted(found)) => {
                let findings = messages::stopped(function, Halt::Refuted(found));
                let inferred = Additions::default();
                return Ok(Findings { inferred, ..with_inferred(function, findings, shortfall.additions.clone()) });
            }
            end => end?,
        }
        let mut findings = shortfall.findings(covered);
        let doubts = vacuity::doubts(self.engines, &self.conditions.entry)?;
        findings.diagnostics.extend(doubts.iter().map(|doubt| messages::doubted(function, doubt)));
        Ok(findings)
    }

    /// Halts with a counterexample to a written invariant or variant, given all that has been found.
    fn blame(&self, additions: &Additions) -> Result<(), Halt> {
        let Engines { driver, function, .. } = self.engines;
        let mut sites = Vec::new();
        for repeat in function.loops() {
            // The invariant of a type has the site of the loop, as an inferred one has.
            sites.extend(repeat.invariants.iter().map(|clause| clause.site).filter(|&site| site != repeat.site));
            sites.extend(repeat.variant.iter().filter(|variant| !variant.parts.is_empty()).map(|variant| variant.site));
        }
        let is_written = |obligation: &Obligation| match obligation.kind {
            Kind::InvariantOnEntry | Kind::InvariantPreserved => {
                sites.contains(&obligation.site) && function.loops().all(|it| it.site != obligation.site)
            }
            Kind::LoopVariant => sites.contains(&obligation.site),
            _ => false,
        };
        let completed = function.with(additions).unwrap_or_else(|| function.clone());
        let Ok(mut conditions) = limits::conditions(&completed) else { return Ok(()) };
        conditions.groups.iter_mut().for_each(|group| group.obligations.retain(is_written));
        Run::new(driver, &completed, &conditions).refute()
    }
}
