// What the menus do with agents. Light: it loads at launch.
import type { StoredAgent } from "../../../core/agents";
import type { ChosenFile } from "../../../main/ipc/grants";
import { call, plainCopy } from "../../ipc/gateway";
import { startJob } from "../../ipc/work";
import { useItems } from "../../project/items";
import { type Tab, useTabs } from "../../shell/tabs";
import { chooseFileToFollow } from "./design/followedFiles";

async function createAgent(name: string, agent: StoredAgent, props?: Tab["props"]): Promise<void> {
  const body = plainCopy(agent);
  const item = await call("items.create", { kind: "agent", name, body, note: "Created" });
  await useItems().refresh();
  useTabs().openItem(item, props);
}

export function newAgent(): Promise<void> {
  return createAgent("Agent", { version: 1, nodes: [], links: [] });
}

export async function watchFile(file: ChosenFile): Promise<void> {
  const { agentForFile, FIRST_CONDITION } = await import("./design/firstAgent");
  await createAgent(file.name.slice(0, 200), await agentForFile(file), { shows: FIRST_CONDITION });
}

export async function chooseAndWatchFile(): Promise<void> {
  const file = await chooseFileToFollow();
  if (file) await watchFile(file);
}

/** A text log is no table, so a dropped one is watched, not imported. */
export async function isTextLog({ path, name }: ChosenFile): Promise<boolean> {
  if (!/\.(log|out|err)(\.\d+)?$|^[^.]*log$/i.test(name)) return false;
  const preview = await startJob("agents.preview", { path, read: {} }).result.catch(
    () => undefined,
  );
  return preview?.kind === "log";
}
