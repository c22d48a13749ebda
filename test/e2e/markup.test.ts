// Markup in every kind of name and value is carried through every view, and never becomes an element.
import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { newNetworkBody } from "../../core/spiking/itemSchema";
import type { Item } from "../../main/store/types";
import { sectionOf } from "../support/pages";
import { scratchFolder } from "../support/scratch";
import { launchEmpty } from "./app";
import { driverOf } from "./debugger/driver";

/** Fit for a file's name, a CSV cell and a string alike. */
const MARK = "<img class=stranger>&amp";
const [TABLE, SIZE, KIND, RULES] = ["table", "size", "kind", "rules"].map((name) => name + MARK);

const TEXT = `/** ${MARK} */
ruleset \`${MARK}\` {
  class \`Fact${MARK}\` { String \`field${MARK}\`; }
  variables {
    /** Comment${MARK} */
    Double \`${SIZE}\`;
    String \`say${MARK}\` = "nothing";
    Fuzzy \`heat${MARK}\` = new Fuzzy(0, 9) { Triangle \`mild${MARK}\` = new Triangle(0, 4, 9); };
  }
  inputs { \`${SIZE}\` }; outputs { \`say${MARK}\` };
  void process() using Forward {
    template \`Band${MARK}\`(Double least, String word): if (\`${SIZE}\` > least) then \`say${MARK}\` = word;
    \`Big${MARK}\`: \`Band${MARK}\`(30, "big${MARK}");
    \`Huge${MARK}\`: \`Band${MARK}\`(99, "huge${MARK}");
    : { println("printed${MARK}"); wm.assert(new \`Fact${MARK}\`("${MARK}")); }
  }
}
`;

const scratch = scratchFolder();
let app: Awaited<ReturnType<typeof launchEmpty>>;
let user: ReturnType<typeof driverOf>;

const shows = (text: string, where = app.view) =>
  where.getByText(text).filter({ visible: true }).first().waitFor();

/** Visits each view and panel of the tab, also those that show only within another. */
async function tour(seen = new Set<string>()) {
  const tabs = app.view.getByRole("tab", { disabled: false });
  const names = (await tabs.allInnerTexts()).map((name) => name.replace(/\s*\d+\s*$/, "").trim());
  // From the last, since a later switch may belong to the view that an earlier one shows.
  const name = names.findLast((each) => !seen.has(each));
  if (name === undefined) return seen;
  await tabs.nth(names.lastIndexOf(name)).click();
  await expect.poll(() => app.view.getByRole("progressbar").count()).toBe(0);
  return tour(seen.add(name));
}

beforeAll(async () => {
  app = await launchEmpty(scratch.folder);
  user = driverOf(app);
  await app.page.evaluate(() =>
    new MutationObserver((changes) => {
      for (const node of changes.flatMap(({ addedNodes }) => [...addedNodes]))
        if (node instanceof Element && node.matches(".stranger, :has(.stranger)"))
          console.error(`Markup became an element: ${node.outerHTML}`);
    }).observe(document, { childList: true, subtree: true }),
  );
});
afterEach(() => expect(app.errors.splice(0)).toEqual([]));
afterAll(() => app?.quit());

test("the watch for elements works", async () => {
  await app.page.evaluate((mark) => {
    document.body.insertAdjacentHTML("beforeend", `<p hidden>${mark}</p>`);
    document.body.lastElementChild!.remove();
  }, MARK);
  await expect.poll(() => app.errors.length).toBe(1);
  expect(app.errors.pop()).toContain("Markup became an element");
});

test("in a table's preview, grid and charts", async () => {
  const rows = Array.from(
    { length: 60 },
    (_, at) => `${at},${(at * 7) % 11},${at < 30 ? "low" : "high"}${MARK}\n`,
  );
  await app.drop(scratch.write(`${TABLE}.csv`, `${SIZE},other${MARK},${KIND}\n${rows.join("")}`));
  await shows(`low${MARK}`, app.dialog);
  await user.confirm("Import");
  await app.view
    .getByRole("gridcell", { name: `low${MARK}` })
    .first()
    .waitFor();
  expect([...(await tour())]).toEqual(expect.arrayContaining(["Profile", "Scatter", "Time"]));
});

test("in training, a model's views and its report", async () => {
  await app.menu("networks.train");
  await app.view.getByLabel("Predict", { exact: true }).selectOption(KIND);
  await shows(KIND, user.pane("Plan"));
  await user.button("Train").click();
  await user.pane("Figures").waitFor();
  await shows(`high${MARK}`);
  expect((await tour()).size).toBeGreaterThan(3);

  await app.chooseFile(scratch.path(`${MARK}.html`));
  await app.menu("networks.report");
  await app.page.getByText(`Saved ${MARK}.html`).waitFor();
  expect(sectionOf(readFileSync(scratch.path(`${MARK}.html`), "utf8"), "Inputs")).toContain(
    `other${MARK}`,
  );
});

test("in the editor's tooltips and completion, a run's results and its report", async () => {
  await app.openRules(RULES, TEXT);
  await user.line("Double `").hover({ position: { x: 120, y: 8 } });
  await shows(`Comment${MARK}`, app.page.locator(".cm-tooltip"));
  await user.line("println").click();
  for (const keys of ["End", "ArrowLeft", "Control+Space"]) await app.page.keyboard.press(keys);
  await app.page.keyboard.type("say");
  await shows(`say${MARK}`, app.page.locator(".cm-tooltip-autocomplete"));
  for (const keys of ["Escape", "Backspace", "Backspace", "Backspace"])
    await app.page.keyboard.press(keys);

  await user.runOver(TABLE);
  await shows(`printed${MARK}`, user.pane("Run"));
  await app.chooseFile(scratch.path("rules.html"));
  await user.button("Export").click();
  await user.choose("Report as a Web Page…");
  await app.page.getByText("Saved rules.html").waitFor();
  const run = sectionOf(readFileSync(scratch.path("rules.html"), "utf8"), "A run");
  expect(run).toContain(`For 60 rows of ${TABLE}`);
  expect(run).toContain(`Huge${MARK} did not fire`);
  expect([...(await tour())]).toEqual(expect.arrayContaining(["Decision table", "Fuzzy sets"]));
});

test("in the debugger", async () => {
  await user.start();
  await app.page.keyboard.press("F5");
  await user.show("Variables");
  await shows(`say${MARK}`, user.pane("Variables"));
  await user.ask(`Huge${MARK}`);
  await shows(`Huge${MARK} did not fire`);
  expect((await tour()).size).toBeGreaterThan(3);
});

test("in an agent, its alerts and its notifications", async () => {
  const items = await app.call<Item[]>("items.list");
  const node = (name: string, at: number, settings: object, item?: string) => ({
    name: name + MARK,
    x: 200 * at,
    y: 40,
    item: items.find((each) => each.name === item)?.id ?? null,
    settings,
  });
  const nodes = [
    node("rows", 0, { type: "source", file: "" }, TABLE),
    node("rules", 1, { type: "ruleset", file: "" }, RULES),
    node("alerts", 2, { type: "output" }),
  ];
  const links = [0, 1].map((at) => ({ from: nodes[at].name, to: nodes[at + 1].name }));
  const body = { version: 1, nodes, links };
  await app.call("items.create", { kind: "agent", name: `agent${MARK}`, body });
  await app.openItem(`agent${MARK}`);
  await user.button("Start").click();
  await shows(`big${MARK}`);
  await tour();

  const notices = await app.electron.evaluateHandle(({ Notification }) => {
    const bodies: string[] = [];
    Notification.prototype.show = function () {
      bodies.push(this.body);
    };
    return bodies;
  });
  await app.call("app.notify", { title: "Alert", body: MARK });
  const asMarkup = process.platform === "linux" ? "&lt;img class=stranger>&amp;amp" : MARK;
  expect(await notices.jsonValue()).toEqual([asMarkup]);
});

test("in a spiking network", async () => {
  const text = readFileSync("resources/starters/spiking/coincidence.json", "utf8");
  const body = newNetworkBody(text.replace(/"(a|both|pulse)"/g, `"$1${MARK}"`));
  await app.call("items.create", { kind: "spiking", name: `spikes${MARK}`, body });
  await app.openItem(`spikes${MARK}`);
  await app.view.getByLabel(`Neuron both${MARK}`, { exact: true }).click();
  await tour();
});

test("in the palette, an error and the native menus", async () => {
  await app.page.keyboard.press("Control+k");
  await app.page.keyboard.type("stranger");
  await shows(RULES, app.dialog);
  await app.page.keyboard.press("Escape");
  await app.drop(scratch.write(`${MARK}.reckon`, "no project"));
  await shows(`${MARK}.reckon`, app.page.locator("body"));

  await app.newProject(scratch.path(`R&D${MARK}.reckon`));
  const recent = () =>
    app.electron.evaluate(({ Menu }) =>
      Menu.getApplicationMenu()!.items.flatMap((menu) =>
        menu.submenu!.items.flatMap((entry) => entry.submenu?.items.map(({ label }) => label)),
      ),
    );
  // A single & would be taken for the mark of a shortcut.
  await expect
    .poll(recent)
    .toContainEqual(expect.stringContaining("R&&D<img class=stranger>&&amp"));
});
