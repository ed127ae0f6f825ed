use super::Messages;
use super::grammar::unless_of_other_tool;
use crate::render::Voice;
use crate::resolve;
use crate::settings::Settings;
use std::io;
use std::path::Path;

/// The grammar at `path` in the layout of `phonc fmt`. Only white space changes, and lines end in `\n`.
///
/// `read` is as for [`Grammar::load`](crate::Grammar::load), since an import may declare a name that looks like syntax.
/// It fails on a syntax error and on an import that cannot be read, but on no other mistake.
///
/// ```
/// let tidy = phonc::format("g.phon", b"rule r :t->d/a_#  // why", |path| std::fs::read(path), &Default::default())?;
/// assert_eq!(tidy, "rule r: t -> d / a _ #  // why\n");
/// # Ok::<(), phonc::Messages>(())
/// ```
pub fn format(
    path: &str,
    source: &[u8],
    read: impl Fn(&Path) -> io::Result<Vec<u8>>,
    settings: &Settings,
) -> Result<String, Messages> {
    resolve::formatted(path, source, &read).map_err(|(sources, mistakes)| {
        let errors =
            Messages::new(mistakes.iter().map(|found| Voice(settings).mistake(found)), &sources.into());
        unless_of_other_tool(path, errors)
    })
}
