import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync } from "node:fs";
import { delimiter } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { NODE, RECKON, reckonJson } from "../support/cli";
import { lacks, PYTHON } from "../support/peers";
import { openWindow } from "./debugger/window";

const { app, user, scratch, look } = await openWindow("runs");

const POSTAGE = `ruleset Postage {
  variables {
    /** How heavy is it, in kilograms? */
    Double kilos;
    Categorical zone = new Categorical(["home", "abroad"]);
    Table rates = new Table("rates");
    Double price;
    String service;
  }
  inputs { kilos, zone };
  outputs { service, price };
  void process() using MutEx {
    : println("to " + zone);
    Freight [2]: if (kilos > 10) then { service = "freight"; price = 900 / (50 - kilos); }
    Letter: if (kilos < 0.1) then { service = "letter"; price = 1; }
    Parcel [0]: if (true) then { service = "parcel"; price = rates.lookup("zone", zone, "rate"); }
  }
}`;

const panel = () => user.pane("Run");
const button = (name: string | RegExp) => panel().getByRole("button", { name, exact: true });
const outputs = () =>
  panel().getByRole("region", { name: "Outputs" }).locator("dd").allInnerTexts();
const eventually = <Value>(read: () => Promise<Value>) => expect.poll(read, { timeout: 45_000 });

beforeAll(async () => {
  await app.importTable(scratch.write("rates.csv", "zone,rate\nhome,4.5\nabroad,12\n"));
  await app.importTable(
    scratch.write("parcels.csv", "kilos,zone\n2,home\n,abroad\n20,home\n0.05,home\n3,abroad\n"),
  );
});

test("runs with the form's values and a table of the project", async () => {
  await app.openRules("Postage", POSTAGE);
  await panel().getByLabel("zone").selectOption("abroad");
  await panel().getByLabel("kilos").fill("2");
  await app.page.keyboard.press("Enter");
  await eventually(outputs).toEqual(["parcel", "12"]);
  await expect
    .poll(() => panel().getByRole("group", { name: "Printed lines" }).innerText())
    .toBe("to abroad");
  await button("Parcel 1×").waitFor();
  await look("once");
});

test("an error says what is wrong and leads to its line", async () => {
  await panel().getByLabel("kilos").fill("heavy");
  await button("Run").click();
  await panel().getByText('"kilos" needs a number').waitFor();
  await panel().getByLabel("kilos").fill("50");
  await button("Run").click();
  await panel().getByText("In rule Freight: Division by zero.").waitFor();
  await button("Go to line 14").click();
  await eventually(() => app.view.locator(".cm-activeLine").innerText()).toContain("Freight [2]");
  await look("error");
});

test("a run over a table makes one new table, and warns of a blank cell", async () => {
  await user.runOver("parcels");
  await panel()
    .getByText(/^Row 1: "service" and "price" were assigned by rule Parcel while rule Freight/)
    .waitFor();
  await look("table");
  await panel().getByLabel("Start each row afresh").check();
  await button("Run").click();
  await button("Run").waitFor();
  await expect
    .poll(() => app.sidebar.getByRole("button", { name: /^Postage on parcels/ }).count())
    .toBe(1);
  await button("Open Postage on parcels").click();
  await app.view.getByRole("gridcell", { name: "freight" }).waitFor();
  await app.openItem("Postage");
  await button("Show the row").click();
  await app.view.getByRole("gridcell", { name: "freight" }).waitFor({ state: "hidden" });
  await app.view.getByRole("gridcell", { name: "abroad" }).waitFor();
});

test("the export dialog's programs work", async () => {
  await app.openItem("Postage");
  await panel().getByLabel("What to run on").selectOption("Once");
  await panel().getByLabel("kilos").fill("2");
  await app.view.getByRole("button", { name: "Export", exact: true }).click();
  await app.choose("For Python, SQL or JavaScript…");
  async function save(suggested: string, chosen: string) {
    await app.chooseFile(scratch.path(chosen));
    await app.dialog.getByRole("button", { name: `Save ${suggested}` }).click();
    await app.dialog.getByRole("button", { name: `Save ${chosen}` }).waitFor();
    expect(existsSync(scratch.path(chosen))).toBe(true);
  }
  const code = (name: string) => app.dialog.getByRole("group", { name }).innerText();
  const options = { cwd: scratch.folder, encoding: "utf8" } as const;

  await app.dialog.getByRole("radio", { name: /^JavaScript/ }).check();
  await app.chooseFile(scratch.path("my rules.mjs"));
  await app.dialog.getByRole("button", { name: "Save…" }).click();
  await app.dialog.getByText("Saved my rules.mjs, my rules.check.mjs").waitFor();
  expect(execFileSync(NODE, ["my rules.check.mjs"], options)).toContain("give Reckon's answers");
  await look("export");
  const main = scratch.write("main.mjs", await code("JavaScript code"));
  expect(execFileSync(NODE, [main], options)).toContain("{ service: 'parcel', price: 12 }");

  await app.dialog.getByRole("radio", { name: /^The reckon command/ }).check();
  await save("postage.arl", "mine.arl");
  await save("rates.csv", "my rates.csv");
  await look("python");
  if (!lacks("python")) {
    mkdirSync(scratch.path("bin"));
    chmodSync(scratch.write("bin/reckon", `#!/bin/sh\nexec "${NODE}" "${RECKON}" "$@"\n`), 0o755);
    const env = { ...process.env, PATH: scratch.path("bin") + delimiter + process.env.PATH };
    const script = scratch.write("main.py", await code("Python code"));
    expect(execFileSync(PYTHON, [script], { ...options, env })).toBe(
      "{'service': 'parcel', 'price': 12}\n",
    );
  }
  await app.dialog.getByRole("button", { name: "Done" }).click();
});

test("a table becomes facts, and facts become a table", async () => {
  await app.openRules(
    "Sorting",
    `ruleset Sorting {
  class Parcel { Double kilos; String zone; String lane = "belt"; }
  void process() using PatternMatch {
    Bulky: when (Parcel p (p.kilos > 10)) do { p.lane = "forklift"; }
  }
}`,
  );
  await panel().getByLabel("Parcel facts", { exact: true }).selectOption({ label: "parcels" });
  await app.menu("rules.run");
  await panel().getByRole("cell", { name: "forklift" }).waitFor();
  await look("facts");

  await app.view.getByRole("button", { name: "Export", exact: true }).click();
  await app.choose("For Python, SQL or JavaScript…");
  await app.dialog.getByRole("radio", { name: /^JavaScript/, checked: true }).waitFor();
  await app.dialog.getByRole("radio", { name: /^Spark Cannot/ }).check();
  await app.dialog.getByRole("heading", { name: "Spark cannot take it" }).waitFor();
  await expect
    .poll(() => app.dialog.getByRole("button", { name: "Save…" }).isDisabled())
    .toBe(true);
  await look("export-refused");
  await app.dialog.getByRole("button", { name: "Done" }).click();

  await button(/^Save as table/).click();
  await app.openItem("Parcel facts");
  await app.view.getByRole("gridcell", { name: "forklift" }).waitFor();
});

test("rules use a model of the project, and list a goal's solutions", async () => {
  const lines = Array.from({ length: 60 }, (_, size) => `${size},${size < 30 ? "small" : "big"}`);
  const data = scratch.write("sizes.csv", ["size,kind", ...lines].join("\n"));
  reckonJson(["train", data, "--target", "kind", "--out", scratch.path("sizer.json")]);
  await app.drop(scratch.path("sizer.json"));
  await app.view.getByRole("button", { name: "More for this model" }).waitFor();
  await app.openRules(
    "Vans",
    `ruleset Vans {
  variables { Double size = 55; String kind; Model sizer = new Model("sizer"); }
  outputs { kind };
  void preProcess() { : kind = sizer.predict(this); }
  void process() using Predicate(ARL.Goal = carries(Van, Tonnes)) {
    : carries(sprinter, 2).
    : carries(lorry, 12).
  }
}`,
  );
  await button("Run").click();
  await eventually(outputs).toEqual(["big"]);
  const solutions = panel().getByRole("group", { name: "Solutions" }).getByRole("cell");
  await expect.poll(() => solutions.allInnerTexts()).toEqual(["sprinter", "2", "lorry", "12"]);
});

test("a Backward run asks one question at a time, and says why", async () => {
  await app.openRules(
    "Plant",
    `ruleset Plant {
  variables {
    /** Are the leaves yellow? */
    Boolean yellow;
    /** How many days ago did you water it? */
    Integer days;
    Boolean thirsty;
    String advice = "leave it alone";
  }
  outputs { advice };
  void process() using Backward(ARL.Goal = advice) {
    Water: if (yellow and thirsty) then advice = "water it";
    /** A week without water is too long. */
    Thirsty: if (days > 7) then thirsty = true;
  }
}`,
  );
  await button("Run").click();
  await button("Yes").click();
  const days = panel().getByRole("textbox", { name: "How many days ago did you water it?" });
  await days.fill("lots");
  await app.page.keyboard.press("Enter");
  await panel().getByText('"days" needs a whole number').waitFor();
  await panel().getByText("Why do you ask?").click();
  await panel().getByText("Rule Thirsty needs days to find thirsty.").waitFor();
  await look("question");
  await days.fill("9");
  await button("Answer").click();
  await eventually(outputs).toEqual(["water it"]);
  await look("consulted");
  await button("Change the answer for days").click();
  await button("I don’t know").click();
  await eventually(outputs).toEqual(["leave it alone"]);
});

test("a plug-in runs only once it is loaded, and an endless run can be cancelled", async () => {
  await app.openRules(
    "Plugged",
    `ruleset Plugged {
  functions { twice/1 };
  variables { Double x; Double y; }
  inputs { x };
  outputs { y };
  void process() { : y = twice(x); }
}`,
  );
  await panel().getByLabel("x", { exact: true }).fill("21");
  await button("Run").click();
  await panel().getByRole("alert").getByRole("button", { name: "Plug-ins…" }).click();
  const plugin = "export const functions = { twice(x) { while (x < 0); return 2 * x; } };";
  await app.chooseFile(scratch.write("twice.mjs", plugin));
  await app.dialog.getByRole("button", { name: "Load a plug-in…" }).click();
  await app.dialog.getByText("Functions: twice").waitFor();
  await look("plugins");
  await app.dialog.getByRole("button", { name: "Done" }).click();

  await panel().getByLabel("x", { exact: true }).fill("-1");
  await button("Run").click();
  await app.page.getByText("Running Plugged").waitFor();
  await button("Cancel").click();
  await panel().getByText("The run was cancelled.").waitFor();
  await panel().getByLabel("x", { exact: true }).fill("21");
  await button("Run").click();
  await eventually(outputs).toEqual(["42"]);
});
