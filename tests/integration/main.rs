//! Runs the `phonc` program and the library as their users do.

mod apply;
mod cases;
mod claims;
mod diagnostics;
mod docs;
mod examples;
mod exports;
mod inputs;
mod language;
mod learning;
mod lexicons;
mod library;
mod limits;
mod lsp;
#[cfg(target_os = "linux")]
mod outputs;
mod pfst;
mod stdlib;
mod support;
mod tables;
mod verdicts;
mod workbench;
