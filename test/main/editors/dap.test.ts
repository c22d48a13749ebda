import { once } from "node:events";
import { readdirSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { NODE, RECKON, reckon, reckonJson } from "../../support/cli";
import { debugClient, expectEditorsToBeServed } from "../../support/editors";
import { orchardCsv } from "../../support/orchard";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();

const LOAN = `ruleset Loan {
  variables {
    Double income;
    Double debt;
    Double ratio;
    String risk;
  }
  inputs { income, debt };
  outputs { risk };
  void init() { : println("ready"); }
  void process() {
    /* 😀 */ Ratio: ratio = debt / income;
    Low: if (ratio < 0.3) then {
      risk = "low";
      println("low at " + income);
    }
    High: if (ratio >= 0.3) then risk = "high";
  }
}
`;
const [RATIO, LOW, HIGH] = [12, 13, 17];
const loan = scratch.write("loan.arl", LOAN);
const data = scratch.write("rows.csv", "income,debt\n100,10\n200,150\n300,30\n400,40\n");
const set = { income: 100, debt: 10 };

async function launched(launch: Record<string, unknown>, breakpoints: object[] = []) {
  const debug = await debugClient();
  const path = launch.program ?? loan;
  await debug.ask("launch", { type: "reckon", request: "launch", program: path, ...launch });
  const placed = (await debug.ask("setBreakpoints", { source: { path }, breakpoints })).breakpoints;
  return { ...debug, placed, first: await debug.go("configurationDone") };
}

/** The values under a path of names, the first of which is a scope's. */
async function valuesIn({ ask }, path: string[], page = {}) {
  let parts = (await ask("scopes", { frameId: 1 })).scopes;
  for (const name of path) {
    const { variablesReference } = parts.find((part) => part.name === name);
    parts = (await ask("variables", { variablesReference, ...(name === path.at(-1) && page) }))
      .variables;
  }
  return Object.fromEntries(parts.map(({ name, value }) => [name, value]));
}

test("the release tests' check passes on the build", () =>
  expectEditorsToBeServed(scratch.folder, [NODE, RECKON], process.env));

test("without breakpoints, a run prints, gives its outputs and ends", async () => {
  const { first, output } = await launched({ set });
  expect(first).toEqual({ exitCode: 0 });
  expect(output).toEqual({ stdout: "ready\nlow at 100\n", console: 'risk = "low"\n', stderr: "" });
});

test("steps go both ways, and a line is printed once", async () => {
  const program = scratch.write("crlf.arl", `\uFEFF${LOAN.replaceAll("\n", "\r\n")}`);
  const debug = await launched({ program, set }, [{ line: RATIO }, { line: LOW + 1 }]);
  const { first, placed, go, evaluate, output } = debug;
  expect(placed).toMatchObject([RATIO, LOW].map((line) => ({ verified: true, line })));
  expect(first).toMatchObject({ reason: "breakpoint", line: RATIO, column: 14 });
  expect(first).toMatchObject({ stack: ["Ratio", "process"], hitBreakpointIds: [placed[0].id] });
  expect(await valuesIn(debug, ["Variables"])).toEqual({
    income: "100",
    debt: "10",
    ratio: "unknown",
    risk: "unknown",
  });
  expect(await go("next")).toMatchObject({ line: LOW, description: "Low fires" });
  expect(await go("stepIn")).toMatchObject({ reason: "step", line: LOW + 1 });
  expect(await evaluate("risk", "watch")).toBe('"low"');
  expect(output.stdout).toBe("ready\n");
  expect(await go("next")).toMatchObject({ line: LOW + 2 });
  expect(await go("stepOut")).toMatchObject({ line: HIGH });
  expect(await go("stepBack")).toMatchObject({ line: LOW });
  expect(await evaluate("risk", "hover")).toBe("unknown");
  expect(await evaluate("ratio * 2")).toBe("0.2");
  expect(await go("reverseContinue")).toMatchObject({ reason: "breakpoint", line: RATIO });
  expect(await go("reverseContinue")).toMatchObject({ reason: "entry" });
  await debug.ask("setBreakpoints", { source: { path: program }, breakpoints: [] });
  expect(await go("continue")).toEqual({ exitCode: 0 });
  expect(output.stdout).toBe("ready\nlow at 100\n");
});

test("the console explains as the command does", async () => {
  const { first, evaluate, go } = await launched({ set, stopAtEnd: true });
  expect(first.reason).toBe("end");
  const explain = (...question: string[]) =>
    reckon([
      "explain",
      loan,
      "--set",
      "income=100",
      "--set",
      "debt=10",
      ...question,
    ]).stdout.trimEnd();
  const whyNot = explain("--rule", "High");
  expect(whyNot).toContain("ratio = 0.1");
  for (const line of ["why not High", "why-not High", "whynot `High`", "why High"])
    expect(await evaluate(line)).toBe(whyNot);
  expect(await evaluate("why risk")).toBe(explain("--why", "risk"));
  await expect(evaluate("why not Hihg")).rejects.toThrow('"High"');
  await expect(evaluate("why")).rejects.toThrow("why not RULE");
  await expect(evaluate("incme")).rejects.toThrow("income");
  await expect(evaluate('println("x")')).rejects.toThrow();
  expect(await go("continue")).toEqual({ exitCode: 0 });
});

test.each([false, true])("a condition finds its rows both ways (fresh: %s)", async (fresh) => {
  const breakpoints = [{ line: LOW, condition: "income != 300" }];
  const { first, go, evaluate, output } = await launched({ data, fresh }, breakpoints);
  expect(first.stack).toEqual(["Low", "process (row 0)"]);
  expect((await go("continue")).stack).toEqual(["Low", "process (row 3)"]);
  expect((await go("reverseContinue")).stack).toEqual(["Low", "process (row 0)"]);
  await go("evaluate", { expression: "row 1", context: "repl" });
  expect(await evaluate("income")).toBe("200");
  await go("continue");
  expect(await go("continue")).toEqual({ exitCode: 0 });
  expect(output.stdout).toBe("ready\nlow at 100\nlow at 300\nlow at 400\n");
});

test("a breakpoint is found past the rows of the first recording", async () => {
  const long = scratch.write("long.csv", `income,debt\n${"1,1\n".repeat(20_001)}7,0\n1,1\n`);
  const { first, evaluate } = await launched({ data: long }, [{ line: LOW }]);
  expect(first.stack).toEqual(["Low", "process (row 20001)"]);
  expect(await evaluate("income")).toBe("7");
});

test("a run over many rows can be paused", async () => {
  const many = scratch.write("many.csv", `income,debt\n${"1,1\n".repeat(50_000)}`);
  const { ask, go } = await debugClient();
  await ask("launch", { program: loan, data: many, fresh: true });
  await ask("configurationDone");
  expect((await go("pause")).reason).toBe("pause");
  expect((await go("stepIn")).reason).toBe("step");
});

test("`row` debugs that row alone, and a hit count skips firings", async () => {
  const one = await launched({ data, row: 2 }, [{ line: 3 }]);
  expect(one.first.description).toBe("income = 300");
  expect(await one.go("continue")).toEqual({ exitCode: 0 });
  const counted = await launched({ data }, [{ line: LOW, hitCondition: "2" }]);
  expect(await counted.evaluate("income")).toBe("300");
});

test("a breakpoint that cannot work says why", async () => {
  const { placed, first, ask } = await launched({ set, stopOnEntry: true }, [
    { line: 1 },
    { line: 900 },
    { line: LOW, condition: "incme > 1" },
    { line: LOW, hitCondition: "%2" },
    { line: 3, condition: "true" },
  ]);
  expect(first.reason).toBe("entry");
  const messages = ["goes on a rule", "goes on a rule", "income", "whole number", "Only"];
  expect(placed).toMatchObject(
    messages.map((words) => ({ verified: false, message: expect.stringContaining(words) })),
  );
  const source = { path: scratch.write("other.arl", LOAN) };
  const other = await ask("setBreakpoints", { source, breakpoints: [{ line: LOW }] });
  expect(other.breakpoints).toMatchObject([{ verified: false }]);
});

test("breakpoints may come before the launch, count from 0, and follow an edit", async () => {
  const { client, ask, go } = await debugClient({}, { linesStartAt1: false });
  const source = { path: scratch.write("edited.arl", LOAN) };
  const breakpoints = [{ line: RATIO - 1 }, { line: HIGH - 1, condition: "nonsense" }];
  await ask("setBreakpoints", { source, breakpoints });
  await ask("configurationDone");
  const changed = once(client, "breakpoint");
  expect(await go("launch", { program: source.path, set })).toMatchObject({ line: RATIO - 1 });
  expect((await changed)[0].body.breakpoint).toMatchObject({ verified: false, line: HIGH - 1 });
  scratch.write("edited.arl", `\n\n\n\n${LOAN}`);
  await ask("setBreakpoints", { source, breakpoints: [{ line: LOW + 3 }] });
  expect(await go("continue")).toMatchObject({ description: "Low fires" });
});

test("XML is debugged on its own lines", async () => {
  const { text } = reckonJson(["format", loan, "--xml"]);
  const line = text.split("\n").findIndex((each) => each.includes('"Low"')) + 1;
  const { first } = await launched({ program: scratch.write("loan.xml", text), set }, [{ line }]);
  expect(first).toMatchObject({ description: "Low fires", line });
});

test("facts are listed, paged and explained", async () => {
  const program = scratch.write(
    "orders.arl",
    `ruleset Orders {
      class Order { Integer id; Decimal total; Boolean big; }
      void process() using PatternMatch {
        Big: when (Order o (o.total > 100)) do { o.big = true; }
      }
    }`,
  );
  const facts = { Order: scratch.write("orders.csv", "id,total\n7,50\n8,150.25\n9,300\n") };
  const debug = await launched({ program, facts }, [{ line: 4, condition: "o.id == 8" }]);
  expect(await valuesIn(debug, ["Locals", "o"])).toEqual({
    id: "8",
    total: "150.25",
    big: "unknown",
  });
  expect(await valuesIn(debug, ["Facts"])).toEqual({ Order: "3 facts" });
  expect(await valuesIn(debug, ["Facts", "Order"], { start: 1, count: 1 })).toEqual({
    "#2": "Order(id: 8, total: 150.25, big: unknown)",
  });
  await debug.go("stepIn");
  expect(await debug.evaluate("why #2.big")).toContain("Big");
});

test("a model scores as in a run, and a plug-in's log does not break the protocol", async () => {
  const model = scratch.path("fruit.json");
  const orchard = scratch.write("orchard.csv", orchardCsv(200));
  reckonJson(["train", orchard, "--target", "fruit", "--algorithm", "linear", "--out", model]);
  scratch.write(
    "loud.mjs",
    'console.log("Content-Length: 3\\r\\n\\r\\n"); export const functions = {};',
  );
  const program = scratch.write(
    "sorter.arl",
    `ruleset Sorter {
      variables { Double width; Double sugar; String farm; Double price;
        static Model net = new Model("fruit"); String kind; }
      inputs { width, sugar, farm, price };
      outputs { kind };
      void process() { Guess: kind = net.predict(this); }
    }`,
  );
  const { output } = await launched({
    program,
    cwd: scratch.folder,
    model: { fruit: "fruit.json" },
    plugin: ["loud.mjs"],
    set: ["width=4.5", "sugar=11", "farm=Hill", "price=0.92"],
  });
  expect(output.console).toBe('kind = "plum"\n');
});

test("a failed run stops at its error, can go back, and exits with 1", async () => {
  const program = scratch.write("fails.arl", LOAN.replace('risk = "low"', 'risk = ["a"][3]'));
  const { first, ask, go, evaluate, output } = await launched({ program, set });
  expect(first).toMatchObject({ reason: "exception", line: LOW + 1 });
  const { stderr } = reckon(["run", program, "--set", "income=100", "--set", "debt=10"]);
  expect(output.stderr).toBe(stderr);
  expect((await ask("exceptionInfo", { threadId: 1 })).description).toBe(stderr.trim());
  expect(await evaluate("ratio")).toBe("0.1");
  expect((await go("stepBack")).reason).toBe("step");
  expect((await go("continue")).reason).toBe("exception");
  expect(await go("continue")).toEqual({ exitCode: 1 });
});

test("a launch that is at fault is refused, and the next one works", async () => {
  const { ask, go, output } = await debugClient();
  const broken = scratch.write("broken.arl", LOAN.replace("debt / income", "debt / incme"));
  for (const [launch, words] of [
    [{}, '"program"'],
    [{ program: scratch.path("absent.arl") }, "absent.arl"],
    [{ program: broken }, `line ${RATIO}`],
    [{ program: loan, set: { income: "much" } }, "much"],
    [{ program: loan, set: { incme: 1 } }, "income"],
    [{ program: loan, row: 1 }, "needs --data"],
    [{ program: loan, data, row: 9 }, "row 9"],
    [{ program: loan, seed: "x" }, "Give a number"],
    [{ program: loan, data, columnType: { debt: "money" } }, "COL=TYPE"],
    [{ program: loan, fresh: "yes" }, "true or false"],
  ])
    await expect(ask("launch", launch)).rejects.toThrow(words);
  await expect(ask("next")).rejects.toThrow("No ruleset");
  await ask("launch", { program: loan, sett: set, name: "Mine", type: "reckon" });
  await go("configurationDone");
  expect(output.console).toContain('"sett" is ignored. Did you mean "set"?');
});

test.each(readdirSync("resources/starters").filter((file) => file.endsWith(".arl")))(
  "%s can be stepped through, with every scope open",
  async (file) => {
    const program = resolve("resources/starters", file);
    const debug = await launched({ program, stopOnEntry: true });
    let stop = debug.first;
    for (; !("exitCode" in stop); stop = await debug.go("stepIn")) {
      expect(stop.line).toBeGreaterThan(0);
      for (const { name } of (await debug.ask("scopes", { frameId: 1 })).scopes)
        await valuesIn(debug, [name]);
    }
    expect(stop.exitCode).toBe(0);
    expect(debug.output.stdout.split("\n").slice(0, -1)).toEqual(
      reckonJson(["run", program]).printed,
    );
  },
);
