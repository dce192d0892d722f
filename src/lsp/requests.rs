//! From a request's JSON to a question for `ide`, and from the answer back to JSON.

use lsp_server::ErrorCode;
use serde_json::{Map, Value, json};

use super::positions;
use super::workspace::{Parsed, Workspace};
use crate::format;
use crate::ide::{Completion, Cursor, Snapshot, Symbol, SymbolKind};
use crate::source::{self, FileId, Origin, Span};

type Answer = Result<Value, (ErrorCode, String)>;

pub fn capabilities() -> Value {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": 2, "save": true },
        "hoverProvider": true,
        "definitionProvider": true,
        "implementationProvider": true,
        "referencesProvider": true,
        "renameProvider": { "prepareProvider": true },
        "completionProvider": { "triggerCharacters": [".", "#"] },
        "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "documentFormattingProvider": true,
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
    })
}

/// Answers requests about one state of the workspace.
pub struct Handler<'s, 'a> {
    pub snapshot: Snapshot<'s, 'a>,
    pub parsed: &'s Parsed,
    pub workspace: &'s Workspace,
}

impl<'s, 'a> Handler<'s, 'a> {
    pub fn new(snapshot: Snapshot<'s, 'a>, parsed: &'s Parsed, workspace: &'s Workspace) -> Self {
        Self { snapshot, parsed, workspace }
    }

    /// The answer about a file that is no part of the program is `null`.
    pub fn answer(&self, method: &str, params: &Value) -> Answer {
        let (snapshot, uri) = (self.snapshot, params["textDocument"]["uri"].as_str().unwrap_or_default());
        let file = self.parsed.file(uri);
        let cursor = self.cursor(file, &params["position"]);
        let refused = |reason| (ErrorCode::RequestFailed, reason);
        let answer = match method {
            "textDocument/hover" => cursor.and_then(|cursor| self.hover(cursor)),
            "textDocument/definition" => {
                cursor.and_then(|cursor| self.location(snapshot.definition(cursor)?))
            }
            "textDocument/implementation" => {
                cursor.map(|cursor| self.locations(snapshot.implementations(cursor)))
            }
            "textDocument/references" => {
                let with_declarations = params["context"]["includeDeclaration"] != false;
                cursor.map(|cursor| self.locations(snapshot.references(cursor, with_declarations)))
            }
            "textDocument/prepareRename" => {
                let name =
                    cursor.map(|cursor| snapshot.prepare_rename(cursor)).transpose().map_err(refused)?;
                name.map(|span| self.range(span))
            }
            "textDocument/rename" => {
                let name = params["newName"].as_str().unwrap_or_default();
                let places =
                    cursor.map(|cursor| snapshot.rename(cursor, name)).transpose().map_err(refused)?;
                places.map(|places| self.edit(&places, name))
            }
            "textDocument/completion" => {
                cursor.map(|cursor| snapshot.completions(cursor).into_iter().map(completion).collect())
            }
            "textDocument/signatureHelp" => cursor.and_then(|cursor| self.signature_help(cursor)),
            "textDocument/documentSymbol" => file.map(|file| self.symbols(&snapshot.outline(file))),
            "workspace/symbol" => Some(self.search(params["query"].as_str().unwrap_or_default())),
            "textDocument/codeAction" => self.quick_fixes(file, &params["range"]),
            "textDocument/formatting" => self.formatting(uri, file),
            _ => return Err((ErrorCode::MethodNotFound, format!("`{method}` is not supported"))),
        };
        Ok(answer.unwrap_or_default())
    }

    fn cursor(&self, file: Option<FileId>, position: &Value) -> Option<Cursor> {
        let offset = positions::offset(&self.snapshot.sources().file(file?).text, position)?;
        Some(Cursor { file: file?, offset: offset as u32 })
    }

    pub fn range(&self, span: Span) -> Value {
        positions::range(self.snapshot.sources(), span)
    }

    pub fn location(&self, span: Span) -> Option<Value> {
        Some(json!({ "uri": self.parsed.uri(span.file)?, "range": self.range(span) }))
    }

    fn locations(&self, spans: Vec<Span>) -> Value {
        spans.into_iter().filter_map(|span| self.location(span)).collect()
    }

    /// Writes `text` at each of `places`, which are sorted.
    fn edit(&self, places: &[Span], text: &str) -> Value {
        let in_file = |places: &[Span]| {
            let edits = places.iter().map(|&span| json!({ "range": self.range(span), "newText": text }));
            Some((self.parsed.uri(places[0].file)?.to_owned(), edits.collect()))
        };
        json!({ "changes": places.chunk_by(|a, b| a.file == b.file).filter_map(in_file).collect::<Map<_, _>>() })
    }

    fn hover(&self, cursor: Cursor) -> Option<Value> {
        let hover = self.snapshot.hover(cursor)?;
        let mut paragraphs = vec![format!("```iecst\n{}\n```", hover.declaration)];
        paragraphs.extend(hover.comment.as_deref().map(as_markdown));
        paragraphs.extend((!hover.facts.is_empty()).then(|| as_markdown(&hover.facts.join(", "))));
        let contents = json!({ "kind": "markdown", "value": paragraphs.join("\n\n") });
        Some(json!({ "contents": contents, "range": self.range(hover.span) }))
    }

    fn signature_help(&self, cursor: Cursor) -> Option<Value> {
        let (signature, active) = self.snapshot.signature_help(cursor)?;
        let width = |text: &str| text.encode_utf16().count();
        let mut start = width(&signature.name) + "(".len();
        let parameters = signature.parameters.iter().map(|parameter| {
            let end = start + width(&parameter.label());
            json!({ "label": [std::mem::replace(&mut start, end + ", ".len()), end] })
        });
        let only = json!({ "label": signature.label(), "parameters": parameters.collect::<Vec<_>>() });
        Some(json!({ "signatures": [only], "activeSignature": 0, "activeParameter": active }))
    }

    fn symbols(&self, symbols: &[Symbol]) -> Value {
        let nested = |symbol: &Symbol| {
            json!({
                "name": symbol.name.name.as_str(),
                "kind": icons(symbol.kind).0,
                "range": self.range(symbol.extent),
                "selectionRange": self.range(symbol.name.span),
                "children": self.symbols(&symbol.children),
            })
        };
        symbols.iter().map(nested).collect()
    }

    fn search(&self, query: &str) -> Value {
        let files = self.snapshot.sources().iter().filter(|(_, file)| file.origin != Origin::Library);
        let flat = files.flat_map(|(id, _)| self.snapshot.search(id, query)).map(|(symbol, container)| {
            json!({
                "name": symbol.name.name.as_str(),
                "kind": icons(symbol.kind).0,
                "location": self.location(symbol.name.span),
                "containerName": container.map_or("", |name| name.as_str()),
            })
        });
        flat.collect()
    }

    fn quick_fixes(&self, file: Option<FileId>, range: &Value) -> Option<Value> {
        let (start, end) = (self.cursor(file, &range["start"])?, self.cursor(file, &range["end"])?);
        let mut actions = Vec::new();
        for diagnostic in &self.snapshot.analysis.diagnostics {
            let span = diagnostic.span;
            if span.file == start.file && span.start <= end.offset && start.offset <= span.end {
                actions.extend(diagnostic.fixes(self.snapshot.sources()).into_iter().map(|fix| {
                    json!({
                        "title": fix.title,
                        "kind": "quickfix",
                        "diagnostics": [self.diagnostic(diagnostic)],
                        "edit": self.edit(&[fix.span], &fix.text),
                    })
                }));
            }
        }
        Some(actions.into())
    }

    /// An edit for each line that changes, so that line endings and the editor's marks stay.
    fn formatting(&self, uri: &str, file: Option<FileId>) -> Option<Value> {
        let text = match self.workspace.document(uri) {
            Some(document) => source::decode(document.text.as_bytes()),
            None => self.snapshot.sources().file(file?).text.clone(),
        };
        let formatted = format::format(FileId(0), &text).ok()?;
        let new_lines = formatted.split('\n').chain(std::iter::repeat(""));
        let changed = text.split('\n').zip(new_lines).enumerate().filter(|(_, (old, new))| old != new);
        let edits = changed.map(|(line, (old, new))| {
            let at = |character: usize| json!({ "line": line, "character": character });
            json!({ "range": { "start": at(0), "end": at(old.encode_utf16().count()) }, "newText": new })
        });
        Some(edits.collect())
    }
}

fn completion(item: Completion) -> Value {
    let mut fields = Map::new();
    fields.insert("label".to_owned(), item.name.as_str().into());
    fields.insert("kind".to_owned(), icons(item.kind).1.into());
    fields.extend(item.detail.map(|detail| ("detail".to_owned(), detail.into())));
    if !item.suffix.is_empty() {
        fields.insert("insertText".to_owned(), format!("{}{}", item.name, item.suffix).into());
        // A digit sorts before every name.
        fields.insert("sortText".to_owned(), format!("0{}", item.name).into());
    }
    fields.into()
}

/// The protocol's `SymbolKind` and `CompletionItemKind`.
fn icons(kind: SymbolKind) -> (u8, u8) {
    match kind {
        SymbolKind::Namespace => (3, 9),
        SymbolKind::Type => (23, 22),
        SymbolKind::Enumeration => (10, 13),
        SymbolKind::Enumerator => (22, 20),
        SymbolKind::Block => (5, 7),
        SymbolKind::Interface => (11, 8),
        SymbolKind::Function => (12, 3),
        SymbolKind::Method => (6, 2),
        SymbolKind::Property => (7, 10),
        SymbolKind::Field => (8, 5),
        SymbolKind::Variable => (13, 6),
        SymbolKind::Constant => (14, 21),
        SymbolKind::Keyword => (20, 14),
    }
}

/// Text that stays text: a comment cannot make a link, an image or a heading.
fn as_markdown(text: &str) -> String {
    let mut escaped = String::new();
    for letter in text.chars() {
        let starts_line = escaped.is_empty() || escaped.ends_with('\n');
        if "\\`*_[]<>&|~".contains(letter) || (starts_line && "#-+=".contains(letter)) {
            escaped.push('\\');
        }
        escaped.push(letter);
    }
    escaped
}
