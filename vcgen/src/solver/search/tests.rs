use std::fs;

use super::*;
use crate::solver::Choice;

/// A folder with some empty files, which stands for a machine.
struct Machine(tempfile::TempDir);

impl Machine {
    fn with(files: &[&str]) -> Self {
        let machine = Self(tempfile::tempdir().unwrap());
        for file in files.iter().map(|file| machine.at(file)) {
            fs::create_dir_all(file.parent().unwrap()).unwrap();
            fs::write(file, "").unwrap();
        }
        machine
    }

    fn at(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    /// Each variable is a list of folders of the machine, with spaces between them.
    fn finds(&self, choice: &Choice, suffix: &str, variables: &[(&str, &str)]) -> Result<PathBuf, String> {
        let variable = |name: &str| {
            let (_, folders) = variables.iter().find(|(other, _)| *other == name)?;
            env::join_paths(folders.split(' ').map(|folder| self.at(folder))).ok()
        };
        let found = choice.find_by(&Search { start: choice.start.as_deref(), variable: &variable, suffix });
        found.map(|solver| solver.program().to_owned()).map_err(|missing| missing.to_string())
    }
}

fn naming(z3: impl Into<PathBuf>) -> Choice {
    Choice { z3: Some(z3.into()), ..Choice::default() }
}

#[test]
fn a_version_in_a_name_is_no_extension() {
    let machine = Machine::with(&["bin/z3", "bin/z3-4.8", "bin/z3-4.8.exe", "bin/z3-4.9.1.exe"]);
    for suffix in ["", ".exe"] {
        for name in ["z3-4.8.17".into(), machine.at("bin/z3-4.8.17")] {
            let fault = machine.finds(&naming(name), suffix, &[("PATH", "bin")]).unwrap_err();
            assert!(fault.starts_with("cannot find the solver") && fault.contains("z3-4.8.17"), "{fault}");
        }
    }
    for name in ["z3-4.9.1", "z3-4.9.1.exe"] {
        assert_eq!(machine.finds(&naming(name), ".exe", &[("PATH", "bin")]), Ok(machine.at("bin/z3-4.9.1.exe")));
    }
}

#[test]
fn z3_is_found_where_pip_puts_it_on_windows() {
    let layouts = [
        ("PATH", "other venv/Scripts", "venv"),
        ("PATH", "python", "python"),
        ("PATH", "base/Python312/scripts", "base"),
        ("VIRTUAL_ENV", "venv", "venv"),
        ("CONDA_PREFIX", "conda", "conda"),
        ("PYTHONUSERBASE", "base", "base"),
        ("APPDATA", "Roaming", "Roaming/Python"),
        ("LOCALAPPDATA", "Local", "Local/Programs/Python/Python312"),
        ("LOCALAPPDATA", "Local", "Local/Python/pythoncore-3.14-64"),
    ];
    for (variable, value, prefix) in layouts {
        let z3 = format!("{prefix}/bin/z3.exe");
        let machine = Machine::with(&[&z3, "python/python.exe"]);
        assert_eq!(machine.finds(&Choice::default(), ".exe", &[(variable, value)]), Ok(machine.at(&z3)), "{z3}");
        assert!(machine.finds(&naming("z3-4.8"), ".exe", &[(variable, value)]).is_err());
    }
}

#[test]
fn the_path_comes_before_pip_and_pip_before_the_tool() {
    let order = ["last/z3.exe", "venv/bin/z3.exe", "first/cargo-tarski.exe"];
    let machine = Machine::with(&[&order[..], &["bin/z3.exe", "first/bin/z3.exe"]].concat());
    let found = || machine.finds(&Choice::default(), ".exe", &[("PATH", "first venv/Scripts last")]);
    for file in order.map(|file| machine.at(file)) {
        assert_eq!(found().as_ref(), Ok(&file));
        fs::remove_file(file).unwrap();
    }
    assert!(found().unwrap_err().contains("pip install z3-solver"));
}

#[test]
fn a_relative_path_needs_a_known_start() {
    let machine = Machine::with(&["app/tools/z3"]);
    let from_app = Choice { start: Some(machine.at("app")), ..naming("tools/z3") };
    assert_eq!(machine.finds(&from_app, "", &[]), Ok(machine.at("app/tools/z3")));
    assert!(machine.finds(&naming("tools/z3"), "", &[]).unwrap_err().contains("absolute path"));
}

#[test]
#[cfg(unix)]
fn a_checkout_installs_its_own_z3_once_and_no_other() {
    let machine = Machine::with(&["scripts/install_z3.py", "bin/z3", "python/.keep"]);
    let (z3, installer) = (machine.at(".z3/1.0/bin/z3"), machine.at("scripts/install_z3.py"));
    let in_checkout = |z3: &Path| Choice { checkout: Some(machine.at(".")), ..naming(z3) };
    let finds = |z3: &Path, path: &str| machine.finds(&in_checkout(z3), "", &[("PATH", path)]);
    std::os::unix::fs::symlink("/bin/sh", machine.at("python/python")).unwrap();

    fs::write(&installer, "echo no network >&2").unwrap();
    assert!(finds(&z3, "none").unwrap_err().ends_with("could not be installed: that needs Python 3"));
    assert!(finds(&z3, "python").unwrap_err().ends_with("could not be installed: no network"));
    assert_eq!(finds(&z3, "python bin"), Ok(machine.at("bin/z3")));

    fs::write(&installer, format!("mkdir -p {:?}; echo run >> {z3:?}", z3.parent().unwrap())).unwrap();
    assert!(finds(&machine.at("elsewhere/z3"), "python bin").is_err() && !z3.exists());
    assert_eq!([finds(&z3, "python bin"), finds(&z3, "python bin")], [Ok(z3.clone()), Ok(z3.clone())]);
    assert_eq!(fs::read_to_string(z3).unwrap(), "run\n");
}
