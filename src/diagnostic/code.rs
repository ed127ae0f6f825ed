//! The stable codes of messages.

use super::Severity;

macro_rules! codes {
    ($($variant:ident, $name:literal, $severity:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code { $($variant),* }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant),*];

            pub fn warnings() -> impl Iterator<Item = Code> {
                Code::ALL.iter().copied().filter(|code| code.severity() == Severity::Warning)
            }

            /// The code of this name. `nonlocal` is how an `expect` line spells `non-local`, so it is taken too.
            pub fn named(name: &str) -> Option<Code> {
                if name == "nonlocal" {
                    return Some(Code::NonLocal);
                }
                Code::ALL.iter().copied().find(|code| code.name() == name)
            }

            pub fn name(self) -> &'static str {
                match self { $(Code::$variant => $name),* }
            }

            pub fn severity(self) -> Severity {
                match self { $(Code::$variant => Severity::$severity),* }
            }
        }
    };
}

codes! {
    Syntax, "syntax", Error;
    UnknownName, "unknown-name", Error;
    UnknownFeature, "unknown-feature", Error;
    Duplicate, "duplicate", Error;
    BadValue, "bad-value", Error;
    UnboundVariable, "unbound-variable", Error;
    VariableClash, "variable-clash", Error;
    ModifierClash, "modifier-clash", Error;
    BadTarget, "bad-target", Error;
    BadOutput, "bad-output", Error;
    BadClass, "bad-class", Error;
    BadSearch, "bad-search", Error;
    BadSyllables, "bad-syllables", Error;
    Ambiguous, "ambiguous", Error;
    BadWord, "bad-word", Error;
    Unreadable, "unreadable", Error;
    ImportCycle, "import-cycle", Error;
    BadTable, "bad-table", Error;
    NotImported, "not-imported", Error;
    Limit, "limit", Error;
    FailedTest, "failed-test", Error;
    FalseExpect, "false-expect", Error;
    Internal, "internal", Error;
    EmptyClass, "empty-class", Warning;
    NoChange, "no-change", Warning;
    NeverApplies, "never-applies", Warning;
    TwinSegments, "twin-segments", Warning;
    TableReading, "table-reading", Warning;
    LikelyIntent, "likely-intent", Warning;
    UnnamedSegment, "unnamed-segment", Warning;
    OutlandishSegment, "outlandish-segment", Warning;
    Stranded, "stranded", Warning;
    TooLarge, "too-large", Warning;
    NonLocal, "non-local", Warning;
}
