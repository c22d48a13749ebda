import { describeNotice } from "../../../core/base/notices";
import type { Item } from "../../../main/store/types";
import { chooseReportFile } from "../../ipc/files";
import { startJob } from "../../ipc/work";
import { keepVersion } from "../../project/history";
import { useItems } from "../../project/items";
import { showToast } from "../../ui/toasts";
import { runInputOf } from "../debugger/session/runInput";
import { useStoredTests } from "../debugger/session/stored";

/** Asks where, and writes a ruleset's report, with the run and the cases that its panels have. */
export async function saveRulesetReport({ id, name }: Item, text: string): Promise<void> {
  const file = await chooseReportFile(name);
  if (!file) return;
  const { state: tests, loaded } = useStoredTests(id);
  const [run] = await Promise.all([runInputOf(id, text), loaded]);
  const existing = (table: number | null): number | undefined =>
    useItems().byId(table ?? undefined)?.id;
  const { cases: saved, table: chosen } = tests.value;
  const table = existing(chosen);
  const cases = table === undefined ? (saved.length > 0 ? saved : undefined) : { table };
  const mode = existing(run.setup.table) === undefined ? "once" : run.setup.mode;
  const input = { ...run, setup: { ...run.setup, mode }, cases, path: file.path };
  await keepVersion(id, "exported");
  const job = startJob("reports.ruleset", input, { title: `Reporting on ${name}` });
  const remarks = (await job.result).map((notice) => describeNotice(notice));
  showToast([`Saved ${file.name}.`, ...remarks].join(" "));
}
