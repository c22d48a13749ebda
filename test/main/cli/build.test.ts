import { spawnSync } from "node:child_process";
import {
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { parseXml } from "../../../core/base";
import { buildFolder } from "../../../dist/node/library.js";
import { NODE, reckon, reckonJson } from "../../support/cli";
import { orchardCsv } from "../../support/orchard";
import { filesIn, openFolder, writeAsFolder } from "../../support/projectFolder";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const RULES = `ruleset Picking {
  variables {
    Double width; Double sugar; String farm;
    static Model m = new Model("fruit");
    String guess; Boolean big = false;
  }
  inputs { width, sugar, farm };
  outputs { guess, big };
  guarantees { Wide: width > 9 implies big; }
  void process() {
    Guess: guess = m.predict(this);
    Big: if (width > 8) then big = true;
  }
}
`;
const ROW = { width: 9, sugar: 9, farm: "Hill" };
const FILES = {
  "reckon.json": {
    exports: [
      { table: "picked", out: "picked.csv" },
      { model: "fruit", out: "fruit.mjs" },
      { rules: "Picking", out: "picking.mjs" },
    ],
  },
  "data/orchard.csv": orchardCsv(120),
  "data/new.csv": orchardCsv(30, 2),
  "tables/orchard.table.json": {
    file: "data/orchard.csv",
    edits: [{ kind: "deleteColumn", column: "price" }],
  },
  "tables/new.table.json": { file: "data/new.csv" },
  "tables/hill.sql": "SELECT * FROM new WHERE farm = 'Hill'\n",
  "tables/picked.table.json": { rules: "Picking", run: { table: "hill" } },
  "tables/scored.table.json": { model: "fruit", table: "new" },
  "models/fruit.training.json": {
    table: "orchard",
    settings: { targets: ["fruit"], algorithm: "linear" },
  },
  "rules/Picking.arl": RULES,
  "rules/Picking.cases.json": [{ name: "wide <&>", set: ROW, expect: { big: true } }],
};

let count = 0;
function folderWith(files: object, path = scratch.path(`folder ${count++}`)): string {
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(join(path, file)), { recursive: true });
    writeFileSync(
      join(path, file),
      typeof content === "string" ? content : JSON.stringify(content),
    );
  }
  return path;
}
const those = ({ steps }, status: string) =>
  steps
    .filter((step) => step.status === status)
    .map(({ kind, name }) => `${kind} ${name}`)
    .sort();
const errorsOf = ({ steps }) => steps.flatMap(({ error }) => error?.message ?? []);

describe("a folder written by hand", { timeout: 60_000 }, () => {
  const folder = folderWith(FILES);
  const at = (file: string) => join(folder, file);

  test("is built by the command, and gives what the other commands give", () => {
    const built = reckonJson(["build", folder]);
    expect(those(built, "made")).toHaveLength(10);
    const model = scratch.path("alone.json");
    reckonJson([
      "train",
      at("data/orchard.csv"),
      "--target",
      "fruit",
      "--ignore",
      "price",
      "--algorithm",
      "linear",
      "--out",
      model,
    ]);
    const answers = (file: string) =>
      reckon(["predict", file, at("data/new.csv"), "--json"]).stdout;
    expect(answers(at("models/fruit.model.json"))).toContain("pear");
    expect(answers(at("models/fruit.model.json"))).toBe(answers(model));
    const hill = FILES["data/new.csv"].split("\n").filter((line) => line.includes("Hill"));
    const picked = filesIn(folder)["exports/picked.csv"].trim().split(/\r?\n/).slice(1);
    expect(picked.map((line) => line.split(",").at(-1))).toEqual(
      hill.map((line) => String(parseFloat(line) > 8)),
    );
  });

  test("needs nothing the second time, whatever the files' times", () => {
    for (const file of Object.keys(FILES)) utimesSync(at(file), 4e9, 4e9);
    const times = () =>
      Object.keys(filesIn(folder)).map((file) => [file, statSync(at(file)).mtimeMs]);
    const before = times();
    expect(reckon(["build"], { cwd: folder })).toEqual({
      status: 0,
      stdout: "Nothing to do. 10 steps: 0 made, 10 up to date.\n2 tests: 2 passed.\n",
      stderr: "",
    });
    expect(times()).toEqual(before);
  });

  test("comes out the same in a clone that lacks what was built, and trains nothing there", async () => {
    const files = Object.entries(filesIn(folder));
    const clone = folderWith(
      Object.fromEntries(files.filter(([file]) => !/^(built|exports)/.test(file))),
    );
    expect(those(await buildFolder(clone), "current")).toEqual(["model fruit"]);
    expect(filesIn(clone)).toEqual(filesIn(folder));
  });

  test("remakes only what a change reaches", async () => {
    folderWith({ "data/new.csv": `${FILES["data/new.csv"]}5,9,Vale,1,plum\n` }, folder);
    const built = await buildFolder(folder);
    // The rows of Hill are the same, so the rules do not run again.
    expect(those(built, "made")).toEqual(["table hill", "table new", "table scored"]);
    expect(built.ok).toBe(true);
    expect(built.steps.find(({ name }) => name === "new").because).toEqual(["file data/new.csv"]);
    rmSync(at("built/orchard.rows.jsonl"));
    writeFileSync(at("exports/fruit.mjs"), "edited");
    expect(those(await buildFolder(folder), "made")).toEqual(["export fruit.mjs", "table orchard"]);
  });

  test("opens as a project, whose folder has the same recipes and needs only its files read", async () => {
    const { project, notices } = await openFolder(folder, scratch.path("opened.reckon"));
    expect([notices, project.store.listAll().stale]).toEqual([[], []]);
    const copy = scratch.path("copy");
    await writeAsFolder(project, copy);
    project.close();
    for (const [file, text] of Object.entries(filesIn(folder)))
      if (/\.(jsonl|model\.json|report\.json)$/.test(file))
        expect(filesIn(copy)[file], file).toBe(text);
    for (const [file, content] of Object.entries(FILES))
      if (/^(tables|models).*json$/.test(file))
        expect(JSON.parse(filesIn(copy)[file])).toEqual(content);
    expect(
      those(await buildFolder(copy), "made").filter((key) => /^(table|model)/.test(key)),
    ).toEqual(["table new", "table orchard"]);
    expect(filesIn(copy)["exports/picked.csv"]).toBe(filesIn(folder)["exports/picked.csv"]);
  });

  test("fails while a case or a guarantee does, and does not export those rules", () => {
    const exported = filesIn(folder)["exports/picking.mjs"];
    folderWith({ "rules/Picking.arl": RULES.replace("width > 8", "width > 9.5") }, folder);
    const junit = scratch.path("junit.xml");
    for (const made of ["Ran the tests of Picking", "0 made"]) {
      const { status, stdout } = reckon(["build", folder, "--junit", junit]);
      expect(status).toBe(1);
      expect(stdout).toContain(made);
      expect(stdout).toContain(
        "Failed: case wide <&> of Picking\n  big is false, but true was expected",
      );
      expect(stdout).toContain("Skipped export picking.mjs (failed: tests Picking)");
      const [suite] = parseXml(readFileSync(junit, "utf8")).children;
      expect(suite.attributes).toMatchObject({ name: "Picking", tests: "2", failures: "2" });
      expect(suite.children.map(({ attributes }) => attributes.name)).toEqual([
        "wide <&>",
        "guarantee Wide",
      ]);
      rmSync(junit);
    }
    expect(filesIn(folder)["exports/picking.mjs"]).toBe(exported);
  });

  test("loses what no recipe makes any more", async () => {
    folderWith({ "reckon.json": {}, "exports/picked.csv": "edited" }, folder);
    await buildFolder(folder);
    expect(Object.keys(filesIn(folder)).filter((file) => file.startsWith("exports"))).toEqual([
      "exports/picked.csv",
    ]);
  });
});

const SMALL = { "reckon.json": {}, "a.csv": "x\n1\n", "tables/a.table.json": { file: "a.csv" } };

test.each([
  [{ "tables/b.table.json": { from: "aa" } }, 'no table named "aa"'],
  [
    { "tables/b.table.json": { from: "c" }, "tables/c.table.json": { from: "b" } },
    "from itself, by way of the table b",
  ],
  [{ "tables/b.table.json": { file: "gone.csv" } }, "no such file"],
  [{ "tables/b.table.json": {} }, "no recipe that may make it"],
  [
    { "tables/b.table.json": { from: "a", edits: [{ kind: "mergeCase", column: "y" }] } },
    "An edit does not apply",
  ],
  [{ "tables/b.sql": "SELECT y FROM a" }, '"y"'],
  [{ "models/b.training.json": { table: "a", settings: { targets: ["y"] } } }, 'no column "y"'],
  [{ "rules/b.arl": "ruleset B { void process() { A: y = 1; } }" }, '"y"'],
])("%j fails alone", async (files, message) => {
  const built = await buildFolder(folderWith({ ...SMALL, ...files }));
  expect([built.ok, those(built, "made")]).toEqual([false, ["table a"]]);
  expect(errorsOf(built)).toEqual([expect.stringContaining(message)]);
});

test("rules are exported as Python and SQL, with checks that pass", async () => {
  const exports = [
    { rules: "Picking", out: "picking.mjs", check: "new" },
    { rules: "Picking", out: "picking.py" },
    { rules: "Picking", out: "picking.sql", dialect: "sqlite", from: "baskets" },
    { model: "fruit", out: "fruit.html" },
    { model: "fruit", out: "fruit.sql" },
  ];
  const folder = folderWith({ ...FILES, "reckon.json": { exports } });
  const { steps } = await buildFolder(folder);
  expect(steps.flatMap(({ error }) => error ?? [])).toMatchObject([
    { remedies: [{ text: 'Choose one (in reckon.json: "dialect").' }] },
  ]);
  const files = filesIn(join(folder, "exports"));
  expect(files["picking.py"]).toContain("def run(");
  expect(files["picking.sql"]).toContain("baskets");
  expect(files["fruit.html"]).toContain("Confusion matrix");
  const checked = spawnSync(NODE, ["picking.check.mjs"], { cwd: join(folder, "exports") });
  expect([checked.status, String(checked.stdout)]).toEqual([0, expect.stringContaining("30 rows")]);
  folderWith({ "data/new.csv": orchardCsv(10, 3) }, folder);
  const again = those(await buildFolder(folder), "made");
  expect(again.filter((key) => key.startsWith("export"))).toEqual(["export picking.mjs"]);
});

test("a table that is kept is never replaced, and says that its file has changed", async () => {
  const folder = folderWith(SMALL);
  await buildFolder(folder);
  folderWith({ "a.csv": "x\n2\n", "tables/a.table.json": { file: "a.csv", keep: true } }, folder);
  const { ok, warnings } = await buildFolder(folder, { force: true });
  expect([ok, warnings]).toEqual([true, [expect.stringContaining("the file a.csv changed")]]);
  expect(filesIn(folder)["tables/a.rows.jsonl"]).toMatch(/\[1\]\n$/);
});

describe("a stranger's folder", () => {
  const outside = folderWith({ "private.csv": "secret\n1\n" });
  const file = join(outside, "private.csv");

  test("reads outside itself only what is allowed", async () => {
    const folder = folderWith({
      ...SMALL,
      "tables/b.table.json": { file },
      "tables/c.table.json": { file: "link.csv" },
    });
    symlinkSync(file, join(folder, "link.csv"));
    const refusal = expect.stringContaining("outside its folder");
    expect(errorsOf(await buildFolder(folder))).toEqual([refusal, refusal]);
    expect(JSON.stringify(filesIn(join(folder, "built")))).not.toContain("secret");
    expect((await buildFolder(folder, { allow: [outside] })).ok).toBe(true);
  });

  test("writes and removes nothing outside itself", async () => {
    for (const out of ["../a.csv", file, ".git", "..\\a.csv", "nul.csv"]) {
      const folder = folderWith({ ...SMALL, "reckon.json": { exports: [{ table: "a", out }] } });
      await expect(buildFolder(folder)).rejects.toThrow("Give a plain name");
    }
    for (const link of ["built", "exports", "exports/private.csv"]) {
      const folder = folderWith({
        ...SMALL,
        "reckon.json": { exports: [{ table: "a", out: "private.csv" }] },
      });
      mkdirSync(dirname(join(folder, link)), { recursive: true });
      symlinkSync(link.endsWith(".csv") ? file : outside, join(folder, link));
      expect(errorsOf(await buildFolder(folder, { allow: [outside] }))).toEqual([
        expect.stringContaining("only plain files"),
      ]);
    }
    expect(filesIn(outside)).toEqual({ "private.csv": "secret\n1\n" });
  });
});

test("the other half of a pair of files is watched, copied and confined too", async () => {
  const files = { "a.dat": "1\n2\n", "a.dfn": "continuous x\n" };
  const folder = folderWith({ ...SMALL, ...files, "tables/a.table.json": { file: "a.dat" } });
  expect((await buildFolder(folder)).ok).toBe(true);
  folderWith({ "a.dfn": "continuous y\n" }, folder);
  expect((await buildFolder(folder)).steps[0]).toMatchObject({
    status: "made",
    because: ["file a.dfn"],
  });

  const { project } = await openFolder(folder, scratch.path("pair.reckon"));
  const copy = scratch.path("pair");
  await writeAsFolder(project, copy);
  project.close();
  expect(filesIn(copy)["data/a.dfn"]).toBe("continuous y\n");
  rmSync(join(copy, "data/a.dfn"));
  symlinkSync(join(folder, "a.dfn"), join(copy, "data/a.dfn"));
  expect(errorsOf(await buildFolder(copy))).toEqual([
    expect.stringContaining("outside its folder"),
  ]);
});

test("says when cases fail after a new training, and gives each warning once", async () => {
  const cases = [{ name: "guess", set: ROW, expect: { guess: "pear" } }];
  const folder = folderWith({
    ...FILES,
    "rules/Picking.arl": RULES.replace("farm;", "farm; Double price;").replace(
      "farm }",
      "farm, price }",
    ),
    "rules/Picking.cases.json": cases.map((each) => ({ ...each, set: { ...ROW, price: 1 } })),
  });
  const said = async (text: string) =>
    (await buildFolder(folder)).notices.filter(({ message }) => message.includes(text));
  expect(await said("No rule uses the input price")).toHaveLength(1);
  const renamed = FILES["data/orchard.csv"].replaceAll("pear", "quince");
  folderWith({ "data/orchard.csv": renamed }, folder);
  expect(await said('"fruit" was trained again')).toMatchObject([
    { place: { file: join(folder, "rules/Picking.arl") } },
  ]);
  folderWith(
    { "rules/Picking.cases.json": [{ set: { ...ROW, price: 1 }, expect: { big: false } }] },
    folder,
  );
  expect(await said("trained again")).toEqual([]);
}, 60_000);
