import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { scratchFolder } from "../support/scratch";
import { type App, launchEmpty } from "./app";
import { inspect } from "./inspect";

const scratch = scratchFolder();
let app: App;

beforeAll(async () => void (app = await launchEmpty(scratch.folder)));
afterEach(() => expect(app.errors).toEqual([]));
afterAll(() => app?.quit());

const showView = (name: string) => app.view.getByRole("tab", { name }).click();
const textOf = async (name: string) =>
  (await app.view.getByRole("table", { name }).innerText()).replace(/\s+/g, " ");
const node = (name: string) => app.view.getByRole("button", { name });
const focused = () => app.page.locator(":focus").innerText();

it("the profile splits by an outcome, and it and Time follow the search", async () => {
  const rows = Array.from({ length: 20 }, (_, at) =>
    [
      at + 1,
      2001 + at,
      ((at * 7) % 5) + 1 / 3,
      at % 2 ? "Hull" : "Cork",
      at % 4 ? "good" : "bad",
    ].join(),
  );
  await app.importTable(
    scratch.write("loans.csv", ["n,year,debt,town,status", ...rows].join("\n")),
  );
  await app.view.getByRole("gridcell", { name: "2.3333", exact: true }).first().waitFor();
  await showView("Profile");
  await app.view.getByLabel("Split by").selectOption("status");
  await app.view.getByText("overall rate, 25.0%: 5 of 20 rows").waitFor();
  await expect.poll(() => textOf("status by town")).toContain("Cork 10 50.0% Hull 10 0.0%");
  await inspect(app, "profile-split");
  await app.view.getByRole("searchbox").fill("cork");
  await app.view.getByText("overall rate, 50.0%: 5 of 10 rows").waitFor();

  await showView("Time");
  await app.view.getByRole("img", { name: "debt over time" }).waitFor();
  await expect
    .poll(() => app.view.getByRole("combobox", { name: "Time", exact: true }).inputValue())
    .toBe("year");
  await app.view.getByLabel("Threshold", { exact: true }).fill("0");
  await app.view.getByRole("status").filter({ hasText: "10 rows (100.0%)" }).waitFor();
});

it("the lineage is walked by keyboard, and follows renames", async () => {
  const text =
    'ruleset R { variables { Table t = new Table("loans"); } void process() using Script {} }';
  await app.call("items.create", { kind: "ruleset", name: "policy", body: { text } });
  await app.menu("lineage.open");
  await node("loans.csv File").focus();
  await app.page.keyboard.press("ArrowRight");
  await app.page.keyboard.press("ArrowRight");
  expect(await focused()).toMatch(/^policy\s+ruleset/);
  await inspect(app, "lineage");
  await app.call("items.rename", { item: 1, name: "credit" });
  await app.view
    .getByRole("img", { name: "credit: policy names it in its rules" })
    .waitFor({ state: "attached" });
  await node("credit table").press("Enter");
  await app.view.getByLabel("Threshold", { exact: true }).waitFor();
});

it("the lineage marks a table whose source has changed, and refreshes it", async () => {
  await showView("Rows");
  await app.view.getByRole("button", { name: "Prepare" }).click();
  await app.choose("Remove Duplicates");
  await app.dialog.locator("[type=submit]").click();
  await app.view.getByRole("grid", { name: "Rows of credit distinct" }).waitFor();
  await app.openItem("credit");
  await app.view.getByRole("gridcell", { name: "Cork" }).first().click();
  await app.page.keyboard.press("Delete");
  await app.menu("lineage.open");
  await node("credit distinct table, out of date: credit has changed").waitFor();
  await inspect(app, "lineage-stale");
  await node("Refresh credit distinct").click();
  await node("credit distinct table 20 rows").waitFor();
});
