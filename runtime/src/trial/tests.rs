//! This side of the wire, against the verifier's.

use alloc::string::ToString;
use alloc::vec;

use tarski_vcgen::eval::Relation;
use tarski_vcgen::ir::Collection;
use tarski_vcgen::run::trial::{self as verifier, Data as Theirs, Reply, wire};

use super::*;
use crate::{Map, Point, Rel, Set};

#[track_caller]
fn agree<T>(theirs: Theirs, make: impl Fn(&Data) -> Option<T>, show: impl Fn(&T) -> Data) {
    let given = Data::read(&wire::write(&theirs)).unwrap();
    let shown = show(&make(&given).unwrap());
    assert_eq!(wire::read(&shown.to_string()), Some(theirs));
    assert_eq!(shown, given);
}

#[track_caller]
fn converts<T: Convert>(theirs: Theirs) {
    agree(theirs, T::make, T::show);
}

#[test]
fn each_value_comes_back_as_it_was_sent() {
    converts::<i128>(Theirs::Int(i128::MIN));
    converts::<u128>(Theirs::Huge(u128::MAX));
    converts::<bool>(Theirs::Bool(true));
    converts::<core::cmp::Ordering>(Theirs::Ordering(-1));
    converts::<f32>(Theirs::Opaque("f32".into(), Some(7)));
    converts::<Point>(Theirs::Point(2));
    converts::<Set>(Theirs::Set(3, vec![0, 2]));
    converts::<Map>(Theirs::Map(vec![1, 1]));
    converts::<Rel>(Theirs::Rel(2, vec![(0, 1), (1, 1)]));
    ('\0'..='\u{100}').chain([char::MAX]).for_each(|sign| converts::<char>(Theirs::Char(sign)));
    for text in ["", "a\"\\\n", "\0é"] {
        agree(Theirs::text(text), make_text, |text| show_text(text));
    }
    for payload in [None, Some(Box::new(Theirs::Int(0)))] {
        agree(Theirs::Option(payload), |data| Some(part(data, 0).and_then(u8::make)), |it| show_option(it, u8::show));
    }
    let kind = wire::write(&Collection::Array(1));
    let show = |entries: &Vec<u8>| show_all(Some(&kind), entries, u8::show);
    agree(Theirs::Collection(Collection::Array(1), vec![Theirs::Int(5)]), |data| make_all(data, u8::make), show);
}

#[test]
fn both_sides_have_the_same_limits() {
    assert_eq!((LONGEST, MOST_NODES), (verifier::LONGEST, Relation::LARGEST));
    assert_eq!(wire::read(&Set::empty(MOST_NODES + 1).show().to_string()), Some(Theirs::Unknown));
}

#[test]
fn a_damaged_line_is_not_read() {
    let line = wire::write(&[Theirs::Struct("é\n".into(), vec![("0".into(), Theirs::Int(1))])]);
    assert!(Data::read(&line).is_some());
    assert!(line.char_indices().all(|(end, _)| Data::read(&line[..end]).is_none()));
    assert!(["[1,]", "[,1]", "[1]]", "{\"Other\":1}", "\"\\q\""].iter().all(|line| Data::read(line).is_none()));
}

#[test]
fn the_verifier_reads_each_reply() {
    let plain: Catcher = |call| {
        call();
        None
    };
    let read = |caller, catcher| wire::read::<Reply>(&reply("[{\"Int\":1}]", caller, catcher)).unwrap();
    assert!(matches!(read(|given, _| Some(given.to_vec()), plain), Reply::Returned(it) if it == [Theirs::Int(1)]));
    assert!(matches!(read(|_, _| None, plain), Reply::Unbuildable));
    assert!(matches!(read(|_, _| None, |_| Some(panicked(Some("a\nb"), None))), Reply::Panicked(it) if it == "a\nb"));
    assert!(matches!(read(|_, _| None, |_| Some(panicked(Some("capacity overflow"), None))), Reply::OutOfMemory));
    let reordering: Caller = |_, built| {
        built.push(2u8.show());
        None
    };
    assert!(matches!(read(reordering, plain), Reply::Reordered(built, _) if built == [Theirs::Int(2)]));
}
