//! A survey as text and as JSON.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde_json::{Value, json};
use tarski_front::survey::{Blocker, Place};
use tarski_vcgen::report::Verdict;

use super::{Failure, Row};
use crate::output::count;

/// How many kinds of blocker the table ranks.
const MOST_RANKED: usize = 15;

fn file(place: &Place, folder: &Path) -> String {
    place.file.strip_prefix(folder).unwrap_or(&place.file).display().to_string()
}

/// A message without its remedy.
fn fault(blocker: &Blocker) -> &str {
    blocker.message.split('\n').next().and_then(|line| line.split("; ").next()).unwrap_or_default()
}

/// What it has in common with others: of the code that it quotes, only the name of a method, a macro or the like.
fn kind(blocker: &Blocker) -> String {
    let (mut kind, mut pieces) = (String::new(), fault(blocker).split('`'));
    while let Some(words) = pieces.next() {
        let is_kept = ["method ", "macro ", "function ", "implements "].iter().any(|noun| words.ends_with(noun));
        let code = pieces
            .next()
            .map(|code| if is_kept || !code.contains(char::is_alphanumeric) || code == "unsafe" { code } else { "_" });
        kind += &code.map_or(words.to_owned(), |code| format!("{words}`{code}`"));
    }
    kind
}

/// Each kind of blocker with the number of functions that have it, the commonest first.
fn ranked(rows: &[Row]) -> Vec<(String, usize)> {
    let mut counts = BTreeMap::<String, usize>::new();
    for row in rows {
        let kinds = BTreeSet::from_iter(row.function.blockers.iter().filter(|it| !it.is_inherited).map(kind));
        kinds.into_iter().for_each(|kind| *counts.entry(kind).or_default() += 1);
    }
    let mut ranked = Vec::from_iter(counts);
    ranked.sort_by_key(|&(_, count)| Reverse(count));
    ranked
}

pub fn table(rows: &[Row], folder: &Path) -> String {
    let at = |place: &Place| format!("{}:{}", file(place, folder), place.line);
    let width = rows.iter().map(|row| row.function.name.chars().count()).max().unwrap_or(0);
    let mut text = String::new();
    for Row { function, judgement } in rows {
        let outcome = match judgement.as_ref().map(|it| it.verdict) {
            _ if !function.blockers.is_empty() => "blocked".to_owned(),
            Some(Verdict::Refuted) => "can fail".to_owned(),
            Some(verdict) => verdict.to_string(),
            None => "fits".to_owned(),
        };
        text += &format!("{:width$}  {outcome:10}  {}\n", function.name, at(&function.place));
        text.extend(function.blockers.iter().map(|it| format!("    {}: {}\n", at(&it.place), fault(it))));
        if let Some(Failure { claim, inputs }) = judgement.as_ref().and_then(|it| it.failure.as_ref()) {
            text += &format!("    {claim}\n");
            text.extend(inputs.iter().map(|(name, value)| format!("    {name} = {value}\n")));
        } else if let Some(judgement) = judgement.as_ref().filter(|it| !it.trusts.is_empty()) {
            text += &format!("    trusts {}\n", judgement.trusts.join(", "));
        }
    }
    let ranked = ranked(rows);
    text += if ranked.is_empty() { "\n" } else { "\nblockers, by the number of functions:\n" };
    text.extend(ranked.iter().take(MOST_RANKED).map(|(kind, count)| format!("{count:5}  {kind}\n")));
    text + if ranked.is_empty() { "" } else { "\n" } + &summary(rows) + "\n"
}

fn summary(rows: &[Row]) -> String {
    let fitting = |rows: &[&Row]| rows.iter().filter(|row| row.function.blockers.is_empty()).count();
    let (all, looping) = (Vec::from_iter(rows), Vec::from_iter(rows.iter().filter(|row| row.function.loops > 0)));
    let with = |wanted| rows.iter().filter(|row| row.judgement.as_ref().is_some_and(|it| it.verdict == wanted)).count();
    let verdicts = rows
        .iter()
        .any(|row| row.judgement.is_some())
        .then(|| format!("; {} proved not to panic, {} can fail", with(Verdict::Proved), with(Verdict::Refuted)));
    format!(
        "{} of {} fit, and {} of the {} with loops{}",
        fitting(&all),
        count(all.len(), "function"),
        fitting(&looping),
        looping.len(),
        verdicts.unwrap_or_default()
    )
}

pub fn document(rows: &[Row], folder: &Path) -> String {
    let place = |it: &Place| json!({ "file": file(it, folder), "line": it.line, "column": it.column });
    let function = |Row { function, judgement }: &Row| {
        let blockers = function.blockers.iter().map(|it| json!({ "message": it.message, "place": place(&it.place) }));
        let failure = judgement.as_ref().and_then(|it| it.failure.as_ref()).map(|Failure { claim, inputs }| {
            let inputs = inputs.iter().map(|(name, value)| json!({ "name": name, "value": value.to_string() }));
            json!({ "goal": claim, "inputs": inputs.collect::<Vec<_>>() })
        });
        json!({
            "name": function.name,
            "place": place(&function.place),
            "loops": function.loops,
            "fits": function.blockers.is_empty(),
            "blockers": blockers.collect::<Vec<_>>(),
            "verdict": judgement.as_ref().map(|it| it.verdict.to_string()),
            "trusts": judgement.as_ref().map_or(&[][..], |it| &it.trusts),
            "counterexample": failure,
        })
    };
    let blockers = ranked(rows).into_iter().map(|(kind, functions)| json!({ "kind": kind, "functions": functions }));
    let (functions, blockers): (Vec<Value>, Vec<Value>) = (rows.iter().map(function).collect(), blockers.collect());
    format!("{:#}\n", json!({ "format": 1, "functions": functions, "blockers": blockers }))
}
