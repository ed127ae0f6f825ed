//! Guesses the delimiter. Punctuation in a gloss differs from one in that it is missing from some
//! rows, has a space after it, varies in number, and comes late in the row.

use super::{Delimiter, Doubt, Row, SAMPLE_BYTES, rows};
use std::cmp::Reverse;

const SAMPLE_ROWS: usize = 200;
/// Rows of one cell that may stand above a table.
const TITLES: usize = 5;

#[derive(Clone, Copy, Debug)]
pub struct Guess {
    pub delimiter: Delimiter,
    fit: Fit,
}

/// Greater is likelier; earlier fields count first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// Rows that it splits without leaving a quote stranded.
    split: usize,
    is_tab: bool,
    is_unspaced: bool,
    /// The most rows with one number of cells.
    alike: usize,
}

impl Guess {
    /// The doubt about the first of some guesses, if the second fits as well.
    pub fn doubt(guesses: &[Guess]) -> Option<Doubt> {
        let [first, second, ..] = guesses else { return None };
        (first.fit == second.fit)
            .then_some(Doubt::Delimiter { taken: first.delimiter, rival: second.delimiter })
    }
}

/// The delimiters that make a table of the text, the likeliest first. None do if it has one column.
/// One that is `given`, or that the text declares, has no rival.
pub fn likely_delimiters(text: &str, given: Option<Delimiter>) -> Vec<Guess> {
    let declared = text.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.get(..1));
    if let Some(delimiter) = given.or(declared.and_then(Delimiter::named)) {
        return vec![Guess { delimiter, fit: Fit::default() }];
    }
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    // A last line that is cut short would favour whichever comes first in it.
    let whole_lines = sample.rfind(['\n', '\r']).filter(|_| text.len() + 4 > SAMPLE_BYTES);
    let sample = whole_lines.map_or(sample, |end| &sample[..end]);
    let mut guesses: Vec<_> = [Delimiter::TAB, Delimiter::SEMICOLON, Delimiter::COMMA]
        .into_iter()
        .filter_map(|delimiter| assess(sample, delimiter))
        .collect();
    guesses.sort_by_key(|&(guess, first_cells)| (Reverse(guess.fit), first_cells));
    guesses.into_iter().map(|(guess, _)| guess).collect()
}

/// The fit, and the length of all the first cells.
fn assess(sample: &str, delimiter: Delimiter) -> Option<(Guess, usize)> {
    let is_tab = delimiter == Delimiter::TAB;
    let has_content = |row: &Row| !row.is_blank() && !row.text(0).starts_with("//");
    let top: Vec<Row> =
        rows(sample, delimiter).map_while(Result::ok).filter(has_content).take(SAMPLE_ROWS).collect();
    let cuts_a_quotation = |row: &Row| {
        let unpaired =
            row.cells.iter().filter(|cell| !cell.quoted && cell.text.matches('"').count() % 2 == 1);
        unpaired.filter(|cell| cell.text.len() > 1).count() > 1
    };
    let is_split = |row: &Row| row.cells.len() > 1 && (is_tab || !cuts_a_quotation(row));
    let above = top.iter().position(is_split)?;
    let split: Vec<&Row> = top.iter().filter(|row| is_split(row)).collect();
    let is_table = is_tab || above == 0 || split.len() * 2 > top.len() - above.min(TITLES);
    let later_cells = || split.iter().flat_map(|row| &row.cells[1..]);
    let spaced = later_cells().filter(|cell| sample[cell.span.clone()].starts_with(' ')).count();
    let alike = |row: &&Row| split.iter().filter(|other| other.cells.len() == row.cells.len()).count();
    let fit = Fit {
        split: split.len(),
        is_tab,
        is_unspaced: spaced * 2 < later_cells().count(),
        alike: split.iter().map(alike).max()?,
    };
    is_table.then(|| (Guess { delimiter, fit }, split.iter().map(|row| row.cells[0].span.len()).sum()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn punctuation_in_a_gloss_is_no_delimiter() {
        for (text, expected) in [
            ("ev,ev,house; home", Some(',')),
            ("ev,house; home\nat,horse, mare; steed\n", Some(',')),
            ("ev, ev, house; home", Some(',')),
            ("ev,ev,house;home", Some(',')),
            ("ev;house,home,hut", Some(';')),
            ("ev;ev;house, home", Some(';')),
            ("\"a;b\",ev\n", Some(',')),
            ("tad;1,5\n", Some(';')),
            ("ev\thouse, home\nat\thorse, mare\tx\n", Some('\t')),
            ("sep=|\na|b,c\n", Some('|')),
            ("ev\nat\nkitab; defter\nsu\nel\n", None),
        ] {
            assert_eq!(
                likely_delimiters(text, None).first().map(|guess| guess.delimiter.char()),
                expected,
                "{text}"
            );
        }
    }

    #[test]
    fn an_even_choice_is_doubted() {
        assert!(Guess::doubt(&likely_delimiters("ev,ev;home", None)).is_some());
        assert!(Guess::doubt(&likely_delimiters("ev,ev; home", None)).is_none());
    }
}
