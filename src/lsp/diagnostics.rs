//! Errors and warnings as the editor gets them.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::requests::Handler;
use crate::diagnostics::Diagnostic;

/// More would only slow the editor down.
const MOST_IN_A_FILE: usize = 500;

/// What the editor is showing, by URI, with the version of the document that it was for.
#[derive(Default)]
pub struct Published(BTreeMap<String, (Value, Vec<Diagnostic>)>);

impl Published {
    /// The parameters of a notification for each file that was edited, or whose diagnostics have changed.
    pub fn update(&mut self, handler: &Handler) -> Vec<Value> {
        let mut now: BTreeMap<String, (Value, Vec<Diagnostic>)> = BTreeMap::new();
        for (uri, version) in handler.workspace.versions() {
            now.insert(uri.to_owned(), (version.clone(), Vec::new()));
        }
        for diagnostic in &handler.snapshot.analysis.diagnostics {
            let Some(uri) = handler.parsed.uri(diagnostic.span.file) else { continue };
            let (_, list) = now.entry(uri.to_owned()).or_default();
            if list.len() < MOST_IN_A_FILE {
                list.push(diagnostic.clone());
            }
        }
        let cleared = self.0.keys().filter(|uri| !now.contains_key(*uri));
        let mut changes: Vec<_> = cleared.map(|uri| json!({ "uri": uri, "diagnostics": [] })).collect();
        for (uri, (version, list)) in now.iter().filter(|&(uri, state)| self.0.get(uri) != Some(state)) {
            let list: Vec<_> = list.iter().map(|diagnostic| handler.diagnostic(diagnostic)).collect();
            let mut change = json!({ "uri": uri, "diagnostics": list });
            if !version.is_null() {
                change["version"] = version.clone();
            }
            changes.push(change);
        }
        self.0 = now;
        changes
    }
}

impl Handler<'_, '_> {
    pub fn diagnostic(&self, diagnostic: &Diagnostic) -> Value {
        let wording = &diagnostic.wording;
        let help = wording.help.iter().map(|help| format!("\nhelp: {help}"));
        let related = wording
            .related
            .iter()
            .filter_map(|(span, label)| Some(json!({ "location": self.location(*span)?, "message": label })));
        json!({
            "range": self.range(diagnostic.span),
            "severity": if diagnostic.is_error() { 1 } else { 2 },
            "code": diagnostic.code,
            "source": "ferrule",
            "message": wording.message.clone() + &help.collect::<String>(),
            "relatedInformation": related.collect::<Vec<_>>(),
        })
    }
}
