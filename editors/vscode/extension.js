// Starts `ferrule lsp` for Structured Text files.

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const server = { command: workspace.getConfiguration("ferrule").get("path"), args: ["lsp"] };
  // Other schemes show copies of a file, as in a diff, which would declare everything twice.
  const documentSelector = [{ scheme: "file", language: "iecst" }];
  client = new LanguageClient("ferrule", "Ferrule", server, { documentSelector });
  return client.start();
};

exports.deactivate = () => client?.stop();
