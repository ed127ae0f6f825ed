use super::args::{Apply, Engine, TraceFormat};
use super::console::Printer;
use super::context::{Context, grammar_for};
use super::input::status;
use super::{Done, Stop};
use crate::{ErrorKind, Mapper, NewColumn, Phonology};
use std::io::IsTerminal;

/// A derivation with more rules than this does not fit a terminal.
const MANY_RULES: usize = 20;

pub fn run(apply: &Apply, context: &Context) -> Done {
    let phonology = chosen(apply, context)?;
    let mut mapper = engine(apply, &phonology, context)?
        .mark_guesses(apply.mark_guesses)
        .variants(apply.variants.get())
        .dots(!apply.no_dots)
        .boundaries(!apply.no_boundaries);
    if apply.segmented || apply.unsegmented {
        mapper = mapper.segmented(apply.segmented);
    }
    if apply.stats {
        mapper = mapper.counting();
    }
    let (streams, listener) = (apply.input.streams()?, |remark| context.console.remark(remark));
    let counted = mapper.clone();
    let done = status(if apply.trace {
        let format = apply.format.unwrap_or(TraceFormat::Text);
        let is_too_long = format == TraceFormat::Text
            && std::io::stdout().is_terminal()
            && phonology.rule_names().len() > MANY_RULES;
        let shortens = is_too_long && !apply.all_rules && !apply.only_changes;
        if shortens {
            context.console.note("the rules that did nothing are left out; `--all-rules` shows them");
        }
        mapper.only_changes(shortens || apply.only_changes).trace_streams(
            streams,
            format.into(),
            Printer,
            listener,
        )
    } else if let Some(column) = &apply.column {
        let column = NewColumn::beside(column)
            .heading(&apply.new_column)
            .has_header(apply.header)
            .delimiter(apply.delimiter);
        mapper.add_column(streams, &column, Printer, listener)
    } else {
        mapper.threads(context.threads).apply_streams(streams, Printer, listener)
    });
    if let Some(statistics) = counted.statistics().filter(|_| matches!(done, Ok(()) | Err(Stop::Reported))) {
        context.console.say(statistics.to_string().trim_end());
    }
    done
}

fn chosen(apply: &Apply, context: &Context) -> Result<Phonology, Stop> {
    let chosen =
        context.load_with_warnings(&apply.grammar)?.rules(apply.from.as_deref(), apply.until.as_deref());
    chosen.map_err(|error| match error.kind() {
        ErrorKind::Unsupported => {
            Stop::Usage("the rule of `--from` comes after the rule of `--until`".to_string())
        }
        _ => context.reported(error),
    })
}

fn engine(apply: &Apply, phonology: &Phonology, context: &Context) -> Result<Mapper, Stop> {
    if apply.engine == Engine::Reference {
        return Ok(grammar_for("--engine reference", phonology)?.interpreter());
    }
    if let Some(warning) = phonology.too_large() {
        context.console.note(&format!("{}, so the slower reference interpreter is used", warning.text));
    }
    Ok(phonology.mapper())
}
