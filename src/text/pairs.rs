//! Files of underlying and surface forms, in two columns.

use super::delimited::{self, UnclosedQuote};
use super::shortened;

#[derive(Clone, Debug)]
pub struct Pair {
    pub line: usize,
    /// Empty for `∅`.
    pub input: String,
    pub output: String,
}

/// Headings for the inputs and for the outputs, the surest first.
const HEADINGS: [&[&str]; 2] = [
    &["underlying", "ur", "input", "in", "source", "lexical", "phonemic", "before", "from", "word", "form"],
    &["surface", "sr", "output", "out", "target", "expected", "attested", "phonetic", "after", "to"],
];

/// The columns of inputs and outputs, if this row is a header.
fn headed_columns(cells: &[String]) -> Option<[usize; 2]> {
    let first_word =
        |cell: &String| cell.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default().to_lowercase();
    let words: Vec<String> = cells.iter().map(first_word).collect();
    let [input, output] =
        HEADINGS.map(|known| known.iter().find_map(|heading| words.iter().position(|word| word == heading)));
    Some([input?, output?])
}

/// Each row's line and cells. Without a delimiter, white space separates the columns.
fn rows(text: &str) -> Result<Vec<(usize, Vec<String>)>, String> {
    let Some(delimiter) = delimited::detect_delimiter(text) else {
        let fields = |line: &str| {
            line.split_whitespace().filter(|field| !["->", "→"].contains(field)).map(str::to_string).collect()
        };
        return Ok((1..).zip(text.lines().map(fields)).collect());
    };
    let (mut line, mut counted) = (1, 0);
    let mut line_at = |offset: usize| {
        line += memchr::memchr_iter(b'\n', &text.as_bytes()[std::mem::replace(&mut counted, offset)..offset])
            .count();
        line
    };
    let read = delimited::rows(text, delimiter).map(|row| match row {
        Ok(row) => {
            Ok((line_at(row.span.start), row.cells.into_iter().map(|cell| cell.text.into_owned()).collect()))
        }
        Err(UnclosedQuote(offset)) => Err(format!("on line {}, a quote is never closed", line_at(offset))),
    });
    read.collect()
}

/// The error completes "cannot read FILE: …". A header says which columns to take, and any title
/// above it is skipped. Without one they are the first two.
pub fn read(text: &str) -> Result<Vec<Pair>, String> {
    let mut rows = rows(text)?;
    rows.retain(|(_, cells)| {
        cells.iter().any(|cell| !cell.is_empty())
            && !cells[0].starts_with("sep=")
            && !cells[0].starts_with("//")
    });
    let margin = rows
        .iter()
        .filter_map(|(_, cells)| cells.iter().position(|cell| !cell.is_empty()))
        .min()
        .unwrap_or(0);
    let titles =
        rows.iter().take_while(|(_, cells)| cells.iter().filter(|cell| !cell.is_empty()).count() < 2).count();
    let header = rows.get(titles).and_then(|(_, cells)| headed_columns(cells));
    let (skipped, [input, output]) =
        header.map_or((0, [margin, margin + 1]), |columns| (titles + 1, columns));
    let form = |cell: &String| {
        let bare = [('/', '/'), ('[', ']')]
            .iter()
            .find_map(|&(open, close)| cell.strip_prefix(open)?.strip_suffix(close));
        let bare = bare
            .filter(|inner| {
                !inner.is_empty() && !inner.starts_with(['+', '-']) && !inner.contains(['[', '/'])
            })
            .unwrap_or(cell);
        if bare == "∅" { String::new() } else { bare.to_string() }
    };
    let pair = |(line, cells): &(usize, Vec<String>)| match (cells.get(input), cells.get(output)) {
        (Some(input), Some(output)) if !input.is_empty() && !output.is_empty() => {
            Ok(Pair { line: *line, input: form(input), output: form(output) })
        }
        _ => Err(format!(
            "line {line} (`{}`) does not have two forms; separate them by a tab or comma, and write `∅` for the empty word",
            shortened(cells.join(" ").trim())
        )),
    };
    let pairs = rows[skipped..].iter().map(pair).collect::<Result<Vec<_>, _>>()?;
    if pairs.is_empty() { Err("it holds no pairs".to_string()) } else { Ok(pairs) }
}

/// The parts of a form between spaces. An unnamed segment such as `[+f -g]` is not split.
pub fn spaced_parts(form: &str) -> Vec<&str> {
    let mut in_brackets = false;
    let separates = |c: char| {
        in_brackets = (in_brackets || c == '[') && c != ']';
        c.is_whitespace() && !in_brackets
    };
    form.split(separates).filter(|part| !part.is_empty()).collect()
}

/// Whether the forms are given as segments with spaces between them.
pub fn are_segmented(pairs: &[Pair]) -> bool {
    pairs.iter().any(|pair| [&pair.input, &pair.output].iter().any(|form| spaced_parts(form).len() > 1))
}

/// A form as a cell of a TSV file that [`read`] reads back.
pub fn cell(form: &str) -> String {
    match form {
        "" => "∅".to_string(),
        _ if form.starts_with('"') => format!("\"{}\"", form.replace('"', "\"\"")),
        _ => form.to_string(),
    }
}
