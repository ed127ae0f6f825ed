//! The segments that occur in a word list, for `inventory from`.

use super::mistake::{BadList, Checked, SkippedWords, fault};
use crate::diagnostic::Span;
use crate::fst::{Numbering, Symbol};
use crate::limits;
use crate::phonology::{Inventory, Reader, Segments};
use crate::syntax::ast::Name;
use crate::text::delimited::{Delimiter, rows};
use crate::text::lexicon::{Column, Shape};
use crate::text::{nfd, shortened};
use rustc_hash::FxHashMap;

/// The shape of a table, and whether spaces separate segments, are told from this much of it.
const SAMPLE_BYTES: usize = 64 * 1024;

pub struct WordList {
    pub span: Span,
    /// A form on each line, which is the line that it had in the file.
    text: String,
}

#[derive(Default)]
pub struct Found {
    /// In the order in which they first occur.
    pub members: Numbering<Symbol>,
    /// For those that are never typed as phonc would print them.
    pub spellings: Vec<(Symbol, String)>,
    pub skipped: Option<SkippedWords>,
}

impl WordList {
    pub fn new(text: String, path: &Name, column: Option<&Name>) -> Checked<WordList> {
        let Some(name) = column else { return Ok(WordList { span: path.span, text }) };
        let column = Column::named(&name.text, false);
        let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
        let shape = Shape::of(sample, column, None, Delimiter::TAB)
            .or_else(|lack| fault(name.span, BadList::NoColumn(name.text.clone(), lack)))?;
        let mut forms = String::new();
        for (index, row) in rows(&text, shape.delimiter).enumerate() {
            let row = row.or_else(|reason| fault(path.span, BadList::Row(reason)))?;
            forms.extend(shape.form(index, &row).map(|form| form.replace('\n', " ")));
            forms.extend(text[row.span].matches('\n'));
        }
        Ok(WordList { span: path.span, text: forms })
    }

    /// Segments must be most of what stands between spaces, by far.
    fn is_segmented(&self, inventory: &Inventory, segments: &Segments) -> bool {
        let sample = &self.text[..self.text.floor_char_boundary(SAMPLE_BYTES)];
        let spaced = sample.lines().filter(|line| line.split_whitespace().nth(1).is_some());
        let counts: Vec<usize> = spaced
            .flat_map(str::split_whitespace)
            .filter_map(|part| inventory.count(part, segments))
            .collect();
        3 * counts.iter().filter(|&&count| count == 1).count() > 2 * counts.len()
    }

    pub fn read(&self, reader: &mut Reader) -> Found {
        let (inventory, mut found) = (reader.inventory, Found::default());
        let (is_segmented, mut typed) =
            (self.is_segmented(inventory, &reader.segments), FxHashMap::default());
        for (line, text) in (1..).zip(self.text.lines()) {
            for word in text.split_whitespace() {
                let word = word.trim_matches(|c| inventory.copies(c, &reader.segments));
                if reader.segments.count() > limits::SEGMENTS {
                    return found;
                }
                match if is_segmented { reader.spaced(word) } else { reader.word(word) } {
                    Ok(read) => {
                        if let ([only], true) = (&read[..], is_segmented) {
                            typed.entry(*only).or_insert_with(|| nfd(word));
                        }
                        read.into_iter().for_each(|segment| _ = found.members.number(segment));
                    }
                    Err(fault) => {
                        let first = || SkippedWords {
                            count: 0,
                            line,
                            word: shortened(word),
                            misspelling: fault.misspelling,
                        };
                        found.skipped.get_or_insert_with(first).count += 1;
                    }
                }
            }
        }
        for &member in found.members.values() {
            let spelling =
                typed.remove(&member).or_else(|| reader.usual_spelling(member).map(str::to_string));
            found.spellings.extend(
                spelling
                    .filter(|typed| *typed != nfd(reader.segments.name(member)))
                    .map(|typed| (member, typed)),
            );
        }
        found
    }
}
