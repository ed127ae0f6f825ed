use super::args::{Import, Source};
use super::context::Context;
use super::output::Output;
use super::{Done, Stop, files};
use crate::Tool;
use std::path::PathBuf;

pub fn run(import: &Import, context: &Context) -> Done {
    let named = import.from.map(|source| match source {
        Source::Epitran => Tool::Epitran,
        Source::Lexurgy => Tool::Lexurgy,
        Source::Snc2fst => Tool::Snc2fst,
    });
    let Some(tool) = named.or(Tool::of_file(&import.file)) else {
        let name = import.file.display();
        return Err(Stop::Usage(format!(
            "{name} is no .lsc, .toml or .csv file; name its tool with `--from`"
        )));
    };
    Output::new(&import.output, [import.file.as_path()])?;
    let (name, source) = (import.file.to_string_lossy(), files::read(&import.file)?);
    let imported = match crate::Import::of(tool, &name, &source, files::read_import, &context.settings) {
        Ok(imported) => imported,
        Err(messages) => return context.report_errors(&messages),
    };
    Output::new(&import.output, imported.files.iter().map(PathBuf::as_path))?
        .write(imported.grammar.as_bytes())?;
    context.console.messages(imported.warnings.iter(), false);
    // A map that was copied out of its folder would lose its rules in silence.
    if tool == Tool::Epitran && imported.files.len() == 1 {
        context.console.note("there is no file of this name in `pre`, `post` or `strip` beside the map's folder, so only the map is imported");
    }
    Ok(())
}
