//! `unapply`: a line of underlying forms for each surface form. Remarks go to standard error.

use super::apply::engine;
use super::args::Unapply;
use super::console::print;
use super::input::Tally;
use super::load::Context;
use super::{Done, doubts, files};
use crate::analysis::{Inverse, Lexicon};
use crate::limits;
use crate::phonology::Inventory;
use crate::runtime::{Layout, Mapper, UNMAPPED, Unmappable};
use crate::text::{Cuts, counted, grouped, shortened};

/// Forms, shortest first, and how many there are in all; `None` for infinitely many.
type Forms = (Vec<String>, Option<u128>);
type Finder<'a> = Box<dyn Fn(&str) -> Result<Forms, crate::fst::TooLarge> + 'a>;

pub fn run(unapply: &Unapply, context: Context) -> Done {
    let loaded = context.load(&unapply.grammar)?;
    let (cascade, limit) = (loaded.cascade(), unapply.max as usize);
    let mapper = Mapper::new(engine(&loaded, None), Layout::default());
    let too_large = |limit| format!("the inverse is {}", context.settings.over_limit(limit));
    let read = |path| files::read_text(path, unapply.input.encoding).map(|text| (path, text));
    let listed = unapply.lexicon.as_deref().map(read).transpose()?;
    let find: Finder = match &listed {
        Some((path, text)) => {
            context.note_if_segmented(text, path, &mapper);
            let lexicon = Lexicon::new(text, mapper.words(text.as_bytes(), 0..text.len()), cascade);
            if let Some((count, first)) = &lexicon.unmapped {
                let words = counted(*count, "word");
                context
                    .console
                    .note(&format!("{words} of {} cannot be mapped, such as `{first}`", path.display()));
            }
            Box::new(move |surface| {
                let (forms, count) = lexicon.sources(surface, limit);
                Ok((forms, Some(count as u128)))
            })
        }
        None => {
            let inverse = Inverse::new(cascade, context.settings.budget()).map_err(too_large)?;
            Box::new(move |surface| {
                let found = inverse.sources(surface, limit)?;
                Ok((found.words.iter().map(|word| cascade.segments.show(word)).collect(), found.count))
            })
        }
    };
    let known = Inventory::new(cascade.segments.iter().collect(), &cascade.segments);
    let mut tally = Tally::new(context.console);
    tally.watch_for_segments(Mapper::new(engine(&loaded, None), Layout::default()), doubts::JOIN_SEGMENTS);
    tally.for_each_chunk(&unapply.input, Cuts::AfterLines, |chunk, outcome| {
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', chunk) {
            let line = std::mem::replace(&mut start, end + 1)..end;
            if line.len() > limits::WORD_BYTES {
                print(format!("{UNMAPPED}\n"))?;
                outcome.report(&chunk[line.clone()], Unmappable::LongLine.at(line.start));
                continue;
            }
            let words = surface_words(chunk, line, &mapper);
            if words.is_empty() {
                print("\n")?;
            }
            for range in words {
                let surface = String::from_utf8_lossy(&chunk[range.clone()]);
                let found = find(if surface == "∅" { "" } else { &surface })
                    .map_err(|limit| Unmappable::LargeInverse(limit).at(0));
                // A form that nothing maps to may just be mistyped.
                match found.and_then(|found| {
                    if found.0.is_empty() && surface != "∅" {
                        known.cut(&surface, &cascade.segments).map(|_| found).map_err(Into::into)
                    } else {
                        Ok(found)
                    }
                }) {
                    Ok((forms, count)) => {
                        print(forms.join(" ") + "\n")?;
                        remark(&shortened(&surface), forms.len(), count, unapply.lexicon.is_some())
                            .iter()
                            .for_each(|remark| context.console.note(remark));
                    }
                    Err(fault) => {
                        print(format!("{UNMAPPED}\n"))?;
                        outcome.report(
                            surface.as_bytes(),
                            fault.reason.at(range.end.min(range.start + fault.offset)),
                        );
                    }
                }
            }
        }
        Ok(())
    })?;
    tally.finish()
}

/// A line that holds an unnamed segment such as `[+f -g]` is one word.
fn surface_words(chunk: &[u8], line: std::ops::Range<usize>, mapper: &Mapper) -> Vec<std::ops::Range<usize>> {
    let has_bundle = chunk[line.clone()].windows(2).any(|pair| pair == b"[+" || pair == b"[-");
    if has_bundle { vec![line] } else { mapper.words(chunk, line).collect() }
}

fn remark(surface: &str, shown: usize, count: Option<u128>, in_lexicon: bool) -> Option<String> {
    let first = format!("these are the first {shown}, and `--max` gives more");
    match count.map(usize::try_from) {
        Some(Ok(0)) => Some(format!(
            "`{surface}` has no underlying form{}",
            if in_lexicon { " in the lexicon" } else { "" }
        )),
        Some(Ok(count)) if count == shown => None,
        Some(Ok(count)) => Some(format!("`{surface}` has {} underlying forms; {first}", grouped(count))),
        Some(Err(_)) => Some(format!("`{surface}` has finitely but very many underlying forms; {first}")),
        None => Some(format!("`{surface}` has infinitely many underlying forms; {first}")),
    }
}
