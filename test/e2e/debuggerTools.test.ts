import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { reckonJson } from "../support/cli";
import * as Faults from "./debugger/plantedFaults";
import { textOf } from "./debugger/shown";
import { openWindow } from "./debugger/window";

const { app, user, scratch, shownIn, look } = await openWindow("debugger");

const caseOf = (name: string, kilos: number, service: string) => ({
  name,
  set: { kilos },
  facts: {},
  expect: { service },
});

async function importCases(file: string, content: string) {
  await app.chooseFile(scratch.write(file, content));
  await user.button("More for the cases").click();
  await user.choose("Import Cases…");
}

test("cases are imported once each, and exported for the command", async () => {
  await app.openRules("Postage", Faults.WRONG_PRIORITY);
  await user.show("Tests");
  await shownIn("Tests").toContain("A case is some inputs");
  await look("no-cases");
  await importCases("torn.json", '[{"name": "Book",');
  await shownIn("Tests").toContain("torn.json: It cannot be read as JSON");
  await look("torn-cases");
  await importCases("rows.json", '[{"kilos": 2}]');
  await shownIn("Tests").toContain("rows.json: It is not a list of cases.");

  const [book, card] = [caseOf("Book", 2, "parcel"), caseOf("Card", 0.1, "letter")];
  await importCases("first.json", `\uFEFF${JSON.stringify([book, card])}`);
  await app.page.getByText("Imported 2 cases from first.json").waitFor();
  await importCases("second.json", JSON.stringify([card, caseOf("Book", 3, "parcel")]));
  await app.page.getByText("Imported 1 case from second.json, and skipped 1").waitFor();
  await user.button("Test").click();
  await shownIn("Tests").toContain("3 passed, 0 failed");
  await look("cases");

  const exported = scratch.path("exported.json");
  await app.chooseFile(exported);
  await user.button("More for the cases").click();
  await user.choose("Export Cases…");
  await app.page.getByText("Saved exported.json").waitFor();
  expect(JSON.parse(readFileSync(exported, "utf8"))).toEqual([
    book,
    card,
    caseOf("Book_2", 3, "parcel"),
  ]);
  const rules = scratch.write("postage.arl", Faults.WRONG_PRIORITY);
  expect(reckonJson(["test", rules, exported])).toMatchObject({ passed: 3, failed: 0 });
});

test("facts are filtered by class and by a condition", async () => {
  await app.openRules("Offers", Faults.LETTER_CASE);
  await user.start();
  const facts = () => textOf(user.pane("Facts").getByRole("listitem"));
  async function filter(condition: string) {
    await user.pane("Facts").getByLabel("Only facts where").fill(condition);
    await app.page.keyboard.press("Enter");
  }
  await facts().toMatch(/Ann.*Bo.*Lounge.*Snack/);
  await user.pane("Facts").getByLabel("Class").selectOption("Offer");
  await facts().toMatch(/^Offer Lounge.*Offer Snack/);
  await filter("saving < 10");
  await facts().toMatch(/^Offer Snack "Snack", "silver", 3( Why\?)?$/);
  await look("filter");
  await filter("saving > 99");
  await shownIn("Facts").toContain("No fact passes this condition");
  await filter("savings > 1");
  await shownIn("Facts").toMatch(/"savings" is not declared.*saving/);
  await look("filter-error");
  await user.pane("Facts").getByLabel("Class").selectOption("Customer");
  await facts().toMatch(/^Customer Ann.*Customer Bo/);
});

test("rules with an error say where it is, and are recorded once it is mended", async () => {
  await app.openRules("Slip", Faults.WRONG_PRIORITY.replace("(kilos > 1)", "(kilo > 1)"));
  await user.button("Debug").click();
  await textOf(app.view.getByRole("alert")).toMatch(/"kilo" is not declared.*Go to line 10/);
  await look("error");
  await user.retype("Parcel [3]", 'Parcel [3]: if (kilos > 1) then service = "parcel";');
  const leftOf = async (label: string) => (await user.word(label).boundingBox())?.x;
  await expect.poll(() => leftOf("Parcel [3]")).toBe(await leftOf("Letter:"));
  await user.button("Start again").click();
  await textOf(user.step).toBe("Enter process");
  for (const pane of ["Watch", "Call stack", "Breakpoints", "Printed"]) await user.show(pane);
  await look("empty-panes");
  await user.show("Variables");
  await user.button("kilos 25").or(user.button("kilos 25 was unknown")).focus();
  for (const key of ["Tab", "Enter"]) await app.page.keyboard.press(key);
  await app.dialog.getByLabel("New value").fill('"heavy"');
  await user.confirm("Replay");
  await app.dialog.getByText('"kilos" needs a number').waitFor();
  await look("change");
  await user.confirm("Cancel");
});

test("a recording that never ends is cancelled, and the debugger starts again", async () => {
  await app.menu("rules.plugins");
  const plugin = "export const functions = { twice(x) { while (x < 0); return 2 * x; } };";
  await app.chooseFile(scratch.write("twice.mjs", plugin));
  await user.confirm("Load a plug-in…");
  await app.dialog.getByText("Functions: twice").waitFor();
  await user.confirm("Done");
  await app.openRules(
    "Endless",
    `ruleset Endless {
  functions { twice/1 };
  variables { Double amount; Double doubled; }
  inputs { amount };
  outputs { doubled };
  void process() { Twice: doubled = twice(amount); }
}`,
    { amount: "-1" },
  );
  await user.button("Debug").click();
  await app.page.getByText("Recording Endless").waitFor();
  await look("recording");
  await user.button("Cancel").click();
  await app.view.getByText("The recording was cancelled.").waitFor();
  await look("cancelled");

  await user.button("Inputs…").click();
  await app.dialog.getByLabel("amount").fill("21");
  await user.confirm("Debug");
  await user.step.waitFor();
  await user.press("F5", "The run ends");
  await shownIn("Variables").toContain("doubled 42");

  await user.button("amount 21").hover();
  await user.button("Change amount").click();
  await app.dialog.getByLabel("New value").fill("-1");
  await user.confirm("Replay");
  await app.dialog.getByRole("progressbar", { name: "Replaying" }).waitFor();
  await user.confirm("Cancel");
  await user.button("Start again").click();
  await shownIn("Variables").toContain("amount 21");
});
