//! What is said of a function whose annotations do not suffice, and in which no failing run is found.

use std::collections::BTreeMap;

use super::inference::Lack;
use super::limits::bound;
use super::unrolling::Gap;
use super::{Counterexample, Findings, outline};
use crate::ir::{Additions, Function, Level, Op, Printer, SiteId};
use crate::obligation::Kind;
use crate::report::{Diagnostic, Verdict};
use crate::spell::{self, Surroundings};

/// More missing facts of one loop than this are only counted.
const MOST_FACTS: usize = 4;

const LOOP: &str = "this loop is not shown to end; \
                    add `#[variant(e)]`, with a set that shrinks or an integer that falls in each round";
const CALL: &str = "this recursion is not shown to end; give the function a `#[variant(e)]` over its parameters";

/// Under `as_written`.
pub fn missing_variants(function: &Function) -> Findings {
    let loops = outline::loops_without_variant(function).map(|site| Diagnostic::error(site, LOOP));
    let calls = outline::calls_without_variant(function).map(|site| Diagnostic::error(site, CALL));
    Findings { diagnostics: loops.chain(calls).collect(), ..Findings::bare(Verdict::Unknown) }
}

pub struct Shortfall<'a> {
    pub function: &'a Function,
    pub additions: &'a Additions,
    pub lacks: &'a [Lack],
    /// A state that the written annotations allow, and in which a check fails.
    pub blamed: Option<Counterexample>,
}

impl Shortfall<'_> {
    /// `covered` says whether every run within the bound ends well.
    pub fn findings(&self, covered: Result<(), Gap>) -> Findings {
        let (level, bound) = (self.function.level, bound(self.function.level));
        let (verdict, standing) = match &covered {
            Ok(()) => (
                Verdict::Bounded(bound),
                format!("the verdict is bounded({bound}): every run up to size {bound} ends well"),
            ),
            Err(gap) => {
                (Verdict::Unknown, format!("the verdict is unknown: no run was seen to fail, but {}", self.gap(gap)))
            }
        };
        let remedy = match (level, verdict) {
            (_, Verdict::Unknown) => String::new(),
            (Level::Bound(_), _) => return Findings { is_unrolled: true, ..Findings::bare(verdict) },
            (Level::Default, _) => format!("\nto accept a bounded check, write `#[verified(bound = {bound})]`"),
            (Level::AllSizes, _) => format!("\nto accept a bounded check, write `bound = {bound}` for `all_sizes`"),
        };
        let diagnose: fn(SiteId, String) -> Diagnostic =
            if level == Level::Default && covered.is_ok() { Diagnostic::warning } else { Diagnostic::error };
        let mut found = found_so_far(self.function, self.additions);
        let diagnostics = self.missing().into_iter().map(|(site, mut lines)| {
            let unlisted = lines.split_off(lines.len().min(MOST_FACTS)).len();
            lines.extend((unlisted > 0).then(|| format!("{unlisted} more missing facts are not shown")));
            diagnose(site, format!("{}\n{standing}{}{remedy}", lines.join("\n"), std::mem::take(&mut found)))
        });
        Findings { diagnostics: diagnostics.collect(), is_unrolled: covered.is_ok(), ..Findings::bare(verdict) }
    }

    /// For each loop or call that lacks something, what that is. There is at least one.
    fn missing(&self) -> BTreeMap<SiteId, Vec<String>> {
        let completed = self.function.with(self.additions).unwrap_or_else(|| self.function.clone());
        let (printer, loops) = (Printer::new(&completed.names), Vec::from_iter(completed.loops()));
        let mut missing: BTreeMap<SiteId, Vec<String>> = BTreeMap::new();
        let mut note = |site: SiteId, line: String| {
            let lines = missing.entry(site).or_default();
            if !lines.contains(&line) {
                lines.push(line);
            }
        };
        let fact = |kind: &Kind, claim: &str| {
            let claim = if claim == "false" { String::new() } else { format!(": `{claim}`") };
            format!("this loop lacks an `#[invariant]` from which it follows that {}{claim}", kind.claim())
        };
        for lack in self.lacks {
            // A claim about a later point of the program may have no text at the head of the loop.
            let claim = spell::claim(self.function, self.additions, lack.head, lack.claim);
            let claim = claim
                .ok()
                .filter(|_| !matches!(lack.claim.op(), Op::Quote(_)))
                .unwrap_or_else(|| printer.formula(lack.claim));
            match (lack.head.and_then(|head| loops.get(head)), &lack.kind) {
                (_, Kind::Descent(_) | Kind::RecursionVariant) => note(lack.site, CALL.to_owned()),
                (_, Kind::LoopVariant) if outline::loops_without_variant(self.function).any(|it| it == lack.site) => {
                    note(lack.site, LOOP.to_owned());
                }
                (Some(repeat), kind) => note(repeat.site, fact(kind, &claim)),
                (None, kind) => note(lack.site, format!("cannot prove that {}: `{claim}`", kind.claim())),
            }
        }
        outline::loops_without_variant(&completed).for_each(|site| note(site, LOOP.to_owned()));
        outline::calls_without_variant(&completed).for_each(|site| note(site, CALL.to_owned()));
        if let ([], Some(found), [only]) = (self.lacks, &self.blamed, &loops[..]) {
            note(only.site, fact(&found.kind, found.part.as_ref().unwrap_or(&found.goal)));
        }
        if missing.is_empty() {
            let message = "found no invariants and variants that prove this function; write them".to_owned();
            missing.insert(SiteId::default(), vec![message]);
        }
        missing
    }

    fn gap(&self, gap: &Gap) -> String {
        let bound = bound(self.function.level);
        match gap {
            Gap::Recursion => "a recursion is not unrolled".to_owned(),
            Gap::Rounds(head) => {
                let repeat = outline::name_of_loop(self.function, *head);
                format!("some runs up to size {bound} take more rounds of {repeat} than can be unrolled")
            }
            Gap::TooLarge => format!("the runs up to size {bound} are too long to be unrolled"),
            Gap::NoAnswer(reason) => format!("the check of all runs up to size {bound} has no answer: {reason}"),
        }
    }
}

/// Lines to end a message with. Each begins with its line break.
pub fn found_so_far(function: &Function, additions: &Additions) -> String {
    let found = spell::annotations(function, additions, &Surroundings::default());
    let loops = found.loops.iter().map(|(&head, own)| (outline::name_of_loop(function, head), own.lines()));
    let own = found.variant.iter().map(|variant| ("the function".to_owned(), vec![format!("#[variant({variant})]")]));
    let text = |(place, lines): (String, Vec<String>)| {
        format!("\nfound so far, to paste before {place}:\n    {}", lines.join("\n    "))
    };
    own.chain(loops).map(text).collect()
}
