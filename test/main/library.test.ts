import { execFileSync } from "node:child_process";
import { appendFileSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import * as reckon from "../../main/library/index";
import { NODE, reckonJson } from "../support/cli";
import { orchardCsv } from "../support/orchard";
import { scratchFolder } from "../support/scratch";

const scratch = scratchFolder();
const orchard = scratch.write("orchard.csv", orchardCsv(200));
const { table } = await reckon.readTable(orchard);
const quick = { target: "fruit", epochs: 5, threads: 1 };

const TOLL = `ruleset Toll {
  variables { Double weight; Double toll; }
  inputs { weight };
  outputs { toll };
  void process() using MutEx {
    Lorry: if (weight > 3.5) then toll = 4 * weight;
    Car: if (weight > 0) then toll = 5;
  }
}`;

test("released names stay", () => {
  const released = `EventBus ReckonError analyze checkRules compileRules createEvent describe exportModel
    extractRules filterOutput formatRules meanSquaredDifference openDataSet parseTable piecewiseLinear
    predict predictor readModel readTable simulateSpikes tableFromRows tableToRows train watch
    writeModel writeTable Series SeriesTable analytics encoding modelReport network`;
  expect(Object.keys(reckon)).toEqual(expect.arrayContaining(released.split(/\s+/)));
});

test("rules are exported with a check of the given rows, or refused with where they can run", async () => {
  const path = scratch.path("toll.mjs");
  const rows = [{ weight: 1 }, { weight: 9 }];
  const { files, check } = await reckon.exportRules(path, TOLL, { check: true, rows });
  expect(files).toEqual([path, scratch.path("toll.check.mjs")]);
  expect(check).toEqual({ file: "toll.check.mjs", rows: 2, command: "node toll.check.mjs" });
  const random = TOLL.replace("toll = 5", "toll = random()");
  await expect(reckon.exportRules(scratch.path("toll.py"), random)).rejects.toMatchObject({
    code: "no-form",
    place: { line: random.split("\n").findIndex((line) => line.includes("random")) + 1 },
    remedies: [{ options: { format: "js" } }],
  });
});

describe("data", () => {
  test("rows come back from each format, and from blocks", async () => {
    const rows = [
      { name: "a,b", size: 1.5, seen: "2024-02-29" },
      { name: "c", size: null, seen: "2024-03-01" },
    ];
    for (const name of ["rows.csv", "rows.xlsx", "rows.json"]) {
      await reckon.writeTable(scratch.path(name), rows);
      const { table } = await reckon.parseTable(readFileSync(scratch.path(name)), { name });
      expect(reckon.tableToRows(table)).toEqual(rows);
    }
    await reckon.writeTable(scratch.path("copy.tsv"), (await reckon.openDataSet(orchard)).blocks());
    const { columns } = await reckon.describe(scratch.path("copy.tsv"));
    expect(columns).toEqual(reckonJson(["describe", orchard]).columns);
  });

  test("an encoding is fitted alike to rows, a table and a data set", async () => {
    const fitted = await reckon.encoding.fit(reckon.tableToRows(table), { columns: ["farm"] });
    expect(fitted.width).toBe(2);
    for (const data of [table, await reckon.openDataSet(orchard)])
      expect(await reckon.encoding.fit(data, { columns: ["farm"] })).toEqual(fitted);
  });

  test("forModel keeps a category that looks like a number", async () => {
    const rows = Array.from({ length: 40 }, (_, row) => ({
      code: ["007", "x"][row % 2],
      y: row % 2,
    }));
    const { model } = await reckon.train(rows, { ...quick, target: "y", use: ["code"] });
    const read = await reckon.parseTable("code\n7\n", { forModel: model });
    expect(reckon.tableToRows(read.table)).toEqual([{ code: "7" }]);
  });
});

describe("networks", () => {
  test("the model and its answers are the command's, from a table or from rows", async () => {
    const file = scratch.path("command.json");
    const report = reckonJson(["train", orchard, "--target=fruit", "--epochs=5", `--out=${file}`]);
    const { model, metrics } = await reckon.train(table, quick);
    expect(metrics).toEqual(report.metrics);
    await reckon.writeModel(scratch.path("library.json"), model);
    expect(await reckon.readModel(scratch.path("library.json"))).toEqual(
      await reckon.readModel(file),
    );

    const rows = reckon.tableToRows(table);
    const wanted = reckonJson(["predict", file, orchard]).rows;
    expect((await reckon.predict(model, rows)).rows).toEqual(wanted);
    expect(rows.map((row) => reckon.predictor(model)(row))).toEqual(wanted);
    expect((await reckon.predict(model, [])).rows).toEqual([]);

    await reckon.exportModel(scratch.path("fruit.mjs"), model);
    const exported = await import(pathToFileURL(scratch.path("fruit.mjs")).href);
    expect(exported.predict(rows[0])).toEqual(wanted[0]);
    expect((await reckon.modelReport(model, { data: rows })).page).toContain(
      "The model learnt from 160 of the 200 rows",
    );
    const { source } = await reckon.extractRules(model, rows, { mostRules: 4 });
    expect(reckon.compileRules(source).run({ rows }).rows).toHaveLength(200);
  });

  test("a signal ends the training with a model", async () => {
    const stop = new AbortController();
    const endless = { ...quick, epochs: 1e9, patience: 0, signal: stop.signal };
    const { ending } = await reckon.train(table, { ...endless, onProgress: () => stop.abort() });
    expect(ending).toBe("stopped");
    await expect(reckon.train(table, endless)).rejects.toThrow(/aborted/);
  });

  test("threads start from a program given with --eval, and let it end", () => {
    const program = `import { readTable, train } from "${pathToFileURL(resolve("dist/node/library.js"))}";
      const { table } = await readTable(${JSON.stringify(orchard)});
      console.log((await train(table, { target: "fruit", folds: 6, threads: 2 })).judgedOn);`;
    const printed = execFileSync(NODE, ["--input-type=module", "--eval", program]);
    expect(String(printed)).toBe("folds\n");
  });
});

describe("rules", () => {
  const toll = reckon.compileRules(TOLL, { file: "toll.arl" });
  const rows = [{ weight: 1 }, { weight: 10 }];

  test("each run starts afresh", () => {
    expect(toll.run({ rows })).toMatchObject({ rows: [{ toll: 5 }, { toll: 40 }] });
    expect(toll.run({ set: { weight: 1 } }).fired).toEqual({ Lorry: 0, Car: 1 });
  });

  test("explanations are the command's", () => {
    const ask = ["explain", scratch.write("toll.arl", TOLL), "--set", "weight=10"];
    const set = { weight: 10 };
    expect(toll.whyNot("Car", { set })).toEqual(reckonJson([...ask, "--rule", "Car"]));
    expect(toll.why("toll", { set })).toEqual(reckonJson([...ask, "--why", "toll"]));
    expect(toll.whyNot("Lorry", { rows, row: 0 }).reason).toBe("false");
  });

  test("the debugger goes forwards and backwards", () => {
    const session = toll.debug({ set: { weight: 10 } });
    const tollAt = (step: number) => (session.jump(step), session.watch(["toll"])[0].text);
    expect([tollAt(1e6), tollAt(0)]).toEqual(["40", "unknown"]);
  });

  test("cases, checks, both forms and the module", async () => {
    const cases = [10, 1].map((weight) => ({ set: { weight }, expect: { toll: 40 } }));
    expect(toll.test(cases)).toMatchObject({ passed: 1, failures: [{ row: 1 }] });
    expect(toll.report({ run: { rows }, cases })).toEqual({
      page: expect.stringContaining("For 2 rows"),
      warnings: ["1 test case failed."],
      notices: [expect.objectContaining({ code: "tests-failed" })],
    });
    expect(reckon.checkRules(TOLL.replace("4 * weight", "4 * wieght"))).toMatchObject([
      { severity: "error", line: 6 },
    ]);
    expect(reckon.formatRules(reckon.formatRules(TOLL, "xml"))).toBe(reckon.formatRules(TOLL));
    const { run } = await import(pathToFileURL(scratch.write("toll.mjs", toll.toModule())).href);
    expect(run({ rows })).toEqual(toll.run({ rows }));
  });

  test("facts, tables, functions and answers come from the caller", () => {
    const rules = reckon.compileRules(
      `ruleset Shop {
        class Item { Double price; }
        functions { taxed/1 };
        variables { Double sum = 0; Double tip; Double bill; static Table rates = new Table("rates"); }
        outputs { bill };
        void preProcess() using PatternMatch { Add: when (Item i) do { sum = sum + taxed(i.price); } }
        void process() using Backward(ARL.Goal = bill) { Bill: if (tip > 0) then bill = sum + tip + rates.rowCount(); }
      }`,
      { functions: { taxed: (price: number) => 2 * price }, tables: { rates: [{ a: 1 }] } },
    );
    const facts = { Item: [{ price: 10 }, { price: 20 }] };
    expect(rules.run({ facts, ask: () => 3, dump: "Item" })).toMatchObject({
      outputs: { bill: 64 },
      facts,
    });
  });
});

test("a spiking network is given as an object", () => {
  const network = {
    responses: { pulse: { times: [0, 2], gradients: [1, -0.5] } },
    inputs: { tap: [1] },
    neurons: { cell: { threshold: 1.5, refractory: 9 } },
    synapses: [{ from: "tap", to: "cell", weight: 1, delay: 1, response: "pulse" }],
  };
  expect(reckon.simulateSpikes(network, { until: 9 }).spikes).toEqual([
    { neuron: "cell", time: 3.5 },
  ]);
});

test("an agent follows a growing file until the signal", async () => {
  const log = scratch.write("heat.csv", "heat\n20\n");
  const nodes = {
    log: { type: "source", file: "heat.csv" },
    hot: { type: "window", value: "heat", test: "value", window: 0, threshold: 50 },
    pager: { type: "output", when: "hot" },
  };
  const links = [
    ["log", "hot"],
    ["hot", "pager"],
  ];
  const stop = new AbortController();
  const rows: unknown[] = [];
  const watching = reckon.watch(scratch.write("agent.json", JSON.stringify({ nodes, links })), {
    follow: true,
    signal: stop.signal,
    onAlert: ({ row }) => (rows.push(row), stop.abort()),
  });
  appendFileSync(log, "30\n80\n");
  await watching;
  expect(rows).toEqual([2]);
});

test.each<[() => unknown, RegExp]>([
  [() => reckon.train("orchard.csv" as never), /table or an array of rows.*readTable/],
  [() => reckon.train([1] as never), /row 0: A row must be an object/],
  [() => reckon.train(table, { ...quick, epoch: 2 } as never), /Did you mean "epochs"/],
  [() => reckon.train(table, { ...quick, epochs: -1 }), /"epochs" is wrong/],
  [() => reckon.readTable(orchard, { decimal: ";" } as never), /"decimal" is wrong/],
  [() => reckon.readTable(scratch.path("absent.csv")), /absent\.csv: /],
  [() => reckon.predictor({ model: {} } as never), /not a model/],
  [() => reckon.exportRules("fruit.txt", TOLL), /fruit\.txt: The name must end/],
  [() => reckon.compileRules(Buffer.from(TOLL) as never), /must be a string/],
  [() => reckon.compileRules("ruleset A { oops }", { file: "a.arl" }), /^a\.arl, line 1/],
  [() => reckon.compileRules(TOLL).run({ weight: 2 } as never), /no option "weight"/],
  [() => reckon.simulateSpikes({}, {} as never), /"until"/],
  [() => reckon.encoding.fit(table, { scaling: "ABLE" as never }), /Did you mean "able"/],
  [() => reckon.encoding.fit(table, { column: [] } as never), /Did you mean "columns"/],
  [() => reckon.Series.from([1]).apply("sqr" as never), /Did you mean "sqrt"/],
  [() => reckon.Series.from([1]).combine("plus" as never, 1), /no operation "plus".*"add"/],
  [() => reckon.Series.from([1]).combine("add", [1] as never), /Series\.from/],
  [() => reckon.Series.from([1]).convert("int" as never), /no type "int"/],
  [() => new reckon.SeriesTable(5 as never), /list of column names/],
  [() => new reckon.SeriesTable(["a"]).statistic("a", "average" as never), /no statistic/],
  [() => reckon.train(new reckon.SeriesTable(["a"]) as never), /toTable/],
  [() => reckon.network.create([2, 1] as never), /needs a shape/],
  [() => reckon.network.create({ shape: [2, 1], sead: 1 } as never), /Did you mean "seed"/],
  [() => reckon.filterOutput({ waitForEquilibrium: true } as never), /"limit"/],
  [() => reckon.filterOutput({ forwardMay: true } as never), /Did you mean "forwardMany"/],
  [() => reckon.piecewiseLinear.endTime({ times: [3, 1], gradients: [1, -1] }), /not decrease/],
  [() => reckon.createEvent("a", { kind: "EOFF" as never }), /Did you mean "EOF"/],
  [() => reckon.createEvent("a", { arguments: 1 } as never), /Did you mean "argument"/],
  [() => new reckon.EventBus(undefined as never), /"onError"/],
])("a wrong call gets a ReckonError: %#", async (call, message) => {
  const error = await (async () => call())().catch((error) => error);
  expect(error).toBeInstanceOf(reckon.ReckonError);
  expect(error.message).toMatch(message);
});

describe("a file that is read in blocks", () => {
  test("trains and predicts as the command does with --stream", async () => {
    const dataSet = await reckon.openDataSet(orchard);
    const { model, metrics } = await reckon.train(dataSet, quick);
    const flags = ["--target", "fruit", "--epochs", "5", "--stream"];
    expect(metrics).toEqual(reckonJson(["train", orchard, ...flags]).metrics);
    const { rows } = await reckon.predict(model, table);
    expect((await reckon.predict(model, dataSet)).rows).toEqual(rows);
    await reckon.writePredictions(scratch.path("scored.csv"), model, dataSet);
    const written = reckon.tableToRows((await reckon.readTable(scratch.path("scored.csv"))).table);
    expect(written.map((row) => row.prediction)).toEqual(rows.map((row) => row.prediction));
  });

  test("is searched for settings", async () => {
    const dataSet = await reckon.openDataSet(orchard);
    const slow = { ...quick, rate: 1e-3, patience: 0 };
    // Every trial has a patience, so the recipe shows that one was taken.
    expect((await reckon.train(dataSet, { ...slow, search: 0.5 })).recipe.patience).toBe(20);
    await expect(reckon.train(dataSet, { ...slow, search: -1 })).rejects.toThrow("above 0");
  });
});

test("a remedy's options settle its notice", async () => {
  const rows = reckon.tableToRows(table).map((row) => ({ ...row, copy: row.fruit }));
  const { notices, warnings } = await reckon.train(rows, quick);
  const at = notices.findIndex(({ code }) => code === "giveaway");
  expect(warnings[at]).toContain('Leave it out (ignore: ["copy"]).');
  const again = await reckon.train(rows, { ...quick, ...notices[at].remedies[0].options });
  expect(again.inputs).not.toContain("copy");
});

test("a run keeps only so many printed lines, and `print` gets them all", () => {
  const rules =
    reckon.compileRules(`ruleset Talk { variables { Integer i = 0; } void process() using Script {
    : while (i < 60) do { i += 1; println("x".repeat(1000000)); } } }`);
  const { printed, notices } = rules.run();
  expect([printed.length, notices[0].code]).toEqual([50, "left-out"]);
  let count = 0;
  expect(rules.run({ print: () => count++ }).printed).toEqual([]);
  expect(count).toBe(60);
});
