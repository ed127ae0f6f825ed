//! Which work answers a question, and what is kept for the next one.

use crate::running::{self, Download};
use crate::{editing, vocabulary};
use phonc::editor::{Document, Position};
use phonc::{Error, Mapper, Phonology, Settings};
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

#[derive(Deserialize)]
struct Question {
    source: Source,
    #[serde(flatten)]
    topic: Topic,
}

#[derive(Default, Deserialize, PartialEq)]
struct Source {
    file: String,
    grammar: String,
    /// The tables and grammars that it may name.
    others: BTreeMap<PathBuf, String>,
}

#[derive(Deserialize)]
#[serde(tag = "topic", rename_all = "lowercase")]
enum Topic {
    Read,
    Analyse,
    Hover { line: u32, character: u32 },
    Complete { line: u32, character: u32 },
    Map { words: Vec<String> },
    Trace { word: String },
    Explain { rule: String },
    Draw { rule: String },
    Export { format: Download },
}

/// The grammar of the last question, and what has been made of it.
#[derive(Default)]
pub struct Session {
    source: Source,
    phonology: Option<Result<Phonology, Error>>,
    mapper: Option<Mapper>,
}

fn settings() -> Settings {
    Settings::default().vocabulary(vocabulary::on_the_page)
}

impl Source {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let missing = || io::Error::other("choose it with Open…, and name it here without a folder");
        self.others.get(path).map(|text| text.clone().into_bytes()).ok_or_else(missing)
    }

    fn document(&self) -> Document {
        Document::parse(&self.file, &self.grammar, |path| self.read(path), &settings())
    }

    fn load(&self) -> Result<Phonology, Error> {
        Phonology::load(&self.file, self.grammar.as_bytes(), |path| self.read(path), &settings())
    }
}

impl Session {
    pub fn answer(&mut self, question: &[u8]) -> Vec<u8> {
        let mut attachment = Vec::new();
        let outcome = match serde_json::from_slice::<Question>(question) {
            Ok(Question { source, topic }) => {
                if source != self.source {
                    *self = Session { source, ..Session::default() };
                }
                self.about(topic, &mut attachment).map_err(|error| json!({"failure": error}))
            }
            Err(fault) => Err(json!({"failure": {"kind": "internal", "message": fault.to_string()}})),
        };
        let json = outcome.map_or_else(|failure| failure, |answer| json!({"answer": answer}));
        [json.to_string().as_bytes(), b"\n", &attachment].concat()
    }

    fn about(&mut self, topic: Topic, attachment: &mut Vec<u8>) -> Result<Value, Error> {
        Ok(match topic {
            Topic::Read => editing::findings(&self.source.document()),
            Topic::Analyse => editing::findings(&self.source.document().analysed(&settings())?),
            Topic::Hover { line, character } => {
                json!(self.source.document().hover(Position::new(line, character)))
            }
            Topic::Complete { line, character } => {
                editing::completions(&self.source.document(), Position::new(line, character))
            }
            Topic::Map { words } => running::map(self.mapper()?, &words)?,
            Topic::Trace { word } => running::trace(self.mapper()?, &word)?,
            Topic::Explain { rule } => json!(running::explain(self.phonology()?, &rule)?.html()),
            Topic::Draw { rule } => running::draw(self.phonology()?, &rule)?,
            Topic::Export { format } => running::export(self.phonology()?, format, attachment)?,
        })
    }

    fn phonology(&mut self) -> Result<&Phonology, Error> {
        self.phonology.get_or_insert_with(|| self.source.load()).as_ref().map_err(Error::clone)
    }

    fn mapper(&mut self) -> Result<&Mapper, Error> {
        let phonology = self.phonology()?.clone();
        Ok(self.mapper.get_or_insert_with(|| phonology.mapper()))
    }
}
