//! The scripts with which foma and HFST run several machines one after the other.
//!
//! A file's name must never be read as a command. The shell gets each name in quotes. foma has no quotes, and takes the
//! rest of a line for the name, so there a name must fit on a line and must not start with a sign.

use crate::render::shell::{as_argument, in_shell_quotes};
use crate::render::words::describe;
use std::path::Path;

/// Whether a name with this character could not stand on one line of a script.
fn breaks_a_line(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}' | '\u{2029}')
}

/// Why the files of an export cannot have this name, if they cannot.
pub fn unusable_name(name: &str) -> Option<String> {
    let character = name.chars().find(|&character| breaks_a_line(character))?;
    Some(format!(
        "the name `{}` holds {}, which cannot stand in a script; choose another name",
        name.escape_debug(),
        describe(character)
    ))
}

/// Whether a foma script can name the files in this folder.
pub fn is_usable_folder(folder: &Path) -> bool {
    folder.to_str().is_some_and(|name| !name.contains(breaks_a_line))
}

pub const ONLY_FROM_ITS_FOLDER: &str =
    "the name of the folder cannot stand in a script, so the foma script works only from that folder";

/// foma skips the spaces before a name, and takes a leading `<` or `>` for a redirection.
fn as_foma_path(folder: Option<&Path>, name: &str) -> String {
    let path = folder.unwrap_or(Path::new("")).join(name);
    let text = path.to_string_lossy();
    if path.is_absolute() || text.starts_with(char::is_alphanumeric) {
        text.into_owned()
    } else {
        format!("./{text}")
    }
}

/// For `foma -f`: stacks the machines in a file, through which `flookup` passes each word. A foma script cannot find out
/// where it lies, so it works from elsewhere only if it is told its `folder`.
pub fn foma_script(folder: Option<&Path>, stem: &str, files: &[String]) -> String {
    let stack = format!("{stem}.bin");
    let mut script = format!(
        "# foma -f {} && flookup -i {} < words.txt\n",
        as_argument(&format!("{stem}.foma")),
        as_argument(&stack)
    );
    if folder.is_some() {
        script += "# If the files are moved, change the folder in the lines below.\n";
    }
    for file in files {
        script += &format!("read att {}\n", as_foma_path(folder, file));
    }
    script + &format!("save stack {}\n", as_foma_path(folder, &stack))
}

/// For `sh`: converts the machines when it first runs, and passes its input through them.
pub fn hfst_script(stem: &str, files: &[String]) -> String {
    let script = as_argument(&format!("{stem}.hfst.sh"));
    let machines: Vec<String> = files.iter().map(|file| in_shell_quotes(&format!("./{file}"))).collect();
    let first = &machines[0];
    let all = machines.join(" ");
    let archive = in_shell_quotes(&format!("./{stem}.hfstol"));
    format!(
        r#"#!/bin/sh
# sh {script} < words.txt
set -e
CDPATH= cd -- "$(dirname -- "$0")"
if [ ! -e {archive} ] || [ {first} -nt {archive} ]; then
  for machine in {all}; do
    hfst-txt2fst -i "$machine" | hfst-fst2fst -O
  done > {archive}.new
  mv {archive}.new {archive}
fi
exec hfst-lookup -q --cascade=composition {archive}
"#
    )
}
