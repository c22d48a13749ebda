// Someone who works in a project and knows what it should hold.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import type { Random } from "../../../core/base/random";
import type { App } from "../app";
import { editAtEnd, NOTES, sidebarEntry, startEndlessTraining, stopTraining } from "./actions";
import { type Contents, digestOf } from "./contents";

export const PHASES = [
  "reading an import",
  "saving an import",
  "training",
  "saving a model",
  "editing a cell",
  "renaming",
  "deleting",
  "typing",
  "typing during training",
  "closing",
] as const;

export type Phase = (typeof PHASES)[number];

/** Carries out `act`, after which the project holds `changes`. An undefined one is a deletion. */
export type Step = (
  phase: Phase,
  act: () => Promise<unknown>,
  changes?: Partial<Contents>,
) => Promise<void>;

const FIXED_ITEMS = ["orchard", "stock", "Notes"];
const IMPORT = { rows: 40_000, columns: 6 };
const TYPING_MS = 2000;
const KEY_GAP_MS = 50;
/** Time for which the machine stalled the app is not held against it. */
const LONGEST_KEY_MS = 100;

export class User {
  contents: Contents = {};
  /** While typing: the text so far, and as it was a second ago. */
  typing?: { text: string; secondAgo: string };
  private count = 0;

  constructor(
    private readonly random: Random,
    private readonly folder: string,
  ) {}

  /** What may be renamed and deleted. */
  get spares() {
    return Object.keys(this.contents).filter((name) => !FIXED_ITEMS.includes(name));
  }

  async setUp(app: App, orchard: string) {
    await app.importTable(orchard);
    await app.importTable(this.writeCsv("stock", [[1, 2, 3]]));
    await app.openRules("Notes", NOTES);
  }

  /** Does the action that `phase` is part of. */
  work(app: App, phase: Phase, step: Step) {
    const actions: Record<Phase, () => Promise<void>> = {
      "reading an import": () => this.importTable(app, step),
      "saving an import": () => this.importTable(app, step),
      training: () => this.train(app, step),
      "saving a model": () => this.train(app, step),
      "editing a cell": () => this.editCell(app, step),
      renaming: () => this.rename(app, step),
      deleting: () => this.delete(app, step),
      typing: () => this.type(app, step, phase),
      "typing during training": async () => {
        await startEndlessTraining(app);
        await this.type(app, step, phase);
      },
      closing: async () => {
        await this.importTable(app, step);
        await this.delete(app, step, `import${this.count}`);
        await step("closing", app.quit);
      },
    };
    return actions[phase]();
  }

  private async importTable(app: App, step: Step) {
    const name = `import${++this.count}`;
    const columns = Array.from({ length: IMPORT.columns }, () =>
      Array.from({ length: IMPORT.rows }, () => this.random.below(1000)),
    );
    await app.drop(this.writeCsv(name, columns));
    await step("reading an import", () => app.dialog.getByText("40,000 rows, 6 columns").waitFor());
    await app.dialog.getByRole("button", { name: "Import", exact: true }).focus();
    const save = async () => {
      await app.page.keyboard.press("Enter");
      await app.dialog.waitFor({ state: "detached" });
    };
    await step("saving an import", save, { [name]: digestOf(columns) });
  }

  private async train(app: App, step: Step) {
    let name = "fruit";
    for (let copy = 2; name in this.contents; copy++) name = `fruit ${copy}`;
    await startEndlessTraining(app);
    await step("training", () => sleep(300));
    const save = async () => {
      await stopTraining(app);
      await sidebarEntry(app, name).waitFor();
    };
    await step("saving a model", save, { [name]: "model" });
  }

  private async editCell(app: App, step: Step) {
    await app.openItem("stock");
    const cells = app.view.getByRole("grid", { name: "Rows of stock" }).getByRole("gridcell");
    await cells.nth(2).filter({ hasText: /\d/ }).waitFor();
    const values = (await cells.allInnerTexts()).map(Number);
    expect(digestOf([values])).toBe(this.contents.stock);
    const row = this.random.below(values.length);
    values[row] = 10 + ++this.count;
    await cells.nth(row).click();
    await app.page.keyboard.type(String(values[row]));
    const save = async () => {
      await app.page.keyboard.press("Enter");
      await cells.filter({ hasText: String(values[row]) }).waitFor();
    };
    await step("editing a cell", save, { stock: digestOf([values]) });
  }

  private async rename(app: App, step: Step) {
    const [old, name] = [await this.spare(app), `renamed${++this.count}`];
    await sidebarEntry(app, old).press("F2");
    await app.dialog.getByLabel("Name").fill(name);
    const save = async () => {
      await app.page.keyboard.press("Enter");
      await app.dialog.waitFor({ state: "detached" });
    };
    await step("renaming", save, { [old]: undefined, [name]: this.contents[old] });
  }

  private async delete(app: App, step: Step, chosen?: string) {
    const name = chosen ?? (await this.spare(app));
    const remove = async () => {
      await sidebarEntry(app, name).press("Delete");
      await sidebarEntry(app, name).waitFor({ state: "detached" });
    };
    await step("deleting", remove, { [name]: undefined });
  }

  private async type(app: App, step: Step, phase: Phase) {
    const lastLine = await editAtEnd(app, "Notes");
    expect(await lastLine.textContent()).toBe(this.contents.Notes.split("\n").at(-1));
    const typing = (this.typing = { text: this.contents.Notes, secondAgo: this.contents.Notes });
    const letters = Array.from({ length: TYPING_MS / KEY_GAP_MS }, () => this.random.below(26));
    await step(phase, async () => {
      const history: { at: number; text: string }[] = [];
      for (let now = 0; now < TYPING_MS;) {
        const began = performance.now();
        const letter = String.fromCharCode(97 + (letters.pop() ?? 0));
        history.push({ at: now, text: (typing.text += letter) });
        await app.page.keyboard.press(letter);
        await app.call("items.list"); // shows that the window and the store have had their turn
        await sleep(KEY_GAP_MS);
        now += Math.min(performance.now() - began, LONGEST_KEY_MS);
        // The kill may come as late as the end of the next key.
        const due = history.findLast(({ at }) => now + LONGEST_KEY_MS - at >= 1000);
        if (due) typing.secondAgo = due.text;
      }
    });
  }

  private async spare(app: App) {
    if (this.spares.length > 0) return this.spares[0];
    const name = `spare${++this.count}`;
    await app.call("items.create", { kind: "ruleset", name, body: { text: name } });
    return (this.contents[name] = name);
  }

  private writeCsv(name: string, columns: number[][]) {
    const header = columns.map((_, at) => `c${at}`).join();
    const rows = columns[0].map((_, row) => columns.map((column) => column[row]).join());
    const path = join(this.folder, `${name}.csv`);
    writeFileSync(path, `${header}\n${rows.join("\n")}\n`);
    return path;
  }
}
