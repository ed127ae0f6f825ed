//! Many words with a result for each, at nearly the speed of one text.

use crate::runtime::{Mapper, Outcome, UNMAPPED, UnmappedWord};

/// Words are joined into texts of about this size.
const BATCH_BYTES: usize = 64 * 1024;

fn map_alone(mapper: &mut Mapper, word: &str) -> Result<String, UnmappedWord> {
    let mut outcome = Outcome::default();
    mapper.map(word.as_bytes(), &mut outcome);
    outcome.into_result()
}

/// Gives `each` every word with its result, in order. Once `goes_on` fails, no more are taken.
pub fn map_each<W: AsRef<str>>(
    mapper: &mut Mapper,
    mut words: impl Iterator<Item = W>,
    mut goes_on: impl FnMut(usize) -> bool,
    mut each: impl FnMut(&str, Result<String, UnmappedWord>),
) {
    let (mut batch, mut text, mut done) = (Vec::new(), String::new(), 0);
    while goes_on(done) {
        text.clear();
        while let Some(word) = (text.len() < BATCH_BYTES).then(|| words.next()).flatten() {
            // A word of several lines would be taken for several words.
            text.extend([if word.as_ref().contains('\n') { "" } else { word.as_ref() }, "\n"]);
            batch.push(word);
        }
        if batch.is_empty() {
            return;
        }
        let mut outcome = Outcome::default();
        let at_once = mapper.can_repeat();
        mapper.map(if at_once { text.as_bytes() } else { &[] }, &mut outcome);
        let (any_unmapped, lines) = (outcome.unmapped > 0, outcome.into_text());
        done += batch.len();
        for (word, line) in batch.drain(..).zip(lines.split('\n').chain(std::iter::repeat(""))) {
            let word = word.as_ref();
            let is_settled = at_once && !((any_unmapped && line.contains(UNMAPPED)) || word.contains('\n'));
            each(word, if is_settled { Ok(line.to_string()) } else { map_alone(mapper, word) });
        }
    }
}
