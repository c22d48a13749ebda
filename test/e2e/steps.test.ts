import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { reckon } from "../support/cli";
import { scratchFolder } from "../support/scratch";
import { seriousViolations } from "./accessibility";
import { type App, launch, launchEmpty } from "./app";

const DATA = "node_modules/vega-datasets/data";
const scratch = scratchFolder();
let app: App;
let folder: string;

const button = (name: string | RegExp) => app.view.getByRole("button", { name, exact: true });
const field = (label: string) => app.dialog.getByLabel(label, { exact: true });
const choose = (name: string) => app.choose(name, { exact: true });
const rowsOf = (name: string) => app.view.getByRole("grid", { name: `Rows of ${name}` });
const cell = (name: string) => app.view.getByRole("gridcell", { name, exact: true }).first();
const editor = () => app.view.getByRole("textbox", { name: "Query" });
const tick = (group: string, name: string) =>
  app.dialog.getByRole("group", { name: group }).getByLabel(name, { exact: true }).check();

async function confirm(name: string) {
  await app.dialog.getByRole("button", { name, exact: true }).click();
  await app.dialog.waitFor({ state: "detached" });
}

async function prepare(step: string) {
  await button("Prepare").click();
  await choose(step);
}

async function make(name: string) {
  await field("Name of the new table").fill(name);
  await confirm("Make the table");
  await rowsOf(name).waitFor();
}

async function join(table: string, here: string, there: string) {
  await field("Table to join").selectOption(table);
  await field("Key here").selectOption(here);
  await field("Key there").selectOption(there);
}

async function write(sql: string) {
  await editor().press("Control+a");
  await app.page.keyboard.insertText(sql);
}

beforeAll(async () => void ({ folder } = app = await launchEmpty(scratch.folder)));
afterAll(() => app?.quit());

test("a join points out near keys, and its steps can be edited, refreshed and shown as SQL", async () => {
  await app.importTable(scratch.write("shops.csv", "shop,town\nab,Ely\ncd,Rye\n"));
  await app.importTable(scratch.write("sales.csv", "shop,price\nAB,1\ncd,2\ncd,40\nzz,8\n"));
  await prepare("Join…");
  await app.dialog.getByText("2 rows match and 2 do not").waitFor();
  await app.dialog.getByRole("grid").waitFor();
  await app.screenshots("steps-join");
  expect(await seriousViolations(app)).toEqual([]);
  await app.dialog.getByRole("button", { name: "Match them anyway" }).click();
  await app.dialog.getByText("3 rows match and 1 does not").waitFor();
  await make("towns");

  await button("Add a step").click();
  await choose("Group and Summarise…");
  await tick("Group by", "town");
  await field("Statistic").selectOption("Sum");
  await app.dialog.getByRole("gridcell", { name: "42" }).waitFor();
  await app.screenshots("steps-group");
  await confirm("Apply");
  await cell("42").waitFor();

  await app.openItem("sales");
  await cell("40").dblclick();
  await app.page.keyboard.press("Control+a");
  await app.page.keyboard.type("50\n");
  await cell("50").waitFor();
  await app.sidebar.getByRole("button", { name: /^towns/ }).click();
  await app.view.getByText("The table sales has changed").waitFor();
  await app.screenshots("steps-stale");
  await button("Refresh").click();
  await cell("52").waitFor();

  await button(/^Summarise by town/).click();
  await choose("Remove");
  await cell("zz").waitFor();
  await app.menu("undo");
  await button(/^Summarise by town/).waitFor();
  await button("More for these steps").click();
  await choose("Show as SQL");
  await confirm("Open in the query tab");
  await editor().getByText("GROUP").waitFor();
  await button("Run").click();
  await cell("52").waitFor();
  await app.screenshots("steps-query");
  expect(await seriousViolations(app)).toEqual([]);
});

test("a query completes names, fails at its place, can be cancelled and saved, and never runs unasked", async () => {
  await write("FROM sales SELECT ");
  await app.page.keyboard.type("pri");
  await app.page.getByRole("option", { name: /^price/ }).waitFor();
  await app.page.keyboard.type("se");
  await app.page.keyboard.press("Control+Enter");
  await app.view
    .getByRole("alert")
    .getByText(/Line 1, column 19.*"prise"/)
    .waitFor();
  await expect.poll(() => app.view.locator(".cm-lintRange-error").innerText()).toBe("prise");
  await app.screenshots("steps-error");

  await write("SELECT sum(hash(range)) FROM range(1e13::BIGINT)");
  await button("Run").click();
  await button("Cancel").click();
  await app.view.getByText("The query was cancelled").waitFor();

  await write("SELECT max(price) + 1 AS most FROM sales");
  await button("Save as a table…").click();
  await confirm("Save");
  await rowsOf("Query result").waitFor();
  await button("SQL query").click();
  await choose("Edit the Query");
  await write("SELECT max(price) + 2 AS most FROM sales");
  await button("Update Query result").click();
  await rowsOf("Query result").getByRole("gridcell", { name: "52" }).waitFor();
  await app.menu("steps.query");
  expect(app.errors).toEqual([]);

  await app.quit();
  app = await launch({ folder });
  await editor().getByText("most").waitFor();
  await app.view.getByText("No result yet").waitFor();
});

test("three million flights are joined, given formulas and a mean by origin, and a raw month is scored", async () => {
  const june = scratch.path("june.parquet");
  const later = "SELECT * EXCLUDE (delay) FROM flights WHERE month(date) = 6 AND minute(date) = 7";
  const { stdout } = reckon([
    "query",
    later,
    "--table",
    `flights=${DATA}/flights-3m.parquet`,
    "--out",
    june,
  ]);
  await app.importTable(`${DATA}/airports.csv`);
  await app.importTable(`${DATA}/flights-3m.parquet`);

  await prepare("Join…");
  await join("airports", "origin", "iata");
  await app.dialog.getByText("3,000,000 rows match and 0 do not. No row multiplies.").waitFor();
  await app.dialog.getByRole("button", { name: "None" }).click();
  await tick("Columns to bring in", "state");
  await make("joined");

  for (const name of ["hour", "weekday"]) {
    await app.menu("data.derive");
    await field("Formula").fill(`${name}(date)`);
    await field("Name").fill(name);
    await confirm("Add column");
    await app.view.getByRole("columnheader", { name: `= ${name}(date)` }).waitFor();
  }

  await prepare("Filter…");
  await field("Condition").selectOption("is at most");
  await field("Value").fill("2001-01-02");
  await make("january");

  await prepare("Group and Summarise…");
  await tick("Group by", "origin");
  await field("Statistic").selectOption("Mean");
  await field("Of").selectOption("delay");
  await make("by origin");

  await app.openItem("january");
  await prepare("Join…");
  await join("by origin", "origin", "origin");
  await make("ready");

  await button("Train a model").click();
  await app.view.getByLabel("Predict", { exact: true }).selectOption("delay");
  await app.view.getByText("Advanced settings").click();
  await app.view.getByRole("combobox", { name: "Algorithm" }).selectOption("linear");
  await button("Train").click();
  await app.view.getByRole("region", { name: "Predicted against actual" }).waitFor();

  await app.menu("networks.score");
  const out = scratch.path("scored.json");
  await app.electron.evaluate(
    ({ dialog }, [june, out]) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [june] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: out });
    },
    [june, out],
  );
  await app.dialog.getByRole("button", { name: "Use a file instead…" }).click();
  await app.page.getByText("Saved scored.json").waitFor();

  const rows = JSON.parse(readFileSync(out, "utf8"));
  expect(stdout).toContain(`Wrote ${rows.length.toLocaleString("en-US")} rows`);
  expect(
    rows.every(({ date, prediction }) => date.startsWith("2001-06") && Number.isFinite(prediction)),
  ).toBe(true);
  expect(rows.find(({ origin }) => origin === "ORD")).toMatchObject({
    state: "IL",
    mean_delay: expect.any(Number),
  });
  // Delays build up over a day.
  const meanAt = (from: number, to: number) => {
    const some = rows.filter(({ hour }) => hour >= from && hour < to);
    return some.reduce((sum, { prediction }) => sum + prediction, 0) / some.length;
  };
  expect(meanAt(17, 21)).toBeGreaterThan(meanAt(6, 10));
  expect(app.errors).toEqual([]);
}, 300_000);
