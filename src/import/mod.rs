//! Other tools' rules as a grammar: exactly, or not at all.
//!
//! Each importer reads its tool's files, and builds statements of the syntax tree in a `Draft`. What it cannot state is an
//! `Obstacle` at its place in those files. The draft is then loaded like any grammar, and a mistake in it is an obstacle too.
//! Where the tool probably does something else than the author meant, the draft follows the tool and holds a `Caution`.

mod caution;
mod draft;
mod epitran;
mod files;
mod lexurgy;
mod names;
pub mod obstacle;
mod proof;
mod snc2fst;
mod tool;
mod tree;

pub use caution::Caution;
pub use draft::{Draft, Note};
pub use tool::Tool;

use crate::diagnostic::{Located, Sources, Span};
use crate::limits;
use crate::resolve::ReadFile;
use crate::settings::Settings;
use files::Files;
use obstacle::Obstacle;
use std::path::Path;

/// The files that were read, and the grammar or else all that stands in its way, in order.
pub fn import(
    tool: Tool,
    path: &str,
    bytes: &[u8],
    read: ReadFile,
    settings: &Settings,
) -> (Sources, Result<Draft, Vec<Located<Obstacle>>>) {
    let mut files = Files::new(read);
    let draft = files.add(Path::new(path), bytes, None).map(|_| match tool {
        Tool::Epitran => epitran::translate(&mut files, settings),
        Tool::Lexurgy => lexurgy::translate(&mut files, settings),
        Tool::Snc2fst => snc2fst::translate(&mut files),
    });
    let Files { sources, mut obstacles, .. } = files;
    let draft = draft.flatten().filter(|_| obstacles.is_empty());
    obstacles.extend(draft.iter().flat_map(|draft| draft.faults(settings)));
    obstacles.sort_by_key(|obstacle| obstacle.span);
    obstacles.dedup_by_key(|obstacle| obstacle.span);
    if let Some(last) = obstacles.get(limits::ERRORS).map(|obstacle| obstacle.span) {
        obstacles.truncate(limits::ERRORS);
        obstacles.push(last.holding(Obstacle::More));
    }
    let draft = draft
        .filter(|_| obstacles.is_empty())
        .map(|draft| draft.headed(tool, sources.file_name(Span::default().file)));
    (sources, draft.ok_or(obstacles))
}
