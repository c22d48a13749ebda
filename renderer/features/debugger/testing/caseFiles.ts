// Saved cases go in and out as the JSON that `reckon test` reads.
import { claimName, countOf, exactJson } from "../../../../core/base";
import type { TestCase } from "../../../../core/rules";
import type { Item } from "../../../../main/store/types";
import { saveFile } from "../../../ipc/files";
import { call } from "../../../ipc/gateway";
import type { Session } from "../../../ipc/work";
import { showToast } from "../../../ui/toasts";
import { useStoredTests } from "../session/stored";

const keyOf = ({ name, set, facts, expect, now }: TestCase): string =>
  JSON.stringify([name, set, facts, expect, now]);

/** Skips the cases that are there already, and numbers a new case whose name is taken. */
export async function importCases(ruleset: number, session: Session): Promise<void> {
  const filters = [{ name: "Cases", extensions: ["json"] }];
  const file = await call("files.chooseOpen", { title: "Import cases", filters });
  if (!file) return;
  const read = await session.call("debug.readCases", { path: file.path });
  const { state: tests, loaded } = useStoredTests(ruleset);
  await loaded;
  const { cases } = tests.value;
  const known = new Set(cases.map(keyOf));
  const names = new Set(cases.map(({ name }) => name));
  const added = read
    .filter((each) => !known.has(keyOf(each)))
    .map((each) => ({ ...each, name: claimName(each.name, names) }));
  Object.assign(tests.value, { cases: [...cases, ...added], table: null });
  const skipped = read.length - added.length;
  showToast(
    `Imported ${countOf(added.length, "case")} from ${file.name}` +
      (skipped > 0 ? `, and skipped ${skipped} that you have already` : ""),
  );
}

export async function exportCases({ id, name }: Item): Promise<void> {
  const json = exactJson(useStoredTests(id).state.value.cases, { indent: 2 });
  await saveFile("Export the cases", `${name} cases.json`, `${json}\n`);
}
