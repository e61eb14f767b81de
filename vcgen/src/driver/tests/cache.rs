//! What the cache spares, and what it must not.

use std::fs;
use std::path::{Path, PathBuf};

use super::*;

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

#[test]
fn the_cache_spares_every_obligation_that_has_not_changed() {
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::new(folder.path().to_owned(), "one solver");
    let cached = Driver { cache: Some(&cache), ..driver() };
    for mut function in
        [monotone(Level::AllSizes), at_most_nodes(Level::Default, 50), at_most_nodes(Level::Bound(4), 6)]
    {
        let (cold, asked) = observe(cached, &function);
        assert!(cold.passes() && !asked.is_empty());
        function.names[0] = "renamed".to_owned();
        let (warm, asked) = observe(cached, &function);
        assert_eq!((warm.verdict, asked), (cold.verdict, Vec::new()));
    }

    let [a, b] = relations();
    let solved = Mutex::new(Vec::new());
    let note =
        |exchange: &Exchange| solved.lock().unwrap().extend(exchange.topic.obligations.iter().map(|goal| goal.site));
    let edited = lemma(Level::AllSizes, &[a.at_most(b)], &[(a * a).at_most(b * b), (a * b).at_most(b * b)]);
    assert_eq!(Driver { observer: Some(&note), ..cached }.examine(&edited).verdict, Verdict::Proved);
    let solved = solved.into_inner().unwrap();
    assert!(!solved.is_empty() && solved.iter().all(|&site| site == SiteId(3)));

    assert_eq!(
        observe(cached, &lemma(Level::AllSizes, &[b.at_most(a)], &[(a * a).at_most(b * b)])).0.verdict,
        Verdict::Refuted
    );
    assert_eq!(observe(cached, &at_most_nodes(Level::Bound(7), 6)).0.verdict, Verdict::Refuted);
    let other = Cache::new(folder.path().to_owned(), "another solver");
    assert_ne!(observe(Driver { cache: Some(&other), ..driver() }, &monotone(Level::AllSizes)).1, []);
}

#[test]
fn a_damaged_cache_entry_is_ignored() {
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::new(folder.path().to_owned(), "");
    let verdict = || observe(Driver { cache: Some(&cache), ..driver() }, &at_most_nodes(Level::Default, 2)).0.verdict;
    let damages: [fn(String) -> String; 3] = [
        |text| text.replace("\"proved\":false", "\"proved\":true").replace("Refuted", "Proved"),
        |text| text[..text.len() / 2].to_owned(),
        |_| String::new(),
    ];
    assert_eq!(verdict(), Verdict::Refuted);
    for damage in damages {
        assert!(!files(folder.path()).is_empty());
        for path in files(folder.path()) {
            fs::write(&path, damage(fs::read_to_string(&path).unwrap())).unwrap();
        }
        assert_eq!(verdict(), Verdict::Refuted);
    }
}

#[test]
fn the_answers_about_a_premise_are_cached_apart_from_the_function() {
    let folder = tempfile::tempdir().unwrap();
    let cache = Cache::new(folder.path().to_owned(), "");
    let cached = Driver { cache: Some(&cache), ..driver() };
    let [a, b] = relations();
    let (premise, consequence) = (!a.at_most(a | b), a.equals(b));
    let mut function =
        lemma(Level::Default, &[premise.implies(consequence).named("implies", &[premise, consequence])], &[]);
    assert_says(&observe(cached, &function).0, Severity::Warning, "never true under the precondition: `!(a <= a | b)`");
    function.names[0] = "c".to_owned();
    let (report, asked) = observe(cached, &function);
    assert_says(&report, Severity::Warning, "`!(c <= c | b)`");
    assert_eq!(asked, []);
}
