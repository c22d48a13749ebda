// A first use: a workbook as people keep them, and only the buttons that the window offers.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { lacks, PYTHON } from "../support/peers";
import { scratchFolder } from "../support/scratch";
import { type App, launchEmpty } from "./app";
import { inspect } from "./inspect";

const scratch = scratchFolder();
const WORKBOOK = `
import datetime, random, openpyxl
random.seed(4)
book = openpyxl.Workbook()
sheet = book.active
sheet.append(["Gym members in March"])
sheet.append([])
sheet.append(["Member ID", "Joined", "Plan", "Age", "Visits / week", "Outcome"])
for row in range(300):
    visits, days = round(random.uniform(0, 5), 1), random.randrange(1000)
    joined = None if row % 17 == 3 else datetime.datetime(2021, 1, 1) + datetime.timedelta(days)
    plan = "basic" if row == 9 else random.choice(["Basic", "Basic", "Plus", None])
    age = "unknown" if row == 77 else None if row % 13 == 0 else random.randint(18, 70)
    outcome = None if row % 60 == 7 else "left" if visits + days / 500 < 3 else "renewed"
    sheet.append([10001 + row, joined, plan, age, visits, outcome])
sheet.append(["Total", None, None, None, 751.5])
book.save("members.xlsx")
`;
let app: App;

const python = (code: string) =>
  execFileSync(PYTHON, ["-c", code], { cwd: scratch.folder, encoding: "utf8" });
const button = (name: string) => app.page.getByRole("button", { name, exact: true });
/** Counting the row numbers as column 1. Only a cell in view is drawn. */
const activeCellColumn = () =>
  app.view
    .getByRole("grid")
    .evaluate(
      (grid) =>
        document.getElementById(grid.getAttribute("aria-activedescendant") ?? "")?.ariaColIndex,
    );

describe.skipIf(lacks("python"))("a messy workbook", () => {
  beforeAll(async () => {
    python(WORKBOOK);
    app = await launchEmpty(scratch.folder);
    await app.resize(1024, 700);
  });
  afterEach(() => expect(app.errors).toEqual([]));
  afterAll(() => app?.quit());

  test("is tidied by one button of the import", async () => {
    await app.drop(scratch.path("members.xlsx"));
    await app.dialog.getByText("301 rows, 6 columns").waitFor();
    await button("Make 4 fixes").click();
    await app.dialog.getByText("300 rows, 6 columns").waitFor();
    await expect.poll(() => app.dialog.getByLabel("Type of Age").inputValue()).toBe("integer");
    await expect
      .poll(() => app.dialog.getByRole("note").allInnerTexts())
      .toEqual([
        expect.stringContaining("above the table"),
        expect.stringContaining("1 row of totals was left out"),
      ]);
    await button("Cancel").click();
  });

  test("is trained on even if those offers were passed over", async () => {
    await app.importTable(scratch.path("members.xlsx"));
    await button("Train a model").click();
    await button("Predict Outcome").waitFor();
    await inspect(app, "new-user-no-target");
    await button("Predict Outcome").click();
    for (const word of ["“Total”", "“unknown”"]) {
      await app.view.getByText(word).waitFor();
      await button("Treat them as missing").click();
    }
    const plan = app.view.getByRole("region", { name: "Plan" });
    await plan.getByText("Member ID, because it counts the rows").waitFor();
    await expect
      .poll(() => plan.getByRole("note").allInnerTexts())
      .toEqual([
        expect.stringContaining('The model reads "basic" as "Basic"'),
        "Left out: 6 rows without a target.",
      ]);
    await inspect(app, "new-user-plan");
    await app.view.getByRole("checkbox", { name: /^Joined/ }).check();
    await plan.getByText("With 4 columns each.").waitFor();
    await button("Train").click();
    await app.view.getByRole("region", { name: "Figures" }).waitFor();
  });

  test("is scored in Python by the export's code, as the window scores it", async () => {
    await button("Export").click();
    await app.dialog.getByRole("radio", { name: /^ONNX/ }).check();
    await app.chooseFile(scratch.path("Outcome.onnx"));
    await button("Save…").click();
    await app.dialog.getByText("Saved Outcome.onnx").waitFor();
    const code = await app.dialog.getByRole("group", { name: "Python code" }).innerText();
    await button("Done").click();
    const ownRows = code
      .replace(/^# (?=rows =| )/gm, "")
      .replace("print(result)", 'print(result.to_json(orient="records"))');
    const inPython: { prediction: string; left: number }[] = JSON.parse(python(ownRows));

    await app.menu("networks.score");
    await app.dialog.getByRole("checkbox", { name: /out-of-fold/ }).uncheck();
    await button("Score").click();
    await app.page
      .getByRole("grid", { name: "Rows of members scored", includeHidden: true })
      .waitFor();
    await app.page.keyboard.press("Escape");
    await expect.poll(activeCellColumn).toBe("10");
    await app.chooseFile(scratch.path("scored.json"));
    await app.menu("data.export");
    await app.dialog.getByLabel("Format").selectOption({ label: "JSON (.json)" });
    await button("Export…").click();
    await app.page.getByText("Saved scored.json").waitFor();
    const inWindow = JSON.parse(readFileSync(scratch.path("scored.json"), "utf8"));
    expect(inPython).toHaveLength(301);
    inPython.forEach(({ prediction, left }, row) => {
      expect(prediction).toBe(inWindow[row].prediction);
      expect(left).toBeCloseTo(inWindow[row].score_left, 4);
    });
  });

  test("gets rules that ask the model", async () => {
    await app.openItem("Outcome");
    await button("Use in rules").click();
    await expect
      .poll(() => app.dialog.getByLabel("Model").locator(":checked").innerText())
      .toContain("With the model Outcome");
    await inspect(app, "new-user-ruleset");
    await button("Create").click();
    await app.view.getByText("No errors, 1 unused name").waitFor();
    await expect
      .poll(() => app.view.locator(".cm-content").innerText())
      .toContain("model.predict(this)");
    await button("Run").click();
    await app.view.getByText("Ran 301 rows").waitFor();
  });

  test("has the focus follow a command from the sidebar into the tab that it opens", async () => {
    await app.openItem("members");
    await expect.poll(() => app.sidebar.locator(":focus").innerText()).toBe("members");
    await app.menu("rules.new");
    await app.dialog.getByLabel("Name").press("Enter");
    await app.view.getByText("Press Run").waitFor();
    await expect.poll(() => app.view.evaluate((tab) => tab.matches(":focus-within"))).toBe(true);
  });
});
