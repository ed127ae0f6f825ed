//! Why a word could not be read.

use super::{Diacritic, Inventory, Origin, Reach, Segments};
use crate::limits;
use crate::text::{Script, TIE, is_apostrophe, is_invisible, is_modifier, lookalikes, nfc, nfd};
use unicode_normalization::UnicodeNormalization;

const DOWNSTEP: char = 'ꜜ';

/// The first place in a word that is no segment of the inventory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Misspelled {
    /// In bytes of the word as it was written.
    pub offset: usize,
    pub misspelling: Misspelling,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Misspelling {
    Stray {
        stray: char,
        reach: Reach,
        hint: Option<Hint>,
    },
    /// In a segmented word, a token that is several segments. `parts` has spaces between them.
    Unsplit {
        token: String,
        parts: String,
    },
}

/// The likely reason for a stray character.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Hint {
    Invisible,
    LooksLike(char),
    /// It could be meant for several marks of the IPA, or as a quote.
    Apostrophe,
    /// It is a diacritic or a tie, and part of this segment.
    Marks(String),
    /// Likewise, but the grammar has no such diacritic.
    UndeclaredMark(String),
    /// It is a diacritic, with no letter to stand on.
    NoBase,
    DeclaredButUnlisted,
    /// The grammar would read it, and its machine cannot.
    Undeclared,
    OnlyPartOf(String),
}

/// The letter at or before `position`, with all its marks and ties.
fn whole_segment(normal: &str, position: usize, segments: &Segments) -> String {
    let from = normal.floor_char_boundary(position.saturating_sub(limits::NAME_BYTES));
    let mut letters: Vec<(usize, String)> = Vec::new();
    for (at, c) in normal[from..].char_indices().take(2 * limits::NAME_BYTES) {
        let c = segments.script.usual(c);
        match letters.last_mut() {
            Some((_, last)) if is_modifier(c) || last.ends_with(TIE) || last.chars().all(is_modifier) => {
                last.push(c)
            }
            _ => letters.push((from + at, c.to_string())),
        }
    }
    letters
        .into_iter()
        .rfind(|(start, _)| *start <= position)
        .map(|(_, letter)| nfc(&letter))
        .unwrap_or_default()
}

impl Inventory {
    /// `position` is in `normal`, the NFD of `text`.
    pub(super) fn diagnose(
        &self,
        text: &str,
        normal: &str,
        position: usize,
        segments: &Segments,
    ) -> Misspelled {
        let mut consumed = 0;
        let reaches = |&(_, c): &(usize, char)| {
            consumed += std::iter::once(c).nfd().map(char::len_utf8).sum::<usize>();
            consumed > position
        };
        let (offset, stray) = text.char_indices().find(reaches).unwrap_or_default();
        let hint = self.hint(normal, position, segments);
        Misspelled { offset, misspelling: Misspelling::Stray { stray, reach: self.reach, hint } }
    }

    fn hint(&self, normal: &str, position: usize, segments: &Segments) -> Option<Hint> {
        let typed = normal[position..].chars().next()?;
        let (stray, whole) = (segments.script.usual(typed), whole_segment(normal, position, segments));
        let is_diacritic =
            stray == TIE || segments.diacritics.iter().any(|(_, known)| known.mark.starts_with(stray));
        let (is_known, has_base) =
            (is_diacritic || self.reach == Reach::Frozen, !whole.chars().all(is_modifier));
        // `ʰ` is no slip for `h`.
        let is_slip = |&other: &char| {
            (is_modifier(other) || !is_modifier(stray)) && self.mends(other, normal, position, segments)
        };
        // Where any character is a letter, any would mend the word.
        let slips: Vec<char> =
            lookalikes(typed).filter(|_| segments.stand_in.is_none()).filter(is_slip).collect();
        let is_preposed =
            |known: &Diacritic| known.is_preposed && normal[position..].starts_with(&known.mark);
        let is_before =
            segments.script.is_verbatim() && segments.diacritics.iter().any(|(_, known)| is_preposed(known));
        let (whole, has_base) = match normal[position..].chars().nth(1) {
            Some(next) if is_before => (format!("{typed}{next}"), true),
            None if is_before => (whole, false),
            _ => (whole, has_base),
        };
        let declared = segments.find(&stray.to_string());
        // Without tones, `!` is more likely a click.
        let has_downstep = segments.find(&DOWNSTEP.to_string()).is_some()
            && (typed == '↓' || segments.features.find("H").is_some());
        Some(if is_invisible(stray) {
            Hint::Invisible
        } else if matches!(typed, '!' | '↓') && has_downstep {
            Hint::LooksLike(DOWNSTEP)
        } else if is_apostrophe(typed)
            && segments.script == Script::Ipa
            && (slips.len() < 2 || self.reach == Reach::Open)
        {
            Hint::Apostrophe
        } else if let Some(&meant) = slips.iter().min_by_key(|other| {
            segments.find(&other.to_string()).is_some_and(|found| segments.is_transparent(found))
        }) {
            Hint::LooksLike(meant)
        } else if is_diacritic && self.reach == Reach::Open {
            Hint::NoBase
        } else if (is_modifier(stray) || is_diacritic) && has_base && declared.is_none() {
            if is_known { Hint::Marks(whole) } else { Hint::UndeclaredMark(whole) }
        } else if declared.is_some_and(|segment| segments.origin(segment) != Origin::Unnamed) {
            Hint::DeclaredButUnlisted
        } else if segments.stand_in.is_some() && !is_diacritic {
            Hint::Undeclared
        } else {
            let mut names = self.alphabet.iter().map(|segment| segments.name(segment));
            Hint::OnlyPartOf(names.find(|name| nfd(name).contains(stray))?.to_string())
        })
    }

    /// Whether a segment would cover `position` if `other` stood there.
    fn mends(&self, other: char, normal: &str, position: usize, segments: &Segments) -> bool {
        const NEARBY: usize = 16;
        let after: String = normal[position..].chars().skip(1).take(NEARBY).collect();
        let starts = normal[..position].char_indices().rev().take(NEARBY).map(|(start, _)| start);
        [position].into_iter().chain(starts).any(|start| {
            let text = nfd(&format!("{}{other}{after}", &normal[start..position]));
            let first = self.clusters(&text, segments).next();
            first.is_some_and(|found| found.is_ok_and(|cluster| start + cluster.length > position))
        })
    }
}
