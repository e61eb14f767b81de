//! Exported queries in other solvers, and their certificates.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::Value;
use tarski_checker::check;
use tarski_vcgen::solver::External;

use crate::package::{LIBRARY, Package, is_installed, run};

/// Proofs with closures and with integers, one that needs more than linear arithmetic, and a caller of that.
const MORE: &str = "
#[verified(all_sizes)]
#[requires(forall(|i: usize| i >= a.len() || a[i] < a.len()) && k < a.len())]
#[ensures(a.star()[k].contains(result))]
pub fn twice(a: &[usize], k: usize) -> usize { a[a[k]] }

#[verified(all_sizes)]
#[ensures(result >= 0)]
pub fn square(x: i32) -> i64 { x as i64 * x as i64 }

#[verified(all_sizes)]
pub fn relay() -> i64 { square(3) }
";

fn answers(package: &Package, file: &str) -> String {
    run(Command::new(External::from_env().unwrap().program()).arg(package.folder.join(file))).out
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

/// Changes one word into another that the text has.
fn mutant(text: &str, random: &mut fastrand::Rng) -> String {
    let mut pieces: Vec<&str> = text.split_inclusive([' ', '(', ')', '\n']).collect();
    let words = Vec::from_iter((0..pieces.len()).filter(|&at| pieces[at].len() > 1));
    let [at, other] = [(); 2].map(|()| words[random.usize(..words.len())]);
    let (old, new) = (pieces[at], pieces[other]);
    let changed = format!("{}{}", &new[..new.len() - 1], &old[old.len() - 1..]);
    pieces[at] = &changed;
    pieces.concat()
}

#[test]
fn a_bundle_is_standard_and_certified_and_damage_to_it_shows() {
    let package = Package::new("bundled", &format!("{LIBRARY}{MORE}"), "");
    package.tool("export out --no-drat").expect(0, "5 of 7 functions are wholly certified");
    package.tool("check-bundle out").expect(1, "no certificate: square.");
    package.tool("check-bundle out --allow-missing").expect(0, "takes on trust: digit");
    package.tool("check-bundle nowhere").expect(2, "manifest.json");

    let manifest: Value = serde_json::from_str(&package.read("out/manifest.json")).unwrap();
    let (mut pairs, mut satisfiable, has_cvc5) = (Vec::new(), Vec::new(), is_installed("cvc5"));
    for function in manifest["functions"].as_array().unwrap() {
        assert_eq!(function["certified"], !matches!(text(&function["name"]), "square" | "relay"));
        for query in function["queries"].as_array().unwrap() {
            let file = format!("out/{}", text(&query["smt2"]));
            assert_eq!(answers(&package, &file).trim(), query["status"], "{file}");
            if has_cvc5 {
                let mut cvc5 = Command::new("cvc5");
                run(cvc5.args(["--parse-only", "--strict-parsing"]).arg(package.folder.join(&file))).expect(0, "");
            }
            assert_eq!(query["certificate"].is_string() != query["gap"].is_string(), query["status"] == "unsat");
            // `find` is proved, so that its checks at small sizes no longer count. The others have no proof but those.
            if query["purpose"] == "bounded" && query["status"] == "unsat" && function["name"] != "twice" {
                assert_eq!(query["needed"], function["name"] != "find", "{file}");
            }
            match query["certificate"].as_str() {
                Some(name) => pairs.push((package.read(&file), package.read(&format!("out/{name}")))),
                None => satisfiable.extend((query["status"] == "sat").then(|| package.read(&file))),
            }
        }
    }
    assert!(!satisfiable.is_empty());
    assert!(satisfiable.iter().all(|query| pairs.iter().all(|(_, certificate)| check(query, certificate).is_err())));

    pairs.retain(|(_, certificate)| certificate.contains(" instance "));
    assert!(pairs.len() >= 3);
    let mut random = fastrand::Rng::with_seed(1);
    for (query, certificate) in &pairs {
        let lines: Vec<&str> = certificate.lines().collect();
        let mut survivors = 0;
        for _ in 0..40 {
            let at = random.usize(..lines.len());
            assert!(check(query, &[&lines[..at], &lines[at + 1..]].concat().join("\n")).is_err());
            let mutant = mutant(certificate, &mut random);
            survivors += usize::from(mutant != *certificate && check(query, &mutant).is_ok());
        }
        // A change may leave a right proof, as where `rup` cites a step that it does not need.
        assert!(survivors <= 2, "{survivors} mutants of {certificate}");
    }

    package.tool("export one find --no-drat").expect(0, "1 of 1 functions");
    package.tool("check-bundle one").expect(0, "1 of 1 functions");
    let manifest: Value = serde_json::from_str(&package.read("one/manifest.json")).unwrap();
    let mut names = manifest["functions"][0]["queries"].as_array().unwrap().iter().map(|it| it["certificate"].as_str());
    let file = format!("one/{}", names.find_map(|name| name).unwrap());
    package.write(&file, &package.read(&file).replacen("assertion", "gate", 1));
    package.tool("check-bundle one --allow-missing").expect(1, "rejected: find.");
    package.tool("export one find --no-drat --no-certificates").expect(0, "");
    package.tool("check-bundle one").expect(1, "0 of 1 functions");

    let dump = package.tool("dump").expect(0, "(check-sat)").out;
    package.write("all.smt2", &dump);
    let stated = dump.lines().filter_map(|line| line.strip_prefix("(set-info :status ")?.strip_suffix(')'));
    assert!(stated.eq(answers(&package, "all.smt2").lines()));
    let options = |text: &str| -> BTreeSet<String> {
        text.lines().filter_map(|line| Some(line.strip_prefix("(set-option ")?.split(' ').next()?.to_owned())).collect()
    };
    let mut kept = &options(&dump) - &options(dump.rsplit("(reset)").next().unwrap());
    kept.remove(":produce-models");
    assert!(kept.is_empty(), "{kept:?} would outlast `(reset)`");
}
