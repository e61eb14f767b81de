//! The folder with report.html and the DOT pictures.

mod html;
mod listing;
mod picture;
mod svg;

use std::path::Path;
use std::{fs, io};

use html::Section;
use tarski_vcgen::store::{file_stem, write_atomically};

use crate::project::Project;
use crate::source::Sources;
use crate::verify::Checked;

pub const PAGE: &str = "report.html";

/// Replaces the report that is there, with its pictures. Other files in the folder stay.
pub fn write(folder: &Path, project: &Project, checked: &[Checked]) -> io::Result<()> {
    let earlier = fs::read_to_string(folder.join(PAGE)).unwrap_or_default();
    let is_beside = |name: &&str| Path::new(name).file_name().is_some_and(|it| it == *name) && name.ends_with(".dot");
    html::dot_files(&earlier).filter(is_beside).for_each(|name| drop(fs::remove_file(folder.join(name))));

    let sources = Sources::read(&project.root, checked.iter().map(|it| &it.record.function));
    let (mut sections, mut stems) = (Vec::new(), Vec::new());
    for checked in checked {
        let (function, mut dot) = (&checked.record.function, None);
        if let Some(counterexample) = &checked.findings.counterexample {
            let stem = file_stem(&function.name);
            let namesakes = stems.iter().filter(|&earlier| *earlier == stem).count();
            let name = if namesakes == 0 { format!("{stem}.dot") } else { format!("{stem}.{}.dot", namesakes + 1) };
            write_atomically(&folder.join(&name), picture::dot(&function.name, counterexample).as_bytes())?;
            stems.push(stem);
            dot = Some(name);
        }
        sections.push(Section { checked, listings: listing::of(checked, &sources, &project.root), dot });
    }
    write_atomically(&folder.join(PAGE), html::report(checked, &sections).as_bytes())
}
