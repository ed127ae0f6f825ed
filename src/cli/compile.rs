//! `compile` and `report`: the commands that write a grammar out in another form.

use super::args::{self, Compile, Emit, Report};
use super::load::{Context, Loaded};
use super::output::Output;
use super::{Done, Stop, files};
use crate::classify::Tape;
use crate::driver::{Form, Wanted, exported, minimal_pass};
use crate::export::svg::{MOST_NODES, svg};
use crate::export::{Diagram, att, dot, json};
use crate::fst::Direction;
use crate::runtime::describe_passes;
use crate::text::counted;
use clap::ValueEnum;

pub fn run(compile: &Compile, context: Context) -> Done {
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
    misuse.map_or(Ok(()), |message| Err(Stop::Usage(message.to_string())))?;
    let loaded = context.load_runnable(&compile.grammar)?;
    let inputs = || loaded.files().into_iter().chain([&*compile.grammar]);
    let (output, symbols) = (Output::new(&compile.output, inputs())?, compile.output.with_extension("syms"));
    let symbols =
        (emit == Emit::Att && output.is_file()).then(|| Output::new(&symbols, inputs())).transpose()?;
    if let Loaded::Grammar(grammar) = &loaded {
        context.report_errors(grammar, &grammar.false_expectations(context.settings))?;
    }
    let loaded = context.compiled(loaded.select(compile.rule.as_deref(), context.settings)?)?;
    let (content, summary) = if emit == Emit::Pfst {
        as_pfst(loaded, compile, context)?
    } else {
        export(&loaded, emit, compile, symbols, context)?
    };
    output.write(&content)?;
    context.console.say(&format!("wrote {}: {summary}", compile.output.display()));
    Ok(())
}

/// A file's content, and what is said of it.
type Written = (Vec<u8>, String);

fn as_pfst(loaded: Loaded, compile: &Compile, context: Context) -> Result<Written, Stop> {
    let Loaded::Machine(mut plan) = loaded.planned(context.settings) else {
        unreachable!("every rule is compiled")
    };
    if let Some(direction) = compile.direction {
        plan.passes = vec![
            minimal_pass(&plan.cascade, direction.into(), context.settings)
                .map_err(|reason| format!("cannot make one machine: {reason}"))?,
        ];
    }
    Ok((files::pfst_of(&plan)?, describe_passes(&plan.passes)))
}

fn export(
    loaded: &Loaded,
    emit: Emit,
    compile: &Compile,
    symbols: Option<Output>,
    context: Context,
) -> Result<Written, Stop> {
    let cascade = loaded.cascade();
    let name = match &loaded.rule_names()[..] {
        [only] => only.to_string(),
        _ => compile.grammar.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
    };
    let directions = match compile.direction {
        Some(direction) => vec![direction.into()],
        None if emit == Emit::Att => vec![Direction::Left],
        None => Direction::BOTH.to_vec(),
    };
    let form = match compile.form {
        args::Form::Minimal => Form::Minimal,
        args::Form::Isl => Form::Suffixes(Tape::Input),
        args::Form::Osl => Form::Suffixes(Tape::Output),
    };
    let wanted = Wanted {
        directions: &directions,
        form,
        may_guess: emit == Emit::Att || compile.direction.is_none(),
        for_picture: matches!(emit, Emit::Dot | Emit::Svg),
    };
    let machine = exported(&name, cascade, wanted, context.settings)
        .map_err(|reason| format!("cannot export `{name}`: {reason}"))?;
    let states = machine.machine.state_count();
    context.settings.budget().admit_bytes(machine.text_bytes(&cascade.segments)).map_err(|limit| {
        format!(
            "cannot export `{name}`: the text of its {} is {}",
            counted(states, "state"),
            context.settings.over_limit(limit)
        )
    })?;
    let text = match emit {
        Emit::Json => json(&machine, &cascade.segments),
        Emit::Dot => dot(&Diagram::of_machine(&machine, cascade)),
        Emit::Svg if states <= MOST_NODES => svg(&Diagram::of_machine(&machine, cascade)),
        Emit::Svg => {
            return Err(Stop::Fault(format!(
                "{} are too many to draw (at most {MOST_NODES}); choose one `--rule`, or write DOT",
                counted(states, "state")
            )));
        }
        Emit::Att | Emit::Pfst => {
            let written = att(&machine.machine, &cascade.segments)?;
            written.caveats.iter().for_each(|caveat| context.console.note(caveat));
            symbols.map_or(Ok(()), |output| output.write(written.symbols.as_bytes()))?;
            written.machine
        }
    };
    let kind = if machine.deterministic { "deterministic" } else { "unambiguous but not deterministic" };
    Ok((
        text.into(),
        format!("{}, {kind}, reading {}", counted(states, "state"), machine.direction.reading()),
    ))
}

pub fn report(report: &Report, context: Context) -> Done {
    let loaded = context.load(&report.grammar)?;
    let output = Output::new(&report.output, loaded.files())?;
    let title = report.grammar.file_name().unwrap_or_default().to_string_lossy();
    let page = crate::report::html(loaded.grammar("`report`")?, &title, context.settings);
    output.write(page.map_err(|fault| fault.message())?.as_bytes())?;
    context.console.say(&format!("wrote {}", report.output.display()));
    Ok(())
}
