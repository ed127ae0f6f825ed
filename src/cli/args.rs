//! The commands and their flags. The comments here are the text of `--help`.

use crate::{Delimiter, Encoding, MOST_STATES};
use clap::{Args, ColorChoice, Parser, Subcommand, ValueEnum, value_parser};
use std::path::PathBuf;

/// Checks, classifies, compiles and runs phonological grammars.
#[derive(Parser)]
#[command(
    name = "phonc",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  phonc apply turkish.phon -w ev+lAr      map one word
  phonc check turkish.phon                find mistakes, and see how local each rule is
  phonc explain turkish.phon harmony      see why

Exit status: 0 success, 1 a fault in the input or a failed test, 2 wrong usage."
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// The most states that a machine may have [default: 100000; 1000 for one pass of `apply`]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u32).range(1..=MOST_STATES as i64), help_heading = "General options")]
    pub max_states: Option<u32>,
    /// How many threads to use [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..=1024), help_heading = "General options")]
    pub threads: Option<u16>,
    /// When to colour messages
    #[arg(
        long,
        global = true,
        value_name = "WHEN",
        default_value = "auto",
        help_heading = "General options"
    )]
    pub color: ColorChoice,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Report mistakes, and say how local each rule and the cascade are
    Check(Check),
    /// Map underlying forms to surface forms
    Apply(Apply),
    /// Run a grammar's `test` lines, or score it against attested forms
    Test(Test),
    /// Show the evidence for a rule's verdict, or explain a message's code
    Explain(Explain),
    /// Write the transducer: to run later, for other tools, or as a picture
    Compile(Compile),
    /// Show the feature chart, the members of a class, or the class of some segments
    Inventory(Inventory),
    /// List the underlying forms of surface forms
    Unapply(Unapply),
    /// Decide whether two grammars or machines map every word alike
    Equiv(Equiv),
    /// Show which rules feed or bleed which, and which commute
    Order(Order),
    /// Write one HTML page about a grammar
    Report(Report),
    /// Learn a transducer from pairs of underlying and surface forms
    Learn(Learn),
    /// Write pairs from which a learner is sure to recover a grammar
    Sample(Sample),
    /// Turn rules for Lexurgy, Epitran or snc2fst into a grammar
    Import(Import),
    /// Tidy the spaces and indentation of grammars
    Fmt(Fmt),
    /// Run the language server for an editor
    Lsp {
        /// Accepted because editors pass it; standard input and output are always used
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
#[command(after_help = "\
The grammar gives what the tool gives. If it cannot, nothing is written, and each construct
that stands in the way is named with its line.

Examples:
  phonc import changes.lsc -o changes.phon
  phonc import epitran/data/map/fra-Latn.csv -o french.phon
  phonc import votic/config.toml -o votic.phon")]
pub(super) struct Import {
    /// A Lexurgy .lsc file, one of Epitran's map/CODE.csv, or an snc2fst config.toml
    pub file: PathBuf,
    /// The .phon file to write; `-` is standard output
    #[arg(short, long, value_name = "OUT", default_value = "-")]
    pub output: PathBuf,
    /// The tool that FILE is for [default: by its extension]
    #[arg(long, value_name = "TOOL")]
    pub from: Option<Source>,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Source {
    Epitran,
    Lexurgy,
    Snc2fst,
}

#[derive(Args)]
pub(super) struct Fmt {
    /// The .phon files to rewrite; `-` reads standard input and prints the result
    #[arg(required = true, value_name = "GRAMMAR")]
    pub grammars: Vec<PathBuf>,
    /// Change nothing: list the files that would change, and exit with status 1 if there are any
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub(super) struct Check {
    /// A .phon grammar or a .pfst machine
    pub grammar: PathBuf,
    #[arg(long, default_value = "human")]
    pub format: CheckFormat,
    /// Exit with status 1 if there is a warning
    #[arg(long)]
    pub deny_warnings: bool,
    /// Only look for mistakes; classify nothing but what `expect` lines name
    #[arg(long, conflicts_with = "alphabet")]
    pub no_verdicts: bool,
    /// The segments to classify over
    #[arg(long, default_value = "inventory")]
    pub alphabet: Space,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum CheckFormat {
    /// Messages drawn on the source
    Human,
    /// One line for each message
    Short,
    /// One object with verdicts and messages
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Space {
    /// The inventory, and what earlier rules write
    Inventory,
    /// Every bundle of the features that a rule mentions
    Omega,
}

#[derive(Args)]
pub(super) struct Words {
    /// Files of words; `-` or none reads standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// A word to use instead of standard input; may be repeated
    #[arg(short, long = "word", value_name = "WORD", allow_hyphen_values = true)]
    pub words: Vec<String>,
    /// The files' encoding, if not UTF-8 or UTF-16: for instance windows-1252
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<Encoding>,
}

fn encoding(name: &str) -> Result<Encoding, &'static str> {
    Encoding::named(name).ok_or("try windows-1252, iso-8859-2, macintosh or utf-16le")
}

fn delimiter(text: &str) -> Result<Delimiter, &'static str> {
    Delimiter::named(text)
        .ok_or("try tab, comma, semicolon, space, or one ASCII character other than a quote")
}

#[derive(Args)]
#[command(after_help = "\
Writes one line for each line read. White space, and punctuation at the ends of a word, are
copied. A word that the grammar cannot cut into segments is printed as <?> and reported.

Examples:
  phonc apply german.phon words.txt > surface.txt
  phonc apply german.phon -w /tad/ --trace
  phonc apply german.phon lexicon.csv --column underlying")]
pub(super) struct Apply {
    /// A .phon grammar or a .pfst machine
    pub grammar: PathBuf,
    #[command(flatten)]
    pub input: Words,
    #[arg(long, default_value = "compiled")]
    pub engine: Engine,
    /// Read and write one word a line, with spaces between its segments
    #[arg(long)]
    pub segmented: bool,
    /// List at most N variants of a word; 1 applies optional rules everywhere, and seeks no others
    #[arg(long, value_name = "N", default_value = "100")]
    pub variants: std::num::NonZeroUsize,
    /// Leave out the dots between syllables; stress marks stay
    #[arg(long)]
    pub no_dots: bool,
    /// Leave the boundaries + - = ‿ out of the results
    #[arg(long)]
    pub no_boundaries: bool,
    /// Append `?` to each output for which a machine from `learn --fill` had to guess
    #[arg(long)]
    pub mark_guesses: bool,
    /// Then say, on standard error, how many words each rule changed, and which rules changed none
    #[arg(long, conflicts_with = "trace")]
    pub stats: bool,
    /// Show the derivation, rule by rule
    #[arg(long, help_heading = "Derivations")]
    pub trace: bool,
    /// How to write the derivation [default: text]
    #[arg(long, requires = "trace", help_heading = "Derivations")]
    pub format: Option<TraceFormat>,
    /// Leave out the rules that did nothing [default: on a terminal, with more than 20 rules]
    #[arg(long, requires = "trace", help_heading = "Derivations")]
    pub only_changes: bool,
    /// Show every rule, however many there are
    #[arg(long, requires = "trace", conflicts_with = "only_changes", help_heading = "Derivations")]
    pub all_rules: bool,
    /// Start with this rule or stage
    #[arg(long, value_name = "RULE", help_heading = "Derivations")]
    pub from: Option<String>,
    /// Stop after this rule, or print the forms of this stage
    #[arg(long, value_name = "RULE", help_heading = "Derivations")]
    pub until: Option<String>,
    /// Read a CSV or TSV table, and add the result beside the column with this heading or number
    #[arg(long, value_name = "COLUMN", conflicts_with_all = ["trace", "words"], help_heading = "Lexicons")]
    pub column: Option<String>,
    /// The first row is a header, although the column is given by number
    #[arg(long, requires = "column", help_heading = "Lexicons")]
    pub header: bool,
    /// What separates the cells: tab, comma, semicolon, space, or a character [default: guessed]
    #[arg(long, value_name = "CHARACTER", value_parser = delimiter, requires = "column", help_heading = "Lexicons")]
    pub delimiter: Option<Delimiter>,
    /// Spaces separate words, even where they seem to separate segments
    #[arg(long, conflicts_with = "segmented", help_heading = "Lexicons")]
    pub unsegmented: bool,
    /// The heading of the new column
    #[arg(
        long,
        value_name = "HEADING",
        default_value = "surface",
        requires = "column",
        help_heading = "Lexicons"
    )]
    pub new_column: String,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Engine {
    /// Transducers in flat tables
    Compiled,
    /// The slow interpreter that follows the language's definition
    Reference,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum TraceFormat {
    Text,
    Markdown,
    Latex,
    Html,
    Json,
}

#[derive(Args)]
pub(super) struct Test {
    /// A .phon grammar; with --pairs, also a .pfst machine
    pub grammar: PathBuf,
    /// Score against a file of underlying and attested forms, in two columns
    #[arg(long, value_name = "FILE")]
    pub pairs: Option<PathBuf>,
    #[command(flatten)]
    pub format: PairsFormat,
}

#[derive(Args)]
pub(super) struct PairsFormat {
    /// The encoding of the pairs, if not UTF-8 or UTF-16
    #[arg(long, value_name = "NAME", value_parser = encoding, requires = "pairs")]
    pub encoding: Option<Encoding>,
    /// What separates the columns: tab, comma, semicolon, space, or a character [default: guessed]
    #[arg(long, value_name = "CHARACTER", value_parser = delimiter, requires = "pairs")]
    pub delimiter: Option<Delimiter>,
}

#[derive(Args)]
pub(super) struct Explain {
    /// A grammar or machine, or a code such as `non-local`; without it, the codes are listed
    #[arg(value_name = "GRAMMAR|CODE")]
    pub subject: Option<PathBuf>,
    /// A rule, or `cascade` for all of them together [default: cascade]
    pub rule: Option<String>,
    /// The segments to classify over
    #[arg(long, default_value = "inventory")]
    pub alphabet: Space,
}

#[derive(Args)]
pub(super) struct Compile {
    /// A .phon grammar or a .pfst machine
    pub grammar: PathBuf,
    /// The file to write, or `-` for standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    /// The format [default: from OUT's extension]
    #[arg(long)]
    pub emit: Option<Emit>,
    /// One rule instead of the cascade
    #[arg(long, value_name = "NAME")]
    pub rule: Option<String>,
    /// Insist on one deterministic machine that starts at this end of the word
    #[arg(long)]
    pub direction: Option<Direction>,
    /// Which machine to export
    #[arg(long, default_value = "minimal")]
    pub form: Form,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Emit {
    /// For `phonc apply` and the other commands
    Pfst,
    /// AT&T text for foma, HFST and OpenFst, with a .syms file beside it
    Att,
    /// States and arcs
    Json,
    /// A picture for Graphviz
    Dot,
    /// A picture
    Svg,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Form {
    /// The fewest states
    Minimal,
    /// States are the last k-1 segments read
    Isl,
    /// States are the last k-1 segments written
    Osl,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Direction {
    /// Read left to right
    Left,
    /// Read right to left
    Right,
}

#[derive(Args)]
#[command(after_help = "\
Examples:
  phonc inventory g.phon                 the feature chart
  phonc inventory g.phon '[-son +cont]'  the members of a class
  phonc inventory g.phon p t k           the natural class of these segments, if there is one")]
pub(super) struct Inventory {
    /// A .phon grammar
    pub grammar: PathBuf,
    /// A class, or some segments
    #[arg(value_name = "CLASS|SEGMENT")]
    pub question: Vec<String>,
    /// Include the segments that only rules write
    #[arg(long)]
    pub surface: bool,
}

#[derive(Args)]
pub(super) struct Unapply {
    /// A .phon grammar or a .pfst machine
    pub grammar: PathBuf,
    #[command(flatten)]
    pub input: Words,
    /// How many forms to list for each word
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = value_parser!(u32).range(1..=1_000_000))]
    pub max: u32,
    /// Keep only the underlying forms that this word list holds
    #[arg(long, value_name = "FILE")]
    pub lexicon: Option<PathBuf>,
    /// Keep only the underlying forms that fit this pattern, written as in a rule: '(C) V (C V)* (C)'
    #[arg(long, value_name = "PATTERN", conflicts_with = "lexicon", allow_hyphen_values = true)]
    pub pattern: Option<String>,
}

#[derive(Args)]
pub(super) struct Equiv {
    /// A .phon grammar or a .pfst machine
    pub first: PathBuf,
    /// Another
    pub second: PathBuf,
    /// Also list the words of this file that come out differently
    #[arg(long, value_name = "FILE")]
    pub words: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Order {
    /// A .phon grammar
    pub grammar: PathBuf,
    /// Compare only these rules; one alone is compared with all others
    #[arg(value_name = "RULE")]
    pub rules: Vec<String>,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub(super) struct Report {
    /// A .phon grammar
    pub grammar: PathBuf,
    /// The page to write, or `-` for standard output
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
}

#[derive(Args)]
pub(super) struct Learner {
    #[arg(long, default_value = "islfla")]
    pub algorithm: Algorithm,
    /// The size of the window [default: the least that fits]
    #[arg(short, value_parser = value_parser!(u16).range(1..=64))]
    pub k: Option<u16>,
    /// The end of the word at which reading starts
    #[arg(long, default_value = "left")]
    pub direction: Direction,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Algorithm {
    /// ISL functions, by merging states
    Islfla,
    /// OSL functions
    Oslfia,
    /// ISL functions, by filling in a fixed structure
    Sosfia,
    /// Any subsequential function; slow on large data
    Ostia,
}

#[derive(Args)]
pub(super) struct Learn {
    /// Two columns, underlying and surface; `∅` is the empty word; `-` reads standard input
    pub pairs: PathBuf,
    /// The .pfst file to write
    #[arg(short, long, value_name = "OUT")]
    pub output: PathBuf,
    #[command(flatten)]
    pub learner: Learner,
    /// Take segments and features from this grammar, rather than taking graphemes
    #[arg(long, value_name = "GRAMMAR")]
    pub inventory: Option<PathBuf>,
    /// Guess the transitions that the data does not show
    #[arg(long)]
    pub fill: bool,
    #[command(flatten)]
    pub format: PairsFormat,
}

#[derive(Args)]
pub(super) struct Sample {
    /// A .phon grammar or a .pfst machine
    pub grammar: PathBuf,
    /// One rule instead of the cascade
    #[arg(long, value_name = "NAME")]
    pub rule: Option<String>,
    #[command(flatten)]
    pub learner: Learner,
    /// The file to write [default: standard output]
    #[arg(short, long, value_name = "OUT", default_value = "-", hide_default_value = true)]
    pub output: PathBuf,
}

impl From<Direction> for crate::Direction {
    fn from(direction: Direction) -> Self {
        if direction == Direction::Left { Self::Left } else { Self::Right }
    }
}

impl From<Algorithm> for crate::Algorithm {
    fn from(algorithm: Algorithm) -> Self {
        match algorithm {
            Algorithm::Islfla => Self::Islfla,
            Algorithm::Oslfia => Self::Oslfia,
            Algorithm::Sosfia => Self::Sosfia,
            Algorithm::Ostia => Self::Ostia,
        }
    }
}

impl From<TraceFormat> for crate::TraceFormat {
    fn from(format: TraceFormat) -> Self {
        match format {
            TraceFormat::Text => Self::Text,
            TraceFormat::Markdown => Self::Markdown,
            TraceFormat::Latex => Self::Latex,
            TraceFormat::Html => Self::Html,
            TraceFormat::Json => Self::Json,
        }
    }
}

impl From<Emit> for crate::Format {
    fn from(emit: Emit) -> Self {
        match emit {
            Emit::Pfst => Self::Pfst,
            Emit::Att => Self::Att,
            Emit::Json => Self::Json,
            Emit::Dot => Self::Dot,
            Emit::Svg => Self::Svg,
        }
    }
}

impl From<Form> for crate::Form {
    fn from(form: Form) -> Self {
        match form {
            Form::Minimal => Self::Minimal,
            Form::Isl => Self::Isl,
            Form::Osl => Self::Osl,
        }
    }
}
