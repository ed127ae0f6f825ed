use super::args::Equiv;
use super::console::show;
use super::context::Context;
use super::{Done, fail_after, files};
use crate::ErrorKind;

pub fn run(equiv: &Equiv, context: &Context) -> Done {
    let [first, second] = [context.load_compiled(&equiv.first)?, context.load_compiled(&equiv.second)?];
    let words = equiv.words.as_deref().map(|path| files::read_words(path, None)).transpose()?;
    // The list is still worth having if the question about all words is undecided.
    let comparison = match first.compare(&second) {
        Err(error) if *error.kind() != ErrorKind::Limit => return Err(error.into()),
        comparison => comparison,
    };
    context.console.notes(comparison.iter().flat_map(|comparison| &comparison.notes));
    let printed = comparison.as_ref().map_or(Ok(()), show).and_then(|()| {
        let Some(words) = &words else { return Ok(()) };
        let changes = first.compare_on(&second, words)?;
        context.console.notes(&changes.notes);
        show(format_args!("\n{changes}"))
    });
    if let Err(undecided) = &comparison {
        context.console.error(&undecided.to_string());
    }
    fail_after(printed, !comparison.is_ok_and(|comparison| comparison.difference.is_none()))
}
