// Saved cases go in and out as the JSON that `reckon test` reads.
import { countOf, exactJson } from "../../../../core/base";
import type { TestCase } from "../../../../core/rules";
import type { Item } from "../../../../main/store/types";
import { saveFile } from "../../../ipc/files";
import { call } from "../../../ipc/gateway";
import type { Session } from "../../../ipc/work";
import { showToast } from "../../../ui/toasts";
import { useStoredTests } from "../session/stored";
import { newCases } from "./caseLists";

/** Adds those of some cases that the ruleset does not have yet, and shows its saved cases. */
async function addCases(
  ruleset: number,
  incoming: TestCase[],
): Promise<{ added: number; skipped: number }> {
  const { state: tests, loaded } = useStoredTests(ruleset);
  await loaded;
  const { cases } = tests.value;
  const added = newCases(cases, incoming);
  Object.assign(tests.value, { cases: [...cases, ...added], table: null });
  return { added: added.length, skipped: incoming.length - added.length };
}

export async function importCases(ruleset: number, session: Session): Promise<void> {
  const filters = [{ name: "Cases", extensions: ["json"] }];
  const file = await call("files.chooseOpen", { title: "Import cases", filters });
  if (!file) return;
  const read = await session.call("debug.readCases", { path: file.path });
  const { added, skipped } = await addCases(ruleset, read);
  showToast(
    `Imported ${countOf(added, "case")} from ${file.name}` +
      (skipped > 0 ? `, and skipped ${skipped} that you have already` : ""),
  );
}

export async function exportCases({ id, name }: Item): Promise<void> {
  const json = exactJson(useStoredTests(id).state.value.cases, { indent: 2 });
  await saveFile("Export the cases", `${name} cases.json`, `${json}\n`);
}
