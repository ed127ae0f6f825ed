use std::ops::Range;
use std::path::Path;

/// Latin, the IPA, Greek and Cyrillic, with their marks, punctuation, arrows and signs.
const NAMED_BLOCKS: [Range<char>; 9] = [
    '\0'..'\u{530}',
    '\u{1ab0}'..'\u{1b00}',
    '\u{1d00}'..'\u{2300}',
    '\u{25a0}'..'\u{2600}',
    '\u{2c60}'..'\u{2c80}',
    '\u{a700}'..'\u{a800}',
    '\u{ab30}'..'\u{ab70}',
    '\u{fe00}'..'\u{fe30}',
    '\u{feff}'..'\u{10000}',
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo:rerun-if-changed=grammar");
    let folder = std::env::var("OUT_DIR")?;
    let named = NAMED_BLOCKS.into_iter().flatten().filter_map(|c| Some((c as u32, unicode_names2::name(c)?)));
    let lines: String = named.map(|(code, name)| format!("U+{code:04X} {name}\n")).collect();
    std::fs::write(Path::new(&folder).join("character-names.txt"), lines)?;
    lalrpop::Configuration::new().set_out_dir(folder).process_dir("grammar")
}
