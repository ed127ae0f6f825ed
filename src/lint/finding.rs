//! What checking returns.

use super::{Advice, FarNearest, Mend, SeveralStresses};
use crate::analysis::Disagreement;
use crate::classify::Unproved;
use crate::diagnostic::{Code, Example, Located, Span, Suggestion};
use crate::evidence::{Distance, Judgement};
use crate::fst::{Direction, TooLarge};
use crate::phonology::{Rule, Suprasegmental};
use crate::resolve::Claim;
use crate::runtime::PassSize;

#[derive(Clone, Debug, Default)]
pub struct Checked {
    /// Absent without syllables.
    pub parse: Option<Judgement>,
    pub rules: Vec<Judgement>,
    /// Absent if the grammar has errors.
    pub cascade: Option<Judgement>,
    /// What maps words; empty if the grammar cannot be compiled.
    pub passes: Vec<PassSize>,
    pub partial: bool,
    /// Whether words may hold more segments than the verdicts cover.
    pub is_open: bool,
    pub findings: Vec<Located<Finding>>,
    pub unchecked: Vec<Unchecked>,
}

#[derive(Clone, Debug)]
pub enum Finding {
    EmptyClass {
        class: String,
        why: NoMatch,
    },
    EmptyItem {
        rule: String,
        why: NoMatch,
    },
    IdleRule {
        rule: String,
        why: Idle,
    },
    IdleClause {
        rule: String,
        why: Idle,
    },
    /// Where the inventory is open, that is proved only of the segments that the machines cover.
    NeverApplies {
        rule: String,
        is_open: bool,
    },
    OddResult(Box<OddResult>),
    FarNearest(Box<FarNearest>),
    SeveralStresses(Box<SeveralStresses>),
    Mend(Box<Mend>),
    Stranded(Box<Stranded>),
    /// A change turns `source` into `marked`, which has the same features as `plain`.
    MarkedTwin {
        rule: String,
        source: String,
        marked: String,
        plain: String,
        is_plain_listed: bool,
    },
    NonLocalRule {
        judgement: Box<Judgement>,
        advice: Box<Advice>,
        distance: Option<Box<Distance>>,
    },
    NonLocalParse {
        judgement: Box<Judgement>,
        distance: Option<Box<Distance>>,
    },
    /// The words are for the rules that are blamed, if any are.
    NonLocalCascade {
        judgement: Box<Judgement>,
        blame: Option<Blame>,
        distance: Option<Box<Distance>>,
    },
    Expectation {
        subject: Expected,
        claim: Claim,
        k: Option<usize>,
        /// If not, it is unknown.
        is_refuted: bool,
        judgement: Box<Judgement>,
    },
    Internal(Disagreement),
}

/// What an `expect` line is about.
#[derive(Clone, Debug)]
pub enum Expected {
    Rule(String),
    Parse,
    Cascade,
}

/// Why an item matches nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NoMatch {
    /// No segment has its values.
    Values,
    /// It is this segment, which cannot occur there.
    Absent(String),
    /// This segment would match, but cannot occur there.
    Outsider(String),
    OffTier,
    /// It asks for stress, which no segment has, and `ˈ` does not give.
    Stress,
    /// No segment with its values can have that place in a syllable.
    Place,
    BeyondEdge,
}

/// Why a rule or clause changes nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Idle {
    /// It needs this item.
    Item(Span, NoMatch),
    /// Its target holds only these symbols, whose features it would change.
    Symbols(String),
    WritesTheSame,
    /// It would change segments in some places, but no parse puts them there.
    NoParse,
    /// Each item can match. If it has an exception or an earlier clause, that may be why it has no site.
    NoSite {
        has_exception: bool,
        is_first: bool,
    },
    /// Its clauses have different reasons.
    Clauses,
}

/// A rule makes a segment that is odd, and that reaches the surface.
#[derive(Clone, Debug)]
pub struct OddResult {
    pub rule: String,
    pub oddity: Oddity,
    /// What it makes the segment of, and the segment.
    pub change: [String; 2],
    /// The other odd segments that it makes.
    pub others: Vec<String>,
    pub example: Example,
    /// The example's output, with unnamed segments shown briefly.
    pub output: String,
    /// Set only if `nearest` would give what the rule implies.
    pub nearest: Option<NearestAdvice>,
    /// Whether the grammar has no inventory, so that the source may be no sound of the language.
    pub is_open: bool,
    /// If so, an `inventory` line that has the segments of its tests and lacks the source.
    pub inventory: Option<Suggestion>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Oddity {
    Unnamed,
    Outlandish,
    /// It is not in the inventory, and has a diacritic only for a value that the rule left as it was.
    LeftOverMark,
}

#[derive(Clone, Debug)]
pub enum NearestAdvice {
    /// With this heading, the example has this output.
    Gives { heading: Suggestion, output: String },
    /// The heading needs these segments in the inventory.
    Needs { heading: Suggestion, listing: Suggestion },
}

/// A rule leaves a stress or tone without a vowel, and the grammar has no `stable` line for it.
#[derive(Clone, Debug)]
pub struct Stranded {
    pub rule: String,
    pub suprasegmental: Suprasegmental,
    /// An underlying word in which that happens, with its surface form.
    pub example: Example,
    /// That word as the rule meets it, and as the rule leaves it.
    pub before: String,
    pub after: String,
    /// The `stable` line to add, the side that it names, and what the rule then gives.
    pub line: Suggestion,
    pub side: Direction,
    pub mended: String,
}

/// Local rules that are non-local together.
#[derive(Clone, Debug)]
pub struct Blame {
    pub rules: Vec<Located<String>>,
    /// Whether every smaller set of rules is local.
    pub smallest: Result<(), Unproved>,
    /// Whether every part of this set is.
    pub irreducible: Result<(), Unproved>,
}

/// Warnings that a limit can leave unchecked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    NoChange,
    NeverApplies,
    UnnamedSegment,
    Stranded,
    /// Those that need the whole cascade compiled.
    InCascade,
    /// Those that need the rule compiled.
    All,
}

impl Lint {
    pub fn codes(self) -> &'static [Code] {
        use Code::{Ambiguous, EmptyClass, NeverApplies, NoChange, UnnamedSegment};
        match self {
            Lint::NoChange => &[NoChange],
            Lint::NeverApplies => &[NeverApplies],
            Lint::UnnamedSegment => &[UnnamedSegment],
            Lint::Stranded => &[Code::Stranded],
            Lint::InCascade => &[NeverApplies, UnnamedSegment],
            Lint::All => &[Ambiguous, EmptyClass, NoChange, NeverApplies, UnnamedSegment],
        }
    }
}

/// Rules that were not checked for some warnings.
#[derive(Clone, Debug)]
pub struct Unchecked {
    pub lint: Lint,
    pub rules: Vec<String>,
    pub reason: Skipped,
    /// The name of the first rule.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Skipped {
    Limit(TooLarge),
    /// Lowering stopped at this rule.
    StoppedAt(String),
}

impl Checked {
    pub(super) fn skip(&mut self, lint: Lint, rule: &Rule, reason: Skipped) {
        match self.unchecked.iter_mut().find(|known| known.lint == lint && known.reason == reason) {
            Some(known) => known.rules.push(rule.name.clone()),
            None => self.unchecked.push(Unchecked {
                lint,
                rules: vec![rule.name.clone()],
                reason,
                span: rule.name_span,
            }),
        }
    }

    /// The same, after that on the parse.
    pub fn all_judgements(&self) -> Vec<&Judgement> {
        self.parse.iter().chain(self.judgements()).collect()
    }

    /// On each rule, and then on the cascade.
    pub fn judgements(&self) -> Vec<&Judgement> {
        self.rules.iter().chain(&self.cascade).collect()
    }
}
