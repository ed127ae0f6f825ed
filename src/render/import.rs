//! Why something is not imported, and the warnings and comments that phonc adds to what is.

use super::Voice;
use super::diagnostic::{Diagnostic, Heading};
use super::words::{as_sentence, listed, quoted};
use crate::diagnostic::{Code, Located, Span};
use crate::import::obstacle::{Construct, Invalid, Obstacle, Oversize, Rejection, Wanted};
use crate::import::{Caution, Note, Tool};
use crate::limits;
use crate::text::{grouped, shortened, shortened_to, with_carrier};

const ENCODINGS: &str =
    "Lexurgy tells a composed letter from a letter with a separate accent, and a grammar reads both alike";

fn name(tool: Tool) -> &'static str {
    match tool {
        Tool::Epitran => "Epitran",
        Tool::Lexurgy => "Lexurgy",
        Tool::Snc2fst => "snc2fst",
    }
}

fn cited(text: &str) -> String {
    quoted(with_carrier(&shortened(text)))
}

/// The first few, with "or" between them.
fn some_letters(letters: &[String]) -> String {
    const SHOWN: usize = 4;
    let mut shown = Vec::from_iter(letters.iter().take(SHOWN).map(|letter| cited(letter)));
    if letters.len() > SHOWN {
        shown.push("another".to_string());
    }
    listed(shown, "or")
}

pub fn note(note: &Note) -> String {
    match note {
        Note::Imported(tool, file) => format!("Imported from {file} ({}).", name(*tool)),
        Note::File(file) => format!("From {file}; each rule is named after its line."),
        Note::Hangul => "A syllable of Hangul is read as its letters.".to_string(),
        Note::Idle(text) => format!("Changes no word: {text}"),
        Note::Propagated => "This gives what repeating the rule until nothing changes gives.".to_string(),
        Note::Respelling => {
            "Lexurgy spells each sound from its features, with as few diacritics as it can.".to_string()
        }
        Note::Caution(found) => as_sentence(&caution(Span::default(), found).message),
    }
}

pub fn caution(span: Span, caution: &Caution) -> Diagnostic {
    let it = Heading(Code::LikelyIntent, span);
    match caution {
        Caution::RepeatedCleanup { name } => it
            .says(format!(
                "Lexurgy runs {} once more before the final romanizer, and that can change a word again",
                cited(name)
            ))
            .help(format!("to leave that run out, write `{name}:` and under it `off` before the romanizer")),
        Caution::EmptyCapture => it
            .says("at the far end of a context, Lexurgy captures no sound for a negation")
            .help("to capture the sound, write `([]&!x)$1` for `!x$1`"),
        Caution::ShorterMemberFirst { shorter, longer, member } => it
            .says(format!(
                "Lexurgy takes the first member of a list that fits, so it prefers {} to {}",
                cited(shorter),
                cited(longer)
            ))
            .related(*member, "listed later")
            .help(format!("to prefer the longer one, list {} before {}", cited(longer), cited(shorter))),
        Caution::BindsOnce => it
            .says("Lexurgy keeps what the first match of this context binds, and tries no other if the right context then fails")
            .help("to try each, list them as environments of their own: `{[]$1 [] _ $1, []$1 _ $1}` for `[]$1 []? _ $1`"),
        Caution::SkippedInsertion { earlier } => it
            .says("Lexurgy skips this insertion wherever an earlier expression rewrites the sound after it")
            .related(*earlier, "the earlier expression")
            .help("to apply both, list the insertion first"),
        Caution::DecomposedLetter(letter) => it
            .says(format!("{} is typed here as a letter and a separate accent, so Lexurgy writes two sounds", cited(letter)))
            .help(format!("to make it one sound, declare `Symbol {letter}`")),
        Caution::ComposedInput(letters) => it
            .says(format!("Lexurgy finds {} only where a word has it as one character, and the grammar finds it in either encoding", some_letters(letters)))
            .help(format!("to make Lexurgy do so too, declare `Symbol {}`", letters.join(", "))),
        Caution::RepeatedSpaces => it
            .says("to Lexurgy, two spaces in a row hold an empty word, and to the grammar they are one `$$`")
            .help("put one space between words; then both give the same"),
    }
}

impl Voice<'_> {
    pub fn obstacle(self, tool: Tool, Located { span, what }: &Located<Obstacle>) -> Diagnostic {
        const QUOTED_LINE: usize = 200;
        let it = Heading(Code::NotImported, *span);
        match what {
            Obstacle::Mistake(mistake) => self.mistake(&span.holding(mistake.clone())),
            Obstacle::Invalid(found) => invalid(Heading(Code::Syntax, *span), name(tool), found),
            Obstacle::Unsupported(construct) => unsupported(it, construct),
            Obstacle::Oversize(oversize) => {
                let (limit, what) = match oversize {
                    Oversize::Files => (limits::IMPORT_FILES, "files"),
                    Oversize::Steps => {
                        (limits::IMPORT_STEPS, "steps to write its rules out and compare them")
                    }
                    Oversize::Proofs => {
                        (limits::IMPORT_PROOFS, "`propagate` rules, and as many intermediate romanizers")
                    }
                };
                Heading(Code::Limit, *span)
                    .says(format!("an import takes at most {} {what}", grouped(limit)))
                    .help("import the rules in parts")
            }
            Obstacle::Rejected(line, rejection) => {
                let own = match &**rejection {
                    Rejection::Mistake(mistake) => self.mistake(&span.holding(mistake.clone())),
                    Rejection::Refusal(refusal) => super::lowering::refusal(refusal),
                };
                let it = if own.code == Code::Limit { Heading(Code::Limit, *span) } else { it };
                let said = it.says(format!("this cannot be imported: {}", own.message));
                let said = if line.is_empty() {
                    said
                } else {
                    said.note(format!("in a grammar it would be `{}`", shortened_to(line, QUOTED_LINE)))
                };
                Diagnostic { witness: own.witness, ..said }
            }
            Obstacle::More => Heading(Code::Limit, *span)
                .says(format!("only the first {} errors are listed", limits::ERRORS)),
        }
    }
}

fn invalid(it: Heading, tool: &str, found: &Invalid) -> Diagnostic {
    match found {
        Invalid::Expected(wanted) => {
            let wanted = match wanted {
                Wanted::Token(token) => &quoted(token),
                Wanted::Name => "a name",
                Wanted::Number => "a number",
                Wanted::Element => "a sound, class or matrix",
                Wanted::Expression => "an expression",
                Wanted::Condition => "a condition `(in? … […])`",
                Wanted::RuleName => "a declaration, or a rule's name with its colon",
                Wanted::Modifier => "a modifier or a filter",
                Wanted::Placement => "`before`, `first` or `floating`",
                Wanted::LineEnd => "the end of the line",
            };
            it.says(format!("this cannot be read as {tool}: expected {wanted}"))
        }
        Invalid::Format(reason) => {
            it.says(format!("this cannot be read as {tool}: {}", shortened_to(reason.trim_end(), 200)))
        }
        Invalid::Undeclared(name) => it.says(format!("{} is not declared", cited(name))),
        Invalid::Repeated(name) => it.says(format!("{} is given twice", cited(name))),
        Invalid::Circular(name) => it.says(format!("{} is defined by itself", cited(name))),
        Invalid::MapHeader => it
            .says("a map of Epitran starts with the line `Orth,Phon`")
            .help("for a table of features, write `segments from \"FILE\"` in a grammar"),
        Invalid::MapRow => it
            .says("this row does not have the cells that Epitran needs")
            .help("a map has two in a row, and a `strip` file one"),
        Invalid::EpitranRule => it.says("this is neither `a -> b / X _ Y` nor `::name:: = …`"),
        Invalid::Value(value) => it.says(format!("{} is not a value that {tool} takes here", cited(value))),
        Invalid::Unpaired => it.says("this list in an output has no list of its length in the input"),
        Invalid::NoOutput => it.says("this can only be matched, and stands in an output"),
        Invalid::Dangling(mark) => it.says(format!("the diacritic {} has no sound to stand on", cited(mark))),
        Invalid::SameMatrix => it.says("an earlier symbol has the same matrix"),
        Invalid::InnerEdge => it
            .says("`$` can stand only at the far end of a context")
            .help("the space between two words is `$$`"),
        Invalid::MixedBlock => {
            it.says("one block has both `Then` and `Else`").help("put parentheses around one of them")
        }
        Invalid::EmptyBlock => it.says("no expression follows this").help("write `unchanged`"),
        Invalid::NoCleanup => it.says("`off` must stand alone, under the name of a cleanup rule that is on"),
        Invalid::NoSuchSlice => {
            it.says("an index lies outside its window").help("`INR` and `TRM` are counted from 1")
        }
        Invalid::NotOneSegment => it.says("`unify`, `subtract` and `proj` take single segments"),
        Invalid::MovedEdge => it
            .says("this can move or change an edge of the word")
            .help("an empty class matches the edges too"),
    }
}

fn unsupported(it: Heading, construct: &Construct) -> Diagnostic {
    let no = |what: &str| it.says(format!("cannot import {what}"));
    match construct {
        Construct::Expansion => no(&format!("what takes more than {} cases to write out", grouped(limits::IMPORT_EXPANSIONS))).help("split the rule"),
        Construct::UnwritableName(name) => no(&format!("the name {}", cited(name))).note("a grammar has no way to write it"),
        Construct::RepeatedTarget => no("this repetition in a target").note("a target has a longest length; only a context can be repeated without end"),
        Construct::PatternAsKey => no("a key that is empty or has a character of a regular expression").note("Epitran searches for a key as a pattern"),
        Construct::Regex(text) => no(&format!("the regular expression at {}", cited(text))),
        Construct::Lookaround => no("a lookaround or `\\b` in this place").note("one at either end of a context can be stated"),
        Construct::OptionalTarget => no("a target that may be empty").help("write the insertion as a rule of its own"),
        Construct::EmptyMatch => no("a rule that can match twice at one point, or has an edge out of its place"),
        Construct::Metathesis => no("this metathesis").note("its target must be just `sw1` and then `sw2`; after a left context, each must have one length"),
        Construct::Syllables => no("syllables").note("Lexurgy parses them by other rules than a `syllables` block does").help("leave out what needs them, and write that in the grammar"),
        Construct::LiteralRomanizer => no("a `literal` romanizer beside diacritics or symbols of several characters").note("a word is cut into segments only once"),
        Construct::MarkInsideSymbol(symbol) => no(&format!("the symbol {}, which holds a diacritic", cited(symbol))),
        Construct::FirstMark(symbol) => no(&format!("a `(first)` diacritic beside the symbol {}", cited(symbol))).note("a mark stands before or after its whole segment"),
        Construct::FirstMarkLate => no("a `(first)` diacritic that is declared after another").note("marks are written in their order of declaration").help("move it up"),
        Construct::AccentBefore => no("a combining accent that stands `(before)`").note("an accent belongs to the letter before it"),
        Construct::OverlappingMarks([one, other]) => no(&format!("the diacritics {} and {}, which share only some features", cited(one), cited(other)))
            .note("Lexurgy may spell a change with a mark that another one undoes"),
        Construct::NestedBlocks => no("blocks that are nested in this way").note("`Else`, `ltr` and `rtl` can stand around plain expressions, and not around steps or other modifiers"),
        Construct::Sweep => no("this `ltr` or `rtl` rule").note("Lexurgy scans its own output again; that is the same as in phonc where each expression writes one sound for one, or with `ltr` for several"),
        Construct::Propagation { is_undecided: false } => no("this `propagate`").note("no sweep and no few repetitions of the rule give its result for every word"),
        Construct::Propagation { is_undecided: true } => no("this `propagate`").note("whether a sweep or a few repetitions give its result could not be decided within the limits"),
        Construct::Filter => no("this in a rule with a filter").note("there, a target is single sounds in a row, each with an output of its own, and all but the last become one sound each"),
        Construct::SpaceInBlock => no("`$$` in a rule with `Else`, a filter, a direction or `propagate`"),
        Construct::NestedEnvironment => no("an environment inside this element").note("one on a whole alternative of the input can be stated"),
        Construct::Negation => no("this negation").note("one of single sounds can be stated, and one of a few strings at the far end of a context"),
        Construct::Intersection => no("this intersection").note("one of single sounds can be stated"),
        Construct::Capture => no("this capture").note("it must hold a string of one of a few lengths, and be bound in the same expression"),
        Construct::InexactCapture => no("this inexact capture").note("it must refer to a list of plain sounds"),
        Construct::Insertions(other) => no("an insertion that can meet another expression at one point")
            .related(*other, "the other")
            .note("an exception or a joint clause would have to say where both match, and these patterns cannot be combined so")
            .help("put `Then:` between the two"),
        Construct::InsertionInside(insertion) => no("a target that can have an earlier insertion inside it")
            .related(*insertion, "the insertion")
            .note("Lexurgy then leaves the target alone")
            .help("put `Then:` between the two"),
        Construct::Overlap => no("alternatives that can overlap one another in this way").help("write them as expressions of their own"),
        Construct::Binding => no("a context that can bind a variable in several ways here")
            .note("Lexurgy keeps the first; that can be stated for a condition of the whole expression, if no repetition without an end leaves the place open")
            .help("let a repetition exclude what stands beyond it, as `@vowel$1 @consonant* _` does"),
        Construct::RespeltInSweep => no("this `ltr` or `rtl` rule")
            .note("a floating diacritic may change how its output is spelt, and its environment or filter depends on that spelling")
            .help("write the output as a matrix, or put `!` after it so that it takes over no diacritic"),
        Construct::MeetingMarks => no("this target, whose floating diacritics would replace those of its output")
            .note("it can have their values without them, and a matrix cannot ask for a diacritic")
            .help("list its sounds, or put `!` after the output so that it takes over no diacritic"),
        Construct::UndeclaredLetters(letters) => no(&format!("a rule that looks for an undeclared accented letter, {}", some_letters(letters)))
            .note(ENCODINGS)
            .help(format!("declare `Symbol {}`; then Lexurgy reads both alike too", letters.join(", "))),
        Construct::UndeclaredAccent(accent) => no(&format!("a rule that looks for the undeclared accent {}", cited(accent)))
            .note(ENCODINGS)
            .help("declare it as a `Diacritic`; then Lexurgy reads both alike too"),
        Construct::AccentInSymbol(text) => no(&format!("a rule that looks for {}, which is a symbol but for its accent", cited(text)))
            .note("Lexurgy finds the symbol there only if the accent is a separate character, and a grammar always finds it"),
        Construct::DecomposedSymbol(symbol) => no(&format!("the symbol {}, which is typed with a separate accent", cited(symbol)))
            .note(ENCODINGS)
            .help(format!("type it composed, as `{symbol}`; then Lexurgy finds it in both")),
        Construct::MarkInsideLetter(letter) => no(&format!("the letter {}, of whose accents only some are diacritics", cited(letter)))
            .help("declare all its accents as diacritics"),
        Construct::SoundForSpace => no("a sound in place of `$$`")
            .note("Lexurgy writes it for each of several spaces in a row, and to a grammar those are one")
            .help("insert the sound with `* => x / _ $$`, and then delete the space with `$$ => *`"),
        Construct::MatrixForSpace => no("a matrix that is paired with `$$`").help("pair `$$` with `$$` to keep the space, or with `*` to delete it"),
        Construct::Twins([first, twin]) => no(&format!("{}, which has the same features as {}", cited(twin), cited(first))).note("snc2fst does not keep them apart"),
        Construct::NearestTrigger => no("a rule that depends on which of several longer triggers is the nearest"),
        Construct::OverlapFromRight => no("windows that can overlap, and depend on a trigger or an edge to their right"),
        Construct::MovedAndChanged => no("a segment that is both moved or copied, and changed"),
        Construct::UnnamedBundle => no("a new segment that is not in the alphabet"),
    }
}
