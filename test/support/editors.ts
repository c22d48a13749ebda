// The protocols' own clients, joined to `reckon lsp` and `reckon dap`.
import { spawn, type SpawnOptions } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { DebugClient } from "@vscode/debugadapter-testsupport";
import { expect, onTestFinished } from "vitest";
import { createProtocolConnection } from "vscode-languageserver-protocol/node";
import { NODE, RECKON } from "./cli";

interface Start extends SpawnOptions {
  command?: string[];
}

/** A process that ends with the test. */
function start(words: string[], { command = [NODE, RECKON], ...options }: Start) {
  const child = spawn(command[0], [...command.slice(1), ...words], { ...options, stdio: "pipe" });
  child.stderr.resume();
  const status = once(child, "exit").then(([code]) => code);
  onTestFinished(() => void child.kill());
  return { child, status };
}

export async function languageClient(initialize = {}, options: Start = {}) {
  const { child, status } = start(["lsp", "--stdio"], options);
  const connection = createProtocolConnection(child.stdout, child.stdin);
  connection.listen();
  const { capabilities } = await connection.sendRequest("initialize", {
    processId: null,
    rootUri: null,
    capabilities: {},
    ...initialize,
  });
  await connection.sendNotification("initialized", {});
  let count = 0;

  /** Notifies the server, and gives the diagnostics that follow. */
  function tell(method: string, params: object) {
    void connection.sendNotification(`textDocument/${method}`, params);
    return new Promise((published) =>
      connection.onNotification("textDocument/publishDiagnostics", ({ diagnostics }) =>
        published(diagnostics),
      ),
    );
  }

  async function open(text: string) {
    const uri = `untitled:${++count}.arl`;
    const textDocument = { uri, languageId: "arl", version: 1, text };
    const ask = (method: string, params = {}) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...params });
    return { uri, ask, diagnostics: await tell("didOpen", { textDocument }) };
  }

  async function leave() {
    await connection.sendRequest("shutdown");
    await connection.sendNotification("exit");
    return status;
  }
  return { capabilities, open, tell, leave };
}

export async function debugClient(options: Start = {}, initialize?: object) {
  const { child, status } = start(["dap"], options);
  const client = new DebugClient("", "", "reckon");
  client.connect(child.stdout, child.stdin);
  const output = { stdout: "", stderr: "", console: "" };
  client.on("output", ({ body }) => (output[body.category] += body.output));
  let exitCode: number | undefined;
  client.on("exited", ({ body }) => (exitCode = body.exitCode));
  await client.initializeRequest(initialize);

  const ask = async (command: string, args = {}) => (await client.send(command, args)).body;

  /** Sends a request that sets the run going, and says where it stops or how it ends. */
  async function go(command: string, args = {}) {
    const next = Promise.race(["stopped", "terminated"].map((name) => once(client, name)));
    await ask(command, { threadId: 1, ...args });
    const [{ event, body }] = await next;
    for (const name of ["stopped", "terminated"]) client.removeAllListeners(name);
    client.removeAllListeners("error");
    if (event === "terminated") return { exitCode };
    const { stackFrames } = await ask("stackTrace", { threadId: 1 });
    const [{ line, column }] = stackFrames;
    return { ...body, line, column, stack: stackFrames.map(({ name }) => name) };
  }

  const evaluate = async (expression: string, context = "repl") =>
    (await ask("evaluate", { expression, context })).result;
  return { client, output, status, ask, go, evaluate };
}

const RULES = `ruleset Greeting {
  variables { Integer n; Integer twice; }
  inputs { n };
  outputs { twice };
  void process() { Double: twice = 2 * n; }
}`;

/** A short check of both servers, as `command` starts them. */
export async function expectEditorsToBeServed(cwd: string, command: string[], env: object) {
  const language = await languageClient({}, { cwd, command, env });
  const { diagnostics } = await language.open(RULES.replace("2 * n", "2 * m"));
  expect(diagnostics).toMatchObject([{ severity: 1, range: { start: { line: 4 } } }]);
  expect(await language.leave()).toBe(0);

  writeFileSync(join(cwd, "twice.arl"), RULES);
  writeFileSync(join(cwd, "twice.csv"), "n\n4\n21\n");
  const { ask, go, evaluate, status } = await debugClient({ cwd, command, env });
  await ask("launch", { program: "twice.arl", data: "twice.csv", stopAtEnd: true });
  await go("configurationDone");
  expect(await evaluate("twice")).toBe("42");
  await ask("disconnect");
  expect(await status).toBe(0);
}
