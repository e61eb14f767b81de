//! The macros without the verifier. They erase an item if the lock vouches for its source, and refuse it otherwise.

mod erase;

use std::path::Path;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};

use erase::Eraser;

use crate::host::{self, Host, RECORD};
use crate::outline::{Attribute, Item, Kind, Outline};
use crate::seal::{Edits, Fault, LOCK, Numbering, Seal};
use crate::{Annotation, Delimiter, Output, Place, Step, Token, remote, written};

const REMEDY: &str = "This build has no verifier, for the package depends on `tarski-runtime`. Run `cargo tarski \
    certify`, or turn on its feature `verify`";
const VERIFY: &str = "TARSKI_VERIFY";

pub fn expand(step: Step, input: Output) -> Output {
    match step {
        Step::Attribute(role) if role.is_role() => item(role, input, Policy::current()),
        Step::Attribute(stray) => [error(&stray.stray()), erased(stray, &Outline::new(input))].concat(),
        _ => error(Step::STRAY_PROOF),
    }
}

pub fn error(message: &str) -> Output {
    call(":_ : core :_ : compile_error", Token::string(message))
}

fn call(path: &str, text: Token) -> Output {
    [written(path), written("! {"), vec![(text, Place::Call)], written("}")].concat()
}

fn erased(role: Annotation, outline: &Outline) -> Output {
    let mut eraser = Eraser::new(outline);
    eraser.erase(&outline.annotated(), role);
    eraser.finish()
}

/// What a build may go by.
pub(crate) enum Policy {
    /// An editor shows the errors of `cargo check`.
    Editor,
    Unverified,
    /// The seals of this crate whose files are as they were, and why there are no more.
    Sealed(Vec<Seal>, String),
}

impl Policy {
    fn current() -> &'static Self {
        static POLICY: LazyLock<Policy> = LazyLock::new(|| match (Host::current(), host::package()) {
            (Host::Editor, _) => Policy::Editor,
            (_, None) => Policy::Sealed(Vec::new(), format!("only cargo tells where {LOCK} is")),
            (_, Some(package)) => match (Policy::read(&package), host::variable(VERIFY)) {
                (Policy::Sealed(seals, _), Some(value)) if seals.is_empty() && value == "off" => Policy::Unverified,
                (policy, _) => policy,
            },
        });
        &POLICY
    }

    fn read(package: &Path) -> Self {
        let name = std::env::var("CARGO_CRATE_NAME").unwrap_or_default();
        let (mut seals, mut reason) = match Seal::all(package) {
            Ok(seals) if seals.is_empty() => (seals, format!("{LOCK} has no seal of the source")),
            Ok(seals) => (seals, format!("{LOCK} was made for other targets or features")),
            Err(Fault::NoLock) => (Vec::new(), format!("the package has no {LOCK}")),
            Err(Fault::Damaged(how)) => (Vec::new(), format!("{LOCK} cannot be read ({how})")),
        };
        // The library and the program of a package often have one name.
        let arguments = host::arguments();
        seals.retain(|seal| seal.sources.krate == name && seal.sources.has_root(package, &arguments));
        seals.retain(|seal| {
            let changed = seal.sources.changed(package);
            changed.inspect(|file| reason = format!("{file} has changed since {LOCK} was made")).is_none()
        });
        Self::Sealed(seals, reason)
    }
}

pub(crate) fn item(role: Annotation, input: Output, policy: &Policy) -> Output {
    static IS_FIRST: AtomicBool = AtomicBool::new(true);
    let has_fragments = input.iter().any(|(token, _)| *token == Token::Open(Delimiter::None));
    let outline = Outline::new(input);
    let (item, numbering) = (outline.annotated(), Numbering::new(&outline));
    if !needs_seal(&outline, &item, role) || matches!(policy, Policy::Editor) {
        return erased(role, &outline);
    }
    let (mut eraser, is_first) = (Eraser::new(&outline), IS_FIRST.load(Ordering::Relaxed));
    // What is said once for the crate must stand in an item that no other attribute removes, as `#[test]` may.
    let is_harmless =
        |it: &Attribute| it.is_doc || it.annotation.is_some() || outline.token(it.range.start + 2).is("inline");
    if item.attributes.iter().all(is_harmless) {
        IS_FIRST.store(false, Ordering::Relaxed);
    }
    eraser.erase(&item, role);
    let mut beside = Output::new();
    match policy {
        Policy::Sealed(seals, reason) => match find(seals, &numbering.key(role)) {
            Some(Edits { replacements, beside: items }) => {
                let placed =
                    replacements.iter().filter_map(|(&number, it)| Some((numbering.positions.get(number)?, it)));
                eraser.replace(placed.map(|(&at, template)| (at, numbering.tokens(template))).collect());
                beside.extend(numbering.tokens(items));
                beside.extend(is_first.then(|| cautions(seals)).into_iter().flatten());
            }
            None if seals.is_empty() && !is_first => {}
            None => {
                let hint = "\nIf it was certified, put parentheses around each expression that its macro inserts";
                let hint = if has_fragments && !seals.is_empty() { hint } else { "" };
                let what = if seals.is_empty() { "crate" } else { "item" };
                beside.extend(error(&format!("this {what} is not certified: {reason}\n{REMEDY}{hint}")));
            }
        },
        _ if is_first => beside.extend(warning("nothing in this crate is verified, because TARSKI_VERIFY=off")),
        _ => {}
    }
    beside.extend(is_first.then(tracking).into_iter().flatten());
    if !beside.is_empty() {
        eraser.add(&item, [written("const _ : ( ) = {"), beside, written("} ;")].concat());
    }
    eraser.finish()
}

fn needs_seal(outline: &Outline, item: &Item, role: Annotation) -> bool {
    match item.kind {
        Kind::Function => item.role(role) != Annotation::Spec,
        Kind::Impl { .. } => true,
        Kind::Trait => role == Annotation::Verified && outline.members(item).iter().any(|it| it.kind == Kind::Function),
        Kind::Module | Kind::Type | Kind::Other => false,
    }
}

fn find<'s>(seals: &'s [Seal], key: &str) -> Option<&'s Edits> {
    seals.iter().find_map(|seal| seal.items.get(key))
}

fn warning(message: &str) -> Output {
    call(":_ : tarski :_ : __private :_ : warn", Token::raw(message))
}

/// Warnings that rustc keeps unless the build is one that has been certified.
fn cautions(seals: &[Seal]) -> Output {
    let unless = |predicates: Vec<String>, message: &str| {
        let condition = written(&format!("# [ cfg ( not ( any ( {} ) ) ) ]", predicates.join(" , ")));
        [condition, warning(&format!("{message}\n{REMEDY}"))].concat()
    };
    let widths = seals.iter().flat_map(|seal| &seal.widths).map(|width| format!("target_pointer_width = \"{width}\""));
    let mut output = unless(widths.collect(), &format!("{LOCK} has no verdicts for this width of `usize`"));
    // Users choose their own features, and can do nothing about it.
    if !host::is_for_a_user() {
        let condition = |(predicate, &holds): (&String, &bool)| match holds {
            true => predicate.clone(),
            false => format!("not ( {predicate} )"),
        };
        let all = |seal: &Seal| Vec::from_iter(seal.sources.conditions.iter().map(condition)).join(" , ");
        let configurations = seals.iter().map(|seal| format!("all ( {} )", all(seal)));
        output
            .extend(unless(configurations.collect(), &format!("{LOCK} was made under another `cfg` than this build")));
    }
    output
}

/// Makes cargo compile the crate again when the lock or a setting changes.
fn tracking() -> Output {
    let read = |what: &str, text: &str| {
        [written("let _ ="), call(&format!(":_ : core :_ : {what}"), Token::string(text)), written(";")].concat()
    };
    let lock = host::package().map(|folder| folder.join(LOCK)).filter(|path| path.is_file());
    let lock = lock.and_then(|path| Some(read("include_bytes", path.to_str()?)));
    [RECORD, VERIFY, remote::TOOL].map(|name| read("option_env", name)).into_iter().chain(lock).flatten().collect()
}
