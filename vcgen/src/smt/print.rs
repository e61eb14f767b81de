//! Declarations and terms as text.
//!
//! Symbols are numbered in order of use, so the text depends on nothing but the shape of the query. A shared term gets
//! a name from a `let`: around all the assertions if it is closed, and otherwise just inside the nearest binder. Chains
//! of `define-fun` would read better, but cost Z3 4.8.12 quadratic time.

mod binder;

use num_bigint::Sign;

use super::expr::Symbol;
use super::outline::{Entry, Outline};
use super::query::Item;
use super::{Expr, Op, Query, Sort};
use crate::quick::{Pile, Positions};

pub(super) struct Printed {
    /// Declarations and assertions.
    pub body: String,
    /// The terms whose values are wanted.
    pub wanted: String,
}

pub(super) fn print(query: &Query, comments: bool) -> Printed {
    let mut outline = Outline::default();
    let asserted: Vec<usize> = query.assertions().map(|formula| outline.add(formula)).collect();
    let wanted: Vec<usize> = query.wanted.iter().map(|term| outline.add(term)).collect();
    let mut printer = Printer::new(&outline);
    let declarations = printer.out.len;
    for &term in &wanted {
        if printer.out.len > declarations {
            printer.out.push(b' ');
        }
        printer.scope(term);
    }
    let wanted = printer.take(declarations);
    printer.assertions(&query.items, &asserted, comments);
    Printed { body: printer.take(0), wanted }
}

/// Each line break starts a new comment, and no control character gets through.
pub(super) fn comment(text: &str) -> String {
    let breaks_out = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    text.lines().map(|line| format!("; {}\n", line.replace(breaks_out, " "))).collect()
}

/// A term with its declarations, for debugging.
pub(super) fn term(term: &Expr) -> String {
    let mut outline = Outline::default();
    let root = outline.add(term);
    let mut printer = Printer::new(&outline);
    printer.write(root);
    printer.take(0)
}

/// Some text that has been written, by its place in the output.
#[derive(Clone, Copy)]
struct Written {
    start: usize,
    end: usize,
}

/// What the printer knows of one entry of the outline.
#[derive(Clone, Copy, Default)]
struct Notes {
    name: Name,
    /// The scope that has last counted its uses, and their number there.
    counted_in: usize,
    uses: usize,
}

#[derive(Clone, Copy, Default)]
enum Name {
    #[default]
    None,
    /// It applies the function of this name.
    Function(Written),
    Variable(usize),
    /// Of a closed shared term.
    Global(usize),
}

/// The name of a shared term in one scope.
#[derive(Clone, Copy, Default)]
struct Local {
    scope: usize,
    number: usize,
}

#[derive(Clone, Copy)]
enum Step {
    Enter(usize),
    Leave(usize),
}

struct Printer<'a> {
    entries: &'a [Entry<'a>],
    parts: &'a [usize],
    notes: Box<[Notes]>,
    locals: Box<[Local]>,
    out: Pile<u8>,
    /// How many functions, variables and closed shared terms have a name.
    names: usize,
    /// The closed shared terms, operands first.
    globals: Pile<usize>,
    sorts: Vec<u8>,
    /// The scope whose local names count, and how many there have been. No name belongs to [`OUTSIDE`].
    scope: usize,
    scopes: usize,
    steps: Pile<Step>,
    /// The terms that the open scopes name, each with its name in the scope around.
    bound: Pile<(usize, Local)>,
}

const OUTSIDE: usize = usize::MAX;

impl<'a> Printer<'a> {
    /// Declares all that the outline needs, and notes its shared terms.
    fn new(outline: &'a Outline<'a>) -> Self {
        let mut printer = Self {
            entries: outline.entries.items(),
            parts: outline.parts.items(),
            notes: [Notes::default()].repeat(outline.entries.len).into(),
            locals: [Local::default()].repeat(outline.entries.len).into(),
            out: Pile::default(),
            names: 0,
            globals: Pile::default(),
            sorts: Vec::new(),
            scope: OUTSIDE,
            scopes: 0,
            steps: Pile::default(),
            bound: Pile::default(),
        };
        let (mut order, mut first_uses) = (outline.order.items(), Positions::default());
        while let &[term, ref rest @ ..] = order {
            let Entry { node, operands, is_shared, .. } = printer.entries[term];
            printer.notes[term].name = match &node.op {
                Op::Apply(function) => match first_uses.or_insert(function.address() as u64, term) {
                    first if first == term => Name::Function(printer.declare(&function.0)),
                    first => printer.notes[first].name,
                },
                Op::Variable => {
                    printer.declare_sort(node.sort);
                    Name::Variable(printer.next_name())
                }
                _ => Name::None,
            };
            // A name would be no shorter than a leaf or a negation.
            if is_shared && operands > 0 && !matches!(node.op, Op::Not) && node.is_closed {
                printer.globals.push(term);
            }
            order = rest;
        }
        printer
    }

    fn next_name(&mut self) -> usize {
        self.names += 1;
        self.names - 1
    }

    /// Removes the output from this place on.
    fn take(&mut self, start: usize) -> String {
        let text = String::from_utf8_lossy(&self.out.items()[start..]).into_owned();
        self.out.len = start;
        text
    }

    fn numbered(&mut self, letter: u8, number: usize) {
        self.out.push(letter);
        self.number(number);
    }

    fn number(&mut self, number: usize) {
        if number >= 10 {
            self.number(number / 10);
        }
        self.out.push(b'0' + (number % 10) as u8);
    }

    fn repeat(&mut self, Written { mut start, end }: Written) {
        while start < end {
            self.out.push(self.out.room[start]);
            start += 1;
        }
    }

    fn close(&mut self, mut brackets: usize) {
        while brackets > 0 {
            self.out.push(b')');
            brackets -= 1;
        }
    }

    fn sort(&mut self, sort: Sort) {
        match sort {
            Sort::Bool => self.out.extend(b"Bool"),
            Sort::Int => self.out.extend(b"Int"),
            Sort::Word(width) => self.out.extend(format!("(_ BitVec {width})").as_bytes()),
            Sort::Uninterpreted(number) => self.numbered(b'U', number as usize),
        }
    }

    fn declare_sort(&mut self, sort: Sort) {
        if let Sort::Uninterpreted(number) = sort
            && !self.sorts.contains(&number)
        {
            self.sorts.push(number);
            self.out.extend(format!("(declare-sort U{number} 0)\n").as_bytes());
        }
    }

    fn declare(&mut self, symbol: &Symbol) -> Written {
        symbol.parameters.iter().for_each(|&sort| self.declare_sort(sort));
        self.declare_sort(symbol.result);
        self.out.extend(b"(declare-fun ");
        let start = self.out.len;
        symbol.stem.bytes().filter(u8::is_ascii_alphabetic).for_each(|letter| self.out.push(letter));
        let number = self.next_name();
        self.numbered(b'_', number);
        let name = Written { start, end: self.out.len };
        self.out.extend(b" (");
        for (at, &sort) in symbol.parameters.iter().enumerate() {
            self.separate(at);
            self.sort(sort);
        }
        self.out.extend(b") ");
        self.sort(symbol.result);
        self.out.extend(b")\n");
        name
    }

    /// The space before the member of a list at this position.
    fn separate(&mut self, position: usize) {
        if position > 0 {
            self.out.push(b' ');
        }
    }

    fn assertions(&mut self, items: &[Item], mut asserted: &[usize], comments: bool) {
        let globals = std::mem::take(&mut self.globals);
        let (open, close): (&[u8], &[u8]) = if globals.len == 0 { (b"(assert ", b")\n") } else { (b"", b"\n") };
        if globals.len > 0 {
            self.out.extend(b"(assert\n");
            for &term in globals.items() {
                let number = self.next_name();
                self.bind(b't', number, term);
                self.notes[term].name = Name::Global(number);
                self.out.push(b'\n');
            }
            self.out.extend(b"(and true\n");
        }
        for item in items {
            match (item, asserted) {
                (Item::Comment(text), _) if comments => self.out.extend(comment(text).as_bytes()),
                (Item::Assert(_), [formula, rest @ ..]) => {
                    self.out.extend(open);
                    self.write(*formula);
                    self.out.extend(close);
                    asserted = rest;
                }
                _ => {}
            }
        }
        if globals.len > 0 {
            self.out.extend(b"true");
            self.close(globals.len + 2);
            self.out.push(b'\n');
        }
    }

    /// Opens a `let`.
    fn bind(&mut self, letter: u8, number: usize, term: usize) {
        self.out.extend(b"(let ((");
        self.numbered(letter, number);
        self.out.push(b' ');
        self.write(term);
        self.close(2);
    }

    /// Schedules the operands of a term, and then its end.
    fn descend(&mut self, term: usize) {
        let Entry { first, mut operands, .. } = self.entries[term];
        self.steps.push(Step::Leave(term));
        while operands > 0 {
            operands -= 1;
            self.steps.push(Step::Enter(self.parts[first + operands]));
        }
    }

    fn write(&mut self, root: usize) {
        let floor = self.steps.len;
        self.open(root);
        while self.steps.len > floor {
            if let Some(Step::Enter(term)) = self.steps.pop() {
                self.out.push(b' ');
                self.open(term);
            } else {
                self.out.push(b')');
            }
        }
    }

    /// Writes the name of a term, or else its start, with the rest left in `steps`.
    fn open(&mut self, term: usize) {
        let (entry, name, local) = (&self.entries[term], self.notes[term].name, self.locals[term]);
        match name {
            Name::Variable(number) => return self.numbered(b'x', number),
            Name::Global(number) => return self.numbered(b't', number),
            _ if local.scope == self.scope => return self.numbered(b'l', local.number),
            _ => {}
        }
        if let Op::Quantifier { universal, variables, patterns, weight } = &entry.node.op {
            return self.quantifier(entry.first, *universal, variables.len(), patterns, *weight);
        }
        if entry.operands > 0 {
            self.out.push(b'(');
            self.descend(term);
        }
        match name {
            Name::Function(name) => self.repeat(name),
            _ => self.operator(&entry.node.op),
        }
    }

    fn operator(&mut self, op: &Op) {
        self.out.extend(match op {
            Op::Int(value) if value.sign() == Sign::Minus => {
                return self.out.extend(format!("(- {})", value.magnitude()).as_bytes());
            }
            Op::Int(value) => match usize::try_from(value) {
                Ok(small) => return self.number(small),
                Err(_) => return self.out.extend(value.to_string().as_bytes()),
            },
            Op::Word(op) => return self.out.extend(op.to_string().as_bytes()),
            Op::Variable | Op::Apply(_) | Op::Quantifier { .. } => unreachable!("`open` writes these"),
            Op::Bool(true) => b"true",
            Op::Bool(false) => b"false",
            Op::Not => b"not",
            Op::And => b"and",
            Op::Or => b"or",
            Op::Xor => b"xor",
            Op::Implies => b"=>",
            Op::Ite => b"ite",
            Op::Eq => b"=",
            Op::Distinct => b"distinct",
            Op::Le => b"<=",
            Op::Lt => b"<",
            Op::Add => b"+",
            Op::Sub => b"-",
            Op::Mul => b"*",
            Op::Div => b"div",
            Op::Mod => b"mod",
        });
    }
}
