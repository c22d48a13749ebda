import { usualPositive } from "../../../../core/networks/wording/figures";
import type { ModelSummary } from "../../../../main/ipc/calls/networks";
import { call } from "../../../ipc/gateway";
import type { Session } from "../../../ipc/work";
import { showToast } from "../../../ui/toasts";
import { fileStem } from "./fileStem";
import { type OutputChart, reportPage } from "./reportPage";

const MOST_CHARTED = 12;

interface Opened {
  version: number;
  summary: ModelSummary;
}

/** Asks where, and writes the report of a model that has a run. */
export async function saveReport(name: string, opened: Opened, session: Session): Promise<void> {
  const file = await call("files.chooseSave", {
    title: "Save Report",
    name: `${fileStem(name)}-report.html`,
    filters: [{ name: "Web page", extensions: ["html"] }],
  });
  if (!file) return;
  const { version, summary } = opened;
  const charts: OutputChart[] = [];
  for (const index of chartedOutputs(summary)) {
    const [input, name] = [{ model: version, index }, summary.scoreNames[index]];
    charts.push(
      summary.output.task === "regression"
        ? { name, fit: await session.call("networks.fit", input) }
        : { name, curve: await session.call("networks.curve", input) },
    );
  }
  await call("files.write", { path: file.path, content: reportPage(name, summary.run!, charts) });
  showToast(`Saved ${file.name}`);
}

/** Of two classes only the positive one, whose curves say it all; and none that has no rows. */
function chartedOutputs({ run, output, scoreNames }: ModelSummary): number[] {
  const metrics = run?.report.metrics;
  if (!metrics) return [];
  if ("classes" in metrics && output.task === "classification" && scoreNames.length === 2)
    return [output.positive?.index ?? usualPositive(metrics.classes.slice(0, 2))];
  const each = "targets" in metrics ? [] : "classes" in metrics ? metrics.classes : metrics.labels;
  return [...scoreNames.keys()].filter((at) => each[at]?.support !== 0).slice(0, MOST_CHARTED);
}
