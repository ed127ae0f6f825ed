//! Where a fix puts a declaration that the grammar lacks.

use super::scope::Scope;
use crate::diagnostic::{FileId, Patch, Span};

impl Scope {
    /// Adds a line after the last that names a module of the library, or else at the top.
    pub(super) fn declaring(&self, line: &str) -> Patch {
        let named =
            self.modules.iter().map(|&(file, _)| self.sources.in_root(Span { file, ..Span::default() }));
        match named.filter(|name| name.file == FileId::ROOT).max() {
            Some(name) => self.sources.rest_of_line(name).after().replaced_by(format!("\n{line}")),
            None => Span::default().replaced_by(format!("{line}\n")),
        }
    }

    /// Adds the segments, which have spaces between them, to the last `inventory` line or to a new one.
    pub fn listing(&self, segments: &str) -> Patch {
        match self.last_listed {
            Some(last) => last.after().replaced_by(format!(" {segments}")),
            None => self.declaring(&format!("inventory {segments}")),
        }
    }
}
