//! From a class to its members, and from some segments to their natural class.

use crate::compiler::Grammar;
use crate::diagnostic::{Located, Sources};
use crate::fst::{Alphabet, Symbol};
use crate::phonology::{Matcher, Naturalness, Pattern, Segments};
use crate::resolve::Scope;
use crate::resolve::mistake::{ClassUse, Mistake};
use crate::syntax::ast::{self, ItemKind};
use crate::syntax::parse_class;
use crate::text::nfd;
use serde::Serialize;

/// The answer to a question about a class or some segments. It displays as `phonc inventory` prints it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "answer", rename_all = "lowercase")]
#[non_exhaustive]
pub enum ClassAnswer {
    /// The question was a class.
    #[non_exhaustive]
    Members {
        /// As it was asked.
        class: String,
        /// The segments that it holds.
        members: Vec<String>,
    },
    /// The segments that were asked about are a natural class.
    #[non_exhaustive]
    Natural {
        /// Those segments.
        members: Vec<String>,
        /// The values that pick out just them, in brackets.
        class: String,
        /// False if the search for a shorter description was cut off.
        proved_smallest: bool,
    },
    /// They are not.
    #[non_exhaustive]
    Unnatural {
        /// Those segments.
        members: Vec<String>,
        /// The smallest natural class that holds them, in brackets.
        class: String,
        /// The other segments that it holds.
        intruders: Vec<String>,
    },
}

/// What is wrong with a question, which is the last of the sources.
pub struct Rejected {
    pub sources: Sources,
    pub mistakes: Vec<Located<Mistake>>,
}

/// Some items that were given beside a grammar, with the grammar's names.
fn parsed(grammar: &Grammar, text: String) -> Result<(ast::Sequence, Scope, Sources), Rejected> {
    let (mut scope, mut sources) =
        (grammar.resolved.scope.clone(), Sources::clone(&grammar.resolved.sources));
    scope.segments = grammar.cascade.segments.clone();
    let file = sources.add("<argument>", text.clone());
    scope.sources = sources.clone().into();
    match parse_class(&text, file, &scope.joined) {
        Ok(written) => Ok((written, scope, sources)),
        Err(error) => Err(Rejected { sources, mistakes: vec![error.span.holding(error.what)] }),
    }
}

fn rejected(scope: Scope, sources: Sources) -> Rejected {
    Rejected { sources, mistakes: scope.mistakes.into_iter().filter(|found| found.what.is_error()).collect() }
}

/// A pattern as in a rule's context, and the segments with those that it names.
pub fn pattern(grammar: &Grammar, text: &str) -> Result<(Pattern, Segments), Rejected> {
    let (written, mut scope, sources) = parsed(grammar, text.to_string())?;
    match scope.sequence(&written.items) {
        Some(pattern) => Ok((pattern, scope.segments)),
        None => Err(rejected(scope, sources)),
    }
}

pub fn ask(grammar: &Grammar, question: &str, universe: &Alphabet) -> Result<ClassAnswer, Rejected> {
    // Bare commas separate segments, as they do inside a list.
    let question =
        if question.contains(['[', '{', '"']) { question.to_string() } else { question.replace(',', " ") };
    let (written, mut scope, sources) = parsed(grammar, question.clone())?;
    let names_class = |item: &ast::Item| match &item.kind {
        ItemKind::Names(name) => scope.classes.contains_key(&nfd(&name.text)),
        _ => false,
    };
    let is_named_class = matches!(&written.items[..], [only] if names_class(only));
    let parts = scope
        .sequence(&written.items)
        .map(|pattern| if let Pattern::Sequence(parts) = pattern { Pattern::Choice(parts) } else { pattern });
    let Some(atom) = parts
        .as_ref()
        .and_then(|pattern| pattern.as_atom(written.span))
        .filter(|atom| !atom.options.is_empty())
    else {
        if parts.is_some() {
            scope.single_class(&written, ClassUse::Question);
        }
        return Err(rejected(scope, sources));
    };
    let segments = &scope.segments;
    let named = atom.options.iter().filter_map(Matcher::segment);
    let members: Alphabet = universe
        .iter()
        .filter(|&segment| atom.admits(segment, segments))
        .chain(named.clone().filter(|_| !is_named_class))
        .collect();
    Ok(match is_named_class || (atom.options.len() == 1 && named.count() == 0) {
        true => ClassAnswer::Members {
            class: question.trim().to_string(),
            members: names(members.symbols(), segments),
        },
        false => natural_class(&members, &universe.union(&members), segments),
    })
}

fn names(members: &[Symbol], segments: &Segments) -> Vec<String> {
    members.iter().map(|&segment| segments.name(segment).to_string()).collect()
}

fn natural_class(asked: &Alphabet, universe: &Alphabet, segments: &Segments) -> ClassAnswer {
    let members = names(asked.symbols(), segments);
    match segments.naturalness(asked, universe) {
        Naturalness::Natural { values, proved_smallest } => {
            ClassAnswer::Natural { members, class: segments.features.show_change(values), proved_smallest }
        }
        Naturalness::Unnatural { shared, intruders } => {
            let widened = asked.iter().chain(intruders.iter().copied()).collect();
            let class = match segments.naturalness(&widened, universe) {
                Naturalness::Natural { values, .. } => values,
                Naturalness::Unnatural { .. } => shared,
            };
            ClassAnswer::Unnatural {
                members,
                class: segments.features.show_change(class),
                intruders: names(&intruders, segments),
            }
        }
    }
}
