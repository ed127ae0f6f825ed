//! Statements as they were written. Names are not yet looked up or normalised.

use crate::diagnostic::Span;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
    pub quoted: bool,
}

#[derive(Clone, Debug)]
pub enum Statement {
    /// Each feature with its other names, as in `syllabic/syl`.
    Features {
        names: Vec<Vec<Name>>,
        privative: bool,
    },
    /// A segment has at most one of the `values`. The `default` names having none.
    Multivalued {
        name: Name,
        default: Option<Name>,
        values: Vec<Name>,
    },
    Group {
        name: Name,
        members: Vec<Name>,
    },
    Segment {
        name: Name,
        base: Option<Name>,
        values: Option<Bundle>,
    },
    Table(Name),
    Use(Name),
    Symbols(Vec<Name>),
    Letters(Vec<Name>),
    Spelling(Vec<Name>),
    Transparent(Vec<Name>),
    Inventory(Vec<Name>),
    /// `inventory from`
    WordList {
        path: Name,
        column: Option<Name>,
    },
    Floating(Vec<Name>),
    /// `stable tone right`
    Stable {
        subject: Name,
        side: Name,
    },
    Class {
        name: Name,
        pattern: Sequence,
    },
    Diacritic {
        marks: Vec<Name>,
        values: Bundle,
        bases: Option<Bundle>,
    },
    Test {
        input: Name,
        /// Its variants.
        outputs: Vec<Name>,
    },
    Expect {
        subject: Name,
        class: Name,
        k: Option<Name>,
    },
    Rule {
        name: Name,
        modifiers: Vec<Name>,
        tier: Option<Sequence>,
        clause: Option<Box<Clause>>,
    },
    Clause(Clause),
    Else(Span),
    Again(Name),
    Stage(Name),
    /// The codes of warnings.
    Allow(Vec<Name>),
    Syllables(Span),
    SyllablePart {
        keyword: Name,
        pattern: Sequence,
    },
    /// The line of a `syllables` block that names marks.
    Barrier(Vec<Name>),
    Search(Name),
    SearchPart {
        keyword: Name,
        part: SearchPart,
    },
    /// A line with a syntax error. What it tried to declare is kept, to spare follow-up errors.
    Broken {
        keyword: Option<&'static str>,
        names: Vec<Name>,
    },
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub target: Sequence,
    pub output: Sequence,
    pub environments: Vec<Environment>,
    /// After a second `/`: what stands around each of those.
    pub outer: Option<Box<Environment>>,
    pub exceptions: Vec<Environment>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Environment {
    pub left: Vec<Item>,
    /// The `_`.
    pub focus: Span,
    pub right: Vec<Item>,
}

impl Environment {
    pub fn span(&self) -> Span {
        self.left
            .first()
            .map_or(self.focus, |item| item.span)
            .to(self.right.last().map_or(self.focus, |item| item.span))
    }
}

#[derive(Clone, Debug)]
pub struct Sequence {
    pub items: Vec<Item>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Item {
    pub kind: ItemKind,
    pub capture: Option<u32>,
    pub starred: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ItemKind {
    /// One name or a run of several.
    Names(Name),
    Bundle(Bundle),
    List(Vec<Sequence>),
    Optional(Sequence),
    Angled(Sequence),
    /// What stood in parentheses, in an expansion that keeps it.
    Group(Sequence),
    /// `\p{L}`
    Property(Name),
    Reference(u32),
    Edge,
    Nothing,
}

#[derive(Clone, Debug)]
pub struct Bundle {
    pub values: Vec<Value>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Plus,
    Minus,
    Zero,
}

#[derive(Clone, Debug)]
pub struct Value {
    /// Whether `!` stands before it.
    pub is_negated: bool,
    pub sign: Option<Sign>,
    pub variable: Option<char>,
    pub feature: Name,
    pub is_angled: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum SearchPart {
    Class(Sequence),
    Direction(Name),
    Output(Expression),
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub first: Operand,
    pub rest: Vec<(Operator, Operand)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Subtract,
    Unify,
}

#[derive(Clone, Debug)]
pub enum Operand {
    Name(Name),
    Set(Bundle),
    Projection(Vec<Name>, Box<Expression>),
    Group(Box<Expression>),
}
