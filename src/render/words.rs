pub use crate::diagnostic::did_you_mean;
pub use crate::text::{counted, describe, listed, wrapped};

pub fn quoted(name: impl AsRef<str>) -> String {
    format!("`{}`", name.as_ref())
}

pub fn suggestion(name: &str) -> String {
    format!("did you mean `{name}`?")
}

pub fn or_empty_word(form: &str) -> &str {
    if form.is_empty() { "∅" } else { form }
}
