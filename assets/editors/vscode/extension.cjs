// Starts `dunlin lsp` for .pop files.
const { workspace } = require('vscode');
const { LanguageClient } = require('vscode-languageclient/node');

let client;

exports.activate = () => {
  const [command, ...args] = workspace.getConfiguration('dunlin').get('command');
  // On Windows `dunlin` is a batch file, which only a shell can run.
  const server = { command, args, options: { shell: process.platform === 'win32' } };
  client = new LanguageClient('dunlin', 'Dunlin', server, { documentSelector: [{ language: 'pop' }] });
  return client.start();
};

exports.deactivate = () => client?.stop();
