//! What the guesses for one loop may speak of.

use std::collections::{BTreeMap, BTreeSet};

use super::terms::{Linear, distinct, has_limit, is_hole, is_nonlinear, is_whole, needs_no_floor, open, swap, type_of};
use super::text::Text;
use crate::ir::{BigInt, Collection, Function, Head, IntType, Layout, Op, STEPS, SiteId, Sort, Term, Type, Var, Write};

/// An entry value that is nested more deeply than this gets a snapshot.
const DEEPEST_ENTRY: u32 = 4;
const MOST_SCALARS: usize = 12;
const MOST_ARRAYS: usize = 8;

pub struct Scene {
    pub parent: Option<usize>,
    pub site: SiteId,
    pub step: Option<(Var, Term)>,
    pub text: Text,
    pub visible: BTreeSet<Var>,
    /// The visible variables that a round changes.
    pub carried: BTreeMap<Var, Write>,
    /// What each of them is before the first round.
    pub entry: BTreeMap<Var, Term>,
    pub snapshots: Vec<(Var, Term)>,
    /// Each input that the function has changed since, with the variable that it was given to.
    pub successors: Vec<(Term, Term)>,
    /// The integers and points that this loop changes, its position first, and then those of the loops around it.
    pub cursors: Vec<Term>,
    /// Those of them that count steps.
    pub meters: Vec<Term>,
    /// The other integers and points.
    pub fixed: Vec<Term>,
    pub flags: Vec<Term>,
    /// Arrays and relations, those that change first.
    pub containers: Vec<Term>,
    /// The arrays that are indexed by the keys of a map, with the list of those keys.
    pub keyed: BTreeMap<Var, Term>,
    /// The lists of the keys of sets and maps.
    pub keys: Vec<Term>,
    /// The arrays of what the `Some`s of a sequence hold.
    pub payloads: Vec<Term>,
    /// The arrays of the numbers of points.
    pub points: Vec<Term>,
    /// Of a `for` loop over a sequence or a range, with its step.
    pub position: Option<(Term, Term)>,
    /// The conjuncts of the claims ahead, of this loop and of those around it. Some read variables that are not visible.
    pub goals: Vec<(Term, SiteId)>,
    /// The conjuncts of the precondition, over the inputs.
    pub premises: Vec<Term>,
    pub constants: Vec<BigInt>,
    /// What a round reads arrays at, and the parts of that.
    indices: Vec<Term>,
    pub lacks_variant: bool,
}

impl Scene {
    /// Of each loop. Snapshots are numbered on from the variables of the function.
    pub fn all(function: &Function) -> Vec<Self> {
        let (mut scenes, mut unused) = (Vec::new(), function.names.len() as u32);
        for head in function.heads() {
            scenes.push(Self::new(function, &head, head.parent.map(|at| &scenes[at]), &mut unused));
        }
        scenes
    }

    fn new(function: &Function, head: &Head, outer: Option<&Self>, unused: &mut u32) -> Self {
        let names = names(function, head);
        let (repeat, aliases) = (head.repeat, aliases(head, &names));
        let (text, expand) = (Text::of(function, repeat, &aliases), |term: Term| {
            open(term).substitute(|var| aliases.get(&var).copied())
        });
        let position = repeat.step.map(|(var, _)| Term::var(var));
        let named = distinct(position.into_iter().chain(repeat.scope.iter().rev().flat_map(|it| it.layout.terms())));
        let inputs = Vec::from_iter(function.input_terms().map(open));
        let values = distinct(named.iter().copied().chain(repeat.given.first().copied()).map(expand));
        let outer_cursors = outer.map_or(&[][..], |outer| &outer.cursors);
        let mut visible = Term::free_vars(values.iter().chain(&inputs).copied());
        let is_position = |var: &Var| var.ty == Type::INDEX && !aliases.contains_key(var);
        visible.extend(outer_cursors.iter().filter_map(|cursor| cursor.as_var()).filter(is_position));
        let (mut carried, own) = (repeat.carried(), Term::free_vars(named.iter().copied()));
        visible.retain(|var| own.contains(var) || !carried.contains_key(var));
        carried.retain(|var, _| visible.contains(var));

        let (mut entry, mut snapshots) = (BTreeMap::new(), Vec::new());
        let is_plain = |var: &Var| head.before.get(var).is_none_or(|value| value.depth() == 1);
        let (plain, others): (Vec<Var>, Vec<Var>) = carried.keys().partition(|var| is_plain(var));
        for var in plain.into_iter().chain(others) {
            let known = head
                .before
                .get(&var)
                .map(|&value| swap(open(value), &names).substitute(|var| entry.get(&var).copied()));
            let is_steady = |var: &Var| {
                visible.contains(var) && !carried.contains_key(var) || snapshots.iter().any(|(own, _)| own == var)
            };
            let is_usable = |it: &Term| it.depth() <= DEEPEST_ENTRY && Term::free_vars([*it]).iter().all(is_steady);
            let value = known.filter(is_usable).unwrap_or_else(|| {
                let snapshot = Var { id: *unused, ty: var.ty };
                *unused += 1;
                snapshots.push((snapshot, Term::var(var)));
                Term::var(snapshot)
            });
            entry.insert(var, value);
        }
        visible.extend(snapshots.iter().map(|(var, _)| *var));

        let mut successors = Vec::new();
        for (input, _) in &function.inputs {
            let now = repeat.scope.iter().find(|binding| binding.name == input.name).map(|it| it.layout.terms());
            let pairs = input.layout.terms().into_iter().map(open).zip(now.into_iter().flatten().map(expand));
            successors.extend(pairs.filter(|(old, now)| old != now && old.sort() == now.sort()));
        }
        let mut roles = Roles::default();
        let layouts = repeat.scope.iter().chain(function.inputs.iter().map(|(input, _)| input));
        layouts.for_each(|binding| roles.note(&binding.layout, &expand));
        let Roles { keyed, keys, payloads, points } = roles;
        let stride = |(var, next): (Var, Term)| (Term::var(var), Linear::of(next - Term::var(var)).term());
        let position = repeat.step.filter(|(var, _)| var.ty == Type::INDEX).map(stride);

        let changes = |term: &Term| term.as_var().is_some_and(|var| carried.contains_key(&var));
        let is_element = |term: &Term| term.sort() == Sort::Int || type_of(*term) == Some(Type::Point);
        let is_visible = |term: &Term| Term::free_vars([*term]).is_subset(&visible);
        let all = distinct(named.iter().map(|&term| expand(term)).chain(inputs).filter(is_visible));
        let inherited = outer_cursors.iter().copied().filter(is_visible);
        let mut cursors = distinct(all.iter().copied().filter(changes).filter(is_element).chain(inherited));
        cursors.truncate(MOST_SCALARS);
        let meters = repeat.scope.iter().filter(|binding| binding.name == STEPS).flat_map(|it| it.layout.terms());
        let meters = meters.filter(|meter| cursors.contains(meter)).collect();
        let is_fixed = |term: &Term| is_element(term) && term.as_int().is_none() && !cursors.contains(term);
        let fixed = all.iter().copied().filter(is_fixed).take(MOST_SCALARS).collect();
        let is_container = |term: &Term| term.sort().is_array() || term.sort() == Sort::Rel && !is_element(term);
        let mut containers = Vec::from_iter(all.iter().copied().filter(is_container).filter(|it| it.depth() < 4));
        containers.sort_by_key(|term| !changes(term));
        containers.truncate(MOST_ARRAYS);
        let flags = all.iter().copied().filter(|term| term.sort() == Sort::Bool && term.as_bool().is_none()).collect();

        let parts = |&(goal, site): &(Term, SiteId)| goal.conjuncts().into_iter().map(move |part| (part, site));
        let inherited = outer.iter().flat_map(|outer| &outer.goals).map(|&(goal, site)| (expand(goal), site));
        let goals = distinct(text.goals.iter().flat_map(parts).chain(inherited));
        let premises = distinct(function.requires.iter().flat_map(|clause| open(clause.term).conjuncts()));
        let changed = text.writes.iter().chain(&text.updates).chain(&text.pushes).map(|change| change.value);
        let claims = goals.iter().map(|goal| goal.0).chain(premises.iter().copied());
        let written = claims.chain(changed).chain(text.tests.iter().copied()).chain(entry.values().copied());
        let parts = Term::subterms(written.chain(text.facts.iter().copied().filter(|&fact| !has_limit(fact))));
        let indices = Term::subterms(parts.iter().filter(|part| *part.op() == Op::Select).map(|read| read.args()[1]));
        let mut constants = Vec::from_iter(parts.into_iter().filter_map(Term::as_int).cloned());
        constants.sort();
        let lacks_variant = repeat.variant.as_ref().is_some_and(|variant| variant.parts.is_empty());
        Self {
            parent: head.parent,
            site: repeat.site,
            step: repeat.step,
            text,
            visible,
            carried,
            entry,
            snapshots,
            successors,
            cursors,
            meters,
            fixed,
            flags,
            containers,
            keyed,
            keys,
            payloads,
            points,
            position,
            goals,
            premises,
            constants,
            indices,
            lacks_variant,
        }
    }

    pub fn sees(&self, term: Term) -> bool {
        let is_known = |var: &Var| self.visible.contains(var) || is_hole(*var) || var.id == Var::UNDEFINED.id;
        Term::free_vars([term]).iter().all(is_known)
    }

    /// Whether a round may change its value.
    pub fn changes(&self, term: Term) -> bool {
        let is_moving = |part: &Term| match part.view() {
            (Op::Len, &[array]) if let Some(var) = array.as_var() => self.carried.get(&var) == Some(&Write::Whole),
            (_, operands) => operands.iter().any(|it| it.as_var().is_some_and(|var| self.carried.contains_key(&var))),
        };
        term.as_var()
            .map_or_else(|| Term::subterms([term]).iter().any(is_moving), |var| self.carried.contains_key(&var))
    }

    /// The length that each array had before the loop, with its present one, where those are the same.
    pub fn kept_lengths(&self) -> Vec<(Term, Term)> {
        let kept = self.entry.iter().filter(|(var, _)| var.ty.sort().is_array() && self.carried[var] != Write::Whole);
        kept.map(|(&var, before)| (before.length(), Term::var(var).length()))
            .filter(|it| *it.0.op() == Op::Len)
            .collect()
    }

    /// Whether an integer may well be an index or a count.
    pub fn is_index(&self, term: Term) -> bool {
        let has_arrays = self.containers.iter().any(|it| it.sort().is_array());
        let is_wide = |ty| matches!(ty, Type::Int(IntType::Unsigned(64) | IntType::Unbounded));
        term.sort() == Sort::Int && (!has_arrays || type_of(term).is_none_or(is_wide) || self.indices.contains(&term))
    }

    /// Whether two integers or points may well mean the same kind of thing.
    pub fn is_alike(&self, a: Term, b: Term) -> bool {
        let is_entry_index =
            |it: Term| *it.op() == Op::Select && self.indices.iter().any(|own| own.args().first() == it.args().first());
        let is_index = |it: Term| self.is_index(it) || is_entry_index(it);
        a.sort() == b.sort()
            && (type_of(a) == type_of(b) || a.as_int().or(b.as_int()).is_some() || is_index(a) && is_index(b))
    }

    pub fn at_entry(&self, term: Term) -> Term {
        term.substitute(|var| self.entry.get(&var).copied())
    }

    /// The same with only the containers as they were.
    pub fn with_entry_containers(&self, term: Term) -> Term {
        term.substitute(|var| self.entry.get(&var).copied().filter(|_| self.containers.contains(&Term::var(var))))
    }

    pub fn reads_snapshot(&self, term: Term) -> bool {
        let vars = Term::free_vars([term]);
        self.snapshots.iter().any(|(var, _)| vars.contains(var))
    }

    /// That each read of an array is in range, or is at a key of its map.
    pub fn in_range(&self, term: Term) -> Term {
        let condition = |read: Term| {
            let (Op::Select, &[array, index]) = read.view() else { return None };
            if array.as_var().is_some_and(|var| var.id == Var::UNDEFINED.id) || !is_whole(read) {
                return None;
            }
            Some(match array.as_var().and_then(|var| self.keyed.get(&var)) {
                Some(&keys) => Term::int(0).below(Term::apply(Op::Occurs, &[keys, index])),
                None if needs_no_floor(index) => index.below(array.length()),
                None => index.lies_in(Term::int(0), array.length()),
            })
        };
        Term::all(Term::subterms([term]).into_iter().filter_map(condition))
    }

    /// Whether the code or the contract has more than linear arithmetic.
    pub fn is_nonlinear(&self) -> bool {
        let parts = Term::subterms(self.code().into_iter().chain(self.contract()));
        parts.into_iter().any(|part| is_nonlinear(part) || matches!(part.op(), Op::Apply(_)))
    }

    /// What a round does, each term once.
    pub fn code(&self) -> Vec<Term> {
        let Text { tests, writes, pushes, updates, .. } = &self.text;
        let changes = writes.iter().chain(pushes).chain(updates).flat_map(|change| [change.place, change.value]);
        distinct(tests.iter().copied().chain(changes))
    }

    /// The goals and the premises.
    pub fn contract(&self) -> Vec<Term> {
        self.goals.iter().map(|goal| goal.0).chain(self.premises.iter().copied()).collect()
    }
}

/// The values that are better known by the user's name for them, each with that: an entry of an array, and whatever is
/// made from a variable that has no name.
fn names(function: &Function, head: &Head) -> Vec<(Term, Term)> {
    let bindings = head.repeat.scope.iter().chain(function.inputs.iter().map(|(input, _)| input));
    let named = Term::free_vars(bindings.flat_map(|binding| binding.layout.terms()));
    let is_hidden = |var: &Var| !named.contains(var) && var.ty != Type::INDEX;
    let is_obscure = |value: Term| {
        let is_entry = |part: &Term| *part.op() == Op::Select && !value.sort().is_array();
        Term::subterms([value]).iter().any(is_entry) || Term::free_vars([value]).iter().any(is_hidden)
    };
    let pairs = named.iter().rev().filter_map(|&var| Some((open(*head.aliases.get(&var)?), Term::var(var))));
    pairs.filter(|&(value, _)| is_obscure(value)).collect()
}

fn aliases(head: &Head, names: &[(Term, Term)]) -> BTreeMap<Var, Term> {
    let values = head.aliases.iter().map(|(&var, &value)| (var, swap(open(value), names)));
    values.filter(|&(var, value)| value != Term::var(var)).collect()
}

/// See the fields of the same names in [`Scene`].
#[derive(Default)]
struct Roles {
    keyed: BTreeMap<Var, Term>,
    keys: Vec<Term>,
    payloads: Vec<Term>,
    points: Vec<Term>,
}

impl Roles {
    fn note(&mut self, layout: &Layout, expand: &impl Fn(Term) -> Term) {
        let terms = |layout: &Layout| Vec::from_iter(layout.terms().into_iter().map(expand));
        if let Layout::Sequence(_, entry) | Layout::Map(_, entry, _) = layout
            && let Layout::Leaf(numbers, Type::Point) = **entry
        {
            self.points.push(expand(numbers));
        }
        match layout {
            Layout::Map(_, keys, values) if let [keys] = terms(keys)[..] => {
                self.keyed.extend(terms(values).into_iter().filter_map(|it| Some((it.as_var()?, keys))));
                self.keys.push(keys);
            }
            Layout::Sequence(Collection::HashSet | Collection::BTreeSet, entry) => self.keys.extend(terms(entry)),
            Layout::Sequence(_, entry) => self.note(entry, expand),
            Layout::Option(_, payload) => self.payloads.extend(terms(payload)),
            Layout::Struct(_, fields) => fields.iter().for_each(|field| self.note(&field.layout, expand)),
            Layout::Tuple(parts) => parts.iter().for_each(|part| self.note(part, expand)),
            _ => {}
        }
    }
}
