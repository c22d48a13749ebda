import type { SettingsOf, StoredAgent } from "../../../../core/agents";
import type { ChosenFile } from "../../../../main/ipc/grants";
import { startJob } from "../../../ipc/work";
import { COLUMN, MARGIN } from "./edits";
import { readableFiles } from "./followedFiles";

/** The node of a first agent that its user will want to change. */
export const FIRST_CONDITION = "match";

/** An agent that is ready to start: it follows a file, and alerts on a likely condition. */
export async function agentForFile({ path, name }: ChosenFile): Promise<StoredAgent> {
  readableFiles.add(path);
  const { result } = startJob("agents.preview", { path, read: {} }, { title: `Reading ${name}` });
  const { time, condition } = await result;
  const settings: StoredAgent["nodes"][number]["settings"][] = [
    { type: "source", file: path, time },
    condition,
    { type: "output", when: FIRST_CONDITION, on: alertsOn(condition) },
  ];
  const names = ["log", FIRST_CONDITION, "alerts"];
  return {
    version: 1,
    nodes: names.map((node, at) => ({
      name: node,
      settings: settings[at],
      item: null,
      x: MARGIN + at * COLUMN,
      y: 2 * MARGIN,
    })),
    links: names.slice(1).map((to, at) => ({ from: names[at], to })),
  };
}

/** Each error is news, but a reading that stays high is news once. */
const alertsOn = ({ compare }: SettingsOf<"condition">): "each" | "rise" =>
  compare === "GT" ? "rise" : "each";
