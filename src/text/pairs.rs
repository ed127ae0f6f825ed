//! Files of underlying and surface forms, in two columns. The pairs are read from the text as
//! they are needed, and never all held.

use super::delimited::{
    self, Cell, Delimiter, Doubt, Guess, Row, RowFault, guarded, likely_delimiters, unguarded,
};
use super::shortened;
use crate::limits;
use std::borrow::Cow;

#[derive(Clone, Debug)]
pub struct Pair {
    pub line: usize,
    /// Empty for `∅`.
    pub input: String,
    pub output: String,
}

/// Each completes "cannot read FILE: …".
#[derive(Clone, Debug, thiserror::Error)]
pub enum BadPairs {
    #[error("on line {line}, {fault}")]
    Row { line: usize, fault: RowFault },
    #[error(
        "line {line} (`{text}`) does not have two forms; separate them by a tab or comma, and write `∅` for the empty word"
    )]
    NotTwoForms { line: usize, text: String },
    #[error("it holds no pairs")]
    Empty,
}

/// Pairs that have all been found well formed.
pub struct Pairs {
    store: Store,
    count: usize,
    first_spaced: Option<usize>,
    pub doubts: Vec<Doubt>,
}

enum Store {
    /// `skipped` rows stand above the first pair.
    Text {
        text: String,
        delimiter: Delimiter,
        skipped: usize,
        columns: [usize; 2],
    },
    List(Vec<Pair>),
}

/// Headings for the inputs and for the outputs, the surest first.
const HEADINGS: [&[&str]; 2] = [
    &["underlying", "ur", "input", "in", "source", "lexical", "phonemic", "before", "from", "word", "form"],
    &["surface", "sr", "output", "out", "target", "expected", "attested", "phonetic", "after", "to"],
];

pub(super) fn is_usual_heading(text: &str) -> bool {
    HEADINGS.iter().any(|known| known.iter().any(|heading| heading.eq_ignore_ascii_case(text)))
}

/// The columns of inputs and outputs, if this row is a header.
fn headed_columns(row: &Row) -> Option<[usize; 2]> {
    let first_word =
        |cell: &Cell| cell.text.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default().to_lowercase();
    let words: Vec<String> = row.cells.iter().map(first_word).collect();
    let [input, output] =
        HEADINGS.map(|known| known.iter().find_map(|heading| words.iter().position(|word| word == heading)));
    Some([input?, output?])
}

/// A line whose columns any white space separates, and perhaps an arrow.
fn spaced_row<'a>(line: &'a str, text: &str) -> Row<'a> {
    let span_of = |part: &str| {
        let start = part.as_ptr() as usize - text.as_ptr() as usize;
        start..start + part.len()
    };
    let fields = line.split_whitespace().filter(|field| !["->", "→"].contains(field)).take(limits::ROW_CELLS);
    let cells =
        fields.map(|field| Cell { text: field.into(), span: span_of(field), quoted: false, doubtful: false });
    Row { cells: cells.collect(), span: span_of(line) }
}

/// The rows that hold something, each with its line.
fn rows(text: &str, delimiter: Delimiter) -> impl Iterator<Item = Result<(usize, Row<'_>), BadPairs>> {
    let all: Box<dyn Iterator<Item = Result<Row, RowFault>>> = match delimiter {
        Delimiter::SPACE => Box::new(text.lines().map(move |line| Ok(spaced_row(line, text)))),
        _ => Box::new(delimited::rows(text, delimiter)),
    };
    let is_remark = |row: &Row| row.is_blank() || row.is_declaration() || row.text(0).starts_with("//");
    let (mut line, mut counted) = (1, 0);
    all.filter(move |row| !row.as_ref().is_ok_and(is_remark)).map(move |row| {
        let offset = row.as_ref().map_or_else(|fault| fault.offset(), |row| row.span.start);
        line += text[std::mem::replace(&mut counted, offset)..offset].bytes().filter(|&b| b == b'\n').count();
        row.map(|row| (line, row)).map_err(|fault| BadPairs::Row { line, fault })
    })
}

/// How many rows stand above the pairs, and the pairs' columns. A header says which, and any title
/// above it is skipped. Without one they are the first two, after any row numbers.
fn layout(text: &str, delimiter: Delimiter) -> (usize, [usize; 2]) {
    const SAMPLE_ROWS: usize = 200;
    let all = || rows(text, delimiter).map_while(Result::ok).map(|(_, row)| row);
    let mut below_titles = all().enumerate().skip_while(|(_, row)| row.filled() < 2);
    if let Some((titles, header)) = below_titles.next()
        && let Some(columns) = headed_columns(&header)
    {
        let corner = below_titles.next().is_some_and(|(_, data)| header.lacks_corner_above(&data));
        return (titles + 1, columns.map(|column| column + usize::from(corner)));
    }
    let top = || all().take(SAMPLE_ROWS);
    let margin =
        top().filter_map(|row| row.cells.iter().position(|cell| !cell.text.is_empty())).min().unwrap_or(0);
    let numbers: Option<Vec<u64>> =
        top().map(|row| row.text(margin).parse().ok().filter(|_| row.filled() > 2)).collect();
    let counts_rows = numbers.is_some_and(|numbers| {
        numbers.len() > 1
            && numbers[0] <= 1
            && numbers.iter().zip(numbers[0]..).all(|(&found, next)| found == next)
    });
    let first = margin + usize::from(counts_rows);
    (0, [first, first + 1])
}

fn form(cell: &str) -> String {
    let cell = unguarded(cell);
    let bare = [('/', '/'), ('[', ']')]
        .iter()
        .find_map(|&(open, close)| cell.strip_prefix(open)?.strip_suffix(close));
    let is_form =
        |inner: &&str| !inner.is_empty() && !inner.starts_with(['+', '-']) && !inner.contains(['[', '/']);
    let bare = bare.filter(is_form).unwrap_or(cell);
    if bare == "∅" { String::new() } else { bare.to_string() }
}

fn is_spaced(form: &str) -> bool {
    spaced_parts(form).nth(1).is_some()
}

impl From<Vec<Pair>> for Pairs {
    fn from(pairs: Vec<Pair>) -> Pairs {
        let first_spaced =
            pairs.iter().find(|pair| is_spaced(&pair.input) || is_spaced(&pair.output)).map(|pair| pair.line);
        Pairs { count: pairs.len(), first_spaced, doubts: Vec::new(), store: Store::List(pairs) }
    }
}

impl Pairs {
    /// Without a delimiter, given or found, white space separates the columns.
    pub fn read(text: String, given: Option<Delimiter>) -> Result<Pairs, BadPairs> {
        let guesses = likely_delimiters(&text, given);
        let delimiter = guesses.first().map_or(Delimiter::SPACE, |guess| guess.delimiter);
        let (skipped, columns) = layout(&text, delimiter);
        let (mut count, mut first_spaced, mut quote) = (0, None, None);
        for row in rows(&text, delimiter).skip(skipped) {
            let (line, row) = row?;
            let forms = columns.map(|column| row.text(column));
            if forms.iter().any(|form| form.is_empty() || form.contains('\n')) {
                let cells: Vec<&str> = row.cells.iter().map(|cell| &*cell.text).collect();
                return Err(BadPairs::NotTwoForms { line, text: shortened(cells.join(" ").trim()) });
            }
            let holds_parts = |cell: &&str| cell.contains(char::is_whitespace) && is_spaced(&form(cell));
            first_spaced = first_spaced.or_else(|| forms.iter().any(holds_parts).then_some(line));
            (count, quote) = (count + 1, quote.or_else(|| row.doubt(line)));
        }
        let doubts = Guess::doubt(&guesses).into_iter().chain(quote).collect();
        (count > 0)
            .then_some(Pairs {
                store: Store::Text { text, delimiter, skipped, columns },
                count,
                first_spaced,
                doubts,
            })
            .ok_or(BadPairs::Empty)
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn iter(&self) -> Box<dyn Iterator<Item = Pair> + '_> {
        match &self.store {
            Store::List(pairs) => Box::new(pairs.iter().cloned()),
            Store::Text { text, delimiter, skipped, columns } => {
                Box::new(rows(text, *delimiter).skip(*skipped).map_while(Result::ok).map(|(line, row)| {
                    let [input, output] = columns.map(|column| form(row.text(column)));
                    Pair { line, input, output }
                }))
            }
        }
    }

    /// The first line on which a form has spaces inside. They then separate segments throughout.
    pub fn first_spaced(&self) -> Option<usize> {
        self.first_spaced
    }
}

/// The parts of a form between spaces. An unnamed segment such as `[+f -g]` is not split.
pub fn spaced_parts(form: &str) -> impl Iterator<Item = &str> {
    let mut in_brackets = false;
    let separates = move |c: char| {
        in_brackets = (in_brackets || c == '[') && c != ']';
        c.is_whitespace() && !in_brackets
    };
    form.split(separates).filter(|part| !part.is_empty())
}

/// A pair as a line of a TSV file that [`Pairs::read`] reads back.
pub fn line(input: &str, output: &str) -> String {
    format!("{}\t{}\n", cell(input), cell(output))
}

fn cell(form: &str) -> Cow<'_, str> {
    match form {
        "" => "∅".into(),
        _ if form.starts_with('"') => format!("\"{}\"", form.replace('"', "\"\"")).into(),
        _ if form.starts_with('\'') => guarded(form),
        _ => form.into(),
    }
}
