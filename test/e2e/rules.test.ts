import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { manyRules } from "../support/manyRules";
import { openWindow } from "./debugger/window";

const { app, user, scratch, look } = await openWindow("rules");
const { button, show } = user;

const TOLL = `ruleset Toll {
  class Trip { Integer distance; String road; }
  variables {
    /** How many axles does it have? */
    Integer axles;
    Double toll;
  }
  inputs { axles };
  outputs { toll };

  void process() using MutEx {
    Lorry: if (axels > 2) then toll = 4;
    Car: if (axles <= 2) then toll = 1.5
  }
}
`;

const editor = () => app.view.getByRole("textbox", { name: /^Rules of/ });
const problems = () => user.pane("Problems");
const text = () => editor().textContent();

/** Puts the cursor just after the first place where a text stands. */
async function placeAfter(wanted: string) {
  await editor().press("Control+Home");
  await editor().press("Control+f");
  await app.view.getByRole("textbox", { name: "Find" }).pressSequentially(wanted);
  await app.page.keyboard.press("Enter");
  await app.page.keyboard.press("Escape");
  await editor().press("ArrowRight");
}

async function create(starter: string | RegExp) {
  await app.menu("rules.new");
  await app.dialog.getByRole("radio", { name: starter }).check();
  await app.dialog.getByRole("button", { name: "Create" }).click();
  await app.dialog.waitFor({ state: "detached" });
  await problems().getByText("No problems").waitFor();
}

it("lists every error of an imported file, and mends them with quick fixes", async () => {
  await app.drop(scratch.write("toll.arl", TOLL));
  await problems().getByText("2 errors").waitFor();
  await look("errors");
  await button("Change to axles").click();
  await button('Insert ";"').click();
  await problems()
    .getByText(/warning|No problems/)
    .waitFor();
  expect(await text()).toContain(
    "if (axles > 2) then toll = 4;    Car: if (axles <= 2) then toll = 1.5;",
  );
});

it("completes, explains, finds and renames names", async () => {
  await placeAfter("toll = 4");
  await app.page.keyboard.type(" * ax");
  await app.page.getByRole("option", { name: /^axles/ }).waitFor();
  await app.screenshots("rules-completion");
  await app.page.getByRole("option", { name: /^axles/ }).click();
  await app.page.keyboard.type(" + new Trip(1).");
  await app.page.getByRole("option", { name: /^distance/ }).click();
  expect(await text()).toContain("toll = 4 * axles + new Trip(1).distance;");

  await placeAfter("Car: if (ax");
  await editor().press("F12");
  await expect
    .poll(() => app.view.locator(".cm-activeLine").textContent())
    .toContain("Integer axles;");
  const box = (await app.view
    .locator(".cm-line", { hasText: "Car:" })
    .getByText("if")
    .boundingBox())!;
  await app.page.mouse.move(box.x + 45, box.y + 8, { steps: 3 });
  await app.page
    .locator(".cm-help", { hasText: "Integer axlesHow many axles does it have?" })
    .waitFor();
  await app.screenshots("rules-hover");

  await editor().press("F2");
  await app.dialog.getByLabel("Name").fill("toll");
  await app.page.keyboard.press("Enter");
  await app.dialog.getByText('The name "toll" is taken').waitFor();
  await app.dialog.getByLabel("Name").fill("axle count");
  await app.page.keyboard.press("Enter");
  await expect.poll(async () => (await text())?.match(/`axle count`/g)?.length).toBe(5);
});

it("switches a rule off in the outline, formats, and exports what it shows", async () => {
  await show("Outline");
  await app.view.getByRole("switch", { name: "Enable Car" }).click();
  await expect.poll(text).toContain("disabled Car:");
  await button("Format").click();
  await expect.poll(text).toContain("class Trip {    Integer distance;");
  await look("outline");
  await app.chooseFile(scratch.path("out.xml"));
  await button("Export").click();
  await app.choose(/XML/);
  await app.page.getByText("Saved out.xml").waitFor();
  expect(readFileSync(scratch.path("out.xml"), "utf8")).toContain(
    '<rule label="Car" disabled="true">',
  );
});

it("compares an earlier version, and restores it without losing the later one", async () => {
  await show("History");
  await app.view.getByRole("button", { name: /Imported/ }).click();
  await app.view.locator(".cm-deletedChunk", { hasText: "axels" }).waitFor();
  await look("history");
  await button("Restore").click();
  await problems().getByText("2 errors").waitFor();
  expect(await text()).toBe(TOLL.replaceAll("\n", ""));
  await show("History");
  await app.view.locator(".cm-deletedChunk", { hasText: "disabled Car" }).waitFor();
});

it("imports XML as text just once, and keeps edits when the window is opened again", async () => {
  await app.drop(scratch.path("out.xml"));
  await app.page.getByText("Copied out.xml into the project.").waitFor();
  await app.openItem("toll");
  await app.drop(scratch.path("out.xml"));
  await app.view.getByRole("textbox", { name: "Rules of out", exact: true }).waitFor();
  await show("History");
  await app.view.getByText("No earlier versions yet").waitFor();
  await look("no-history");
  await show("Decision table");
  await app.view.getByText("This ruleset has no decision table").waitFor();
  await look("no-template");
  await show("Rules");
  await placeAfter("ruleset Toll");
  await app.page.keyboard.type("Again");
  await app.view.getByRole("tab", { name: "History" }).click();
  await app.view.getByRole("button", { name: /Imported/ }).waitFor();
  await app.page.reload();
  await app.openItem("out");
  await expect.poll(text).toMatch(/^ruleset TollAgain \{.*disabled Car/);
});

it("starts a ruleset from a table's columns", async () => {
  await app.importTable(
    scratch.write("rates.csv", "to,over,upTo,cost (€)\nAsia,0,2,15.5\nAsia,2,20,38\n"),
  );
  await app.menu("rules.new");
  await app.dialog.getByRole("radio", { name: /table's columns/ }).check();
  await look("new");
  await app.dialog.getByRole("button", { name: "Create" }).click();
  await expect
    .poll(text)
    .toContain("String to;    Double over;    Double upTo;    Decimal `cost (€)`;");
});

it("edits a template's rules as a table, and fills it from data", async () => {
  await create(/^Template/);
  await show("Decision table");
  const cell = (name: string) => app.view.getByRole("textbox", { name, exact: true });
  await cell("cost of HomeLight").fill("cheap");
  await app.page.keyboard.press("Enter");
  await app.page.getByText('cost needs a number, not "cheap".').waitFor();
  await cell("cost of HomeLight").fill("=2 * weight");
  await app.page.keyboard.press("Enter");
  await button("Delete HomeHeavy").click();
  await cell("cost of HomeHeavy").waitFor({ state: "detached" });
  await button("Add row").click();
  await cell("to of Rate1").fill('The "Moon"');
  await app.page.keyboard.press("Enter");
  await button("Fill from data…").click();
  await app.dialog.getByRole("button", { name: "Make 2 rules" }).waitFor();
  await look("fill");
  await app.dialog.getByRole("button", { name: "Make 2 rules" }).click();
  await cell("cost of Rate3").waitFor();
  await look("table");
  await show("Rules");
  await expect.poll(text).toContain('HomeLight: Rate("Home", 0, 2, 2 * weight);    EuropeLight');
  expect(await text()).toContain(
    String.raw`Rate1: Rate("The \"Moon\"", null, null, null);    Rate2: Rate("Asia", 0, 2, 15.5);`,
  );
});

it("shows a fuzzy ruleset's sets beside it", async () => {
  await create(/^Fuzzy/);
  await show("Fuzzy sets");
  await app.view.getByRole("heading", { name: /soil/ }).first().waitFor();
  await look("fuzzy");
});

it("finds an error that is typed among 5,000 rules", async () => {
  await app.drop(scratch.write("many.arl", manyRules(5000)));
  await app.view.getByRole("textbox", { name: "Rules of many" }).waitFor();
  await placeAfter('reason = "rule 2500";');
  await app.page.keyboard.type(" rat = 1;");
  await problems()
    .getByRole("button", { name: /Line 2506 "rat" is not declared/ })
    .waitFor();
});

it("tells of a half-typed error at once, and opens the list only after a pause", async () => {
  await create(/^MutEx/);
  await editor().press("Control+End");
  const seen = problems().evaluate(
    (section) =>
      new Promise((done) => {
        const before = section.clientHeight;
        new MutationObserver(() => {
          if (/\d error/.test(section.textContent)) done(section.clientHeight - before);
        }).observe(section, { childList: true, subtree: true });
      }),
  );
  await app.page.keyboard.type("half typed", { delay: 100 });
  expect(await seen).toBe(0);
  await problems().getByRole("listitem").first().waitFor();
});

it("fills a new decision table from data in place of its blank row", async () => {
  await app.importTable(scratch.write("fees.csv", "fee,note\n4,low\n"));
  await create(/^MutEx/);
  await show("Decision table");
  await button("Add a table…").click();
  await app.dialog.getByLabel("Name").fill("fee");
  await app.dialog.getByRole("button", { name: "Create" }).click();
  await button("Fill from data…").click();
  await app.dialog.getByRole("combobox").first().selectOption({ label: "fees" });
  await app.dialog.getByRole("button", { name: "Make 1 rule" }).click();
  await expect.poll(() => app.view.getByLabel(/^fee of .*row 1$/i).inputValue()).toBe("4");
});

it("takes the whole of a wrapped line with Home and End, and wraps it beside a wide table", async () => {
  const rule = `Long: y = ${"x + ".repeat(40)}1;`;
  await app.openRules(
    "Wide",
    `ruleset Wide {
  variables { Double x; Double y; }
  table pick first {
    | x | -> y${" ".repeat(300)}|
    | - | 1 |
  }
  void process() {
    ${rule}
  }
}`,
  );
  await show("Rules");
  const line = user.line("Long:");
  const { width, height } = (await line.boundingBox())!;
  expect(width).toBeLessThan(600);
  await line.click({ position: { x: 120, y: height / 2 } });
  for (const keys of ["Home", "Shift+End"]) await app.page.keyboard.press(keys);
  await app.page.keyboard.insertText("Short: y = x;");
  await expect.poll(text).toContain("{    Short: y = x;  }");
});
