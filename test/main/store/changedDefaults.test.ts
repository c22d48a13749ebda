import { readFileSync } from "node:fs";
import Database from "better-sqlite3";
import { expect, test } from "vitest";
import { applyStep, MIGRATIONS } from "../../../main/store/migrations";
import { run } from "../../support/rules";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();

test("a project of format 1 keeps the rows of its windows, and spellings that were kept apart", () => {
  const database = new Database(":memory:");
  applyStep(database, MIGRATIONS[0]);
  let id = 0;
  function add(kind: string, body: unknown, view?: object) {
    id++;
    const run = (sql: string, ...values: unknown[]) => database.prepare(sql).run(...values);
    run("INSERT INTO items VALUES (?, ?, ?, ?, 0)", id, kind, `item ${id}`, id);
    run(
      "INSERT INTO versions VALUES (?, ?, NULL, 0, '', '', '[]', ?)",
      id,
      id,
      JSON.stringify(body),
    );
    if (view) run("INSERT INTO states VALUES (?, 'time', ?)", id, JSON.stringify(view));
  }
  const nodes = [{ window: 3 }, { window: "3" }, { window: 3, time: "t" }, { window: "3m" }].map(
    (own, at) => ({
      ...{ name: `n${at}`, item: null, x: 0, y: 0 },
      settings: { type: "window", value: "x", test: "mean", ...own },
    }),
  );
  add("agent", { version: 1, nodes, links: [] });
  add("agent", "damaged");
  const tests = [{ window: 3, column: "x" }, { window: "" }];
  for (const [type, time] of [["date", ""], ["number"], ["date"], ["number", "t"]]) {
    add("table", { columns: [{ name: "t", type }] }, { time, tests });
  }
  add("table", {
    columns: ["code", "sex"].map((name) => ({ name, type: "text" })),
    origin: {
      options: { columns: [{ name: "c", mergeCase: false }] },
      choices: [{ kind: "rename", column: "c", name: "code" }],
    },
  });

  applyStep(database, MIGRATIONS[1]);
  const read = (sql: string) =>
    database
      .prepare(sql)
      .pluck()
      .all()
      .map((text) => JSON.parse(text));
  const [agent, damaged, ...tables] = read("SELECT body FROM versions ORDER BY id");
  expect(agent.nodes.map(({ settings }) => settings.window)).toEqual([4, 4, 3, "3m"]);
  expect(tables.at(-1).columns.map((each) => each.preparation)).toEqual([
    { mergeCase: false },
    undefined,
  ]);
  expect(damaged).toBe("damaged");
  expect(read("SELECT value FROM states ORDER BY item").map((view) => view.tests)).toEqual(
    [4, 4, 3, 3].map((window) => [{ window, column: "x" }, { window: "" }]),
  );
});

test("every version of a ruleset of format 1 goes on firing all its policies", () => {
  const text = (engine: string) => `ruleset Policy { // using Policy
    void process() using ${engine} {
      [2]: preconditions (true) decisions { println("using Policy"); }
      : preconditions (true) decisions { println(2); } } }`;
  const database = new Database(
    scratch.write("first.reckon", readFileSync("test/fixtures/formats/project-1-full.reckon")),
  );
  const update = database.prepare("UPDATE versions SET body = ? WHERE id = ?");
  update.run(JSON.stringify({ text: text("Policy") }), 14);
  update.run(JSON.stringify({ text: text("Policy()") }), 15);

  applyStep(database, MIGRATIONS[1]);
  const texts = database
    .prepare("SELECT body ->> 'text' FROM versions WHERE item = 6")
    .pluck()
    .all();
  const wanted = text("Policy(ARL.ControlStrategy = ARL.FIRE_ALL)");
  expect(texts).toEqual([wanted, wanted]);
  expect(run(wanted).printed).toEqual(["using Policy", "2"]);
});
