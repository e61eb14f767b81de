//! What would be published. `scripts/try_packages.py` goes on to build it.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::package::{run, workspace};

#[test]
fn each_package_has_the_licences_a_readme_and_its_metadata() {
    let cargo = |line: &str| run(Command::new(env!("CARGO")).args(line.split(' ')).current_dir(workspace()));
    let metadata = cargo("metadata --no-deps --format-version=1").expect(0, "").json();
    for package in metadata["packages"].as_array().unwrap() {
        let name = package["name"].as_str().unwrap();
        for field in ["description", "license", "documentation", "readme", "rust_version"] {
            assert!(package[field].is_string(), "{name} has no {field}");
        }
        for field in ["keywords", "categories"] {
            assert!((1..=5).contains(&package[field].as_array().unwrap().len()), "{name} needs 1 to 5 {field}");
        }

        let listed = cargo(&format!("package --list --allow-dirty --package {name}")).expect(0, "").out;
        let files = Vec::from_iter(listed.lines());
        let folder = Path::new(package["manifest_path"].as_str().unwrap()).parent().unwrap();
        for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
            assert!(files.contains(&file), "{name} has no {file}");
        }
        // Git for Windows may have written the target of a link in its place.
        for file in ["LICENSE-MIT", "LICENSE-APACHE"].into_iter().filter(|_| cfg!(unix)) {
            assert!(fs::read(folder.join(file)).unwrap() == fs::read(workspace().join(file)).unwrap(), "{name}");
        }
        assert_eq!(files.contains(&"Tarski.lock"), folder.join("Tarski.lock").exists(), "{name}");
        assert!(!files.iter().any(|file| file.starts_with(".cargo/")), "{name} would install a solver");
    }
}
