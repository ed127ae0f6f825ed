//! A word that is shown as evidence is first run through the reference interpreter.

use crate::diagnostic::{Code, Diagnostic, Example, Span};
use crate::fst::Symbol;
use crate::lower::Cascade;
use crate::phonology::{Rule, Segments, reference};

/// The compiled rules and the interpreter map a word differently: a fault in phonc itself.
#[derive(Clone, Debug, thiserror::Error)]
#[error(
    "the compiled rules map `{word}` to `{compiled}`, but the reference interpreter gives `{}`", interpreted.as_deref().unwrap_or("<?>")
)]
pub struct Disagreement {
    pub word: String,
    pub compiled: String,
    /// `None` if it grew too long.
    pub interpreted: Option<String>,
}

const HELP: &str = "this is a fault in phonc, not in the grammar; please report it with the grammar, and \
                    until it is mended use `apply --engine reference`";

/// A machine from a file has no rules, and nothing to disagree with.
pub fn confirm<'a>(
    rules: impl IntoIterator<Item = &'a Rule>,
    word: &[Symbol],
    output: &[Symbol],
    segments: &Segments,
) -> Result<(), Disagreement> {
    let mut rules = rules.into_iter().peekable();
    if rules.peek().is_none() {
        return Ok(());
    }
    let mut segments = segments.clone();
    match reference::derive(rules, word, usize::MAX, &mut segments) {
        Some(interpreted) if interpreted == output => Ok(()),
        interpreted => Err(Disagreement {
            word: segments.show(word),
            compiled: segments.show(output),
            interpreted: interpreted.map(|word| segments.show(&word)),
        }),
    }
}

/// Likewise for a written word, if the cascade can map it.
pub fn confirm_written(rules: &[Rule], cascade: &Cascade, word: &str) -> Result<(), Disagreement> {
    let mapped = cascade.inventory.try_cut(word).and_then(|word| Some((cascade.apply(&word).ok()?, word)));
    mapped.map_or(Ok(()), |(output, word)| confirm(rules, &word, &output, &cascade.segments))
}

impl Disagreement {
    pub fn diagnostic(&self, span: Span) -> Diagnostic {
        Diagnostic::new(Code::Internal, span, format!("internal error: {self}"))
            .label("what phonc found out about this cannot be trusted")
            .help(HELP)
            .witness(vec![Example {
                input: self.word.clone(),
                output: self.interpreted.clone().unwrap_or_default(),
            }])
    }

    /// For a command that has no place in the source to point at.
    pub fn message(&self) -> String {
        format!("internal error: {self}; {HELP}")
    }
}
