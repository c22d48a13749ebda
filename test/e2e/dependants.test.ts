// Renaming, deleting and copying, with the items that depend on the one in hand.
import { expect, test } from "vitest";
import { closeProjectFile, openProjectFile } from "../../main/store/projectFile";
import { orchardCsv } from "../support/orchard";
import { launch } from "./app";
import { driverOf } from "./debugger/driver";
import { openWindow } from "./debugger/window";
import { chores } from "./items";

const { app, user, scratch, look } = await openWindow("dependants");
const { eventually, outputs, itemMenu, columnMenu, rename, type, train } = chores(app);

const SORTER = `ruleset Sorter {
  class Crate { Integer kilos; }
  variables {
    Model judge = new Model("fruit"); // was new Model("fruit")
    Double width; Double sugar = 12; String farm = "Hill"; Double price = 1;
    String guess;
    Integer load = 0;
  }
  inputs { width };
  outputs { guess, load };
  void preProcess() using Script { Guess: guess = judge.predict(this); }
  void process() using PatternMatch { Add: when (Crate c) do { load += c.kilos; } }
}`;

async function renameInRules(word: string, name: string) {
  const declaration = user.line(` ${word}`);
  const column = (await declaration.innerText()).trim().indexOf(word);
  await user.word(` ${word}`).click();
  await app.page.keyboard.press("Home");
  for (let step = 0; step <= column; step++) await app.page.keyboard.press("ArrowRight");
  await app.page.keyboard.press("F2");
  await type(name);
  await user.line(name).waitFor();
}

test("a model's new name reaches the rules that use it", async () => {
  await app.importTable(scratch.write("crates.csv", "kilos\n5\n7\n"));
  await app.importTable(scratch.write("orchard.csv", orchardCsv(120)));
  await train("orchard", "fruit");
  await app.openRules("Sorter", SORTER, { width: "4.2" });
  await user.pane("Run").getByLabel("Crate facts").selectOption("crates");
  await rename("fruit", 'fruit "v2"');
  await user.line('new Model("fruit \\"v2\\""); // was new Model("fruit")').waitFor();
  await user.button("Run").click();
  await eventually(outputs).toEqual(["plum", "12"]);
  await rename('fruit "v2"', "fruit");
  await user.line('new Model("fruit"); // was').waitFor();
  await eventually(() => user.pane("Run").getByText("changed since").count()).toBe(0);
});

test("a renamed class keeps its facts, and a renamed input its value and its cases", async () => {
  await user.show("Tests");
  await user.button("Save the present run as a case…").click();
  await user.confirm("Save");
  await user.show("Run");
  await renameInRules("Crate", "Box");
  await user.pane("Run").getByLabel("Box facts").waitFor();
  await renameInRules("load", "total");
  await renameInRules("width", "girth");
  await eventually(() => user.pane("Run").getByLabel("girth").inputValue()).toBe("4.2");
  // The model reads "width", so the last rename is taken back.
  await app.page.keyboard.press("ControlOrMeta+Z");
  await eventually(() => user.pane("Run").getByLabel("width").inputValue()).toBe("4.2");
  await user.button("Run").click();
  await user.pane("Outputs").getByText("total").waitFor();
  expect(await outputs()).toEqual(["plum", "12"]);
  await user.show("Tests");
  await user.button("Test").click();
  await app.view.getByText("1 passed, 0 failed").waitFor();
});

test("a time test follows its columns through a rename, an undo and a reload", async () => {
  const log = (heading: string) =>
    `${heading}\n${[1, 5, 6, 7, 1].map((level, at) => `2024-05-01 10:0${at},${level},${at}.10`).join("\n")}\n`;
  await app.importTable(scratch.write("log.csv", log("at,level,code")));
  const form = app.view.getByRole("group", { name: "Test 1" });
  const expectTest = async (time: string, column: string) => {
    await user.show("Time");
    await eventually(() => form.getByLabel("Column").inputValue()).toBe(column);
    await app.view.getByRole("status").filter({ hasText: "3 rows (60.0%) in 1 stretch" }).waitFor();
    const along = app.view.getByRole("combobox", { name: "Time", exact: true });
    expect([await along.inputValue(), await form.getByLabel("Window").inputValue()]).toEqual([
      time,
      "1.5",
    ]);
    await user.show("Rows");
  };
  await user.show("Time");
  await form.getByLabel("Column").selectOption("level");
  await form.getByLabel("Window").fill("1.5");
  await form.getByLabel("Threshold", { exact: true }).fill("4");
  await expectTest("at", "level");
  for (const [old, name] of [
    ["at", "when"],
    ["level", "depth"],
  ]) {
    await columnMenu(old, "Rename…");
    await type(name);
  }
  await expectTest("when", "depth");
  await user.button("Undo: Rename level").click();
  await expectTest("when", "level");

  await columnMenu("code", "Delete Column");
  await columnMenu("level", "Delete Column");
  await app.dialog.getByText("The table log has a time test on it.").waitFor();
  await user.confirm("Cancel");
  scratch.write("log.csv", log("time,height,code"));
  await app.menu("data.reload");
  await app.dialog.getByText("The file now has “height” in place of “level”").waitFor();
  await app.dialog.getByText("5 rows, 2 columns").waitFor();
  await look("reload");
  await user.confirm("Reload");
  await expectTest("when", "height");
});

test("deleting names the dependants first", async () => {
  await itemMenu("fruit", "Delete");
  await app.dialog.getByText("The ruleset Sorter names it in its rules.").waitFor();
  await user.confirm("Cancel");
  await itemMenu("crates", "Delete");
  await app.dialog.getByText("The ruleset Sorter takes Box facts from it.").waitFor();
  await look("delete");
  await user.confirm("Cancel");
  await itemMenu("orchard", "Delete");
  await app.dialog.getByText("The model fruit was trained on it, and keeps those rows.").waitFor();
  await user.confirm("Move to Trash");
  await itemMenu("log", "Delete");
  await app.sidebar.getByRole("button", { name: "Trash 2" }).waitFor();
});

test("the Trash lasts, and an agent is copied with all that it needs", async ({
  onTestFinished,
}) => {
  await app.importTable(scratch.write("picked.csv", orchardCsv(9, 2)));
  const ids = Object.fromEntries((await app.call("items.list")).map(({ name, id }) => [name, id]));
  const node = (name: string, item: number | null, x: number, settings: object) => ({
    name,
    item,
    x,
    y: 50,
    settings,
  });
  const nodes = [
    node("rows", ids.picked, 20, { type: "source", file: "" }),
    node("sort", ids.Sorter, 220, { type: "ruleset", file: "" }),
    node("out", null, 420, { type: "output", on: "each" }),
  ];
  const links = [
    { from: "rows", to: "sort" },
    { from: "sort", to: "out" },
  ];
  await app.call("items.create", {
    kind: "agent",
    name: "Watch",
    body: { version: 1, nodes, links },
  });

  const other = scratch.path("Other.reckon");
  closeProjectFile(openProjectFile(other, { create: true }));
  await app.chooseFile(other);
  await itemMenu("Watch", "Copy to Another Project…");
  await app.page
    .getByText("Copied Watch, Sorter, fruit, crates and picked to Other.reckon")
    .waitFor();
  await Promise.all([
    app.page.waitForEvent("load"),
    app.page.getByRole("button", { name: "Open", exact: true }).click(),
  ]);
  await app.openItem("Watch");
  await user.button("Start").click();
  await app.view.getByRole("tab", { name: "Alerts 9" }).waitFor();
  await app.openItem("Sorter");
  await user.show("Tests");
  await user.button("Test").click();
  await app.view.getByText("1 passed, 0 failed").waitFor();

  const again = await launch({ folder: scratch.folder, files: [app.project] });
  onTestFinished(again.quit);
  await again.sidebar.getByRole("button", { name: "Trash 2" }).click();
  await again.screenshots("dependants-trash");
  await driverOf(again).confirm("Restore log");
  await driverOf(again).confirm("Empty Trash…");
  await driverOf(again).confirm("Delete for good");
  await again.dialog.waitFor({ state: "detached" });
  await again.openItem("log");
  await again.view.getByRole("gridcell", { name: "7", exact: true }).waitFor();
  expect(again.errors).toEqual([]);
});
