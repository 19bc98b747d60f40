// Starts `pila lsp` and `pila dap`, which do all the work.

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const program = () => vscode.workspace.getConfiguration("pila").get("path");

let client;

exports.activate = (context) => {
  context.subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory("pila", {
      createDebugAdapterDescriptor: () => new vscode.DebugAdapterExecutable(program(), ["dap"]),
    }),
    vscode.debug.registerDebugConfigurationProvider("pila", {
      // Without a launch.json, F5 debugs the open file.
      resolveDebugConfiguration: (_folder, given) => ({
        type: "pila",
        request: "launch",
        name: "Debug this file",
        program: "${file}",
        ...given,
      }),
    }),
  );
  const documentSelector = [{ language: "pascal" }, { language: "pila" }];
  client = new LanguageClient("pila", "Pila", { command: program(), args: ["lsp"] }, { documentSelector });
  return client.start();
};

exports.deactivate = () => client?.stop();
