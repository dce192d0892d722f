use std::io::BufReader;
use std::process::{Child, ChildStdout, Stdio};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::support::{FERRULE, Project, Ran, repository};

/// An editor, with a folder open whose name needs escapes in a URI.
struct Editor {
    project: Project,
    server: Child,
    replies: BufReader<ChildStdout>,
    notifications: Vec<Notification>,
}

impl Editor {
    fn start(files: &[(&str, &str)]) -> Self {
        let project = Project::new(&[]);
        files.iter().for_each(|(name, text)| project.write(&format!("my plänt/{name}"), text));
        let mut command = project.command(FERRULE);
        let mut server =
            command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().expect("it starts");
        let replies = BufReader::new(server.stdout.take().expect("a pipe"));
        let mut editor = Self { project, server, replies, notifications: Vec::new() };
        let greeting = editor.request("initialize", json!({ "rootUri": editor.uri(""), "capabilities": {} }));
        assert_eq!(greeting.expect("an answer")["serverInfo"]["name"], "ferrule");
        editor.notify("initialized", json!({}));
        editor
    }

    fn uri(&self, name: &str) -> String {
        format!("file://{}/{name}", self.project.path("my%20pl%C3%A4nt").display())
    }

    fn send(&mut self, message: Message) {
        message.write(self.server.stdin.as_mut().expect("a pipe")).expect("the server listens");
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.to_owned(), params).into());
    }

    fn request(&mut self, method: &str, params: Value) -> Result<Value, String> {
        self.send(Request::new(1.into(), method.to_owned(), params).into());
        loop {
            match Message::read(&mut self.replies).expect("a message").expect("the server is alive") {
                Message::Response(response) => {
                    return response.response_result.map_err(|error| error.message);
                }
                Message::Notification(notification) => self.notifications.push(notification),
                Message::Request(request) => panic!("unexpected {request:?}"),
            }
        }
    }

    fn open(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn change(&mut self, name: &str, change: Value) {
        let document = json!({ "uri": self.uri(name), "version": 2 });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    /// The parameters are those of every request about a place.
    fn ask(&mut self, method: &str, name: &str, line: usize, character: usize) -> Result<Value, String> {
        let position = json!({ "line": line, "character": character });
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": position },
            "newName": "fresh",
        });
        self.request(&format!("textDocument/{method}"), params)
    }

    /// The file's diagnostics, once all that was sent is checked.
    fn diagnostics(&mut self, name: &str) -> Value {
        self.request("workspace/symbol", json!({ "query": "?" })).expect("an answer");
        let last = self.notifications.iter().rfind(|each| each.params["uri"] == self.uri(name));
        last.map_or(json!([]), |notification| notification.params["diagnostics"].clone())
    }

    fn stop(mut self) {
        self.request("shutdown", Value::Null).expect("an answer");
        self.notify("exit", Value::Null);
        assert!(self.server.wait().expect("it ends").success());
    }
}

fn range(line: usize, start: usize, end: usize) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

#[test]
fn edits_and_answers_count_utf16_units() {
    let mut editor = Editor::start(&[("globals.st", "VAR_GLOBAL speed : INT; END_VAR")]);
    editor.open("new.st", "PROGRAM Main\r\n(* 😀é *) sped := 1;\r\nEND_PROGRAM");
    assert_eq!(editor.diagnostics("new.st")[0]["range"], range(1, 10, 14));
    let fixes = editor.ask("codeAction", "new.st", 1, 11).expect("an answer");
    let edit = &fixes[0]["edit"]["changes"][editor.uri("new.st")][0];
    editor.change("new.st", json!({ "range": edit["range"], "text": edit["newText"] }));
    assert_eq!(editor.diagnostics("new.st"), json!([]));
    let declared = json!({ "uri": editor.uri("globals.st"), "range": range(0, 11, 16) });
    assert_eq!(editor.ask("definition", "new.st", 1, 10), Ok(declared));

    // Another file's unsaved text counts, until it is closed.
    editor.open("globals.st", "");
    assert_eq!(editor.diagnostics("new.st")[0]["code"], "E0101");
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri("globals.st") } }));
    assert_eq!(editor.diagnostics("new.st"), json!([]));
    editor.stop();
}

#[test]
fn the_project_file_is_obeyed_and_advice_becomes_a_conversion() {
    let text = "PROGRAM Main VAR i : INT; d : DINT; END_VAR\ni := d + 1;\nEND_PROGRAM";
    let mut editor = Editor::start(&[("src/main.st", text), ("old.st", "?")]);
    for (dialect, code) in [("iec", "E0301"), ("codesys", "W0104")] {
        editor.project.write("my plänt/ferrule.toml", format!("sources = ['src']\ndialect = '{dialect}'"));
        editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
        assert_eq!(editor.diagnostics("src/main.st")[0]["code"], code);
        assert_eq!(editor.diagnostics("old.st"), json!([]));
        let fixes = editor.ask("codeAction", "src/main.st", 1, 5).expect("an answer");
        let edits = json!([{ "range": range(1, 5, 10), "newText": "DINT_TO_INT(d + 1)" }]);
        assert_eq!(fixes[0]["edit"]["changes"][editor.uri("src/main.st")], edits);
    }
    editor.project.write("my plänt/ferrule.toml", "dialect = 3");
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": [] }));
    assert_eq!(editor.diagnostics("src/main.st")[0]["code"], "W0104");
    assert!(
        editor
            .notifications
            .iter()
            .any(|each| each.params["message"].to_string().contains("ferrule.toml:1:11"))
    );
    editor.stop();
}

#[test]
fn every_request_is_answered_at_the_end_of_every_truncation() {
    let text = "TYPE E : (A, B); END_TYPE FUNCTION_BLOCK F VAR t : TON; v : ARRAY[1..2] OF E; END_VAR\n\
        METHOD M : INT M := 1; END_METHOD (* 😀 *) t(IN := v[M()] = E#A, PT := T#1s); PRINT('é', t.Q); END_FUNCTION_BLOCK";
    let mut editor = Editor::start(&[("a.st", "")]);
    editor.open("a.st", "");
    for (end, _) in text.char_indices() {
        editor.change("a.st", json!({ "text": text[..end] }));
        let methods = "hover definition implementation references completion signatureHelp documentSymbol \
            codeAction formatting prepareRename rename";
        for method in methods.split(' ') {
            let answer = editor.ask(method, "a.st", 9, 999);
            assert!(!answer.is_err_and(|why| why.contains("bug in Ferrule")), "{method}: {}", &text[..end]);
        }
    }
    assert!(editor.request("textDocument/moniker", Value::Null).is_err());
    assert_eq!(editor.request("textDocument/hover", json!([1])), Ok(Value::Null));
    editor.stop();
}

#[test]
fn neovim_works_with_the_lines_in_the_manual() {
    let manual = std::fs::read_to_string(repository("docs/editors.md")).expect("the manual");
    let lines =
        manual.split_once("```lua\n").and_then(|(_, rest)| rest.split_once("```")).expect("a fence").0;
    let project = Project::new(&[
        ("init.lua", lines),
        ("session.lua", include_str!("session.lua")),
        ("pump.st", "FUNCTION_BLOCK Pump\nVAR_OUTPUT flow : INT; END_VAR // litres\nEND_FUNCTION_BLOCK\n"),
        ("main.st", "program Main\nvar p:Pump;end_var\n(* 😀 *) PRINT(p.FLOW,p.flaw);\nend_program\n"),
    ]);
    let mut neovim = project.command("nvim");
    neovim.args(["--headless", "-n", "-i", "NONE", "-u", "init.lua", "main.st", "-c", "luafile session.lua"]);
    for variable in ["XDG_CACHE_HOME", "XDG_STATE_HOME"] {
        neovim.env(variable, project.path(".neovim"));
    }
    Ran::of(&mut neovim).succeeds();
    let main = "PROGRAM Main\nVAR p : Pump; END_VAR\n    (* 😀 *) PRINT(p.rate, p.rate);\nEND_PROGRAM\n";
    assert_eq!(project.read("main.st"), main);
    assert!(project.read("pump.st").contains("VAR_OUTPUT rate : INT"));
}

#[test]
fn the_benchmark_runs() {
    let project = Project::new(&[]);
    let mut script = project.command(repository("benches/editor.py"));
    script.arg(repository("examples/filler")).args(["--edits", "8"]);
    let report = Ran::of(script.env("FERRULE", FERRULE).env("PYTHONDONTWRITEBYTECODE", "1")).succeeds();
    assert!(
        ["| diagnostics |", "| hover |", "| completion |", "MB"].iter().all(|row| report.contains(row)),
        "{report}"
    );
}
