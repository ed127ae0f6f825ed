const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  client = new LanguageClient("phonc", { command: "phonc", args: ["lsp"] }, { documentSelector: [{ language: "phon" }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
