import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../support/scratch";
import { seriousViolations } from "./accessibility";
import { launchEmpty } from "./app";
import { inspect } from "./inspect";

const scratch = scratchFolder();
const MARKUP = '<img src=x onerror="document.title=1"> & <b>bold</b>';
let app: Awaited<ReturnType<typeof launchEmpty>>;

const request = (name: string, input: object) =>
  app.page.evaluate((call) => globalThis.reckon.request({ type: "call", ...call }), {
    name,
    input,
  });

beforeAll(async () => void (app = await launchEmpty(scratch.folder)));
afterAll(() => app.quit());

test("an empty project says what to do next", async () => {
  await app.page.getByRole("heading", { name: "Bring in your data" }).waitFor();
  expect(await seriousViolations(app)).toEqual([]);
  await app.screenshots("start");
  await app.menu("networks.train");
  await app.view.getByText("There is no table to learn from yet").waitFor();
  await inspect(app, "no-table");
  await app.menu("tab.close");
});

test("an item is renamed, deleted and restored by keyboard, and markup in its name stays text", async () => {
  await request("items.create", {
    kind: "ruleset",
    name: "Draft",
    body: { text: "ruleset Draft {}" },
  });
  await app.sidebar.getByRole("button", { name: "Draft", exact: true }).press("F2");
  await app.dialog.getByLabel("Name").fill(MARKUP);
  await inspect(app, "rename");
  await app.page.keyboard.press("Enter");
  const row = app.sidebar.getByRole("button", { name: MARKUP, exact: true });
  await row.press("Delete");
  await row.waitFor({ state: "detached" });
  await app.page.getByRole("button", { name: "Undo", exact: true }).press("Enter");
  await expect.poll(() => row.innerText()).toContain(MARKUP);
  expect(await app.page.locator("img, b").count()).toBe(0);
});

test("remarks stay in the status bar, one at a time, and an earlier Undo comes back", async () => {
  await app.resize(1024, 700);
  const rows = ["One", "Two"].map((name) => app.sidebar.getByRole("button", { name, exact: true }));
  for (const name of ["One", "Two"])
    await app.call("items.create", { kind: "ruleset", name, body: { text: "" } });
  const remark = app.page.getByRole("status").filter({ hasText: "Deleted" });
  for (const row of rows) await row.press("Delete");
  await remark.getByText("Deleted Two").hover();
  const [box, bar] = [
    await remark.boundingBox(),
    await app.page.getByRole("contentinfo").boundingBox(),
  ];
  expect(box!.y).toBeGreaterThanOrEqual(bar!.y);
  await remark.getByRole("button", { name: "Undo" }).click();
  await rows[1].waitFor();
  await remark.getByText("Deleted One").waitFor();
  await rows[1].press("Delete");
  await rows[1].waitFor({ state: "detached" });
});

test("the palette puts what begins with the words first, and says when nothing matches", async () => {
  await app.page.keyboard.press("Control+k");
  const field = app.page.getByRole("combobox", { name: "Search items and commands" });
  await field.fill("t");
  await expect
    .poll(() => app.dialog.getByRole("option").first().innerText())
    .toMatch(/^Train a Model/);
  expect(await seriousViolations(app)).toEqual([]);
  await field.fill("xylophone");
  await app.dialog.getByText("Nothing matches").waitFor();
  expect(await seriousViolations(app)).toEqual([]);
  await app.page.keyboard.press("Escape");
});

test("the Help menu opens the manual, whose pictures, search and links work offline", async () => {
  await app.menu("manual.open");
  const picture = app.view.getByRole("article").getByRole("img").first();
  await expect
    .poll(() => picture.evaluate((image: HTMLImageElement) => image.naturalWidth))
    .toBeGreaterThan(0);
  await app.view.getByRole("link", { name: "Projects", exact: true }).first().click();
  await app.view.getByRole("heading", { name: "Saving" }).waitFor();
  await app.view.getByRole("button", { name: "Back to Reckon" }).click();
  await picture.waitFor();

  await app.view.getByLabel("Search the manual").fill("intersection threshold");
  await app.view.getByRole("button", { name: /Patterns over time/ }).click();
  const heading = app.view.getByRole("heading", { name: "Patterns over time" });
  await expect.poll(async () => (await heading.boundingBox())!.y).toBeLessThan(600);
  expect(await app.page.evaluate(() => CSS.highlights.get("sought")!.size)).toBeGreaterThan(1);
  await app.screenshots("manual");
  expect(await seriousViolations(app)).toEqual([]);
  expect(app.errors).toEqual([]);
});

test("a file that is no project gets a message, and the open project stays", async () => {
  const notes = scratch.write("notes.reckon", "just words");
  await app.drop(notes);
  await expect
    .poll(() => app.page.getByRole("alert").innerText())
    .toContain("notes.reckon: This is not a Reckon project, or its beginning is damaged.");
  expect(readFileSync(notes, "utf8")).toBe("just words");
  expect((await request("items.list", {})).value).toHaveLength(1);
});

test("errors show one at a time, the newest first", async () => {
  const alert = app.page.getByRole("alert");
  await app.drop(scratch.write("more.reckon", "more words"));
  await alert.getByText("more.reckon").hover();
  await app.drop(scratch.write("last.reckon", "last words"));
  await alert.getByText("last.reckon").waitFor();
  await expect.poll(() => alert.innerText()).toMatch(/Dismiss this to see \d earlier message/);
  expect(await seriousViolations(app)).toEqual([]);
  await alert.getByRole("button", { name: "Dismiss" }).click();
  await alert.getByText("more.reckon").waitFor();
});

test("the page cannot use a file that the user did not choose, or pass a malformed argument", async () => {
  const path = scratch.write("private.txt", "mine");
  expect((await request("files.readText", { path })).fault.message).toMatch(
    /not chosen by the user/,
  );
  expect((await request("files.write", { path, content: "" })).fault.message).toMatch(
    /not chosen by the user/,
  );
  expect(readFileSync(path, "utf8")).toBe("mine");
  expect((await request("items.delete", { item: "1 OR 1" })).fault.message).toMatch(
    /"item" cannot be used/,
  );
});

test("the page has no Node, and runs no script but its own", async () => {
  const found = await app.page.evaluate(() => {
    document.body.append(
      Object.assign(document.createElement("script"), { text: "window.ran = true" }),
    );
    return [typeof globalThis.require, typeof globalThis.process, typeof globalThis.ran];
  });
  expect(found).toEqual(["undefined", "undefined", "undefined"]);
});
