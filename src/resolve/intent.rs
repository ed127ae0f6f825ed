//! The ways in which text can say something else than was meant.

use crate::diagnostic::Suggestion;

/// Text that probably says something else than was meant. `meant` is that, as it is written.
#[derive(Clone, Debug)]
pub struct Doubt {
    pub written: String,
    pub meant: String,
    pub reading: Reading,
    /// The ways to write it without doubt, the likeliest first.
    pub suggestions: Vec<Suggestion>,
}

#[derive(Clone, Debug)]
pub enum Reading {
    /// `V[+high]`; this is the same with a space.
    TwoItems(String),
    AfterSyllable(String),
    /// `tʃ`; likewise.
    TwoLetters(String),
    /// `{b d ɡ}`
    OneMember,
    /// `p t k -> b d ɡ`; this is its target.
    OneString(String),
    /// `(right to left)` or `(in nouns)`, with the headings that say the same.
    Remark {
        headings: Vec<String>,
        comment: String,
    },
    /// `rule final devoicing:`
    SpacedName,
    /// An unindented clause, which joins this rule.
    JoinedClause(String),
    /// `// _ i`, which is an exception in Lexurgy.
    ExceptionInComment,
    /// `C₁ _ C₂` or `Vᵢ`. Where they are valid as counts, this is the clause with the counts in ASCII.
    Indices {
        as_counts: Option<String>,
    },
    /// `-> 2 1`. Nothing is suggested if a term is no single segment.
    NumberedTerms,
    /// `H` or `L` for a tone.
    ToneLetters {
        has_tones: bool,
        is_valid: bool,
    },
    /// `[+H] -> [+L]`, which keeps the first of these levels beside the second.
    AddedTone {
        kept: String,
        added: String,
    },
    /// `[-apical]`. Only marked segments such as `marked` have the feature, and `plain` lacks it.
    MarkOnly {
        feature: String,
        is_plus: bool,
        plain: String,
        marked: String,
    },
    /// `ø` or `zero` for `∅`.
    Nothing,
    /// A character that cannot be seen stands in a name.
    Unseen(char),
    /// `##` in a rule that is not phrasal.
    WordEdge,
    /// A word with `ˈ`; this rule asks for stress.
    UnseenStress(String),
    /// `voice`
    Letters,
    /// `ü` is this base with these values.
    Marked {
        base: String,
        values: String,
    },
}
