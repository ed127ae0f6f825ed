//! The `allow` lines: the kinds of warning that a file does not want.

use super::collect::{Entry, statements};
use super::mistake::Malformed;
use super::scope::Scope;
use crate::diagnostic::{Code, Severity, Span};
use crate::syntax::ast::Statement;

impl Scope {
    pub(super) fn declare_allowances(&mut self, entries: &[Entry]) {
        let lines = statements(entries)
            .filter_map(|line| if let Statement::Allow(codes) = line { Some(codes) } else { None });
        for written in lines.flatten() {
            match Code::named(&written.text).filter(|code| code.severity() == Severity::Warning) {
                Some(code) => _ = self.allowed.insert((written.span.file, code)),
                None => self.report(written.span, Malformed::Allowance(written.text.clone())),
            }
        }
    }

    pub fn allows(&self, code: Code, span: Span) -> bool {
        self.allowed.contains(&(span.file, code))
    }
}
