import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { orchardCsv } from "../support/orchard";
import * as Faults from "./debugger/plantedFaults";
import { textOf } from "./debugger/shown";
import { openWindow } from "./debugger/window";

const { app, user, scratch, shownIn, look } = await openWindow("debugger");
const { choose, confirm } = user;

describe("finds a planted fault", () => {
  test("a letter-case mismatch in a join", async () => {
    await app.openRules("Offers", Faults.LETTER_CASE);
    await user.start();
    await shownIn("Agenda").toMatch(/1 Greet Customer Bo.*2 Greet Customer Ann/);
    await user.press("F5", "The run ends");
    await user.word("Invite").hover();
    await textOf(app.page.locator(".debug-sentence")).toContain(
      'c.tier is "Gold" and o.tier is "gold"',
    );
    await user.word("Invite").click();
    await shownIn("Explanation").toContain("Offer Lounge and Customer Ann pass 1 of 2 tests");
    await textOf(app.view.locator(".debug-test.bad")).toBe("c.tier == o.tier");
    await textOf(app.view.locator(".debug-test.good")).toBe("o.saving > 10");
    await textOf(app.view.locator(".debug-fired")).toContain("2×");
    await look("join");

    await user.button('c.tier = "Gold"').click();
    await textOf(user.step).toMatch(/Assert Customer.*Ann/);
    await shownIn("Explanation").toContain("pass 1 of 2 tests");
    await user.button('Customer Ann "Ann", "Gold"').click();
    await user.button('tier "Gold"').hover();
    await user.button("Change tier").click();
    await app.dialog.getByLabel("New value").fill('"gold"');
    await confirm("Replay");
    await shownIn("Replay").toMatch(/Invite fired 0× 1×.*Ann gets Lounge/);
    await look("replay");
    await user.press("F5", "The run ends");
    await user.show("Picture");
    await user
      .pane("Picture")
      .getByRole("button", { name: /^join 1/ })
      .click();
    await shownIn("Picture").toContain("Offer Lounge with Customer Ann");
    await look("network");
  });

  test("a missing input", async () => {
    await app.openRules("Frost", Faults.MISSING_INPUT, { air: "1" });
    await user.button("Run").click();
    await user.pane("Rules fired").getByRole("button", { name: "Why not?" }).click();
    await user.button("Open in the debugger").click();
    await shownIn("Explanation").toContain("chill < 0 is unknown, because chill is unknown");
    await textOf(app.view.locator(".debug-test.warning")).toBe("chill < 0");
    await user.pane("Explanation").getByRole("button", { name: "Why is chill unknown?" }).click();
    await shownIn("Explanation").toMatch(/chill = unknown .*wind = unknown nothing set it/);
    await look("why");

    const page = join(scratch.folder, "why.html");
    await app.chooseFile(page);
    await user.button("Export the explanation as HTML").click();
    await app.page.getByText("Saved why.html").waitFor();
    expect(readFileSync(page, "utf8")).toMatch(/wind.*nothing set it/s);

    await user.button("Inputs…").click();
    await app.dialog.getByLabel("wind").fill("8");
    await look("inputs");
    await confirm("Debug");
    await textOf(user.step).toBe("Enter process");
    await user.press("F10", "Chill fires");
    await user.press("F11", "chill = -1");
    await shownIn("Variables").toContain("chill -1 was unknown");
    await user.show("Call stack");
    await shownIn("Call stack").toMatch(/rule Chill.*block process/);
    await user.show("Watch");
    await app.view.getByLabel("Add a watch").fill("chill * 3");
    await app.page.keyboard.press("Enter");
    await shownIn("Watch").toContain("chill * 3 -3");
    await user.press("Alt+F11", "Chill fires");
    await shownIn("Watch").toContain("chill * 3 unknown");
    await user.word("Ice:").click();
    await user.press("Control+F10", "Ice fires");
    await user.press("Shift+F10", "Chill fires");
  });

  test("a wrong priority", async () => {
    await app.openRules("Postage", Faults.WRONG_PRIORITY);
    await user.start();
    await shownIn("Agenda").toMatch(/1 Parcel Its priority 3 is above the 2 of Freight/);
    await user.press("F5", "The run ends");
    await user.ask("Freight");
    await shownIn("Explanation").toMatch(/outranked Freight was ready, but Parcel/);
    await user.button("Explain Parcel").click();
    await shownIn("Explanation").toContain("Parcel fired once");
    await user.button("Switch this rule and replay").click();
    await choose("Disable Parcel from the Start");
    await shownIn("Replay").toContain('service "parcel" "freight"');
    await user.button("Undo Parcel disabled").click();
    await shownIn("Replay").toContain('service "freight" "parcel"');

    await user.retype("Freight [2]", 'Freight [4]: if (kilos > 20) then service = "freight";');
    await user.button("Replay").click();
    await shownIn("Replay").toContain('service "parcel" "freight"');
    await user.show("Picture");
    await shownIn("Picture").toMatch(/Freight 4 1 fired Parcel 3 1 outranked/);
    await look("ranking");
  });

  test("a blocker under negation", async () => {
    await app.openRules("Dispatch", Faults.BLOCKER);
    await user.start();
    await user.ask("Ship");
    await shownIn("Explanation").toContain("is blocked by Hold 31");
    await user.button("Blocked by Hold 31").click();
    await shownIn("Explanation").toMatch(/Hold 31 = .*by Leftover/);
  });

  test("a self-loop", async () => {
    await app.openRules("Savings", Faults.SELF_LOOP);
    await user.pane("Run").getByText("Clock, limits and plug-ins").click();
    await user.pane("Run").getByLabel("Step limit").fill("5000");
    await user.button("Run").click();
    await user.button("Debug it").click();
    await textOf(user.step).toContain("The run fails");
    await user.show("Steps");
    await shownIn("Steps").toMatch(
      /(Interest fires for Account Cleo [\d,]+ balance of Account Cleo = \d+ [\d,]+ ){20}/,
    );
    await look("loop");

    await user.clickGutter("Interest:", "right");
    await app.dialog.getByLabel("Condition").fill("a.balance == 250");
    await look("breakpoint");
    await confirm("Add");
    await user.press("Shift+F5", "Breakpoint");
    await shownIn("Facts").toContain('"Cleo", 250');
    await app.view.getByRole("slider", { name: "Timeline" }).fill("0");
    await textOf(user.step).toBe("The run starts");
  });

  test("a gap between fuzzy sets", async () => {
    await app.openRules("Fan", Faults.FUZZY_GAP, { damp: "50" });
    await user.start();
    await user.press("F5", "The run ends");
    await user.show("Picture");
    await shownIn("Picture").toMatch(/damp = 50 in no set.*dry 0 wet 0.*speed: centroid unknown/);
    await user.button("damp 50 was unknown").or(user.button("damp 50")).hover();
    await user.button("Change damp").click();
    await app.dialog.getByLabel("New value").fill("70");
    await confirm("Replay");
    await shownIn("Replay").toMatch(/speed unknown (8|7\.99)/);
    await user.press("F5", "The run ends");
    await user.show("Picture");
    await shownIn("Picture").toMatch(/wet 0.5.*speed: centroid 8/);
    await look("fuzzy");
  });

  test("a misplaced cut", async () => {
    await app.openRules("Fares", Faults.MISPLACED_CUT);
    await user.start();
    await user.press("F5", "The run ends");
    await user.ask("Adult");
    await shownIn("Explanation").toContain(
      "Adult was never tried, because the cut in Child removed it",
    );
    await user.show("Picture");
    await shownIn("Picture").toMatch(/30 ?< ?16 fails.*Adult.* cut off/);
    await look("proof");
  });
});

test("a breakpoint from the editor follows its rule through edits, and is kept", async () => {
  const unlabelled = Faults.MISSING_INPUT.replace("Ice: ", ": ");
  await app.openRules("Moving", unlabelled, { air: "1", wind: "8" });
  await user.clickGutter("chill < 0");
  await app.view.getByTitle("Breakpoint: line 12").waitFor();
  await user.word("Chill:").click();
  await app.page.keyboard.press("Home");
  await app.page.keyboard.insertText(': println("first");\n');
  await app.view.getByTitle("Breakpoint: line 13").waitFor();
  await user.word("String alert").click();
  await app.page.keyboard.press("F9");
  await app.view.getByTitle("Breakpoint: alert changes").waitFor();
  await user.press("F5", "line 13 fires");
  await user.press("F5", 'alert = "ice"');
  await user.show("Printed");
  await shownIn("Printed").toBe("first");

  await app.page.reload();
  await textOf(user.step).toBe("Breakpoint line 13 fires");
  const closer = (await app.page.getByLabel("Close Debug Moving").boundingBox())!;
  expect(closer.x + closer.width).toBeLessThanOrEqual(1024);
  await user.show("Breakpoints");
  await shownIn("Breakpoints").toContain("line 13 alert changes");
  await app.view.getByTitle("Breakpoint: line 13").waitFor();
  await look("breakpoints");
});

test("asks Backward's questions, then shows its goal tree", async () => {
  await app.openRules("Houseplant", readFileSync("resources/starters/Backward.arl", "utf8"));
  await user.button("Debug").click();
  await user.button("brown").click();
  await user.button("Yes").click();
  await user.step.waitFor();
  await user.press("F5", "The run ends");
  await user.show("Picture");
  await shownIn("Picture").toMatch(/advice.*Drowning.*fails.*Scorched.*holds/);
  await look("goals");
});

test("a result row opens in the debugger, and is saved as a case that can fail", async () => {
  await app.importTable(scratch.write("parcels.csv", "kilos\n0.5\n30\n4\n22\n"));
  await app.openRules("Sorting", Faults.WRONG_PRIORITY);
  await user.runOver("parcels");
  await user.button("Open Sorting on parcels").click();
  await app.view.getByRole("gridcell", { name: "30" }).click({ button: "right" });
  await choose("Debug This Row in Sorting");
  await shownIn("Variables").toContain("kilos 30");
  await user.button("Save as case…").click();
  await confirm("Save");
  await user.ask("service");
  await app.view.getByRole("spinbutton", { name: "Row" }).fill("0");
  await app.page.keyboard.press("Enter");
  await shownIn("Explanation").toMatch(/service = "letter" by Letter/);
  await look("row");

  await app.openItem("Sorting");
  await user.show("Tests");
  await user.button("Test").click();
  await shownIn("Tests").toMatch(/1 passed, 0 failed.*Rules covered 33.3%/);
  await textOf(app.view.locator(".debug-fired")).toBe("0× 1× 0×");
  await user.retype("Freight [2]", 'Freight [4]: if (kilos > 20) then service = "freight";');
  await user.button("Test").click();
  await shownIn("Tests").toContain('service is "freight", not "parcel"');
  await look("tests");
  await user.button("Debug Row 1").click();
  await shownIn("Explanation").toMatch(/service = "freight" by Freight kilos = 30/);
});

test("compares two versions over a table", async () => {
  await app.openItem("Sorting");
  await user.button(/^Compare two versions/).click();
  await user.button("Compare").click();
  await textOf(app.view).toContain("service changes in 2 of 4 rows");
  await app.view.getByTitle("From parcel to freight").click();
  await app.view.getByTitle("Debug row 3 in the new version").click();
  await shownIn("Explanation").toMatch(/service = "freight" by Freight kilos = 22/);
});

test("turns a model into rules that run in the debugger, and explains its prediction", async () => {
  await app.importTable(scratch.write("orchard.csv", orchardCsv(300)));
  await app.menu("networks.train");
  await app.view.getByLabel("Predict", { exact: true }).selectOption("fruit");
  await user.pane("Plan").getByRole("heading", { name: "fruit" }).waitFor();
  await user.button("Train").click();
  await user.button("More for this model").click();
  await choose("Turn into Rules…");
  const model = /^Turn (.*) into rules/.exec(await app.dialog.getByRole("heading").innerText())![1];
  await confirm("Fit rules");
  await textOf(app.dialog).toMatch(/Fidelity (8\d|9\d|100)\.\d%/);
  await look("extract");
  await confirm("Create ruleset");
  await user.pane("Run").getByText("300 rows").waitFor();
  await user.start();
  await user.button("Go to the End of This Row").click();
  await user.ask("prediction");
  await shownIn("Explanation").toMatch(/prediction = "(apple|pear|plum)" by/);

  await app.openRules(
    "Guess",
    `ruleset Guess {
    variables {
      Model picker = new Model("${model}");
      Double width = 4.5;
      Double sugar;
      Double price = 0.92;
      String farm = "Hill";
      String guess;
    }
    outputs { guess };
    void process() using Script { Pick: guess = picker.predict(this); }
  }`,
  );
  await user.start();
  await user.press("F5", "The run ends");
  await user.ask("guess");
  await shownIn("Explanation").toMatch(/scores apple.*filled in/);
  await look("prediction");
});
