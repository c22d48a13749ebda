import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { textOf } from "./debugger/shown";
import { openWindow } from "./debugger/window";

const { app, user, scratch, shownIn, look } = await openWindow("backtest");
const { view, dialog } = app;

const LOANS = `age,amount,region,paid
19,500,north,bad
20,900,south,good
20,400,north,bad
30,700,north,good
45,300,south,good
17,200,south,bad
`;
const RULES = `ruleset Loan {
  variables { Integer age; Integer amount; String decision; }
  inputs { age, amount };
  outputs { decision };
  void process() {
    Usual: decision = "accept";
    Young: if (age < 18) then decision = "decline";
  }
}`;
const backToComparison = () =>
  app.page.getByRole("button", { name: "Compare Loan", exact: true }).click();

test("shows who moves and at what cost, down to a row in the debugger", async () => {
  await app.importTable(scratch.write("loans.csv", LOANS));
  await app.openRules("Loan", RULES);
  await user.runOver("loans");
  await user.button("Open Loan on loans").waitFor();
  await user.retype("Young:", 'Young: if (age < 21) then decision = "decline";');
  await user.show("Tests");
  await user.button(/^Compare two versions/).click();
  await user.button("Compare").click();
  await textOf(view).toContain("decision changes in 3 of 6 rows.");

  await view.getByLabel("Outcome", { exact: true }).selectOption("paid");
  await view.getByLabel("Rate of").selectOption("bad");
  await view.getByLabel("Group by").selectOption("region");
  await user.button("Costs…").click();
  await dialog.getByLabel("Cost of accept when bad").fill("5");
  await dialog.getByLabel("Cost of decline when good").fill("1");
  await user.confirm("Apply");
  await shownIn("Who moves").toContain("accept decline 3 50.0% 66.7% 10 1 -9");
  await shownIn("Rules responsible").toContain("Young line 7 edited now fires 3");
  await shownIn("By region").toContain("north 3 2 100.0% 33.3% 0.0% 66.7% -10");

  await view.getByTitle("region north, changed").click();
  await shownIn("Rows").toMatch(/2 rows.* 0 accept by Usual decline by Young.* 2 accept by Usual/);
  await look("rows");
  await view.getByTitle("Debug row 2 in the old version").click();
  await shownIn("Explanation").toMatch(/decision = "accept" by Usual/);
  await backToComparison();
  await view.getByTitle("Debug row 2 in the new version").click();
  await shownIn("Explanation").toMatch(/decision = "decline" by Young age = 20/);
});

test("saves a report and a table", async () => {
  await backToComparison();
  await app.chooseFile(scratch.path("report.html"));
  await user.button("Save…").click();
  await user.choose("Save Report…");
  await app.page.getByText("Saved report.html").waitFor();
  expect(readFileSync(scratch.path("report.html"), "utf8")).toContain("changes in 3 of 6 rows");

  await user.button("Save…").click();
  await user.choose("Save as Table");
  await app.openItem("Loan backtest");
  await textOf(view.getByRole("grid")).toMatch(/decision_before.*bad accept decline/);
});

test("finds a row on which the versions differ, and knows when it is out of date", async () => {
  await backToComparison();
  await user.button("Check all rows").click();
  await shownIn("All possible rows").toMatch(/"accept" to "decline".*age (18|19|20) /);
  await user.button("Debug the old version").click();
  await shownIn("Explanation").toMatch(/decision = "accept" by Usual/);

  await app.openItem("Loan");
  await user.retype("Young:", 'Young: if (age < 20) then decision = "decline";');
  await backToComparison();
  await user.button("Compare again").click();
  await shownIn("Who moves").toContain("accept decline 1 16.7% 100.0% 5 0 -5");
  await user.button("Check all rows").waitFor();
});
