//! How many words each rule has changed.

use super::table::aligned;
use super::words::counted;
use crate::text::{grouped, width};

const LINE_WIDTH: usize = 100;

/// A row for each rule that changed some word, and then the names of all the others.
pub fn lines(words: usize, changed: &[(String, usize)]) -> Vec<String> {
    let (used, idle): (Vec<_>, Vec<_>) = changed.iter().partition(|(_, count)| *count > 0);
    let digits = used.iter().map(|(_, count)| grouped(*count).len()).max().unwrap_or(0);
    let header = vec!["rule".to_string(), format!("changed, of {}", counted(words, "word"))];
    let rows = used.iter().map(|(name, count)| vec![name.clone(), format!("{:>digits$}", grouped(*count))]);
    let mut lines = aligned(&[header].into_iter().chain(rows).collect::<Vec<_>>(), "  ");
    lines.push(String::new());
    let mut line = match idle.len() {
        0 => "every rule changed some word".to_string(),
        count => format!("{} changed no word:", counted(count, "rule")),
    };
    for (name, _) in idle {
        if width(&line) + 1 + width(name) > LINE_WIDTH {
            lines.push(std::mem::replace(&mut line, " ".to_string()));
        }
        line = format!("{line} {name}");
    }
    lines.into_iter().chain([line]).collect()
}
