//! What `#` means in a phrasal rule: the space between two words, or an edge of the phrase.

use super::mistake::{Malformed, Reading};
use super::scope::Scope;
use crate::diagnostic::Suggestion;
use crate::phonology::{Atom, Clause, Domain, Matcher, Modifier, Pattern, Rewrite, WORD_SPACE};
use crate::syntax::ast::Name;

fn is_word_edge(pattern: &Pattern) -> bool {
    matches!(pattern, Pattern::Edge(_, Domain::Word))
}

impl Scope {
    pub(super) fn settle_edges(&mut self, name: &Name, rule: &mut Rewrite) {
        if !rule.modifiers.contains(&Modifier::Phrasal) {
            let (space, mut atoms) =
                (self.segments.word_space(), rule.clauses.iter().flat_map(Clause::atoms));
            let mut outputs =
                rule.clauses.iter().flat_map(|clause| &clause.replacements).flat_map(|found| &found.output);
            if atoms.any(|atom| atom.named().any(|named| Some(named) == space))
                || outputs.any(|output| output.named().is_some_and(|named| Some(named) == space))
            {
                self.report(name.span, Malformed::SpaceOutsidePhrase(name.text.clone()));
            }
            for part in rule.clauses.iter().flat_map(Clause::contexts).flat_map(Pattern::parts) {
                if let Pattern::Edge(span, Domain::Phrase) = part {
                    let phrasal = Suggestion {
                        shown: format!("rule {} phrasal:", name.text),
                        patches: vec![name.span.after().replaced_by(" phrasal")],
                    };
                    self.doubt_with(
                        *span,
                        Reading::WordEdge,
                        vec![phrasal, Suggestion::replacing(*span, "#")],
                    );
                }
            }
            return;
        }
        if let Some(&declared) = self.name_spans.get(WORD_SPACE) {
            return self.report(declared, Malformed::GapInName(WORD_SPACE.to_string(), ' '));
        }
        let (space, mut is_named) = (Matcher::Segment(self.segments.add_word_space()), false);
        for context in rule.clauses.iter_mut().flat_map(Clause::contexts_mut) {
            context.edit(&mut |part| {
                if let Pattern::Sequence(parts) = part {
                    parts.dedup_by(|next, first| is_word_edge(first) && is_word_edge(next));
                }
            });
            context.edit(&mut |part| {
                if let Pattern::Edge(span, Domain::Word) = *part {
                    let between = Pattern::Atom(Atom::of(space.clone(), span));
                    (*part, is_named) =
                        (Pattern::Choice(vec![between, Pattern::Edge(span, Domain::Phrase)]), true);
                }
            });
        }
        // Off the tier, it could not be seen.
        rule.tier.iter_mut().filter(|_| is_named).for_each(|tier| tier.options.push(space.clone()));
    }
}
