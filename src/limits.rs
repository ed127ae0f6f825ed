//! Fixed bounds on input. `docs/limits.md` lists them for users.

pub const MEBIBYTE: usize = 1 << 20;

/// The most bytes of a grammar with everything that it imports.
pub const GRAMMAR_BYTES: usize = 16 * MEBIBYTE;
/// The most bytes of a file of pairs, a word list that is held whole, or a `.pfst`.
pub const DATA_BYTES: usize = 128 * MEBIBYTE;
/// One row of a CSV or TSV file.
pub const ROW_BYTES: usize = 16 * MEBIBYTE;
pub const ROW_CELLS: usize = 100_000;
pub const STATEMENT_TOKENS: usize = 200_000;
/// In a grammar with its imports. The syntax tree takes a hundred times the bytes of its text.
pub const GRAMMAR_TOKENS: usize = 2_500_000;
pub const STATEMENTS: usize = 300_000;
/// Brackets inside brackets, classes inside classes, imports inside imports.
pub const NESTING: usize = 64;
pub const FEATURES: usize = 256;
/// Segments of all kinds, also those that rules create. The tables hold them in 16 bits.
pub const SEGMENTS: usize = 60_000;
pub const TABLE_CELLS: usize = 64 * SEGMENTS;
/// Segments may be repeated, as in a table of many inventories.
pub const TABLE_ROWS: usize = 8 * SEGMENTS;
pub const NAME_BYTES: usize = 256;
pub const CLASSES: usize = 10_000;
pub const RULES: usize = 5_000;
/// Items in one pattern, with classes written out.
pub const PATTERN_ITEMS: usize = 20_000;
/// Items in all the patterns of a grammar.
pub const GRAMMAR_ITEMS: usize = 2_000_000;
/// The strings that one clause's target stands for.
pub const TARGET_STRINGS: usize = 5_000;
/// The clauses that one clause of a disjunctive rule stands for.
pub const EXPANSIONS: usize = 64;
/// The clauses, cases or alternatives that one construct of another tool is written out into.
pub const IMPORT_EXPANSIONS: usize = 1_000;
/// The `propagate` rules of one import, and its intermediate romanizers. Each takes machines of its own.
pub const IMPORT_PROOFS: usize = 100;
pub const IMPORT_FILES: usize = 1_000;
/// The work of writing a file's rules out, and of comparing them.
pub const IMPORT_STEPS: usize = 32_000_000;
pub const VARIABLES: usize = 16;
pub const WORD_BYTES: usize = 16 * MEBIBYTE;
/// Segments in a word as rules lengthen it.
pub const WORD_SEGMENTS: usize = 32 * MEBIBYTE;
/// A word as it is written out, and all the forms in its derivation.
pub const OUTPUT_BYTES: usize = 128 * MEBIBYTE;
pub const DERIVATION_BYTES: usize = 16 * MEBIBYTE;
/// The variants of a word that are listed unless more are asked for.
pub const VARIANTS: usize = 100;
/// What is remembered of one word's variants, so as to list each once.
pub const VARIANT_BYTES: usize = 32 * MEBIBYTE;
/// The segments that are scanned in derivations of one word which give no new variant.
pub const WASTED_SEGMENTS: usize = 4_000_000;
/// Segments in one word to learn from, and in the inputs and in the outputs of all distinct pairs.
pub const TRAINING_SEGMENTS: usize = 1_000;
pub const TRAINING_INPUTS: usize = 4_000_000;
pub const TRAINING_OUTPUTS: usize = 16_000_000;
/// The widest window that a learner can be given.
pub const WINDOW: usize = 64;
/// Errors after which reading a grammar stops.
pub const ERRORS: usize = 500;
/// The default limit on states.
pub const STATES: usize = 100_000;
/// The highest limit on states that can be set.
pub const MOST_STATES: usize = 50_000_000;
/// What the constructions under way may hold, at the default limit on states. With the spare
/// capacity of their vectors, and the compiled rules beside them, this keeps a command within 1 GiB.
pub const WORKING_BYTES: usize = 256 * MEBIBYTE;
/// Symbols that one arc of a composed machine writes. Rules that copy can double them at every step.
pub const ARC_OUTPUT: usize = 50_000;
/// The states of one pass of `apply`, unless a limit on states is set.
pub const PASS_STATES: usize = 1_000;

/// The bound that a grammar goes beyond.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Excess {
    NameBytes,
    NestedBrackets,
    NestedClasses,
    NestedImports,
    StatementTokens,
    Statements,
    Features,
    Diacritics,
    FloatingMarks,
    Segments,
    Classes,
    Rules,
    Applications,
    PatternItems,
    GrammarItems,
    TargetStrings,
    Expansions,
    Variables,
    TableCells,
    TableRows,
    TableValues,
}
