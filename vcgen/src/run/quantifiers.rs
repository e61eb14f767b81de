//! The truth of a quantifier.

use std::collections::BTreeSet;

use super::datum::{Datum, LONGEST};
use super::graph::Id;
use super::memory::Memory;
use super::narrow::Narrowing;
use super::operators;
use super::span::Span;
use crate::ir::Type;

/// A quantifier over integers is given up this far past the end of its arrays.
const FARTHEST: i128 = 256;

impl Memory<'_> {
    /// The length of the longest array among these slots.
    pub fn reach(&mut self, slots: &[Id]) -> i128 {
        slots.iter().map(|&slot| self.value(slot).longest()).max().unwrap_or(0) as i128
    }

    /// The integers that these slots hold.
    pub fn landmarks(&mut self, slots: &[Id]) -> BTreeSet<i128> {
        let mut numbers = BTreeSet::new();
        slots.iter().for_each(|&slot| self.value(slot).gather(&mut numbers));
        numbers
    }

    /// The integers of a range at which the body may be false, if its guard leaves few enough.
    pub fn suspects(&mut self, range: Span, quantifier: &[Id]) -> Option<Vec<Datum>> {
        self.bind(quantifier[0], range.into());
        let mark = self.mark();
        let imposed = Narrowing::new(self, &quantifier[..1]).impose(quantifier[1], false);
        let Span { low, high } = self.value(quantifier[0]).span();
        self.undo(mark);
        match (imposed, low.zip(high)) {
            (Err(_), _) => Some(Vec::new()),
            (_, ends) => {
                let (low, high) = ends.filter(|(low, high)| high.abs_diff(*low) < LONGEST as u128)?;
                Some((low..=high).map(Datum::Int).collect())
            }
        }
    }

    pub fn instance(&mut self, quantifier: &[Id], value: Datum) -> Option<bool> {
        self.spend(1).then_some(())?;
        self.bind(quantifier[0], value);
        self.truth(quantifier[1])
    }

    pub(super) fn for_all_integers(&mut self, whole: Span, quantifier: &[Id]) -> Option<bool> {
        let reach = self.reach(&quantifier[2..]);
        let sides = [(0, 1, reach), (-1, -1, 0)].into_iter();
        operators::all(sides.map(|(first, step, reach)| self.outwards(whole, quantifier, first, step, reach)))
    }

    /// Goes away from zero. Past the end of the arrays it asks now and then about all that are left at once, which a
    /// guard such as `i < a.len()` settles.
    fn outwards(&mut self, whole: Span, quantifier: &[Id], first: i128, step: i128, reach: i128) -> Option<bool> {
        let (mut answer, mut next_try) = (Some(true), reach);
        for count in 0..=reach + FARTHEST {
            let at = first + step * count;
            let onwards =
                if step > 0 { Span { low: Some(at), high: None } } else { Span { low: None, high: Some(at) } };
            let Some(rest) = whole.meet(onwards) else { return answer };
            if count == next_try {
                let at_once = self.instance(quantifier, rest.into());
                if at_once.is_none()
                    && count == reach
                    && let Some(suspects) = self.suspects(rest, quantifier)
                {
                    return operators::all(
                        suspects.into_iter().map(|at| self.instance(quantifier, at)).chain([answer]),
                    );
                }
                match at_once.or_else(|| (count == reach).then(|| self.by_landmarks(rest, quantifier))?) {
                    Some(true) => return answer,
                    Some(false) => return Some(false),
                    None => answer?,
                };
                next_try += (count - reach).max(1);
            }
            match self.instance(quantifier, Datum::Int(at)) {
                Some(true) => {}
                Some(false) => return Some(false),
                None => answer = None,
            }
        }
        None
    }

    /// Asks about each end of the range and each integer of the state that lies in it, and about the gaps between
    /// them. That settles a guard such as `set.contains(x)`.
    fn by_landmarks(&mut self, range: Span, quantifier: &[Id]) -> Option<bool> {
        let mut landmarks = self.landmarks(&quantifier[2..]);
        landmarks.extend(range.low.into_iter().chain(range.high));
        let mut rest = Some(range);
        for landmark in landmarks {
            let before = Span { low: None, high: Some(landmark.saturating_sub(1)) };
            for part in [before, Span::new(landmark, landmark)] {
                if let Some(part) = rest.and_then(|rest| rest.meet(part))
                    && !self.instance(quantifier, part.into())?
                {
                    return Some(false);
                }
            }
            rest = rest.and_then(|rest| rest.meet(Span { low: Some(landmark.saturating_add(1)), high: None }));
        }
        rest.map_or(Some(true), |rest| self.instance(quantifier, rest.into()))
    }

    pub(super) fn for_all_in(&mut self, whole: Datum, ty: Type, quantifier: &[Id]) -> Option<bool> {
        operators::all(whole.parts(ty, self.size)?.into_iter().map(
            |part| match self.instance(quantifier, part.clone()) {
                None if !part.is_exact() && self.fuel > 0 => self.for_all_in(part, ty, quantifier),
                truth => truth,
            },
        ))
    }
}
