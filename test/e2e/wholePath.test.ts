import { mkdtempSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { buildUnpacked } from "../../scripts/package/unpacked.js";
import { reckonJson } from "../support/cli";
import { orchardCsv } from "../support/orchard";
import { scratchFolder } from "../support/scratch";
import { launch, launchEmpty } from "./app";
import { driverOf } from "./debugger/driver";

const scratch = scratchFolder();
const orchard = scratch.write("orchard.csv", orchardCsv(400));

const RULES = `ruleset Sorter {
variables { Double width; Double sugar; String farm; Double price;
static Model net = new Model("fruit"); String kind; String crate; }
inputs { width, sugar, farm, price };
outputs { kind, crate };
void preProcess() {
Guess: kind = net.predict(this);
}
void process() using Forward {
Jam: if (kind == "plum" and sugar > 12) then crate = "jam";
Shop: if (kind != "plum") then crate = "shop";
}
}`;

const BUILDS = {
  "the checkout": async () => undefined,
  "electron-builder's dir build": async () =>
    join(await buildUnpacked(scratch.path("release"), { fuses: false }), "reckon-workbench"),
};

describe.each(Object.entries(BUILDS).slice(0, process.platform === "linux" ? 2 : 1))(
  "%s",
  (_, build) => {
    let app: Awaited<ReturnType<typeof launchEmpty>>;
    let executable: string | undefined;

    const button = (name: string) => app.view.getByRole("button", { name, exact: true });
    const confirm = (name: string) => app.dialog.getByRole("button", { name, exact: true }).click();
    const textOf = (region: string) =>
      expect.poll(async () =>
        (await app.view.getByRole("region", { name: region, exact: true }).innerText()).replace(
          /\s+/g,
          " ",
        ),
      );

    async function write(text: string) {
      await app.view.getByRole("textbox", { name: /^Rules of/ }).press("Control+a");
      await app.page.keyboard.insertText(text);
    }

    async function saveExport(place: RegExp, path: string) {
      await app.dialog.getByRole("radio", { name: place }).check();
      await app.chooseFile(path);
      await app.dialog.getByRole("button", { name: /^Save/ }).click();
      await app.dialog.getByText(/^\s*Saved/).waitFor();
    }

    beforeAll(async () => {
      executable = await build();
      app = await launchEmpty(scratch.folder, executable);
    });
    afterAll(() => app?.quit());

    test("refuses an empty file and a binary one, then imports a table", async () => {
      const refused = [
        ["empty.csv", "", /empty\.csv: There is no data/],
        [
          "noise.csv",
          Uint8Array.from({ length: 999 }, (_, at) => (at * at) % 251),
          /noise\.csv: .*binary/,
        ],
      ] as const;
      for (const [name, content, message] of refused) {
        await app.drop(scratch.write(name, content));
        await expect.poll(() => app.dialog.getByRole("alert").innerText()).toMatch(message);
        await confirm("Cancel");
      }
      await app.chooseFile(orchard);
      await app.menu("data.import");
      await app.dialog.getByText("400 rows, 5 columns").waitFor();
      await app.dialog.getByLabel("Role of fruit").selectOption("output");
      await confirm("Import");
      await app.view.getByRole("gridcell", { name: "plum" }).first().waitFor();
    });

    test("trains on the output column, with folds on threads, and reports beside the baseline", async () => {
      await app.menu("networks.train");
      await app.view.getByLabel("Judge it on").selectOption("Cross-validation");
      await textOf("Plan").toContain("Training rows 400");
      await button("Train").click();
      const { metrics } = reckonJson(["train", orchard, "--target", "fruit", "--folds", "10"]);
      await textOf("Figures").toContain(
        `Accuracy ${(100 * metrics.accuracy).toFixed(1)}% baseline`,
      );
    });

    test("shows a syntax error, stops an endless loop, and runs rules that use the model", async () => {
      await app.drop(
        scratch.write("Sorter.arl", "ruleset Sorter { void process() { : println( } }"),
      );
      await textOf("Problems").toMatch(/error/);
      await write("ruleset Sorter { void process() { Spin: while (true) do { } } }");
      await button("Run").click();
      await textOf("Run").toMatch(/10,000,000 steps.*Spin/);

      await write(RULES);
      for (const [name, value] of Object.entries({
        width: "4.5",
        sugar: "11",
        farm: "Hill",
        price: "0.92",
      })) {
        await app.view
          .getByRole("region", { name: "Run", exact: true })
          .getByLabel(name, { exact: true })
          .fill(value);
      }
      await button("Run").click();
      await textOf("Outputs").toMatch(/kind plum crate unknown/);
    });

    test("stops at a breakpoint, steps both ways, and shows each test's truth", async () => {
      const user = driverOf(app);
      await user.clickGutter("Guess:");
      await user.press("F5", "Guess fires");
      await user.press("F11", 'kind = "plum"');
      await textOf("Variables").toContain('kind "plum"');
      await user.word("Jam:").click();
      await expect
        .poll(() => app.view.locator(".debug-test.good").allInnerTexts())
        .toEqual(['kind == "plum"']);
      await expect
        .poll(() => app.view.locator(".debug-test.bad").allInnerTexts())
        .toEqual(["sugar > 12"]);
      await user.press("Alt+F11", "Guess fires");
      await textOf("Variables").toContain("kind unknown");
    });

    test("exports a module that agrees with predict", async () => {
      const folder = mkdtempSync(scratch.path("export-"));
      await app.openItem("fruit");
      await button("Export").click();
      await saveExport(/^JavaScript/, join(folder, "fruit.mjs"));
      await saveExport(/^The reckon command/, join(folder, "fruit.json"));
      await confirm("Done");
      const { predict } = await import(pathToFileURL(join(folder, "fruit.mjs")).href);
      const rows = reckonJson(["convert", orchard, "-"]);
      expect(rows.map((row) => predict(row))).toEqual(
        reckonJson(["predict", join(folder, "fruit.json"), orchard]).rows,
      );
    });

    test("keeps everything, the last keystroke too, in one file", async () => {
      await app.openItem("Sorter");
      await app.view.getByRole("textbox", { name: /^Rules of/ }).press("Control+End");
      await app.page.keyboard.insertText(" // the last words");
      expect(app.errors).toEqual([]);
      await app.quit();
      expect(readdirSync(app.folder).sort()).toEqual(["Test.reckon", "user"]);

      app = { ...app, ...(await launch({ folder: app.folder, executable })) };
      await app.view.getByText("// the last words").waitFor();
      await app.view.getByTitle("Breakpoint: Guess").waitFor();
      await app.openItem("orchard");
      await app.view.getByRole("gridcell", { name: "plum" }).first().waitFor();
      await app.openItem("fruit");
      await textOf("Figures").toContain("Accuracy");
      await app.openItem("Sorter");
      await button("Run").click();
      await textOf("Outputs").toContain("kind plum");
      expect(app.errors).toEqual([]);
    });
  },
);
