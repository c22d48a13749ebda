// The VS Code extension's code: it only starts `reckon lsp` and `reckon dap`.
import { debug, DebugAdapterExecutable, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { OPEN_FILE } from "./openFile";

let client: LanguageClient | undefined;

const settings = (): ReturnType<typeof workspace.getConfiguration> =>
  workspace.getConfiguration("reckon");

function command(): string {
  return (
    settings().get<string>("command") || (process.platform === "win32" ? "reckon.cmd" : "reckon")
  );
}

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  subscriptions.push(
    debug.registerDebugAdapterDescriptorFactory("reckon", {
      createDebugAdapterDescriptor: ({ workspaceFolder }) =>
        new DebugAdapterExecutable(command(), ["dap"], { cwd: workspaceFolder?.uri.fsPath }),
    }),
    debug.registerDebugConfigurationProvider("reckon", {
      // F5 without a launch.json debugs the open file.
      resolveDebugConfiguration: (_folder, given) =>
        given.request ? given : { ...OPEN_FILE, ...given },
    }),
    workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("reckon")) await startClient();
    }),
  );
  await startClient();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}

async function startClient(): Promise<void> {
  await deactivate();
  // Windows runs npm's commands only through its shell.
  const shell = /\.(cmd|bat)$/i.test(command());
  client = new LanguageClient(
    "reckon",
    "Reckon",
    { command: shell ? `"${command()}"` : command(), args: ["lsp"], options: { shell } },
    {
      documentSelector: [{ language: "arl" }],
      initializationOptions: { engines: settings().get<string[]>("engines") },
    },
  );
  await client.start().catch(() => {
    void window.showErrorMessage(
      `"${command()} lsp" did not start. Install Reckon, or give its path in the setting reckon.command.`,
    );
  });
}
