//! Type inference by unification.
//!
//! A body is lowered several times. The table outlives a pass, and each pass asks for its unknowns in the same order,
//! so the last pass knows every type from the start. What a pass has learnt may change how many a call asks for, so
//! each statement and each call counts its own.

use std::collections::HashMap;

use crate::types::{Int, Ty};

#[derive(Default)]
pub struct Inference {
    unknowns: Vec<Unknown>,
    /// The unknown, or the inner frame, that each request has been given.
    asked: HashMap<Request, usize>,
    frames: HashMap<Request, usize>,
    next: Request,
}

/// A frame, and how many requests have been made in it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Request(usize, usize);

#[derive(Clone)]
enum Unknown {
    Any,
    Integer,
    Solved(Ty),
}

pub enum Conflict {
    Mismatch,
    /// An unknown turned out not to be an integer, as which it has been represented.
    Represented,
}

impl Inference {
    pub fn restart(&mut self) {
        self.next = Request::default();
    }

    /// Starts a frame, and tells where to [resume](Self::resume) after it.
    pub fn enter(&mut self) -> Request {
        let (request, fresh) = (self.request(), self.frames.len() + 1);
        let frame = *self.frames.entry(request).or_insert(fresh);
        std::mem::replace(&mut self.next, Request(frame, 0))
    }

    pub fn resume(&mut self, outer: Request) {
        self.next = outer;
    }

    fn request(&mut self) -> Request {
        self.next.1 += 1;
        self.next
    }

    /// Gives what nothing constrains rustc's default.
    pub fn settle(&mut self) {
        for unknown in &mut self.unknowns {
            if !matches!(unknown, Unknown::Solved(_)) {
                *unknown = Unknown::Solved(Ty::Int(Int::I32));
            }
        }
    }

    pub fn any(&mut self) -> Ty {
        self.ask(Unknown::Any)
    }

    pub fn integer(&mut self) -> Ty {
        self.ask(Unknown::Integer)
    }

    fn ask(&mut self, unknown: Unknown) -> Ty {
        let request = self.request();
        let at = *self.asked.entry(request).or_insert(self.unknowns.len());
        if at == self.unknowns.len() {
            self.unknowns.push(unknown);
        }
        self.resolve(&Ty::Unknown(at))
    }

    pub fn resolve(&self, ty: &Ty) -> Ty {
        match ty {
            Ty::Unknown(at) if let Some(Unknown::Solved(ty)) = self.unknowns.get(*at) => self.resolve(ty),
            _ => ty.map_deeply(&|part| self.resolve(part)),
        }
    }

    /// Whether nothing at all is known of a type, not even that it is an integer.
    pub fn is_open(&self, ty: &Ty) -> bool {
        matches!(self.resolve(ty), Ty::Unknown(at) if matches!(self.unknowns.get(at), Some(Unknown::Any)))
    }

    /// Whether that holds of any part of it.
    pub fn has_open_part(&self, ty: &Ty) -> bool {
        self.resolve(ty).mentions(&|part| self.is_open(part))
    }

    /// Where the next request would be made.
    pub fn position(&self) -> Request {
        self.next
    }

    /// Whether a type of this table could be `other`, which has no unknown. Nothing is learnt.
    pub fn may_unify(&self, own: &Ty, other: &Ty) -> bool {
        !other.contains(&|part| matches!(part, Ty::Unknown(_))) && self.may_agree(own, other)
    }

    /// The same for two types of this table.
    pub fn may_agree(&self, a: &Ty, b: &Ty) -> bool {
        let mut trial = Self { unknowns: self.unknowns.clone(), ..Self::default() };
        !matches!(trial.unify(a, b), Err(Conflict::Mismatch))
    }

    /// Learns what it can from a hint, for a type by which nothing has been represented yet. A mismatch is reported
    /// where the value is used.
    pub fn suggest(&mut self, ty: &Ty, hint: Option<&Ty>) {
        hint.into_iter().for_each(|hint| drop(self.unify(ty, hint)));
    }

    pub fn unify(&mut self, a: &Ty, b: &Ty) -> Result<(), Conflict> {
        let (a, b) = (self.resolve(a), self.resolve(b));
        match (&a, &b) {
            _ if a == b => Ok(()),
            (&Ty::Unknown(at), other) | (other, &Ty::Unknown(at)) if matches!(self.unknowns[at], Unknown::Any) => {
                if other.mentions(&|part| *part == Ty::Unknown(at)) {
                    return Err(Conflict::Mismatch);
                }
                self.unknowns[at] = Unknown::Solved(other.clone());
                if other.is_integer() { Ok(()) } else { Err(Conflict::Represented) }
            }
            (&Ty::Unknown(at), other) | (other, &Ty::Unknown(at)) if other.is_integer() => {
                self.unknowns[at] = Unknown::Solved(other.clone());
                Ok(())
            }
            _ if a.is_built_like(&b) => {
                a.arguments().iter().zip(b.arguments()).try_for_each(|(a, b)| self.unify(a, &b))
            }
            _ => Err(Conflict::Mismatch),
        }
    }
}
