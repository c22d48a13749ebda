import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { scratchFolder } from "../support/scratch";
import { type App, launchEmpty } from "./app";
import { inspect } from "./inspect";

const scratch = scratchFolder();
let app: App;

beforeAll(async () => {
  app = await launchEmpty(scratch.folder);
  await app.resize(1024, 700);
});
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.quit());

const grid = () => app.view.getByRole("grid");
const cell = (row: number, column: number) =>
  grid().locator(`[aria-rowindex="${row + 2}"] > [aria-colindex="${column + 2}"]`);
const expectCell = (row: number, column: number, text: string) =>
  expect.poll(() => cell(row, column).innerText()).toBe(text);
const heading = (name: RegExp) => grid().getByRole("columnheader", { name }).waitFor();
const editor = () => app.dialog.getByRole("textbox", { name: "Formula" });

async function columnMenu(column: string, entry: string) {
  await app.page.getByRole("button", { name: `Menu of ${column}`, exact: true }).click();
  await app.choose(entry);
}

async function confirm(name: string) {
  await app.dialog.getByRole("button", { name, exact: true }).click();
  await app.dialog.waitFor({ state: "detached" });
}

it("completes a formula, marks its fault, and previews it", async () => {
  await app.importTable(scratch.write("loans.csv", "debt,net income\n1,4\n3,0\n6,8\n"));
  await app.menu("data.derive");
  await editor().click();
  await inspect(app, "formula-examples");
  await editor().pressSequentially("dept / ne");
  await app.dialog.getByRole("option", { name: /net income/ }).click();
  await app.dialog.getByText('There is no column "dept"').waitFor();
  await expect.poll(() => app.dialog.locator(".cm-lintRange-error").innerText()).toBe("dept");
  await app.dialog.getByRole("button", { name: "Change to debt" }).click();
  await app.dialog.getByText("Number. Missing in 1 of 3 rows.").waitFor();
  await app.dialog.getByRole("cell", { name: "0.75" }).waitFor();
  await inspect(app, "formula-preview");
  await app.page.keyboard.press("ControlOrMeta+z");
  await expect.poll(() => editor().innerText()).not.toContain("debt");
  await editor().fill("debt / `net income`");
  await app.dialog.getByLabel("Name").fill("ratio");
  await confirm("Add column");
  await expectCell(0, 2, "0.25");
});

it("follows a rename, an edit of the formula, Undo and a reload, and keeps its sources", async () => {
  await columnMenu("debt", "Rename…");
  await app.dialog.getByRole("textbox").fill("owed");
  await confirm("Rename");
  await heading(/ratio.*= owed \/ `net income`/);

  await columnMenu("ratio", "Edit Formula…");
  await expect.poll(() => editor().innerText()).toBe("owed / `net income`");
  await editor().fill('owed > 2 ? "high" : "low"');
  await confirm("Save formula");
  await expectCell(0, 2, "low");
  await app.menu("undo");
  await expectCell(0, 2, "0.25");
  await app.menu("redo");
  await expectCell(0, 2, "low");

  scratch.write("loans.csv", "debt,net income\n9,4\n");
  await app.menu("data.reload");
  await app.dialog.getByText("1 row, 3 columns").waitFor();
  await confirm("Reload");
  await expectCell(0, 2, "high");

  await columnMenu("owed", "Delete Column");
  await app.page.getByText('"ratio" is computed from "owed".').waitFor();
});
