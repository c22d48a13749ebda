import { shallowReactive } from "vue";
import type { Alert, StoredAgent } from "../../../../core/agents";
import { ReckonError, showJson, showNumber } from "../../../../core/base";
import type { Cycle } from "../../../../main/ipc/calls/agents";
import type { StoredAlert } from "../../../../main/store/alerts";
import { startJob } from "../../../ipc/work";
import { useItems } from "../../../project/items";
import { useTabs } from "../../../shell/tabs";

/** For each ruleset item, the alert that its tab shows. */
export const openedAlerts = shallowReactive(
  new Map<number, Omit<Cycle, "item"> & { note: string; variable?: string }>(),
);

export async function showAlertCycle(alert: StoredAlert): Promise<void> {
  if (!alert.cause) return;
  const { item, ...cycle } = await startJob("agents.tape", { alert: alert.id }).result;
  if (!useItems().byId(item)) {
    throw new ReckonError("The ruleset that raised this alert has been deleted.", {
      hint: "Restore it from the Trash.",
    });
  }
  const where = alert.row === null ? "before the first row" : `at row ${alert.row}`;
  const what = cycle.tape.steps.at(-1)?.block ?? "cycle";
  openedAlerts.set(item, {
    ...cycle,
    variable: alert.cause?.variable,
    note: `The ${what} that raised the alert in "${alert.node}" ${where}.`,
  });
  useTabs().open({ page: "alert", item, title: "Alert in" });
}

export const timeFields = ({ nodes }: StoredAgent): string[] =>
  nodes.flatMap(({ settings }) =>
    settings.type === "source" && settings.time ? [settings.time] : [],
  );

/** An alert's values on one line: what was tested, then the last to be added, which are conclusions. */
export function summarise({ node, values }: Alert, agent: StoredAgent): string {
  const { level, message } = values;
  const output = agent.nodes.find(({ name }) => name === node)?.settings;
  const when = output?.type === "output" ? output.when : undefined;
  const test = agent.nodes.find(({ name }) => name === when)?.settings;
  const tested = test && "value" in test ? test.value : undefined;
  // A log's message holds its values already.
  if (test && typeof message === "string" && level !== undefined)
    return [level, message].filter(Boolean).join(" · ");
  const left = [...timeFields(agent), when];
  return Object.entries(values)
    .filter(([name, value]) => value !== null && !left.includes(name) && !/(^|_)score_/.test(name))
    .reverse()
    .sort(([a], [b]) => Number(b === tested) - Number(a === tested))
    .map(([name, value]) => `${name}: ${spell(value)}`)
    .join(" · ");
}

function spell(value: unknown): string {
  if (typeof value === "number") return showNumber(value);
  return typeof value === "string" ? value : showJson(value);
}
