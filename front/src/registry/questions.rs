//! The names that the tree cannot settle, because they lie in another crate or a macro may have written them.
//!
//! An item with a contract has a macro of its own name, so rustc is asked for the macro behind each such name.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::Registry;
use super::imported::Imported;
use crate::names::{DeclId, Kind, Meaning, Namespace, ScopeId};
use crate::syntax::paths::{self, Name, is_capital};
use crate::syntax::{EntryId, Role, name_of};
use crate::types::{Export, is_built_in};

/// The crates whose items Tarski knows by their names.
const BUILT_IN: &[&str] = &["std", "core", "alloc", "tarski"];

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Question {
    /// A path as an item writes it.
    Here { asker: Asker, path: String },
    /// A name in a module of another crate.
    Outside { module: Vec<String>, name: String },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Asker {
    /// All the items that are known to stand in it.
    Scope(ScopeId),
    Item(EntryId),
}

#[derive(Clone)]
pub enum Answer {
    Nothing,
    Own(EntryId),
    Foreign(Rc<Export>),
    /// It comes from another version of Tarski.
    Unreadable,
}

#[derive(Default)]
pub struct Questions {
    numbers: HashMap<Question, usize>,
    answers: Vec<Option<Answer>>,
    pub imported: Imported,
    /// The crates in which a name may lie, with the questions that would spare reading them.
    sources: Vec<(Vec<String>, Vec<Question>)>,
}

impl Questions {
    pub fn record(&mut self, number: usize, answer: Answer) {
        if let Some(slot) = self.answers.get_mut(number) {
            if let Answer::Foreign(export) = &answer {
                self.imported.add(number, export);
            }
            *slot = Some(answer);
        }
    }

    pub fn open(&self) -> usize {
        self.answers.iter().filter(|answer| answer.is_none()).count()
    }

    fn first_answer(&self, questions: &[Question]) -> Option<&Answer> {
        let answers = questions.iter().filter_map(|question| self.answers[*self.numbers.get(question)?].as_ref());
        answers.into_iter().find(|answer| !matches!(answer, Answer::Nothing))
    }

    pub(super) fn crates_to_read(&self) -> BTreeSet<String> {
        let unanswered = self.sources.iter().filter(|(_, questions)| self.first_answer(questions).is_none());
        unanswered.flat_map(|(crates, _)| crates.clone()).collect()
    }
}

impl Registry {
    /// What rustc has said of a path in a scope that the item `asker` has led to.
    pub fn answer(&self, asker: EntryId, scope: ScopeId, path: &Name, namespace: Namespace) -> Option<&Answer> {
        self.questions.first_answer(&self.questions_on(asker, scope, path, namespace))
    }

    /// The questions that an item raises and that are new, each with its number and with the path that raised it.
    /// `texts` are the parts of the item, each with its scope.
    pub fn raise(&mut self, asker: EntryId, texts: Vec<(ScopeId, TokenStream)>) -> Vec<(usize, Question, Name)> {
        let (mut pending, mut visited, mut raised) = (texts, HashSet::new(), Vec::new());
        pending.extend(self[asker].owner.and_then(|owner| self.definition(owner, &mut visited)));
        while let Some((scope, tokens)) = pending.pop() {
            let mut names = Vec::new();
            paths::collect(tokens, &mut names);
            for name in names {
                let last = name.segments.last().map(name_of).unwrap_or_default();
                let namespace = if is_capital(&last) { Namespace::Type } else { Namespace::Value };
                let mut declared = [Namespace::Type, Namespace::Value].map(|it| self.tree.resolve(scope, &name, it));
                if let Meaning::Member(owner, member) = &declared[1] {
                    let constant = self.tree.associated_constant(Some(*owner), member, scope);
                    pending.extend(self.definition(*owner, &mut visited));
                    declared[1] = constant.map_or(declared[1].clone(), Meaning::Decl);
                }
                for meaning in &declared {
                    pending.extend(if let Meaning::Decl(id) = meaning {
                        self.definition(*id, &mut visited)
                    } else {
                        None
                    });
                }
                let is_member = name.segments.iter().rev().skip(1).any(|step| is_capital(&name_of(step)));
                let is_constant = namespace == Namespace::Type && matches!(declared[1], Meaning::Decl(_));
                let questions = if is_member || is_constant && !matches!(declared[0], Meaning::Decl(_)) {
                    Vec::new()
                } else {
                    self.questions_on(asker, scope, &name, namespace)
                };
                if namespace == Namespace::Type {
                    let owner = Name {
                        rooted: name.rooted,
                        segments: name.segments[..name.segments.len() - usize::from(is_member)].to_vec(),
                    };
                    let meaning = self.tree.resolve(scope, &owner, namespace);
                    let is_known = matches!(&meaning, Meaning::Unbound { name, .. } if is_built_in(name));
                    let crates = places(meaning).into_iter().filter(|_| !is_known).map(|(module, _)| module[0].clone());
                    self.questions.sources.push((crates.collect(), questions.clone()));
                }
                for question in questions {
                    let number = self.questions.answers.len();
                    if *self.questions.numbers.entry(question.clone()).or_insert(number) == number {
                        self.questions.answers.push(None);
                        raised.push((number, question, name.clone()));
                    }
                }
            }
        }
        raised
    }

    /// The tokens that a declaration is defined by, once.
    fn definition(&self, id: DeclId, visited: &mut HashSet<DeclId>) -> Option<(ScopeId, TokenStream)> {
        let tokens = match &self.tree[id].kind {
            _ if !visited.insert(id) => return None,
            Kind::Constant(constant) => {
                let (ty, value) = &**constant;
                quote!(#ty; #value)
            }
            _ => self.tree.contents(id)?,
        };
        Some((self.tree[id].scope, tokens))
    }

    fn questions_on(&self, asker: EntryId, scope: ScopeId, path: &Name, namespace: Namespace) -> Vec<Question> {
        let (entry, meaning) = (&self[asker], self.tree.resolve(scope, path, namespace));
        let here = entry.location.scope;
        let is_body = entry.routines.iter().any(|routine| routine.1 == scope);
        let is_as_here = scope == here || is_body && self.tree.resolve(here, path, namespace) == meaning;
        let is_settled = match &meaning {
            Meaning::Decl(id) => !self.tree[*id].doubtful,
            Meaning::Unbound { .. } => false,
            _ => true,
        };
        let mut questions = Vec::new();
        if is_as_here && !(is_settled && entry.location.is_certain) {
            let asker = if entry.location.is_certain { Asker::Scope(here) } else { Asker::Item(asker) };
            questions.push(Question::Here { asker, path: path.text() });
        }
        for (module, name) in places(meaning) {
            let by_name = (namespace == Namespace::Type)
                .then(|| Question::Outside { module: module[..1].to_vec(), name: paths::carrier_of_type(&name) });
            questions.push(Question::Outside { module, name });
            questions.extend(by_name);
        }
        questions
    }
}

/// The modules of dependencies in which a name may lie.
fn places(meaning: Meaning) -> Vec<(Vec<String>, String)> {
    let mut places = match meaning {
        Meaning::Outside(mut module) => Vec::from_iter(module.pop().map(|name| (module, name))),
        Meaning::Unbound { name, globs } => globs.into_iter().map(|module| (module, name.clone())).collect(),
        _ => Vec::new(),
    };
    places.retain(|(module, name)| {
        let is_module = |step: &String| !is_capital(step) && !step.starts_with("__tarski");
        module.first().is_some_and(|first| !BUILT_IN.contains(&first.as_str()))
            && module.iter().all(is_module)
            && !name.starts_with("__tarski")
    });
    places
}

impl Registry {
    /// The parts of an item in which a name may stand, each with its scope.
    pub fn texts(&self, id: EntryId) -> Vec<(ScopeId, TokenStream)> {
        let entry = &self[id];
        let invariants = &entry.item.invariants;
        let (generics, predicates) = (&entry.item.generics, &entry.item.generics.where_clause);
        let implemented = entry.item.implements.iter().map(|(path, ty)| quote!(#path; #ty;));
        let types = entry.item.types.iter().map(|(_, ty)| ty);
        let mut texts =
            vec![(entry.location.scope, quote!(#(#invariants;)* #generics #predicates; #(#implemented)* #(#types;)*))];
        for (routine, &(_, inside)) in entry.item.routines.iter().zip(&entry.routines) {
            let (sig, notes) = (&routine.sig, &routine.notes);
            let clauses = notes.requires.iter().chain(&notes.ensures).chain(&notes.variant);
            texts.push((entry.location.scope, quote!(#sig; #(#clauses;)*)));
            match routine.role {
                Role::Verified => texts.push((inside, routine.block.to_token_stream())),
                Role::Spec => texts.push((entry.location.scope, routine.block.to_token_stream())),
                Role::Trusted => {}
            }
        }
        texts
    }
}
