//! Why a request as a whole fails.

use super::shell::as_argument;
use super::words::{counted, listed, suggestion};
use crate::import::Tool;
use crate::limits::{DATA_BYTES, MEBIBYTE};
use std::path::Path;
use std::{fmt, io};

pub const CANCELLED: &str = "the work was cancelled";
pub const NOT_COMPILED: &str = "this needs every rule compiled";
pub const RULES_OUT_OF_ORDER: &str = "the first of the rules comes after the last";
pub const THE_OUTPUT: &str = "the output";
pub const NO_FILES: &str = "`Grammar::parse` reads no files; use `Grammar::load`";

pub fn io_reason(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder".to_string(),
        io::ErrorKind::IsADirectory => "it is a folder".to_string(),
        io::ErrorKind::PermissionDenied => "permission is denied".to_string(),
        _ => error.to_string(),
    }
}

pub fn cannot_read(file: &str, reason: impl fmt::Display) -> String {
    format!("cannot read {file}: {reason}")
}

pub fn cannot_write(file: &str, error: &io::Error) -> String {
    format!("cannot write {file}: {}", io_reason(error))
}

pub fn cannot_load(reason: impl fmt::Display) -> String {
    format!("cannot load the machine: {reason}")
}

pub fn has_errors(file: &str, errors: usize) -> String {
    format!("{file} has {}", counted(errors, "error"))
}

pub fn no_such_rule(name: &str, similar: Option<&str>, rules: &[&str]) -> String {
    let help = match similar {
        Some(similar) => suggestion(similar),
        None if rules.is_empty() => "there are no rules".to_string(),
        None => format!("the rules are {}", listed(rules, "and")),
    };
    format!("there is no rule `{name}`; {help}")
}

/// Completes "… is" or "… would be".
pub fn larger_than_a_file() -> String {
    format!("larger than the limit of {} MiB", DATA_BYTES / MEBIBYTE)
}

pub fn file_too_large() -> String {
    format!("it is {}", larger_than_a_file())
}

/// For a file that fails as a grammar, and has the extension of this tool's files.
pub fn not_a_grammar(file: &str, tool: Tool) -> String {
    let output = Path::new(file).with_extension("phon");
    let command = format!("phonc import {} -o {}", as_argument(file), as_argument(&output.to_string_lossy()));
    let kind = match tool {
        Tool::Epitran => "a table of words goes after the grammar, and if this is a map for Epitran",
        Tool::Lexurgy => "if it holds rules for Lexurgy",
        Tool::Snc2fst => "if it is a project for snc2fst",
    };
    format!("{file} is not a phonc grammar; {kind}, `{command}` makes one of it")
}
