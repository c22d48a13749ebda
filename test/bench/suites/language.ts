import { spawn } from "node:child_process";
import { writeFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { createProtocolConnection, type Diagnostic } from "vscode-languageserver-protocol/node";
import { NODE, RECKON } from "../../support/cli";
import { manyClauses, manyPatterns, manyRows, manyRules } from "../../support/manyRules";
import { benchPath, bestSeconds, type Figure, timeProcess } from "../harness";

const KINDS = {
  "Forward rules": (count: number) => manyRules(count),
  "MutEx rules": (count: number) => manyRules(count, "MutEx"),
  "pattern rules": manyPatterns,
  "rows of a table": manyRows,
};
/** Typed into a test near the top, so that nearly every rule moves. Each `+` leaves an error. */
const TYPED = "1 + 2 + 3 + 4 + 5 + 6 + ";

function checkSeconds(text: string, repeats: number) {
  const file = benchPath("many.arl");
  writeFileSync(file, text);
  return bestSeconds(() => timeProcess(NODE, [RECKON, "check", file, "--json"]), repeats);
}

/** The milliseconds from each keystroke to its diagnostics, in rising order. */
async function keystrokes(text: string) {
  const server = spawn(NODE, [RECKON, "lsp", "--stdio"]);
  const connection = createProtocolConnection(server.stdout, server.stdin);
  connection.listen();
  await connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
  function tell(method: string, params: object) {
    void connection.sendNotification(`textDocument/${method}`, params);
    return new Promise<Diagnostic[]>((resolve) =>
      connection.onNotification("textDocument/publishDiagnostics", ({ diagnostics }) =>
        resolve(diagnostics),
      ),
    );
  }
  const open = (uri: string, text: string) =>
    tell("didOpen", { textDocument: { uri, languageId: "arl", version: 0, text } });

  let diagnostics = await open("untitled:typed", text);
  const lines = text.split("\n");
  const line = 20;
  const start = lines[line].indexOf("> ") + 2;
  const times: number[] = [];
  for (const [at, key] of [...TYPED].entries()) {
    const place = { line, character: start + at };
    const before = performance.now();
    diagnostics = await tell("didChange", {
      textDocument: { uri: "untitled:typed", version: at + 1 },
      contentChanges: [{ range: { start: place, end: place }, text: key }],
    });
    times.push(performance.now() - before);
  }
  lines[line] = lines[line].slice(0, start) + TYPED + lines[line].slice(start);
  const wanted = await open("untitled:fresh", lines.join("\n"));
  server.kill();
  if (!isDeepStrictEqual(diagnostics, wanted)) throw new Error("Typing gave other problems.");
  return times.sort((a, b) => a - b);
}

export async function* measure(): AsyncIterable<Figure> {
  for (const [kind, textOf] of Object.entries(KINDS)) {
    const text = textOf(5000);
    yield {
      name: `reckon check, 5,000 ${kind}`,
      value: await checkSeconds(text, 5),
      unit: "s",
      atMost: 0.6,
      detail: `the whole process, static checks included; ${Math.round(text.length / 1000)} kB of text`,
    };
    const times = await keystrokes(text);
    yield {
      name: `a keystroke among 5,000 ${kind}`,
      value: times[times.length >> 1],
      unit: "ms",
      atMost: 100,
      detail: `until the language server's diagnostics; the median of ${times.length}, the slowest ${Math.round(times.at(-1)!)} ms`,
    };
  }
  for (const [kind, textOf, count] of [
    ["rows of a table", manyRows, 50_000],
    ["clauses", manyClauses, 100_000],
  ] as const) {
    const [few, many] = [
      await checkSeconds(textOf(count / 10), 2),
      await checkSeconds(textOf(count), 2),
    ];
    yield {
      name: `reckon check, ${count.toLocaleString("en-US")} ${kind} against a tenth of them`,
      value: many / few,
      unit: "×",
      atMost: 13,
      detail: `${many.toFixed(2)} s against ${few.toFixed(2)} s`,
    };
  }
}
