import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { launch } from "./app";
import { openWindow } from "./debugger/window";

const { app, user, scratch, look } = await openWindow("undo");
const { page, view } = app;
const { button, show } = user;

const RATES = `ruleset Rates {
  variables {
    String zone = "B"; Double price;
    Fuzzy heat = new Fuzzy(0, 40) { Triangle mild = new Triangle(10, 20, 30); };
  }
  outputs { price };
  void process() using Script {
    template Rate(String to, Double cost): if (zone == to) then price = cost;
    A: Rate("A", 1);
    B: Rate("B", 2);
    C: Rate("C", 3);
  }
}
`;

const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const press = async (...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};
const undo = () => press("ControlOrMeta+z");
const redo = () => press("ControlOrMeta+Shift+z");
const menuEntry = (id) =>
  app.electron.evaluate(({ Menu }, id) => {
    const { label, enabled } = Menu.getApplicationMenu().getMenuItemById(id);
    return enabled ? label : "disabled";
  }, id);
const undoSays = (title) => eventually(() => menuEntry("undo")).toBe(title);
const row = (name) => app.sidebar.getByRole("button", { name, exact: true });
const field = (name) => view.getByRole("textbox", { name, exact: true });
const cell = (row, column) =>
  view.locator(`[aria-rowindex="${row + 2}"] > [aria-colindex="${column + 2}"]`);
const column = async (at) =>
  (await view.locator(`[role=gridcell][aria-colindex="${at + 2}"]`).allInnerTexts()).join(" ");
const itemNamed = async (name) => (await app.call("items.list")).find((each) => each.name === name);
const stored = async (name) =>
  (await app.call("items.read", { version: (await itemNamed(name)).version })).body;
const rules = async () => (await stored("Rates")).text;

/** As a Russian layout sends the key that is at `letter`'s place. */
async function pressCyrillic(key, letter) {
  const session = await page.context().newCDPSession(page);
  const modifiers = process.platform === "darwin" ? 4 : 2;
  const event = {
    key,
    code: `Key${letter}`,
    windowsVirtualKeyCode: letter.charCodeAt(0),
    modifiers,
  };
  for (const type of ["rawKeyDown", "keyUp"])
    await session.send("Input.dispatchKeyEvent", { type, ...event });
  await session.detach();
}

async function seek(words) {
  await press("ControlOrMeta+k");
  await page.getByRole("combobox", { name: "Search items and commands" }).fill(words);
  return app.dialog.getByRole("option").first();
}

async function runFromPalette(words) {
  await (await seek(words)).click();
  await app.afterChoice();
}

it("leaves a hidden tab alone, and says what it will undo", async () => {
  await app.importTable(scratch.write("stock.csv", "part,count\na,1\nb,2\nc,3\nd,4\n"));
  await cell(0, 1).click();
  await press("9", "Enter");
  await undoSays("Undo: Edit 1 cell");
  await app.openRules("Rates", RATES);
  await undoSays("disabled");
  await user.word("ruleset Rates").click();
  await press("End");
  await page.keyboard.type(" // new");
  await undoSays("Undo: Typing");

  await app.menu("manual.open");
  await undoSays("disabled");
  const search = view.getByLabel("Search the manual");
  await search.pressSequentially("ab");
  for (let times = 0; times < 5; times++) await undo();
  await eventually(() => search.inputValue()).toBe("");
  await redo();
  await eventually(() => search.inputValue()).toMatch(/^ab?$/);
  await press("ControlOrMeta+w");

  await app.openItem("stock");
  expect(await column(1)).toBe("9 2 3 4");
  await app.menu("undo");
  await page.getByText("Undone: Edit 1 cell").waitFor();
  await eventually(() => column(1)).toBe("1 2 3 4");
  expect(await rules()).toContain("// new");
  await app.openItem("Rates");
  await undo();
  await eventually(rules).toBe(RATES);
});

it("takes back decision rows and fuzzy drags wherever the focus is; a double click deletes one row", async () => {
  await show("Decision table");
  const { x, y } = await button("Delete A").boundingBox();
  for (const clickCount of [1, 2]) {
    await page.mouse.move(x + 8, y + 8);
    await page.mouse.down({ clickCount });
    await page.mouse.up({ clickCount });
    await field("cost of A").waitFor({ state: "detached" });
  }
  await field("cost of B").fill("20");
  await press("Enter");
  await undoSays("Undo: Edit cost");
  await look("table");
  await undo();
  await undoSays("Undo: Delete A");
  await undo();
  await eventually(rules).toBe(RATES);

  await show("Fuzzy sets");
  const peak = view.getByRole("slider", { name: "mild, peak" });
  await peak.hover();
  await page.mouse.down();
  await page.mouse.move((await peak.boundingBox()).x + 30, (await peak.boundingBox()).y, {
    steps: 3,
  });
  await page.mouse.up();
  await undoSays("Undo: Reshape mild");
  await row("Rates").focus();
  await undo();
  await eventually(() => peak.getAttribute("aria-valuenow")).toBe("20");
  await show("Run");
});

it("commits a half-typed decision before a run, and keeps each version that was used or named", async () => {
  await field("cost of B").fill("77");
  await press("ControlOrMeta+Enter");
  await user.pane("Run").getByText("77", { exact: true }).waitFor();
  await field("cost of B").fill("78");
  await app.chooseFile(scratch.path("rates.arl"));
  await runFromPalette("export: ruleset as text");
  await page.getByText("Saved rates.arl").waitFor();
  expect(readFileSync(scratch.path("rates.arl"), "utf8")).toContain('"B", 78');
  await field("cost of B").fill("79");
  await show("Tests");
  await button("Save the present run as a case…").waitFor();
  await runFromPalette("tests: save the present run");
  await user.confirm("Save");
  await app.menu("debug.test");
  await view.getByText(/pass/).first().waitFor();
  await field("cost of B").fill("80");
  await show("History");
  await button("Name the present version").click();
  await app.dialog.getByLabel("Name").fill("Agreed");
  await user.confirm("Name");
  await show("Decision table");
  await field("cost of B").fill("81");
  await press("ControlOrMeta+w");
  await eventually(rules).toContain('"B", 81');

  const kept = [];
  for (const { id, label, keptFor } of await app.call("items.versions", {
    item: (await itemNamed("Rates")).id,
  })) {
    const { body } = await app.call("items.read", { version: id });
    kept.push(`${/"B", (\d+)/.exec(body.text)[1]} ${label}${keptFor}`.trim());
  }
  expect(kept).toEqual(["81", "80 Agreed", "79 tested", "78 exported", "77 run", "2"]);
  await app.openItem("Rates");
  await show("History");
  await view.getByRole("button", { name: /^Agreed/ }).click();
  await look("history");
  await button("Restore").click();
  await undoSays("Undo: Restore a version");
  await undo();
  await eventually(rules).toContain('"B", 81');
});

it("takes back deletions and renames, the latest first", async () => {
  await show("Tests");
  await button("Delete Case 1").click();
  await row("stock").press("F2");
  await app.dialog.getByLabel("Name").fill("store");
  await press("Enter");
  await row("store").press("Delete");
  await undoSays("Undo: Delete store");
  await app.openItem("Rates");
  await undo();
  await row("store").waitFor();
  await redo();
  await row("store").waitFor({ state: "detached" });
  await press("ControlOrMeta+z", "ControlOrMeta+z", "ControlOrMeta+z");
  await row("stock").waitFor();
  await button("Delete Case 1").waitFor();
  await expect.poll(() => page.getByText("Deleted store").count()).toBe(0);
});

it("gives the editor's keys only to the editor, also on a Cyrillic layout", async () => {
  await user.word("outputs").click();
  await press("End", "ArrowLeft", "ArrowLeft", "ArrowLeft", "ArrowLeft");
  await button("Debug").focus();
  await press("Alt+Shift+f", "F2");
  await pressCyrillic("л", "K");
  await page.getByRole("combobox", { name: "Search items and commands" }).press("Escape");
  await app.dialog.waitFor({ state: "detached" });
  await button("Debug").and(page.locator(":focus")).waitFor();
  await user.word("outputs").click();
  await press("End", "ArrowLeft", "ArrowLeft", "ArrowLeft", "ArrowLeft", "F2");
  await app.dialog.getByLabel("Name").fill("fee");
  await press("Enter");
  await undoSays("Undo: Rename to fee");
  await pressCyrillic("я", "Z");
  await eventually(rules).toBe(RATES.replace('"B", 2', '"B", 81'));
});

it("keeps Undo for a field after Enter, and undoes a model's rename in the rules too", async () => {
  const text = 'ruleset Uses { variables { Double n; Model m = new Model("net"); } inputs { n }; }';
  await app.openRules("Uses", text);
  await view.locator(".cm-content").press("ControlOrMeta+End");
  await page.keyboard.type(" // kept");
  await user.pane("Run").getByLabel("n", { exact: true }).pressSequentially("12");
  await press("Enter", "ControlOrMeta+z", "ControlOrMeta+z", "ControlOrMeta+z");
  await eventually(() => user.pane("Run").getByLabel("n", { exact: true }).inputValue()).toBe("");

  await app.call("items.create", { kind: "model", name: "net", body: {} });
  await row("net").press("F2");
  await app.dialog.getByLabel("Name").fill("brain");
  await press("Enter");
  await user.line('"brain"').waitFor();
  await undoSays("Undo: Rename net to brain");
  await undo();
  await user.line('"net"').waitFor();
  await undoSays("Undo: Typing");
  expect((await stored("Uses")).text).toBe(`${text} // kept`);
});

it("finds every entry of the menu in the palette", async () => {
  const labels = await app.electron.evaluate(({ Menu }) => {
    const leaves = ({ items }) =>
      items.flatMap(({ submenu, label }) => (submenu ? leaves(submenu) : label || []));
    return leaves(Menu.getApplicationMenu());
  });
  expect(labels.length).toBeGreaterThan(35);
  await seek("");
  for (const label of labels.filter((each) => each !== "Command Palette…")) {
    await app.dialog.getByRole("combobox").fill(label);
    await app.dialog.getByRole("option", { name: label }).first().waitFor();
  }
  await app.dialog.getByRole("combobox").fill("re");
  await look("palette");
  await app.dialog.getByRole("combobox").fill("theme dark");
  await press("Enter");
  await page.waitForFunction(() => matchMedia("(prefers-color-scheme: dark)").matches);
  const zoom = () =>
    app.electron.evaluate(({ webContents }) => webContents.getAllWebContents()[0].zoomLevel);
  for (const [title, level] of [
    ["zoom in", 0.5],
    ["actual size", 0],
  ]) {
    await runFromPalette(title);
    await eventually(zoom).toBe(level);
  }
});

it("takes back an agent's nodes, moves and settings", async () => {
  const nodes = async () => (await stored("Agent")).nodes.map(({ name, x }) => `${name} ${x}`);
  await app.menu("agents.new");
  await button("Add a source").click();
  await runFromPalette("add node: filter");
  await eventually(() => field("Name").inputValue()).toBe("filter");
  await field("Name").fill("sieve");
  await press("Enter");
  const sieve = view.locator('[data-node="sieve"]');
  for (const key of ["ArrowRight", "Delete"]) await sieve.press(key);
  for (const title of ["Remove sieve", "Move sieve", "Rename filter"]) {
    await undoSays(`Undo: ${title}`);
    await undo();
  }
  await eventually(nodes).toEqual(["source 20", "filter 200"]);
  expect((await stored("Agent")).links).toHaveLength(1);
  await press("ControlOrMeta+y", "ControlOrMeta+y");
  await eventually(nodes).toEqual(["source 20", "sieve 210"]);
});

it("puts a pattern back without destroying a newer one, and takes back a stroke whole", async () => {
  const body = {
    version: 1,
    type: "memory",
    stored: { width: 3, height: 1, patterns: ["#..", ".#."] },
  };
  await app.call("items.create", { kind: "spiking", name: "Bars", body });
  const patterns = async () => (await stored("Bars")).stored.patterns;
  await app.openItem("Bars");
  await button("Delete pattern").click();
  await button("New pattern").click();
  const { x, y, width, height } = await view.getByRole("application").boundingBox();
  await page.mouse.move(x + 5, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width - 5, y + height / 2, { steps: 4 });
  await page.mouse.up();
  await page.getByRole("status").getByRole("button", { name: "Undo" }).click();
  await eventually(patterns).toEqual(["#..", ".#.", "###"]);
  await press("ControlOrMeta+z", "ControlOrMeta+z");
  await eventually(patterns).toEqual([".#.", "..."]);
});

it("has one history for a spiking network's canvas and its JSON", async () => {
  await app.menu("spiking.new");
  await app.dialog.getByText("Ring").click();
  await user.confirm("Create");
  await button("Neuron third").press("Delete");
  await show("JSON");
  await view.getByLabel("The network as JSON").pressSequentially("oops");
  await show("Canvas");
  await view.getByText("The JSON has a fault").waitFor();
  await undo();
  await undoSays("Undo: Delete third");
  await undo();
  await button("second excites third").waitFor({ state: "attached" });
});

it("edits down a sorted column without skipping a row", async () => {
  await app.openItem("stock");
  await view.getByRole("grid").getByText("count").click();
  await cell(0, 1).click();
  for (const [at, typed] of ["8", "7", "6"].entries()) {
    await press(typed, "Enter");
    await eventually(() => cell(at, 1).innerText()).toBe(typed);
  }
  await press("5", "Enter", "ArrowUp", "Delete", "ControlOrMeta+z");
  await page.getByText("Undone: Edit 1 cell").waitFor();
  await eventually(() => column(1)).toBe("8 7 6 5");
  expect(await column(0)).toBe("a b c d");
  await look("held");
  await button("Sort again").click();
  await eventually(() => column(0)).toBe("d c b a");
});

it("asks before a reload drops edited cells", async () => {
  await app.menu("data.reload");
  await app.dialog.getByText("4 rows, 2 columns").waitFor();
  await user.confirm("Reload");
  await app.dialog.getByText("stock has edits that the file lacks").waitFor();
  await look("reload");
  await user.confirm("Keep a copy and reload");
  await eventually(() => column(1)).toBe("1 2 3 4");
  await app.openItem("stock 2");
  await eventually(() => column(1)).toBe("8 7 6 5");
});

it("commits a half-typed cell when its tab closes or the app quits, and stays if it is refused", async () => {
  await cell(0, 1).click();
  await press("x", "ControlOrMeta+w");
  await page.getByRole("alert").getByText('"x" is not a number').waitFor();
  await press("4", "2", "ControlOrMeta+w");
  await view.getByRole("grid", { name: "Rows of stock 2" }).waitFor({ state: "detached" });
  await app.openItem("stock 2");
  await eventually(() => column(1)).toBe("42 7 6 5");
  await cell(1, 1).click();
  await press("4", "3");
  await app.quit();

  const again = await launch({ folder: app.folder });
  try {
    await again.view.getByRole("gridcell", { name: "43" }).waitFor();
    await again.view.getByRole("button", { name: "Undo: Edit 1 cell" }).click();
    await again.view.getByRole("gridcell", { name: "7", exact: true }).waitFor();
  } finally {
    await again.quit();
  }
});
