use super::{Error, ErrorKind};
use crate::diagnostic::{Code, Severity};
use crate::render::{Voice, codes};
use crate::settings::Settings;
use crate::text::closest;
use serde::Serialize;

/// What the code of a [`Message`](crate::Message) means.
///
/// ```
/// let help = phonc::CodeHelp::find("non-local", &phonc::Settings::default())?;
/// assert!(help.text.contains("expect NAME nonlocal"));
/// # Ok::<(), phonc::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct CodeHelp {
    /// The code.
    pub code: &'static str,
    /// Whether such a message is an error.
    pub severity: Severity,
    /// A paragraph or two.
    pub text: String,
}

impl CodeHelp {
    /// One for each code, errors first.
    pub fn all(settings: &Settings) -> Vec<CodeHelp> {
        let help = |&code: &Code| CodeHelp {
            code: code.name(),
            severity: code.severity(),
            text: Voice(settings).meaning(code),
        };
        Code::ALL.iter().map(help).collect()
    }

    /// The one for this code.
    pub fn find(code: &str, settings: &Settings) -> Result<CodeHelp, Error> {
        let name = Code::named(code).map(Code::name);
        CodeHelp::all(settings).into_iter().find(|help| Some(help.code) == name).ok_or_else(|| {
            let similar = closest(code, Code::ALL.iter().map(|code| code.name())).map(str::to_string);
            Error::new(ErrorKind::UnknownName { similar }, codes::no_such_code(code))
        })
    }
}
