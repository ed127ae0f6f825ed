use super::args::{Check, CheckFormat, Space};
use super::console::{Printer, print, printed, show};
use super::context::{Context, grammar_for};
use super::{Done, fail_after};
use crate::{ErrorKind, Report, Severity};
use std::io::{BufWriter, Write};

pub fn run(check: &Check, context: &Context) -> Done {
    let report = match context.try_load(&check.grammar) {
        Ok(phonology) if check.alphabet == Space::Omega => {
            grammar_for("--alphabet omega", &phonology)?.check_over_omega()
        }
        Ok(phonology) if check.no_verdicts => {
            grammar_for("`--no-verdicts`", &phonology)?.check_without_verdicts()
        }
        Ok(phonology) => phonology.check(),
        Err(error) if *error.kind() == ErrorKind::Grammar || check.format == CheckFormat::Json => {
            Report::of_error(&error)
        }
        Err(error) => return Err(error.into()),
    };
    let failed =
        report.messages().iter().any(|message| message.severity == Severity::Error || check.deny_warnings);
    let printed = if check.format == CheckFormat::Json {
        print_json(&report)
    } else {
        context.console.messages(report.messages().iter(), check.format == CheckFormat::Short);
        show(&report)
    };
    fail_after(printed, failed)
}

fn print_json(report: &Report) -> Done {
    let mut output = BufWriter::new(Printer);
    printed(
        serde_json::to_writer_pretty(&mut output, report).map_err(Into::into).and_then(|()| output.flush()),
    )?;
    print("\n")
}
