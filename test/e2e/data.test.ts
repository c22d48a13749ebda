import { existsSync, readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { tableFromRows } from "../../core/data/rows";
import { writeTable } from "../../main/files/writeTable";
import { scratchFolder } from "../support/scratch";
import { type App, launchEmpty } from "./app";
import { inspect } from "./inspect";

const scratch = scratchFolder();
const PATIENT = { timeout: 45_000 };
let app: App;

beforeAll(async () => {
  app = await launchEmpty(scratch.folder);
  await app.resize(1024, 700);
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.quit());

const button = (name: string | RegExp) => app.page.getByRole("button", { name, exact: true });
const grid = () => app.view.getByRole("grid");
const cell = (row: number, column: number) =>
  grid().locator(`[aria-rowindex="${row + 2}"] > [aria-colindex="${column + 2}"]`);
const expectCell = (row: number, column: number, text: string) =>
  expect.poll(() => cell(row, column).innerText(), PATIENT).toBe(text);
const press = async (...keys: string[]) => {
  for (const key of keys) await app.page.keyboard.press(key);
};
const clipboard = () => app.electron.evaluate(({ clipboard }) => clipboard.readText());
const setClipboard = (text: string) =>
  app.electron.evaluate(({ clipboard }, text) => clipboard.writeText(text), text);
const showView = (name: string) => app.view.getByRole("tab", { name }).click();

async function confirm(name: string) {
  await app.dialog.getByRole("button", { name, exact: true }).click();
  await app.dialog.waitFor({ state: "detached" });
}

const importFile = (name: string, content: string) => app.importTable(scratch.write(name, content));

async function columnMenu(column: string, entry: string) {
  await button(`Menu of ${column}`).click();
  await app.choose(entry);
}

describe("importing", () => {
  /** The only stray word is far past the rows of the preview. */
  const deliveries = (first: string) =>
    [
      "Deliveries in March",
      "",
      "depot;weight;late",
      first,
      ...Array.from({ length: 29_999 }, (_, row) => {
        const weight = row === 29_000 ? "torn" : `${row % 90},5`;
        return `${row === 7 ? "north" : ["North", "South"][row % 2]};${weight};${row % 3 ? "no" : "yes"}`;
      }),
    ].join("\r\n");

  it("shows what was detected, and offers choices for what the whole file holds", async () => {
    await app.chooseFile(scratch.write("deliveries.csv", deliveries("North;3,25;no")));
    await app.menu("data.import");
    await app.dialog.getByText("30,000 rows, 3 columns").waitFor();
    const settings = ["Encoding", "Separator", "First line"];
    expect(
      await Promise.all(settings.map((name) => app.dialog.getByLabel(name).first().inputValue())),
    ).toEqual(["utf-8", ";", "3"]);
    const problems = app.dialog.getByRole("note");
    await expect.poll(() => problems.filter({ hasText: "torn" }).innerText()).toMatch(/29,?005/);
    await inspect(app, "data-import");

    await problems.getByRole("button", { name: /missing/ }).click();
    await problems.getByRole("button", { name: /Merge/ }).click();
    await expect
      .poll(() => app.dialog.getByLabel("Type of weight").inputValue(), PATIENT)
      .toBe("number");
    await app.dialog.getByLabel("Role of late").selectOption("output");
    await confirm("Import");
    await expectCell(0, 1, "3,25");
    await expectCell(8, 0, "North");
  });

  it("keeps roles, types, merges and derived columns when the file is reloaded", async () => {
    await columnMenu("weight", "Add a Formula Column…");
    await app.dialog.getByRole("textbox", { name: "Formula" }).fill("weight * 4");
    await confirm("Add column");
    await expectCell(0, 3, "13");
    await columnMenu("depot", "Role: Ignore");
    await grid()
      .getByRole("columnheader", { name: /depot.*Ignore/ })
      .waitFor();

    scratch.write("deliveries.csv", deliveries("NORTH;10,5;no"));
    await app.menu("data.reload");
    await app.dialog.getByText("30,000 rows, 4 columns").waitFor();
    await confirm("Reload");
    await expectCell(0, 3, "42");
    await expectCell(0, 0, "North");
    const headings = (await grid().getByRole("columnheader").allInnerTexts())
      .join(" ")
      .replace(/\s+/g, " ");
    expect(headings).toBe(
      "Row depot Text Ignore weight Number late Text Output weight_times_4 = weight * 4",
    );
  });

  it("reloads a workbook that has grown, without its totals, and exports it", async () => {
    const save = (areas: number[]) => {
      const rows = areas.map((area, at) => ({ room: `R${at}`, area }));
      return writeTable(
        scratch.path("rooms.xlsx"),
        tableFromRows([...rows, { room: "Total", area: 99 }]),
      );
    };
    await save([12.5, 30]);
    await app.drop(scratch.path("rooms.xlsx"));
    await button("Leave it out").click();
    await app.dialog.getByText("2 rows, 2 columns").waitFor();
    await confirm("Import");
    await expectCell(0, 1, "12.5");

    await save([12.5, 30, 8]);
    await app.menu("data.reload");
    await app.dialog.getByText("3 rows, 2 columns").waitFor();
    await confirm("Reload");
    await expectCell(2, 0, "R2");
    await app.chooseFile(scratch.path("rooms.arff"));
    await app.menu("data.export");
    await app.dialog.getByLabel("Format").selectOption({ label: "ARFF (.arff)" });
    await confirm("Export…");
    await app.page.getByText("Saved rooms.arff").waitFor();
    expect(readFileSync(scratch.path("rooms.arff"), "utf8")).toContain("R0,12.5\nR1,30\nR2,8\n");
  });

  it("previews other encodings, and exports a CSV for Excel", async () => {
    await app.drop(scratch.write("towns.csv", Buffer.from("town;n\nLogroño;1\n", "latin1")));
    await app.dialog.getByText('read as windows-1252: "Logroño"').waitFor();
    await button('Read "Logrońo"').click();
    await expect
      .poll(() => app.dialog.getByLabel("Encoding").inputValue(), PATIENT)
      .not.toBe("windows-1252");
    await confirm("Import");
    await expectCell(0, 0, "Logrońo");
    await app.chooseFile(scratch.path("excel.csv"));
    await app.menu("data.export");
    await app.dialog.getByLabel("Format").selectOption({ label: "CSV for Excel (.csv)" });
    await confirm("Export…");
    await app.page.getByText("Saved excel.csv").waitFor();
    expect(readFileSync(scratch.path("excel.csv"), "utf8")).toBe("\ufefftown,n\nLogrońo,1\n");
  });

  it("leaves the project as it was after a failed or cancelled import", async () => {
    const before = await app.sidebar.innerText();
    for (const [name, content, message] of [
      ["empty.csv", "", /empty/],
      ["picture.csv", Uint8Array.from({ length: 900 }, (_, at) => (at * at) % 251), /text|binary/],
      ["ragged.csv", `a,b\n${"1,2\n".repeat(5000)}1,2,3\n1,2\n`, /line 5002/],
    ] as const) {
      await app.drop(scratch.write(name, content));
      await expect.poll(() => app.dialog.getByRole("alert").innerText()).toMatch(message);
      await expect.poll(() => button("Import").isDisabled()).toBe(true);
      await inspect(app, "data-refused");
      await confirm("Cancel");
    }
    await app.drop(scratch.write("fine.csv", "a,b\n1,2\n"));
    await app.dialog.getByText("1 row, 2 columns").waitFor();
    await confirm("Cancel");
    await expect.poll(() => app.sidebar.innerText()).toBe(before);
  });

  it("makes a table of cells pasted from a spreadsheet, with a type changed", async () => {
    await setClipboard("part\tcount\tbin\nbolt\t12\t7\nnut\tfew\t9\n");
    await app.sidebar.getByRole("button", { name: "deliveries", exact: true }).focus();
    await press("ControlOrMeta+V");
    await app.dialog.getByLabel("Type of count").selectOption("number");
    await button("Treat such values as missing").click();
    await app.dialog.getByRole("gridcell", { name: "missing" }).waitFor();
    await confirm("Import");
    await app.page.getByRole("grid", { name: "Rows of Pasted table" }).waitFor();
    await expectCell(1, 1, "missing");
  });
});

describe("the grid", () => {
  it("edits by keyboard, with undo and redo", async () => {
    await importFile(
      "stock.csv",
      "part,count,price\nbolt,12,0.5\nnut,40,0.25\n<b>pin</b>,7,1.75\n",
    );
    await cell(0, 0).click();
    await press("ArrowRight", "9", "9", "Enter", "Delete");
    await expectCell(1, 1, "missing");
    await expectCell(0, 1, "99");
    await press("ControlOrMeta+Z", "ControlOrMeta+Z");
    await expectCell(0, 1, "12");
    await press("ControlOrMeta+Shift+Z");
    await expectCell(0, 1, "99");
    await expectCell(1, 1, "40");

    await press("x", "Enter");
    await app.page.getByRole("alert").getByText('"x" is not a number').waitFor();
    await inspect(app, "data-grid");
    await press("Escape");
    await expectCell(1, 1, "40");
  });

  it("copies, pastes and deletes in the order that shows", async () => {
    await grid().getByText("price").click();
    await expectCell(0, 0, "nut");
    await cell(0, 0).click();
    await press("Shift+ArrowDown", "Shift+ArrowRight", "ControlOrMeta+C");
    await expect.poll(clipboard, PATIENT).toBe("nut\t40\nbolt\t99\n");
    await press("ControlOrMeta+ArrowDown", "ControlOrMeta+V");
    await expectCell(3, 0, "bolt");
    await expectCell(2, 0, "nut");
    await cell(3, 0).click({ button: "right" });
    await inspect(app, "data-menu");
    await app.choose("Delete 1 Row");
    await app.view.getByText("3 rows, 3 columns").waitFor();
  });

  it("searches, filters and exports the rows shown", async () => {
    await app.view.getByRole("searchbox").fill("NUT");
    await app.view.getByText("2 of 3 rows").waitFor();
    await button("Filter").click();
    await app.dialog.getByLabel("Column").selectOption("price");
    await app.dialog.getByLabel("Condition").selectOption(">");
    await app.dialog.getByLabel("Value").fill("dear");
    await press("Enter");
    await app.dialog.getByText('"dear" is not a number').waitFor();
    await inspect(app, "data-filter");
    await app.dialog.getByLabel("Value").fill("1");
    await confirm("Filter");
    await app.view.getByText("1 of 3 rows").waitFor();

    await app.chooseFile(scratch.path("shown.json"));
    await app.menu("data.export");
    await app.dialog.getByLabel("Format").selectOption({ label: "JSON (.json)" });
    await app.dialog.getByLabel("Only what is shown: 1 of 3 rows").waitFor();
    await inspect(app, "data-export");
    await confirm("Export…");
    await app.page.getByText("Saved shown.json").waitFor();
    expect(JSON.parse(readFileSync(scratch.path("shown.json"), "utf8"))).toEqual([
      { part: "nut", count: 40, price: 1.75 },
    ]);
  });

  it("says when no row matches, and changes a column's type", async () => {
    await app.view.getByRole("searchbox").fill("washer");
    await app.view.getByText("No row matches").waitFor();
    await inspect(app, "data-no-rows");
    await button("Clear search and filters").click();
    await app.view.getByText(/^3 rows, 3 columns/).waitFor();
    await columnMenu("count", "Change Type…");
    await app.dialog.getByLabel("Type").selectOption("text");
    await inspect(app, "data-type");
    await confirm("Change");
    await grid()
      .getByRole("columnheader", { name: /count.*Text/ })
      .waitFor();
  });

  it("reaches every end of a very long and a very wide table", async () => {
    await importFile(
      "long.csv",
      `id,twice\n${Array.from({ length: 400_000 }, (_, row) => `${row},${2 * row}\n`).join("")}`,
    );
    await cell(0, 0).click();
    await app.page.mouse.wheel(0, 26 * 100);
    await expectCell(100, 1, "200");
    await grid().evaluate((element) => (element.scrollTop = element.scrollHeight));
    await expectCell(399_999, 1, "799998");
    await press("ControlOrMeta+Home");
    await expectCell(0, 1, "0");

    const line = (prefix: string) =>
      Array.from({ length: 3000 }, (_, at) => `${prefix}${at}`).join(",");
    await importFile("wide.csv", [line("c"), line("1"), line("2")].join("\n"));
    await cell(0, 0).click();
    await press("ControlOrMeta+End");
    await expectCell(1, 2999, "22999");
    await expect.poll(() => grid().getByRole("gridcell").count()).toBeLessThan(30);
  });
});

describe("the charts", () => {
  it("profile, plot and correlate the columns, and save as PNG", async () => {
    const rows = [1, 5, 6, 7, 2, 8, 9, 9, 1].map(
      (level, at) => `2024-05-01 10:0${at},${level},${20 - 2 * level},${level > 4 ? "wet" : "dry"}`,
    );
    await importFile("tank.csv", ["at,level,room,state", ...rows].join("\n"));
    await showView("Profile");
    const level = app.view.getByRole("article", { name: "level" });
    await expect.poll(() => level.innerText(), PATIENT).toMatch(/Mean\s+5.3333\s+Median\s+6/);
    await inspect(app, "data-profile");

    await showView("Correlation");
    await button("level room −1.00").waitFor();
    await inspect(app, "data-correlation");
    await button("level room −1.00").click();
    await app.view.getByRole("img", { name: "room against level" }).hover();
    await inspect(app, "data-scatter");
    await app.chooseFile(scratch.path("plot.png"));
    await button("Save the chart as PNG").click();
    await expect.poll(() => existsSync(scratch.path("plot.png")), PATIENT).toBe(true);
    expect(readFileSync(scratch.path("plot.png")).toString("latin1", 1, 4)).toBe("PNG");
  });

  it("never colour by a column that is on an axis", async () => {
    const offered = await app.view.getByLabel("Colour by").getByRole("option").allInnerTexts();
    expect(offered.map((text) => text.trim())).toEqual(["Nothing", "state"]);
  });

  it("follow the search, and say so", async () => {
    await app.page.keyboard.press("ControlOrMeta+F");
    await app.page.keyboard.type("dry");
    await app.view.getByText("3 rows.", { exact: true }).waitFor();
    await showView("Profile");
    const level = app.view.getByRole("article", { name: "level" });
    await expect.poll(() => level.innerText(), PATIENT).toMatch(/Mean\s+1.3333\s+Median\s+1/);
    await showView("Time");
    await app.view.getByText("it shows 3 of 9 rows").waitFor();
    await showView("Correlation");
    await app.view.getByRole("searchbox").fill("10:03");
    await app.view.getByText("No two columns vary over these rows.").waitFor();
    await app.view.getByRole("searchbox").fill("damp");
    await button("Clear search and filters").click();
    await button("level room −1.00").waitFor();
  });

  it("shade window tests as they change, combine them and save them as a column", async () => {
    await showView("Time");
    const test = (number: number) => app.view.getByRole("group", { name: `Test ${number}` });
    const expectResult = (text: string) =>
      app.view.getByRole("status").filter({ hasText: text }).waitFor();
    await test(1).getByLabel("Window").fill("2");
    await test(1).getByLabel("Unit of time").selectOption("m");
    await test(1).getByLabel("Threshold", { exact: true }).fill("4");
    await expectResult("6 rows (66.7%) in 2 stretches");
    await test(1).getByRole("slider").fill("7");
    await expectResult("3 rows (33.3%) in 1 stretch");

    await button("Add test").click();
    await test(2).getByLabel("Test", { exact: true }).selectOption("monotonic");
    await test(2).getByLabel("Threshold: comparison").selectOption("LT");
    await expectResult("8 rows (88.9%) in 1 stretch");
    await inspect(app, "data-time");
    await app.view.getByLabel("A row passes with").selectOption("intersection");
    await expectResult("2 rows (22.2%) in 1 stretch");
    await app.view.getByLabel("A row passes with").selectOption("union");
    await button("Zoom in").click();
    await button("Show everything").click();

    await button("Save as column…").click();
    await confirm("Save");
    await showView("Rows");
    for (const [row, flag] of [..."001100110"].entries()) await expectCell(row, 4, flag);
  });

  it("follow a time that is split over two columns, also after a reload", async () => {
    const log = (levels: number[]) =>
      ["day,clock,level", ...levels.map((level, at) => `2024-05-01,10:0${at},${level}`)].join("\n");
    await importFile("split.csv", log([1, 5, 6]));
    await showView("Time");
    await button("Add the time of day…").click();
    await inspect(app, "data-time-of-day");
    await confirm("Add column");
    await expect
      .poll(
        () => app.view.getByRole("combobox", { name: "Time", exact: true }).inputValue(),
        PATIENT,
      )
      .toBe("day_time");
    await showView("Rows");
    scratch.write("split.csv", log([1, 5, 6, 7]));
    await app.menu("data.reload");
    await app.dialog.getByText("4 rows, 4 columns").waitFor();
    await confirm("Reload");
    await expect.poll(() => cell(3, 3).innerText(), PATIENT).toMatch(/^2024-05-01.10:03/);
  });
});
