//! Guesses for values that are spread over several variables, or that only some values of a variable stand for.

use super::{Guesser, LARGEST_SUGGESTED};
use crate::ir::{Collection, Layout, Sort, Term, Type};
use crate::run::columns::{self, Unused, leaf_type};
use crate::run::datum::{Datum, LONGEST};
use crate::run::trial::{Data, is_text};

/// Characters of each class that the methods of `char` tell apart, and the ends of its ranges.
const CHARACTERS: &str = "ab0A9zZ (fF_)\n\0\u{7f}\u{80}é\u{ff}\u{d7ff}\u{e000}\u{10ffff}";

/// The parts of a layout that are guessed at once.
pub fn wholes(layout: &Layout) -> Vec<&Layout> {
    match layout {
        Layout::Leaf(..) | Layout::Ordering(_) => Vec::new(),
        Layout::Tuple(parts) => parts.iter().flat_map(wholes).collect(),
        Layout::Option(_, payload) => wholes(payload),
        Layout::Struct(_, fields) => fields.iter().flat_map(|field| wholes(&field.layout)).collect(),
        Layout::Enum(_, variants) => [layout].into_iter().chain(variants.iter().flat_map(wholes)).collect(),
        Layout::Char(_) | Layout::Opaque(..) | Layout::Sequence(..) | Layout::Map(..) => vec![layout],
    }
}

/// What the guess for one of the [`wholes`] gives values to.
pub fn terms(whole: &Layout) -> Vec<Term> {
    if let Layout::Enum(tag, _) = whole { vec![*tag] } else { whole.terms() }
}

/// What all the parts of one guess have in common.
#[derive(Clone, Copy)]
struct Theme {
    /// Each integer is below this.
    limit: Option<usize>,
    /// Each row has this length.
    width: Option<usize>,
    /// How many indices lead to the present part.
    depth: usize,
}

impl Theme {
    fn deeper(self, indices: usize) -> Self {
        Self { depth: self.depth + indices, ..self }
    }
}

impl Guesser<'_> {
    /// A value for each of the [`terms`]. A collection gets this length, if one is given.
    pub(super) fn whole(&mut self, layout: &Layout, length: Option<usize>) -> Vec<Datum> {
        if let Layout::Enum(_, variants) = layout {
            return vec![Datum::Int(self.random.below(variants.len()) as i128)];
        }
        let count = length.unwrap_or_else(|| self.length());
        let limit = [None, None, Some(count), Some(count), Some(2), Some(self.scale + 1)][self.random.below(6)];
        let width = [None, None, Some(count), Some(self.length())][self.random.below(4)];
        let theme = Theme { limit, width: width.filter(|&width| width <= LARGEST_SUGGESTED), depth: 0 };
        let graph = (self.random.below(2) == 0).then(|| self.graph(layout, count, length.is_some(), theme));
        let data = graph.flatten().unwrap_or_else(|| self.data(layout, Some(count), theme));
        data.columns(layout, self.size, Unused::Zero)
    }

    fn data(&mut self, layout: &Layout, length: Option<usize>, theme: Theme) -> Data {
        match layout {
            Layout::Leaf(term, shown) => self.leaf(leaf_type(*term, *shown, theme.depth), theme),
            Layout::Tuple(parts) => Data::Tuple(parts.iter().map(|part| self.data(part, None, theme)).collect()),
            Layout::Option(_, payload) => {
                Data::Option((self.random.below(3) > 0).then(|| Box::new(self.data(payload, None, theme))))
            }
            Layout::Ordering(_) => Data::Ordering(self.random.below(3) as i8 - 1),
            Layout::Struct(name, fields) => {
                let fields = fields.iter().map(|field| (field.name.clone(), self.data(&field.layout, None, theme)));
                Data::Struct(name.clone(), fields.collect())
            }
            Layout::Char(_) => Data::Char(self.character(theme)),
            Layout::Opaque(_, name) if is_text(name) => self.text(),
            Layout::Opaque(_, name) => Data::Opaque(name.clone(), Some(self.random.below(self.scale + 2) as i128)),
            Layout::Enum(_, variants) => {
                let at = self.random.below(variants.len());
                variants.get(at).map_or(Data::Unknown, |it| Data::Variant(at, Box::new(self.data(it, None, theme))))
            }
            Layout::Sequence(kind, entry) => {
                let length = if let Collection::Array(length) = kind { Some(*length as usize) } else { length };
                let length = length.unwrap_or_else(|| self.row_length(theme)).min(LONGEST);
                let entries = (0..length).map(|_| self.data(entry, None, theme.deeper(1))).collect();
                Data::collection(*kind, self.arranged(*kind, entry, entries))
            }
            Layout::Map(kind, keys, values) => {
                let length = length.unwrap_or_else(|| self.row_length(theme));
                let drawn = (0..length).map(|_| self.data(keys, None, theme.deeper(1))).collect();
                let of_values = theme.deeper(keys.terms().len());
                let pairs = self.arranged(*kind, keys, drawn).into_iter();
                Data::collection(
                    *kind,
                    pairs.map(|key| Data::Tuple(vec![key, self.data(values, None, of_values)])).collect(),
                )
            }
        }
    }

    fn leaf(&mut self, ty: Type, theme: Theme) -> Data {
        if let Some(entry) = ty.entry() {
            return Data::List((0..self.row_length(theme)).map(|_| self.leaf(entry, theme)).collect());
        }
        let value = match (ty, theme.limit) {
            (Type::Int(_), Some(limit)) => Datum::Int(self.random.below(limit) as i128),
            _ => self.guess(ty, &Datum::any(ty)),
        };
        columns::leaf(&value, ty).unwrap_or(Data::Unknown)
    }

    fn row_length(&mut self, theme: Theme) -> usize {
        theme.width.unwrap_or_else(|| self.random.below(self.scale.min(3) + 1))
    }

    fn character(&mut self, theme: Theme) -> char {
        let written = self.random.pick(self.constants).and_then(|it| char::from_u32(it.span().low?.try_into().ok()?));
        let common = CHARACTERS.chars().nth(self.random.below(theme.limit.unwrap_or(CHARACTERS.chars().count())));
        written.filter(|_| self.random.below(3) == 0).or(common).unwrap_or_default()
    }

    /// A short one, or a literal of the function.
    fn text(&mut self) -> Data {
        let written =
            self.random.pick(self.constants).and_then(|it| Data::Opaque(String::new(), it.span().low).as_text());
        let written = written.filter(|text| text.bytes().all(|byte| byte.is_ascii_graphic() || byte == b' '));
        Data::text(
            written
                .as_deref()
                .filter(|_| self.random.below(2) == 0)
                .unwrap_or(["a", "b", "", "ab", "c"][self.random.below(5)]),
        )
    }

    /// The entries without repeats and in order where the collection needs that, and now and then in order elsewhere.
    fn arranged(&mut self, kind: Collection, layout: &Layout, mut entries: Vec<Data>) -> Vec<Data> {
        let is_set =
            !matches!(kind, Collection::Vec | Collection::Array(_) | Collection::VecDeque | Collection::BinaryHeap);
        if is_set || self.random.below(4) == 0 {
            let rank =
                |part: &Datum| if let Datum::Bool(truth) = part { Some(u8::from(*truth).into()) } else { part.big() };
            entries
                .sort_by_cached_key(|it| Vec::from_iter(it.columns(layout, self.size, Unused::Zero).iter().map(rank)));
        }
        if is_set {
            entries.dedup();
        }
        entries
    }

    /// A relation of a common shape, if the layout can be read as adjacency lists, as a matrix or as a list of edges.
    /// It has `count` nodes, and as many edges if `is_fixed`.
    fn graph(&mut self, layout: &Layout, count: usize, is_fixed: bool, theme: Theme) -> Option<Data> {
        let (kind, row) = match layout {
            Layout::Sequence(kind @ (Collection::Vec | Collection::VecDeque | Collection::Array(_)), row) => {
                (kind, row)
            }
            Layout::Map(kind, keys, row) if matches!(**keys, Layout::Leaf(..)) => (kind, row),
            _ => return None,
        };
        let drawn = (count <= LARGEST_SUGGESTED).then(|| self.relation(count))?;
        let (relation, theme) = (drawn.bounds()?.0, Theme { width: None, ..theme.deeper(1) });
        let mut entries = Vec::new();
        if let (Layout::Tuple(_) | Layout::Struct(..), Layout::Sequence(..), false) = (&**row, layout, is_fixed) {
            let pairs =
                Vec::from_iter((0..count).flat_map(|from| relation.row(from).into_iter().map(move |to| [from, to])));
            for at in self.random.permutation(pairs.len()).into_iter().take(count + 2) {
                entries.push(self.data(row, None, theme).leading_to(&pairs[at])?);
            }
            return Some(Data::collection(*kind, entries));
        }
        let is_integer = |it: &Layout| matches!(*it, Layout::Leaf(term, _) if term.sort() == Sort::IntArray);
        for from in 0..count {
            let targets = relation.row(from);
            let entry = match &**row {
                Layout::Leaf(term, shown) => Data::List(match leaf_type(*term, *shown, 1).entry()? {
                    Type::Bool => (0..count).map(|to| Data::Bool(targets.contains(&to))).collect(),
                    _ => targets.into_iter().map(|to| Data::Int(to as i128)).collect(),
                }),
                Layout::Sequence(kind, edge) if !matches!(kind, Collection::Array(_)) => {
                    let edges = targets.into_iter().map(|to| self.data(edge, None, theme.deeper(1)).leading_to(&[to]));
                    Data::collection(*kind, edges.collect::<Option<_>>()?)
                }
                Layout::Option(_, payload) if is_integer(payload) => {
                    Data::Option(targets.iter().find(|&&to| to != from).map(|&to| Box::new(Data::Int(to as i128))))
                }
                _ => return None,
            };
            let is_map = matches!(layout, Layout::Map(..));
            entries.push(if is_map { Data::Tuple(vec![Data::Int(from as i128), entry]) } else { entry });
        }
        Some(Data::collection(*kind, entries))
    }
}

impl Data {
    /// The same with these nodes for its first integers, if it has enough.
    fn leading_to(mut self, nodes: &[usize]) -> Option<Self> {
        let parts = match &mut self {
            Self::Tuple(parts) => parts.iter_mut().collect(),
            Self::Struct(_, fields) => fields.iter_mut().map(|(_, part)| part).collect(),
            whole => vec![whole],
        };
        let mut numbers = parts.into_iter().filter(|part| matches!(part, Self::Int(_) | Self::Huge(_)));
        nodes.iter().try_for_each(|&node| numbers.next().map(|number| *number = Self::Int(node as i128)))?;
        Some(self)
    }
}
