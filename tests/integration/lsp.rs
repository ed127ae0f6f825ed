//! The language server, over the real protocol.

use crate::support::{Folder, PHONC, repository};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::io::BufReader;
use std::process::{Child, ChildStdout};

struct Editor {
    server: Child,
    replies: BufReader<ChildStdout>,
    uri: String,
    version: i32,
}

impl Editor {
    fn open(folder: &Folder, text: &str) -> Editor {
        let mut server = folder.command(PHONC, "lsp").spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        let mut editor = Editor {
            server,
            replies,
            uri: format!("file://{}/my%20work/g.phon", folder.path("").display()),
            version: 1,
        };
        assert_eq!(
            editor.request("initialize", json!({"capabilities": {}}))["capabilities"]["inlayHintProvider"],
            true
        );
        editor.notify("initialized", json!({}));
        editor.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": editor.uri, "version": 1, "text": text}}),
        );
        editor
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn notify(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.to_string(), parameters));
    }

    fn receive(&mut self) -> Value {
        serde_json::to_value(Message::read(&mut self.replies).unwrap().unwrap()).unwrap()
    }

    fn request(&mut self, method: &str, parameters: Value) -> Value {
        self.send(Request::new(1.into(), method.to_string(), parameters));
        std::iter::repeat_with(|| self.receive()).find(|message| message["id"] == 1).unwrap()["result"]
            .clone()
    }

    fn ask(&mut self, what: &str, line: u32, character: u32) -> Value {
        self.request(
            &format!("textDocument/{what}"),
            json!({"textDocument": {"uri": self.uri}, "position": {"line": line, "character": character}}),
        )
    }

    fn edit(&mut self, text: &str) {
        self.version += 1;
        self.notify("textDocument/didChange", json!({"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [{"text": text}]}));
    }

    fn quit(mut self) {
        self.request("shutdown", Value::Null);
        self.notify("exit", Value::Null);
        assert!(self.server.wait().unwrap().success());
    }
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({"start": {"line": line, "character": start}, "end": {"line": line, "character": end}})
}

#[test]
fn hints_hover_definition_and_completion_work_under_ipa() {
    let folder = Folder::new();
    folder.write("my work/base.phon", "use ipa\nsymbols 𝔞");
    let mut editor = Editor::open(
        &folder,
        "use \"base.phon\"\r\ninventory 𝔞 ɛ̃ d t\r\nclass Plosive = [-son]\r\nrule r: 𝔞 ɛ̃ Plosive -> 𝔞 ɛ̃ [-voice] / _ #\r\n",
    );
    let hints = editor.request(
        "textDocument/inlayHint",
        json!({"textDocument": {"uri": editor.uri}, "range": range(3, 0, 0)}),
    );
    assert_eq!(
        [&hints[0]["label"], &hints[0]["position"]],
        [&json!("4-ISL"), &json!({"line": 3, "character": 6})]
    );
    let hover = editor.ask("hover", 3, 11);
    assert!(
        hover["contents"]["value"].as_str().unwrap().contains("+nasal") && hover["range"] == range(3, 11, 13),
        "{hover}"
    );
    assert!(
        editor.ask("hover", 3, 15)["contents"]["value"]
            .as_str()
            .unwrap()
            .ends_with("2 members in the inventory: t d")
    );
    assert_eq!(editor.ask("definition", 3, 15)["range"], range(2, 6, 13));
    let imported = editor.ask("definition", 3, 8);
    assert!(
        imported["uri"].as_str().unwrap().ends_with("/my%20work/base.phon")
            && imported["range"] == range(1, 8, 10),
        "{imported}"
    );
    let offers =
        |list: Value, label: &str| list.as_array().unwrap().iter().any(|item| item["label"] == label);
    assert!(
        offers(editor.ask("completion", 3, 33), "voice")
            && offers(editor.ask("completion", 3, 14), "Plosive")
            && offers(editor.ask("completion", 4, 0), "rule")
    );
    assert_eq!(editor.ask("hover", 99, 99), Value::Null);
    editor.quit();
}

#[test]
fn a_syntax_error_overtakes_a_slow_classification() {
    let slow = std::fs::read_to_string(repository("benches/data/english.phon")).unwrap();
    let mut editor = Editor::open(&Folder::new(), &slow);
    editor.edit("symbols 𝔞\nrule r: 𝔞 -> / _");
    let [first, second] = [editor.receive(), editor.receive()].map(|message| message["params"].clone());
    assert_eq!([&first["version"], &first["diagnostics"]], [&json!(1), &json!([])]);
    assert_eq!([&second["version"], &second["diagnostics"][0]["range"]], [&json!(2), &range(1, 14, 15)]);
    // The stale verdicts are dropped, and the warnings for the next text follow its parse.
    editor.edit("symbols a b\nrule r: a -> b / b []* a _");
    let [_, analysed] = [editor.receive(), editor.receive()].map(|message| message["params"].clone());
    assert_eq!([&analysed["version"], &analysed["diagnostics"][0]["code"]], [&json!(3), &json!("non-local")]);
    editor.quit();
}

#[test]
fn the_textmate_grammar_knows_every_keyword() {
    let grammar: Value =
        serde_json::from_slice(&std::fs::read(repository("editors/vscode/phon.tmLanguage.json")).unwrap())
            .unwrap();
    let help =
        Folder::with_grammar("xyzzy").phonc("check g.phon --format json").json()["diagnostics"][0]["help"]
            .to_string();
    let keywords = help.split_once(": ").unwrap().1.split_once(';').unwrap().0;
    assert!(keywords.split(", ").all(|keyword| grammar["patterns"].to_string().contains(keyword)));
}
