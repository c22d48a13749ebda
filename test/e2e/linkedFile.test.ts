import * as fs from "node:fs";
import { afterAll, afterEach, expect, it } from "vitest";
import type { Item, VersionInfo } from "../../main/store/types";
import { scratchFolder } from "../support/scratch";
import { seriousViolations } from "./accessibility";
import { type App, launch, launchEmpty } from "./app";
import { chores } from "./items";

const scratch = scratchFolder();
const first = await launchEmpty(scratch.folder);
const { folder, project } = first;
let app: App = first;
await app.resize(1024, 700);
afterEach(() => expect(app.errors.splice(0)).toEqual([]));
afterAll(() => app.quit());

const rules = ({ car = 1, van = 2, lorry = 3, table = "rates", end = "" } = {}) => `ruleset Toll {
  variables { Integer axles; Integer toll; Table rates = new Table("${table}"); }
  inputs { axles };
  outputs { toll };
  void process() using MutEx {
    Car: if (axles == 2) then toll = ${car};
    Van: if (axles == 3) then toll = ${van};
    Lorry: if (axles > 3) then toll = ${lorry};
  }
}
${end}`;
const forWindows = (text: string) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;

const path = scratch.path("toll.arl");
const inFile = () => (fs.existsSync(path) ? fs.readFileSync(path, "utf8") : undefined);
const saveByRename = (text: string) => fs.renameSync(scratch.write("draft", text), path);
const editor = () => app.view.getByRole("textbox", { name: /^Rules of/ });
const button = (name: string | RegExp) => app.page.getByRole("button", { name, exact: true });
const item = async () =>
  (await app.call<Item[]>("items.list")).find(({ name }) => name === "Toll")!;
const textOf = async (version: number) =>
  (await app.call<{ body: { text: string } }>("items.read", { version })).body.text;
const inProject = async () => textOf((await item()).version);
const history = async () => app.call<VersionInfo[]>("items.versions", { item: (await item()).id });

async function retype(text: string) {
  await editor().press("Control+a");
  await app.page.keyboard.insertText(text);
  await expect.poll(inProject).toBe(text);
}

async function bothHave(text: string) {
  await expect.poll(inProject).toBe(text);
  await expect.poll(inFile).toBe(forWindows(text));
}

async function look(name: string) {
  await app.screenshots(`linked-${name}`);
  expect.soft(await seriousViolations(app)).toEqual([]);
}

it("writes a new file, follows it as one step of Undo, and keeps its line ends", async () => {
  await app.importTable(scratch.write("rates.csv", "road,rate\nA,1\nB,2\n"));
  await app.openRules("Toll", rules());
  await app.chooseFile(path);
  await chores(app).itemMenu("Toll", "Link to a New File…");
  await expect.poll(inFile).toBe(rules());
  await button(`Linked to ${path}`).waitFor();

  saveByRename(forWindows(rules({ car: 10, lorry: 30 })));
  await bothHave(rules({ car: 10, lorry: 30 }));
  expect((await history())[0].note).toBe("Edited in toll.arl");
  await look("following");
  await editor().press("Control+z");
  await bothHave(rules());
});

it("waits for a file that is empty or gone, and merges when it is back", async () => {
  fs.writeFileSync(path, "");
  await app.view.getByText("toll.arl is empty.").waitFor();
  fs.rmSync(path);
  await app.view.getByText("toll.arl is missing.").waitFor();
  await button("Write it again").click();
  await bothHave(rules());

  fs.rmSync(path);
  await retype(rules({ car: 11 }));
  await app.view.getByText("toll.arl is missing.").waitFor();
  expect(inFile()).toBeUndefined();
  saveByRename(forWindows(rules({ van: 22 })));
  await bothHave(rules({ car: 11, van: 22 }));
});

it("changes neither side of a clash until the user has chosen", async () => {
  const ours = rules({ car: 5, van: 22, lorry: 7 });
  const theirs = rules({ car: 6, van: 22, lorry: 8, end: "// Agreed\n" });
  fs.rmSync(path);
  await retype(ours);
  saveByRename(forWindows(theirs));
  await button("Compare and choose…").waitFor();
  await look("notice");
  await button("Compare and choose…").click();
  await button("Take these lines from the file").first().waitFor();
  await look("clash");
  expect([await inProject(), inFile()]).toEqual([ours, forWindows(theirs)]);
  await button("Take these lines from the file").last().press("Enter");
  await button("Keep the right side").click();
  await bothHave(rules({ car: 5, van: 22, lorry: 8, end: "// Agreed\n" }));
  const earlier = (await history()).slice(1, 3);
  expect(await Promise.all(earlier.map(({ id }) => textOf(id)))).toEqual([theirs, ours]);
});

it("goes on without its tab, and catches up after a restart", async () => {
  await editor().press("Control+w");
  saveByRename(forWindows(rules()));
  await bothHave(rules());
  await chores(app).rename("rates", "fares");
  await bothHave(rules({ table: "fares" }));

  await app.openItem("Toll");
  await editor().press("Control+End");
  await app.page.keyboard.insertText("// Last");
  await app.quit();
  expect(inFile()).toBe(forWindows(rules({ table: "fares", end: "// Last" })));
  saveByRename(forWindows(rules({ car: 9 })));
  app = await launch({ folder });
  await bothHave(rules({ car: 9 }));
});

it("asks again when the file becomes a link to another", async () => {
  const other = scratch.write("other.arl", "// Private");
  fs.rmSync(path);
  fs.symlinkSync(other, path);
  await button("Follow the file…").waitFor();
  expect(await inProject()).toBe(rules({ car: 9 }));
  saveByRename(forWindows(rules({ car: 9 })));
  await button("Follow the file…").waitFor({ state: "detached" });
});

it("leaves the file alone for a project from elsewhere until allowed, and once unlinked", async () => {
  await app.quit();
  const sent = scratch.path("Sent.reckon");
  fs.copyFileSync(project, sent);
  const outside = forWindows(rules({ car: 9, lorry: 4 }));
  saveByRename(outside);
  app = await launch({ folder, files: [sent] });
  await retype(rules({ car: 8 }));
  const asked = await app.answerWith("Cancel");
  await button("Follow the file…").click();
  await expect.poll(asked).toEqual([expect.stringContaining(path)]);
  expect([await inProject(), inFile()]).toEqual([rules({ car: 8 }), outside]);
  await app.answerWith("Follow the File");
  await button("Follow the file…").click();
  await bothHave(rules({ car: 8, lorry: 4 }));

  await chores(app).itemMenu("Toll", "Unlink the File");
  await button("Link to a file").waitFor();
  await retype(rules());
  await app.chooseFile(path);
  await chores(app).itemMenu("Toll", "Link to an Existing File…");
  await button("Compare and choose…").click();
  await button("Keep the left side").click();
  await bothHave(rules({ car: 8, lorry: 4 }));
});
