//! The language server: it keeps the open documents, and answers an editor from their surveys.

mod completion;
mod diagnostics;
mod document;
mod highlighting;
mod navigation;
mod rename;
#[cfg(test)]
mod tests;
mod uri;

use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{
    DidChangeTextDocument, DidCloseTextDocument, DidOpenTextDocument, DidSaveTextDocument, Exit,
    Notification as NotificationType, PublishDiagnostics,
};
use lsp_types::request::{self, Request as RequestType};
use lsp_types::{
    CodeActionProviderCapability, CompletionOptions, HoverProviderCapability, OneOf,
    PublishDiagnosticsParams, RenameOptions, ServerCapabilities, TextDocumentSyncKind,
    TextDocumentSyncOptions, Uri,
};
use serde_json::Value;

use crate::compile::CompileOptions;
use crate::messages::compile::Refusal;
use document::Document;

/// How a session with an editor has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Parting {
    /// The editor asked the server to shut down first, as it should.
    Orderly,
    Abrupt,
}

/// Serves an editor until it says `exit` or goes away. The options hold for every document.
pub(crate) fn serve(connection: &Connection, options: CompileOptions) -> Parting {
    let Ok((id, _)) = connection.initialize_start() else { return Parting::Abrupt };
    let about = serde_json::json!({ "name": "pila", "version": env!("CARGO_PKG_VERSION") });
    let mut server = Server { connection, options, documents: BTreeMap::new(), parting: Parting::Abrupt };
    server.send(Response::new_ok(
        id,
        serde_json::json!({ "capabilities": capabilities(), "serverInfo": about }),
    ));
    for message in &connection.receiver {
        match message {
            Message::Request(request) => server.answer(request),
            Message::Notification(notification) if notification.method == Exit::METHOD => break,
            Message::Notification(notification) => server.note(notification),
            Message::Response(_) => {}
        }
        // A burst of keystrokes is checked once.
        if connection.receiver.is_empty() {
            server.publish_changes();
        }
    }
    server.parting
}

fn capabilities() -> ServerCapabilities {
    let synchronisation = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(true.into()),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(synchronisation.into()),
        hover_provider: Some(HoverProviderCapability::Simple(true)),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec![".".to_owned()]),
            ..Default::default()
        }),
        code_action_provider: Some(CodeActionProviderCapability::Simple(true)),
        semantic_tokens_provider: Some(highlighting::options().into()),
        ..Default::default()
    }
}

/// Why a request has no result.
type Failure = (ErrorCode, Refusal);

struct Server<'c> {
    connection: &'c Connection,
    options: CompileOptions,
    /// By their URIs.
    documents: BTreeMap<String, Document>,
    parting: Parting,
}

impl Server<'_> {
    /// An editor that has gone away also ends the stream of its own messages, which ends the server.
    fn send(&self, message: impl Into<Message>) {
        _ = self.connection.sender.send(message.into());
    }

    fn answer(&mut self, Request { id, method, params }: Request) {
        // A fault of Pila's own in one request is no reason to leave the editor without a server.
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| self.result(&method, params)));
        self.send(match outcome.unwrap_or(Err((ErrorCode::InternalError, Refusal::Internal))) {
            Ok(result) => Response::new_ok(id, result),
            Err((code, refusal)) => Response::new_err(id, code as i32, refusal.text(self.options.locale)),
        });
    }

    fn result(&mut self, method: &str, params: Value) -> Result<Value, Failure> {
        use request::*;
        match method {
            _ if self.parting == Parting::Orderly => Err((ErrorCode::InvalidRequest, Refusal::ShutDown)),
            Shutdown::METHOD => {
                self.parting = Parting::Orderly;
                Ok(Value::Null)
            }
            HoverRequest::METHOD => {
                self.about::<HoverRequest>(params, |it, asked| Ok(navigation::hover(it, asked)))
            }
            GotoDefinition::METHOD => {
                self.about::<GotoDefinition>(params, |it, asked| Ok(navigation::definition(it, asked)))
            }
            References::METHOD => {
                self.about::<References>(params, |it, asked| Ok(navigation::references(it, asked)))
            }
            DocumentHighlightRequest::METHOD => self
                .about::<DocumentHighlightRequest>(params, |it, asked| {
                    Ok(navigation::occurrences(it, asked))
                }),
            DocumentSymbolRequest::METHOD => {
                self.about::<DocumentSymbolRequest>(params, |it, _| Ok(Some(navigation::outline(it))))
            }
            PrepareRenameRequest::METHOD => self.about::<PrepareRenameRequest>(params, rename::prepare),
            Rename::METHOD => {
                self.about::<Rename>(params, |it, asked| rename::rename(it, asked, &self.documents))
            }
            Completion::METHOD => {
                self.about::<Completion>(params, |it, asked| Ok(Some(completion::at(it, asked))))
            }
            CodeActionRequest::METHOD => {
                self.about::<CodeActionRequest>(params, |it, asked| Ok(Some(diagnostics::fixes(it, asked))))
            }
            SemanticTokensFullRequest::METHOD => {
                self.about::<SemanticTokensFullRequest>(params, |it, _| Ok(Some(highlighting::tokens(it))))
            }
            _ => Err((ErrorCode::MethodNotFound, Refusal::UnknownRequest)),
        }
    }

    /// Answers a request about one document. One that is not open has no answer.
    fn about<R: RequestType>(
        &self,
        params: Value,
        answer: impl FnOnce(&Document, R::Params) -> Result<R::Result, Refusal>,
    ) -> Result<Value, Failure> {
        let document = params["textDocument"]["uri"].as_str().and_then(|uri| self.documents.get(uri));
        let params =
            serde_json::from_value(params).map_err(|_| (ErrorCode::InvalidParams, Refusal::Malformed))?;
        let Some(document) = document else { return Ok(Value::Null) };
        let result = answer(document, params).map_err(|refusal| (ErrorCode::RequestFailed, refusal))?;
        serde_json::to_value(result).map_err(|_| (ErrorCode::InternalError, Refusal::Internal))
    }

    /// A notification that is malformed or unknown has no effect.
    fn note(&mut self, Notification { method, params }: Notification) {
        fn parsed<N: NotificationType>(method: &str, params: &Value) -> Option<N::Params> {
            if method == N::METHOD { serde::Deserialize::deserialize(params).ok() } else { None }
        }
        if let Some(opened) = parsed::<DidOpenTextDocument>(&method, &params) {
            let uri = opened.text_document.uri.as_str().to_owned();
            self.documents.insert(uri, Document::new(opened.text_document, &self.options));
        } else if let Some(changed) = parsed::<DidChangeTextDocument>(&method, &params) {
            if let Some(document) = self.documents.get_mut(changed.text_document.uri.as_str()) {
                document.change(changed.text_document.version, changed.content_changes);
            }
        } else if let Some(closed) = parsed::<DidCloseTextDocument>(&method, &params) {
            self.documents.remove(closed.text_document.uri.as_str());
            self.publish(closed.text_document.uri, Vec::new(), None);
        } else if let Some(saved) = parsed::<DidSaveTextDocument>(&method, &params) {
            // The others may use it as a unit, which they read from the disk.
            let others =
                self.documents.values_mut().filter(|document| document.uri != saved.text_document.uri);
            others.for_each(Document::forget_survey);
        }
    }

    fn publish_changes(&self) {
        for document in self.documents.values().filter(|document| !document.is_published.replace(true)) {
            let found = panic::catch_unwind(AssertUnwindSafe(|| diagnostics::of(document)));
            self.publish(document.uri.clone(), found.unwrap_or_default(), Some(document.version));
        }
    }

    fn publish(&self, uri: Uri, diagnostics: Vec<lsp_types::Diagnostic>, version: Option<i32>) {
        let params = PublishDiagnosticsParams { uri, diagnostics, version };
        self.send(Notification::new(PublishDiagnostics::METHOD.to_owned(), params));
    }
}
