import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { orchardCsv } from "../support/orchard";
import { lacks } from "../support/peers";
import { scratchFolder } from "../support/scratch";
import { mountSmallDisk } from "../support/smallDisk";
import { type App, launch } from "./app";
import {
  alertWith,
  editAtEnd,
  NOTES,
  sidebarEntry,
  startEndlessTraining,
  stopTraining,
} from "./durability/actions";
import { inspectProject } from "./durability/contents";

const scratch = scratchFolder();
const FULL = /Work\.reckon: The disk is full\. Free some space/;
/** More than fits in the space that the project's log has taken already. */
const LONG_TEXT = "a line of notes\n// ".repeat(6000);

describe.skipIf(lacks("root"))("on a full disk", () => {
  let disk: ReturnType<typeof mountSmallDisk>;
  let project: string;
  let app: App;

  const button = (name: string) => app.page.getByRole("button", { name, exact: true });
  const unsaved = () => app.page.getByText("Your latest edits are not saved yet");
  const closeWindow = () =>
    app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  const contents = async () => (await inspectProject(project)).contents;

  async function paste(text: string) {
    await app.call("app.copy", { text });
    await app.page.keyboard.press("ControlOrMeta+V");
  }

  beforeAll(async () => {
    disk = mountSmallDisk(scratch.path("disk"));
    project = disk.path("Work.reckon");
    app = await launch({ folder: scratch.folder });
    await app.newProject(project);
    await app.openRules("Notes", NOTES);
    await app.importTable(scratch.write("orchard.csv", orchardCsv(3000)));
    await app.quit();
  });
  beforeEach(async () => {
    app = await launch({ folder: scratch.folder, files: [project] });
    await app.resize(1024, 700);
  });
  afterEach(async () => {
    disk.free();
    await app.quit();
    expect((await inspectProject(project)).unusedChunks).toBe(0);
    expect(readdirSync(disk.folder).filter((name) => !/^\w+\.(reckon|csv)$/.test(name))).toEqual(
      [],
    );
  });
  afterAll(() => disk.unmount());

  test("an import, an export and a new project fail, harm nothing, and work later", async () => {
    const exported = disk.path("out.csv");
    writeFileSync(exported, "earlier");
    async function exportTable() {
      await app.chooseFile(exported);
      await button("Export…").click();
    }

    await app.view.getByRole("grid").waitFor();
    disk.fill();
    await app.menu("data.export");
    await exportTable();
    await alertWith(app, /out\.csv: The disk is full/);
    await app.screenshots("full-export");
    expect(readFileSync(exported, "utf8")).toBe("earlier");
    disk.free();
    if (!(await app.dialog.isVisible())) await app.menu("data.export");
    await exportTable();
    await app.page.getByText("Saved out.csv").waitFor();
    expect(readFileSync(exported, "utf8").trim().split("\n")).toHaveLength(3001);

    disk.fill(200_000);
    await app.drop(scratch.write("large.csv", orchardCsv(30_000, 2)));
    await app.dialog.getByRole("button", { name: "Import", exact: true }).click();
    await app.dialog.getByText(FULL).waitFor();
    await app.screenshots("full-import");
    expect(await app.call("items.list")).toHaveLength(2);
    disk.free();
    await app.dialog.getByRole("button", { name: "Import", exact: true }).click();
    await app.view.getByRole("grid", { name: "Rows of large" }).waitFor();
    await expect
      .poll(() => app.call("state.get", { item: null, key: "tabs" }))
      .toMatchObject({ active: "table:3" });

    disk.fill(8192);
    await app.chooseFile(disk.path("New.reckon"));
    await app.menu("project.new");
    await alertWith(app, /New\.reckon: The disk is full/);
    expect(existsSync(disk.path("New.reckon"))).toBe(false);
    await sidebarEntry(app, "large").waitFor();
    disk.free();
    await app.newProject(disk.path("New.reckon"));
    expect(Object.keys(await contents())).toEqual(["Notes", "orchard", "large"]);
  });

  test("a trained model waits for room", async () => {
    await startEndlessTraining(app);
    disk.fill();
    await stopTraining(app);
    expect(await alertWith(app, "The trained model is kept")).toMatch(FULL);
    await app.screenshots("full-training");
    disk.free();
    await sidebarEntry(app, "fruit").waitFor();
    await app.quit();
    expect(await contents()).toMatchObject({ fruit: "model" });
  });

  test("typed text outlives its tab and the wish to quit, and is saved once there is room", async () => {
    await editAtEnd(app, "Notes");
    disk.fill();
    await paste(`${LONG_TEXT}first`);
    expect(await alertWith(app, "Your latest edits are kept")).toMatch(FULL);
    await unsaved().waitFor();
    await app.screenshots("full-typing");

    await button("Close Notes").click();
    await app.openItem("Notes");
    await app.view.locator(".cm-content").press("ControlOrMeta+End");
    await app.page.keyboard.type("second");
    await app.view.getByText("// firstsecond").waitFor();

    const asked = await app.answerWith("Keep the Project Open");
    await closeWindow();
    await app.menu("project.example");
    const question = expect.stringMatching(/latest edits are not saved.*The disk is full/);
    await expect.poll(asked).toEqual([question, question]);

    disk.free();
    await unsaved().waitFor({ state: "detached" });
    await app.quit();
    expect((await contents()).Notes).toBe(`${NOTES}${LONG_TEXT}firstsecond`);
  });

  test("a user whose settings lie on it can work in a project elsewhere", async () => {
    await app.quit();
    const [home, elsewhere] = [disk.path("home"), scratch.path("Elsewhere.reckon")];
    mkdirSync(home);
    disk.fill();
    app = await launch({
      folder: home,
      files: [scratch.write("Other.reckon", readFileSync(project))],
    });
    await app.newProject(elsewhere);
    await app.openRules("Notes", NOTES);
    await app.quit();
    rmSync(home, { recursive: true });
    expect((await inspectProject(elsewhere)).contents).toEqual({ Notes: NOTES });
  });

  test("giving up the edits and closing leaves what was saved", async () => {
    await app.quit();
    const before = await contents();
    app = await launch({ folder: scratch.folder, files: [project] });
    await app.openItem("Notes");
    await app.view.locator(".cm-content").focus();
    disk.fill();
    await paste(`// ${LONG_TEXT}\n`);
    await unsaved().waitFor();
    await app.answerWith("Discard the Edits");
    await app.quit();
    expect(await contents()).toEqual(before);

    disk.free();
    app = await launch({ folder: scratch.folder, files: [project] });
    await app.quit();
    disk.fill();
    app = await launch({ folder: scratch.folder, files: [project] });
    await alertWith(app, FULL);
    expect(await contents()).toEqual(before);
  });
});
