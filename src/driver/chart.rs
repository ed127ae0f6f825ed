//! `inventory`: the feature chart, a class's members, and the natural class of a set.

use super::Grammar;
use crate::diagnostic::{Diagnostic, Sources};
use crate::fst::{Alphabet, Symbol};
use crate::phonology::{Features, Matcher, Naturalness, Pattern, Segments};
use crate::syntax::ast::{self, ItemKind};
use crate::syntax::parse_class;
use crate::text::{counted, nfd};

/// A header of feature names, then a row for each segment. Features that no segment has are left out.
pub fn rows(members: &Alphabet, segments: &Segments) -> Vec<Vec<String>> {
    let bundles = || members.iter().filter_map(|segment| segments.bundle(segment));
    let features: Vec<_> = segments
        .features
        .iter()
        .filter(|&feature| bundles().any(|bundle| bundle.value(feature).is_some()))
        .collect();
    let header = [String::new()]
        .into_iter()
        .chain(features.iter().map(|&feature| segments.features.name(feature).to_string()));
    let row = |segment: Symbol| {
        let values = segments
            .bundle(segment)
            .into_iter()
            .flat_map(|bundle| features.iter().map(move |&f| Features::sign(bundle.value(f)).to_string()));
        [crate::text::with_carrier(segments.name(segment))].into_iter().chain(values).collect()
    };
    [header.collect()].into_iter().chain(members.iter().map(row)).collect()
}

impl Grammar {
    /// Answers a question about `universe`: a class gets its members, and segments get their class.
    pub fn ask_inventory(
        &self,
        question: &str,
        universe: &Alphabet,
    ) -> Result<String, Box<(Sources, Vec<Diagnostic>)>> {
        let (mut scope, mut sources) = (self.resolved.scope.clone(), self.sources().clone());
        scope.segments = self.cascade.segments.clone();
        // Bare commas separate segments, as they do inside a list.
        let question = if question.contains(['[', '{', '"']) {
            question.to_string()
        } else {
            question.replace(',', " ")
        };
        let file = sources.add("<argument>", question.clone());
        let written = parse_class(&question, file, &scope.joined).map_err(|error| {
            Box::new((
                sources.clone(),
                vec![
                    crate::driver::Settings::default()
                        .said(|voice| voice.mistake(&error.span.holding(error.what))),
                ],
            ))
        })?;
        let names_class = |item: &ast::Item| matches!(&item.kind, ItemKind::Names(name) if scope.classes.contains_key(&nfd(&name.text)));
        let is_named_class = matches!(&written.items[..], [only] if names_class(only));
        let parts = scope.sequence(&written.items).map(|pattern| {
            if let Pattern::Sequence(parts) = pattern { Pattern::Choice(parts) } else { pattern }
        });
        let Some(atom) = parts
            .as_ref()
            .and_then(|pattern| pattern.as_atom(written.span))
            .filter(|atom| !atom.options.is_empty())
        else {
            if parts.is_some() {
                scope.single_class(&written, crate::resolve::mistake::ClassUse::Question);
            }
            return Err(Box::new((
                sources,
                crate::driver::Settings::default().said(|voice| {
                    scope.mistakes.iter().map(|found| voice.mistake(found)).collect::<Vec<_>>()
                }),
            )));
        };
        let segments = &scope.segments;
        let named = atom
            .options
            .iter()
            .filter_map(|option| if let Matcher::Segment(segment) = option { Some(*segment) } else { None });
        let members: Alphabet = universe
            .iter()
            .filter(|&segment| atom.admits(segment, segments))
            .chain(named.clone().filter(|_| !is_named_class))
            .collect();
        Ok(match is_named_class || (atom.options.len() == 1 && named.count() == 0) {
            true if members.size() == 0 => format!("no segment is {}\n", question.trim()),
            true => format!("{}\n", segments.spaced(members.symbols())),
            false => natural_class(&members, &universe.union(&members), segments),
        })
    }
}

fn natural_class(members: &Alphabet, universe: &Alphabet, segments: &Segments) -> String {
    let set = segments.list(members);
    match segments.naturalness(members, universe) {
        Naturalness::Natural { values, proved_smallest } => {
            let caveat = if proved_smallest { "" } else { " (a shorter description may exist)" };
            format!("{set} is the natural class {}{caveat}\n", segments.features.show_change(values))
        }
        Naturalness::Unnatural { shared, intruders } => {
            let widened = members.iter().chain(intruders.iter().copied()).collect();
            let class = match segments.naturalness(&widened, universe) {
                Naturalness::Natural { values, .. } => values,
                Naturalness::Unnatural { .. } => shared,
            };
            format!(
                "{set} is not a natural class\nthe smallest that holds it is {}, where {} intrude{}: {}\n",
                segments.features.show_change(class),
                counted(intruders.len(), "segment"),
                if intruders.len() == 1 { "s" } else { "" },
                segments.spaced(&intruders)
            )
        }
    }
}
