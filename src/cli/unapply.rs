use super::args::Unapply;
use super::console::Printer;
use super::context::{Context, grammar_for};
use super::input::status;
use super::{Done, files};

pub fn run(unapply: &Unapply, context: &Context) -> Done {
    let phonology = context.load_compiled(&unapply.grammar)?;
    let lexicon =
        unapply.lexicon.as_deref().map(|path| files::read_words(path, unapply.input.encoding)).transpose()?;
    let grammar;
    let inverse = match (&lexicon, &unapply.pattern) {
        (Some(lexicon), _) => phonology.inverse_within(lexicon)?,
        (None, Some(pattern)) => {
            grammar = grammar_for("`--pattern`", &phonology)?;
            grammar.inverse_matching(pattern).map_err(|error| context.reported(error))?
        }
        (None, None) => phonology.inverse()?,
    };
    context.console.notes(inverse.notes());
    let listener = |remark| context.console.remark(remark);
    status(inverse.max_forms(unapply.max as usize).unapply_streams(
        unapply.input.streams()?,
        Printer,
        listener,
    ))
}
