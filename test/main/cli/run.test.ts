import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { NODE, RECKON, reckon, reckonJson } from "../../support/cli";
import { lacks, shared } from "../../support/peers";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();

const postage = scratch.write(
  "postage.arl",
  `ruleset Postage {
    variables { Double kilos; String code; Double price; String label; static Integer parcels = 0; }
    inputs { kilos, code }; outputs { price, label, parcels };
    void preProcess() { : parcels++; : label = "to " + code; : println(label); }
    void process() using MutEx {
      Heavy [2]: if (kilos > 10) then price = 100 / (kilos - 20);
      Light: if (true) then price = 4.5;
    }
  }`,
);
const parcels = scratch.write("parcels.csv", "kilos,code\n2,1.50\n,2.0\n30,3\n");

test("runs over a table, and writes it with the outputs", () => {
  const out = scratch.path("priced.json");
  const result = reckonJson(["run", postage, "--data", parcels, "--out", out]);
  expect(result.rows.map(({ price }: { price: number }) => price)).toEqual([4.5, 4.5, 10]);
  expect(result.fired).toEqual({ Heavy: 1, Light: 2 });
  expect(result.warnings).toEqual([expect.stringMatching(/^Row 1: .*lack of kilos/)]);
  expect(result.notices).toMatchObject([{ code: "unknown-condition", rows: [1], rowCount: 1 }]);
  const [first] = JSON.parse(readFileSync(out, "utf8"));
  expect(first).toEqual({ kilos: 2, code: "1.50", price: 4.5, label: "to 1.50", parcels: 1 });
});

test("--row replays the rows before it, unless they are --fresh", () => {
  const flags = ["run", postage, "--data", parcels, "--row", "1"];
  expect(reckonJson(flags).outputs.parcels).toBe(2);
  expect(reckonJson([...flags, "--fresh"]).outputs.parcels).toBe(1);
});

test("prints for a person", () => {
  const { stdout } = reckon(["run", postage, "--set", "kilos=1", "--set", "code=A"]);
  expect(stdout).toMatch(/^to A\n\noutput +value\nprice +4.5\n[^]*Light +1\n/);
});

test("names the file, line and row of an error, and writes nothing", () => {
  const [data, out] = [scratch.write("bad.csv", "kilos,code\n1,a\n20,b\n"), scratch.path("no.csv")];
  const { status, stderr } = reckon(["run", postage, "--data", data, "--out", out]);
  expect([status, existsSync(out)]).toEqual([1, false]);
  expect(stderr).toContain("postage.arl, line 6, row 1: In rule Heavy: Division by zero.");
});

test("after an error in an action, --dump lists the facts as they stood", () => {
  const rules = scratch.write(
    "shares.arl",
    `ruleset Shares {
      class Pot { Integer heirs; Integer each = 0; }
      void process() using PatternMatch { Split: when (Pot p ()) do { p.each = 12 / p.heirs; } }
    }`,
  );
  const facts = `Pot=${scratch.write("pots.csv", "heirs\n2\n0\n3\n")}`;
  const { status, stdout, stderr } = reckon(["run", rules, "--facts", facts, "--dump", "Pot"]);
  expect(status).toBe(1);
  expect(stderr).toContain("line 3: In rule Split for Pot(heirs: 0, each: 0): Division by zero.");
  expect(stdout).toMatch(/^3 facts of Pot\nheirs +each\n2 +0\n0 +0\n3 +4\n$/);
});

test.each([
  ["--out", "x.csv"],
  ["--set", "kilos"],
  ["--now", "soon"],
  ["--max-steps", "0"],
])("%s %s is wrong usage", (...flags) => expect(reckon(["run", postage, ...flags]).status).toBe(2));

test("--stream answers each line before it gets the next", async () => {
  const child = spawn(NODE, [RECKON, "run", postage, "--stream"]);
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  async function ask(line: string) {
    child.stdin.write(`${line}\n`);
    return JSON.parse((await answers.next()).value);
  }
  expect(await ask('{"kilos": 30, "code": "A"}')).toEqual({ price: 10, label: "to A", parcels: 1 });
  expect((await ask("nonsense")).error).toContain("not JSON");
  expect((await ask('{"kilo": 1}')).error).toContain('Did you mean "kilos"?');
  expect(await ask('{"id": 7, "price": 1}')).toEqual({ price: 4.5, label: "to null", parcels: 2 });
  child.stdin.end();
  expect(await once(child, "exit")).toEqual([1, null]);
});

test("--plugin supplies a function", () => {
  const rules = scratch.write(
    "p.arl",
    "ruleset P { functions { f/1 }; void process() { : println(f(2)); } }",
  );
  const plugin = scratch.write("p.mjs", "export const functions = { f: (x) => x * 21 };");
  expect(reckonJson(["run", rules, "--plugin", plugin]).printed).toEqual(["42"]);
  const broken = reckon(["run", rules, "--plugin", scratch.write("q.mjs", "export {")]);
  expect([broken.status, broken.stderr]).toEqual([
    1,
    expect.stringContaining("could not be loaded"),
  ]);
});

test("a model gives rules, and their export, what `predict` gives", async () => {
  const lines = Array.from(
    { length: 60 },
    (_, n) => `${n},${"ab"[n % 2]},${n < 30 ? "low" : "high"}`,
  );
  const data = scratch.write("levels.csv", ["size (cm),kind,level", ...lines].join("\n"));
  const [model, module] = [scratch.path("level.json"), scratch.path("level.mjs")];
  reckonJson(["train", data, "--target", "level", "--epochs", "20", "--out", model]);
  const rules = scratch.write(
    "level.arl",
    `ruleset L { class Item { String kind; Double \`size (cm)\`; }
      variables { Double \`size (cm)\`; String kind; String guess; Double high; Model net = new Model("net"); }
      inputs { \`size (cm)\`, kind }; outputs { guess, high };
      void process() { : guess = net.predict(this); : high = net.score(new Item(kind, \`size (cm)\`), "high"); } }`,
  );
  const expected = reckonJson(["predict", model, data]).rows.map(
    (row: { prediction: string; scores: { high: number } }) => ({
      guess: row.prediction,
      high: expect.closeTo(row.scores.high, 5),
    }),
  );
  expect(reckonJson(["run", rules, "--model", `net=${model}`, "--data", data]).rows).toEqual(
    expected,
  );
  reckonJson(["export", rules, "--format", "js", "--model", `net=${model}`, "--out", module]);
  const { run } = await import(pathToFileURL(module).href);
  expect(run({ set: { "size (cm)": 41, kind: "b" } }).outputs).toEqual(expected[41]);
});

describe.skipIf(lacks("shared"))("the reference rulesets", () => {
  test.each([
    ["loan", "income=50000 debt=10000 latePayments=0", { risk: "low", decision: "approve" }],
    ["loan", "latePayments=4", { risk: "high", decision: "refuse" }],
    ["loan", "income=50000 latePayments=0", { risk: null, decision: null }],
    ["boiler", "lit=true pressure=0.5", { advice: "top up the water" }],
    ["boiler", "lit=false", { advice: "check the fuse" }],
    ["boiler", "lit=true pressure=1.5", { advice: "call an engineer" }],
  ])("%s with %s", (name, inputs, outputs) => {
    const flags = inputs.split(" ").flatMap((input) => ["--set", input]);
    expect(reckonJson(["run", shared(`rulesets/${name}.arl`), ...flags]).outputs).toEqual(outputs);
  });
});

test.each([
  ["functions { twice/1 }; void process() {}", "(--plugin FILE.mjs)"],
  ["void process() using Custom {}", "(--plugin FILE.mjs)"],
  ['variables { Model m = new Model("iris"); } void process() {}', "(--model NAME=FILE)"],
  ["void process() { : while (true) do {} }", "(--max-steps)"],
])("the remedy for %s names its flag", (members, flag) => {
  const rules = scratch.write("remedy.arl", `ruleset R { ${members} }`);
  expect(reckon(["run", rules, "--max-steps", "100"]).stderr).toContain(flag);
});

test("a plain run loads none of Node's modules that are slow to load", () => {
  const spy = scratch.write(
    "spy.cjs",
    `const before = process.moduleLoadList.length;
    process.on("exit", () => require("fs").writeSync(2, process.moduleLoadList.slice(before).join("\\n")));`,
  );
  const args = ["-r", spy, RECKON, "run", "resources/starters/PatternMatch.arl"];
  const { status, stderr } = spawnSync(NODE, args, { encoding: "utf8" });
  expect(status).toBe(0);
  expect(stderr).toMatch(/^(NativeModule|Internal Binding) /m);
  expect(stderr).not.toMatch(/^NativeModule (stream|net|v8|(internal\/)?fs\/promises)$/m);
});
