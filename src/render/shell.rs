//! File names as a shell must be given them.

pub fn in_shell_quotes(name: &str) -> String {
    format!("'{}'", name.replace('\'', "'\\''"))
}

/// A file's name as it is typed in a command.
pub fn as_argument(name: &str) -> String {
    let is_plain = |character: char| character.is_alphanumeric() || "._-+/".contains(character);
    let name = if name.starts_with('-') { format!("./{name}") } else { name.to_string() };
    if name.chars().all(is_plain) { name } else { in_shell_quotes(&name) }
}
