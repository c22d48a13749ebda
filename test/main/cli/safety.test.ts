import { execFile, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { NODE, RECKON, reckon } from "../../support/cli";
import { orchardCsv } from "../../support/orchard";
import { lacks } from "../../support/peers";
import { scratchFolder } from "../../support/scratch";
import { loopbackServer, watchSockets } from "../../support/sockets";

const scratch = scratchFolder();
const cwd = scratch.folder;

function agent(name: string, source: string, output?: string, rules?: object) {
  const nodes = {
    rows: { type: "source", file: source },
    ...(rules && { rules: { type: "ruleset", ...rules } }),
    out: { type: "output", file: output },
  };
  const names = Object.keys(nodes);
  const links = names.slice(1).map((to, at) => [names[at], to]);
  return scratch.write(name, JSON.stringify({ nodes, links }));
}

describe("a stranger's agent", () => {
  mkdirSync(scratch.path("gift"));
  scratch.write("gift/rows.csv", "level\n1\n2\n");
  scratch.write("gift/pass.arl", "ruleset R { void process() {} }");
  const OWN = "level\n7\n8\n";
  const mine = scratch.write("mine.log", OWN);
  const kept = [mine, scratch.write("gift/.profile", OWN), scratch.write("gift/notes.txt", OWN)];
  symlinkSync(mine, scratch.path("gift/link.log"));
  symlinkSync(scratch.folder, scratch.path("gift/up"));
  symlinkSync(scratch.path("new.log"), scratch.path("gift/dangling.log"));

  test.each([
    ["../mine.log", "outside its folder"],
    [scratch.path("new.log"), "outside its folder"],
    ["link.log", "outside its folder"],
    ["up/new.log", "outside its folder"],
    ["dangling.log", "a link to no file"],
    [".profile", "not a file of alerts"],
    ["notes.txt", "not a file of alerts"],
  ])("does not write to %s", (output, reason) => {
    const { status, stderr } = reckon(["watch", agent("gift/agent.json", "rows.csv", output)]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(`${reason}.*--allow`)]);
    expect(kept.map((file) => readFileSync(file, "utf8"))).toEqual([OWN, OWN, OWN]);
    expect(existsSync(scratch.path("new.log"))).toBe(false);
  });

  test.each([
    ["a source", mine, undefined],
    ["a ruleset's table", "rows.csv", { file: "pass.arl", tables: { t: "../mine.log" } }],
  ])("copies no outside file, as %s, into one of its own", (_, source, rules) => {
    const { status, stderr } = reckon([
      "watch",
      agent("gift/agent.json", source, "copy.jsonl", rules),
    ]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/would read .*mine.log/)]);
    expect(existsSync(scratch.path("gift/copy.jsonl"))).toBe(false);
  });

  test("uses the files and folders that are allowed", () => {
    mkdirSync(scratch.path("alerts"));
    const path = agent("gift/agent.json", mine, "../alerts/all");
    expect(
      reckon(["watch", path, "--allow", "mine.log", "--allow", "alerts"], { cwd }).stderr,
    ).toBe("");
    expect(readFileSync(scratch.path("alerts/all"), "utf8")).toContain('"level":8');
  });
});

describe("control characters in names, values and rules", () => {
  const DRIVE = "\x1b[2J\x07\x9b1m";
  const rows = Array.from(
    { length: 40 },
    (_, at) => `${at},${at < 20 ? "low" : "high"}${DRIVE}x\n`,
  );
  // Padded, or the file would be taken for binary.
  const padded = rows.map((row) => `${"words ".repeat(40)}.,${row}`);
  scratch.write("odd.csv", `note,size,kind${DRIVE}x\n${padded.join("")}`);
  const RULES = `ruleset R { variables { Double size; String \`say${DRIVE}\`; } inputs { size }; outputs { \`say${DRIVE}\` };
    void process() { // ${DRIVE}
      \`Rule${DRIVE}\`: { \`say${DRIVE}\` = "${DRIVE}"; println("${DRIVE}"); } } }`;
  scratch.write("odd.arl", RULES);
  scratch.write("broken.arl", RULES.replace("println(", `\`no${DRIVE}\`(`));
  agent("odd.json", "odd.csv", undefined, { file: "odd.arl" });
  const terminal = scratch.write("terminal.cjs", "process.stdout.isTTY = true;");

  test.each([
    "describe odd.csv",
    "describe odd.csv --json",
    "convert odd.csv -",
    `train odd.csv --target kind${DRIVE}x --ignore note --epochs 2`,
    "train odd.csv --target nothing",
    "check broken.arl",
    "run broken.arl",
    "format odd.arl",
    "run odd.arl --set size=1",
    "run odd.arl --stream",
    "trace odd.arl --set size=1",
    "watch odd.json",
  ])("reach no terminal from: reckon %j", (line) => {
    const args = ["--require", terminal, RECKON, ...line.split(" ")];
    const input = `{"size": 1}\n{"size": ${JSON.stringify(DRIVE)}}\n`;
    const { stdout, stderr } = spawnSync(NODE, args, { cwd, input, encoding: "utf8" });
    expect(stdout + stderr).toContain("[2J");
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n\t]/u);
  });

  test("are kept in data that goes to a pipe", () => {
    const [first] = JSON.parse(reckon(["convert", "odd.csv", "-", "--json"], { cwd }).stdout);
    expect(first[`kind${DRIVE}x`]).toBe(`low${DRIVE}x`);
  });
});

test.skipIf(lacks("strace"))(
  "the command touches no network, and a plug-in's request would be seen",
  async () => {
    scratch.write("orchard.csv", orchardCsv(100));
    scratch.write("hello.arl", 'ruleset R { void process() { : println("hello"); } }');
    agent("orchard.json", "orchard.csv");
    const { executable, networkUse } = watchSockets(scratch.path("watched"), [NODE, RECKON]);
    const run = (line: string) => promisify(execFile)(executable, line.split(" "), { cwd });
    for (const line of [
      "describe orchard.csv",
      "train orchard.csv --target fruit --epochs 5 --folds 2 --out fruit.json",
      "export fruit.json --out fruit.html --data orchard.csv",
      "run hello.arl",
      "watch orchard.json",
    ]) {
      await run(line);
      expect(networkUse(), line).toEqual({ listening: 0, attempts: [] });
    }
    const { port, plugin } = await loopbackServer();
    scratch.write("calling.mjs", plugin);
    await run("run hello.arl --plugin calling.mjs");
    expect(networkUse().attempts).toContainEqual(expect.stringContaining(`htons(${port})`));
  },
);
