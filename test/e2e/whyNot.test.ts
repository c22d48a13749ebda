// A newcomer's way from a table of their own to why a rule did not fire for one row.
import { expect, test } from "vitest";
import { manyRules } from "../support/manyRules";
import { textOf } from "./debugger/shown";
import { openWindow } from "./debugger/window";

const { app, user, scratch, shownIn, look } = await openWindow("why-not");
const { keyboard } = app.page;

const LOANS = `Applicant,Annual income,Debt,Status
Ada,52000,4000,employed
Ben,18000,9000,student
Cy,,2000,employed
Dee,91000,3000,Employed
Eve,64000,40000,employed
`;
const APPROVE =
  'Approve: if (`Annual income` > 30000 and Status == "employed") then decision = "yes";';
const REFER = 'Refer [5]: if (Debt > 20000) then decision = "refer";';

const finder = () => app.view.getByRole("searchbox", { name: "Find a row" });
const focused = () =>
  expect.poll(() => app.page.evaluate(() => document.activeElement?.getAttribute("aria-label")));

test("the run's results say why a rule did not fire, row by row", async () => {
  await app.importTable(scratch.write("loans.csv", LOANS));
  await user.button("Write rules").click();
  await look("new");
  await user.confirm("Create");
  await shownIn("Run").toContain("5 rows.");
  await look("starter");
  await user.retype("Example:", `${APPROVE}\n    ${REFER}`);
  await user.button("Run").click();
  await shownIn("Rules fired").toMatch(/Approve 1× Why not\? Refer 1× Why not\? Otherwise 3×/);
  await look("results");
  await user.button("Why not? Approve").click();
  await shownIn("Explanation of Approve").toMatch(
    /did not fire in 4 of 5 rows.*Applicant Ben.*decision no.*> 30000 is false, because .*is 18000/,
  );

  await user.button("The next of these rows").click();
  await shownIn("Explanation of Approve").toMatch(/Applicant Cy.*> 30000 is unknown/);
  await textOf(user.pane("Explanation of Approve").locator("p code")).toBe(
    "`Annual income` > 30000",
  );
  await look("unknown");

  await finder().fill("nobody");
  await shownIn("Explanation of Approve").toContain("No row of this run holds “nobody”.");
  await finder().fill("dee");
  await shownIn("Explanation of Approve").toMatch(/Applicant Dee.*because Status is "Employed"/);
  await textOf(app.view.locator(".debug-test.bad")).toBe('Status == "employed"');
  await look("false");
});

test("the same row is explained again once the rule is mended", async () => {
  await user.retype("Approve:", APPROVE.replace('Status == "employed"', 'Status != "student"'));
  await textOf(app.view.locator(".debug-test")).toBe("");
  await keyboard.press("Control+Enter");
  await shownIn("Explanation of Approve").toMatch(
    /Applicant Dee.*decision yes.*Approve fired once/,
  );
});

test("an outranked rule leads to the one that went first, and on to the debugger", async () => {
  await app.view.getByRole("spinbutton", { name: "Row" }).fill("4");
  await keyboard.press("Enter");
  await shownIn("Explanation of Approve").toContain("Approve was ready, but Refer");
  await look("outranked");
  await user.button("Explain Refer").click();
  await shownIn("Explanation of Refer").toMatch(/Applicant Eve.*Refer fired once/);
  await focused().toBe("Why not? Refer");
  await user.button("Open in the debugger").click();
  await shownIn("Explanation").toMatch(/Refer fired once.*Debt = 40000/);
});

test("a row of the table opens in the debugger, which offers to see how it ends", async () => {
  await app.openItem("loans");
  await app.view.getByRole("gridcell", { name: "Ben" }).click({ button: "right" });
  await user.choose("Debug This Row in loans rules");
  await shownIn("Variables").toContain('Applicant "Ben"');
  await textOf(app.view.locator(".debug-test")).toBe("");
  await look("row");
  await user.ask("Otherwise");
  await shownIn("Explanation").toContain("This row is not over yet.");
  await user.button("See how it ends").click();
  await shownIn("Explanation").toMatch(/^fired Otherwise fired once/);

  await user.button(/^Restart/).click();
  await user.button("Explain Approve").click();
  await shownIn("Explanation").toMatch(/^false Approve did not fire.*18000/);
});

test("the keyboard passes through the editor, and asks about the rule at the cursor", async () => {
  await app.openItem("loans rules");
  const editor = app.view.getByRole("textbox", { name: /^Rules of/ });
  const text = await editor.textContent();
  const isInEditor = () => editor.evaluate((element) => element === document.activeElement);
  await user.button("Export").focus();
  for (let presses = 0; presses < 3 && !(await isInEditor()); presses++)
    await keyboard.press("Tab");
  expect(await isInEditor()).toBe(true);
  await keyboard.press("Tab");
  expect([await isInEditor(), await editor.textContent()]).toEqual([false, text]);

  for (const keys of ["Shift+Tab", "Control+Home", "Tab", "Shift+Tab"]) await keyboard.press(keys);
  await app.view.getByText("Esc, then Tab, leaves the editor").waitFor();
  for (const keys of ["Escape", "Tab"]) await keyboard.press(keys);
  expect(await isInEditor()).toBe(false);

  for (const keys of ["Shift+Tab", "Control+End", "ArrowUp", "ArrowUp", "ArrowUp", "Control+e"])
    await keyboard.press(keys);
  await shownIn("Explanation of Otherwise").toMatch(/Applicant Eve.*but Refer/);
  await focused().toBe("Why not? Otherwise");
});

test("a run that failed is explained only as far as it got, with what its rules remember", async () => {
  await app.openRules(
    "Shares",
    `ruleset Shares {
  variables { Double Debt; Double share; static Integer seen = 0; }
  inputs { Debt };
  outputs { share };
  void process() {
    Count: seen++;
    Late: if (seen > 4) then println("late");
    Share: share = 1 / (Debt - 2000);
  }
}`,
  );
  await user.runOver("loans");
  await shownIn("Run").toContain("Division by zero");
  await user.button("Why not? Late").click();
  await app.view.getByRole("spinbutton", { name: "Row" }).fill("4");
  await keyboard.press("Enter");
  await shownIn("Explanation of Late").toMatch(/in 3 of 3 rows.*Applicant Cy.*because seen is 3/);
  await look("failed");
  await finder().fill("Eve");
  await shownIn("Explanation of Late").toContain("No row of this run holds “Eve”.");
});

test("a rule without a label is explained too, and one among hundreds is found by name", async () => {
  await app.openRules(
    "Bare",
    `ruleset Bare {
  variables { Double x = 1; }
  void process() {
    : if (x > 1) then println("large");
  }
}`,
  );
  await user.button("Run").click();
  await user.button("Why not? line 4").click();
  await shownIn("Explanation of line 4").toContain("x > 1 is false, because x is 1");

  await app.openRules("Many", manyRules(300));
  await user.button("Run").click();
  await app.view.getByRole("searchbox", { name: "Find a rule" }).fill("287");
  await user.button(/^Why not\? \w*287$/).click();
  await textOf(app.view.getByRole("region", { name: /^Explanation of/ })).toMatch(
    /287 did not fire/,
  );
  await look("many");
});
