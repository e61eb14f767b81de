//! Quantifiers, and the names that hold only inside one.

use super::{Entry, Local, Name, Notes, OUTSIDE, Printer, Step};
use crate::smt::{Expr, Op};

impl Printer<'_> {
    /// Counts the uses of each nameless term outside inner binders, and adds those terms to `bound`, operands first.
    fn count(&mut self, body: usize) {
        let floor = self.steps.len;
        self.steps.push(Step::Enter(body));
        while self.steps.len > floor {
            match self.steps.pop() {
                Some(Step::Enter(term)) => match (&self.entries[term], &mut self.notes[term]) {
                    (Entry { operands: 0, .. }, _) | (_, Notes { name: Name::Global(_), .. }) => {}
                    (_, notes) if notes.counted_in == self.scope => notes.uses += 1,
                    (entry, notes) => {
                        (notes.counted_in, notes.uses) = (self.scope, 1);
                        match entry.node.op {
                            Op::Quantifier { .. } => self.steps.push(Step::Leave(term)),
                            _ => self.descend(term),
                        }
                    }
                },
                Some(Step::Leave(term)) if self.entries[term].is_shared => self.bound.push((term, self.locals[term])),
                _ => {}
            }
        }
    }

    /// The body of a binder, under a `let` for each nameless term that it uses more than once.
    pub(super) fn scope(&mut self, body: usize) {
        let (outer, floor) = (self.scope, self.bound.len);
        self.scopes += 1;
        self.scope = self.scopes;
        self.count(body);
        // Inner scopes count anew, so the terms are chosen before any is written.
        let (mut at, mut end) = (floor, floor);
        while at < self.bound.len {
            self.bound.room[end] = self.bound.room[at];
            end += (self.notes[self.bound.room[at].0].uses > 1) as usize;
            at += 1;
        }
        (at, self.bound.len) = (floor, end);
        while at < end {
            let term = self.bound.room[at].0;
            self.bind(b'l', at - floor, term);
            self.out.push(b' ');
            self.locals[term] = Local { scope: self.scope, number: at - floor };
            at += 1;
        }
        self.write(body);
        self.close(end - floor);
        while self.bound.len > floor
            && let Some((term, local)) = self.bound.pop()
        {
            self.locals[term] = local;
        }
        self.scope = outer;
    }

    /// Its parts start at `first`.
    pub(super) fn quantifier(
        &mut self,
        first: usize,
        universal: bool,
        count: usize,
        patterns: &[Vec<Expr>],
        weight: Option<u32>,
    ) {
        let (body, mut next) = (self.parts[first], first + 1);
        let variables = next + patterns.iter().map(Vec::len).sum::<usize>();
        self.out.extend(if universal { b"(forall (" } else { b"(exists (" });
        let mut at = 0;
        while at < count {
            let variable = self.parts[variables + at];
            self.separate(at);
            self.out.push(b'(');
            self.open(variable);
            self.out.push(b' ');
            self.sort(self.entries[variable].node.sort);
            self.out.push(b')');
            at += 1;
        }
        if patterns.is_empty() {
            self.out.extend(b") ");
            self.scope(body);
            return self.close(1);
        }
        self.out.extend(b") (! ");
        self.scope(body);
        let outer = std::mem::replace(&mut self.scope, OUTSIDE);
        for pattern in patterns {
            self.out.extend(b" :pattern (");
            let (start, end) = (next, next + pattern.len());
            while next < end {
                self.separate(next - start);
                self.write(self.parts[next]);
                next += 1;
            }
            self.out.push(b')');
        }
        if let Some(weight) = weight {
            self.out.extend(b" :weight ");
            self.number(weight as usize);
        }
        self.scope = outer;
        self.close(2);
    }
}
