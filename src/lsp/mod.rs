//! The language server. Edits are parsed at once on the main thread; verdicts and the warnings
//! that need machines follow from a worker, so a slow classification holds nothing up.

mod document;
mod lookup;
mod position;

use crate::resolve::ReadFile;
use document::{Analysis, Document};
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, RequestId, Response};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex};

struct Server {
    connection: Arc<Connection>,
    documents: BTreeMap<String, Document>,
    /// Requests for hints that wait for their document's verdicts.
    waiting: Vec<Request>,
    /// Counts edits, to tell a stale analysis from a current one.
    revision: u64,
}

pub fn serve(read: ReadFile) -> Result<(), String> {
    let (connection, threads) = Connection::stdio();
    let capabilities = json!({
        "textDocumentSync": {"openClose": true, "change": 1, "save": true},
        "hoverProvider": true,
        "definitionProvider": true,
        "inlayHintProvider": true,
        "completionProvider": {"triggerCharacters": ["[", "+", "-"]},
    });
    connection.initialize(capabilities).map_err(|error| error.to_string())?;
    let connection = Arc::new(connection);
    let server = Arc::new(Mutex::new(Some(Server {
        connection: connection.clone(),
        documents: BTreeMap::new(),
        waiting: Vec::new(),
        revision: 0,
    })));
    let (jobs, queue) = channel();
    let shared = server.clone();
    // The worker is not joined: at exit nobody waits for a verdict.
    std::thread::spawn(move || analyse(&shared, &queue));
    let mut shut_down = false;
    for message in &connection.receiver {
        let mut guard = server.lock().map_err(|error| error.to_string())?;
        let Some(server) = guard.as_mut() else { break };
        match message {
            Message::Request(request) => {
                shut_down |= request.method == "shutdown";
                server.answer(request);
            }
            Message::Notification(notification) if notification.method == "exit" => break,
            Message::Notification(notification) => {
                server.notice(&notification, read);
                let _ = jobs.send(());
            }
            Message::Response(_) => {}
        }
    }
    drop((server.lock().map(|mut server| server.take()), connection));
    threads.join().map_err(|error| error.to_string())?;
    if shut_down { Ok(()) } else { Err("the editor left without a shutdown request".to_string()) }
}

/// Works on the newest text of each document that has no analysis yet.
fn analyse(server: &Mutex<Option<Server>>, queue: &Receiver<()>) -> Option<()> {
    loop {
        let next = server
            .lock()
            .ok()?
            .as_ref()?
            .documents
            .values()
            .filter(|document| document.analysis.is_none())
            .max_by_key(|d| d.revision)
            .cloned();
        match next {
            Some(document) => {
                let analysis = document.analyse();
                server.lock().ok()?.as_mut()?.deliver(&document, analysis);
            }
            None => queue.recv().ok()?,
        }
    }
}

impl Server {
    fn send(&self, message: impl Into<Message>) {
        // If the editor is gone, the main loop ends by itself.
        let _ = self.connection.sender.send(message.into());
    }

    fn publish(&self, uri: &str, version: &Value, diagnostics: Value) {
        let parameters = json!({"uri": uri, "version": version, "diagnostics": diagnostics});
        self.send(Notification::new("textDocument/publishDiagnostics".to_string(), parameters));
    }

    fn answer(&mut self, request: Request) {
        let document = request.params["textDocument"]["uri"].as_str().and_then(|uri| self.documents.get(uri));
        let at = document.and_then(|document| {
            Some((document, position::offset(document.sources(), &request.params["position"])?))
        });
        let result = match request.method.as_str() {
            "shutdown" => None,
            "textDocument/hover" => at.and_then(|(document, offset)| document.hover(offset)),
            "textDocument/definition" => at.and_then(|(document, offset)| document.definition(offset)),
            "textDocument/completion" => at.map(|(document, offset)| document.completions(offset)),
            "textDocument/inlayHint" if document.is_some_and(|document| document.analysis.is_none()) => {
                return self.waiting.push(request);
            }
            "textDocument/inlayHint" => document.map(|document| document.hints(&request.params["range"])),
            method => {
                return self.send(Response::new_err(
                    request.id,
                    ErrorCode::MethodNotFound as i32,
                    format!("phonc does not answer {method}"),
                ));
            }
        };
        self.send(Response::new_ok(request.id, result));
    }

    fn notice(&mut self, Notification { method, params }: &Notification, read: ReadFile) {
        let (uri, version) =
            (params["textDocument"]["uri"].as_str().unwrap_or_default(), &params["textDocument"]["version"]);
        let last_change = params["contentChanges"].as_array().and_then(|changes| changes.last());
        match (method.as_str(), last_change.unwrap_or(&params["textDocument"])["text"].as_str()) {
            ("textDocument/didOpen" | "textDocument/didChange", Some(text)) => {
                self.update(uri, version.clone(), text, read)
            }
            ("textDocument/didSave", _) => {
                // Others may import the saved file.
                let others: Vec<Document> = self
                    .documents
                    .values()
                    .filter(|other| other.uri != uri && other.has_imports())
                    .cloned()
                    .collect();
                others
                    .iter()
                    .for_each(|other| self.update(&other.uri, other.version.clone(), other.text(), read));
            }
            ("textDocument/didClose", _) => {
                self.documents.remove(uri);
                self.publish(uri, &Value::Null, json!([]));
            }
            ("$/cancelRequest", _) => {
                let id: Option<RequestId> = serde_json::from_value(params["id"].clone()).ok();
                for request in self
                    .waiting
                    .extract_if(.., |request| Some(&request.id) == id.as_ref())
                    .collect::<Vec<_>>()
                {
                    self.send(Response::new_err(
                        request.id,
                        ErrorCode::RequestCanceled as i32,
                        "cancelled".to_string(),
                    ));
                }
            }
            _ => {}
        }
        self.answer_waiting();
    }

    fn update(&mut self, uri: &str, version: Value, text: &str, read: ReadFile) {
        self.revision += 1;
        let document = Document::parse(uri, version, self.revision, text, read);
        self.publish(uri, &document.version, document.diagnostics());
        self.documents.insert(uri.to_string(), document);
    }

    fn deliver(&mut self, analysed: &Document, analysis: Analysis) {
        let Some(document) =
            self.documents.get_mut(&analysed.uri).filter(|current| current.revision == analysed.revision)
        else {
            return;
        };
        document.analysis = Some(analysis);
        let diagnostics = document.diagnostics();
        self.publish(&analysed.uri, &analysed.version, diagnostics);
        self.answer_waiting();
    }

    fn answer_waiting(&mut self) {
        std::mem::take(&mut self.waiting).into_iter().for_each(|request| self.answer(request));
    }
}
