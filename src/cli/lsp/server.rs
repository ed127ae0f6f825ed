//! The server's life cycle, and what it does with each message.

use super::document::{Document, ReadFile};
use super::transport::Malformed;
use super::uri;
use crate::{Cancellation, Settings, editor};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{self as notice, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{
    CompletionOptions, DidCloseTextDocumentParams, InitializeResult, OneOf, Position,
    PublishDiagnosticsParams, Range, ServerCapabilities, ServerInfo, TextDocumentContentChangeEvent,
    TextDocumentIdentifier, TextDocumentPositionParams, TextDocumentSyncKind, TextDocumentSyncOptions, Uri,
};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use std::io;
use std::ops::ControlFlow;
use std::sync::mpsc::Sender;

pub enum Event {
    Received(Result<Message, Malformed>),
    Previewed(editor::Document),
    /// `None` if the analysis was cancelled, or failed.
    Analysed(Option<editor::Document>),
    Idle,
    Closed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Uninitialised,
    Running,
    ShutDown,
}

/// The analysis that is under way.
struct Job {
    uri: Uri,
    cancellation: Cancellation,
}

pub struct Server {
    read: ReadFile,
    settings: Settings,
    events: Sender<Event>,
    phase: Phase,
    /// The one that was edited last comes last.
    documents: Vec<Document>,
    job: Option<Job>,
    /// Requests for hints and quick fixes that wait for their document's verdicts.
    waiting: Vec<Request>,
    /// Whether the editor can be asked to fetch the hints again, and how often it has been.
    refreshes: Option<i32>,
}

/// The parameters of `didOpen` and `didChange`, with no field required that is not used.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Edit {
    text_document: EditedDocument,
    #[serde(default)]
    content_changes: Vec<TextDocumentContentChangeEvent>,
}

#[derive(Deserialize)]
struct EditedDocument {
    uri: Uri,
    version: Option<i32>,
    text: Option<String>,
}

/// Those of a request for hints or quick fixes.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Stretch {
    text_document: TextDocumentIdentifier,
    range: Range,
}

type Refusal = (ErrorCode, String);

fn parsed<T: DeserializeOwned>(parameters: &Value) -> Result<T, Refusal> {
    T::deserialize(parameters).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

fn result(value: impl Serialize) -> Result<Option<Value>, Refusal> {
    serde_json::to_value(value).map(Some).map_err(|error| (ErrorCode::InternalError, error.to_string()))
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

fn publish(uri: &Uri, version: Option<i32>, diagnostics: Vec<lsp_types::Diagnostic>) -> io::Result<()> {
    let parameters = PublishDiagnosticsParams::new(uri.clone(), diagnostics, version);
    send(Notification::new(notice::PublishDiagnostics::METHOD.to_string(), parameters))
}

fn introduction() -> InitializeResult {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(true.into()),
        ..Default::default()
    };
    let triggers = ["[", "+", "-"].map(str::to_string).to_vec();
    let capabilities = ServerCapabilities {
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        inlay_hint_provider: Some(OneOf::Left(true)),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(triggers),
            ..Default::default()
        }),
        ..Default::default()
    };
    let about =
        ServerInfo { name: "phonc".to_string(), version: Some(env!("CARGO_PKG_VERSION").to_string()) };
    InitializeResult { capabilities, server_info: Some(about) }
}

impl Server {
    pub fn new(read: ReadFile, settings: Settings, events: Sender<Event>) -> Self {
        Server {
            read,
            settings,
            events,
            phase: Phase::Uninitialised,
            documents: Vec::new(),
            job: None,
            waiting: Vec::new(),
            refreshes: None,
        }
    }

    pub fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    pub fn handle(&mut self, event: Event) -> io::Result<ControlFlow<()>> {
        match event {
            Event::Closed => return Ok(ControlFlow::Break(())),
            Event::Received(Ok(Message::Notification(notification))) => match self.phase {
                _ if notification.method == notice::Exit::METHOD => return Ok(ControlFlow::Break(())),
                Phase::Running => self.notice(notification)?,
                _ => {}
            },
            Event::Received(Ok(Message::Request(mut request))) => {
                uri::mend(&mut request.params);
                self.read_again(Document::is_stale)?;
                self.answer(request)?;
            }
            Event::Received(Ok(Message::Response(_))) => {}
            Event::Received(Err(malformed)) => malformed.answer(&mut io::stdout().lock())?,
            Event::Previewed(preview) => self.deliver_preview(preview)?,
            Event::Analysed(analysis) => self.deliver(analysis)?,
            Event::Idle => self.read_again(Document::is_stale)?,
        }
        self.start_job();
        std::mem::take(&mut self.waiting).into_iter().try_for_each(|request| self.answer(request))?;
        Ok(ControlFlow::Continue(()))
    }

    fn document(&self, uri: &Uri) -> Option<&Document> {
        self.documents.iter().find(|document| document.uri == *uri)
    }

    fn answer(&mut self, request: Request) -> io::Result<()> {
        match self.respond(&request) {
            Ok(Some(result)) => send(Response::new_ok(request.id, result)),
            Ok(None) => {
                self.waiting.push(request);
                Ok(())
            }
            Err((code, reason)) => send(Response::new_err(request.id, code as i32, reason)),
        }
    }

    /// `None` if the answer must wait.
    fn respond(&mut self, Request { method, params, .. }: &Request) -> Result<Option<Value>, Refusal> {
        let refuse = |code, reason: &str| Err((code, reason.to_string()));
        match (self.phase, method.as_str()) {
            (Phase::Uninitialised, request::Initialize::METHOD) => {
                self.phase = Phase::Running;
                self.refreshes =
                    (params["capabilities"]["workspace"]["inlayHint"]["refreshSupport"] == true).then_some(0);
                result(introduction())
            }
            (Phase::Uninitialised, _) => {
                refuse(ErrorCode::ServerNotInitialized, "`initialize` must come first")
            }
            (Phase::ShutDown, _) => refuse(ErrorCode::InvalidRequest, "the server is shut down"),
            (_, request::Initialize::METHOD) => {
                refuse(ErrorCode::InvalidRequest, "the server is already initialised")
            }
            (_, request::Shutdown::METHOD) => {
                self.job.iter().for_each(|job| job.cancellation.cancel());
                (self.phase, self.documents) = (Phase::ShutDown, Vec::new());
                result(())
            }
            (_, request::HoverRequest::METHOD) => self.at(params, Document::hover),
            (_, request::GotoDefinition::METHOD) => self.at(params, Document::definition),
            (_, request::Completion::METHOD) => self.at(params, Document::completions),
            (_, request::InlayHintRequest::METHOD) => self.within(params, Document::hints),
            (_, request::CodeActionRequest::METHOD) => self.within(params, Document::quick_fixes),
            (_, request::Formatting::METHOD) => {
                let TextDocumentIdentifier { uri } = parsed(&params["textDocument"])?;
                result(self.document(&uri).map(|document| document.formatting(self.read, &self.settings)))
            }
            _ => refuse(ErrorCode::MethodNotFound, &format!("phonc does not answer {method}")),
        }
    }

    fn at<T: Serialize>(
        &self,
        parameters: &Value,
        ask: fn(&Document, Position) -> T,
    ) -> Result<Option<Value>, Refusal> {
        let TextDocumentPositionParams { text_document, position } = parsed(parameters)?;
        let document = self.document(&text_document.uri);
        result(document.map(|document| ask(document, position)))
    }

    /// For what needs the document's machines.
    fn within<T: Serialize>(
        &self,
        parameters: &Value,
        ask: fn(&Document, Range) -> T,
    ) -> Result<Option<Value>, Refusal> {
        let Stretch { text_document, range } = parsed(parameters)?;
        match self.document(&text_document.uri) {
            Some(document) if document.is_pending() => Ok(None),
            document => result(document.map(|document| ask(document, range))),
        }
    }

    /// A notification has no answer, so one with faulty parameters is dropped.
    fn notice(&mut self, Notification { method, mut params }: Notification) -> io::Result<()> {
        uri::mend(&mut params);
        match method.as_str() {
            notice::DidOpenTextDocument::METHOD | notice::DidChangeTextDocument::METHOD => {
                let Ok(Edit { text_document: edited, mut content_changes }) = parsed(&params) else {
                    return Ok(());
                };
                let text = content_changes.pop().map(|change| change.text).or(edited.text);
                text.map_or(Ok(()), |text| self.update(edited.uri, edited.version, text))
            }
            notice::DidSaveTextDocument::METHOD | notice::DidChangeWatchedFiles::METHOD => {
                let read = self.read;
                self.read_again(|document| document.has_changed_imports(read))
            }
            notice::DidCloseTextDocument::METHOD => {
                let Ok(DidCloseTextDocumentParams { text_document }) = parsed(&params) else { return Ok(()) };
                self.forget(&text_document.uri);
                publish(&text_document.uri, None, Vec::new())
            }
            notice::Cancel::METHOD => {
                let id = parsed::<RequestId>(&params["id"]).ok();
                let mut cancelled = self.waiting.extract_if(.., |request| Some(&request.id) == id.as_ref());
                cancelled.try_for_each(|request| {
                    send(Response::new_err(
                        request.id,
                        ErrorCode::RequestCanceled as i32,
                        "cancelled".to_string(),
                    ))
                })
            }
            _ => Ok(()),
        }
    }

    fn forget(&mut self, uri: &Uri) {
        self.documents.retain(|document| document.uri != *uri);
        self.job.iter().filter(|job| job.uri == *uri).for_each(|job| job.cancellation.cancel());
    }

    fn update(&mut self, uri: Uri, version: Option<i32>, text: String) -> io::Result<()> {
        let earlier = self.document(&uri).and_then(Document::judged);
        self.forget(&uri);
        let mut document = Document::parse(uri, version, text, self.read, &self.settings);
        document.earlier = earlier;
        publish(&document.uri, version, document.diagnostics())?;
        self.documents.push(document);
        Ok(())
    }

    fn read_again(&mut self, wanted: impl Fn(&Document) -> bool) -> io::Result<()> {
        let documents: Vec<Document> = self.documents.extract_if(.., |document| wanted(document)).collect();
        documents
            .into_iter()
            .try_for_each(|document| self.update(document.uri, document.version, document.source))
    }

    /// One analysis runs at a time, which keeps the server within the limit on memory.
    fn start_job(&mut self) {
        let next = self.documents.iter().rfind(|document| document.awaits_analysis);
        let Some(document) = next.filter(|_| self.job.is_none()) else { return };
        let (cancellation, grammar, events) =
            (Cancellation::default(), document.grammar.clone(), self.events.clone());
        let earlier = document.earlier.clone();
        let settings = self.settings.clone().cancellation(&cancellation);
        self.job = Some(Job { uri: document.uri.clone(), cancellation });
        std::thread::spawn(move || {
            // Even a fault in phonc must end the job, or no other would ever start.
            let analysed = std::panic::catch_unwind(|| {
                let preview = earlier.and_then(|earlier| grammar.previewed(&earlier, &settings).ok()?);
                preview.iter().for_each(|preview| drop(events.send(Event::Previewed(preview.clone()))));
                preview.unwrap_or(grammar).analysed(&settings).ok()
            });
            let analysed = analysed.unwrap_or_default();
            events.send(Event::Analysed(analysed)).ok()
        });
    }

    fn deliver_preview(&mut self, preview: editor::Document) -> io::Result<()> {
        let job = self.job.as_ref().filter(|job| !job.cancellation.is_cancelled());
        let document = job.and_then(|job| self.documents.iter_mut().find(|document| document.uri == job.uri));
        let Some(document) = document else { return Ok(()) };
        (document.grammar, document.is_previewed, document.earlier) = (preview, true, None);
        publish(&document.uri, document.version, document.diagnostics())
    }

    fn deliver(&mut self, analysed: Option<editor::Document>) -> io::Result<()> {
        let job = self.job.take().filter(|job| !job.cancellation.is_cancelled());
        let document = job.and_then(|job| self.documents.iter_mut().find(|document| document.uri == job.uri));
        let Some(document) = document else { return Ok(()) };
        (document.awaits_analysis, document.earlier) = (false, None);
        if let Some(analysed) = analysed {
            let has_more_hints = document.is_previewed && analysed.verdicts() != document.grammar.verdicts();
            document.grammar = analysed;
            if let Some(count) = self.refreshes.as_mut().filter(|_| has_more_hints) {
                *count += 1;
                send(Request::new(
                    (*count).into(),
                    request::InlayHintRefreshRequest::METHOD.to_string(),
                    (),
                ))?;
            }
        }
        publish(&document.uri, document.version, document.diagnostics())
    }
}
