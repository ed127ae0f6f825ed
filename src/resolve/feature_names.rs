//! The names and abbreviations that textbooks have for features.

use super::mistake::Meant;
use super::scope::Scope;
use crate::diagnostic::{Span, Suggestion};
use crate::text::closest;

/// A feature of another system, and the library's values for it.
pub struct OtherFeature {
    /// With spaces between them.
    names: &'static str,
    pub plus: &'static str,
    /// `None` if what lacks the feature is no natural class.
    pub minus: Option<&'static str>,
}

const fn other(names: &'static str, plus: &'static str, minus: Option<&'static str>) -> OtherFeature {
    OtherFeature { names, plus, minus }
}

const OTHER_FEATURES: &[OtherFeature] = &[
    other("front fr frnt", "-back", Some("+back")),
    other("mid", "-high -low", None),
    other("lax rtr", "-tense", Some("+tense")),
    other("unrounded unround", "-round", Some("+round")),
    other("flat", "+round", Some("-round")),
    other("short", "-long", Some("+long")),
    other("length geminate gem", "+long", Some("-long")),
    other("unstressed", "-stress", Some("+stress")),
    other("accent accented acc", "+stress", Some("-stress")),
    other("vocalic voc vowel", "+syllabic", Some("-syllabic")),
    other("voiceless unvoiced vls vl vcls vless", "-voice", Some("+voice")),
    other("aspirated aspiration asp", "+spread_glottis", Some("-spread_glottis")),
    other("ejective glottalised glottalized checked", "+constricted_glottis", Some("-constricted_glottis")),
    other("obstruent obstr obs", "-sonorant", Some("+sonorant")),
    other("oral", "-nasal", Some("+nasal")),
    other("sibilant sib", "+strident", Some("-strident")),
    other("affricate affr", "+delayed_release", Some("-delayed_release")),
    other("stop plosive", "-sonorant -continuant", None),
    other("fricative fric", "-sonorant +continuant", None),
    other("liquid liq", "+consonantal +approximant", None),
    other("glide", "-syllabic -consonantal +sonorant", None),
    other("bilabial", "+labial -labiodental", None),
    other("postalveolar", "+coronal -anterior +distributed", None),
    other("retroflex retro", "+coronal -anterior -distributed", None),
    other("palatal pal", "+dorsal +high -back", None),
    other("velar vel", "+dorsal +high +back", None),
    other("uvular", "+dorsal -high -low +back", None),
];

/// Abbreviations that the letters alone would lead astray from, or not lead to.
const ABBREVIATIONS: [(&str, &str); 7] = [
    ("vd", "voice"),
    ("vcd", "voice"),
    ("voicing", "voice"),
    ("cnt", "continuant"),
    ("dr", "delayed_release"),
    ("str", "stress"),
    ("sl", "syllabic"),
];

/// The name without capitals, dots and other separators.
fn letters_of(name: &str) -> String {
    name.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect()
}

/// Whether `short` is `full` with some letters left out, but not the first.
fn is_shortening(short: &str, full: &str) -> bool {
    let mut rest = full.chars();
    short.chars().next() == full.chars().next() && short.chars().all(|letter| rest.any(|c| c == letter))
}

pub fn other_feature(name: &str) -> Option<&'static OtherFeature> {
    let letters = letters_of(name);
    OTHER_FEATURES.iter().find(|other| other.names.split(' ').any(|known| known == letters))
}

/// The feature that `written` abbreviates or misspells.
pub fn feature_meant<'a>(written: &str, names: &[&'a str]) -> Option<&'a str> {
    let letters = letters_of(written);
    let among = |is_meant: &dyn Fn(&str) -> bool| {
        names.iter().copied().filter(|name| is_meant(name)).min_by_key(|name| name.len())
    };
    let usual = ABBREVIATIONS.iter().find(|(short, _)| *short == letters).map(|(_, full)| *full);
    // Dropping the vowels, as in `bk` and `vce`, is commoner than any slip of the finger.
    let is_skeleton = letters.len() > 1 && !letters.trim_end_matches('e').contains(['a', 'e', 'i', 'o', 'u']);
    among(&|name| letters_of(name) == letters)
        .or_else(|| among(&|name| Some(name) == usual))
        .or_else(|| feature_of_several_words(written, names))
        .or_else(|| among(&|name| is_skeleton && is_shortening(&letters, &letters_of(name))))
        .or_else(|| closest(written.trim_end_matches('.'), names.iter().copied()))
        .or_else(|| among(&|name| letters.len() > 2 && is_shortening(&letters, &letters_of(name))))
}

/// The feature whose words are abbreviated one by one, as in `spr. gl.`.
pub fn feature_of_several_words<'a>(written: &str, names: &[&'a str]) -> Option<&'a str> {
    let written = written.to_lowercase();
    let words: Vec<&str> =
        written.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    names.iter().copied().find(|name| {
        words.len() > 1
            && name.split('_').count() == words.len()
            && words.iter().zip(name.split('_')).all(|(short, full)| is_shortening(short, full))
    })
}

impl Scope {
    /// One who wrote `s.g.` wants `sg`, and one who wrote `rd` is better served by `round` than by `rnd`.
    pub(super) fn with_other_names(&self, written: &str, similar: &str) -> Meant {
        let features = &self.segments.features;
        let Some(feature) = features.find(similar) else {
            return Meant::Similar { name: similar.to_string(), others: Vec::new() };
        };
        let full = features.name(feature);
        let is_spelled_alike = letters_of(written) == letters_of(similar);
        let name = if is_spelled_alike || features.find(full) != Some(feature) { similar } else { full };
        let others = features
            .all_names()
            .into_iter()
            .filter(|&other| other != name && features.find(other) == Some(feature));
        Meant::Similar { name: name.to_string(), others: others.map(str::to_string).collect() }
    }

    /// The `+` or `-` right before a feature's name, unless `!` negates it.
    pub(super) fn sign_before(&self, name: Span) -> Option<Span> {
        let before = self.sources.text(name.file)[..name.start].trim_end_matches(' ');
        let rest = before.strip_suffix(['+', '-', '−', '–'])?;
        if rest.ends_with('!') { None } else { Some(Span { start: rest.len(), end: before.len(), ..name }) }
    }

    /// The library's values in the place of another system's feature and its sign or variable.
    pub(super) fn in_library_values(&self, name: Span, other: &OtherFeature) -> Option<Suggestion> {
        if let Some(sign) = self.sign_before(name) {
            let values = if self.sources.excerpt(sign) == "+" { other.plus } else { other.minus? };
            return Some(Suggestion::replacing(sign.to(name), values));
        }
        // Only a feature with two sides can take a variable: `αfront` is `-αback`.
        other.minus?;
        let before = &self.sources.text(name.file)[..name.start];
        let variable = before.chars().next_back().filter(|c| ('α'..='ω').contains(c))?;
        let variable_span = Span { start: name.start - variable.len_utf8(), ..name };
        let sign = self.sign_before(variable_span);
        let is_opposite =
            sign.is_some_and(|sign| self.sources.excerpt(sign) != "+") != other.plus.starts_with('-');
        let text = format!("{}{variable}{}", if is_opposite { "-" } else { "" }, &other.plus[1..]);
        Some(Suggestion::replacing(sign.unwrap_or(variable_span).to(name), text))
    }
}
