import type { Item } from "../../../../main/store/types";
import { chooseReportFile } from "../../../ipc/reportFile";
import { startJob } from "../../../ipc/work";
import { showToast } from "../../../ui/toasts";

/** Asks where, and writes a model's report. */
export async function saveReport({ name, version }: Item): Promise<void> {
  const file = await chooseReportFile(name);
  if (!file) return;
  const input = { model: version, name, path: file.path };
  await startJob("reports.model", input, { title: `Reporting on ${name}` }).result;
  showToast(`Saved ${file.name}`);
}
