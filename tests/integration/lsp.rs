//! The language server, over the real protocol.

use crate::support::{Folder, PHONC, repository};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout};

struct Editor {
    server: Child,
    replies: BufReader<ChildStdout>,
    uri: String,
    version: i32,
}

impl Editor {
    fn start(folder: &Folder, scheme: &str) -> Editor {
        let mut server = folder.command(PHONC, "lsp").spawn().unwrap();
        let replies = BufReader::new(server.stdout.take().unwrap());
        Editor {
            server,
            replies,
            uri: format!("{scheme}{}/my%20work/g.phon", folder.path("").display()),
            version: 1,
        }
    }

    fn open(folder: &Folder, text: &str) -> Editor {
        Editor::start(folder, "file://").opening(text)
    }

    fn opening(mut self, text: &str) -> Editor {
        assert_eq!(
            self.request("initialize", json!({"capabilities": {}}))["capabilities"]["inlayHintProvider"],
            true
        );
        self.notify("initialized", json!({}));
        self.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": self.uri, "version": 1, "text": text}}),
        );
        self
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn notify(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.to_string(), parameters));
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(self.replies.read_line(&mut header).unwrap() > 0, "the server has ended");
        }
        let mut body = vec![0; header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
        self.replies.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    fn until(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        std::iter::repeat_with(|| self.receive()).find(wanted).unwrap()
    }

    fn response(&mut self, method: &str, parameters: Value) -> Value {
        self.send(Request::new(1.into(), method.to_string(), parameters));
        self.until(|message| message["id"] == 1)
    }

    fn request(&mut self, method: &str, parameters: Value) -> Value {
        self.response(method, parameters)["result"].clone()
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
fn repairs_are_quick_fixes_and_the_equivalent_one_is_preferred() {
    let mut editor = Editor::open(&Folder::new(), "symbols 𝔞 n d\r\nrule r: d -> n / n {𝔞, d}* _ // far\r\n");
    let mut actions = |line| {
        editor.request("textDocument/codeAction", json!({"textDocument": {"uri": editor.uri}, "range": range(line, 0, 0), "context": {"diagnostics": []}}))
    };
    let (offered, elsewhere) = (actions(1), actions(0));
    let edit = |place: usize| offered[place]["edit"]["changes"][&editor.uri][0].clone();
    assert_eq!(edit(0), json!({"range": range(1, 0, 29), "newText": "rule r ltr on {n, d}: d -> n / n _"}));
    assert_eq!(edit(1), json!({"range": range(1, 36, 36), "newText": "\nexpect r tier-osl"}));
    assert!(
        offered[2]["title"].as_str().unwrap().contains("`n𝔞𝔞𝔞d` would give `n𝔞𝔞𝔞d`, not `n𝔞𝔞𝔞n`"),
        "{offered}"
    );
    assert_eq!(
        [&offered[0]["isPreferred"], &offered[2]["isPreferred"], &elsewhere],
        [&json!(true), &json!(false), &json!([])]
    );
    editor.quit();
}

#[test]
fn the_likely_intent_of_a_rule_is_offered_once_and_before_its_expect_line() {
    let mut editor = Editor::open(&Folder::new(), "use ipa\ninventory i e a\nrule r: V[+high] -> e\n");
    let offered = editor.request(
        "textDocument/codeAction",
        json!({"textDocument": {"uri": editor.uri}, "range": range(2, 0, 0), "context": {"diagnostics": []}}),
    );
    let actions = offered.as_array().unwrap();
    let titles: Vec<&str> = actions.iter().map(|action| action["title"].as_str().unwrap()).collect();
    assert_eq!(titles[..2], ["Write `[V +high]`", "Write `V [+high]`"]);
    assert!(
        !titles[2..].contains(&titles[0]) && titles.last().unwrap().starts_with("Add `expect"),
        "{titles:?}"
    );
    assert!(actions.iter().all(|action| action["isPreferred"] == false), "{offered}");
    editor.quit();
}

#[test]
fn formatting_replaces_the_text_unless_it_has_a_syntax_error() {
    let folder = Folder::new();
    let mut editor = Editor::open(&folder, "symbols  a b\nrule r:a->b");
    let request =
        json!({"textDocument": {"uri": editor.uri}, "options": {"tabSize": 4, "insertSpaces": true}});
    let edits = editor.request("textDocument/formatting", request.clone());
    assert_eq!(edits[0]["newText"], "symbols a b\nrule r: a -> b\n");
    assert_eq!(edits[0]["range"]["end"], json!({"line": 1, "character": 11}));
    editor.edit("rule  r: a -> (");
    assert_eq!(editor.request("textDocument/formatting", request), json!([]));
    editor.quit();
}

#[test]
fn the_parse_has_a_hint_and_its_features_are_offered() {
    let folder = Folder::new();
    let grammar =
        "use ipa\ninventory s h a\nsyllables:\n  nucleus V\n  coda C\nrule r optional: [s +coda] -> h\n";
    let mut editor = Editor::open(&folder, grammar);
    let hints = editor.request(
        "textDocument/inlayHint",
        json!({"textDocument": {"uri": editor.uri}, "range": {"start": {"line": 0, "character": 0}, "end": {"line": 6, "character": 0}}}),
    );
    let label = |line: u32| {
        hints.as_array().unwrap().iter().find(|hint| hint["position"]["line"] == line).unwrap()["label"]
            .to_string()
    };
    assert!(label(2).contains("2-ISL") && label(5).contains("obligatory"), "{hints}");
    let offered = editor.ask("completion", 5, 22).to_string();
    assert!(offered.contains("\"coda\"") && offered.contains("\"heavy\""), "{offered}");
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
fn in_a_long_grammar_the_edited_rule_is_answered_first() {
    let swaps = "rule there{n}: a -> b / _ c\nrule back{n}: b -> a / _ c\n";
    let rest: String = (0..20).map(|n| swaps.replace("{n}", &n.to_string())).collect();
    let source =
        |context: &str| format!("symbols a b c\nrule r: c -> b / {context} _\n{rest}test \"a\" -> \"b\"\n");
    let mut editor = Editor::open(&Folder::new(), &source("b"));
    let codes = |editor: &mut Editor| -> Vec<Value> {
        let published = editor.until(|message| message["params"]["diagnostics"][0].is_object());
        published["params"]["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .map(|found| found["code"].clone())
            .collect()
    };
    assert_eq!(codes(&mut editor), ["failed-test"]);
    editor.edit(&source("b []*"));
    assert_eq!(codes(&mut editor), ["non-local"]);
    assert_eq!(codes(&mut editor), ["non-local", "failed-test"]);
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

#[test]
fn a_completion_replaces_what_is_typed_of_it() {
    let mut editor = Editor::open(&Folder::new(), "");
    for (line, label, kept) in [
        ("use ipa-", "ipa-classes", "use "),
        ("expect final-de", "final-devoicing", "expect "),
        ("expect cascade left-", "left-osl", "expect cascade "),
        ("rule s: [-son -vo", "voice", "rule s: [-son -"),
        ("rule s: [αpl", "place", "rule s: [α"),
        ("rule s: 𝔞->{d,Plo", "Plosive_1", "rule s: 𝔞->{d,"),
        ("rule s: d -> t / _Plosive_", "Plosive_1", "rule s: d -> t / _"),
        ("rule s: d \"+", "\"+\"", "rule s: d "),
    ] {
        editor.edit(&format!(
            "use ipa\nsymbols \"+\"\nclass Plosive_1 = d\nrule final-devoicing: d -> t\n{line}"
        ));
        let units = |text: &str| text.encode_utf16().count() as u32;
        let items = editor.ask("completion", 4, units(line));
        let item = items.as_array().unwrap().iter().find(|item| item["label"] == label).unwrap();
        assert_eq!(
            item["textEdit"],
            json!({"range": range(4, units(kept), units(line)), "newText": label}),
            "{line}"
        );
        assert!(!items.to_string().contains("null"));
    }
    editor.quit();
}

#[test]
fn a_fault_in_an_import_is_shown_where_it_is_named_under_any_spelling_of_the_uri() {
    let folder = Folder::new();
    folder
        .write("my work/base.phon", "use \"sub/deep.phon\"")
        .write("my work/sub/deep.phon", "rule r: x -> x");
    for (scheme, space) in
        [("file://", "%20"), ("file://localhost", "%20"), ("file:", "%20"), ("file://", " ")]
    {
        let mut editor = Editor::start(&folder, scheme);
        editor.uri = editor.uri.replace("%20", space);
        let mut editor = editor.opening("// base.phon uses deep.phon\nuse \"base.phon\"");
        let published = editor.receive()["params"].clone();
        let fault = &published["diagnostics"][0];
        assert_eq!([&fault["code"], &fault["range"]], [&json!("unknown-name"), &range(1, 4, 15)]);
        assert_eq!(published["uri"], editor.uri.replace(' ', "%20"));
        assert!(
            fault["relatedInformation"][0]["location"]["uri"]
                .as_str()
                .unwrap()
                .ends_with("/my%20work/sub/deep.phon")
        );
        editor.quit();
    }
}

#[test]
fn a_table_is_read_again_when_it_changes() {
    let folder = Folder::new();
    let mut editor = Editor::open(&folder, "segments from \"t.csv\"");
    let code = |message: &Value| message["params"]["diagnostics"][0]["code"].clone();
    assert_eq!(code(&editor.receive()), "unreadable");
    folder.write("my work/t.csv", "ipa,voice\nd,+\nt,x\n");
    editor.notify("textDocument/didSave", json!({"textDocument": {"uri": editor.uri}}));
    editor.until(|message| code(message) == "bad-table");
    // No notice at all comes of this one.
    folder.write("my work/t.csv", "ipa,voice\nd,+\nt,-\n\n");
    editor.until(|message| message["params"]["diagnostics"] == json!([]));
    editor.notify("textDocument/didClose", json!({"textDocument": {"uri": editor.uri}}));
    assert_eq!(
        editor.until(|message| message["params"]["version"] != 1)["params"],
        json!({"uri": editor.uri, "diagnostics": []})
    );
    editor.quit();
}

#[test]
fn what_is_malformed_or_out_of_turn_gets_the_specified_error() {
    let mut editor = Editor::start(&Folder::new(), "file://");
    let code =
        |editor: &mut Editor, method: &str| editor.response(method, json!({}))["error"]["code"].clone();
    assert_eq!(code(&mut editor, "textDocument/hover"), -32002);
    let mut editor = editor.opening("symbols a");
    for (body, expected) in
        [(&b"{\"id\": "[..], -32700), (b"\xff", -32700), (b"[1]", -32600), (b"{\"params\": 1}", -32600)]
    {
        let framed = [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat();
        editor.server.stdin.as_mut().unwrap().write_all(&framed).unwrap();
        let answer = editor.until(|message| message.get("error").is_some());
        assert_eq!((answer.get("id"), &answer["error"]["code"]), (Some(&Value::Null), &json!(expected)));
    }
    for (method, expected) in [("initialize", -32600), ("textDocument/hover", -32602), ("nothing", -32601)] {
        assert_eq!(code(&mut editor, method), expected);
    }
    assert_eq!(editor.response("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(code(&mut editor, "textDocument/hover"), -32600);
    editor.notify("exit", Value::Null);
    assert!(editor.server.wait().unwrap().success());

    let mut editor = Editor::open(&Folder::new(), "");
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(1));
}

/// The first text would take many minutes, so the test ends only if its analysis is cancelled.
#[test]
fn an_edit_cancels_the_analysis_of_the_text_before_it() {
    let rules: String =
        (0..300).map(|n| format!("rule r{n}: r V$1 C$2 V$3 l$4 -> $4 $1 $2 $3 r\n")).collect();
    let mut editor = Editor::open(
        &Folder::new(),
        &format!("use ipa\ninventory p t k b d m n s z f v x l r j w i e a o u y ə\n{rules}"),
    );
    editor.receive();
    editor.edit("symbols a b\nrule r: a -> b");
    let hints = editor.request(
        "textDocument/inlayHint",
        json!({"textDocument": {"uri": editor.uri}, "range": range(1, 0, 0)}),
    );
    assert_eq!(hints[0]["label"], "1-ISL, left 1-OSL, right 1-OSL");
    editor.quit();
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_sees_faults_saved_tables_and_completions() {
    let folder = Folder::with_grammar("// See t.csv\nsegments from \"t.csv\"\nrule r: d -> t\n");
    folder.write("t.csv", "ipa,voice,son\nd,+,-\nt,x,-\n");
    folder.write("session.lua", std::fs::read(repository("tests/data/neovim/session.lua")).unwrap());
    let mut neovim = folder.command("nvim", "--headless --clean -n -c 'luafile session.lua'");
    let output = neovim.env("PHONC", PHONC).env("XDG_CACHE_HOME", folder.path("cache")).output().unwrap();
    let expected = "1:14-21 bad-table\nsegment t = [-voice -son]\nuse ipa-features\nstatus 0\n";
    assert_eq!(String::from_utf8_lossy(&output.stdout), expected, "{output:?}");
}
