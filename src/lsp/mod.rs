//! `ferrule lsp`: the Language Server Protocol, as a thin layer over `ide` and `format`.
//!
//! One thread does everything. It checks the workspace as a build would, publishes what it finds, and answers
//! requests from that result until something changes.

mod diagnostics;
mod positions;
mod requests;
mod uri;
mod workspace;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::driver::Failure;
use crate::ide::Snapshot;
use diagnostics::Published;
use requests::Handler;
pub use workspace::Configure;
use workspace::{Parsed, Workspace};

/// Serves one editor on standard input and output, until it says `exit` or goes away.
pub fn serve(configure: Configure) -> Result<(), Failure> {
    let (connection, threads) = Connection::stdio();
    let broken =
        |error: &dyn std::error::Error| Failure::new(format!("the editor broke the protocol: {error}"));
    let (id, client) = connection.initialize_start().map_err(|error| broken(&error))?;
    let about = json!({ "name": "ferrule", "version": env!("CARGO_PKG_VERSION") });
    let greeting = json!({ "capabilities": requests::capabilities(), "serverInfo": about });
    connection.initialize_finish(id, greeting).map_err(|error| broken(&error))?;

    let mut server = Server {
        connection,
        workspace: Workspace::new(folders(&client), configure),
        published: Published::default(),
        pending: None,
        is_shut_down: false,
    };
    if client["capabilities"]["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true {
        server.watch_files();
    }
    server.run();
    let is_shut_down = server.is_shut_down;
    drop(server);
    threads.join().map_err(|error| broken(&error))?;
    if is_shut_down { Ok(()) } else { Err(Failure::silent(1)) }
}

fn folders(client: &Value) -> Vec<PathBuf> {
    let listed = client["workspaceFolders"].as_array().filter(|folders| !folders.is_empty());
    let uris = listed.map_or(vec![&client["rootUri"]], |all| all.iter().map(|it| &it["uri"]).collect());
    uris.into_iter().filter_map(|it| uri::to_path(it.as_str()?)).collect()
}

struct Server {
    connection: Connection,
    workspace: Workspace,
    published: Published,
    /// It arrived after a change, and waits for the check.
    pending: Option<Message>,
    is_shut_down: bool,
}

impl Server {
    fn run(&mut self) {
        let mut parsed = Parsed::default();
        loop {
            if let Some(problem) = self.workspace.refresh() {
                self.show_error(&problem);
            }
            // A bug of ours must not take the editor's other features with it.
            let (workspace, cache) = (&self.workspace, &mut parsed);
            let is_parsed = catch_unwind(AssertUnwindSafe(|| cache.update(workspace))).is_ok();
            if !is_parsed {
                parsed = Parsed::default();
            }
            let analysis = catch_unwind(AssertUnwindSafe(|| is_parsed.then(|| parsed.check(workspace))));
            let analysis = analysis.ok().flatten();
            let snapshot = analysis.as_ref().map(|analysis| Snapshot { analysis, modules: parsed.modules() });
            match snapshot {
                Some(snapshot) => {
                    let changes = self.published.update(&Handler::new(snapshot, &parsed, &self.workspace));
                    changes.into_iter().for_each(|it| self.notify("textDocument/publishDiagnostics", it));
                }
                None => {
                    self.show_error("internal compiler error: this is a bug in Ferrule; please report it")
                }
            }
            if self.answer_until_changed(snapshot, &parsed).is_none() {
                return;
            }
            self.take_queued_changes();
        }
    }

    /// Gives nothing when it is time to stop.
    fn answer_until_changed(&mut self, snapshot: Option<Snapshot>, parsed: &Parsed) -> Option<()> {
        loop {
            match self.pending.take().or_else(|| self.connection.receiver.recv().ok())? {
                Message::Request(request) => {
                    let response = self.answer(request, snapshot, parsed);
                    self.send(response);
                }
                Message::Notification(notification) if notification.method == "exit" => return None,
                Message::Notification(notification) if self.workspace.apply(&notification) => return Some(()),
                Message::Notification(_) | Message::Response(_) => {}
            }
        }
    }

    /// Keystrokes that came during a check are checked together.
    fn take_queued_changes(&mut self) {
        while self.pending.is_none()
            && let Ok(message) = self.connection.receiver.try_recv()
        {
            match message {
                Message::Notification(it) if it.method != "exit" => drop(self.workspace.apply(&it)),
                other => self.pending = Some(other),
            }
        }
    }

    fn answer(&mut self, request: Request, snapshot: Option<Snapshot>, parsed: &Parsed) -> Response {
        let Request { id, method, params } = request;
        let our_bug = || (ErrorCode::InternalError, "this is a bug in Ferrule; please report it".to_owned());
        let result = match snapshot {
            _ if self.is_shut_down => Err((ErrorCode::InvalidRequest, "the server is shut down".to_owned())),
            _ if method == "shutdown" => {
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            Some(snapshot) => {
                let handler = Handler::new(snapshot, parsed, &self.workspace);
                catch_unwind(AssertUnwindSafe(|| handler.answer(&method, &params)))
                    .unwrap_or_else(|_| Err(our_bug()))
            }
            None => Err(our_bug()),
        };
        match result {
            Ok(value) => Response { id, response_result: Ok(value) },
            Err((code, message)) => Response::new_err(id, code as i32, message),
        }
    }

    fn watch_files(&self) {
        let watchers = json!([{ "globPattern": "**/*.{st,ST}" }, { "globPattern": "**/ferrule.toml" }]);
        let registration = json!({
            "id": "sources",
            "method": "workspace/didChangeWatchedFiles",
            "registerOptions": { "watchers": watchers },
        });
        let params = json!({ "registrations": [registration] });
        self.send(Request::new(0.into(), "client/registerCapability".to_owned(), params));
    }

    fn show_error(&self, message: &str) {
        self.notify("window/showMessage", json!({ "type": 1, "message": message }));
    }

    fn notify(&self, method: &str, params: Value) {
        self.send(Notification { method: method.to_owned(), params });
    }

    fn send(&self, message: impl Into<Message>) {
        // If the editor has gone, the next read says so.
        let _ = self.connection.sender.send(message.into());
    }
}
