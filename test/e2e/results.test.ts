// A result says when it is out of date, and what is asked of it is answered for its own time.
import { expect, test } from "vitest";
import { reckonJson } from "../support/cli";
import { orchardCsv } from "../support/orchard";
import { openWindow } from "./debugger/window";
import { chores } from "./items";

const { app, user, scratch, look, shownIn } = await openWindow("results");
const { eventually, outputs, itemMenu, columnMenu, rename, type, train, startTraining } =
  chores(app);

const POSTAGE = `ruleset Postage {
  variables { Table rates = new Table("rates"); Double kilos; Double price; }
  inputs { kilos };
  outputs { price };
  void process() using Script {
    Charge: price = kilos * rates.get(0, "rate");
  }
}`;
const WATCHER = `ruleset Watcher {
  variables { Table t = new Table("tariff"); Double kilos; Double price; Boolean dear; }
  inputs { kilos };
  outputs { price, dear };
  void process() using Script {
    Charge: price = kilos * t.get(0, "rate");
    Dear: dear = price > 10;
  }
}`;
const LOAN = `ruleset Loan {
  variables { Double income; Boolean granted; }
  inputs { income };
  outputs { granted };
  void process() using Backward(ARL.Goal = granted) {
    Rich: if (income > 50) then granted = true;
  }
}`;

const says = (text: string) => app.view.getByText(text).waitFor();
const cell = (row: number, column: number) =>
  app.view.locator(`[aria-rowindex="${row + 2}"] > [aria-colindex="${column + 2}"]`);
const explained = (text: string) => shownIn("Explanation").toContain(text);

async function editCell(table: string, row: number, text: string) {
  await app.openItem(table);
  await cell(row, 0).click();
  await app.page.keyboard.type(text);
  await app.page.keyboard.press("Enter");
  await user.button("Undo: Edit 1 cell").waitFor();
  await eventually(() => cell(row, 0).innerText()).toBe(text);
}

test("the Run panel names what has changed, and Why explains the value that shows", async () => {
  await app.importTable(scratch.write("rates.csv", "rate\n3\n"));
  await app.openRules("Postage", POSTAGE, { kilos: "2" });
  await user.button("Run").click();
  await eventually(outputs).toEqual(["6"]);
  await user.pane("Run").getByLabel("kilos").fill("5");
  await says("The inputs have changed since this run.");
  await editCell("rates", 0, "4");
  await app.openItem("Postage");
  await says("The inputs and the table rates have changed since this run.");
  await look("run");
  await user.button("Why this value of price?").click();
  await explained("price = 6");
  await user.button("Debug as it is now").click();
  await explained("price = 20");
});

test("a case's banner tells of the run that is on show", async () => {
  await user.button("Save as case…").click();
  await user.confirm("Save");
  await editCell("rates", 0, "7");
  await app.openItem("Postage");
  await user.show("Tests");
  await user.button("Test").click();
  await says("0 passed, 1 failed");
  await app.view
    .getByRole("button", { name: /^Debug.*Case 1/ })
    .first()
    .click();
  await says("The case Case 1 failed");
  await editCell("rates", 0, "4");
  await app.page.getByRole("button", { name: "Debug Postage", exact: true }).click();
  await says("The table rates has changed since this was recorded.");
  await user.button("Record again").click();
  await says("The case Case 1 passes.");
  await app.openItem("Postage");
  await says("The table rates has changed since these tests ran.");
});

test("a value typed for one run does not fill a column that a table lacks", async () => {
  await app.importTable(scratch.write("boxes.csv", "weight\n1\n2\n"));
  await app.openRules("Boxes", POSTAGE, { kilos: "2" });
  await user.runOver("boxes");
  await user.pane("Run").getByRole("alert").getByText(/kilos/).waitFor();
  await expect.poll(() => user.pane("Run").getByLabel("kilos").inputValue()).toBe("");
  await user.pane("Run").getByLabel("kilos").fill("3");
  await user.button("Run").click();
  await says("Ran 2 rows");
});

test("a result table knows what made it, and Debug This Row opens that", async () => {
  await app.importTable(scratch.write("parcels.csv", "kilos\n1\n2\n30\n"));
  await app.openItem("Postage");
  await user.show("Run");
  await user.runOver("parcels");
  await user.button("Open Postage on parcels").click();
  await says("Made by the ruleset Postage from the table parcels and the table rates.");
  await look("made");
  await rename("rates", "tariff");
  await app.openItem("Postage");
  await user.line('new Table("tariff")').waitFor();
  expect(await app.call("items.listAll")).toMatchObject({ stale: [] });

  await user.retype("Charge", "Free: price = 0;");
  await editCell("tariff", 0, "9");
  await app.openItem("parcels");
  await cell(0, 0).click({ button: "right" });
  await user.choose("Delete 1 Row");
  await app.openItem("Postage on parcels");
  await says("the table tariff have changed since this table was made.");
  await look("stale");
  await cell(2, 1).click({ button: "right" });
  await user.choose("Debug This Row in Postage");
  await says("This is the run as it was. The rules, the table");
  await user.line("Charge").waitFor();
  await user.ask("price");
  await app.page.keyboard.press("F5");
  await explained("price = 120");
  await look("past");
});

test("an old alert opens with the rules and the tables of its time", async () => {
  await app.openRules("Watcher", WATCHER);
  const ids = Object.fromEntries((await app.call("items.list")).map(({ name, id }) => [name, id]));
  const nodes = [
    { name: "rows", item: ids.parcels, x: 20, y: 50, settings: { type: "source", file: "" } },
    { name: "rate", item: ids.Watcher, x: 220, y: 50, settings: { type: "ruleset", file: "" } },
    { name: "out", item: null, x: 420, y: 50, settings: { type: "output", when: "dear" } },
  ];
  const links = [
    { from: "rows", to: "rate" },
    { from: "rate", to: "out" },
  ];
  await app.call("items.create", {
    kind: "agent",
    name: "Watch",
    body: { version: 1, nodes, links },
  });
  await app.openItem("parcels");
  await columnMenu("kilos", "Rename…");
  await type("weight");
  await app.openItem("Watch");
  await user.button("Start").click();
  await app.view.getByRole("tab", { name: "Alerts 2" }).click();
  await editCell("tariff", 0, "1");
  await rename("tariff", "fees");
  await app.openItem("Watch");
  await app.view.getByText("price: 270").click();
  await says("It shows as it was. The table fees has changed since.");
  await explained("price = 270");
});

test("a question says when the rules have changed under it", async () => {
  await app.openRules("Loan", LOAN);
  await user.button("Run").click();
  await user.pane("Consultation").waitFor();
  await user.retype("Rich", "Anyone: if (true) then granted = true;");
  await says("The rules have changed since this question.");
});

test("a model is trained again after its columns were renamed and its table deleted", async () => {
  await app.importTable(scratch.write("orchard.csv", orchardCsv(120)));
  await train("orchard", "fruit", "adam");
  await app.openItem("orchard");
  for (const [old, name] of [
    ["fruit", "kind"],
    ["width", "girth"],
  ]) {
    await columnMenu(old, "Rename…");
    await type(name);
  }
  await app.openItem("fruit");
  await says("The table has changed since");
  await app.menu("networks.continue");
  await user.pane("Plan").getByRole("heading", { name: "kind" }).waitFor();
  await startTraining();

  await itemMenu("orchard", "Delete");
  await user.confirm("Move to Trash");
  await app.menu("trash");
  await user.confirm("Empty Trash…");
  await user.confirm("Delete for good");
  await says("the model keeps its rows");
  await user.button("Train again").click();
  await startTraining();
  await app.sidebar.getByRole("button", { name: "orchard", exact: true }).waitFor();
});

test("scoring a table equals reckon predict on its file", async () => {
  const rows = Array.from({ length: 84 }, (_, at) => {
    const [month, code] = [1 + (at % 12), ["1.1", "1.10", "x"][at % 3]];
    return `${code},${month}/${1 + (at % 28)}/2024,${(code === "1.10" ? 50 : 0) + at / 100}`;
  });
  await app.importTable(scratch.write("jobs.csv", `code,day,cost\n${rows.join("\n")}\n`));
  await train("jobs", "cost");
  const model = scratch.path("cost.json");
  await app.chooseFile(model);
  await app.menu("networks.export");
  await app.dialog.getByRole("radio", { name: /^The reckon command/ }).check();
  await app.dialog.getByRole("button", { name: "Save cost.model.json" }).click();
  await app.dialog.getByRole("button", { name: "Save cost.json" }).waitFor();
  await app.page.keyboard.press("Escape");

  const fresh = scratch.write("fresh.csv", "code,day\n1.10,3/24/2024\n1.10,3/25/2024\n");
  await app.importTable(fresh);
  await app.openItem("cost");
  await app.menu("networks.score");
  await user.confirm("Score");
  await says("Made by the model cost from the table fresh.");
  const expected = reckonJson(["predict", model, fresh]).rows.map(({ prediction }) => prediction);
  // The table reads 1.10 as 1.1, for which the cost is near 0.
  expect(expected[0]).toBeGreaterThan(25);
  for (const row of [0, 1])
    await eventually(async () => Number(await cell(row, 2).innerText())).toBeCloseTo(
      expected[row],
      2,
    );
});
