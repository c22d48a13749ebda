import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runExamples } from "../../docs/examples";
import { NODE, RECKON, reckon, reckonJson } from "../../support/cli";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const examples = runExamples(readFileSync("docs/questions.md", "utf8"), scratch);
const loan = scratch.path("loan.arl");

test("the commands in questions.md print what it shows", () => {
  expect(examples).toHaveLength(4);
  for (const { shown, actual } of examples) expect(actual).toBe(shown);
});

test("an example of every type repeats under run --set", () => {
  const file = scratch.write(
    "types.arl",
    `ruleset Types {
      variables { String word; Date day; Decimal price; Double size; Boolean flag; Integer absent; Boolean hit = false; }
      inputs { word, day, price, size, flag, absent }; outputs { hit };
      void process() {
        Hit: if (word == "a=b \\"c\\" $d" and day > date("2030-01-01") and price == 0.1234567890123456789
          and size < -0.000001 and flag and absent == null) then hit = true;
      }
    }`,
  );
  const { stdout } = reckon(["find", file, "--rule", "Hit"]);
  const flags = /To run it: (.*)/.exec(stdout)![1].match(/'[^']*'|\S+/g)!;
  const set = flags.map((flag) => flag.replace(/^'(.*)'$/, "$1"));
  expect(reckonJson(["run", file, ...set]).outputs).toEqual({ hit: true });
});

test("a row of data is changed, with --set over it", () => {
  const data = scratch.write("rows.csv", "amount,income,age\n1,1,1\n9000,12000,15\n");
  const row = ["--data", data, "--row", "1", "--set", "amount=100"];
  expect(
    reckonJson(["find", loan, "--where", 'decision == "accept"', ...row, "--change", "age,income"]),
  ).toMatchObject({
    found: true,
    proven: true,
    inputs: { amount: 100, income: 12000, age: 18 },
    changes: [{ name: "age", from: 15, to: 18, beyond: "or more" }],
  });
});

test.each([
  [[], 2, "--rule LABEL or --where TEST"],
  [["--rule", "Minor", "--change", "age"], 2, "--change needs a row"],
  [["--rule", "Minor", "--row", "0"], 2, "--row needs --data"],
  [["--rule", "Minor", "--seconds", "0"], 2, "above 0"],
  [["--rule", "Minr"], 1, '"Minor"'],
  [["--where", "agee > 3"], 1, '"agee"'],
])("%j is refused", (flags, status, message) => {
  expect(reckon(["find", loan, ...flags])).toMatchObject({
    status,
    stderr: expect.stringContaining(message),
  });
});

test("Ctrl-C ends a search, which gives no answer", async () => {
  const plugin = scratch.write(
    "slow.mjs",
    `export const functions = { slow() { process.stderr.write("."); for (const end = Date.now() + 5; Date.now() < end; ); return 0; } };`,
  );
  const file = scratch.write(
    "slow.arl",
    `ruleset Slow { variables { Double x; } inputs { x }; functions { slow/0 };
      void process() { Never: if (slow() == 1) then x = 1; } }`,
  );
  const child = spawn(NODE, [
    RECKON,
    "find",
    file,
    "--rule",
    "Never",
    "--plugin",
    plugin,
    "--seconds",
    "600",
  ]);
  let printed = "";
  child.stdout.on("data", (text: Buffer) => (printed += String(text)));
  await once(child.stderr, "data");
  child.kill("SIGINT");
  const [status] = await once(child, "close");
  expect({ status, printed }).toEqual({ status: 130, printed: "" });
});
