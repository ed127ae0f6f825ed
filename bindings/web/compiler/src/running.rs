//! Answers about a grammar that has no errors.

use phonc::{
    Encoding, Error, Explanation, ExportOptions, Format, Mapper, Phonology, Remark, Stream, TraceFormat,
};
use serde::Deserialize;
use serde_json::{Value, json};
use std::io;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Download {
    Html,
    Pfst,
    Att,
    Syms,
    Json,
    Dot,
    Svg,
}

fn stream(text: &str) -> [Stream<'_>; 1] {
    [Stream::new("words", Ok(text.as_bytes())).encoding(Some(Encoding::UTF_8))]
}

pub fn map(mapper: &Mapper, words: &[String]) -> Result<Value, Error> {
    let result = |result: Result<String, Error>| match result {
        Ok(output) => json!({"output": output}),
        Err(error) => json!({"error": error.to_string()}),
    };
    // Only a stream is watched for what is doubtful, such as spaces between segments.
    let mut notes = Vec::new();
    mapper.apply_streams(stream(&words.join("\n")), io::sink(), |remark| {
        if let Remark::Note(note) = remark {
            notes.push(note);
        }
    })?;
    Ok(json!({"results": Vec::from_iter(mapper.apply_all(words)?.into_iter().map(result)), "notes": notes}))
}

pub fn trace(mapper: &Mapper, word: &str) -> Result<Value, Error> {
    let table = |only_changes| {
        let mut html = Vec::new();
        mapper.clone().only_changes(only_changes).trace_streams(
            stream(word),
            TraceFormat::Html,
            &mut html,
            drop,
        )?;
        Ok::<_, Error>(String::from_utf8_lossy(&html).into_owned())
    };
    mapper.apply_all([word])?.swap_remove(0)?;
    Ok(json!({"allRules": table(false)?, "onlyChanges": table(true)?}))
}

fn is_parse(phonology: &Phonology, name: &str) -> bool {
    name == "syllables" && !phonology.rule_names().contains(&name)
}

fn named(phonology: &Phonology, name: &str) -> Result<Phonology, Error> {
    if name == "cascade" { Ok(phonology.clone()) } else { phonology.rule(name) }
}

pub fn explain(phonology: &Phonology, name: &str) -> Result<Explanation, Error> {
    let parse = is_parse(phonology, name).then(|| phonology.explain_syllables()).transpose()?.flatten();
    parse.map_or_else(|| named(phonology, name)?.explain(), Ok)
}

/// The parse has no picture.
pub fn draw(phonology: &Phonology, name: &str) -> Result<Value, Error> {
    if is_parse(phonology, name) {
        return Ok(Value::Null);
    }
    let picture = named(phonology, name)?.export(ExportOptions::new(Format::Svg))?;
    Ok(json!({"svg": String::from_utf8_lossy(&picture.content), "summary": picture.to_string()}))
}

/// Puts the file in `content`, and gives the notes on it.
pub fn export(phonology: &Phonology, download: Download, content: &mut Vec<u8>) -> Result<Value, Error> {
    let format = match download {
        Download::Html => {
            *content =
                phonology.grammar().map(|grammar| grammar.html()).transpose()?.unwrap_or_default().into();
            return Ok(json!([]));
        }
        Download::Pfst => Format::Pfst,
        Download::Att | Download::Syms => Format::Att,
        Download::Json => Format::Json,
        Download::Dot => Format::Dot,
        Download::Svg => Format::Svg,
    };
    let export = phonology.export(ExportOptions::new(format))?;
    *content = if let Download::Syms = download {
        export.symbols.unwrap_or_default().into()
    } else {
        export.content
    };
    Ok(json!(export.notes))
}
