//! `compile` and `report`: the commands that write a grammar out in another form.

use super::args::{self, Compile, Emit, Report};
use super::context::{Context, grammar_for};
use super::output::Output;
use super::{Done, Stop};
use clap::ValueEnum;
use phonc::ExportOptions;

fn format(compile: &Compile) -> Result<Emit, Stop> {
    let by_extension =
        || Emit::from_str(&compile.output.extension()?.to_str()?.replace("gv", "dot"), true).ok();
    let emit = compile.emit.or_else(by_extension).ok_or_else(|| {
        Stop::Usage(format!(
            "cannot tell the format of {}; end it in .pfst, .att, .json, .dot or .svg, or pass `--emit`",
            compile.output.display()
        ))
    })?;
    let misuse = match emit {
        Emit::Att if compile.direction == Some(args::Direction::Right) => {
            Some("AT&T machines are read left to right; leave out `--direction right`")
        }
        Emit::Att if compile.output.extension().is_some_and(|extension| extension == "syms") => {
            Some("that name is needed for the symbol file")
        }
        Emit::Pfst if compile.form != args::Form::Minimal => Some("`--form` is for exports and pictures"),
        _ => None,
    };
    misuse.map_or(Ok(emit), |message| Err(Stop::Usage(message.to_string())))
}

pub fn run(compile: &Compile, context: &Context) -> Done {
    let (emit, phonology) = (format(compile)?, context.load(&compile.grammar)?);
    let (output, beside) =
        (Output::new(&compile.output, phonology.files())?, compile.output.with_extension("syms"));
    let symbols = (emit == Emit::Att && output.is_file())
        .then(|| Output::new(&beside, phonology.files()))
        .transpose()?;
    if let Some(grammar) = phonology.grammar() {
        context.report_errors(&grammar.false_expectations())?;
    }
    let options = ExportOptions::new(emit.into())
        .form(compile.form.into())
        .direction(compile.direction.map(Into::into));
    let export = context.compiled(phonology, compile.rule.as_deref())?.export(options)?;
    context.console.notes(&export.notes);
    if let Some((output, table)) = symbols.zip(export.symbols.as_ref()) {
        output.write(table.as_bytes())?;
    }
    output.write(&export.content)?;
    context.console.say(&format!("wrote {}: {export}", compile.output.display()));
    Ok(())
}

pub fn report(report: &Report, context: &Context) -> Done {
    let phonology = context.load_compiled(&report.grammar)?;
    let output = Output::new(&report.output, phonology.files())?;
    output.write(grammar_for("`report`", &phonology)?.html()?.as_bytes())?;
    context.console.say(&format!("wrote {}", report.output.display()));
    Ok(())
}
