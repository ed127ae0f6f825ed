//! `compile` and `report`: the commands that write a grammar out in another form.

use super::args::{self, Compile, Emit, Report};
use super::context::{Context, grammar_for};
use super::output::Output;
use super::{Done, Stop};
use crate::{Error, ErrorKind, ExportOptions, Phonology};
use clap::ValueEnum;
use std::path::{Path, PathBuf};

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

/// Whether scripts will be written is known only after the work, so such a name is always refused.
fn refuse_control_characters(output: &Path) -> Done {
    let name = output.file_name().unwrap_or_default().to_string_lossy();
    if name.contains(char::is_control) {
        let shown = name.escape_debug();
        return Err(Stop::Usage(format!(
            "the name `{shown}` holds a control character; choose another name"
        )));
    }
    Ok(())
}

pub fn run(compile: &Compile, context: &Context) -> Done {
    refuse_control_characters(&compile.output)?;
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
    let phonology = context.compiled(phonology.clone(), compile.rule.as_deref())?;
    let may_be_several =
        symbols.is_some() && compile.form == args::Form::Minimal && compile.direction.is_none();
    let export = match phonology.export(options) {
        Err(error) if *error.kind() == ErrorKind::Limit && may_be_several => {
            return chain(&phonology, &compile.output, context);
        }
        export => export?,
    };
    context.console.notes(&export.notes);
    if let Some((output, table)) = symbols.zip(export.symbols.as_ref()) {
        output.write(table.as_bytes())?;
    }
    output.write(&export.content)?;
    context.console.say(&format!("wrote {}: {export}", compile.output.display()));
    Ok(())
}

/// Writes several AT&T machines beside `output`, and no file of that name.
fn chain(phonology: &Phonology, output: &Path, context: &Context) -> Done {
    let stem = output.file_stem().unwrap_or_default().to_string_lossy();
    let absolute =
        std::path::absolute(output).map_err(|error| Error::unwritable(&output.to_string_lossy(), &error))?;
    let chain = phonology.export_att_chain_in(absolute.parent().unwrap_or(&absolute), &stem)?;
    let paths: Vec<PathBuf> = chain.files.iter().map(|(name, _)| output.with_file_name(name)).collect();
    let (machines, [symbols, foma, hfst]) =
        paths.split_last_chunk().expect("three files follow the machines");
    // Nobody named these two, and a foma script of the grammar's name may well be someone's own work.
    let is_foreign = |((_, text), path): &(&(String, String), &PathBuf)| {
        let first_line = text.lines().find(|line| line.starts_with("# ")).unwrap_or_default();
        path.is_file() && !std::fs::read_to_string(path).is_ok_and(|old| old.contains(first_line))
    };
    if let Some((_, path)) = chain.files.iter().zip(&paths).skip(machines.len() + 1).find(is_foreign) {
        return Err(Stop::Fault(format!(
            "one machine would be too large, and the script for several would replace {}, which phonc did not write; choose another name",
            path.display()
        )));
    }
    let outputs =
        paths.iter().map(|path| Output::new(path, phonology.files())).collect::<Result<Vec<_>, _>>()?;
    context.console.notes(&chain.notes);
    outputs.iter().zip(&chain.files).try_for_each(|(output, (_, text))| output.write(text.as_bytes()))?;
    let stale =
        if output.exists() { format!("; {} is left as it was", output.display()) } else { String::new() };
    context.console.say(&format!(
        "one machine would be too large, so wrote {}: {} to {}, with {}{stale}\n{} and {} run them one after the other",
        machines.len(),
        machines[0].display(),
        machines[machines.len() - 1].display(),
        symbols.display(),
        foma.display(),
        hfst.display()
    ));
    Ok(())
}

pub fn report(report: &Report, context: &Context) -> Done {
    let phonology = context.load_compiled(&report.grammar)?;
    let output = Output::new(&report.output, phonology.files())?;
    output.write(grammar_for("`report`", &phonology)?.html()?.as_bytes())?;
    context.console.say(&format!("wrote {}", report.output.display()));
    Ok(())
}
