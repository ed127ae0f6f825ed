//! What can be wrong with a grammar's declarations and rules. Names are as they were written.

pub use super::intent::{Doubt, Reading};
use crate::diagnostic::{Code, Located, Severity, Span, Suggestion};
use crate::limits::Excess;
use crate::phonology::{Misspelling, Mode, Modifier, Stress, Suprasegmental, Variable};
use crate::syntax::SyntaxError;
use crate::text::NotText;
use crate::text::delimited::RowFault;
use crate::text::lexicon::NoColumn;
use std::path::PathBuf;

macro_rules! mistakes {
    ($($kind:ident => $code:ident,)*) => {
        /// One kind for each code, or nearly.
        #[derive(Clone, Debug)]
        pub enum Mistake { $($kind($kind),)* Explained(Box<Explained>) }

        $(impl From<$kind> for Mistake {
            fn from(kind: $kind) -> Mistake {
                Mistake::$kind(kind)
            }
        })*

        impl Mistake {
            pub fn code(&self) -> Code {
                match self {
                    Mistake::SyntaxError(SyntaxError::Limit(_))
                    | Mistake::Unreadable(Unreadable { reason: Unread::TooLarge | Unread::ListTooLarge, .. }) => Code::Limit,
                    Mistake::Malformed(Malformed::SecondMode(_) | Malformed::Selection(..) | Malformed::Aside) => Code::ModifierClash,
                    Mistake::Explained(explained) => explained.error.code(),
                    $(Mistake::$kind(_) => Code::$code),*
                }
            }
        }
    };
}

mistakes! {
    SyntaxError => Syntax,
    Malformed => Syntax,
    Excess => Limit,
    UnknownName => UnknownName,
    UnknownFeature => UnknownFeature,
    Duplicate => Duplicate,
    BadValue => BadValue,
    Unbound => UnboundVariable,
    VariableClash => VariableClash,
    BadTarget => BadTarget,
    BadOutput => BadOutput,
    BadClass => BadClass,
    BadSearch => BadSearch,
    BadSyllables => BadSyllables,
    Misspelling => BadWord,
    Unreadable => Unreadable,
    ImportCycle => ImportCycle,
    BadTable => BadTable,
    BadList => BadTable,
    SkippedWords => TableReading,
    Doubt => LikelyIntent,
    SameFeatures => TwinSegments,
    TableReading => TableReading,
}

impl Mistake {
    pub fn is_error(&self) -> bool {
        self.code().severity() == Severity::Error
    }
}

pub type Checked<T> = Result<T, Box<Located<Mistake>>>;

pub fn fault<T>(span: Span, mistake: impl Into<Mistake>) -> Checked<T> {
    Err(Box::new(span.holding(mistake)))
}

/// What the parser accepts, but is not well formed.
#[derive(Clone, Debug)]
pub enum Malformed {
    EmptyName,
    GapInName(String, char),
    Diacritic,
    Count {
        least: usize,
        most: usize,
    },
    ClauseWithoutRule,
    RuleWithoutClause(String),
    Mode(String),
    SecondMode([Mode; 2]),
    Else,
    /// The rule, which stands later.
    AgainTooEarly(String, Span),
    /// The words before a colon, on a line without `rule`.
    Heading(Vec<String>),
    SpaceOutsidePhrase(String),
    Selection(Modifier, Unselectable),
    Aside,
    Stable(BadStable),
    Property(String),
    Spelling(String),
    Allowance(String),
    Verdict(String),
    Window(String),
}

/// What is wrong with a `stable` line.
#[derive(Clone, Debug)]
pub enum BadStable {
    /// This word is neither `stress` nor `tone`.
    Subject(String),
    /// This word is neither `left` nor `right`.
    Side(Suprasegmental, String),
    DoesNotFloat(Suprasegmental),
    /// The grammar has no feature `syllabic`, so it has no vowels.
    NoVowels(Suprasegmental),
    /// An earlier line gives the other side.
    BothSides(Suprasegmental, Span),
}

/// What does not go with `ranked` or `consuming`.
#[derive(Clone, Debug)]
pub enum Unselectable {
    Word(&'static str),
    Syllables,
    Variable,
    EmptyRepetition,
}

#[derive(Clone, Debug)]
pub enum UnknownName {
    /// `name` is the unknown part of a run of names.
    InPattern {
        name: String,
        likely: Likely,
    },
    /// With ties it would be one.
    NotOneSegment {
        name: String,
        tied: Option<String>,
    },
    Module(String),
    Rule {
        name: String,
        similar: Option<String>,
    },
    Again {
        name: String,
        similar: Option<String>,
    },
    Operand(String),
}

/// What an unknown name in a pattern was probably meant as.
#[derive(Clone, Debug)]
pub enum Likely {
    Nothing,
    Star,
    /// A number after an item.
    Count,
    /// A name of `use ipa`, in a grammar that declares nothing.
    Library,
    Syllable,
    Lookalike {
        typed: char,
        meant: char,
    },
    /// With its sign.
    Feature(String),
    Similar(String),
    /// A mark in this segment. Only a letter with features can take a diacritic.
    Diacritic {
        whole: String,
        has_features: bool,
    },
    /// `t’`, which may be an ejective, a palatalised consonant or a stress mark.
    Apostrophe,
    /// `!` or `↓` where there are tones. With the IPA's arrow.
    ToneStep(char),
    /// Plain digits, which are a tone mark in quotes.
    ToneNumber,
    /// SPE's `X`, `Y` or `W`.
    AnyString,
    Edge,
    Angle,
    Undeclared,
}

#[derive(Clone, Debug)]
pub struct UnknownFeature {
    pub name: String,
    pub similar: Option<Meant>,
    pub declared: Vec<String>,
    /// The fix, where that is more than another name.
    pub suggestion: Option<Suggestion>,
}

#[derive(Clone, Debug)]
pub enum Duplicate {
    Name {
        name: String,
        first: Span,
        declared_as: Declared,
    },
    Diacritic(String),
    /// A rule is named `cascade`.
    Cascade,
}

#[derive(Clone, Copy, Debug)]
pub enum Declared {
    Segment,
    Class,
    Feature,
    FeatureOrGroup,
    Rule,
}

#[derive(Clone, Debug)]
pub enum BadValue {
    SegmentInBrackets(String),
    NoValue(String),
    ZeroWithVariable,
    SignOnGroup(String),
    SignOnDefault(String),
    NegatedVariable(Variable),
    NegationOutsidePattern,
    Contradiction(String),
    VariableOutsideRule(Variable),
    ZeroInSet,
}

#[derive(Clone, Debug)]
pub enum Unbound {
    NeverCaptured(u32),
    Never(Variable),
    Sometimes(Variable),
}

#[derive(Clone, Debug)]
pub struct VariableClash {
    pub variable: Variable,
    pub first: Span,
}

#[derive(Clone, Debug)]
pub enum BadTarget {
    Edge,
    Starred,
    MayBeEmpty,
    InsertionOnTier,
}

#[derive(Clone, Debug)]
pub enum BadOutput {
    ListLengths {
        target: usize,
        output: usize,
    },
    NothingToChange,
    Capture(Variable),
    Edge,
    NotOneString,
    /// `[L +voice]` with a list, or with values that contradict the class.
    NarrowedClass,
}

#[derive(Clone, Debug)]
pub enum BadClass {
    Circular(String),
    HoldsVariable(Variable),
    CaptureOfString(u32),
    NotSingleSegments(ClassUse),
}

/// What a class of single segments is needed for.
#[derive(Clone, Copy, Debug)]
pub enum ClassUse {
    Tier,
    SearchPart(&'static str),
    InBrackets,
    Question,
}

#[derive(Clone, Debug)]
pub enum BadSearch {
    Repeated { search: String, keyword: String, first: Span },
    Missing { search: String, keywords: Vec<&'static str> },
    Direction(String),
}

#[derive(Clone, Debug)]
pub enum BadSyllables {
    /// With the first.
    SecondBlock(Span),
    SecondLine(String, Span),
    NoNucleus,
    EmptyNucleus,
    /// The block asks about the structure that it defines.
    Circular,
    StressInBlock,
    MarkInBlock,
    /// This name in a `barrier` line is no transparent mark, or is a stress mark.
    NoBarrier(String),
    EdgeInBlock,
    /// `[+coda]` in an output or a declaration.
    PositionSet,
    BoundaryRewritten,
    SyllableNotAlone,
    SyllableOnTier,
    /// `σ` is the output, and not the target.
    SyllableWritten,
    /// `σ` is the target, and the output is no change of its head.
    SyllableReplaced,
    /// It is named in a rule.
    StressMark(Stress),
    /// In a test, a stress mark has no nucleus after it.
    LoneStress,
}

#[derive(Clone, Debug)]
pub struct Unreadable {
    pub name: String,
    /// Where an import was looked for.
    pub path: Option<PathBuf>,
    pub reason: Unread,
}

#[derive(Clone, Debug)]
pub enum Unread {
    Missing,
    /// What the caller's reader said.
    Refused(String),
    TooLarge,
    ListTooLarge,
    NotText(NotText),
}

/// The files, each of which uses the next, and the last the first.
#[derive(Clone, Debug)]
pub struct ImportCycle(pub Vec<PathBuf>);

#[derive(Clone, Debug)]
pub enum BadTable {
    NoRowOfValues,
    NoColumnOfValues,
    NoHeader,
    Row(RowFault),
    /// Both count from 1.
    Cell {
        row: usize,
        column: usize,
        fault: BadCell,
    },
}

#[derive(Clone, Debug)]
pub enum BadCell {
    InvisibleInName(char),
    NoHeading,
    NoName,
    RowEndsEarly,
    NoValue { text: String, row: String, heading: String },
}

#[derive(Clone, Debug)]
pub enum SameFeatures {
    /// A feature change gives `first`.
    Pair {
        first: String,
        twin: String,
        other: Span,
    },
    /// Each twin, and the segment that it equals.
    InTable(Vec<[String; 2]>),
    More(usize),
}

/// What was made of a table where it had to be interpreted.
#[derive(Clone, Debug)]
pub enum TableReading {
    Skipped {
        skipped: Vec<TablePart>,
        names: TablePart,
    },
    /// Segments, each with a feature for which it has a contour.
    Contours(Vec<[String; 2]>),
    /// Segments that are listed again with other features left unspecified.
    Merged(Vec<String>),
}

#[derive(Clone, Debug)]
pub enum TablePart {
    Column(String),
    /// From 1.
    UnheadedColumn(usize),
    Row(String),
}

/// What is wrong with the file of `inventory from`.
#[derive(Clone, Debug)]
pub enum BadList {
    NoColumn(String, NoColumn),
    Row(RowFault),
    NoSegments(Option<SkippedWords>),
}

/// The words of such a file that could not be read, and the first of them.
#[derive(Clone, Debug)]
pub struct SkippedWords {
    pub count: usize,
    pub line: usize,
    pub word: String,
    pub misspelling: Misspelling,
}

/// What an unknown feature was probably meant as.
#[derive(Clone, Debug)]
pub enum Meant {
    /// This feature, which has the other names too.
    Similar {
        name: String,
        others: Vec<String>,
    },
    /// The values that this feature system has for its `+`, and for its `-` if there are any.
    Values(&'static str, Option<&'static str>),
    /// A feature of `use ipa`, in a grammar that declares nothing.
    Library,
    /// A feature of `use tone`, in a grammar without it.
    Tone,
    Syllable,
}

/// An error, with what the text that has it was probably meant to say.
#[derive(Clone, Debug)]
pub struct Explained {
    pub error: Mistake,
    pub doubt: Doubt,
}
