//! Runs the `phonc` program and the library as their users do.

mod advice;
mod apply;
mod boundaries;
mod cases;
mod claims;
mod diagnostics;
mod docs;
mod examples;
mod exports;
mod import_epitran;
mod import_lexurgy;
mod import_snc2fst;
mod inputs;
mod intent;
mod language;
mod layout;
mod learning;
mod lexicons;
mod library;
mod limits;
mod lsp;
mod notation;
#[cfg(target_os = "linux")]
mod outputs;
mod pfst;
mod phrases;
mod plain_text;
mod scale;
mod stdlib;
mod support;
mod syllables;
mod tables;
mod transcription;
mod variants;
mod verdicts;
mod workbench;
