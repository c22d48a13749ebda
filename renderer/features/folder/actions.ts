import { countOf, describeNotice, ReckonError } from "../../../core/base";
import type { BuildResult } from "../../../main/folder/build/buildFolder";
import type { Taken } from "../../../main/folder/sync/takeChanges";
import type { WriteRequest, Written } from "../../../main/folder/sync/writeChanges";
import type { ChosenFile } from "../../../main/ipc/grants";
import { call } from "../../ipc/gateway";
import { startJob } from "../../ipc/work";
import { flushEdits } from "../../project/autosave";
import { runCommand } from "../../shell/commands";
import { openDialog } from "../../ui/dialogs";
import { showToast } from "../../ui/toasts";
import { usePlugins } from "../runs/plugins/plugins";
import ExportsDialog from "./ExportsDialog.vue";
import { folder } from "./link";
import ListDialog from "./ListDialog.vue";

const fraction = (done: number): number => done;

async function saveEdits(): Promise<void> {
  const failure = await flushEdits();
  if (failure) throw new ReckonError(`An edit is not in the project yet. ${failure}`);
}

export async function writeAs(): Promise<void> {
  const chosen = await call("files.chooseFolder", { title: "Write as a Folder" });
  if (chosen) await write(chosen);
}

export async function write(to: ChosenFile, exports?: WriteRequest["exports"]): Promise<void> {
  const result = await writeOrAsk(to, exports);
  if (!result) return;
  const { written, removed, waiting } = result;
  const gone = removed > 0 ? `, and removed ${removed}` : "";
  const done =
    written + removed > 0
      ? `Wrote ${countOf(written, "file")} to ${to.name}${gone}.`
      : `Nothing to write to ${to.name}.`;
  const offer = { title: "Update", run: () => runCommand("folder.update") };
  if (waiting === 0) showToast(done);
  else showToast(`${done} ${countOf(waiting, "item")} changed there.`, offer);
}

/** Nothing if the user went another way. */
async function writeOrAsk(
  to: ChosenFile,
  exports?: WriteRequest["exports"],
): Promise<Extract<Written, { written: number }> | undefined> {
  const { path, name } = to;
  await saveEdits();
  const copied = await call("folderLink.sources", { path, asks: true });
  if (!copied) return undefined;
  const options = { title: `Writing ${name}`, fraction };
  for (let over: string | undefined; ;) {
    const result = await startJob("folder.write", { path, copied, over, exports }, options).result;
    if ("written" in result) {
      await adopt(to);
      return result;
    }
    const choice = await openDialog<number>(ListDialog, {
      title: `The folder ${name} has changed too`,
      text: "Nothing was written. These files changed outside Reckon, and their items changed here.",
      lines: result.clashes.map(({ file, isRemoved }) => (isRemoved ? `${file} (removed)` : file)),
      hint: "Update takes the folder’s side, and keeps yours beside it as a copy. Overwrite loses the folder’s side, unless git has it.",
      choices: ["Overwrite", "Update from the folder"],
    });
    if (choice === 1) {
      await adopt(to);
      await update(to);
    }
    if (choice !== 0) return undefined;
    over = result.token;
  }
}

async function adopt(chosen: ChosenFile): Promise<void> {
  await call("folderLink.keep", { path: chosen.path });
  folder.value = chosen;
}

async function take({ path, name }: ChosenFile, takesPart: boolean): Promise<Taken> {
  await saveEdits();
  const copied = (await call("folderLink.sources", { path, asks: false }))!;
  const options = { title: `Reading ${name}`, fraction };
  return startJob("folder.take", { path, copied, takesPart }, options).result;
}

export async function update(from: ChosenFile): Promise<void> {
  let result = await take(from, false);
  if (result.unbuilt.length > 0) {
    const choice = await openDialog<number>(ListDialog, {
      title: `Build ${from.name} first?`,
      lines: result.unbuilt.map(({ message }) => message),
      hint: "A build makes them in the folder from their recipes, and runs the tests and exports that are due.",
      choices: ["Take what is built", "Build"],
    });
    if (choice === 1) return buildAndTake(from);
    if (choice === undefined) return;
    result = await take(from, true);
  }
  await report(result, from.name);
}

export async function build(which: ChosenFile): Promise<void> {
  if (await writeOrAsk(which)) await buildAndTake(which);
}

async function buildAndTake(which: ChosenFile): Promise<void> {
  const { path, name } = which;
  const input = { path, plugins: usePlugins().paths };
  const built = await startJob("folder.build", input, { title: `Building ${name}` }).result;
  const taken = await take(which, true);
  const made = built.steps.filter(({ status }) => status === "made").length;
  const done = made > 0 ? `Built ${name}: ${countOf(made, "step")}.` : `${name} is up to date.`;
  const lines = troublesOf(built).map((line) => line.replace(`\n${path}`, `\n${name}`));
  if (lines.length > 0) {
    const title = built.ok ? `Built ${name}` : `The build of ${name} failed`;
    await openDialog(ListDialog, { title, lines });
  }
  await report(taken, name, built.ok ? done : undefined);
}

function troublesOf({ steps, tests, notices }: BuildResult): string[] {
  return [
    ...steps.flatMap(({ kind, name, status, error, because }) => {
      const what = kind === "tests" ? `the tests of ${name}` : `the ${kind} ${name}`;
      if (error) return `Failed: ${what}\n${describeNotice(error)}`;
      return status === "skipped"
        ? `Skipped: ${what}\nIt needs the ${because.join(" and the ")}.`
        : [];
    }),
    ...tests.flatMap((suite) =>
      suite.tests.flatMap(({ kind, name, status, message = "" }) => {
        const word = status === "failed" ? "Failed" : status === "unproven" && "Not proved";
        return word ? `${word}: the ${kind} ${name} of ${suite.name}\n${message}` : [];
      }),
    ),
    ...notices.flatMap((each) => (each.code === "kept" ? each.message : [])),
  ];
}

async function report(
  { taken, trashed, copies }: Taken,
  name: string,
  before?: string,
): Promise<void> {
  const some = (names: string[]): string =>
    names.length > 3 ? countOf(names.length, "item") : new Intl.ListFormat("en-GB").format(names);
  const sentences = [
    before,
    taken.length > 0 && `Took ${some(taken)} from ${name}.`,
    trashed.length > 0 && `Moved ${some(trashed)} to the Trash.`,
  ].filter(Boolean);
  showToast(sentences.join(" ") || `Nothing to take from ${name}.`);
  if (copies.length === 0) return;
  await openDialog(ListDialog, {
    title: "Changed on both sides",
    text: "The folder’s side now has the name, and yours is kept as:",
    lines: copies,
    hint: "Carry over what you need, and delete the copy. Otherwise it is written to the folder too.",
  });
}

export async function chooseExports(which: ChosenFile): Promise<void> {
  const lists = await startJob("folder.exports", { path: which.path }).result;
  const exports = await openDialog<WriteRequest["exports"]>(ExportsDialog, {
    name: which.name,
    ...lists,
  });
  if (exports) await write(which, exports);
}
