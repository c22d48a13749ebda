import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../support/scratch";
import { seriousViolations } from "./accessibility";
import { launchEmpty } from "./app";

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
});

test("an item is renamed, deleted and restored by keyboard, and markup in its name stays text", async () => {
  await request("items.create", {
    kind: "ruleset",
    name: "Draft",
    body: { text: "ruleset Draft {}" },
  });
  await app.sidebar.getByRole("button", { name: "Draft", exact: true }).press("F2");
  await app.dialog.getByLabel("Name").fill(MARKUP);
  await app.page.keyboard.press("Enter");
  const row = app.sidebar.getByRole("button", { name: MARKUP, exact: true });
  await row.press("Delete");
  await row.waitFor({ state: "detached" });
  await app.page.getByRole("button", { name: "Undo", exact: true }).press("Enter");
  expect(await row.innerText()).toContain(MARKUP);
  expect(await app.page.locator("img, b").count()).toBe(0);
});

test("the palette opens the manual, whose links and search work offline", async () => {
  await app.page.keyboard.press("Control+k");
  await app.page.getByRole("combobox", { name: "Search items and commands" }).fill("manual");
  expect(await seriousViolations(app)).toEqual([]);
  await app.page.keyboard.press("Enter");
  await app.view.getByLabel("Search the manual").fill("one use case, two fronts");
  await app.view.getByRole("button", { name: "Architecture" }).click();
  await app.view.getByRole("link", { name: "Projects" }).click();
  await app.view.getByRole("heading", { name: "Saving" }).waitFor();
  expect(await seriousViolations(app)).toEqual([]);
  await app.screenshots("manual");
  expect(app.errors).toEqual([]);
});

test("a file that is no project gets a message, and the open project stays", async () => {
  const notes = scratch.write("notes.reckon", "just words");
  await app.drop(notes);
  expect(await app.page.getByRole("alert").innerText()).toContain(
    "notes.reckon: This is not a Reckon project.",
  );
  expect(readFileSync(notes, "utf8")).toBe("just words");
  expect((await request("items.list", {})).value).toHaveLength(1);
});

test("the page cannot use a file that the user did not choose, or pass a malformed argument", async () => {
  const path = scratch.write("private.txt", "mine");
  expect((await request("files.readText", { path })).fault.reason).toMatch(
    /not chosen by the user/,
  );
  expect((await request("files.write", { path, content: "" })).fault.reason).toMatch(
    /not chosen by the user/,
  );
  expect(readFileSync(path, "utf8")).toBe("mine");
  expect((await request("items.delete", { item: "1 OR 1" })).fault.reason).toMatch(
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
