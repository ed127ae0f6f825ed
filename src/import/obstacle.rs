//! What keeps a file from being imported.

use crate::compiler::Refusal;
use crate::diagnostic::{Located, Span};
use crate::limits::Excess;
use crate::resolve::mistake::Mistake;

pub type Checked<T> = Result<T, Box<Located<Obstacle>>>;

pub fn refuse<T>(span: Span, obstacle: impl Into<Obstacle>) -> Checked<T> {
    Err(Box::new(span.holding(obstacle)))
}

#[derive(Clone, Debug)]
pub enum Obstacle {
    /// A file that cannot be read, or a limit, as in a grammar.
    Mistake(Mistake),
    Invalid(Invalid),
    Unsupported(Construct),
    Oversize(Oversize),
    /// phonc has an error in this line of the grammar, which the construct became.
    Rejected(String, Box<Rejection>),
    /// There are more than are listed.
    More,
}

#[derive(Clone, Debug)]
pub enum Rejection {
    Mistake(Mistake),
    Refusal(Refusal),
}

impl From<Excess> for Obstacle {
    fn from(excess: Excess) -> Obstacle {
        Obstacle::Mistake(excess.into())
    }
}

impl From<Invalid> for Obstacle {
    fn from(invalid: Invalid) -> Obstacle {
        Obstacle::Invalid(invalid)
    }
}

impl From<Construct> for Obstacle {
    fn from(construct: Construct) -> Obstacle {
        Obstacle::Unsupported(construct)
    }
}

impl From<Oversize> for Obstacle {
    fn from(oversize: Oversize) -> Obstacle {
        Obstacle::Oversize(oversize)
    }
}

/// A limit that only an import has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Oversize {
    Files,
    Steps,
    Proofs,
}

/// What the tool itself does not accept.
#[derive(Clone, Debug)]
pub enum Invalid {
    /// One of these should stand here.
    Expected(Wanted),
    /// What the reader of TOML or CSV says.
    Format(String),
    Undeclared(String),
    Repeated(String),
    Circular(String),
    MapHeader,
    MapRow,
    EpitranRule,
    Value(String),
    /// The lists of an input and an output do not line up.
    Unpaired,
    /// It can only match, and stands in an output.
    NoOutput,
    /// A diacritic without a sound.
    Dangling(String),
    SameMatrix,
    InnerEdge,
    MixedBlock,
    EmptyBlock,
    NoCleanup,
    NoSuchSlice,
    NotOneSegment,
    MovedEdge,
}

#[derive(Clone, Copy, Debug)]
pub enum Wanted {
    Token(&'static str),
    Name,
    Number,
    Element,
    Expression,
    Condition,
    RuleName,
    Modifier,
    Placement,
    LineEnd,
}

/// What the tool accepts, and a grammar cannot state.
#[derive(Clone, Debug)]
pub enum Construct {
    /// It would take more clauses or alternatives than the limit.
    Expansion,
    UnwritableName(String),
    RepeatedTarget,
    // Epitran
    PatternAsKey,
    Regex(String),
    Lookaround,
    OptionalTarget,
    EmptyMatch,
    Metathesis,
    // Lexurgy
    Syllables,
    LiteralRomanizer,
    MarkInsideSymbol(String),
    FirstMark(String),
    FirstMarkLate,
    AccentBefore,
    OverlappingMarks([String; 2]),
    NestedBlocks,
    Sweep,
    Propagation {
        is_undecided: bool,
    },
    Filter,
    SpaceInBlock,
    NestedEnvironment,
    Negation,
    Intersection,
    Capture,
    InexactCapture,
    /// With the expression that it can meet.
    Insertions(Span),
    /// With the earlier insertion whose point can lie inside this expression's target.
    InsertionInside(Span),
    Overlap,
    /// A context can bind a variable in several ways, of which Lexurgy keeps the first.
    Binding,
    RespeltInSweep,
    MeetingMarks,
    /// Accented letters that a rule looks for, and that Lexurgy finds in only one of their encodings.
    UndeclaredLetters(Vec<String>),
    UndeclaredAccent(String),
    /// A text whose accent keeps a symbol from being found only if it is composed.
    AccentInSymbol(String),
    DecomposedSymbol(String),
    MarkInsideLetter(String),
    SoundForSpace,
    MatrixForSpace,
    // snc2fst
    Twins([String; 2]),
    NearestTrigger,
    OverlapFromRight,
    MovedAndChanged,
    UnnamedBundle,
}
