use super::args::{Apply, Engine, TraceFormat};
use super::console::Printer;
use super::context::{Context, grammar_for};
use super::input::status;
use super::{Done, Stop};
use phonc::{ErrorKind, Mapper, NewColumn};

pub fn run(apply: &Apply, context: &Context) -> Done {
    let mut mapper = engine(apply, context)?.mark_guesses(apply.mark_guesses);
    if apply.segmented || apply.unsegmented {
        mapper = mapper.segmented(apply.segmented);
    }
    let (streams, listener) = (apply.input.streams()?, |remark| context.console.remark(remark));
    status(if apply.trace {
        mapper.trace_streams(streams, apply.format.unwrap_or(TraceFormat::Text).into(), Printer, listener)
    } else if let Some(column) = &apply.column {
        let column = NewColumn::beside(column)
            .heading(&apply.new_column)
            .has_header(apply.header)
            .delimiter(apply.delimiter);
        mapper.add_column(streams, &column, Printer, listener)
    } else {
        mapper.threads(context.threads).apply_streams(streams, Printer, listener)
    })
}

fn engine(apply: &Apply, context: &Context) -> Result<Mapper, Stop> {
    let chosen =
        context.load_with_warnings(&apply.grammar)?.rules(apply.from.as_deref(), apply.until.as_deref());
    let phonology = chosen.map_err(|error| match error.kind() {
        ErrorKind::Unsupported => {
            Stop::Usage("the rule of `--from` comes after the rule of `--until`".to_string())
        }
        _ => error.into(),
    })?;
    if apply.engine == Engine::Reference {
        return Ok(grammar_for("--engine reference", &phonology)?.interpreter());
    }
    if let Some(warning) = phonology.too_large() {
        context.console.note(&format!("{}, so the slower reference interpreter is used", warning.text));
    }
    Ok(phonology.mapper())
}
