//! Tones as autosegmental rules write them: `H -> L`, and `[+H] -> [+L]` for a change of level.

use super::clause_items::{ClauseItem, Role, items_of};
use crate::diagnostic::{Span, Suggestion};
use crate::phonology::{Atom, Clause, FeatureId, Matcher, Output};
use crate::resolve::library::TONE;
use crate::resolve::mistake::Reading;
use crate::resolve::scope::Scope;
use crate::syntax::ast::{self, ItemKind, Statement};

const LEVELS: [&str; 3] = ["H", "M", "L"];

/// The values for a level or a contour such as `HL`. As an output, they take the other levels away.
fn values_for(letters: &str, role: Role, has_mid: bool) -> String {
    let mut values: Vec<String> =
        LEVELS.iter().filter(|level| letters.contains(**level)).map(|level| format!("+{level}")).collect();
    if ["LH", "LM", "MH", "LHL"].contains(&letters) {
        values.push("+rising".to_string());
    }
    if role == Role::Output {
        let is_taken = |level: &&&str| !letters.contains(**level) && (has_mid || **level != "M");
        values.extend(LEVELS.iter().filter(is_taken).map(|level| format!("-{level}")));
    }
    format!("[{}]", values.join(" "))
}

impl Scope {
    /// The item's letters, if they are all levels that the grammar has given no meaning of its own.
    fn tone_letters<'a>(&self, item: &ClauseItem<'a>) -> Option<&'a ast::Name> {
        let name = item.plain_name()?;
        let is_own = |text: &str| self.name_spans.get(text).is_some_and(|&span| !self.is_standard(span));
        let is_level = |c: char| "HML".contains(c) && !is_own(&c.to_string());
        let are_levels =
            name.text.len() <= LEVELS.len() && name.text.chars().all(is_level) && !is_own(&name.text);
        if are_levels && !self.is_in_remark(name.span) { Some(name) } else { None }
    }

    /// `H` and `M` are errors, and `L` is the class of liquids.
    pub(super) fn doubt_tone_letters(
        &mut self,
        statement: &Statement,
        written: &ast::Clause,
        checked: Option<&Clause>,
    ) {
        if !self.uses("ipa-features") || !self.sources.excerpt(written.span).contains(['H', 'M', 'L']) {
            return;
        }
        let items = items_of(written);
        let letters: Vec<&ast::Name> = items.iter().filter_map(|item| self.tone_letters(item)).collect();
        let has_tones = self.uses(TONE);
        let has_level = |level| letters.iter().any(|name| name.text.contains(level));
        let is_valid = !has_level('H') && !has_level('M');
        if letters.is_empty() || (!has_tones && !has_level('H')) {
            return;
        }
        // In a rule that is all about consonants, `L` is what it says.
        if is_valid
            && checked
                .is_some_and(|clause| self.rewrites_only_consonants(clause) && !self.asks_for_tone(clause))
        {
            return;
        }

        let own_text = self.sources.text(written.span.file);
        let has_mid = has_level('M') || own_text.contains("+M");
        let patch = |item: &ClauseItem| {
            let name = self.tone_letters(item)?;
            Some(name.span.replaced_by(values_for(&name.text, item.role, has_mid)))
        };
        let Some(mut suggestion) = self.suggesting(written, items.iter().filter_map(patch).collect()) else {
            return;
        };
        // Tones are neighbours across consonants, so a rule about nothing else belongs on the tier of vowels.
        let is_tonal =
            |item: &ClauseItem| self.tone_letters(item).is_some() || matches!(item.item.kind, ItemKind::Edge);
        if let Statement::Rule { name, modifiers, tier: None, .. } = statement
            && items.iter().all(is_tonal)
            && written.target.items.len() == 1
            && !written.environments.is_empty()
        {
            let last = modifiers.last().unwrap_or(name).span;
            let heading = self.sources.excerpt(name.span.to(last));
            suggestion.shown = format!("rule {heading} on V: {}", suggestion.shown);
            suggestion.patches.push(last.after().replaced_by(" on V"));
        }
        if !has_tones {
            suggestion.patches.push(self.declaring("use tone"));
        }

        let places: Vec<Span> = letters.iter().map(|name| name.span).collect();
        let reading = Reading::ToneLetters { has_tones, is_valid };
        if is_valid {
            self.doubt_with(places[0], reading, vec![suggestion, Suggestion::replacing(places[0], "Liquid")]);
        } else {
            self.explain_errors(written.span, &places, reading, vec![suggestion]);
        }
    }

    fn asks_for_tone(&self, clause: &Clause) -> bool {
        let tones = self.library.tones;
        let sets_tone = |output: &Output| matches!(output, Output::Changed(_, values, _) if !(values.features() & tones).is_empty());
        clause.atoms().any(|atom| atom.mentions(tones))
            || clause.replacements.iter().flat_map(|replacement| &replacement.output).any(sets_tone)
    }

    /// Whether everything that the item matches has this level.
    fn requires(&self, atom: &Atom, level: FeatureId) -> bool {
        let asks = |matcher: &Matcher| match matcher {
            Matcher::Features(values) => values.fixed.values.value(level) == Some(true),
            Matcher::Segment(named) => self.segments.positive_features(*named).contains(level),
            _ => false,
        };
        atom.options.iter().all(|option| option.required().any(asks))
    }

    /// An output that sets one level, and leaves alone another that the target must have. One who rules
    /// the new level out in the target, or sets `rising`, is making a contour on purpose.
    pub(super) fn doubt_added_tone(&mut self, written: &ast::Clause, checked: &Clause) {
        if self.library.tones.is_empty() {
            return;
        }
        let levels: Vec<FeatureId> =
            LEVELS.iter().filter_map(|name| self.library.features.get(*name).copied()).collect();
        let features = &self.segments.features;
        let target_text = self.sources.excerpt(written.target.span).replace('−', "-");
        let replacement = &checked.replacements[0];
        let contour = replacement.output.iter().find_map(|output| {
            let Output::Changed(place, values, _) = output else { return None };
            let added =
                levels.iter().copied().find(|&level| values.fixed.values.value(level) == Some(true))?;
            let is_kept = |&level: &FeatureId| {
                !values.features().contains(level) && self.requires(&replacement.target[*place], level)
            };
            let kept = levels.iter().copied().find(is_kept)?;
            let is_on_purpose = !(values.features() & self.segments.dependent).is_empty()
                || target_text.contains(&format!("-{}", features.name(added)));
            if is_on_purpose {
                None
            } else {
                Some([kept, added].map(|level| features.name(level).to_string()))
            }
        });
        let Some([kept, added]) = contour else { return };

        let sets_level = |item: &&ast::Item| {
            matches!(item.kind, ItemKind::Bundle(_))
                && self.sources.excerpt(item.span).contains(&format!("+{added}"))
        };
        let Some(bundle) = written.output.items.iter().find(sets_level) else { return };
        let open = self.sources.excerpt(bundle.span).trim_end_matches(']').trim_end();
        let suggestions =
            ['-', '+'].map(|sign| Suggestion::replacing(bundle.span, format!("{open} {sign}{kept}]")));
        self.doubt_with(bundle.span, Reading::AddedTone { kept, added }, suggestions.into());
    }
}
