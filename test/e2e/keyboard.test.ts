import { existsSync } from "node:fs";
import type { Locator } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { orchardCsv } from "../support/orchard";
import { scratchFolder } from "../support/scratch";
import { type App, launchEmpty } from "./app";

const scratch = scratchFolder();
const MOST_STOPS = 120;
const RULES = `ruleset Sorter {
variables { Double width; Double sugar; String farm; Double price;
static Model net = new Model("fruit"); String kind; String crate; }
inputs { width, sugar, farm, price };
outputs { kind, crate };
void preProcess() {
Guess: kind = net.predict(this);
}
void process() using Forward {
Jam: if (kind == "plum" and sugar > 99) then crate = "jam";
}
}`;
let app: App;

const button = (name: string | RegExp) => app.page.getByRole("button", { name, exact: true });
const region = (name: string) => app.view.getByRole("region", { name, exact: true });
const holdsFocus = (target: Locator) =>
  target.evaluate((element) => element.contains(document.activeElement));
const expectFocus = (target: Locator) => expect.poll(() => holdsFocus(target)).toBe(true);

async function press(...keys: string[]) {
  for (const key of keys) await app.page.keyboard.press(key);
}

/** The control that has the focus, if nothing on the screen says so. */
function hiddenFocus() {
  const focused = document.activeElement!;
  if (focused === document.body) return undefined; // between the last control and the first
  const { top, left, right, bottom } = focused.getBoundingClientRect();
  const isInSight =
    focused.checkVisibility({ opacityProperty: true }) &&
    bottom > 0 &&
    right > 0 &&
    top < innerHeight &&
    left < innerWidth;
  const hasMark =
    getComputedStyle(focused).outlineStyle !== "none" ||
    focused.matches("[contenteditable=true], [role=grid]"); // a caret, or a marked cell
  return isInSight && hasMark ? undefined : focused.outerHTML.slice(0, 200);
}

/** Presses Tab until `target` has the focus, which must show at every stop. Returns how often. */
async function tabTo(target: Locator, key = "Tab") {
  await target.waitFor();
  let stops = 0;
  for (; !(await holdsFocus(target)); stops++) {
    if (stops > MOST_STOPS) throw new Error(`${key} does not reach ${String(target)}`);
    await press(key);
    expect.soft(await app.page.evaluate(hiddenFocus)).toBeUndefined();
  }
  return stops;
}

async function activate(target: Locator) {
  await expect.poll(() => target.isEnabled()).toBe(true);
  await tabTo(target);
  await press("Enter");
}

/** Tab leads through the whole view and out of it: there is no trap. */
async function passThrough() {
  await tabTo(app.sidebar);
  await press("F6");
  await expectFocus(app.view);
}

async function runFromPalette(words: string) {
  await press("ControlOrMeta+K");
  await expectFocus(app.dialog);
  await app.page.keyboard.type(words);
  await press("Enter");
  await app.afterChoice();
}

async function nextView(name: string) {
  await tabTo(app.view.getByRole("tablist").first());
  await press("ArrowRight");
  await app.view.getByRole("tab", { name, selected: true }).waitFor();
}

beforeAll(async () => {
  app = await launchEmpty(scratch.folder);
  await app.resize(1024, 700);
  await app.page.evaluate(() =>
    addEventListener("pointerdown", () => console.error("The mouse was used."), true),
  );
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.quit());

test("a table is imported, and each of its views is passed through", async () => {
  await app.chooseFile(scratch.write("orchard.csv", orchardCsv(200)));
  await activate(app.page.getByRole("main").getByRole("button", { name: "Import…" }));
  await app.dialog.getByText("200 rows, 5 columns").waitFor();
  await tabTo(app.dialog.getByLabel("Role of fruit"));
  await press("ArrowDown");
  await activate(button("Import"));
  await app.view.getByRole("columnheader", { name: /fruit.*Output/ }).waitFor();
  await expectFocus(app.view);

  for (const name of ["Profile", "Scatter", "Correlation", "Time"]) {
    await nextView(name);
    await app.view.getByRole("img").first().waitFor();
    await passThrough();
  }
});

test("a dialog keeps the focus, and gives it back, as a menu does", async () => {
  const more = button("More for this table");
  await activate(more);
  await app.page.getByRole("menu").waitFor();
  await press("Escape");
  await expectFocus(more);

  await press("ControlOrMeta+E");
  await expectFocus(app.dialog);
  await tabTo(button("Close dialog"));
  await press("Tab");
  await expectFocus(app.dialog.getByLabel("Format"));
  await press("Escape");
  await expectFocus(more);
});

test("a model is trained, and each of its views is passed through", async () => {
  await activate(button("Train a model"));
  await region("Plan").waitFor();
  await expectFocus(app.view);
  expect(await tabTo(app.view.getByLabel("Table", { exact: true }))).toBe(1);
  expect(await tabTo(button("Train on a file…"))).toBe(1);
  expect(await tabTo(app.view.getByLabel("Predict", { exact: true }))).toBe(1);
  await activate(app.view.getByText("Advanced settings"));
  await app.view.getByRole("combobox", { name: "Algorithm" }).selectOption("adam");
  await activate(button("Train"));
  await region("Confusion matrix").waitFor();
  await expectFocus(app.view);
  await passThrough();

  const parts = {
    Inputs: "Grey bars",
    Network: "Hidden",
    Predict: "Predicted fruit",
    Runs: "In use",
  };
  for (const [name, text] of Object.entries(parts)) {
    await nextView(name);
    await app.view.getByText(text).first().waitFor();
    await passThrough();
  }
});

test("a ruleset is written and run, and says why a rule did not fire", async () => {
  await runFromPalette("orchard");
  await activate(button("Write rules"));
  await expectFocus(app.dialog.getByLabel("Name"));
  await app.page.keyboard.type("Sorter\n");
  await tabTo(app.view.getByRole("textbox", { name: /^Rules of/ }));
  await press("ControlOrMeta+A");
  await app.page.keyboard.insertText(RULES);
  await press("Escape", "Escape", "Tab"); // the first may only close the completions
  await activate(app.view.getByRole("button", { name: "Run", exact: true }));
  await activate(button("Why not? Jam"));
  await expect.poll(() => region("Explanation of Jam").innerText()).toMatch(/Jam did not fire/);
  await passThrough();
});

test("the model is opened from the sidebar and exported", async () => {
  await press("F6");
  await expectFocus(button("Sorter").and(app.sidebar.getByRole("button")));
  await press("ArrowUp", "Enter");
  await region("Runs").waitFor();
  await expectFocus(app.view);
  await activate(button("Export"));
  await app.chooseFile(scratch.path("fruit.py"));
  await app.dialog.getByRole("group", { name: "Python code" }).waitFor();
  await activate(button("Save…"));
  await app.dialog.getByText("Saved fruit.py").waitFor();
  expect(existsSync(scratch.path("fruit.py"))).toBe(true);
  await press("Escape");
  await expectFocus(button("Export"));
});

test("a deletion keeps the focus in the sidebar, and is undone from the palette", async () => {
  const model = app.sidebar.getByRole("button", { name: "fruit", exact: true });
  await press("F6", "Shift+F10");
  await app.page.getByRole("menuitem", { name: "Duplicate" }).waitFor();
  await press("Escape");
  await expectFocus(model);
  await press("Delete");
  await activate(app.dialog.getByRole("button", { name: "Move to Trash" }));
  await model.waitFor({ state: "detached" });
  await expectFocus(app.sidebar);
  await app.page.getByText("Deleted fruit").waitFor();
  await runFromPalette("undo deleted");
  await model.waitFor();
});

test("closing the last tab leaves the focus at the start page", async () => {
  await runFromPalette("orchard");
  await expectFocus(app.view);
  await runFromPalette("close all");
  await expectFocus(app.page.getByRole("main"));
  await app.page.getByRole("heading", { name: "Bring in your data" }).waitFor();
  await expect
    .poll(() => app.page.evaluate(() => document.activeElement!.hasAttribute("data-start-page")))
    .toBe(true);
  expect(await tabTo(button("Open orchard"))).toBe(2);
});
